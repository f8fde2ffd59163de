#include "validation/response.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "models/variational.hpp"
#include "networks/components.hpp"
#include "sim/stepping/start.hpp"

namespace syncscape {
namespace {

double size_of_forcing(const MismatchAndNoise& mismatch_and_noise) {
  double size = 0;
  for (const auto& [parameter, values] : mismatch_and_noise.parameters)
    size = std::max(size, std::ranges::max(values) - std::ranges::min(values));
  for (const double noise : mismatch_and_noise.noise) size = std::max(size, noise);
  return size;
}

/// The averaging time, but with no more steps and samples than a standard error of about 1% needs.
Sampling response_sampling(const Simulation& given, double averaging_time) {
  constexpr double most_steps = 4e6;
  constexpr double most_samples = 1e6;
  double duration = averaging_time;
  if (!given.mismatch_and_noise.noise.empty() && !given.unit.model->is_map)
    duration = std::min(duration, std::max(most_steps * response_step(given), 4 * given.sampling.duration));
  duration = std::max(duration, 64 * given.sampling.interval);
  // An odd multiple does not fall into step with a drive or a cycle of period 2.
  const double skipped =
      given.unit.model->is_map ? 0 : std::floor(duration / given.sampling.interval / most_samples);
  return {duration, given.sampling.interval * (1 + 2 * skipped)};
}

/// Makes the run's distance the largest response of a variable as a share of its size.
void measure_against_sizes(const Simulation& given, Simulation& linear) {
  for (int copy = 0; copy < 2; ++copy) {
    for (const VariableScale& scale : given.scales) {
      linear.scales.push_back({scale.size, scale.size});
      linear.sync_sizes.push_back(scale.size);
    }
  }
}

}  // namespace

double response_step(const Simulation& given) {
  double step = given.stepping.step;
  while (step > 0.75 * given.longest_step && given.longest_step > 0) step /= 2;
  return step;
}

const ResponseBuilder::Rooted& ResponseBuilder::rooted(const Network& network) {
  if (const auto known = networks_.find(&network); known != networks_.end()) return known->second;
  const Node root = root_node(network);
  std::vector<Link> links = list_links(network);
  std::erase_if(links, [&](const Link& link) { return link.target == root; });
  for (Node node = 0; node < network.nodes(); ++node) {
    double input = 0;
    for (std::size_t k = network.row_start[root]; node != root && k < network.row_start[root + 1]; ++k) {
      links.push_back({network.sources[k], node, -network.weights[k]});
      input += network.weights[k];
    }
    links.push_back({root, node, input});
  }
  return networks_[&network] = {root, std::make_shared<const Network>(make_network(network.nodes(), links))};
}

Response ResponseBuilder::build(const Simulation& given, const Unit& synchronous,
                                const Averaging& averaging) {
  const auto& [root, network] = rooted(*given.network);
  const std::size_t dimension = synchronous.model->dimension();
  const double scale = size_of_forcing(given.mismatch_and_noise);
  Simulation linear{.unit = synchronous,
                    .network = network,
                    .strength = given.strength,
                    .initial = {.spread = 0},
                    .stepping = {.tolerance = averaging.tolerance, .max_step = averaging.max_step},
                    .sampling = response_sampling(given, averaging.time),
                    .seed = given.seed,
                    .confirms_divergence = false};
  measure_against_sizes(given, linear);
  start_at(point_in_box(synchronous, given.seed, 0, 0), linear.unit);
  linear.unit.box.resize(2 * dimension);

  const std::vector<std::size_t> varied = given.mismatch_and_noise.varied();
  for (const auto& [parameter, values] : given.mismatch_and_noise.parameters) {
    std::vector<double>& offsets = linear.mismatch_and_noise.parameters[linear.unit.parameters.size()];
    for (const double value : values) offsets.push_back((value - values[root]) / scale);
    linear.unit.parameters.push_back(0);
  }
  if (!given.mismatch_and_noise.noise.empty()) {
    linear.mismatch_and_noise.noise.resize(dimension);
    for (const double noise : given.mismatch_and_noise.noise)
      linear.mismatch_and_noise.noise.push_back(noise / scale);
    linear.mismatch_and_noise.noise_root = root;
    linear.stepping = given.stepping;
    linear.stepping.step = response_step(given);
    linear.seed = ~given.seed;  // so that it does not replay the noise of the measurement
  }
  std::shared_ptr<const Model>& model = models_[{synchronous.model.get(), varied}];
  if (!model) model = std::make_shared<Model>(with_response(*synchronous.model, varied));
  linear.unit.model = model;
  return {std::move(linear), scale};
}

PredictedError response_error(const Response& response, const RunSummary& run) {
  if (run.failure || !std::isfinite(run.mean_square)) return {};
  const double rms = std::sqrt(run.mean_square);
  const double share = response.simulation.sync_sizes.empty()
                           ? not_a_number
                           : response.scale * std::sqrt(run.mean_square_distance);
  const bool is_erratic = run.mean_square_se > 0.2 * run.mean_square;
  // A response that is only rounding has no average that converges.
  const bool is_rounding = !(share >= 32 * std::numeric_limits<double>::epsilon()) &&
                           (rms <= 1e-13 * run.size || (is_erratic && !std::isnan(share)));
  if (is_rounding) return {.rms = 0, .se = 0, .share = 0};
  if (is_erratic) return {.is_erratic = true};
  return {.rms = response.scale * rms, .se = response.scale * run.mean_square_se / (2 * rms), .share = share};
}

}  // namespace syncscape
