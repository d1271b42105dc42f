"""Estimators that draw a line on Weibull paper: through every point, or through Dubey's few."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from .._base import Array, Params
from .._base.limits import one_of, probability, whole_number
from ..families import Family
from ..lifedata.batch import Batch
from ..lifedata.samples import Sample
from .estimates import Estimates, Fixed
from .percentile import plotting_positions
from .registry import estimator
from .weibull import WEIBULL

NO_LINE = "its points on Weibull paper give no line of positive slope; use 'mle'"
DIRECTIONS = {
    "y_on_x": "y on x (probability on time)",
    "x_on_y": "x on y (time on probability)",
}
RANKS = {
    "mean": "mean ranks",
    "median": "exact median ranks",
    "blom": "Blom's ranks",
    "hazen": "Hazen's ranks",
}


def paper_height(p: Array) -> Array:
    """The height of a probability on Weibull paper, ln(-ln(1 - p))."""
    return np.log(-np.log1p(-p))


def paper_positions(batch: Batch, position: str) -> Array:
    """Estimates of F at each failure, from ranks adjusted for censoring by Johnson's method."""
    if batch.complete:
        return plotting_positions(len(batch.x), position)[:, None]
    failed = 1.0 if batch.failed is None else batch.failed
    at_risk = np.cumsum(batch.leaving()[::-1], axis=0)[::-1]
    n = int(at_risk[0, 0]) + batch.left
    ranks = n + 1 - (at_risk[0] + 1) * np.cumprod(1 - failed / (at_risk + 1), axis=0)
    return np.interp(ranks, np.arange(1, n + 1), plotting_positions(n, position))


def _line(
    x: Array, p: Array, fixed: Fixed, used: Array | None = None, direction: str = "y_on_x"
) -> Estimates:
    """The least-squares line of the height and ln x, over the points where `used` is 1."""
    weights = np.ones((len(x), 1)) if used is None else used
    # Measured from a point that is used, so that tied times give exactly no spread.
    origin = fixed.get("scale", np.max(x * weights, axis=0))
    log_x, height = np.log(x) - np.log(origin), paper_height(p)

    def mean(values: Array) -> Array:
        return (weights * values).sum(axis=0) / weights.sum(axis=0)

    def slope(across: Array, up: Array) -> Array:
        if direction == "y_on_x":
            return mean(across * up) / mean(across**2)
        return mean(up**2) / mean(across * up)

    if "scale" in fixed:
        return Estimates.of(slope(log_x, height), origin, reason=NO_LINE)
    shape = fixed.get("shape", slope(log_x - mean(log_x), height - mean(height)))
    return Estimates.of(shape, origin * np.exp(mean(log_x) - mean(height) / shape), reason=NO_LINE)


@estimator("regression", WEIBULL, censored=True)
def regression(
    family: Family, batch: Batch, fixed: Fixed, *, position: str = "mean", direction: str = "y_on_x"
) -> Estimates:
    """Rank regression. `position` is "mean", "median" (exact), "blom" or "hazen".

    "y_on_x" minimises the errors in the height on the paper, and "x_on_y" those in ln(time).
    """
    one_of(direction, "direction", DIRECTIONS)
    return _line(batch.x, paper_positions(batch, position), fixed, batch.failed, direction)


def regression_note(sample: Sample, position: str = "mean", direction: str = "y_on_x") -> str:
    """How a rank regression was made, since packages differ in both choices."""
    adjusted = "" if sample.kind == "complete" else ", adjusted for censoring by Johnson's method"
    return f"Rank regression of {DIRECTIONS[direction]}, with {RANKS[position]}{adjusted}."


def _checked_percentiles(percentiles: float | Sequence[float], free: int) -> Array:
    listed = np.ravel(percentiles).tolist()
    p = np.unique([probability(value, "each of percentiles") for value in listed])
    if len(p) < free:
        raise ValueError(f"{free} unknown parameters need as many distinct percentiles")
    return p


def percentile_variance(
    percentiles: float | Sequence[float], target: str, other_known: bool = False
) -> float:
    """The constant c in the large-sample variance of a percentile estimator.

    The variance is c shape^2 / n for the shape, and c (scale / shape)^2 / n for the scale.

    Parameters
    ----------
    percentiles : float or sequence of float
        The probabilities of the sample percentiles that the line goes through.
    target : {"shape", "scale"}
        The parameter that is estimated.
    other_known : bool
        Whether the other parameter is known.

    Returns
    -------
    float
        The constant c.

    Raises
    ------
    ValueError
        If `target` is unknown, a probability is not strictly between 0 and 1, or there are
        fewer distinct percentiles than unknown parameters.

    Examples
    --------
    >>> import lifelaws as ll
    >>> round(ll.weibull.percentile_variance([0.17, 0.97], "shape"), 2)
    0.92
    """
    if target not in ("shape", "scale"):
        raise ValueError(f"target must be 'shape' or 'scale', not {target!r}")
    p = _checked_percentiles(percentiles, 1 if other_known else 2)
    hazard, odds = -np.log1p(-p), p / (1 - p)
    covariance = np.minimum.outer(odds, odds) / np.outer(hazard, hazard)
    columns = [np.log(hazard), np.ones(len(p))][:: 1 if target == "shape" else -1]
    design = np.column_stack(columns[:1] if other_known else columns)
    if not design.any():
        return np.inf  # the 63.2nd percentile is the scale, whatever the shape
    weights = np.linalg.pinv(design)[0]
    return float(weights @ covariance @ weights)


@cache
def optimal_percentiles(
    target: str, other_known: bool = False, count: int | None = None
) -> tuple[float, ...]:
    """The probabilities that minimise `percentile_variance`.

    Parameters
    ----------
    target : {"shape", "scale"}
        The parameter that is estimated.
    other_known : bool
        Whether the other parameter is known.
    count : int, optional
        How many percentiles to use, 1 or 2. By default, one for each unknown parameter.

    Returns
    -------
    tuple of float
        The probabilities, in increasing order.

    Raises
    ------
    ValueError
        If `target` is unknown, or `count` is out of range.

    Examples
    --------
    >>> import lifelaws as ll
    >>> [round(p, 2) for p in ll.weibull.optimal_percentiles("shape")]
    [0.17, 0.97]
    """
    free = 1 if other_known else 2
    count = whole_number(free if count is None else count, "count", free, 2)

    def variance(logits: Params) -> float:
        return percentile_variance(expit(logits), target, other_known)

    start = min(combinations(np.arange(-3.0, 5.0), count), key=variance)
    best = minimize(variance, start, method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-13})
    return tuple(np.sort(expit(best.x)).round(6).tolist())


@estimator("dubey", WEIBULL)
def dubey(
    family: Family,
    batch: Batch,
    fixed: Fixed,
    *,
    percentiles: float | Sequence[float] | None = None,
) -> Estimates:
    """The line through sample percentiles. By default each parameter uses its optimal ones."""

    def through(chosen: float | Sequence[float]) -> Estimates:
        p = _checked_percentiles(chosen, 2 - len(fixed))
        ranks = np.ceil(len(batch.x) * p * (1 - 1e-12)).astype(int)  # 100 * 0.07 exceeds 7
        return _line(batch.x[ranks - 1], p[:, None], fixed)

    if percentiles is not None:
        return through(percentiles)
    estimates = [
        fixed[name] if name in fixed else through(optimal_percentiles(name, bool(fixed))).params[i]
        for i, name in enumerate(family.parameters)
    ]
    return Estimates.of(*estimates, reason=NO_LINE)
