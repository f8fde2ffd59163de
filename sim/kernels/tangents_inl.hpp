// Judges, rescales and controls tangent vectors. Part of kernels.cpp.

constexpr double no_parts = std::numeric_limits<double>::infinity();

/// For the lanes that are `chosen`: the least power of two that is no less than `fewest`, and makes the parts
/// as short as is wanted. Finer grades gain little, and a batch would have to attempt more of them.
HWY_INLINE Vector choose_parts(const TangentRules& rules, Mask chosen, double fewest, std::size_t lane,
                               TangentLanes& lanes) {
  constexpr std::uint64_t mantissa = (std::uint64_t{1} << 52U) - 1;
  const Vector needed = hn::Max(all(rules.step) / load(&lanes.wanted_step[lane]), all(fewest));
  const Vector parts =
      hn::BitCast(doubles, (bits_of(needed) + hn::Set(Bits(), mantissa)) & hn::Set(Bits(), ~mantissa));
  const Mask is_too_much = hn::AndNot(load(&lanes.parts_taken[lane]) + parts <= all(rules.budget), chosen);
  if (!hn::AllFalse(doubles, is_too_much)) [[unlikely]] {
    lanes.given_up |= lanes_of(is_too_much, lane) & first_lanes(rules.runs);
    store_where(is_too_much, all(0), &lanes.size[lane]);
  }
  return hn::IfThenElse(hn::AndNot(is_too_much, chosen), parts, all(no_parts));
}

HWY_INLINE TangentAttempt attempt_with_fewest(const TangentRules& rules, const TangentLanes& lanes) {
  Vector least = load(lanes.parts.data());
  for (std::size_t lane = width; lane < rules.runs; lane += width)
    least = hn::Min(least, load(&lanes.parts[lane]));
  if (hn::AllTrue(doubles, least == all(no_parts))) return {};
  least = hn::MinOfLanes(doubles, least);
  LaneSet taking = 0;
  for (std::size_t lane = 0; lane < rules.runs; lane += width)
    taking |= lanes_of(load(&lanes.parts[lane]) == least, lane);
  return {hn::GetLane(least), taking & first_lanes(rules.runs)};
}

inline TangentAttempt begin_tangents(const TangentRules& rules, TangentLanes& lanes) {
  LaneSet covering = 0;
  LaneSet at_once = 0;
  for (std::size_t lane = 0; lane < rules.runs; lane += width) {
    const Mask is_alive = load(&lanes.size[lane]) > all(0);
    const Vector parts = hn::AllTrue(doubles, all(rules.step) <= load(&lanes.wanted_step[lane]))
                             ? hn::IfThenElse(is_alive, all(1), all(no_parts))
                             : choose_parts(rules, is_alive, 1, lane, lanes);
    store(parts, &lanes.parts[lane]);
    store(all(0), &lanes.rejections[lane]);
    covering |= lanes_of(is_alive, lane);
    at_once |= lanes_of(parts == all(1), lane);
  }
  lanes.covering = covering & first_lanes(rules.runs);
  at_once &= first_lanes(rules.runs);
  return at_once != 0 ? TangentAttempt{1, at_once} : attempt_with_fewest(rules, lanes);
}

/// Here `lone` also means that there are lanes and no root, as for a mode.
HWY_INLINE Shape shape_of(const TangentRules& rules) {
  if (rules.layout.lanes == 1) return Shape::across;
  return rules.layout.nodes == 1 && rules.root > 0 ? Shape::lone : Shape::lanes;
}

/// The largest magnitudes in one component. A run across nodes still has one in each place of the vector.
struct ComponentSizes {
  Vector size;
  Vector error;
};

/// Subtracts the root from the component on the way.
template <Shape shape>
HWY_INLINE ComponentSizes recentre_component(const Layout& layout, std::size_t root, double* values,
                                             const double* errors, std::size_t lane, Vector& poison) {
  NodeVectors<shape> vectors(layout);
  vectors.is_single = false;
  const bool has_root = shape != Shape::lone && root < layout.nodes;
  const Vector origin = has_root ? at_node(layout, values, root, lane) : all(0);
  const auto visit = [&](std::size_t i) HWY_ATTR {
    const Vector error = hn::Abs(vectors.read(errors, i));
    Vector value = vectors.read(values, i);
    if (has_root) store(value -= origin, values + i);
    value = hn::Abs(value);
    poison = poisoned(poison, value + error);
    return ComponentSizes{value, error};
  };
  ComponentSizes sizes = visit(lane);
  for (std::size_t i = lane + vectors.step; vectors.has(i); i += vectors.step) {
    const ComponentSizes next = visit(i);
    sizes = {hn::Max(sizes.size, next.size), hn::Max(sizes.error, next.error)};
  }
  return sizes;
}

