"""How far negative links into hubs lower the spread σ of scale-free networks (Nishikawa and Motter, Fig. 3).

σ² = Σ |λ_i − λ̄|² / (d² (n − 1)) over λ_2 … λ_n, where d is the mean in-degree. The rule takes an untreated node
with the least in-degree among the untreated ones, and turns each link from it to another untreated node into
−1, unless that node's full in-degree would fall below a floor. The floor is a multiple of the original d.
"""

import numpy as np
from comparison import Report, mean_in_reason, mean_of
from flows import Array
from scale_free import scale_free, transverse_eigenvalues


def with_negative_links(original: Array, floor: float, random: np.random.Generator) -> Array:
    adjacency = original.copy()
    in_degree = original.sum(axis=1)
    least = floor * in_degree.mean()
    among_untreated = in_degree.copy()
    for _ in range(len(original)):
        node = random.choice(np.flatnonzero(among_untreated == among_untreated.min()))
        among_untreated[node] = np.inf
        among_untreated -= original[:, node]
        turned = (original[:, node] == 1) & np.isfinite(among_untreated) & (in_degree - 2 >= least)
        adjacency[turned, node] = -1
        in_degree[turned] -= 2
    return adjacency


def spread(adjacency: Array, eigenvalues: Array) -> float:
    return float(eigenvalues.std() / adjacency.sum(axis=1).mean())


def treat(networks: int, gamma: float, floor: float = 1, max_degree: int = 999) -> tuple[Array, Array]:
    """The fall of σ in percent, and the least real part of an eigenvalue afterwards, for each network."""
    falls, least = [], []
    for seed in range(networks):
        before = scale_free(gamma, seed, max_degree)
        after = with_negative_links(before, floor, np.random.default_rng(seed))
        eigenvalues = transverse_eigenvalues(after)
        falls.append(100 * (1 - spread(after, eigenvalues) / spread(before, transverse_eigenvalues(before))))
        least.append(eigenvalues.real.min())
    return np.array(falls), np.array(least)


def mean_fall(report: Report, label: str, expected: float, falls: Array) -> None:
    report.equal(f"{label} ({falls.min():.0f} to {falls.max():.0f})", expected, mean_of(falls), 0.5)


def main() -> None:
    report = Report(__doc__)
    networks = 3 if report.short else 20
    expected = report.check("negative_directed", "On average, σ falls")["expected"]
    falls, least = treat(networks, 2.6)
    mean_fall(report, "γ = 2.6", expected[0], falls)
    mean_fall(report, "γ = 5", expected[1], treat(networks, 5)[0])
    quoted = mean_in_reason(report.check("negative_directed", "as much as 85%"))
    mean_fall(report, "in its reason", quoted, falls)
    bound = report.check("negative_directed", "negative real part")["below"]
    report.holds("in all networks", True, least.max() < bound, f"least Re λ is at most {least.max():.2g}")
    if report.short:
        report.finish()

    expected = report.check("negative_directed", "degrees of at most 100")["expected"]
    mean_fall(report, "γ = 2.6", expected, treat(networks, 2.6, max_degree=100)[0])
    expected = report.check("negative_directed", "floor of 2 or 3")["expected"]
    mean_fall(report, "floor 2", expected[0], treat(networks, 2.6, floor=2)[0])
    falls, least = treat(networks, 2.6, floor=3)
    mean_fall(report, "floor 3", expected[1], falls)
    expected = report.check("negative_directed", "can still synchronize")["expected"]
    report.holds("in all networks", expected, least.min() > 0, f"least Re λ is at least {least.min():.2g}")
    report.finish()


if __name__ == "__main__":
    main()
