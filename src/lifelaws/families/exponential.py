"""The exponential law, S(x) = exp(-(x - loc) / scale), with and without its location."""

from math import comb, factorial, inf

import numpy as np

from .._base import Array, Values
from .invertible import Invertible
from .numerics import Jet


class Exponential(Invertible):
    name = "exponential"
    parameters = {"scale": "positive"}

    def logpdf(self, x: Array, scale: Array) -> Array:
        return -np.log(scale) - x / scale

    def logsf(self, x: Array, scale: Array) -> Array:
        return -x / scale

    def log_hazard(self, x: Array, scale: Array) -> Array:
        return np.zeros_like(x) - np.log(scale)

    def from_log_tail(self, log_s: Array, scale: Array) -> Array:
        return -scale * log_s

    def moment(self, order: int, scale: float) -> float:
        return float(np.prod(scale * np.arange(1.0, order + 1)))

    def information(self, scale: float) -> Array:
        return np.array([[1 / scale**2]])

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """Match the mean, and then the median, which one far value does not move."""
        return [(x.mean(axis=0),), (x[len(x) // 2] / np.log(2),)]

    def tail_jet(self, x: Array, scale: Array) -> Jet:
        return Jet(x / scale, [-1.0], {})

    def quantile_jet(self, p: Array, scale: Array) -> Jet:
        return Jet(self.ppf(p, scale), [1.0], {})


class TwoParameterExponential(Invertible):
    name = "two_parameter_exponential"
    title = "two-parameter exponential"
    parameters = {"loc": "threshold", "scale": "positive"}
    support = (-inf, inf)

    def logpdf(self, x: Array, loc: Array, scale: Array) -> Array:
        return np.where(x >= loc, -np.log(scale) - (x - loc) / scale, -inf)

    def logsf(self, x: Array, loc: Array, scale: Array) -> Array:
        return np.minimum(loc - x, 0) / scale

    def log_hazard(self, x: Array, loc: Array, scale: Array) -> Array:
        return np.where(x >= loc, -np.log(scale), -inf)

    def from_log_tail(self, log_s: Array, loc: Array, scale: Array) -> Array:
        return loc - scale * log_s

    def bounds(self, loc: Array, scale: Array) -> tuple[Values, Values]:
        return loc, inf

    def moment(self, order: int, loc: float, scale: float) -> float:
        terms = (
            comb(order, k) * factorial(k) * scale**k * loc ** (order - k) for k in range(order + 1)
        )
        return float(sum(terms))

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """A distance between cdfs can have a minimum for each count of values below loc.

        So start below each of the first few values, with the scale that the rest suggest, and
        once with a scale from the median, which one far value does not move.
        """
        n, starts = len(x), []
        for k in sorted({0, 1, 2, 3, 4, n // 8, n // 4} & set(range(max(1, n - 1)))):
            excess = (x[k:] - x[k]).sum(axis=0) / max(1, n - k - 1)
            scale = np.where(excess > 0, excess, 1.0)
            starts.append(((x[k - 1] + x[k]) / 2 if k else x[0] - scale / n, scale))
        middle = np.where(x[n // 2] > x[0], (x[n // 2] - x[0]) / np.log(2), starts[0][1])
        return [*starts, (x[0] - middle / n, middle)]


FAMILIES = [Exponential(), TwoParameterExponential()]
