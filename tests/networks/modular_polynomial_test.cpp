#include "networks/spectra/modular_polynomial.hpp"

#include "support/random.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

/// By the recurrence of Faddeev and LeVerrier, which is exact while the numbers are this small.
std::vector<double> plain_characteristic_polynomial(const std::vector<double>& matrix, std::size_t size) {
  std::vector<double> coefficients(size + 1, 1);
  std::vector<double> product(matrix.size());
  for (std::size_t k = 1; k <= size; ++k) {
    for (std::size_t i = 0; i < size; ++i) product[i * (size + 1)] += coefficients[size - k + 1];
    std::vector<double> next(matrix.size());
    for (std::size_t entry = 0; entry < next.size(); ++entry) {
      for (std::size_t j = 0; j < size; ++j)
        next[entry] += matrix[entry / size * size + j] * product[j * size + entry % size];
    }
    product = next;
    double trace = 0;
    for (std::size_t i = 0; i < size; ++i) trace += product[i * (size + 1)];
    coefficients[size - k] = -trace / static_cast<double>(k);
  }
  return coefficients;
}

}  // namespace

TEST_CASE("The characteristic polynomial modulo a prime is that of the plain recurrence") {
  const int seed = GENERATE(range(0, 60));
  // Sparse matrices and small primes make the Krylov sequence break off.
  const std::int64_t prime = GENERATE(std::int64_t{3}, (std::int64_t{1} << 61) - 1);
  CAPTURE(seed, prime);
  RandomStream random(seed, Purpose::probe);
  const std::size_t size = 1 + random.below(9);
  const std::size_t sparseness = 1 + random.below(6);
  std::vector<double> matrix(size * size);
  for (double& entry : matrix)
    entry = random.below(sparseness) == 0 ? static_cast<double>(random.below(7)) - 3 : 0;
  std::vector<std::uint64_t> expected;
  for (const double coefficient : plain_characteristic_polynomial(matrix, size))
    expected.push_back((static_cast<std::int64_t>(coefficient) % prime + prime) % prime);
  CHECK(characteristic_residues(matrix, size, prime) == expected);
}

}  // namespace syncscape
