"""Fits of the three-parameter laws with a threshold, for which no one set of coordinates serves.

As its shape grows, each tends to an extreme value law, which only its closure reaches. For a small
shape the threshold lies so close to the smallest value that only the usual parameters resolve it.
"""

from collections.abc import Callable
from copy import copy
from functools import partial, wraps

import numpy as np

from .._base import BoolArray
from ..families import Family, catalogue
from ..families.threshold import WithThreshold
from ..lifedata.batch import Batch
from .estimates import FAILED, Estimates, Fixed
from .likelihood import NegativeLogLikelihood, log_likelihood, maximum_likelihood
from .registry import Estimator, estimator, estimators_for

LARGE_SHAPE = 5.0  # from here the closure's search is trusted


def _has_no_maximum(plain: Family, batch: Batch) -> BoolArray:
    """Where the profile likelihood only rises towards the smallest value.

    This takes a few fast two-parameter fits, where a search would be slow to give up.
    """
    excess = batch.x - batch.x[0]
    previous, rising = np.full(batch.size, -np.inf), np.full(batch.size, True)
    for share in np.geomspace(10, 1e-3 / len(excess), 60):
        (left,) = np.nonzero(rising)
        if not left.size:
            break
        shifted = Batch(excess + share * excess.mean(axis=0)).take(left)
        profile = log_likelihood(plain, shifted, maximum_likelihood(plain, shifted, {}).params)
        rising[left], previous[left] = profile > previous[left], profile
    return rising


def _search_both(
    search: Callable[[Family, Batch], Estimates], family: WithThreshold, batch: Batch
) -> Estimates:
    """The better optimum wins. Short of that, the usual parameters decide at a small shape."""
    unclosed = copy(family)
    unclosed.closure = None
    found, usual = search(family, batch), search(unclosed, batch)
    take = (found.status == FAILED) | ~(found.params[0] > LARGE_SHAPE)
    if found.criterion is not None and usual.criterion is not None:
        both = (found.status != FAILED) & (usual.status != FAILED)
        gain = found.criterion - usual.criterion
        take = np.where(both & (np.abs(gain) > 1e-9), gain > 0, take)
    found.params[:, take], found.status[take] = usual.params[:, take], usual.status[take]
    assert found.closure_params is not None
    found.closure_params[:, take] = family.to_closure(*usual.params[:, take])
    found.reason = usual.reason
    return found


def _register(general: Estimator, name: str) -> None:
    @estimator(general.method, [name], censored=general.censored, field_data=general.field_data)
    @wraps(general.function)
    def fit(family: WithThreshold, batch: Batch, fixed: Fixed, **options: object) -> Estimates:
        search = partial(general.function, fixed=fixed, **options)
        if fixed:  # the closure shares no parameter with the family, and so is not searched
            return search(family, batch)
        if general.method != "mle" or not batch.complete:
            return _search_both(search, family, batch)
        reason = NegativeLogLikelihood.if_unbounded.format(edge="the smallest value")
        found = Estimates.failed(family, batch.size, reason)
        if (rest := np.flatnonzero(~_has_no_maximum(family.plain, batch))).size:
            found.put(rest, _search_both(search, family, batch.take(rest)))
        return found


for _family in catalogue().values():
    if isinstance(_family, WithThreshold):
        for _general in estimators_for(_family).values():
            _register(_general, _family.name)
