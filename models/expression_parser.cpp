#include "models/expression_parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "support/text.hpp"

namespace syncscape {
namespace {

using enum Operation;
using Arguments = std::span<const Expression>;

constexpr int max_depth = 500;

/// A function is one operation, or is built from several.
struct Function {
  Operation operation;
  std::size_t arguments = argument_count(operation);
  Expression (*build)(ExpressionGraph&, Arguments) = nullptr;
};

Expression build_sign(ExpressionGraph& graph, Arguments x) {
  const Expression zero = graph.constant(0);
  const Expression positive = graph.make(less, zero, x[0]);
  return graph.make(subtract, positive, graph.make(less, x[0], zero));
}

Expression build_heaviside(ExpressionGraph& graph, Arguments x) {
  return graph.make(less_equal, graph.constant(0), x[0]);
}

Expression build_ceil(ExpressionGraph& graph, Arguments x) {
  return graph.make(negate, graph.make(Operation::floor, graph.make(negate, x[0])));
}

Expression build_log10(ExpressionGraph& graph, Arguments x) {
  const Expression natural = graph.make(Operation::log, x[0]);
  return graph.make(divide, natural, graph.constant(std::numbers::ln10));
}

Expression build_mod(ExpressionGraph& graph, Arguments x) {
  const Expression turns = graph.make(Operation::floor, graph.make(divide, x[0], x[1]));
  return graph.make(subtract, x[0], graph.make(multiply, turns, x[1]));
}

const std::map<std::string, Function, std::less<>>& functions() {
  static const std::map<std::string, Function, std::less<>> table{
      {"abs", {Operation::abs}},
      {"acos", {Operation::acos}},
      {"asin", {Operation::asin}},
      {"atan", {Operation::atan}},
      {"atan2", {Operation::atan2}},
      {"ceil", {.arguments = 1, .build = build_ceil}},
      {"cos", {Operation::cos}},
      {"cosh", {Operation::cosh}},
      {"exp", {Operation::exp}},
      {"floor", {Operation::floor}},
      {"heaviside", {.arguments = 1, .build = build_heaviside}},
      {"if", {Operation::select}},
      {"ln", {Operation::log}},
      {"log", {Operation::log}},
      {"log10", {.arguments = 1, .build = build_log10}},
      {"max", {Operation::max}},
      {"min", {Operation::min}},
      {"mod", {.arguments = 2, .build = build_mod}},
      {"pow", {Operation::power}},
      {"sign", {.arguments = 1, .build = build_sign}},
      {"sin", {Operation::sin}},
      {"sinh", {Operation::sinh}},
      {"sqrt", {Operation::sqrt}},
      {"tan", {Operation::tan}},
      {"tanh", {Operation::tanh}}};
  return table;
}

class Parser {
 public:
  Parser(std::span<const Token> tokens, Scope& scope, ExpressionGraph& graph)
      : rest_(tokens), scope_(scope), graph_(graph) {}

  Expression whole() {
    const Expression result = comparison();
    if (next().text == ")") next().fail("this bracket was never opened", "Remove it, or add its '('.");
    if (next().kind != TokenKind::end) fail_for_want_of_operator();
    return result;
  }

 private:
  const Token& next() const { return rest_.front(); }

  const Token& take() {
    const Token& token = next();
    if (token.kind != TokenKind::end) rest_ = rest_.subspan(1);
    return token;
  }

  bool take_if(std::string_view text) {
    if (next().text != text) return false;
    take();
    return true;
  }

  [[noreturn]] void fail_for_want_of_operator() const {
    next().fail(fmt::format("expected an operator, not '{}'", next().text),
                next().kind == TokenKind::sign && next().text != "("
                    ? "Put one equation on each line, and write decimals with a point."
                    : "Write a product with '*', as in 2*x.");
  }

