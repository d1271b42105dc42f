"""The choices that settle what a file leaves open, and how messages name them."""

import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .._base.limits import one_of, whole_number

Name = str | int  # a header, or a number from 1

# The options that give a column a role.
ROLES = (
    *("column", "event", "censored", "left_censored", "count", "survivors"),
    *("lower", "upper", "entry", "start_date", "end_date"),
)
_RIVALS = (
    ("event", "censored", "left_censored", "survivors"),
    ("failure_code", "censor_code", "survivors"),
    ("column", "upper", "end_date"),
    ("column", "lower", "start_date"),
)
DECIMALS = {"point": ".", "comma": ","}
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "none": ""}


@dataclass
class Options:
    """The arguments of `read_sample`, checked. `decimal` and `delimiter` become characters."""

    column: Name | None
    event: Name | None
    censored: Name | None
    count: Name | None
    ignore: Sequence[Name]
    all_cells: bool
    sheet: str | int | None
    header: int | None
    last_line: int | None
    decimal: str | None
    delimiter: str | None
    encoding: str | None
    lower: Name | None
    upper: Name | None
    entry: Name | None
    failure_code: Sequence[str]
    censor_code: Sequence[str]
    left_censored: Name | None
    survivors: Name | None
    start_date: Name | None
    end_date: Name | None
    as_of: str | None
    date_order: str | None

    def __post_init__(self) -> None:
        self.ignore = _several(self.ignore)
        self.failure_code = [str(code).strip() for code in _several(self.failure_code)]
        self.censor_code = [str(code).strip() for code in _several(self.censor_code)]
        self.as_of = None if self.as_of is None else str(self.as_of).strip()
        for rivals in _RIVALS:
            if len(given := [k for k in rivals if getattr(self, k) not in (None, [])]) > 1:
                raise ValueError(f"give {flag(given[0])} or {flag(given[1])}, not both")
        if self.date_order is not None:
            one_of(self.date_order, "the date order", ("dmy", "mdy", "ymd"))
        if self.all_cells and self.names_a_column:
            raise ValueError(f"{flag('all_cells', True)} reads every column; do not also name one")
        if self.header is not None:
            self.header = whole_number(self.header, "header (a line number, or 0 for none)", 0)
        if self.last_line is not None:
            self.last_line = whole_number(self.last_line, "the last line", (self.header or 0) + 1)
        if self.decimal is not None:
            if self.decimal not in (*DECIMALS, *DECIMALS.values()):
                raise ValueError(f"decimal must be point or comma, not {self.decimal!r}")
            self.decimal = DECIMALS.get(self.decimal, self.decimal)
        if self.delimiter is not None:
            mark = DELIMITERS.get(self.delimiter, str(self.delimiter).replace("\\t", "\t"))
            if len(mark) > 1 or mark.isalnum() or mark in ('"', "\n", "\r"):
                raise ValueError(
                    f"delimiter must be {', '.join(DELIMITERS)} or one punctuation mark, "
                    f"not {self.delimiter!r}"
                )
            self.delimiter = mark

    @property
    def codes(self) -> list[str]:
        return [*self.failure_code, *self.censor_code]

    @property
    def names_a_column(self) -> bool:
        return bool(self.codes) or any(getattr(self, role) is not None for role in ROLES)


def _several(given: Any) -> list[Any]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]


def flag(keyword: str, value: object = None) -> str:
    """An option as it is typed on the command line, and then in Python."""
    option = "--" + keyword.replace("_", "-")
    if value is None:
        return f"{option} ({keyword}=)"
    if value is True:
        return f"{option} ({keyword}=True)"
    typed = " ".join(option + _typed(str(one)) for one in _several(value))
    return f"{typed} ({keyword}={value!r})"


def _typed(text: str) -> str:
    """A value after its flag, quoted so that a shell takes a file's text for nothing but text."""
    gap = "=" if text.startswith("-") else " "
    if re.fullmatch(r"[\w-]+", text):
        return gap + text
    return gap + (shlex.quote(text) if re.search(r'["$`!\\]', text) else f'"{text}"')


def shown(cell: str, most: int = 40) -> str:
    """A cell in quotation marks, short enough for a message."""
    return repr(cell if len(cell) <= most else cell[: most - 3] + "...")


def listed(items: Sequence[object], most: int = 8) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more
