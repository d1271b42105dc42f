"""The coordinate in which a posterior is computed: a map of a parameter's range onto the line."""

from dataclasses import dataclass
from math import inf

import numpy as np
from scipy.special import expit, log_expit

from .._base import Array, Values


@dataclass(frozen=True)
class Range:
    """An open range. Far along its coordinate, a value nears either end exponentially.

    So the coordinate of a positive parameter is its logarithm. `middle` and `unit` matter only
    where neither end is finite.
    """

    low: float = 0.0
    high: float = inf
    middle: float = 0.0
    unit: float = 1.0

    def value(self, y: Values) -> Array:
        if self.high == inf:
            return self.low + np.exp(y) if self.low > -inf else self.middle + self.unit * np.sinh(y)
        if self.low == -inf:
            return self.high - np.exp(-y)
        width = self.high - self.low
        return np.where(y < 0, self.low + width * expit(y), self.high - width * expit(-y))

    def coordinate(self, value: Values) -> Array:
        """Infinite at an end of the range, and beyond it."""
        above, below = (np.log(np.maximum(d, 0)) for d in (value - self.low, self.high - value))
        if self.high == inf:
            return above if self.low > -inf else np.arcsinh((value - self.middle) / self.unit)
        return -below if self.low == -inf else above - below

    def log_slope(self, y: Values) -> Values:
        """ln of the derivative of `value`."""
        if self.high == inf:
            return y if self.low > -inf else np.log(self.unit / 2) + np.logaddexp(y, -y)
        if self.low == -inf:
            return -y
        return np.log(self.high - self.low) + log_expit(y) + log_expit(-y)

    def log_factor(self, y: Values, power: float, tilt: float) -> Array:
        """ln(|value|^power exp(tilt value)), where `power` or `tilt` is zero."""
        if tilt:
            return tilt * self.value(y)
        return power * np.asarray(y if self == POSITIVE else np.log(np.abs(self.value(y))))


POSITIVE = Range()
