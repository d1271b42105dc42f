"""One law on three scales: F = (1 - exp(-t))^alpha, with t = lam x, (lam x)^2 or lam x/(1 - x)."""

from functools import cache

import numpy as np
from scipy.special import digamma, expit, factorial, polygamma, zeta

from .._base import Array, Values
from .invertible import Invertible
from .numerics import (
    Jet,
    LikelihoodJet,
    Total,
    half_nodes,
    log1mexp_of_log,
    log_minus_log1mexp,
    quick_expm1,
    quick_log1p,
)


def cumulant(order: int, alpha: Values) -> Array:
    """A cumulant of the generalized exponential with lam = 1; the first is its mean."""
    if order == 1:
        direct = digamma(alpha + 1) + np.euler_gamma
    else:
        direct = factorial(order - 1) * (zeta(order) - zeta(order, alpha + 1))
    # The difference cancels for a small alpha, where its Taylor series is exact to rounding.
    small = np.minimum(alpha, 1e-3)
    series = sum(
        -((-small) ** k) * factorial(order + k - 1) / factorial(k) * zeta(order + k)
        for k in range(1, 7)
    )
    return np.where(alpha < 1e-3, series, direct)


def _slope(order: int, point: float, step: float) -> float:
    """The divided difference of a polygamma function, right as the step goes to 0."""
    if abs(step) > 0.01:
        return float((polygamma(order, point + step) - polygamma(order, point)) / step)
    k = np.arange(1, 9)
    return float(np.sum(polygamma(order + k, point) * step ** (k - 1.0) / factorial(k)))


def _exponent_jet(z: Array) -> tuple[Array, Array, Array]:
    """L = -ln(1 - exp(-z)), and the first two derivatives of ln L in ln z."""
    ratio = 1 / quick_expm1(z)
    exponent = quick_log1p(ratio)
    ratio *= z
    first = ratio / exponent
    first *= -1
    second = 1 - z
    second -= ratio
    second -= first
    second *= first
    return exponent, first, second


@cache
def _log_gap_table() -> tuple[Array, Array]:
    """ln(ln E t - E ln t), increasing, against ln alpha."""
    log_alpha = np.sinh(np.linspace(np.arcsinh(700), np.arcsinh(-8), 200))
    u, weights = half_nodes(1 / 8, 3.5)
    log_t = sum(
        log_minus_log1mexp(np.log(-log_p) - log_alpha[:, None])
        for log_p in (np.log(u), np.log1p(-u))
    )
    return np.log(np.log(cumulant(1, np.exp(log_alpha))) - log_t @ weights), log_alpha


