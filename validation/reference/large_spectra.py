"""Compares the partial spectra of 30 random digraphs of 3,500 to 20,000 nodes with SciPy's.

Each listed eigenvalue must have a small residual, by inverse iteration. The least real part must equal that of
a dense solver, or the least that shift-invert finds at several shifts along the imaginary axis. It takes about
ten minutes, and needs the program `syncscape` on the path. Arguments choose networks by their numbers.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import io, sparse
from scipy.sparse import csgraph, linalg

Values = NDArray[np.inexact]


class Case(NamedTuple):
    keys: str
    weights: str = "even"  # or "uneven", or "signed" with one link in fifty at −0.3
    dense: bool = False


CASES = [
    Case("small_world nodes=3500 rewire=0.1", dense=True),
    Case("small_world nodes=3500 rewire=0.01", "signed", dense=True),
    Case("random nodes=3600 links=18000", "signed", dense=True),
    Case("scale_free nodes=3500 gamma=2.5", dense=True),
    Case("small_world nodes=5000 rewire=0.001"),
    Case("small_world nodes=5000 rewire=0.01"),
    Case("small_world nodes=5000 rewire=0.03", "uneven"),
    Case("small_world nodes=5000 rewire=0.1"),
    Case("small_world nodes=5000 rewire=0.1", "signed"),
    Case("small_world nodes=4000 rewire=0.3"),
    Case("small_world nodes=4500 rewire=1", "uneven"),
    Case("small_world nodes=4000 rewire=0.02 reach=5", "signed"),
    Case("small_world nodes=10000 rewire=0.003 reach=3"),
    Case("small_world nodes=10000 rewire=0.05", "signed"),
    Case("small_world nodes=20000 rewire=0.01"),
    Case("small_world nodes=20000 rewire=0.03", "uneven"),
    Case("random nodes=4000 links=12000"),
    Case("random nodes=3600 links=14000", "uneven"),
    Case("random nodes=6000 links=12000", "signed"),
    Case("random nodes=10000 links=17000", "uneven"),
    Case("scale_free nodes=4000 gamma=3", "signed"),
    Case("scale_free nodes=5000 gamma=3.5", "uneven"),
    Case("scale_free nodes=3500 gamma=2.3", "signed"),
    Case("preferential nodes=3500 attach=2 directed=false", "uneven"),
    Case("preferential nodes=6000 attach=2 directed=false", "signed"),
    Case("lattice shape=[70,70] periodic=true", "uneven"),
    Case("lattice shape=[100,100] periodic=true", "signed"),
    Case("lattice shape=[2500,8] periodic=true", "uneven"),
    Case("lattice shape=[15,16,17] periodic=true", "uneven"),
    Case("ring nodes=20000", "uneven"),
]


def syncscape(*arguments: str) -> dict[str, Any]:
    command = ["syncscape", "network", *arguments, "--json", "--threads", "1"]
    output = subprocess.run(command, capture_output=True, check=True).stdout
    network: dict[str, Any] = json.loads(output)["points"][0]["network"]
    return network


def adjacency(case: Case, seed: int, folder: Path) -> Any:
    """The largest strongly connected part, numbered at random. Each direction has a weight of its own."""
    generator, *keys = case.keys.split()
    keys = ["directed=true", *keys, f"seed={seed}"]
    path = folder / "generated.mtx"
    syncscape(generator, *(f"--set=network.{key}" for key in keys), "-o", str(path), "--overwrite")
    links = sparse.csr_matrix(io.mmread(path), dtype=float)
    _, part = csgraph.connected_components(links, connection="strong")
    random = np.random.default_rng(seed)
    if case.weights == "uneven":
        links.data = random.uniform(0.5, 1.5, links.nnz)
    elif case.weights == "signed":
        links.data[random.random(links.nnz) < 0.02] = -0.3
    order = random.permutation(np.flatnonzero(part == np.bincount(part).argmax()))
    return links[order][:, order]


def inverse(laplacian: Any, shift: complex) -> Any:
    shifted = sparse.csc_matrix(laplacian - shift * sparse.identity(laplacian.shape[0]), dtype=complex)
    factors = linalg.splu(shifted, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.1)
    return linalg.LinearOperator(shifted.shape, factors.solve, dtype=complex)


def residual(laplacian: Any, value: complex, norm: float) -> float:
    """The least ‖Lv − λv‖ / ‖v‖ that inverse iteration finds, as a share of the norm."""
    solver = inverse(laplacian, value + 1e-13 * norm)
    vector = np.random.default_rng(0).normal(size=laplacian.shape[0])
    misfits = []
    for _ in range(3):
        vector = solver @ vector
        vector /= np.linalg.norm(vector)
        misfits.append(float(np.linalg.norm(laplacian @ vector - value * vector)))
    return min(misfits) / norm


def by_shifts(laplacian: Any, least: complex) -> Values:
    """The eigenvalues nearest to four shifts just left of the claimed edge, and to one left of all discs."""
    scale = max(abs(least.imag), 0.05 * abs(least))
    discs = 2 * laplacian.diagonal() - np.asarray(abs(laplacian).sum(axis=1)).ravel()
    edge = least.real - 0.1 * scale
    found = []
    for shift in [*(edge + 1j * scale * np.array([0, 1, 2, 5])), min(discs.min(), edge) - 0.1 * scale]:
        solver = inverse(laplacian, shift)
        values: Values
        try:
            values = linalg.eigs(solver, 12, ncv=50, maxiter=8, tol=1e-11, return_eigenvectors=False)
        except linalg.ArpackNoConvergence as failure:
            values = failure.eigenvalues
        found.append(shift + 1 / values)
    return np.concatenate(found)


def compare(number: int, folder: Path) -> bool:
    case = CASES[number]
    links = adjacency(case, number + 1, folder)
    io.mmwrite(folder / "weighted.mtx", links, symmetry="general", precision=17)
    pairs = syncscape(str(folder / "weighted.mtx"))["eigenvalues"]
    if pairs is None:
        print(f"{number:2} FAIL {case.keys}, {case.weights}: no spectrum")
        return False
    listed = [complex(*pair) for pair in pairs]
    laplacian = sparse.csr_matrix(sparse.diags(np.asarray(links.sum(axis=1)).ravel()) - links)
    norm = float(linalg.norm(laplacian, np.inf))
    worst = max(residual(laplacian, value, norm) for value in listed if value.imag >= 0)
    values = np.linalg.eigvals(laplacian.toarray()) if case.dense else by_shifts(laplacian, listed[0])
    difference = abs(values[abs(values) > 1e-11 * norm].real.min() - listed[0].real) / norm
    passed = bool(worst < 1e-9 and difference < 1e-8)
    print(
        f"{number:2} {'pass' if passed else 'FAIL'} {case.keys}, {case.weights}: {links.shape[0]} nodes, "
        f"{len(listed)} listed, residual {worst:.0e}, least real part {listed[0].real:.8g}, "
        f"off by {difference:.0e} from {'LAPACK' if case.dense else 'shift-invert'}",
        flush=True,
    )
    return passed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        numbers = [int(word) for word in sys.argv[1:]] or range(len(CASES))
        failures = sum(not compare(number, Path(temporary)) for number in numbers)
    sys.exit(1 if failures else 0)
