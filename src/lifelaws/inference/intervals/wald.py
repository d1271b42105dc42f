"""Wald intervals: the estimate, plus or minus standard errors from the observed information."""

from collections.abc import Sequence

import numpy as np

from ..._base import Array
from .quantities import Quantity
from .surface import Surface, Tangents


def delta_method(surface: Surface, quantities: Sequence[Quantity]) -> tuple[Array, Array]:
    """The estimates on their open scales, and a matrix R for which R R' is their covariance."""
    size = np.sqrt(np.diag(surface.information))
    scaled = surface.information / np.outer(size, size)
    curvatures, axes = np.linalg.eigh(np.where(np.isfinite(scaled).all(), scaled, 0))
    if curvatures[0] < 1e-7:
        raise ValueError(
            "the observed information is singular, so there is no Wald interval; use 'profile'"
        )
    centres, gradients = Tangents(surface, surface.best).at_one_point(quantities)
    return centres, gradients / size @ axes / np.sqrt(curvatures)


def wald_limits(surface: Surface, quantities: Sequence[Quantity], z: float) -> Array:
    """A row of limits for each quantity, `z` standard errors from its estimate."""
    centres, root = delta_method(surface, quantities)
    errors = np.where(np.isinf(centres), 0, np.sqrt((root * root).sum(axis=1)))
    return centres[:, None] + errors[:, None] * [-z, z]
