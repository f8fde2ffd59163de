// Iterates a map.
//
// A map of slope 2 shifts its state's bits out and reaches a fixed point within 55 steps, so the lowest bits
// are refreshed by a dither. It must span tens of roundings: with fewer, the rounding of 2x + μ still biases
// the histogram by half. It is a hash of the run, the step and the value's leading bits, so nodes near
// synchrony move together, and distant ones independently.
#include "sim/stepping/stepper.hpp"

namespace syncscape {
namespace {

class MapStepper final : public Stepper {
 public:
  MapStepper(bool dither, VectorField& field, StepperStart start)
      : Stepper(field, start),
        dither_(dither),
        now_(start.time),
        keys_(start.dither_keys),
        noise_(layout_, start.noise),
        before_(layout_.buffer()),
        after_(std::move(start.state)) {
    for (std::size_t i = layout_.lanes; i < max_lanes; ++i) keys_[i] = keys_[i - layout_.lanes];
  }

  bool advance() override {
    if (live_ == 0 || now_ >= clocks_.until[0]) return false;
    std::swap(before_, after_);
    if (field_.uses_time()) field_.time().fill(now_);
    field_(before_, after_);
    if (!noise_.is_silent()) noise_.draw(1);
    noise_.add_to(after_);
    reduce(after_);
    for (std::size_t component = 0; dither_ && component < layout_.components; ++component) {
      constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
      for (std::uint64_t& key : keys_) key += golden_ratio;
      const std::size_t first = component * layout_.stride();
      kernels_.dither(keys_, &before_[first], field_.model().period(component), layout_.stride(),
                      &after_[first]);
    }
    move_clocks(++now_);
    fail_lanes_not_finite(after_);
    return true;
  }

  const Buffer& state_within(const LaneValues& fractions, LaneSet /*wanted*/) override {
    return fractions[0] == 0 ? before_ : after_;
  }

 private:
  Buffer& latest_state() override { return after_; }
  void restart(LaneSet /*lanes*/) override {}

  void archive_method(LaneArchive& of_lane) override {
    of_lane.io(now_, keys_[of_lane.lane], noise_);
    for (std::size_t i = of_lane.lane; i < max_lanes; i += layout_.lanes) keys_[i] = keys_[of_lane.lane];
  }

  bool dither_;
  double now_;
  std::array<std::uint64_t, max_lanes> keys_;
  Noise noise_;
  Buffer before_;
  Buffer after_;
};

}  // namespace

std::unique_ptr<Stepper> make_map_stepper(bool dither, VectorField& field, StepperStart start) {
  return std::make_unique<MapStepper>(dither, field, std::move(start));
}

}  // namespace syncscape
