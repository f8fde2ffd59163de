#include <cstdlib>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "app/cases/case.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

/// Sets a variable of the environment while it lives.
class ScopedVariable {
 public:
  ScopedVariable(const char* name, const std::string& value) : name_(name) {
    if (const char* earlier = std::getenv(name)) before_ = earlier;
    setenv(name, value.c_str(), 1);
  }
  ScopedVariable(const ScopedVariable&) = delete;
  ScopedVariable& operator=(const ScopedVariable&) = delete;
  ~ScopedVariable() { before_ ? setenv(name_, before_->c_str(), 1) : unsetenv(name_); }

 private:
  const char* name_;
  std::optional<std::string> before_;
};

/// Complete networks of 3, 4 and 5 nodes, which have 6, 12 and 20 links. The full set has 10 nodes.
const std::string complete_study = R"(title = "Complete networks"
values = { n = "/*/network/nodes", m = "/*/network/links" }
[[study]]
command = "network"
scenario = "network.generator = 'complete'"
quick = [{ "network.nodes" = 3 }, { "sweep.network.nodes" = [4, 5] }]
full."network.nodes" = 10
[[study.check]]
claim = "All pairs are linked."
source = "counting"
)";

Outcome validate_text(const std::string& text, const Words& options = {}) {
  const ScratchFolder folder;
  Words arguments{"validate", write_file("own.toml", text)};
  arguments.insert(arguments.end(), options.begin(), options.end());
  return call(arguments);
}

nlohmann::json first_check(const Outcome& outcome) {
  return nlohmann::json::parse(outcome.out).at("cases").at(0).at("checks").at(0);
}

}  // namespace

TEST_CASE("The quick validation set passes in an empty folder, and leaves nothing behind") {
  const ScratchFolder folder;
  const ScopedVariable temporary("TMPDIR", std::filesystem::current_path());
  const Outcome outcome = call({"validate", "--json"});
  const auto report = nlohmann::json::parse(outcome.out);
  CHECK(report.at("cases").size() == validation_cases().size());
  Words differing;
  for (const auto& subject : report.at("cases")) {
    for (auto check : subject.at("checks")) {
      check.erase("values");
      INFO(subject.at("name").dump() << ": " << check.dump());
      CHECK(check.at("status") != "fail");
      if (check.at("status") == "differs") differing.push_back(subject.at("name"));
    }
  }
  // docs/validation.md explains these.
  CHECK(differing == Words{"negative_directed", "negative_undirected"});
  CHECK(outcome.status == 0);
  CHECK(outcome.errors.empty());
  CHECK(files_here().empty());
}

TEST_CASE("Every validation case has a full set, and is in the manual") {
  const std::string manual = read_file(SYNCSCAPE_SOURCE "/docs/validation.md");
  for (const EmbeddedFile& file : validation_cases()) {
    const std::string name(file.name);
    CHECK_NOTHROW(read_case(name, file.text, name, true));
    CHECK_THAT(manual, mentions("`" + name + "`"));
  }
}

TEST_CASE("Validation prints each claim with its source and figures, on any number of threads") {
  const ScratchFolder folder;
  const Outcome outcome = call({"validate", "compensation", "zero_error", "--threads", "1"});
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.out, mentions("  pass     The third scales the three inputs of two nodes by 2/3.\n") &&
                              mentions("source: Nishikawa and Motter (2010), Fig. 1") &&
                              mentions("expected 0.666667   obtained 0.666667   tolerance 1e-12") &&
                              mentions("expected true   obtained true") && !mentions("rossler"));
  CHECK(call({"validate", "compensation", "zero_error", "--threads", "3"}).out == outcome.out);
}

TEST_CASE("A wrong expectation in a real case fails") {
  std::string text(find_file(validation_cases(), "compensation")->text);
  const std::string right = R"(expected = "2/3")";
  const Outcome outcome =
      validate_text(text.replace(text.find(right), right.size(), "expected = 0.66666666"));
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.out, mentions("  fail     The third scales") && mentions("1 check, in own"));
  CHECK_THAT(outcome.errors, mentions("1 of 1 case failed"));
}

