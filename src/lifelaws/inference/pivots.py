"""The chi-square pivot of exponential spacings, which makes life-test intervals exact.

While g units are at risk, the wait for the next exponential failure, times g, is exponential
again with the same scale, and independent of the past. Twice the sum of r such normalised
spacings, over the scale, is therefore chi-square on 2r degrees of freedom.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from .._base import Array, Values
from .._base.display import call_form
from .._base.levels import tail_areas
from ..lifedata.samples import SampleLike, as_sample, unit_by_unit
from ..lifedata.schemes import numbers_at_risk


@dataclass(frozen=True, repr=False)
class Interval:
    """An estimate with its confidence limits. ``value in interval`` tests a value.

    Attributes
    ----------
    estimate : float
        The point estimate.
    lower, upper : float
        The limits. A one-sided interval runs to the end of the quantity's range.
    level : float
        The confidence level.

    Examples
    --------
    >>> import lifelaws as ll
    >>> interval = ll.exponential.mean_interval(ll.dataset("personnel_carriers"))
    >>> 1000 in interval, interval.level
    (True, 0.95)
    """

    estimate: float
    lower: float
    upper: float
    level: float

    def __repr__(self) -> str:
        return call_form("Interval", **vars(self))

    def __contains__(self, value: float) -> bool:
        return bool(self.lower <= value <= self.upper)


def transformed(interval: Interval, function: Callable[[Array], Array]) -> Interval:
    """The interval for a monotone function of the quantity; a decreasing one swaps the ends."""
    with np.errstate(all="ignore"):
        estimate, *ends = function(np.array([interval.estimate, interval.lower, interval.upper]))
    return Interval(float(estimate), float(min(ends)), float(max(ends)), interval.level)


def failures_and_risks(data: SampleLike) -> tuple[Array, Array]:
    """The ordered failure times of a sample, and the number at risk just before each.

    Refuses the schemes for which the pivot is not exact. Censored flags that all sit at the last
    failure are a type II test. If early failures were unseen, the spacings after the first are
    still exponential, but the first is not.
    """
    sample = unit_by_unit(as_sample(data), "an exact method")
    failures = sample.failures
    if failures.size == 0:
        raise ValueError("every value is censored, and an exact interval needs a failure")
    if (sample.values[sample.censored] != failures[-1]).any():
        raise ValueError(
            "this method is exact only when units leave the test at failure times, and these are "
            "censored at other times than the last failure; use fit(data, family).interval(), or "
            "Sample.progressive for withdrawals that were planned at earlier failures"
        )
    seen = ~sample.censored
    removed = sample.removed[seen][np.argsort(sample.values[seen], kind="stable")]
    removed[-1] += (1 + sample.removed[sample.censored]).sum()
    return failures, numbers_at_risk(removed)


def normalised_spacings(times: Array, at_risk: Array, origin: Values = 0.0) -> Array:
    """Each gap between ordered times, from `origin` on, times the number at risk during it.

    Works along the last axis, so `times` may hold one sample in each row. The spacings sum to
    the total time on test; with the origin unknown, leave out the first.
    """
    return at_risk * np.diff(times - np.asarray(origin)[..., None], axis=-1, prepend=0.0)


def scale_limits(
    total: Values, df: Values, level: float = 0.95, side: str = "two-sided"
) -> tuple[Array, Array]:
    """Exact limits for a scale, where 2 total / scale is chi-square on `df`. Takes arrays."""
    below, above = tail_areas(level, side)
    with np.errstate(divide="ignore"):
        return total / gammainccinv(df / 2, below), total / gammaincinv(df / 2, above)


def scale_interval(total: float, df: int, level: float = 0.95, side: str = "two-sided") -> Interval:
    """The same limits for one total, around the unbiased estimate 2 total / df."""
    if not df > 0:
        raise ValueError("there are too few failures to estimate a scale")
    if not 0 < total < np.inf:
        raise ValueError(f"the total time on test must be positive and finite, not {total:g}")
    lower, upper = scale_limits(total, df, level, side)
    return Interval(float(2 * total / df), float(lower), float(upper), float(level))
