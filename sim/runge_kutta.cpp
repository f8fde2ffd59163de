// Odeint is asked for a step from t = 0 to 1, so the coefficients that it hands to the algebra are those of
// the Butcher tableau. The algebra multiplies them by each lane's own step size.
#include "sim/runge_kutta.hpp"

#include <boost/numeric/odeint/stepper/runge_kutta4_classic.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

#include "sim/ranges.hpp"

namespace syncscape {
namespace {

namespace odeint = boost::numeric::odeint;

template <class... Numbers>
struct Coefficients {
  explicit Coefficients(Numbers... numbers) : values{numbers...} {}
  std::array<double, sizeof...(Numbers)> values;
};

// NOLINTBEGIN(readability-identifier-naming): Odeint asks for these names.
struct Operations {
  template <class... Numbers>
  using scale_sum2 = Coefficients<Numbers...>;
  template <class... Numbers>
  using scale_sum3 = Coefficients<Numbers...>;
  template <class... Numbers>
  using scale_sum4 = Coefficients<Numbers...>;
  template <class... Numbers>
  using scale_sum5 = Coefficients<Numbers...>;
  template <class... Numbers>
  using scale_sum6 = Coefficients<Numbers...>;
  template <class... Numbers>
  using scale_sum7 = Coefficients<Numbers...>;
};
// NOLINTEND(readability-identifier-naming)

/// Takes the place of a state in Odeint's dense output, and so receives the weights of the stages.
struct WeightSink {
  Interpolation& interpolation;
  std::size_t position;
};

struct Algebra {
  void for_each3(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each4(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each5(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each6(Buffer& result, const auto&... rest) { combine(result, rest...); }
  void for_each7(Buffer& result, const auto&... rest) { combine(result, rest...); }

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
    const auto set_term = [&](std::size_t k, const Buffer& term, double coefficient) {
      sum.terms[k] = term.data();
      sum.coefficients[k] = coefficient;
    };
    // Only the error estimate does not start from the state.
    if (&first == &ends->before) {
      sum.base = first.data();
      sum.count = sizeof...(rest) - 1;
      for_terms(set_term, 1, rest...);
    } else {
      sum.base = nullptr;
      sum.count = sizeof...(rest);
      for_terms(set_term, 0, first, rest...);
    }
    sum.scale = &ends->step;
    for_ranges(size, ranges, [&](std::size_t /*range*/, std::size_t begin, std::size_t end) {
      kernel(sum, begin, end, result.data());
    });
  }

  std::size_t size = 0;
  std::size_t ranges = 1;
  const StepEnds* ends = nullptr;
  Combination sum{};
  decltype(Kernels::combine) kernel = kernels().combine;
};

template <template <class...> class Method>
struct OdeintStages {
  OdeintStages(const Layout& layout, int threads, StageRates stage_rates)
      : method(Algebra{layout.size(), range_count(layout.stride(), threads)}),
        rates(std::move(stage_rates)) {}

  Method<Buffer, double, Buffer, double, Algebra, Operations, odeint::initially_resizer> method;
  StageRates rates;
};

}  // namespace

struct ClassicRungeKutta::Stages : OdeintStages<odeint::runge_kutta4_classic> {
  using OdeintStages::OdeintStages;
};

ClassicRungeKutta::ClassicRungeKutta(const Layout& layout, int threads, StageRates rates)
    : stages_(std::make_unique<Stages>(layout, threads, std::move(rates))) {}

ClassicRungeKutta::~ClassicRungeKutta() = default;

void ClassicRungeKutta::step(StepEnds& ends) {
  stages_->method.algebra().ends = &ends;
  stages_->method.do_step(std::cref(stages_->rates), ends.before, ends.rates_before, 0.0, ends.after, 1.0);
  stages_->rates(ends.after, ends.rates_after, 1);
}

struct DormandPrince::Stages : OdeintStages<odeint::runge_kutta_dopri5> {
  using OdeintStages::OdeintStages;
};

DormandPrince::DormandPrince(const Layout& layout, int threads, StageRates rates)
    : stages_(std::make_unique<Stages>(layout, threads, std::move(rates))) {}

DormandPrince::~DormandPrince() = default;

void DormandPrince::step(StepEnds& ends, Buffer& error) {
  stages_->method.algebra().ends = &ends;
  stages_->method.do_step(std::cref(stages_->rates), ends.before, ends.rates_before, 0.0, ends.after,
                          ends.rates_after, 1.0, error);
}

void DormandPrince::weigh(const StepEnds& ends, std::size_t position, double fraction,
                          Interpolation& interpolation) const {
  WeightSink sink{interpolation, position};
  stages_->method.calc_state(fraction, sink, ends.before, ends.rates_before, 0.0, ends.after,
                             ends.rates_after, 1.0);
}

}  // namespace syncscape
