#include "sim/field/field_programs.hpp"

#include <algorithm>
#include <map>
#include <optional>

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
    for (std::size_t variable = 0; variable < model_.dimension(); ++variable)
      sources_[model_.symbols[variable]] = {false, variable};
    std::optional<Links> links;
    if (coupled && !given.links.empty())
      links.emplace(Links{LinkSeparator(model_), synchrony_substitution(model_), links_vanish(model_)});
    if (links && given.inputs) rates = fed_rates(*given.inputs, *links);
    for (const Signal& coupling : coupled && !given.inputs ? given.couplings() : std::vector<Signal>()) {
      const Expression sum =
          links ? sum_of_link(coupling.value, *links) : sum_of(coupling.value, coupling.period);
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
  struct Links {
    LinkSeparator separate;
    Substitution in_synchrony;
    bool vanish;
  };

  std::vector<Expression> fed_rates(const SummedInputs& inputs, Links& links) {
    std::vector<Expression> sums;
    sums.reserve(inputs.links.size());
    for (const Expression link : inputs.links)
      sums.push_back(graph_.make(Operation::multiply, strength_, sum_of_link(link, links)));
    std::vector<Expression> rates(inputs.rates.size());
    std::ranges::transform(inputs.rates, rates.begin(), Substitution(graph_, inputs.symbols, sums));
    return rates;
  }

  /// Σ_j A_ij (value_j − value_i).
  Expression sum_of(Expression value, double period) {
    const auto [known, is_new] = sums_.try_emplace({value, period});
    if (!is_new) return known->second;
    const auto [source, is_newly_computed] = sources_.try_emplace(value, Channel{true, computed_.size()});
    if (is_newly_computed) computed_.push_back(value);
    field_.channels.push_back({source->second.computed, source->second.index, period});
    return known->second = channel_sums_.emplace_back(graph_.new_symbol());
  }

  /// Σ_j A_ij Σ_k u_k(x_i) w_k(x_j) = Σ_k u_k(x_i) Σ_j A_ij (w_k(x_j) − w_k(x_i)) + G(x_i, x_i) Σ_j A_ij.
  Expression sum_of_link(Expression link, Links& links) {
    const auto terms = links.separate(link);
    if (!terms) {
      field_.pairwise.push_back(link);
      return pairwise_sums_.emplace_back(graph_.new_symbol());
    }
    Expression sum = links.vanish ? graph_.constant(0)
                                  : graph_.make(Operation::multiply, input_weight_, links.in_synchrony(link));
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
  std::map<Expression, Channel> sources_;                     ///< where each value that is sent can be read
  std::map<std::pair<Expression, double>, Expression> sums_;  ///< by value and period
};

}  // namespace

FieldPrograms compile_field(const Model& model, bool coupled) { return FieldCompiler(model, coupled).take(); }

}  // namespace syncscape
