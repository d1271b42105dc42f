"""Predict a later ordered value, or reconstruct an earlier one, from those that were seen."""

from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

import numpy as np

from .._base import Array, ArrayLike
from .._base.inputs import as_floats
from .._base.levels import tail_areas
from .._base.limits import one_of, whole_number
from ..estimators.engine import differ
from ..inference.pivots import Interval, normalised_spacings
from ..lifedata.samples import SampleLike
from .observed import observe
from .order_statistics import OrderStatistics, checked_model
from .waits import WaitRatio

UNBIASED = ("total", "range")
METHODS = (*UNBIASED, "total_mle", "total_invariant", "range_mle")


@dataclass(frozen=True, eq=False)
class Predictor:
    """A rule for the value at rank `target`, from those at ranks `first` to `last`.

    It steps out from the nearer end by `weight` times a measure of spread. Errors are in units of
    the scale. To predict from one sample, `predict` is simpler.

    Parameters
    ----------
    model : OrderStatistics
        How the values arise.
    first, last : int
        The ranks of the first and last values seen. Rank 0 is the location, if that is known.
    target : int
        The rank to predict, before `first` or after `last`.
    method : str
        "total" measures spread by the total time on test, and "range" by the range. Both are
        unbiased. "total_mle", "total_invariant" and "range_mle" are the rules for a known location,
        with that estimate in its place.

    Raises
    ------
    ValueError
        If the ranks do not suit the model or the method.

    Examples
    --------
    >>> import lifelaws as ll
    >>> model = ll.exponential.OrderStatistics.ordinary(5)
    >>> rule = ll.exponential.Predictor(model, first=1, last=3, target=5)
    >>> round(rule.weight, 4), round(rule.mse, 4)
    (0.75, 2.375)
    """

    model: OrderStatistics
    first: int
    last: int
    target: int
    method: str = "total"

    def __post_init__(self) -> None:
        ranks = len(checked_model(self.model))
        for name in ("first", "last", "target"):
            least = self.first + 1 if name == "last" else int(name == "target")
            object.__setattr__(self, name, whole_number(getattr(self, name), name, least, ranks))
        if self.first <= self.target <= self.last:
            raise ValueError(
                f"rank {self.target} is among those seen ({self.first} to {self.last}); "
                "choose an earlier or a later one"
            )
        one_of(self.method, "method", METHODS)
        if self.method not in UNBIASED and self.first != 1:
            raise ValueError(
                f"method {self.method!r} estimates the location, so the values must start at "
                "rank 1; use 'total' or 'range'"
            )

    @property
    def _ahead(self) -> bool:
        return self.target > self.last

    @property
    def _on_total(self) -> bool:
        return self.method.startswith("total")

    @cached_property
    def _rates(self) -> tuple[Array, Array]:
        """The rates of the waits that make up the gap to the target, and the spread."""
        rates = self.model.at_risk
        gap = rates[self.last : self.target] if self._ahead else rates[self.target : self.first]
        seen = rates[self.first : self.last]
        return gap, np.ones_like(seen) if self._on_total else seen

    def _sums(self, power: int) -> list[float]:
        """The means (power 1) or the variances (power 2) of the gap and of the spread."""
        return [float((1 / rates**power).sum()) for rates in self._rates]

    @cached_property
    def pivot(self) -> WaitRatio:
        """The law of the gap to the target over the spread, with `cdf`, `sf` and `ppf`."""
        return WaitRatio(*self._rates)

    @cached_property
    def weight(self) -> float:
        """The multiple of the spread by which the rule steps out."""
        gap, spread = self._sums(1)
        divisors = {
            "total_mle": self.last,
            "total_invariant": self.last**2 / (self.last + 1),
            "range_mle": spread + 1 / self.model.at_risk[0],
        }
        return float(gap / divisors.get(self.method, spread))

    @property
    def bias(self) -> float:
        """How far the rule steps beyond the target, on average."""
        gap, spread = self._sums(1)
        return 0.0 if self.method in UNBIASED else self.weight * spread - gap

    @property
    def mse(self) -> float:
        """The mean squared error of prediction, or of reconstruction."""
        gap, spread = self._sums(2)
        return float(gap + self.weight**2 * spread + self.bias**2)

    def closeness(self, other: "Predictor") -> float:
        """Pitman's measure: the chance that this rule lands nearer the target than `other`.

        Parameters
        ----------
        other : Predictor
            A rule with the same model, ranks and measure of spread.

        Returns
        -------
        float
            The chance. Above one half, this rule is the closer.

        Raises
        ------
        ValueError
            If the rules are the same, or differ in more than their weight.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.ordinary(5)
        >>> rule = ll.exponential.Predictor(model, first=1, last=3, target=5)
        >>> other = ll.exponential.Predictor(model, 1, 3, 5, method="total_mle")
        >>> round(rule.closeness(other), 4)
        0.5599
        """
        terms = attrgetter("model.at_risk", "first", "last", "target", "_on_total")
        if not isinstance(other, Predictor) or not all(
            map(np.array_equal, terms(self), terms(other))
        ):
            raise ValueError(
                "Pitman's measure is exact only for rules on the same model, ranks and measure "
                "of spread; compare others by simulation, with OrderStatistics.rvs"
            )
        if self.method == other.method:
            raise ValueError("the two rules are the same")
        tail = self.pivot.sf if self.weight > other.weight else self.pivot.cdf
        return float(tail((self.weight + other.weight) / 2))

    def _step(self, values: ArrayLike, multiple: float) -> Array:
        values, count = as_floats(values, "values"), self.last - self.first + 1
        if values.shape[-1:] != (count,):
            raise ValueError(
                f"ranks {self.first} to {self.last} need {count} values in each row, "
                f"but the shape is {values.shape}"
            )
        if not np.isfinite(values).all() or (np.diff(values) < 0).any():
            raise ValueError("the values must be finite, and in increasing order")
        start, end = values[..., 0], values[..., -1]
        spread = end - start
        if self._on_total:
            at_risk = self.model.at_risk[self.first : self.last]
            spread = normalised_spacings(values[..., 1:], at_risk, start).sum(axis=-1)
        if not differ(start, end).all():
            raise ValueError("all values are equal, so the scale cannot be estimated")
        return (end + multiple * spread if self._ahead else start - multiple * spread)[()]

    def point(self, values: ArrayLike) -> Array:
        """Predict the value at the target rank.

        Parameters
        ----------
        values : array_like
            The values at ranks `first` to `last`, or a matrix with such values in each row.

        Returns
        -------
        float or ndarray
            The prediction, or one for each row.

        Raises
        ------
        ValueError
            If the values are of the wrong count, out of order, or all equal.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.ordinary(5)
        >>> rule = ll.exponential.Predictor(model, first=1, last=3, target=5)
        >>> float(rule.point([10, 12, 16]))
        31.0
        """
        return self._step(values, self.weight)

    def limits(
        self, values: ArrayLike, level: float = 0.95, side: str = "two-sided"
    ) -> tuple[Array, Array]:
        """Exact lower and upper limits. A one-sided interval ends at the nearest value seen.

        Parameters
        ----------
        values : array_like
            The values at ranks `first` to `last`, or a matrix with such values in each row.
        level : float
            The confidence level, between 0 and 1.
        side : {"two-sided", "lower", "upper"}
            Both limits, a lower bound alone, or an upper bound alone.

        Returns
        -------
        lower, upper : float or ndarray
            The limits, or those of each row.

        Raises
        ------
        ValueError
            If the values are of the wrong count, out of order, or all equal.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.ordinary(5)
        >>> rule = ll.exponential.Predictor(model, first=1, last=3, target=5)
        >>> [round(float(limit), 1) for limit in rule.limits([10, 12, 16], level=0.9)]
        [18.2, 112.7]
        """
        below, above = tail_areas(level, side)
        lower, upper = self.pivot.ppf([below, 1 - above] if self._ahead else [1 - below, above])
        return self._step(values, lower), self._step(values, upper)


