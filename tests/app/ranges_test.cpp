// Stable strengths, the modes behind a prediction, several attractors, and the notes on them.
// validation/reference/lorenz_windows.py and equilibria.py recompute the values that have no closed form.
#include <fmt/format.h>

#include "app/results/like_notes.hpp"
#include "app/store/hdf5_result.hpp"
#include "models/traits.hpp"
#include "sim/exponents/range_finder.hpp"
#include "support/text.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

const std::string lorenz_star = R"(unit.model = "lorenz"
  coupling.strength = 20
  network = { generator = "star", nodes = 20 }
  time.duration = 20
  measure.averaging_time = 2000)";

/// An exponent of 1 − s that is also negative in a narrow window near 0.2. The survey misses the window.
class CurveWithWindow final : public StrengthCurve {
 public:
  explicit CurveWithWindow(bool can_learn) : can_learn_(can_learn) {}

  RoughCurve survey(SearchReach /*reach*/) override {
    return {[](double strength) { return Exponent{1 - strength, 1e-3}; }, 10, 1.13, 10};
  }

  StableRange search(SearchReach reach, const std::optional<KnownExponent>& known) override {
    const auto precise = [](std::span<const double> strengths) {
      std::vector<Exponent> values;
      for (const double strength : strengths)
        values.push_back({std::min(1 - strength, 100 * std::abs(strength - 0.2) - 0.2), 1e-4});
      return values;
    };
    return search_thresholds(survey(reach), precise, false, 1e-6, can_learn_ ? known : std::nullopt);
  }

 private:
  bool can_learn_;
};

}  // namespace

TEST_CASE(
    "The search covers the scenario's strength, and goes on while the exponent is positive and falling") {
  const ScratchFolder folder;
  const Words overrides = GENERATE(Words{}, Words{"measure.msf_limit=30"}, Words{"coupling.strength=4"});
  const Report report = run_scenario(lorenz_star, overrides);
  // Λ < 0 for a > 7.83, with λ_2 = 1 and d = 1.9.
  CHECK_THAT(report.number("0/predicted/stable_strengths/0/0"),
             WithinAbs(14.87, 4 * report.number("0/predicted/stable_strengths_se/0/0")));
  CHECK(report.number("0/predicted/searched/0") == 0);
  CHECK(report.number("0/predicted/searched/1") > 20);
  CHECK_THAT(report.number("0/predicted/limiting_eigenvalue/0"), WithinAbs(1, 1e-12));
  CHECK_THAT(report.text("0/checks"), mentions("stable_strengths") && !mentions("false"));
}

TEST_CASE(
    "A limit that the user gives is not extended, and a point of a sweep has the range that it has alone") {
  const ScratchFolder folder;
  const Report alone = run_scenario(lorenz_star, {"coupling.strength=4", "measure.msf_limit=50"});
  CHECK_THAT(alone.number("0/predicted/searched/1"), WithinRel(50 * 1.9 / 20, 1e-12));
  CHECK(alone.size("0/predicted/stable_strengths") == 0);
  const Report swept = run_scenario(lorenz_star, {"sweep.coupling.strength=[20, 4]", "measure.msf_limit=50"});
  CHECK(swept.text("1/predicted") == alone.text("0/predicted"));
}

TEST_CASE("A second window of stability beyond the usual limit is found") {
  const Report report(
      {"msf", "lorenz", "--set", "coupling.signal=z", "--set", "measure.averaging_time=3000", "--at", "300"});
  REQUIRE(report.size("0/msf/stable_intervals") == 2);
  CHECK_THAT(report.number("0/msf/stable_intervals/1/0"),
             WithinAbs(110.6, 4 * std::hypot(1, report.number("0/msf/stable_intervals_se/1/0"))));
  CHECK_THAT(report.number("0/msf/values/0/exponent"),
             WithinAbs(-0.146, 4 * report.number("0/msf/values/0/se")));
  CHECK(report.number("0/msf/searched/1") >= 400);
}

