"""What a column seems to be, from its header and from its cells."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import islice, pairwise
from typing import TYPE_CHECKING

import numpy as np

from .._base import Array, IntArray
from . import words
from .cells import Cells
from .dates import is_date
from .grid import PROBE
from .numerals import DURATION, is_number, is_span, rough_value
from .options import flag, listed, shown
from .words import Fate, fate_of, has, is_blank, names_time, plain

if TYPE_CHECKING:
    from .table import Table


class Column:
    def __init__(self, table: "Table", index: int, head: str, cells: list[str]) -> None:
        self.table, self.index, self.head, self.cells = table, index, " ".join(head.split()), cells
        self.label = shown(self.head) if self.head else str(index + 1)
        self.probe = list(islice(filter(None, self.cells), PROBE))
        self.named = False  # whether an option gave it its role

    def __str__(self) -> str:
        return f"column {self.label}"

    def flag(self, keyword: str) -> str:
        """The option that gives this column a role."""
        usable = 0 < len(self.head) <= 40 and self.table.header.count(self.head) < 2
        return flag(keyword, self.head if usable else self.index + 1)

    def place(self, row: int) -> str:
        return self.table.place(row) + f", {self}" * (len(self.table.columns) > 1)

    def held(self, most: int = 8) -> str:
        return listed([shown(mark, 30) for mark in self.marks], most)

    def at(self, rows: IntArray) -> Cells:
        texts = [self.cells[row] for row in rows.tolist()]
        return Cells(texts, lambda i: self.place(rows[i]), self.table.grid)

    @cached_property
    def codes(self) -> list[str]:
        """The different cells, the empty one too, from the whole column; the first PROBE."""
        every = dict.fromkeys(self.cells)
        return list(dict.fromkeys([*islice(every, PROBE), *{""} & every.keys()]))

    @cached_property
    def marks(self) -> list[str]:
        """The codes that are not blank."""
        return [code for code in self.codes if not self.is_blank(code)]

    @property
    def gaps(self) -> bool:
        """Whether it is filled in some rows only."""
        return self.marks != self.codes

    def is_blank(self, cell: str) -> bool:
        """A star stands for a missing value, unless it is all that the column holds."""
        return is_blank(cell) and not (cell == "*" and len(self.codes) == 2 and "" in self.codes)

    @cached_property
    def rough(self) -> Array:
        """The first rows as numbers, or NaN. They serve to judge the column, and are not fitted."""
        return np.array([rough_value(cell) for cell in self.cells[:PROBE]])

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 0 < len(self.probe) <= 2 * sum(bool(test(cell)) for cell in self.probe)

    @property
    def largest(self) -> float:
        return float(np.nanmax(self.rough, initial=-np.inf))

    @cached_property
    def numeric(self) -> bool:
        return self.mostly(is_number)

    @cached_property
    def spans(self) -> bool:
        """Whether it holds times in another form, such as <5, 100-200 or 36:30."""
        timed = self.mostly(lambda c: is_number(c) or is_span(c) or DURATION.fullmatch(c))
        return timed and not self.numeric

    @cached_property
    def lasts(self) -> bool:
        """Whether cells such as 12:30 are surely durations, and not times of the day."""
        named = re.search(
            r"dur[ae]|elaps|run|life|vie|hours|ttf|to fail|h mm|m ss", plain(self.head)
        )
        return bool(named) or any(re.match(r"(2[4-9]|[3-9]\d|\d{3,}):", c) for c in self.codes)

    @property
    def timed(self) -> bool:
        """Whether its `spans` are surely lives, as clock times or labels like 1-4 are not."""
        if not (self.spans and self.ranged):
            return self.spans and self.lasts
        ends = [re.findall(r"[\d.,]*\d", cell) for cell in self.probe]
        joined = sum(a[-1:] == b[:1] for a, b in pairwise(ends))
        return names_time(self.head) or 2 * joined >= len(ends) or min(map(len, ends)) == 1

    @cached_property
    def dated(self) -> bool:
        return 0 < len(self.marks[:50]) <= 2 * sum(map(is_date, self.marks[:50]))

    @cached_property
    def whole(self) -> bool:
        return bool(self.marks) and all(rough_value(mark) % 1 == 0 for mark in self.marks)

    @cached_property
    def numbering(self) -> bool:
        whole = [int(cell) for cell in self.probe if cell.isdecimal() and len(cell) < 20]
        rising = len(whole) > 2 and whole == list(range(whole[0], whole[0] + len(whole)))
        rising = rising and len(whole) == sum(map(is_number, self.probe))
        return rising and (whole[0] <= 1 or len(whole) > 5)

    @property
    def identifies(self) -> bool:
        return words.names_identifier(self.head) or (self.numbering and not names_time(self.head))

    @property
    def counts(self) -> bool:
        """Whether its header is one that counts commonly have."""
        first = words.header_words(self.head).partition(" ")[0]
        vague = first in words.NUMBER_OF and not (self.identifies or names_time(self.head))
        return self.numeric and (plain(self.head) in words.COUNTS or vague)

    @property
    def cumulative(self) -> bool:
        return bool(re.search(r"\bcum", plain(self.head)))

    def tallies(self, fate: Fate | None = None) -> bool:
        """Whether it holds whole numbers under a header that speaks of units with this fate."""
        if names_time(re.sub(r"(?i)\b\w\b", "", self.head)) or not self.whole:
            return False
        if fate is None:
            sized = plain(self.head) == "group size"
            return self.counts or has(self.head, words.TALLIES - {"weight"}) or sized
        head = re.sub(r"^no\b", "n", plain(self.head))  # "No. failed" is not "no failure"
        parts = words.header_words(head).removeprefix("right ").removeprefix("still ").split()
        plural = len(parts) == 1 or any(re.search(r"[^su]s$|^cum", part) for part in parts)
        if not (plural or has(head, words.NUMBER_OF | words.TALLIES | {"total", "num", "removed"})):
            return False
        if len(head) == 1 and len(self.table.columns) < 3:
            return False
        gone = head in ("s", "c") or has(head, words.GONE)
        return fate is (
            Fate.RUNNING if gone else Fate.FAILED if head in ("f", "d") else fate_of(head)
        )

    @property
    def numbers_periods(self) -> bool:
        return self.numeric and has(self.head, words.PERIODS)

    @property
    def has_levels(self) -> bool:
        """Whether it repeats a few values, as a code or a setting does, and lifetimes seldom do."""
        return len(self.marks) <= min(3, len(self.probe) / 2)

    def is_headed_like(self, other: "Column") -> bool:
        return has(self.head, {*words.header_words(other.head).split()})

    @property
    def fate(self) -> Fate | None:
        """The fate that its header speaks of, with or without a unit."""
        return fate_of(words.split_unit(self.head)[0])

    @property
    def stem(self) -> str:
        """Its header without what tells one sample from the next, as in Lot 1 and Lot B."""
        return re.sub(r"\d+|\b\w$", "", plain(self.head)).strip()

    def bounds(self, other: "Column") -> bool:
        """Whether no row has this column above the other, though their ranges overlap."""
        low, high = self.rough, other.rough
        units = {plain(words.split_unit(column.head)[1]) for column in (self, other)} - {""}
        if (low < high).sum() < 3 or (low > high).any() or self.numbering or len(units) > 1:
            return False
        return self.is_headed_like(other) or (len(low) > 4 and bool(self.largest > np.nanmin(high)))

    @property
    def grouping(self) -> bool:
        """Whether its header or its cells are those of a condition, such as a load or a sex."""
        return has(self.head, words.GROUPS) or {*map(plain, self.marks)} in ({*"ab"}, {*"mf"})

    @property
    def measures(self) -> bool:
        """Whether it has decimals, a unit or the name of a condition, as no count has."""
        return not self.whole or self.grouping or bool(words.split_unit(self.head)[1])

    @property
    def ranged(self) -> bool:
        return self.mostly(is_span)


def labels(columns: Iterable[Column]) -> str:
    return listed([column.label for column in columns])
