"""The Weibull law, S(x) = exp(-(x / scale)^shape)."""

import numpy as np
from scipy.special import gamma

from .._base import Array
from .invertible import Invertible
from .numerics import Jet, LikelihoodJet, Total, log1mexp_of_log


class Weibull(Invertible):
    name = "weibull"
    title = "Weibull"
    parameters = {"shape": "positive", "scale": "positive"}

    def logpdf(self, x: Array, shape: Array, scale: Array) -> Array:
        log_x = np.log(x)
        w = shape * (log_x - np.log(scale))
        return np.log(shape) - log_x + w - np.exp(w)

    def logsf(self, x: Array, shape: Array, scale: Array) -> Array:
        return -np.exp(shape * (np.log(x) - np.log(scale)))

    def logcdf(self, x: Array, shape: Array, scale: Array) -> Array:
        return log1mexp_of_log(shape * (np.log(x) - np.log(scale)))

    def cdf(self, x: Array, shape: Array, scale: Array) -> Array:
        return -np.expm1(self.logsf(x, shape, scale))

    def log_hazard(self, x: Array, shape: Array, scale: Array) -> Array:
        return np.log(shape / scale) + (shape - 1) * (np.log(x) - np.log(scale))

    def from_log_tail(self, log_s: Array, shape: Array, scale: Array) -> Array:
        return scale * (-log_s) ** (1 / shape)

    def moment(self, order: int, shape: float, scale: float) -> float:
        return float(np.float64(scale) ** order * gamma(1 + order / shape))

    def information(self, shape: float, scale: float) -> Array:
        c = 1 - np.euler_gamma
        return np.array(
            [[(np.pi**2 / 6 + c**2) / shape**2, -c / scale], [-c / scale, (shape / scale) ** 2]]
        )

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """Match the first two L-moments of ln x, which follows a Gumbel law."""
        n, log_x = len(x), np.log(x)
        spread = np.einsum("i,ij->j", np.linspace(-1, 1, n), log_x) / n
        shape = np.where(x[-1] > x[0], np.log(2) / spread, 1.0)
        return [(shape, np.exp(log_x.mean(axis=0) + np.euler_gamma / shape))]

    def prepare(self, x: Array) -> Array:
        return np.log(x)

    def tail_jet(self, log_x: Array, shape: Array, scale: Array) -> Jet:
        w = shape * (log_x - np.log(scale))
        return Jet(np.exp(w), [w, -shape], {(0, 0): w, (0, 1): -shape})

    def quantile_jet(self, p: Array, shape: Array, scale: Array) -> Jet:
        w = np.log(-np.log1p(-p)) * (1 / shape)
        return Jet(scale * np.exp(w), [-w, 1.0], {(0, 0): w})

    def likelihood_jet(
        self, log_x: Array, total: Total, shape: Array, scale: Array
    ) -> LikelihoodJet:
        w = shape * (log_x - np.log(scale))
        h = np.exp(w)
        hw = h * w
        count, sum_w, sum_h, sum_hw = total(), total(w), total(h), total(hw)
        cross = shape * (sum_h + sum_hw - count)
        return (
            count * np.log(shape) + sum_w - sum_h,
            [count + sum_w - sum_hw, shape * (sum_h - count)],
            [[sum_w - sum_hw - total(hw, w), cross], [cross, -(shape**2) * sum_h]],
        )


FAMILIES = [Weibull()]