TEST_CASE("Negative strengths are searched only for a negative strength") {
  const ScratchFolder folder;
  const std::string repelling = R"toml(unit.model = "kuramoto"
    coupling = { strength = -1, link = { theta = "-sin(theta_j - theta_i)" } }
    network = { generator = "ring", nodes = 6 }
    measure = { stable_strengths = true, averaging_time = 300 })toml";
  const Report report = run_scenario(repelling);
  for (const std::string side : {"0/predicted/", "0/measured/"}) {
    REQUIRE(report.size(side + "stable_strengths") == 1);
    CHECK(report.number(side + "searched/0") <= -1);
    CHECK(report.number(side + "stable_strengths/0/0") == report.number(side + "searched/0"));
    CHECK(report.number(side + "stable_strengths/0/1") == 0);
  }
  CHECK(report.text("0/predicted/cost") == "null");
  CHECK_THAT(call({"run", "s.toml"}).out, mentions("ε < 0"));
  const Report positive = run_scenario(repelling, {"coupling.strength=1"});
  CHECK(positive.number("0/predicted/searched/0") == 0);
  CHECK(positive.size("0/predicted/stable_strengths") == 0);

  // Λ = −1 − a, so both sides have a share of one interval.
  const Report both = run_scenario(R"(unit.equations = "x' = -x"
    coupling = { strength = -0.1, signal = "x", normalize = false }
    network = { generator = "complete", nodes = 2 }
    measure.averaging_time = 200)");
  CHECK(both.size("0/predicted/stable_strengths") == 1);
  CHECK_THAT(both.number("0/predicted/stable_strengths/0/0"), WithinAbs(-0.5, 1e-3));
  CHECK(both.number("0/predicted/cost") == 0);
}

TEST_CASE("A stable stretch that the survey cannot tell from its noise is found") {
  const bool has_end = GENERATE(false, true);
  const auto curve = [&](double s) { return has_end ? std::abs(s - 4) - 1 : std::max(3 - s, -1.0); };
  // The least value lies elsewhere, so the search for the best strength does not stumble on the stretch.
  const RoughCurve with_well{[&](double s) {
                               return s < 0.1 ? Exponent{std::abs(s - 0.05) * 200 - 5, 0.01}
                                              : Exponent{curve(s), 0.6};
                             },
                             10, 1.13, 10};
  const auto precise = [&](std::span<const double> strengths) {
    std::vector<Exponent> values;
    for (const double s : strengths) values.push_back({with_well.exponent(s).value, 1e-3});
    return values;
  };
  const StableRange range = search_thresholds(with_well, precise, false, 1e-6);
  REQUIRE(range.intervals.size() == 2);
  CHECK_THAT(range.intervals[1].from.strength, WithinAbs(3, 1e-3));
  CHECK_THAT(std::min(range.intervals[1].to.strength, 10.0), WithinAbs(has_end ? 5 : 10, 1e-3));
}

TEST_CASE("Intervals that contradict a listed value are searched again") {
  CurveWithWindow curve(true);
  RangeFinder finder(curve, 10, false, false, 1e-6);
  const std::array known{KnownExponent{2, {-1, 1e-4}}, KnownExponent{0.2, {-0.2, 1e-4}}};
  CHECK(finder.beside(std::span(known).first(1)).intervals.size() == 1);
  CHECK(finder.beside(known).intervals.size() == 2);
}

TEST_CASE("A range that contradicts its run is searched again, and withheld if it still does") {
  const KnownExponent own{0.2, {-0.2, 1e-4}};
  CurveWithWindow learning(true);
  const StableRange mended = RangeFinder(learning, 10, false, false, 1e-6).confirmed(own);
  REQUIRE(mended.intervals.size() == 2);
  CHECK_THAT(mended.intervals[0].from.strength, WithinAbs(0.198, 1e-3));
  CHECK_THAT(mended.intervals[0].to.strength, WithinAbs(0.202, 1e-3));
  CHECK(mended.checks.at(0).passed);

  CurveWithWindow stubborn(false);
  const StableRange withheld = RangeFinder(stubborn, 10, false, false, 1e-6).confirmed(own);
  CHECK(withheld.searched_to == 0);
  CHECK(!withheld.checks.at(0).passed);
}

