"""The gamma law, with density proportional to x^(shape - 1) exp(-rate x)."""

import numpy as np
from scipy.special import (
    digamma,
    gammainc,
    gammainccinv,
    gammaincinv,
    gammaln,
    poch,
    polygamma,
    zeta,
)

from .._base import Array
from .incomplete import log_lower_gamma, log_upper_gamma
from .reparameterised import Reparameterised
from .series import LEAST_TAIL, orders, polynomials
from .taylor import Differentiable, Taylor


def _log_constant(a: Array) -> Array:
    """ln(a^a exp(-a) / Gamma(a)), by Stirling's series where its terms would cancel."""
    series = np.log(a / (2 * np.pi)) / 2 - (1 / 12 - (1 / 360 - 1 / (1260 * a**2)) / a**2) / a
    return np.where(a > 50, series, a * np.log(a) - a - gammaln(a))


def _exponent(a: Array, z: Array) -> tuple[Array, ...]:
    """H = -ln P(a, z), and its derivatives in a and s = ln z: H_a, H_s, H_aa, H_as and H_ss.

    P = z^a exp(-z) / Gamma(a + 1) times the sum of z^k / ((a + 1) ... (a + k)).
    """
    top = np.minimum(z.max(axis=0), a + 6 * np.sqrt(a) + 16)
    k, used = orders(np.maximum(top - a, 0) + 8.5 * np.sqrt(top) + 10, len(z))
    inverse = 1 / (a + k)
    terms, harmonic = np.cumprod((a + 1) * inverse, axis=0) * used, np.cumsum(inverse, axis=0)
    bends = harmonic * harmonic + np.cumsum(inverse * inverse, axis=0)
    total, along, bent = polynomials(z / (a + 1), [terms, terms * harmonic, terms * bends])
    total += 1
    log_z, share = np.log(z), 1 / total
    along *= share
    h = z - a * log_z + gammaln(a + 1) - np.log(total)
    h_a, h_aa = along - log_z + digamma(a + 1), along * along - bent * share + zeta(2, a + 1)
    h_s = share * -a
    if (lost := (z > top) | ~(h > LEAST_TAIL)).any():
        shapes = np.broadcast_to(a, z.shape)[lost]
        h[lost], h_a[lost], h_s[lost], h_aa[lost] = _by_differences(shapes, z[lost])
    return h, h_a, h_s, h_aa, h_s * (log_z - digamma(a) + h_a), h_s * (a - z + h_s)


def _by_differences(a: Array, z: Array) -> tuple[Array, ...]:
    """H, H_a, H_s and H_aa from SciPy's function, where the series does not reach."""
    step = 2e-4 * a / np.sqrt(a + 1)
    down, h, up = -log_lower_gamma(a + step * np.array([[-1], [0], [1]]), z)
    rise, fall = np.log(up / h), np.log(down / h)
    slope = (rise - fall) / (2 * step)
    h_s = -np.exp(_log_constant(a) + a * (np.log(z / a) - (z / a - 1)) + h)
    return h, h * slope, h_s, h * ((rise + fall) / step**2 + slope * slope)


class GammaByMean(Differentiable):
    """The estimates of the shape and the mean are uncorrelated, however large the shape."""

    parameters = {"shape": "positive", "mean": "positive"}
    jet_tail = "lower"

    def to_parent(self, shape: Array, mean: Array) -> tuple[Array, ...]:
        return shape, shape / mean

    def logpdf(self, x: Array, shape: Array, mean: Array) -> Array:
        ratio = x / mean
        return _log_constant(shape) + shape * (np.log(ratio) - (ratio - 1)) - np.log(x)

    def logcdf(self, x: Array, shape: Array, mean: Array) -> Array:
        return log_lower_gamma(shape, x * (shape / mean))

    def logsf(self, x: Array, shape: Array, mean: Array) -> Array:
        return log_upper_gamma(shape, x * (shape / mean))

    def cdf(self, x: Array, shape: Array, mean: Array) -> Array:
        return gammainc(shape, x * (shape / mean))

    def ppf(self, u: Array, shape: Array, mean: Array) -> Array:
        return gammaincinv(shape, u) * (mean / shape)

    def isf(self, s: Array, shape: Array, mean: Array) -> Array:
        return gammainccinv(shape, s) * (mean / shape)

    def moment(self, order: int, shape: float, mean: float) -> float:
        return float(poch(shape, order) * (mean / shape) ** order)

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """Solve ln(shape) - digamma(shape) = gap to within 2%."""
        mean = x.mean(axis=0)
        gap = -np.log(x / mean).mean(axis=0)
        shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
        return [(np.where(gap > 0, shape, 1.0), mean)]

    def exponent_formula(self, x: Array, shape: Taylor, mean: Taylor) -> Taylor:
        a = shape.value
        h, h_a, h_s, h_aa, h_as, h_ss = _exponent(a, x * (a / mean.value))
        along, cross = a * h_a, a * h_as + h_ss  # s is ln x, plus one coordinate, less the other
        second = {(0, 0): along + a * (a * h_aa + h_as) + cross, (0, 1): -cross, (1, 1): h_ss}
        return Taylor(h, {0: along + h_s, 1: -h_s}, second)

    def density_formula(self, x: Array, shape: Taylor, mean: Taylor) -> Taylor:
        a, ratio = shape.value, x / mean.value
        constant = shape.through(_log_constant(a), np.log(a) - digamma(a), 1 / a - zeta(2, a))
        excess = ratio - 1
        return Taylor(np.log(ratio) - excess, {1: excess}, {(1, 1): -ratio}) * shape + constant

    def quantile_formula(self, p: Array, shape: Taylor, mean: Taylor) -> Taylor:
        """H stays the same along a quantile, which gives the derivatives of s in a."""
        z = gammaincinv(shape.value, p)
        _, h_a, h_s, h_aa, h_as, h_ss = _exponent(shape.value, z)
        slope = -h_a / h_s
        bend = -(h_aa + slope * (2 * h_as + slope * h_ss)) / h_s
        return shape.through(z, z * slope, z * (bend + slope * slope)) * (mean / shape)


class Gamma(Reparameterised):
    parameters = {"shape": "positive", "rate": "positive"}
    closure = GammaByMean()

    def to_closure(self, shape: Array, rate: Array) -> tuple[Array, ...]:
        return shape, shape / rate

    def information(self, shape: float, rate: float) -> Array:
        return np.array([[polygamma(1, shape), -1 / rate], [-1 / rate, shape / rate**2]])


FAMILIES = [Gamma()]
