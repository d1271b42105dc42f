"""The probability of failing within an interval, accurate in both tails and however narrow."""

import numpy as np

from .._base import Array, Params
from ..families import Family
from ..families.numerics import Jet, log1mexp
from ..lifedata.batch import column_total
from .newton import Expansion
from .objective import chain_rule

EARLY = 1e-2  # below this share failed, differences are taken of F and not of S
NARROW = 1e-3  # of the nearer tail: an interval that holds less loses digits in a difference
LEVEL = 2e-2  # a log density that varies less than this over an interval is easy to integrate
# Lobatto's rule of four points on (0, 1).
_NODES = 0.5 + np.array([-1, -(5**-0.5), 5**-0.5, 1]) / 2
_WEIGHTS = np.array([1, 5, 5, 1]) / 12


def log_between(family: Family, lower: Array, upper: Array, params: Params) -> Array:
    """ln P(lower < X <= upper), for bounds inside the family's support."""
    whole, beyond = family.logsf(lower, *params), family.logsf(upper, *params)
    if (early := beyond > -EARLY).any():
        whole = np.where(early, family.logcdf(upper, *params), whole)
        beyond = np.where(early, family.logcdf(lower, *params), beyond)
    gap = np.maximum(whole - beyond, 0)
    result = np.where(whole == -np.inf, whole, whole + log1mexp(gap))
    if (narrow := (gap < NARROW * np.minimum(-beyond, 1)) & (lower < upper)).any():
        start, end, *values = (
            np.broadcast_to(part, narrow.shape)[narrow] for part in (lower, upper, *params)
        )
        logs = family.logpdf(start + (end - start) * _NODES[:, None], *values)
        area = logs[0] + np.log(_WEIGHTS @ np.exp(logs - logs[0])) + np.log(end - start)
        result[narrow] = np.where(np.ptp(logs, axis=0) < LEVEL, area, result[narrow])
    return result


def between_terms(near: Jet, far: Jet, counts: Array) -> Expansion:
    """Sum -counts * ln(exp(-near.value) - exp(-far.value)), with its gradient and Hessian.

    An interval too narrow for this difference gives NaN, and the search then uses `log_between`.
    """
    gap = far.value - near.value
    gap = np.where(counts, np.where(gap > NARROW**2 * far.value, gap, np.nan), 1)
    odds = 1 / np.expm1(gap)
    value = column_total(counts * (near.value + np.log1p(odds)))
    pull = counts * odds
    inner, outer = (counts + pull) * near.value, -pull * far.value
    gradient, hessian = chain_rule(near, inner, inner)
    more_gradient, more_hessian = chain_rule(far, outer, outer)
    pairs = zip(near.first, far.first, strict=True)
    widening = np.array([far.value * b - near.value * a for a, b in pairs])
    hessian += np.einsum("jib,kib->jkb", widening * (pull * (1 + odds)), widening)
    return value, gradient + more_gradient, hessian + more_hessian
