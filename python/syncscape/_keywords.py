"""Turns a call's keywords into the plain values of a scenario. The program itself knows the keys."""

import numbers
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any

import numpy
import pandas

from ._errors import kind_of, refuse
from ._networks import GivenNetwork, is_graph, is_sparse, label_of, read_network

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


class Keywords:
    """The keywords as `values`, which name each network that was given as one of `files`."""

    def __init__(self, given: Mapping[str, object]) -> None:
        self.values: dict[str, Any] = {}
        self.files: dict[str, bytes] = {}
        self.replaces_network = False
        self.networks: list[GivenNetwork] = []
        # Parameters may be given by the names of the nodes, and a key that is set ends an earlier sweep of it.
        for name in sorted(given, key=lambda name: (name != "network", name.startswith("sweep"))):
            if given[name] is not None:
                self.values[name] = self.read(name, given[name])

    def read(self, name: str, value: object) -> Any:
        if name == "unit" and is_path(value):
            value = {"model": value}
        elif name == "unit" and isinstance(value, Mapping) and isinstance(value.get("parameters"), Mapping):
            parameters = {key: self.by_node(key, item) for key, item in value["parameters"].items()}
            value = {**value, "parameters": parameters}
        elif name == "coupling" and not isinstance(value, Mapping):
            value = {"strength": value}
        elif name == "network":
            value = self.network_table(name, value)
        elif name == "sweep" and isinstance(value, Mapping):
            value = {key: self.swept(key, items) for key, items in value.items()}
        return plain(name, value)

    def swept(self, key: object, items: object) -> object:
        if key != "network" or not isinstance(items, Iterable) or isinstance(items, str | Mapping):
            return items
        if is_graph(items) or is_sparse(items):
            refuse("sweep", "the sweep of network is one network", "Give a list of networks.")
        return [self.network_table("sweep", item) for item in items]

    def network_table(self, place: str, value: object, part: str = "") -> Mapping[str, object]:
        if is_path(value):
            return {"file": value}
        if is_sparse(value):  # one kind of which is a dict
            value = {"matrix": value}
        table = dict(value) if isinstance(value, Mapping) else {"matrix": value}
        if isinstance(parts := table.get("parts"), Mapping):
            table["parts"] = {
                name: self.network_table(place, item, f"{part} {name}") for name, item in parts.items()
            }
        is_written_out = isinstance(value, Mapping) and isinstance(
            table.get("matrix", []), list | tuple | None
        )
        if is_written_out or table.get("file") is not None:
            return table
        given = read_network(place, table.pop("matrix"), table.get("weight"))
        if given.has_used_weight:
            table.pop("weight", None)
        self.replaces_network |= not part
        self.networks.append(given)
        # A part is known by its name, since the other parts may come from an earlier result.
        stem = f"part{part}" if part else "network"
        name = f"<{stem}>" if f"<{stem}>" not in self.files else f"<{stem} #{len(self.files) + 1}>"
        self.files[name] = given.content
        return {**table, "file": name}

    def node_names(self) -> Sequence[Hashable] | None:
        """Those that all given networks share."""
        names = [given.names for given in self.networks]
        return names[0] if names and all(other == names[0] for other in names) else None

    def by_node(self, parameter: object, values: object) -> object:
        """Puts a pandas.Series, or a dict by node, in the order of the nodes."""
        names = self.node_names()
        if isinstance(values, Mapping):
            is_by_node = names and (
                any(name in values for name in names) and "mean" not in values and "file" not in values
            )
            if not is_by_node and not any(isinstance(key, numbers.Integral) for key in values):
                return values
            values = pandas.Series(list(values.values()), index=[label_of(key) for key in values])
        if not isinstance(values, pandas.Series):
            return values
        known = {label_of(name): value for name, value in values.items()}
        wanted = [label_of(name) for name in (range(len(values)) if names is None else names)]
        missing = [name for name in wanted if name not in known]
        if not missing and len(known) == len(values):
            return [known[name] for name in wanted]
        if isinstance(values.index, pandas.RangeIndex) and values.index.equals(
            pandas.RangeIndex(len(values))
        ):
            return values
        refuse(
            "unit",
            f"unit.parameters.{parameter} has "
            + (f"no value for the node {missing[0]}" if missing else "several values for one node"),
            "Give one for each node of the graph, or a list or an array in the order of the nodes.",
        )
