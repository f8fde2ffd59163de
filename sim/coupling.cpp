#include "sim/coupling.hpp"

#include <algorithm>

namespace syncscape {
namespace {

/// The weight of more than three quarters of all pairs, or else 0.
double background_weight(const Network& network) {
  const std::size_t pairs = network.nodes() * (network.nodes() - 1);
  if (network.nodes() < 16 || 4 * network.links() <= 3 * pairs) return 0;
  std::vector<double> weights = network.weights;
  const auto median = weights.begin() + static_cast<std::ptrdiff_t>(weights.size() / 2);
  std::ranges::nth_element(weights, median);
  return 4 * static_cast<std::size_t>(std::ranges::count(weights, *median)) > 3 * pairs ? *median : 0;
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

}  // namespace

Coupling::Coupling(const Network& network, std::size_t lanes, bool allows_background) {
  const double background = allows_background ? background_weight(network) : 0;
  if (background != 0) exceptions_ = subtract_background(network, background);
  const Network& listed = background != 0 ? exceptions_ : network;
  if (lanes > 1) {
    links_ = {listed.row_start.data(), nullptr, listed.sources.data(), listed.weights.data(), background};
    return;
  }
  for (std::size_t row = 0; row < listed.nodes(); row += slice_rows) add_slice(listed, row);
  links_ = {nullptr, slices_.data(), slice_sources_.data(), slice_weights_.data(), background};
}

void Coupling::add_slice(const Network& network, std::size_t first_row) {
  const std::size_t rows = std::min(slice_rows, network.nodes() - first_row);
  std::vector<Node> senders;
  std::size_t longest_row = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    const auto sources = network.sources_of(first_row + row);
    senders.insert(senders.end(), sources.begin(), sources.end());
    longest_row = std::max(longest_row, sources.size());
  }
  std::ranges::sort(senders);
  senders.erase(std::unique(senders.begin(), senders.end()), senders.end());

  // A column with one source is about five times cheaper than one that gathers sixteen.
  const bool shared = senders.size() <= 5 * longest_row;
  const std::size_t columns = shared ? senders.size() : longest_row;
  const Slice slice{slice_sources_.size(), slice_weights_.size(), static_cast<std::uint32_t>(columns),
                    shared};
  slices_.push_back(slice);
  slice_weights_.resize(slice.first_weight + columns * slice_rows);
  if (shared) {
    slice_sources_.insert(slice_sources_.end(), senders.begin(), senders.end());
  } else {
    slice_sources_.resize(slice.first_source + columns * slice_rows, static_cast<Node>(first_row));
  }
  for (std::size_t row = 0; row < rows; ++row) {
    const auto sources = network.sources_of(first_row + row);
    for (std::size_t k = 0; k < sources.size(); ++k) {
      const std::size_t column = shared ? std::ranges::lower_bound(senders, sources[k]) - senders.begin() : k;
      slice_weights_[slice.first_weight + column * slice_rows + row] = network.weights_of(first_row + row)[k];
      if (!shared) slice_sources_[slice.first_source + column * slice_rows + row] = sources[k];
    }
  }
}

}  // namespace syncscape
