"""A result as it is stored, and its view as a dataset."""

import functools
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy
import xarray
import xarray.indexes
from numpy.typing import NDArray

if TYPE_CHECKING:
    from ._core import _Array, _Content

Arrays: TypeAlias = dict[str, tuple[tuple[str, ...], NDArray[Any]]]

# Where a dataset keeps its Stored. xarray carries the encoding through copies, selections and pickles, and
# writes none of it to a file.
ENCODING_KEY = "syncscape"


@dataclass(repr=False, eq=False)
class Stored:
    """All that the HDF5 file would hold. The dataset shares its arrays of numbers."""

    attributes: dict[str, Any]
    arrays: "dict[str, _Array]"
    byte_strings: dict[str, bytes]

    def __deepcopy__(self, memo: object) -> "Stored":
        return self

    def content(self, *left_out: str) -> "_Content":
        arrays = {name: array for name, array in self.arrays.items() if name not in left_out}
        return self.attributes, arrays, self.byte_strings

    def values(self, name: str) -> NDArray[Any]:
        values = self.arrays[name][1]
        return numpy.array(values, dtype=str) if isinstance(values, list) else values

    def shared_labels(self) -> NDArray[Any] | None:
        """The names of the nodes, if all networks have the same."""
        if "networks/label" not in self.arrays:
            return None
        nodes = len(self.values("node"))
        if (self.values("networks/labels") != nodes).any():
            return None
        rows = self.values("networks/label").reshape(-1, nodes)
        return rows[0] if (rows == rows[0]).all() else None


def root_name(path: str) -> str | None:
    """None for an array of a group. Release 0.1.0 stored a swept key with "/" in it within one."""
    return path.replace("/", "_") if path.startswith("sweep_") else None if "/" in path else path


def root_arrays(stored: Stored) -> Arrays:
    arrays = {
        name: (axes, stored.values(path))
        for path, (axes, _) in stored.arrays.items()
        if (name := root_name(path)) is not None
    }
    # Only a transform makes a network before.
    if "before_nodes" in arrays and numpy.isnan(arrays["before_nodes"][1]).all():
        arrays = {name: array for name, array in arrays.items() if not name.startswith("before_")}
    is_swept = any(name.startswith("sweep_") for name in arrays)
    if stored.attributes.get("command") in ("msf", "lyapunov") and not is_swept:
        del arrays["point"]
        for name, (axes, values) in arrays.items():
            if axes[0] == "point":
                arrays[name] = axes[1:], values[0, ...]
    return arrays


def make_index(name: str, values: NDArray[Any]) -> tuple[xarray.Index, xarray.Variable]:
    index = xarray.indexes.PandasIndex(values, name, coord_dtype=values.dtype)
    return index, index.create_variables()[name]


@functools.lru_cache(maxsize=64)
def remembered_index(
    name: str, dtype: numpy.dtype[Any], content: bytes
) -> tuple[xarray.Index, xarray.Variable]:
    return make_index(name, numpy.frombuffer(content, dtype))


def assemble(arrays: Arrays, attributes: dict[str, Any]) -> xarray.Dataset:
    """The arrays are known to fit together. Aligning them, as Dataset() does, would be most of a small call."""
    variables = {
        name: xarray.Variable(axes, values, fastpath=True) for name, (axes, values) in arrays.items()
    }
    indexes = {}
    for name, (axes, values) in arrays.items():
        if axes == (name,):
            is_short = values.nbytes <= 65536
            indexes[name], coordinate = (
                remembered_index(name, values.dtype, values.tobytes())
                if is_short
                else make_index(name, values)
            )
            variables[name] = coordinate.copy(deep=False)
    try:
        return xarray.Dataset._construct_direct(variables, set(indexes), attrs=attributes, indexes=indexes)
    except (AttributeError, TypeError):
        # That method is xarray's own, and a later release may change it.
        return xarray.Dataset(arrays, attrs=attributes)


def to_dataset(stored: Stored, shape_of_arguments: tuple[int, ...] | None = None) -> xarray.Dataset:
    dataset = assemble(root_arrays(stored), dict(stored.attributes))
    if (labels := stored.shared_labels()) is not None:
        dataset.coords["label"] = "node", labels
    if shape_of_arguments is not None:
        dataset = shape_arguments(dataset, shape_of_arguments)
    dataset.encoding[ENCODING_KEY] = stored
    return dataset


def shape_arguments(dataset: xarray.Dataset, shape: tuple[int, ...]) -> xarray.Dataset:
    if dataset.sizes["argument"] > math.prod(shape):
        dataset = dataset.isel(argument=slice(math.prod(shape)))
    if len(shape) == 1:
        return dataset
    return unfold(dataset, "argument", {f"argument_{k}": length for k, length in enumerate(shape)})


def unfold(dataset: xarray.Dataset, dimension: str, sizes: dict[str, int]) -> xarray.Dataset:
    """Replaces one dimension by several, of which the last changes fastest. It copies no array."""

    def reshaped(array: xarray.Variable) -> xarray.Variable:
        if dimension not in array.dims:
            return array
        at = array.dims.index(dimension)
        values = array.values.reshape(array.shape[:at] + tuple(sizes.values()) + array.shape[at + 1 :])
        return xarray.Variable((*array.dims[:at], *sizes, *array.dims[at + 1 :]), values, array.attrs)

    unfolded = xarray.Dataset(
        {name: reshaped(array.variable) for name, array in dataset.data_vars.items()},
        {name: reshaped(array.variable) for name, array in dataset.coords.items()},
        dataset.attrs,
    )
    unfolded.encoding = dict(dataset.encoding)
    return unfolded
