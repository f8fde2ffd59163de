#include "app/scenario/fingerprint.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/scenario/toml_text.hpp"
#include "support/archive.hpp"

namespace syncscape {
namespace {

constexpr const char* given_keys_fact = "the given keys";
constexpr const char* format_fact = "the format";
constexpr const char* network_fact = "the network";

/// No key of a scenario has a space in it.
bool is_key_fact(const Entry& fact) { return !fact.key.starts_with("the "); }

/// Each as [key], or as [key, name] for an entry of a table that is overridden by name.
List given_keys(const Settings& given) {
  List keys;
  for (const auto& [path, value] : given.values()) {
    if (find_key(path, {}).kind != KeyKind::by_name) {
      keys.emplace_back(List(1, path));
      continue;
    }
    for (const Entry& entry : *value.as<Table>()) keys.emplace_back(List{path, entry.key});
  }
  return keys;
}

/// All values are text, which TOML keeps as it is.
Table facts_of(const Plan& plan) {
  Table facts;
  const auto add_content = [&](std::string what, std::uint64_t sum) {
    facts.push_back({std::move(what), fmt::format("#{:016x}", sum)});
  };
  StudyRequest request = plan.request;
  if (request.command != Command::run)
    facts.push_back({"the command", std::string(command_name(request.command))});
  if (!request.arguments.empty()) add_content("the list of arguments", checksum(to_bytes(request.arguments)));
  if (request.exponent_count > 0) facts.push_back({"the count", std::to_string(request.exponent_count)});
  for (const auto& [path, value] : plan.filled_in.values()) facts.push_back({path, to_inline_toml(value)});
  facts.push_back({"the sweep", to_inline_toml(sweep_table(plan))});
  for (const auto& [name, sum] : plan.file_checksums) add_content("the file " + name, sum);
  facts.push_back({format_fact, "2"});
  add_content(network_fact, plan.size.network_checksum);
  facts.push_back({given_keys_fact, to_inline_toml(given_keys(plan.given))});
  return facts;
}

Table parse_facts(const std::string& fingerprint) { return parse_toml(fingerprint, "the saved study", ""); }

std::string fact_text(const Table& facts, const std::string& what) {
  const Value* value = find_entry(facts, what);
  return value != nullptr ? read_text(*value, what) : "not set";
}

Value fact_value(const Table& facts, const std::string& what) {
  return parse_toml_value(fact_text(facts, what), {"the saved study"}).value_or(Value());
}

/// Empty if the two are equal.
std::string describe_change(const std::string& what, const std::string& was, const std::string& is) {
  constexpr std::size_t longest_shown = 60;
  if (was == is) return "";
  if (was.starts_with('#') || is.starts_with('#') || std::max(was.size(), is.size()) > longest_shown)
    return what + " has changed";
  return fmt::format("{} was {}, and is now {}", what, was, is);
}

class FactComparer {
 public:
  FactComparer(Table before, Table now) : before_(std::move(before)), now_(std::move(now)) {}

  std::string change_of(const std::string& what) const {
    const auto text = [&](const Table& facts) {
      return what == "the command" && find_entry(facts, what) == nullptr ? "run" : fact_text(facts, what);
    };
    return describe_change(what, text(before_), text(now_));
  }

  bool is_of_format1() const { return find_entry(before_, format_fact) == nullptr; }

  /// Of a key that the user gives now or gave then.
  std::string change_of_given_key() const {
    for (const Table* facts : {&now_, &before_}) {
      const Value keys = fact_value(*facts, given_keys_fact);
      for (const Value& key : keys.as<List>() != nullptr ? *keys.as<List>() : List()) {
        const List& steps = read_list(key, given_keys_fact, "[]");
        const std::string& path = read_text(steps[0], given_keys_fact);
        std::string change = change_of(path);
        if (!change.empty() && steps.size() > 1)
          change = change_of_entry(path, read_text(steps[1], given_keys_fact));
        if (!change.empty()) return change;
      }
    }
    return "";
  }

