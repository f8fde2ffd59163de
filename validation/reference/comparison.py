"""Prints recomputed values beside the expected ones, and turns a difference into exit status 1."""

import argparse
import re
import sys
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import ArrayLike

CASES = Path(__file__).resolve().parents[1] / "cases"


class Estimate(NamedTuple):
    value: float
    se: float = 0.0


def mean_of(samples: ArrayLike) -> Estimate:
    """The mean of independent samples, with its standard error."""
    values = np.asarray(samples, dtype=float)
    return Estimate(float(values.mean()), float(values.std(ddof=1) / np.sqrt(values.size)))


def root_mean_of(squares: ArrayLike) -> Estimate:
    mean = mean_of(squares)
    return Estimate(mean.value**0.5, mean.se / (2 * mean.value**0.5))


def mean_in_reason(check: dict[str, Any]) -> float:
    """The percentage that a check gives as "a mean of 68%", where it says why it differs from the paper."""
    (figure,) = re.findall(r"a\s+mean\s+of\s+([\d.]+)%", check["differs"]["reason"])
    return float(figure)


class Report:
    def __init__(self, description: str | None) -> None:
        parser = argparse.ArgumentParser(
            description=description, formatter_class=argparse.RawDescriptionHelpFormatter
        )
        parser.add_argument("--short", action="store_true", help="take a few seconds, with larger errors")
        self.short: bool = parser.parse_args().short
        self.failures = 0

    def heading(self, text: str) -> None:
        print(text)

    def check(self, case: str, claim: str) -> dict[str, Any]:
        """Prints and returns the one check of a validation case whose claim contains these words."""
        studies = tomllib.loads((CASES / f"{case}.toml").read_text(encoding="utf-8"))["study"]
        checks: list[dict[str, Any]] = [check for study in studies for check in study.get("check", [])]
        (found,) = (check for check in checks if claim in check["claim"])
        self.heading(f"{case}: {' '.join(found['claim'].split())}")
        return found

    def equal(self, label: str, expected: float, found: Estimate, uncertainty: float = 0.0) -> None:
        """Allows the uncertainty of the expected value, plus four standard errors of the one found."""
        tolerance = uncertainty + 4 * found.se
        obtained = f"{found.value:.6g}" + (f" ± {found.se:.2g}" if found.se else "")
        self.row(
            abs(found.value - expected) <= tolerance,
            f"{label:<26} expected {expected:<11.6g} obtained {obtained:<22} tolerance {tolerance:.2g}",
        )

    def all_equal(
        self, labels: Sequence[str], expected: Sequence[float], found: Sequence[Estimate], uncertainty: float
    ) -> None:
        for label, value, estimate in zip(labels, expected, found, strict=True):
            self.equal(label, value, estimate, uncertainty)

    def holds(self, label: str, expected: bool, found: bool, evidence: str) -> None:
        self.row(
            found == expected, f"{label:<26} expected {expected!s:<11} obtained {found!s:<22} {evidence}"
        )

    def row(self, passed: bool, text: str) -> None:
        self.failures += not passed
        print(f"  {'pass' if passed else 'FAIL'}  {text}", flush=True)

    def finish(self) -> NoReturn:
        sys.exit(1 if self.failures else 0)
