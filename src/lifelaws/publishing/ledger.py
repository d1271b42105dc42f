"""The ledger as rows of text, and the rule by which a fresh run agrees with the recorded one."""

import csv
import io
import math
import re
from collections.abc import Iterator

from lifelaws.publishing.book import PACKAGE

Rows = dict[str, dict[str, str]]  # by id

COLUMNS = ["id", "printed", "recomputed", "mcse", "verdict", "note", "exhibit", "anchor", "page"]
ADDED_COLUMNS = ["tolerance", "evidence"]  # older ledgers lack them

# Numerical noise. Another processor rounds differently, so a search stops a little elsewhere, and
# in a simulation one replication in thousands may fall on the other side of a threshold.
RELATIVE_NOISE = 1e-5
ABSOLUTE_NOISE = 1e-9
SHARE_OF_MCSE = 0.1


def read_rows(text: str) -> Rows:
    reader = csv.DictReader(io.StringIO(text), restval="")
    if missing := set(COLUMNS) - set(reader.fieldnames or []):
        raise ValueError(f"the ledger lacks the columns {', '.join(sorted(missing))}")
    rows: Rows = {}
    for row in reader:
        if rows.setdefault(row["id"], row) is not row:
            raise ValueError(f"the ledger has two rows for {row['id']}")
    return rows


def differences(recorded: Rows, fresh: Rows) -> Iterator[str]:
    """One line for each result that is new, gone or changed."""
    for key in sorted(recorded.keys() | fresh.keys()):
        if key not in fresh or key not in recorded:
            yield f"{key}: {'no longer shown' if key in recorded else 'not recorded'}"
        elif columns := _changed_columns(recorded[key], fresh[key]):
            old, new = recorded[key], fresh[key]
            yield f"{key}: " + "; ".join(f"{c} was {old[c]!r}, is {new.get(c)!r}" for c in columns)


def omissions(rows: Rows) -> Iterator[str]:
    """One line for each printed result that has no row, and each row that is no printed result."""
    printed = set()
    for path in (PACKAGE / "reproductions" / "printed").glob("*.csv"):
        table = csv.DictReader(io.StringIO(path.read_text(encoding="utf-8")))
        printed |= {row["id"] for row in table if "id" in row}
    yield from (f"{key}: shown on no page" for key in sorted(printed - rows.keys()))
    yield from (f"{key}: not a printed result" for key in sorted(rows.keys() - printed))


def _changed_columns(old: dict[str, str], new: dict[str, str]) -> list[str]:
    old = new | old  # a ledger written before a column was added has no claim on it
    exact = ("verdict", "printed", "exhibit", "anchor", "page", "evidence")
    changed = [column for column in exact if old.get(column) != new.get(column)]
    if _words(old["note"]) != _words(new["note"]):
        changed.append("note")
    # An unstable mean is made by a few runaway estimates, which no two processors share.
    if old["verdict"] != "unstable":
        mcse = _number(old["mcse"])
        noise = max(ABSOLUTE_NOISE, SHARE_OF_MCSE * mcse if math.isfinite(mcse) else 0)
        changed += [c for c in ("recomputed", "mcse") if not _close(old[c], new[c], noise)]
        # A simulated tolerance is a multiple of the Monte Carlo error, and as noisy.
        allowed = old.get("tolerance", "")
        noise = SHARE_OF_MCSE * _number(allowed) if allowed and mcse > 0 else 0
        if not _close(allowed, new.get("tolerance", ""), noise):
            changed.append("tolerance")
    elif bool(old["recomputed"]) != bool(new["recomputed"]):
        changed.append("recomputed")
    return changed


def _close(old: str, new: str, noise: float) -> bool:
    return old == new or math.isclose(
        _number(old), _number(new), rel_tol=RELATIVE_NOISE, abs_tol=noise
    )


def _number(text: str) -> float:
    return float(text or "nan")


def _words(note: str) -> str:
    """A note without the numbers that it quotes, whose last digits may move."""
    return re.sub(r"[-+]?\d[\d.,]*(?:e[-+]?\d+)?", "#", note)


def as_csv(rows: Rows) -> str:
    columns = dict.fromkeys([*COLUMNS, *ADDED_COLUMNS, *(c for row in rows.values() for c in row)])
    text = io.StringIO()
    writer = csv.DictWriter(text, list(columns), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows[key] for key in sorted(rows))
    return text.getvalue()