/// Divides by a power of two, which is exact, those of the `chosen` that have grown or shrunk far.
HWY_INLINE void rescale_tangents(const Layout& layout, Mask chosen, std::size_t lane, double* values,
                                 Vector& size, Vector& doublings) {
  const Mask is_far = hn::And(chosen, hn::Or(size > all(0x1p30), hn::And(size<all(0x1p-30), size> all(0))));
  if (hn::AllFalse(doubles, is_far)) [[likely]]
    return;
  const Vector power = hn::BitCast(doubles, hn::ShiftLeft<52>(hn::ShiftRight<52>(bits_of(size))));
  const Vector unit = hn::IfThenElse(is_far, hn::Max(power, all(0x1p-1022)), all(1));
  const std::size_t span = std::max(layout.lanes, width);
  for (std::size_t i = lane; i < layout.size(); i += span) store(load(values + i) / unit, values + i);
  doublings += leading_bits<52>(unit) - all(1023);
  size /= unit;
}

template <Shape shape>
void normalize_tangents_of(const TangentRules& rules, double* values, TangentLanes& lanes) {
  const Layout layout = rules.layout;
  for (std::size_t lane = 0; lane < rules.runs; lane += width) {
    Vector poison = all(0);
    Vector size = all(0);
    for (std::size_t component = 0; component < layout.components; ++component) {
      double* const own = values + component * layout.stride();
      const Vector plain = recentre_component<shape>(layout, rules.root, own, own, lane, poison).size;
      size = hn::Max(size, plain * all(rules.weights[component % rules.weights.size()]));
    }
    size = most_of_run<shape>(size) + poison_of_run<shape>(poison);
    const Mask is_alive = load(&lanes.size[lane]) > all(0);
    Vector doublings = load(&lanes.doublings[lane]);
    rescale_tangents(layout, is_alive, lane, values, size, doublings);
    store_where(is_alive, size, &lanes.size[lane]);
    store(doublings, &lanes.doublings[lane]);
    lanes.given_up |= lanes_of(hn::And(is_alive, hn::IsNaN(size)), lane) & first_lanes(rules.runs);
  }
}

inline void normalize_tangents(const TangentRules& rules, double* values, TangentLanes& lanes) {
  SYNCSCAPE_FOR_SHAPE(shape_of(rules), normalize_tangents_of, rules, values, lanes);
}

/// Returns the error as a multiple of what is tolerated, and subtracts the root. `size` holds that before the
/// part, and receives that after it.
template <Shape shape>
HWY_INLINE Vector judge_part(const TangentRules& rules, const TangentPart& part, Vector least_share,
                             std::size_t lane, Vector& size) {
  const Layout& layout = rules.layout;
  const std::size_t stride = layout.stride();
  const std::size_t variables = rules.weights.size();
  const Vector size_before = size;
  Vector poison = all(0);
  Vector worst = all(0);
  Vector error = all(0);
  size = all(0);
  for (std::size_t component = 0, variable = 0; component < layout.components; ++component) {
    const std::size_t first = component * stride;
    const Vector weight = all(rules.weights[variable]);
    const double share = rules.shares[variable];
    variable = variable + 1 < variables ? variable + 1 : 0;
    const ComponentSizes own =
        recentre_component<shape>(layout, rules.root, part.after + first, part.error + first, lane, poison);
    size = hn::Max(size, own.size * weight);
    error = hn::Max(error, own.error * weight);
    if (share >= 1) continue;
    // A component that is held to its own size must not be caught just as it passes through 0.
    Vector unused = all(0);
    const Vector own_size = hn::Max(most_of_run<shape>(own.size),
                                    size_over_nodes<shape>(layout, part.before + first, lane, unused));
    const Vector scale = hn::Max(own_size * weight, hn::Max(all(share), least_share) * size_before);
    worst = hn::Max(worst, most_of_run<shape>(own.error) * weight / (scale + all(least_size)));
  }
  size = most_of_run<shape>(size);
  worst = hn::Max(worst, most_of_run<shape>(error) / (hn::Max(size, size_before) + all(least_size)));
  poison = poison_of_run<shape>(poison);
  size += poison;
  return hn::MulAdd(worst, all(1 / rules.tolerance), poison);
}

/// What the parts of an attempt have given so far, in the lanes of one vector.
struct Trial {
  Vector size;
  Vector doublings;
  Vector worst_ratio;
};

HWY_INLINE Trial saved_trial(const TangentLanes& lanes, std::size_t lane) {
  return {load(&lanes.trial_size[lane]), load(&lanes.trial_doublings[lane]), load(&lanes.worst_ratio[lane])};
}

