"""Rejection rates from a study of tests, and the verdicts on the thesis's tables of levels."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..._base import Array
from ...goodness.outcome import TESTS
from ...plots.style import BLACK, BLUE, GREEN, GREY, ORANGE, VERMILION
from .. import Finding, Value, judge, noted, printed
from .identities import of_levels
from .worked_tests import SYMBOLS

# For `plot`: a test keeps its colour and marker on every page.
STYLES = {
    test: {"label": TESTS[test][1], "color": colour, "marker": marker}
    for test, colour, marker in [
        ("pearson", GREY, "x"),
        ("nrr", BLUE, "o"),
        ("dn", ORANGE, "s"),
        ("mcculloch", GREEN, "^"),
        ("singh", VERMILION, "D"),
        ("ad", BLACK, "*"),
    ]
}
LABELS = {test: symbol for test, (_, symbol) in TESTS.items()}
# For `show`: headings, and the tests under their labels in `printed`.
NAMES = {"level": "γ", "quantity": "test", "method": "estimator"}
NAMES |= {label: LABELS[test] for label, test in SYMBOLS.items()}
_UNIT_LAW_SETTINGS = "the shapes 0.3 and 1.2, and 4 and 10 classes"


def rejection_rates(results: pd.DataFrame, levels: Sequence[float] = (0.05,)) -> pd.DataFrame:
    """Summarise `goodness_of_fit_many`: a row for each test and level.

    The rate is among the samples that have a p-value, boundary fits included; `untested` counts
    the others. Its standard error takes a count of none, or of all, as off by one.
    """
    rows = []
    for test, pvalues in results["pvalue"].items():
        tested = int(pvalues.notna().sum())
        counts = {
            "tested": tested,
            "untested": len(pvalues) - tested,
            "boundary": int((results["status"] == "boundary").sum()),
        }
        for level in levels:
            rejected = int((pvalues <= level).sum())
            rate = mcse = np.nan
            if tested:
                rate = rejected / tested
                mcse = np.sqrt(max(rejected, 1) * max(tested - rejected, 1) / tested**3)
            rows.append({"test": test, "level": level, "rate": rate, "mcse": mcse, **counts})
    return pd.DataFrame(rows)


def unequal_shares(classes: int) -> Array:
    """Class probabilities that rise to the middle, as in a histogram: 2, 3, 4, 5, 4, 3, 2."""
    weights = 2 + np.minimum(np.arange(classes), np.arange(classes)[::-1])
    return weights / weights.sum()


def findings(exhibit: str, rates: pd.DataFrame, note: str) -> list[Finding]:
    """Verdicts on the printed rates that `rates`, with columns n and method too, covers."""
    ours = {(r.n, r.method, r.test, r.level): r for r in rates.itertuples() if r.tested}
    tried = "4, 5 and 10 classes" if exhibit.startswith("ch4") else _UNIT_LAW_SETTINGS
    tried += "; no one of these settings gives half of the rates that differ"
    judged = [
        judge(row, Value.simulated(cell.rate, cell.mcse, cell.tested), note=note, tried=tried)
        for row in printed("nouadri", exhibit).itertuples()
        if (cell := ours.get((row.n, row.method, SYMBOLS[row.quantity], row.level)))
    ]
    return noted(judged, *of_levels(exhibit))
