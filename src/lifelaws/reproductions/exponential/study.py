"""Tables 3.1 and 3.2: the bias and RMSE of four estimators."""

import warnings

import pandas as pd

from ... import Study, SupportWarning, simulate
from ...studies import summarise
from .. import Finding, Slip, Value, breaches, cells, judge, noted, printed
from ..sources import Row

METHODS = ("mle", "unbiased", "mps", "quantile")
# The method that the numbers under each heading behave like.
ACTUAL_METHOD = dict(zip(METHODS, METHODS[-1:] + METHODS[:-1], strict=True))
SOURCE_REPLICATIONS = 1000

_SHIFTED = "The columns headed MLE, UMLE, MPS and QE hold QE, MLE, UMLE and MPS"
_ONE_SIZE = "The columns are shifted by one, and the samples have size 100"
_OTHER_TRUTH = "The columns are shifted by one, and errors are measured from 2 instead of 1"


def study_table(exhibit: str, study: Study, seed: int) -> list[Finding]:
    """Findings for the cells of Table 3.1 or 3.2 that `study`, run with `seed`, covers."""
    rows = printed("exponential", exhibit)
    truth = {"loc": rows.alpha[0], "scale": rows.beta[0]}
    found = _breaches(rows)
    fits = _fits(study, truth)
    rows = rows[[(row.n, row.method) in fits for row in rows.itertuples()]]
    first_table = exhibit == "table-3.1"
    if first_table and (rows.n < 100).any() and (100, "mle") not in fits:
        law, count = study.family, study.replications
        with warnings.catch_warnings(action="ignore", category=SupportWarning):
            extra = simulate(law, truth, 100, METHODS, replications=count, seed=seed)
        fits |= _fits(extra, truth)

    def measure(row: Row, n: int, method: str, centre: float | None = None) -> Value:
        name = "loc" if row.quantity == "alpha" else "scale"
        estimates = fits[n, method][f"{name}_hat"]
        cell = summarise(estimates, truth[name] if centre is None else centre)
        value, error = cell[row.statistic], cell[f"{row.statistic}_mcse"]
        return Value.simulated(value, error, study.replications, SOURCE_REPLICATIONS, cell)

    findings = []
    for row in rows.itertuples():
        actual = ACTUAL_METHOD[row.method]
        if first_table and row.n < 100:
            slip = Slip(
                _ONE_SIZE, measure(row, 100, actual), "the size, which the block itself implies"
            )
        elif first_table and row.n == 200:
            slip = Slip(_OTHER_TRUTH, measure(row, 200, actual, centre=2.0), "the origin 2")
        else:
            slip = Slip(_SHIFTED, measure(row, row.n, actual), "the order of the columns")
        likely = "the same slip, which fits most of this block, with an unusual run of samples"
        findings.append(judge(row, measure(row, row.n, row.method), [slip], likely=likely))
    return noted(findings, *found)


def _breaches(rows: pd.DataFrame) -> list[dict[str, str]]:
    """Relations that hold in every sample, and so between averages, under the printed headings."""
    biases = rows[rows.statistic == "bias"]
    locs, scales = biases[biases.quantity == "alpha"], biases[biases.quantity == "beta"]
    return [
        breaches(
            "RMSE ≥ |bias|",
            cells(rows, "statistic", "rmse", "bias"),
            lambda rmse, bias: rmse.value - abs(bias.value),
            at_least=True,
        ),
        breaches(
            "the unbiased scale is n/(n − 1) times the MLE",
            cells(scales, "method", "unbiased", "mle"),
            lambda own, mle: (own.beta + own.value) * (own.n - 1) - (mle.beta + mle.value) * mle.n,
        ),
        breaches(
            "the MLE of the location is never below the true location",
            cells(locs, "method", "mle"),
            lambda mle: mle.value,
            at_least=True,
        ),
        *(
            breaches(
                f"the {name} estimate of the location is never above the MLE",
                cells(locs, "method", "mle", method),
                lambda mle, own: mle.value - own.value,
                at_least=True,
            )
            for method, name in (("unbiased", "unbiased"), ("mps", "spacings"))
        ),
    ]


def _fits(study: Study, truth: dict[str, float]) -> dict[tuple[int, str], pd.DataFrame]:
    fits = study.estimates()
    fits = fits[(fits["loc"] == truth["loc"]) & (fits["scale"] == truth["scale"])]
    return dict(iter(fits.groupby(["n", "method"])))
