"""Each kind of network that Python can give."""

from pathlib import Path

import igraph
import networkx
import numpy
import pandas
import pytest
import scipy.sparse
import syncscape
import xarray
from helpers import BRIEF, SOURCE, UNMEASURED, assert_same_bits, read_with_xarray, succeed

# Node 0 drives the others, and has no input.
LINKS = [(0, 1, 2.0), (0, 2, 1.0), (1, 2, 3.0), (2, 3, 1.0), (3, 1, -1.0)]
MATRIX = numpy.array([[0, 0, 0, 0], [2, 0, 0, -1], [1, 3, 0, 0], [0, 0, 1, 0]])


def weighted(kind, links=LINKS, nodes=(0, 1, 2, 3)):
    graph = kind()
    graph.add_nodes_from(nodes)
    graph.add_weighted_edges_from(links)
    return graph


def matrix_of(network):
    return syncscape.adjacency(syncscape.network(network=network)).toarray()


SPELLINGS = {
    "list": MATRIX.tolist(),
    "fortran": numpy.asfortranarray(MATRIX, dtype=">f4"),
    "strided": numpy.kron(MATRIX, numpy.ones((2, 2), numpy.int8))[::2, 1::2],
    "diagonal": MATRIX + numpy.diag([numpy.nan, numpy.inf, 1, 0]),
    "masked": numpy.ma.array(numpy.where(MATRIX == 0, 9, MATRIX), mask=MATRIX == 0),
    "numpy.matrix": scipy.sparse.csr_matrix(MATRIX).todense(),
    "DataArray": xarray.DataArray(MATRIX),
    "key": {"matrix": MATRIX},
    "written out": {"matrix": MATRIX.tolist()},
    "rows": {"matrix": scipy.sparse.csr_array(MATRIX.T), "rows": "source"},
    "frame": pandas.DataFrame(MATRIX)[[2, 0, 3, 1]],
    "edge frame": {
        "matrix": pandas.DataFrame(LINKS, columns=["source", "target", "weight"]),
        "directed": True,
    },
    "DiGraph": weighted(networkx.DiGraph),
    "MultiDiGraph": weighted(networkx.MultiDiGraph, [(a, b, weight / 2) for a, b, weight in 2 * LINKS]),
    "igraph": igraph.Graph(
        [link[:2] for link in LINKS], directed=True, edge_attrs={"weight": [link[2] for link in LINKS]}
    ),
    **{
        f"{layout}_{kind}": getattr(scipy.sparse, f"{layout}_{kind}")(MATRIX)
        for layout in ("csr", "csc", "coo", "bsr", "dia", "dok", "lil")
        for kind in ("array", "matrix")
    },
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_each_spelling_gives_the_matrix(name):
    assert matrix_of(SPELLINGS[name]).tolist() == MATRIX.tolist()


def test_a_directed_graph_and_its_matrix_give_one_result():
    study = {"unit": "rossler", "initial": {"spread": 1}, "output": {"states": True}, **BRIEF}
    sweep = {"coupling.strength": [0.5, 1]}
    result = syncscape.run(network=weighted(networkx.DiGraph), sweep=sweep, **study)
    assert_same_bits(result, syncscape.run(network=MATRIX, sweep=sweep, **study))
    # Only the node without inputs ignores the strength.
    change = abs(result.state.diff("point")).max(["point", "run", "time", "variable"])
    assert change[0] < 1e-5 and change[1:].min() > 1e-2


@pytest.mark.parametrize(
    "kind", [networkx.Graph, networkx.MultiGraph, networkx.DiGraph, networkx.MultiDiGraph]
)
def test_random_graphs_agree_with_networkx(kind):
    random = numpy.random.default_rng(2)
    for _ in range(20):
        names = random.permutation(9).tolist()
        links = [
            (*random.choice(names, 2).tolist(), random.integers(1, 9)) for _ in range(random.integers(14))
        ]
        graph = weighted(kind, links, names)
        expected = networkx.to_numpy_array(graph).T * (1 - numpy.eye(9))
        result = syncscape.run(
            "logistic", network=graph, coupling={"strength": 1, "normalize": False}, measure=UNMEASURED
        )
        assert syncscape.adjacency(result).toarray().tolist() == expected.tolist()
        assert matrix_of(igraph.Graph.from_networkx(graph)).tolist() == expected.tolist()
        assert result.label.values.tolist() == list(map(str, names))
        groups = networkx.condensation(graph.to_directed())
        sources = sum(degree == 0 for _, degree in groups.in_degree)
        assert result.network_can_synchronize.item() == (sources == 1)
        assert sources == 1 or f" {sources} groups of nodes" in result.notes.item()


def test_the_weights_can_be_named_or_ignored():
    graph = networkx.DiGraph([(0, 1, {"weight": 2, "flow": 5}), (1, 0, {})])
    assert matrix_of(graph).tolist() == [[0, 1], [2, 0]]
    assert matrix_of({"matrix": graph, "weight": "flow"}).tolist() == [[0, 1], [5, 0]]
    assert matrix_of({"matrix": graph, "weight": False}).tolist() == [[0, 1], [1, 0]]
    assert matrix_of({"matrix": MATRIX, "weight": False}).tolist() == (MATRIX != 0).tolist()


def test_a_repeated_entry_adds_up_as_in_scipy():
    for entries in ([True, True, True], [1, 2, 4]):
        matrix = scipy.sparse.coo_array((entries, ([0, 0, 1], [1, 1, 0])))
        assert matrix_of(matrix).tolist() == matrix.toarray().tolist()


def test_any_node_keeps_a_name_of_its_own():
    names = ["Zürich", (numpy.int64(0), "a"), 1, "1", frozenset(), "two\nlines", "\ud800"]
    labels = syncscape.network(network=networkx.path_graph(names)).label.values.tolist()
    assert labels[:5] == ["Zürich", "(0, a)", "1 (2)", "1 (3)", "frozenset()"]
    assert len(set(labels)) == len(names)
    named = igraph.Graph([(0, 1)], vertex_attrs={"name": ["b", "a"]})
    assert syncscape.network(network=named).label.values.tolist() == ["b", "a"]


@pytest.mark.parametrize("names", [["c", "a", "b"], [2, 0, 1], [(0, 1), (1, 0), (0, 0)]])
def test_parameters_are_matched_to_the_nodes_by_name(names):
    def values_of(given):
        unit = {"model": "logistic", "parameters": {"r": given}}
        result = syncscape.run(
            unit=unit, network=networkx.path_graph(names), coupling=0.5, measure=UNMEASURED
        )
        return result.parameter_r.values[0].tolist()

    in_order = [3.7, 3.8, 3.9]
    by_name = dict(sorted(zip(names, in_order, strict=True)))
    assert (
        values_of(numpy.array(in_order))
        == values_of(by_name)
        == values_of(pandas.Series(by_name))
        == in_order
    )
    assert numpy.std(values_of({"mean": 3.8, "std": 0.01})) == pytest.approx(0.01)
    with pytest.raises(syncscape.InputError, match="no value for the node"):
        values_of({name: by_name[name] for name in names[1:]})


def test_networks_can_be_transformed_combined_and_swept():
    assert matrix_of({"matrix": MATRIX, "transform": "reverse"}).tolist() == MATRIX.T.tolist()
    parts = {"own": weighted(networkx.DiGraph), "all": {"generator": "complete", "nodes": 4}}
    combined = {"generator": "combination", "parts": parts, "coefficients": {"own": 2}}
    assert matrix_of(combined).tolist() == (2 * MATRIX + 1 - numpy.eye(4)).tolist()
    first = syncscape.network(network={**combined, "parts": {"own": MATRIX, "all": MATRIX}})
    changed = syncscape.network(first, network={"parts": {"all": MATRIX.T}})
    assert syncscape.adjacency(changed).toarray().tolist() == (2 * MATRIX + MATRIX.T).tolist()
    swept = syncscape.network(
        SOURCE / "scenarios" / "star.toml", sweep={"network": [MATRIX, networkx.path_graph(3), MATRIX.T]}
    )
    assert swept.network_links.values.tolist() == [5, 4, 5]
    assert syncscape.adjacency(swept, point=2).toarray().tolist() == MATRIX.T.tolist()
    assert syncscape.adjacency(swept.isel(point=1)).shape == (3, 3)


def test_a_given_network_is_not_read_by_the_keys_of_the_one_it_replaces():
    Path("s.toml").write_text('[network]\nmatrix = [[0, 1], [0, 0]]\nrows = "source"')
    assert (
        syncscape.adjacency(syncscape.network("s.toml", network=MATRIX)).toarray().tolist() == MATRIX.tolist()
    )


def test_a_path_is_read_as_a_file():
    networkx.write_graphml(weighted(networkx.DiGraph), "g.graphml")
    assert matrix_of(Path("g.graphml")).tolist() == matrix_of("g.graphml").tolist() == MATRIX.tolist()
    assert syncscape.network("g.graphml").network_links.item() == len(LINKS)


def test_the_command_line_repeats_and_draws_a_stored_graph():
    graph = networkx.relabel_nodes(weighted(networkx.DiGraph), dict(enumerate("dcba")))
    result = syncscape.run("rossler", network=graph, coupling=1, output_file="first.h5", **BRIEF)
    succeed("run", "first.h5", "-o", "second.h5")
    assert_same_bits(read_with_xarray("second.h5"), result.drop_vars("label"))
    succeed("run", "first.h5", "-o", "changed.h5", "--set", "network.transform=reverse")
    assert syncscape.adjacency(xarray.load_dataset("changed.h5")).toarray().tolist() == MATRIX.T.tolist()
    succeed("plot", "first.h5", "-o", "graph.svg", "--kind", "graph")
    assert ">d<" in Path("graph.svg").read_text()
    assert_same_bits(syncscape.run(syncscape.load("first.h5")), result)
    assert syncscape.run(result, network=numpy.ones((2, 2))).network_nodes.item() == 2


@pytest.mark.parametrize(
    "network, message",
    [
        (numpy.ones((2, 3)), r"shape \(2, 3\)"),
        (numpy.ones(4), r"shape \(4,\)"),
        (scipy.sparse.csr_array((3, 2)), r"shape \(3, 2\)"),
        ([[0, 1], [1]], "one length"),
        (numpy.ones((2, 2), complex), "complex128"),
        (numpy.array([["0", "1"], ["1", "0"]]), "real number"),
        (numpy.array([[0, numpy.nan], [1, 0]]), "from node 1 to node 0 has the weight nan"),
        (networkx.Graph([("a", "b", {"weight": "heavy"})]), "real number"),
        (networkx.Graph([("a", "b", {"weight": None})]), "finite number"),
        (networkx.MultiDiGraph(2 * [(0, 1, {"weight": 1e308})]), "add up"),
        (networkx.Graph(), "0 nodes"),
        (igraph.Graph(1), "1 node"),
        ({"matrix": networkx.path_graph(2), "weight": "flow"}, "no edge has the attribute 'flow'"),
        ({"matrix": MATRIX, "generator": "ring"}, "each give a network"),
        (5, "of the type int"),
        ("none.csv", "none.csv"),
    ],
)
def test_a_bad_network_is_refused(network, message):
    with pytest.raises(syncscape.InputError, match=message):
        syncscape.network(network=network)


def test_a_given_network_that_was_changed_in_its_file_is_refused():
    import h5py

    syncscape.run("logistic", network=MATRIX, coupling=0.5, output_file="r.h5", **BRIEF)
    with h5py.File("r.h5") as stored:
        content = stored["files/content"][:].tobytes()
    sources = numpy.array([0, 3, 0, 1, 2], numpy.uint32).tobytes()
    for damaged in (content[:-20], content.replace(sources, sources.replace(b"\3", b"\7"))):
        Path("network").write_bytes(damaged)
        with pytest.raises(syncscape.InputError, match="damaged"):
            syncscape.network("network")


def test_no_numbering_makes_an_optimal_network_seem_otherwise():
    # The complement of a directed path has one Jordan block, which rounding scatters.
    matrix = numpy.pi * (1 - numpy.eye(20) - numpy.eye(20, k=-1))
    orders = numpy.random.default_rng(0).permuted(numpy.tile(numpy.arange(20), (300, 1)), axis=1)
    result = syncscape.network(sweep={"network": [matrix[order][:, order] for order in orders]})
    assert not (result.network_optimal == 0).any()
