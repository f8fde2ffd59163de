"""Transverse exponents of synchronous states that are at rest, or at rest in a rotating frame.

There the exponent is the largest real part of an eigenvalue of DF − a DH. Each state is a root of F, and
each Jacobian comes from complex steps, DF e_j = Im F(x + i h e_j) / h, which are exact to rounding.
"""

import numpy as np
from comparison import Estimate, Report
from flows import Array, Field
from oscillators import lorenz
from scipy.optimize import brentq


def jacobian(field: Field, x: Array) -> Array:
    h = 1e-30
    return np.array([field(x + 1j * h * direction).imag / h for direction in np.eye(len(x))]).T


def exponent(matrix: Array) -> Estimate:
    return Estimate(float(np.linalg.eigvals(matrix).real.max()))


def neurons(report: Report) -> None:
    """Four Hindmarsh-Rose neurons on a ring, with chemical synapses of strength 1.4 in all at each."""

    def neuron(state: Array, sender: Array) -> Array:
        x, y, z = state
        synapse = 1.4 * (2 - x) / (1 + np.exp(-10 * (sender[0] + 0.25)))
        return np.array(
            [y - x**3 + 3 * x**2 - z + 3.2 + synapse, 1 - 5 * x**2 - y, 0.006 * (4 * (x + 1.6) - z)]
        )

    def state_at(x: float) -> Array:
        return np.array([x, 1 - 5 * x**2, 4 * (x + 1.6)])

    rest = state_at(brentq(lambda x: float(neuron(state_at(x), state_at(x))[0]), 0, 1))
    own = jacobian(lambda state: neuron(state, rest), rest)
    received = jacobian(lambda sender: neuron(rest, sender), rest)
    # A transverse mode of the ring receives cos(2πk/4) times its own state, for k = 1, 2, 3.
    modes = [exponent(own + np.cos(np.pi * k / 2) * received) for k in (1, 2, 3)]
    report.heading("A ring of neurons that has come to rest.")
    report.equal("x", 0.0922, Estimate(rest[0]), 0.00005)
    report.equal("exponent", -0.01535, max(modes), 0.000005)


def after_transient_chaos(report: Report) -> None:
    rho, beta = 23.3, 8 / 3
    side = np.sqrt(beta * (rho - 1))
    at_rest = jacobian(lorenz(beta, rho).field, np.array([side, side, rho - 1]))
    report.heading("Lorenz's model at ρ = 23.3, coupled in x, once it has come to rest.")
    report.equal("Λ(2)", -0.29772, exponent(at_rest - 2 * np.diag([1, 0, 0])), 0.000005)


def rest_and_cycle(report: Report) -> None:
    """z' = (−1/2 + 2r² − r⁴ + i (1 + 4r²)) z with r = |z|, and H = (1 + 2i) z."""

    def in_frame(state: Array, rotation: float) -> Array:
        x, y = state
        r2 = x**2 + y**2
        growth, turning = -0.5 + 2 * r2 - r2**2, 1 + 4 * r2 - rotation
        return np.array([growth * x - turning * y, growth * y + turning * x])

    coupling = 0.4 * np.array([[1, -2], [2, 1]])
    radius = np.sqrt(1 + np.sqrt(0.5))
    at_rest = jacobian(lambda state: in_frame(state, 0), np.zeros(2))
    on_cycle = jacobian(lambda state: in_frame(state, 1 + 4 * radius**2), np.array([radius, 0]))
    report.heading("A unit with two attractors.")
    report.equal("Λ(0.4) at rest", -0.9, exponent(at_rest - coupling), 1e-12)
    report.equal("Λ(0.4) on the cycle", 1.2, exponent(on_cycle - coupling), 1e-12)


def diode_laser(report: Report) -> None:
    """The densities N of carriers and S of photons, per cubic centimetre, with the time in seconds."""
    pump, spontaneous = 0.05 / (1.602e-19 * 9e-11), 4e-4

    def field(state: Array) -> Array:
        n, s = state
        gain = 3e-6 * (n - 1.2e18) / (1 + 3.4e-17 * s)
        return np.array([pump - gain * s - n / 3e-9, 0.44 * (gain * s + spontaneous * n / 3e-9) - s / 1e-12])

    def state_at(s: float) -> Array:
        """Solves 0.44 N' + S' = 0, in which the gain cancels."""
        return np.array([3e-9 * (pump - s / 0.44e-12) / (1 - spontaneous), s])

    rest = state_at(brentq(lambda s: float(field(state_at(s))[1]), 1, 0.44e-12 * pump))
    report.heading("A diode laser in steady emission.")
    report.equal("Λ(0)", -2.2126e10, exponent(jacobian(field, rest)), 0.00005e10)


def main() -> None:
    report = Report(__doc__)
    neurons(report)
    after_transient_chaos(report)
    rest_and_cycle(report)
    diode_laser(report)
    report.finish()


if __name__ == "__main__":
    main()
