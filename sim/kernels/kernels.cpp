// Highway includes this file once for each instruction set, and it includes the *_inl.hpp files in turn.
#include "sim/kernels/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>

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
// This one builds on the reductions.
#include "sim/kernels/judges_inl.hpp"

constexpr std::string_view name = HWY_TARGET == HWY_AVX3   ? "avx512"
                                  : HWY_TARGET == HWY_AVX2 ? "avx2"
                                                           : "portable";
constexpr Kernels table{name,      run_program, couple,     combine,       interpolate,
                        sum_nodes, largest,     judge_step, judge_tangent, largest_weighted,
                        recentre,  reduce,      dither};

}  // namespace syncscape::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace syncscape {

std::vector<const Kernels*> available_kernels() {
  std::vector<const Kernels*> available;
#if HWY_TARGETS & HWY_AVX3
  if ((hwy::SupportedTargets() & HWY_AVX3) != 0) available.push_back(&N_AVX3::table);
#endif
#if HWY_TARGETS & HWY_AVX2
  if ((hwy::SupportedTargets() & HWY_AVX2) != 0) available.push_back(&N_AVX2::table);
#endif
  if (std::ranges::find(available, &HWY_NAMESPACE::table) == available.end()) {
    available.push_back(&HWY_NAMESPACE::table);
  }
  return available;
}

}  // namespace syncscape
#endif
