#include "sim/field/coupling.hpp"

#include <algorithm>
#include <numeric>

namespace syncscape {
namespace {

/// The weight of more than three quarters of all pairs, or else 0.
double background_weight(const Network& network) {
  const std::size_t pairs = network.nodes() * (network.nodes() - 1);
  if (network.nodes() < 8 || 4 * network.links() <= 3 * pairs) return 0;
  // Boyer and Moore's vote finds a majority, if there is one.
  double leader = 0;
  std::size_t lead = 0;
  for (const double weight : network.weights) {
    if (lead == 0) leader = weight;
    lead = weight == leader ? lead + 1 : lead - 1;
  }
  return 4 * static_cast<std::size_t>(std::ranges::count(network.weights, leader)) > 3 * pairs ? leader : 0;
}

Network subtract_background(const Network& network, double background) {
  std::vector<Link> links;
  for (Node target = 0; target < network.nodes(); ++target) {
    std::size_t k = network.row_start[target];
    for (Node source = 0; source < network.nodes(); ++source) {
      const bool linked = k < network.row_start[target + 1] && network.sources[k] == source;
      const double weight = linked ? network.weights[k++] : 0;
      if (weight != background) links.push_back({source, target, weight - background});
    }
  }
  return make_network(network.nodes(), links);
}

std::span<const Node> sources_of_row(const Network& network, Node row) {
  return row < network.nodes() ? network.sources_of(row) : std::span<const Node>();
}

/// Sorted, each once.
std::vector<Node> senders_to(const Network& network, std::span<const Node> rows) {
  std::vector<Node> senders;
  for (const Node row : rows) std::ranges::copy(sources_of_row(network, row), std::back_inserter(senders));
  std::ranges::sort(senders);
  senders.erase(std::unique(senders.begin(), senders.end()), senders.end());
  return senders;
}

/// A column with one source is about this many times cheaper than one that gathers.
constexpr std::size_t gather_cost = 3;

/// All but its place.
Slice shape_slice(const Network& network, std::span<const Node> rows, bool is_sorted) {
  Slice slice{.is_sorted = is_sorted};
  bool has_even_rows = true;
  std::uint32_t longest = 0;
  for (std::size_t k = slice_rows; k-- > 0;) {
    if (rows[k] >= network.nodes()) continue;
    const auto weights = network.weights_of(rows[k]);
    slice.columns[k / 4] = longest = std::max(longest, static_cast<std::uint32_t>(weights.size()));
    has_even_rows =
        has_even_rows && std::ranges::adjacent_find(weights, std::not_equal_to()) == weights.end();
  }
  const std::size_t senders = is_sorted ? SIZE_MAX : senders_to(network, rows).size();
  slice.shared = senders <= gather_cost * longest;
  for (std::uint32_t& columns : slice.columns) {
    if (slice.shared && columns > 0) columns = static_cast<std::uint32_t>(senders);
  }
  slice.weight_step = has_even_rows && !slice.shared ? 0 : slice_rows;
  return slice;
}

std::size_t cost_of(std::span<const Slice> slices) {
  // Fetching and placing the rows of a sorted slice costs as much as two columns.
  constexpr std::size_t sorting = 2 * slice_rows / 4;
  std::size_t cost = 0;
  for (const Slice& slice : slices) {
    const std::size_t work =
        std::accumulate(slice.columns.begin(), slice.columns.end(), slice.is_sorted ? sorting : 0);
    cost += slice.shared ? work : gather_cost * work;
  }
  return cost;
}

}  // namespace

Coupling::Coupling(const Network& network, const Layout& layout, bool wraps) : layout_(layout) {
  // A background needs plain differences.
  const double background = wraps ? 0 : background_weight(network);
  if (background != 0) exceptions_ = subtract_background(network, background);
  const Network& listed = background != 0 ? exceptions_ : network;
  links_ = {listed.row_start.data(), nullptr, listed.sources.data(), listed.weights.data(), background};
  if (!wraps) code_ = machine_code_for(links_, layout, kernels_);
  if (layout.lanes > 1 || !code_.empty()) return;
  make_slices(listed);
  links_ = {nullptr, slices_.data(), slice_sources_.data(), slice_weights_.data(), background, rows_.data()};
}

/// Sizes come first, since arrays that grew would for a moment take twice their room.
void Coupling::make_slices(const Network& network) {
  rows_.resize((network.nodes() + slice_rows - 1) / slice_rows * slice_rows);
  std::iota(rows_.begin(), rows_.end(), 0);
  for (std::size_t first = 0; first < rows_.size(); first += block_size) shape_block(network, first);
  std::size_t sources = 0;
  std::size_t weights = 0;
  for (Slice& slice : slices_) {
    slice.first_source = sources;
    slice.first_weight = weights;
    sources += slice.columns[0] * (slice.shared ? 1 : slice_rows);
    weights += slice.weight_step == 0 ? slice_rows : slice.columns[0] * slice_rows;
  }
  slice_sources_.resize(sources);
  slice_weights_.resize(weights);
  for (std::size_t k = 0; k < slices_.size(); ++k)
    fill_slice(network, slices_[k], std::span(rows_).subspan(k * slice_rows, slice_rows));
}

/// Where rows differ much in length, the longest go first, so that a slice holds little padding (the SELL-C-σ
/// of Kreutzer and others, SIAM J. Sci. Comput. 36, C401, 2014).
void Coupling::shape_block(const Network& network, std::size_t first) {
  const auto rows = std::span(rows_).subspan(first, std::min(block_size, rows_.size() - first));
  std::vector<Node> sorted_rows(rows.begin(), rows.end());
  std::ranges::stable_sort(sorted_rows, std::greater(),
                           [&](Node row) { return sources_of_row(network, row).size(); });
  std::vector<Slice> plain;
  std::vector<Slice> sorted;
  for (std::size_t k = 0; k < rows.size(); k += slice_rows) {
    plain.push_back(shape_slice(network, rows.subspan(k, slice_rows), false));
    sorted.push_back(shape_slice(network, std::span(sorted_rows).subspan(k, slice_rows), true));
  }
  const bool sorts = cost_of(sorted) < cost_of(plain);
  if (sorts) std::ranges::copy(sorted_rows, rows.begin());
  std::ranges::copy(sorts ? sorted : plain, std::back_inserter(slices_));
}

void Coupling::fill_slice(const Network& network, const Slice& slice, std::span<const Node> rows) {
  const std::vector<Node> senders = slice.shared ? senders_to(network, rows) : std::vector<Node>();
  std::ranges::copy(senders, slice_sources_.data() + slice.first_source);
  for (std::size_t place = 0; place < slice_rows && rows[place] < network.nodes(); ++place) {
    const Node row = rows[place];
    const auto sources = network.sources_of(row);
    for (std::size_t k = 0; k < sources.size(); ++k) {
      const std::size_t column =
          slice.shared ? std::ranges::lower_bound(senders, sources[k]) - senders.begin() : k;
      slice_weights_[slice.first_weight + column * slice.weight_step + place] = network.weights_of(row)[k];
    }
    for (std::size_t k = 0; !slice.shared && k < slice.columns[0]; ++k)
      slice_sources_[slice.first_source + k * slice_rows + place] = k < sources.size() ? sources[k] : row;
  }
}

}  // namespace syncscape
