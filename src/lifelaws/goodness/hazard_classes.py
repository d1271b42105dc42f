"""Classes for censored samples: failures seen against those that the fitted hazard predicts."""

import numpy as np

from .._base import Array
from ..lifedata.batch import Batch
from .classes import Grouping, by_class, class_nodes, scatter_within
from .fitted import FittedLaws

VARIANCES = ("expected", "observed")


class _Exposure:
    """E(t), the sum over units of H(min(t, time last seen)): the failures expected by time t."""

    def __init__(self, hazards: Array, leaving: Array) -> None:
        self.at_risk = np.cumsum(leaving[::-1], axis=0)[::-1]
        self.hazards = hazards
        self.totals = np.cumsum(np.diff(hazards, axis=0, prepend=0) * self.at_risk, axis=0)

    def hazard_at(self, shares: Array) -> Array:
        """The cumulative hazard at which E reaches these shares of its total."""
        wanted, (length, count) = shares * self.totals[-1], self.totals.shape
        # One search serves all samples, with each shifted clear of the others.
        shift = 2.0 * np.arange(count)
        reached = np.nan_to_num(self.totals / self.totals[-1], nan=1.0) + shift
        found = np.searchsorted(reached.T.ravel(), (np.nan_to_num(shares) + shift).T).T
        at = np.clip(found - length * np.arange(count), 0, length - 1), np.arange(count)
        from_above = self.hazards[at] - (self.totals[at] - wanted) / self.at_risk[at]
        return np.where(at[0] == 0, wanted / self.at_risk[0], from_above)


def group_by_hazard(
    laws: FittedLaws, batch: Batch, classes: int | Array, variance: str
) -> Grouping:
    """Group right-censored samples; a count of classes gives each the same expected failures.

    Variances come from the failures that the fit expects, or from those observed.
    """
    family, x = laws.family, batch.x
    failed = np.ones_like(x) if batch.failed is None else batch.failed
    leaving = batch.leaving()
    n = leaving.sum(axis=0)
    # Before the support begins, nothing can fail.
    exposure = _Exposure(np.fmax(-laws.at(family.logsf, x), 0), leaving)

    def times(shares: Array) -> Array:
        hazard = exposure.hazard_at(shares)
        early = laws.at(family.ppf, -np.expm1(-hazard))
        return np.where(hazard < 1, early, laws.at(family.isf, np.exp(-hazard)))

    if isinstance(classes, int):
        limits = times(np.arange(1, classes)[:, None] / classes)
    else:
        limits = classes[:, None] + np.zeros(batch.size)
    index = sum((x >= limit for limit in limits), np.zeros(x.shape, int))
    shape = len(limits) + 1, batch.size
    bins = np.ravel(index * batch.size + np.arange(batch.size))

    def totals(values: Array) -> Array:
        """Sum a matrix, or each of several, within the classes."""
        if values.ndim == 3:
            return np.array([totals(matrix) for matrix in values])
        return np.bincount(bins, values.ravel(), shape[0] * shape[1]).reshape(shape).astype(float)

    staying = n - np.cumsum(totals(leaving), axis=0)[:-1]

    def accumulated(at_times: Array, at_limits: Array) -> Array:
        """The sum over units of what a function of time gains while they are in each class."""
        return totals(at_times * leaving) + by_class(staying * at_limits, 0)

    expected = accumulated(exposure.hazards, np.fmax(-laws.at(family.logsf, limits), 0))
    expected_slopes = -accumulated(laws.slopes(family.logsf, x), laws.slopes(family.logsf, limits))
    observed = totals(failed)
    scores = laws.slopes(family.log_hazard, x) * failed
    if variance == "expected":
        spread, sums = expected, expected_slopes
        shares = expected / exposure.totals[-1]
        below, above = np.cumsum(shares, axis=0)[:-1], np.cumsum(shares[::-1], axis=0)[-2::-1]
        u, _, weights, starts = class_nodes(below, above, fineness=2)
        at_nodes = laws.slopes(family.log_hazard, times(u))
        lost = scatter_within(at_nodes, weights * exposure.totals[-1], starts)
    else:
        spread, sums = observed, totals(scores)
        means = np.take_along_axis(sums / observed, index[None], axis=1)
        lost = np.einsum("aij,bij->abj", (scores - means) * failed, scores - means)
    return Grouping(
        limits=limits,
        observed=observed.astype(int),
        expected=expected,
        residuals=(observed - expected) / np.sqrt(spread),
        slopes=sums / np.sqrt(n * spread),
        lost=lost / n,
        score=(scores.sum(axis=1) - expected_slopes.sum(axis=1)) / np.sqrt(n),
        dimensions=len(expected),
    )