TEST_CASE("Modes between the extremes of a large spectrum count, but only where there are any") {
  const ScratchFolder folder;
  // Λ peaks at 1.166 near a = 20, and is negative at both ends of this spectrum.
  const std::string lorenz = R"(unit.model = "lorenz"
    coupling = { strength = 2, signal = "z", normalize = false }
    measure = { exponent = false, averaging_time = 1000, msf_limit = 500 }
    time.duration = 1
    )";
  const Report dense =
      run_scenario(lorenz + "network = { generator = 'preferential', nodes = 3100, attach = 3 }");
  CHECK_THAT(dense.number("0/predicted/exponent"),
             WithinAbs(1.166, 4 * dense.number("0/predicted/exponent_se") + 0.01));
  CHECK_THAT(dense.number("0/predicted/limiting_eigenvalue/0"), WithinAbs(10, 3));
  CHECK_THAT(dense.text("0/checks"), mentions("unlisted_modes") && !mentions("false"));

  // A star has only the eigenvalues 1 and n. Here Λ = −1 + Re √(a (4 − a)), which is positive only between
  // them.
  const Report star = run_scenario(R"(unit.equations = "x' = -x; y' = -y - 4*x"
    coupling = { strength = 0.1, signal = { x = "y", y = "-x" }, normalize = false }
    network = { generator = "star", nodes = 3100 }
    measure = { exponent = false, averaging_time = 50 }
    time.duration = 0.2)");
  CHECK_THAT(star.number("0/predicted/exponent"), WithinAbs(-1 + std::sqrt(0.39), 0.01));
  CHECK_THAT(star.text("0/checks"), mentions("stable_strengths") && !mentions("false"));
}

TEST_CASE("Runs that end on several attractors are reported with the exponent of each") {
  const ScratchFolder folder;
  const Report report = run_scenario(R"(runs = 10
    unit.equations = "r2 = x^2 + y^2; g = -0.5 + 2*r2 - r2^2; x' = g*x - (1 + 4*r2)*y; y' = g*y + (1 + 4*r2)*x"
    coupling = { strength = 0.2, normalize = false, signal = { x = "x - 2*y", y = "y + 2*x" } }
    network = { generator = "complete", nodes = 2 }
    initial.box = { x = [-0.7, 0.7], y = [-0.7, 0.7] }
    time.duration = 100
    measure = { averaging_time = 500, msf_limit = 2 })",
                                     {"sweep.seed=[1, 3]"});
  for (const std::string point : {"0", "1"}) {
    REQUIRE(report.size(point + "/attractors") == 2);
    const auto [rest, cycle] = std::minmax(
        {report.number(point + "/attractors/0/exponent"), report.number(point + "/attractors/1/exponent")});
    CHECK_THAT(rest, WithinAbs(-0.9, 2e-3));
    CHECK_THAT(cycle, WithinAbs(1.2, 2e-3));
    CHECK(report.number(point + "/attractors/0/runs") + report.number(point + "/attractors/1/runs") == 10);
    CHECK_THAT(report.text(point + "/notes/0"), mentions("several synchronous attractors"));
  }
  CHECK(Hdf5Result("s.h5").numbers("attractor_exponent")[3] == report.number("1/attractors/1/exponent"));
  REQUIRE(call({"export", "s.h5", "-o", "t.csv"}).status == 0);
  CHECK_THAT(read_file("t.csv"),
             mentions("attractor_runs,attractor_runs_2") && mentions("predicted_searched_to"));
}

TEST_CASE("A run that leaves for another synchronous state says so") {
  const ScratchFolder folder;
  const Report report = run_scenario(R"toml(unit.model = "hindmarsh_rose"
    coupling = { strength = 1.4, link = { x = "(2 - x_i)/(1 + exp(-10*(x_j + 0.25)))" } }
    network = { generator = "ring", nodes = 4 }
    measure.prediction = false)toml");
  CHECK(report.number("0/attractors/0/runs") == 1);
  CHECK_THAT(report.number("0/attractors/0/exponent"), WithinAbs(-0.01535, 1e-4));
  CHECK_THAT(report.text("0/notes/0"), mentions("at rest at x = 0.092"));
}

