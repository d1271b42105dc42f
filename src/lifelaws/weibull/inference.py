"""Intervals from a Weibull life test whose shape is known, so that x^shape is exponential."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

import numpy as np
from scipy.special import gammaln

from .._base import Array, ArrayLike
from .._base.display import call_form
from .._base.limits import positive, probability, whole_number
from ..families import get_family
from ..families.distributions import Distribution, distribution
from ..inference.existence import check_support
from ..inference.pivots import Interval, scale_interval, transformed
from ..lifedata.samples import Sample, SampleLike, as_sample, unit_by_unit
from .planning import checked_groups, unbiasing_factor


@dataclass(frozen=True, kw_only=True, repr=False)
class KnownShape:
    """All that a test says at a known shape: the MLE of the scale, and the count of failures.

    Make one from data with `known_shape`, or directly from a published summary. In each interval
    the estimate is the MLE. With no failure the MLE is infinite, and only lower limits are finite.

    Parameters
    ----------
    shape : float
        The known shape.
    scale : float
        The maximum likelihood estimate of the scale.
    failures : int
        The number of failures seen.
    time_terminated : bool
        False if the test ended at a failure, which makes the limits exact. True if units were
        stopped by the clock. Lower limits then allow for one more failure, with 2r + 2 degrees of
        freedom for r failures, and err on the safe side.
    exposure : float, optional
        In place of `scale` where nothing failed: (sum of time^shape)^(1 / shape) over the units,
        less entry^shape in that sum for a unit that entered late.

    Examples
    --------
    >>> import lifelaws as ll
    >>> test = ll.weibull.KnownShape(shape=2, scale=500, failures=8)
    >>> round(test.unbiased_scale, 1)
    507.9
    """

    shape: float
    scale: float = inf
    failures: int
    time_terminated: bool = False
    exposure: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "shape", positive(self.shape, "shape"))
        object.__setattr__(self, "failures", whole_number(self.failures, "failures", 0))
        if not isinstance(self.time_terminated, bool | np.bool_):
            raise ValueError(f"time_terminated must be True or False, not {self.time_terminated!r}")
        if self.failures:
            if self.exposure is not None:
                raise ValueError("exposure is for a test with no failures; give the scale alone")
            object.__setattr__(self, "scale", positive(self.scale, "scale"))
        elif self.scale != inf:
            raise ValueError("with a scale, failures must be at least 1; with none, give exposure")
        else:
            object.__setattr__(self, "exposure", positive(self.exposure, "exposure"))
            object.__setattr__(self, "time_terminated", True)

    def __repr__(self) -> str:
        if self.exposure is not None:
            return call_form("KnownShape", shape=self.shape, failures=0, exposure=self.exposure)
        clock = {"time_terminated": True} if self.time_terminated else {}
        return call_form(
            "KnownShape", shape=self.shape, scale=self.scale, failures=self.failures, **clock
        )

    @property
    def distribution(self) -> Distribution:
        """The fitted law."""
        if not self.failures:
            raise ValueError(
                "nothing failed, so no law is fitted; the data give lower limits alone, such as "
                "scale_interval(0.9, 'lower')"
            )
        return distribution("weibull", shape=self.shape, scale=self.scale)

    @property
    def unbiased_scale(self) -> float:
        """The unbiased estimate of the scale, from a test that ended at a failure."""
        if self.time_terminated:
            raise ValueError("the scale has an unbiased estimate only if a failure ended the test")
        return self.scale * unbiasing_factor(self.failures, self.shape)

    def scale_interval(self, level: float = 0.95, side: str = "two-sided") -> Interval:
        """Limits for the scale, the age by which 63.2% fail.

        Parameters
        ----------
        level : float
            The confidence level, between 0 and 1.
        side : {"two-sided", "lower", "upper"}
            Both limits, a lower bound alone, or an upper bound alone.

        Returns
        -------
        Interval
            The estimate and its limits.

        Examples
        --------
        >>> import lifelaws as ll
        >>> test = ll.weibull.KnownShape(shape=2, scale=500, failures=8)
        >>> test.scale_interval(0.9, "lower")
        Interval(estimate=500, lower=412.202, upper=inf, level=0.9)
        """
        return self._age_interval(0.0, level, side)

    def mean_interval(self, level: float = 0.95, side: str = "two-sided") -> Interval:
        """Limits for the mean life.

        Parameters
        ----------
        level : float
            The confidence level, between 0 and 1.
        side : {"two-sided", "lower", "upper"}
            Both limits, a lower bound alone, or an upper bound alone.

        Returns
        -------
        Interval
            The estimate and its limits.

        Examples
        --------
        >>> import lifelaws as ll
        >>> test = ll.weibull.KnownShape(shape=2, scale=500, failures=8)
        >>> test.mean_interval()
        Interval(estimate=443.113, lower=330.018, upper=674.387, level=0.95)
        """
        return self._age_interval(gammaln(1 + 1 / self.shape), level, side)

    def quantile_interval(self, p: float, level: float = 0.95, side: str = "two-sided") -> Interval:
        """Limits for the age by which a share `p` fail.

        Parameters
        ----------
        p : float
            The share that has failed, between 0 and 1; 0.1 gives the B10 life.
        level : float
            The confidence level, between 0 and 1.
        side : {"two-sided", "lower", "upper"}
            Both limits, a lower bound alone, or an upper bound alone.

        Returns
        -------
        Interval
            The estimate and its limits.

        Examples
        --------
        >>> import lifelaws as ll
        >>> test = ll.weibull.KnownShape(shape=2, scale=500, failures=8)
        >>> test.quantile_interval(0.1)
        Interval(estimate=162.296, lower=120.873, upper=247.004, level=0.95)
        """
        return self._age_interval(np.log(-np.log1p(-probability(p, "p"))) / self.shape, level, side)

    def reliability_interval(
        self, time: float, level: float = 0.95, side: str = "two-sided"
    ) -> Interval:
        """Limits for the probability of surviving to `time`.

        Parameters
        ----------
        time : float
            The age to be survived.
        level : float
            The confidence level, between 0 and 1.
        side : {"two-sided", "lower", "upper"}
            Both limits, a lower bound alone, or an upper bound alone.

        Returns
        -------
        Interval
            The estimate and its limits.

        Examples
        --------
        >>> import lifelaws as ll
        >>> test = ll.weibull.KnownShape(shape=2, scale=500, failures=8)
        >>> test.reliability_interval(100)
        Interval(estimate=0.960789, lower=0.930425, upper=0.982879, level=0.95)
        """
        log_hazard = self.shape * (np.log(positive(time, "time")) - np.log(self._unit))
        return self._interval(lambda ratio: np.exp(-np.exp(log_hazard - ratio)), level, side)

    @property
    def _unit(self) -> float:
        return self.exposure or self.scale

    def _interval(self, function: Callable[[Array], Array], level: float, side: str) -> Interval:
        """Limits for a function of ln (true scale / unit)^shape, which cannot overflow."""
        total, df = max(self.failures, 1), 2 * self.failures
        ratios = scale_interval(total, df, level, side) if df else Interval(inf, 0, inf, level)
        if self.time_terminated:
            cautious = scale_interval(total, df + 2, level, side)
            ratios = replace(ratios, lower=cautious.lower, level=cautious.level)
        return transformed(ratios, lambda ratio: function(np.log(ratio)))

    def _age_interval(self, log_multiple: float, level: float, side: str) -> Interval:
        return self._interval(
            lambda ratio: self._unit * np.exp(log_multiple + ratio / self.shape), level, side
        )


def known_shape(data: SampleLike, shape: float, censored: ArrayLike | None = None) -> KnownShape:
    """Analyse a life test at a known shape, even one in which nothing failed.

    The limits are exact for a complete, type II, progressive or sudden-death test. Where units
    were stopped at other times than the last failure, the test is taken as time-terminated, and
    the limits are the usual cautious ones; see `KnownShape`. A `Sample` may have counts and entry
    ages.

    Parameters
    ----------
    data : Sample or array_like
        The times.
    shape : float
        The known shape.
    censored : array_like of bool, optional
        True where the unit was still working.

    Returns
    -------
    KnownShape
        The estimate of the scale, with methods that give intervals.

    Raises
    ------
    ValueError
        If a time is not positive, or the time of a failure is not known.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.weibull.known_shape(ll.Sample.type_ii([152, 210, 274, 391], n=10), shape=2)
    KnownShape(shape=2, scale=550.556, failures=4)

    Six units are still running, and none has failed:

    >>> test = ll.weibull.known_shape([500, 500, 750, 750, 1000, 1200], 2, censored=[True] * 6)
    >>> test.scale_interval(0.9, "lower")
    Interval(estimate=inf, lower=1328.69, upper=inf, level=0.9)
    """
    sample, shape = as_sample(data, censored), positive(shape, "shape")
    times, failed = sample.values, ~sample.censored
    if sample.left or sample.since is not None:
        raise ValueError(
            "these limits are not exact when the times of some failures were not seen; use "
            f"fit(data, 'weibull', fixed={{'shape': {shape:g}}}).interval()"
        )
    check_support(sample, get_family("weibull"))
    top, failures = times.max(), sample.failure_count
    with np.errstate(divide="ignore"):  # the share of each unit's hazard that was watched
        watched = -np.expm1(shape * np.log(sample.entry / times))
    total = ((sample.counts + sample.removed) * watched) @ (times / top) ** shape  # no overflow
    with np.errstate(over="ignore"):
        size = top * (total / max(failures, 1)) ** (1 / shape)
    if not 0 < size < inf:
        raise ValueError(f"at a shape of {shape:g}, the scale lies beyond floating-point numbers")
    if not failures:
        return KnownShape(shape=shape, failures=0, exposure=size)
    by_clock = bool((times[~failed] != times[failed].max()).any())
    return KnownShape(shape=shape, scale=size, failures=failures, time_terminated=by_clock)


def sudden_death(first_failures: SampleLike, group_size: int, groups: int | None = None) -> Sample:
    """The sample from groups of units that each stop at their first failure.

    Parameters
    ----------
    first_failures : array_like
        The time of each group's first failure.
    group_size : int
        The number of units in a group.
    groups : int, optional
        The number of groups, if the test ended at the last of these times with others still
        running.

    Returns
    -------
    Sample
        A progressive sample, which `known_shape` and `lifelaws.fit` accept.

    Raises
    ------
    ValueError
        If the times are censored, or outnumber the groups.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.weibull.sudden_death([152, 210, 274], group_size=4).n
    12
    """
    sample = unit_by_unit(as_sample(first_failures), "a sudden-death test")
    if sample.kind != "complete":
        raise ValueError("give the first failures alone, and count running groups in `groups`")
    size, count = whole_number(group_size, "group_size", 1), len(sample)
    groups = whole_number(count if groups is None else groups, "groups", 1)
    checked_groups(groups * size, count, size)
    removed = np.full(count, size - 1)
    removed[-1] += (groups - count) * size
    return Sample(np.sort(sample.values), removed=removed, unit=sample.unit)
