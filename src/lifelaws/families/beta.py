"""The beta law, with density proportional to x^(a - 1) (1 - x)^(b - 1)."""

import numpy as np
from scipy.special import (
    betainc,
    betainccinv,
    betaincinv,
    betaln,
    digamma,
    gammaln,
    poch,
    polygamma,
    zeta,
)

from .._base import Array
from .incomplete import log_lower_beta, log_upper_beta
from .series import LEAST_TAIL, orders, polynomials
from .taylor import Differentiable, Taylor


def _log_beta(a: Taylor, b: Taylor) -> Taylor:
    one, other, both = (
        t.through(gammaln(t.value), digamma(t.value), zeta(2, t.value)) for t in (a, b, a + b)
    )
    return one + other - both


def _log_kernel(x: Array, a: Taylor, b: Taylor) -> Taylor:
    """ln of x (1 - x) times the density."""
    return a * np.log(x) + b * np.log1p(-x) - _log_beta(a, b)


def _series(x: Array, a: Taylor, b: Taylor) -> Taylor:
    """The cdf over the kernel, for x <= 1/2: the sum of x^k (a + b)_k / (a + 1)_k, over a."""
    k, used = orders(b.value + 12 * np.sqrt(b.value) + 46, len(x))
    ratios = (a + b + (k - 1)).log() - (a + k).log()
    terms = ratios.each(lambda parts: np.cumsum(parts, axis=1)).exp() * used
    return (terms.each(lambda parts: polynomials(x, list(parts))) + 1) / a


def _survival(x: Array, a: Taylor, b: Taylor) -> Taylor:
    low = np.where(x < 0.5, 1.0, 0.0)
    series = _series((1 - x) * (1 - low), b, a) * (1 - low) - _series(x * low, a, b) * low
    survival = series * _log_kernel(x, a, b).exp() + low
    survival.value[np.where(low, survival.value, 1 - survival.value) < LEAST_TAIL] = np.nan
    return survival


class Beta(Differentiable):
    parameters = {"a": "positive", "b": "positive"}
    support = (0.0, 1.0)
    jets_from = 25  # for fewer values, the coefficients of the series cost more than they save

    def logpdf(self, x: Array, a: Array, b: Array) -> Array:
        return (a - 1) * np.log(x) + (b - 1) * np.log1p(-x) - betaln(a, b)

    def logcdf(self, x: Array, a: Array, b: Array) -> Array:
        return log_lower_beta(a, b, x)

    def logsf(self, x: Array, a: Array, b: Array) -> Array:
        return log_upper_beta(a, b, x)

    def cdf(self, x: Array, a: Array, b: Array) -> Array:
        return betainc(a, b, x)

    def ppf(self, u: Array, a: Array, b: Array) -> Array:
        return betaincinv(a, b, u)

    def isf(self, s: Array, a: Array, b: Array) -> Array:
        return betainccinv(a, b, s)

    def moment(self, order: int, a: float, b: float) -> float:
        return float(poch(a, order) / poch(a + b, order))

    def information(self, a: float, b: float) -> Array:
        return np.diag(polygamma(1, [a, b])) - polygamma(1, a + b)

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """Match the mean and the variance."""
        mean, variance = x.mean(axis=0), x.var(axis=0)
        total = np.where(variance > 0, (x * (1 - x)).mean(axis=0) / variance, 2.0)
        return [(mean * total, (1 - mean) * total)]

    def exponent_formula(self, x: Array, a: Taylor, b: Taylor) -> Taylor:
        exponent = -_survival(x, a, b).log()
        exponent.value[exponent.value < LEAST_TAIL] = np.nan
        return exponent

    def density_formula(self, x: Array, a: Taylor, b: Taylor) -> Taylor:
        return _log_kernel(x, a, b)

    def quantile_formula(self, p: Array, a: Taylor, b: Taylor) -> Taylor:
        """Correct SciPy's quantile to second order. The value stays, and gains its derivatives."""
        x = betaincinv(a.value, b.value, p)
        step = (_survival(x, a, b) - (1 - p)) * (-_log_kernel(x, a, b)).exp() * (x * (1 - x))
        score = (a.value - 1) / x - (b.value - 1) / (1 - x)
        return step - step * step * (score / 2) + x


FAMILIES = [Beta()]
