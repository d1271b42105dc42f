"""Where to put the nodes that integrate a density on the line, for many densities at once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .._base import Array, IntArray, Values
from .quadrature import DROP

# Takes points (nodes, k), and which k densities they belong to.
LogDensities: TypeAlias = Callable[[Array, IntArray], Array]

LIMIT = 700.0  # of a coordinate: its exponential is still a floating-point number
CORE = 2.0  # the fall of the log density that marks its width: two deviations of a normal law
_SCAN = np.linspace(0, 1, 13)[:, None]
_RUNGS = np.array([1, 1.5, 2, 2.5, 3, 4, 5, 6.5, 8, 11, 15, 25])[:, None]


@dataclass
class Axis:
    """Nodes are evenly spaced in s, and u = centre + width sinh(s) stretches both tails."""

    centre: Array
    width: Array
    first: Array
    span: Array

    def to_u(self, s: Array) -> Array:
        return self.centre + self.width * np.sinh(s)

    def to_s(self, u: Values) -> Array:
        return np.arcsinh((u - self.centre) / self.width)

    def nodes(self, count: int, shift: float = 0.0) -> tuple[Array, Array]:
        """u at the nodes, moved on by `shift` steps, and the logs of the lengths they stand for."""
        s = self.first + self.span * ((np.arange(count)[:, None] + shift) / count)
        return self.to_u(s), np.log(self.width * self.span / count * np.cosh(s))


def find_core(log_density: LogDensities, start: Array) -> tuple[Array, Array, Array]:
    """The middle and half the width of each density's peak, and the log density on top.

    Scan the whole line, most closely near `start`; then scan the high ground again and again.
    This needs no derivative, and no start at which the density is above zero.
    """
    points = np.clip(start + 0.05 * np.sinh(np.linspace(-10.3, 10.3, 21))[:, None], -LIMIT, LIMIT)
    (low, high, top), active = np.empty((3, len(start))), np.arange(len(start))
    for _ in range(24):
        logs, columns = log_density(points, active), np.arange(len(active))
        top[active] = logs.max(axis=0)
        inside = logs >= top[active] - CORE
        low[active] = points[np.maximum(inside.argmax(axis=0) - 1, 0), columns]
        high[active] = points[-1 - np.maximum(inside[::-1].argmax(axis=0) - 1, 0), columns]
        active = active[(inside.sum(axis=0) < 5) & (high - low > 1e-14 * np.abs(high))[active]]
        if not active.size:
            break
        points = low[active] + (high - low)[active] * _SCAN
    return (low + high) / 2, (high - low) / 2, top


def find_axis(log_density: LogDensities, start: Array) -> Axis:
    """The axis for each density, which ends where that has died away, or at the LIMIT."""
    centre, width, top = find_core(log_density, start)
    axis, everyone, ends = Axis(centre, width, centre, centre), np.arange(len(start)), []
    for sign in (-1, 1):
        s = np.clip(sign * _RUNGS, axis.to_s(-LIMIT), axis.to_s(LIMIT))
        alive = log_density(axis.to_u(s), everyone) + np.abs(s) > top - DROP
        rung = np.where(alive, np.arange(1, len(s) + 1)[:, None], 0).max(axis=0)
        ends.append(s[np.minimum(rung, len(s) - 1), everyone])
    return Axis(centre, width, first=ends[0], span=ends[1] - ends[0])
