#include "sim/stepping/step_passes.hpp"

#include <algorithm>
#include <functional>

namespace syncscape {
namespace {

/// A longer step is cut into stages, since its values would not stay in registers anyway.
constexpr std::size_t most_fused_instructions = 3000;

class StepBuilder {
 public:
  StepBuilder(const Tableau& tableau, const VectorField& field, StepUse use)
      : tableau_(tableau),
        field_(field),
        use_(use),
        components_(field.layout().components),
        stride_(field.layout().stride()),
        is_cut_(field.is_coupled() ||
                (field.instructions() + tableau.end_stage / 2 * components_) * tableau.end_stage >
                    most_fused_instructions) {
    built_ = {tableau.order, tableau.stable_reach, tableau.fractions, tableau.errors.size() > 1};
    place_stages();
    for (std::size_t stage = use == StepUse::tangent ? 0 : 1; stage <= tableau.end_stage; ++stage)
      add_stage(stage, built_.step);
    for (std::size_t estimate = 0; estimate < tableau.errors.size(); ++estimate) {
      const Address place = estimate == 0 ? Address{error_array} : Address{stages_array};
      weigh_rates(weights_of(tableau.errors[estimate]), false, [&](std::size_t component, Expression sum) {
        pass_.store(of_component(place, component),
                    use == StepUse::tangent ? sum : pass_.make(Operation::multiply, step(), sum));
      });
    }
    cut(built_.step);
    if (use != StepUse::sampled) return;
    for (std::size_t stage = tableau.end_stage + 1; stage < tableau.weights.size(); ++stage)
      add_stage(stage, built_.dense_stages);
    if (tableau.weights.size() > tableau.end_stage + 1) cut(built_.dense_stages);
    add_dense_output();
    if (field.layout().nodes == 1 && built_.dense_stages.empty()) add_lane_output();
  }

  StepPasses take() { return std::move(built_); }

 private:
  /// For each stage; none where it is 0.
  using Weights = std::array<std::optional<Expression>, Tableau::most_stages>;

  static bool any_weighs(std::span<const Tableau::Row> rows, std::size_t stage) {
    return std::ranges::any_of(rows, [&](const Tableau::Row& row) { return row[stage] != 0; });
  }

  /// If not, the last pass forms the error while it still reads the state of the last stage.
  bool needs_last_rates() const {
    return use_ != StepUse::tangent || any_weighs(tableau_.errors, tableau_.end_stage);
  }

  bool is_in_dense_output(std::size_t stage) const {
    return use_ == StepUse::sampled &&
           (any_weighs(tableau_.dense, stage) ||
            any_weighs(std::span(tableau_.weights).subspan(tableau_.end_stage), stage));
  }

  /// Decides where the rates of each stage go that a later pass reads.
  void place_stages() {
    const std::size_t end = tableau_.end_stage;
    built_.stored_batches = tableau_.errors.size() > 1 ? 1 : 0;
    bool is_end_free = true;
    for (std::size_t stage = 0; stage < tableau_.weights.size(); ++stage) {
      const auto later_rows =
          std::span(tableau_.weights).subspan(std::min(stage + 2, tableau_.weights.size()));
      const bool is_read_at_end =
          is_in_dense_output(stage) || (is_cut_ && stage < end && any_weighs(tableau_.errors, stage));
      if (use_ != StepUse::tangent && (stage == 0 || stage == end)) {
        places_[stage] = {stage == 0 ? rates_before_array : rates_after_array};
      } else if (is_read_at_end || (is_cut_ && any_weighs(later_rows, stage))) {
        // One stage can borrow the room of the last, which keeps a step's data small.
        places_[stage] =
            !is_read_at_end && std::exchange(is_end_free, false)
                ? Address{rates_after_array}
                : Address{stages_array, Extent::element, built_.stored_batches++ * field_.layout().size()};
      }
    }
  }

  /// A pass reads one stage's state while it writes the next, so they take turns in two places.
  Address state_place(std::size_t stage) const {
    if (stage == 0) return {before_array};
    if ((stage + tableau_.end_stage) % 2 == 1) return {needs_last_rates() ? error_array : rates_before_array};
    return {stage <= tableau_.end_stage ? after_array : stages_array};
  }

  Address of_component(Address place, std::size_t component) const {
    place.offset += component * stride_;
    return place;
  }

  Expression step() {
    return pass_.load({step_array, is_of_one_lane_ ? Extent::uniform : field_.lane_extent()});
  }

  Expression time_of(std::size_t stage) {
    return pass_.make(Operation::add, pass_.load({began_array, field_.lane_extent()}),
                      pass_.make(Operation::multiply, pass_.constant(tableau_.fractions[stage]), step()));
  }

  /// For a tangent they have the step as a factor, which saves an operation on each value. Adding the terms
  /// to the state one by one costs a few roundings, which only a run at a tight tolerance would feel.
  Weights weights_of(const Tableau::Row& row) {
    Weights weights;
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (row[k] == 0) continue;
      weights[k] = use_ == StepUse::tangent ? pass_.load({step_array, Extent::uniform, built_.weights.size()})
                                            : pass_.constant(row[k]);
      if (use_ == StepUse::tangent) built_.weights.push_back(row[k]);
    }
    return weights;
  }

  Expression stored_value(Address place, std::size_t component) {
    if (is_of_one_lane_) place.extent = Extent::uniform;
    return pass_.load(of_component(place, component));
  }