TEST_CASE("A check passes, differs or fails as its comparison says") {
  const std::string differs = "\ndiffers = { reason = 'We count both ways.', range = [6, 20] }";
  const auto [check, status] = GENERATE_COPY(table<std::string, std::string>({
      {"value = 'm'\nexpected = 'n*(n - 1)'", "pass"},
      {"value = 'm'\nexpected = [6, 12, 21]", "fail"},
      {"value = 'm'\nexpected = [6, 12, 21]\ntolerance = 1", "pass"},
      {"value = 'm'\nexpected = [6, 12, 19]\ntolerance = 0.99", "fail"},
      {"value = 'm'\nexpected = [6, 12, 21]\nwhere = 'n < 5'", "pass"},
      {"value = 'm'\nat_least = 6", "pass"},
      {"value = 'm'\nabove = 6", "fail"},
      {"value = 'm'\nat_most = 20", "pass"},
      {"value = 'm'\nbelow = 20", "fail"},
      {"value = 'm'\nexpected = 'n*(n - 1)/2'" + differs, "differs"},
      {"value = 'm + 1'\nexpected = 'n*(n - 1)/2'" + differs, "fail"},
      {"value = 'm'\nexpected = 'n*(n - 1)'" + differs, "pass"},
      {"value = [{ min = 'm' }, { max = 'm' }, { sum = 'm' }, { mean = 'n' }]\nexpected = [6, 20, 38, 4]",
       "pass"},
      {"value = { se = 'n' }\nexpected = '1/sqrt(3)'\ntolerance = 1e-15", "pass"},
      {"value = { steps = { sorted = '-m' } }\nexpected = [8, 6]", "pass"},
      {"value = { sum = 'm', by = 'mod(n, 2)' }\nexpected = [12, 26]", "pass"},
      {"value = { sum = 'm', where = 'n > 3' }\nexpected = 32", "pass"},
      {"value = '/*/network/eigenvalues/*/0'\nexpected = 'n'\ntolerance = 1e-12", "pass"},
      {"value = ['/-1/network/eigenvalues/#', '/0/network/before=null']\nexpected = [4, true]", "pass"},
      // What is missing never passes.
      {"value = '/*/network/lnks'\nat_least = 0", "fail"},
      {"value = '/3/network/links'\nat_least = 0" + differs, "fail"},
      {"value = { max = '/*/network/before' }\nat_most = 1", "fail"},
      {"value = 'm'\nexpected = [6, 12]", "fail"},
      {"value = 'm'\nexpected = 'm'\nwhere = 'n > 5'", "fail"},
      {"value = 'm'\nexpected = 0\ntolerance = '1/(n - n)'", "fail"},
  }));
  CAPTURE(check);
  const Outcome outcome = validate_text(complete_study + check, {"--json"});
  CHECK(first_check(outcome).at("status") == status);
  CHECK(outcome.status == (status == "fail" ? 1 : 0));
}

TEST_CASE("A known difference prints its reason and its range") {
  const Outcome outcome = validate_text(complete_study +
                                        "value = 'm'\nexpected = 'n*(n - 1)/2'\nlabels = ['n']\n"
                                        "differs = { reason = 'We count both ways.', range = [6, 20] }");
  CHECK_THAT(outcome.out, mentions("  differs  All pairs are linked.") &&
                              mentions("expected 10   obtained 20   tolerance 0   (n = 5, the worst of 3)") &&
                              mentions("reason: We count both ways. That explains values from 6 to 20."));
}

TEST_CASE("The full set takes its own sizes") {
  const std::string text = complete_study + "value = 'm'\nexpected = 90";
  CHECK(validate_text(text).status == 1);
  const Outcome outcome = validate_text(text, {"--full", "--json"});
  CHECK(outcome.status == 0);
  CHECK(first_check(outcome).at("obtained") == 90);
}

TEST_CASE("A command that fails makes its checks fail, with its message") {
  std::string text = complete_study + "value = 1\nexpected = 1";
  const Outcome outcome = validate_text(text.replace(text.find("'complete'"), 10, "'compleet'"), {"--json"});
  CHECK(outcome.status == 1);
  CHECK_THAT(first_check(outcome).at("reason").get<std::string>(), mentions("Did you mean 'complete'?"));
}

TEST_CASE("An unknown or malformed case is bad input, before anything runs") {
  const Outcome unknown = call({"validate", "growth", "rosler"});
  CHECK(unknown.status == 2);
  CHECK(unknown.out.empty());
  CHECK_THAT(unknown.errors, mentions("there is no case 'rosler'") && mentions("Did you mean 'rossler'?"));

  const auto [check, cause] = GENERATE(table<std::string, std::string>({
      {"value = 'm'", "exactly one comparison"},
      {"value = 'm'\nexpected = 1\nabove = 0", "exactly one comparison"},
      {"expected = 1", "has no 'value'"},
      {"value = 'm'\nexpected = 1\ntolerence = 1", "Did you mean 'tolerance'?"},
      {"value = 'links'\nexpected = 1", "there is no value 'links'"},
      {"value = { median = 'm' }\nexpected = 1", "names no reduction"},
      {"value = 'm'\nexpected = 1\ndiffers.reason = 'Unknown.'", "has no 'range'"},
  }));
  const Outcome outcome = validate_text(complete_study + check);
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK_THAT(outcome.errors, mentions("own.toml:") && mentions(cause));
}

TEST_CASE("Validation needs no temporary folder, and says so if it is one of several ranks") {
  const ScratchFolder folder;
  const ScopedVariable temporary("TMPDIR", "absent");
  CHECK(call({"validate", "growth"}).status == 0);
  const ScopedVariable ranks("OMPI_COMM_WORLD_SIZE", "2");
  CHECK_THAT(call({"validate", "growth"}).errors, mentions("without mpirun"));
}

}  // namespace syncscape
