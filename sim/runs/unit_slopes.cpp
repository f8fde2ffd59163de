#include "sim/runs/unit_slopes.hpp"

#include <cmath>

#include "models/traits.hpp"
#include "models/variational.hpp"

namespace syncscape {

UnitSlopes::UnitSlopes(const Unit& unit) : model_(*unit.model), parameters_(unit.parameters) {
  Jacobians jacobians(model_);
  std::vector<Expression> readers = model_.rates;
  for (std::size_t variable = 0; variable < model_.dimension(); ++variable) {
    unit_columns_.push_back(jacobians.of_rates(variable));
    signal_columns_.push_back(jacobians.of_couplings(variable));
    std::ranges::transform(signal_columns_.back(), std::back_inserter(readers), &Slope::value);
  }
  const std::vector<bool> is_read = model_.graph.needed_for(readers);
  const std::vector<bool> position_matters = depends_on_positions(*unit.model);
  is_free_.resize(model_.dimension());
  for (std::size_t k = 0; k < is_free_.size(); ++k)
    is_free_[k] = !is_read[model_.symbols[k]] || !position_matters[k];
}

LocalSlopes UnitSlopes::at(std::span<const double> state, double time) const {
  const std::size_t dimension = model_.dimension();
  std::vector<double> values(model_.graph.size());
  for (std::size_t k = 0; k < dimension; ++k) {
    const double period = model_.wrap_period(k);
    values[model_.symbols[k]] = period > 0 ? state[k] - period * std::floor(state[k] / period) : state[k];
  }
  for (std::size_t k = 0; k < parameters_.size(); ++k) values[model_.symbols[dimension + k]] = parameters_[k];
  values[model_.symbols.back()] = time;
  model_.graph.evaluate(values);

  const auto size = static_cast<Eigen::Index>(dimension);
  LocalSlopes slopes{Eigen::VectorXd(size), Eigen::MatrixXd::Zero(size, size),
                     Eigen::MatrixXd::Zero(size, size)};
  for (Eigen::Index column = 0; column < size; ++column) {
    double& change = slopes.change[column] = values[model_.rates[column]];
    if (is_map()) change -= values[model_.symbols[column]];
    if (is_map() && model_.period(column) > 0) change = std::remainder(change, model_.period(column));
    for (const auto [row, slope] : unit_columns_[column])
      slopes.unit(static_cast<Eigen::Index>(row), column) = values[slope];
    for (const auto [row, slope] : signal_columns_[column])
      slopes.signal(static_cast<Eigen::Index>(model_.couplings()[row].variable), column) = values[slope];
  }
  return slopes;
}

std::vector<double> induced_sizes(const UnitSlopes& slopes, std::span<const double> state,
                                  std::span<const double> sizes) {
  const Eigen::MatrixXd unit = slopes.at(state, 0).unit;
  const double rate = std::max(spectral_radius(unit), slopes.is_map() ? 1.0 : 0.0);
  std::vector<double> induced(state.size());
  for (Eigen::Index row = 0; row < unit.rows() && rate > 0; ++row) {
    for (Eigen::Index column = 0; column < unit.cols(); ++column) {
      if (column != row)
        induced[row] = std::max(induced[row], std::abs(unit(row, column) * sizes[column]) / rate);
    }
  }
  return induced;
}

Eigen::MatrixXd square_matrix(std::span<const double> columns) {
  const Eigen::Index size = std::lround(std::sqrt(columns.size()));
  return Eigen::Map<const Eigen::MatrixXd>(columns.data(), size, size);
}

double log_spectral_radius(Eigen::MatrixXd matrix, int squarings) {
  if (!matrix.allFinite()) return not_a_number;
  double logarithm = 0;
  for (int squared = 0; squared <= squarings; ++squared) {
    const double largest = matrix.size() > 0 ? matrix.cwiseAbs().maxCoeff() : 0;
    if (largest == 0) return -infinity;
    logarithm += std::ldexp(std::log(largest), -squared);
    matrix /= largest;
    matrix = matrix.lazyProduct(matrix).eval();
  }
  return logarithm;
}

double spectral_radius(const Eigen::MatrixXd& matrix) { return std::exp(log_spectral_radius(matrix, 20)); }

}  // namespace syncscape
