"""Classical Runge-Kutta steps, and Lyapunov exponents by Benettin's method, on many orbits at once.

The first axis of a state counts the variables, and the last the orbits. Each orbit gives one independent
sample of an exponent: the mean of ln |v| per unit time, for a tangent v that has first had time to align.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Field = Callable[[Array], Array]
Tangent = Callable[[Array, Array], Array]


@dataclass(frozen=True)
class Flow:
    field: Field  # F(x)
    tangent: Tangent  # DF(x) v
    low: tuple[float, ...]  # Orbits start in the box from low to high.
    high: tuple[float, ...]


@dataclass(frozen=True)
class Averaging:
    orbits: int
    step: float
    settle: float  # The time in which an orbit reaches the attractor and its tangent aligns.
    time: float  # The time that each orbit is then averaged for.

    @property
    def total_time(self) -> float:
        return self.orbits * self.time


def advance(field: Field, x: Array, step: float, steps: int = 1) -> Array:
    for _ in range(steps):
        k1 = field(x)
        k2 = field(x + step / 2 * k1)
        k3 = field(x + step / 2 * k2)
        k4 = field(x + step * k3)
        x = x + step / 6 * (k1 + 2 * (k2 + k3) + k4)
    return x


def starts(flow: Flow, orbits: int, random: np.random.Generator) -> Array:
    """Random points of the box, as [variable, 1, orbit]."""
    return random.uniform(flow.low, flow.high, (orbits, 1, len(flow.low))).T.copy()


def with_tangents(field: Field, tangent: Tangent) -> Field:
    """The field of a state [variable, column, orbit] whose first column is x, and whose others are tangents."""
    return lambda y: np.concatenate([field(y[:, :1]), tangent(y[:, :1], y[:, 1:])], axis=1)


def growth_rates(flow: Flow, tangents: int, averaging: Averaging, dtype: type = float) -> Array:
    """The growth rate of each tangent on each orbit, as [tangent, orbit]."""
    random = np.random.default_rng(1)
    x = starts(flow, averaging.orbits, random)
    v = random.normal(size=(len(x), tangents, averaging.orbits))
    y: Array = np.concatenate([x, v], axis=1).astype(dtype)
    field = with_tangents(flow.field, flow.tangent)
    steps = 25
    settling, counted = (
        round(time / (steps * averaging.step)) for time in (averaging.settle, averaging.time)
    )
    growth = np.zeros((tangents, averaging.orbits))
    for stretch in range(settling + counted):
        y = advance(field, y, averaging.step, steps)
        length = np.linalg.norm(y[:, 1:], axis=0)
        y[:, 1:] /= length
        if stretch >= settling:
            growth += np.log(length)
    return growth / (counted * steps * averaging.step)
