"""The laws of a largest value: Gumbel, Fréchet, and the generalized law that holds both."""

from math import comb, inf

import numpy as np
from scipy.special import digamma, exprel, gamma

from .._base import Array, Values
from .invertible import Invertible
from .numerics import TINY, Jet, log1mexp_of_log
from .standardised import LocationScale, ShapeScale, Standard, match_line
from .taylor import Differentiable, Taylor, variables


def _density(z: Array) -> tuple[Array, Array, Array]:
    exponent = np.exp(-z)
    return -z - exponent, exponent - 1, -exponent


GUMBEL = Standard(
    logpdf=lambda z: -z - np.exp(-z),
    logcdf=lambda z: -np.exp(-z),
    logsf=lambda z: log1mexp_of_log(-z),
    ppf=lambda u: -np.log(-np.log(u)),
    isf=lambda s: -np.log(-np.log1p(-s)),
    density=_density,
    exponent=lambda z: (np.exp(-z), -1.0, 0.0),
    jet_tail="lower",
)


class Gumbel(LocationScale):
    """F(x) = exp(-exp(-(x - loc) / scale))."""

    title = "Gumbel"
    standard = GUMBEL


class Frechet(ShapeScale):
    """F(x) = exp(-(x / scale)^-shape)."""

    title = "Fréchet"
    standard = GUMBEL

    def moment(self, order: int, shape: float, scale: float) -> float:
        return float(scale**order * gamma(1 - order / shape)) if order < shape else inf


class GeneralizedExtremeValue(Invertible, Differentiable):
    """F(x) = exp(-(1 + xi (x - loc) / scale)^(-1 / xi)). SciPy's shape c is -xi."""

    name = "gev"
    title = "generalized extreme value"
    parameters = {"loc": "location", "scale": "positive", "xi": "real"}
    support = (-inf, inf)
    jet_tail = "lower"
    jets_from = 20  # fewer values have optima at an end of the support, where derivatives jump

    def _z(self, x: Array, loc: Array, scale: Array, xi: Array) -> Array:
        """The Gumbel variate, infinite beyond an end of the support."""
        xi = np.where(np.abs(xi) < TINY, TINY, xi)
        return np.log1p(np.maximum(xi * ((x - loc) / scale), -1)) / xi

    def logpdf(self, x: Array, loc: Array, scale: Array, xi: Array) -> Array:
        z = self._z(x, loc, scale, xi)
        return np.where(np.isinf(z), -inf, GUMBEL.logpdf(z) - xi * z - np.log(scale))

    def logcdf(self, x: Array, *params: Array) -> Array:
        return GUMBEL.logcdf(self._z(x, *params))

    def logsf(self, x: Array, *params: Array) -> Array:
        return GUMBEL.logsf(self._z(x, *params))

    def from_log_tail(self, log_u: Array, loc: Array, scale: Array, xi: Array) -> Array:
        z = -np.log(-log_u)
        return loc + scale * z * exprel(xi * z)

    def bounds(self, loc: Array, scale: Array, xi: Array) -> tuple[Values, Values]:
        end = loc - scale / np.where(xi == 0, 1, xi)
        return np.where(xi > 0, end, -inf), np.where(xi < 0, end, inf)

    def moment(self, order: int, loc: float, scale: float, xi: float) -> float | None:
        if order * xi >= 1:
            return inf
        if order * xi < 0.5:  # the closed form cancels as xi nears 0
            return None
        unit = scale / xi
        return sum(
            comb(order, k) * unit**k * gamma(1 - k * xi) * (loc - unit) ** (order - k)
            for k in range(order + 1)
        )

    def information(self, loc: float, scale: float, xi: float) -> Array | None:
        if xi <= -0.5:
            raise ValueError("the Fisher information of gev is infinite where xi <= -1/2")
        if abs(xi) < 0.05:
            return None
        g, c = gamma(2 + xi), 1 - np.euler_gamma
        p, q = (1 + xi) ** 2 * gamma(1 + 2 * xi), g * (digamma(1 + xi) + 1 + 1 / xi)
        loc_scale, loc_xi = (g - p) / xi, (p / xi - q) / xi
        scale_xi = -(c + (1 - g + p) / xi - q) / xi**2
        xi_xi = (np.pi**2 / 6 + (c + 1 / xi) ** 2 - 2 * q / xi + p / xi**2) / xi**2
        units = np.array([scale, scale, 1])
        return np.array(
            [
                [p, loc_scale, loc_xi],
                [loc_scale, (1 - 2 * g + p) / xi**2, scale_xi],
                [loc_xi, scale_xi, xi_xi],
            ]
        ) / np.outer(units, units)

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """A Gumbel law, whose support holds any sample, and the law through three of its values."""
        loc, scale = match_line(x, GUMBEL.ppf)
        reach = np.log(len(x) + 1)
        low, middle, high = x[0], np.quantile(x, np.exp(-1), axis=0), x[-1]
        # Match the smallest and largest values, which keeps them all inside the support.
        below, above = -np.log(reach), reach
        grid = np.linspace(-1, 4, 51)
        ratios = np.log(above * exprel(grid * above) / (-below * exprel(grid * below)))
        xi = np.interp(np.log((high - middle) / (middle - low)), ratios, grid)
        spread = (middle - low) / (-below * exprel(xi * below))
        return [(loc, scale, 0 * loc), (middle, spread, xi)]

    def _log_exponent(self, x: Array, loc: Taylor, scale: Taylor, xi: Taylor) -> Taylor:
        w = (loc - x) / scale
        return w * (w * -xi).log1prel()

    def tail_jet(self, x: Array, *params: Array) -> Jet:
        log_h = self._log_exponent(x, *variables(self, params))
        jet, outside = log_h.exp_jet(), np.isnan(log_h.value)
        if outside.any():  # the support, where the cdf is 0 or 1 and does not move
            np.copyto(jet.value, np.where(params[2] > 0, 1 / TINY, 0 * params[2]), where=outside)
            for part in (*jet.first, *jet.second.values()):
                np.copyto(np.asarray(part), 0.0, where=outside)
        return jet

    def density_formula(self, x: Array, loc: Taylor, scale: Taylor, xi: Taylor) -> Taylor:
        log_h = self._log_exponent(x, loc, scale, xi)
        return log_h * (1 + xi) - (log_h.exp() + scale.log())

    def quantile_formula(self, p: Array, loc: Taylor, scale: Taylor, xi: Taylor) -> Taylor:
        z = GUMBEL.ppf(p)
        return (xi * z).exprel() * z * scale + loc


FAMILIES = [Gumbel(), Frechet(), GeneralizedExtremeValue()]
