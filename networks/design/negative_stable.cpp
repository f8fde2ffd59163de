// Negative directional links that leave the network able to synchronize.
//
// At λ = 0, eliminating a hub's neighbours j leaves it the diagonal entry L_ii − Σ_j A_ij A_ji / L_jj. Under
// the paper's rule the inputs from nodes of low degree are all negative and those from other hubs all
// positive, so the hubs, whose L_ii are now small, form a positive feedback loop. With turned inputs spaced
// evenly over the degrees, both signs occur at each degree and cancel.
#include <algorithm>
#include <cmath>

#include "networks/design/negative_links.hpp"
#include "networks/synchronizability.hpp"
#include "support/statistics.hpp"

namespace syncscape {
namespace {

class StableSearch {
 public:
  StableSearch(const Network& network, const Spectrum& spectrum, double margin, std::uint64_t seed)
      : network_(network),
        seed_(seed),
        least_real_(margin * spectrum.eigenvalues.front().real()),
        least_spread_(assess(network, spectrum).spread) {}

  /// In-degrees are whole, so only whole floors differ.
  StableTurning run() {
    const double mean = std::ceil(mean_input(network_));
    if (consider(mean, Senders::spaced)) {
      descend(mean);
    } else {
      climb(mean);
    }
    consider(mean, Senders::earliest);
    return best_;
  }

 private:
  /// For as long as σ does not rise.
  void descend(double floor) {
    do {
      floor = std::floor(0.85 * floor);
    } while (floor >= 1 && consider(floor, Senders::spaced) &&
             (best_.least_degree == floor || best_.turning.kept == 0));
  }

  /// To the lowest safe floor, within a tenth. At the greatest in-degree nothing is turned, which is safe.
  void climb(double unsafe) {
    double safe = 0;
    for (Node node = 0; node < network_.nodes(); ++node)
      safe = std::max(safe, static_cast<double>(network_.sources_of(node).size()));
    while (safe > std::max(unsafe + 1, 1.1 * unsafe)) {
      const double middle = std::ceil(std::sqrt(unsafe * safe));
      (consider(middle, Senders::spaced) ? safe : unsafe) = middle;
    }
  }

  /// Whether the candidate is safe. The tolerances keep rounding from deciding between equals.
  bool consider(double floor, Senders senders) {
    Turning turning = turn_directed(network_, floor, senders, seed_);
    if (turning.kept == 0) return true;
    const Network candidate = with_turned_links(network_, turning, turning.kept);
    const std::optional<Spectrum> spectrum = laplacian_spectrum(candidate);
    if (!spectrum) return false;
    const double least = spectrum->eigenvalues.front().real() - 20 * spectrum->uncertainty;
    if (least < least_real_ * (1 - 1e-9)) return false;
    const double spread = assess(candidate, *spectrum).spread;
    if (spread < least_spread_ * (1 - 1e-9)) {
      least_spread_ = spread;
      best_ = {std::move(turning), floor};
    }
    return true;
  }

  const Network& network_;
  std::uint64_t seed_;
  double least_real_;
  double least_spread_;
  StableTurning best_{{}, not_a_number};
};

}  // namespace

std::optional<StableTurning> turn_directed_stably(const Network& network, double margin, std::uint64_t seed) {
  const std::optional<Spectrum> spectrum = laplacian_spectrum(network);
  if (!spectrum || spectrum->eigenvalues.front().real() <= 0) return std::nullopt;
  return StableSearch(network, *spectrum, margin, seed).run();
}

}  // namespace syncscape
