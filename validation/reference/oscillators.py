"""The oscillators of Rössler and Lorenz, with their Jacobians written out."""

import numpy as np
from flows import Array, Flow


def rossler(c: float | Array = 9.0) -> Flow:
    def field(state: Array) -> Array:
        x, y, z = state
        return np.array([-y - z, x + 0.2 * y, 0.2 + z * (x - c)])

    def tangent(state: Array, v: Array) -> Array:
        x, _, z = state
        return np.array([-v[1] - v[2], v[0] + 0.2 * v[1], z * v[0] + (x - c) * v[2]])

    return Flow(field, tangent, (-10, -10, 0), (10, 10, 1))


def lorenz(beta: float = 8 / 3, rho: float = 28) -> Flow:
    def field(state: Array) -> Array:
        x, y, z = state
        return np.array([10 * (y - x), x * (rho - z) - y, x * y - beta * z])

    def tangent(state: Array, v: Array) -> Array:
        x, y, z = state
        return np.array(
            [10 * (v[1] - v[0]), (rho - z) * v[0] - v[1] - x * v[2], y * v[0] + x * v[1] - beta * v[2]]
        )

    return Flow(field, tangent, (-15, -15, 10), (15, 15, 40))
