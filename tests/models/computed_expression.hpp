// One expression in the variables x and y and the parameters a and k.
#pragma once

#include <array>

#include "models/derivative.hpp"
#include "models/model.hpp"

namespace syncscape {

/// The values of x, y, a and k.
using Inputs = std::array<double, 4>;

inline Model model_of(const std::string& expression) {
  return parse_model({{"x' = " + expression + "; y' = 0"}, {"a", "k"}});
}

/// The expression as the product computes it.
class Computed {
 public:
  explicit Computed(const std::string& expression) : model_(model_of(expression)) {
    for (std::size_t k = 0; k < slopes_.size(); ++k)
      slopes_.at(k) = differentiate(model_.graph, model_.rates, model_.symbols[k])[0];
  }

  double value(const Inputs& at) const { return values(at)[model_.rates[0]]; }
  double slope(const Inputs& at, std::size_t by = 0) const { return values(at)[slopes_.at(by)]; }

 private:
  std::vector<double> values(const Inputs& at) const {
    std::vector<double> values(model_.graph.size());
    for (std::size_t k = 0; k < at.size(); ++k) values[model_.symbols[k]] = at.at(k);
    model_.graph.evaluate(values);
    return values;
  }

  Model model_;
  std::array<Expression, 4> slopes_{};
};

}  // namespace syncscape
