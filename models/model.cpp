#include "models/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <optional>

#include "models/expression_parser.hpp"
#include "models/overflow.hpp"
#include "models/removable.hpp"

namespace syncscape {
namespace {

enum class Role : std::uint8_t { built_in, parameter, helper, flow_variable, map_variable };

struct LeftSide {
  std::string_view name;
  Role role;
  std::size_t length;  ///< in tokens, with the "="
};

LeftSide read_left_side(const Statement& statement) {
  const auto continues = [&](std::initializer_list<std::string_view> pattern) {
    return statement.size() > pattern.size() &&
           std::ranges::equal(pattern, std::span(statement).subspan(1, pattern.size()), {}, {}, &Token::text);
  };
  const std::string_view name = statement[0].text;
  if (statement[0].kind == TokenKind::name) {
    if (continues({"="})) return {name, Role::helper, 2};
    if (continues({"'", "="})) return {name, Role::flow_variable, 3};
    if (continues({"(", "t", "+", "1", ")", "="})) return {name, Role::map_variable, 7};
    if (continues({"/", "dt", "="}) && name.size() > 1 && name[0] == 'd') {
      return {name.substr(1), Role::flow_variable, 4};
    }
  }
  statement[0].fail("this is not the start of an equation",
                    "Write x' = ... for a flow, x(t+1) = ... for a map, or name = ... for a helper.");
}

/// Declares all names first, so that equations and helpers can come in any order.
class ModelBuilder final : public Scope {
 public:
  explicit ModelBuilder(const ModelSource& source) : statements_(read_statements(source.equations)) {
    model_.parameters = source.parameters;
    for (const std::string& parameter : source.parameters) names_[parameter] = {Role::parameter};
    if (!names_.try_emplace("t", Meaning{Role::built_in}).second) {
      throw InputError(source.equations.start, "a parameter is named 't', which is the time",
                       "Give the parameter another name.");
    }
    for (const Statement& statement : statements_) declare(statement);
    if (model_.variables.empty()) {
      throw InputError(source.equations.start, "the equations define no variable",
                       "Write x' = ... for a flow, or x(t+1) = ... for a map.");
    }
    for (const std::string& variable : model_.variables) add_symbol(variable);
    for (const std::string& parameter : model_.parameters) add_symbol(parameter);
    add_symbol("t");
    for (const char* name : {"pi", "π"}) {
      names_.try_emplace(name,
                         Meaning{.role = Role::built_in, .value = model_.graph.constant(std::numbers::pi)});
    }
    for (const Statement& statement : statements_) define(statement);
    add_signals(source);
    add_links(source);
    mend();
    add_periods(source);
    for (const std::string& parameter : model_.parameters) {
      if (!names_[parameter].used) model_.unused_parameters.push_back(parameter);
    }
  }

  Model take() { return std::move(model_); }

  Expression look_up(const Token& name) override {
    const auto entry = names_.find(name.text);
    if (!model_.sender_symbols.empty()) {
      if (const std::optional<Expression> at_one_end = look_up_in_link(name)) return *at_one_end;
    }
    if (entry == names_.end()) {
      std::vector<std::string> known;
      known.reserve(names_.size());
      for (const auto& other : names_) known.push_back(other.first);
      name.fail(fmt::format("'{}' is not a variable, a parameter or a helper", name.text),
                suggest(name.text, known) + " A new parameter needs a value in unit.parameters.");
    }
    Meaning& meaning = entry->second;
    if (meaning.used && !meaning.value) {
      name.fail(fmt::format("the helper '{}' depends on itself", name.text), "Define it without the loop.");
    }
    meaning.used = true;
    if (!meaning.value) meaning.value = parse_expression(meaning.definition, *this, model_.graph);
    return *meaning.value;
  }

  bool is_variable(std::string_view name) const override { return places_.contains(name); }

 private:
  struct Meaning {
    Role role;
    std::span<const Token> definition;
    std::optional<Expression> value;
    bool used = false;
  };

  void declare(const Statement& statement) {
    const LeftSide left = read_left_side(statement);
    const auto [entry, is_new] = names_.try_emplace(
        std::string(left.name), Meaning{left.role, std::span(statement).subspan(left.length)});
    if (!is_new) {
      const Role role = entry->second.role;
      const char* other = role == Role::parameter ? "a parameter" : "defined above";
      statement[0].fail(
          fmt::format("'{}' is already {}", left.name, role == Role::built_in ? "the time" : other),
          "Give one of the two another name.");
    }
    if (left.role == Role::helper) return;
    const bool is_map = left.role == Role::map_variable;
    if (!model_.variables.empty() && is_map != model_.is_map) {
      statement[0].fail("these equations mix a flow with a map",
                        "Write every variable as x' = ..., or every one as x(t+1) = ....");
    }
    model_.is_map = is_map;
    places_.emplace(left.name, model_.dimension());
    model_.variables.emplace_back(left.name);
  }

  void add_symbol(const std::string& name) {
    model_.symbols.push_back(model_.graph.new_symbol());
    names_[name].value = model_.symbols.back();
  }

  void define(const Statement& statement) {
    const LeftSide left = read_left_side(statement);
    if (left.role == Role::helper) {
      look_up(statement[0]);
    } else {
      model_.rates.push_back(
          parse_expression(std::span(statement).subspan(left.length), *this, model_.graph));
    }
  }

