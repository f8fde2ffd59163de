#include "models/expression_parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "models/functions.hpp"
#include "models/hints.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using enum Operation;

constexpr int max_depth = 500;

class Parser {
 public:
  Parser(std::span<const Token> tokens, Scope& scope, ExpressionGraph& graph)
      : rest_(tokens), scope_(scope), graph_(graph) {}

  Expression whole(bool is_left_side) {
    const Expression result = either();
    if (closes_bracket(next().text))
      next().fail("this bracket was never opened", "Remove it, or add its opening bracket.");
    if (is_left_side ? next().text != "=" : next().kind != TokenKind::end) fail_for_want_of_operator();
    return result;
  }

 private:
  const Token& next(std::size_t ahead = 0) const { return rest_[std::min(ahead, rest_.size() - 1)]; }

  const Token& take() {
    last_ = &next();
    if (last_->kind != TokenKind::end) rest_ = rest_.subspan(1);
    return *last_;
  }

  bool take_if(std::string_view text) {
    if (next().text != text) return false;
    take();
    return true;
  }

  /// A word of the language gives way to a name of the user's.
  bool is_word(const Token& token, std::string_view word) const {
    return token.text == word && scope_.kind_of(word) == NameKind::unknown;
  }

  [[noreturn]] void fail_for_want_of_operator() const {
    next().fail(fmt::format("expected an operator, not '{}'", next().text),
                hint_for_missing_operator(*last_, next()));
  }

  void close_bracket(const Token& opening) {
    const std::string_view closing = opening.text == "(" ? ")" : "]";
    if (take_if(closing)) return;
    if (!closes_bracket(next().text) && std::ranges::count(rest_, closing, &Token::text) >
                                            std::ranges::count(rest_, opening.text, &Token::text))
      fail_for_want_of_operator();
    opening.fail("this bracket is never closed", fmt::format("Add its '{}'.", closing));
  }

  Expression nested(const auto& parse) {
    if (++scope_.depth > max_depth) {
      next().fail(fmt::format("brackets and helpers are nested more than {} deep", max_depth),
                  "Simplify the expression.");
    }
    const Expression result = parse();
    --scope_.depth;
    return result;
  }

  /// 1 or 0. Where a comparison gives it, that shows it as a switch.
  Expression truth(Expression value) {
    const Operation operation = graph_[value].operation;
    if (operation == less || operation == less_equal) return value;
    const Expression zero = graph_.constant(0);
    return graph_.make(less, zero, graph_.make(Operation::abs, value));
  }

  Expression denied(Expression value) {
    const Expression one = graph_.constant(1);
    return graph_.make(subtract, one, truth(value));
  }

  /// The second may be undefined where the first decides.
  Expression conjunction(Expression first, Expression second) {
    return graph_.make(select, first, second, graph_.constant(0));
  }

  Expression either() {
    Expression result = both();
    while (take_if("||") || take_if("or")) {
      const Expression first = truth(result);
      const Expression second = truth(both());
      result = graph_.make(select, first, graph_.constant(1), second);
    }
    return result;
  }

  Expression both() {
    Expression result = denial();
    while (take_if("&&") || take_if("and")) {
      const Expression first = truth(result);
      result = conjunction(first, truth(denial()));
    }
    return result;
  }

  Expression denial() {
    if (!is_word(next(), "not")) return comparison();
    take();
    return denied(nested([&] { return denial(); }));
  }

  Expression compare(std::string_view sign, Expression left, Expression right) {
    if (sign[0] == '<') return graph_.make(sign == "<" ? less : less_equal, left, right);
    if (sign[0] == '>') return graph_.make(sign == ">" ? less : less_equal, right, left);
    const Expression at_most = graph_.make(less_equal, left, right);
    const Expression equal = conjunction(at_most, graph_.make(less_equal, right, left));
    return sign == "==" ? equal : graph_.make(subtract, graph_.constant(1), equal);
  }

  Expression comparison() {
    constexpr std::array<std::string_view, 6> signs{"<", "<=", ">", ">=", "==", "!="};
    Expression left = remainder();
    std::optional<Expression> chain;
    while (std::ranges::count(signs, next().text) > 0) {
      const std::string_view sign = take().text;
      const Expression right = remainder();
      const Expression holds = compare(sign, std::exchange(left, right), right);
      chain = chain ? conjunction(*chain, holds) : holds;
    }
    return chain.value_or(left);
  }

  bool is_at_bracketed_modulus() const {
    return next().text == "(" && is_word(next(1), "mod") &&
           (next(2).kind == TokenKind::number || next(2).kind == TokenKind::name);
  }

  /// As in print, "mod" applies to the whole sum before it.
  Expression remainder() {
    const Term whole{&graph_, sum()};
    Term modulus{&graph_, 0};
    if (is_at_bracketed_modulus()) {
      const Token& opening = take();
      take();
      modulus.node = nested([&] { return either(); });
      close_bracket(opening);
    } else if (take_if("mod")) {
      modulus.node = product();
    } else {
      return whole.node;
    }
    if (next().text == "+" || next().text == "-")
      next().fail("it is not clear how far 'mod' reaches",
                  "Write mod(a, b), or put brackets round (a mod b).");
    return modulo(whole, modulus).node;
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
    return nested([&] {
      if (take_if("-")) return graph_.make(negate, signed_power());
      if (take_if("+")) return signed_power();
      if (take_if("!")) return denied(signed_power());
      // Alone, e is more likely a parameter that was given no value.
      if (is_word(next(), "e") && next(1).text == "^") {
        rest_ = rest_.subspan(2);
        return graph_.make(Operation::exp, signed_power());
      }
      const Expression base = atom();
      return take_if("^") ? graph_.make(power, base, signed_power()) : base;
    });
  }

