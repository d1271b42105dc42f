"""A law whose usual parameters suit a search badly, written once in better ones."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._base import Array, Values
from .base import Family
from .domains import Closed


class Reparameterised(Family):
    """A family that takes every formula from its closure. A subclass defines `to_closure`."""

    closure: Family
    to_closure: Callable[..., tuple[Array, ...]]

    def logpdf(self, x: Array, *params: Values) -> Array:
        return self.closure.logpdf(x, *self.to_closure(*params))

    def logcdf(self, x: Array, *params: Values) -> Array:
        return self.closure.logcdf(x, *self.to_closure(*params))

    def logsf(self, x: Array, *params: Values) -> Array:
        return self.closure.logsf(x, *self.to_closure(*params))

    def cdf(self, x: Array, *params: Values) -> Array:
        return self.closure.cdf(x, *self.to_closure(*params))

    def log_hazard(self, x: Array, *params: Values) -> Array:
        return self.closure.log_hazard(x, *self.to_closure(*params))

    def ppf(self, u: Array, *params: Values) -> Array:
        return self.closure.ppf(u, *self.to_closure(*params))

    def isf(self, s: Array, *params: Values) -> Array:
        return self.closure.isf(s, *self.to_closure(*params))

    def moment(self, order: int, /, *params: Any, **_: Any) -> float | None:
        return self.closure.moment(order, *self.to_closure(*params))

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """The closure's starts, moved off the limits that these parameters cannot reach."""
        domains = self.closure.parameters.values()
        starts = self.closure.starts(x)
        return [self.closure.to_parent(*map(_off_the_limits, start, domains)) for start in starts]


def _off_the_limits(value: Array, domain: str | Closed) -> Array:
    if isinstance(domain, Closed):
        return np.clip(value, domain.lower + 0.05, domain.upper - 0.05)
    return value
