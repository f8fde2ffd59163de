"""Common slips get their cause, and a remedy that can be typed in Python."""

import re
from pathlib import Path

import networkx
import numpy
import pytest
import syncscape
from helpers import BRIEF, UNMEASURED

RING = networkx.cycle_graph(4)
STUDY = {"unit": "logistic", "network": RING, "coupling": 0.6, **BRIEF}


def refusal(text):
    return pytest.raises(syncscape.InputError, match=re.escape(text))


@pytest.mark.parametrize(
    "keywords, text",
    [
        ({"time": 100}, 'lines below.\n  In Python, a key under [time] goes in time={"key": value}.'),
        ({"output": "a.h5"}, "output_file="),
        ({"output_file": "no/such.h5"}, "-o FILE is output_file="),
        ({"coupling": None}, '--set coupling.strength=VALUE is coupling={"strength": VALUE}'),
        ({"network": None}, 'network={"key": value}'),
        ({"sweep": {"seed": 1}}, '{ from = ... } is {"from": ...}'),
        ({"network": "ring"}, 'network={"generator": "ring"'),
        ({"unit": "x' = -x"}, """unit={"equations": "x' = -x"}"""),
        ({"unit": lambda x: -x}, "equations as text"),
        ({"unit": {"equations": lambda x: -x}}, "equations as text"),
        ({"sweep": {"r": [3.9]}}, 'sweep "unit.parameters.r"'),
        ({"unit": {"model": "logistic", "r": 3.9}}, 'unit={"parameters": {"r": value}}'),
        ({"network": RING.edges}, "Give the graph itself"),
        ({"network": RING.edges(data=True)}, "Give the graph itself"),
        ({"network": networkx.laplacian_matrix(RING)}, "Laplacian, since its rows sum to zero"),
        ({"network": numpy.array([[1, 0], [-1, 0]])}, "Laplacian, since its columns sum to zero"),
        ({"seed": 2**63 + 5}, "whole number"),
    ],
)
def test_a_slip_gets_a_remedy_in_python(keywords, text):
    with refusal(text):
        syncscape.run(**{**STUDY, **keywords})


def test_a_figure_names_the_keyword_that_it_needs():
    with refusal('--set output.states=true is output={"states": True}'):
        syncscape.plot(syncscape.run(**STUDY), "trajectories")


def test_minus_the_laplacian_is_the_network():
    result = syncscape.network(network=-networkx.laplacian_matrix(RING))
    assert syncscape.adjacency(result).toarray().tolist() == networkx.to_numpy_array(RING).tolist()


@pytest.mark.parametrize("strengths", [numpy.array([0.5, 0.75]), {"from": 0.5, "to": 0.75, "count": 2}])
def test_the_shorthands_can_be_swept(strengths):
    result = syncscape.run(**STUDY, sweep={"unit": ["logistic", "tent"], "coupling": strengths})
    assert result.sweep_unit_model.values.tolist() == ["logistic", "logistic", "tent", "tent"]
    assert result.sweep_coupling_strength.values.tolist() == [0.5, 0.75, 0.5, 0.75]


def test_another_unit_leaves_out_the_parameters_that_it_lacks():
    study = {"network": RING, "coupling": 1, "time": {"duration": 1}, "measure": UNMEASURED}
    first = syncscape.run(unit={"model": "kuramoto", "parameters": {"omega": [1, 2, 3, 4]}}, **study)
    with pytest.warns(syncscape.Warning, match="no parameter 'omega'"):
        changed = syncscape.run(first, unit="rossler")
    assert changed.error.equals(syncscape.run(unit="rossler", **study).error)
    kept = syncscape.run(first, unit={"equations": "theta' = 2 * omega"})
    assert kept.parameter_omega.values.tolist() == [[1, 2, 3, 4]]
    with refusal("no parameter 'omega'"):
        syncscape.run(first, unit={"model": "rossler", "parameters": {"omega": 1}})


def test_a_selection_is_not_taken_for_the_whole():
    result = syncscape.network(sweep={"network": [RING, networkx.path_graph("abc")]})
    with refusal("repeated as a whole"):
        syncscape.network(result.isel(point=1))
    with refusal("several networks"):
        syncscape.network(network=result)
    assert syncscape.network(network=result.isel(point=1)).label.values.tolist() == ["a", "b", "c"]


def test_files_that_are_no_results_are_told_apart():
    Path("night.h5.partial-1").mkdir()
    with refusal("resume=True"):
        syncscape.load("night.h5")
    syncscape.run(**STUDY).to_netcdf("copy.nc")
    with refusal("output_file="):
        syncscape.load("copy.nc")