class GeneralizedExponential(Invertible):
    name = "generalized_exponential"
    parameters = {"alpha": "positive", "lam": "positive"}
    jet_tail = "lower"
    power = 1  # t = (lam * base(x))^power

    def base(self, x: Array) -> Array:
        return x

    def _log_t(self, x: Array, lam: Values) -> Array:
        return self.power * (np.log(lam) + np.log(self.base(x)))

    def _log_dt(self, x: Array, lam: Array) -> Array:
        """ln dt/dx."""
        return np.log(lam)

    def _from_log_t(self, log_t: Array, lam: Array) -> Array:
        return np.exp(log_t / self.power) / lam

    def logpdf(self, x: Array, alpha: Array, lam: Array) -> Array:
        log_t = self._log_t(x, lam)
        body = (alpha - 1) * log1mexp_of_log(log_t) - np.exp(log_t)
        return np.log(alpha) + self._log_dt(x, lam) + body

    def logcdf(self, x: Array, alpha: Values, lam: Values) -> Array:
        return alpha * log1mexp_of_log(self._log_t(x, lam))

    def cdf(self, x: Array, alpha: Array, lam: Array) -> Array:
        t = (lam * self.base(x)) ** self.power
        if np.min(t) < 1e-300:
            return super().cdf(x, alpha, lam)
        return np.exp(-alpha * np.log1p(1 / np.expm1(t)))

    def logsf(self, x: Array, alpha: Array, lam: Array) -> Array:
        return log1mexp_of_log(np.log(alpha) + log_minus_log1mexp(self._log_t(x, lam)))

    def log_hazard(self, x: Array, alpha: Array, lam: Array) -> Array:
        # Far out, ln f and ln S are both huge, and their difference is ln dt/dx to rounding.
        far = np.exp(self._log_t(x, lam)) > 40 + np.abs(np.log(alpha))
        return np.where(far, self._log_dt(x, lam), super().log_hazard(x, alpha, lam))

    def from_log_tail(self, log_u: Array, alpha: Array, lam: Array) -> Array:
        return self._from_log_t(log_minus_log1mexp(np.log(-log_u) - np.log(alpha)), lam)

    def information(self, alpha: float, lam: float) -> Array:
        # Written with divided differences, since the usual forms are 0/0 at alpha = 1 and 2.
        a = _slope(0, 2, alpha - 1)
        b = 1 + alpha * ((alpha - 2) * _slope(0, 2, alpha - 2) ** 2 - _slope(1, 2, alpha - 2))
        rate = self.power / lam
        return np.array([[1 / alpha**2, -a * rate], [-a * rate, b * rate**2]])

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """Match the means of t and ln t, which is nearly as efficient as maximum likelihood."""
        base = self.base(x)
        relative = base * (1 / base[-1])
        mean = (relative if self.power == 1 else relative**self.power).mean(axis=0)
        gap = np.log(mean) - self.power * np.log(relative).mean(axis=0)
        alpha = np.exp(np.where(x[-1] > x[0], np.interp(np.log(gap), *_log_gap_table()), 0))
        expected = digamma(alpha + 1) + np.euler_gamma
        return [(alpha, (expected / mean) ** (1 / self.power) / base[-1])]

    def prepare(self, x: Array) -> Array:
        return self.base(x) if self.power == 1 else self.base(x) ** self.power

    def tail_jet(self, t: Array, alpha: Array, lam: Array) -> Jet:
        exponent, first, second = _exponent_jet(lam**self.power * t)
        exponent *= alpha
        if self.power != 1:
            first *= self.power
            second *= self.power**2
        return Jet(exponent, [1.0, first], {(1, 1): second})

    def quantile_jet(self, p: Array, alpha: Array, lam: Array) -> Jet:
        t, first, second = _exponent_jet(np.log(p) * (-1 / alpha))
        if self.power != 1:
            t, first, second = t ** (1 / self.power), first / self.power, second / self.power
        return Jet(t * (1 / lam), [-first, -1.0], {(0, 0): second})

    def likelihood_jet(self, t: Array, total: Total, alpha: Array, lam: Array) -> LikelihoodJet:
        k = self.power
        z = lam**k * t
        odds = 1 / quick_expm1(z)
        ratio = odds * z
        count, sum_z, sum_l, sum_ratio = total(), total(z), total(quick_log1p(odds)), total(ratio)
        curvature = (alpha - 1) * (sum_ratio - total(ratio, z + ratio)) - sum_z
        cross = k * alpha * sum_ratio
        return (
            count * (np.log(alpha) + k * np.log(lam)) - sum_z - (alpha - 1) * sum_l,
            [count - alpha * sum_l, k * (count - sum_z + (alpha - 1) * sum_ratio)],
            [[-alpha * sum_l, cross], [cross, k**2 * curvature]],
        )


class GeneralizedRayleigh(GeneralizedExponential):
    name = "generalized_rayleigh"
    title = "generalized Rayleigh"
    power = 2

    def _log_dt(self, x: Array, lam: Array) -> Array:
        return np.log(2) + 2 * np.log(lam) + np.log(x)


class UnitGeneralizedExponential(GeneralizedExponential):
    name = "unit_generalized_exponential"
    support = (0.0, 1.0)

    def base(self, x: Array) -> Array:
        return x / (1 - x)

    def _log_dt(self, x: Array, lam: Array) -> Array:
        return np.log(lam) - 2 * np.log1p(-x)

    def _from_log_t(self, log_t: Array, lam: Array) -> Array:
        return expit(log_t - np.log(lam))

    def quantile_jet(self, p: Array, alpha: Array, lam: Array) -> Jet:
        odds, (first, _), second = super().quantile_jet(p, alpha, lam)
        rest = 1 / (1 + odds)
        x = odds * rest
        along = rest * first
        cross = x * along
        return Jet(
            x,
            [along, -rest],
            {(0, 0): rest * second[0, 0] - cross * first, (0, 1): cross, (1, 1): -x * rest},
        )


FAMILIES = [GeneralizedExponential(), GeneralizedRayleigh(), UnitGeneralizedExponential()]
