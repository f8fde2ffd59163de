#include <cmath>

#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

Words design_words(const std::string& keys) {
  return {"network", write_file("d.toml", "[network]\n" + keys)};
}

const std::string hub_heavy = "generator = 'scale_free'\nnodes = 90\ngamma = 2.1\nmin_degree = 3\nseed = 2\n";

}  // namespace

TEST_CASE("Each design generator gives a network on the curve of least spread") {
  const ScratchFolder folder;
  const std::string generator = GENERATE("minimal_spread", "pruned", "annealed", "exhaustive");
  const Report report(design_words("generator = '" + generator + "'\nnodes = 5\ntotal_weight = 9"));
  CHECK(report.text("0/network/eigenvalues") == "[[2.0,0.0],[2.0,0.0],[2.0,0.0],[3.0,0.0]]");
  CHECK_THAT(report.number("0/network/min_spread"), WithinRel(std::sqrt(3.0) / (4 * 9.0 / 5), 1e-14));
  CHECK(report.number("0/network/relative_cost") == 4.5);
  CHECK(report.number("0/network/landscape_cost") == 4.5);
  if (generator == "pruned") CHECK(report.size("0/network/design/0/changes") == 11);
  if (generator == "annealed" || generator == "exhaustive") {
    CHECK(report.text("0/network/design/0/succeeded") == "true");
    CHECK(report.text("0/network/design/0/proven") == "true");
  }
}

TEST_CASE("Annealing that falls short says so") {
  const ScratchFolder folder;
  const Report report(
      design_words("generator = 'annealed'\nnodes = 12\ntotal_weight = 66\nmoves = 3\nstarts = 1"));
  CHECK(report.text("0/network/design/0/succeeded") == "false");
  CHECK_THAT(report.text("0/notes"),
             mentions("did not reach the least possible spread in 1 start of 3 moves"));
}

TEST_CASE("make_optimal lists its changes, or says why there are none") {
  const ScratchFolder folder;
  write_file("links.csv", "source,target\nA,B\nB,C\nC,D\nD,B\n");
  const Report mended(design_words("file = 'links.csv'\ndirected = true\ntransform = 'make_optimal'"));
  CHECK(mended.text("0/network/optimal") == "true");
  CHECK(mended.text("0/network/before/optimal") == "false");
  CHECK(mended.text("0/network/design/0/changes") == R"([{"after":0.0,"before":1.0,"source":3,"target":1}])");
  CHECK_THAT(mended.text("0/notes"), mentions("Removed 1 link: D → B. Exact arithmetic confirms"));
  const Report refused(design_words(
      "file = 'links.csv'\ndirected = true\ntransform = { name = 'make_optimal', by = 'weights' }"));
  CHECK(refused.text("0/network/design/0/succeeded") == "false");
  CHECK_THAT(refused.text("0/notes"),
             mentions("is unchanged: node B lies on a cycle") && mentions("will find a way"));
  const Report weighted(
      design_words("matrix = [[0, 0, 0], [2, 0, 0], [0, 3, 0]]\ntransform = 'make_optimal'"));
  CHECK_THAT(weighted.text("0/notes"),
             mentions("no set of such changes") && mentions("network.weight = false"));
  const Report split(design_words("matrix = [[0, 0, 0], [0, 0, 0], [1, 1, 0]]\ntransform = 'make_optimal'"));
  CHECK_THAT(split.text("0/notes"), mentions("no node reaches all") && mentions("largest_component"));
}

TEST_CASE("perturb reports the law, and follows the seed of the scenario") {
  const ScratchFolder folder;
  const Report report(
      design_words("generator = 'path'\nnodes = 5\ndirected = true\ntransform = ['complement', "
                   "'perturb']\n[sweep]\nseed = [1, 2]"));
  CHECK(report.text("0/network/design/1/perturbation/eigenvalue") == "[4.0,0.0]");
  CHECK(report.text("0/network/design/1/perturbation/trace_condition") == "true");
  CHECK_THAT(report.number("0/network/design/1/perturbation/exponent"), WithinAbs(0.25, 0.005));
  CHECK(report.number("0/network/spread") != report.number("1/network/spread"));
}

