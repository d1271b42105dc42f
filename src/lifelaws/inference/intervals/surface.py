"""The log-likelihood around a fit, in the coordinates that the search uses."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, cast

import numpy as np

from ..._base import Array, IntArray
from ...estimators.coordinates import Coordinates
from ...estimators.differences import by_differences
from ...estimators.engine import estimate, fitted_law
from ...estimators.likelihood import log_likelihood
from ...lifedata.batch import BLOCK_VALUES, Batch, column_total
from ...lifedata.condensing import MANY, condensed, narrow_groups
from ...lifedata.rows import likelihood_batch
from ...lifedata.samples import unit_by_unit
from .quantities import Formula, Quantity

if TYPE_CHECKING:
    from ..results import Fit


class Surface:
    """A point has a row for each free parameter; any further axes hold more points.

    `law` is the family's closure where it has one, so that limit laws are ordinary points.
    """

    def __init__(self, fit: "Fit") -> None:
        sample = condensed(fit.rows if fit.method == "mle" else unit_by_unit(fit.rows, fit.method))
        self.fit, self.batch = fit, likelihood_batch(sample, fit.family.support)
        self.failures = float(np.sum(self.batch.evidence()))
        self.law, params = fit.family, np.array(list(fit.params.values()))[:, None]
        if fit.family.closure is not None:
            refit = estimate(fit.family, self.batch, fit.method, fit.fixed, **fit.options)
            self.law, params = fitted_law(fit.family, refit)
        self._coordinates = Coordinates(self.law, self.batch, fit.fixed, False)
        self.bounds = self._coordinates.bounds
        self.best = self.points(params)
        self._rest, self._groups = self.batch, None
        if self.failures > MANY and self.batch.plain:
            self._rest, self._groups = _failures_apart(self.batch)
        self._peak = self._loglik(list(params))[0]

    def _loglik(self, params: Sequence[Array]) -> Array:
        total = log_likelihood(self.law, self._rest, params)
        if self._groups is None:
            return total
        means, counts = self._groups
        return total + column_total(counts * self.law.logpdf(means, *params))

    def points(self, params: Array) -> Array:
        return self._coordinates.to_point(params, np.zeros(params.shape[1], dtype=int))

    def params(self, points: Array) -> Sequence[Array]:
        params = self._coordinates.to_params(points, np.zeros(1, dtype=int))
        return np.broadcast_arrays(*params) if self.fit.fixed else cast(list[Array], params)

    def value(self, quantity: Quantity, points: Array) -> Array:
        return quantity.value(self.law, self.params(points))

    def drop(self, points: Array) -> Array:
        """How far the log-likelihood lies below that of the fit."""
        flat = points.reshape(len(points), -1, 1, 1)
        width = max(1, BLOCK_VALUES // min(len(self.batch.x), 2 * MANY))
        logliks = [
            self._loglik(self.params(flat[:, first : first + width]))
            for first in range(0, flat.shape[1], width)
        ]
        return self._peak - np.concatenate(logliks).reshape(points.shape[1:])

    @cached_property
    def information(self) -> Array:
        """The observed information at the fit."""
        derivatives = by_differences(
            lambda points, _: self.drop(points) / self.failures, self.best.shape, self.bounds
        )
        derivatives(self.best, np.arange(1))  # fits the steps to the curvature
        return derivatives(self.best, np.arange(1))[2][:, :, 0] * self.failures


def _failures_apart(batch: Batch) -> tuple[Batch, tuple[Array, IntArray]]:
    """A batch of the units that were not seen to fail, and the failures in narrow groups."""
    x = batch.x[:, 0]
    means, counts = narrow_groups(x if batch.failed is None else x[batch.failed[:, 0] == 1])
    withdrawn = np.zeros_like(batch.x) if batch.withdrawn is None else batch.withdrawn
    rows = np.union1d(0, np.flatnonzero(withdrawn))  # the first carries those that failed unseen
    rest = Batch(batch.x[rows], np.zeros((len(rows), 1)), withdrawn[rows], batch.left)
    return rest, (means[:, None], counts[:, None])


class Tangents:
    """Any formula's value and gradient at each of some points, from one evaluation."""

    def __init__(self, surface: Surface, points: Array) -> None:
        size, self._law = len(points), surface.law
        self._steps = 1e-7 * np.maximum(1, np.abs(points))
        offsets = np.eye(size, 2 * size + 1, 1) - np.eye(size, 2 * size + 1, size + 1)
        self._params = surface.params(points[:, None] + offsets[..., None] * self._steps[:, None])

    def of(self, formula: Formula) -> tuple[Array, Array]:
        """The last axis runs over the points; in the gradient, the one before over coordinates."""
        values, size = formula(self._law, self._params), len(self._steps)
        rises = values[..., 1 : size + 1, :] - values[..., size + 1 :, :]
        return values[..., 0, :], rises / (2 * self._steps)

    def at_one_point(self, quantities: Sequence[Quantity]) -> tuple[Array, Array]:
        """A value, and a row of the gradient, for each quantity."""
        values, gradients = zip(*(self.of(quantity.value) for quantity in quantities), strict=True)
        return np.array(values)[:, 0], np.array(gradients)[..., 0]
