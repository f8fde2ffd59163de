#include "validation/master_stability.hpp"

#include <algorithm>
#include <set>

#include "sim/exponents/shared_steps.hpp"
#include "sim/exponents/tangent_growth.hpp"
#include "sim/exponents/threshold_search.hpp"

namespace syncscape {
namespace {

/// The equations are real, so Λ(ā) = Λ(a).
std::pair<double, double> key(std::complex<double> a) { return {a.real(), std::abs(a.imag())}; }

/// Arguments of like size need like steps, so they will share a batch. The real ones come first.
std::vector<std::complex<double>> in_batch_order(const std::set<std::pair<double, double>>& keys) {
  std::vector<std::complex<double>> arguments;
  arguments.reserve(keys.size());
  for (const auto& [real, imaginary] : keys) arguments.emplace_back(real, imaginary);
  std::ranges::stable_sort(arguments, {}, [](auto a) { return std::pair(a.imag() != 0, -std::abs(a)); });
  return arguments;
}

std::vector<TangentSystem> mode_systems(Arguments arguments) {
  std::vector systems{TangentSystem{TangentForm::real_mode}, TangentSystem{TangentForm::complex_mode}};
  for (const std::complex<double> a : arguments) systems[a.imag() != 0 ? 1 : 0].couplings.push_back(a);
  return systems;
}

}  // namespace

MasterStability::MasterStability(Unit unit, const Averaging& averaging, int threads)
    : unit_(std::move(unit)), averaging_(averaging), threads_(threads) {
  averaging_.orbit = std::max<std::uint64_t>(averaging.orbit, 1);  // not the one that a measurement follows
}

MasterStability MasterStability::coarse() const {
  return {unit_, for_survey(averaging_, is_map()), threads_};
}

std::unique_ptr<MasterStability> MasterStability::on_other_orbit(std::size_t index) const {
  Averaging other = averaging_;
  other.orbit += 1 + index;
  return std::make_unique<MasterStability>(unit_, other, threads_);
}

MasterStability::Request MasterStability::request_of(const std::function<void(MasterStability&)>& ask) {
  MasterStability listener(unit_, averaging_, threads_);
  listener.only_listens_ = true;
  ask(listener);
  Request request{this};
  for (const auto& [a, unknown] : listener.known_) request.arguments.emplace_back(a.first, a.second);
  return request;
}

std::vector<std::complex<double>> MasterStability::unknown_among(Arguments arguments) {
  const std::scoped_lock lock(mutex_);
  std::set<std::pair<double, double>> missing;
  for (const std::complex<double> a : arguments) {
    if (!known_.contains(key(a))) missing.insert(key(a));
  }
  return in_batch_order(missing);
}

void MasterStability::learn(std::span<const Request> requests, int threads, const ProgressReport& progress) {
  // A piece follows the orbit for itself, with as many tangents as stay in the cache.
  constexpr std::size_t most_vectors = 64;
  constexpr std::size_t fewest_vectors = 4;  // which cost about as much as the orbit
  constexpr std::size_t most_beside_others = 128;
  const std::vector<Indices> by_function =
      group_by(all_indices(requests.size()), [&](std::size_t k) { return requests[k].function; });
  std::vector<Request> pieces;
  std::vector<OrbitSubject> orbits;
  for (const Indices& own : by_function) {
    MasterStability& function = *requests[own[0]].function;
    std::vector<std::complex<double>> wanted;
    for (const std::size_t k : own) std::ranges::copy(requests[k].arguments, std::back_inserter(wanted));
    wanted = function.unknown_among(wanted);
    const std::size_t own_threads = std::max<std::size_t>(1, threads / by_function.size());
    const std::size_t size =
        widest_vector *
        std::clamp((wanted.size() - 1) / (widest_vector * own_threads) + 1, fewest_vectors, most_vectors);
    for (Arguments rest = wanted; !rest.empty(); rest = rest.subspan(pieces.back().arguments.size())) {
      const Arguments piece = rest.first(std::min(size, rest.size()));
      pieces.push_back({&function, {piece.begin(), piece.end()}});
      orbits.push_back({piece.size() <= most_beside_others ? &function.unit_ : nullptr, function.averaging_});
    }
  }

  const std::vector<Indices> tasks = sharing_steps(orbits, threads);
  run_tasks(tasks.size(), threads, [&](std::size_t task) {
    std::vector<TangentSubject> subjects;
    for (const std::size_t k : tasks[task]) {
      const auto& [function, arguments] = pieces[k];
      subjects.push_back({&function->unit_, function->averaging_, mode_systems(arguments)});
    }
    const auto found = tangent_growth(subjects, 1, part_of(progress, 1 / static_cast<double>(tasks.size())));
    for (std::size_t k = 0; k < found.size(); ++k) {
      const auto& [function, arguments] = pieces[tasks[task][k]];
      const std::scoped_lock lock(function->mutex_);
      for (std::size_t i = 0; i < arguments.size(); ++i) function->known_[key(arguments[i])] = found[k][i];
    }
  });
  if (tasks.empty() && progress) progress(1);
}

std::vector<Exponent> MasterStability::operator()(Arguments arguments, const ProgressReport& progress) {
  if (!only_listens_)
    learn(std::array{Request{this, {arguments.begin(), arguments.end()}}}, threads_, progress);
  const std::scoped_lock lock(mutex_);
  std::vector<Exponent> values;
  values.reserve(arguments.size());
  for (const std::complex<double> a : arguments) values.push_back(known_[key(a)]);
  return values;
}

}  // namespace syncscape
