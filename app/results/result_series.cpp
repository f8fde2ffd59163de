#include "app/results/result_series.hpp"

#include "app/study/sample_buffer.hpp"

namespace syncscape {
namespace {

/// Samples in a chunk, chosen so that the last chunk is nearly full.
std::size_t chunk_samples(const Sampling& sampling, std::size_t most) {
  most = std::max<std::size_t>(most, 1);
  const std::size_t chunks = (sampling.count() + most - 1) / most;
  return (sampling.count() + chunks - 1) / chunks;
}

}  // namespace

void add_series(ResultWriter& file, const Plan& plan) {
  const StudySize& size = plan.size;
  if (!plan.stores_error && !plan.stores_states) return;
  file.add_axis("run", size.runs);
  file.add_axis("time", size.longest.count(), [&](std::size_t sample) { return size.longest.time(sample); });
  if (plan.stores_error)
    file.add_array("error", {"point", "run", "time"},
                   {1, 1, chunk_samples(size.longest, error_block_values)});
  if (!plan.stores_states) return;
  const std::size_t width = size.variables.size();
  file.add_axis("variable", size.variables);
  file.add_array("state", {"point", "run", "time", "node", "variable"},
                 {1, 1, chunk_samples(size.longest, state_block_values / (size.nodes * width)),
                  state_block_values, width});
}

void store_samples(ResultWriter& file, const Plan& plan, const SweepPoint& point, const SampleBlock& block) {
  const auto [index, run] = block.run;
  if (!block.holds_states)
    return file.write("error", {index, run, block.first}, {1, 1, block.values.size()}, block.values.data());
  const std::vector<std::string>& own = point.simulation.unit.model->variables;
  const std::vector<std::string>& all = plan.size.variables;
  const std::size_t rows = block.values.size() / own.size();
  std::vector<double> values(rows * all.size(), not_a_number);
  for (std::size_t k = 0; k < own.size(); ++k) {
    const std::size_t column = std::ranges::find(all, own[k]) - all.begin();
    for (std::size_t row = 0; row < rows; ++row)
      values[row * all.size() + column] = block.values[row * own.size() + k];
  }
  const std::size_t nodes = point.simulation.network->nodes();
  file.write("state", {index, run, block.first, 0, 0}, {1, 1, rows / nodes, nodes, all.size()},
             values.data());
}

}  // namespace syncscape
