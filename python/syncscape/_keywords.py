"""Turns a call's keywords into the plain values of a scenario. The program itself knows the keys."""

import math
import numbers
import os
from collections.abc import Iterable, Mapping, Set
from typing import Any, TypeGuard

import numpy
import pandas
import xarray

from . import _core
from ._errors import kind_of, refuse
from ._networks import is_graph, is_sparse, is_view_of_graph, name_of_graph, read_network
from ._node_values import read_node_values, takes_node_values

# The key that a table's name is short for.
SHORTHANDS = {"unit": "model", "coupling": "strength"}
DEEPEST_NESTING = 32


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def plain_text(place: str, value: str | os.PathLike[Any]) -> str:
    text = str(value) if isinstance(value, str) else os.fsdecode(os.path.expanduser(value))
    try:
        text.encode()
    except UnicodeEncodeError:
        refuse(place, f"{text!r} is not Unicode", "Write it anew, or rename the file.")
    return text


def plain(place: str, value: object, depth: int = 0) -> Any:
    """The value as bool, int, float, str, and lists and dicts of those. A key that is None is left out."""
    if depth > DEEPEST_NESTING:
        refuse(place, "the value is nested too deeply, or contains itself", "Give plain lists and dicts.")
    if isinstance(value, bool | numpy.bool_):
        return bool(value)
    if isinstance(value, numbers.Integral) and -(2**63) <= int(value) < 2**63:
        return int(value)
    if isinstance(value, numbers.Integral) and 2**63 < int(value) < 2**63 + 2048:
        # Rounding down would let it pass for the greatest seed.
        return math.nextafter(2**63, math.inf)
    if isinstance(value, numbers.Real):
        try:
            return float(value)
        except OverflowError:
            refuse(place, "a number is too large", "Choose a smaller one.")
    if isinstance(value, str | os.PathLike):
        return plain_text(place, value)
    if isinstance(value, Mapping):
        return {
            key_text(place, key): plain(place, item, depth + 1)
            for key, item in value.items()
            if item is not None
        }
    if is_graph(value) or is_sparse(value):
        refuse(
            place,
            "a network stands where a list or a number should",
            'Give it as network=, or sweep "network".',
        )
    if hasattr(value, "__array__") and not isinstance(value, numpy.generic):
        array = numpy.asanyarray(value)
        if array.dtype.kind in "bif" and array.itemsize <= 8 and not numpy.ma.isMaskedArray(array):
            return array.tolist()
        if array.dtype.kind in "mM":
            refuse(place, "no setting takes a date or a time", "Give plain numbers.")
        return plain(place, array.tolist(), depth + 1)
    is_unordered = isinstance(value, set | frozenset)
    if isinstance(value, Iterable) and not is_unordered and not isinstance(value, bytes):
        return [plain(place, item, depth + 1) for item in value]
    refuse(
        place,
        f"a value is {kind_of(value)}",
        "Give a list, since a set has no order."
        if isinstance(value, Set)
        else "Give real numbers, True or False, text, and lists, arrays or dicts of those.",
    )


def key_text(place: str, key: object) -> str:
    if not isinstance(key, str):
        refuse(place, f"the key {key!r} is not text", "Name each key as a scenario does.")
    return plain_text(place, key)


def refuse_likely_slip(place: str, path: str, value: object) -> None:
    """The program would take these for something else, and name another cause."""
    is_word = isinstance(value, str) and not os.path.exists(value)
    if path in ("unit", "unit.model", "unit.equations") and callable(value):
        refuse(
            place,
            "a function of Python cannot be a unit",
            """Write its equations as text, as in unit={"equations": "x' = -x"}.""",
        )
    if path == "unit.model" and is_word and "=" in str(value):
        refuse(
            place,
            "equations stand where the name of a model should",
            f'Give them as unit={{"equations": {value!r}}}.',
        )
    if path == "network" and is_word and value in _core.generator_names():
        refuse(
            place,
            f"there is no file {value!r}, which is the name of a generator",
            f'Give it with its keys, as in network={{"generator": "{value}", "nodes": 10}}.',
        )
    if path == "output" and is_path(value):
        refuse(place, "this is the table of what a result holds", "Name the result's file with output_file=.")


def is_table(value: object) -> TypeGuard[Mapping[Any, Any]]:
    """Some networks are mappings too."""
    is_network = is_sparse(value) or is_view_of_graph(value) or isinstance(value, xarray.Dataset)
    return isinstance(value, Mapping) and not is_network


