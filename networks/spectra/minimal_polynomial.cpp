// What the minimal polynomial of a matrix of integers says: it has each eigenvalue as a root, as often as the
// size of its largest Jordan block.
//
// It is found modulo a prime near 2^62, as the shortest recurrence of u·L^k v for random u and v (Wiedemann,
// IEEE Trans. Inf. Theory 32, 54). The chance that the prime or the vectors hide a factor is about n / 2^61.
#include <algorithm>
#include <cmath>

#include "networks/spectra/block.hpp"
#include "networks/spectra/flint_object.hpp"
#include "support/random.hpp"

// FLINT's macros would break the headers above.
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

namespace syncscape {
namespace {

constexpr std::int64_t large_prime = (std::int64_t{1} << 62) - 57;
__extension__ using WideInteger = __int128;
using Recurrence =
    FlintObject<nmod_berlekamp_massey_struct, nmod_berlekamp_massey_init, nmod_berlekamp_massey_clear>;

std::int64_t residue(WideInteger number) {
  const auto rest = static_cast<std::int64_t>(number % large_prime);
  return rest < 0 ? rest + large_prime : rest;
}

const nmod_poly_struct* minimal_polynomial(const LaplacianBlock& block, Recurrence& recurrence) {
  const Network& inside = block.inside;
  RandomStream random(0, Purpose::probe);
  std::vector<std::int64_t> left(block.size());
  std::vector<std::int64_t> right(block.size());
  std::vector<std::int64_t> next(block.size());
  for (std::int64_t& entry : left) entry = static_cast<std::int64_t>(random.below(large_prime));
  for (std::int64_t& entry : right) entry = static_cast<std::int64_t>(random.below(large_prime));
  for (std::size_t power = 0; power < 2 * block.size(); ++power) {
    std::int64_t term = 0;
    for (std::size_t row = 0; row < block.size(); ++row) {
      term = residue(term + WideInteger{left[row]} * right[row]);
      WideInteger sum = WideInteger{static_cast<std::int64_t>(block.diagonal[row])} * right[row];
      for (std::size_t k = inside.row_start[row]; k < inside.row_start[row + 1]; ++k) {
        sum -= WideInteger{static_cast<std::int64_t>(inside.weights[k])} * right[inside.sources[k]];
      }
      next[row] = residue(sum);
    }
    nmod_berlekamp_massey_add_point(recurrence, term);
    right.swap(next);
  }
  nmod_berlekamp_massey_reduce(recurrence);
  return nmod_berlekamp_massey_V_poly(recurrence);
}

}  // namespace

std::size_t largest_jordan_block(const LaplacianBlock& block) {
  Recurrence recurrence(large_prime);
  FlintObject<nmod_poly_struct, nmod_poly_init, nmod_poly_clear> monic(large_prime);
  nmod_poly_make_monic(monic, minimal_polynomial(block, recurrence));
  FlintObject<nmod_poly_factor_struct, nmod_poly_factor_init, nmod_poly_factor_clear> factors;
  nmod_poly_factor_squarefree(factors, monic);
  return *std::max_element(factors->exp, factors->exp + factors->num);
}

std::optional<ComplexValues> merge_repeats(const LaplacianBlock& block, const BlockSpectrum& estimates) {
  Recurrence recurrence(large_prime);
  const nmod_poly_struct* polynomial = minimal_polynomial(block, recurrence);
  const ComplexValues& ascending = estimates.values;
  ComplexValues values;
  slong distinct = 1;  // the 0 that was left out
  for (std::size_t first = 0, last = 0; first < ascending.size(); first = last) {
    while (last < ascending.size() && (ascending[last] - ascending[first]).real() <= 2 * estimates.noise)
      ++last;
    double value = ascending[(first + last) / 2].real();
    const std::int64_t whole = std::llround(value);
    if (std::abs(value - std::round(value)) <= estimates.noise &&
        nmod_poly_evaluate_nmod(polynomial, residue(whole)) == 0) {
      value = static_cast<double>(whole);
    }
    distinct += value == 0 ? 0 : 1;
    values.insert(values.end(), last - first, value);
  }
  if (distinct != nmod_poly_degree(polynomial)) return std::nullopt;
  return values;
}

}  // namespace syncscape
