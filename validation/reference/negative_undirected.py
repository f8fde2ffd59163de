"""How far negative edges lower λ_n/λ_2 of scale-free networks at γ = 2.6 (Nishikawa and Motter, SI 6).

The degree rule goes through the edges in falling order of the product of their ends' degrees. It turns each
into −1, unless one of those degrees would fall below 1.7 times the original mean.

The eigenvector rule turns the edge that lowers λ_n most to first order, which is by 2 (u_i − u_j)² for its
eigenvector u, until a fifth of the edges are turned. It keeps the least λ_n/λ_2 of that sequence,
which bisection finds to within 0.1%.
"""

from collections.abc import Callable

import numpy as np
from comparison import Report, mean_in_reason, mean_of
from flows import Array
from scale_free import laplacian, scale_free, transverse_eigenvalues
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import eigsh


def eigenratio(adjacency: Array) -> float:
    """Infinite for a network that cannot synchronize."""
    values = transverse_eigenvalues(adjacency)
    return float(values[-1] / values[0]) if values[0] > 0 else np.inf


def by_degree(original: Array) -> float:
    adjacency = original.copy()
    degree = original.sum(axis=1)
    floor = 1.7 * degree.mean()
    edges = np.argwhere(np.triu(original))
    for i, j in edges[np.argsort(-degree[edges].prod(axis=1), kind="stable")]:
        if min(degree[i], degree[j]) - 2 >= floor:
            adjacency[i, j] = adjacency[j, i] = -1
            degree[[i, j]] -= 2
    return eigenratio(adjacency)


def by_eigenvector(original: Array) -> float:
    edges = np.argwhere(np.triu(original))
    matrix = csr_matrix(laplacian(original))
    top = generic = np.random.default_rng(1).normal(size=len(original))
    order: list[int] = []
    largest = []
    for _ in range(len(edges) // 5 + 1):
        # The old eigenvector is a good start, once it has some part in every direction.
        values, vectors = eigsh(matrix, k=1, which="LA", v0=top + 1e-3 * generic, tol=1e-8)
        largest.append(values[0])
        top = vectors[:, 0]
        gain = (top[edges[:, 0]] - top[edges[:, 1]]) ** 2
        gain[order] = -1
        order.append(int(gain.argmax()))
        i, j = edges[order[-1]]
        matrix[i, j] = matrix[j, i] = 1
        matrix[i, i] -= 2
        matrix[j, j] -= 2

    def ratio_after(turns: int) -> float:
        adjacency = original.copy()
        i, j = edges[order[:turns]].T
        adjacency[i, j] = adjacency[j, i] = -1
        # The two least eigenvalues of L + I are 1 and 1 + λ_2, unless one of L is negative.
        shifted = csr_matrix(laplacian(adjacency) + np.eye(len(original)))
        values, _ = eigsh(shifted, k=2, which="SA", v0=generic, ncv=40, tol=1e-6)
        return float(largest[turns] / (values.max() - 1)) if values.min() > 1 - 1e-6 else np.inf

    def least_between(first: int, last: int, at_first: float, best: float) -> float:
        """No turn raises an eigenvalue, so λ_n at the last over λ_2 at the first bounds the ratios between."""
        if first == last or at_first * largest[last] / largest[first] >= best * (1 - 1e-3):
            return best
        middle = (first + last + 1) // 2
        at_middle = ratio_after(middle)
        best = least_between(middle, last, at_middle, min(best, at_middle))
        return least_between(first, middle - 1, at_first, best)

    before = eigenratio(original)
    return least_between(0, len(largest) - 1, before, before)


def falls(rule: Callable[[Array], float], networks: int) -> Array:
    originals = (scale_free(2.6, seed) for seed in range(networks))
    return np.array([100 * (1 - rule(original) / eigenratio(original)) for original in originals])


def main() -> None:
    report = Report(__doc__)
    expected = report.check("negative_undirected", "it lowers λ_n/λ_2 by")["expected"]
    report.equal("the degree rule", expected, mean_of(falls(by_degree, 8 if report.short else 100)), 0.5)
    if not report.short:
        quoted = mean_in_reason(report.check("negative_undirected", "The eigenvector rule lowers"))
        report.equal("in its reason", quoted, mean_of(falls(by_eigenvector, 10)), 0.5)
    report.finish()


if __name__ == "__main__":
    main()
