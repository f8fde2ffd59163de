"""What syncscape.plot draws."""

import io
import re
from pathlib import Path

import matplotlib
import networkx
import numpy
import pytest
import syncscape
import xarray
from helpers import BRIEF, succeed
from matplotlib import pyplot
from matplotlib.cbook import is_math_text
from matplotlib.text import Text

RING = {"generator": "ring", "nodes": 4}


@pytest.fixture(autouse=True)
def close_figures():
    pyplot.close("all")


@pytest.fixture(scope="module")
def swept():
    sweep = {"unit.parameters.r": [3.9, 4], "coupling.strength": [0.3, 0.6, 0.9]}
    return syncscape.run("logistic", network=RING, sweep=sweep, output={"states": True}, **BRIEF)


def panels(figure):
    return [frame for frame in figure.axes if frame.get_label() != "<colorbar>"]


def test_each_kind_has_the_panels_of_the_command_line(swept):
    syncscape.run(swept, output_file="r.h5")
    listed = re.search(r"Any of:(.*?)--point", succeed("run", "--help"), re.DOTALL)[1]
    kinds = re.findall(r"\w+", listed)
    assert len(kinds) >= 12
    for kind in kinds:
        assert kind in syncscape.plot.__doc__
        succeed("plot", "r.h5", "-o", f"{kind}.svg", "--kind", kind, "--script")
        script = Path(f"{kind}.gp").read_text()
        figure = syncscape.plot(swept, kind)
        figure.savefig(io.BytesIO(), format="png", dpi=30)
        for name in "xy":
            ranges = numpy.array(re.findall(rf"set {name}range \[(.*):(.*)\]", script), dtype=float)
            found = [getattr(frame, f"get_{name}lim")() for frame in panels(figure)]
            numpy.testing.assert_allclose(found, ranges, rtol=1e-11, err_msg=kind)


def test_a_sweep_shows_the_numbers_of_the_result():
    result = syncscape.run("logistic", network=RING, sweep={"coupling.strength": [0.3, 0.6, 0.9]}, **BRIEF)
    figure, (left, right) = pyplot.subplots(1, 2)
    assert syncscape.plot(result, kind="sweep", ax=right) is figure
    assert not left.has_data() and pyplot.get_fignums() == [figure.number]
    drawn = [line.get_xydata().tolist() for line in right.lines]
    for name in ("measured_exponent", "predicted_exponent"):
        assert numpy.column_stack([result.sweep_coupling_strength, result[name]]).tolist() in drawn
    right.set_xlim(0, 100)
    assert 100 in right.get_xticks()


def test_a_map_has_a_cell_for_each_point(swept):
    measured = panels(syncscape.plot(syncscape.grid(swept)))[0]
    assert sorted(measured.collections[0].get_array()) == sorted(swept.measured_exponent.values)


def test_a_selected_point_is_the_one_that_is_drawn(swept):
    expected = swept.state.sel(point=4, run=0, node=0, variable="x", time=slice(5, 10)).values
    for result, point in ((swept, 4), (swept.isel(point=4), None), (swept.isel(point=[3, 4]), 1)):
        frame = syncscape.plot(result, "trajectories", point=point, time=(5, numpy.int64(10))).axes[0]
        assert frame.lines[0].get_ydata().tolist() == expected.tolist()


def test_the_other_commands_have_their_figures():
    at = numpy.linspace(2, 3, 7)
    stability = syncscape.msf("logistic", at=at)
    curve = syncscape.plot(stability).axes[0].lines[-1]
    assert curve.get_xydata().tolist() == numpy.column_stack([at, stability.exponent]).tolist()
    plane = syncscape.msf("logistic", at=at + 1j * at[:, None])
    assert (
        syncscape.plot(plane).axes[0].collections[0].get_array().tolist()
        == plane.exponent.values.ravel().tolist()
    )
    spectrum = syncscape.lyapunov("henon")
    assert spectrum.exponents.values.tolist() in [
        list(line.get_ydata()) for line in syncscape.plot(spectrum).axes[0].lines
    ]
    pruned = syncscape.network(
        network={"generator": "complete", "transform": "reverse"}, sweep={"network.nodes": [3, 4]}
    )
    frame = syncscape.plot(pruned, quantity="eigenratio_reduction").axes[0]
    assert frame.lines[0].get_xydata().tolist() == [[3, 0], [4, 0]]


@pytest.mark.parametrize("settings", [{}, {"text.parse_math": False}])
def test_names_stay_text(settings):
    names = ["$x$", r"$\nosuch$", "a_b^c", "_first", "{5%}&#@~", "$"]
    graph = networkx.cycle_graph(names)
    result = syncscape.run("logistic", network=graph, coupling=0.5, output={"states": True}, **BRIEF)
    with matplotlib.rc_context({**settings, "svg.fonttype": "none"}):
        figure = syncscape.plot(result, ["graph", "trajectories"])
        figure.savefig("names.svg")
    texts = [text.get_text() for text in figure.findobj(Text)]
    assert not any(map(is_math_text, texts))
    drawn = re.findall(r">([^<]*)</text>", Path("names.svg").read_text())
    for name in names:
        assert drawn.count(name.replace("\\", "∖").replace("&", "&amp;")) == 2, name


def test_a_bad_choice_is_refused_before_a_figure_is_made(swept):
    for result, choice, message in [
        (swept, {"kind": "swep"}, "Did you mean 'sweep'"),
        (swept, {"quantity": "none"}, "no such quantity"),
        (swept, {"point": 6}, "argument point"),
        (swept, {"time": 3}, "stretch of time"),
        (swept, {"ax": 3}, "Axes"),
        (swept, {"ax": []}, "2 panels"),
        (swept.isel(point=[0, 1]), {}, "were selected"),
        (swept.isel(time=slice(5)), {}, "time="),
        (swept.error, {}, "DataArray"),
        (xarray.Dataset(dict(swept.data_vars)), {}, "has lost"),
        (xarray.concat([swept, swept], "point"), {}, "several results|has lost"),
        (xarray.concat([swept, swept], "study"), {}, "several results|has lost"),
    ]:
        with pytest.raises(syncscape.InputError, match=message):
            syncscape.plot(result, **choice)
    assert not pyplot.get_fignums()


@pytest.mark.parametrize("at", [1 + 1j * numpy.linspace(0, 1, 9), numpy.linspace(0, 2, 9) + 0.5j, [0.2, 1.2]])
def test_a_figure_says_if_it_lacks_the_values_that_were_asked_for(at):
    result = syncscape.msf("logistic", at=at, measure={"averaging_time": 200})
    with pytest.warns(syncscape.Warning, match="not the values that at= asked for"):
        syncscape.plot(result)


def test_swept_graphs_go_by_their_names_or_numbers():
    graphs = [networkx.path_graph(3), networkx.Graph([(0, 1)], name="pair"), numpy.ones((3, 3))]
    frame = syncscape.plot(syncscape.network(sweep={"network": graphs})).axes[0]
    assert [label.get_text() for label in frame.get_xticklabels()] == ["0", "pair", "2"]
