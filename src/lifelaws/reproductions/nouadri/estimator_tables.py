"""Verdicts on the thesis's simulated means, biases and mean squared errors."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ... import Study
from ...estimators.estimates import BOUNDARY, CONVERGED, FAILED
from ...studies import summarise
from .. import Finding, Slip, Value, judge, noted, printed
from ..sources import Row
from .identities import HALF_WIDTH, SAMPLES, of_estimators

METHODS = ["mle", "mps", "cvm", "ad", "rad", "lad", "ks", "percentile"]  # in the thesis's order

Cell = dict[Any, Any]  # a row of a summary
_PARAMETERS = ("alpha", "beta", "lam")
_MOMENTS = [f"{name}{end}" for name in ("mean", "bias", "mse", "rmse") for end in ("", "_mcse")]
_UNSIGNED = "The bias is printed without its sign"
_SIZE_50 = "The number is that of samples of 50"
_SIZE_CHOSEN = "the size 50, which gives the most cells of the twelve sizes tried from 20 to 200"
_AW = "The thesis does not define AW; its numbers are 1.96 times the root MSE"
_AW_CHOSEN = "that meaning of AW"
_OTHER_TRUTH = "The printed bias is the printed mean minus 2.6, though the heading gives β = 2.5"
_RUNAWAY = "This estimate is infinite with some probability, so its mean and MSE do not exist."
_RARELY_INFINITE = (
    "Strictly, this estimate has no mean, since it can be infinite; ours describes samples in "
    "which it is finite, as it was in all that we drew"
)
# What was tried on a table, for the notes of the results that differ.
_TRIED_UNIT_LAW = (
    "twelve sample sizes from 20 to 200, another method's results, a shift by one row, and one "
    "parameter held at its true value"
)
_TRIED = {
    **dict.fromkeys(("table-1", "table-2", "table-3"), _TRIED_UNIT_LAW),
    "table-11": "λ held at its true value, only the interior fits, and only fits with λ below 2",
    "table-12": (
        "spacings from the cdf (3.4) without its square, as in the thesis's worked tests, with "
        "β = 2.6 in the second block: with λ held at its true value, and with λ free in two "
        "searches started at the true values"
    ),
}
_FEWER_SAMPLES = 1_000


def performance(study: Study) -> pd.DataFrame:
    """A study's summary, in which a boundary fit counts wherever its estimate is finite.

    At a limit law one parameter may be infinite while another is an ordinary number. Here
    `boundary` counts, for each parameter, only the estimates that are infinite. Where there are
    any, the mean, bias and MSE do not exist, and are NaN.
    """
    keys, rows = [*study.estimated, "n", "method"], []
    for values, fits in study.estimates().groupby(keys, sort=False):
        cell = dict(zip(keys, values, strict=True))
        for name in study.estimated:
            hats = fits[f"{name}_hat"].to_numpy()
            status = np.select([np.isnan(hats), np.isinf(hats)], [FAILED, BOUNDARY], CONVERGED)
            rows.append({**cell, "parameter": name, **summarise(hats, cell[name], status)})
    summary = pd.DataFrame(rows)
    summary.loc[summary.boundary > 0, _MOMENTS] = np.nan
    return summary


def printed_summary(*exhibits: str) -> pd.DataFrame:
    """Printed tables in the layout of `performance`."""
    rows = printed("nouadri", *exhibits).rename(columns={"quantity": "parameter"})
    keys = ["exhibit", *_cell_keys(rows)]
    wide = rows.pivot_table(index=keys, columns="statistic", values="value", sort=False)
    return wide.rename_axis(columns=None).reset_index()


def judge_study(summary: pd.DataFrame, exhibit: str, replications: int) -> list[Finding]:
    """The verdict on each result of an exhibit whose setting `summary` holds."""
    ours, theirs = _by_cell(summary), _by_cell(printed_summary(exhibit))
    rows = printed("nouadri", exhibit).assign(parameter=lambda frame: frame.quantity)
    keys, findings = _cell_keys(rows), []
    for row in rows.itertuples():
        key = tuple(getattr(row, name) for name in keys)
        if key not in ours:
            continue
        cell, at_50 = ours[key], ours.get((*key[:-1], 50))
        slips = list(_lost_sign(row, cell, theirs[key], replications))
        if _behaves_as_50(row) and at_50:
            slips = [Slip(_SIZE_50, _measure(row, at_50, replications), _SIZE_CHOSEN)] + [
                Slip(f"{_SIZE_50}. {slip.name}", slip.result, _SIZE_CHOSEN)
                for slip in _lost_sign(row, at_50, theirs[key], replications)
            ]
        correct = _measure(row, cell, replications)
        finding = judge(
            row,
            correct,
            slips,
            "" if correct.unstable else _note(row),
            tried=_TRIED.get(exhibit, ""),
            likely=_likely(row, theirs[key], _measure(row, cell, replications, _FEWER_SAMPLES)),
            chosen=_AW_CHOSEN if row.statistic == "aw" and not correct.unstable else "",
        )
        findings.append(finding)
    return noted(findings, *of_estimators(exhibit))


def beside_printed(summary: pd.DataFrame, *exhibits: str) -> pd.DataFrame:
    """The cells of a summary that the thesis prints, with `mean_printed` and its kin."""
    theirs = printed_summary(*exhibits)
    return theirs.merge(summary, on=_cell_keys(theirs), suffixes=("_printed", ""))


def agreeing(cells: pd.DataFrame, replications: int, theirs: int = SAMPLES) -> pd.Series:
    """For each row of `beside_printed`, how many of its mean and its MSE agree: 0, 1 or 2."""

    def agrees(cell: Cell, name: str) -> bool:
        ours = Value.simulated(cell[name], cell[f"{name}_mcse"], replications, theirs)
        return ours.agrees(f"{cell[f'{name}_printed']:.4f}")

    counts = [agrees(cell, "mean") + agrees(cell, "mse") for cell in cells.to_dict("records")]
    return pd.Series(counts, cells.index, dtype=int)


def _cell_keys(frame: pd.DataFrame) -> list[str]:
    return [*(name for name in _PARAMETERS if name in frame), "method", "parameter", "n"]


def _by_cell(summary: pd.DataFrame) -> dict[tuple[Any, ...], Cell]:
    keys = _cell_keys(summary)
    return {tuple(cell[key] for key in keys): cell for cell in summary.to_dict("records")}


def _measure(row: Row, cell: Cell, replications: int, theirs: int = SAMPLES) -> Value:
    name, factor = ("rmse", HALF_WIDTH) if row.statistic == "aw" else (row.statistic, 1)
    value, mcse = factor * cell[name], factor * cell[f"{name}_mcse"]
    result = Value.simulated(value, mcse, replications, theirs, cell)
    if result.unstable and _can_run_away(row) and not cell["boundary"]:
        return Value.absent(_RUNAWAY, cell["median"])
    return result


def _can_run_away(row: Row) -> bool:
    return (row.family, row.quantity) == ("nadarajah_haghighi", "alpha")


def _behaves_as_50(row: Row) -> bool:
    return bool(row.exhibit == "table-3" and row.n < 50 and row.method != "percentile")


def _lost_sign(row: Row, ours: Cell, theirs: Cell, replications: int) -> Iterator[Slip]:
    """Offered only where the table's own mean shows that the bias is negative."""
    negative = theirs["mean"] < theirs[row.quantity]
    if row.statistic == "bias" and negative and theirs["bias"] > 0 > ours["bias"]:
        yield Slip(_UNSIGNED, Value.simulated(-ours["bias"], ours["bias_mcse"], replications))


