"""Exact intervals and tests. A `side` is "two-sided", "lower" (a lower bound alone) or "upper"."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaincc

from .._base.display import call_form
from .._base.levels import tail_areas
from .._base.limits import one_of
from ..families.domains import checked_value
from ..inference.pivots import Interval, transformed
from ..inference.pivots import scale_interval as chi_square_interval
from ..lifedata.samples import SampleLike
from .observed import Observed, observe
from .order_statistics import OrderStatistics
from .quantile_pivot import ALTERNATIVES, ratio_quantile, standard_quantile
from .waits import rising_root


@dataclass(frozen=True, repr=False)
class ExactTest:
    """The result of `mean_test` or `quantile_test`.

    Attributes
    ----------
    estimate : float
        The unbiased estimate of the quantity tested.
    statistic : float
        The estimate minus the value tested, over the unbiased estimate of the scale.
    pvalue : float
        The exact p-value.

    Examples
    --------
    >>> import lifelaws as ll
    >>> result = ll.exponential.mean_test(ll.dataset("personnel_carriers"), 600)
    >>> round(result.pvalue, 4)
    0.0039
    """

    estimate: float
    statistic: float
    pvalue: float

    def __repr__(self) -> str:
        return call_form("ExactTest", **vars(self))


def _scale(seen: Observed, level: float, side: str) -> Interval:
    return chi_square_interval(seen.total, 2 * seen.spacings, level, side)


def _estimate(seen: Observed, k: float) -> float:
    """The unbiased estimate of loc + k scale."""
    scale = seen.total / seen.spacings
    if seen.loc is not None:
        return seen.loc + k * scale
    return float(seen.values[0] + (k - seen.first_failure.lead) * scale)


def _interval(seen: Observed, k: float, level: float, side: str) -> Interval:
    """The interval for loc + k scale."""
    if (loc := seen.loc) is not None:
        return transformed(_scale(seen, level, side), lambda scale: loc + k * scale)
    below, above = tail_areas(level, side)
    ratios = (ratio_quantile(seen.first_failure, k, p) for p in (1 - below, above))
    lower, upper = (float(seen.values[0] - seen.total * ratio) for ratio in ratios)
    return Interval(_estimate(seen, k), lower, upper, float(level))


def _test(seen: Observed, k: float, value: float, alternative: str) -> ExactTest:
    """The test that loc + k scale equals `value`."""
    one_of(alternative, "alternative", ALTERNATIVES)
    value = checked_value("value", value, "real")
    if seen.loc is None:
        less, greater = seen.first_failure.tails((seen.values[0] - value) / seen.total, k)
    elif value <= seen.loc:
        raise ValueError(f"value must lie above the known location ({seen.loc:g}), not {value:g}")
    else:
        gamma = seen.total * k / (value - seen.loc)
        less, greater = gammainc(seen.spacings, gamma), gammaincc(seen.spacings, gamma)
    pvalue = {"less": less, "greater": greater}.get(alternative, 2 * min(less, greater))
    estimate = _estimate(seen, k)
    return ExactTest(estimate, (estimate - value) * seen.spacings / seen.total, float(pvalue))


def mean_interval(
    data: SampleLike,
    level: float = 0.95,
    side: str = "two-sided",
    *,
    loc: float | None = None,
    model: OrderStatistics | None = None,
) -> Interval:
    """The unbiased estimate of the mean life, loc + scale, with its exact interval.

    Parameters
    ----------
    data : Sample or array_like
        The failure times of a complete, type II, doubly censored or progressive test.
    level : float
        The confidence level, between 0 and 1.
    side : {"two-sided", "lower", "upper"}
        Both limits, a lower bound alone, or an upper bound alone.
    loc : float, optional
        The location, if it is known. 0 gives the one-parameter law.
    model : OrderStatistics, optional
        How the values arose, if they are records or other generalized order statistics.

    Returns
    -------
    Interval
        The estimate and its limits.

    Raises
    ------
    ValueError
        If the censoring leaves no exact method, or the values are too few or all equal.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.mean_interval(ll.dataset("personnel_carriers"))
    Interval(estimate=997.211, lower=702.6, upper=1582.99, level=0.95)
    """
    return _interval(observe(data, model, loc), 1.0, level, side)


def quantile_interval(
    data: SampleLike,
    p: float,
    level: float = 0.95,
    side: str = "two-sided",
    *,
    loc: float | None = None,
    model: OrderStatistics | None = None,
) -> Interval:
    """The unbiased estimate of the time by which a share `p` fails, with its exact interval.

    Parameters
    ----------
    data : Sample or array_like
        The failure times of a complete, type II, doubly censored or progressive test.
    p : float
        The share that has failed, between 0 and 1; 0.1 gives the B10 life.
    level : float
        The confidence level, between 0 and 1.
    side : {"two-sided", "lower", "upper"}
        Both limits, a lower bound alone, or an upper bound alone.
    loc : float, optional
        The location, if it is known. 0 gives the one-parameter law.
    model : OrderStatistics, optional
        How the values arose, if they are records or other generalized order statistics.

    Returns
    -------
    Interval
        The estimate and its limits.

    Raises
    ------
    ValueError
        If the censoring leaves no exact method, or the values are too few or all equal.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.quantile_interval(ll.dataset("personnel_carriers"), 0.1)
    Interval(estimate=208.486, lower=79.9352, upper=287.933, level=0.95)
    """
    return _interval(observe(data, model, loc), standard_quantile(p), level, side)


def location_interval(
    data: SampleLike,
    level: float = 0.95,
    side: str = "two-sided",
    *,
    model: OrderStatistics | None = None,
) -> Interval:
    """The unbiased estimate of the location, with its exact interval.

    With side="lower" the interval ends at the first failure. If no earlier one went unseen,
    that is the shortest interval at its level.

    Parameters
    ----------
    data : Sample or array_like
        The failure times of a complete, type II, doubly censored or progressive test.
    level : float
        The confidence level, between 0 and 1.
    side : {"two-sided", "lower", "upper"}
        Both limits, a lower bound alone, or an upper bound alone.
    model : OrderStatistics, optional
        How the values arose, if they are records or other generalized order statistics.

    Returns
    -------
    Interval
        The estimate and its limits.

    Raises
    ------
    ValueError
        If the censoring leaves no exact method, or the values are too few or all equal.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.location_interval(ll.dataset("personnel_carriers"), side="lower")
    Interval(estimate=115.599, lower=10.7598, upper=162, level=0.95)
    """
    return _interval(observe(data, model, None), 0.0, level, side)


def scale_interval(
    data: SampleLike,
    level: float = 0.95,
    side: str = "two-sided",
    *,
    loc: float | None = None,
    model: OrderStatistics | None = None,
) -> Interval:
    """The unbiased estimate of the scale, with its exact chi-square interval.

    Parameters
    ----------
    data : Sample or array_like
        The failure times of a complete, type II, doubly censored or progressive test.
    level : float
        The confidence level, between 0 and 1.
    side : {"two-sided", "lower", "upper"}
        Both limits, a lower bound alone, or an upper bound alone.
    loc : float, optional
        The location, if it is known. 0 gives the one-parameter law.
    model : OrderStatistics, optional
        How the values arose, if they are records or other generalized order statistics.

    Returns
    -------
    Interval
        The estimate and its limits.

    Raises
    ------
    ValueError
        If the censoring leaves no exact method, or the values are too few or all equal.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.scale_interval(ll.Sample.type_ii([152, 210, 274, 391], n=10), loc=0)
    Interval(estimate=843.25, lower=384.726, upper=3094.88, level=0.95)
    """
    return _scale(observe(data, model, loc, gaps_only=True), level, side)


def reliability_interval(
    data: SampleLike,
    time: float,
    level: float = 0.95,
    side: str = "two-sided",
    *,
    loc: float | None = None,
    model: OrderStatistics | None = None,
) -> Interval:
    """The maximum likelihood estimate of the chance of surviving `time`, with its exact interval.

    The estimate is 1 up to the fitted location. Just below the first failure, the interval
    rightly leaves it out. Where the true chance is 1, the coverage exceeds `level`.

    Parameters
    ----------
    data : Sample or array_like
        The failure times of a complete, type II, doubly censored or progressive test.
    time : float
        The age to be survived.
    level : float
        The confidence level, between 0 and 1.
    side : {"two-sided", "lower", "upper"}
        Both limits, a lower bound alone, or an upper bound alone.
    loc : float, optional
        The location, if it is known. 0 gives the one-parameter law.
    model : OrderStatistics, optional
        How the values arose, if they are records or other generalized order statistics.

    Returns
    -------
    Interval
        The estimate and its limits.

    Raises
    ------
    ValueError
        If the censoring leaves no exact method, or the values are too few or all equal.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.reliability_interval(ll.dataset("personnel_carriers"), 500)
    Interval(estimate=0.667185, lower=0.513427, upper=0.772187, level=0.95)
    """
    seen, time = observe(data, model, loc), checked_value("time", time, "real")
    if seen.loc is not None:
        age = max(time - seen.loc, 0.0)
        return transformed(
            _scale(seen, level, side), lambda scale: np.exp(-age / scale) if age else np.ones(3)
        )
    below, above = tail_areas(level, side)
    law, c = seen.first_failure, float(seen.values[0] - time) / seen.total
    hazard = np.log1p(seen.left / law.at_risk) - c * len(seen.values)

    def limit(p: float) -> float:
        """exp(-k), for the k at which the observed ratio is the p-quantile of its law."""
        if p == 1 or law.tails(c, 750.0)[0] < p:
            return 0.0
        if law.tails(c, 0.0)[0] >= p:
            return 1.0
        return float(np.exp(-rising_root(lambda k: law.tails(c, k)[0] - p, 0.0, law.lead)))

    return Interval(float(np.exp(-max(hazard, 0))), limit(1 - below), limit(above), float(level))


def mean_test(
    data: SampleLike,
    value: float,
    alternative: str = "two-sided",
    *,
    loc: float | None = None,
    model: OrderStatistics | None = None,
) -> ExactTest:
    """The exact test that the mean life is `value`.

    Parameters
    ----------
    data : Sample or array_like
        The failure times of a complete, type II, doubly censored or progressive test.
    value : float
        The mean life to test.
    alternative : {"two-sided", "less", "greater"}
        Where the truth lies, against the value tested, if that value is wrong.
    loc : float, optional
        The location, if it is known. 0 gives the one-parameter law.
    model : OrderStatistics, optional
        How the values arose, if they are records or other generalized order statistics.

    Returns
    -------
    ExactTest
        The estimate, the statistic and the p-value.

    Raises
    ------
    ValueError
        If the censoring leaves no exact method, or the values are too few or all equal.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.mean_test(ll.dataset("personnel_carriers"), 600, "greater")
    ExactTest(estimate=997.211, statistic=0.450551, pvalue=0.00195703)
    """
    return _test(observe(data, model, loc), 1.0, value, alternative)


def quantile_test(
    data: SampleLike,
    p: float,
    value: float,
    alternative: str = "two-sided",
    *,
    loc: float | None = None,
    model: OrderStatistics | None = None,
) -> ExactTest:
    """The exact test that a share `p` fails by the time `value`.

    Parameters
    ----------
    data : Sample or array_like
        The failure times of a complete, type II, doubly censored or progressive test.
    p : float
        The share that has failed, between 0 and 1; 0.1 gives the B10 life.
    value : float
        The time to test.
    alternative : {"two-sided", "less", "greater"}
        Where the truth lies, against the value tested, if that value is wrong.
    loc : float, optional
        The location, if it is known. 0 gives the one-parameter law.
    model : OrderStatistics, optional
        How the values arose, if they are records or other generalized order statistics.

    Returns
    -------
    ExactTest
        The estimate, the statistic and the p-value.

    Raises
    ------
    ValueError
        If the censoring leaves no exact method, or the values are too few or all equal.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.quantile_test(ll.dataset("personnel_carriers"), 0.5, 500)
    ExactTest(estimate=726.686, statistic=0.257127, pvalue=0.0324743)
    """
    return _test(observe(data, model, loc), standard_quantile(p), value, alternative)
