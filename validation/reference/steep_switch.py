"""The Lyapunov spectrum of x''' = −x''/2 − x' − x + tanh(kx), whose switch is only 1/k wide.

RK4 takes equal steps in a new time s, with dt/ds = w / (1 + w) and w = √(x² + 1/k²), so that every switch is
resolved however steep it is. Three tangents are kept orthonormal by QR decomposition. An exponent is the sum
of ln |R_ii| divided by the time t that has passed.
"""

import numpy as np
from comparison import Estimate, Report, mean_of
from flows import Array, Averaging, advance


def spectrum(k: float, averaging: Averaging) -> list[Estimate]:
    def field(y: Array) -> Array:
        """The columns of y are the orbit and three tangents. Its rows are x, x', x'' and t."""
        x = y[0, 0]
        switch = np.tanh(k * x)
        rate = np.array([y[1], y[2], -0.5 * y[2] - y[1] - y[0], np.ones_like(y[3])])
        rate[2, 0] += switch
        rate[2, 1:] += k * (1 - switch**2) * y[0, 1:]
        width = np.sqrt(x**2 + k**-2)
        rate *= width / (1 + width)
        return rate

    y = np.zeros((4, 4, averaging.orbits))
    y[:3, 0] = np.random.default_rng(1).uniform((0, 0.9, 0), (0.1, 1, 0.1), (averaging.orbits, 3)).T
    y[:3, 1:] = np.eye(3)[:, :, np.newaxis]
    steps = 50
    settling, counted = (
        round(time / (steps * averaging.step)) for time in (averaging.settle, averaging.time)
    )
    growth, elapsed = np.zeros((averaging.orbits, 3)), np.zeros(averaging.orbits)
    for stretch in range(settling + counted):
        y[3] = 0
        y = advance(field, y, averaging.step, steps)
        q, r = np.linalg.qr(y[:3, 1:].transpose(2, 0, 1))
        y[:3, 1:] = q.transpose(1, 2, 0)
        if stretch >= settling:
            growth += np.log(np.abs(np.diagonal(r, axis1=1, axis2=2)))
            elapsed += y[3, 0]
    exponents = growth.sum(axis=0) / elapsed.sum()
    # This is the standard error of a ratio of two means.
    return [
        Estimate(exponent, mean_of(sums - exponent * elapsed).se / elapsed.mean())
        for exponent, sums in zip(exponents, growth.T, strict=True)
    ]


def main() -> None:
    report = Report(__doc__)
    averaging = Averaging(orbits=200, step=0.1, settle=500, time=500 if report.short else 8000)
    for k in [1e6] if report.short else [100, 1e6]:
        report.heading(f"The spectrum at k = {k:g}.")
        report.all_equal(["first", "second", "third"], [0.165, 0, -0.665], spectrum(k, averaging), 0.0005)
    report.finish()


if __name__ == "__main__":
    main()
