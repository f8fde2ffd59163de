// F, DF and DH of a lone unit at any one state, and how fast they let a perturbation change.
//
// Only products of matrices are used, which rescaling a variable leaves as accurate as they were.
#pragma once

#include <Eigen/Core>

#include "models/derivative.hpp"
#include "sim/stepping/simulation.hpp"

namespace syncscape {

struct LocalSlopes {
  Eigen::VectorXd change;  ///< F, or F(x) − x for a map
  Eigen::MatrixXd unit;    ///< DF
  Eigen::MatrixXd signal;  ///< DH
};

class UnitSlopes {
 public:
  explicit UnitSlopes(const Unit& unit);

  LocalSlopes at(std::span<const double> state, double time) const;
  /// Whether neither F nor DH reads the variable, as with a phase of which only differences matter.
  bool is_free(std::size_t variable) const { return is_free_[variable]; }
  bool is_map() const { return model_.is_map; }

 private:
  Model model_;
  std::vector<double> parameters_;
  std::vector<std::vector<Slope>> unit_columns_;
  std::vector<std::vector<Slope>> signal_columns_;
  std::vector<bool> is_free_;
};

/// How far each variable is driven, in the unit's fastest time, when another changes by its `size`.
std::vector<double> induced_sizes(const UnitSlopes& slopes, std::span<const double> state,
                                  std::span<const double> sizes);

Eigen::MatrixXd square_matrix(std::span<const double> columns);

/// The logarithm of the largest modulus of an eigenvalue, as ln ‖M^n‖ / n with n = 2^squarings.
double log_spectral_radius(Eigen::MatrixXd matrix, int squarings);

/// The largest modulus of an eigenvalue.
double spectral_radius(const Eigen::MatrixXd& matrix);

}  // namespace syncscape
