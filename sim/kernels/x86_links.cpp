// Each vector of the block is a sum over columns, where column k has the k-th link of each of its rows. The
// arithmetic must be that of coupling_inl.hpp.
#include "sim/kernels/x86_links.hpp"

#if defined(SYNCSCAPE_ASMJIT) && defined(__x86_64__)
#include <algorithm>
#include <bit>
#include <map>
#include <optional>
#include <tuple>

#include "sim/kernels/x86_code.hpp"

namespace syncscape {
namespace {

namespace x86 = asmjit::x86;

constexpr std::size_t no_sender = SIZE_MAX;

/// For each place in a vector: the element of the signal that sends to it, and the weight. A row that has no
/// more links has the weight 0, and may read any node.
struct LinkColumn {
  std::vector<std::size_t> senders;
  std::vector<double> weights;
};

std::vector<LinkColumn> columns_at(const LinkArrays& links, const Layout& layout, std::size_t first,
                                   std::size_t width) {
  std::vector<LinkColumn> columns;
  for (std::size_t place = 0; place < width && first + place < layout.nodes * layout.lanes; ++place) {
    const std::size_t node = (first + place) / layout.lanes;
    const std::size_t lane = (first + place) % layout.lanes;
    for (std::size_t k = links.row_start[node], column = 0; k < links.row_start[node + 1]; ++k, ++column) {
      if (column == columns.size())
        columns.push_back({std::vector(width, no_sender), std::vector<double>(width)});
      columns[column].senders[place] = links.sources[k] * layout.lanes + lane;
      columns[column].weights[place] = links.weights[k];
    }
  }
  return columns;
}

class LinkEmitter {
 public:
  LinkEmitter(const LinkArrays& links, const Layout& layout, std::size_t width, asmjit::CodeHolder& code)
      : links_(links), layout_(layout), width_(width), x_(&code), constants_start_(x_.newLabel()) {
    held_.fill(no_sender);
  }

  void emit(std::size_t begin) {
    x_.lea(constants_base, x86::ptr(constants_start_));
    const std::size_t end = std::min(begin + block_size, layout_.nodes * layout_.lanes);
    for (std::size_t lane = 0; links_.background != 0 && sums_nodes(layout_) && lane < layout_.lanes;
         lane += width_)
      add_up_nodes(lane);
    std::vector<Sum> sums;
    for (std::size_t first = begin; first < end; first += width_)
      sums.push_back({first, columns_at(links_, layout_, first, width_)});
    // The longest begins first, so that it does not end alone.
    std::ranges::stable_sort(sums, std::greater(), [](const Sum& sum) { return sum.columns.size(); });
    std::array<Sum*, sums_side_by_side> in_hand{};
    for (std::size_t begun = 0, ended = 0, slot = 0; ended < sums.size();
         slot = (slot + 1) % in_hand.size()) {
      Sum*& sum = in_hand[slot];
      const x86::Vec own = vector(2 * slot);
      const x86::Vec input = vector(2 * slot + 1);
      if (sum == nullptr && begun < sums.size()) start_sum((sum = &sums[begun++])->first, own, input);
      if (sum == nullptr) continue;
      if (sum->columns_done < sum->columns.size()) add_column(sum->columns[sum->columns_done++], own, input);
      if (sum->columns_done < sum->columns.size()) continue;
      x_.vmovapd(element(block_base, std::exchange(sum, nullptr)->first - begin), input);
      ++ended;
    }
    x_.vzeroupper();
    x_.ret();
    x_.align(asmjit::AlignMode::kData, 64);
    x_.bind(constants_start_);
    x_.embed(constants_.data(), constants_.size() * sizeof(std::uint64_t));
  }

 private:
  struct Sum {
    std::size_t first;
    std::vector<LinkColumn> columns;
    std::size_t columns_done = 0;
  };