  /// Hands Σ_k weights[k] k_k of each component to `take`, with or without the state before the step. The
  /// sums of a few components grow side by side, so that each weight is read once and no addition waits for
  /// the one before.
  void weigh_rates(const Weights& weights, bool adds_state,
                   const std::function<void(std::size_t, Expression)>& take) {
    constexpr std::size_t side_by_side = 6;
    for (std::size_t first = 0; first < components_; first += side_by_side) {
      std::vector<std::optional<Expression>> sums(std::min(side_by_side, components_ - first));
      for (std::size_t k = 0; adds_state && k < sums.size(); ++k)
        sums[k] = stored_value({before_array}, first + k);
      for (std::size_t k = 0; k < weights.size(); ++k) {
        const std::optional<Expression> weight = weights[k];
        for (std::size_t component = first; weight && component < first + sums.size(); ++component) {
          const Expression rate = rates_[k].empty() ? stored_value(places_[k].value_or(Address{}), component)
                                                    : rates_[k][component];
          std::optional<Expression>& sum = sums[component - first];
          sum = sum                            ? pass_.make(Operation::multiply_add, *weight, rate, *sum)
                : *weight == pass_.constant(1) ? rate
                                               : pass_.make(Operation::multiply, *weight, rate);
        }
      }
      for (std::size_t k = 0; k < sums.size(); ++k) take(first + k, sums[k].value_or(pass_.constant(0)));
    }
  }

  /// x + h Σ_k weights[k] k_k.
  Values moved_state(const Weights& weights) {
    Values state(components_);
    weigh_rates(weights, use_ == StepUse::tangent, [&](std::size_t component, Expression sum) {
      Expression& value = state[component] = sum;
      if (use_ == StepUse::tangent) return;
      value = pass_.make(Operation::multiply_add, step(), sum, stored_value({before_array}, component));
      if (use_ != StepUse::kicked) return;
      value = pass_.make(Operation::multiply_add, pass_.load({kick_scale_array, Extent::lane}),
                         pass_.load(of_component({kicks_array}, component)), value);
    });
    return state;
  }

  void cut(std::vector<FieldPass>& passes) {
    passes.push_back(field_.finish(pass_, std::exchange(senders_, std::nullopt)));
    rates_ = {};
  }

  void add_stage(std::size_t stage, std::vector<FieldPass>& passes) {
    const Address place = state_place(stage);
    FieldPoint point{stage == 0 ? pass_.load(place, components_, stride_)
                                : moved_state(weights_of(tableau_.weights[stage])),
                     time_of(stage), stage};
    if (stage == tableau_.end_stage || (stage > 0 && is_cut_)) pass_.store(place, point.state, stride_);
    if (stage == tableau_.end_stage && !needs_last_rates()) return;
    if (is_cut_) {
      field_.send(pass_, point);
      if (stage > 0 || field_.sends_computed_signals()) cut(passes);
      senders_ = {place, stage};
      point = {pass_.load(place, components_, stride_), time_of(stage), stage};
    }
    rates_[stage] = field_.rates(pass_, point);
    if (const std::optional<Address> kept = places_[stage]) pass_.store(*kept, rates_[stage], stride_);
  }

  /// See Tableau::dense_terms.
  Expression dense_weight(std::size_t stage, Expression done, Expression left) {
    const std::vector<double> terms = tableau_.dense_terms(stage);
    Expression weight = pass_.constant(terms.back());
    for (std::size_t k = terms.size() - 1; k-- > 0;)
      weight =
          pass_.make(Operation::multiply_add, k % 2 == 0 ? left : done, weight, pass_.constant(terms[k]));
    return pass_.make(Operation::multiply, done, weight);
  }

  void add_dense_output() {
    const Expression done = pass_.load({fractions_array, Extent::lane});
    const Expression left = pass_.make(Operation::subtract, pass_.constant(1), done);
    Weights weights;
    for (std::size_t stage = 0; stage < tableau_.weights.size(); ++stage) {
      if (is_in_dense_output(stage)) weights[stage] = dense_weight(stage, done, left);
    }
    if (stride_ > max_lanes) {
      for (std::size_t stage = 0; stage < weights.size(); ++stage) {
        if (const auto weight = weights[stage])
          pass_.store({dense_weights_array, Extent::element, stage * max_lanes}, *weight);
      }
      built_.dense_weights.emplace(pass_.finish());
      for (std::size_t stage = 0; stage < weights.size(); ++stage) {
        if (weights[stage])
          weights[stage] = pass_.load({dense_weights_array, Extent::lane, stage * max_lanes});
      }
    }
    pass_.store({error_array}, moved_state(weights), stride_);
    built_.dense_output = field_.finish(pass_, {});
  }

  void add_lane_output() {
    is_of_one_lane_ = true;
    Weights weights;
    for (std::size_t stage = 0; stage < tableau_.weights.size(); ++stage) {
      if (is_in_dense_output(stage))
        weights[stage] = pass_.load({dense_weights_array, Extent::element, stage * widest_vector});
    }
    pass_.store({error_array}, moved_state(weights), widest_vector);
    built_.lane_output.emplace(pass_.finish());
  }

  const Tableau& tableau_;
  const VectorField& field_;
  StepUse use_;
  std::size_t components_;
  std::size_t stride_;
  bool is_cut_;  ///< into a pass for each stage
  std::array<std::optional<Address>, Tableau::most_stages> places_;
  StepPasses built_;
  // Of the pass in hand:
  PassBuilder pass_;
  std::optional<SendingState> senders_;
  bool is_of_one_lane_ = false;
  std::array<Values, Tableau::most_stages> rates_;  ///< of the stages that it has taken
};

}  // namespace

StepPasses build_step_passes(const Tableau& tableau, const VectorField& field, StepUse use) {
  return StepBuilder(tableau, field, use).take();
}

}  // namespace syncscape
