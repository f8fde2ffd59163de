// The jobs of `msf`: the search along the real axis, and Λ at blocks of the arguments that were asked for.
#include <array>
#include <cmath>
#include <deque>

#include "app/study/job_type.hpp"

namespace syncscape {
namespace {

/// Saved work is addressed by these blocks, so their size is a stored format.
constexpr std::size_t block_arguments = 32;

/// A few arguments cost little when they ride along with the search, and need no job of their own.
std::size_t count_blocks(const Plan& plan) {
  const std::size_t blocks = (plan.distinct_arguments.size() + block_arguments - 1) / block_arguments;
  return blocks > 2 ? blocks : 0;
}

/// Round values that reach a little past the last threshold.
std::vector<std::complex<double>> default_arguments(const StableRange& range, double limit) {
  double reach = limit / 10;
  if (!range.intervals.empty()) {
    const Interval last = range.intervals.back();
    reach = std::isinf(last.to.strength) ? std::max(reach, 2 * last.from.strength) : 1.25 * last.to.strength;
  }
  const double decade = std::pow(10, std::floor(std::log10(reach / 10)));
  const double step = decade * (reach >= 50 * decade ? 5 : reach >= 20 * decade ? 2 : 1);
  const double steps = std::ceil(reach / step);
  const std::vector<double> values =
      spaced_values(0, (steps + 1) * step, static_cast<std::size_t>(steps) + 2, false);
  return {values.begin(), values.end() - 1};
}

std::vector<std::string> compute_ranges(JobInput& input) {
  const bool takes_default = input.plan.distinct_arguments.empty();
  const Arguments riders = count_blocks(input.plan) == 0 ? input.plan.distinct_arguments : Arguments();
  const std::vector<Indices> groups =
      group_by(all_indices(input.points.size()), [&](std::size_t k) { return theory_key(*input.points[k]); });
  std::deque<Predictor> predictors;
  std::vector<Inquiry> inquiries;
  for (const Indices& group : groups) {
    const SweepPoint& point = *input.points[group[0]];
    predictors.emplace_back(point.simulation.unit, point.averaging, search_limit(point), input.threads);
    inquiries.push_back(predictors.back().real_axis_inquiry(riders));
  }
  const int threads = groups.size() == 1 ? input.threads : own_threads(input);
  prepare(inquiries, threads, part_of(input.progress, 0.4));

  std::vector<MsfResult> results;
  std::vector<MasterStability::Request> requests;
  for (Predictor& predictor : predictors) {
    const SweepPoint& point = *input.points[groups[results.size()][0]];
    MsfResult& result = results.emplace_back();
    result.range =
        predictor.real_axis(riders, part_of(input.progress, 0.4 / static_cast<double>(groups.size())));
    result.arguments.assign(riders.begin(), riders.end());
    if (takes_default) result.arguments = default_arguments(result.range, point.msf_limit);
    requests.push_back({&predictor.master_stability(), result.arguments});
  }
  MasterStability::learn(requests, threads, part_of(input.progress, 0.2));

  std::vector<std::string> encoded(input.points.size());
  for (std::size_t k = 0; k < groups.size(); ++k) {
    results[k].values = predictors[k].master_stability()(results[k].arguments);
    for (const std::size_t point : groups[k]) encoded[point] = encode_fields(results[k]);
  }
  return encoded;
}

constexpr JobType msf_range_job{
    .kind = JobKind::msf_range,
    .count = once_a_point,
    .cut =
        [](const WantedRuns& wanted) {
          return side_by_side(wanted, wanted.sharing(theory_key),
                              [](const RunList& /*job*/) { return true; });
        },
    .cost = [](const SweepPoint& first,
               std::size_t /*runs*/) { return stability_cost(first, 16 * block_arguments); },
    .compute = compute_ranges};

/// A job follows the orbit once for several blocks, and serves all points that share Λ.
std::vector<RunList> cut_blocks(const WantedRuns& wanted) {
  std::vector<RunList> jobs;
  for (const RunList& alike : wanted.sharing(theory_key)) {
    // Later arguments are mostly larger and take longer, so they go first.
    std::map<std::size_t, RunList, std::greater<>> by_block;
    for (const RunAddress run : alike) by_block[run.run].push_back(run);
    const std::size_t together = batches_in_a_job(by_block.size(), wanted.threads);
    for (std::size_t taken = 0; const auto& [block, runs] : by_block) {
      if (taken++ % together == 0) jobs.emplace_back();
      jobs.back().insert(jobs.back().end(), runs.begin(), runs.end());
    }
  }
  return jobs;
}

constexpr JobType msf_values_job{
    .kind = JobKind::msf_values,
    .count = [](const Plan& plan, const SweepPoint& /*point*/) { return count_blocks(plan); },
    .cut = cut_blocks,
    .cost =
        [](const SweepPoint& first, std::size_t runs) {
          return stability_cost(first, std::min<std::size_t>(runs, 8) * block_arguments);
        },
    .compute =
        [](JobInput& input) {
          const Arguments all = input.plan.distinct_arguments;
          std::vector<MsfResult> results;
          std::vector<std::complex<double>> together;
          for (const RunAddress run : input.job.runs) {
            const Arguments rest = all.subspan(run.run * block_arguments);
            const Arguments block = rest.first(std::min(rest.size(), block_arguments));
            results.push_back({.arguments = {block.begin(), block.end()}});
            together.insert(together.end(), block.begin(), block.end());
          }
          MasterStability stability(input.points[0]->simulation.unit, input.points[0]->averaging, 1);
          stability(together, input.progress);
          for (MsfResult& result : results) result.values = stability(result.arguments);
          return encode_each(results);
        }};

}  // namespace

std::span<const JobType> msf_jobs() {
  static constexpr std::array types{msf_range_job, msf_values_job};
  return types;
}

}  // namespace syncscape
