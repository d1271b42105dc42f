"""The Cauchy law, which has no mean."""

import numpy as np

from .._base import Array
from .numerics import quick_log1p
from .standardised import LocationScale, Standard, from_hazard


def _logcdf(z: Array) -> Array:
    tail = np.arctan2(1, np.abs(z)) / np.pi
    return np.where(z < 0, np.log(tail), np.log1p(-tail))


def _ppf(u: Array) -> Array:
    return np.sign(u - 0.5) / np.tan(np.pi * np.minimum(u, 1 - u))


def _density(z: Array) -> tuple[Array, Array, Array]:
    height = 1 / (1 + z * z)
    return np.log(height), -2 * z * height, 2 * height * (1 - 2 * height)


def _exponent(z: Array) -> tuple[Array, Array, Array]:
    small, height = np.arctan(1 / np.abs(z)), 1 / (1 + z * z)
    odds = np.where(z > 0, (np.pi - small) / small, small / (np.pi - small))
    return from_hazard(quick_log1p(odds), height * (1 + odds) * (1 / np.pi), -2 * z * height)


class Cauchy(LocationScale):
    title = "Cauchy"
    standard = Standard.symmetric(
        lambda z: -np.log(np.pi) - 2 * np.log(np.hypot(1, z)), _logcdf, _ppf, _density, _exponent
    )

    def moment(self, order: int, loc: float, scale: float) -> float:
        return np.nan if order else 1.0

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """The median, and half the distance between the quartiles."""
        lower, median, upper = np.quantile(x, [0.25, 0.5, 0.75], axis=0)
        return [(median, np.where(upper > lower, (upper - lower) / 2, super().starts(x)[0][1]))]


FAMILIES = [Cauchy()]
