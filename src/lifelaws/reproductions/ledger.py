"""Read the ledger: every printed result with its recomputed value and verdict."""

import os
from pathlib import Path

import pandas as pd

__all__ = ["read_ledger"]

_PACKAGE = Path(__file__).resolve().parents[1]
# In a wheel, the book is inside the package; in a checkout, it is beside src/.
BOOK_ROOT = _PACKAGE / "_book" if (_PACKAGE / "_book").is_dir() else _PACKAGE.parents[1]


def read_ledger() -> pd.DataFrame:
    """The ledger, a row for each printed result.

    The columns are id, printed (text, so that its digits stay as printed), recomputed, mcse,
    verdict, note, exhibit, the anchor and page at which the book shows the result, tolerance and
    evidence. The last two are empty in a ledger that was written before they were added.
    While the book is being built, this is the fresh ledger that LIFELAWS_LEDGER names; at other
    times it is the recorded one that came with the package.
    """
    path = os.environ.get("LIFELAWS_LEDGER") or BOOK_ROOT / "book" / "ledger.csv"
    ledger = pd.read_csv(path, dtype=str, keep_default_na=False)
    ledger = ledger.assign(**{name: ledger.get(name, "") for name in ("tolerance", "evidence")})
    for column in ("recomputed", "mcse", "tolerance"):
        ledger[column] = [float(text or "nan") for text in ledger[column]]
    return ledger
