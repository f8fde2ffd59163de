"""Undirected scale-free networks of 1,000 nodes, from the configuration model.

Degrees are drawn with P(k) ∝ k^−γ from 5 up, their stubs are paired at random, and loops and repeated links
are erased. A_ij is the weight of the link from j to i.
"""

import numpy as np
from flows import Array

NODES = 1000


def scale_free(gamma: float, seed: int, max_degree: int = NODES - 1) -> Array:
    random = np.random.default_rng(seed)
    allowed = np.arange(5, max_degree + 1)
    odds = allowed ** -float(gamma)
    while (degrees := random.choice(allowed, NODES, p=odds / odds.sum())).sum() % 2:
        pass
    first, second = random.permutation(np.repeat(np.arange(NODES), degrees)).reshape(2, -1)
    adjacency = np.zeros((NODES, NODES))
    adjacency[first, second] = adjacency[second, first] = 1
    np.fill_diagonal(adjacency, 0)
    return adjacency


def laplacian(adjacency: Array) -> Array:
    return np.asarray(np.diag(adjacency.sum(axis=1)) - adjacency)


def transverse_eigenvalues(adjacency: Array) -> Array:
    """λ_2 … λ_n, which are the eigenvalues of the equations for the differences from node 0."""
    matrix = laplacian(adjacency)
    if np.array_equal(matrix, matrix.T):
        values = np.linalg.eigvalsh(matrix)
        return np.delete(values, np.abs(values).argmin())
    return np.linalg.eigvals(matrix[1:, 1:] - matrix[0, 1:])
