// Any number of tangents that follow one orbit, each by the method that costs it least.
#pragma once

#include "sim/exponents/tangent_batch.hpp"

namespace syncscape {

/// What the tangents are of. All that it refers to must outlive them.
struct TangentProblem {
  const Unit& unit;
  const Linearization& linearization;
  std::span<const TangentSystem> systems;
  Averaging averaging;
  int threads;
};

std::size_t count_couplings(std::span<const TangentSystem> systems);

/// For each coupling of each system, in order. None for one that is left out.
using TangentMethods = std::vector<std::optional<TangentMethod>>;

class TangentSet {
 public:
  struct Track {
    std::complex<double> coupling;
    const TangentBatch* batch = nullptr;
    std::size_t lane = 0;
  };

  TangentSet(const TangentProblem& problem, const TangentMethods& methods, Orbit& orbit);

  /// In the order of the methods.
  std::span<const Track> tracks() const { return tracks_; }
  bool is_alive() const { return std::ranges::any_of(batches_, &TangentBatch::is_alive); }

  /// See TangentBatch::follow.
  void follow(double share_done) {
    for (const auto& batch : batches_) batch->follow(share_done);
  }

  void archive(Archive& io) {
    for (const auto& batch : batches_) io(*batch);
  }

 private:
  /// For the tracks with these numbers.
  void add_batches(const TangentProblem& problem, const TangentSystem& system, TangentMethod method,
                   std::span<const std::size_t> numbers, Orbit& orbit);

  std::vector<std::unique_ptr<TangentBatch>> batches_;
  std::vector<Track> tracks_;
};

/// Tries the methods on a short stretch of a flow's orbit, from where this one is. No tangent's choice
/// depends on another.
TangentMethods choose_methods(const TangentProblem& problem, Orbit& orbit);

}  // namespace syncscape
