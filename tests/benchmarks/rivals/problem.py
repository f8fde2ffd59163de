"""The network that every tool integrates: Rössler units coupled in x, with random inputs."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Problem:
    sources: np.ndarray  # [node][input]
    start: np.ndarray  # [node][variable]

    @property
    def nodes(self) -> int:
        return len(self.sources)

    @property
    def inputs(self) -> int:
        return self.sources.shape[1]

    def equations(self, state: list, strength: object, add_up=sum) -> list:
        """The rates, from a tool's own symbols. The state runs node by node."""
        rates = []
        for node, sources in enumerate(self.sources.tolist()):
            x, y, z = state[3 * node : 3 * node + 3]
            pull = add_up([state[3 * source] for source in sources]) - self.inputs * x
            rates += [-y - z + strength * pull, x + 0.2 * y, 0.2 + z * (x - 9)]
        return rates


def make_problem(nodes: int) -> Problem:
    random = np.random.default_rng(nodes)
    inputs = 3 if nodes <= 10 else 10
    offsets = np.array([1 + random.choice(nodes - 1, inputs, replace=False) for _ in range(nodes)])
    return Problem((offsets + np.arange(nodes)[:, None]) % nodes, 1 + random.random((nodes, 3)))
