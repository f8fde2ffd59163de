#include "networks/files/tables/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

/// A longer row is that of a matrix.
constexpr std::size_t most_named_columns = 200;

std::string column_key(std::string_view name) {
  std::string key = lower_case(name);
  std::erase_if(key,
                [](char letter) { return letter == ' ' || letter == '_' || letter == '-' || letter == '.'; });
  return key;
}

Column end_column(Cells header, std::initializer_list<std::string_view> stems) {
  for (const std::string_view ending : {"", "id", "node", "nodeid", "bus", "name", "vertex", "neuron"}) {
    for (const std::string_view stem : stems) {
      if (const Column column = find_column(header, {fmt::format("{}{}", stem, ending)})) return column;
    }
  }
  return std::nullopt;
}

/// Whether two names are one word with each of these marks before or after it.
bool differ_by(std::string_view first, std::string_view second, std::string_view one, std::string_view other,
               std::size_t shortest_stem) {
  if (first.size() < one.size() + shortest_stem || first.size() + other.size() != second.size() + one.size())
    return false;
  const std::size_t stem = first.size() - one.size();
  return (first.ends_with(one) && second.ends_with(other) && second.starts_with(first.substr(0, stem))) ||
         (first.starts_with(one) && second.starts_with(other) && second.ends_with(first.substr(one.size())));
}

using Pair = std::pair<std::string_view, std::string_view>;

/// Whether the names are one word with these two marks, in this order.
bool have_roles(std::string_view first, std::string_view second, const Pair& roles) {
  return differ_by(first, second, roles.first, roles.second,
                   roles.first.size() == 1 && first.size() > 1 ? 3 : 0);
}

/// A link runs from the first of each.
constexpr std::array ordered_roles{Pair{"u", "v"},
                                   Pair{"i", "j"},
                                   Pair{"row", "col"},
                                   Pair{"row", "column"},
                                   Pair{"from", "to"},
                                   Pair{"source", "target"},
                                   Pair{"src", "dst"},
                                   Pair{"start", "end"},
                                   Pair{"tail", "head"},
                                   Pair{"parent", "child"},
                                   Pair{"donor", "recipient"},
                                   Pair{"regulator", "target"},
                                   Pair{"tf", "target"},
                                   Pair{"exporter", "importer"}};

bool name_two_ends(std::string_view first, std::string_view second) {
  constexpr std::array roles{Pair{"out", "in"},        Pair{"ego", "alter"},
                             Pair{"prey", "predator"}, Pair{"resource", "consumer"},
                             Pair{"host", "parasite"}, Pair{"plant", "pollinator"},
                             Pair{"citing", "cited"},  Pair{"follower", "followee"}};
  const auto fits = [&](const Pair& pair) {
    return have_roles(first, second, pair) || have_roles(second, first, pair);
  };
  if (std::ranges::any_of(ordered_roles, fits) || std::ranges::any_of(roles, fits)) return true;
  // V10 and V11 are two of many.
  if (first.size() > 2 && first.find_first_not_of("0123456789", first.size() - 2) == std::string_view::npos)
    return false;
  constexpr std::array marks{Pair{"0", "1"}, Pair{"1", "2"}, Pair{"a", "b"}, Pair{"x", "y"}};
  return std::ranges::any_of(marks, [&](const Pair& pair) {
    return !parse_decimal(first) && differ_by(first, second, pair.first, pair.second, 2);
  });
}

/// Whether one of these is a word of the name, as "target" is of "Target Gene" and of "targetGene".
bool has_word(std::string_view name, std::initializer_list<std::string_view> words) {
  std::string spaced = " ";
  for (unsigned char before = ' '; const unsigned char letter : name) {
    if (std::isupper(letter) != 0 && std::islower(before) != 0) spaced += ' ';
    spaced += std::isalpha(letter) != 0 ? static_cast<char>(std::tolower(letter)) : ' ';
    before = letter;
  }
  spaced += ' ';
  return std::ranges::any_of(words, [&](std::string_view word) {
    return spaced.find(fmt::format(" {} ", word)) != std::string::npos;
  });
}

/// 1 for a name that speaks of sources, -1 for one that speaks of targets, and 0 for both or neither.
int role_of(std::string_view name) {
  const bool gives = has_word(name, {"source", "src", "from", "sender", "origin", "regulator", "tf", "parent",
                                     "donor", "presynaptic", "upstream", "exporter", "citing", "cause"});
  const bool takes =
      has_word(name, {"target", "dst", "dest", "destination", "to", "receiver", "recipient", "regulated",
                      "child", "postsynaptic", "downstream", "importer", "cited"});
  return (gives ? 1 : 0) - (takes ? 1 : 0);
}

}  // namespace

Column find_column(Cells header, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(header, name, column_key);
    if (found != header.end()) return found - header.begin();
  }
  return std::nullopt;
}

