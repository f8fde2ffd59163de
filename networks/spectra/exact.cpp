// Eigenvalues from the characteristic polynomial of a matrix of integers.
//
// Its square-free factors give the multiplicities. Their roots are simple, and are found by the iteration of
// Aberth (Math. Comp. 27, 339) with each factor evaluated in integers, so that no rounding is amplified.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "networks/spectra/block.hpp"
#include "networks/spectra/flint_object.hpp"
#include "networks/spectra/modular_polynomial.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"

// FLINT's macros would break the headers above.
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

namespace syncscape {
namespace {

using Complex = std::complex<double>;
using Integer = FlintObject<fmpz, fmpz_init, fmpz_clear>;

using Polynomial = FlintObject<fmpz_poly_struct, fmpz_poly_init, fmpz_poly_clear>;

/// It is built from its residues modulo primes above 2^58, until one more changes nothing. That takes far
/// fewer than a bound on the coefficients would ask for, above all around a `centre` near the eigenvalues.
void characteristic_polynomial(const LaplacianBlock& block, slong centre, Polynomial& polynomial) {
  const std::size_t size = block.modes();
  std::vector<double> entries = reduced_matrix(block);
  for (std::size_t k = 0; k < size; ++k) entries[k * (size + 1)] -= static_cast<double>(centre);
  Integer modulus;
  fmpz_one(modulus);
  Polynomial earlier;
  ulong prime = ulong{1} << 58;
  do {
    prime = n_nextprime(prime, 1);
    FlintObject<nmod_poly_struct, nmod_poly_init, nmod_poly_clear> residues(prime);
    for (slong power = 0; const std::uint64_t residue : characteristic_residues(entries, size, prime))
      nmod_poly_set_coeff_ui(residues, power++, residue);
    fmpz_poly_swap(earlier, polynomial);
    if (fmpz_is_one(modulus) != 0) {
      fmpz_poly_set_nmod_poly(polynomial, residues);
    } else {
      fmpz_poly_CRT_ui(polynomial, earlier, modulus, residues, 1);
    }
    fmpz_mul_ui(modulus, modulus, prime);
  } while (fmpz_poly_equal(polynomial, earlier) == 0);
  Integer shift;
  fmpz_set_si(shift, -centre);
  fmpz_poly_taylor_shift(polynomial, polynomial, shift);
}

struct ComplexInteger {
  Integer real;
  Integer imaginary;

  void multiply(ComplexInteger& factor, Integer& scratch) {
    fmpz_mul(scratch, real, factor.imaginary);
    fmpz_mul(real, real, factor.real);
    fmpz_submul(real, imaginary, factor.imaginary);
    fmpz_mul(imaginary, imaginary, factor.real);
    fmpz_add(imaginary, imaginary, scratch);
  }

  slong bits() { return static_cast<slong>(std::max(fmpz_bits(real), fmpz_bits(imaginary))); }