TEST_CASE("A network that the directed rule leaves unable to synchronize is named as such") {
  const ScratchFolder folder;
  const Report plain(design_words(hub_heavy + "transform = 'negative_directed'"));
  REQUIRE(plain.text("0/network/can_synchronize") == "false");
  CHECK_THAT(plain.text("0/notes"),
             mentions("this network cannot synchronize") && mentions("keep_stable = true"));
  const Report stable(
      design_words(hub_heavy + "transform = { name = 'negative_directed', keep_stable = true }"));
  CHECK(stable.text("0/network/can_synchronize") == "true");
  CHECK(stable.number("0/network/spread") < stable.number("0/network/before/spread"));
}

TEST_CASE("The warning of lost synchrony outlasts later transforms, and gives advice that can be taken") {
  const ScratchFolder folder;
  const Report later(
      design_words(hub_heavy + "transform = ['negative_directed', { name = 'perturb', pairs = 'linked' }]"));
  CHECK_THAT(later.text("0/notes"), mentions("After negative_directed this network cannot synchronize"));
  const Report large(
      design_words("generator = 'scale_free'\nnodes = 3100\ngamma = 2.1\ntransform = ['largest_component', "
                   "'negative_directed']"));
  CHECK_THAT(large.text("0/notes"), mentions("Raise its floor") && !mentions("keep_stable"));
}

TEST_CASE("A negative-link rule tells what it did to the in-degrees, or why it did nothing") {
  const ScratchFolder folder;
  // The mean is 1.8, so the hub can lose three times 2.
  const Report star(design_words("generator = 'star'\nnodes = 10\ntransform = 'negative_directed'"));
  CHECK_THAT(star.text("0/notes"), mentions("ran from 1 to 9, and now run from 1 to 3"));
  const Report ring(design_words(
      "generator = 'ring'\nnodes = 10\ntransform = ['negative_degree', 'negative_eigenvector']"));
  CHECK_THAT(ring.text("0/notes"),
             mentions("below the floor of 3.4") && mentions("No network with up to 20%"));
}

TEST_CASE("A designed network is the same when saved and when a study is repeated") {
  const ScratchFolder folder;
  write_file(
      "d.toml",
      "unit.model = 'logistic'\ncoupling.strength = 0.7\nmeasure.averaging_time = 500\n[network]\ngenerator "
      "= 'annealed'\nnodes = 7\ntotal_weight = 13\nweights = [-1, 0, 1]\ntransform = 'make_optimal'");
  const Report first(Words{"run", "d.toml"});
  const Report again(Words{"run", "d.h5", "-o", "again.h5"});
  CHECK(again.text("0") == first.text("0"));
  REQUIRE(call({"network", "d.toml", "-o", "d.csv"}).status == 0);
  CHECK(Report(Words{"network", "d.csv"}).text("0/network/eigenvalues") ==
        first.text("0/network/eigenvalues"));
}

TEST_CASE("The negative-link rules report their progress and the degrees before and after") {
  const ScratchFolder folder;
  const std::string rule = GENERATE("negative_directed", "negative_degree", "negative_eigenvector");
  const Report report(design_words(hub_heavy + "transform = { name = '" + rule + "', stages = 4 }"));
  const std::size_t changes = report.size("0/network/design/0/changes");
  REQUIRE(changes > 0);
  CHECK(report.number("0/network/design/0/progress/0/spread") == report.number("0/network/before/spread"));
  std::size_t results = 0;
  for (std::size_t stage = 0; stage < report.size("0/network/design/0/progress"); ++stage) {
    const std::string at = "0/network/design/0/progress/" + std::to_string(stage);
    if (report.number(at + "/changed_links") != static_cast<double>(changes)) continue;
    CHECK(report.number(at + "/spread") == report.number("0/network/spread"));
    ++results;
  }
  CHECK(results == 1);
  const auto sum_of_degrees = [&](const std::string& list) {
    double sum = 0;
    for (std::size_t k = 0; k < report.size(list); ++k)
      sum += report.number(list + "/" + std::to_string(k) + "/0") *
             report.number(list + "/" + std::to_string(k) + "/1");
    return sum;
  };
  CHECK(sum_of_degrees("0/network/before/degrees/in") == report.number("0/network/links"));
  CHECK(sum_of_degrees("0/network/degrees/out") ==
        report.number("0/network/links") - 2 * static_cast<double>(changes));
}

