"""Life in a process with other threads, other libraries, forks and Ctrl-C."""

import gc
import itertools
import os
import pty
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy
import pytest
import syncscape
from helpers import BRIEF, UNMEASURED, assert_same_bits, in_new_interpreter

STUDY = {"unit": "rossler", "network": numpy.tri(6) + numpy.eye(6, k=1) / numpy.pi, "coupling": 1, **BRIEF}
ENDLESS = """dict(unit="rossler", network={"generator": "ring", "nodes": 50}, coupling=1, output={"error": False},
    time={"duration": 1e9, "sample": 1e4})"""


def test_threads_give_what_single_calls_give():
    def study(seed):
        return syncscape.run(**STUDY, seed=seed, threads=2, output_file=f"{seed}.h5" if seed % 2 else None)

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(study, range(8)))
    for seed, result in enumerate(results):
        assert_same_bits(result, syncscape.run(**STUDY, seed=seed, threads=1))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_can_follow_a_threaded_study(method):
    in_new_interpreter(f"""
        import functools, multiprocessing, os, time, syncscape
        threads = len(os.listdir("/proc/self/task"))
        study = functools.partial(syncscape.run, network={{"generator": "ring", "nodes": 4}}, coupling=0.6, threads=2)
        own = study("logistic")
        while len(os.listdir("/proc/self/task")) > threads:
            time.sleep(0.01)
        with multiprocessing.get_context({method!r}).Pool(2) as pool:
            for result in pool.map(study, 3 * ["logistic"]):
                assert result.identical(own) and syncscape.adjacency(result).nnz == 8
    """)


def test_ctrl_c_stops_a_study_and_leaves_the_interpreter_usable():
    # The timer can fire only if the study does not hold the GIL.
    in_new_interpreter(f"""
        import os, signal, threading, time, syncscape
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threads = len(os.listdir("/proc/self/task"))
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            syncscape.run(**{" ".join(ENDLESS.split())})
        except KeyboardInterrupt:
            while len(os.listdir("/proc/self/task")) > threads:
                time.sleep(0.01)
            assert syncscape.lyapunov("henon").exponents[0] > 0
        else:
            raise SystemExit("the study ended")
    """)


def test_an_interrupted_study_of_a_matrix_resumes_to_the_same_bits():
    study = {
        **STUDY,
        "time": {"duration": 1e5, "sample": 100},
        "measure": UNMEASURED,
        "sweep": {"seed": [1, 2]},
    }
    over = threading.Event()

    def interrupt_at_a_checkpoint():
        while not over.wait(0.002):
            if list(Path().glob("r.h5.partial-*/checkpoints/*")):
                return os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_at_a_checkpoint).start()
    try:
        with pytest.raises(KeyboardInterrupt) as raised:
            syncscape.run(**study, output_file="r.h5", checkpoint=0.01, threads=1)
    finally:
        over.set()
        signal.signal(signal.SIGINT, before)
    assert "resume=True" in raised.value.__notes__[0]
    with pytest.raises(syncscape.InputError, match="<network> has changed"):
        syncscape.run(**{**study, "network": numpy.ones((6, 6))}, output_file="r.h5", resume=True)
    assert_same_bits(syncscape.run(**study, output_file="r.h5", resume=True), syncscape.run(**study))
    assert [path.name for path in Path().iterdir()] == ["r.h5"]


def test_the_interpreter_can_end_during_a_study():
    done = in_new_interpreter(f"""
        import threading, time, warnings, syncscape
        warnings.simplefilter("ignore", syncscape.Warning)
        threading.Thread(target=syncscape.run, kwargs={" ".join(ENDLESS.split())}, daemon=True).start()
        time.sleep(0.5)
    """)
    assert done.stderr == ""


def test_a_terminal_shows_a_bar():
    own_end, terminal = pty.openpty()
    code = f"import syncscape; syncscape.run(**{ENDLESS})"
    subprocess.run(["stty", "cols", "80", "rows", "24"], stdin=terminal, check=True)
    with subprocess.Popen([sys.executable, "-B", "-c", code], stderr=terminal) as child:
        os.close(terminal)
        try:
            shown = b""
            while b"left" not in shown:
                shown += os.read(own_end, 1000)
        finally:
            child.kill()
            os.close(own_end)
    assert b"run:" in shown and b"%|" in shown


@pytest.mark.parametrize(
    "order", list(itertools.permutations(["syncscape", "h5py", "netCDF4"])), ids=" ".join
)
def test_other_copies_of_hdf5_and_lapack_do_no_harm(order):
    in_new_interpreter(f"""
        import {", ".join(order)}, numpy, scipy.linalg
        matrix = numpy.random.default_rng(1).random((30, 30))
        result = syncscape.run("logistic", network=matrix, coupling=0.9, output_file="r.h5")
        with h5py.File("r.h5") as first, netCDF4.Dataset("r.h5") as second:
            assert (first["error"][:] == result.error).all() and (second["error"][:] == result.error).all()
            assert syncscape.load("r.h5").identical(result)
        expected = numpy.sort(scipy.linalg.eigvals(numpy.diag(matrix.sum(1)) - matrix).real)[1:]
        assert numpy.allclose(result.network_eigenvalues[0, :, 0], expected)
    """)


def test_the_optional_libraries_are_optional():
    in_new_interpreter("""
        import sys
        for name in ("matplotlib", "networkx", "igraph", "h5py", "netCDF4", "h5netcdf"):
            sys.modules[name] = None
        import syncscape
        syncscape.run("logistic", network=[[0, 1], [1, 0]], coupling=0.4, output_file="r.h5")
        try:
            syncscape.plot(syncscape.load("r.h5"))
        except ImportError as error:
            assert "pip install matplotlib" in str(error)
        else:
            raise SystemExit("it drew")
    """)


def test_subnormal_numbers_survive_a_study():
    syncscape.run(**STUDY)
    assert (numpy.array([sys.float_info.min]) / 2).view(numpy.int64)[0] == 2**51


def test_calls_leave_no_objects_and_no_descriptors_behind():
    def count_after(calls):
        for _ in range(calls):
            syncscape.network(network=numpy.ones((3, 3)))
            with pytest.raises(syncscape.InputError):
                syncscape.network(network={"generator": "none"})
        gc.collect()
        return numpy.array([sys.getallocatedblocks(), len(os.listdir("/proc/self/fd"))])

    before = count_after(100)
    blocks, descriptors = count_after(1000) - before
    assert blocks < 500 and descriptors < 5
