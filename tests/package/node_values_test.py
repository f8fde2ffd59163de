"""Values under the names of nodes reach those nodes, wherever the network comes from."""

from pathlib import Path

import networkx
import numpy
import pandas
import pytest
import syncscape
import xarray
from helpers import UNMEASURED, assert_same_bits, read_with_xarray, succeed

# A path with node 0 in its middle, which is listed second.
GRAPH = networkx.Graph([(1, 0), (0, 2)])
OMEGA = {0: 0.0, 1: -1.0, 2: 1.0}
LOCKED = {"coupling": {"strength": 1.5, "normalize": False}, "time": {"duration": 200}, "measure": UNMEASURED}
START = {"coupling": 1, "time": {"duration": 1}, "measure": UNMEASURED, "output": {"states": True}}


def unit(omega):
    return {"model": "kuramoto", "parameters": {"omega": omega}}


def earlier(omega=0, network=GRAPH):
    return syncscape.run(unit=unit(omega), network=network, **LOCKED)


def links_file():
    Path("links.csv").write_text("source,target\n1,0\n0,2\n")
    return {"file": "links.csv", "directed": False}


CALLS = {
    "graph": lambda omega: syncscape.run(unit=unit(omega), network=GRAPH, **LOCKED),
    "repeated": lambda omega: syncscape.run(earlier(), unit=unit(omega)),
    "reordered": lambda omega: syncscape.run(earlier(omega), network=networkx.Graph([(2, 0), (0, 1)])),
    "swept graph": lambda omega: syncscape.run(unit=unit(omega), sweep={"network": [GRAPH]}, **LOCKED),
    "swept values": lambda omega: syncscape.run(earlier(), sweep={"unit.parameters.omega": [omega]}),
    "nested sweep": lambda omega: syncscape.run(
        earlier(), sweep={"unit": {"parameters": {"omega": [omega]}}}
    ),
    "swept unit": lambda omega: syncscape.run(earlier(), sweep={"unit": [unit(omega)]}),
    "dotted": lambda omega: syncscape.run(earlier(), **{"unit.parameters.omega": omega}),
    "frame": lambda omega: earlier(omega, {"matrix": networkx.to_pandas_edgelist(GRAPH), "directed": False}),
    "file": lambda omega: earlier(omega, links_file()),
    "matrix": lambda omega: earlier(omega, networkx.to_numpy_array(GRAPH, nodelist=[0, 1, 2])),
    "result": lambda omega: earlier(omega, syncscape.network(network=GRAPH)),
}


@pytest.mark.parametrize("kind", [dict, pandas.Series, lambda omega: pandas.Series(omega).iloc[::-1]])
@pytest.mark.parametrize("call", CALLS)
def test_parameters_reach_their_nodes(call, kind):
    # The ends lock at the angle ±arcsin(1/1.5) to the middle.
    expected = (1 + 2 * numpy.cos(numpy.arcsin(1 / 1.5))) / 3
    assert CALLS[call](kind(OMEGA)).measured_order_parameter.item() == pytest.approx(expected, abs=1e-6)


def test_each_point_has_its_own_network_and_values():
    sweep = {
        "network": [networkx.path_graph("abc"), networkx.path_graph("cab")],
        "unit.parameters.omega": [{"a": 1, "b": 2, "c": 3}, {"c": 6, "b": 5, "a": 4}],
    }
    result = syncscape.run("kuramoto", sweep=sweep, output_file="first.h5", **START)
    assert result.parameter_omega.values.tolist() == [[1, 2, 3], [4, 5, 6], [3, 1, 2], [6, 4, 5]]
    succeed("run", "first.h5", "-o", "second.h5")
    assert_same_bits(read_with_xarray("second.h5"), result)


def test_a_transform_leaves_out_the_values_of_the_nodes_that_it_drops():
    matrix = networkx.to_numpy_array(networkx.Graph([(0, 1), (2, 3), (3, 4)]))
    network = {"matrix": matrix, "transform": "largest_component"}
    result = syncscape.run(unit=unit(pandas.Series([10, 11, 12, 13, 14])), network=network, **START)
    assert result.parameter_omega.values.tolist() == [[12, 13, 14]]


@pytest.mark.parametrize("names", [["1", "01", "1.0"], ['a,"b', " c", "d\ne"], [("a", 1), 2.5, "é"]])
def test_awkward_names_are_matched(names):
    omega = {names[2]: 3, names[0]: 1, names[1]: 2}
    result = syncscape.run(unit=unit(omega), network=networkx.path_graph(names), **START)
    assert result.parameter_omega.values.tolist() == [[1, 2, 3]]


@pytest.mark.parametrize(
    "omega, names, message",
    [
        (pandas.Series([1, 2, 3]), "abc", "no value for the node 'a', and names 0, 1"),
        (pandas.Series([1, 2, 3]), [1, 2, 3], "no value for the node '3'"),
        ({1: 1, 2: 2, 3: 3}, [0, 1, 2], "no value for the node '0'"),
        (pandas.Series([1, 2, 3, 4], list("abcc")), "abc", "several values for the node 'c'"),
        ({1: 1, "1": 2}, ["1", 1], "several values for the node '1'"),
        (pandas.Series({"a": 1, "b": numpy.nan}), "ab", "nan for the node 'b'"),
        ({"a": 1, "b": None}, "ab", "nan for the node 'b'"),
        ({"a": 1, "b": 1j}, "ab", "real numbers"),
        ({"a": [1, 2], "b": [3, 4]}, "ab", "2 values a node"),
    ],
)
def test_values_that_do_not_fit_the_nodes_are_refused(omega, names, message):
    with pytest.raises(syncscape.InputError, match=message):
        syncscape.run(unit=unit(omega), network=networkx.path_graph(names), **START)


def start_of(model, state):
    result = syncscape.run(model, network=networkx.path_graph("ba"), initial={"state": state}, **START)
    return result.state.isel(point=0, run=0, time=0)


def test_a_state_is_matched_by_node_and_by_variable():
    by_node = {"a": [1, 2, 3], "b": [4, 5, 6]}
    frame = pandas.DataFrame.from_dict(by_node, orient="index", columns=list("xyz"))
    for state in (
        by_node,
        pandas.Series(by_node),
        frame[list("zxy")],
        frame.set_axis(range(3), axis=1),
        frame[list("zxy")].to_dict("index"),
        xarray.DataArray(frame),
        start_of("rossler", by_node).isel(node=[1, 0]).T,
    ):
        assert start_of("rossler", state).values.tolist() == [[4, 5, 6], [1, 2, 3]]
    assert start_of("kuramoto", pandas.Series({"a": 1, "b": 2})).values.tolist() == [[2], [1]]
    for state, message in (
        (frame.rename(columns={"y": "v"}), "no column 'y'"),
        (frame[["x", "y"]], "2 values a node"),
        (frame.reset_index(drop=True), "no value for the node 'b'"),
    ):
        with pytest.raises(syncscape.InputError, match=message):
            start_of("rossler", state)
