"""What the tests of the package share."""

import subprocess
import sys
import textwrap
from pathlib import Path

import xarray

SOURCE = Path(__file__).resolve().parents[2]
BRIEF = {"time": {"duration": 30}, "measure": {"averaging_time": 500}}
UNMEASURED = {"exponent": False, "prediction": False}


def command(*words):
    return subprocess.run(["syncscape", *map(str, words)], capture_output=True, text=True, check=False)


def succeed(*words):
    done = command(*words)
    assert done.returncode == 0, done.stderr
    return done.stdout


def in_new_interpreter(code):
    done = subprocess.run(
        [sys.executable, "-B", "-c", textwrap.dedent(code)],
        capture_output=True,
        text=True,
        check=False,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    return done


def assert_same_bits(found, expected, attributes=True):
    assert set(found.variables) == set(expected.variables)
    for name, array in expected.variables.items():
        assert found[name].dims == array.dims, name
        if array.dtype.kind in "UO":
            assert found[name].values.tolist() == array.values.tolist(), name
        else:
            assert (found[name].dtype, found[name].shape) == (array.dtype, array.shape), name
            assert found[name].values.tobytes() == array.values.tobytes(), name
    if attributes:
        assert found.attrs == expected.attrs


def read_with_xarray(path):
    return xarray.load_dataset(path, engine="h5netcdf", mask_and_scale=False)
