// What several groups of tests need.
#pragma once

#include <string>

#include "app/scenario/plan.hpp"
#include "sim/runs/batch.hpp"

namespace syncscape {

/// An empty folder, which is the current one while this lives.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

 private:
  std::string before_;
  std::string path_;
};

/// Returns the path.
std::string write_file(const std::string& path, std::string_view bytes);
std::string read_file(const std::string& path);
LoadedNetwork read_network(const std::string& path, const FileOptions& options = {});
/// Sorted.
std::vector<std::string> files_here();

/// A published network beside the checkout. If it is absent the result is empty, and the test counts as
/// skipped.
std::string published_network(const std::string& name);

/// Runs the body with each instruction set that this processor has.
void for_each_instruction_set(const std::function<void()>& body);

SweepPoint point_of(const std::string& scenario, Needs needs = Needs::everything);

/// Every sample of each run: [run][sample][node × variable].
using Trajectory = std::vector<std::vector<double>>;
std::vector<Trajectory> trajectories(std::span<const Run> runs, int threads = 1);
Trajectory trajectory(const Simulation& simulation);
RunSummary summary_of(const Simulation& simulation);

/// Links of both signs, with weights that are not round.
Network signed_network(std::size_t nodes, std::size_t links, std::uint64_t seed);

/// [target][source].
using DenseMatrix = std::vector<std::vector<double>>;
DenseMatrix dense(const Network& network);

}  // namespace syncscape
