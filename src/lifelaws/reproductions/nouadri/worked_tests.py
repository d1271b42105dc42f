"""The thesis's chi-square tests on its six data sets: the right values, and their verdicts."""

import re
import warnings
from dataclasses import dataclass

import numpy as np
from scipy.stats import chi2

from ..._base import Array
from ...goodness import GoodnessOfFit, SmallCountWarning, goodness_of_fit
from ...inference.fitting import fit
from ...inference.results import Fit
from ...lifedata.datasets import dataset
from ..identities import noted
from ..sources import printed
from ..verdicts import Finding, Slip, Value, judge
from . import worked_slips
from .identities import of_tests

SYMBOLS = {"Y2": "nrr", "S2": "mcculloch", "U2": "dn", "Q2": "singh"}
_WORKED_BACK = "the steps of this slip, which we found by working back from the printed matrices"
_EQUAL_WIDTHS = "classes of equal width, since the text does not give their limits"
_RESIDUE = "the point at which a search stopped, since the number is so near zero"
_MISPRINT = "a misprint, since the number disagrees with the printed B or I"


@dataclass(frozen=True)
class Example:
    family: str
    factor: float  # by which the thesis multiplies the data
    classes: int
    estimates: str  # the exhibit that prints its estimates


EXAMPLES = {
    "aircraft_glass": Example("unit_generalized_exponential", 1e-2, 7, "table-7"),
    "turbocharger": Example("unit_generalized_exponential", 1e-1, 6, "table-9"),
    "breast_cancer": Example("weighted_nd", 1, 5, "table-13"),
    "carbon_fibres": Example("weighted_nd", 1, 6, "carbon-fibres-table"),
    "air_conditioning": Example("nadarajah_haghighi", 1e-2, 8, "ch4-table-9"),
    "floyd_river": Example("nadarajah_haghighi", 1e-3, 8, "ch4-table-11"),
}


def example_fit(data: str, method: str = "mle") -> Fit:
    """The thesis's own law for a data set, fitted on the thesis's scale."""
    example = EXAMPLES[data]
    return fit(dataset(data).scaled(example.factor), example.family, method)


def example_test(data: str, test: str, method: str = "mle") -> GoodnessOfFit:
    """A test with the thesis's classes: of equal width for the weighted ND, else equiprobable."""
    fitted, count = example_fit(data, method), EXAMPLES[data].classes
    widths = worked_slips.equal_widths(fitted.sample.values, count)[1:-1]
    classes = widths if fitted.family.name == "weighted_nd" else count
    with warnings.catch_warnings(action="ignore", category=SmallCountWarning):
        return goodness_of_fit(fitted, test, classes)


def printed_estimates(data: str, method: str) -> dict[str, float]:
    """The estimates that the thesis prints for its own law, which comes first in each table."""
    rows = printed("nouadri", EXAMPLES[data].estimates)
    rows = rows[(rows.family == rows.family[0]) & (rows.method == method)]
    rows = rows[rows.quantity.isin(["alpha", "beta", "lam"])]
    return dict(zip(rows.quantity, rows.value, strict=True))


def printed_matrix(exhibit: str, symbol: str) -> Array:
    """One printed matrix or vector."""
    rows = printed("nouadri", exhibit)
    rows = rows[rows.quantity.str.startswith(f"{symbol}[")]
    last = _position(rows.quantity.iloc[-1])
    return rows.value.to_numpy().reshape([index + 1 for index in last])


def _position(quantity: str) -> tuple[int, ...]:
    """The index of an entry such as B[2,1], counted from zero; none for a statistic."""
    return tuple(int(i) - 1 for i in re.findall(r"\d+", quantity.partition("[")[2]))


def right_values(data: str, method: str) -> dict[str, Array]:
    """Every quantity that the thesis may print for one fit, under its own symbol."""
    fitted, singh = example_fit(data, method), example_test(data, "singh", method)
    valid = SYMBOLS if method == "mle" else ("U2", "Q2")
    found = {symbol: example_test(data, SYMBOLS[symbol], method).statistic for symbol in valid}
    matrices = {"B": singh.B, "J": singh.J, "L": singh.L, "Z": singh.Z, "V": singh.Z}
    matrices |= {"W": singh.W, "I_n": singh.I}
    values = {name: np.asarray(value, dtype=float) for name, value in (found | matrices).items()}
    # The thesis prints the score before dividing by sqrt(n). At the MLE it is zero.
    values["W"] = np.round(values["W"] * np.sqrt(fitted.n), 6) + 0.0
    if fitted.family.name == "nadarajah_haghighi":  # (4.8) to (4.11) define observed information
        values["I_n"] = np.linalg.inv(fitted.covariance()) / fitted.n
    return values


def slipped_values(data: str, method: str) -> worked_slips.Slipped:
    """The same quantities with the slips run as code, from the printed estimates."""
    example = EXAMPLES[data]
    x = np.sort(dataset(data).values) * example.factor
    return worked_slips.CHAPTERS[example.family](
        x, printed_estimates(data, method), example.classes
    )


def findings(exhibit: str) -> list[Finding]:
    """The verdicts on one exhibit of matrices or of statistics."""
    rows = printed("nouadri", exhibit)
    data, methods = rows.data[0], set(rows.method) - {""}
    right = {method: right_values(data, method) for method in methods}
    slipped = {method: slipped_values(data, method) for method in methods}
    printed_score = rows.value[rows.quantity.str.startswith("W[")].to_numpy()
    result = []
    for row in rows.itertuples():
        if row.statistic == "critical_value":
            df = example_test(data, SYMBOLS[row.quantity]).df
            result.append(judge(row, Value(chi2.ppf(0.95, df))))
            continue
        symbol, at = row.quantity.split("[")[0], _position(row.quantity)
        candidates = [slipped[row.method][symbol]] if symbol in slipped[row.method] else []
        if symbol == "I_n" and printed_score.size:
            candidates.append((worked_slips.OUTER, np.outer(printed_score, printed_score) / row.n))
        finding = judge(
            row,
            _entry(right[row.method][symbol], at),
            [Slip(name, _entry(values, at), _WORKED_BACK) for name, values in candidates],
            likely=_RESIDUE if symbol == "W" and abs(row.value) < 1e-3 else _MISPRINT,
            chosen=_EQUAL_WIDTHS if row.family == "wnd" and symbol not in ("I_n", "W") else "",
        )
        result.append(finding)
    return noted(result, *of_tests(exhibit))


def _entry(values: Array, at: tuple[int, ...]) -> Value:
    return Value(float(np.asarray(values)[at]), "search")
