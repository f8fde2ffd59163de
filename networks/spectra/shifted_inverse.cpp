#include "networks/spectra/shifted_inverse.hpp"

#include <Eigen/SparseLU>
#include <algorithm>
#include <memory>
#include <utility>

#include "networks/spectra/cholesky.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

template <class Scalar>
std::optional<LinearMap> factored_inverse(const LaplacianBlock& block, const std::vector<Node>& position,
                                          Scalar shift, Scalar weight) {
  using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;
  const auto size = static_cast<Eigen::Index>(block.size());
  std::vector<Eigen::Triplet<Scalar>> entries;
  entries.reserve(block.size() + block.inside.links());
  for (Node row = 0; row < block.size(); ++row)
    entries.emplace_back(position[row], position[row], block.diagonal[row] - shift);
  for (const Link& link : list_links(block.inside))
    entries.emplace_back(position[link.target], position[link.source], -link.weight);
  Eigen::SparseMatrix<Scalar> matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());

  const auto factors =
      std::make_shared<Eigen::SparseLU<Eigen::SparseMatrix<Scalar>, Eigen::NaturalOrdering<int>>>();
  factors->isSymmetric(true);
  const auto is_stable_with = [&](double pivot_threshold) {
    throw_if_stopped();
    factors->setPivotThreshold(pivot_threshold);
    factors->compute(matrix);
    if (factors->info() != Eigen::Success) return false;
    const Vector probe = Vector::LinSpaced(size, 1, 2);
    const Vector solution = factors->solve(probe);
    const double length = solution.cwiseAbs().sum();
    return std::isfinite(length) &&
           (matrix * solution - probe).cwiseAbs().sum() <= accepted_residual / 10 * length;
  };
  // The order was planned for pivots on the diagonal. Inside a ring's spectrum those make the factors
  // overflow.
  if (!is_stable_with(1e-3) && !is_stable_with(1)) return std::nullopt;
  return [&block, &position, factors, weight, ordered = Vector(size), solution = Vector(size)](
             std::span<const double> vector, std::span<double> image) mutable {
    throw_if_stopped();
    for (std::size_t row = 0; row < vector.size(); ++row) ordered[position[row]] = weight * vector[row];
    solution = factors->solve(ordered);
    for (std::size_t row = 0; row < vector.size(); ++row) image[row] = std::real(solution[position[row]]);
    remove_constant(block, image);
  };
}

/// Roughly where the eigenvalues that the map brings out lie. Its powers leave a sum of their modes and the
/// conjugates, and two steps on the block itself part those.
ComplexValues dominant_place(const LaplacianBlock& block, const LinearMap& map) {
  std::vector<double> vector = random_vector(block);
  std::vector<double> image(block.size());
  for (int k = 0; k < 40; ++k) {
    map(vector, image);
    const double largest =
        std::abs(std::ranges::max(image, {}, [](double entry) { return std::abs(entry); }));
    std::ranges::transform(image, vector.begin(), [=](double entry) { return entry / largest; });
  }
  return modes_within(block, vector, 2).estimates;
}

/// Whether thousands of nodes lie at one distance from the first, and the block is far from a tree. Its
/// factors are then as good as full, and for a large one even counting their entries would take minutes.
bool is_expander(const LaplacianBlock& block) {
  constexpr std::size_t many = 8000;
  if (block.inside.links() < (block.symmetric ? 2 : 1) * (block.size() + many)) return false;
  std::vector<bool> reached(block.size());
  for (std::vector<Node> front{0}; !front.empty();) {
    if (front.size() > many) return true;
    for (const Node node : std::exchange(front, {})) {
      for (const Node source : block.inside.sources_of(node)) {
        if (!reached[source]) front.push_back(source);
        reached[source] = true;
      }
    }
  }
  return false;
}

}  // namespace

Elimination plan_elimination(const LaplacianBlock& block) {
  if (is_expander(block)) return {};
  const SparseMatrix sizes = sparse_matrix(block).cwiseAbs();
  Cholesky pattern;
  if (!pattern.plan(sizes + SparseMatrix(sizes.transpose()))) return {};
  const auto rows = static_cast<double>(block.size());
  // Eigen's work on a row, however empty, is worth some multiplications.
  Elimination elimination{std::vector<Node>(block.size()), pattern.cost() + 300 * rows,
                          2 * pattern.entries() + 15 * rows};
  for (Node row = 0; row < block.size(); ++row)
    elimination.position[row] = static_cast<Node>(pattern.permutationP().indices()[row]);
  return elimination;
}

double product_cost(const LaplacianBlock& block) {
  return static_cast<double>(block.inside.links() + 4 * block.size());
}

bool is_cheap_to_invert(const LaplacianBlock& block, const Elimination& elimination) {
  return elimination.factor_cost <= 1000 * product_cost(block);
}

std::optional<LinearMap> shifted_inverse(const LaplacianBlock& block, const Elimination& elimination,
                                         std::complex<double> shift, std::complex<double> weight) {
  return shift.imag() == 0 ? factored_inverse(block, elimination.position, shift.real(), weight.real())
                           : factored_inverse(block, elimination.position, shift, weight);
}

std::vector<Eigenmode> modes_near(const LaplacianBlock& block, const Elimination& elimination,
                                  std::complex<double> target, std::size_t count) {
  // A shift on an eigenvalue would drown all others, and round targets often are eigenvalues.
  constexpr double offset = 1e-6;
  std::complex<double> shift(target.real(), std::abs(target.imag()));
  FilteredModes found;
  for (int attempt = 0; attempt < 5; ++attempt) {
    const bool is_real = block.symmetric || shift.imag() < offset;
    shift = {shift.real() + offset, is_real ? 0 : shift.imag()};
    // For a complex shift the weight makes f(λ) = 1 / ((λ − σ)(λ − σ̄)), which is real.
    const std::optional<LinearMap> inverse =
        shifted_inverse(block, elimination, shift, is_real ? 1.0 : std::complex(0.0, -1 / shift.imag()));
    if (!inverse) break;
    const auto level = [&](std::span<const Eigenmode> modes) {
      if (modes.size() < count) return 0.0;
      const std::complex<double> last = modes[count - 1].value;
      return 1 / (std::abs(last - shift) * (is_real ? 1 : std::abs(last - std::conj(shift))));
    };
    found = filtered_modes(block, {*inverse, level}, 30 + 4 * count);
    if (found.modes.size() >= count) break;
    // From afar, crowded eigenvalues cannot be told apart.
    const ComplexValues place = dominant_place(block, *inverse);
    if (place.empty()) break;
    shift += 0.97 * (place.front() - shift);
  }
  remove_repeated_modes(found.modes);
  return std::move(found.modes);
}

}  // namespace syncscape
