"""What must be said beside a p-value. The thresholds come from docs/coverage.md."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from ..inference.results import Fit
from ..lifedata.samples import Sample
from .chi_square import Decomposition
from .classes import Grouping
from .outcome import GoodnessOfFit

SMALL_COUNT = 5
# Below these a test at 5% can reject 10% of true laws; see benchmarks/levels.py.
OBSERVED_COUNT = 100  # failures in a class, for the observed variance
SINGH_SIZE = 200  # units, for Singh's test with another estimator than the MLE
INSPECTED_ONCE = 100  # failures, for 'lr' where each unit has one inspection
ROUNDING = "Most failure times are tied, so rounding alone may reject the law."


class Note(NamedTuple):
    """A sentence that qualifies a p-value. A `severe` one is also given as a warning."""

    text: str
    severe: bool = False


def bootstrap_notes(result: GoodnessOfFit) -> Iterator[Note]:
    if result.failed:
        yield Note(
            f"{result.failed:,} of the resamples had no estimate. The p-value compares the data "
            f"with the other {result.replications - result.failed:,}, which, like the data, "
            "have one."
        )
    if np.isinf(result.statistic):
        yield Note("Some values are impossible under the fitted law, so the distance is infinite.")


def likelihood_ratio_notes(sample: Sample, result: GoodnessOfFit) -> Iterator[Note]:
    assert result.expected is not None
    if (least := result.expected.min()) < SMALL_COUNT * (1 - 1e-9):
        text = f"A class expects only {least:.3g} failures, so the p-value is rough."
        yield Note(text, severe=True)
    unbounded = ~sample.censored & (sample.lower < sample.upper) & (sample.lower <= sample.entry)
    if 0.9 * sample.failure_count < sample.counts[unbounded].sum() < INSPECTED_ONCE:
        yield Note(
            f"With under {INSPECTED_ONCE} failures, nearly all found at a first inspection, this "
            "test can reject a true law twice as often as it states.",
            severe=True,
        )


def chi_square_notes(
    fit: Fit, result: GoodnessOfFit, by_observed: bool, grouping: Grouping, parts: Decomposition
) -> Iterator[Note]:
    """How the test allowed for an irregular fit, and then each reason to doubt its p-value."""
    test = result.test
    yield from map(Note, _allowances(fit, result, parts))
    if test == "singh" and fit.method != "mle":
        yield Note(
            "Where the estimator is much less precise than maximum likelihood, this test rejects "
            "too often until the sample is very large. Test 'dn' is safer.",
            severe=fit.n < SINGH_SIZE or fit.method in ("moments", "percentile"),
        )
    if test == "dn" and fit.method == "percentile":
        yield Note(
            "The percentile estimator can be so imprecise that this test rejects too often, even "
            "in large samples. Test 'ad' is safer.",
            severe=True,
        )
    weak = fit.family.weakly_identified
    if test == "bn" and weak and not set(weak) & set(fit.fixed):
        yield Note(
            f"The data can hardly tell {' from '.join(weak)}, and then this test can reject too "
            "often even in large samples. Tests 'dn' and 'ad' are safer."
        )
    if test == "pearson":
        most = chdtrc(grouping.dimensions, result.statistic)
        bound = f" The right one is at most {most:.3g}." if fit.method == "mle" else ""
        yield Note(
            "This p-value is too small, since the fit used the ungrouped data."
            f"{bound} Test 'dn' corrects it.",
            severe=result.df < parts.seen[0] or fit.method != "mle",
        )
    if (least := grouping.expected.min()) < SMALL_COUNT * (1 - 1e-9):
        yield Note(
            f"A class expects only {least:.3g} failures, fewer than {SMALL_COUNT}, so the "
            "p-value is rough; use fewer classes, or test 'ad'.",
            severe=True,
        )
    if by_observed:
        yield Note(
            "With the observed variance this test rejects too often until each class expects "
            f"{OBSERVED_COUNT} failures. The expected variance is safer.",
            severe=least < OBSERVED_COUNT * (1 - 1e-9),
        )


def _allowances(fit: Fit, result: GoodnessOfFit, parts: Decomposition) -> Iterator[str]:
    counted, seen, usable = parts.counted[:, 0], parts.seen[0], parts.usable[0]
    for name in np.array(result.parameters)[~counted]:
        yield f"The estimate of {name} converges so fast that it counts as known."
    if fit.status == "boundary":
        yield f"The fit is at a boundary, the {fit.limit} limit, so derivatives are one-sided" + (
            " and Z takes Singh's correction." if result.test in ("nrr", "mcculloch") else "."
        )
    if seen < counted.sum():
        yield f"J is singular, with rank {seen} of {counted.sum()}; the df allow for that."
    if usable < seen and result.test not in ("pearson", "dn"):
        yield (
            f"I - J is singular: grouping loses no information in {seen - usable} of {seen} "
            "directions, and the df fall by as many."
        )
