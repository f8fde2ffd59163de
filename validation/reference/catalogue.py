"""Exponents of units from the catalogue, and of networks with a summed input.

A cycle's exponents are ln |m| / P for the eigenvalues m of the matrix that carries a tangent once round it, in
the period P. Slopes are taken by a complex step. With a summed input u = ε Σ_j A_ij G(x_j), the synchronous orbit
has u = ε k G(x), and the mode of an eigenvalue μ of A feels the input ε μ DG v. Maps are iterated with
one tangent on many orbits.
"""

from collections.abc import Callable, Sequence

import numpy as np
from comparison import Estimate, Report, mean_of
from flows import Array, Field
from scipy.integrate import solve_ivp


def jacobian(field: Field, x: Array) -> Array:
    return np.asarray(field(x[:, None] + 1e-30j * np.eye(len(x)))).imag / 1e-30


def find_cycle(field: Field, start: Sequence[float], settle: float) -> tuple[Array, float]:
    """A point of the cycle where the first variable peaks, and the period."""

    def peak(_: float, x: Array) -> float:
        return float(field(x)[0])

    peak.direction = -1  # type: ignore[attr-defined]
    orbit = solve_ivp(
        lambda _, x: field(x), (0, settle), start, "DOP853", events=peak, rtol=1e-10, atol=1e-12
    )
    assert orbit.t_events is not None and orbit.y_events is not None
    return orbit.y_events[0][-1], float(orbit.t_events[0][-1] - orbit.t_events[0][-2])


def floquet(field: Field, cycle: tuple[Array, float], extra: Callable[[Array], Array] | None = None) -> Array:
    """In falling order, for the tangent's matrix DF + extra(x)."""
    point, period = cycle
    n = len(point)

    def rates(_: float, y: Array) -> Array:
        x = y[:n]
        matrix = jacobian(field, x) + (extra(x) if extra else 0)
        return np.concatenate([field(x), (matrix @ y[n:].reshape(n, n)).ravel()])

    end = solve_ivp(
        rates, (0, period), np.concatenate([point, np.eye(n).ravel()]), "DOP853", rtol=1e-11, atol=1e-13
    )
    multipliers = np.abs(np.linalg.eigvals(end.y[n:, -1].reshape(n, n)))
    return np.sort(np.log(np.maximum(multipliers, 1e-300)))[::-1] / period


def hodgkin_huxley(x: Array) -> Array:
    v, m, h, n = x
    return np.array(
        [
            10 - 120 * m**3 * h * (v - 50) - 36 * n**4 * (v + 77) - 0.3 * (v + 54.4),
            0.1 * (v + 40) / (1 - np.exp(-(v + 40) / 10)) * (1 - m) - 4 * np.exp(-(v + 65) / 18) * m,
            0.07 * np.exp(-(v + 65) / 20) * (1 - h) - h / (1 + np.exp(-(v + 35) / 10)),
            0.01 * (v + 55) / (1 - np.exp(-(v + 55) / 10)) * (1 - n) - 0.125 * np.exp(-(v + 65) / 80) * n,
        ]
    )


def morris_lecar(x: Array) -> Array:
    v, w = x
    calcium = 2.2 * (1 + np.tanh((v + 1.2) / 18)) * (v - 120)
    return np.array(
        [
            (100 - 2 * (v + 60) - calcium - 8 * w * (v + 84)) / 20,
            0.04 * np.cosh((v - 2) / 60) * (0.5 + 0.5 * np.tanh((v - 2) / 30) - w),
        ]
    )


def brusselator(x: Array) -> Array:
    return np.array([1 - 4 * x[0] + x[0] ** 2 * x[1], 3 * x[0] - x[0] ** 2 * x[1]])


def rosenzweig_macarthur(x: Array) -> Array:
    eaten = x[0] * x[1] / (1 + x[0])
    return np.array([x[0] * (1 - x[0] / 3) - eaten, eaten - 0.4 * x[1]])


def wilson_cowan(x: Array, u: Array | float = 0) -> Array:
    e, i = x
    return np.array(
        [
            (-e + (1 - e) / (1 + np.exp(-1.5 * (16 * e - 12 * i + u - 2)))) / 2.5,
            (-i + (1 - i) / (1 + np.exp(-1.5 * (15 * e - 3 * i - 3)))) / 3.75,
        ]
    )


def firing(v: Array) -> Array:
    return 5 / (1 + np.exp(0.56 * (6 - v)))


