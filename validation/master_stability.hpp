// The master stability function Λ(a): the largest Lyapunov exponent of v' = (DF − a DH) v along the orbit of
// the lone unit (Pecora and Carroll, Phys. Rev. Lett. 80, 2109, 1998). For complex a the tangent is complex.
#pragma once

#include <complex>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "sim/exponents/exponent.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/tasks.hpp"

namespace syncscape {

using Arguments = std::span<const std::complex<double>>;

/// A value depends only on a, not on which others were asked for. Any thread may ask.
class MasterStability {
 public:
  MasterStability(Unit unit, const Averaging& averaging, int threads);

  std::vector<Exponent> operator()(Arguments arguments, const ProgressReport& progress = {});

  /// The same function over a shorter time, for a first survey.
  MasterStability coarse() const;
  /// The same function on a further, independent stretch of the attractor.
  std::unique_ptr<MasterStability> on_other_orbit(std::size_t index) const;

  struct Request {
    MasterStability* function;
    std::vector<std::complex<double>> arguments;
  };

  /// The arguments for which `ask` calls the function that it is given, which answers each with no value.
  Request request_of(const std::function<void(MasterStability&)>& ask);

  /// Computes the values, so that the functions know them. Requests of one function share its orbit, and the
  /// orbits of different ones share their steps.
  static void learn(std::span<const Request> requests, int threads, const ProgressReport& progress);

  bool is_map() const { return unit_.model->is_map; }
  const Averaging& averaging() const { return averaging_; }

 private:
  /// Each once, in the order of their batches.
  std::vector<std::complex<double>> unknown_among(Arguments arguments);

  Unit unit_;
  Averaging averaging_;
  int threads_;
  bool only_listens_ = false;
  std::mutex mutex_;
  std::map<std::pair<double, double>, Exponent> known_;
};

}  // namespace syncscape
