"""Reading a result, and other views of it."""

import glob
import math
import os
from typing import TYPE_CHECKING, Any

import numpy
import xarray

from . import _core
from ._errors import InputError, add_remedy, kind_of, refuse
from ._options import PathLike, path_bytes, whole_number
from ._stored import ENCODING_KEY, Stored, to_dataset, unfold
from ._tasks import complete

if TYPE_CHECKING:
    import scipy.sparse

ONE_RESULT = "Give a dataset that syncscape returned, or a selection from it."


def read_stored(argument: str, path: object) -> Stored:
    name = path_bytes(argument, path)
    try:
        return Stored(*complete(lambda: _core.start_loading(name)))
    except InputError as error:
        add_remedy(error, remedy_for_file(os.fsdecode(name), str(error)))
        raise


def remedy_for_file(path: str, message: str) -> str:
    if not os.path.exists(path):
        folders = sorted(glob.glob(f"{glob.escape(path)}.partial-*"))
        if folders:
            return f"Its study is not finished: {folders[0]} holds the work, and its call with resume=True goes on."
    elif path.endswith(".nc") or "not a whole result" in message:
        return "A file from to_netcdf is no result, and xarray.open_dataset reads it. Store one with output_file=."
    return ""


def load(path: PathLike) -> xarray.Dataset:
    """Reads a result that `output_file=` or the command line stored, of this or any earlier release.

    The checksums are verified. The dataset is in memory, and the file is closed.
    """
    return to_dataset(read_stored("path", path))


def stored_behind(result: object, argument: str = "result") -> Stored:
    """From a dataset of this package, one that xarray opened, or a path."""
    if isinstance(result, str | os.PathLike):
        return read_stored(argument, result)
    if not isinstance(result, xarray.Dataset):
        refuse(argument, f"this is {kind_of(result)}", "Give the whole dataset that syncscape returned.")
    if isinstance(stored := result.encoding.get(ENCODING_KEY), Stored):
        return stored
    if "source" not in result.encoding:
        refuse(
            argument,
            "this dataset has lost its encoding, which holds the networks and files of its study",
            ONE_RESULT,
        )
    return read_stored(argument, result.encoding["source"])


def selected_points(result: object, stored: Stored) -> list[int]:
    """The numbers in the study of the points that the dataset still has."""
    points: list[int] = stored.values("point").tolist()
    if not isinstance(result, xarray.Dataset):
        return points
    if "point" not in result.coords and len(points) > 1:
        refuse("result", "the numbers of its points were dropped", "Select without drop=True.")
    kept = result.coords["point"].values.ravel().tolist() if "point" in result.coords else points
    has_own_dimensions = all(
        name in stored.arrays or str(name).startswith(("sweep_", "argument_")) for name in result.dims
    )
    if not has_own_dimensions or len(set(kept) & set(points)) < len(kept):
        refuse("result", "it is joined from several results, or was renumbered", ONE_RESULT)
    return [int(point) for point in kept]


def grid(result: xarray.Dataset) -> xarray.Dataset:
    """Gives the result with each swept key as a dimension, in place of `point`.

    The dimensions have the names of their arrays, such as `sweep_coupling_strength`, and the order of the
    sweep. `point` remains as a coordinate.
    """
    if not isinstance(result, xarray.Dataset) or "scenario" not in result.attrs:
        refuse("result", "this is not a result", "Give the whole dataset that syncscape returned.")
    sizes = dict(_core.sweep_axes(result.attrs["scenario"]))
    if "point" not in result.dims:
        return result.copy()
    if not numpy.array_equal(result["point"], numpy.arange(math.prod(sizes.values()))):
        refuse("result", "its points were selected or reordered", "Call grid first, and select afterwards.")
    if missing := [name for name in sizes if name not in result.variables]:
        refuse("result", f"it lacks {missing[0]}", "Call grid first, and select afterwards.")
    values: dict[str, Any] = {}
    for axis, name in enumerate(sizes):
        along_axis = tuple(slice(None) if other == axis else 0 for other in range(len(sizes)))
        values[name] = result[name].values.reshape(tuple(sizes.values()))[along_axis]
    return unfold(result.drop_vars(list(sizes)), "point", sizes).assign_coords(values)


def adjacency(result: xarray.Dataset | PathLike, point: int = 0) -> "scipy.sparse.csr_array[numpy.float64]":
    """Gives the network of one point as a sparse matrix, in which A[i, j] is the link from j to i.

    It is the network that was used, after any transform. `point` counts the points of `result` from 0.
    """
    import scipy.sparse

    stored = stored_behind(result)
    points = selected_points(result, stored)
    chosen = points[whole_number("point", point, -len(points), len(points) - 1)]
    number = stored.values("stored_network")[chosen] if "stored_network" in stored.arrays else -1
    if number < 0:
        refuse("result", "it has no network", "Take a result of run or network, or of lyapunov on a network.")
    first = stored.values("networks/links")[:number].sum()
    links = slice(first, first + stored.values("networks/links")[number])
    sources, targets, weights = (
        stored.values(f"networks/{name}")[links] for name in ("source", "target", "weight")
    )
    nodes = int(stored.values("networks/nodes")[number])
    # Much of SciPy and scikit-learn takes only indices of 32 bits.
    ends = targets.astype(numpy.int32), sources.astype(numpy.int32)
    return scipy.sparse.csr_array((weights, ends), shape=(nodes, nodes))


def only_network(
    result: xarray.Dataset, argument: str
) -> "tuple[scipy.sparse.csr_array[numpy.float64], Any]":
    """The matrix that all points of a result share, and the names of its nodes or None."""
    stored = stored_behind(result, argument)
    matrix = adjacency(result)
    numbers = set(stored.values("stored_network")[selected_points(result, stored)].tolist())
    if len(numbers) > 1:
        refuse(argument, "this result has several networks", "Select one, as in result.isel(point=0).")
    number, counts = numbers.pop(), stored.values("networks/labels")
    if counts[number] == 0:
        return matrix, None
    return matrix, stored.values("networks/label")[counts[:number].sum() :][: counts[number]].tolist()
