"""The modified Weibull law, F = 2W / (1 + W) for a Weibull cdf W.

Several laws bear this name. This is the one with two parameters that Nouadri's thesis fits.
"""

import numpy as np

from .._base import Array
from .numerics import log1mexp_of_log, quick_expm1, quick_log1p
from .standardised import ShapeScale, Standard, from_hazard


def _log_divisor(z: Array) -> Array:
    """ln(1 + W)."""
    return np.log1p(-np.expm1(-np.exp(z)))


def _logsf(z: Array) -> Array:
    return -np.exp(z) - _log_divisor(z)


def _logcdf(z: Array) -> Array:
    lower = np.log(2) + log1mexp_of_log(z) - _log_divisor(z)
    return np.where(z < 0, lower, np.log1p(-np.exp(_logsf(z))))


def _density(z: Array) -> tuple[Array, Array, Array]:
    y = np.exp(z)
    divisor = 2 - np.exp(-y)
    hazard = 2 * y / divisor
    return z - y - 2 * np.log(divisor), 1 + y - 2 * hazard, y - 2 * hazard * (1 + y - hazard)


def _exponent(z: Array) -> tuple[Array, Array, Array]:
    y = np.exp(z)
    odds = 2 * quick_expm1(y)
    hazard = y * (odds + 2) / (odds + 1)
    return from_hazard(quick_log1p(odds), hazard, 1 + y - 2 * hazard)


class ModifiedWeibull(ShapeScale):
    title = "modified Weibull"
    standard = Standard(
        logpdf=lambda z: np.log(2) + z - np.exp(z) - 2 * _log_divisor(z),
        logcdf=_logcdf,
        logsf=_logsf,
        ppf=lambda u: np.log(np.log1p(u / (2 * (1 - u)))),
        isf=lambda s: np.log(np.log1p((1 - s) / (2 * s))),
        density=_density,
        exponent=_exponent,
    )

    def log_hazard(self, x: Array, shape: Array, scale: Array) -> Array:
        z = self.standardise(x, shape, scale)
        return np.log(2 * shape) - np.log(x) + z - _log_divisor(z)


FAMILIES = [ModifiedWeibull()]