  /// Each multiply-add waits for the one before it in its sum.
  static constexpr std::size_t sums_side_by_side = 6;
  // Each of those has two vector registers. Then come these.
  static constexpr std::size_t weight_register = 12;
  static constexpr std::size_t sender_register = 13;
  static constexpr std::size_t scratch_register = 14;
  static constexpr std::size_t count_register = 15;
  static constexpr std::size_t first_holding_register = 16;
  // The arguments, in the System V order.
  static constexpr x86::Gpq signal_base = x86::rdi;
  static constexpr x86::Gpq sums_base = x86::rsi;
  static constexpr x86::Gpq block_base = x86::rdx;
  static constexpr x86::Gpq constants_base = x86::rcx;

  x86::Vec vector(std::size_t number) const {
    const auto id = static_cast<std::uint32_t>(number);
    return width_ == 8 ? x86::Vec(x86::zmm(id)) : x86::Vec(x86::ymm(id));
  }

  static x86::Mem element(const x86::Gp& base, std::size_t index) {
    return x86::ptr(base, static_cast<std::int32_t>(index * sizeof(double)));
  }

  /// One value, or a vector of them.
  x86::Mem constant(const std::vector<std::uint64_t>& bits) {
    const auto [entry, is_new] = constant_places_.try_emplace(bits);
    if (is_new) {
      constants_.resize((constants_.size() + bits.size() - 1) / bits.size() * bits.size());
      entry->second = constants_.size();
      constants_.insert(constants_.end(), bits.begin(), bits.end());
    }
    return element(constants_base, entry->second);
  }

  /// `held` says what the register has.
  x86::Vec repeated(double value, std::size_t in_register, std::optional<double>& held) {
    if (std::exchange(held, value) != value)
      x_.vbroadcastsd(vector(in_register), constant({std::bit_cast<std::uint64_t>(value)}));
    return vector(in_register);
  }

  /// See sum_nodes.
  void add_up_nodes(std::size_t lane) {
    const x86::Vec origin = vector(sender_register);
    const x86::Vec difference = vector(scratch_register);
    x_.vmovapd(origin, element(signal_base, lane));
    for (std::size_t node = 0; node < layout_.nodes; ++node) {
      const x86::Vec part = vector(node % widest_vector);
      const x86::Vec term = node < widest_vector ? part : difference;
      x_.vmovapd(term, element(signal_base, node * layout_.lanes + lane));
      x_.vsubpd(term, term, origin);
      if (node >= widest_vector) x_.vaddpd(part, part, term);
    }
    for (std::size_t half = widest_vector / 2; half > 0; half /= 2) {
      for (std::size_t part = 0; part < half; ++part)
        x_.vaddpd(vector(part), vector(part), vector(part + half));
    }
    x_.vmovapd(origin_of(lane), origin);
    x_.vmovapd(sum_of(lane), vector(0));
  }

  static x86::Mem origin_of(std::size_t lane) {
    return element(sums_base, offsetof(NodeSums, origin) / sizeof(double) + lane);
  }
  static x86::Mem sum_of(std::size_t lane) {
    return element(sums_base, offsetof(NodeSums, sum) / sizeof(double) + lane);
  }

  void start_sum(std::size_t first, const x86::Vec& own, const x86::Vec& input) {
    x_.vmovapd(own, element(signal_base, first));
    if (links_.background == 0) {
      x_.vxorpd(input.xmm(), input.xmm(), input.xmm());
      return;
    }
    const std::size_t lane = first % layout_.lanes;
    x_.vsubpd(input, own, origin_of(lane));
    x_.vfnmadd213pd(input, repeated(static_cast<double>(layout_.nodes), count_register, held_count_),
                    sum_of(lane));
    x_.vmulpd(input, input, repeated(links_.background, weight_register, held_weight_));
  }

  void add_column(const LinkColumn& column, const x86::Vec& own, const x86::Vec& input) {
    const x86::Vec sender = vector(sender_register);
    if (layout_.lanes > 1 || lie_in_a_row(column.senders)) {
      x_.vsubpd(sender, own, element(signal_base, column.senders[0]));
    } else {
      width_ == 8 ? gather_by_masks(column.senders) : gather_by_blends(column.senders);
      x_.vsubpd(sender, own, sender);
    }
    const std::vector<double>& weights = column.weights;
    if (std::ranges::adjacent_find(weights, std::not_equal_to()) != weights.end()) {
      std::vector<std::uint64_t> bits(width_);
      std::ranges::transform(weights, bits.begin(), std::bit_cast<std::uint64_t, double>);
      x_.vfnmadd231pd(input, sender, constant(bits));
      return;
    }
    x_.vfnmadd231pd(input, sender, repeated(weights[0], weight_register, held_weight_));
  }

