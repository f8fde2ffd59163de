"""Stable networks of maps whose errors are large: long chains, a jump, and bubbling.

The maps obey x_i ← F(x_i) + ε̄ Σ_j A_ij [F(x_j) − F(x_i)], and the error is σ_x = √(mean_i (x_i − x̄)²).
Doubling shifts the bits of x out, so each step adds one tiny random number to all nodes of a network.
"""

import numpy as np
from comparison import Estimate, Report, root_mean_of
from flows import Array


def on_circle(difference: Array) -> Array:
    return np.asarray(difference - np.round(difference))


def doubled(x: Array, mu: Array, random: np.random.Generator) -> Array:
    """F(x) = 2x + μ mod 1, for a state [node, ...]."""
    return np.asarray((2 * x + mu + 1e-13 * random.random(x.shape[1:])) % 1)


def peak_gain(nodes: int) -> Estimate:
    """max_t ‖(P M)^t‖ on a directed path at a = 0.75, where M = 2 (I − a L) and P takes out the mean."""
    laplacian = np.eye(nodes) - np.eye(nodes, k=-1)
    laplacian[0, 0] = 0
    step = (np.eye(nodes) - 1 / nodes) @ (2 * (np.eye(nodes) - 0.75 * laplacian))
    return Estimate(max(float(np.linalg.norm(np.linalg.matrix_power(step, t), 2)) for t in range(1, 100)))


def path_errors(spread: float, runs: int) -> Array:
    """The last error of each run on a directed path of 30 doubling maps, with differences on the circle."""
    random = np.random.default_rng(1)
    mu = 0.1 + spread * random.normal(size=(30, runs))
    x = random.random(runs) + 1e-4 * random.normal(size=(30, runs))
    for _ in range(2000):
        x = doubled(x, mu, random)
        x[1:] += 0.75 * on_circle(x[:-1] - x[1:])
    return np.asarray(on_circle(x - x[0]).std(axis=0))


def burst_error(mean: float, runs: int, steps: int) -> Estimate:
    """RMS σ_x / σ_μ of three doubling maps, all to all at a = 0.8, with plain differences."""
    random = np.random.default_rng(1)
    mu = mean + 1e-3 * np.array([[-1], [0], [1]])
    x = np.tile(random.random(runs), (3, 1))
    total = np.zeros(runs)
    for step in range(-100, steps):
        x = doubled(x, mu, random)
        x += 0.8 * (x.mean(axis=0) - x)
        if step >= 0:
            total += x.var(axis=0)
    return root_mean_of(total / steps / mu.var())


def greatest_responses(a: float, orbits: int) -> Array:
    """The greatest |E| in 1,000 steps of each orbit, for logistic maps: E ← (1 − a) (F_x E + F_r)."""
    x = np.random.default_rng(1).random(orbits)
    response, greatest = np.zeros(orbits), np.zeros(orbits)
    for _ in range(1000):
        response = (1 - a) * (4 * (1 - 2 * x) * response + x * (1 - x))
        x = 4 * x * (1 - x)
        greatest = np.maximum(greatest, np.abs(response))
    return greatest


def main() -> None:
    report = Report(__doc__)
    expected = report.check("chains", "a perturbation first grows")
    for nodes, gain, rounding in zip((10, 20), expected["expected"], expected["tolerance"], strict=True):
        report.equal(f"{nodes} nodes", gain, peak_gain(nodes), rounding)

    expected_share = report.check("chains", "destroys its synchrony")["expected"]
    for spread, share in ((1e-9, expected_share), (0, 1)):
        synchronized = path_errors(spread, runs=100) < 1e-6
        report.equal(f"share at σ_μ = {spread:g}", share, Estimate(synchronized.mean()))

    bursts = report.check("map_pitfalls", "burst apart")["expected"]
    for mean, error in zip((0.1, 0.3, 1), bursts, strict=True):
        report.equal(
            f"μ = {mean} ± 0.001", error, burst_error(mean, 2000, 1000 if report.short else 50_000), 0.005
        )

    # An error with a bound comes close to it early. One without keeps growing as a power of the time.
    unbounded = report.check("map_pitfalls", "has no bound")["expected"]
    for a, value in zip((0.6, 0.8), unbounded, strict=True):
        greatest = greatest_responses(a, 10_000)
        early, late = np.median(greatest), greatest.max()
        report.holds(f"a = {a}", value, late > 10 * early, f"{early:.3g} in 10³ steps, {late:.3g} in 10⁷")
    report.finish()


if __name__ == "__main__":
    main()
