"""The coordinates in which a search moves: unbounded where possible, and free of units."""

import itertools

import numpy as np

from .._base import Array, BoolArray, IntArray, Params, Values
from ..families import Family
from ..families.domains import Closed
from ..lifedata.batch import Batch
from .estimates import Fixed


class Coordinates:
    """Convert between a family's parameters and a coordinate for each free one.

    With `below_data`, a threshold is kept below the first failure.
    """

    def __init__(self, family: Family, batch: Batch, fixed: Fixed, below_data: bool) -> None:
        self.fixed = [fixed.get(name) for name in family.parameters]
        self.free = [j for j, value in enumerate(self.fixed) if value is None]
        domains = [list(family.parameters.values())[j] for j in self.free]
        self.kinds = ["location" if d == "threshold" and not below_data else d for d in domains]
        self.crossing = [row for row, kind in enumerate(self.kinds) if kind != domains[row]]
        self._x = batch.x
        self.bounds = None
        if any(isinstance(d, Closed) for d in domains):
            ends = [
                (d.lower, d.upper) if isinstance(d, Closed) else (-np.inf, np.inf) for d in domains
            ]
            self.bounds = np.array(ends).T[:, :, None]
        if "location" in self.kinds or "threshold" in self.kinds:
            x = batch.x
            self.first, self.middle = batch.first_failure(), x[len(x) // 2]
            spreads = x[3 * len(x) // 4] - x[len(x) // 4], x[-1] - x[0], np.abs(x[0])
            self.spread = np.select([spread > 0 for spread in spreads], spreads, 1.0)

    def to_params(self, point: Array, samples: IntArray) -> list[Values]:
        params: list[Values] = [np.nan if v is None else np.float64(v) for v in self.fixed]
        for j, kind, value in zip(self.free, self.kinds, point, strict=True):
            if kind == "positive":
                value = np.exp(value)
            elif kind == "location":
                value = self.middle[samples] + self.spread[samples] * value
            elif kind == "threshold":
                value = self.first[samples] - self.spread[samples] * np.exp(value)
            params[j] = value
        return params

    def to_point(self, params: Params, samples: IntArray) -> Array:
        point = np.empty((len(self.free), len(samples)))
        for row, (j, kind) in enumerate(zip(self.free, self.kinds, strict=True)):
            value = params[j]
            if kind == "positive":
                value = np.log(value)
            elif kind == "location":
                value = (value - self.middle[samples]) / self.spread[samples]
            elif kind == "threshold":
                gap = (self.first[samples] - value) / self.spread[samples]
                value = np.log(np.where(gap > 0, gap, 0.1))
            point[row] = value
        return point if self.bounds is None else np.clip(point, *self.bounds)

    def rescale(self, gradient: Array, hessian: Array, samples: IntArray) -> None:
        """Change derivatives along a location from the data's unit to that of its coordinate."""
        for row, kind in enumerate(self.kinds):
            if kind == "location":
                for part in (gradient[row], hessian[row], hessian[:, row]):
                    part *= self.spread[samples]

    def at_bound(self, point: Array) -> BoolArray:
        if self.bounds is None:
            return np.zeros(point.shape[1], dtype=bool)
        return ((point <= self.bounds[0]) | (point >= self.bounds[1])).any(axis=0)

    def across_corners(self, point: Array, samples: IntArray) -> list[Array]:
        """Further starts for a threshold that may pass data values, with a corner at each."""
        starts = []
        for row in self.crossing:
            x = (self._x[:, samples] - self.middle[samples]) / self.spread[samples]
            passed = (x < point[row, samples]).sum(axis=0)
            gaps = np.diff(x, axis=0, prepend=2 * x[:1] - x[min(1, len(x) - 1)])
            for shift, back in itertools.product(range(-2, 3), (0.5, 0.02, 0.005)):
                start, corner = point[:, samples], np.clip(passed + shift, 0, len(x) - 1)
                start[row] = (x - back * gaps)[corner, np.arange(len(samples))]
                starts.append(start)
        return starts
