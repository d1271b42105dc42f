"""The tables of an analysis: each estimate with its limits and its standard error."""

from contextlib import suppress

import numpy as np
import pandas as pd

from .._base import Array, ArrayLike
from ..inference.intervals import confidence_limits, default_method, objection
from ..inference.intervals.quantities import Quantity, mean, parameter, quantile, reliability
from ..inference.intervals.surface import Surface
from ..inference.intervals.wald import delta_method
from ..inference.results import Fit, checked_points
from ..lifedata.observed import observed
from . import cautions
from .result import Analysis

LIVES = {"B10": 0.1, "median": 0.5}
LIMITS = ["estimate", "lower", "upper"]
PERCENTILES = (1, 5, 10, 25, 50, 75, 90)


def checked_times(times: ArrayLike) -> list[float]:
    return list(dict.fromkeys(checked_points(times, "times")))


def checked_percents(percentiles: ArrayLike | None) -> list[float]:
    percents = checked_points(PERCENTILES if percentiles is None else percentiles, "percentiles")
    if bad := [percent for percent in percents if not 0 < percent < 100]:
        raise ValueError(
            f"a percentile is a per cent between 0 and 100, such as 10 for B10, not {bad[0]:g}"
        )
    return list(dict.fromkeys(percents))


def lives(fit: Fit) -> dict[str, float]:
    law = fit.distribution
    return {"mean": law.mean(), **{name: float(law.ppf(p)) for name, p in LIVES.items()}}


def tabulate(
    fit: Fit,
    percents: list[float],
    times: list[float],
    level: float,
    side: str,
    interval: str | None,
    resamples: int | None,
    seed: int,
) -> Analysis:
    """An analysis with no ranking and no test. With no `resamples`, a bootstrap is too slow."""
    law, family = fit.distribution, fit.family
    shares = list(dict.fromkeys([*LIVES.values(), *(percent / 100 for percent in percents)]))
    wanted = [
        *(parameter(family, name) for name in fit.free),
        mean(family),
        *(quantile(family, share) for share in shares),
        *(reliability(family, time) for time in times),
    ]
    estimates = [*(fit.params[k] for k in fit.free), law.mean(), *law.ppf(shares), *law.sf(times)]
    frame = pd.DataFrame({"estimate": estimates}).reindex(columns=[*LIMITS, "at_least"])
    k, first_time = len(fit.free), len(wanted) - len(times)  # the mean is in row k
    # A mean that does not exist has no limits.
    rows = [row for row in frame.index if row != k or not np.isnan(law.mean())]
    limited, method = [wanted[row] for row in rows], interval or default_method(fit)
    try:
        if method == "bootstrap" and resamples is None:
            raise ValueError(
                f"a bootstrap of {fit.n:,} units is slow; to run one, give a number of replications"
            )
        how = level, method, resamples or 0, seed
        limits = confidence_limits(fit, limited, *how, side)
        notes, made = list(cautions.of_limits(fit, limited, limits)), limits.attrs
        frame.loc[rows, ["lower", "upper"]] = limits.to_numpy()
        frame["at_least"] = frame["lower"]
        if side != "lower":
            bounds = confidence_limits(fit, wanted[k + 1 :], *how, "lower")
            frame.loc[k + 1 :, "at_least"] = bounds["lower"].to_numpy()
    except ValueError as error:
        if interval:
            raise
        frame[["lower", "upper", "at_least"]] = np.nan
        notes, made = [f"No intervals: {error}."], {}

    def part(chosen: list[int] | range, labels: list[str] | list[float], name: str) -> pd.DataFrame:
        return frame.loc[list(chosen)].set_axis(pd.Index(labels, name=name))

    names, errors = ["mean", *LIVES], _standard_errors(fit, wanted[:first_time])
    at_shares = [k + 1 + shares.index(percent / 100) for percent in percents]
    surviving = part(range(first_time, len(wanted)), times, "time")
    surviving.insert(3, "kaplan_meier", observed(fit.rows, law).at(times))
    summary = [*fit.free, *names]
    return Analysis(
        fit=fit,
        parameters=part(range(k), list(fit.free), "parameter")[LIMITS],
        life=part(range(k, len(summary)), names, "life")[LIMITS],
        percentiles=part(at_shares, percents, "percent").assign(standard_error=errors[at_shares]),
        reliability=surviving,
        standard_errors=pd.Series(errors[: len(summary)], summary, name="standard_error"),
        level=level,
        side=side,
        interval=made.get("method"),
        replications=made.get("replications"),
        cautions=tuple(notes),
        seed=seed,
    )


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