def is_list(value: object) -> TypeGuard[Iterable[object]]:
    is_scalar = getattr(value, "ndim", None) == 0
    return (
        isinstance(value, Iterable) and not is_scalar and not isinstance(value, str | bytes | Mapping | Set)
    )


def is_short_sweep(items: object) -> bool:
    """Whether these are values or a range, and not tables of keys."""
    if isinstance(items, Mapping):
        return "from" in items
    return not isinstance(items, list) or not any(isinstance(item, Mapping) for item in items)


class Keywords:
    """The keywords as `values`. These name each network, and each set of values by node, as one of `files`."""

    def __init__(self, given: Mapping[str, object]) -> None:
        self.values: dict[str, Any] = {}
        self.files: dict[str, bytes] = {}
        self.replaces_network = False
        # A key that is set ends an earlier sweep of it.
        for name in sorted(given, key=lambda name: (name != "network", name.startswith("sweep"))):
            if given[name] is not None:
                self.values[name] = plain(name, self.read(name, given[name]))

    def read(self, name: str, value: object) -> object:
        if name == "sweep" and isinstance(value, Mapping):
            return self.axes(name, "", value)
        if name.startswith("sweep."):
            return self.axis(name, name.removeprefix("sweep."), value)
        return self.setting(name, name, value)

    def setting(self, place: str, path: str, value: object, mark: str = "") -> object:
        """`mark` tells one value of a sweep from the others."""
        refuse_likely_slip(place, path, value)
        if path == "network":
            return self.network_table(place, value, mark)
        if takes_node_values(path):
            content = read_node_values(place, path, value)
            return value if content is None else {"file": self.add_file(path + mark, content)}
        if (path == "unit" and is_path(value)) or (path == "coupling" and not isinstance(value, Mapping)):
            value = {SHORTHANDS[path]: value}
        if path in ("unit", "unit.parameters", "initial", "coupling") and isinstance(value, Mapping):
            return {key: self.setting(place, f"{path}.{key}", item, mark) for key, item in value.items()}
        return value

    def axes(self, place: str, prefix: str, table: Mapping[Any, object]) -> dict[object, object]:
        found: dict[object, object] = {}
        for key, items in table.items():
            if not isinstance(key, str) or items is None:
                found[key] = items
                continue
            if not prefix and key in SHORTHANDS:
                items = list(items) if is_list(items) else items
                key = f"{key}.{SHORTHANDS[key]}" if is_short_sweep(items) else key
            found[key] = self.axis(place, prefix + key, items)
        return found

    def axis(self, place: str, path: str, items: object) -> object:
        if path == "network" and (is_graph(items) or is_sparse(items)):
            refuse(place, "the sweep of network is one network", "Give a list of networks.")
        if isinstance(items, Mapping) and path in ("unit", "unit.parameters", "initial"):
            return self.axes(place, f"{path}.", items)
        if takes_node_values(path) and isinstance(items, pandas.DataFrame):
            refuse(
                place,
                f"the sweep of {path} is a DataFrame, whose rows or columns could be the nodes",
                "Give a list with a Series for each point.",
            )
        may_hold_names = path.startswith(("unit", "initial")) or path in ("network", "coupling")
        is_numbers = isinstance(items, numpy.ndarray) and items.dtype != object and path != "network"
        if not may_hold_names or is_numbers or not is_list(items):
            return items
        # The files of two sweeps that reach one key must not share a name.
        within = "" if path == "network" or takes_node_values(path) else f" in {path}"
        return [
            self.setting(place, path, item, f"{within} #{name_of_graph(item) or number}")
            for number, item in enumerate(items)
        ]

    def add_file(self, stem: str, content: bytes) -> str:
        name = f"<{stem}>" if f"<{stem}>" not in self.files else f"<{stem} ({len(self.files)})>"
        self.files[name] = content
        return name

    def network_table(self, place: str, value: object, mark: str, part: str = "") -> Mapping[str, object]:
        if is_path(value):
            return {"file": value}
        table = dict(value) if is_table(value) else {"matrix": value}
        if isinstance(parts := table.get("parts"), Mapping):
            table["parts"] = {
                name: self.network_table(place, item, mark, f"{part} {name}") for name, item in parts.items()
            }
        is_written_out = is_table(value) and isinstance(table.get("matrix", []), list | tuple | None)
        if is_written_out or table.get("file") is not None:
            return table
        given = read_network(place, table.pop("matrix"), table.get("weight"))
        if given.has_used_weight:
            table.pop("weight", None)
        self.replaces_network |= not part
        # A part is known by its name, since the other parts may come from an earlier result.
        stem = f"part{part}" if part else "network"
        return {**table, "file": self.add_file(stem + mark, given.content)}
