"""The three-parameter generalized exponential, F(x) = (1 - exp(-lam (x - loc)))^alpha."""

from math import inf

import numpy as np

from .._base import Array, Values
from .domains import Closed
from .exponentiated import GeneralizedExponential
from .invertible import Invertible
from .numerics import TINY, log1mexp
from .threshold import WithThreshold


class NearGumbel(Invertible):
    """F = (1 - k exp(-z))^(1/k), with k = 1/alpha and z = (x - mode) / scale; Gumbel at k = 0."""

    parameters = {
        "inverse_alpha": Closed(0.0, lower_limit="Gumbel"),
        "mode": "location",
        "scale": "positive",
    }
    support = (-inf, inf)
    jet_tail = "lower"

    def to_parent(self, k: Array, mode: Array, scale: Array) -> tuple[Array, ...]:
        return 1 / k, 1 / scale, mode + scale * np.log(k)

    def logcdf(self, x: Array, k: Array, mode: Array, scale: Array) -> Array:
        k = k + TINY
        return np.log1p(-np.minimum(k * np.exp((mode - x) / scale), 1)) / k

    def logsf(self, x: Array, k: Array, mode: Array, scale: Array) -> Array:
        z = (x - mode) / scale
        return np.where(z > 100, -z, log1mexp(-self.logcdf(x, k, mode, scale)))

    def logpdf(self, x: Array, k: Array, mode: Array, scale: Array) -> Array:
        below = self.logcdf(x, k, mode, scale)
        return np.where(below > -inf, (1 - k) * below - (x - mode) / scale - np.log(scale), -inf)

    def from_log_tail(self, log_u: Array, k: Array, mode: Array, scale: Array) -> Array:
        k = k + TINY
        ratio = np.where(k * log_u > -1e-17, -log_u, -np.expm1(k * log_u) / k)
        return mode - scale * np.log(ratio)

    def bounds(self, k: Array, mode: Array, scale: Array) -> tuple[Values, Values]:
        with np.errstate(divide="ignore"):
            return mode + scale * np.log(k), inf

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """The Gumbel law with the sample's mean and variance."""
        scale = np.where(x[-1] > x[0], x.std(axis=0) * np.sqrt(6) / np.pi, 1.0)
        return [(0 * scale, x.mean(axis=0) - np.euler_gamma * scale, scale)]


class ThreeParameterGeneralizedExponential(WithThreshold):
    title = "three-parameter generalized exponential"
    parameters = {"alpha": "positive", "lam": "positive", "loc": "threshold"}
    plain = GeneralizedExponential()
    closure = NearGumbel()

    def to_closure(self, alpha: Array, lam: Array, loc: Array) -> tuple[Array, ...]:
        return 1 / alpha, loc + np.log(alpha) / lam, 1 / lam


FAMILIES = [ThreeParameterGeneralizedExponential()]
