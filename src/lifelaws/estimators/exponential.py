"""Estimators of the exponential law. The one-parameter law is the case loc = 0."""

import numpy as np

from .._base import Array, IntArray, Values
from .._base.limits import checked_seed, whole_number
from ..families import Family
from ..lifedata.batch import BLOCK_VALUES, Batch, column_total
from . import likelihood
from .estimates import Estimates, Fixed
from .percentile import plotting_positions
from .registry import estimator

LAWS = ("exponential", "two_parameter_exponential")
_NO_SPREAD = "no unit outlived the location, so the scale cannot be estimated"


def _known(family: Family, fixed: Fixed) -> tuple[Values | None, Values | None]:
    """The location and the scale, each None where it is to be estimated."""
    return fixed.get("loc") if "loc" in family.parameters else 0.0, fixed.get("scale")


def _estimates(
    family: Family,
    batch: Batch,
    known_loc: Values | None,
    loc: Values,
    scale: Values,
    why: str = _NO_SPREAD,
) -> Estimates:
    scale = np.where(scale > 0, scale, np.nan)
    if known_loc is not None:  # a failure cannot come before it
        scale = np.where(batch.first_failure() >= known_loc, scale, np.nan)
    return Estimates.of(*((loc, scale) if "loc" in family.parameters else (scale,)), reason=why)


def _exposure(batch: Batch, origin: Values) -> Array:
    """The total time on test after `origin`, of the units that were not censored on the left."""
    lived = np.maximum(batch.x - origin, 0)
    if batch.entered is not None and batch.entry is not None:
        lived = np.where(batch.entered, np.minimum(lived, batch.x - batch.entry), lived)
    return column_total(lived) if batch.complete else column_total(lived, batch.leaving())


def _units_seen(batch: Batch) -> Values:
    return len(batch.x) if batch.complete else column_total(batch.leaving())


def _solve_scale(gaps: Array, weights: Values, total: Array) -> Array:
    """The root s of sum(weight * gap / (exp(gap / s) - 1)) = total; a zero gap contributes s.

    Each term is increasing and convex in s, and above s - gap / 2. Newton's method, from the
    root of those lines, therefore falls steadily to the only solution.
    """
    weights = np.broadcast_to(weights, gaps.shape)
    scale = (total + column_total(weights, gaps) / 2) / column_total(weights)
    for _ in range(100):
        t = gaps / scale
        share = np.where(t > 0, t / np.expm1(t), 1.0)
        excess = column_total(weights, share) - total / scale
        step = excess / column_total(weights, share, share + t)
        scale = scale * (1 - step)
        if not (np.abs(step) > 1e-9).any():
            break
    return np.where(np.abs(step) > 1e-9, np.nan, scale)


@estimator("mle", LAWS, censored=True, field_data=True)
def maximum_likelihood(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    """The likelihood rises with the location up to the first failure, unless some went unseen."""
    if batch.has_intervals:
        return likelihood.maximum_likelihood(family, batch, fixed)
    loc, scale = _known(family, fixed)
    first, failures = batch.first_failure(), batch.failure_count()
    if loc is None:
        scale = _exposure(batch, first) / failures if scale is None else scale
        lead = np.log1p(batch.left / _units_seen(batch))
        return _estimates(family, batch, None, first - scale * lead, scale)
    if not batch.left:
        return _estimates(family, batch, loc, loc, _exposure(batch, loc) / failures)
    gaps, weights = np.array([first - loc, 0 * first]), np.array([[batch.left], [failures]])
    scale = np.where(first > loc, _solve_scale(gaps, weights, _exposure(batch, loc)), np.nan)
    why = "units failed before the first value, so the location must lie below it"
    return _estimates(family, batch, loc, loc, scale, why)


@estimator("unbiased", LAWS, censored=True)
def unbiased(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    """The best linear unbiased estimates, for tests whose censoring follows the failures."""
    if batch.failed is not None:
        raise ValueError(
            "method 'unbiased' needs a number of failures fixed in advance, as in Sample.type_ii "
            "or Sample.progressive; for units censored at other times, use 'mle'"
        )
    loc, scale = _known(family, fixed)
    first, spacings = batch.x[0], len(batch.x) - 1
    # The mean and the variance of (first - loc) / scale.
    waits = 1 / (_units_seen(batch) + np.arange(batch.left + 1.0)[:, None])
    mean, variance = waits.sum(axis=0), (waits**2).sum(axis=0)
    if loc is None:
        scale = _exposure(batch, first) / spacings if scale is None else scale
        return _estimates(family, batch, None, first - scale * mean, scale)
    total = _exposure(batch, first) + (first - loc) * mean / variance
    return _estimates(family, batch, loc, loc, total / (spacings + mean**2 / variance))


@estimator("mps", LAWS)
def maximum_spacings(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    loc, scale = _known(family, fixed)
    x = batch.x
    if loc is not None:
        scale = _solve_scale(np.diff(x, axis=0, prepend=loc), 1.0, _exposure(batch, loc))
        return _estimates(family, batch, loc, loc, scale)
    if scale is None:
        scale = _solve_scale(np.diff(x, axis=0), 1.0, _exposure(batch, x[0]))
    return _estimates(family, batch, None, x[0] - scale * np.log1p(1 / len(x)), scale)


@estimator("quantile", LAWS)
def elemental_quantiles(
    family: Family,
    batch: Batch,
    fixed: Fixed,
    *,
    position: str = "mean",
    pairs: int = 100_000,
    seed: int = 0,
) -> Estimates:
    """The medians of the lines through pairs of points of the exponential probability plot.

    Where a sample has more than `pairs` pairs, that many are drawn at random. They depend only
    on the sample size and `seed`. With one parameter known, each point gives an estimate.
    """
    loc, scale = _known(family, fixed)
    n, x = len(batch.x), np.ascontiguousarray(batch.x.T)
    pairs, seed = whole_number(pairs, "pairs", 1), checked_seed(seed)
    scores = -np.log1p(-plotting_positions(n, position))
    why = "most values are tied, so the median of the elemental scales is zero; use 'mle'"
    if loc is not None:
        return _estimates(family, batch, loc, loc, _row_medians((x - loc) / scores), why)
    if scale is not None:
        return _estimates(family, batch, None, _row_medians(x - scale * scores), scale)
    i, j = _index_pairs(n, pairs, seed)
    score, per_score = scores[i], 1 / (scores[j] - scores[i])
    loc, scale = np.empty((2, batch.size))
    height = max(1, BLOCK_VALUES // 4 // len(i))
    for top in range(0, batch.size, height):
        rows = slice(top, top + height)
        intercepts, slopes = x[rows].take(i, axis=1), x[rows].take(j, axis=1)
        slopes -= intercepts
        slopes *= per_score
        intercepts -= slopes * score
        loc[rows], scale[rows] = _row_medians(intercepts), _row_medians(slopes)
    return _estimates(family, batch, None, loc, scale, why)


def _index_pairs(n: int, most: int, seed: int) -> tuple[IntArray, ...]:
    """Every pair of distinct ranks, or `most` of them drawn uniformly with replacement."""
    if n * (n - 1) // 2 <= most:
        return np.triu_indices(n, 1)
    rng = np.random.default_rng(seed)
    first = rng.integers(n, size=most)
    return first, (first + rng.integers(1, n, size=most)) % n


def _row_medians(values: Array) -> Array:
    """Reorders each row in place. One partition is several times faster than `np.median`'s two."""
    half, odd = divmod(values.shape[1], 2)
    values.partition(half, axis=1)
    return values[:, half] if odd else (values[:, :half].max(axis=1) + values[:, half]) / 2
