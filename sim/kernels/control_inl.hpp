// Step control for all lanes at once. Part of kernels.cpp.

using Mask = hn::Mask<Doubles>;

/// The lanes of the vector that begins at `lane`.
HWY_INLINE LaneSet lanes_of(Mask mask, std::size_t lane) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(doubles, mask, bits.data());
  return LaneSet{bits[0]} << lane;
}

HWY_INLINE Mask mask_of(LaneSet lanes, std::size_t lane) {
  const std::array<std::uint8_t, 8> bits{static_cast<std::uint8_t>(lanes >> lane)};
  return hn::LoadMaskBits(doubles, bits.data());
}

HWY_INLINE void store_where(Mask mask, Vector value, double* to) {
  store(hn::IfThenElse(mask, value, load(to)), to);
}

using Bits = hn::RebindToUnsigned<Doubles>;
HWY_INLINE hn::Vec<Bits> bits_of(Vector value) { return hn::BitCast(Bits(), value); }

/// The bits of a positive value without the lowest `dropped` ≥ 12, as a number.
template <int dropped>
HWY_INLINE Vector leading_bits(Vector value) {
  return hn::BitCast(doubles, hn::ShiftRight<dropped>(bits_of(value)) | bits_of(all(0x1p52))) - all(0x1p52);
}

/// By what to multiply a step whose error was `ratio` times the tolerance; a fifth if that is NaN. The bits
/// of a double are nearly linear in its logarithm. They give ratio^(−1/order) to 7%, far faster than a power.
HWY_INLINE Vector step_factor(Vector ratio, int order, Vector safety) {
  constexpr double one = 1023 * 0x1p40;
  const Vector bits =
      hn::NegMulAdd(leading_bits<12>(hn::Abs(ratio)), all(1.0 / order), all(0x1p52 + one + one / order));
  const Vector power = hn::BitCast(doubles, hn::ShiftLeft<12>(bits_of(bits)));
  return hn::Min(hn::Max(safety * power, all(0.2)), all(5));
}

HWY_INLINE Mask is_running(const Clocks& clocks, std::size_t lane) {
  return hn::And(load(&clocks.is_live[lane]) > all(0), load(&clocks.time[lane]) < load(&clocks.until[lane]));
}

/// The clock has few digits left for a shorter step.
HWY_INLINE Vector negligible_step(Vector time, const StepRules& rules) {
  return all(0x1p-38) * hn::Max(hn::Abs(time), all(0x1p-40 * rules.span));
}

inline BegunSteps begin_steps(const StepRules& rules, const StepControl& control, Clocks& clocks) {
  const std::size_t span = std::max(rules.lanes, width);
  BegunSteps begun;
  for (std::size_t lane = 0; lane < span; lane += width)
    begun.running |= lanes_of(is_running(clocks, lane), lane);
  if (begun.running == 0) return begun;
  for (std::size_t lane = 0; lane < span; lane += width) {
    const Vector time = load(&clocks.time[lane]);
    // The step is one that the clock can make exactly.
    const Vector wanted = hn::Min(load(&control.next_step[lane]), all(rules.max_step));
    const Vector step = hn::IfThenElseZero(is_running(clocks, lane),
                                           hn::Min(load(&clocks.until[lane]), time + wanted) - time);
    const Mask is_troubled =
        hn::Or(load(&control.rejections[lane]) >= all(6), step <= negligible_step(time, rules));
    begun.troubled |= lanes_of(hn::And(is_troubled, step > all(0)), lane);
    store_lanes(time, lane, span, clocks.began);
    store_lanes(step, lane, span, clocks.step);
  }
  return {begun.running & first_lanes(rules.lanes), begun.troubled & first_lanes(rules.lanes)};
}

/// No step gives relative accuracy to a value that sets out from 0 at a switch, or as a high power of t. A
/// step too short to matter is therefore forced through, a few times, if the error has come suddenly.
HWY_INLINE Mask force_step(Mask runs, Vector step, Vector negligible, Vector ratio, Vector size,
                           std::size_t lane, StepControl& control) {
  const Mask is_short = step <= negligible;
  const Vector closes_in = hn::IfThenElseZero(is_short, load(&control.closes_in[lane]));
  const Vector usual = hn::Min(hn::Max(all(1e3) * load(&control.last_ratio[lane]), all(1)), all(100));
  const Mask is_sudden = ratio > hn::IfThenElse(closes_in > all(0), all(1), usual);
  const Mask is_forced = hn::And(hn::And(is_sudden, is_short), size <= all(largest_value));
  const Vector count = load(&control.forced_steps[lane]) + hn::IfThenElseZero(is_forced, all(1));
  store_where(runs, closes_in, &control.closes_in[lane]);
  store_where(hn::And(runs, ratio <= all(1)), ratio, &control.last_ratio[lane]);
  store_where(runs, hn::IfThenZeroElse(step > all(1e3) * negligible, count), &control.forced_steps[lane]);
  return is_forced;
}

