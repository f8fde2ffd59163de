#include "networks/design/scatter.hpp"

#include <algorithm>
#include <cmath>

#include "support/statistics.hpp"

namespace syncscape {
namespace {

/// Francis's double-shift iteration (Golub and Van Loan, Matrix Computations, 7.5), for eigenvalues only.
class SmallQr {
 public:
  /// L − λ̄ in differences from the last node, where the eigenvalue 0 drops out.
  SmallQr(const WholeMatrix& matrix, double mean)
      : size_(static_cast<std::ptrdiff_t>(matrix.nodes) - 1), entries_(size_ * size_) {
    for (std::ptrdiff_t row = 0; row < size_; ++row) {
      for (std::ptrdiff_t column = 0; column < size_; ++column)
        at(row, column) = static_cast<double>(matrix.at(size_, column) - matrix.at(row, column));
      at(row, row) += static_cast<double>(matrix.inputs[row]) - mean;
    }
    for (std::ptrdiff_t column = 0; column + 2 < size_; ++column) eliminate(column);
  }

  Scatter solve() {
    Scatter scatter{0, infinity};
    int sweeps = 0;
    for (std::ptrdiff_t last = size_ - 1; last >= 0;) {
      std::ptrdiff_t first = last;
      while (first > 0 && std::abs(at(first, first - 1)) > 1e-11) --first;
      if (last - first < 2) {
        count_block(first, last, scatter);
        last = first - 1;
        sweeps = 0;
      } else if (++sweeps > 200) {
        return {infinity, -infinity};
      } else {
        sweep(first, last, sweeps % 10 == 0);
      }
    }
    return scatter;
  }

 private:
  double& at(std::ptrdiff_t row, std::ptrdiff_t column) { return entries_[row * size_ + column]; }

  /// One column of the reduction to Hessenberg form, by Gaussian similarity transforms.
  void eliminate(std::ptrdiff_t column) {
    const std::ptrdiff_t top = column + 1;
    std::ptrdiff_t pivot = top;
    for (std::ptrdiff_t row = top + 1; row < size_; ++row) {
      if (std::abs(at(row, column)) > std::abs(at(pivot, column))) pivot = row;
    }
    for (std::ptrdiff_t k = column; k < size_; ++k) std::swap(at(pivot, k), at(top, k));
    for (std::ptrdiff_t k = 0; k < size_; ++k) std::swap(at(k, pivot), at(k, top));
    for (std::ptrdiff_t row = top + 1; row < size_; ++row) {
      if (at(row, column) == 0) continue;
      const double factor = at(row, column) / at(top, column);
      at(row, column) = 0;
      for (std::ptrdiff_t k = top; k < size_; ++k) at(row, k) -= factor * at(top, k);
      for (std::ptrdiff_t k = 0; k < size_; ++k) at(k, top) += factor * at(k, row);
    }
  }

  /// A block of one or two rows, whose eigenvalues are middle ± √discriminant.
  void count_block(std::ptrdiff_t first, std::ptrdiff_t last, Scatter& scatter) {
    const double middle = (at(first, first) + at(last, last)) / 2;
    const double offset = at(first, first) - middle;
    const double discriminant = first == last ? 0 : offset * offset + at(first, last) * at(last, first);
    scatter.squares += static_cast<double>(last - first + 1) * (middle * middle + std::abs(discriminant));
    scatter.least_real = std::min(scatter.least_real, middle - std::sqrt(std::max(discriminant, 0.0)));
  }

  /// An `unusual` shift breaks the cycles that symmetric spectra lead into.
  void sweep(std::ptrdiff_t first, std::ptrdiff_t last, bool unusual) {
    double sum = at(last - 1, last - 1) + at(last, last);
    double product = at(last - 1, last - 1) * at(last, last) - at(last - 1, last) * at(last, last - 1);
    if (unusual) {
      const double shift =
          at(last, last) + 0.75 * (std::abs(at(last, last - 1)) + std::abs(at(last - 1, last - 2)));
      sum = 2 * shift;
      product = shift * shift;
    }
    const double corner = at(first, first);
    const double below = at(first + 1, first);
    reflect(first, first, last, corner * (corner - sum) + product + at(first, first + 1) * below,
            below * (corner + at(first + 1, first + 1) - sum), below * at(first + 2, first + 1));
    for (std::ptrdiff_t row = first + 1; row < last; ++row)
      reflect(row, first, last, at(row, row - 1), at(row + 1, row - 1),
              row + 2 <= last ? at(row + 2, row - 1) : 0);
  }

  /// Applies from both sides the reflection that takes (x, y, z), from `row` down, to the first axis.
  void reflect(std::ptrdiff_t row, std::ptrdiff_t first, std::ptrdiff_t last, double x, double y, double z) {
    const double length = std::copysign(std::sqrt(x * x + y * y + z * z), x);
    if (length == 0) return;
    const double head = x + length;
    const double gain = head / length;
    y /= head;
    z /= head;
    // At the bottom there is no third row, and z = 0 makes any stand-in harmless.
    const std::ptrdiff_t third = std::min(row + 2, last);
    const auto apply = [&](double& a, double& b, double& c) {
      const double along = gain * (a + y * b + z * c);
      a -= along;
      b -= along * y;
      c -= along * z;
    };
    for (std::ptrdiff_t k = std::max(first, row - 1); k <= last; ++k)
      apply(at(row, k), at(row + 1, k), at(third, k));
    for (std::ptrdiff_t k = first; k <= std::min(row + 3, last); ++k)
      apply(at(k, row), at(k, row + 1), at(k, third));
  }

  std::ptrdiff_t size_;
  std::vector<double> entries_;
};

}  // namespace

Scatter estimate_scatter(const WholeMatrix& matrix) {
  const double mean = static_cast<double>(matrix.total) / static_cast<double>(matrix.nodes - 1);
  Scatter scatter = SmallQr(matrix, mean).solve();
  scatter.least_real += mean;
  return scatter;
}

}  // namespace syncscape