  void add_signals(const ModelSource& source) {
    for (const SignalSource& signal : source.signals) model_.signals.push_back(parse_signal(signal));
    std::ranges::sort(model_.signals, {}, &Signal::variable);
    const bool sends_state = source.implied_signal == ImpliedSignal::state;
    if (!source.signals.empty() || !source.links.empty() || (!sends_state && !model_.is_map)) return;
    for (std::size_t variable = 0; variable < model_.dimension(); ++variable) {
      model_.signals.push_back({variable, sends_state ? model_.symbols[variable] : model_.rates[variable]});
    }
  }

  void add_links(const ModelSource& source) {
    while (!source.links.empty() && model_.sender_symbols.size() + 1 < model_.symbols.size()) {
      model_.sender_symbols.push_back(model_.graph.new_symbol());
    }
    at_sender_ = {model_.graph, std::span(model_.symbols).first(model_.sender_symbols.size()),
                  model_.sender_symbols};
    for (const SignalSource& link : source.links) model_.links.push_back(parse_signal(link));
    std::ranges::sort(model_.links, {}, &Signal::variable);
  }

  /// In a link, name_i is the receiver's and name_j the sender's.
  std::optional<Expression> look_up_in_link(const Token& name) {
    if (is_variable(name.text)) {
      name.fail(fmt::format("a link has two ends, and '{}' does not say which is meant", name.text),
                fmt::format("Write {0}_i for the receiver and {0}_j for the sender.", name.text));
    }
    if (names_.contains(name.text) || !(name.text.ends_with("_i") || name.text.ends_with("_j")))
      return std::nullopt;
    const auto entry = names_.find(name.text.substr(0, name.text.size() - 2));
    if (entry == names_.end()) return std::nullopt;
    entry->second.used = true;
    const std::optional<Expression> value = entry->second.value;
    if (!value || name.text.ends_with("_i")) return value;
    return at_sender_(*value);
  }

  /// Rewrites what is harmless in mathematics, but not in floating-point numbers.
  void mend() {
    std::vector<Expression> moving{model_.symbols.back()};
    for (std::size_t variable = 0; variable < model_.dimension(); ++variable) {
      moving.push_back(model_.symbols[variable]);
      if (!model_.links.empty()) moving.push_back(model_.sender_symbols[variable]);
    }
    Changing changing(model_.graph, moving);
    std::vector<Expression> results = model_.rates;
    for (const auto* list : {&model_.signals, &model_.links})
      std::ranges::transform(*list, std::back_inserter(results), &Signal::value);
    remove_singularities(model_.graph, results, changing);
    avoid_overflow(model_.graph, results, changing);
    auto result = results.begin();
    for (Expression& rate : model_.rates) rate = *result++;
    for (auto* list : {&model_.signals, &model_.links}) {
      for (Signal& coupling : *list) coupling.value = *result++;
    }
  }

  void add_periods(const ModelSource& source) {
    using enum Operation;
    ExpressionGraph& graph = model_.graph;
    model_.wraps = source.wraps;
    model_.periods.resize(model_.dimension());
    std::multimap<Expression, Signal*> senders;
    for (Signal& signal : model_.signals) senders.emplace(signal.value, &signal);
    for (const auto& [name, period, place] : source.periods) {
      const std::size_t variable = variable_named(name, "a period", place);
      model_.periods[variable] = period;
      const Expression plain = model_.rates[variable];
      if (model_.is_map) {
        const Expression length = graph.constant(period);
        model_.rates[variable] =
            graph.make(subtract, plain,
                       graph.make(multiply, graph.make(floor, graph.make(divide, plain, length)), length));
      }
      while (const auto sender = model_.is_map ? senders.extract(plain) : decltype(senders)::node_type()) {
        sender.mapped()->value = model_.rates[variable];
        sender.mapped()->period = model_.wrap_period(variable);
      }
      for (auto [sender, end] = senders.equal_range(model_.symbols[variable]); sender != end; ++sender)
        sender->second->period = model_.wrap_period(variable);
    }
  }

  std::size_t variable_named(const std::string& name, std::string_view given, const Place& place) const {
    if (const auto variable = places_.find(name); variable != places_.end()) return variable->second;
    throw InputError(place, fmt::format("{} is given for '{}', which is not a variable", given, name),
                     suggest(name, model_.variables));
  }

  Signal parse_signal(const SignalSource& signal) {
    const std::size_t variable = variable_named(signal.variable, "coupling", signal.expression.start);
    const std::vector<Statement> statements = read_statements(signal.expression);
    if (statements.size() != 1) {
      throw InputError(signal.expression.start, "a signal or a link is exactly one expression",
                       R"(Write it as in signal = { x = "x" }.)");
    }
    return {variable, parse_expression(statements[0], *this, model_.graph)};
  }

  std::vector<Statement> statements_;
  std::map<std::string, Meaning, std::less<>> names_;
  std::map<std::string_view, std::size_t> places_;  ///< of the variables
  Model model_;
  Substitution at_sender_{model_.graph, {}, {}};
};

}  // namespace

Model parse_model(const ModelSource& source) { return ModelBuilder(source).take(); }

std::vector<Expression> values_of(std::span<const Signal> signals) {
  std::vector<Expression> values(signals.size());
  std::ranges::transform(signals, values.begin(), &Signal::value);
  return values;
}

Substitution synchrony_substitution(Model& model) {
  return {model.graph, model.sender_symbols, model.symbols};
}

}  // namespace syncscape