def _note(row: Row) -> str:
    if (row.quantity, row.statistic) == ("beta", "bias") and row.beta == 2.5:
        return _OTHER_TRUTH
    notes = {_AW: row.statistic == "aw", _RARELY_INFINITE: _can_run_away(row)}
    return ". ".join(note for note, applies in notes.items() if applies)


def _likely(row: Row, theirs: Cell, if_fewer: Value) -> str:
    """The likely cause of a gap. `if_fewer` is our value, with the tolerance of a smaller study."""
    column = row.exhibit, row.method
    if row.exhibit == "table-12":
        return (
            "that cdf, which moves the means of α most of the way to the printed ones, with a "
            "search that stays near its start; but all three runs give larger MSEs for α"
        )
    if row.exhibit == "table-11":
        return "a search that stops on the flat ridge in λ, at a point that depends on its start"
    if column in {("table-2", "percentile"), ("table-3", "percentile")}:
        return (
            "a search that barely leaves the true values, since this column's MSEs are far below "
            "the information bound; other plotting positions, and the odds scale, do not give it"
        )
    if column in {("table-1", "mle"), ("table-1", "mps"), ("table-1", "percentile")}:
        return "another estimator or setting than the one named, since the whole column departs"
    if row.exhibit == "table-2" and row.n >= 100 and row.method != "mle":
        return "a smaller sample size, since the rows for 100 and 150 both behave as 70 to 80 do"
    if (*column, row.quantity, row.n) == ("table-3", "mps", "lam", 20) and row.statistic != "mse":
        return (
            "samples of 50 and a lost sign, since this mean lies as far above the truth as the "
            "next two in its column lie below it"
        )
    if _behaves_as_50(row):
        return "samples of 50, which give most of this block, though not this cell"
    if row.statistic == "aw" and abs(row.value / (HALF_WIDTH * theirs["mse"] ** 0.5) - 1) > 0.1:
        return "a misprint, since the number is far from what the MSE beside it gives"
    if if_fewer.agrees(row.printed):
        return (
            "more simulation error than 10,000 samples leave, since the gap would be within the "
            "rule for a study of 1,000"
        )
    return "no cause that we can name; the gap is too wide even for a study of 1,000 samples"
