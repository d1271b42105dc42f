"""Tables 4.1 to 4.8: each printed cell against a study, and the slips that account for some."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from ... import Study, draw_samples, simulate
from ..._base import Array
from ...studies import mean_with_error
from .. import Finding, Slip, Value, breaches, cells, judge, noted, printed
from ..agreement import last_digit
from ..identities import breaking
from ..sources import Row
from .annexes import stopped_early
from .performance import FAMILY, ratios, relative_summary

ALPHAS = [0.25, 0.5, 1.0, 2.0, 2.5]
# Each table of biases, and the table of means and MSEs from which the memoir derives it.
PARENTS = {f"table-4.{bias}": f"table-4.{own}" for bias, own in ((2, 1), (4, 3), (7, 5), (8, 6))}

VARIANCE = "The number is the variance of the estimates, without the squared bias"
SQUARED = "The row summarises the estimates of λ², not of λ"
SHIFTED = "The cell holds the value of the next column"
SWAPPED = "The MLE and percentile rows have changed places"
ROW_VARIANCE = (
    "The root of |printed MSE − v|, with v the variance of the five printed means of the row "
    "and not that of the estimator"
)
VARIANCE_ABOVE = "The root of |printed MSE − v|, with v the variance of the means of the row above"
REPEATED = "The cell repeats the one above it"
SHORT_RUN = (
    "a shorter run than the memoir states. The number would agree if it came from 1,000 "
    "replications, a count that we chose after seeing the gaps"
)
_WHERE = "the rows on which to try this slip"
_NO_MEAN = "With both parameters unknown, this estimator of α has no finite mean or MSE"


def judge_tables(study: Study, seed: int, with_zeros: bool = False) -> dict[str, list[Finding]]:
    """The findings, by exhibit, on each printed cell whose setting the study holds.

    Two zeros fill an empty place in Table 4.3. They are judged only `with_zeros`.
    """
    known = next((name for name in ("alpha", "lam") if name not in study.estimated), "none")
    rows = printed("rayleigh")
    rows = rows[rows.exhibit.str.startswith("table") & (rows.known == known)]
    summary = relative_summary(study).set_index(["parameter", "n", "alpha", "method"])
    draws = {parameter: ratios(study, parameter) for parameter in study.estimated}
    findings: dict[str, list[Finding]] = {exhibit: [] for exhibit in rows.exhibit}
    remarks: dict[str, str] = {}
    for row in rows.itertuples():
        if (row.n, row.alpha) not in draws[row.quantity] or not (row.value or with_zeros):
            continue
        cell = summary.loc[row.quantity, row.n, row.alpha, row.method]
        name = row.statistic.removeprefix("relative_")
        correct = Value.simulated(cell[name], cell[f"{name}_mcse"], study.replications, cell=cell)
        remarks |= _twin_breach(row, rows, correct)
        if (row.known, row.quantity) == ("none", "alpha"):
            if correct.unstable:
                reason = f"{_NO_MEAN}, and a few of the samples drawn decide its averages"
                correct = Value.absent(reason, correct.median)
            else:
                remarks[row.id] = f"{_NO_MEAN}; ours, like the memoir's, averages the samples drawn"
        if name == "bias":
            finding = judge(row, correct, list(_bias_slips(row, rows)))
        else:
            finding = _judge_simulated(row, correct, draws[row.quantity][row.n, row.alpha], seed)
        findings[row.exhibit].append(finding)
    found = _exact_breaches(rows)
    return {exhibit: noted(own, *found, remarks) for exhibit, own in findings.items()}


def _judge_simulated(row: Row, correct: Value, cell: pd.DataFrame, seed: int) -> Finding:
    slips = list(_simulated_slips(row, cell, seed))
    finding = judge(row, correct, slips)
    if finding.verdict != "differs":
        return finding
    missed = [name for name, one in _attempts(row, cell, seed) if not one.agrees(row.printed)]
    tried = f"{'; '.join(missed)}, without a match" if missed else ""
    return judge(row, correct, slips, tried=tried, likely=_likely(row, correct))


def _mean_of(values: Array) -> Value:
    return Value.simulated(*mean_with_error(values), replications=len(values))


def _variance_of(ratio: Array) -> Value:
    return _mean_of((ratio - ratio.mean()) ** 2)


def _statistic_of(row: Row, ratio: Array) -> Value:
    return _mean_of(ratio if row.statistic == "relative_mean" else (ratio - 1) ** 2)


def _simulated_slips(row: Row, cell: pd.DataFrame, seed: int) -> Iterator[Slip]:
    """A slip replaces the estimates; the brackets then hold their MSE or their variance."""
    own = cell[row.method].dropna().to_numpy()
    if row.statistic == "relative_mse" and row.method in ("moments", "percentile"):
        yield Slip(VARIANCE, _variance_of(own), "the two methods on which to try this slip")

    chosen = _WHERE
    if (row.exhibit, row.method) in (("table-4.3", "percentile"), ("table-4.6", "lmoments")):
        name, slipped = SQUARED, own**2
    elif (row.exhibit, row.n) == ("table-4.6", 20) and row.method in ("mle", "percentile"):
        name, slipped = SWAPPED, cell["percentile" if row.method == "mle" else "mle"].dropna()
        chosen = f"{_WHERE}. It fits only part of each row, so the evidence is slight"
    elif (row.exhibit, row.n, row.method) == ("table-4.3", 50, "mle") and row.alpha < ALPHAS[-1]:
        # A rerun may lack the next column, and a cell's samples depend on its own setting alone.
        following = {"alpha": ALPHAS[ALPHAS.index(row.alpha) + 1], "lam": 1.0}
        neighbour = simulate(FAMILY, following, row.n, "mle", "alpha", len(cell), seed)
        name, slipped = SHIFTED, neighbour.estimates().lam_hat.dropna()
    else:
        return
    yield Slip(name, _statistic_of(row, slipped), chosen)
    if row.statistic == "relative_mse":
        yield Slip(f"{name}; and the number is a variance", _variance_of(slipped), chosen)


def _attempts(row: Row, cell: pd.DataFrame, seed: int) -> Iterator[tuple[str, Value]]:
    """What is tried on a cell that differs. A lone match among so many tries would be no slip."""
    own = cell[row.method].dropna().to_numpy()
    if row.statistic == "relative_mse":
        yield "the variance", _variance_of(own)
    yield "the squared estimates", _statistic_of(row, own**2)
    if row.method == "mle" and row.known != "lam":
        x = draw_samples(FAMILY, {"alpha": row.alpha, "lam": 1.0}, row.n, len(cell), seed)
        shape, rate = stopped_early(np.asarray(x), row.alpha if row.known == "alpha" else None)
        ratio = rate if row.quantity == "lam" else shape / row.alpha
        yield "the iteration stopped early, as in Program 1", _statistic_of(row, ratio)


def _likely(row: Row, correct: Value) -> str:
    """The likely cause of a gap, where the table or our study points to one."""
    if row.value == 0:
        return "the place left empty when the three cells before it moved one column to the left"
    if (row.exhibit, row.n, row.method) == ("table-4.1", 50, "moments"):
        return "samples of 40, a size that we chose after seeing the row's five MSEs"
    if (row.method, row.statistic) == ("unbiased", "relative_mse"):
        return "a misprint, since the exact value is 1/(n − 2)"
    if (row.exhibit, row.method) == ("table-4.6", "lmoments"):
        return "the estimates of λ², as in the rest of the row"
    if (row.exhibit, row.n) == ("table-4.6", 20) and row.method in ("mle", "percentile"):
        return "numbers out of place, since the percentile row holds the MLE's values from α = 1 on"
    if row.method == "mle" and row.known != "lam" and row.alpha <= 0.5:
        return "a fault in the search for the MLE at small shapes, where most of its gaps lie"
    shorter = replace(correct, source_mcse=correct.source_mcse * np.sqrt(10))
    return SHORT_RUN if shorter.agrees(row.printed) else ""


def _bias_slips(row: Row, rows: pd.DataFrame) -> Iterator[Slip]:
    """These need no simulation: they are arithmetic on the memoir's own table."""
    parent = rows[(rows.exhibit == PARENTS[row.exhibit]) & (rows.n == row.n)]
    values = parent.set_index(["statistic", "method", "alpha"]).value.sort_index()

    def root(mse_of: str, means_of: str) -> Value:
        variance = values["relative_mean", means_of].var(ddof=1)
        return Value(np.sqrt(abs(values["relative_mse", mse_of, row.alpha] - variance)))

    yield Slip(ROW_VARIANCE, root(row.method, row.method))
    if (row.exhibit, row.n, row.method) == ("table-4.8", 50, "lmoments"):
        yield Slip(VARIANCE_ABOVE, root("lmoments", "wls"), _WHERE)
    if (row.exhibit, row.n, row.method) == ("table-4.2", 50, "percentile"):
        yield Slip(REPEATED, root("moments", "moments"), _WHERE)


