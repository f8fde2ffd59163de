// What theory says of the points of a study.
#pragma once

#include <deque>

#include "app/study/findings.hpp"

namespace syncscape {

/// Shares spectra and master stability functions among jobs. Any thread may ask.
class Theorist {
 public:
  explicit Theorist(int threads) : threads_(threads) {}

  /// The points have one theory_key and one network, and lie in this part of the sweep.
  std::vector<Theory> operator()(std::span<const Point> points, std::size_t part,
                                 const ProgressReport& progress);

 private:
  using Key = std::pair<std::size_t, decltype(theory_key(Point()))>;
  std::shared_ptr<Predictor> predictor_for(const Point& point, std::size_t part);

  int threads_;
  SpectrumFinder spectra_;
  std::mutex mutex_;
  std::deque<std::pair<Key, std::shared_ptr<Predictor>>> predictors_;
};

}  // namespace syncscape
