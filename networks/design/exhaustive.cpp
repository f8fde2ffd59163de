// Every network is accounted for, but few need a spectrum:
// - The nodes can be numbered so that the in-degrees do not fall.
// - Σ |λ_i − λ̄|² ≥ |Σ (λ_i − λ̄)²|, which tr L² gives, so most cannot beat the best so far.
// - Networks with the same tr L², ..., tr L^(n−1) have the same spectrum.
#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <stdexcept>

#include "networks/design/least_spread_networks.hpp"
#include "networks/design/whole_matrix.hpp"
#include "networks/spectrum.hpp"
#include "support/statistics.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// tr L², ..., tr L⁵, which with m fix the spectrum of up to six nodes.
std::array<std::int64_t, 4> power_traces(const WholeMatrix& matrix) {
  constexpr std::size_t size = 6;
  using Square = std::array<std::array<std::int64_t, size>, size>;
  Square first{};
  for (std::size_t row = 0; row < matrix.nodes; ++row) {
    for (std::size_t column = 0; column < matrix.nodes; ++column)
      first[row][column] = -matrix.at(row, column);
    first[row][row] = matrix.inputs[row];
  }
  const auto next_power = [&](const Square& power) {
    Square product{};
    for (std::size_t row = 0; row < size; ++row) {
      for (std::size_t k = 0; k < size; ++k) {
        for (std::size_t column = 0; column < size; ++column)
          product[row][column] += power[row][k] * first[k][column];
      }
    }
    return product;
  };
  const Square second = next_power(first);
  const Square third = next_power(second);
  std::array<std::int64_t, 4> traces{matrix.square_trace};
  for (std::size_t row = 0; row < size; ++row) {
    traces[1] += third[row][row];
    for (std::size_t column = 0; column < size; ++column) {
      traces[2] += second[row][column] * second[column][row];
      traces[3] += second[row][column] * third[column][row];
    }
  }
  return traces;
}

class ExhaustiveSearch {
 public:
  ExhaustiveSearch(std::size_t nodes, std::int64_t total_weight, WeightSet weights)
      : total_weight_(total_weight), weights_(weights), matrix_(nodes) {
    fill(0, 0);
  }

  SearchResult take() {
    const double least = std::pow(least_spread(matrix_.nodes, static_cast<double>(total_weight_), weights_) *
                                      mean_input(best_),
                                  2) *
                         static_cast<double>(matrix_.nodes - 1);
    return {std::move(best_), spectra_.size(), std::abs(least_squares_ - least) <= 1e-9};
  }

 private:
  void fill(std::size_t row, std::size_t column) {
    const std::size_t nodes = matrix_.nodes;
    if (row == nodes) return examine();
    if (column == row) return fill(row, column + 1);
    if (column == nodes) {
      const auto later_rows = static_cast<std::int64_t>(nodes - 1 - row);
      const std::int64_t missing = total_weight_ - matrix_.total;
      if ((row == 0 || matrix_.inputs[row] >= matrix_.inputs[row - 1]) &&
          missing >= later_rows * matrix_.inputs[row] &&
          missing <= later_rows * static_cast<std::int64_t>(nodes - 1)) {
        fill(row + 1, 0);
      }
      return;
    }
    for (std::int64_t weight = weights_.lowest; weight <= 1; weight += weights_.step) {
      throw_if_stopped();
      matrix_.add(row, column, weight);
      fill(row, column + 1);
      matrix_.add(row, column, -weight);
    }
  }

  void examine() {
    if (std::abs(scatter_bound(matrix_)) >= least_squares_ || !spectra_.insert(power_traces(matrix_)).second)
      return;
    Network network = to_network(matrix_);
    const std::optional<Spectrum> spectrum = laplacian_spectrum(network);
    if (!spectrum || !spectrum->exact)
      throw std::runtime_error("a network in the search has no exact spectrum");
    const double mean = static_cast<double>(total_weight_) / static_cast<double>(matrix_.nodes - 1);
    double squares = 0;
    for (const std::complex<double> value : spectrum->eigenvalues) squares += std::norm(value - mean);
    // Rounding must not decide between equals.
    if (squares >= least_squares_ - 1e-9) return;
    least_squares_ = squares;
    best_ = std::move(network);
  }

  std::int64_t total_weight_;
  WeightSet weights_;
  WholeMatrix matrix_;
  std::set<std::array<std::int64_t, 4>> spectra_;
  double least_squares_ = infinity;
  Network best_;
};

}  // namespace

SearchResult exhaustive_network(std::size_t nodes, std::int64_t total_weight, WeightSet weights) {
  return ExhaustiveSearch(nodes, total_weight, weights).take();
}

}  // namespace syncscape
