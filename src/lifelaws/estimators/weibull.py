"""The Weibull likelihood: its own short solution, and Morice's ways to solve it."""

import numpy as np
from scipy.special import gammaln, poch

from .._base import Array, Values
from .._base.limits import whole_number
from ..families import Family
from ..families.domains import checked_value
from ..families.numerics import bisect
from ..lifedata.batch import Batch, column_total
from .estimates import FAILED, Estimates, Fixed, require_known
from .likelihood import maximum_likelihood
from .registry import estimator

WEIBULL = ("weibull",)
STEPS = 30
LAST_STEP = 1e-5  # relative to the shape; it leaves an error of about its square
FLATTEST = 1e-3  # the shape times the spread of ln x, below which the general search decides


def _exposure(batch: Batch) -> tuple[Array, Array | None]:
    """ln(time / last time), with the units that leave then, or minus those that enter."""
    times, weights = batch.x, None if batch.complete else batch.leaving()
    if batch.entered is not None and batch.entry is not None:
        times = np.concatenate([times, batch.entry])
        weights = np.concatenate([batch.leaving(), -batch.entered])
    return np.log(times) - np.log(batch.x[-1]), weights


def _powers(logs: Array, weights: Array | None, shape: Values) -> Array:
    powers = np.exp(shape * logs)  # at most 1, so nothing overflows
    return powers if weights is None else np.multiply(powers, weights, out=powers)


def scale_at(batch: Batch, shape: Values) -> Array:
    """The scale that maximises the likelihood at this shape, if every failure time is exact."""
    total = column_total(_powers(*_exposure(batch), shape))
    return batch.x[-1] * (total / batch.failure_count()) ** (1 / shape)


def _best_shape(batch: Batch) -> Array:
    """Newton's method on the likelihood at `scale_at`, which is concave in the shape.

    NaN where it does not settle.
    """
    logs, weights = _exposure(batch)
    seen = logs[: len(batch.x)] if batch.failed is None else logs[: len(batch.x)] * batch.failed
    mean, total = column_total(seen) / batch.failure_count(), np.add.reduce
    shape, moving = -1.6 / mean, np.ones(batch.size, dtype=bool)
    for _ in range(STEPS):
        powers = _powers(logs, weights, shape)
        factor = shape / total(powers)
        powers *= logs
        first = total(powers) * factor
        powers *= logs
        second = total(powers) * factor * shape
        step = (1 + shape * mean - first) / (1 + second - first * first)
        shape = shape + shape * np.maximum(step, -0.75) * moving
        moving &= np.abs(step) > LAST_STEP
        if not np.count_nonzero(moving):
            break
    # With late entry the maximum can lie at a shape of 0, where the steps are only rounding.
    return np.where(moving | (shape * mean > -FLATTEST), np.nan, shape)


def log_mean_ratio(failures: Values, shape: float) -> Array:
    """ln E[estimate / scale], for the maximum likelihood estimate at a known shape."""
    power = 1 / shape
    with np.errstate(all="ignore"):
        log_rise = np.log(poch(failures, power))
    fallback = gammaln(failures + power) - gammaln(failures)
    return np.where(np.isfinite(log_rise), log_rise, fallback) - power * np.log(failures)


@estimator("mle", WEIBULL, censored=True, field_data=True)
def likelihood(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    """Exact failure times leave one equation at most. The search takes all that is left over."""
    if "scale" in fixed or batch.left or batch.has_intervals:
        return maximum_likelihood(family, batch, fixed)
    shape = fixed["shape"] if "shape" in fixed else _best_shape(batch)
    found = Estimates.of(shape, scale_at(batch, shape))
    rest = ((found.status == FAILED) | (found.params[1] == 0)).nonzero()[0]
    if rest.size and not fixed:
        found.put(rest, maximum_likelihood(family, batch.take(rest), fixed))
    return found


@estimator("unbiased", WEIBULL, censored=True)
def unbiased(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    """Harter and Moore's scale: the maximum likelihood estimate over its exact relative mean."""
    require_known("shape", family, fixed)
    stopped_at_failure = batch.failed is None or np.all(
        (batch.failed == 1) | (batch.x == np.max(batch.x * batch.failed, axis=0))
    )
    if batch.left or not stopped_at_failure:
        raise ValueError(
            "this estimator is unbiased only for complete, type II and progressive samples; "
            "use 'mle'"
        )
    shape = fixed["shape"]
    factor = np.exp(-log_mean_ratio(batch.failure_count(), shape))
    return Estimates.of(shape, factor * scale_at(batch, shape))


def _refuse_known_scale(method: str, fixed: Fixed) -> None:
    if "scale" in fixed:
        raise ValueError(f"method {method!r} is not defined with the scale known; use 'mle'")


def _lloyd_lipow_shape(x: Array) -> Array:
    """Solve mean = scale_at(shape) Gamma(1 + 1/shape), without its idle root at shape = 1."""
    log_x = np.log(x) - np.log(x[-1])
    log_mean = np.log(np.exp(log_x).mean(axis=0))

    def gap(shape: Array) -> Array:
        shape = np.where(np.abs(shape - 1) < 1e-7, 1 + 1e-7, shape)
        log_scale = np.log(np.exp(shape * log_x).mean(axis=0)) / shape
        return (log_scale + gammaln(1 + 1 / shape) - log_mean) / (shape - 1)

    # The gap is negative near 0 and positive far out, for any values that are not all equal.
    return bisect(gap, 1e-6, 1e20)


@estimator("lloyd_lipow", WEIBULL)
def lloyd_lipow(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    """The likelihood equation for the scale, with the sample mean matched to find the shape."""
    _refuse_known_scale("lloyd_lipow", fixed)
    shape = fixed["shape"] if "shape" in fixed else _lloyd_lipow_shape(batch.x)
    return Estimates.of(shape, scale_at(batch, shape))


@estimator("iterated_mle", WEIBULL)
def iterated_likelihood(
    family: Family, batch: Batch, fixed: Fixed, *, start: float | None = None, steps: int = 1000
) -> Estimates:
    """Alternate the two likelihood equations, from the shape `start` or else Lloyd and Lipow's.

    Where the alternation settles, it gives the MLE. In some samples it swings for ever.
    """
    _refuse_known_scale("iterated_mle", fixed)
    steps = whole_number(steps, "steps", 1, 100_000)
    if "shape" in fixed:
        return likelihood(family, batch, fixed)
    current = (
        _lloyd_lipow_shape(batch.x) if start is None else checked_value("start", start, "positive")
    )
    log_x = np.log(batch.x) - np.log(batch.x[-1])
    shape, moving = np.full(batch.size, np.nan), np.arange(batch.size)
    for _ in range(steps):
        powers = np.exp(current * log_x)
        following = 1 / (column_total(powers, log_x) / column_total(powers) - log_x.mean(axis=0))
        settled = np.abs(following - current) <= 1e-10 * current
        shape[moving[settled]] = following[settled]
        if settled.all():
            break
        current, moving, log_x = following[~settled], moving[~settled], log_x[:, ~settled]
    reason = f"the iteration did not settle in {steps} steps; use 'mle'"
    return Estimates.of(shape, scale_at(batch, shape), reason=reason)
