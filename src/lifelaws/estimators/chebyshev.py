"""The linear Chebyshev problem in a box, solved exactly for many small problems at once.

The unknowns are a step s and the largest gap d. A constraint is normal . (s, d) <= limit, and has a
number: gap i from above is 2i and from below 2i + 1, and the walls of the box follow the n gaps in
the same way. A basis is p + 1 constraints that hold with equality.
"""

from typing import NamedTuple

import numpy as np

from .._base import Array, IntArray
from .newton import take_last

_SLACK = 1e-13


class _Problems(NamedTuple):
    """Some problems, which are these `rows` of `gaps` and `slopes`."""

    gaps: Array
    slopes: Array
    rows: IntArray
    down: Array
    up: Array

    def take(self, keep: IntArray) -> "_Problems":
        """The large arrays are copied only once that is cheaper than to pass over dead rows."""
        index, down, up = take_last(keep, self.rows, self.down, self.up)
        if len(index) > 0.6 * len(self.gaps):
            return _Problems(self.gaps, self.slopes, index, down, up)
        gaps, slopes = self.gaps.take(index, axis=0), self.slopes.take(index, axis=0)
        return _Problems(gaps, slopes, np.arange(len(index)), down, up)

    def largest(self, step: Array | None) -> tuple[IntArray, Array]:
        """The constraint of the largest gap after this step, and that gap's size."""
        gaps = self.gaps
        if step is not None:
            steps = np.zeros(self.slopes.shape[:2])
            steps[self.rows] = step.T
            gaps = (steps[:, None] @ self.slopes)[:, 0]
            gaps += self.gaps
        row = np.abs(gaps).argmax(axis=1).take(self.rows)
        gap = gaps.take(self.rows * gaps.shape[1] + row)
        return 2 * row + (gap < 0), np.abs(gap)

    def constraint(self, number: IntArray) -> tuple[Array, Array]:
        """The normal (p + 1, k) and the limit (k) of one constraint of each problem."""
        _, size, n = self.slopes.shape
        place, sign = number >> 1, 1.0 - 2 * (number & 1)
        row, normal = np.minimum(place, n - 1), np.full((size + 1, len(number)), -1.0)
        slopes = self.slopes.take(self.rows * (size * n) + row + n * np.arange(size)[:, None])
        np.multiply(slopes, sign, out=normal[:size])
        limit = -sign * self.gaps.take(self.rows * n + row)
        if (walls := np.flatnonzero(place >= n)).size:
            axis, side = place[walls] - n, sign[walls]
            normal[:, walls] = (np.arange(size + 1)[:, None] == axis) * side
            limit[walls] = np.where(side > 0, self.up[axis, walls], self.down[axis, walls])
        return normal, limit


def chebyshev_step(gaps: Array, slopes: Array, down: Array, up: Array) -> tuple[Array, Array]:
    """Minimise d = max |gaps + slopes . s| over -down <= s <= up, by the dual simplex method.

    `gaps` is (k, n), `slopes` (k, p, n), and the box (p, k). Returns s (p, k) and d (k). We keep
    the inverse of the basis's matrix and its limits, and exchange one constraint at a time for the
    one most violated.
    """
    count, size, n = slopes.shape
    problems = _Problems(gaps, slopes, np.arange(count), down, up)
    inverse, limits = _corner(problems)
    answer = np.empty((size + 1, count))
    active: IntArray = np.arange(count)
    for _ in range(100):
        solution = np.einsum("ijk,jk->ik", inverse, limits)
        answer[:, active] = solution  # it stands if rounding makes a cycle
        step = solution[:size]
        entering, largest = problems.largest(step)
        going = largest > solution[size] + _SLACK
        outside = np.maximum(step - problems.up, -problems.down - step)
        if (boxed := np.flatnonzero(outside.max(axis=0) > _SLACK)).size:
            axis = outside[:, boxed].argmax(axis=0)
            entering[boxed], going[boxed] = 2 * (n + axis) + (step[axis, boxed] < 0), True
        if not going.any():
            break
        if not going.all():
            problems = problems.take(keep := np.flatnonzero(going))
            active, entering, inverse, limits = take_last(keep, active, entering, inverse, limits)
        _exchange(inverse, limits, *problems.constraint(entering))
    return np.clip(answer[:size], -down, up), answer[size]


def _exchange(inverse: Array, limits: Array, normal: Array, limit: Array) -> None:
    """Put a constraint in the basis, in the place that leaves no multiplier negative."""
    shares = np.einsum("ijk,ik->jk", inverse, normal)
    usable = shares > 1e-11 * np.abs(shares).max(axis=0)
    leaving = np.where(usable, inverse[-1] / shares, -np.inf).argmax(axis=0)
    places = leaving * len(leaving) + np.arange(len(leaving))
    pivot = inverse.reshape(len(inverse), -1).take(places, axis=1) / shares.take(places)
    inverse -= pivot[:, None] * shares
    for row, entries in zip((*inverse, limits), (*pivot, limit), strict=True):
        row.put(places, entries)


def _corner(problems: _Problems) -> tuple[Array, Array]:
    """The basis of the largest gap, and of the corner of the box that reduces it most."""
    size, count = problems.up.shape
    normal, limit = problems.constraint(problems.largest(None)[0])
    lowered = normal[:size] > 0
    inverse = np.zeros((size + 1, size + 1, count))
    inverse[range(size), range(size)] = np.where(lowered, -1.0, 1.0)
    inverse[size] = -np.abs(normal)
    return inverse, np.vstack([np.where(lowered, problems.down, problems.up), limit])
