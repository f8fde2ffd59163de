"""Times two builds of syncscape on the studies in this folder, and compares what they found."""

import argparse
import json
import math
import resource
import statistics
import subprocess
import tempfile
import time
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
STUDIES = ("star", "strengths", "parameter", "networks", "connectome", "basin", "bursters", "plane")
PLANE = ("--real", "0:10:32", "--imag", "0:5:32")


@dataclass
class Turn:
    processor: float
    wall: float
    report: dict


def children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(program: str, study: str, threads: int) -> Turn:
    scenario = FOLDER / f"{study}.toml"
    with tempfile.TemporaryDirectory() as scratch:
        command = (
            ["msf", scenario, *PLANE] if study == "plane" else ["run", scenario, "-o", f"{scratch}/result.h5"]
        )
        processor, wall = children_time(), time.perf_counter()
        done = subprocess.run([program, *command, "--json", "--threads", str(threads)], capture_output=True)
        processor, wall = children_time() - processor, time.perf_counter() - wall
    if done.returncode != 0:
        raise SystemExit(f"{program} failed on {study}:\n{done.stderr.decode()}")
    return Turn(processor, wall, json.loads(done.stdout))


def missing_network(study: str) -> Path | None:
    name = tomllib.loads((FOLDER / f"{study}.toml").read_text()).get("network", {}).get("file")
    return (FOLDER / name).resolve() if name and not (FOLDER / name).exists() else None


def exponents(report: dict) -> Iterator[tuple[float | None, float | None]]:
    """Each with its standard error."""
    for point in report["points"]:
        for value in point.get("msf", {}).get("values", []):
            yield value["exponent"], value["se"]
        for side in ("measured", "predicted"):
            if side in point:
                yield point[side]["exponent"], point[side]["exponent_se"]


def agreement(old: dict, new: dict) -> str:
    """The ratio of standard errors, the differences in standard errors, and the values that became null."""
    pairs = [pair for pair in zip(exponents(old), exponents(new), strict=True) if pair[0][0] is not None]
    kept = [(a, a_se, b, b_se) for (a, a_se), (b, b_se) in pairs if b is not None and a_se and b_se]
    lost = sum(b is None for _, (b, _) in pairs)
    errors = statistics.geometric_mean(b_se / a_se for _, a_se, _, b_se in kept)
    scores = [abs(a - b) / math.hypot(a_se, b_se) for a, a_se, b, b_se in kept]
    return f"{errors:>9.2f}{math.sqrt(statistics.fmean(z * z for z in scores)):>7.1f}{max(scores):>7.1f}{lost:>6}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old")
    parser.add_argument("new")
    parser.add_argument("--turns", type=int, default=3, help="each time is the best of so many")
    parser.add_argument("studies", nargs="*", default=STUDIES)
    options = parser.parse_intermixed_args()
    print("study          old/s    new/s speed-up  2 threads se ratio  rms z  max z  lost")
    gains = []
    for study in options.studies:
        if path := missing_network(study):
            print(f"{study:<11} left out, since there is no {path}")
            continue
        contenders = ((options.old, 1), (options.new, 1), (options.new, 2))
        turns = [
            [run(program, study, threads) for program, threads in contenders] for _ in range(options.turns)
        ]
        old, new, _ = (min(turn.processor for turn in own) for own in zip(*turns, strict=True))
        _, alone, shared = (min(turn.wall for turn in own) for own in zip(*turns, strict=True))
        gains.append(old / new)
        found = agreement(turns[0][0].report, turns[0][1].report)
        print(f"{study:<11}{old:>9.2f}{new:>9.2f}{old / new:>9.2f}{alone / shared:>11.2f}{found}", flush=True)
    if gains:
        print(f"{'geometric mean':<29}{statistics.geometric_mean(gains):>9.2f}")


if __name__ == "__main__":
    main()
