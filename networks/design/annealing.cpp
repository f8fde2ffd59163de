// A move carries one unit of weight from one entry to another, and the energy is Σ |λ_i − λ̄|².
#include "networks/design/annealing.hpp"

#include <cmath>

#include "networks/design/scatter.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

// The lowest energies of a matrix of integers lie about 2 apart at any n, so one schedule serves all sizes.
constexpr double first_temperature = 0.6;
constexpr double last_temperature = 0.3;
/// Moves that keep every in-degree are accepted far more often than others.
constexpr double share_within_row = 0.6;

class AnnealingWalk {
 public:
  /// Dense signed networks outnumber the rest so greatly that the walk would stay among them, far above
  /// σ_min, without a `toll` on each negative link. The toll steers the walk, but has no say in which network
  /// is best.
  AnnealingWalk(const AnnealingTask& task, double toll, RandomStream random)
      : task_(task), toll_(toll), random_(random), matrix_(task.lowest), places_(task.places) {
    shuffle(places_, random_);
    for (const Link& place : std::span(places_).first(task.raised))
      matrix_.add(place.target, place.source, 1);
    scatter_ = estimate_scatter(matrix_);
  }

  const WholeMatrix& matrix() const { return matrix_; }
  bool counts() const { return is_allowed(scatter_); }
  double energy() const { return scatter_.squares; }
  std::size_t examined() const { return examined_; }

  /// Whether the network changed.
  bool move(double temperature) {
    if (task_.raised == 0 || task_.raised == places_.size()) return false;
    Link& from = places_[random_.below(task_.raised)];
    Link& to = free_place(from);
    if (from.target == to.target && from.source == to.source) return false;
    const int new_negatives = (matrix_.at(from.target, from.source) == 0 ? 1 : 0) -
                              (matrix_.at(to.target, to.source) == -1 ? 1 : 0);
    // Metropolis's rule with the random number drawn first, so that a bound can refuse most moves.
    const double limit = energy() - temperature * std::log(1 - random_.uniform()) - toll_ * new_negatives;
    carry(from, to);
    if (std::abs(scatter_bound(matrix_)) <= limit) {
      ++examined_;
      const Scatter found = estimate_scatter(matrix_);
      if (found.squares <= limit && (is_allowed(found) || !counts())) {
        scatter_ = found;
        std::swap(from, to);
        return true;
      }
    }
    carry(to, from);
    return false;
  }

 private:
  bool is_allowed(const Scatter& scatter) const { return scatter.least_real > task_.least_real + 1e-4; }

  void carry(const Link& from, const Link& to) {
    matrix_.add(from.target, from.source, -1);
    matrix_.add(to.target, to.source, 1);
  }

  Link& free_place(const Link& from) {
    const auto draw = [&] { return task_.raised + random_.below(places_.size() - task_.raised); };
    std::size_t place = draw();
    if (random_.uniform() >= share_within_row) return places_[place];
    for (std::size_t tries = 0; tries < 3 * matrix_.nodes && places_[place].target != from.target; ++tries)
      place = draw();
    return places_[place];
  }

  const AnnealingTask& task_;
  double toll_;
  RandomStream random_;
  WholeMatrix matrix_;
  std::vector<Link> places_;  ///< the raised ones first
  Scatter scatter_{};
  std::size_t examined_ = 1;
};

}  // namespace

Annealed anneal(const AnnealingTask& task, AnnealingEffort effort, std::uint64_t seed) {
  Annealed result;
  double least_energy = infinity;
  bool is_least = false;
  for (std::size_t start = 0; start < effort.starts && !is_least; ++start) {
    AnnealingWalk walk(task, start % 2 == 0 ? 2 : 4, RandomStream(seed, Purpose::network, start));
    for (std::size_t move = 0; move <= effort.moves && !is_least; ++move) {
      throw_if_stopped();
      const double done = static_cast<double>(move) / static_cast<double>(effort.moves);
      if (move > 0 && !walk.move(first_temperature + done * (last_temperature - first_temperature))) continue;
      if (!walk.counts()) continue;
      is_least = has_least_spread(walk.matrix());
      if (is_least || walk.energy() < least_energy) {
        least_energy = walk.energy();
        result.best = walk.matrix();
      }
    }
    result.examined += walk.examined();
  }
  return result;
}

}  // namespace syncscape
