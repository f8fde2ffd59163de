#include "app/scenario/toml_text.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <functional>
#include <sstream>

#include "support/text.hpp"

namespace syncscape {
namespace {

using Locate = std::function<Place(const toml::node&)>;

Value convert(const toml::node& node, const Locate& locate, const std::string& folder) {
  Value value;
  if (const auto* table = node.as_table()) {
    std::vector<std::pair<const toml::key*, const toml::node*>> written;
    for (const auto& [key, item] : *table) written.emplace_back(&key, &item);
    std::ranges::sort(written,
                      [](auto a, auto b) { return a.first->source().begin < b.first->source().begin; });
    Table entries;
    for (const auto& [key, item] : written)
      entries.push_back({std::string(key->str()), convert(*item, locate, folder)});
    value = std::move(entries);
  } else if (const auto* array = node.as_array()) {
    List items;
    for (const toml::node& item : *array) items.push_back(convert(item, locate, folder));
    value = std::move(items);
  } else if (const auto* text = node.as_string()) {
    value = text->get();
    value.folder = folder;
  } else if (const auto* whole = node.as_integer()) {
    value = whole->get();
  } else if (const auto* number = node.as_floating_point()) {
    value = number->get();
  } else if (const auto* flag = node.as_boolean()) {
    value = flag->get();
  } else {
    throw InputError(locate(node), "no setting takes a date or a time",
                     "If it is text, put it in quotation marks.");
  }
  value.place = locate(node);
  return value;
}

/// The index of the last character of the string or comment that begins here.
std::size_t end_of_string_or_comment(std::string_view text, std::size_t start) {
  const char mark = text[start];
  if (mark == '#') return std::min(text.find('\n', start), text.size()) - 1;
  const std::string marks(text.substr(start, 3) == std::string(3, mark) ? 3 : 1, mark);
  std::size_t end = start + marks.size();
  while (end < text.size() && !text.substr(end).starts_with(marks))
    end += mark == '"' && text[end] == '\\' ? 2 : 1;
  return marks.size() == 1 ? end : std::min(text.find_first_not_of(mark, end), text.size()) - 1;
}

/// toml++ limits the depth of brackets, but overflows the stack on a key of very many dotted parts.
toml::table parse_shallow(std::string_view text) {
  constexpr int most_dots = 15;
  int dots = 0;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char letter = text[k];
    if (letter == '"' || letter == '\'' || letter == '#') k = end_of_string_or_comment(text, k);
    if (letter == ',' || letter == '=' || letter == '\n') dots = 0;
    if (letter != '.' || ++dots <= most_dots) continue;
    const auto line = static_cast<toml::source_index>(1 + std::ranges::count(text.substr(0, k), '\n'));
    throw toml::parse_error("A key has more than 16 dotted parts", toml::source_position{line, 1});
  }
  return toml::parse(text);
}

/// The rest of a line from one of its columns on.
struct LineCursor {
  int line = 0;
  int column = 1;
  std::string_view rest;
};

/// Moves from a string's opening quotation marks to its first character. The cursor goes on from the string
/// before, since a line can hold thousands.
void enter_string(Place& place, std::string_view whole_line, LineCursor& cursor) {
  if (cursor.line != place.line || cursor.column > place.column) cursor = {place.line, 1, whole_line};
  std::string_view& line = cursor.rest;
  for (; cursor.column < place.column && !line.empty(); ++cursor.column) {
    do {
      line.remove_prefix(1);
    } while (!line.empty() && (line.front() & 0xC0) == 0x80);
  }
  const bool is_long = line.starts_with(R"(""")") || line.starts_with("'''");
  place.column += is_long ? 3 : 1;
  if (is_long && line.size() == 3) place = {place.source, place.line + 1, 1};
}

std::string quote(const std::string& text, toml::format_flags flags) {
  const toml::value<std::string> value(text);
  std::ostringstream stream;
  stream << toml::toml_formatter(value, flags | toml::format_flags::allow_unicode_strings);
  return stream.str();
}

std::string key_text(const std::string& key) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
  };
  return !key.empty() && std::ranges::all_of(key, is_plain) ? key : quote(key, toml::format_flags::none);
}

std::string line_of(const Entry& entry) {
  const auto* text = entry.value.as<std::string>();
  return fmt::format("{} = {}\n", key_text(entry.key),
                     text != nullptr ? quote(*text, toml::format_flags::allow_multi_line_strings)
                                     : to_inline_toml(entry.value));
}

}  // namespace

Table parse_toml(std::string_view text, const std::string& source, const std::string& folder) {
  const std::vector<std::string_view> lines = split(text, '\n');
  const auto place_at = [&](toml::source_position at) {
    return Place{source, static_cast<int>(at.line), static_cast<int>(at.column)};
  };
  const auto line_at = [&](const Place& place) {
    return lines[std::clamp<std::size_t>(place.line, 1, lines.size()) - 1];
  };
  LineCursor cursor;
  const Locate locate = [&](const toml::node& node) {
    Place place = place_at(node.source().begin);
    if (node.is_string()) enter_string(place, line_at(place), cursor);
    return place;
  };
  try {
    return std::get<Table>(convert(parse_shallow(text), locate, folder).data);
  } catch (const toml::parse_error& error) {
    const Place place = place_at(error.source().begin);
    throw InputError(
        place, fmt::format("this is not valid TOML. {}", error.description()),
        fmt::format(
            "{}\n  Write key = value, with text in straight quotation marks and numbers as in 0.5 or 1e-3.",
            line_at(place).substr(0, 200)));
  }
}

std::optional<Value> parse_toml_value(std::string_view text, const Place& place) {
  try {
    const toml::table table = parse_shallow(fmt::format("value = {}", text));
    if (table.size() != 1) return std::nullopt;
    return convert(*table.get("value"), [&](const toml::node&) { return place; }, "");
  } catch (const toml::parse_error&) {
    return std::nullopt;
  }
}

std::string to_inline_toml(const Value& value) {
  if (const auto* flag = value.as<bool>()) return *flag ? "true" : "false";
  if (const auto* whole = value.as<std::int64_t>()) return std::to_string(*whole);
  if (const auto* number = value.as<double>()) return fmt::format("{}", *number);
  if (const auto* text = value.as<std::string>()) return quote(*text, toml::format_flags::none);
  std::vector<std::string> parts;
  if (const auto* list = value.as<List>()) {
    for (const Value& item : *list) parts.push_back(to_inline_toml(item));
    return fmt::format("[{}]", join(parts, ", "));
  }
  for (const auto& [key, item] : std::get<Table>(value.data)) {
    parts.push_back(fmt::format("{} = {}", key_text(key), to_inline_toml(item)));
  }
  return parts.empty() ? "{}" : fmt::format("{{ {} }}", join(parts, ", "));
}

std::string to_toml(const Table& table) {
  std::string top;
  std::string sections;
  for (const Entry& entry : table) {
    const auto* section = entry.value.as<Table>();
    if (section == nullptr) {
      top += line_of(entry);
      continue;
    }
    sections += fmt::format("\n[{}]\n", key_text(entry.key));
    for (const Entry& setting : *section) sections += line_of(setting);
  }
  return top + sections;
}

}  // namespace syncscape
