"""Chooses the panels of a figure. The program computes them, and _drawing.py draws them."""

import importlib.util
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy
import xarray

from . import _core
from ._errors import refuse
from ._options import PathLike, instruction_set, thread_count, whole_number
from ._results import selected_points, stored_behind
from ._stored import Stored
from ._tasks import complete, warn_caller

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def plot(
    result: xarray.Dataset | PathLike,
    kind: str | Sequence[str] | None = None,
    *,
    ax: "Axes | Iterable[Axes] | None" = None,
    quantity: str | Sequence[str] | None = None,
    axes: str | Sequence[str] | None = None,
    point: int | None = None,
    run: int | None = None,
    variable: str | None = None,
    time: tuple[float | None, float | None] | None = None,
    threads: int | None = None,
) -> "Figure":
    """Draws a result with matplotlib, in the panels that the command line draws.

    Args:
        result: A dataset from `run`, `msf`, `lyapunov`, `network`, `load` or `grid`, or the path of a result.
        kind: One or several of error, trajectories, spacetime, sweep, map, msf, plane, exponents, spectrum,
            graph, degrees, landscape and landscape_map. The default suits the result.
        ax: Your own Axes to draw into, one for each panel. By default a new figure is made.
        quantity: What a sweep or a map shows, such as "exponent" or "sync_time".
        axes: The swept keys on the axes, such as "coupling.strength".
        point: Shows this point of the sweep, or the curve or map through it.
        run: Shows this run.
        variable: Shows this variable of the states.
        time: Shows this stretch, as (from, to). An end that is None is open.
        threads: For the kinds that compute Λ. The default is one a core.

    Returns:
        The figure, which has been neither shown nor saved.
    """
    if importlib.util.find_spec("matplotlib") is None:
        raise ModuleNotFoundError(
            "syncscape.plot needs matplotlib\n  Install it, as with 'pip install matplotlib'.",
            name="matplotlib",
        )
    from ._drawing import draw

    stored = stored_behind(result)
    chosen_point = choose_point(result, stored, point)
    if isinstance(result, xarray.Dataset):
        require_whole(result, stored)
    drawing = complete(
        lambda: _core.start_drawing(
            content=stored.content(),
            kinds=read_names("kind", kind),
            quantities=read_names("quantity", quantity),
            axes=read_names("axes", axes),
            point=chosen_point,
            run=None if run is None else whole_number("run", run, 0, 1_000_000),
            variable="" if variable is None else str(variable),
            time=read_stretch(time),
            threads=thread_count(threads),
            instruction_set=instruction_set(),
        )
    )
    if not shows_arguments(stored):
        warn_caller(
            "This figure shows Λ on a grid of its own, and not the values that at= asked for. Those are drawn if "
            "they are five or more real numbers, or a rectangular grid. Draw others from result.exponent."
        )
    return draw(drawing, ax)


def shows_arguments(stored: Stored) -> bool:
    """Whether a figure takes its values of a from those that `msf` was asked for, if there were any."""
    if "argument_count" not in stored.attributes:
        return True
    asked = stored.values("a")[0, : int(stored.attributes["argument_count"])]
    imaginary = numpy.unique(asked[:, 1])
    return "grid_size" in stored.attributes and (len(imaginary) > 1 or imaginary[0] == 0)


def choose_point(result: object, stored: Stored, point: object) -> int | None:
    points = selected_points(result, stored)
    if point is not None:
        return points[whole_number("point", point, -len(points), len(points) - 1)]
    if len(points) == len(stored.values("point")):
        return None
    if len(points) != 1:
        refuse(
            "result", "some of its points were selected", "Give the whole result, or a single point of it."
        )
    return points[0]


def require_whole(result: xarray.Dataset, stored: Stored) -> None:
    """The figure comes from what was stored, so it would silently undo a selection."""
    for name in ("run", "time", "node", "variable", "index"):
        if name in stored.arrays and name in result.coords and result[name].size != len(stored.values(name)):
            refuse(
                "result",
                f"a part of its dimension '{name}' was selected",
                "Give the whole result, and choose with point=, run=, variable= and time=.",
            )


def read_names(argument: str, names: object) -> list[str]:
    if names is None:
        return []
    listed = names.split(",") if isinstance(names, str) else numpy.asarray(names, dtype=object).ravel()
    if not all(isinstance(name, str) for name in listed):
        refuse(argument, "this is not a name or a list of names", "Give text. Your own Axes go in ax=.")
    return [str(name).strip() for name in listed]


def read_stretch(time: object) -> str:
    """As FROM:TO."""
    if time is None or isinstance(time, str):
        return time or ""
    try:
        start, end = numpy.asarray(time, dtype=float)
        return ":".join("" if numpy.isnan(value) else repr(float(value)) for value in (start, end))
    except (TypeError, ValueError):
        refuse("time", "this is not a stretch of time", "Give (from, to), as in (0, 100).")
