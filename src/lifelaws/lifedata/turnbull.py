"""Turnbull's estimate of a survival function, for failures known only within intervals.

The unknowns are the steps of the cumulative hazard H = -ln S. A unit that entered at e and failed
in (l, u] adds H(e) - H(l) + ln(1 - exp(H(l) - H(u))) to the log-likelihood. That is concave, with
or without late entry, so a zero slope proves a maximum.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import isotonic_regression
from scipy.sparse.csgraph import connected_components

from .._base import Array, ArrayLike, BoolArray, IntArray
from .._base.levels import normal_reach, open_end, two_sided_level
from .kaplan_meier import (
    checked_age,
    log_log_limits,
    product_limit,
    warn_of_breaks,
    warn_of_few_units,
)
from .rows import Rows, distinct_rows
from .samples import Sample, SampleLike, as_sample
from .spans import spanning, sums_over

MOST_ROUNDS = 5000
CHEAP_ROUNDS = 40  # most samples settle in these; very uneven counts need full Newton steps
SLOPE = 1e-8  # relative to the units known to outlive a step; a smaller slope counts as zero
LARGEST_MATRIX = 2000  # steps above zero, for the limits and for a full Newton step


def turnbull(
    data: SampleLike,
    censored: ArrayLike | None = None,
    level: float = 0.95,
    *,
    age: float | None = None,
    side: str = "two-sided",
) -> pd.DataFrame:
    """Estimate survival with no law assumed, where failures may be known only within intervals.

    This is the curve of greatest likelihood. It falls within certain intervals, and the data do
    not say where within them. Where every failure time is exact, it is the Kaplan-Meier curve.
    If every unit entered late, it is the curve of units which have reached the earliest entry age.

    Parameters
    ----------
    data : array_like, Sample or scipy.stats.CensoredData
        The lifetimes. A `Sample` can hold intervals, entry ages and counts.
    censored : array_like of bool, optional
        True where a unit was still working at its time.
    level : float
        The confidence level, between 0 and 1.
    age : float, optional
        Give the survival of units that have outlived this age. With late entry, use it to pass
        over early ages at which few units were watched.
    side : {"two-sided", "lower", "upper"}
        "lower" gives a lower limit alone, and the end of the possible range for the other.

    Returns
    -------
    pandas.DataFrame
        A row for each fall, by the ``time`` at which it is over: ``since``, the age at which it
        may begin; the ``survival`` just after it; and ``lower`` and ``upper``. The limits are
        pointwise, from the observed information on the scale of ln(-ln S). They suit units
        inspected at shared ages, and are too narrow where each has ages of its own. With
        intervals, they are NaN where survival is zero or not unique, or beyond 2,000 falls.

    Raises
    ------
    ValueError
        If the input is bad, or `age` lies within a fall.

    Warns
    -----
    UserWarning
        If late entry leaves an age with no unit at risk, so that the curve cannot pass it.
    CoverageWarning
        Where every failure time is exact, as for `kaplan_meier`.

    Examples
    --------
    >>> import lifelaws as ll
    >>> from math import inf
    >>> found = ll.Sample.interval([0, 100, 200, 400], [200, 200, 400, inf], counts=[1, 1, 3, 5])
    >>> ll.turnbull(found).round(2)
           since  survival  lower  upper
    time
    200.0  100.0       0.8   0.41   0.95
    400.0  200.0       0.5   0.18   0.75
    """
    sample = as_sample(data, censored)
    start = checked_age(age, sample)
    curve = likeliest_curve(sample, two_sided_level(level, side), start)
    if len(curve) and curve["since"].iloc[0] < start:
        since, time = float(curve["since"].iloc[0]), float(curve.index[0])
        raise ValueError(
            f"the curve falls somewhere between {since:g} and {time:g}, so the share that reaches "
            f"the age {start:g} is unknown; give age={since!r} or age={time!r}"
        )
    warn_of_breaks(sample, start)
    warn_of_few_units(sample, start, curve)
    return curve.assign(**open_end(side))


def likeliest_curve(sample: Sample, level: float, start: float = -np.inf) -> pd.DataFrame:
    """The table of `turnbull`, from the first fall that ends after `start`."""
    z = normal_reach(level)
    if sample.since is None and not sample.left:
        curve = product_limit(sample, level, start)
        return curve.assign(since=curve.index)[["since", "survival", "lower", "upper"]]
    since, times, certain, problem = _steps(distinct_rows(sample))
    if sample.values.min() > 0 and not (np.isfinite(sample.lower) & (sample.lower < 0)).any():
        since = np.maximum(since, 0)
    hazards = problem.solve()
    falls = (hazards > 0) | certain
    shown = falls & (times > start)
    survival = np.exp(-np.cumsum(np.where(certain, np.inf, hazards)[shown]))
    variance = np.full(len(times), np.nan)
    if np.count_nonzero(hazards) <= LARGEST_MATRIX:
        skipped = int(np.count_nonzero(hazards[times <= start]))
        variance[hazards > 0] = problem.variances(hazards, skipped)
    lower, upper = log_log_limits(survival, np.where(survival > 0, variance[shown], np.nan), z)
    columns = {"since": since[shown], "survival": survival, "lower": lower, "upper": upper}
    return pd.DataFrame(columns, pd.Index(times[shown], name="time"))


def _steps(rows: Rows) -> tuple[Array, Array, BoolArray, "_Likelihood"]:
    """Where H may step: the start and end of each place, and whether the step is infinite.

    A place runs from a lower bound to the next upper bound or entry age, with no bound between.
    """
    entry = np.where(rows.entry > 0, rows.entry, -np.inf)
    ages, ranks = np.unique([rows.lower, rows.upper, entry], return_inverse=True)
    lower, upper, entered = 2 * ranks.reshape(3, -1) + 1
    lower -= lower == upper  # an exact time is an interval that starts just before it
    failed = np.isfinite(rows.upper)
    opens, closes = np.unique(lower), np.unique(np.append(upper[failed], entered))
    bounds = np.union1d(opens, closes)
    chosen = np.isin(bounds[:-1], opens) & np.isin(bounds[1:], closes)
    begins, ends = bounds[:-1][chosen], bounds[1:][chosen]
    first, last, joined = (np.searchsorted(ends, at, "right") for at in (lower, upper, entered))
    counts = rows.counts.astype(float)
    outliving = spanning(joined, first, counts, len(ends))
    # No unit is known to outlive such a step, so it accounts for every failure that it can.
    certain = (outliving == 0) & (spanning(first, last, counts * failed, len(ends)) > 0)
    passed = np.append(0, np.cumsum(certain))
    left = failed & (passed[first] == passed[last])
    pairs, index = np.unique(first[left] * (len(ends) + 1) + last[left], return_inverse=True)
    found = np.bincount(index, counts[left]).astype(float)
    problem = _Likelihood(pairs // (len(ends) + 1), pairs % (len(ends) + 1), found, outliving)
    return ages[begins // 2], ages[ends // 2], certain, problem


@dataclass(frozen=True)
class _Likelihood:
    """`counts` units failed in the steps from `first` up to `last`; `outliving` survived each."""

    first: IntArray
    last: IntArray
    counts: Array
    outliving: Array

    def solve(self) -> Array:
        """The best steps. EM settles the exact times, and isotonic Newton the wide intervals."""
        failing = self._total(self.counts)
        exposed, scale = np.maximum(failing + self.outliving, 1), np.maximum(self.outliving, 1)
        hazards = (failing > 0) / max(len(failing), 1)
        for done in range(MOST_ROUNDS):
            before = hazards
            hazards = hazards * (failing + self._total(self._pulls(hazards))) / exposed
            hazards = self._isotonic_step(hazards)
            if done >= CHEAP_ROUNDS and np.count_nonzero(hazards) <= LARGEST_MATRIX:
                hazards = self._newton_step(hazards)
            slopes = self._slopes(hazards) / scale
            settled = np.where(hazards > 0, np.abs(slopes), slopes) < SLOPE
            # In a very large sample, rounding can keep a slope above that.
            if settled.all() or np.abs(hazards - before).max() < 1e-15 * hazards.sum():
                needed = self._total(np.ones(len(self.counts)) / self._rises(hazards))
                return np.where(hazards * needed > 1e-7, hazards, 0.0)
        raise ValueError(f"Turnbull's estimate did not settle in {MOST_ROUNDS:,} rounds")

    def variances(self, hazards: Array, skipped: int) -> Array:
        """The variance of H after each step above zero, less H after `skipped` of them."""
        information = self._information(hazards)
        # With late entry, several curves can be equally likely. Those points have no variance.
        groups = connected_components(information != 0, directed=False)[1]
        others = (groups == groups[skipped]) & (np.arange(len(groups)) != skipped)
        variances = np.full(len(groups), np.nan)
        variances[others] = np.diag(np.linalg.inv(information[np.ix_(others, others)]))
        return variances[1:]

    def _information(self, hazards: Array) -> Array:
        """Minus the curvature in H, at the start and after each step above zero."""
        place = np.append(0, np.cumsum(hazards > 0))
        a, b, size = place[self.first], place[self.last], place[-1] + 1
        information, bends = np.zeros((size, size)), self._bends(hazards)
        for i, j, sign in ((a, a, 1), (b, b, 1), (a, b, -1), (b, a, -1)):
            np.add.at(information, (i, j), sign * bends)
        return information

    def _total(self, weights: Array) -> Array:
        return spanning(self.first, self.last, weights, len(self.outliving))

    def _rises(self, hazards: Array) -> Array:
        return sums_over(self.first, self.last, hazards)

    def _pulls(self, hazards: Array) -> Array:
        return self.counts / np.expm1(np.minimum(self._rises(hazards), 300))

    def _bends(self, hazards: Array) -> Array:
        pulls = self._pulls(hazards)
        return pulls * (1 + pulls / self.counts)

    def _slopes(self, hazards: Array) -> Array:
        return self._total(self._pulls(hazards)) - self.outliving

    def _isotonic_step(self, hazards: Array) -> Array:
        """Newton's step in H, by the diagonal of the curvature, held to curves that never fall."""
        live = self._total(self.counts) > 0
        if not live.any():
            return hazards
        place, bends = np.append(0, np.cumsum(live)), self._bends(hazards)
        ends = place[np.append(self.first, self.last)]
        weights = np.maximum(np.bincount(ends, np.tile(bends, 2), place[-1] + 1)[1:], 1e-12)
        slopes = self._slopes(hazards)
        target = np.cumsum(hazards[live]) - np.diff(slopes[live], append=0) / weights
        rising = np.maximum(isotonic_regression(target, weights=weights).x, 0)
        step = np.zeros(len(hazards))
        step[live] = np.diff(rising, prepend=0) - hazards[live]
        return self._along(hazards, step)

    def _newton_step(self, hazards: Array) -> Array:
        """Newton's step among the steps above zero, as far as keeps them so."""
        live, information = hazards > 0, self._information(hazards)[1:, 1:]
        information += np.diag(1e-12 * np.diag(information) + 1e-12)
        change = np.linalg.solve(information, -np.diff(self._slopes(hazards)[live], append=0))
        step = np.zeros(len(hazards))
        step[live] = np.diff(change, prepend=0)
        return self._along(hazards, step / np.max(-step[live] / hazards[live], initial=1))

    def _along(self, hazards: Array, step: Array) -> Array:
        """Go as far along a step as does not much overshoot the best point."""
        gain = self._slopes(hazards) @ step
        for length in 0.5 ** np.arange(30):
            moved = np.maximum(hazards + length * step, 0)
            if (self._rises(moved) > 0).all() and self._slopes(moved) @ step >= -0.5 * gain:
                return moved
        return hazards
