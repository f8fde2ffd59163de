// Lets the jobs of a study share what is known of a unit's master stability function.
#pragma once

#include <deque>
#include <memory>
#include <mutex>

#include "app/scenario/sweep_point.hpp"
#include "validation/prediction.hpp"

namespace syncscape {

/// Keeps the latest few. Any thread may ask.
class PredictorCache {
 public:
  std::shared_ptr<Predictor> operator()(const SweepPoint& point, std::size_t part, int threads) {
    const Key key{part, theory_key(point)};
    const std::scoped_lock lock(mutex_);
    for (const auto& [known, predictor] : predictors_) {
      if (known == key) return predictor;
    }
    if (predictors_.size() == 16) predictors_.pop_front();
    return predictors_
        .emplace_back(key, std::make_shared<Predictor>(point.orbit_unit(), point.averaging,
                                                       search_limit(point), threads))
        .second;
  }

 private:
  using Key = std::pair<std::size_t, decltype(theory_key(SweepPoint()))>;

  std::mutex mutex_;
  std::deque<std::pair<Key, std::shared_ptr<Predictor>>> predictors_;
};

}  // namespace syncscape
