"""Simulates networks of coupled oscillators and maps, and compares their synchronization with theory.

    import networkx, syncscape

    result = syncscape.run(unit="rossler", network=networkx.complete_graph(5), coupling=1.0)
    print(result.measured_exponent.item(), result.verdict.item())

`run`, `msf`, `lyapunov` and `network` are the commands of the program, and return an `xarray.Dataset`.
`grid`, `adjacency` and `plot` take such a result, `load` reads a stored one, and `models` lists the units.
"""

from . import _core
from ._errors import InputError, Warning
from ._figure import plot
from ._results import adjacency, grid, load
from ._studies import lyapunov, models, msf, network, run

__all__ = [
    "InputError",
    "Warning",
    "adjacency",
    "grid",
    "load",
    "lyapunov",
    "models",
    "msf",
    "network",
    "plot",
    "run",
]
__version__: str = _core.version
