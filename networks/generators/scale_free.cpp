#include <algorithm>
#include <cmath>

#include "networks/generators/generators.hpp"
#include "networks/generators/pair_set.hpp"
#include "support/random.hpp"

namespace syncscape {
namespace {

double odds(const DegreeLaw& law, std::size_t degree) {
  return std::pow(static_cast<double>(degree) / static_cast<double>(law.least), -law.gamma);
}

std::vector<std::size_t> draw_degrees(std::size_t nodes, const DegreeLaw& law, RandomStream& random) {
  std::vector<double> cumulative;
  double sum = 0;
  for (std::size_t degree = law.least; degree <= law.most; ++degree) {
    sum += odds(law, degree);
    cumulative.push_back(sum);
  }
  std::vector<std::size_t> degrees(nodes);
  for (std::size_t& degree : degrees) {
    degree = law.least + (std::ranges::lower_bound(cumulative, sum * random.uniform()) - cumulative.begin());
  }
  return degrees;
}

std::vector<std::size_t> shuffled_stubs(const std::vector<std::size_t>& degrees, RandomStream& random) {
  std::vector<std::size_t> stubs;
  for (std::size_t node = 0; node < degrees.size(); ++node) stubs.insert(stubs.end(), degrees[node], node);
  shuffle(stubs, random);
  return stubs;
}

}  // namespace

double mean_degree(const DegreeLaw& law) {
  double sum = 0;
  double weighted = 0;
  for (std::size_t degree = law.least; degree <= law.most; ++degree) {
    sum += odds(law, degree);
    weighted += odds(law, degree) * static_cast<double>(degree);
  }
  return weighted / sum;
}

Network scale_free_network(std::size_t nodes, const DegreeLaw& law, bool directed, std::uint64_t seed) {
  RandomStream random(seed, Purpose::network);
  std::vector<std::size_t> degrees = draw_degrees(nodes, law, random);
  const std::vector<std::size_t> stubs = shuffled_stubs(degrees, random);
  PairSet pairs(directed);
  if (directed) {
    shuffle(degrees, random);
    const std::vector<std::size_t> senders = shuffled_stubs(degrees, random);
    for (std::size_t k = 0; k < stubs.size(); ++k) pairs.add(senders[k], stubs[k]);
  } else {
    for (std::size_t k = 0; k + 1 < stubs.size(); k += 2) pairs.add(stubs[k], stubs[k + 1]);
  }
  return pairs.network(nodes);
}

}  // namespace syncscape
