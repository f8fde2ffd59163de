#include "sim/field/field_programs.hpp"

#include <algorithm>

#include "models/link_terms.hpp"
#include "models/traits.hpp"

namespace syncscape {
namespace {

class FieldCompiler {
 public:
  FieldCompiler(const Model& given, bool coupled)
      : field_{given},
        model_(field_.model),
        graph_(model_.graph),
        strength_(graph_.new_symbol()),
        input_weight_(graph_.new_symbol()) {
    std::vector<Expression> rates = model_.rates;
    for (const Signal& coupling : coupled ? given.couplings() : std::vector<Signal>()) {
      const Expression sum =
          given.links.empty() ? sum_of(coupling.value, coupling.period) : sum_of_link(coupling.value);
      rates[coupling.variable] = graph_.make(Operation::add, rates[coupling.variable],
                                             graph_.make(Operation::multiply, strength_, sum));
    }
    std::vector<Expression> inputs = model_.symbols;
    inputs.insert(inputs.end(), {strength_, input_weight_});
    for (const auto* more : {&channel_sums_, &pairwise_sums_, &computed_})
      inputs.insert(inputs.end(), more->begin(), more->end());
    field_.signals = compile(graph_, model_.symbols, computed_);
    field_.rates = compile(graph_, inputs, rates);
    for (const auto* results : {&rates, &computed_, &field_.pairwise}) {
      field_.uses_time = field_.uses_time || graph_.needed_for(*results)[model_.symbols.back()];
    }
    field_.uses_input_weight = graph_.needed_for(rates)[input_weight_];
  }

  FieldPrograms take() { return std::move(field_); }

 private:
  /// Σ_j A_ij (value_j − value_i).
  Expression sum_of(Expression value, double period) {
    const std::size_t symbol = std::ranges::find(model_.symbols, value) - model_.symbols.begin();
    const bool is_computed = symbol >= model_.dimension();
    const std::size_t place = std::ranges::find(computed_, value) - computed_.begin();
    if (is_computed && place == computed_.size()) computed_.push_back(value);
    const Channel wanted{is_computed, is_computed ? place : symbol, period};
    for (std::size_t k = 0; k < field_.channels.size(); ++k) {
      const Channel& channel = field_.channels[k];
      if (channel.computed == wanted.computed && channel.index == wanted.index && channel.period == period)
        return channel_sums_[k];
    }
    field_.channels.push_back(wanted);
    return channel_sums_.emplace_back(graph_.new_symbol());
  }

  /// Σ_j A_ij Σ_k u_k(x_i) w_k(x_j) = Σ_k u_k(x_i) Σ_j A_ij (w_k(x_j) − w_k(x_i)) + G(x_i, x_i) Σ_j A_ij.
  Expression sum_of_link(Expression link) {
    const auto terms = separate_link(model_, link);
    if (!terms) {
      field_.pairwise.push_back(link);
      return pairwise_sums_.emplace_back(graph_.new_symbol());
    }
    Expression sum = links_vanish(model_)
                         ? graph_.constant(0)
                         : graph_.make(Operation::multiply, input_weight_, in_synchrony(model_, link));
    for (const auto [receiver, sender] : *terms) {
      sum = graph_.make(Operation::add, sum, graph_.make(Operation::multiply, receiver, sum_of(sender, 0)));
    }
    return sum;
  }

  FieldPrograms field_;
  Model& model_;
  ExpressionGraph& graph_;
  Expression strength_;
  Expression input_weight_;
  std::vector<Expression> channel_sums_;
  std::vector<Expression> pairwise_sums_;
  std::vector<Expression> computed_;
};

}  // namespace

FieldPrograms compile_field(const Model& model, bool coupled) { return FieldCompiler(model, coupled).take(); }

}  // namespace syncscape
