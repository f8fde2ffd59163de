// Highway includes this file once for each instruction set, and it includes the *_inl.hpp files in turn.
#include "sim/kernels/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <stdexcept>

#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_EMU128 | HWY_SCALAR))
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/kernels/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace syncscape::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::ScalableTag<double>;
using Vector = hn::Vec<Doubles>;
constexpr Doubles doubles;
constexpr std::size_t width = hn::MaxLanes(doubles);

HWY_INLINE Vector load(const double* from) { return hn::Load(doubles, from); }
HWY_INLINE void store(Vector value, double* to) { hn::Store(value, doubles, to); }
HWY_INLINE Vector all(double value) { return hn::Set(doubles, value); }

HWY_INLINE Vector short_way(Vector difference, double period) {
  return hn::NegMulAdd(all(period), hn::Round(difference * all(1 / period)), difference);
}

#include "sim/kernels/coupling_inl.hpp"
#include "sim/kernels/elementwise_inl.hpp"
#include "sim/kernels/program_inl.hpp"
#include "sim/kernels/reductions_inl.hpp"
// These build on the reductions, and the last on step control.
#include "sim/kernels/control_inl.hpp"
#include "sim/kernels/judges_inl.hpp"
#include "sim/kernels/tangents_inl.hpp"

constexpr Kernels make_table(std::string_view name, std::size_t emitted_width) {
  return {name,        emitted_width,      function_address, run_program, couple,
          add_scaled,  keep_finite,        copy_lanes,       sum_nodes,   largest,
          judge_step,  begin_steps,        decide_steps,     find_due,    begin_tangents,
          review_part, normalize_tangents, reduce,           dither};
}

constexpr Kernels table = make_table(HWY_TARGET == HWY_AVX3   ? "avx512"
                                     : HWY_TARGET == HWY_AVX2 ? "avx2"
                                                              : "portable",
                                     machine_width);
#ifdef SYNCSCAPE_SLEEF
constexpr Kernels interpreting_table =
    make_table(HWY_TARGET == HWY_AVX3 ? "avx512-interpreted" : "avx2-interpreted", 0);
#endif

}  // namespace syncscape::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace syncscape {

std::vector<const Kernels*> available_kernels() {
  std::vector<const Kernels*> available;
#if HWY_TARGETS & HWY_AVX3
  if ((hwy::SupportedTargets() & HWY_AVX3) != 0)
    available.insert(available.end(), {&N_AVX3::table, &N_AVX3::interpreting_table});
#endif
#if HWY_TARGETS & HWY_AVX2
  if ((hwy::SupportedTargets() & HWY_AVX2) != 0)
    available.insert(available.end(), {&N_AVX2::table, &N_AVX2::interpreting_table});
#endif
  if (std::ranges::find(available, &HWY_NAMESPACE::table) == available.end()) {
    available.push_back(&HWY_NAMESPACE::table);
  }
  return available;
}

}  // namespace syncscape
#endif
