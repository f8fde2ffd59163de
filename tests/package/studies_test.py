"""The commands, their keywords, and the shape of what they return."""

import pickle
import shutil
from pathlib import Path

import numpy
import pytest
import syncscape
import xarray
from helpers import BRIEF, SOURCE, UNMEASURED, assert_same_bits, command, read_with_xarray, succeed

RING = {"generator": "ring", "nodes": 4}


def test_the_public_names_are_the_documented_ones():
    public = {name for name in dir(syncscape) if not name.startswith("_")}
    assert public == set(syncscape.__all__)
    assert public == set(
        "InputError Warning adjacency grid load lyapunov models msf network plot run".split()
    )
    assert all(getattr(syncscape, name).__doc__ for name in public)
    assert succeed("--version").split() == ["syncscape", syncscape.__version__]


def test_the_models_are_those_of_the_catalogue():
    assert set(syncscape.models()) == {path.stem for path in (SOURCE / "models" / "catalogue").glob("*.toml")}


@pytest.mark.parametrize("shape", [(), (1,), (3,), (2, 3), (2, 1, 2)])
def test_the_exponent_has_the_shape_of_its_arguments(shape):
    # With H = F, the logistic map has Λ(a) = ln 2 + ln |1 − a|.
    at = numpy.asfortranarray(numpy.random.default_rng(1).uniform(2, 3, (*shape, 2)) @ [1, 1j]).reshape(shape)
    result = syncscape.msf("logistic", at=at)
    assert result.exponent.shape == shape
    numpy.testing.assert_allclose(result.exponent, numpy.log(2 * abs(1 - at)), atol=2e-3)
    numpy.testing.assert_array_equal(result.a.values @ [1, 1j], at)


def test_a_sweep_adds_the_points_before_the_arguments_and_the_exponents():
    sweep = {"unit.parameters.b": numpy.array([0.2, 0.3])}
    exponents = syncscape.lyapunov("henon", sweep=sweep).exponents
    assert exponents.dims == ("point", "index")
    numpy.testing.assert_allclose(exponents.sum("index"), numpy.log([0.2, 0.3]), rtol=1e-9)
    assert syncscape.lyapunov("henon", count=numpy.int8(1)).exponents.sizes == {"index": 1}
    assert syncscape.msf("henon", at=numpy.ones((3, 4)), sweep=sweep).exponent.shape == (2, 3, 4)


@pytest.mark.parametrize(
    "name, options, words", [("msf", {"at": [1, 2j]}, ["--at", "1", "--at", "2i"]), ("lyapunov", {}, [])]
)
def test_msf_and_lyapunov_equal_their_files(name, options, words):
    succeed(name, "henon", "-o", "result.h5", *words)
    expected = read_with_xarray("result.h5").isel(point=0, drop=True)
    assert_same_bits(getattr(syncscape, name)("henon", **options), expected)
    assert_same_bits(syncscape.load("result.h5"), expected)
    assert_same_bits(getattr(syncscape, name)("result.h5"), expected)


def test_numpy_goes_wherever_python_does():
    rows = numpy.asfortranarray(numpy.arange(1, 13, dtype=">f4").reshape(4, 3) / 8)
    by_numpy = syncscape.run(
        unit={
            "model": numpy.str_("rossler"),
            "parameters": {"c": numpy.arange(5, 13, dtype=numpy.uint8)[::2]},
        },
        network={"generator": "ring", "nodes": numpy.int16(4), "directed": numpy.True_},
        coupling=numpy.array(0.5, dtype=numpy.float16),
        initial={"state": rows},
        time={"duration": numpy.longdouble(2.5), "step": None},
        measure=UNMEASURED,
        sweep={"seed": range(1, 3), "runs": (count for count in numpy.array([1, 2]))},
        threads=numpy.int64(1),
    )
    by_python = syncscape.run(
        unit={"model": "rossler", "parameters": {"c": [5, 7, 9, 11]}},
        network={"generator": "ring", "nodes": 4, "directed": True},
        coupling={"strength": 0.5},
        initial={"state": rows.tolist()},
        time={"duration": 2.5},
        measure=UNMEASURED,
        sweep={"seed": [1, 2], "runs": [1, 2]},
    )
    assert_same_bits(by_numpy, by_python)
    assert by_numpy.parameter_c.values[0].tolist() == [5, 7, 9, 11]
    assert not list(Path().iterdir())


def test_keywords_override_the_subject_as_set_does():
    Path("s.toml").write_text(
        '[unit]\nmodel = "rossler"\n[network]\nmatrix = [[0, 1], [1, 0]]\n[time]\nsample = 0.5\n'
        '[sweep]\n"coupling.strength" = [1, 2]\n"seed" = [1, 2]'
    )
    words = ["network.generator=ring", "network.nodes=4", "coupling.strength=3", "time.duration=30"]
    succeed("run", "s.toml", "--set=measure.averaging_time=500", *(f"--set={word}" for word in words))
    assert_same_bits(
        syncscape.run(Path("s.toml"), network=RING, coupling=3, **BRIEF), read_with_xarray("s.h5")
    )


def test_a_grid_has_the_swept_keys_as_dimensions():
    sweep = {"network.generator": ["star", "complete"], "network.nodes": [5, 3, 4], "seed": [7]}
    result = syncscape.network(sweep=sweep)
    links = syncscape.grid(result).network_links
    assert links.dims == ("sweep_network_generator", "sweep_network_nodes", "sweep_seed")
    assert links.values[..., 0].tolist() == [[8, 4, 6], [20, 6, 12]]
    chosen = syncscape.grid(result).sel(sweep_network_generator="complete", sweep_network_nodes=3)
    assert syncscape.adjacency(chosen).toarray().tolist() == (1 - numpy.eye(3)).tolist()
    assert syncscape.grid(syncscape.network(network=RING)).network_links.shape == ()
    with pytest.raises(syncscape.InputError, match="Call grid first"):
        syncscape.grid(result.isel(point=[0, 1]))


