"""A law whose two quantile functions come from one formula."""

from collections.abc import Callable

import numpy as np

from .._base import Array, Values
from .base import Family


class Invertible(Family):
    """A subclass defines `from_log_tail(log_p, *params)`, the time at which ln S is `log_p`.

    Where its `jet_tail` is "lower", it is the time at which ln F is `log_p`.
    """

    from_log_tail: Callable[..., Array]

    def ppf(self, u: Array, *params: Values) -> Array:
        log_p = np.log(u) if self.jet_tail == "lower" else np.log1p(-u)
        return self.from_log_tail(log_p, *params)

    def isf(self, s: Array, *params: Values) -> Array:
        log_p = np.log1p(-s) if self.jet_tail == "lower" else np.log(s)
        return self.from_log_tail(log_p, *params)
