"""The Nadarajah-Haghighi law, S(x) = exp(1 - (1 + lam x)^alpha)."""

from functools import lru_cache

import numpy as np
from scipy.special import digamma, exprel

from .._base import Array, IntArray
from .domains import Closed
from .invertible import Invertible
from .numerics import TINY, Jet, LikelihoodJet, Total
from .reparameterised import Reparameterised

_SERIES = 1e-5  # below this c, derivatives in c cancel and come from their series


def _exponent_jet(x: Array, c: Array, rate: Array) -> tuple[Array, Array, Array, Array, Array]:
    """L = ln(1 + c rate x) / c; p = dL/dln(rate) and its square; two derivatives of L in c."""
    c = c + TINY
    inverse = 1 / c
    p = x * (c * rate)
    exponent = np.log1p(p)
    exponent *= inverse
    p /= 1 + p
    p *= inverse
    square = p * p
    first = p - exponent
    first *= inverse
    second = first + first
    second += square
    second *= -inverse
    small = np.flatnonzero(c < _SERIES)
    if small.size:
        near, z = p[:, small], p[:, small] * c[small]
        first[:, small] = near * near * (-1 / 2 - z / 3)
        second[:, small] = near * near * near * (2 / 3 + z / 2)
    return exponent, p, square, first, second


@lru_cache(maxsize=64)
def _start_table(n: int) -> tuple[IntArray, Array, Array, Array]:
    """Ranks, two weightings of their ln x, and what these come to along a grid of c at rate 1.

    The smallest values are the noisiest and say least about c, so they weigh least.
    """
    ranks = np.unique(np.linspace(0, n - 1, 64).round().astype(int))
    exponent = np.log1p(-np.log1p(-np.exp(digamma(ranks + 1) - digamma(n + 1))))
    level = (ranks + 1) / (ranks + 1).sum()
    weights = np.array([level, level * (exponent - level @ exponent)])
    c = np.sinh(np.linspace(0, 6, 61))
    return ranks, weights, c, weights @ np.log(exponent[:, None] * exprel(exponent[:, None] * c))


class NadarajahHaghighiClosure(Invertible):
    """c = 1 / alpha and rate = alpha lam. At c = 0 it is the Gompertz law exp(1 - exp(rate x))."""

    parameters = {"c": Closed(0.0, lower_limit="Gompertz"), "rate": "positive"}

    def to_parent(self, c: Array, rate: Array) -> tuple[Array, ...]:
        return 1 / c, c * rate

    def _exponent(self, x: Array, c: Array, rate: Array) -> Array:
        """ln(1 + H)."""
        c, v = c + TINY, rate * x
        return np.where(np.abs(c * v) < 1e-200, v, np.log1p(c * v) / c)

    def logsf(self, x: Array, c: Array, rate: Array) -> Array:
        return -np.expm1(self._exponent(x, c, rate))

    def cdf(self, x: Array, c: Array, rate: Array) -> Array:
        c = c + TINY
        return -np.expm1(-np.expm1(np.log1p(x * (c * rate)) * (1 / c)))

    def log_hazard(self, x: Array, c: Array, rate: Array) -> Array:
        return np.log(rate) + (1 - c) * self._exponent(x, c, rate)

    def logpdf(self, x: Array, c: Array, rate: Array) -> Array:
        exponent = self._exponent(x, c, rate)
        return np.log(rate) + (1 - c) * exponent - np.expm1(exponent)

    def from_log_tail(self, log_s: Array, c: Array, rate: Array) -> Array:
        exponent = np.log1p(-log_s)
        return exponent * exprel(c * exponent) / rate

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        ranks, weights, grid, (levels, slopes) = _start_table(len(x))
        level, slope = np.einsum("ki,ij->kj", weights, np.log(x[ranks]))
        c = np.interp(slope, slopes, grid)
        return [(c, np.exp(np.interp(c, grid, levels) - level))]

    def tail_jet(self, x: Array, c: Array, rate: Array) -> Jet:
        exponent, p, _, first, second = _exponent_jet(x, c, rate)
        h = np.expm1(exponent, out=exponent)
        inverse = 1 / h
        gain = 1 + inverse  # dln(H)/dL, whose own derivative is -gain / H
        along_c, along_rate = gain * first, gain * p
        first *= inverse
        second *= gain
        second -= first * along_c
        first += p
        first *= -along_rate
        inverse += c
        inverse *= p
        return Jet(
            h,
            [along_c, along_rate],
            {(0, 0): second, (0, 1): first, (1, 1): along_rate * (1 - inverse)},
        )

    def quantile_jet(self, p: Array, c: Array, rate: Array) -> Jet:
        exponent = np.log1p(-np.log1p(-p))
        c = c + TINY
        rise = np.expm1(c * exponent)
        ratio = exponent / rise
        first = ratio + exponent
        second = 1 / c**2 - ratio * first
        first -= 1 / c
        small = np.flatnonzero(c < _SERIES)
        first[:, small] = exponent / 2 + c[small] * exponent**2 / 12
        second[:, small] = exponent**2 / 12
        return Jet(rise * (1 / (c * rate)), [first, -1.0], {(0, 0): second})

    def likelihood_jet(self, x: Array, total: Total, c: Array, rate: Array) -> LikelihoodJet:
        exponent, p, square, first, second = _exponent_jet(x, c, rate)
        power = np.exp(exponent)
        sum_exponent, pulled = total(exponent), power * first
        residual = (1 - c) - power  # the derivative of ln f in L
        along_rate, bent = total(residual, p), total(residual, square)
        cross = -total(p) - bent - total(pulled, p)
        return (
            total() * np.log(rate) + (1 - c) * sum_exponent - total(power),
            [total(residual, first) - sum_exponent, total() + along_rate],
            [
                [total(residual, second) - 2 * total(first) - total(pulled, first), cross],
                [cross, along_rate - c * bent - total(power, square)],
            ],
        )


class NadarajahHaghighi(Reparameterised):
    title = "Nadarajah-Haghighi"
    parameters = {"alpha": "positive", "lam": "positive"}
    closure = NadarajahHaghighiClosure()

    def to_closure(self, alpha: Array, lam: Array) -> tuple[Array, ...]:
        return 1 / alpha, alpha * lam


FAMILIES = [NadarajahHaghighi()]
