#include "validation/master_stability.hpp"

#include <algorithm>
#include <set>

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

std::array<TangentSystem, 2> mode_systems(Arguments arguments) {
  std::array systems{TangentSystem{TangentForm::real_mode}, TangentSystem{TangentForm::complex_mode}};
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

MasterStability MasterStability::on_other_orbit(std::size_t index) const {
  Averaging other = averaging_;
  other.orbit += 1 + index;
  return {unit_, other, threads_};
}

std::vector<std::complex<double>> MasterStability::arguments_asked_by(
    const std::function<void(MasterStability&)>& ask) const {
  MasterStability listener(unit_, averaging_, threads_);
  listener.only_listens_ = true;
  ask(listener);
  std::vector<std::complex<double>> arguments;
  arguments.reserve(listener.known_.size());
  for (const auto& [a, unknown] : listener.known_) arguments.emplace_back(a.first, a.second);
  return arguments;
}

std::vector<Exponent> MasterStability::operator()(Arguments arguments, const ProgressReport& progress) {
  std::unique_lock lock(mutex_);
  std::set<std::pair<double, double>> missing;
  for (const std::complex<double> a : arguments) {
    if (!known_.contains(key(a))) missing.insert(key(a));
  }
  lock.unlock();
  const std::vector<std::complex<double>> wanted = in_batch_order(missing);

  // Each task follows the orbit for itself, with as many tangents as stay in the cache.
  constexpr std::size_t most_vectors = 64;
  constexpr std::size_t fewest_vectors = 4;  // which cost about as much as the orbit
  const std::size_t size = widest_vector * std::clamp((wanted.size() - 1) / (widest_vector * threads_) + 1,
                                                      fewest_vectors, most_vectors);
  const std::size_t tasks = only_listens_ ? 0 : (wanted.size() + size - 1) / size;
  std::vector<Exponent> results(wanted.size());
  run_tasks(tasks, threads_, [&](std::size_t task) {
    const auto mine = std::span(wanted).subspan(task * size, std::min(size, wanted.size() - task * size));
    std::ranges::copy(tangent_growth(unit_, mode_systems(mine), averaging_, 1,
                                     part_of(progress, 1 / static_cast<double>(tasks))),
                      &results[task * size]);
  });
  if (tasks == 0 && progress) progress(1);
  lock.lock();
  for (std::size_t k = 0; k < wanted.size(); ++k) known_[key(wanted[k])] = results[k];

  std::vector<Exponent> values;
  values.reserve(arguments.size());
  for (const std::complex<double> a : arguments) values.push_back(known_.at(key(a)));
  return values;
}

}  // namespace syncscape