TEST_CASE("A design that cannot be made is refused with its place, cause and remedy") {
  const ScratchFolder folder;
  const std::string ring = "generator = 'ring'\nnodes = 6\ntransform = ";
  const auto [keys, cause, remedy] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {"generator = 'exhaustive'\nnodes = 7\ntotal_weight = 9", "d.toml:3:9: network.nodes must be at most 6",
       "minimal_spread"},
      {"generator = 'annealed'\nnodes = 500\ntotal_weight = 900", "at most 24", "minimal_spread"},
      {"generator = 'pruned'\nnodes = 10\ntotal_weight = 8",
       "d.toml:4:16: network.total_weight must be at least 9", "cannot synchronize"},
      {"generator = 'minimal_spread'\nnodes = 4\ntotal_weight = 13", "at most 12", "more nodes"},
      {"generator = 'annealed'\nnodes = 6\ntotal_weight = 13\nweights = [1, -1]", "must be even",
       "next even"},
      {"generator = 'annealed'\nnodes = 6\ntotal_weight = 13\nweights = [0, 2]",
       "d.toml:5:11:", "[-1, 0, 1]"},
      {"generator = 'grown_optimal'\nnodes = 4\nk = 5", "network.k must be at most 4", "Lower it"},
      {ring + "'complment'", "there is no transform", "'complement'?"},
      {ring + "{ name = 'complement', alfa = 2 }", "unknown key 'alfa' in complement", "alpha"},
      {ring + "{ name = 'make_optimal', by = 'magic' }", "by must be", "\"removal\""},
      {ring + "{ name = 'negative_eigenvector', fraction = 2 }", "fraction must be from 0 to 1",
       "in that range"},
      {ring + "{ name = 'negative_directed', margin = 0.1 }", "margin has no effect", "keep_stable = true"},
      {ring + "['perturb', 'negative_degree']", "needs every link to have weight 1",
       "network.weight = false"},
      {ring + "'negative_degree'\ndirected = true", "needs an undirected network", "negative_directed"},
      {"generator = 'ring'\nnodes = 20000\ntransform = 'complement'", "the limit for complement is 14142",
       "smaller"},
      {"generator = 'ring'\nnodes = 5000\ntransform = 'negative_eigenvector'", "is 3000", "negative_degree"},
  }));
  const Outcome outcome = call(design_words(keys));
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, mentions("d.toml:") && mentions(cause) && mentions(remedy));
}

TEST_CASE("The measured rate of convergence has cusps at the multiples of n - 1") {
  const ScratchFolder folder;
  const Report report = run_scenario(example("cusps"));
  const auto exponent = [&](int links) {
    return report.number(std::to_string(links - 10) + "/measured/exponent");
  };
  for (int links = 10; links <= 30; ++links) {
    // The logistic map has Λ(a) = ln 2 + ln |1 − a|, where a = 4.5 λ / m and λ is m / 5 rounded either way.
    const double farthest = std::max(std::abs(1 - 4.5 * std::floor(links / 5.0) / links),
                                     std::abs(1 - 4.5 * std::ceil(links / 5.0) / links));
    CAPTURE(links);
    CHECK_THAT(exponent(links), WithinAbs(std::log(2 * farthest), 0.02));
    if (links % 5 != 0)
      CHECK(exponent(links) > std::max(exponent(links / 5 * 5), exponent(links / 5 * 5 + 5)) + 0.1);
  }
}

TEST_CASE("Removing links speeds up one network, and negative links make another synchronize") {
  const ScratchFolder folder;
  // In a single run both errors can cross the level after the same spike.
  const Report removal = run_scenario(example("link_removal"), {"runs=8"});
  CHECK(removal.number("1/network/links") < removal.number("0/network/links"));
  CHECK(removal.number("0/measured/exponent") < 0);
  CHECK(removal.number("1/measured/exponent") < 1.5 * removal.number("0/measured/exponent"));
  CHECK(removal.number("1/measured/sync_time") < removal.number("0/measured/sync_time"));
  const Report negative = run_scenario(example("negative_links"));
  // Rössler units are stable for 0.186 < a < 4.614, so no other strength would do either.
  CHECK(negative.number("0/network/eigenratio") > 4.614 / 0.186);
  CHECK(negative.number("0/measured/exponent") > 0);
  CHECK(negative.number("0/measured/synchronized_fraction") == 0);
  CHECK(negative.number("1/measured/exponent") < 0);
  CHECK(negative.number("1/measured/synchronized_fraction") == 1);
}

}  // namespace syncscape
