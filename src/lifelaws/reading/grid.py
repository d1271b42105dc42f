"""The cells of a file, before anything is known of what they mean."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field

from .._base import limits
from .findings import Findings
from .options import Options

PROBE = 1000  # the rows that decide a file's layout; every row is then held to it

Row = tuple[str, ...]


class Refusal(ValueError):
    """The reader's own complaint, as against that of a library about a damaged file."""


@dataclass
class Grid:
    """The rows that are not blank, trimmed, each with the number of its line.

    Every later step reaches the user's `options`, and adds to the `findings`, through the grid.
    """

    options: Options
    findings: Findings = field(default_factory=Findings)
    rows: list[Row] = field(default_factory=list)
    lines: "array[int]" = field(default_factory=lambda: array("q"))
    sheet: str | None = None
    looks: dict[int, str] = field(default_factory=dict)  # of a sheet's rows, by their numbers
    comments: dict[int, str] = field(default_factory=dict)
    delimiter: str | None = None
    list_start: int | None = None  # where the rows are one running list, its first row
    quoted_names: bool = False  # whether only the text is quoted, the first cell too, as R does

    def fill(self, numbered_rows: Iterable[tuple[int, Iterable[str]]]) -> None:
        self.rows, self.lines, size = [], array("q"), 0
        for line, cells in numbered_rows:
            row = list(cells)
            check_size(line, size := size + len(row))
            while row and not row[-1]:
                row.pop()
            if row:
                self.rows.append(tuple(row))
                self.lines.append(line)

    @property
    def word(self) -> str:
        return "line" if self.sheet is None else "row"

    def place(self, row: int) -> str:
        return f"{self.word} {self.lines[row]}"


def check_size(rows: int, cells: int = 0) -> None:
    if rows > limits.MAX_ROWS:
        raise Refusal(f"the file has more rows than the limit of {limits.MAX_ROWS:,}")
    if cells > limits.MAX_CELLS:
        raise Refusal(f"the file has more cells than the limit of {limits.MAX_CELLS:,}")