  /// The places whose senders lie in this vector of the signal, as bits.
  unsigned places_in(std::span<const std::size_t> senders, std::size_t source) const {
    unsigned places = 0;
    for (std::size_t place = 0; place < width_; ++place) {
      if (senders[place] != no_sender && senders[place] / width_ == source) places |= 1U << place;
    }
    return places;
  }

  static std::size_t first_sender(std::span<const std::size_t> senders) {
    return *std::ranges::find_if(senders, [](std::size_t sender) { return sender != no_sender; });
  }

  /// A load that straddles two recent stores must wait for them, and in a small network all are recent.
  bool reads_across_vectors() const { return layout_.nodes > 16; }

  bool lie_in_a_row(std::span<const std::size_t> senders) const {
    return reads_across_vectors() && senders[0] != no_sender &&
           places_where(senders, [&](std::size_t place) { return senders[0] + place; }) + 1 == 1U << width_;
  }

  /// The places that have the sender which `expected` gives for them, as bits.
  unsigned places_where(std::span<const std::size_t> senders, const auto& expected) const {
    unsigned places = 0;
    for (std::size_t place = 0; place < width_; ++place) {
      if (senders[place] != no_sender && senders[place] == expected(place)) places |= 1U << place;
    }
    return places;
  }

  /// One way to read the sender of a place, and the places that it serves on the way.
  struct Fetch {
    enum class Way : std::uint8_t { shifted, broadcast, shuffled } way;
    std::size_t place;
    unsigned places;
  };

  /// The one that serves the most of the `wanted` places for its instructions. The first fetch also fills the
  /// places without a link, so it must read only nodes.
  Fetch best_fetch(std::span<const std::size_t> senders, unsigned wanted, bool is_first) const {
    Fetch best{};
    double best_gain = 0;
    const auto consider = [&](Fetch fetch, double cost) {
      fetch.places &= wanted;
      const double gain = std::popcount(fetch.places) / cost;
      if (gain > best_gain) std::tie(best, best_gain) = std::tuple(fetch, gain);
    };
    const double blend = is_first ? 0 : 0.7;
    for (std::size_t place = 0; place < width_; ++place) {
      if ((wanted >> place & 1U) == 0) continue;
      const std::size_t sender = senders[place];
      consider({Fetch::Way::broadcast, place, places_where(senders, [&](std::size_t) { return sender; })},
               1 + blend);
      consider({Fetch::Way::shuffled, place, places_in(senders, sender / width_)}, 1.5 + blend);
      if (!reads_across_vectors() || sender < place || sender - place + width_ > layout_.nodes) continue;
      consider({Fetch::Way::shifted, place,
                places_where(senders, [&](std::size_t other) { return sender - place + other; })},
               1.1);
    }
    return best;
  }

  /// AVX2. A blend can read a shifted stretch of the signal for itself, which keeps the code short.
  void gather_by_blends(std::span<const std::size_t> senders) {
    const x86::Vec result = vector(sender_register);
    unsigned wanted = places_where(senders, [&](std::size_t place) { return senders[place]; });
    for (bool is_first = true; wanted != 0; is_first = false) {
      const auto [way, place, places] = best_fetch(senders, wanted, is_first);
      wanted &= ~places;
      const std::size_t sender = senders[place];
      if (way == Fetch::Way::shifted) {
        const x86::Mem stretch = element(signal_base, sender - place);
        is_first ? x_.vmovupd(result, stretch) : x_.vblendpd(result, result, stretch, asmjit::imm(places));
        continue;
      }
      const x86::Vec picked = is_first ? result : vector(scratch_register);
      if (way == Fetch::Way::broadcast) {
        x_.vbroadcastsd(picked, element(signal_base, sender));
      } else {
        unsigned pattern = 0;
        for (std::size_t k = 0; k < width_; ++k)
          pattern |= static_cast<unsigned>(senders[(places >> k & 1U) != 0 ? k : place] % width_) << 2 * k;
        x_.vpermpd(picked, element(signal_base, sender - sender % width_), asmjit::imm(pattern));
      }
      if (!is_first) x_.vblendpd(result, result, picked, asmjit::imm(places));
    }
  }

