"""Exponents of three models in which a variable falls by many powers of ten, and recovers.

Each such variable is replaced by its logarithm, which keeps its relative accuracy. That changes no exponent,
since the orbits stay away from 0. The chaotic models are integrated by RK4, with the time as a variable. A
limit cycle in the plane has the exponents 0 and the mean of div F over a period, which DOP853 integrates.
"""

import numpy as np
from comparison import Estimate, Report, mean_of
from flows import Array, Averaging, Flow, advance, growth_rates, starts
from scipy.integrate import solve_ivp


def epidemic() -> Flow:
    """With the contact rate c = 1800 (1 + 0.28 cos 2πt), in the variables S, ln E, ln I and t:

    S' = 0.02 (1 − S) − c S I,  E' = c S I − 35.86 E,  I' = 35.84 E − 100.02 I.
    """

    def rates(state: Array) -> tuple[Array, Array, Array]:
        """c I, c I / E and 35.84 E / I."""
        _, log_e, log_i, t = state
        contact = 1800 * (1 + 0.28 * np.cos(2 * np.pi * t))
        ratio = np.exp(log_i - log_e)
        return contact * np.exp(log_i), contact * ratio, 35.84 / ratio

    def field(state: Array) -> Array:
        s = state[0]
        force, exposure, onset = rates(state)
        return np.array([0.02 * (1 - s) - force * s, exposure * s - 35.86, onset - 100.02, np.ones_like(s)])

    def tangent(state: Array, v: Array) -> Array:
        s = state[0]
        force, exposure, onset = rates(state)
        return np.array(
            [
                -0.02 * v[0] - force * (v[0] + s * v[2]),
                exposure * (v[0] + s * (v[2] - v[1])),
                onset * (v[1] - v[2]),
                np.zeros_like(v[3]),
            ]
        )

    return Flow(field, tangent, (0.0599, -6.91, -6.91, 0), (0.0601, -6.9, -6.9, 0))


def laser() -> Flow:
    """I' = 1000 I (D − 1 − 0.1 cos 25t), D' = 2 − D − D I, in the variables ln I, D and t."""

    def field(state: Array) -> Array:
        log_i, d, t = state
        return np.array([1000 * (d - 1 - 0.1 * np.cos(25 * t)), 2 - d - d * np.exp(log_i), np.ones_like(t)])

    def tangent(state: Array, v: Array) -> Array:
        intensity, d = np.exp(state[0]), state[1]
        return np.array([1000 * v[1], -v[1] - intensity * (v[1] + d * v[0]), np.zeros_like(v[2])])

    return Flow(field, tangent, (-0.001, 0.999, 0), (0.001, 1.001, 0))


def extremes(flow: Flow, variable: int, averaging: Averaging) -> tuple[float, float]:
    """The least and the greatest value of a variable on the attractor."""
    x = starts(flow, averaging.orbits, np.random.default_rng(1))
    x = advance(flow.field, x, averaging.step, round(averaging.settle / averaging.step))
    least, greatest = np.inf, -np.inf
    for _ in range(round(averaging.time / averaging.step)):
        x = advance(flow.field, x, averaging.step)
        least, greatest = min(least, x[variable].min()), max(greatest, x[variable].max())
    return least, greatest


def prey_cycle(capacity: float) -> tuple[float, float, float]:
    """The period, the second exponent and the least N on the limit cycle of

    N' = N (1 − N/K) − N P / (1 + N),  P' = N P / (1 + N) − 0.3 P.
    """

    def field(_: float, state: Array) -> Array:
        n, p = np.exp(state[:2])
        divergence = -n / capacity + n * p / (1 + n) ** 2  # In the variables ln N and ln P.
        return np.array([1 - n / capacity - p / (1 + n), n / (1 + n) - 0.3, divergence])

    def prey_turns(t: float, state: Array) -> float:
        return float(field(t, state)[0])

    orbit = solve_ivp(field, (0, 800), np.zeros(3), "DOP853", events=prey_turns, rtol=1e-11, atol=1e-11)
    assert orbit.t_events is not None and orbit.y_events is not None
    times, states = orbit.t_events[0], orbit.y_events[0]
    earlier, later = np.flatnonzero(states[:, 0] < -5)[-2:]
    period = times[later] - times[earlier]
    return period, (states[later, 2] - states[earlier, 2]) / period, np.exp(states[later, 0])


def main() -> None:
    report = Report(__doc__)
    report.heading("Predator and prey.")
    period, exponent, least = prey_cycle(20)
    report.equal("period at K = 20", 109.24, Estimate(period), 0.005)
    report.equal("second exponent", -0.2376, Estimate(exponent), 0.00005)
    report.equal("least N", 3.18e-27, Estimate(least), 0.005e-27)
    report.equal("least N at K = 10", 4e-12, Estimate(prey_cycle(10)[2]), 0.5e-12)

    report.heading("A seasonal epidemic.")
    averaging = Averaging(200, 0.005, settle=20, time=15) if report.short else Averaging(400, 0.004, 50, 150)
    report.equal("largest exponent", 0.32, mean_of(growth_rates(epidemic(), 1, averaging)), 0.005)
    if report.short:
        report.finish()

    least, greatest = np.exp(extremes(epidemic(), 2, averaging))
    report.equal("least I", 7.9e-13, Estimate(least), 0.05e-13)
    report.equal("greatest I", 0.00456, Estimate(greatest), 0.00001)

    report.heading("A laser with modulated losses.")
    averaging = Averaging(400, 0.001, settle=20, time=50)
    report.equal("largest exponent", 2.25, mean_of(growth_rates(laser(), 1, averaging)), 0.015)
    report.finish()


if __name__ == "__main__":
    main()
