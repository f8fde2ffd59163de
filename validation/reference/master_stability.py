"""The master stability function Λ(a): the largest Lyapunov exponent of v' = (DF − a DH) v.

The signal H feeds one variable into the equation of one variable, so DH has a single entry, which is 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from comparison import Estimate, mean_of
from flows import Array, Averaging, Flow, growth_rates

X, Y, Z = range(3)


@dataclass(frozen=True)
class Coupled:
    unit: Flow
    sent: int
    into: int

    def samples(self, strengths: Sequence[complex] | Array, averaging: Averaging) -> Array:
        """Λ as [strength, orbit]. All strengths share the orbits."""
        a = np.array(strengths)[:, np.newaxis]

        def tangent(x: Array, v: Array) -> Array:
            rate = self.unit.tangent(x, v)
            rate[self.into] -= a * v[self.sent]
            return rate

        dtype = complex if np.iscomplexobj(a) else float
        return growth_rates(replace(self.unit, tangent=tangent), len(a), averaging, dtype)

    def measure(
        self, strengths: Sequence[complex], brackets: Sequence[tuple[float, float]], averaging: Averaging
    ) -> tuple[list[Estimate], list[Estimate]]:
        """Λ at each strength, and its zero in each narrow bracket."""
        samples = self.samples([*strengths, *(end for bracket in brackets for end in bracket)], averaging)
        at_ends = samples[len(strengths) :].reshape(len(brackets), 2, averaging.orbits)
        zeros = [zero_between(*bracket, *ends) for bracket, ends in zip(brackets, at_ends, strict=True)]
        return [mean_of(row) for row in samples[: len(strengths)]], zeros

    def survey(self, averaging: Averaging, points: int) -> str:
        """The signs of Λ, such as "++---+", on a geometric grid from a = 0.1 to 100."""
        exponents = self.samples(np.geomspace(0.1, 100, points), averaging).mean(axis=1)
        if not np.isfinite(exponents).all():
            raise ArithmeticError("The step is too long for these strengths.")
        return "".join("-" if exponent < 0 else "+" for exponent in exponents)


def zero_between(low: float, high: float, at_low: Array, at_high: Array) -> Estimate:
    """Interpolates linearly. The standard error is that of Λ at the zero, divided by its slope."""
    slope = float(np.mean(at_high - at_low)) / (high - low)
    zero = low - float(at_low.mean()) / slope
    at_zero = at_low + (at_high - at_low) * (zero - low) / (high - low)
    return Estimate(zero, mean_of(at_zero).se / abs(slope))


def stable_intervals(signs: str) -> int:
    return ("+" + signs).count("+-")


def beside_average(found: Estimate, averaging: Averaging, other_time: float) -> Estimate:
    """Gives an estimate the standard error of its difference from an average over another time."""
    return Estimate(found.value, found.se * (1 + averaging.total_time / other_time) ** 0.5)
