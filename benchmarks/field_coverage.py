"""How often do 95% limits hold the truth on field data?

    python -m benchmarks.field_coverage [--samples 600]

Prints the table on field data in docs/coverage.md.
"""

import argparse
import contextlib
from functools import partial

import numpy as np

import lifelaws as ll
from lifelaws.inference.intervals import METHODS, confidence_limits, quantities
from lifelaws.inference.intervals.doubts import misses_badly

from .coverage import LEVEL, RESAMPLES, WEIBULL, fits_of, row

LOGNORMAL = ll.distribution("lognormal", mu=0, sigma=0.8)


def inspected(visits, share, law, n, rng):
    """All units are inspected at equal steps, until this share is expected to have failed."""
    edges = np.append(np.linspace(0, law.ppf(share), visits + 1), np.inf)
    return ll.Sample.interval(edges[:-1], edges[1:], rng.multinomial(n, np.diff(law.cdf(edges))))


def one_look(law, n, rng):
    """Each unit is inspected once, at one of ten ages."""
    ages = law.ppf(0.8) * (1 + np.arange(n) % 10) / 10
    failed = rng.random(n) < law.cdf(ages)
    return ll.Sample.interval(np.where(failed, 0, ages), np.where(failed, ages, np.inf))


def entered_late(law, n, rng):
    """Units enter at ages up to the median life, and each is watched for a median life."""
    entry = rng.uniform(0, law.ppf(0.5), n)
    life, stop = law.isf(law.sf(entry) * rng.random(n)), entry + law.ppf(0.5)
    return ll.Sample(np.minimum(life, stop), life > stop, entry=entry)


def counted(share, law, n, rng):
    """Exact failures up to a date, and one row that counts the units still running."""
    times = law.ppf(share * rng.random(rng.binomial(n, share)))
    running = np.arange(len(times) + 1) == len(times)
    counts = np.where(running, n - len(times), 1)
    return ll.Sample(np.append(times, law.ppf(share)), running, counts=counts)


GRID = [
    (WEIBULL, 10, "4 inspections, 80% failed", partial(inspected, 4, 0.8)),
    (WEIBULL, 30, "4 inspections, 80% failed", partial(inspected, 4, 0.8)),
    (WEIBULL, 200, "4 inspections, 80% failed", partial(inspected, 4, 0.8)),
    (WEIBULL, 100, "4 inspections, 10% failed", partial(inspected, 4, 0.1)),
    (WEIBULL, 40, "one inspection each", one_look),
    (WEIBULL, 200, "one inspection each", one_look),
    (WEIBULL, 20, "late entry", entered_late),
    (WEIBULL, 100, "late entry", entered_late),
    (WEIBULL, 10_000, "counted, 0.2% failed", partial(counted, 0.002)),
    (LOGNORMAL, 60, "4 inspections, 80% failed", partial(inspected, 4, 0.8)),
]


def measure(fits, law, method):
    """Per cent covered for each quantity, above the B10 life's lower limit, and given limits."""
    age, time = law.ppf([0.25, 0.5])
    wanted = [quantities.parameter(law.family, name) for name in law.params]
    wanted += [quantities.quantile(law.family, 0.1), quantities.reliability(law.family, time, age)]
    wanted += [quantities.remaining_life(age, 0.5)]
    true = [*law.params.values(), law.ppf(0.1), 0.5 / 0.75, law.isf(0.75 / 2) - age]
    limits = []
    for seed, fit in enumerate(fits):
        with contextlib.suppress(ValueError):
            limits.append(confidence_limits(fit, wanted, LEVEL, method, RESAMPLES, seed))
    lower, upper = np.transpose(limits, (2, 0, 1))
    below, above = true < lower, true > upper  # a limit that was not found rules nothing out
    covered = 100 * (~below & ~above).mean(axis=0)
    return covered, 100 * below[:, -3].mean(), 100 * len(limits) / len(fits)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--samples", type=int, default=600, help="simulated tests in each setting")
    samples = parser.parse_args().samples
    header = ["Data", "Fits", "Interval", "Parameters", "B10", "Reliability", "Life left"]
    row(*header, "B10 too high", "Given", "Warned")
    row(*["---"] * (len(header) + 3))
    for law, n, name, draw in GRID:
        rng = np.random.default_rng(0)
        fits = fits_of([draw(law, n, rng) for _ in range(samples)], law, "mle")
        labels = [f"{law.family.title}, {n:,} units, {name}", str(len(fits))]
        for method in METHODS:
            covered, too_high, given = measure(fits, law, method)
            first, second, *rest = (f"**{c:.1f}**" if c <= 90 else f"{c:.1f}" for c in covered)
            warned = 100 * np.mean([misses_badly(fit, method) for fit in fits])
            shares = f"{too_high:.1f}", f"{given:.0f}", f"{warned:.0f}"
            row(*labels, method, f"{first}, {second}", *rest, *shares)
            labels = ["", ""]


if __name__ == "__main__":
    main()
