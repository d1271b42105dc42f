"""The normal law, and the lognormal, under which ln x is normal."""

from math import inf

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from .._base import Array
from .numerics import quick_log1p
from .standardised import LOGARITHM, LocationScale, Standard, from_hazard


def _exponent(z: Array) -> tuple[Array, Array, Array]:
    small, upper = ndtr(-np.abs(z)), z > 0
    odds = np.where(upper, (1 - small) / small, small / (1 - small))
    hazard = np.exp(z * z * -0.5) * (1 + odds) * (2 * np.pi) ** -0.5
    return from_hazard(quick_log1p(odds), hazard, -z)


class Normal(LocationScale):
    parameters = {"mu": "location", "sigma": "positive"}
    standard = Standard.symmetric(
        lambda z: -(z * z + np.log(2 * np.pi)) / 2,
        log_ndtr,
        ndtri,
        lambda z: (z * z * -0.5, -z, -1.0),
        _exponent,
    )

    def information(self, mu: float, sigma: float) -> Array:
        return np.diag([1.0, 2.0]) / sigma**2


class Lognormal(Normal):
    parameters = {"mu": "real", "sigma": "positive"}
    transform = LOGARITHM
    support = (0.0, inf)

    def moment(self, order: int, mu: float, sigma: float) -> float:
        return float(np.exp(order * mu + (order * sigma) ** 2 / 2))


FAMILIES = [Normal(), Lognormal()]
