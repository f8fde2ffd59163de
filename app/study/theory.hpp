// What theory says of the points of a study.
#pragma once

#include <deque>

#include "app/study/job_results.hpp"

namespace syncscape {

/// Shares spectra and master stability functions among jobs. Any thread may ask.
class Theorist {
 public:
  explicit Theorist(int threads) : threads_(threads) {}

  /// The points have one theory_key and one network, and lie in this part of the sweep.
  std::vector<Theory> operator()(std::span<const SweepPoint> points, std::size_t part,
                                 const ProgressReport& progress);

 private:
  using Key = std::pair<std::size_t, decltype(theory_key(SweepPoint()))>;
  std::shared_ptr<Predictor> predictor_for(const SweepPoint& point, std::size_t part);

  int threads_;
  SpectrumCache spectra_;
  std::mutex mutex_;
  std::deque<std::pair<Key, std::shared_ptr<Predictor>>> predictors_;
};

}  // namespace syncscape
