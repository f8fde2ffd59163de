#include "sim/field/coupling.hpp"

#include <algorithm>

namespace syncscape {
namespace {

/// The weight of more than three quarters of all pairs, or else 0.
double background_weight(const Network& network) {
  const std::size_t pairs = network.nodes() * (network.nodes() - 1);
  if (network.nodes() < 16 || 4 * network.links() <= 3 * pairs) return 0;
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

/// To the slice that begins with this row; sorted, each once.
std::vector<Node> senders_to_slice(const Network& network, std::size_t first) {
  const std::size_t end = std::min(first + slice_rows, network.nodes());
  std::vector<Node> senders(network.sources.data() + network.row_start[first],
                            network.sources.data() + network.row_start[end]);
  std::ranges::sort(senders);
  senders.erase(std::unique(senders.begin(), senders.end()), senders.end());
  return senders;
}

}  // namespace

Coupling::Coupling(const Network& network, std::size_t lanes, bool allows_background) {
  const double background = allows_background ? background_weight(network) : 0;
  if (background != 0) exceptions_ = subtract_background(network, background);
  const Network& listed = background != 0 ? exceptions_ : network;
  if (lanes > 1) {
    links_ = {listed.row_start.data(), nullptr, listed.sources.data(), listed.weights.data(), background};
    return;
  }
  make_slices(listed);
  links_ = {nullptr, slices_.data(), slice_sources_.data(), slice_weights_.data(), background};
}

/// Sizes come first, since arrays that grew would for a moment take twice their room.
void Coupling::make_slices(const Network& network) {
  std::size_t sources = 0;
  std::size_t weights = 0;
  for (std::size_t first = 0; first < network.nodes(); first += slice_rows) {
    const std::size_t end = std::min(first + slice_rows, network.nodes());
    std::size_t longest_row = 0;
    bool has_even_rows = true;
    for (std::size_t row = first; row < end; ++row) {
      const auto own = network.weights_of(row);
      longest_row = std::max(longest_row, own.size());
      has_even_rows = has_even_rows && std::ranges::adjacent_find(own, std::not_equal_to()) == own.end();
    }
    const std::size_t senders = senders_to_slice(network, first).size();
    // A column with one source is about three times cheaper than one that gathers sixteen.
    const bool shared = senders <= 3 * longest_row;
    const std::size_t columns = shared ? senders : longest_row;
    const bool is_even = has_even_rows && !shared;
    slices_.push_back({sources, weights, static_cast<std::uint32_t>(columns),
                       static_cast<std::uint8_t>(is_even ? 0 : slice_rows), shared});
    sources += shared ? columns : columns * slice_rows;
    weights += is_even ? slice_rows : columns * slice_rows;
  }
  slice_sources_.resize(sources);
  slice_weights_.resize(weights);
  for (std::size_t k = 0; k < slices_.size(); ++k) fill_slice(network, slices_[k], k * slice_rows);
}

void Coupling::fill_slice(const Network& network, const Slice& slice, std::size_t first) {
  const std::vector<Node> senders = slice.shared ? senders_to_slice(network, first) : std::vector<Node>();
  std::ranges::copy(senders, slice_sources_.data() + slice.first_source);
  for (std::size_t row = 0; row < std::min(slice_rows, network.nodes() - first); ++row) {
    const auto sources = network.sources_of(first + row);
    for (std::size_t k = 0; k < sources.size(); ++k) {
      const std::size_t column =
          slice.shared ? std::ranges::lower_bound(senders, sources[k]) - senders.begin() : k;
      slice_weights_[slice.first_weight + column * slice.weight_step + row] =
          network.weights_of(first + row)[k];
    }
    for (std::size_t k = 0; !slice.shared && k < slice.columns; ++k)
      slice_sources_[slice.first_source + k * slice_rows + row] =
          k < sources.size() ? sources[k] : static_cast<Node>(first + row);
  }
}

}  // namespace syncscape
