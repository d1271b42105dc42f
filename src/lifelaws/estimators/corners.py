"""A threshold fitted to intervals, whose likelihood has a corner at each interval's lower end.

Where the density does not start from zero the maximum may lie on such a corner, and a search
that follows slopes cannot settle there.
"""

import numpy as np

from .._base import Array
from ..families import Family
from ..lifedata.batch import Batch
from .estimates import CONVERGED, FAILED, Estimates, Fixed
from .objective import Objective
from .search import search

MOST_CORNERS = 6  # the nearest to the place where the search ended
ASIDE = 1e-6  # of the range of the data: how far to look on each side of a corner


def try_corners(
    objective: Objective, family: Family, batch: Batch, fixed: Fixed, found: Estimates
) -> None:
    """Put in `found` each fit with its threshold on a corner that is a better local optimum."""
    names = [k for k, kind in family.parameters.items() if kind == "threshold" and k not in fixed]
    if not names or batch.since is None or found.closure_params is not None:
        return
    assert found.criterion is not None
    row, first = list(family.parameters).index(names[0]), batch.first_failure()
    corners = np.unique(batch.since[batch.since < first])
    reached = np.median(np.where(np.isfinite(found.params[row]), found.params[row], first))
    aside = np.eye(len(found.params))[:, row, None] * ASIDE * (batch.x[-1] - batch.since.min(0))
    found.criterion[:] = objective.value(family, batch, found.params)  # a search only predicts it
    for corner in corners[np.argsort(np.abs(corners - reached))[:MOST_CORNERS]]:
        params = _best_given(objective, family, batch, {**fixed, names[0]: corner})
        here, *sides = (objective.value(family, batch, params + s * aside) for s in (0, -1, 1))
        beaten = (found.status == FAILED) | (here < found.criterion)
        take = beaten & (here < np.minimum(*sides) - 1e-13)
        found.params[:, take], found.status[take] = params[:, take], CONVERGED
        found.criterion[take] = here[take]


def _best_given(objective: Objective, family: Family, batch: Batch, fixed: Fixed) -> Array:
    """Every parameter, at the optimum over those not fixed; NaN where there is none."""
    if len(fixed) == len(family.parameters):
        return np.tile([[fixed[name]] for name in family.parameters], batch.size)
    held = search(objective, family, batch, fixed)
    return np.where(held.status == CONVERGED, held.params, np.nan)
