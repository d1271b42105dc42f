"""Many fitted laws at once, with derivatives in their estimated parameters."""

from collections.abc import Callable, Collection
from functools import cached_property

import numpy as np

from .._base import Array, ArrayLike, BoolArray, IntArray
from ..families import Family
from ..families.domains import Closed

CDF_STEP = 1e-5  # how far a finite difference moves the cdf


class FittedLaws:
    """A column of `params` for each sample. Parameters not named in `fixed` were estimated."""

    def __init__(
        self, family: Family, params: Array, fixed: Collection[str], at_boundary: ArrayLike = False
    ) -> None:
        self.family, self.params = family, np.asarray(params, dtype=float)
        self.at_boundary = np.asarray(at_boundary, dtype=bool)
        self.names = tuple(name for name in family.parameters if name not in fixed)
        self._rows = [list(family.parameters).index(name) for name in self.names]
        self._domains = [family.parameters[name] for name in self.names]

    def at(self, formula: Callable[..., Array], x: Array) -> Array:
        """One of the family's formulas, at one column of points or at a column for each law."""
        return formula(x, *self.params) + np.zeros(self.params.shape[1])

    def slopes(self, formula: Callable[..., Array], x: Array) -> Array:
        """The derivatives of `formula` at `x`: a matrix for each estimated parameter.

        They are zero where a step leaves the support, which only a point at its very end does.
        """
        slopes = np.empty((len(self.names), len(x), self.params.shape[1]))
        for slope, row, domain, step in zip(
            slopes, self._rows, self._domains, self._steps, strict=True
        ):
            centre = value = self.params[row]
            if isinstance(domain, Closed):
                centre = np.clip(value, domain.lower + step, domain.upper - step)
            up, down = (self._moved(formula, x, row, centre + h) for h in (step, -step))
            slope[:] = (up - down) / (2 * step)
            if np.any(centre != value):  # carry the slope from the stencil's centre to the bound
                bend = up + down - 2 * self._moved(formula, x, row, centre)
                slope += bend * ((value - centre) / step**2)
        slopes[~np.isfinite(slopes)] = 0
        return slopes

    def sharp_thresholds(self) -> BoolArray:
        """Which estimated parameters, of which laws, have infinite Fisher information.

        These are thresholds above which the cdf rises no more slowly than a square.
        """
        sharp = np.zeros((len(self.names), self.params.shape[1]), dtype=bool)
        for flags, row, domain in zip(sharp, self._rows, self._domains, strict=True):
            if domain == "threshold":
                near, far = self.at(self.family.ppf, np.array([[1e-7], [1e-6]])) - self.params[row]
                flags[:] = ~(far < near * 10 ** (1 / 2.001))
        return sharp

    def _moved(self, formula: Callable[..., Array], x: Array, row: int, value: Array) -> Array:
        return formula(x, *self.params[:row], value, *self.params[row + 1 :])

    @cached_property
    def _steps(self) -> list[Array]:
        """A step for each parameter, chosen by its effect so that units do not matter."""
        x = self.at(self.family.ppf, np.array([[0.15], [0.5], [0.85]]))
        cdf, steps = self.at(self.family.cdf, x), []
        for row, domain in zip(self._rows, self._domains, strict=True):
            value = self.params[row]
            size = np.maximum(np.abs(value), 1.0)
            if domain == "positive":
                size = value
            elif domain in ("location", "threshold"):
                size = x[2] - x[0]
            inward: IntArray | int = 1
            if isinstance(domain, Closed):
                inward = np.where(domain.upper - value < value - domain.lower, -1, 1)
            step = 1e-6 * size
            for _ in range(2):
                moved = self._moved(self.family.cdf, x, row, value + inward * step)
                step = np.fmin(step * CDF_STEP / np.abs(moved - cdf).max(axis=0), 1e-3 * size)
            steps.append(step)
        return steps