/// Lanes that passed keep what the attempt found, and those that failed choose more parts. Returns the
/// former.
HWY_INLINE LaneSet finish_trial(const TangentRules& rules, double parts, const Trial& trial, std::size_t lane,
                                TangentLanes& lanes) {
  const Mask took_part = load(&lanes.parts[lane]) == all(parts);
  // Steps come only in halvings, so the usual margin of safety would cost more than a rare rejection.
  const Vector factor = step_factor(trial.worst_ratio, 5, all(usual_safety));
  // A sliver of a step, such as the orbit takes to arrive somewhere, is no reason for short ones.
  const Vector kept =
      parts == 1 ? hn::IfThenElseZero(factor > all(4), load(&lanes.wanted_step[lane])) : all(0);
  store_where(took_part, hn::Max(all(1.2 * rules.step / parts) * factor, kept), &lanes.wanted_step[lane]);
  const Mask passes = hn::And(took_part, trial.worst_ratio <= all(1));
  store_where(passes, trial.size, &lanes.size[lane]);
  store_where(passes, trial.doublings, &lanes.doublings[lane]);
  store_where(passes, all(no_parts), &lanes.parts[lane]);
  store_where(passes, hn::MulAdd(trial.worst_ratio, all(parts), load(&lanes.errors[lane])),
              &lanes.errors[lane]);
  const Mask fails = hn::AndNot(passes, took_part);
  if (!hn::AllFalse(doubles, fails)) [[unlikely]] {
    store_where(fails, trial.worst_ratio, &lanes.worst_ratio[lane]);
    store_where(fails, load(&lanes.rejections[lane]) + all(1), &lanes.rejections[lane]);
    store_where(fails, choose_parts(rules, fails, 2 * parts, lane, lanes), &lanes.parts[lane]);
  }
  return lanes_of(passes, lane);
}

template <Shape shape>
TangentAttempt review_part_of(const TangentRules& given_rules, const TangentPart& given_part,
                              TangentLanes& lanes) {
  // No store can change these copies.
  const TangentRules rules = given_rules;
  const TangentPart part = given_part;
  const double parts = part.attempt.parts;
  const LaneSet taking = part.attempt.lanes;
  const std::size_t first = std::countr_zero(taking) / width * width;
  const std::size_t end = std::bit_width(taking);
  bool any_passing = false;
  LaneSet passed = 0;
  for (std::size_t lane = first; lane < end; lane += width) {
    const Mask takes_part = load(&lanes.parts[lane]) == all(parts);
    Trial trial = part.is_first ? Trial{load(&lanes.size[lane]), load(&lanes.doublings[lane]), all(0)}
                                : saved_trial(lanes, lane);
    const Mask counts = hn::And(takes_part, trial.worst_ratio <= all(1));
    // No step gives relative accuracy to a component that sets out from nothing at a kink.
    const Vector least_share = hn::IfThenElseZero(load(&lanes.rejections[lane]) >= all(3), all(1));
    const Vector ratio = judge_part<shape>(rules, part, least_share, lane, trial.size);
    rescale_tangents(rules.layout, counts, lane, part.after, trial.size, trial.doublings);
    trial.worst_ratio =
        hn::IfThenElse(hn::AndNot(ratio <= trial.worst_ratio, counts), ratio, trial.worst_ratio);
    store(load(&lanes.parts_taken[lane]) + hn::IfThenElseZero(counts, all(1)), &lanes.parts_taken[lane]);
    if (part.is_last) {
      passed |= finish_trial(rules, parts, trial, lane, lanes);
      continue;
    }
    store(trial.size, &lanes.trial_size[lane]);
    store(trial.doublings, &lanes.trial_doublings[lane]);
    store_where(takes_part, trial.worst_ratio, &lanes.worst_ratio[lane]);
    any_passing = any_passing || !hn::AllFalse(doubles, hn::And(counts, trial.worst_ratio <= all(1)));
  }
  if (any_passing) return {parts, taking};
  for (std::size_t lane = first; !part.is_last && lane < end; lane += width)
    finish_trial(rules, parts, saved_trial(lanes, lane), lane, lanes);
  if ((lanes.covering & ~passed) == 0) return {.keeps_after = true};
  copy_lanes(rules.layout, passed, part.after, part.kept);
  return attempt_with_fewest(rules, lanes);
}

inline TangentAttempt review_part(const TangentRules& rules, const TangentPart& part, TangentLanes& lanes) {
  SYNCSCAPE_FOR_SHAPE(shape_of(rules), review_part_of, rules, part, lanes);
}