def test_a_result_is_an_ordinary_dataset():
    result = syncscape.run("logistic", network=RING, coupling=0.6, **BRIEF)
    assert_same_bits(result, xarray.Dataset(dict(result.variables), attrs=result.attrs))
    xarray.testing.assert_identical(result, xarray.Dataset(dict(result.variables), attrs=result.attrs))
    assert result.error.sel(time=3).item() == result.error.values[0, 0, 3]
    result.time.attrs["units"] = "steps"
    result.error.values[:] = 0
    again = syncscape.run(pickle.loads(pickle.dumps(result.copy(deep=True))))
    assert not again.time.attrs and again.error.max() > 0
    again.to_netcdf("copy.nc", engine="h5netcdf")
    assert_same_bits(read_with_xarray("copy.nc").drop_attrs(), again, attributes=False)


def test_a_stored_study_is_loaded_renamed_or_replaced(capsys):
    study = {"unit": "logistic", "network": RING, "coupling": 0.6, "output_file": Path("r.h5"), **BRIEF}
    first = syncscape.run(**study)
    assert_same_bits(first, syncscape.run(**{**study, "output_file": None}))
    assert_same_bits(first, syncscape.run(**study, resume=True))
    assert "complete already" in capsys.readouterr().err
    syncscape.run(**study, overwrite=True)
    assert [path.name for path in Path().iterdir()] == ["r.h5"]
    syncscape.run(**study)
    assert sorted(path.name for path in Path().iterdir()) == ["r.1.h5", "r.h5"]


def test_the_results_of_earlier_formats_load():
    paths = [
        SOURCE / "tests" / "format1" / "result.h5",
        *(SOURCE / "tests" / "format2" / "results").glob("*.h5"),
    ]
    assert len(paths) > 1
    for path in paths:
        result = syncscape.load(path)
        assert_same_bits(result.drop_vars("label", errors="ignore"), read_with_xarray(path))
        assert syncscape.plot(result).axes
    first = syncscape.load(paths[0])
    assert first.label[0] == "Zürich"
    assert syncscape.adjacency(first).nnz == first.network_links[0]
    assert syncscape.grid(first).verdict.dims == ("sweep_coupling_strength",)


def test_a_damaged_result_is_refused():
    syncscape.lyapunov("henon", output_file="r.h5")
    content = bytearray(Path("r.h5").read_bytes())
    content[len(content) // 2] ^= 1
    Path("r.h5").write_bytes(content)
    shutil.copy(SOURCE / "LICENSE", "text.h5")
    for name, cause in (("r.h5", "damaged"), ("text.h5", "not an HDF5 file"), ("none.h5", "no such file")):
        with pytest.raises(syncscape.InputError, match=cause):
            syncscape.load(name)


def test_bad_input_has_the_message_of_the_command_line():
    Path("bad.toml").write_text('[unit]\nequations = "x\' = -y"\n[coupling]\nstrength = 1')
    with pytest.raises(ValueError) as raised:
        syncscape.run("bad.toml")
    assert raised.type is syncscape.InputError
    assert command("run", "bad.toml").stderr == f"error: {raised.value}\n"
    assert type(pickle.loads(pickle.dumps(raised.value))) is syncscape.InputError


CYCLE = []
CYCLE.append(CYCLE)


@pytest.mark.parametrize(
    "keywords, message",
    [
        ({"time": {"duraton": 1}}, "argument time: unknown key 'time.duraton'\n  Did you mean 'duration'"),
        ({"duration": 1}, "Did you mean 'time.duration'"),
        ({"unit": "rosler"}, "rossler"),
        ({"coupling": numpy.nan}, "must be a finite number"),
        ({"coupling": numpy.ones(3)}, "sweep"),
        ({"coupling": 1j}, "of the type complex"),
        ({"coupling": {"strength": 1, "signal": "x", "link": "x_j"}}, "signal"),
        ({"seed": 2**70}, "whole number"),
        ({"seed": 10**400}, "too large"),
        ({"sweep": {"seed": {1, 2}}}, "no order"),
        ({"sweep": {"seed": numpy.empty(0)}}, "something in it"),
        ({"sweep": {"seed": numpy.ma.array([1, 2], mask=[0, 1])}}, "None"),
        ({"sweep": {"seed": CYCLE}}, "contains itself"),
        ({"sweep": {3: [1]}}, "not text"),
        ({"unit": "\ud800"}, "not Unicode"),
        ({"threads": 0}, "from 1 to 4096"),
        ({"resume": True}, "output_file"),
        ({"output_file": 3}, "of the type int"),
        ({"output_file": "no/such/folder.h5"}, "output_file no/such"),
        ({"runs": 10**6, "time": {"duration": 10**7}}, "GB of memory"),
    ],
)
def test_bad_keywords_name_their_cause(keywords, message):
    with pytest.raises(syncscape.InputError, match=message):
        syncscape.run(**{"unit": "logistic", "network": RING, "coupling": 0.5, **keywords})
    assert not list(Path().iterdir())


@pytest.mark.parametrize("at", [[], [1, numpy.inf], "one", [[1], [1, 2]]])
def test_bad_arguments_of_msf_are_refused(at):
    with pytest.raises(syncscape.InputError, match="argument at"):
        syncscape.msf("logistic", at=at)


def test_a_warning_points_at_the_caller():
    with pytest.warns(syncscape.Warning, match="network.rewire .* has no effect") as caught:
        syncscape.network(network={**RING, "rewire": 0.5})
    assert [warning.filename for warning in caught] == [__file__]
