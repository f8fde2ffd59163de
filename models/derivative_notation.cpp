#include "models/derivative_notation.hpp"

#include <algorithm>

namespace syncscape {
namespace {

bool continues_with(std::span<const Token> tokens, std::size_t from,
                    std::initializer_list<std::string_view> texts) {
  return tokens.size() > from + texts.size() &&
         std::ranges::equal(texts, tokens.subspan(from, texts.size()), {}, {}, &Token::text);
}

/// The forms with d.
std::optional<Derivative> leibniz_derivative_at(std::span<const Token> tokens) {
  const std::string_view top = tokens[0].text;
  if (top.size() > 1 && top[0] == 'd' && continues_with(tokens, 1, {"/", "dt"}))
    return {{top.substr(1), 1, 3}};
  if (top.size() > 1 && top[0] == 'd' && continues_with(tokens, 1, {"(", "t", ")", "/", "dt"}))
    return {{top.substr(1), 1, 6}};
  if (top.size() > 2 && top.starts_with("d2") && continues_with(tokens, 1, {"/", "dt2"}))
    return {{top.substr(2), 2, 3}};
  if (top != "d" || !continues_with(tokens, 1, {"^"}) ||
      !continues_with(tokens, 4, {"/", "dt", "^", tokens[2].text}))
    return {};
  const std::string_view order = tokens[2].text;
  if (order.size() != 1 || order[0] < '1' || order[0] > '9' || tokens[3].kind != TokenKind::name) return {};
  return {{tokens[3].text, static_cast<std::size_t>(order[0] - '0'), 8}};
}

}  // namespace

std::optional<Derivative> derivative_at(std::span<const Token> tokens) {
  if (tokens[0].kind != TokenKind::name) return {};
  Derivative primed{tokens[0].text, 0, 1};
  for (; tokens[primed.length].text.starts_with("'"); ++primed.length)
    primed.order += tokens[primed.length].text.size();
  if (primed.order == 0) return leibniz_derivative_at(tokens);
  if (continues_with(tokens, primed.length, {"(", "t", ")"})) primed.length += 3;
  return primed;
}

}  // namespace syncscape
