"""What the Python package costs beyond the study itself. Run it where the package is installed.

Each time is processor time, and the least of several tries, so that other programs on the machine do not count.
"""

import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.sparse
import syncscape

FIRST_RESULT = """
import time
began = time.process_time()
import xarray
middle = time.process_time()
import syncscape
syncscape.run("rossler", network={"generator": "ring", "nodes": 4}, coupling=1, threads=1)
print(time.process_time() - middle, middle - began)
"""


def least_time(work: Callable[[], object], tries: int) -> float:
    times = []
    for _ in range(tries):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def one_step(network: object) -> None:
    """A whole call of run, with next to nothing to compute."""
    measure = {"exponent": False, "prediction": False}
    syncscape.run("logistic", network=network, coupling=0.5, time={"duration": 1}, measure=measure)


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 1e6


def main() -> None:
    starts = [subprocess.check_output([sys.executable, "-c", FIRST_RESULT]).split() for _ in range(3)]
    own, of_xarray = np.array(starts, dtype=float).min(axis=0)
    print(f"import and a first result: {own:.2f} s, after {of_xarray:.2f} s for xarray")

    small = np.ones((3, 3))
    print(f"a call of run: {1e3 * least_time(lambda: one_step(small), 300):.1f} ms")
    print(f"a call of network: {1e3 * least_time(lambda: syncscape.network(network=small), 300):.1f} ms")

    before = resident_megabytes()
    for _ in range(10_000):
        one_step(small)
    print(f"memory before and after 10,000 calls: {before:.1f} MB and {resident_megabytes():.1f} MB")

    nodes, links = 10**5, 10**6
    ends = np.random.default_rng(1).integers(nodes, size=(2, links))
    large = scipy.sparse.csr_array((np.ones(links), (ends[0], ends[1])), shape=(nodes, nodes))
    print(f"a call of run on 1,000,000 links: {least_time(lambda: one_step(large), 7):.2f} s")


if __name__ == "__main__":
    main()
