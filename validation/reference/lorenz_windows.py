"""Lorenz's model with β = 8/3, coupled in z, is stable in two windows and strongly unstable between them.

Λ(a) is the largest Lyapunov exponent of v' = (DF − a DH) v, by RK4. The step keeps a × step below 1.
"""

from comparison import Report
from flows import Averaging
from master_stability import Coupled, Z
from oscillators import lorenz


def main() -> None:
    report = Report(__doc__)
    averaging = Averaging(50, 0.003, settle=10, time=15) if report.short else Averaging(400, 0.003, 15, 300)
    exponents, zeros = Coupled(lorenz(), sent=Z, into=Z).measure(
        [20, 150, 300], [(1.38, 1.46), (6.0, 6.4), (104, 114)], averaging
    )
    report.heading("Between the windows, and in the second.")
    report.equal("Λ(20)", 1.166, exponents[0], 0.004)
    report.equal("Λ(150)", -0.113, exponents[1], 0.003)
    report.equal("Λ(300)", -0.146, exponents[2], 0.001)
    report.heading("The ends of the windows.")
    report.equal("first, from", 1.415, zeros[0], 0.002)
    report.equal("first, to", 6.1, zeros[1], 0.05)
    report.equal("second, from", 110.6, zeros[2], 1)
    report.finish()


if __name__ == "__main__":
    main()
