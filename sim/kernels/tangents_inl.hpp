// Judges, rescales and controls tangent vectors. Part of kernels.cpp.

constexpr double no_parts = std::numeric_limits<double>::infinity();

/// For the lanes that are `chosen`: the least power of two that is no less than `fewest`, and makes the parts
/// as short as is wanted.
HWY_INLINE Vector choose_parts(const TangentRules& rules, Mask chosen, double fewest, std::size_t lane,
                               TangentLanes& lanes) {
  constexpr std::uint64_t mantissa = (std::uint64_t{1} << 52U) - 1;
  const Vector needed = hn::Max(all(rules.step) / load(&lanes.wanted_step[lane]), all(fewest));
  const Vector parts = hn::BitCast(doubles, (bits_of(needed) + hn::Set(Bits(), mantissa)) & hn::Set(Bits(), ~mantissa));
  const Mask is_too_much = hn::AndNot(load(&lanes.parts_taken[lane]) + parts <= all(rules.budget), chosen);
  if (!hn::AllFalse(doubles, is_too_much)) [[unlikely]] {
    lanes.given_up |= lanes_of(is_too_much, lane) & first_lanes(rules.layout.lanes);
    store_where(is_too_much, all(0), &lanes.size[lane]);
  }
  return hn::IfThenElse(hn::AndNot(is_too_much, chosen), parts, all(no_parts));
}

HWY_INLINE double least_parts(Vector parts) {
  if (!hn::AllFalse(doubles, parts == all(1))) return 1;
  return hn::AllTrue(doubles, parts == all(no_parts)) ? no_parts : hn::GetLane(hn::MinOfLanes(doubles, parts));
}

inline double begin_tangents(const TangentRules& rules, TangentLanes& lanes) {
  Vector least = all(no_parts);
  for (std::size_t lane = 0; lane < std::max(rules.layout.lanes, width); lane += width) {
    const Vector parts = choose_parts(rules, load(&lanes.size[lane]) > all(0), 1, lane, lanes);
    store(parts, &lanes.parts[lane]);
    store(all(0), &lanes.rejections[lane]);
    least = hn::Min(least, parts);
  }
  return least_parts(least);
}

/// Subtracts the root from one component, and returns the size that is left.
template <Shape shape>
HWY_INLINE Vector recentre_component(const TangentRules& rules, double* values, std::size_t lane, Vector& poison) {
  const Layout& layout = rules.layout;
  const Vector origin = at_node(layout, values, rules.root, lane);
  const std::size_t span = std::max(layout.lanes, width);
  const std::size_t stride = layout.stride();
  for (std::size_t i = lane; i < stride; i += span) store(load(values + i) - origin, values + i);
  return size_over_nodes<shape>(layout, values, lane, poison);
}

/// Divides by a power of two, which is exact, those of the `chosen` that have grown or shrunk far.
HWY_INLINE void rescale_tangents(const Layout& layout, Mask chosen, std::size_t lane, double* values, Vector& size,
                                 Vector& doublings) {
  const Mask is_far = hn::And(chosen, hn::Or(size > all(0x1p30), hn::And(size < all(0x1p-30), size > all(0))));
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
  const Layout& layout = rules.layout;
  for (std::size_t lane = 0; lane < std::max(layout.lanes, width); lane += width) {
    Vector poison = all(0);
    Vector size = all(0);
    for (std::size_t component = 0; component < layout.components; ++component) {
      double* const own = values + component * layout.stride();
      const Vector plain = rules.root < layout.nodes ? recentre_component<shape>(rules, own, lane, poison)
                                                     : size_over_nodes<shape>(layout, own, lane, poison);
      size = hn::Max(size, plain * all(rules.weights[component % rules.weights.size()]));
    }
    size += poison_of_run<shape>(poison);
    const Mask is_alive = load(&lanes.size[lane]) > all(0);
    Vector doublings = load(&lanes.doublings[lane]);
    rescale_tangents(layout, is_alive, lane, values, size, doublings);
    store_where(is_alive, size, &lanes.size[lane]);
    store(doublings, &lanes.doublings[lane]);
    lanes.given_up |= lanes_of(hn::And(is_alive, hn::IsNaN(size)), lane) & first_lanes(layout.lanes);
  }
}

inline void normalize_tangents(const TangentRules& rules, double* values, TangentLanes& lanes) {
  SYNCSCAPE_FOR_SHAPE(rules.layout, normalize_tangents_of, rules, values, lanes);
}

