"""Python gives what the command line stores, for each example."""

import json
import tomllib

import numpy
import pytest
import syncscape
from helpers import SOURCE, assert_same_bits, read_with_xarray, succeed

EXAMPLES = sorted((SOURCE / "scenarios").rglob("*.toml"))
# These take minutes at their own size.
SMALLER = {
    "fig3c": {"network.nodes": 60},
    "figS3": {"network.nodes": 60},
    "figS4ab": {"network.nodes": 60},
    "figS4c": {"network.nodes": 60},
}


def has_dynamics(path):
    scenario = tomllib.loads(path.read_text())
    return "unit" in scenario and (
        "strength" in scenario.get("coupling", {}) or "coupling" in str(scenario.get("sweep"))
    )


@pytest.mark.parametrize("path", list(filter(has_dynamics, EXAMPLES)), ids=lambda path: path.stem)
def test_a_run_equals_the_file_bit_for_bit(path):
    succeed("run", path, "-o", "result.h5")
    stored = read_with_xarray("result.h5")
    assert_same_bits(syncscape.run(path), stored)
    assert_same_bits(syncscape.load("result.h5"), stored)


@pytest.mark.parametrize(
    "path", [path for path in EXAMPLES if not has_dynamics(path)], ids=lambda path: path.stem
)
def test_a_network_equals_the_json(path):
    smaller = SMALLER.get(path.stem, {})
    settings = [f"--set={key}={value}" for key, value in smaller.items()]
    points = json.loads(succeed("network", path, "--json", *settings))["points"]
    result = syncscape.network(path, **smaller)
    assert result.notes.values.tolist() == ["\n".join(point["notes"]) for point in points]
    for name in ("nodes", "links", "total_weight", "spread", "eigenratio", "can_synchronize"):
        for prefix, records in (
            ("network", [point["network"] for point in points]),
            ("before", [point["network"]["before"] or {} for point in points]),
        ):
            expected = numpy.array([record.get(name) for record in records], dtype=float)
            found = result[f"{prefix}_{name}"].values if any(records) else expected * numpy.nan
            numpy.testing.assert_array_equal(numpy.where(numpy.isinf(found), numpy.nan, found), expected)
