#include "app/scenario/fingerprint.hpp"

#include <fmt/core.h>

#include "app/scenario/toml_text.hpp"
#include "models/catalogue.hpp"
#include "support/archive.hpp"

namespace syncscape {
namespace {

/// All values are text, which TOML keeps as it is.
Table facts_of(const Plan& plan) {
  Table facts;
  for (const auto& [path, value] : plan.filled_in.values()) facts.push_back({path, to_inline_toml(value)});
  facts.push_back({"the sweep", to_inline_toml(sweep_table(plan))});
  const auto add_content = [&](std::string what, std::uint64_t sum) {
    facts.push_back({std::move(what), fmt::format("#{:016x}", sum)});
  };
  const InputFiles& inputs = plan.given.files();
  for (const auto& [name, model] : inputs.models) {
    if (find_file(model_catalogue(), name) == nullptr) add_content("the file " + name, checksum(model.bytes));
  }
  for (const auto& [name, file] : inputs.files) add_content("the file " + name, checksum(file.bytes));
  add_content("the network", plan.size.network_checksum);
  return facts;
}

std::string describe_change(const std::string& what, const std::string& was, const std::string& is) {
  constexpr std::size_t longest_shown = 60;
  if (was.starts_with('#') || is.starts_with('#') || std::max(was.size(), is.size()) > longest_shown)
    return what + " has changed";
  return fmt::format("{} was {}, and is now {}", what, was, is);
}

}  // namespace

std::string study_fingerprint(const Plan& plan) { return to_toml(facts_of(plan)); }

std::string difference_from(const std::string& identity, const Plan& plan) {
  const Table before = parse_toml(identity, "the saved study", "");
  const Table now = facts_of(plan);
  // A key that the user set is the likelier cause, so those come first.
  for (const auto& [what, value] : now) {
    const Value* was = find_entry(before, what);
    const std::string& is = read_text(value, what);
    if (plan.given.find(what) != nullptr && (was == nullptr || read_text(*was, what) != is))
      return describe_change(what, was != nullptr ? read_text(*was, what) : "not set", is);
  }
  for (const auto& [what, value] : before) {
    const Value* is = find_entry(now, what);
    if (is == nullptr || !same_content(*is, value))
      return describe_change(what, read_text(value, what), is != nullptr ? read_text(*is, what) : "not set");
  }
  return "";
}

}  // namespace syncscape
