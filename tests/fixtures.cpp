#include "tests/fixtures.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>

#include "app/study/fitted_points.hpp"
#include "networks/generators/generators.hpp"
#include "support/random.hpp"

namespace syncscape {

namespace fs = std::filesystem;

ScratchFolder::ScratchFolder()
    : before_(fs::current_path()), path_(fs::temp_directory_path() / "syncscape-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make a scratch folder");
  fs::current_path(path_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::current_path(before_, ignored);
  fs::remove_all(path_, ignored);
}

std::string write_file(const std::string& path, std::string_view bytes) {
  fs::create_directories(fs::absolute(path).parent_path());
  std::ofstream(path, std::ios::binary) << bytes;
  return path;
}

std::string read_file(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

LoadedNetwork read_network(const std::string& path, const FileOptions& options) {
  return parse_network(read_file(path), path, options);
}

std::vector<std::string> files_here() {
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator(".")) names.push_back(entry.path().filename());
  std::ranges::sort(names);
  return names;
}

std::string published_network(const std::string& name) {
  const fs::path path = fs::path(SYNCSCAPE_SOURCE) / ".." / "shared" / "networks" / name;
  if (fs::exists(path)) return path;
  std::cout << "SKIPPED: there is no " << path << '\n';
  return "";
}

void for_each_instruction_set(const std::function<void()>& body) {
  for (const Kernels* available : available_kernels()) {
    const WorkConditions conditions{.instruction_set = find_instruction_set(available->name)};
    const WorkScope scope(conditions);
    body();
  }
}

SweepPoint point_of(const std::string& scenario, Needs needs) {
  return FittedPoints({parse_scenario(scenario, "test.toml"), needs})[0];
}

std::vector<Trajectory> trajectories(std::span<const Run> runs, int threads) {
  std::vector<Trajectory> samples(runs.size());
  const SampleSink sink{.state = [&](std::size_t run, std::span<const double> state) {
    samples[run].emplace_back(state.begin(), state.end());
  }};
  simulate_batch(runs, sink, threads);
  return samples;
}

Trajectory trajectory(const Simulation& simulation) {
  return trajectories(std::array{Run{&simulation, 0}})[0];
}

RunSummary summary_of(const Simulation& simulation) {
  return simulate_batch(std::array{Run{&simulation, 0}})[0];
}

Network signed_network(std::size_t nodes, std::size_t links, std::uint64_t seed) {
  Network network = random_network(nodes, links, true, seed);
  RandomStream random(seed, Purpose::probe);
  for (double& weight : network.weights) weight = 1.5 * random.uniform() - 0.4;
  return network;
}

DenseMatrix dense(const Network& network) {
  DenseMatrix matrix(network.nodes(), std::vector<double>(network.nodes()));
  for (const Link& link : list_links(network)) matrix[link.target][link.source] = link.weight;
  return matrix;
}

}  // namespace syncscape
