"""Why a search found no estimate, read from the place where it gave up."""

import numpy as np

from .._base import Array
from ..families import Family
from ..lifedata.batch import Batch
from .objective import Objective

NO_OPTIMUM = (
    "the search found no finite optimum: the fit keeps improving as a parameter runs to zero or "
    "infinity, or the data do not determine every parameter; try another family, or fix a parameter"
)
OVERFLOW = 1e307  # a parameter beyond this has run into the largest float
TOUCHING = 1e-6  # of the range of the data: a threshold this near the first failure has reached it
FAR_BELOW = 10  # ranges of the data: a threshold this far below them is on its way to -inf
UNRESOLVED = 1e-6  # of the size of the data: so small a range is too coarse for differences


def threshold_cause(
    objective: Objective, family: Family, sample: Batch, params: Array, name: str
) -> str:
    """The cause for one sample, whose search for the threshold `name` ended at `params`."""
    row = list(family.parameters).index(name)
    first, span = sample.first_failure()[0], np.ptp(sample.x) or abs(sample.x[0, 0])
    gap = (first - params[row, 0]) / span
    edge = "the smallest value" if sample.failed is None else "the first failure"
    if (np.abs(params) > OVERFLOW).any():
        return "a parameter ran beyond floating-point numbers; rescale the data, or fix a parameter"
    if objective.needs_support and gap < TOUCHING:
        back = params.copy()
        back[row] -= 10 * gap * span
        gain = objective.value(family, sample, back) - objective.value(family, sample, params)
        # A bounded criterion gains about as much as the threshold moves, which is next to nothing.
        if objective.if_unbounded and gain[0] > 1000 * gap:
            return objective.if_unbounded.format(edge=edge)
        return (
            f"the fit is best with {name} at {edge} itself, or too near it to compute; fix {name}"
        )
    if span < UNRESOLVED * abs(first):
        return f"the values are too far from zero, for their spread, to place {name}; shift them"
    if gap > FAR_BELOW:
        return (
            f"the fit keeps improving as {name} runs to minus infinity, so these data show no "
            f"minimum life; try a law without a threshold, or fix {name}"
        )
    return NO_OPTIMUM


def field_cause(sample: Batch, found: str) -> str:
    """The cause for one sample of field data, where it says more than the search `found`."""
    assert sample.failed is not None and sample.withdrawn is not None
    one_look = sample.found is None and not sample.failed.any() and sample.withdrawn.any()
    if sample.early is not None and one_look:
        ages = np.log(sample.x) if sample.x[0, 0] > 0 else sample.x
        dead, alive = (np.average(ages, weights=w) for w in (sample.early, sample.withdrawn))
        if dead <= alive + 1e-12 * abs(alive):
            return (
                "no estimate exists, because the units found failed were no older than those found "
                "working: the share failed does not rise with age; fix a parameter"
            )
    all_late = sample.entered is not None and np.allclose(sample.entered, sample.leaving(), 1e-14)
    if found == NO_OPTIMUM and all_late:
        return (
            "no estimate was found: every unit entered late, so nothing shows the early part of "
            "life, and the fit keeps improving as a parameter runs to zero or infinity; "
            "try another family, or fix a parameter"
        )
    return found.replace("use method='mps', or ", "")
