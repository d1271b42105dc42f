"""Small numerical tools shared by the laws."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.special import expit

from .._base import Array, Values

TINY = 1e-100  # stands for a parameter of 0, where a formula is 0/0

# Sums a product of its arguments over the failures; with none, it counts them.
Total: TypeAlias = Callable[..., Array]
# A log-likelihood, its gradient and its Hessian.
LikelihoodJet: TypeAlias = tuple[Array, list[Array], list[list[Array]]]


class Jet(NamedTuple):
    """A positive quantity, with the derivatives of its logarithm in the search coordinates.

    A positive parameter's coordinate is its logarithm; any other's is the parameter itself.
    `second` holds the entries (j, k) with j <= k, and leaves out those that are zero.
    """

    value: Array
    first: Sequence[Values]
    second: Mapping[tuple[int, int], Values]


def quick_expm1(z: Array) -> Array:
    """exp(z) - 1 for z >= 0, to 14 digits. Without AVX-512, NumPy's own takes twice as long."""
    result = np.exp(z)
    result -= 1
    return np.expm1(z, out=result, where=z < 1e-2)


def quick_log1p(r: Array) -> Array:
    """ln(1 + r) for a finite r >= 0, as the log of the rounded sum, plus what rounding took."""
    whole = r + 1
    lost = 1 - whole
    lost += r
    lost /= whole
    lost += np.log(whole, out=whole)
    return lost


def log1mexp(z: Values) -> Array:
    """ln(1 - exp(-z)) for z >= 0, accurate at both ends."""
    result = np.array(z, dtype=float)
    near, far = result < 1, result >= 1
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        # ln(-expm1(-z)) near 0, and log1p(-exp(-z)) beyond: each computed only where it is used.
        for near_step, far_step in ((np.expm1, np.exp), (np.log, np.log1p)):
            np.negative(result, out=result)
            near_step(result, out=result, where=near)
            far_step(result, out=result, where=far)
    return result


def log1mexp_of_log(log_z: Array) -> Array:
    """ln(1 - exp(-z)) from ln z, which stays right where z itself underflows."""
    with np.errstate(over="ignore"):
        return np.where(log_z < -40, log_z, log1mexp(np.exp(log_z)))


def log_minus_log1mexp(log_z: Array) -> Array:
    """ln(-ln(1 - exp(-z))) from ln z: turns ln(-ln F) into ln(-ln S), and back."""
    with np.errstate(divide="ignore", over="ignore"):
        z = np.exp(log_z)
        return np.where(z > 40, -z, np.log(-log1mexp_of_log(log_z)))


@cache
def half_nodes(step: float = 1 / 32, reach: float = 6.0) -> tuple[Array, Array]:
    """Tanh-sinh nodes u in (0, 1/2], and weights, to apply to g(u) + g(1 - u)."""
    t = np.arange(0, reach + step / 2, step)
    u = expit(-np.pi * np.sinh(t))
    weights = step * np.pi * np.cosh(t) * u * (1 - u)
    weights[0] /= 2
    return u, weights


def bisect(rising: Callable[[Array], Array], lower: float, upper: float) -> Array:
    """The root of an increasing function between two ends, elementwise, to the last bit.

    Doubles are ordered like their bit patterns, so 64 halvings search any range.
    """

    def flip(bits: Array) -> Array:
        return np.where(bits < 0, np.iinfo(np.int64).min - bits, bits)

    low, high = flip(np.array([lower, upper], dtype=float).view(np.int64))
    with np.errstate(all="ignore"):
        for _ in range(64):
            middle = (low >> 1) + (high >> 1) + (low & high & 1)
            below = rising(flip(middle).view(float)) < 0
            low, high = np.where(below, middle, low), np.where(below, high, middle)
    return flip(high).view(float)
