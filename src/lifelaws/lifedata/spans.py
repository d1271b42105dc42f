"""Sums over ranges of steps. A range runs from its `first` step up to, but not through, `last`."""

import numpy as np

from .._base import Array, IntArray


def spanning(first: IntArray, last: IntArray, weights: Array, steps: int) -> Array:
    """At each step, the total weight of the ranges from `first` up to `last` that hold it."""
    changes = np.bincount(first, weights, steps + 1) - np.bincount(last, weights, steps + 1)
    return np.cumsum(changes, dtype=float)[:-1]


def sums_over(first: IntArray, last: IntArray, values: Array) -> Array:
    """For each range, the sum of these rows of `values`, which has a row for each step."""
    totals = np.zeros((len(values) + 1, *values.shape[1:]))
    np.cumsum(values, axis=0, out=totals[1:])
    return totals[last] - totals[first]
