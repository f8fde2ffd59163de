// Hessenberg's method: in the basis that v, Mv, M²v and so on give after elimination, M is a Hessenberg
// matrix, whose leading minors obey a recurrence. All the work is in dot products, which need one reduction
// each. On a Laplacian that is about ten times as fast as FLINT's own nmod_mat_charpoly.
#include "networks/spectra/modular_polynomial.hpp"

#include <algorithm>
#include <numeric>

// FLINT's macros would break the headers above.
#include <flint/nmod.h>
#include <flint/nmod_vec.h>

namespace syncscape {
namespace {

using Residue = decltype(nmod_t::n);
using Residues = std::vector<Residue>;

/// How FLINT reduces dot products of up to this length. Release 3.2 changed the name and the type.
auto dot_method(std::size_t length, nmod_t modulus) {
#if __FLINT_RELEASE >= 30200
  return _nmod_vec_dot_params(length, modulus);
#else
  return _nmod_vec_dot_bound_limbs(static_cast<slong>(length), modulus);
#endif
}

class HessenbergProcess {
 public:
  HessenbergProcess(std::span<const double> matrix, std::size_t size, Residue prime)
      : size_(size), rows_(size), pivots_(size), basis_(size * size), minors_((size + 1) * (size + 1)) {
    nmod_init(&modulus_, prime);
    dot_method_ = dot_method(size + 1, modulus_);
    std::iota(pivots_.begin(), pivots_.end(), 0);
    for (std::size_t k = 0; k < matrix.size(); ++k) {
      if (matrix[k] == 0) continue;
      const Residue magnitude = static_cast<Residue>(std::abs(matrix[k])) % prime;
      rows_[k % size].columns.push_back(k / size);
      rows_[k % size].entries.push_back(matrix[k] < 0 ? nmod_neg(magnitude, modulus_) : magnitude);
    }
    minors_[0] = 1;
  }

  std::vector<std::uint64_t> polynomial() {
    Residues vector(size_);
    Residues below_diagonal;
    for (std::size_t k = 0; k < size_; ++k) {
      below_diagonal.push_back(add_to_basis(k, vector));
      vector = times_matrix(vector);
      add_minor(eliminate(k + 1, vector), below_diagonal);
    }
    std::vector<std::uint64_t> coefficients(size_ + 1);
    for (std::size_t power = 0; power <= size_; ++power) coefficients[power] = coefficient(power, size_);
    return coefficients;
  }

 private:
  struct Row {
    std::vector<std::size_t> columns;
    Residues entries;
  };

  Residue dot(const Residue* a, const Residue* b, std::size_t length) const {
    return _nmod_vec_dot(a, b, static_cast<slong>(length), modulus_, dot_method_);
  }

  Residue& coefficient(std::size_t power, std::size_t order) { return minors_[power * (size_ + 1) + order]; }

  /// Scales the vector to have 1 at a new pivot, and returns what it had there. If nothing is left of it, the
  /// basis spans an invariant subspace, and goes on from a unit vector.
  Residue add_to_basis(std::size_t k, Residues& vector) {
    const auto free = std::span(pivots_).subspan(k);
    const auto found = std::ranges::find_if(free, [&](std::size_t row) { return vector[row] != 0; });
    if (found != free.end()) std::iter_swap(free.begin(), found);
    const Residue factor = vector[free[0]];
    const Residue inverse = factor != 0 ? nmod_inv(factor, modulus_) : 0;
    for (const std::size_t row : free) {
      vector[row] = row == free[0] ? 1 : nmod_mul(vector[row], inverse, modulus_);
      basis_[row * size_ + k] = vector[row];
    }
    return factor;
  }

  Residues times_matrix(const Residues& vector) const {
    Residues product(size_);
    Residues picked(size_);
    for (std::size_t row = 0; row < size_; ++row) {
      const auto& [columns, entries] = rows_[row];
      std::ranges::transform(columns, picked.begin(), [&](std::size_t column) { return vector[column]; });
      product[row] = dot(entries.data(), picked.data(), entries.size());
    }
    return product;
  }

  /// Takes the first `count` of the basis out of the vector, and returns how much of each it held.
  Residues eliminate(std::size_t count, Residues& vector) const {
    Residues shares(count);
    for (std::size_t k = 0; k < size_; ++k) {
      Residue& entry = vector[pivots_[k]];
      entry = nmod_sub(entry, dot(&basis_[pivots_[k] * size_], shares.data(), std::min(k, count)), modulus_);
      if (k < count) std::swap(shares[k], entry);
    }
    return shares;
  }

  /// p_{k+1} = x p_k − Σ_j h_jk h_{j+1,j} ⋯ h_{k,k−1} p_j, where `column` has the h_jk.
  void add_minor(Residues column, const Residues& below_diagonal) {
    const std::size_t order = column.size();
    Residue product = 1;
    for (std::size_t j = order; j-- > 0; product = nmod_mul(product, below_diagonal[j], modulus_))
      column[j] = nmod_mul(column[j], product, modulus_);
    for (std::size_t power = 0; power <= order; ++power) {
      const Residue lower = dot(column.data() + power, &coefficient(power, power), order - power);
      coefficient(power, order) =
          nmod_sub(power > 0 ? coefficient(power - 1, order - 1) : 0, lower, modulus_);
    }
  }

  std::size_t size_;
  nmod_t modulus_{};
  decltype(dot_method(0, {})) dot_method_{};
  std::vector<Row> rows_;
  std::vector<std::size_t> pivots_;  ///< vector k of the basis is 1 in row pivots_[k], and later ones are 0
  Residues basis_;                   ///< [row][vector]
  Residues minors_;                  ///< [power][order]
};

}  // namespace

std::vector<std::uint64_t> characteristic_residues(std::span<const double> matrix, std::size_t size,
                                                   std::uint64_t prime) {
  return HessenbergProcess(matrix, size, prime).polynomial();
}

}  // namespace syncscape
