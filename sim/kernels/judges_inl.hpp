// Kernels that compare a step's error with what is tolerated. Part of kernels.cpp.

/// What a step did to one component, each the most over the nodes.
struct ComponentStep {
  Vector size_before;
  Vector size;
  Vector move;
  Vector spread;  ///< max x − min x
  Vector error;
  Vector error_spread;
  Vector smallest;  ///< min |x| after the step; a run across nodes has one in each place of the vector
};

template <Shape shape>
HWY_INLINE Vector counted_error(const NodeVectors<shape>& vectors, const StepValues& step,
                                const double* slack, std::size_t first, std::size_t i) {
  const Vector error = hn::Abs(vectors.read(step.error + first, i));
  return slack == nullptr ? error : error - vectors.read(slack + first, i);
}

/// The component begins at element `first`.
template <Shape shape>
HWY_INLINE ComponentStep survey_step(const Layout& layout, const StepValues& step, const double* slack,
                                     std::size_t first, std::size_t lane, Vector& poison) {
  const NodeVectors<shape> vectors(layout);
  Vector low = vectors.read(step.after + first, lane);
  Vector high = low;
  Vector smallest = hn::Abs(low);
  Vector low_error = vectors.read(step.error + first, lane);
  Vector high_error = low_error;
  Vector size_before = all(0);
  Vector move = all(0);
  std::size_t i = lane;
  do {
    const Vector before = vectors.read(step.before + first, i);
    const Vector after = vectors.read(step.after + first, i);
    const Vector error = vectors.read(step.error + first, i);
    poison = poisoned(poison, after + error);
    low = hn::Min(low, after);
    high = hn::Max(high, after);
    smallest = hn::Min(smallest, hn::Abs(after));
    low_error = hn::Min(low_error, error);
    high_error = hn::Max(high_error, error);
    size_before = hn::Max(size_before, hn::Abs(before));
    move = hn::Max(move, hn::Abs(after - before));
  } while (vectors.has(i += vectors.step));
  high = most_of_run<shape>(high);
  high_error = most_of_run<shape>(high_error);
  const Vector depth = most_of_run<shape>(hn::Neg(low));
  const Vector error_depth = most_of_run<shape>(hn::Neg(low_error));
  Vector largest_error = hn::Max(high_error, error_depth);
  if (slack != nullptr) {
    largest_error = all(0);
    i = lane;
    do {
      largest_error = hn::Max(largest_error, counted_error(vectors, step, slack, first, i));
    } while (vectors.has(i += vectors.step));
    largest_error = most_of_run<shape>(largest_error);
  }
  return {most_of_run<shape>(size_before),
          hn::Max(high, depth),
          most_of_run<shape>(move),
          high + depth,
          largest_error,
          hn::Min(high_error + error_depth, largest_error + largest_error),
          smallest};
}

/// The scale s + boost s² of a value that is tiny, where s is its size, but no less than `least`.
struct OwnScale {
  HWY_INLINE Vector operator()(Vector size) const {
    const Vector own = hn::Max(size, least);
    return hn::MulAdd(own * boost, own, own);
  }

  Vector boost;
  Vector least;
};

/// The largest error of a component over the own scale of its value.
template <Shape shape>
HWY_INLINE Vector relative_error(const Layout& layout, const StepValues& step, const double* slack,
                                 std::size_t first, std::size_t lane, const OwnScale& scale) {
  const NodeVectors<shape> vectors(layout);
  Vector worst = all(0);
  for (std::size_t i = lane; vectors.has(i); i += vectors.step) {
    const Vector size =
        hn::Max(hn::Abs(vectors.read(step.before + first, i)), hn::Abs(vectors.read(step.after + first, i)));
    worst = hn::Max(worst, counted_error(vectors, step, slack, first, i) / scale(size));
  }
  return most_of_run<shape>(worst);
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
      const std::size_t first = component * layout.stride();
      const OwnScale own_scale{all(64 * 64) / floor, all(std::max(radian, least_size))};
      ComponentStep own = survey_step<shape>(layout, step, tolerance.slack, first, lane, poison);
      store(hn::Max(load(peak), own.size_before), peak);
      greatest = hn::Max(greatest, own.size);
      Vector scale = own.size + floor;
      if (!tolerance.moves.empty()) {
        // A step that has gone wrong must not be remembered.
        double* const remembered = &tolerance.moves[component][lane];
        const auto is_sound = hn::And(poison_of_run<shape>(poison) == all(0), own.move < own.size_before);
        store(hn::Max(load(remembered), hn::IfThenElseZero(is_sound, own.move)), remembered);
        const Vector reach = hn::Max(load(remembered), own.move) * all(tolerance.move_factor);
        scale = hn::Min(scale, hn::MulAdd(scale, all(tolerance.least_share), reach));
      }
      if (shape == Shape::lone) {
        worst = hn::Max(worst, own.error / hn::Min(scale, own_scale(hn::Max(own.size_before, own.size))));
        continue;
      }
      worst = hn::Max(worst, own.error / scale);
      // Mostly even the largest error at the smallest value would not matter, which spares many divisions.
      if (!hn::AllFalse(doubles, own.error / own_scale(own.smallest) > worst))
        worst = hn::Max(worst, relative_error<shape>(layout, step, tolerance.slack, first, lane, own_scale));
      if (period > 0 && tolerance.wraps) own.spread = hn::Min(own.spread, hn::Abs(all(period) - own.spread));
      const Vector per_size = all(1) / (own.size + floor);
      spread = hn::Max(spread, own.spread * per_size);
      error_spread = hn::Max(error_spread, own.error_spread * per_size);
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
