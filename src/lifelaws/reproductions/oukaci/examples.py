"""The two examples of section 3.5. Every row comes from one sample that was not printed."""

from collections.abc import Mapping

import pandas as pd

from ...studies import summarise
from .. import Finding, Sampled, Slip, Value, breaches, cells, judge, noted, printed
from ..sources import Row

_ONE_ERROR = "The squared error of the row's one estimate is divided by 100"
_DIVISOR = "the divisor 100, which is the sample size"
_NEAR_MISS = (
    "the same slip as in the other three MSEs. It gives 0.0000085, and the printed number only if "
    "the estimate is first rounded to three decimals, a step chosen after seeing the numbers"
)
_NO_COUNT = "The memoir gives no count of samples, so the tolerance takes it as 10,000"
_INFINITE = (
    "In theory the MLE of α has an infinite MSE, through samples far too rare to be drawn; "
    "ours describes the rest"
)
_IDENTITY = "MSE ≥ (estimate − true value)², whether the estimate is the only one or a mean"
_LABEL = "The text gives this sample size as 100, and the table as 90; we follow the table"


def findings(
    exhibit: str, estimates: pd.DataFrame, method: str, settings: Mapping[str, float]
) -> list[Finding]:
    """Judge a method's printed rows against its simulated estimates, where the settings match.

    `settings` holds n, alpha, lam and the four hyperparameters.
    """
    rows = printed("oukaci", exhibit)
    rows = rows[rows.method == method]
    for name, value in settings.items():
        rows = rows[rows[name].isna() | (rows[name] == value)]
    single = rows[rows.statistic == "value"].set_index("quantity").value
    found = [
        judge(row, Sampled.of(estimates[row.quantity]), note=_LABEL if row.n == 90 else "")
        if row.statistic == "value"
        else _mse(row, estimates[row.quantity], settings[row.quantity], single[row.quantity])
        for row in rows.itertuples()
    ]
    pairs = cells(rows, "statistic", "mse", "value") if any(rows.statistic == "mse") else []
    return noted(found, breaches(_IDENTITY, pairs, _excess, at_least=True))


def _excess(mse: Row, estimate: Row) -> float:
    return float(mse.value - (estimate.value - getattr(estimate, estimate.quantity)) ** 2)


def _mse(row: Row, estimates: pd.Series, truth: float, single: float) -> Finding:
    cell = summarise(estimates, truth)
    correct = Value.simulated(cell["mse"], cell["mse_mcse"], len(estimates), cell=cell)
    slip = Slip(_ONE_ERROR, Value((single - truth) ** 2 / 100), chosen=_DIVISOR)
    infinite = (row.method, row.quantity) == ("mle", "alpha")
    note = f"{_NO_COUNT}. {_INFINITE}" if infinite else _NO_COUNT
    return judge(row, correct, [slip], note, likely=_NEAR_MISS)
