"""Maximum product of spacings. A tie has no spacing, and counts through the density."""

import numpy as np

from .._base import Array, Params
from ..families import Family
from ..families.base import has_moving_support
from ..families.numerics import log1mexp
from ..lifedata.batch import Batch, column_total
from .estimates import Estimates, Fixed
from .newton import Expansion
from .objective import Objective, chain_rule
from .registry import estimator
from .search import SMALL_SAMPLE, Search

EXTREME_SHAPES = (-3.0, 3.0)  # of the GEV, where a small sample has rival optima


class NegativeLogSpacings(Objective):
    needs_support = True
    if_unbounded = (
        "{edge} is tied, and a tie counts through the density, which is unbounded as the "
        "location approaches it; use method='ad', or fix the location"
    )

    def value(self, family: Family, batch: Batch, params: Params) -> Array:
        x = batch.x
        below, above = family.logcdf(x, *params), family.logsf(x, *params)
        # Take each difference in the nearer tail, where it does not cancel.
        lower_half = below[..., 1:, :] < above[..., :-1, :]
        larger = np.where(lower_half, below[..., 1:, :], above[..., :-1, :])
        smaller = np.where(lower_half, below[..., :-1, :], above[..., 1:, :])
        inner = larger + log1mexp(larger - smaller)
        gaps, middles = np.diff(x, axis=0), (x[1:] + x[:-1]) / 2
        (lower, upper), spread = family.support, x[3 * len(x) // 4] - x[len(x) // 4]
        scale = np.minimum(spread, np.minimum(middles - lower, upper - middles))
        if has_moving_support(family):  # it may end just beyond the data
            scale = np.minimum(scale, np.minimum(middles - x[0], x[-1] - middles) + spread / 100)
        narrow = gaps <= 1e-4 * scale
        if narrow.any():  # a near tie's spacing is its width times the density
            rows = np.flatnonzero(narrow.any(axis=1))
            width = np.log(np.where(gaps[rows] > 0, gaps[rows], 1))
            by_density = family.logpdf(middles[rows], *params) + width
            inner[..., rows, :] = np.where(narrow[rows], by_density, inner[..., rows, :])
        return -(column_total(inner) + below[..., 0, :] + above[..., -1, :]) / (len(x) + 1)

    def derivatives(self, family: Family, batch: Batch, params: Params) -> Expansion:
        assert family.tail_jet
        jet = family.tail_jet(batch.x, *params)
        h, count = jet.value, len(batch.x) + 1
        tail = np.exp(-h)
        # Signed spacings of the tail probability, which runs from 0 to 1 or from 1 to 0.
        ends = (0.0, 1.0) if family.jet_tail == "lower" else (1.0, 0.0)
        spacings = _differences(tail, *ends)
        sizes = np.abs(spacings)
        value = -column_total(np.log(sizes))
        if (sizes < 1e-11).any():
            # A spacing is lost to rounding if it is tiny beside its ends: leave it to `value`.
            next_to_one = sizes[-1 if family.jet_tail == "lower" else 0]
            value[(next_to_one < 1e-11) | (sizes[1:-1] < 1e-11 * tail[1:]).any(axis=0)] = np.nan
        inverse = 1 / spacings
        tail *= h  # now minus the derivative of the tail probability in ln H
        slope = (inverse[:-1] - inverse[1:]) * tail
        gradient, hessian = chain_rule(jet, slope, (1 - h) * slope)
        changes = [_differences(tail * along, 0.0, 0.0) * inverse for along in jet.first]
        for j, change in enumerate(changes):
            for k in range(j, len(changes)):
                hessian[j, k] += column_total(change, changes[k])
                hessian[k, j] = hessian[j, k]
        return value / count, gradient / count, hessian / count


def _differences(values: Array, first: float, last: float) -> Array:
    """Differences down each column, with `first` put above it and `last` below."""
    result = np.empty_like(values, shape=(len(values) + 1, values.shape[1]))
    np.subtract(values[1:], values[:-1], out=result[1:-1])
    result[0], result[-1] = values[0] - first, last - values[-1]
    return result


@estimator("mps")
def maximum_spacings(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    found = Search(NegativeLogSpacings(), family, batch, fixed).run()
    if "threshold" in found.coordinates.kinds and len(batch.x) > 1:
        # Close smallest values can make a second optimum, with the threshold as close below them.
        start = found.point.copy()
        gap = (batch.x[1] - batch.x[0]) / found.coordinates.spread
        start[found.coordinates.kinds.index("threshold")] = np.log(gap)
        found.retry([start])
    return found.estimates()


@estimator("mps", ["gev"])
def gev_spacings(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    """A law whose support ends just beyond two close values gives them a wide spacing."""
    found, x = Search(NegativeLogSpacings(), family, batch, fixed).run(), batch.x
    if 1 < len(x) <= SMALL_SAMPLE and "xi" not in fixed:
        ends = np.array([1, len(x)]) / (len(x) + 1)
        tied = (x[0] == x[1]) | (x[-2] == x[-1])  # then the product is unbounded out there
        for xi in EXTREME_SHAPES:  # from the law of that shape through the two outermost values
            low, high = family.ppf(ends, 0.0, 1.0, xi)
            scale = (x[-1] - x[0]) / (high - low)
            start = found.coordinates.to_point((x[0] - scale * low, scale, xi), found.samples)
            found.retry([np.where(tied, np.nan, start)])
    return found.estimates()
