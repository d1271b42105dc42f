"""The three-parameter Weibull law, S(x) = exp(-((x - loc) / scale)^shape)."""

from math import inf

import numpy as np
from scipy.special import digamma, exprel, gamma

from .._base import Array, Values
from .base import Family
from .domains import Closed
from .extreme_value import GUMBEL
from .invertible import Invertible
from .numerics import TINY, log1mexp_of_log
from .standardised import match_line
from .threshold import WithThreshold
from .weibull import Weibull


class NearSmallestValue(Invertible):
    """-ln S = (1 + k z)^(1/k), with k = 1/shape and z = (x - centre) / spread; exp(z) at k = 0."""

    parameters = {
        "inverse_shape": Closed(0.0, lower_limit="smallest extreme value"),
        "centre": "location",
        "spread": "positive",
    }
    support = (-inf, inf)

    def to_parent(self, k: Array, centre: Array, spread: Array) -> tuple[Array, ...]:
        return 1 / k, spread / k, centre - spread / k

    def _log_h(self, x: Array, k: Array, centre: Array, spread: Array) -> Array:
        """The log of the cumulative hazard."""
        k = k + TINY
        return np.log1p(np.maximum(k * ((x - centre) / spread), -1)) / k

    def logsf(self, x: Array, *params: Array) -> Array:
        return -np.exp(self._log_h(x, *params))

    def logcdf(self, x: Array, *params: Array) -> Array:
        return log1mexp_of_log(self._log_h(x, *params))

    def cdf(self, x: Array, *params: Array) -> Array:
        return -np.expm1(self.logsf(x, *params))

    def log_hazard(self, x: Array, k: Array, centre: Array, spread: Array) -> Array:
        log_h = self._log_h(x, k, centre, spread)
        return np.where(log_h > -inf, (1 - k) * log_h - np.log(spread), -inf)

    def logpdf(self, x: Array, k: Array, centre: Array, spread: Array) -> Array:
        log_h = self._log_h(x, k, centre, spread)
        return np.where(log_h > -inf, (1 - k) * log_h - np.exp(log_h) - np.log(spread), -inf)

    def from_log_tail(self, log_s: Array, k: Array, centre: Array, spread: Array) -> Array:
        log_h = np.log(-log_s)
        return centre + spread * log_h * exprel(k * log_h)

    def bounds(self, k: Array, centre: Array, spread: Array) -> tuple[Values, Values]:
        with np.errstate(divide="ignore"):
            return centre - np.divide(spread, k), inf

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """The limit law, whose support holds any sample."""
        centre, spread = match_line(x, lambda u: -GUMBEL.isf(u))
        return [(0 * spread, centre, spread)]


class ThreeParameterWeibull(WithThreshold):
    title = "three-parameter Weibull"
    parameters = {"shape": "positive", "scale": "positive", "loc": "threshold"}
    plain: Family = Weibull()
    closure = NearSmallestValue()

    def to_closure(self, shape: Array, scale: Array, loc: Array) -> tuple[Array, ...]:
        return 1 / shape, loc + scale, scale / shape

    def information(self, shape: float, scale: float, loc: float) -> Array:
        if shape <= 2:
            raise ValueError(f"the Fisher information of {self.name} is infinite where shape <= 2")
        k, matrix = 1 / shape, np.empty((3, 3))
        matrix[:2, :2] = self.plain.information(shape, scale)
        matrix[2] = matrix[:, 2] = (
            (gamma(1 - k) - gamma(2 - k) * (1 + digamma(2 - k))) / scale,
            gamma(2 - k) * (shape / scale) ** 2,
            gamma(1 - 2 * k) * ((shape - 1) / scale) ** 2,
        )
        return matrix


FAMILIES = [ThreeParameterWeibull()]
