// The state within a step is Σ_k x_k θ^k, where θ runs from 0 to 1, and x_(k+1) = h f_k / (k + 1). The
// coupling is linear in the signals, so each order sums the links once, as a stage of a Runge-Kutta method
// does.
//
// The error is estimated from the defect: by how much the slope of that polynomial misses the rates at the
// end of the step. Unlike the last coefficient, the defect also shows a kink or a jump that the step has
// crossed.
#include "sim/stepping/taylor_passes.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "sim/stepping/power_series.hpp"

namespace syncscape {
namespace {

class TaylorBuilder {
 public:
  TaylorBuilder(const VectorField& field, int order)
      : field_(field),
        layout_(field.layout()),
        order_(order),
        chain_({stages_array, Extent::element, order_ * layout_.size()}, layout_.stride()),
        step_(chain_.load({step_array, field.lane_extent()})),
        began_(chain_.load({began_array, field.lane_extent()})) {
    if (!field.programs().pairwise.empty()) throw std::logic_error("pairwise links have no Taylor method");
    connect_series();
    for (std::size_t k = 0; k < order_; ++k) add_order(k);
    add_end();
    for (std::size_t k = 0; k < senders_.size(); ++k)
      built_.step.push_back(field.finish(chain_.passes()[k], senders_[k]));
    built_.stored_batches = (chain_.room_used() + layout_.size() - 1) / layout_.size();
    add_dense_output();
  }

  StepPasses take() { return std::move(built_); }

 private:
  using Series = PowerSeries::Series;
  using Term = PassChain::Term;

  Address place_of(std::size_t order, std::size_t component = 0) const {
    const std::size_t offset = component * layout_.stride();
    if (order == 0) return {before_array, Extent::element, offset};
    return {stages_array, Extent::element, (order - 1) * layout_.size() + offset};
  }

  Address of_component(StepArray array, std::size_t component) const {
    return {array, Extent::element, component * layout_.stride()};
  }

  /// In the order of the inputs of FieldPrograms.
  void connect_series() {
    for (std::size_t component = 0; component < layout_.components; ++component) {
      state_.push_back(series_.input());
      series_.extend(state_.back(), chain_.load(place_of(0, component)));
    }
    std::vector<Series> inputs = state_;
    for (const Address place : field_.parameter_places()) inputs.push_back(series_.fixed(chain_.load(place)));
    inputs.push_back(series_.input());
    series_.extend(inputs.back(), began_);
    series_.extend(inputs.back(), step_);
    for (std::size_t k = 2; k < order_; ++k) series_.extend(inputs.back(), {});
    signals_ = series_.call(field_.programs().signals, inputs);
    for (const Address place : {field_.strength_place(), VectorField::input_weight_place()})
      inputs.push_back(series_.fixed(chain_.load(place)));
    for (std::size_t k = 0; k < field_.programs().channels.size(); ++k)
      inputs.push_back(sums_.emplace_back(series_.input()));
    inputs.insert(inputs.end(), signals_.begin(), signals_.end());
    rates_ = series_.call(field_.programs().rates, inputs);
  }

  void begin_pass(SendingState senders) {
    chain_.begin_pass();
    senders_.emplace_back(senders);
  }

  Term or_zero(PowerSeries::Coefficient coefficient) { return coefficient.value_or(chain_.constant(0)); }

  void add_order(std::size_t order) {
    Address signal = field_.signals_of(order);
    for (const Series sent : signals_) {
      chain_.store(signal, or_zero(series_.coefficient(sent, order)), false);
      signal.offset += layout_.stride();
    }
    if (order > 0 || !signals_.empty()) {
      begin_pass({place_of(order), order});
    } else {
      senders_[0] = {place_of(0), 0};
    }
    for (std::size_t k = 0; k < sums_.size(); ++k)
      series_.extend(sums_[k], chain_.load_now(VectorField::sum_place(k)));
    const Term factor =
        chain_.make(Operation::multiply, step_, chain_.constant(1 / static_cast<double>(order + 1)));
    for (std::size_t component = 0; component < state_.size(); ++component) {
      const Term next =
          chain_.make(Operation::multiply, factor, or_zero(series_.coefficient(rates_[component], order)));
      chain_.store(place_of(order + 1, component), next, true);
      series_.extend(state_[component], next);
    }
  }

  void add_end() {
    std::vector<Term> slopes;
    for (std::size_t component = 0; component < state_.size(); ++component) {
      // Horner's rule at θ = 1 gives the value and the slope together.
      Term value = or_zero(series_.coefficient(state_[component], order_));
      Term slope = value;
      for (std::size_t k = order_; k-- > 0;) {
        value = chain_.make(Operation::add, value, series_.coefficient(state_[component], k));
        if (k > 0) slope = chain_.make(Operation::add, slope, value);
      }
      chain_.store(of_component(after_array, component), value, true);
      ends_.push_back(value);
      slopes.push_back(slope);
    }
    field_.send(chain_.pass(), end_point());
    begin_pass({{after_array}, order_});
    const Values rates = field_.rates(chain_.pass(), end_point());
    chain_.pass().store({rates_after_array}, rates, layout_.stride());
    for (std::size_t component = 0; component < state_.size(); ++component) {
      const Term defect =
          chain_.make(Operation::multiply_subtract, step_, chain_.adopt(rates[component]), slopes[component]);
      // That is order + 1 times the error of a smooth step, and about twice that of a step over a jump.
      chain_.store(of_component(error_array, component),
                   chain_.make(Operation::multiply, defect, chain_.constant(0.25)), false);
    }
  }

  FieldPoint end_point() {
    FieldPoint point{{}, chain_.value_of(chain_.make(Operation::add, began_, step_)), order_};
    for (const Term value : ends_) point.state.push_back(chain_.value_of(value));
    return point;
  }

  void add_dense_output() {
    PassBuilder pass;
    const Expression fraction = pass.load({fractions_array, Extent::lane});
    Values state(layout_.components);
    for (std::size_t k = order_ + 1; k-- > 0;) {
      for (std::size_t component = 0; component < state.size(); ++component) {
        const Address place = place_of(k, component);
        state[component] =
            k == order_ ? pass.load(place)
                        : pass.make(Operation::multiply_add, state[component], fraction, pass.load(place));
      }
    }
    pass.store({error_array}, state, layout_.stride());
    built_.dense_output = field_.finish(pass, {});
  }

  const VectorField& field_;
  const Layout& layout_;
  std::size_t order_;
  PassChain chain_;
  PowerSeries series_{chain_};
  Term step_;
  Term began_;
  std::vector<Series> state_;
  std::vector<Series> signals_;  ///< those that are computed
  std::vector<Series> sums_;
  std::vector<Series> rates_;
  std::vector<Term> ends_;                               ///< the state after the step
  std::vector<std::optional<SendingState>> senders_{1};  ///< of each pass
  StepPasses built_;
};

}  // namespace

int taylor_order(double tolerance) {
  return std::clamp(static_cast<int>(std::ceil(-std::log(tolerance) / 2)) + 2, 6, 20);
}

StepPasses build_taylor_passes(const VectorField& field, int order) {
  StepPasses passes = TaylorBuilder(field, order).take();
  passes.order = order;
  // The real zeros of the series of e^z recede in step with its order.
  passes.stable_reach = 1.33 + 0.375 * order;
  return passes;
}

}  // namespace syncscape
