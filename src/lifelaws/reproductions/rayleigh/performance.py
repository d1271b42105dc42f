"""The memoir's three estimation problems, and performance relative to the true parameters."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from ... import Study, simulate
from ...estimators.estimates import CONVERGED
from ...plots.style import method_label
from ..comparisons import SYMBOLS, duels, ratios_by_setting

FAMILY = "generalized_rayleigh"
_SHARED = ["mle", "moments", "percentile", "ls", "wls"]
# By the parameter that is known: the methods compared, and the one that the memoir recommends.
METHODS = {"lam": [*_SHARED, "unbiased"], "alpha": _SHARED, "none": [*_SHARED, "lmoments"]}
RECOMMENDED = {"lam": "unbiased", "alpha": "moments", "none": "wls"}


def run_study(
    known: str, alphas: Sequence[float], sizes: Sequence[int], replications: int, seed: int
) -> Study:
    """One of the memoir's three studies; `known` is "lam", "alpha" or "none"."""
    fixed = [] if known == "none" else [known]
    grid = {"alpha": alphas, "lam": [1.0]}
    return simulate(FAMILY, grid, sizes, METHODS[known], fixed, replications, seed)


def relative_summary(study: Study) -> pd.DataFrame:
    """A study's summary for the estimate divided by the true value."""
    summary = study.summary()
    truth = summary.alpha.where(summary.parameter == "alpha", summary.lam)
    summary["median"] /= truth
    for name, power in {"mean": 1, "bias": 1, "rmse": 1, "mse": 2}.items():
        summary[name] /= truth**power
        summary[f"{name}_mcse"] /= truth**power
    return summary


def ratios(study: Study, parameter: str) -> dict[tuple[int, float], pd.DataFrame]:
    """For each n and alpha, estimate over true value: a row a sample and a column a method."""
    cells = ratios_by_setting(study, parameter)
    return {(int(n), alpha): cell for (n, alpha, _), cell in cells.items()}


def best_methods(study: Study) -> pd.DataFrame:
    """In each setting, the method of least MSE and those that it does not clearly beat."""
    summary, settings = relative_summary(study).dropna(subset="mse"), ["parameter", "n", "alpha"]
    best = summary.loc[summary.groupby(settings).mse.idxmin()]
    contests = {method: duels(study, method) for method in best.method.unique()}
    rows = {}
    for one in best.itertuples():
        own = contests[one.method]
        own = own[(own[settings] == [one.parameter, one.n, one.alpha]).all(axis=1)]
        tied = ", ".join(map(method_label, own.rival[own.outcome != "wins"]))
        rows[SYMBOLS[one.parameter], one.n, one.alpha] = {
            "least MSE": method_label(one.method),
            "its relative MSE": one.mse,
            "±": one.mse_mcse,
            "not clearly worse": tied or "none",
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["estimate of", "n", "α"])


def count_failures(studies: Iterable[Study]) -> str:
    """A sentence on how many of these studies' fits gave no estimate."""
    status = np.concatenate([one.status for study in studies for one in study.outcomes])
    failed = np.count_nonzero(status != CONVERGED)
    outcome = f"{failed:,} failed, and the summaries leave those out" if failed else "none failed"
    return f"Of {len(status):,} fits, {outcome}."
