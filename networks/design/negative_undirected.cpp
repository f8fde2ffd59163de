// Negative edges, which keep the spectrum real (SI 6 of Nishikawa and Motter).
#include <algorithm>
#include <cmath>

#include "networks/design/negative_links.hpp"
#include "networks/spectra/block.hpp"
#include "support/statistics.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// Each once.
std::vector<Link> list_edges(const Network& network) {
  std::vector<Link> edges = list_links(network);
  std::erase_if(edges, [](const Link& link) { return link.source > link.target; });
  return edges;
}

/// Turning an edge adds a negative semidefinite matrix to L, so no eigenvalue ever rises along the sequence.
/// That bounds λ_n / λ_2 between any two candidates, and most need no λ_2.
class EigenvectorSequence {
 public:
  EigenvectorSequence(const Network& network, double fraction) : original_(network) {
    std::vector<Link> positive = list_edges(network);
    const auto steps =
        static_cast<std::size_t>(std::floor(fraction * static_cast<double>(positive.size()) + 1e-9));
    while (true) {
      const std::size_t step = turning_.order.size();
      const Network current = candidate(step);
      const Eigenpair top = greatest_eigenpair(whole_block(current));
      greatest_.push_back(top.value);
      // Once synchrony is lost it stays lost.
      if (step == steps || (step % 64 == 0 && least_eigenvalue(current) <= 0)) break;
      const auto edge = steepest(positive, top.vector);
      turning_.order.push_back(*edge);
      positive.erase(edge);
    }
  }

  Turning best() {
    search(0, evaluate(0), greatest_.size());
    return turning_;
  }

 private:
  /// λ_n changes by −2 (v_i − v_j)². The first of those that tie to within rounding.
  static std::vector<Link>::iterator steepest(std::vector<Link>& edges, const std::vector<double>& vector) {
    const auto gap = [&](const Link& edge) { return std::abs(vector[edge.source] - vector[edge.target]); };
    const double widest = gap(*std::ranges::max_element(edges, {}, gap));
    return std::ranges::find_if(edges, [&](const Link& edge) { return gap(edge) >= widest * (1 - 1e-8); });
  }

  /// 0 if rounding could hide its sign.
  static double least_eigenvalue(const Network& network) {
    const LaplacianBlock block = whole_block(network);
    std::optional<BlockSpectrum> ends = block.size() > 200 ? symmetric_extremes(block) : std::nullopt;
    if (!ends) ends = dense_eigenvalues(block);
    const double least = ends->values.front().real();
    return least > 100 * ends->noise ? least : 0;
  }

  Network candidate(std::size_t step) const { return with_turned_links(original_, turning_, step); }

  /// Returns λ_2.
  double evaluate(std::size_t step) {
    const double least = least_eigenvalue(candidate(step));
    if (beats_best(greatest_[step], least)) {
      least_ratio_ = greatest_[step] / least;
      turning_.kept = step;
    }
    return least;
  }

  bool beats_best(double greatest, double least) const {
    return least > 0 && greatest / least < least_ratio_ * (1 - 1e-9);
  }

  /// Among the steps strictly between `first`, whose λ_2 is given, and `end`.
  void search(std::size_t first, double least_at_first, std::size_t end) {
    if (first + 1 >= end || !beats_best(greatest_[end - 1], least_at_first)) return;
    const std::size_t middle = (first + end) / 2;
    search(middle, evaluate(middle), end);
    search(first, least_at_first, middle);
  }

  const Network& original_;
  Turning turning_{.both_ways = true};
  std::vector<double> greatest_;  ///< λ_n after each number of steps
  double least_ratio_ = infinity;
};

}  // namespace

Turning turn_by_degree(const Network& network, double least_degree) {
  std::vector<double> degrees(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node)
    degrees[node] = static_cast<double>(network.sources_of(node).size());
  std::vector<Link> edges = list_edges(network);
  std::ranges::stable_sort(edges, std::greater(),
                           [&](const Link& edge) { return degrees[edge.source] * degrees[edge.target]; });
  Turning turning{.both_ways = true};
  for (const Link& edge : edges) {
    throw_if_stopped();
    if (std::min(degrees[edge.source], degrees[edge.target]) - 2 < least_degree) continue;
    degrees[edge.source] -= 2;
    degrees[edge.target] -= 2;
    turning.order.push_back(edge);
  }
  turning.kept = turning.order.size();
  return turning;
}

Turning turn_by_eigenvector(const Network& network, double fraction) {
  return EigenvectorSequence(network, fraction).best();
}

}  // namespace syncscape