def _exact_breaches(rows: pd.DataFrame) -> list[dict[str, str]]:
    """Breaches of the relations between a cell's mean, bias and MSE."""
    mean, bias, mse = (f"relative_{name}" for name in ("mean", "bias", "mse"))
    of_bias = [
        breaches(
            "|bias| = |mean − 1|",
            cells(rows, "statistic", bias, mean),
            lambda bias, mean: bias.value - abs(mean.value - 1),
        ),
        breaches(
            "MSE ≥ bias²",
            cells(rows, "statistic", mse, bias),
            lambda mse, bias: mse.value - bias.value**2,
            at_least=True,
        ),
    ]
    of_mean = breaches(
        "MSE ≥ (mean − 1)²",
        cells(rows, "statistic", mse, mean),
        lambda mse, mean: mse.value - (mean.value - 1) ** 2,
        at_least=True,
    )
    # The memoir derives its biases from the other two, so it is they that carry the note.
    derived = rows.id[rows.statistic == bias]
    return [*({key: one[key] for key in derived if key in one} for one in of_bias), of_mean]


def _twin_breach(row: Row, rows: pd.DataFrame, correct: Value) -> dict[str, str]:
    """A note if other cells print the same quantity, further away than Monte Carlo error allows."""
    alike = rows[(rows.exhibit == row.exhibit) & (rows.n == row.n)]
    alike = alike[alike.statistic == row.statistic]
    if row.exhibit == "table-4.1" and row.method != "moments":
        twins = alike[alike.method == row.method]
        identity = "with λ known this quantity is the same at every α, yet it strays from its row"
    elif (row.exhibit, row.alpha) == ("table-4.3", 1) and row.method in ("mle", "moments"):
        twins = alike[(alike.alpha == 1) & alike.method.isin({"mle", "moments"} - {row.method})]
        identity = "at α = 1 the MLE and the moment estimator are the same, yet their cells differ"
    else:
        return {}
    allowed = last_digit(row.printed) + 4 * np.sqrt(2) * correct.source_mcse
    return breaking(identity, [row]) if abs(row.value - twins.value.median()) > allowed else {}