  /// AVX-512 has registers to spare for the vectors of the signal.
  x86::Vec held(std::size_t source) {
    const x86::Vec place = vector(first_holding_register + source % held_.size());
    if (std::exchange(held_[source % held_.size()], source) != source)
      x_.vmovapd(place, element(signal_base, source * width_));
    return place;
  }

  /// Fills all places from the first sender's vector and one other, if those have enough of the senders, and
  /// otherwise with the first sender. Returns the places that are then right.
  unsigned start_gather(std::span<const std::size_t> senders) {
    const x86::Vec result = vector(sender_register);
    const std::size_t first = first_sender(senders);
    const std::size_t low = first / width_;
    std::size_t high = low;
    unsigned places = places_in(senders, low);
    for (const std::size_t sender : senders) {
      const unsigned with_it = places_in(senders, low) | places_in(senders, sender / width_);
      if (std::popcount(with_it) <= std::popcount(places)) continue;
      high = sender / width_;
      places = with_it;
    }
    unsigned same = 0;
    for (std::size_t place = 0; place < width_; ++place) same |= (senders[place] == first ? 1U : 0U) << place;
    const int loads = layout_.nodes <= held_.size() * width_ ? 1 : 3;
    if (std::popcount(places & ~same) < loads) {
      x_.vbroadcastsd(result, element(signal_base, first));
      return same;
    }
    std::vector<std::uint64_t> pattern(width_, first % width_);
    for (std::size_t place = 0; place < width_; ++place) {
      if ((places >> place & 1U) != 0)
        pattern[place] = senders[place] % width_ + (senders[place] / width_ == low ? 0 : width_);
    }
    x_.vmovapd(result, constant(pattern));
    if (high != low && high % held_.size() == low % held_.size()) {
      x_.vpermi2pd(result, held(low), element(signal_base, high * width_));
    } else {
      x_.vpermi2pd(result, held(low), held(high));
    }
    return places;
  }

  /// AVX-512. Place 0 is always served first, and mask register k selects place k.
  void gather_by_masks(std::span<const std::size_t> senders) {
    const unsigned done = start_gather(senders);
    for (std::uint32_t place = 1; place < width_; ++place) {
      if (senders[place] == no_sender || (done >> place & 1U) != 0) continue;
      if (!std::exchange(has_mask_[place], true)) {
        x_.mov(x86::eax, 1U << place);
        x_.kmovw(x86::k(place), x86::eax);
      }
      x_.k(x86::k(place)).vbroadcastsd(vector(sender_register), element(signal_base, senders[place]));
    }
  }

  const LinkArrays& links_;
  const Layout& layout_;
  std::size_t width_;
  x86::Assembler x_;
  asmjit::Label constants_start_;
  std::vector<std::uint64_t> constants_;
  std::map<std::vector<std::uint64_t>, std::size_t> constant_places_;
  // What the registers hold:
  std::optional<double> held_weight_;
  std::optional<double> held_count_;
  std::array<std::size_t, 16> held_{};
  std::array<bool, 8> has_mask_{};
};

}  // namespace

LinkCode emit_x86_links(const LinkArrays& links, const Layout& layout, std::size_t begin,
                        const Kernels& kernels) {
  const std::shared_ptr<void> start = assemble([&](asmjit::CodeHolder& code) {
    LinkEmitter(links, layout, kernels.machine_width, code).emit(begin);
    return true;
  });
  return {reinterpret_cast<LinkCode::Function>(start.get()), start};
}

}  // namespace syncscape

#else

syncscape::LinkCode syncscape::emit_x86_links(const LinkArrays& /*links*/, const Layout& /*layout*/,
                                              std::size_t /*begin*/, const Kernels& /*kernels*/) {
  return {};
}

#endif
