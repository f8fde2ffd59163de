#include "app/cases/case.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/scenario/toml_text.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

/// One table of a case's file.
class CaseTable {
 public:
  CaseTable(const Value& value, std::string_view name, const std::vector<std::string>& keys)
      : table_(read_table(value, name, "{ key = value }")), place_(value.place), name_(name) {
    require_known_keys(table_, name, keys);
  }

  const Value* find(std::string_view key) const { return find_entry(table_, key); }
  Value get(std::string_view key, const Value& fallback) const {
    return find(key) != nullptr ? *find(key) : fallback;
  }
  const Value& need(std::string_view key) const {
    if (const Value* value = find(key)) return *value;
    throw InputError(place_, fmt::format("{} has no '{}'", name_, key), "Add it.");
  }
  /// On one line, however it was broken in the file.
  std::string sentence(std::string_view key) const {
    return replace_all(trim(read_text(need(key), key)), "\n", " ");
  }
  Table values() const {
    return read_table(get("values", Table()), "values", R"(values.n = "/*/network/nodes")");
  }

 private:
  const Table& table_;
  const Place& place_;
  std::string_view name_;
};

KnownDifference read_difference(const Value& given) {
  const CaseTable table(given, "differs", {"reason", "range"});
  const std::vector<double> range =
      read_numbers(table.need("range"), "range", 2, "the least and the greatest");
  return {table.sentence("reason"), range[0], range[1]};
}

Check read_check(const Value& given) {
  std::vector<std::string> keys{"claim", "source", "value", "tolerance", "where", "labels", "differs"};
  keys.insert(keys.end(), relation_keys.begin(), relation_keys.end());
  const CaseTable table(given, "the check", keys);
  const auto is_given = [&](std::string_view key) { return table.find(key) != nullptr; };
  if (std::ranges::count_if(relation_keys, is_given) != 1) {
    throw InputError(given.place, "a check makes exactly one comparison",
                     "Give one of expected, at_least, at_most, above and below.");
  }
  const auto* relation = std::ranges::find_if(relation_keys, is_given);
  Check check{.claim = table.sentence("claim"),
              .source = table.sentence("source"),
              .value = table.need("value"),
              .relation = static_cast<Relation>(relation - relation_keys.begin()),
              .target = table.need(*relation),
              .tolerance = table.get("tolerance", 0),
              .where = table.get("where", true)};
  if (const Value* labels = table.find("labels"))
    check.labels = read_list(*labels, "labels", R"(["n", "m"])");
  for (const Value& label : check.labels) read_text(label, "each label");
  if (const Value* differs = table.find("differs")) check.differs = read_difference(*differs);
  return check;
}

std::vector<std::string> read_command(const Value& given) {
  std::vector<std::string> words;
  for (const std::string_view word : split(read_text(given, "command"), ' ')) {
    if (!word.empty()) words.emplace_back(word);
  }
  const std::vector<std::string> commands{"run", "msf", "lyapunov", "network"};
  const std::string name = words.empty() ? "" : words[0];
  if (std::ranges::count(commands, name) == 0)
    throw InputError(given.place, fmt::format("a case cannot call '{}'", name), suggest(name, commands));
  return words;
}

/// A table of keys to set is one call, a list of tables is several, and false is none.
std::vector<std::vector<std::string>> read_calls(const Value& given, std::string_view name) {
  if (given.as<bool>() != nullptr && !*given.as<bool>()) return {};
  constexpr std::string_view example = R"({ "network.nodes" = 1000 })";
  std::vector<std::vector<std::string>> calls;
  for (const Value& call : given.as<List>() != nullptr ? read_list(given, name, example) : List{given}) {
    calls.emplace_back();
    for (const auto& [key, value] : read_table(call, name, example))
      calls.back().push_back(fmt::format("{}={}", key, to_inline_toml(value)));
  }
  return calls;
}

CaseStudy read_case_study(const Value& given, Table values, bool full) {
  const CaseTable table(given, "the study", {"command", "scenario", "quick", "full", "values", "check"});
  const Value quick = table.get("quick", Table());
  const Value whole = table.get("full", quick.as<bool>() != nullptr ? Table() : quick);
  const std::array calls{read_calls(quick, "quick"), read_calls(whole, "full")};
  for (Entry& entry : table.values()) values.push_back(std::move(entry));
  CaseStudy study{read_command(table.need("command")), read_text(table.need("scenario"), "scenario"),
                  calls[full ? 1 : 0], std::move(values)};
  for (const Value& check : read_list(table.need("check"), "check", "[[study.check]]"))
    study.checks.push_back(read_check(check));
  return study;
}

}  // namespace

Case read_case(std::string name, std::string_view text, const std::string& source, bool full) {
  Value whole = parse_toml(text, source, "");
  whole.place = {source};
  const CaseTable table(whole, "the case", {"title", "values", "study"});
  Case result{std::move(name), table.sentence("title")};
  for (const Value& given : read_list(table.need("study"), "study", "[[study]]")) {
    CaseStudy study = read_case_study(given, table.values(), full);
    if (!study.calls.empty()) result.studies.push_back(std::move(study));
  }
  if (result.studies.empty())
    throw InputError({source}, "this case has no study in this set", full ? "Drop --full." : "Add --full.");
  return result;
}

}  // namespace syncscape
