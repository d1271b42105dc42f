"""Refuse rows that would pass for data and are not: totals, and cells out of their columns."""

import numpy as np

from .numerals import is_number
from .options import flag, shown
from .records import Records
from .table import Table
from .words import TOTALS, plain

FOOT = 20  # totals are looked for, in any spelling, in this many last rows and first columns


def check_alignment(table: Table) -> None:
    """A comma or a space inside a cell shifts the cells after it into other columns."""
    cures = {
        ",": "put quotation marks round a cell that holds a comma",
        " ": "part the columns with semicolons or tabs",
    }
    if (delimiter := table.grid.delimiter) not in cures:
        return
    width = len(table.header) or len(table.rows[0])
    for i, row in enumerate(table.rows):
        spilt = len(row) > width and (table.header or any(map(is_number, row[width:])))
        if spilt or (delimiter == " " and width > 2 and len(row) < width):
            model = "the header" if table.header else table.place(0)
            raise ValueError(
                f"{table.place(i)} has {len(row)} cells, but {model} has {width}; "
                f"{cures[delimiter]}, or give {flag('all_cells', True)} if every number is a time"
            )


def check_labelled_totals(table: Table) -> None:
    foot, ignored = len(table.rows) - FOOT, {column.index for column in table.ignored}
    for i, row in enumerate(table.rows):
        for j, cell in enumerate(row[:FOOT] if i >= foot else row[:1]):
            label = plain(cell) if i >= foot else cell.lower()
            opens = label.partition(" ")[0] in TOTALS and not any(row[:j])
            if (opens or label in TOTALS) and j not in ignored:
                ways = flag("last_line", int(table.lines[i]) - 1)
                if len(row) > 1 and "total" not in label:
                    ways += f"; if it is one, give {table.columns[j].flag('ignore')}"
                raise ValueError(
                    f"{table.place(i)} is a summary ({shown(cell)}), not a unit; delete it, or "
                    f"stop before it with {ways}"
                )


@np.errstate(all="ignore")
def check_last_value(table: Table, records: Records) -> None:
    """Refuse a last value that is the sum of the others, or their mean after a gap."""
    values = records.times
    if len(values) < 5 or table.grid.options.last_line is not None or not np.ptp(values) > 0:
        return
    before, last = table.lines[records.rows[-2:]].tolist()
    mean = values[:-1].mean() if last > before + 1 else np.nan
    for name, summary in {"sum": values[:-1].sum(), "mean": mean}.items():
        if abs(values[-1] - summary) <= 1e-9 * abs(summary) < np.inf:
            raise ValueError(
                f"{table.place(records.rows[-1])}: {values[-1]:g} is the {name} of the values "
                f"above it; give {flag('last_line', last - 1)} to leave it out, "
                f"or {flag('last_line', last)} to keep it"
            )
