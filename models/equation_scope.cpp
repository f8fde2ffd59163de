#include "models/equation_scope.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "models/functions.hpp"
#include "models/hints.hpp"

namespace syncscape {
namespace {

/// x, x_t, x_tt and so on.
std::string name_of_derivative(std::string_view variable, std::size_t order) {
  return order == 0 ? std::string(variable) : fmt::format("{}_{}", variable, std::string(order, 't'));
}

bool has_node_suffix(std::string_view name) { return name.ends_with("_i") || name.ends_with("_j"); }

}  // namespace

EquationScope::EquationScope(const ModelSource& source, Model& model)
    : source_(source), model_(model), statements_(read_statements(source.equations)) {
  model_.parameters = source.parameters;
  for (const std::string& parameter : source.parameters) names_[parameter] = {Role::parameter};
  if (!names_.try_emplace("t", Meaning{Role::built_in}).second) {
    throw InputError(source.equations.start, "a parameter is named 't', which is the time",
                     "Give the parameter another name.");
  }
  for (const Statement& statement : statements_) declare(statement);
  if (model_.variables.empty()) {
    throw InputError(source.equations.start, "the equations define no variable",
                     own_functions().empty() ? "Write x' = ... for a flow, or x(t+1) = ... for a map."
                                             : "A line such as x(n) = ... defines a function. For a map, "
                                               "write x(n+1) = ... with x(n) on the right.");
  }
  add_built_ins(source);

  for (const Statement& statement : statements_) {
    Meaning& meaning = names_.find(read_left_side(statement).name)->second;
    if (meaning.role == Role::helper) look_up(statement[0]);
    // A mistake in a function shows even if nothing calls it.
    if (meaning.role == Role::function)
      call(statement[0], std::vector(meaning.left.arguments.size(), model_.symbols.back()));
    if (meaning.role != Role::variable) continue;
    for (std::size_t order = 1; order < meaning.left.order; ++order)
      model_.rates.push_back(model_.symbols[model_.rates.size() + 1]);
    model_.rates.push_back(rate_of(meaning, statement[0]));
  }
}

void EquationScope::add_name(const std::string& name, const Meaning& meaning, const Token& at) {
  const auto [entry, is_new] = names_.try_emplace(name, meaning);
  if (is_new) return;
  const Role role = entry->second.role;
  const bool is_derivative = role == Role::variable && entry->second.statement == nullptr;
  at.fail(fmt::format("'{}' is already {}", name,
                      role == Role::built_in    ? "the time"
                      : role == Role::parameter ? "a parameter"
                      : is_derivative           ? "the name of a derivative"
                                                : "defined above"),
          role == Role::variable && meaning.role == Role::helper && !is_derivative
              ? "Give one of the two another name. A start is given as initial.state or initial.box."
          : role == Role::variable && meaning.role == Role::variable && !meaning.left.is_solved
              ? "Each equation must hold the highest derivative of only one variable. Solve for those first."
              : "Give one of the two another name.");
}

void EquationScope::declare(const Statement& statement) {
  const LeftSide left = read_left_side(statement);
  const Role role = left.kind == Defined::helper     ? Role::helper
                    : left.kind == Defined::function ? Role::function
                                                     : Role::variable;
  add_name(std::string(left.name), {role, &statement, left}, statement[0]);
  if (role != Role::variable) return;
  const bool is_map = left.kind == Defined::map_variable;
  if (!model_.variables.empty() && is_map != model_.is_map) {
    statement[0].fail("these equations mix a flow with a map",
                      "Write every variable as x' = ..., or every one as x(t+1) = ....");
  }
  model_.is_map = is_map;
  if (is_map && std::ranges::count(clocks_, left.arguments[0]) == 0) clocks_.push_back(left.arguments[0]);
  for (std::size_t order = 0; order < left.order; ++order) {
    const std::string name = name_of_derivative(left.name, order);
    if (order > 0) add_name(name, {Role::variable}, statement[0]);
    places_.emplace(name, model_.dimension());
    model_.variables.push_back(name);
  }
}

void EquationScope::add_built_ins(const ModelSource& source) {
  const auto add_symbol = [&](const std::string& name) {
    names_[name].value = model_.symbols.emplace_back(model_.graph.new_symbol());
  };
  std::ranges::for_each(model_.variables, add_symbol);
  std::ranges::for_each(model_.parameters, add_symbol);
  add_symbol("t");
  for (const char* name : {"pi", "π"})
    names_.try_emplace(name,
                       Meaning{.role = Role::built_in, .value = model_.graph.constant(std::numbers::pi)});
  for (const std::string_view clock : clocks_)
    names_.try_emplace(std::string(clock), Meaning{.role = Role::built_in, .value = model_.symbols.back()});
  for (const auto* couplings : {&source.signals, &source.links}) {
    for (const SignalSource& coupling : *couplings) {
      const auto [entry, is_new] = names_.try_emplace(coupling.variable, Meaning{Role::input});
      if (is_new) entry->second.value = model_.graph.new_symbol();
    }
  }
}

Expression EquationScope::read_right_side(Meaning& meaning, const Token& asked_at,
                                          std::map<std::string_view, Expression> arguments) {
  if (std::exchange(meaning.is_open, true)) {
    const bool is_function = meaning.role == Role::function;
    asked_at.fail(
        fmt::format("{} '{}' depends on itself",
                    is_function                    ? "the function"
                    : meaning.role == Role::helper ? "the helper"
                                                   : "the next value of",
                    meaning.left.name),
        meaning.role == Role::variable
            ? "Define it without the loop."
            : fmt::format("Define it without the loop. A map is written {}(t+1) = ....", meaning.left.name));
  }
  // What is being read around it means nothing inside.
  std::swap(arguments, arguments_);
  const Unknown outer = unknown_;
  if (unknown_.left != &meaning.left) unknown_ = {};
  const Expression value =
      parse_expression(std::span(*meaning.statement).subspan(meaning.left.length), *this, model_.graph);
  unknown_ = outer;
  arguments_ = std::move(arguments);
  meaning.is_open = false;
  return value;
}

Expression EquationScope::rate_of(Meaning& variable, const Token& asked_at) {
  if (!variable.rate)
    variable.rate = variable.left.is_solved ? read_right_side(variable, asked_at) : solve_for_rate(variable);
  return *variable.rate;
}

Expression EquationScope::solve_for_rate(Meaning& variable) {
  const Statement& statement = *variable.statement;
  ExpressionGraph& graph = model_.graph;
  unknown_ = {&variable.left, graph.new_symbol()};
  const Term left{&graph, parse_expression(statement, *this, graph, true)};
  const Term right{&graph, read_right_side(variable, statement[0])};
  if (const std::optional<Term> rate = solve_linear(left, right, std::exchange(unknown_, {}).symbol))
    return rate->node;
  statement[0].fail(
      fmt::format("this equation cannot be solved for the derivative of {}", variable.left.name),
      "That derivative may have a factor that is not 0, but no power and no function.");
}

void EquationScope::fail_at_unknown(const Token& name) const {
  std::vector<std::string> known;
  known.reserve(arguments_.size() + names_.size());
  for (const auto& [argument, value] : arguments_) known.emplace_back(argument);
  for (const auto& [other, meaning] : names_) {
    // To take t or pi for a forgotten parameter would give another model.
    if (meaning.role != Role::function && meaning.role != Role::built_in) known.push_back(other);
  }
  const bool names_a_node =
      has_node_suffix(name.text) && places_.contains(name.text.substr(0, name.text.size() - 2));
  name.fail(fmt::format("'{}' is not a variable, a parameter or a helper", name.text),
            names_a_node
                ? "The equations are those of one node. Only coupling.link has names that end in _i and _j."
                : hint_for_name(name.text).value_or(suggest(name.text, known) +
                                                    " A new parameter needs a value in unit.parameters, and "
                                                    "a summed input a key in coupling.link."));
}

Expression EquationScope::look_up(const Token& name) {
  if (const auto argument = arguments_.find(name.text); argument != arguments_.end()) return argument->second;
  if (!model_.sender_symbols.empty()) {
    if (const std::optional<Expression> at_one_end = look_up_in_link(name)) return *at_one_end;
  }
  const auto entry = names_.find(name.text);
  if (entry == names_.end()) fail_at_unknown(name);
  Meaning& meaning = entry->second;
  if (meaning.role == Role::function) {
    name.fail(fmt::format("'{}' is a function", name.text),
              fmt::format("Give it its arguments, as in {}({}).", name.text,
                          fmt::join(meaning.left.arguments, ", ")));
  }
  meaning.used = true;
  if (!meaning.value) meaning.value = read_right_side(meaning, name);
  return *meaning.value;
}

NameKind EquationScope::kind_of(std::string_view name) const {
  if (arguments_.contains(name)) return NameKind::value;
  const auto entry = names_.find(name);
  if (entry == names_.end()) return NameKind::unknown;
  const Role role = entry->second.role;
  return role == Role::variable   ? NameKind::variable
         : role == Role::function ? NameKind::function
                                  : NameKind::value;
}

std::vector<std::string> EquationScope::own_functions() const {
  std::vector<std::string> functions;
  for (const auto& [name, meaning] : names_) {
    if (meaning.role == Role::function) functions.push_back(name);
  }
  return functions;
}

Expression EquationScope::call(const Token& function, std::span<const Expression> arguments) {
  // Functions that each call the one before twice would double the work with every line.
  constexpr std::size_t most_expanded_tokens = 10'000'000;
  Meaning& meaning = names_.find(function.text)->second;
  require_arguments(function, meaning.left.arguments.size(), arguments.size());
  const std::pair key(meaning.left.name, std::vector(arguments.begin(), arguments.end()));
  if (const auto known = calls_.find(key); known != calls_.end()) return known->second;
  expanded_tokens_ += meaning.statement->size();
  if (expanded_tokens_ > most_expanded_tokens)
    function.fail("written out, the calls of these functions are too long", "Nest them less deeply.");
  std::map<std::string_view, Expression> given;
  for (std::size_t k = 0; k < arguments.size(); ++k) given[meaning.left.arguments[k]] = arguments[k];
  const Expression value = read_right_side(meaning, function, std::move(given));
  return calls_[key] = value;
}

Expression EquationScope::at_time(const Token& variable, std::span<const Token> time) {
  const std::string_view name = variable.text;
  const bool is_timed = !time.empty() && std::ranges::count(clocks_, time[0].text) > 0;
  // In a function of t, x(t) would seem to follow the argument.
  if (is_timed && arguments_.contains(time[0].text) && arguments_.at(time[0].text) != model_.symbols.back()) {
    variable.fail(
        fmt::format("'{}' is known only at the present time", name),
        fmt::format("Call this function with the time itself, or write {} without brackets.", name));
  }
  if (is_timed && time.size() == 1) return look_up(variable);
  if (is_timed && model_.is_map && time.size() == 3 && time[1].text == "+" && time[2].text == "1") {
    // This fails in a link, which must name one of its ends.
    look_up(variable);
    const Term next{&model_.graph, rate_of(names_.find(name)->second, variable)};
    const auto circle = std::ranges::find(source_.periods, name, &PeriodSource::variable);
    return circle == source_.periods.end() ? next.node : modulo(next, next.number(circle->period)).node;
  }
  if (is_timed && time[1].text == "-") {
    variable.fail(fmt::format("an earlier value of '{}' is not kept", name),
                  model_.is_map
                      ? fmt::format("Keep it in a further variable, as in {0}_old(t+1) = {0}.", name)
                      : "Delays are not supported.");
  }
  variable.fail(fmt::format("'{}' is a variable, not a function", name),
                time.size() == 1 && time[0].text.find_first_of("ij0123456789") == 0
                    ? "The equations are those of one node, and each variable has a name of its own."
                    : fmt::format("Write a product as {}*(...).", name));
}

Expression EquationScope::derivative(const Token& start, const Derivative& derivative) {
  const auto [name, order, length] = derivative;
  const LeftSide* solved = unknown_.left;
  if (solved != nullptr && solved->name == name && solved->order == order) return unknown_.symbol;
  const auto entry = names_.find(name);
  if (entry == names_.end() || entry->second.role != Role::variable || model_.is_map) {
    start.fail(fmt::format("'{}' has no derivative, since it is no variable of a flow", name),
               "Write the derivative out. In a link, that of x at the sender is x_t_j.");
  }
  if (order >= entry->second.left.order) {
    start.fail(fmt::format("this derivative of '{}' can stand only on the left of its own equation", name),
               entry->second.is_open
                   ? "Bring all terms with it to the left side."
                   : "Give its right side a name, as in f = ..., and use that in both equations.");
  }
  const std::string own = name_of_derivative(name, order);
  return look_up({TokenKind::name, own, start.source, start.offset});
}

void EquationScope::begin_links() {
  while (model_.sender_symbols.size() + 1 < model_.symbols.size())
    model_.sender_symbols.push_back(model_.graph.new_symbol());
  at_sender_ = {model_.graph, std::span(model_.symbols).first(model_.sender_symbols.size()),
                model_.sender_symbols};
  // A function that names a variable means something else in a link.
  calls_.clear();
}

/// In a link, name_i is the receiver's and name_j the sender's.
std::optional<Expression> EquationScope::look_up_in_link(const Token& name) {
  if (places_.contains(name.text)) {
    name.fail(fmt::format("a link has two ends, and '{}' does not say which is meant", name.text),
              name.source == &source_.equations
                  ? "A function that a link calls must get its variables as arguments."
                  : fmt::format("Write {0}_i for the receiver and {0}_j for the sender.", name.text));
  }
  if (names_.contains(name.text) || !has_node_suffix(name.text)) return std::nullopt;
  const auto entry = names_.find(name.text.substr(0, name.text.size() - 2));
  if (entry == names_.end()) return std::nullopt;
  entry->second.used = true;
  const std::optional<Expression> value = entry->second.value;
  if (!value || name.text.ends_with("_i")) return value;
  return at_sender_(*value);
}

Expression EquationScope::parse_coupling(const SourceText& text) {
  const std::vector<Statement> statements = read_statements(text);
  if (statements.size() != 1) {
    throw InputError(text.start, "a signal or a link is exactly one expression",
                     R"(Write it as in signal = { x = "x" }.)");
  }
  return parse_expression(statements[0], *this, model_.graph);
}

std::size_t EquationScope::variable_named(const std::string& name, std::string_view given,
                                          const Place& place) const {
  if (const auto variable = places_.find(name); variable != places_.end()) return variable->second;
  throw InputError(place, fmt::format("{} is given for '{}', which is not a variable", given, name),
                   suggest(name, model_.variables));
}

std::optional<Expression> EquationScope::input_named(std::string_view name) const {
  const auto entry = names_.find(name);
  const bool is_input = entry != names_.end() && entry->second.role == Role::input && entry->second.used;
  return is_input ? entry->second.value : std::nullopt;
}

}  // namespace syncscape
