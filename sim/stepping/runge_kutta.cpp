#include "sim/stepping/runge_kutta.hpp"

#include <boost/numeric/odeint/stepper/runge_kutta4_classic.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

#include "sim/stepping/odeint_algebra.hpp"

namespace syncscape {

namespace odeint = boost::numeric::odeint;

template <template <class...> class Method>
struct OdeintStages {
  OdeintStages(const Layout& layout, int threads, StageRates stage_rates)
      : method(for_odeint::Algebra(layout, threads)), rates(std::move(stage_rates)) {}

  Method<Buffer, double, Buffer, double, for_odeint::Algebra, for_odeint::Operations,
         odeint::initially_resizer>
      method;
  StageRates rates;
};

struct ClassicRungeKutta::Stages : OdeintStages<odeint::runge_kutta4_classic> {
  using OdeintStages::OdeintStages;
};

ClassicRungeKutta::ClassicRungeKutta(const Layout& layout, int threads, StageRates rates)
    : stages_(std::make_unique<Stages>(layout, threads, std::move(rates))) {}

ClassicRungeKutta::~ClassicRungeKutta() = default;

void ClassicRungeKutta::step(StepEnds& ends) {
  stages_->method.algebra().begin_step(ends);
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
  stages_->method.algebra().begin_step(ends);
  stages_->method.do_step(std::cref(stages_->rates), ends.before, ends.rates_before, 0.0, ends.after,
                          ends.rates_after, 1.0, error);
}

void DormandPrince::judge(const Layout& layout, const StepEnds& ends, const Buffer& error,
                          const Tolerance& tolerance, StepError& judged) {
  kernels().judge_step(layout, {ends.before.data(), ends.after.data(), error.data()}, tolerance, judged.ratio,
                       judged.size);
}

void DormandPrince::prepare_dense_output(const StepEnds& ends, Interpolation& interpolation) {
  // The terms begin with the rates before the step and end with those after it, and these change places.
  interpolation.base = ends.before.data();
  interpolation.terms[0] = ends.rates_before.data();
  interpolation.terms[interpolation.count - 1] = ends.rates_after.data();
}

void DormandPrince::weigh(const StepEnds& ends, std::size_t position, double fraction,
                          Interpolation& interpolation) const {
  for_odeint::WeightSink sink{interpolation, position};
  stages_->method.calc_state(fraction, sink, ends.before, ends.rates_before, 0.0, ends.after,
                             ends.rates_after, 1.0);
}

}  // namespace syncscape
