"""Refuse rows that would pass for data and are not: totals, and cells out of their columns."""

import numpy as np

from .._base import Array, IntArray
from .numerals import is_number
from .options import flag, shown
from .table import Table
from .words import TOTALS, plain

FOOT = 20  # totals are looked for, in any spelling, in this many last rows and first columns


def check_alignment(table: Table) -> None:
    """A comma or a space inside a cell shifts the cells after it into other columns."""
    delimiter = table.grid.delimiter
    if delimiter not in (",", " "):
        return
    width = len(table.header) or len(table.rows[0])
    for i, row in enumerate(table.rows):
        spilt = len(row) > width and (table.header or any(map(is_number, row[width:])))
        if spilt or (delimiter == " " and width > 2 and len(row) < width):
            model = "the header" if table.header else table.place(0)
            advice = (
                "put quotation marks round a cell that holds a comma"
                if delimiter == ","
                else "part the columns with semicolons or tabs"
            )
            raise ValueError(
                f"{table.place(i)} has {len(row)} cells, but {model} has {width}; {advice}, "
                f"or give {flag('all_cells', True)} if every number is a time"
            )


def check_labelled_totals(table: Table, ignored: set[int]) -> None:
    foot = len(table.rows) - FOOT
    for i, row in enumerate(table.rows):
        for j, cell in enumerate(row[:FOOT] if i >= foot else row[:1]):
            label = plain(cell) if i >= foot else cell.lower()
            opens = not any(row[:j]) and label.partition(" ")[0] in TOTALS
            if (opens or label in TOTALS) and j not in ignored:
                stop = flag("last_line", table.grid.lines[table.start + i] - 1)
                keep = f"; if it is one, give {flag('ignore', table.key(j))}" * (
                    len(row) > 1 and "total" not in label
                )
                raise ValueError(
                    f"{table.place(i)} is a summary ({shown(cell)}), not a unit; delete it, or "
                    f"stop before it with {stop}{keep}"
                )


def check_last_value(table: Table, rows: IntArray, values: Array) -> None:
    """Refuse a last value that is the sum of the others, or their mean after a gap."""
    if len(values) < 5:
        return
    before, last = (table.grid.lines[table.start + row] for row in rows[-2:])
    with np.errstate(all="ignore"):
        total = values[:-1].sum()
        summaries = {"sum": total} | (
            {"mean": total / (len(values) - 1)} if last > before + 1 else {}
        )
        for name, summary in summaries.items():
            if np.ptp(values) > 0 and abs(values[-1] - summary) <= 1e-9 * abs(summary) < np.inf:
                raise ValueError(
                    f"{table.place(rows[-1])}: {values[-1]:g} is the {name} of the values above "
                    f"it; give {flag('last_line', last - 1)} to leave it out, "
                    f"or {flag('last_line', last)} to keep it"
                )
