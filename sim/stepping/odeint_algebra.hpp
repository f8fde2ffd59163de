// What Odeint needs to work on a batch. It is asked for a step from t = 0 to 1, so the coefficients that it
// hands to the algebra are those of the Butcher tableau. The algebra multiplies them by each lane's own step.
#pragma once

#include <tuple>

#include "sim/kernels/thread_ranges.hpp"
#include "sim/stepping/runge_kutta.hpp"

namespace syncscape::for_odeint {

struct Coefficients {
  explicit Coefficients(auto... numbers) : values{numbers...} {}
  std::array<double, 13> values;
};

// NOLINTBEGIN(readability-identifier-naming): Odeint asks for these names.
struct Operations {
  template <class...>
  using scale_sum2 = Coefficients;
  template <class...>
  using scale_sum3 = Coefficients;
  template <class...>
  using scale_sum4 = Coefficients;
  template <class...>
  using scale_sum5 = Coefficients;
  template <class...>
  using scale_sum6 = Coefficients;
  template <class...>
  using scale_sum7 = Coefficients;
  template <class...>
  using scale_sum8 = Coefficients;
  template <class...>
  using scale_sum9 = Coefficients;
  template <class...>
  using scale_sum10 = Coefficients;
  template <class...>
  using scale_sum11 = Coefficients;
  template <class...>
  using scale_sum12 = Coefficients;
  template <class...>
  using scale_sum13 = Coefficients;
};
// NOLINTEND(readability-identifier-naming)

/// Takes the place of a state in Odeint's dense output, and so receives the weights of the stages.
struct WeightSink {
  Interpolation& interpolation;
  std::size_t position;
};

class Algebra {
 public:
  Algebra() = default;
  Algebra(const Layout& layout, int threads)
      : size_(layout.size()), ranges_(range_count(layout.stride(), threads)) {}

  void begin_step(const StepEnds& ends) { ends_ = &ends; }

  void evaluate(Combination& sum, Buffer& result) const {
    sum.scale = &ends_->step;
    for_ranges(size_, ranges_, [&](std::size_t /*range*/, std::size_t begin, std::size_t end) {
      kernel_(sum, begin, end, result.data());
    });
  }

  void for_each3(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each4(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each5(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each6(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each7(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each8(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each9(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each10(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each11(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each12(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each13(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each14(Buffer& result, const auto&... rest) { combine(result, rest...); }

  static void for_each8(WeightSink& sink, const Buffer& base, const auto&... rest) {
    sink.interpolation.base = base.data();
    sink.interpolation.count = sizeof...(rest) - 1;
    for_terms(
        [&](std::size_t k, const Buffer& term, double weight) {
          sink.interpolation.terms[k] = term.data();
          sink.interpolation.weights[k][sink.position] = weight;
        },
        1, rest...);
  }

 private:
  /// The arguments are buffers and then their coefficients, of which the first `skipped` have no buffer here.
  template <class... Arguments>
  static void for_terms(const auto& visit, std::size_t skipped, const Arguments&... arguments) {
    const auto all = std::tie(arguments...);
    constexpr std::size_t count = sizeof...(Arguments) - 1;
    [&]<std::size_t... k>(std::index_sequence<k...>) {
      (visit(k, std::get<k>(all), std::get<count>(all).values[k + skipped]), ...);
    }(std::make_index_sequence<count>());
  }

  void combine(Buffer& result, const Buffer& first, const auto&... rest) {
    const auto add_term = [&](std::size_t /*k*/, const Buffer& term, double coefficient) {
      sum_.add(coefficient, term.data());
    };
    sum_.count = 0;
    // Only the error estimate does not start from the state.
    if (&first == &ends_->before) {
      sum_.base = first.data();
      for_terms(add_term, 1, rest...);
    } else {
      sum_.base = nullptr;
      for_terms(add_term, 0, first, rest...);
    }
    evaluate(sum_, result);
  }

  std::size_t size_ = 0;
  std::size_t ranges_ = 1;
  const StepEnds* ends_ = nullptr;
  Combination sum_{};
  decltype(Kernels::combine) kernel_ = kernels().combine;
};

}  // namespace syncscape::for_odeint
