"""Turns matrices, graphs and tables into input files that stay in memory."""

import itertools
import sys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy
import pandas
import xarray
from numpy.typing import NDArray

from . import _core
from ._errors import kind_of, refuse
from ._results import only_network


@dataclass
class GivenNetwork:
    content: bytes
    has_used_weight: bool = False  # whether network.weight has been dealt with


def is_instance(value: object, module: str, name: str) -> bool:
    """A library that has not been imported cannot have made the value."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sparse(value: object) -> bool:
    return is_instance(value, "scipy.sparse", "sparray") or is_instance(value, "scipy.sparse", "spmatrix")


def is_graph(value: object) -> bool:
    return is_instance(value, "networkx", "Graph") or is_instance(value, "igraph", "Graph")


def is_view_of_graph(value: object) -> bool:
    """Such as graph.edges and graph.adj."""
    return type(value).__module__ in ("networkx.classes.reportviews", "networkx.classes.coreviews")


def name_of_graph(value: Any) -> str:
    """Empty unless it is a graph with a name."""
    if is_instance(value, "networkx", "Graph"):
        return label_of(value.name)
    return label_of(value["name"]) if is_graph(value) and "name" in value.attributes() else ""


def real_numbers(place: str, values: Any) -> NDArray[numpy.float64]:
    if numpy.ma.isMaskedArray(values):
        values = values.filled(0)
    try:
        array = numpy.asarray(values)
        if array.dtype.kind in "biufO":
            return array.astype(float, copy=False)
        cause = f"the weights have the type {array.dtype}"
    except (TypeError, ValueError, OverflowError) as error:
        cause = f"the weights are not all real numbers in rows of one length ({error})"
    refuse(place, cause, "Make every weight a real number.")


def pack(
    place: str, nodes: int, sources: Any, targets: Any, weights: Any, names: Sequence[Hashable] | None
) -> GivenNetwork:
    weights = numpy.ascontiguousarray(real_numbers(place, weights))
    if weights.ndim != 1:
        refuse(place, "each weight is a list", "Make every weight a real number.")
    if nodes > _core.most_nodes or len(weights) > _core.most_links:
        refuse(
            place,
            f"the network has {nodes} nodes and {len(weights)} links",
            f"Take at most {_core.most_nodes} nodes and {_core.most_links} links.",
        )
    sources, targets = (numpy.ascontiguousarray(ends, dtype=numpy.int64) for ends in (sources, targets))
    # The diagonal has no effect, and often holds NaN or infinity.
    bad = numpy.flatnonzero(~numpy.isfinite(weights) & (sources != targets))
    if bad.size > 0:
        source, target = (
            (range(nodes) if names is None else names)[ends[bad[0]]] for ends in (sources, targets)
        )
        refuse(
            place,
            f"the link from node {source} to node {target} has the weight {weights[bad[0]]}",
            "Make every weight a finite number, and 0 where there is no link.",
        )
    labels = [] if names is None else [label_of(name) for name in names]
    return GivenNetwork(_core.network_file(nodes, sources, targets, weights, labels))


def label_of(name: Hashable) -> str:
    if isinstance(name, tuple):
        # str() would show a NumPy number in a tuple as np.int64(1).
        return f"({', '.join(map(label_of, name))})"
    return "" if name is None else str(name).encode(errors="replace").decode()


def require_square(place: str, shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        refuse(
            place,
            f"the matrix has the shape {shape}",
            "Give a square matrix, with one row and one column a node. "
            "A list of links goes in as a graph or as a pandas.DataFrame.",
        )


def refuse_laplacian(
    place: str, nodes: int, rows: Any, columns: Any, entries: NDArray[numpy.float64]
) -> None:
    """Without its diagonal, it would be the network with every sign turned."""
    diagonal = entries[rows == columns]
    if not diagonal.any() or (diagonal < 0).any() or not numpy.isfinite(entries).all():
        return
    for lines, word in ((rows, "rows"), (columns, "columns")):
        sums, sizes = (numpy.bincount(lines, terms, nodes) for terms in (entries, abs(entries)))
        if (abs(sums) <= 1e-6 * sizes).all():
            refuse(
                place,
                f"this looks like a Laplacian, since its {word} sum to zero and its diagonal is positive",
                "Give the adjacency matrix, or -L, whose diagonal is dropped. "
                "If the links are meant to be negative, set the diagonal to 0.",
            )


def from_entries(
    place: str, nodes: int, rows: Any, columns: Any, entries: Any, names: Sequence[Hashable] | None
) -> GivenNetwork:
    weights = real_numbers(place, entries)
    given = pack(place, nodes, columns, rows, weights, names)
    refuse_laplacian(place, nodes, rows, columns, weights)
    return given


def from_dense(place: str, matrix: Any, names: Sequence[Hashable] | None = None) -> GivenNetwork:
    entries = real_numbers(place, matrix)
    require_square(place, entries.shape)
    targets, sources = numpy.nonzero(entries)
    return from_entries(place, len(entries), targets, sources, entries[targets, sources], names)


def from_sparse(place: str, matrix: Any, names: Sequence[Hashable] | None = None) -> GivenNetwork:
    require_square(place, matrix.shape)
    entries = matrix.tocoo()
    if entries.dtype == bool:
        # For SciPy, True and True add up to True.
        entries = entries.tocsr().tocoo()
    return from_entries(place, matrix.shape[0], entries.row, entries.col, entries.data, names)


def weight_attribute(place: str, weight: object, exists: Any) -> str | None:
    """The attribute that holds the weights, by what network.weight says."""
    if weight is None or isinstance(weight, bool | numpy.bool_):
        return "weight" if weight is None or weight else None
    if not isinstance(weight, str) or not exists(weight):
        refuse(
            place,
            f"no edge has the attribute {weight!r}, as network.weight asks",
            "Name an attribute of the edges, or give False for no weights.",
        )
    return weight


def from_networkx(place: str, graph: Any, weight: object) -> GivenNetwork:
    names = list(graph)
    number = {name: k for k, name in enumerate(names)}
    # An undirected graph lists each edge from both ends here.
    neighbours = dict(graph.adjacency())
    rows = [neighbours[name] for name in names]
    sources = numpy.repeat(numpy.arange(len(names)), numpy.fromiter(map(len, rows), int))
    targets = numpy.fromiter(map(number.__getitem__, itertools.chain.from_iterable(rows)), numpy.int64)
    edges = [edge for row in rows for edge in row.values()]
    if graph.is_multigraph():
        repeats = numpy.fromiter(map(len, edges), int)
        sources, targets = sources.repeat(repeats), targets.repeat(repeats)
        edges = [edge for parallel in edges for edge in parallel.values()]
    attribute = weight_attribute(place, weight, lambda name: any(name in edge for edge in edges))
    weights = numpy.ones(len(edges)) if attribute is None else [edge.get(attribute, 1) for edge in edges]
    return pack(place, len(names), sources, targets, weights, names)


def from_igraph(place: str, graph: Any, weight: object) -> GivenNetwork:
    ends = numpy.array(graph.get_edgelist(), dtype=numpy.int64).reshape(-1, 2)
    attribute = weight_attribute(place, weight, graph.es.attributes().__contains__)
    weights = numpy.ones(len(ends))
    if attribute in graph.es.attributes():
        weights = real_numbers(place, [1 if value is None else value for value in graph.es[attribute]])
    if not graph.is_directed():
        ends, weights = numpy.concatenate([ends, ends[:, ::-1]]), numpy.concatenate([weights, weights])
    names = graph.vs["name"] if "name" in graph.vs.attributes() else None
    return pack(place, graph.vcount(), ends[:, 0], ends[:, 1], weights, names)


def from_frame(place: str, frame: pandas.DataFrame) -> GivenNetwork:
    """A matrix if its rows and columns have the same names, and else whatever such a file would be."""
    rows, columns = ([label_of(name) for name in names] for names in (frame.index, frame.columns))
    if len(set(rows)) == len(rows) and sorted(rows) == sorted(columns):
        order = pandas.Index(columns).get_indexer(pandas.Index(rows))
        return from_dense(place, frame.iloc[:, order].to_numpy(), list(frame.index))
    has_named_rows = not pandas.api.types.is_integer_dtype(frame.index) or frame.index.name is not None
    has_header = not isinstance(frame.columns, pandas.RangeIndex)
    return GivenNetwork(frame.to_csv(index=has_named_rows, header=has_header).encode(errors="replace"))


def read_network(place: str, value: object, weight: object) -> GivenNetwork:
    """`weight` is the key network.weight, or None."""
    if is_graph(value):
        read = from_networkx if is_instance(value, "networkx", "Graph") else from_igraph
        given = read(place, value, weight)
        given.has_used_weight = True
        return given
    if is_sparse(value):
        return from_sparse(place, value)
    if is_view_of_graph(value):
        refuse(place, f"this is a view of a graph, {kind_of(value)}", "Give the graph itself.")
    if isinstance(value, xarray.Dataset):
        return from_sparse(place, *only_network(value, place))
    if isinstance(value, pandas.DataFrame):
        return from_frame(place, value)
    if isinstance(value, list | tuple) or (hasattr(value, "__array__") and not numpy.isscalar(value)):
        return from_dense(place, value)
    refuse(
        place,
        f"the network is {kind_of(value)}",
        "Give a dict of its keys, a path, a matrix, a pandas.DataFrame, or a graph of NetworkX or igraph.",
    )