TEST_CASE("Mirror images count as two attractors, and one attractor stays one") {
  const ScratchFolder folder;
  const std::string pair =
      "runs = 12\nnetwork = { generator = 'complete', nodes = 2 }\nmeasure = { prediction = false, "
      "averaging_time = 3000 }\n";
  const Report wells = run_scenario(pair +
                                    "unit.equations = \"x' = x - x^3\"\ncoupling = { strength = 0.5, signal "
                                    "= 'x' }\ninitial.box.x = [-1, 1]");
  CHECK(wells.size("0/attractors") == 2);
  CHECK_THAT(wells.number("0/attractors/1/exponent"), WithinAbs(-3, 1e-3));
  const Report phases = run_scenario(pair + R"toml(unit.equations = "theta' = 1"
    coupling = { strength = 1, link = { theta = "sin(theta_j - theta_i)" } })toml");
  CHECK(phases.text("0/attractors") == "null");
  for (const std::string model : {"lorenz", "duffing", "chua", "van_der_pol", "henon", "logistic"}) {
    CAPTURE(model);
    CHECK(run_scenario(pair + "coupling.strength = 0.45", {"unit.model=" + model}).text("0/attractors") ==
          "null");
  }
}

TEST_CASE("A run counts as synchronized on a stable attractor, although the first run's is unstable") {
  const ScratchFolder folder;
  // The slopes at rest are −0.3 and −0.7, and the coupling adds 0.4.
  const Report report = run_scenario(R"toml(runs = 8
    unit.equations = "x' = x*(1 - x)*(x - 0.3)"
    coupling = { strength = -0.3, signal = "x" }
    network = { generator = "complete", nodes = 4 }
    measure = { averaging_time = 500, prediction = false }
    sweep.seed = [1, 2, 3, 4])toml");
  int unstable_references = 0;
  for (const std::string point : {"0", "1", "2", "3"}) {
    const std::string stable =
        report.number(point + "/attractors/0/exponent") < 0 ? "/attractors/0/" : "/attractors/1/";
    CHECK_THAT(report.number(point + stable + "exponent"), WithinAbs(-0.3, 1e-3));
    CHECK(8 * report.number(point + "/measured/synchronized_fraction") ==
          report.number(point + stable + "runs"));
    unstable_references += report.number(point + "/measured/exponent") > 0 ? 1 : 0;
  }
  CHECK(unstable_references > 0);
}

TEST_CASE("The pull and the kink of a link are found in any units") {
  const std::string factor = GENERATE("1e-20", "1", "1e20");
  const auto model_with = [&](const std::string& link) {
    return point_of(fmt::format("unit.equations = \"x' = -x\"\ncoupling.link.x = '{}*({})'", factor, link),
                    Needs::unit)
        .simulation.unit.model;
  };
  CHECK(!links_vanish(*model_with("sin(x_j - x_i + 0.1)"), {}));
  CHECK(links_vanish(*model_with("(x_j + 0.1) - x_i - 0.1"), {}));
  CHECK(link_has_kink(*model_with("max(x_j - x_i, 0)"), {}));
  CHECK(!link_has_kink(*model_with("abs(x_j - x_i)^3"), {}));
  CHECK(!link_has_kink(*model_with("sin(1e9*(x_j - x_i) + 0.1)"), {}));
}

TEST_CASE("Like notes of a sweep are merged, and the weightiest comes first") {
  const std::vector<Notes> notes{
      {"The error of λ_2 was 0.5 at t = 400."},
      {"The error of λ_2 was -2e-05 at t = 400.", {"The run diverged.", Weight::no_number}},
      {"Removed 3 links.", "Removed 4 links."}};
  const std::vector<MergedNote> merged = merge_like_notes(notes);
  REQUIRE(merged.size() == 4);
  CHECK(merged[0].note.text == "The run diverged.");
  CHECK(merged[1].note.text == "The error of λ_2 was [-2e-05 to 0.5] at t = 400.");
  CHECK(merged[1].points == Indices{0, 1});
  CHECK(merged[3].note.text == "Removed 4 links.");
}

TEST_CASE("The decay slope gets a note only where a Jordan block explains it") {
  const ScratchFolder folder;
  const std::string rossler =
      "unit.model = 'rossler'\ncoupling.strength = 0.9\nmeasure = { averaging_time = 2000, msf_limit = 6 }\n";
  CHECK_THAT(
      run_scenario(rossler + "network = { generator = 'path', nodes = 10, directed = true }").text("0/notes"),
      mentions("Jordan block of size 9"));
  CHECK_THAT(run_scenario(rossler + "network = { generator = 'ring', nodes = 4 }", {"sweep.seed=[1, 2, 3]"})
                 .text(""),
             !mentions("decay slope"));
}

}  // namespace syncscape
