"""How fast the error of Rössler oscillators falls on a directed star and on directed paths, at a = 1.

Each node but the root has one parent p, and obeys x_i' = F(x_i) + H(x_p) − H(x_i), with x as the signal. The
nodes start 10⁻⁴ apart on the attractor, and RK4 follows them. The slope is the least-squares one of ln σ_x
against t, where σ_x = √(mean_i |x_i − x̄|²), until σ_x first reaches 10⁻¹².
"""

import numpy as np
from comparison import Estimate, Report, mean_of
from flows import Array, advance, starts
from oscillators import rossler

STEP = 0.02
STEPS_IN_SAMPLE = 10
FLOOR = 1e-12


def decay_slope(parents: list[int], runs: int) -> Estimate:
    unit = rossler()

    def field(state: Array) -> Array:
        rate = unit.field(state)
        rate[0] += state[0, parents] - state[0]
        return rate

    random = np.random.default_rng(len(parents))
    state = advance(unit.field, starts(unit, runs, random), STEP, 5000)
    state = state + 1e-4 * random.normal(size=(3, len(parents), runs))
    errors: list[Array] = []
    arrived = np.zeros(runs, dtype=bool)
    while not arrived.all():
        if len(errors) > 5000:
            raise ArithmeticError("A run does not synchronize.")
        errors.append(np.sqrt(state.var(axis=1).sum(axis=0)))
        arrived |= errors[-1] < FLOOR
        state = advance(field, state, STEP, STEPS_IN_SAMPLE)
    slopes = []
    for error in np.transpose(errors):
        end = np.argmax(error < FLOOR)
        slopes.append(np.polyfit(np.arange(end) * STEP * STEPS_IN_SAMPLE, np.log(error[:end]), 1)[0])
    return mean_of(slopes)


def main() -> None:
    report = Report(__doc__)
    runs = 16 if report.short else 400
    networks = {"star of 3": [0, 0, 0]} | {f"path of {n}": [0, *range(n - 1)] for n in (5, 10, 30)}
    expected = report.check("chains", "A polynomial slows")["expected"]
    for (name, parents), value, rounding in zip(
        networks.items(), expected, [0.005] * 3 + [0.0005], strict=True
    ):
        report.equal(name, value, decay_slope(parents, runs), rounding)
    report.finish()


if __name__ == "__main__":
    main()