  /// Of the sweep, a file or what the command was asked for.
  std::string change_of_other_input() const {
    for (const Table* facts : {&before_, &now_}) {
      for (const Entry& fact : *facts) {
        if (is_key_fact(fact) || fact.key == given_keys_fact || fact.key == format_fact ||
            fact.key == network_fact)
          continue;
        if (std::string change = change_of(fact.key); !change.empty()) return change;
      }
    }
    return "";
  }

  Table changed_keys() const {
    Table changed;
    for (const Entry& fact : before_) {
      if (is_key_fact(fact) && !change_of(fact.key).empty())
        changed.push_back({fact.key, fact_value(before_, fact.key)});
    }
    return changed;
  }

  /// Only numbers and flags have defaults that can cease to be filled in. Any other key was the user's.
  bool was_removed(const std::string& path) const {
    const KeyKind kind = find_key(path, {"the saved study"}).kind;
    return find_entry(now_, path) == nullptr && kind >= KeyKind::text;
  }

 private:
  std::string change_of_entry(const std::string& path, const std::string& name) const {
    const auto text = [&](const Table& facts) -> std::string {
      const Value table = fact_value(facts, path);
      const Value* entry = table.as<Table>() != nullptr ? find_entry(*table.as<Table>(), name) : nullptr;
      return entry != nullptr ? to_inline_toml(*entry) : "not set";
    };
    return describe_change(fmt::format("{}.{}", path, name), text(before_), text(now_));
  }

  Table before_;
  Table now_;
};

}  // namespace

std::string study_fingerprint(const Plan& plan) { return to_toml(facts_of(plan)); }

std::string with_given_keys(const std::string& fingerprint, const Settings& given) {
  Table facts = parse_facts(fingerprint);
  if (find_entry(facts, given_keys_fact) == nullptr)
    facts.push_back({given_keys_fact, to_inline_toml(given_keys(given))});
  return to_toml(facts);
}

StudyComparison compare_study(const std::string& fingerprint, const Plan& plan) {
  const FactComparer facts(parse_facts(fingerprint), facts_of(plan));
  for (std::string change : {facts.change_of("the command"), facts.change_of_given_key()}) {
    if (!change.empty()) return {std::move(change)};
  }
  Table changed = facts.changed_keys();
  if (const std::string change = facts.change_of_other_input(); !change.empty()) {
    // A model's file acts through keys, which say more.
    const bool is_by_key = change.starts_with("the file") && !changed.empty();
    return {is_by_key ? fmt::format("{}: {}", change, facts.change_of(changed[0].key)) : change};
  }
  for (const Entry& key : changed) {
    if (facts.was_removed(key.key)) return {facts.change_of(key.key)};
  }
  // Another default may well give another network. Release 0.1.0 took its checksum of labels that are now
  // mended, and there the checksums of the files have to do.
  const bool can_compare = changed.empty() && !(plan.size.has_mended_labels && facts.is_of_format1());
  return {can_compare ? facts.change_of(network_fact) : "", std::move(changed)};
}

Plan with_earlier_defaults(Plan plan, Scenario scenario, const std::string& fingerprint) {
  const Table earlier = compare_study(fingerprint, plan).earlier_defaults;
  if (earlier.empty()) return plan;
  Settings defaults = scenario.settings.empty_part({"the saved study"});
  for (const auto& [path, value] : earlier) {
    defaults.assign(path, value);
    if (scenario.settings.find(path) == nullptr) scenario.settings.mark_as_default(path);
  }
  scenario.as_given = plan.as_given;
  scenario.settings.underlay(defaults);
  Plan kept = make_plan(scenario, plan.request);
  kept.given = plan.given;
  kept.warnings = plan.warnings;
  for (const auto& [path, value] : earlier) {
    const std::string shown = to_inline_toml(value);
    kept.warnings.push_back(fmt::format(
        "{} keeps the value that this study began with{}, although a new study would take another.", path,
        shown.size() <= 60 ? ", " + shown : ""));
  }
  return kept;
}

}  // namespace syncscape
