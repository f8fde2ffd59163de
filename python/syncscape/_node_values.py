"""Values under the names of nodes. The program matches them to the network that each point has."""

from collections.abc import Mapping
from typing import Any

import numpy
import pandas
import xarray

from . import _core
from ._errors import refuse
from ._networks import label_of

# A dict with one of these is a table of the scenario, and names no nodes.
KEYS_OF_A_PARAMETER = ("mean", "std", "file")


def takes_node_values(path: str) -> bool:
    return path == "initial.state" or (path.startswith("unit.parameters.") and path.count(".") == 2)


def names_and_rows(value: object) -> tuple[Any, Any] | None:
    """None if the value has no names of nodes."""
    if isinstance(value, pandas.Series | pandas.DataFrame):
        return value.index, value
    if isinstance(value, Mapping) and value and not any(key in value for key in KEYS_OF_A_PARAMETER):
        return list(value), list(value.values())
    if not isinstance(value, xarray.DataArray) or value.ndim not in (1, 2):
        return None
    # In a result, `node` only counts, and `label` has the names.
    if "label" in value.coords and value["label"].dims == ("node",):
        return value["label"].values, value.transpose("node", ...).to_pandas()
    if "node" not in value.dims and value.dims[0] in value.indexes:
        return value.indexes[value.dims[0]], value.to_pandas()
    return None


def as_table(rows: Any) -> pandas.DataFrame:
    """Each row is a number, a list, or a dict by variable."""
    if isinstance(rows, pandas.DataFrame):
        return rows
    listed = list(rows)
    if any(isinstance(row, Mapping | pandas.Series) for row in listed):
        return pandas.DataFrame([dict(row) for row in listed])
    return pandas.DataFrame(numpy.array(listed))


def read_node_values(place: str, path: str, value: object) -> bytes | None:
    """The content of an input file, or None if the value has no names of nodes."""
    if (found := names_and_rows(value)) is None:
        return None
    names, rows = found
    try:
        table = as_table(rows)
        if table.empty or any(dtype.kind not in "iufO" for dtype in table.dtypes):
            raise TypeError
        values = table.to_numpy(dtype=float, na_value=numpy.nan)
    except (TypeError, ValueError, OverflowError):
        refuse(
            place,
            f"{path} is by node, but does not hold real numbers in rows of one length",
            "Give each node a number, or for a state one number for each variable.",
        )
    labels = [label_of(name) for name in names]
    if (bad := numpy.argwhere(~numpy.isfinite(values))).size > 0:
        refuse(
            place,
            f"{path} has the value {values[tuple(bad[0])]} for the node '{labels[bad[0][0]]}'",
            "Give each node a finite number.",
        )
    has_header = not table.columns.equals(pandas.RangeIndex(table.shape[1]))
    columns = [label_of(name) for name in table.columns] if has_header else []
    return _core.values_file(labels, columns, values.flatten())
