"""The GEV by maximum spacings, which in a small sample has rival optima at extreme shapes."""

import numpy as np

from ..families import Family
from ..lifedata.batch import Batch
from .estimates import Estimates, Fixed
from .registry import estimator
from .search import SMALL_SAMPLE, Search
from .spacings import NegativeLogSpacings

EXTREME_SHAPES = (-3.0, 3.0)


@estimator("mps", ["gev"])
def maximum_spacings(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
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
