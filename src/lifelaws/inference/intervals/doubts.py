"""What must be said beside an interval: that it may not cover, or that it has no end.

The thresholds come from the simulations in docs/coverage.md.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._base import BoolArray
from ..._base.alerts import BoundaryWarning, CoverageWarning
from ..resampling import needs_weights, stops_by_time
from . import METHODS, objection, support_moves
from .quantities import Quantity

if TYPE_CHECKING:
    from ..results import Fit

# Failures, below which a 95% interval can miss 10% of the time or more.
FEW_FOR_WALD = 30
FEW_FOR_PROFILE = 8
FEW_FOR_BOOTSTRAP = 15
FEW_FOR_WEIGHTS = 30  # for the bootstrap of field data


def misses_badly(fit: "Fit", method: str) -> bool:
    """Whether this method may miss at least twice as often as it states."""
    failures = fit.rows.failure_count
    # The share failed, where the number of failures was left to chance.
    share = failures / fit.n if stops_by_time(fit.rows) else 1.0
    if len(fit.free) == 1:
        return method == "wald" and failures == 1
    if method == "wald":
        return failures < FEW_FOR_WALD
    if method == "profile":
        return failures < FEW_FOR_PROFILE and share > 1 / 2
    few = FEW_FOR_WEIGHTS if needs_weights(fit) else FEW_FOR_BOOTSTRAP
    return failures < few and (share <= 1 / 3 or bool(fit.rows.entry.any()))


def _poor_coverage(fit: "Fit", method: str) -> str:
    failures = fit.rows.failure_count
    sound = [one for one in METHODS[1:] if not (objection(fit, one) or misses_badly(fit, one))]
    advice = f"use the {sound[0]} interval" if sound else "prefer the profile interval of an MLE"
    return (
        f"with only {failures} failure{'s' * (failures > 1)} among {fit.n:,} units, the "
        f"{method.replace('wald', 'Wald')} interval can miss the truth over twice as often as "
        "stated"
    ) + ("" if support_moves(fit) or (method == "profile" and not sound) else f"; {advice}")


def doubts(fit: "Fit", wanted: Sequence[Quantity], limits: pd.DataFrame) -> list[UserWarning]:
    """The warnings that these limits call for. One that was not found is widened, in place."""
    method, found = limits.attrs["method"], limits.to_numpy(copy=True)
    for ends, quantity in zip(found, wanted, strict=True):
        if ends[0] == ends[1] and quantity.time is None:  # only a reliability can be certain
            ends[:] = np.nan
    if np.isnan(found).any():
        with np.errstate(all="ignore"):
            widest = np.array([quantity.back(np.array([-np.inf, np.inf])) for quantity in wanted])
        limits.iloc[:, :] = np.where(np.isnan(found), widest, found)

    def named(flags: BoolArray) -> str:
        ends = [f"{limits.columns[j]} limit of {wanted[i].name}" for i, j in np.argwhere(flags)]
        return ", ".join(ends[:4]) + (f" and {len(ends) - 4} more" if len(ends) > 4 else "")

    raised: list[UserWarning] = []
    if misses_badly(fit, method):
        raised.append(CoverageWarning(_poor_coverage(fit, method)))
    if lost := named(np.isnan(found)):
        message = (
            f"no {lost} was found, because the likelihood is too flat or the estimate is infinite; "
            "the end of the possible range stands in"
        )
        raised.append(CoverageWarning(message))
    side = limits.attrs.get("side")
    if endless := named(np.isinf(found) & [side != "upper", side != "lower"]):
        raised.append(BoundaryWarning(f"the data are too weak to set a finite {endless}"))
    return raised
