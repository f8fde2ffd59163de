"""The master stability function of Rössler's oscillator, with a = b = 0.2 and c = 9.

Λ(a) is the largest Lyapunov exponent of v' = (DF − a DH) v, by RK4. Thresholds are
interpolated between two strengths close to them. Stable intervals are counted on a grid up to a = 100.
"""

from dataclasses import replace

from comparison import Estimate, Report
from flows import Averaging
from master_stability import Coupled, X, Y, beside_average, stable_intervals
from oscillators import rossler

# The figures of the case are averages over this time.
CASE_TIME = 200_000


def coupled_in_x(report: Report, averaging: Averaging, survey: Averaging) -> None:
    coupled = Coupled(rossler(), sent=X, into=X)
    real = [0, 0.5, 1, 2, 3, 6, 1.55, 1.6, 1.65, 1.7]
    not_real = [1 + 0.5j, 1.5 + 0.866j, 2 + 3j]
    exponents, zeros = coupled.measure(real, [(0.175, 0.195), (4.55, 4.68)], averaging)
    exponents += coupled.measure(not_real, [], averaging)[0]
    at = dict(zip([*real, *not_real], exponents, strict=True))

    expected = report.check("rossler", "Coupled in x")["expected"]
    report.all_equal([f"Λ({a:g})".replace("j", "i") for a in at], expected, exponents, 0.001)
    expected = report.check("rossler", "Synchrony is stable for")["expected"]
    report.all_equal(
        ["from", "to"], expected, [beside_average(a, averaging, CASE_TIME) for a in zeros], 0.0005
    )
    signs = coupled.survey(survey, 24)
    expected = report.check("rossler", "no other stable interval")["expected"]
    report.equal(signs, expected, Estimate(stable_intervals(signs)))

    report.equal("Λ(1)", report.check("chains", "have the exponent Λ(1)")["expected"], at[1], 0.001)
    expected = report.check("stability", "ring of three Rössler units")["expected"]
    report.equal("Λ(1.5 + 0.866i)", expected, at[1.5 + 0.866j], 0.001)
    expected = report.check("cost", "converge at the greatest rate")["expected"]
    report.equal("the least Λ", expected, min(exponents), 0.001)


def coupled_in_y(report: Report, averaging: Averaging, survey: Averaging) -> None:
    coupled = Coupled(rossler(), sent=Y, into=Y)
    exponents, zeros = coupled.measure([0.3476, 2], [(0.15, 0.166)], averaging)
    found = [beside_average(estimate, averaging, CASE_TIME) for estimate in exponents + zeros]
    report.all_equal(
        ["Λ(0.3476)", "Λ(2)"], report.check("rossler", "Coupled in y")["expected"], found[:2], 0.0005
    )
    report.equal("from", report.check("rossler", "then stable above")["expected"], found[2], 0.0005)
    signs = coupled.survey(survey, 24)
    report.holds("up to 100", report.check("rossler", "stays stable")["expected"], "-+" not in signs, signs)


def main() -> None:
    report = Report(__doc__)
    if report.short:
        averaging, survey = Averaging(50, 0.025, settle=75, time=75), Averaging(20, 0.025, settle=40, time=40)
    else:
        averaging = Averaging(200, 0.02, settle=200, time=1000)
        survey = replace(averaging, orbits=20, time=500)
    coupled_in_x(report, averaging, survey)
    coupled_in_y(report, averaging, survey)
    report.finish()


if __name__ == "__main__":
    main()
