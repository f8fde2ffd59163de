"""The error of six Rössler oscillators, coupled all to all in x at a = 1, whose c is 9 ± σ_μ in turn.

The error is the RMS of σ_x = √(mean_i |x_i − x̄|²). It is found by RK4 in two ways: from the network itself,
x_i' = F(x_i, c_i) + a (H(x̄) − H(x_i)), and from the response v' = (DF − a DH) v + ∂F/∂c to a small
mismatch, for which σ_x = σ_μ |v|.
"""

from collections.abc import Callable

import numpy as np
from comparison import Estimate, Report, root_mean_of
from flows import Array, Averaging, Field, advance, starts, with_tangents
from master_stability import beside_average
from oscillators import rossler

# The figure of the case is an average over this time.
CASE_TIME = 200_000


def rms(field: Field, state: Array, square: Callable[[Array], Array], averaging: Averaging) -> Estimate:
    state = advance(field, state, averaging.step, round(averaging.settle / averaging.step))
    steps = 5
    samples = round(averaging.time / (steps * averaging.step))
    total = np.zeros(averaging.orbits)
    for _ in range(samples):
        state = advance(field, state, averaging.step, steps)
        total += square(state)
    return beside_average(root_mean_of(total / samples), averaging, CASE_TIME)


def network_error(spread: float, averaging: Averaging) -> Estimate:
    """In units of σ_μ. The state is [variable, node, orbit]."""
    units = rossler(c=9 + spread * np.array([[1], [-1]] * 3))

    def field(state: Array) -> Array:
        rate = units.field(state)
        rate[0] += state[0].mean(axis=0) - state[0]
        return rate

    start = starts(units, averaging.orbits, np.random.default_rng(1)).repeat(6, axis=1)
    return rms(field, start, lambda state: state.var(axis=1).sum(axis=0) / spread**2, averaging)


def linear_error(averaging: Averaging) -> Estimate:
    unit = rossler()

    def response(x: Array, v: Array) -> Array:
        rate = unit.tangent(x, v)
        rate[0] -= v[0]
        rate[2] -= x[2]
        return rate

    x = starts(unit, averaging.orbits, np.random.default_rng(2))
    start = np.concatenate([x, np.zeros_like(x)], axis=1)
    return rms(with_tangents(unit.field, response), start, lambda y: (y[:, 1] ** 2).sum(axis=0), averaging)


def main() -> None:
    report = Report(__doc__)
    averaging = (
        Averaging(100, 0.02, settle=100, time=100) if report.short else Averaging(400, 0.02, 200, 1000)
    )
    expected = report.check("mismatch", "Six units all to all")["expected"]
    for spread in [1e-3] if report.short else [1e-4, 1e-3, 1e-2]:
        report.equal(f"σ_μ = {spread:g}", expected, network_error(spread, averaging), 0.005)
    expected = report.check("mismatch", "linearized equations")["expected"]
    report.equal("linearized", expected, linear_error(averaging), 0.005)
    report.finish()


if __name__ == "__main__":
    main()
