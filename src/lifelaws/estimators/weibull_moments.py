"""Weibull estimators that match moments: of the lifetimes, of their logarithms, or L-moments.

With the scale known they match the spread, because two shapes can give one mean.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import gammaln, zeta

from .._base import Array, Values
from ..families import Family
from ..lifedata.batch import Batch
from .estimates import Estimates, Fixed
from .moments import checked_ddof, sample_lmoment
from .registry import estimator
from .weibull import WEIBULL

NO_SPREAD = "the spread of the values is zero, or too extreme to give a shape; use 'mle'"


def squared_variation(failures: Values, shape: Values) -> Array:
    """Variance over squared mean of G^(1/shape), for G gamma on `failures`; 1 is a lifetime."""
    power = 1 / shape
    centre = failures + power
    direct = gammaln(centre + power) - 2 * gammaln(centre) + gammaln(failures)
    # That second difference cancels when its step is small, so use its Taylor series there.
    with np.errstate(all="ignore"):
        series = sum(zeta(2 * j, centre) * power ** (2 * j) / j for j in range(1, 8))
        return np.expm1(np.where(power < centre / 10, series, direct))


def _log_variation(shape: Array) -> Array:
    return np.log(squared_variation(1, shape)) / 2


def _log_deviation(shape: Array) -> Array:
    return _log_variation(shape) + gammaln(1 + 1 / shape)


def _log_second_lmoment(shape: Array) -> Array:
    return np.log(-np.expm1(-np.log(2) / shape)) + gammaln(1 + 1 / shape)


@cache
def _inverse(log_spread: Callable[[Array], Array]) -> CubicSpline:
    """ln shape as a spline in the log of a spread at unit scale, good to about ten digits."""
    log_shape = np.sinh(np.linspace(np.arcsinh(40), np.arcsinh(-6), 3000))
    return CubicSpline(log_spread(np.exp(log_shape)), log_shape, extrapolate=False)


def _shape_with(log_spread: Callable[[Array], Array], spread: Array) -> Array:
    return np.exp(_inverse(log_spread)(np.log(spread)))


def _deviation(values: Array, ddof: int) -> Array:
    centred = values - values.mean(axis=0)
    return np.sqrt((centred**2).sum(axis=0) / (len(values) - ddof))


def _with_mean(shape: Values, mean: Array) -> Estimates:
    return Estimates.of(shape, np.exp(np.log(mean) - gammaln(1 + 1 / shape)), reason=NO_SPREAD)


@estimator("moments", WEIBULL)
def weibull_moments(family: Family, batch: Batch, fixed: Fixed, *, ddof: int = 1) -> Estimates:
    """By default the variance is over n - 1, as Morice has it."""
    top = batch.x[-1]
    x = batch.x / top
    mean, deviation = x.mean(axis=0), _deviation(x, checked_ddof(ddof))
    if "scale" in fixed:
        shape = _shape_with(_log_deviation, deviation * top / fixed["scale"])
        return Estimates.of(shape, fixed["scale"], reason=NO_SPREAD)
    if "shape" in fixed:
        return _with_mean(fixed["shape"], mean * top)
    return _with_mean(_shape_with(_log_variation, deviation / mean), mean * top)


@estimator("lmoments", WEIBULL)
def weibull_lmoments(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    """The second L-moment over the mean is 1 - 2^(-1/shape)."""
    top = batch.x[-1]
    x = batch.x / top
    mean = x.mean(axis=0)
    if "shape" in fixed:
        return _with_mean(fixed["shape"], mean * top)
    spread = sample_lmoment(x - 1, 2)  # shifted, so that equal values give exactly zero
    if "scale" in fixed:
        shape = _shape_with(_log_second_lmoment, spread * top / fixed["scale"])
        return Estimates.of(shape, fixed["scale"], reason=NO_SPREAD)
    # The mean less the spread is the mean smaller value of a pair; this sum cannot cancel.
    smaller = np.linspace(2, 0, len(x)) @ x / len(x)
    return _with_mean(np.log(2) / np.log1p(spread / smaller), mean * top)


@estimator("gumbel_menon", WEIBULL)
def gumbel_menon(family: Family, batch: Batch, fixed: Fixed, *, ddof: int = 1) -> Estimates:
    """ln x has mean ln(scale) - 0.5772 / shape, and deviation pi / (shape sqrt 6)."""
    top = batch.x[-1]
    log_x = np.log(batch.x) - np.log(top)
    shape = fixed.get("shape", np.pi / np.sqrt(6) / _deviation(log_x, checked_ddof(ddof)))
    scale = fixed.get("scale", top * np.exp(log_x.mean(axis=0) + np.euler_gamma / shape))
    return Estimates.of(shape, scale, reason=NO_SPREAD)
