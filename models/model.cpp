#include "models/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "models/equation_scope.hpp"
#include "models/functions.hpp"
#include "models/overflow.hpp"
#include "models/removable.hpp"
#include "models/summed_inputs.hpp"

namespace syncscape {
namespace {

class ModelBuilder {
 public:
  explicit ModelBuilder(const ModelSource& source) : source_(source), scope_(source, model_) {
    const auto is_input = [&](const SignalSource& coupling) {
      return scope_.input_named(coupling.variable).has_value();
    };
    if (std::ranges::any_of(source.signals, is_input) || std::ranges::any_of(source.links, is_input)) {
      add_summed_inputs();
    } else {
      add_signals();
      add_links();
    }
    mend();
    add_periods();
    if (model_.inputs) hold_at_synchrony(model_, 0);
    for (const std::string& parameter : model_.parameters) {
      if (!scope_.is_used(parameter)) model_.unused_parameters.push_back(parameter);
    }
  }

  Model take() { return std::move(model_); }

 private:
  std::size_t receiver_of(const SignalSource& coupling) const {
    try {
      return scope_.variable_named(coupling.variable, "coupling", coupling.expression.start);
    } catch (const InputError& error) {
      throw InputError(error, "A summed input needs a name of its own, which the equations use.");
    }
  }

  std::vector<Signal> parse_couplings(std::span<const SignalSource> sources) {
    std::vector<Signal> couplings;
    for (const SignalSource& source : sources)
      couplings.push_back({receiver_of(source), scope_.parse_coupling(source.expression)});
    std::ranges::sort(couplings, {}, &Signal::variable);
    return couplings;
  }

  void add_signals() {
    model_.signals = parse_couplings(source_.signals);
    const bool sends_state = source_.implied_signal == ImpliedSignal::state;
    if (!source_.signals.empty() || !source_.links.empty() || (!sends_state && !model_.is_map)) return;
    for (std::size_t variable = 0; variable < model_.dimension(); ++variable) {
      model_.signals.push_back({variable, sends_state ? model_.symbols[variable] : model_.rates[variable]});
    }
  }

  void add_links() {
    if (source_.links.empty()) return;
    scope_.begin_links();
    model_.links = parse_couplings(source_.links);
  }

  /// Every coupling becomes one: a signal H as the link H(x_j) − H(x_i), and one that goes to a variable as a
  /// term of its rate.
  void add_summed_inputs() {
    ExpressionGraph& graph = model_.graph;
    SummedInputs inputs{.rates = model_.rates};
    const bool has_links = !source_.links.empty();
    const std::vector<SignalSource>& sources = has_links ? source_.links : source_.signals;
    for (const SignalSource& source : sources) {
      const std::optional<Expression> named = scope_.input_named(source.variable);
      inputs.symbols.push_back(named ? *named : graph.new_symbol());
      if (named) continue;
      Expression& rate = inputs.rates[receiver_of(source)];
      rate = graph.make(Operation::add, rate, inputs.symbols.back());
    }
    if (has_links) scope_.begin_links();
    for (const SignalSource& source : sources) {
      inputs.links.push_back(scope_.parse_coupling(source.expression));
      if (!graph.depending_on(inputs.symbols)[inputs.links.back()]) continue;
      throw InputError(source.expression.start, "what a node sends depends on a summed input",
                       "Write it in the variables and parameters alone.");
    }
    if (!has_links) {
      scope_.begin_links();
      Substitution at_sender(graph, std::span(model_.symbols).first(model_.sender_symbols.size()),
                             model_.sender_symbols);
      for (Expression& link : inputs.links) link = graph.make(Operation::subtract, at_sender(link), link);
    }
    model_.rates.clear();
    model_.inputs = std::move(inputs);
  }

  /// Rewrites what is harmless in mathematics, but not in floating-point numbers.
  void mend() {
    std::vector<Expression> moving = model_.inputs ? model_.inputs->symbols : std::vector<Expression>();
    moving.push_back(model_.symbols.back());
    for (std::size_t variable = 0; variable < model_.dimension(); ++variable) {
      moving.push_back(model_.symbols[variable]);
      if (!model_.sender_symbols.empty()) moving.push_back(model_.sender_symbols[variable]);
    }
    Changing changing(model_.graph, moving);
    const std::vector<Expression*> places = results_of(model_);
    std::vector<Expression> results(places.size());
    std::ranges::transform(places, results.begin(), [](const Expression* place) { return *place; });
    remove_singularities(model_.graph, results, changing);
    avoid_overflow(model_.graph, results, changing);
    for (std::size_t k = 0; k < places.size(); ++k) *places[k] = results[k];
  }

  void add_periods() {
    model_.wraps = source_.wraps;
    model_.periods.resize(model_.dimension());
    std::multimap<Expression, Signal*> senders;
    for (Signal& signal : model_.signals) senders.emplace(signal.value, &signal);
    for (const auto& [name, period, place] : source_.periods) {
      const std::size_t variable = scope_.variable_named(name, "a period", place);
      model_.periods[variable] = period;
      Expression& rate = (model_.inputs ? model_.inputs->rates : model_.rates)[variable];
      const Term plain{&model_.graph, rate};
      if (model_.is_map) rate = modulo(plain, plain.number(period)).node;
      while (const auto sender =
                 model_.is_map ? senders.extract(plain.node) : decltype(senders)::node_type()) {
        sender.mapped()->value = rate;
        sender.mapped()->period = model_.wrap_period(variable);
      }
      for (auto [sender, end] = senders.equal_range(model_.symbols[variable]); sender != end; ++sender)
        sender->second->period = model_.wrap_period(variable);
    }
  }

  const ModelSource& source_;
  Model model_;
  EquationScope scope_;
};

}  // namespace

Model parse_model(const ModelSource& source) { return ModelBuilder(source).take(); }

std::vector<Expression> values_of(std::span<const Signal> signals) {
  std::vector<Expression> values(signals.size());
  std::ranges::transform(signals, values.begin(), &Signal::value);
  return values;
}

std::vector<Expression> summed_links(const Model& model) {
  return model.inputs ? model.inputs->links : values_of(model.links);
}

std::vector<Expression*> results_of(Model& model) {
  std::vector<Expression*> results;
  const auto add = [&](std::vector<Expression>& list) {
    for (Expression& result : list) results.push_back(&result);
  };
  add(model.rates);
  for (auto* couplings : {&model.signals, &model.links}) {
    for (Signal& coupling : *couplings) results.push_back(&coupling.value);
  }
  if (model.inputs) {
    add(model.inputs->rates);
    add(model.inputs->links);
  }
  return results;
}

Substitution synchrony_substitution(Model& model) {
  return {model.graph, model.sender_symbols, model.symbols};
}

}  // namespace syncscape
