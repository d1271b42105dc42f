"""Rows of data under their header, and how to find a column."""

from functools import cached_property

import numpy as np

from .._base import limits
from .columns import Column
from .grid import Grid, Row
from .looks import unusual
from .options import Name, flag, listed, shown
from .words import plain, split_unit


class Table:
    def __init__(self, grid: Grid, header: Row, start: int) -> None:
        """`header` is empty where there is none, and `start` is the first row of data."""
        self.grid, self.header = grid, header
        self.rows, self.lines = grid.rows[start:], np.asarray(grid.lines)[start:]
        self.ignored = {self.find(name) for name in grid.options.ignore}

    @cached_property
    def columns(self) -> list[Column]:
        width = max(len(self.header), max(map(len, self.rows), default=0))
        if width > limits.MAX_COLUMNS or width * len(self.rows) > limits.MAX_CELLS:
            raise ValueError(
                f"the table has {width:,} columns and {len(self.rows):,} rows; the limits are "
                f"{limits.MAX_COLUMNS:,} columns and {limits.MAX_CELLS:,} cells"
            )
        return [
            Column(self, j, head, [row[j] if j < len(row) else "" for row in self.rows])
            for j, head in enumerate(self.header + ("",) * (width - len(self.header)))
        ]

    @cached_property
    def markings(self) -> list[Column]:
        """The rows' looks and comments, as columns. Only an option gives them a role."""
        lines = self.lines.tolist() if self.grid.looks else []
        looks = unusual({line: self.grid.looks.get(line, "") for line in lines})
        found = {"cell formatting": looks, "cell comments": self.grid.comments}
        cells = {head: [texts.get(line, "") for line in lines] for head, texts in found.items()}
        return [Column(self, -1, head, cells[head]) for head in cells if any(cells[head])]

    def place(self, row: int) -> str:
        return f"{self.grid.word} {self.lines[row]}"

    def find(self, wanted: Name) -> Column:
        if isinstance(wanted, str):
            for form in (str.strip, plain, lambda head: plain(split_unit(head)[0])):
                key = wanted.strip() if form is str.strip else plain(wanted)
                found = [
                    column
                    for column in self.columns + self.markings
                    if key and form(column.head) == key
                ]
                if len(found) == 1:
                    return found[0]
                if found:
                    raise ValueError(
                        f"columns {listed([c.index + 1 for c in found])} are all named "
                        f"{shown(wanted)}; give the number of the one you mean"
                    )
        if str(wanted).isdecimal() and 1 <= int(wanted) <= len(self.columns):
            return self.columns[int(wanted) - 1]
        names = listed([column.label for column in self.columns], most=20)
        names += (
            "" if self.header else f" (no header was found; give its line with {flag('header')})"
        )
        raise ValueError(f"there is no column {shown(str(wanted))}; the columns are {names}")