def jansen_rit(x: Array, u: Array | float = 0) -> Array:
    y0, y1, y2, y3, y4, y5 = x
    return np.array(
        [
            y3,
            y4,
            y5,
            325 * firing(y1 - y2) - 200 * y3 - 1e4 * y0,
            325 * (220 + u + 108 * firing(135 * y0)) - 200 * y4 - 1e4 * y1,
            1100 * 33.75 * firing(33.75 * y0) - 100 * y5 - 2500 * y2,
        ]
    )


def fed_modes(
    unit: Callable[[Array, Array], Array], sent: Field, strength: float, start: Sequence[float], settle: float
) -> Callable[[float], Array]:
    """The exponents of a mode, as a function of μ/k, where ε k is the strength."""

    def synchronous(x: Array) -> Array:
        return unit(x, strength * sent(x))

    def through_input(x: Array) -> Array:
        return jacobian(lambda other: unit(x[:, None] + 0 * other, strength * sent(other)), x)

    cycle = find_cycle(synchronous, start, settle)
    return lambda share: floquet(synchronous, cycle, lambda x: (share - 1) * through_input(x))


def rulkov(x: Array) -> Array:
    return np.array([4.1 / (1 + x[0] ** 2) + x[1], x[1] - 0.001 * (x[0] + 1)])


def ikeda(x: Array) -> Array:
    phase = 0.4 - 6 / (1 + x[0] ** 2 + x[1] ** 2)
    cosine, sine = np.cos(phase), np.sin(phase)
    return np.array([1 + 0.9 * (x[0] * cosine - x[1] * sine), 0.9 * (x[0] * sine + x[1] * cosine)])


def largest_exponent(image: Field, low: Sequence[float], high: Sequence[float], steps: int) -> Estimate:
    orbits = 200
    x = np.random.default_rng(1).uniform(low, high, (orbits, len(low))).T
    v, growth = np.ones_like(x), np.zeros(orbits)
    for step in range(-3000, steps):
        both = image(x + 1e-30j * v)
        x, v = both.real, both.imag / 1e-30
        length = np.linalg.norm(v, axis=0)
        v /= length
        growth += np.log(length) * (step >= 0)
    return mean_of(growth / steps)


def main() -> None:
    report = Report(__doc__)

    def compare(check: dict[str, list[float]], found: Sequence[float] | Array, uncertainty: float) -> None:
        expected = check["expected"]
        labels = [f"exponent {k + 1}" for k in range(len(expected))]
        report.all_equal(labels, expected, [Estimate(value) for value in found[: len(expected)]], uncertainty)

    def lone(field: Field, start: Sequence[float], settle: float) -> Array:
        return floquet(field, find_cycle(field, start, settle))

    compare(report.check("catalogue", "Morris-Lecar"), lone(morris_lecar, (0, 0.2), 2000), 5e-7)
    compare(report.check("catalogue", "Brusselator"), lone(brusselator, (1, 1), 100), 5e-6)
    compare(report.check("catalogue", "Rosenzweig"), lone(rosenzweig_macarthur, (1, 1), 600), 5e-7)

    spike = find_cycle(hodgkin_huxley, (-65, 0.05, 0.6, 0.32), 200)
    in_voltage = np.diag([1.0, 0, 0, 0])
    damped = [floquet(hodgkin_huxley, spike, lambda _: -0.1 * in_voltage)[0]]
    compare(report.check("catalogue", "Hodgkin-Huxley"), damped * 2, 5e-8)

    # A ring of four has μ/k = 1, 0, 0 and −1, and a pair has 1 and −1.
    ring = fed_modes(wilson_cowan, lambda x: x[0], 0.6, (0.1, 0.1), 1000)
    compare(report.check("catalogue", "ring of four Wilson-Cowan"), [max(ring(0)[0], ring(-1)[0])] * 2, 5e-7)
    modes = np.concatenate([ring(share) for share in (1, 0, 0, -1)])
    compare(report.check("catalogue", "all its modes"), np.sort(modes)[::-1], 5e-6)
    pair = fed_modes(jansen_rit, lambda x: firing(x[1] - x[2]), 10, (0.1, 24, 16, 0, 0, 0), 20)
    compare(report.check("catalogue", "Jansen-Rit"), [pair(-1)[0]] * 2, 5e-5)

    steps = 5000 if report.short else 200_000
    expected = report.check("catalogue", "Rulkov")["expected"]
    report.equal(
        "largest exponent", expected, largest_exponent(rulkov, (-1.5, -2.9), (1, -2.75), steps), 2e-4
    )
    expected = report.check("catalogue", "Ikeda")["expected"]
    first = largest_exponent(ikeda, (0, -0.5), (0.5, 0), steps)
    report.all_equal(
        ["first", "second"], expected, [first, Estimate(2 * np.log(0.9) - first.value, first.se)], 2e-4
    )
    report.finish()


if __name__ == "__main__":
    main()
