"""Rows of data under their header, and how to find and name a column."""

from dataclasses import dataclass
from functools import cached_property

from .._base import limits
from .grid import Grid, Row
from .options import Name, flag, listed, shown
from .words import plain, split_unit


@dataclass
class Table:
    grid: Grid
    header: Row  # empty where there is none
    start: int  # the first row of data

    @cached_property
    def rows(self) -> list[Row]:
        return self.grid.rows[self.start :]

    @cached_property
    def width(self) -> int:
        width = max(len(self.header), max(map(len, self.rows), default=0))
        if width > limits.MAX_COLUMNS or width * len(self.rows) > limits.MAX_CELLS:
            raise ValueError(
                f"the table has {width:,} columns and {len(self.rows):,} rows; the limits are "
                f"{limits.MAX_COLUMNS:,} columns and {limits.MAX_CELLS:,} cells"
            )
        return width

    def cells(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self.rows]

    def head(self, column: int) -> str:
        return " ".join(self.header[column].split()) if column < len(self.header) else ""

    def key(self, column: int) -> Name:
        """What a user would give to choose this column."""
        head = self.head(column)
        return head if 0 < len(head) <= 40 and self.header.count(head) < 2 else column + 1

    def label(self, column: int) -> str:
        return shown(self.head(column)) if self.head(column) else str(column + 1)

    def place(self, row: int, column: int | None = None) -> str:
        where = self.grid.place(self.start + row)
        return (
            where if column is None or self.width == 1 else f"{where}, column {self.label(column)}"
        )

    def find(self, wanted: Name) -> int:
        if isinstance(wanted, str):
            for form in (str.strip, plain, lambda head: plain(split_unit(head)[0])):
                key = wanted.strip() if form is str.strip else plain(wanted)
                found = [j for j in range(self.width) if key and form(self.head(j)) == key]
                if len(found) == 1:
                    return found[0]
                if found:
                    raise ValueError(
                        f"columns {listed([j + 1 for j in found])} are all named {shown(wanted)}; "
                        "give the number of the one you mean"
                    )
        if str(wanted).isdecimal() and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        names = listed([self.label(j) for j in range(self.width)], most=20)
        advice = (
            "" if self.header else f" (no header was found; give its line with {flag('header')})"
        )
        raise ValueError(
            f"there is no column {shown(str(wanted))}; the columns are {names}{advice}"
        )
