"""How often does each kind of 95% interval hold the truth?

    python -m benchmarks.coverage [--samples 600]

Prints the tables of docs/coverage.md.
"""

import argparse
import contextlib
import warnings

import numpy as np

import lifelaws as ll
from lifelaws.inference import coverage
from lifelaws.inference.intervals import METHODS, objection
from lifelaws.inference.intervals.doubts import misses_badly

LEVEL = 0.95
RESAMPLES = 199
WEIBULL = ll.distribution("weibull", shape=1.5, scale=1)
GE = ll.distribution("generalized_exponential", alpha=2, lam=1)
EXPONENTIAL = ll.distribution("exponential", scale=1)
SHIFTED = ll.distribution("two_parameter_exponential", loc=1, scale=1)
NH = ll.distribution("nadarajah_haghighi", alpha=2, lam=1)


def on_a_date(law, share):
    return f"stopped on a date, {share:.0%} failed", ll.Scheme.right_censored(law.ppf(share))


COMPLETE = "complete", ll.Scheme()
AT_RANDOM = "stopped at random, 50% failed", ll.Scheme.right_censored(WEIBULL)
# The true law, the estimator, the number of units, and the test's name and scheme.
GRID = [
    (WEIBULL, "mle", 20, *on_a_date(WEIBULL, 0.15)),
    (WEIBULL, "mle", 60, *on_a_date(WEIBULL, 0.15)),
    (WEIBULL, "mle", 200, *on_a_date(WEIBULL, 0.15)),
    (WEIBULL, "mle", 20, *on_a_date(WEIBULL, 0.5)),
    (WEIBULL, "mle", 20, *AT_RANDOM),
    (WEIBULL, "mle", 20, "stopped at failure 3", ll.Scheme.type_ii(3)),
    (WEIBULL, "mle", 40, "stopped at failure 10", ll.Scheme.type_ii(10)),
    (WEIBULL, "mle", 5, *COMPLETE),
    (WEIBULL, "mle", 10, *COMPLETE),
    (WEIBULL, "mle", 30, *COMPLETE),
    (WEIBULL, "ad", 10, *COMPLETE),
    (EXPONENTIAL, "mle", 2, *COMPLETE),
    (EXPONENTIAL, "mle", 20, *on_a_date(EXPONENTIAL, 0.15)),
    (GE, "mle", 10, *COMPLETE),
    (SHIFTED, "mle", 10, *COMPLETE),
    (NH, "mle", 30, *COMPLETE),
]


def draw(law, n, scheme, samples):
    rng = np.random.default_rng(0)
    return [scheme.draw(law, n, rng) for _ in range(samples)]


def fits_of(tests, law, estimator):
    """The fits that exist."""
    fits = []
    for test in tests:
        with contextlib.suppress(ValueError):
            fits.append(ll.fit(test, law.family, estimator))
    return fits


def measure(fits, law, method):
    """The per cent covered for each quantity, among the intervals given, and the per cent given."""
    shares = coverage(fits, law, float(law.ppf(0.25)), LEVEL, method, RESAMPLES)
    given = 1 - shares["no interval"]
    return 100 * shares["inside"] / given, 100 * given.min()


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def fitted_table(samples):
    header = ["Law", "Test", "Fits", "Interval", "Parameters", "B10", "Reliability", "Given"]
    row(*header, "Warned")
    row(*["---"] * (len(header) + 1))
    for law, estimator, n, name, scheme in GRID:
        fits = fits_of(draw(law, n, scheme, samples), law, estimator)
        title = law.family.title + ("" if estimator == "mle" else f", by `{estimator}`")
        labels = [title, f"{n} units, {name}", str(len(fits))]
        for method in METHODS:
            if all(objection(fit, method) for fit in fits):
                continue
            covered, given = measure(fits, law, method)
            *parameters, b10, reliability = (
                f"**{value:.1f}**" if value <= 90 else f"{value:.1f}" for value in covered
            )
            valid = [fit for fit in fits if not objection(fit, method)]
            warned = 100 * np.mean([misses_badly(fit, method) for fit in valid])
            cells = [", ".join(parameters), b10, reliability, f"{given:.0f}", f"{warned:.0f}"]
            row(*labels, method, *cells)
            labels = [""] * len(labels)


def kaplan_meier_holds(test, survivals, times):
    """Whether there are limits at each time, and whether they hold the true survival then."""
    curve = ll.kaplan_meier(test, level=LEVEL)
    rows = np.searchsorted(curve.index, times, side="right") - 1
    known = (rows >= 0) & (times <= test.values.max())
    lower, upper = (np.append(curve[end], np.nan)[rows] for end in ("lower", "upper"))
    return known, known & (lower <= survivals) & (survivals <= upper)


def kaplan_meier_table(samples):
    """The limits at the last failure before a fixed time, against the true survival then."""
    survivals = np.array([0.9, 0.75, 0.5, 0.25])
    row("Test", *(f"S = {s:g}" for s in survivals))
    row(*["---"] * (len(survivals) + 1))
    for n in (5, 10, 20, 100):
        for name, scheme in (COMPLETE, AT_RANDOM):
            covered, given = np.zeros((2, len(survivals)))
            for test in draw(WEIBULL, n, scheme, samples):
                known, held = kaplan_meier_holds(test, survivals, WEIBULL.isf(survivals))
                covered += held
                given += known
            cells = [f"{100 * c / g:.1f} ({g:.0f})" for c, g in zip(covered, given, strict=True)]
            row(f"{n} units, {name}", *cells)


def tiny_kaplan_meier_table(samples):
    """The greatest per cent of tests that miss, at any true survival from 0.9 down to 0.1."""
    survivals = np.linspace(0.9, 0.1, 81)
    times, sizes = WEIBULL.isf(survivals), (3, 4, 5, 6, 8, 10)
    row("Test", *(f"{n} units" for n in sizes))
    row(*["---"] * (len(sizes) + 1))
    for name, scheme in (COMPLETE, AT_RANDOM):
        cells = []
        for n in sizes:
            tests = draw(WEIBULL, n, scheme, samples)
            known, held = np.mean([kaplan_meier_holds(t, survivals, times) for t in tests], axis=0)
            cells.append(f"{100 * (known - held).max():.1f}")
        row(name, *cells)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--samples", type=int, default=600, help="simulated tests in each setting")
    samples = parser.parse_args().samples
    warnings.simplefilter("ignore", ll.BoundaryWarning)
    fitted_table(samples)
    print()
    with warnings.catch_warnings(action="ignore", category=ll.CoverageWarning):
        kaplan_meier_table(samples)
        print()
        tiny_kaplan_meier_table(10 * samples)


if __name__ == "__main__":
    main()
