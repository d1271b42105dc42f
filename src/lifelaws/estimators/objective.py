"""What an estimator hands to the search: a quantity to minimise."""

import numpy as np

from .._base import Array, Params
from ..families import Family
from ..families.numerics import Jet
from ..lifedata.batch import Batch, column_total
from .newton import Expansion


class Objective:
    """A criterion, scaled so that its curvature is of order 1 whatever the sample size."""

    # Whether a failure outside the law's support makes the criterion infinite.
    needs_support = False
    # A minimum above this value may not be the lowest, and calls for further starts.
    # Where it is finite, `value` and `derivatives` must agree, with no constant between them.
    rugged = np.inf
    # What to say if it improves without limit as a threshold nears the data's {edge}.
    if_unbounded = ""

    def value(self, family: Family, batch: Batch, params: Params) -> Array:
        """The criterion for each sample, accurate in the far tails.

        Parameters may have leading axes, as (s, 1, samples); the result is then (s, samples).
        """
        raise NotImplementedError

    def has_derivatives(self, family: Family) -> bool:
        return family.tail_jet is not None

    def prepare(self, family: Family, x: Array) -> Array:
        return family.prepare(x)

    def derivatives(self, family: Family, batch: Batch, params: Params) -> Expansion:
        """The criterion, up to a constant, and its derivatives, on prepared data.

        This is the fast path. It may overflow; the search then falls back on `value`.
        """
        raise NotImplementedError


def chain_rule(jet: Jet, slope: Array, bend: Array) -> tuple[Array, Array]:
    """The gradient and Hessian of a sum of terms, from their two derivatives in ln(jet.value)."""
    size, first = len(jet.first), jet.first
    gradient = np.array([column_total(slope, along) for along in first])
    hessian = np.empty((size, *gradient.shape))
    for j in range(size):
        factors = (bend * first[j],) if np.ndim(first[j]) == 2 else (bend, first[j])
        for k in range(j, size):
            entry = column_total(*factors, first[k])
            if (j, k) in jet.second:
                entry += column_total(slope, jet.second[j, k])
            hessian[j, k] = hessian[k, j] = entry
    return gradient, hessian
