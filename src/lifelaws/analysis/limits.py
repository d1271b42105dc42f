"""The tables of an analysis: each estimate with its limits and its standard error."""

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._base import Array
from ..inference.intervals import confidence_limits, default_method, objection
from ..inference.intervals.quantities import Quantity, mean, parameter, quantile, reliability
from ..inference.intervals.surface import Surface
from ..inference.intervals.wald import delta_method
from ..inference.results import Fit
from . import cautions

LIVES = {"B10": 0.1, "median": 0.5}
LIMITS = ["estimate", "lower", "upper"]


@dataclass(frozen=True)
class Request:
    """How limits are to be made. With no `resamples`, a bootstrap is too slow to run unasked."""

    level: float
    side: str
    method: str | None
    resamples: int | None
    seed: int


class Tables(NamedTuple):
    parameters: pd.DataFrame
    life: pd.DataFrame
    percentiles: pd.DataFrame
    reliability: pd.DataFrame
    standard_errors: pd.Series
    method: str | None
    replications: int | None
    cautions: list[str]


def lives(fit: Fit) -> dict[str, float]:
    law = fit.distribution
    return {"mean": law.mean(), **{name: float(law.ppf(p)) for name, p in LIVES.items()}}


def tables(fit: Fit, percents: list[float], times: list[float], request: Request) -> Tables:
    law, family = fit.distribution, fit.family
    asked = [percent / 100 for percent in percents]
    shares = list(dict.fromkeys([*LIVES.values(), *asked]))
    wanted = [
        *(parameter(family, name) for name in fit.free),
        mean(family),
        *(quantile(family, share) for share in shares),
        *(reliability(family, time) for time in times),
    ]
    estimates = [*(fit.params[k] for k in fit.free), law.mean(), *law.ppf(shares), *law.sf(times)]
    frame = pd.DataFrame({"estimate": estimates}).reindex(columns=[*LIMITS, "at_least"])
    k, first_time = len(fit.free), len(wanted) - len(times)
    # A mean that does not exist has no limits.
    rows = [row for row in frame.index if row != k or not np.isnan(law.mean())]
    try:
        limits, notes = _limits(fit, [wanted[row] for row in rows], request, request.side)
        frame.loc[rows, ["lower", "upper"]] = limits.to_numpy()
        frame["at_least"], made = frame["lower"], limits.attrs
        if request.side != "lower":
            bounds = _limits(fit, wanted[k + 1 :], request, "lower")[0]
            frame.loc[k + 1 :, "at_least"] = bounds["lower"].to_numpy()
    except ValueError as error:
        if request.method:
            raise
        frame[["lower", "upper", "at_least"]] = np.nan
        notes, made = [f"No intervals: {error}."], {}
    errors = _standard_errors(fit, wanted[:first_time])

    def part(chosen: list[int] | range, labels: list[str] | list[float], name: str) -> pd.DataFrame:
        return frame.loc[list(chosen)].set_axis(pd.Index(labels, name=name))

    names, at_shares = ["mean", *LIVES], [k + 1 + shares.index(share) for share in asked]
    return Tables(
        part(range(k), list(fit.free), "parameter")[LIMITS],
        part(range(k, k + len(names)), names, "life")[LIMITS],
        part(at_shares, percents, "percent").assign(standard_error=errors[at_shares]),
        part(range(first_time, len(wanted)), times, "time"),
        pd.Series(errors[: k + len(names)], [*fit.free, *names], name="standard_error"),
        made.get("method"),
        made.get("replications"),
        notes,
    )


def _limits(
    fit: Fit, wanted: list[Quantity], request: Request, side: str
) -> tuple[pd.DataFrame, list[str]]:
    method = request.method or default_method(fit)
    if method == "bootstrap" and request.resamples is None:
        raise ValueError(
            f"a bootstrap of {fit.n:,} units is slow; to run one, give a number of replications"
        )
    resamples = request.resamples or 0
    limits = confidence_limits(fit, wanted, request.level, method, resamples, request.seed, side)
    return limits, list(cautions.of_limits(fit, wanted, limits))


@np.errstate(all="ignore")
def _standard_errors(fit: Fit, wanted: list[Quantity]) -> Array:
    """By the delta method, in each quantity's own units; NaN where that is not valid."""
    errors = np.full(len(wanted), np.nan)
    if objection(fit, "wald") is None:
        with suppress(ValueError):
            centres, root = delta_method(Surface(fit), wanted)
            for row, step in enumerate(1e-3 * np.linalg.norm(root, axis=1)):
                low, high = wanted[row].back(centres[row] + step * np.array([-1, 1]))
                errors[row] = (high - low) / 2e-3
    return errors
