"""The bootstrap: repeat a life test on the fitted law, and fit each repeat.

Field data do not say when a failed unit would have been inspected next, or who never entered, so
their test cannot be repeated. Their units are given random weights instead.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from .._base import Array, BoolArray
from .._base.limits import MAX_REPLICATIONS, checked_seed, whole_number
from .._base.progress import block_starts
from ..estimators.engine import estimate
from ..estimators.estimates import Estimates
from ..families.base import has_moving_support
from ..families.distributions import Distribution
from ..lifedata.batch import BLOCK_VALUES, Batch
from ..lifedata.rows import distinct_rows, rows_batch
from ..lifedata.samples import Sample, only_by_rows, unit_by_unit
from ..lifedata.schemes import Scheme, censored_at, draw_batch

if TYPE_CHECKING:
    from .results import Fit

MAX_RESAMPLED_VALUES = 1_000_000_000  # replications times units
MOST_REPEATED = 2000  # units in counted rows; beyond this, weights cost far less than repeats
_STREAM = 0xB007  # keeps the resamples apart from data that the caller drew with the same seed

Draw = Callable[[int, np.random.Generator], Batch]  # so many resamples, from this generator


def resamples(fit: "Fit", replications: int, seed: int = 0) -> Iterator[tuple[Batch, Estimates]]:
    """Blocks of samples from the fitted law, censored as the data were, each with its refits.

    Refits use the fit's own method, fixed parameters and options. One that fails has the status
    FAILED and NaNs; the caller must count those. Asking for more leaves the first as they were.
    """
    advice = "the limits of a fit by 'mle' need no repeats, unless it estimates a threshold"
    sample = unit_by_unit(fit.rows, "a repeat of the test", advice)
    return _refitted(fit, _repeater(sample, fit.distribution), fit.n, replications, seed)


def needs_weights(fit: "Fit") -> bool:
    """Whether the test cannot be repeated, or only at a cost that follows its many units."""
    regular = fit.method == "mle" and not has_moving_support(fit.family)
    return only_by_rows(fit.rows) or (regular and not fit.rows.plain and fit.n > MOST_REPEATED)


def reweighted(fit: "Fit", replications: int, seed: int = 0) -> Iterator[tuple[Batch, Estimates]]:
    """As `resamples`, but each keeps the data and gives every unit an exponential weight.

    No weight is zero, so a resample never loses the few failures that the estimate rests on.
    """
    rows = rows_batch(distinct_rows(fit.rows), fit.family.support)
    units = rows.leaving()

    def draw(count: int, rng: np.random.Generator) -> Batch:
        factors = rng.standard_gamma(units.T, (count, len(units))).T / units
        return rows.with_counts(lambda counts: counts * factors)

    return _refitted(fit, draw, len(units), replications, seed)


def _refitted(
    fit: "Fit", draw: Draw, length: int, replications: int, seed: int
) -> Iterator[tuple[Batch, Estimates]]:
    replications = whole_number(replications, "replications", 1, MAX_REPLICATIONS)
    whole_number(replications * length, "replications times n", 1, MAX_RESAMPLED_VALUES)
    rng = np.random.default_rng([checked_seed(seed), _STREAM])
    size = max(1, BLOCK_VALUES // length)
    firsts = block_starts(replications, size, "bootstrap")
    batches = (draw(min(size, replications - first), rng) for first in firsts)
    return ((b, estimate(fit.family, b, fit.method, fit.fixed, **fit.options)) for b in batches)


def _repeater(sample: Sample, law: Distribution) -> Draw:
    """A function that draws repeats of the test which gave this sample."""
    withdrawn = int(sample.removed.sum() + sample.censored.sum())
    if sample.kind == "progressive":
        if sample.left:
            raise ValueError("cannot resample a progressive test whose first failures were unseen")
        scheme = Scheme.progressive(sample.removed[np.argsort(sample.values, kind="stable")])
    elif stops_by_time(sample):
        return partial(_draw_right_censored, law, *_units(sample))
    else:
        scheme = Scheme.doubly_censored(sample.left, withdrawn)
    return partial(draw_batch, scheme, law, sample.n)


def stops_by_time(sample: Sample) -> bool:
    """Whether units were censored at times of their own, and not all at the last failure."""
    if not sample.censored.any():
        return False
    stops = sample.values[sample.censored | (sample.removed > 0)]
    return sample.since is not None or bool((stops != sample.values[~sample.censored].max()).any())


def _units(sample: Sample) -> tuple[Array, BoolArray]:
    """A time and a censored flag for every unit, in order of time, failures first."""
    times = np.concatenate([sample.values, np.repeat(sample.values, sample.removed)])
    censored = np.concatenate([sample.censored, np.ones(sample.removed.sum(), dtype=bool)])
    order = np.lexsort((censored, times))
    return times[order], censored[order]


def _draw_right_censored(
    law: Distribution, times: Array, censored: BoolArray, count: int, rng: np.random.Generator
) -> Batch:
    """The conditional bootstrap. A censored unit keeps its own stopping time.

    A unit that failed would have been stopped later, so it draws a later time from the
    Kaplan-Meier estimate of the stopping times. A test that ends on a fixed date is a special case.
    """
    n = len(times)
    watched = np.cumprod(1 - censored / np.arange(n, 0, -1))
    u = rng.random((count, 2, n))
    later = np.searchsorted(-watched, -watched * u[:, 1])
    stops = np.where(censored, times, np.append(times, np.inf)[later])
    return censored_at(law.ppf(u[:, 0]), stops)
