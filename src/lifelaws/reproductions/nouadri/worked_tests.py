"""The thesis's chi-square tests on its six data sets: the right values, and their verdicts."""

import re
import warnings

import numpy as np
from scipy.stats import chi2

from ... import Fit, GoodnessOfFit, SmallCountWarning, dataset, fit, goodness_of_fit
from ..._base import Array
from .. import Finding, Slip, Value, judge, noted, printed
from . import worked_slips
from .fitted_tables import EXAMPLES, printed_law, values
from .identities import of_tests

SYMBOLS = {"Y2": "nrr", "S2": "mcculloch", "U2": "dn", "Q2": "singh"}
_WORKED_BACK = "the steps of this slip, which we found by working back from the printed matrices"
_EQUAL_WIDTHS = "classes of equal width, since the text does not give their limits"
_RESIDUE = "the point at which a search stopped, since the number is so near zero"
_MISPRINT = "a misprint, since the number disagrees with the printed B or I"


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
    right = {symbol: np.asarray(getattr(singh, symbol)) for symbol in "BJLZ"}
    right |= {"V": right["Z"], "I_n": np.asarray(singh.I)}
    # The thesis prints the score before dividing by sqrt(n). At the MLE it is zero.
    right["W"] = np.round(np.asarray(singh.W) * np.sqrt(fitted.n), 6) + 0.0
    if fitted.family.name == "nadarajah_haghighi":  # (4.8) to (4.11) define observed information
        right["I_n"] = np.linalg.inv(fitted.covariance()) / fitted.n
    for symbol in SYMBOLS if method == "mle" else ("U2", "Q2"):
        right[symbol] = np.asarray(example_test(data, SYMBOLS[symbol], method).statistic)
    return right


def slipped_values(data: str, law: str, method: str) -> worked_slips.Slipped:
    """The same quantities with the slips run as code, from the printed estimates."""
    steps, x = worked_slips.CHAPTERS[law], np.sort(values(data))
    return steps(x, printed_law(data, law, method), EXAMPLES[data].classes)


def findings(exhibit: str) -> list[Finding]:
    """The verdicts on one exhibit of matrices or of statistics."""
    rows = printed("nouadri", exhibit)
    data, methods = rows.data[0], set(rows.method) - {""}
    right = {method: right_values(data, method) for method in methods}
    slipped = {method: slipped_values(data, rows.family[0], method) for method in methods}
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
            [Slip(name, _entry(given, at), _WORKED_BACK) for name, given in candidates],
            likely=_RESIDUE if symbol == "W" and abs(row.value) < 1e-3 else _MISPRINT,
            chosen=_EQUAL_WIDTHS if row.family == "wnd" and symbol not in ("I_n", "W") else "",
        )
        result.append(finding)
    return noted(result, *of_tests(exhibit))


def _entry(matrix: Array, at: tuple[int, ...]) -> Value:
    return Value(float(np.asarray(matrix)[at]), "search")