def predict(
    data: SampleLike,
    rank: int,
    level: float = 0.95,
    side: str = "two-sided",
    *,
    method: str = "total",
    loc: float | None = None,
    model: OrderStatistics | None = None,
) -> Interval:
    """The time of an unseen failure, later or earlier, with its exact interval.

    Without `model`, the units censored at the last failure are taken to run on, with no more
    withdrawals.

    Parameters
    ----------
    data : Sample or array_like
        The failure times of a complete, type II, doubly censored or progressive test.
    rank : int
        Which failure, counted from 1.
    level : float
        The confidence level, between 0 and 1.
    side : {"two-sided", "lower", "upper"}
        Both limits, a lower bound alone, or an upper bound alone.
    method : str
        One of the methods of `Predictor`.
    loc : float, optional
        The location, if it is known. 0 gives the one-parameter law.
    model : OrderStatistics, optional
        How the values arose, if they are records or other generalized order statistics.

    Returns
    -------
    Interval
        The prediction and its limits.

    Raises
    ------
    ValueError
        If that failure was seen, or the test cannot have so many; or if no exact method applies.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.predict(ll.Sample.type_ii([152, 210, 274, 391], n=10), rank=5)
    Interval(estimate=493.944, lower=393.617, upper=1138.36, level=0.95)
    """
    seen = observe(data, model, loc, gaps_only=True)
    if model is None:
        before = seen.at_risk[0] + np.arange(seen.left, 0, -1)
        after = np.arange(seen.at_risk[-1] - 1, 0, -1)
        model = OrderStatistics(np.concatenate([before, seen.at_risk, after]))
    if whole_number(rank, "rank", 1) > len(model):
        raise ValueError(
            f"there is no rank {rank}: the test can have only {len(model)} failures; "
            "give the units still running, as in Sample.type_ii(values, n)"
        )
    values = seen.values if loc is None else np.append(loc, seen.values)
    last = seen.left + len(seen.values)
    rule = Predictor(model, last - len(values) + 1, last, rank, method)
    lower, upper = rule.limits(values, level, side)
    return Interval(float(rule.point(values)), float(lower), float(upper), float(level))