std::size_t chosen_column(Cells header, const ColumnChoice& choice, std::string_view key,
                          const Place& place) {
  const auto* name = std::get_if<std::string>(&choice);
  if (name == nullptr) return std::get<std::size_t>(choice) - 1;
  if (const auto exact = std::ranges::find(header, *name); exact != header.end())
    return exact - header.begin();
  if (const Column column = find_column(header, {column_key(*name)})) return *column;
  throw InputError(place, fmt::format("no column is named '{}', as {} asks", *name, key),
                   header.empty() ? "The file has no header, so give the column's number, counting from 1."
                                  : suggest(*name, std::vector<std::string>(header.begin(), header.end())));
}

std::optional<EndColumns> directed_ends(Cells header) {
  if (header.size() >= most_named_columns) return std::nullopt;
  const Column source = end_column(header, {"source", "from", "src", "sender", "pre", "presynaptic", "origin",
                                            "node1", "nodea", "vertex1", "fbus"});
  const Column target =
      end_column(header, {"target", "to", "dst", "dest", "destination", "receiver", "recipient", "post",
                          "postsynaptic", "node2", "nodeb", "vertex2", "tbus"});
  if (!source || !target) return std::nullopt;
  return EndColumns{*source, *target};
}

std::optional<EndColumns> named_ends(Cells header) {
  if (const auto ends = directed_ends(header)) return ends;
  if (header.size() > 3 && are_numbered_names(header.subspan(1))) return std::nullopt;
  for (std::size_t k = 0; k + 1 < header.size() && header.size() < most_named_columns; ++k) {
    if (name_two_ends(column_key(header[k]), column_key(header[k + 1]))) return EndColumns{k, k + 1};
  }
  return std::nullopt;
}

bool name_target_and_source(std::string_view first, std::string_view second) {
  const auto fits = [&](const Pair& roles) {
    return have_roles(column_key(second), column_key(first), roles);
  };
  // A caller acts on a callee.
  return role_of(first) < role_of(second) || std::ranges::any_of(ordered_roles, fits) || fits({"er", "ee"}) ||
         fits({"or", "ee"});
}

bool names_a_source(std::string_view name) { return role_of(name) > 0; }

bool are_numbered_names(Cells names) {
  if (names.size() < 2 || names[0].size() < 2 || !(names[0].ends_with('0') || names[0].ends_with('1')))
    return false;
  const std::string_view stem = names[0].substr(0, names[0].size() - 1);
  int next = names[0].back() - '0';
  return !parse_decimal(stem) && std::ranges::all_of(names, [&](std::string_view name) {
    return name == fmt::format("{}{}", stem, next++);
  });
}

Column named_weights(Cells header) { return find_column(header, {"weight", "weights", "edgeweight", "w"}); }

bool is_name_of_an_index(std::string_view name) {
  return find_column({&name, 1},
                     {"", "id", "index", "idx", "no", "nr", "number", "name", "label", "key", "edge",
                      "edgeid", "link", "linkid", "line", "unnamed:0", "rownames", "rowid"})
      .has_value();
}

bool counts_up(Cells cells) {
  double next = !cells.empty() && parse_decimal(cells[0]) == 1 ? 1 : 0;
  return std::ranges::all_of(cells, [&](std::string_view cell) { return parse_decimal(cell) == next++; });
}

bool are_default_names(Cells header) {
  if (!header.empty() && header[0].empty()) header = header.subspan(1);
  const auto are_numbered = [&](std::string_view stem, std::size_t first) {
    return std::ranges::all_of(
        header, [&](std::string_view name) { return name == fmt::format("{}{}", stem, first++); });
  };
  constexpr std::array stems{"V", "X", "Var", "Column", "x"};
  return !header.empty() &&
         (are_numbered("", 0) || are_numbered("X", 0) ||
          std::ranges::any_of(stems, [&](const char* stem) { return are_numbered(stem, 1); }));
}

bool could_be_counts(Cells row) {
  row = without_empty_end(row);
  return row.size() <= 3 && std::ranges::all_of(row, [](std::string_view cell) {
           return !cell.empty() && cell.size() < 10 &&
                  cell.find_first_not_of("0123456789") == std::string_view::npos;
         });
}

std::vector<std::string_view> column_names(const TextTable& table, const TableReading& reading) {
  if (!reading.has_header) {
    const Cells comment = table.commented_header();
    return directed_ends(comment) ? std::vector(comment.begin(), comment.end())
                                  : std::vector<std::string_view>();
  }
  std::vector<std::string_view> names(reading.has_row_names ? 1 : 0);
  names.insert(names.end(), table[reading.top].begin(), table[reading.top].end());
  return names;
}

std::string name_in_r(std::string_view name) {
  const auto is_letter = [](unsigned char letter) { return std::isalpha(letter) != 0 || letter > 127; };
  std::string changed = name.empty() || !(is_letter(name[0]) || name[0] == '.') ? "X" : "";
  for (const char letter : name)
    changed += is_letter(letter) || (letter >= '0' && letter <= '9') || letter == '_' ? letter : '.';
  return changed;
}

}  // namespace syncscape
