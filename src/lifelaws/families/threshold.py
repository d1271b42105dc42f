"""A law of two parameters, moved along the time axis so that it begins at a threshold."""

from collections.abc import Callable
from math import inf

import numpy as np

from .._base import Array, Values
from .base import Family


def _beyond(
    formula: Callable[..., Array], x: Array, params: tuple[Array, ...], before: float
) -> Array:
    """A formula of the plain law at x - loc, and the value `before` where x is not above loc."""
    *rest, loc = params
    return np.where(x > loc, formula(np.where(x > loc, x - loc, 1.0), *rest), before)


class WithThreshold(Family):
    """The law of loc + X, where X follows `plain`. The threshold `loc` is the last parameter.

    These parameters suit a search where the shape is small, and the closure's where it is large.
    """

    plain: Family
    to_closure: Callable[..., tuple[Array, ...]]
    support = (-inf, inf)

    def logpdf(self, x: Array, *params: Array) -> Array:
        return _beyond(self.plain.logpdf, x, params, -inf)

    def logcdf(self, x: Array, *params: Array) -> Array:
        return _beyond(self.plain.logcdf, x, params, -inf)

    def logsf(self, x: Array, *params: Array) -> Array:
        return _beyond(self.plain.logsf, x, params, 0.0)

    def cdf(self, x: Array, *params: Array) -> Array:
        return _beyond(self.plain.cdf, x, params, 0.0)

    def log_hazard(self, x: Array, *params: Array) -> Array:
        return _beyond(self.plain.log_hazard, x, params, -inf)

    def ppf(self, u: Array, *params: Array) -> Array:
        return params[-1] + self.plain.ppf(u, *params[:-1])

    def isf(self, s: Array, *params: Array) -> Array:
        return params[-1] + self.plain.isf(s, *params[:-1])

    def bounds(self, *params: Array) -> tuple[Values, Values]:
        return params[-1], inf

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """Thresholds near and far, each with the plain law's start for what lies above it."""
        spread = np.where(x[-1] > x[0], (x - x[0]).mean(axis=0), 1.0)
        locs = (x[0] - share * spread for share in (0.1 / len(x), 0.1, 0.5))
        return [(*self.plain.starts(x - loc)[0], loc) for loc in locs]
