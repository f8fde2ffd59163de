// The jobs of `run`: simulations, the measured exponent and thresholds, and what theory predicts.
#include <array>
#include <cmath>

#include "app/study/job_type.hpp"
#include "app/study/sample_buffer.hpp"
#include "app/study/theory_job.hpp"
#include "sim/exponents/measured_range.hpp"
#include "sim/exponents/transverse_exponent.hpp"
#include "sim/field/vector_field.hpp"
#include "sim/runs/attractors.hpp"
#include "validation/response.hpp"

namespace syncscape {
namespace {

/// Cuts lists of alike runs into batches that suit the lanes and the threads.
std::vector<RunList> in_batches(const WantedRuns& wanted, const std::vector<RunList>& alike) {
  std::vector<RunList> batches;
  for (const RunList& runs : alike) {
    const Simulation& simulation = wanted.point_of(runs[0]).simulation;
    const RunSize size = run_size(*simulation.unit.model, *simulation.network);
    const std::size_t widest = batch_size(runs.size(), size, wanted.threads);
    for (std::span<const RunAddress> rest = runs; !rest.empty(); rest = rest.subspan(batches.back().size())) {
      const auto batch = rest.first(std::min(widest, batch_size(rest.size(), size, 1)));
      batches.emplace_back(batch.begin(), batch.end());
    }
  }
  return batches;
}

/// Small batches share a job, so that it follows their orbit only once. Those of one network also share the
/// room for their stages, and the room for all networks must stay in the first cache.
std::vector<RunList> cut_exponents(const WantedRuns& wanted) {
  constexpr std::size_t cached_values = 400;
  constexpr std::size_t small_batch = 4000;
  std::vector<RunList> jobs;
  for (RunList& alike : wanted.sharing(
           [](const SweepPoint& point) { return std::tuple(point.synchronous, point.averaging); })) {
    const WantedRuns own{wanted.points, wanted.part, wanted.threads, std::move(alike)};
    const std::vector<RunList> batches =
        in_batches(own, own.sharing([](const SweepPoint& point) { return point.network; }));
    const std::size_t together = batches_in_a_job(batches.size(), wanted.threads);
    const Network* last_network = nullptr;
    for (std::size_t taken = together, room = 0; const RunList& batch : batches) {
      const Simulation& simulation = wanted.point_of(batch[0]).simulation;
      const std::size_t values = batch.size() * run_size(*simulation.unit.model, *simulation.network).values;
      const bool is_other = std::exchange(last_network, simulation.network.get()) != simulation.network.get();
      room += is_other ? values : 0;
      if (++taken > together || values > small_batch || (is_other && room > cached_values)) {
        jobs.emplace_back();
        taken = 1;
        room = values;
      }
      jobs.back().insert(jobs.back().end(), batch.begin(), batch.end());
    }
  }
  return side_by_side(wanted, jobs, [&](const RunList& job) {
    std::size_t values = 0;
    for (const RunAddress run : job) {
      const Simulation& simulation = wanted.point_of(run).simulation;
      values += run_size(*simulation.unit.model, *simulation.network).values;
    }
    return values <= cached_values / 2;
  });
}

/// The ε̄ of each.
std::vector<double> strengths_of(const JobInput& input) {
  std::vector<double> strengths(input.points.size());
  for (std::size_t k = 0; k < strengths.size(); ++k) strengths[k] = input.points[k]->simulation.strength;
  return strengths;
}

constexpr JobType simulation_job{
    .kind = JobKind::simulation,
    .count = [](const Plan& /*plan*/, const SweepPoint& point) { return point.runs; },
    .cut =
        [](const WantedRuns& wanted) {
          return in_batches(
              wanted, wanted.sharing([](const SweepPoint& point) { return batch_key(point.simulation); }));
        },
    .cost =
        [](const SweepPoint& first, std::size_t runs) {
          const Simulation& simulation = first.simulation;
          const Stepping& stepping = simulation.stepping;
          const Method& method = *stepping.method;
          const double steps =
              method.is_adaptive ? std::pow(stepping.tolerance, -1.0 / method.order) : 1 / stepping.step;
          return (simulation.unit.model->is_map ? 1 : method.cost * steps) * simulation.sampling.duration *
                 evaluation_cost(simulation, runs);
        },
    .compute =
        [](JobInput& input) {
          std::vector<Run> runs(input.points.size());
          for (std::size_t k = 0; k < runs.size(); ++k)
            runs[k] = {&input.points[k]->simulation, input.job.runs[k].run};
          SampleBuffer samples(input.job, input.dispatcher);
          Checkpointer& whole = input.checkpointer;
          std::string saved;
          whole.restore([&](Archive& io) { io(samples, saved); });
          const auto save = [&](std::string state) {
            samples.flush();
            whole.save([&](Archive& io) {
              io(samples, state);
              std::string().swap(state);
            });
          };
          const std::vector<RunSummary> summaries =
              simulate_batch(runs, samples.sink(input.plan), input.threads, input.progress,
                             whole.for_piece(std::move(saved), save));
          samples.flush();
          return encode_each(summaries);
        }};

constexpr JobType exponent_job{
    .kind = JobKind::exponent,
    .count = [](const Plan& /*plan*/, const SweepPoint& point) -> std::size_t {
      return point.synchronous && point.measures_exponent ? 1 : 0;
    },
    .cut = cut_exponents,
    .cost =
        [](const SweepPoint& first, std::size_t runs) {
          return averaging_evaluations(first) * evaluation_cost(first.simulation, runs);
        },
    .compute =
        [](JobInput& input) {
          std::vector<CoupledNetwork> networks;
          networks.reserve(input.points.size());
          for (const SweepPoint* point : input.points)
            networks.push_back({&point->orbit_unit(), point->averaging, point->simulation.network.get(),
                                point->simulation.strength});
          return encode_each(
              transverse_exponents(networks, input.threads, input.progress, std::move(input.checkpointer)));
        }};

constexpr JobType thresholds_job{
    .kind = JobKind::thresholds,
    .count = [](const Plan& /*plan*/, const SweepPoint& point) -> std::size_t {
      return point.synchronous && point.measures_thresholds && !strength_shapes_orbit(point) ? 1 : 0;
    },
    .cut = by_theory_and_network,
    .cost =
        [](const SweepPoint& first, std::size_t /*runs*/) {
          return 8 * averaging_evaluations(first) * evaluation_cost(first.simulation, max_lanes);
        },
    .compute =
        [](JobInput& input) {
          const SweepPoint& first = *input.points[0];
          return encode_each(measure_stable_ranges(
              first.orbit_unit(), *first.simulation.network, first.averaging, search_limit(first),
              strengths_of(input), input.threads, input.progress, std::move(input.checkpointer)));
        }};

/// Points that agree in this give responses with one batch_key.
auto response_key(const SweepPoint& point) {
  const MismatchAndNoise& forcing = point.simulation.mismatch_and_noise;
  Averaging averaging = point.averaging;
  averaging.seed = 0;  // each lane has its own
  return std::tuple(batch_key(point.simulation), point.orbit_unit().model, forcing.varied(),
                    forcing.noise.empty(), response_step(point.simulation), averaging);
}

constexpr JobType response_job{
    .kind = JobKind::response,
    .count = [](const Plan& /*plan*/, const SweepPoint& point) -> std::size_t {
      return point.synchronous && point.predicts && !point.simulation.mismatch_and_noise.is_none() ? 1 : 0;
    },
    .cut = [](const WantedRuns& wanted) { return in_batches(wanted, wanted.sharing(response_key)); },
    .cost =
        [](const SweepPoint& first, std::size_t runs) {
          return 2 * averaging_evaluations(first) * evaluation_cost(first.simulation, runs);
        },
    .compute =
        [](JobInput& input) {
          ResponseBuilder builder;
          std::vector<Response> responses(input.points.size());
          std::vector<Run> runs(responses.size());
          for (std::size_t k = 0; k < runs.size(); ++k) {
            const SweepPoint& point = *input.points[k];
            responses[k] = builder.build(point.simulation, point.orbit_unit(), point.averaging);
            runs[k] = {&responses[k].simulation, 0};
          }
          const std::vector<RunSummary> summaries =
              simulate_batch(runs, {}, input.threads, input.progress, std::move(input.checkpointer));
          std::vector<PredictedError> errors(runs.size());
          std::ranges::transform(responses, summaries, errors.begin(), response_error);
          return encode_each(errors);
        }};

constexpr JobType theory_job{
    .kind = JobKind::theory,
    .count = [](const Plan& /*plan*/, const SweepPoint& point) -> std::size_t {
      return point.predicts ? 1 : 0;
    },
    .cut = cut_theories,
    .cost = [](const SweepPoint& first, std::size_t runs) { return stability_cost(first, 24 + runs); },
    .compute = compute_theories};

constexpr JobType attractors_job{
    .kind = JobKind::attractors,
    .count = exponent_job.count,
    .compute =
        [](JobInput& input) {
          const SweepPoint& point = *input.points[0];
          return std::vector{
              encode_fields(find_attractors(point.simulation, point.orbit_unit(), point.averaging,
                                            decoded<RunPlaces>(input.job.input), input.threads))};
        },
    .follow =
        [](const SweepPoint& point, std::size_t index, const JobResults& results) {
          RunPlaces places{.reference = results.get<Exponent>(JobKind::exponent, {index})};
          for (std::size_t run = 0; run < point.runs; ++run)
            places.add(point.simulation, run, results.get<RunSummary>(JobKind::simulation, {index, run}));
          return std::isnan(places.reference.value) || (places.ends.empty() && places.starts.empty())
                     ? ""
                     : encode_fields(places);
        }};

}  // namespace

std::span<const JobType> run_jobs() {
  static constexpr std::array types{theory_job,   thresholds_job, exponent_job,
                                    response_job, simulation_job, attractors_job};
  return types;
}

}  // namespace syncscape