  void close_bracket(const Token& opening) {
    if (take_if(")")) return;
    if (std::ranges::count(rest_, ")", &Token::text) > std::ranges::count(rest_, "(", &Token::text)) {
      fail_for_want_of_operator();
    }
    opening.fail("this bracket is never closed", "Add its ')'.");
  }

  Expression comparison() {
    const Expression left = sum();
    if (take_if("<")) return graph_.make(less, left, sum());
    if (take_if("<=")) return graph_.make(less_equal, left, sum());
    if (take_if(">")) return graph_.make(less, sum(), left);
    if (take_if(">=")) return graph_.make(less_equal, sum(), left);
    return left;
  }

  Expression sum() {
    Expression result = product();
    while (next().text == "+" || next().text == "-") {
      const Operation operation = take().text == "+" ? add : subtract;
      result = graph_.make(operation, result, product());
    }
    return result;
  }

  Expression product() {
    Expression result = signed_power();
    while (next().text == "*" || next().text == "/") {
      const Operation operation = take().text == "*" ? multiply : divide;
      result = graph_.make(operation, result, signed_power());
    }
    return result;
  }

  Expression signed_power() {
    if (++scope_.depth > max_depth) {
      next().fail(fmt::format("brackets and helpers are nested more than {} deep", max_depth),
                  "Simplify the expression.");
    }
    Expression result = 0;
    if (take_if("-")) {
      result = graph_.make(negate, signed_power());
    } else if (take_if("+")) {
      result = signed_power();
    } else {
      result = atom();
      if (take_if("^")) result = graph_.make(power, result, signed_power());
    }
    --scope_.depth;
    return result;
  }

  Expression atom() {
    const Token& token = take();
    if (token.kind == TokenKind::number) return number(token);
    if (token.kind == TokenKind::name) return next().text == "(" ? call(token) : scope_.look_up(token);
    if (token.text != "(") {
      token.fail(token.kind == TokenKind::end
                     ? "the expression ends too early"
                     : fmt::format("expected a number, a name or '(', not '{}'", token.text),
                 "Complete the expression.");
    }
    const Expression inner = comparison();
    close_bracket(token);
    return inner;
  }

  Expression number(const Token& token) {
    const std::optional<double> value = parse_number(token.text);
    if (!value || !std::isfinite(*value)) {
      token.fail(fmt::format("'{}' is not a finite number", token.text), "Write numbers as 2, 0.5 or 1e-3.");
    }
    return graph_.constant(*value);
  }

  Expression call(const Token& callee) {
    const Token& opening = take();
    if (scope_.is_variable(callee.text)) {
      if (take_if("t") && take_if(")")) return scope_.look_up(callee);
      opening.fail(fmt::format("'{}' is a variable, not a function", callee.text),
                   "Write a product with '*'. Delays are not supported.");
    }
    const auto entry = functions().find(callee.text);
    if (entry == functions().end()) {
      std::vector<std::string> names;
      for (const auto& known : functions()) names.push_back(known.first);
      callee.fail(fmt::format("there is no function '{}'", callee.text),
                  suggest(callee.text, names) + " For a product, write '*'.");
    }
    std::vector<Expression> arguments{comparison()};
    while (take_if(",")) arguments.push_back(comparison());
    close_bracket(opening);
    const Function& function = entry->second;
    if (arguments.size() != function.arguments) {
      callee.fail(fmt::format("'{}' takes {}, not {}", callee.text, counted(function.arguments, "argument"),
                              arguments.size()),
                  "Separate arguments with commas, and write decimals with a point.");
    }
    if (function.build != nullptr) return function.build(graph_, arguments);
    arguments.resize(3);
    return graph_.make(function.operation, arguments[0], arguments[1], arguments[2]);
  }

  std::span<const Token> rest_;
  Scope& scope_;
  ExpressionGraph& graph_;
};

}  // namespace

Expression parse_expression(std::span<const Token> tokens, Scope& scope, ExpressionGraph& graph) {
  return Parser(tokens, scope, graph).whole();
}

}  // namespace syncscape
