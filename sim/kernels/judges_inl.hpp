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
template <Shape shape>
HWY_INLINE ComponentStep survey_step(const Layout& layout, const StepValues& step, const double* slack,
                                     std::size_t first, std::size_t lane, Vector boost, Vector least,
                                     Vector& poison) {
  const NodeVectors<shape> vectors(layout);
  Vector low = vectors.read(step.after + first, lane);
  Vector high = low;
  Vector low_error = vectors.read(step.error + first, lane);
  Vector high_error = low_error;
  Vector size_before = all(0);
  Vector move = all(0);
  Vector largest_error = all(0);
  Vector relative_error = all(0);
  std::size_t i = lane;
  do {
    const Vector signed_before = vectors.read(step.before + first, i);
    const Vector before = hn::Abs(signed_before);
    const Vector after = vectors.read(step.after + first, i);
    const Vector error = vectors.read(step.error + first, i);
    poison = hn::MulAdd(after + error, all(0), poison);
    low = hn::Min(low, after);
    high = hn::Max(high, after);
    low_error = hn::Min(low_error, error);
    high_error = hn::Max(high_error, error);
    size_before = hn::Max(size_before, before);
    move = hn::Max(move, hn::Abs(after - signed_before));
    Vector counted = hn::Abs(error);
    if (slack != nullptr) counted -= vectors.read(slack + first, i);
    largest_error = hn::Max(largest_error, counted);
    const Vector own = hn::Max(hn::Max(before, hn::Abs(after)), least);
    relative_error = hn::Max(relative_error, counted / hn::MulAdd(own * boost, own, own));
  } while (vectors.has(i += vectors.step));
  high = most_of_run<shape>(high);
  const Vector depth = most_of_run<shape>(hn::Neg(low));
  largest_error = most_of_run<shape>(largest_error);
  const Vector error_spread = most_of_run<shape>(high_error) + most_of_run<shape>(hn::Neg(low_error));
  return {most_of_run<shape>(size_before),
          hn::Max(high, depth),
          most_of_run<shape>(move),
          high + depth,
          largest_error,
          hn::Min(error_spread, largest_error + largest_error),
          most_of_run<shape>(relative_error)};
}

template <Shape shape>
void judge_step_of(const Layout& layout, const StepValues& step, const Tolerance& tolerance,
                   StepError& judged) {
  const std::size_t span = std::max(layout.lanes, width);
  for (std::size_t lane = 0; lane < span; lane += width) {
    Vector poison = all(0);
    Vector worst = all(0);
    Vector greatest = all(0);
    Vector spread = all(0);
    Vector error_spread = all(0);
    for (std::size_t component = 0; component < layout.components; ++component) {
      const double period = component < tolerance.periods.size() ? tolerance.periods[component] : 0;
      const double radian = period * (0.5 / std::numbers::pi);
      double* const peak = &tolerance.peaks[component][lane];
      const Vector floor = period > 0 ? all(radian) : hn::MulAdd(load(peak), all(1.0 / 16), all(least_size));
      ComponentStep own = survey_step<shape>(layout, step, tolerance.slack, component * layout.stride(), lane,
                                             all(64 * 64) / floor, all(std::max(radian, least_size)), poison);
      store(hn::Max(load(peak), own.size_before), peak);
      if (period > 0 && tolerance.wraps) own.spread = hn::Min(own.spread, hn::Abs(all(period) - own.spread));
      const Vector per_scale = all(1) / (own.size + floor);
      worst = hn::Max(worst, hn::Max(own.error * per_scale, own.relative_error));
      if (!tolerance.moves.empty()) {
        // A step that has gone wrong must not be remembered.
        double* const remembered = &tolerance.moves[component][lane];
        const auto is_sound = hn::And(poison_of_run<shape>(poison) == all(0), own.move < own.size_before);
        store(hn::Max(load(remembered), hn::IfThenElseZero(is_sound, own.move)), remembered);
        const Vector reach = hn::Max(load(remembered), own.move) * all(tolerance.move_factor);
        worst = hn::Max(worst, own.error / hn::MulAdd(own.size + floor, all(tolerance.least_share), reach));
      }
      greatest = hn::Max(greatest, own.size);
      if (shape == Shape::lone) continue;
      spread = hn::Max(spread, own.spread * per_scale);
      error_spread = hn::Max(error_spread, own.error_spread * per_scale);
    }
    const Vector rounding = all(4 * std::numeric_limits<double>::epsilon());
    worst *= all(1 / tolerance.relative);
    if (shape != Shape::lone)
      worst = hn::Max(worst, error_spread / hn::MulAdd(all(tolerance.differences), spread, rounding));
    poison = poison_of_run<shape>(poison);
    store(worst + poison, &judged.ratio[lane]);
    store(greatest + poison, &judged.size[lane]);
  }
}

inline void judge_step(const Layout& layout, const StepValues& step, const Tolerance& tolerance,
                       StepError& judged) {
  SYNCSCAPE_FOR_SHAPE(shape_of(layout), judge_step_of, layout, step, tolerance, judged);
}
