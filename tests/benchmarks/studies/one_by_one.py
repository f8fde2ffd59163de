"""Times sweeps whose runs differ much in their steps, against the same points as separate commands."""

import argparse
import subprocess
import tempfile

from compare import children_time

# The network, the signal and the strengths. Rössler units that are coupled in x blow up past a threshold.
SWEEPS = {
    "50 strengths, 100 nodes": ('{generator="small_world", nodes=100}', "x", [k / 10 for k in range(1, 51)]),
    "32 strengths, 10 nodes": ('{generator="ring", nodes=10}', "x", [k / 8 for k in range(1, 33)]),
    "one stiff run in 32, 10 nodes": ('{generator="ring", nodes=10}', "all", [1.0] * 31 + [4000.0]),
    "one stiff run in 8, 30 nodes": ('{generator="ring", nodes=30}', "all", [1.0] * 7 + [4000.0]),
    "8 strengths, 500 nodes": (
        '{generator="random", nodes=500, links=5000}',
        "all",
        [2**k for k in range(8)],
    ),
}


def seconds(program: str, network: str, signal: str, strengths: list[float], duration: float) -> float:
    settings = (
        f"network={network}",
        f"coupling.signal={signal}",
        f"sweep.coupling.strength={strengths}",
        f"time.duration={duration}",
        "measure={exponent=false, prediction=false}",
    )
    with tempfile.TemporaryDirectory() as scratch:
        command = [program, "run", "rossler", "--threads", "1", "-o", f"{scratch}/result.h5"]
        command += [word for setting in settings for word in ("--set", setting)]
        began = children_time()
        subprocess.run(command, check=True, capture_output=True)
        return children_time() - began


def simulating(program: str, network: str, signal: str, strengths: list[float]) -> float:
    """Without the time that the command takes to start, which would favour the sweep."""
    return seconds(program, network, signal, strengths, 400) - seconds(
        program, network, signal, strengths, 0.2
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--turns", type=int, default=3, help="each time is the best of so many")
    options = parser.parse_args()
    print("sweep                           together/s  one by one/s  speed-up")
    for name, (network, signal, strengths) in SWEEPS.items():
        turns = [
            (
                simulating(options.program, network, signal, strengths),
                sum(simulating(options.program, network, signal, [one]) for one in strengths),
            )
            for _ in range(options.turns)
        ]
        together, apart = map(min, zip(*turns, strict=True))
        print(f"{name:<32}{together:>10.2f}{apart:>14.2f}{apart / together:>10.2f}", flush=True)


if __name__ == "__main__":
    main()