  Expression atom() {
    if (const auto derivative = derivative_at(rest_); derivative && !is_quotient_of_names(*derivative))
      return derivative_of_variable(*derivative);
    const Token& token = take();
    if (token.kind == TokenKind::number) return number(token);
    if (token.kind == TokenKind::name) {
      const bool is_called = opens_bracket(next().text) && !is_at_bracketed_modulus();
      return is_called ? call(token) : scope_.look_up(token);
    }
    if (!opens_bracket(token.text)) {
      token.fail(token.kind == TokenKind::end
                     ? "the expression ends too early"
                     : fmt::format("expected a number, a name or '(', not '{}'", token.text),
                 token.text == "/" ? "Complete the expression. A comment starts with #."
                                   : "Complete the expression.");
    }
    const Expression inner = either();
    close_bracket(token);
    return inner;
  }

  /// Whether what looks like dx/dt is one of the user's names divided by another.
  bool is_quotient_of_names(const Derivative& derivative) const {
    const Token& divisor = next(derivative.length - 1);
    if (divisor.kind != TokenKind::name || scope_.kind_of(divisor.text) == NameKind::unknown) return false;
    return scope_.kind_of(next().text) != NameKind::unknown ||
           scope_.kind_of(derivative.variable) != NameKind::variable;
  }

  Expression derivative_of_variable(const Derivative& derivative) {
    const Token& start = next();
    for (std::size_t k = 0; k < derivative.length; ++k) take();
    return scope_.derivative(start, derivative);
  }

  Expression number(const Token& token) {
    const std::optional<double> value = parse_number(token.text);
    if (!value || !std::isfinite(*value)) {
      token.fail(fmt::format("'{}' is not a finite number", token.text), "Write numbers as 2, 0.5 or 1e-3.");
    }
    return graph_.constant(*value);
  }

  Expression variable_at_time(const Token& variable, const Token& opening) {
    const auto end = std::ranges::find_if(
        rest_, [](const Token& token) { return closes_bracket(token.text) || token.kind == TokenKind::end; });
    const std::span<const Token> time(rest_.begin(), end);
    const Expression value = scope_.at_time(variable, time);
    rest_ = rest_.subspan(time.size());
    close_bracket(opening);
    return value;
  }

  [[noreturn]] void fail_for_want_of_function(const Token& callee) const {
    if (scope_.kind_of(callee.text) == NameKind::value) {
      callee.fail(fmt::format("'{}' is a value, not a function", callee.text),
                  fmt::format("Write a product as {}*(...).", callee.text));
    }
    std::vector<std::string> names = scope_.own_functions();
    std::ranges::copy(function_names(), std::back_inserter(names));
    callee.fail(fmt::format("there is no function '{}'", callee.text),
                hint_for_function(callee.text)
                    .value_or(fmt::format("{} Define your own on a line that begins with {}(u) =.",
                                          suggest(callee.text, names), callee.text)));
  }

  Expression call(const Token& callee) {
    const Token& opening = take();
    const NameKind kind = scope_.kind_of(callee.text);
    if (kind == NameKind::variable) return variable_at_time(callee, opening);
    const Function* function = kind == NameKind::function ? nullptr : find_function(callee.text);
    if (function == nullptr && kind != NameKind::function) fail_for_want_of_function(callee);
    std::vector<Expression> arguments{either()};
    while (take_if(",")) arguments.push_back(either());
    close_bracket(opening);
    if (function == nullptr) return scope_.call(callee, arguments);
    require_arguments(callee, function->arguments, arguments.size());
    std::vector<Term> terms(arguments.size());
    std::ranges::transform(arguments, terms.begin(), [&](Expression node) { return Term{&graph_, node}; });
    return (*function)(terms).node;
  }

  std::span<const Token> rest_;
  const Token* last_ = rest_.data();
  Scope& scope_;
  ExpressionGraph& graph_;
};

}  // namespace

Expression Scope::call(const Token& /*function*/, std::span<const Expression> /*arguments*/) {
  throw std::logic_error("this scope has no functions");
}

Expression Scope::at_time(const Token& /*variable*/, std::span<const Token> /*time*/) {
  throw std::logic_error("this scope has no variables");
}

Expression Scope::derivative(const Token& start, const Derivative& /*derivative*/) {
  start.fail("a derivative has no meaning here", "Write an expression without it.");
}

Expression parse_expression(std::span<const Token> tokens, Scope& scope, ExpressionGraph& graph,
                            bool is_left_side) {
  return Parser(tokens, scope, graph).whole(is_left_side);
}

void require_arguments(const Token& function, std::size_t wanted, std::size_t given) {
  if (given == wanted) return;
  function.fail(fmt::format("'{}' takes {}, not {}", function.text, counted(wanted, "argument"), given),
                hint_for_arguments(function.text, given > wanted));
}

}  // namespace syncscape
