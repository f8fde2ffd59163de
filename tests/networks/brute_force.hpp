// Judges of designed networks that owe nothing to the product's solvers and searches.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "networks/design/make_optimal.hpp"

namespace syncscape {

/// [target][source].
using WeightRows = std::vector<std::vector<double>>;

/// From the highest power down.
using WholePolynomial = std::vector<std::int64_t>;

/// det(x − L), by the recurrence of Faddeev and LeVerrier, for small whole weights.
inline WholePolynomial characteristic_polynomial(const WeightRows& weights) {
  const std::size_t size = weights.size();
  WholePolynomial polynomial{1};
  std::vector<std::int64_t> power(size * size);
  for (std::size_t order = 1; order <= size; ++order) {
    for (std::size_t k = 0; k < size; ++k) power[k * size + k] += polynomial.back();
    std::vector<std::int64_t> next(size * size);
    std::int64_t trace = 0;
    for (std::size_t row = 0; row < size; ++row) {
      for (std::size_t source = 0; source < size; ++source) {
        const auto weight = static_cast<std::int64_t>(weights[row][source]);
        for (std::size_t column = 0; weight != 0 && column < size; ++column)
          next[row * size + column] += weight * (power[row * size + column] - power[source * size + column]);
      }
      trace += next[row * size + row];
    }
    power = next;
    polynomial.push_back(-trace / static_cast<std::int64_t>(order));
  }
  return polynomial;
}

/// Eq. 5 of Nishikawa and Motter: the roots 0, k and k + 1, with the sum m.
inline WholePolynomial conjectured_polynomial(std::size_t nodes, std::size_t total) {
  WholePolynomial polynomial{1};
  for (std::size_t mode = 0; mode + 1 < nodes; ++mode) {
    const auto root = static_cast<std::int64_t>((total + mode) / (nodes - 1));
    polynomial.push_back(0);
    for (std::size_t k = polynomial.size() - 1; k > 0; --k) polynomial[k] -= root * polynomial[k - 1];
  }
  polynomial.push_back(0);
  return polynomial;
}

inline bool is_plainly_optimal(const WeightRows& weights) {
  double total = 0;
  double square_trace = 0;
  for (std::size_t row = 0; row < weights.size(); ++row) {
    double degree = 0;
    for (std::size_t column = 0; column < weights.size(); ++column) {
      degree += weights[row][column];
      square_trace += weights[row][column] * weights[column][row];
    }
    total += degree;
    square_trace += degree * degree;
  }
  // The traces only save time.
  return total > 0 && square_trace * static_cast<double>(weights.size() - 1) == total * total &&
         static_cast<std::size_t>(total) % (weights.size() - 1) == 0 &&
         characteristic_polynomial(weights) ==
             conjectured_polynomial(weights.size(), static_cast<std::size_t>(total));
}

inline constexpr std::size_t no_way = 1000;

/// Over all sets of links to remove, or of empty places to fill with −1.
inline std::size_t fewest_edits(const WeightRows& original, Means means) {
  std::vector<Link> places;
  for (Node target = 0; target < original.size(); ++target) {
    for (Node source = 0; source < original.size(); ++source) {
      const double weight = original[target][source];
      if (source != target && (weight != 0) == (means == Means::removal))
        places.push_back({source, target, weight});
    }
  }
  const double edit = means == Means::removal ? 0 : -1;
  std::size_t fewest = no_way;
  WeightRows edited = original;
  for (unsigned set = 0; set < 1U << places.size(); ++set) {
    if (static_cast<std::size_t>(std::popcount(set)) >= fewest) continue;
    for (std::size_t k = 0; k < places.size(); ++k)
      edited[places[k].target][places[k].source] = (set >> k & 1U) == 0 ? places[k].weight : edit;
    if (is_plainly_optimal(edited)) fewest = std::popcount(set);
  }
  return fewest;
}

/// Over all choices of one factor for each node's inputs. The factors are whole, and the first stands for 1.
inline std::size_t fewest_scaled(const WeightRows& original, const std::vector<double>& factors) {
  std::size_t choices = 1;
  for (std::size_t node = 0; node < original.size(); ++node) choices *= factors.size();
  std::size_t fewest = no_way;
  WeightRows scaled = original;
  for (std::size_t choice = 0; choice < choices; ++choice) {
    std::size_t changed = 0;
    for (std::size_t node = 0, rest = choice; node < original.size(); ++node, rest /= factors.size()) {
      const std::size_t pick = rest % factors.size();
      for (std::size_t source = 0; source < original.size(); ++source) {
        scaled[node][source] = factors[pick] * original[node][source];
        changed += pick != 0 && original[node][source] != 0 ? 1 : 0;
      }
    }
    if (changed < fewest && is_plainly_optimal(scaled)) fewest = changed;
  }
  return fewest;
}

}  // namespace syncscape