/// Returns the error as a multiple of what is tolerated, and subtracts the root. `size` holds that before the
/// part, and receives that after it.
template <Shape shape>
HWY_INLINE Vector judge_part(const TangentRules& rules, const TangentPart& part, Vector least_share, std::size_t lane,
                             Vector& size) {
  const Layout& layout = rules.layout;
  const std::size_t stride = layout.stride();
  const std::size_t variables = rules.weights.size();
  const Vector size_before = size;
  Vector poison = all(0);
  Vector worst = all(0);
  size = all(0);
  for (std::size_t component = 0, variable = 0; component < layout.components; ++component) {
    const std::size_t first = component * stride;
    const Vector weight = all(rules.weights[variable]);
    const double share = rules.shares[variable];
    variable = variable + 1 < variables ? variable + 1 : 0;
    Vector own_poison = all(0);
    Vector own = size_over_nodes<shape>(layout, part.after + first, lane, own_poison) * weight;
    const Vector error = size_over_nodes<shape>(layout, part.error + first, lane, own_poison) * weight;
    Vector scale = hn::Max(own, hn::Max(all(share), least_share) * size_before);
    // A component that is held to its own size must not be caught just as it passes through 0.
    if (share < 1) scale = hn::Max(scale, size_over_nodes<shape>(layout, part.before + first, lane, own_poison) * weight);
    worst = hn::Max(worst, error / (scale + all(least_size)));
    poison += own_poison;
    if (rules.root < layout.nodes) own = recentre_component<shape>(rules, part.after + first, lane, own_poison) * weight;
    size = hn::Max(size, own);
  }
  poison = poison_of_run<shape>(poison);
  size += poison;
  return hn::MulAdd(worst, all(1 / rules.tolerance), poison);
}

/// Lanes that passed keep what the attempt found, and those that failed choose more parts.
HWY_INLINE PartOutcome finish_attempt(const TangentRules& rules, const TangentPart& part, TangentLanes& lanes) {
  const std::size_t span = std::max(rules.layout.lanes, width);
  LaneSet passed = 0;
  Vector least = all(no_parts);
  for (std::size_t lane = 0; lane < span; lane += width) {
    const Mask took_part = load(&lanes.parts[lane]) == all(part.parts);
    const Vector ratio = load(&lanes.worst_ratio[lane]);
    // Steps come only in halvings, so the usual margin of safety would cost more than a rare rejection.
    const Vector factor = step_factor(ratio, 5);
    // A sliver of a step, such as the orbit takes to arrive somewhere, is no reason for short ones.
    const Vector kept = part.parts == 1 ? hn::IfThenElseZero(factor > all(4), load(&lanes.wanted_step[lane])) : all(0);
    store_where(took_part, hn::Max(all(1.2 * rules.step / part.parts) * factor, kept), &lanes.wanted_step[lane]);
    const Mask passes = hn::And(took_part, ratio <= all(1));
    store_where(passes, load(&lanes.trial_size[lane]), &lanes.size[lane]);
    store_where(passes, load(&lanes.trial_doublings[lane]), &lanes.doublings[lane]);
    passed |= lanes_of(passes, lane);

    Vector parts = hn::IfThenElse(passes, all(no_parts), load(&lanes.parts[lane]));
    const Mask fails = hn::AndNot(passes, took_part);
    if (!hn::AllFalse(doubles, fails)) {
      store_where(fails, load(&lanes.rejections[lane]) + all(1), &lanes.rejections[lane]);
      parts = hn::IfThenElse(fails, choose_parts(rules, fails, 2 * part.parts, lane, lanes), parts);
    }
    store(parts, &lanes.parts[lane]);
    least = hn::Min(least, parts);
  }
  const bool all_pass = passed == first_lanes(span);
  if (!all_pass) copy_lanes(rules.layout, passed, part.after, part.kept);
  return {least_parts(least), all_pass};
}

template <Shape shape>
PartOutcome review_part_of(const TangentRules& rules, const TangentPart& part, TangentLanes& lanes) {
  bool any_passing = false;
  for (std::size_t lane = 0; lane < std::max(rules.layout.lanes, width); lane += width) {
    const Mask takes_part = load(&lanes.parts[lane]) == all(part.parts);
    if (hn::AllFalse(doubles, takes_part)) continue;
    Vector size = load(part.is_first ? &lanes.size[lane] : &lanes.trial_size[lane]);
    Vector doublings = load(part.is_first ? &lanes.doublings[lane] : &lanes.trial_doublings[lane]);
    Vector worst = part.is_first ? all(0) : load(&lanes.worst_ratio[lane]);
    const Mask counts = hn::And(takes_part, worst <= all(1));
    // No step gives relative accuracy to a component that sets out from nothing at a kink.
    const Vector least_share = hn::IfThenElseZero(load(&lanes.rejections[lane]) >= all(3), all(1));
    const Vector ratio = judge_part<shape>(rules, part, least_share, lane, size);
    rescale_tangents(rules.layout, counts, lane, part.after, size, doublings);
    worst = hn::IfThenElse(hn::AndNot(ratio <= worst, counts), ratio, worst);
    store(size, &lanes.trial_size[lane]);
    store(doublings, &lanes.trial_doublings[lane]);
    store_where(takes_part, worst, &lanes.worst_ratio[lane]);
    store_where(counts, load(&lanes.parts_taken[lane]) + all(1), &lanes.parts_taken[lane]);
    any_passing = any_passing || !hn::AllFalse(doubles, hn::And(counts, worst <= all(1)));
  }
  if (!part.is_last && any_passing) return {part.parts, false};
  return finish_attempt(rules, part, lanes);
}

inline PartOutcome review_part(const TangentRules& rules, const TangentPart& part, TangentLanes& lanes) {
  SYNCSCAPE_FOR_SHAPE(rules.layout, review_part_of, rules, part, lanes);
}