inline DecidedSteps decide_steps(const StepRules& rules, const StepError& judged, StepControl& control,
                                 Clocks& clocks) {
  const std::size_t span = std::max(rules.lanes, width);
  DecidedSteps decided;
  for (std::size_t lane = 0; lane < span; lane += width) {
    const Mask runs = is_running(clocks, lane);
    const Vector time = load(&clocks.time[lane]);
    const Vector step = load(&clocks.step[lane]);
    const Vector ratio = load(&judged.ratio[lane]);
    const Vector size = load(&judged.size[lane]);
    const Vector rejections = load(&control.rejections[lane]);
    const Mask is_forced = force_step(runs, step, negligible_step(time, rules), ratio, size, lane, control);
    const Mask is_accepted = hn::And(runs, hn::Or(ratio <= all(1), is_forced));
    const Vector until = load(&clocks.until[lane]);
    const Mask arrives = step >= until - time;

    // A step cut short to arrive says little about the next one.
    const Mask is_telling = hn::AndNot(hn::Or(is_forced, hn::And(is_accepted, arrives)), runs);
    const Vector factor = hn::Min(step_factor(ratio, rules.order, load(&control.safety[lane])),
                                  hn::IfThenElse(rejections > all(0), all(1), all(5)));
    const Vector next_step = hn::IfThenElse(is_telling, step * factor, load(&control.next_step[lane]));
    const Vector now = hn::IfThenElse(is_accepted, hn::IfThenElse(arrives, until, time + step), time);
    store(next_step, &control.next_step[lane]);
    store(now, &clocks.time[lane]);
    store_where(runs, hn::IfThenZeroElse(is_accepted, rejections + all(1)), &control.rejections[lane]);

    // Where a variable sets out from 0 as a power of t, a stage can put it below 0 however short the step is.
    // A root of it is then undefined, until the step is so short that the variable underflows.
    const Mask is_stuck = hn::Or(load(&control.forced_steps[lane]) > all(most_forced_steps),
                                 next_step <= hn::Max(all(0x1p-51) * hn::Abs(now), all(0x1p-1000)));
    decided.rejected |= lanes_of(hn::AndNot(is_accepted, runs), lane);
    decided.failed |=
        lanes_of(hn::Or(hn::And(is_accepted, size > all(largest_value)), hn::And(runs, is_stuck)), lane);
  }
  const LaneSet real = first_lanes(rules.lanes);
  return {decided.rejected & real, decided.failed & real};
}

inline LaneSet find_due(std::size_t lanes, const Clocks& clocks, const LaneValues& times,
                        LaneValues& fractions) {
  const std::size_t span = std::max(lanes, width);
  LaneSet due = 0;
  for (std::size_t lane = 0; lane < span; lane += width) {
    const Mask is_due =
        hn::And(load(&times[lane]) <= load(&clocks.time[lane]), load(&clocks.is_live[lane]) > all(0));
    due |= lanes_of(is_due, lane);
  }
  for (std::size_t lane = 0; due != 0 && lane < span; lane += width) {
    const Vector began = load(&clocks.began[lane]);
    const Vector step = load(&clocks.time[lane]) - began;
    const Mask is_within = hn::And(mask_of(due, lane), step > all(0));
    store_lanes(hn::IfThenElse(is_within, (load(&times[lane]) - began) / step, all(1)), lane, span,
                fractions);
  }
  return due & first_lanes(lanes);
}

inline void copy_lanes(const Layout& layout, LaneSet lanes, const double* from, double* to) {
  const std::size_t size = layout.size();
  const std::size_t span = std::max(layout.lanes, width);
  if (layout.lanes == 1 && lanes != 0) lanes = first_lanes(width);
  for (std::size_t lane = 0; lane < span; lane += width) {
    if ((lanes >> lane & first_lanes(width)) == 0) continue;
    const Mask mask = mask_of(lanes, lane);
    for (std::size_t i = lane; i < size; i += span) store_where(mask, load(from + i), to + i);
  }
}
