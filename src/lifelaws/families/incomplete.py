"""Logarithms of the incomplete gamma and beta functions, which stay finite where they underflow."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import betainc, betaincc, betaln, gammainc, gammaincc, gammaln

from .._base import Array, Values

_DEPTH = 40  # of the continued fractions, which converge fast so far into a tail


def _log_tail(
    tail: Callable[..., Array], rest: Callable[..., Array], far: Callable[..., Array], *args: Array
) -> Array:
    """ln tail(*args), from the other tail near 1 and from `far` near underflow."""
    arrays = np.broadcast_arrays(*args)
    value = np.asarray(tail(*arrays))
    result = np.asarray(np.log(value))
    high, low = value > 0.99, value < 1e-280
    result[high] = np.log1p(-rest(*(a[high] for a in arrays)))
    if low.any():
        result[low] = far(*(a[low] for a in arrays))
    return result


def _far_lower_gamma(a: Array, z: Array) -> Array:
    """SciPy's hyp1f1 gives the same factor, but its time grows without limit with the shape."""
    fraction: Values = 1.0
    for m in range(_DEPTH // 5, -1, -1):  # two terms a turn, and the tail is at least 35 sd out
        fraction = 1 + (m + 1) / (a + 2 * m + 2) * z / ((a + 2 * m + 1) * fraction)
        fraction = 1 - (a + m) / (a + 2 * m) * z / ((a + 2 * m + 1) * fraction)
    return a * np.log(z) - z - gammaln(a + 1) - np.log(fraction)


def _far_upper_gamma(a: Array, z: Array) -> Array:
    fraction: Values = 0.0
    for k in range(_DEPTH, 0, -1):
        fraction = k * (k - a) / (z + 2 * k + 1 - a - fraction)
    return a * np.log(z) - z - gammaln(a) - np.log(z + 1 - a - fraction)


def _upper_beta(a: Array, b: Array, x: Array) -> Array:
    """SciPy's betaincc is slow, and is needed only where 1 - x loses the digits of x."""
    value, small = np.asarray(betainc(b, a, 1 - x)), x < 1e-3
    value[small] = betaincc(a[small], b[small], x[small])
    return value


def _beta_fraction(a: Array, b: Array, x: Array) -> Array:
    """ln of I_x(a, b) over x^a (1 - x)^b."""
    fraction: Values = 1.0
    for m in range(_DEPTH, -1, -1):
        fraction = 1 + (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2) * fraction)
        fraction = 1 - (a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1) * fraction)
    return -np.log(a * fraction) - betaln(a, b)


def _far_lower_beta(a: Array, b: Array, x: Array) -> Array:
    return a * np.log(x) + b * np.log1p(-x) + _beta_fraction(a, b, x)


def _far_upper_beta(a: Array, b: Array, x: Array) -> Array:
    return a * np.log(x) + b * np.log1p(-x) + _beta_fraction(b, a, 1 - x)


# The first two take (a, z), and the others (a, b, x).
log_lower_gamma = partial(_log_tail, gammainc, gammaincc, _far_lower_gamma)
log_upper_gamma = partial(_log_tail, gammaincc, gammainc, _far_upper_gamma)
log_lower_beta = partial(_log_tail, betainc, _upper_beta, _far_lower_beta)
log_upper_beta = partial(_log_tail, _upper_beta, betainc, _far_upper_beta)