  /// Divided by 2^shift.
  Complex scaled_down(slong shift) {
    const auto part = [&](const fmpz* number) {
      slong exponent = 0;
      const double mantissa = fmpz_get_d_2exp(&exponent, number);
      return std::scalbln(mantissa, exponent - shift);
    };
    return {part(real), part(imaginary)};
  }
};

/// p(z) / p'(z), after z has been rounded to 56 bits of its larger part.
Complex newton_step(const fmpz_poly_struct& polynomial, Complex& z) {
  const int shift = std::max(0, 55 - std::ilogb(std::max({std::abs(z.real()), std::abs(z.imag()), 1e-280})));
  const Complex whole(std::round(std::ldexp(z.real(), shift)), std::round(std::ldexp(z.imag(), shift)));
  z = whole * std::ldexp(1.0, -shift);
  ComplexInteger point;
  ComplexInteger value;
  ComplexInteger slope;
  Integer scratch;
  fmpz_set_d(point.real, whole.real());
  fmpz_set_d(point.imaginary, whole.imag());
  for (slong k = 0; k < polynomial.length; ++k) {
    slope.multiply(point, scratch);
    fmpz_add(slope.real, slope.real, value.real);
    fmpz_add(slope.imaginary, slope.imaginary, value.imaginary);
    value.multiply(point, scratch);
    fmpz_mul_2exp(scratch, polynomial.coeffs + (polynomial.length - 1 - k), k * shift);
    fmpz_add(value.real, value.real, scratch);
  }
  return value.scaled_down(slope.bits() + shift) / slope.scaled_down(slope.bits());
}

/// Takes from the estimates those that belong to a factor. The mean of a scattered root is near its place.
ComplexValues take_starts(const fmpz_poly_struct& factor, std::size_t multiplicity,
                          ComplexValues& estimates) {
  const auto roots = static_cast<std::size_t>(factor.length - 1);
  if (multiplicity == 1 && roots == estimates.size()) return estimates;
  std::vector<std::pair<double, Complex>> ranked;
  for (Complex estimate : estimates) {
    const double distance = std::abs(newton_step(factor, estimate));
    ranked.emplace_back(std::isnan(distance) ? infinity : distance, estimate);
  }
  ComplexValues starts;
  while (starts.size() < roots) {
    const Complex best = std::ranges::min_element(ranked, {}, &std::pair<double, Complex>::first)->second;
    std::ranges::sort(ranked, {}, [&](const auto& entry) { return -std::norm(entry.second - best); });
    Complex sum = 0;
    for (std::size_t k = 0; k < multiplicity; ++k, ranked.pop_back()) sum += ranked.back().second;
    starts.push_back(sum / static_cast<double>(multiplicity));
  }
  estimates.clear();
  for (const auto& entry : ranked) estimates.push_back(entry.second);
  return starts;
}

/// False if some root does not settle.
bool refine_roots(const fmpz_poly_struct& factor, double norm, ComplexValues& roots) {
  // Equal starts could not part, and real ones could not leave the axis.
  RandomStream random(0, Purpose::probe);
  for (Complex& root : roots) root += 1e-12 * norm * Complex{random.normal(), random.normal()};
  std::vector<std::size_t> moving(roots.size());
  std::iota(moving.begin(), moving.end(), 0);
  for (int sweep = 0; sweep < 1000 && !moving.empty(); ++sweep) {
    std::vector<std::size_t> unsettled;
    for (const std::size_t k : moving) {
      const Complex newton = newton_step(factor, roots[k]);
      Complex repulsion = 0;
      for (std::size_t other = 0; other < roots.size(); ++other) {
        if (other != k) repulsion += 1.0 / (roots[k] - roots[other]);
      }
      roots[k] -= newton / (1.0 - newton * repulsion);
      if (!std::isfinite(std::abs(roots[k]))) return false;
      if (std::abs(newton) > 2 * unit_rounding * std::abs(roots[k])) unsettled.push_back(k);
    }
    moving = unsettled;
  }
  return moving.empty();
}

/// Puts roots on the axes where they belong, and makes the others exact conjugates.
ComplexValues tidy_roots(const ComplexValues& roots) {
  ComplexValues tidy;
  for (Complex root : roots) {
    const double least = 4 * unit_rounding * std::abs(root);
    if (std::abs(root.real()) <= least) root.real(0);
    if (std::abs(root.imag()) <= least) {
      tidy.emplace_back(root.real());
    } else if (root.imag() > 0) {
      tidy.insert(tidy.end(), {root, std::conj(root)});
    }
  }
  return tidy;
}

}  // namespace

std::optional<ComplexValues> exact_eigenvalues(const LaplacianBlock& block, ComplexValues estimates) {
  std::ranges::sort(estimates, {}, [](Complex estimate) { return estimate.real(); });
  Polynomial polynomial;
  characteristic_polynomial(block, std::lround(estimates[estimates.size() / 2].real()), polynomial);

  ComplexValues values;
  while (fmpz_is_zero(polynomial->coeffs + values.size()) != 0) values.emplace_back(0);
  fmpz_poly_shift_right(polynomial, polynomial, static_cast<slong>(values.size()));
  std::ranges::sort(estimates, {}, [](Complex estimate) { return -std::norm(estimate); });
  estimates.resize(estimates.size() - values.size());

  FlintObject<fmpz_poly_factor_struct, fmpz_poly_factor_init, fmpz_poly_factor_clear> factors;
  fmpz_poly_factor_squarefree(factors, polynomial);
  // The most repeated come last, and must have the first choice of estimates.
  for (slong k = factors->num; k-- > 0;) {
    ComplexValues roots = take_starts(factors->p[k], factors->exp[k], estimates);
    if (!refine_roots(factors->p[k], block.norm, roots)) return std::nullopt;
    for (const Complex root : tidy_roots(roots)) values.insert(values.end(), factors->exp[k], root);
  }
  if (values.size() != block.modes()) return std::nullopt;
  return values;
}

}  // namespace syncscape
