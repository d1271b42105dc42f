"""Confidence intervals for a fit: which methods are valid for it, and the one to prefer."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ..._base import Array
from ..._base.levels import tail_areas
from ...families.base import has_moving_support
from ...families.domains import Closed
from . import quantities
from .bootstrap import Bootstrap
from .profile import profile_limits
from .quantities import Quantity
from .surface import Surface
from .wald import delta_method, wald_limits

if TYPE_CHECKING:
    from ..results import Fit

METHODS = ("wald", "profile", "bootstrap")
REPLICATIONS = 1999  # with the fit itself, 2,000: the usual levels then fall on whole ranks
MANY_FAILURES = 2000  # from here Wald and profile limits agree, and Wald's cost far less
_COLUMNS = pd.Index(["lower", "upper"])


def objection(fit: "Fit", method: str) -> str | None:
    """Why this method gives no valid interval for this fit, or None if it does."""
    if method == "bootstrap":
        return None
    if fit.method != "mle":
        return f"it rests on the likelihood, and this fit is by {fit.method}; use 'bootstrap'"
    if support_moves(fit):
        return f"the support of {fit.family.name} moves with a parameter; use 'bootstrap'"
    if method == "profile":
        return None
    if fit.status == "boundary":
        return f"the fit is at the boundary, the {fit.limit} limit; use 'profile'"
    weak = fit.family.weakly_identified
    if weak and set(weak) <= set(fit.free):
        return f"data can hardly tell {' and '.join(weak)} apart; use 'profile'"
    return None


def default_method(fit: "Fit") -> str:
    domains = (fit.family.closure or fit.family).parameters.values()
    has_limit_law = any(isinstance(domain, Closed) for domain in domains)
    many = fit.rows.failure_count >= MANY_FAILURES
    preferred = METHODS if many and not has_limit_law else METHODS[1:]
    return next(method for method in preferred if objection(fit, method) is None)


def support_moves(fit: "Fit") -> bool:
    """Whether an end of the support depends on an estimated parameter."""
    law = fit.distribution
    if "threshold" in (fit.family.parameters[name] for name in fit.free):
        return True
    if not has_moving_support(law.family):
        return False
    moved = [
        value if name in fit.fixed else value + 1e-3 * (abs(value) or 1.0)
        for name, value in law.params.items()
    ]
    with np.errstate(all="ignore"):
        return tuple(map(float, law.family.bounds(*np.array(moved)))) != law.support()


def confidence_limits(
    fit: "Fit",
    wanted: Sequence[Quantity],
    level: float,
    method: str | None,
    replications: int,
    seed: int,
    side: str = "two-sided",
) -> pd.DataFrame:
    """A row of lower and upper for each quantity; `attrs` records how they were made."""
    tail = max(tail_areas(level, side))
    method = default_method(fit) if method is None else method
    _require(fit, method)
    record: dict[str, object] = {"method": method, "level": float(level)}
    with np.errstate(all="ignore"):
        surface = Surface(fit)
        if method == "bootstrap":
            bootstrap = Bootstrap(surface, float(level), side, replications, seed)
            ends = np.array([bootstrap.limits(quantity) for quantity in wanted])
            record |= {"replications": int(replications), "failed": bootstrap.failed}
        else:
            limits = wald_limits if method == "wald" else profile_limits
            ends = limits(surface, wanted, abs(float(ndtri(1 - tail))))
        if side != "two-sided":
            ends = _one_sided(ends, side, tail)
            record["side"] = side
        rows = np.array([quantity.back(row) for quantity, row in zip(wanted, ends, strict=True)])
    if fit.method == "mle" and any(thresholds := [quantity.threshold for quantity in wanted]):
        # No life is shorter than the threshold, however the resamples fell.
        rows[thresholds] = np.minimum(rows[thresholds], surface.batch.first_failure()[0])
    # An infinite estimate, such as the mean of a heavy tail, gives no hold on a lower limit.
    rows[rows[:, 0] == np.inf, 0] = np.nan
    frame = pd.DataFrame(rows, columns=_COLUMNS.view(), copy=False)
    frame.attrs.update(record)
    return frame


def _one_sided(ends: Array, side: str, tail: float) -> Array:
    """Keep one end of each pair. Below a level of 1/2, a limit lies beyond the estimate."""
    collapsed = (ends[:, :1] == ends[:, 1:]) & np.isfinite(ends) & (tail != 0.5)
    kept = np.where(collapsed, np.nan, ends[:, ::-1] if tail > 0.5 else ends)
    return np.where([side == "lower", side == "upper"], kept, [-np.inf, np.inf])


def parameter_covariance(fit: "Fit") -> pd.DataFrame:
    _require(fit, "wald")
    wanted = [quantities.parameter(fit.family, name) for name in fit.free]
    sizes = [fit.params[k] if fit.family.parameters[k] == "positive" else 1.0 for k in fit.free]
    with np.errstate(all="ignore"):
        root = delta_method(Surface(fit), wanted)[1]
        matrix = root @ root.T * np.outer(sizes, sizes)
    return pd.DataFrame(matrix, index=list(fit.free), columns=list(fit.free))


def check_method(method: str) -> None:
    if method not in METHODS:
        raise ValueError(f"unknown interval method {method!r}; choose from {', '.join(METHODS)}")


def _require(fit: "Fit", method: str) -> None:
    check_method(method)
    if reason := objection(fit, method):
        raise ValueError(f"a {method} interval is not valid here: {reason}".replace("wald", "Wald"))
