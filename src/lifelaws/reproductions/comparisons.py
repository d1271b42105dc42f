"""Paired comparisons of the estimators in a study, by their errors relative to the truth."""

import numpy as np
import pandas as pd

from .._base import Array
from ..estimators.estimates import CONVERGED
from ..plots.style import method_label
from ..studies import Study, mean_with_error

SYMBOLS = {"alpha": "α", "beta": "β", "lam": "λ"}
LOSSES = {"squared": lambda ratio: (ratio - 1) ** 2, "log": lambda ratio: np.log(ratio) ** 2}
CLEAR = 4  # standard errors at which a difference counts, as in the verdicts


def ratios_by_setting(study: Study, parameter: str) -> dict[tuple[float, ...], pd.DataFrame]:
    """Estimate over true value, by (n, *true parameters): a row a sample, a column a method."""
    cells: dict[tuple[float, ...], dict[str, Array]] = {}
    for one in study.outcomes:
        ratio = one.estimates[list(one.truth).index(parameter)] / one.truth[parameter]
        cell = cells.setdefault((one.n, *one.truth.values()), {})
        cell[one.method] = np.where(one.status == CONVERGED, ratio, np.nan)
    return {setting: pd.DataFrame(cell) for setting, cell in cells.items()}


def duels(study: Study, champion: str, loss: str = "squared") -> pd.DataFrame:
    """The champion's mean loss less each rival's, on the samples where both converged.

    Methods share their samples, so the Monte Carlo error is that of the paired differences.
    The family's first parameter, its shape, is reported as `alpha`.
    """
    rows = []
    for parameter in study.estimated:
        for (n, alpha, *_), cell in ratios_by_setting(study, parameter).items():
            with np.errstate(all="ignore"):
                losses = LOSSES[loss](cell)
                for rival in cell.columns.drop(champion):
                    own, other = losses[champion].to_numpy(), losses[rival].to_numpy()
                    both = ~np.isnan(own + other)
                    own, other = own[both], other[both]
                    gap, mcse = mean_with_error(own - other)
                    ratio = own.sum() / other.sum()
                    # Two names for one estimator differ by rounding alone.
                    clear = abs(gap) > CLEAR * mcse and abs(ratio - 1) > 1e-6
                    outcome = ("wins" if gap < 0 else "loses") if clear else "too close"
                    rows.append((parameter, n, alpha, rival, ratio, gap, mcse, outcome))
    columns = ["parameter", "n", "alpha", "rival", "ratio", "gap", "gap_mcse", "outcome"]
    return pd.DataFrame(rows, columns=columns)


def scorecard(results: pd.DataFrame) -> pd.DataFrame:
    """Count the outcomes of `duels` against each rival, with the range of the ratio of losses."""
    rows = {
        (SYMBOLS[parameter], method_label(rival)): {
            **{name: int((own.outcome == name).sum()) for name in ("wins", "too close", "loses")},
            "lowest ratio": own.ratio.min(),
            "highest ratio": own.ratio.max(),
        }
        for (parameter, rival), own in results.groupby(["parameter", "rival"], sort=False)
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["estimate of", "rival"])
