// Kernels that compare a step's error with what is tolerated. Part of kernels.cpp.

/// What a step did to one component, each the most over the nodes.
struct ComponentStep {
  Vector size_before;
  Vector size;
  Vector move;
  Vector spread;  ///< max x − min x
  Vector error;
  Vector error_spread;
  Vector relative_error;  ///< over s + boost s²
};

/// The component begins at element `first`.
HWY_INLINE ComponentStep survey_step(const Layout& layout, const StepValues& step, const double* slack,
                                     std::size_t first, std::size_t lane, Vector boost, Vector least,
                                     Vector& poison) {
  const std::size_t end = layout.nodes * layout.lanes;
  const std::size_t span = std::max(layout.lanes, width);
  const Vector first_value = at_node(layout, step.after + first, 0, lane);
  const Vector first_before = at_node(layout, step.before + first, 0, lane);
  const Vector first_error = at_node(layout, step.error + first, 0, lane);
  Vector low = first_value;
  Vector high = first_value;
  Vector low_error = first_error;
  Vector high_error = first_error;
  Vector size_before = all(0);
  Vector move = all(0);
  Vector largest_error = all(0);
  Vector relative_error = all(0);
  for (std::size_t i = lane; i < end; i += span) {
    const Vector signed_before = load_before(step.before + first, i, end, first_before);
    const Vector before = hn::Abs(signed_before);
    const Vector after = load_before(step.after + first, i, end, first_value);
    const Vector error = load_before(step.error + first, i, end, first_error);
    poison = hn::MulAdd(after, all(0), hn::MulAdd(error, all(0), poison));
    low = hn::Min(low, after);
    high = hn::Max(high, after);
    low_error = hn::Min(low_error, error);
    high_error = hn::Max(high_error, error);
    size_before = hn::Max(size_before, before);
    move = hn::Max(move, hn::Abs(after - signed_before));
    Vector counted = hn::Abs(load_before(step.error + first, i, end, all(0)));
    if (slack != nullptr) counted -= load_before(slack + first, i, end, all(0));
    largest_error = hn::Max(largest_error, counted);
    const Vector own = hn::Max(hn::Max(before, hn::Abs(after)), least);
    relative_error = hn::Max(relative_error, counted / hn::MulAdd(own * boost, own, own));
  }
  high = most_of_run(layout, high);
  const Vector depth = most_of_run(layout, hn::Neg(low));
  largest_error = most_of_run(layout, largest_error);
  const Vector error_spread = most_of_run(layout, high_error) + most_of_run(layout, hn::Neg(low_error));
  return {most_of_run(layout, size_before),
          hn::Max(high, depth),
          most_of_run(layout, move),
          high + depth,
          largest_error,
          hn::Min(error_spread, largest_error + largest_error),
          most_of_run(layout, relative_error)};
}

inline void judge_step(const Layout& layout, const StepValues& step, const Tolerance& tolerance,
                       LaneValues& ratio, LaneValues& size) {
  const std::size_t span = std::max(layout.lanes, width);
  for (std::size_t lane = 0; lane < span; lane += width) {
    Vector poison = all(0);
    Vector worst = all(0);
    Vector greatest = all(0);
    Vector spread = all(0);
    Vector error_spread = all(0);
    for (std::size_t component = 0; component < layout.components; ++component) {
      const double period = component < tolerance.periods.size() ? tolerance.periods[component] : 0;
      const double radian = period / (2 * std::numbers::pi);
      double* const peak = &tolerance.peaks[component][lane];
      const Vector floor = period > 0 ? all(radian) : hn::MulAdd(load(peak), all(1.0 / 16), all(least_size));
      ComponentStep own = survey_step(layout, step, tolerance.slack, component * layout.stride(), lane,
                                      all(64 * 64) / floor, all(std::max(radian, least_size)), poison);
      store(hn::Max(load(peak), own.size_before), peak);
      if (period > 0 && tolerance.wraps) own.spread = hn::Min(own.spread, hn::Abs(all(period) - own.spread));
      const Vector per_scale = all(1) / (own.size + floor);
      worst = hn::Max(worst, hn::Max(own.error * per_scale, own.relative_error));
      if (!tolerance.moves.empty()) {
        // A step that has gone wrong must not be remembered.
        double* const remembered = &tolerance.moves[component][lane];
        const auto is_sound = hn::And(poison_of_run(layout, poison) == all(0), own.move < own.size_before);
        store(hn::Max(load(remembered), hn::IfThenElseZero(is_sound, own.move)), remembered);
        const Vector reach = hn::Max(load(remembered), own.move) * all(tolerance.move_factor);
        worst = hn::Max(worst, own.error / hn::MulAdd(own.size + floor, all(tolerance.least_share), reach));
      }
      greatest = hn::Max(greatest, own.size);
      spread = hn::Max(spread, own.spread * per_scale);
      error_spread = hn::Max(error_spread, own.error_spread * per_scale);
    }
    const Vector rounding = all(4 * std::numeric_limits<double>::epsilon());
    worst = hn::Max(worst * all(1 / tolerance.relative),
                    error_spread / hn::MulAdd(all(tolerance.differences), spread, rounding));
    poison = poison_of_run(layout, poison);
    store_lanes(worst + poison, lane, span, ratio);
    store_lanes(greatest + poison, lane, span, size);
  }
}

inline void judge_tangent(const Layout& layout, const StepValues& step, const TangentTolerance& tolerance,
                          LaneValues& ratio, LaneValues& size) {
  const std::size_t span = std::max(layout.lanes, width);
  for (std::size_t lane = 0; lane < span; lane += width) {
    const Vector size_before = load(&size[lane]);
    Vector poison = all(0);
    Vector worst = all(0);
    Vector greatest = all(0);
    for (std::size_t component = 0; component < layout.components; ++component) {
      const std::size_t first = component * layout.stride();
      const Vector weight = all(tolerance.weights[component]);
      const Vector own = size_over_nodes(layout, step.after + first, lane, poison) * weight;
      const Vector error = size_over_nodes(layout, step.error + first, lane, poison) * weight;
      const Vector share = hn::Max(all(tolerance.shares[component]), load(&tolerance.least_share[lane]));
      Vector scale = hn::Max(own, share * size_before);
      // A component that is held to its own size must not be caught just as it passes through 0.
      if (tolerance.shares[component] < 1)
        scale = hn::Max(scale, size_over_nodes(layout, step.before + first, lane, poison) * weight);
      worst = hn::Max(worst, error / (scale + all(least_size)));
      greatest = hn::Max(greatest, own);
    }
    poison = poison_of_run(layout, poison);
    store_lanes(hn::MulAdd(worst, all(1 / tolerance.relative), poison), lane, span, ratio);
    store_lanes(greatest + poison, lane, span, size);
  }
}
