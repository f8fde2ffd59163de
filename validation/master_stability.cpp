#include "validation/master_stability.hpp"

#include <algorithm>
#include <set>

#include "sim/exponents/tangent_growth.hpp"
#include "sim/exponents/threshold_search.hpp"

namespace syncscape {
namespace {

/// The equations are real, so Λ(ā) = Λ(a).
std::pair<double, double> key(std::complex<double> a) { return {a.real(), std::abs(a.imag())}; }

/// Arguments of like size need like steps, so they share a batch.
std::vector<TangentSystem> make_batches(const std::set<std::pair<double, double>>& keys, std::size_t lanes) {
  std::vector<std::complex<double>> arguments;
  arguments.reserve(keys.size());
  for (const auto& [real, imaginary] : keys) arguments.emplace_back(real, imaginary);
  std::ranges::stable_sort(arguments, {}, [](auto a) { return std::pair(a.imag() != 0, -std::abs(a)); });
  std::vector<TangentSystem> batches;
  for (const std::complex<double> a : arguments) {
    const TangentForm form = a.imag() == 0 ? TangentForm::real_mode : TangentForm::complex_mode;
    if (batches.empty() || batches.back().form != form || batches.back().couplings.size() == lanes) {
      batches.push_back({form});
    }
    batches.back().couplings.push_back(a);
  }
  return batches;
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

std::vector<Exponent> MasterStability::operator()(Arguments arguments, const ProgressReport& progress) {
  std::unique_lock lock(mutex_);
  std::set<std::pair<double, double>> missing;
  for (const std::complex<double> a : arguments) {
    if (!known_.contains(key(a))) missing.insert(key(a));
  }
  lock.unlock();
  const std::vector<TangentSystem> batches =
      make_batches(missing, std::clamp(missing.size() / threads_ + 1, widest_vector, max_lanes));

  // Each task follows the orbit for itself, with as many batches as stay in the cache.
  constexpr std::size_t most_batches = 16;
  const std::size_t size =
      std::clamp<std::size_t>((batches.size() + threads_ - 1) / threads_, 1, most_batches);
  std::vector<std::vector<Exponent>> results((batches.size() + size - 1) / size);
  run_tasks(results.size(), threads_, [&](std::size_t task) {
    const auto mine = std::span(batches).subspan(task * size, std::min(size, batches.size() - task * size));
    results[task] = tangent_growth(unit_, mine, averaging_, 1,
                                   part_of(progress, 1 / static_cast<double>(results.size())));
  });
  if (results.empty() && progress) progress(1);
  lock.lock();
  for (std::size_t batch = 0, position = 0; batch < batches.size(); ++batch) {
    if (batch % size == 0) position = 0;
    for (const std::complex<double> a : batches[batch].couplings)
      known_[key(a)] = results[batch / size][position++];
  }

  std::vector<Exponent> values;
  values.reserve(arguments.size());
  for (const std::complex<double> a : arguments) values.push_back(known_.at(key(a)));
  return values;
}

}  // namespace syncscape
