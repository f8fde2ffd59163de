"""Master stability functions of Lorenz's model, with σ = 10 and ρ = 28, for three couplings.

Λ(a) is the largest Lyapunov exponent of v' = (DF − a DH) v, by RK4. Thresholds are interpolated between two
strengths close to them. Stable intervals are counted on a grid up to a = 100.
"""

from comparison import Estimate, Report
from flows import Averaging
from master_stability import Coupled, X, Y, Z, beside_average, stable_intervals
from oscillators import lorenz

# The figures of the case are averages over this time.
CASE_TIME = 40_000


def coupled_in_x(report: Report, averaging: Averaging, survey: Averaging) -> None:
    coupled = Coupled(lorenz(), sent=X, into=X)
    exponents, zeros = coupled.measure([10, 20, 10 + 5j], [(7.6, 8.0)], averaging)
    found = [beside_average(estimate, averaging, CASE_TIME) for estimate in exponents + zeros]
    expected = report.check("lorenz", "coupled in x")["expected"]
    report.all_equal(["Λ(10)", "Λ(20)", "Λ(10 + 5i)"], expected, found[:3], 0.0005)
    report.equal("from", report.check("lorenz", "Synchrony is stable above")["expected"], found[3], 0.05)
    signs = coupled.survey(survey, 24)
    report.holds("up to 100", report.check("lorenz", "It stays stable")["expected"], "-+" not in signs, signs)


def y_into_x(report: Report, averaging: Averaging, survey: Averaging) -> None:
    coupled = Coupled(lorenz(beta=2), sent=Y, into=X)
    zeros = coupled.measure([], [(4.05, 4.2), (22.2, 22.8)], averaging)[1]
    expected = report.check("lorenz", "y fed into x")["expected"]
    for label, value, zero, rounding in zip(["from", "to"], expected, zeros, [0.005, 0.05], strict=True):
        report.equal(label, value, beside_average(zero, averaging, CASE_TIME), rounding)
    signs = coupled.survey(survey, 24)
    expected = report.check("lorenz", "no other stable interval")["expected"]
    report.equal(signs, expected, Estimate(stable_intervals(signs)))


def coupled_in_z(report: Report, averaging: Averaging, survey: Averaging) -> None:
    coupled = Coupled(lorenz(beta=2), sent=Z, into=Z)
    zeros = coupled.measure([], [(1.355, 1.375), (9.0, 9.4), (48, 53)], averaging)[1]
    expected = report.check("lorenz", "coupled in z")["expected"]
    report.equal("from", expected[0], beside_average(zeros[0], averaging, CASE_TIME), 0.0005)
    report.equal("to", expected[1], beside_average(zeros[1], averaging, CASE_TIME), 0.05)
    report.equal("again from", expected[2], zeros[2], 1)
    signs = coupled.survey(survey, 24)
    expected = report.check("lorenz", "second interval")["expected"]
    report.holds("up to 100", expected, stable_intervals(signs) == 2 and signs.endswith("-"), signs)


def main() -> None:
    report = Report(__doc__)
    if report.short:
        averaging, survey = Averaging(100, 0.01, settle=15, time=20), Averaging(20, 0.01, settle=10, time=15)
    else:
        averaging, survey = (
            Averaging(400, 0.005, settle=20, time=200),
            Averaging(50, 0.005, settle=30, time=100),
        )
    coupled_in_x(report, averaging, survey)
    y_into_x(report, averaging, survey)
    coupled_in_z(report, averaging, survey)
    report.finish()


if __name__ == "__main__":
    main()
