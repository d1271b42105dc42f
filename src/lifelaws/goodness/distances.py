"""Distances between a fitted cdf and the empirical one, or the Kaplan-Meier curve."""

import numpy as np

from .._base import Array
from ..estimators.distances import OBJECTIVES, midpoints
from ..lifedata.batch import Batch
from ..lifedata.kaplan_meier import batch_survival
from .fitted import FittedLaws


def distance(test: str, laws: FittedLaws, batch: Batch) -> Array:
    """Kolmogorov-Smirnov's D, Cramér-von Mises's W^2 or Anderson-Darling's A^2, for each sample."""
    family, n = laws.family, len(batch.x)
    threshold = any(family.parameters[name] == "threshold" for name in laws.names)
    if not batch.complete or (test == "ad" and threshold):
        return _to_kaplan_meier(test, laws, batch, threshold)
    if test == "ks":
        return np.abs(laws.at(family.cdf, batch.x) - midpoints(n)).max(axis=0) + 0.5 / n
    scaled = n * OBJECTIVES[test](n).value(family, batch, list(laws.params))
    return scaled + 1 / (12 * n) if test == "cvm" else scaled


def _to_kaplan_meier(test: str, laws: FittedLaws, batch: Batch, threshold: bool) -> Array:
    """The same distances, over the times at which the Kaplan-Meier curve G is known.

    G is a step function, so each integral in u = F(x) is a sum of closed forms.
    """
    failed = np.ones_like(batch.x) if batch.failed is None else batch.failed
    n = batch.leaving().sum(axis=0) + batch.left
    after = 1 - batch_survival(failed, batch.leaving() - failed, batch.left)
    log_s = laws.at(laws.family.logsf, batch.x)
    u = -np.expm1(log_s)
    seen_from_start = 0.0 if batch.left else 1.0
    if test == "ks":
        first = np.abs(u[0] - batch.left / n)
        before = np.abs(u[1:] - after[:-1]).max(axis=0, initial=0)
        return np.maximum(np.abs(u - after).max(axis=0), np.maximum(first, before))

    g, ends_in_failure = after[:-1], after[-1] == 1
    if test == "cvm":
        steps = ((u[1:] - g) ** 3 - (u[:-1] - g) ** 3).sum(axis=0)
        return n / 3 * (seen_from_start * u[0] ** 3 + steps + ends_in_failure * (1 - u[-1]) ** 3)

    log_f = laws.at(laws.family.logcdf, batch.x)
    rise = np.where(g > 0, g**2 * np.diff(log_f, axis=0), 0)
    steps = rise - (1 - g) ** 2 * np.diff(log_s, axis=0) - np.diff(u, axis=0)
    if threshold:  # an estimate at the first value makes F zero there, and that step infinite
        steps[np.isneginf(log_f[:-1])] = 0
    last = np.where(ends_in_failure, u[-1] - 1 - log_f[-1], 0)
    total = n * (steps.sum(axis=0) - seen_from_start * (log_s[0] + u[0]) + last)
    return np.where(np.isnan(total) & ~np.isnan(u[0]), np.inf, total)
