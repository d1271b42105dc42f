"""The level and power of the test of fit on field data, and the coverage of Turnbull's limits.

    python -m benchmarks.field_tests [SAMPLES]

It prints the two tables under "Field data tests" in docs/coverage.md.
"""

import sys
import warnings

import numpy as np
import pandas as pd

import lifelaws as ll
from benchmarks.levels import markdown

TRUTH = ll.distribution("weibull", shape=1.5, scale=1)
RIVAL = ll.distribution("lognormal", mu=-0.3, sigma=0.8)
DESIGNS = {
    "8 shared inspections": {"visits": "shared"},
    "The same, with late entry": {"visits": "shared", "late": True},
    "Inspections of its own": {"visits": "own"},
    "One inspection each": {"visits": "one"},
    "Exact times, late entry": {"visits": None, "late": True},
}


def field_sample(law, n, rng, visits, late=False):
    entry = rng.choice([0, 0.25, 0.5, 0.75], n) if late else np.zeros(n)
    lives = law.isf(law.sf(entry) * rng.random(n))
    if visits is None:
        stops = entry + rng.uniform(0, 3, n)
        return ll.Sample(np.minimum(lives, stops), lives > stops, entry=entry)
    ages = {
        "shared": np.tile(np.arange(1, 9) / 4, (n, 1)),
        "own": np.cumsum(rng.uniform(0.1, 0.7, (n, 5)), axis=1),
        "one": rng.uniform(0.05, 2, (n, 1)),
    }[visits]
    passed = ages < lives[:, None]
    lower, upper = np.where(passed, ages, 0).max(axis=1), np.where(passed, np.inf, ages).min(axis=1)
    return ll.Sample.interval(lower, upper, entry=entry)


def rejected(law, n, design, count, rng):
    """Per cent of the tests of a Weibull law that reject at 5%, among those that could be run."""
    pvalues = []
    for _ in range(count):
        try:
            fit = ll.fit(field_sample(law, n, rng, **design), "weibull")
            pvalues.append(ll.goodness_of_fit(fit).pvalue)
        except ValueError:
            continue
    tested = "" if len(pvalues) == count else f" ({len(pvalues)})"
    return f"{100 * np.mean(np.array(pvalues) <= 0.05):.1f}{tested}"


def covered(n, design, count, rng):
    """Per cent of 95% limits that hold the true survival at 0.75, among the curves with limits."""
    held = []
    for _ in range(count):
        curve = ll.turnbull(field_sample(TRUTH, n, rng, **design)).loc[:0.75]
        if len(curve) and np.isfinite(curve["lower"].iloc[-1]):
            held.append(curve["lower"].iloc[-1] <= TRUTH.sf(0.75) <= curve["upper"].iloc[-1])
    return 100 * np.mean(held)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    count, rng = int(sys.argv[1]) if sys.argv[1:] else 600, np.random.default_rng(0)
    levels = {
        name: {f"n = {n:,}": rejected(TRUTH, n, design, count, rng) for n in (30, 100, 1000)}
        | {"Power, n = 300": rejected(RIVAL, 300, design, count // 3, rng)}
        for name, design in DESIGNS.items()
    }
    print(markdown(pd.DataFrame(levels).T), flush=True)
    coverage = {
        name: {f"n = {n}": covered(n, design, count // 2, rng) for n in (30, 300)}
        for name, design in DESIGNS.items()
    }
    print(f"\n{markdown(pd.DataFrame(coverage).T)}")
