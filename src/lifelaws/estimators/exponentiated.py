"""Estimators of the generalized exponential, which serve the generalized Rayleigh through x^2."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from scipy.interpolate import CubicSpline

from .._base import Array
from ..families import get_family
from ..families.exponentiated import GeneralizedExponential, cumulant
from ..lifedata.batch import Batch, column_total
from .estimates import Estimates, Fixed, require_known
from .likelihood import maximum_likelihood
from .moments import checked_ddof, sample_lmoment
from .percentile import percentile, plotting_positions
from .registry import estimator

PLAIN = ("generalized_exponential", "generalized_rayleigh")
ALL = (*PLAIN, "unit_generalized_exponential")
OUT_OF_RANGE = "the estimate of alpha is too close to zero, or too large, to compute"
_MEAN = partial(cumulant, 1)


def _squared_variation(alpha: Array) -> Array:
    return cumulant(2, alpha) / cumulant(1, alpha) ** 2


def _lmoment_odds(alpha: Array) -> Array:
    """l2 / (l1 - l2); the larger of two values is GE(2 alpha), so its mean is l1 + l2."""
    one, two = cumulant(1, alpha), cumulant(1, 2 * alpha)
    return (two - one) / (2 * one - two)


@cache
def _inverse(function: Callable[[Array], Array]) -> CubicSpline:
    """ln alpha as a spline in ln function(alpha), good to about ten digits."""
    least = -12 if function is _lmoment_odds else -300
    log_alpha = np.sinh(np.linspace(np.arcsinh(least), np.arcsinh(700), 6000))
    level = np.log(function(np.exp(log_alpha)))
    order = np.argsort(level)
    return CubicSpline(level[order], log_alpha[order], extrapolate=False)


def _match_mean(
    family: GeneralizedExponential,
    batch: Batch,
    fixed: Fixed,
    shape_of: Callable[[Array, Array], Array],
) -> Estimates:
    """Solve for the free parameters from the mean of t, and from `shape_of(t, mean)` for two."""
    top, power = batch.x[-1], family.power
    t = family.prepare(batch.x * (1 / top))
    mean = t.mean(axis=0)
    if "lam" in fixed:
        level = np.log(mean) + power * np.log(fixed["lam"] * top)
        return Estimates.of(np.exp(_inverse(_MEAN)(level)), fixed["lam"], reason=OUT_OF_RANGE)
    alpha = fixed["alpha"] if "alpha" in fixed else np.exp(shape_of(t, mean))
    return Estimates.of(alpha, (_MEAN(alpha) / mean) ** (1 / power) / top, reason=OUT_OF_RANGE)


@estimator("moments", PLAIN)
def modified_moments(
    family: GeneralizedExponential, batch: Batch, fixed: Fixed, *, ddof: int | None = None
) -> Estimates:
    """By default the variance is over n - 1 for x, and over n for x^2, as in the two sources."""
    lost = checked_ddof(int(family.power == 1) if ddof is None else ddof)

    def shape_of(t: Array, mean: Array) -> Array:
        centred = t - mean
        variance = column_total(centred, centred) / (len(t) - lost)
        return _inverse(_squared_variation)(np.log(variance / mean**2))

    return _match_mean(family, batch, fixed, shape_of)


@estimator("lmoments", PLAIN)
def modified_lmoments(family: GeneralizedExponential, batch: Batch, fixed: Fixed) -> Estimates:
    def shape_of(t: Array, mean: Array) -> Array:
        spread = sample_lmoment(t, 2)
        return _inverse(_lmoment_odds)(np.log(spread / (mean - spread)))

    return _match_mean(family, batch, fixed, shape_of)


@estimator("percentile", PLAIN)
def modified_percentile(
    family: GeneralizedExponential, batch: Batch, fixed: Fixed, *, position: str = "mean"
) -> Estimates:
    """With lam known, the regression is of ln p on ln F, which has a closed form."""
    if "lam" in fixed:
        log_p = np.log(plotting_positions(len(batch.x), position))[:, None]
        log_base = family.logcdf(batch.x, 1.0, fixed["lam"])
        alpha = column_total(log_p * log_base) / column_total(log_base, log_base)
        return Estimates.of(alpha, fixed["lam"], reason=OUT_OF_RANGE)
    top = batch.x[-1]
    t = np.maximum(family.prepare(batch.x * (1 / top)), np.finfo(float).tiny)
    estimates = percentile(get_family(PLAIN[0]), Batch(t), fixed, position=position)
    estimates.params[1] = estimates.params[1] ** (1 / family.power) / top
    return estimates


@estimator("mle", ALL, censored=True, field_data=True)
def likelihood(family: GeneralizedExponential, batch: Batch, fixed: Fixed) -> Estimates:
    if "lam" not in fixed or not batch.complete:
        return maximum_likelihood(family, batch, fixed)
    alpha = -len(batch.x) / column_total(family.logcdf(batch.x, 1.0, fixed["lam"]))
    return Estimates.of(alpha, fixed["lam"], reason=OUT_OF_RANGE)


@estimator("unbiased", ALL)
def unbiased(family: GeneralizedExponential, batch: Batch, fixed: Fixed) -> Estimates:
    """With lam known, n alpha over the MLE is a gamma variable, so its bias is n / (n - 1)."""
    require_known("lam", family, fixed)
    estimates = likelihood(family, batch, fixed)
    estimates.params[0] *= 1 - 1 / len(batch.x)
    estimates.reason = "the unbiased estimator needs two values or more, with a finite MLE"
    return estimates
