#include "app/scenario/sweep_points.hpp"

#include <deque>
#include <mutex>

#include "app/scenario/network/network_settings.hpp"
#include "app/scenario/open_keys.hpp"
#include "app/scenario/run_settings.hpp"
#include "app/scenario/unit_settings.hpp"

namespace syncscape {

class SweepPoints::Reader {
 public:
  Reader(Scenario scenario, Needs needs) : scenario_(std::move(scenario)), needs_(needs) {}

  SweepPoint find(std::size_t index) {
    const std::scoped_lock lock(mutex_);
    if (const auto known = kept_.find(index); known != kept_.end()) return known->second;
    Settings settings = settings_at(scenario_, index);
    return keep(index, build(index, settings));
  }

  SweepPoint read(std::size_t index, Settings& settings) {
    const std::scoped_lock lock(mutex_);
    return keep(index, build(index, settings));
  }

 private:
  SweepPoint build(std::size_t index, Settings& settings) {
    SweepPoint point{.open = find_open_keys(settings)};
    const auto is_set = [&](std::string_view key) { return settings.find(key) != nullptr; };
    if (needs_ == Needs::network) {
      units_.add_model_defaults(settings);
    } else {
      point.synchronous = point.simulation.unit = units_.read(settings);
    }
    const bool lone = needs_ == Needs::dynamics && std::ranges::none_of(network_sources, is_set);
    if (needs_ != Needs::network && !lone) require_coupling(settings, *point.simulation.unit.model);
    if (needs_ != Needs::unit && !lone) {
      const BuiltNetwork built = as_stored(index, networks_.read(settings));
      point.network = built.loaded;
      point.network_checksum = built.checksum;
      point.simulation.network = {point.network, &point.network->network};
    }
    if (needs_ != Needs::network) point.simulation.seed = settings.count("seed");
    if (needs_ >= Needs::dynamics && !lone) read_dynamics(settings, point);
    if (needs_ == Needs::everything) read_run(settings, point);
    if (needs_ != Needs::network) {
      point.averaging = read_averaging(settings, point.simulation.unit.model->is_map);
      point.msf_limit = settings.number("measure.msf_limit");
    }
    forget_starting_values(settings, point.open);
    // A spectrum of Lyapunov exponents searches for no strengths.
    if (needs_ == Needs::dynamics) point.msf_limit = 0;
    return point;
  }

  /// Another release or another LAPACK can build a different network from the same settings.
  BuiltNetwork as_stored(std::size_t index, const BuiltNetwork& built) {
    if (!scenario_.stored_network) return built;
    const std::shared_ptr<const Network> stored = scenario_.stored_network(index);
    if (stored == last_stored_ && built.loaded == last_built_) return last_choice_;
    last_stored_ = stored;
    last_built_ = built.loaded;
    if (*stored == built.loaded->network) return last_choice_ = built;
    const auto instead = std::make_shared<LoadedNetwork>(LoadedNetwork{*stored});
    instead->warnings.emplace_back("The stored network is used, although its settings now give another.");
    return last_choice_ = {instead, network_checksum(*stored)};
  }

  SweepPoint keep(std::size_t index, SweepPoint point) {
    constexpr std::size_t most_bytes = 64'000'000;
    constexpr std::size_t most_kept = 4096;
    if (!kept_.try_emplace(index, point).second) return point;
    order_.push_back(index);
    footprint_.add(point);
    while (order_.size() > most_kept || (order_.size() > 1 && footprint_.bytes() > most_bytes)) {
      footprint_.remove(kept_.extract(order_.front()).mapped());
      order_.pop_front();
    }
    return point;
  }

  std::mutex mutex_;
  Scenario scenario_;
  Needs needs_;
  UnitReader units_;
  NetworkReader networks_;
  std::map<std::size_t, SweepPoint> kept_;
  std::deque<std::size_t> order_;
  Footprint footprint_;
  std::shared_ptr<const Network> last_stored_;
  std::shared_ptr<const LoadedNetwork> last_built_;
  BuiltNetwork last_choice_{};
};

SweepPoints::SweepPoints(Scenario scenario, Needs needs)
    : size_(count_points(scenario.sweep)), reader_(std::make_shared<Reader>(std::move(scenario), needs)) {}

SweepPoint SweepPoints::operator[](std::size_t index) const { return reader_->find(index); }

SweepPoint SweepPoints::read(std::size_t index, Settings& settings) const {
  return reader_->read(index, settings);
}

}  // namespace syncscape
