"""Times syncscape beside other tools at equal achieved accuracy. docs/performance.md gives the method."""

import argparse
import multiprocessing
import resource
import time
from collections.abc import Callable

import numpy as np
from problem import make_problem
from tools import TOOLS, Scipy

HORIZON = 100.0
STRENGTH = 0.9
ACCURACIES = (1e-4, 1e-8)
TOLERANCES = [float(f"{10 ** (-half_decades / 2):.1e}") for half_decades in range(8, 29)]


def processor_time() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def seconds(work: Callable[..., object], *arguments: object) -> float:
    began = processor_time()
    work(*arguments)
    return processor_time() - began


def loosest_tolerances(tool, method: str, strength: float, reference: np.ndarray) -> dict[float, float]:
    """For each accuracy that the method reaches."""
    found: dict[float, float] = {}
    for tolerance in TOLERANCES:
        tool.integrate([strength], HORIZON, method, tolerance)
        error = np.abs(tool.final_state() - reference).max()
        found = {accuracy: tolerance for accuracy in ACCURACIES if error <= accuracy} | found
        if len(found) == len(ACCURACIES):
            break
    return found


def milliseconds_a_run(tool, strengths: list[float], method: str, tolerance: float) -> float:
    """For one horizon, from a run that is long enough to hide fixed costs."""
    tool.integrate(strengths, 1.0, method, tolerance)
    duration = HORIZON
    while (taken := seconds(tool.integrate, strengths, duration, method, tolerance)) < 0.7:
        duration *= max(2, round(0.8 / taken))
    return 1000 * taken / (duration / HORIZON) / len(strengths)


def first_result(name: str, nodes: int, method: str, tolerance: float) -> float:
    problem = make_problem(nodes)
    return seconds(
        lambda: TOOLS[name](problem).integrate([STRENGTH / problem.inputs], HORIZON, method, tolerance)
    )


def in_new_process(work: Callable[..., float], *arguments: object) -> float:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(work, arguments)


def compare_trajectories(nodes: int, names: list[str]) -> None:
    problem = make_problem(nodes)
    strength = STRENGTH / problem.inputs
    judge = Scipy(problem)
    judge.integrate([strength], HORIZON, "DOP853", 2.3e-14)
    for name in names:
        tool = TOOLS[name](problem)
        sweep = np.linspace(0.8 * strength, 1.2 * strength, tool.batch).tolist()
        timed: dict[float, list] = {accuracy: [] for accuracy in ACCURACIES}
        for method in tool.methods:
            for accuracy, tolerance in loosest_tolerances(tool, method, strength, judge.state).items():
                timed[accuracy].append(
                    (milliseconds_a_run(tool, [strength], method, tolerance), method, tolerance)
                )
        first = in_new_process(first_result, name, nodes, *min(timed[ACCURACIES[0]])[1:])
        for accuracy, settings in timed.items():
            if not settings:
                print(f"{nodes:>5} {accuracy:>8.0e} {name:<10} did not reach it")
                continue
            alone, method, tolerance = min(settings)
            swept = alone if tool.batch == 1 else milliseconds_a_run(tool, sweep, method, tolerance)
            print(
                f"{nodes:>5} {accuracy:>8.0e} {name:<10}{method:<8}{tolerance:>9.1e}"
                f"{first:>9.3f}{alone:>11.3f}{swept:>11.3f}",
                flush=True,
            )


def compare_exponents(nodes: int, names: list[str]) -> None:
    problem = make_problem(nodes)
    settings = (STRENGTH / problem.inputs, 5000.0, 1e-5)
    for name in names:
        tool = TOOLS[name](problem)
        if not hasattr(tool, "exponent") or nodes > getattr(tool, "most_exponent_nodes", nodes):
            continue
        began = processor_time()
        value = tool.exponent(*settings)
        first = processor_time() - began
        print(
            f"{nodes:>5} {name:<10}{value:>9.4f}{first:>9.3f}{seconds(tool.exponent, *settings):>9.3f}",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, nargs="+", default=[10, 100, 1000])
    parser.add_argument("--tools", nargs="+", choices=TOOLS, default=list(TOOLS))
    options = parser.parse_args()
    print("nodes accuracy tool      method  tolerance  first/s   alone/ms   swept/ms")
    for nodes in options.nodes:
        compare_trajectories(nodes, options.tools)
    print("\nnodes tool       exponent  first/s  again/s")
    for nodes in options.nodes:
        compare_exponents(nodes, options.tools)


if __name__ == "__main__":
    main()
