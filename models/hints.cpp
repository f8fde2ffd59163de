#include "models/hints.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/functions.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

constexpr const char* choice_hint = "Write a choice as if(condition, then, else).";
constexpr const char* noise_hint =
    "Leave the noise out of the equations, and give its strength as unit.noise.";
constexpr const char* sum_hint =
    R"(A sum over the network is a summed input: use a name such as drive here, and set link = { drive = "x_j" } under [coupling].)";

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

}  // namespace

std::string hint_for_character(char letter, std::span<const Token> before) {
  if (letter == ':' && !before.empty() && is_one_of(before[0].text, {"when", "if"}))
    return "Resets and other events are not supported. " + std::string(choice_hint);
  switch (letter) {
    case '%': return "Write a remainder as mod(x, 1), and start a comment with #.";
    case '|': return "Write abs(x) for a magnitude, and || for 'or'.";
    case '&': return "Write && for 'and'.";
    case '~': return "Write ! for 'not'.";
    case '?': return choice_hint;
    case ':': return "Define a name with = alone. " + std::string(choice_hint);
    case '\\':
    case '$': return "Equations are plain text and not LaTeX, as in x' = sigma*(y - x).";
    case '{':
    case '}': return "Use round brackets, as in x^(2*n) and x(n+1).";
    case '"': return "Write a second derivative with two apostrophes, as in x''.";
    default: return "Use + - * / ^, comparisons, brackets, and functions such as mod(x, 1).";
  }
}

std::string hint_for_missing_operator(const Token& last, const Token& found) {
  if (found.text == "=") return "Put one equation on each line. To compare two values, write ==.";
  if (found.text == ",") return "Write decimals with a point, and put one equation on each line.";
  if (found.text == "!") return "There is no factorial. Write its value.";
  if (found.text.starts_with("'")) return "Only the name of a variable can have a derivative.";
  if (is_one_of(found.text, {"if", "then", "else"})) return choice_hint;
  if (found.text.starts_with('.')) {
    return last.kind == TokenKind::name && found.text == "."
               ? "Leave out the point: write sin(x) for np.sin(x), and * for .*."
               : "Write a product with '*', and a number with at most one point.";
  }
  if (hint_for_name(found.text) == noise_hint) return noise_hint;
  if (found.text == "²" || found.text == "³") return "Write a power with ^, as in (x + 1)^2.";
  return "Write a product with '*', as in 2*x.";
}

std::optional<std::string> hint_for_name(std::string_view name) {
  if (find_function(name) != nullptr)
    return fmt::format("It is a function, so put its argument in brackets, as in {0}(x) or {0}(x)^2.", name);
  if (name == "e")
    return "Write exp(1) for Euler's number, or give the parameter e a value in unit.parameters.";
  if (is_one_of(name, {"np", "numpy", "math", "Math", "jnp", "sp"}))
    return "Write a function without its module, as in sin(x).";
  if (is_one_of(name, {"Pi", "PI", "M_PI"})) return "Write pi.";
  if (is_one_of(name, {"dW", "dB", "dW_t", "noise"})) return noise_hint;
  if (name == "dt") return "Give the rate alone, as in x' = -x. The program chooses the steps.";
  if (is_one_of(name, {"i", "j", "im"}))
    return "Values are real, and belong to one node. Give the real and the imaginary part an equation each, "
           "or give a parameter of this name a value.";
  if (name.ends_with("²") || name.ends_with("³")) return "Write a power with ^, as in x^2.";
  if (name.ends_with("_j"))
    return R"toml(The equations are those of one node. What others send belongs under [coupling], as in link = { x = "sin(x_j - x_i)" }.)toml";
  if (name.starts_with("√")) return "Write sqrt(x).";
  if (name.starts_with("Σ") || name.starts_with("∑")) return sum_hint;
  return {};
}

std::optional<std::string> hint_for_function(std::string_view name) {
  const std::string lower = lower_case(name);
  if (find_function(lower) != nullptr) return fmt::format("Write {}.", lower);
  if (is_one_of(lower, {"sum", "mean"})) return sum_hint;
  if (is_one_of(lower, {"rand", "randn", "random", "normal", "xi", "eta", "ξ", "η"})) return noise_hint;
  if (is_one_of(lower, {"where", "ifelse", "piecewise", "select"})) return choice_hint;
  if (is_one_of(lower, {"sigmoid", "logistic", "expit"}))
    return fmt::format("Define it: {}(u) = 1/(1 + exp(-u)).", name);
  if (lower == "relu") return "Write max(0, x).";
  if (is_one_of(lower, {"step", "theta", "θ", "Θ"})) return "For a step, write heaviside(x).";
  if (is_one_of(lower, {"fmod", "rem"})) return "Write mod(x, m), which has the sign of m.";
  return {};
}

std::string hint_for_arguments(std::string_view function, bool are_too_many) {
  if (!are_too_many) return "Give them all, with commas between them.";
  if (is_one_of(function, {"min", "max"})) return fmt::format("Write {0}(a, {0}(b, c)).", function);
  if (function == "log") return "For another base b, write log(x)/log(b).";
  return "Leave out the others, and write decimals with a point.";
}

}  // namespace syncscape
