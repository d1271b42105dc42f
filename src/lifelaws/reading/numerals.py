"""Numbers as people write them. A whole column decides which mark is the decimal one."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from .._base import Array, BoolArray
from .grid import PROBE
from .options import flag, shown
from .words import MISSING, Fate, fate_of, plain

THIN_SPACES = "\u00a0\u2007\u2009\u200a\u202f"
_GROUPERS = f" {THIN_SPACES}'’"
_MINUS = "−–‐‑"
_TO_PYTHON = {
    mark: str.maketrans(
        {**dict.fromkeys(f"{_GROUPERS}{other}"), **dict.fromkeys(_MINUS, "-"), mark: "."}
    )
    for mark, other in (".,", ",.")
}


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    sign, gap = f"[-+{_MINUS}]?", f"[{_GROUPERS}]"
    grouped = rf"[1-9]\d{{0,2}}(?:(?:{gap}\d{{3}})+|(?:[{other}]\d{{3}})+)"
    digits = rf"(?:(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)"
    return re.compile(rf"({sign}{digits}(?:[eE]{sign}\d+)?)[ {THIN_SPACES}]*(\+?)", re.ASCII)


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_LARGE = {".": re.compile(r"\d{3}|.*,.*[.,]"), ",": re.compile(r"\d{3}|.*\..*[.,]")}
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}\b.*|\d+:\d\d.*|\d+ days?, \d+:.*")

DURATION = re.compile(r"(?:(\d{1,9}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?(\+?)")
_PART = r"(\d[^-–—;]{0,30}?|[.,]\d+)"
_SPAN = re.compile(
    rf"(?:<=?|≤) ?{_PART}|(?:>=?|≥) ?{_PART}|{_PART} ?(?:[-–—]|to|à|\.\.) ?{_PART}"
    rf"|[(\[\]]{_PART}(?:; ?|, ?){_PART}[)\]\[]"
)


class Stored(str):
    """A number that a workbook holds as a number, so that its point is surely decimal."""


def is_number(cell: str) -> bool:
    return bool(_GRAMMARS["."].fullmatch(cell) or _GRAMMARS[","].fullmatch(cell))


def _hours(duration: re.Match[str]) -> float:
    days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[:4])
    return 24 * days + hours + minutes / 60 + seconds / 3600


def rough_value(cell: str) -> float:
    """A number on its own, with no column to decide its decimal mark; NaN for other text."""
    if clock := DURATION.fullmatch(cell):
        return _hours(clock)
    found = ((mark, grammar.fullmatch(cell)) for mark, grammar in _GRAMMARS.items())
    return next((float(m[1].translate(_TO_PYTHON[mark])) for mark, m in found if m), np.nan)


def _ends(cell: str) -> tuple[str, str] | None:
    """The bounds in a cell such as <5, >800 or 100-200. An open one is empty."""
    if not (found := _SPAN.fullmatch(cell)):
        return None
    ends = found[2] or found[3] or found[5] or "", found[1] or found[4] or found[6] or ""
    return ends if all(map(is_number, filter(None, ends))) else None


def is_span(cell: str) -> bool:
    return _ends(cell) is not None


def read_spans(
    cells: Sequence[str], place: Callable[[int], str], decimal: str | None, semicolons: bool
) -> tuple[Array, Array, list[str]]:
    """The lower and upper bound that each cell gives, and notes."""
    marked = re.search(r"[-–—<>≤≥(\[\]tà]|\.\.", "".join(cells))
    spans = {i: ends for i, cell in enumerate(cells) if (ends := _ends(cell))} if marked else {}
    at, texts = list(spans), list(cells)
    for i, (low, high) in spans.items():
        texts[i] = low or high
        texts.append(high or low)
    size = len(cells)
    values, plus, notes = read_numbers(
        texts, lambda i: place(i if i < size else at[i - size]), decimal, semicolons
    )
    lower, upper = values[:size], np.where(plus, np.inf, values)[:size]
    for (i, (low, high)), value in zip(spans.items(), values[size:], strict=True):
        lower[i], upper[i] = lower[i] if low else -np.inf, value if high else np.inf
        if lower[i] > upper[i]:
            raise ValueError(f"{place(i)}: {shown(cells[i])} is not a number, nor a rising range")
    if spans:
        notes.append(f"A cell such as {shown(cells[at[0]])} gives bounds on a value.")
    return lower, upper, notes


def read_durations(
    cells: Sequence[str], place: Callable[[int], str], header: str
) -> tuple[Array, Array, str]:
    """The bounds that cells such as 36:30 give, and their unit."""
    lower, upper, unit = np.empty(len(cells)), np.empty(len(cells)), "hours"
    for i, cell in enumerate(cells):
        if not (found := DURATION.fullmatch(cell)):
            raise ValueError(f"{place(i)}: {shown(cell)} is not h:mm, as the rest of its column is")
        lower[i] = _hours(found)
        upper[i] = np.inf if found[5] else lower[i]
    if re.search(r"(?<!h )\b(mm? ss|min|minutes)\b", plain(header)) and cells[0].count(":") == 1:
        unit = "minutes"
    return lower, upper, unit


def read_numbers(
    cells: Sequence[str], place: Callable[[int], str], decimal: str | None, semicolons: bool
) -> tuple[Array, BoolArray, list[str]]:
    """The values, whether each ends in +, and notes. `place(i)` says where cell i is."""
    notes: list[str] = []
    if decimal is None:
        decimal, notes = _decimal_mark(cells, place, semicolons)
    if (quick := _bare_digits(cells, decimal)) is not None:
        return quick, np.zeros(len(cells), dtype=bool), notes
    grammar, to_python = _GRAMMARS[decimal], _TO_PYTHON[decimal]
    values, plus = np.empty(len(cells)), np.zeros(len(cells), dtype=bool)
    for i, cell in enumerate(cells):
        if isinstance(cell, Stored):
            value = float(cell)
        elif found := grammar.fullmatch(cell):
            value = float(found[1].translate(to_python))
            plus[i] = bool(found[2])
        else:
            raise ValueError(f"{place(i)}: {shown(cell)} {_fault(cell, decimal)}")
        if not math.isfinite(value) or (value == 0 and re.match(r"[^eE]*[1-9]", cell)):
            raise ValueError(f"{place(i)}: {shown(cell)} is beyond floating-point numbers")
        values[i] = value
    return values, plus, notes + ["A time that ends in + is censored."] * bool(plus.any())


def _bare_digits(cells: Sequence[str], decimal: str) -> Array | None:
    """The values, at speed, where the cells hold nothing but digits and the decimal mark."""
    if not re.fullmatch(f"[0-9{decimal}]*", "".join(cells)) or max(map(len, cells), default=0) > 99:
        return None
    try:
        return np.array([float(cell.replace(",", ".")) for cell in cells])
    except ValueError:
        return None


def _decimal_mark(
    cells: Sequence[str], place: Callable[[int], str], semicolons: bool
) -> tuple[str, list[str]]:
    first: dict[str, int] = {}  # the first cell that needs each mark, or that could take "either"
    either: dict[str, int] = {}  # the first of those last, for each mark that they hold
    both = {".", ","} <= set("".join(cells))
    for i, cell in enumerate(cells):
        if not both and i > PROBE and first.keys() - {"either"}:
            break
        if ("." in cell or "," in cell) and not isinstance(cell, Stored):
            point, comma = _GRAMMARS["."].fullmatch(cell), _GRAMMARS[","].fullmatch(cell)
            if point or comma:
                first.setdefault("either" if point and comma else "." if point else ",", i)
                if point and comma:
                    either.setdefault("." if "." in cell else ",", i)
    if "." in first and "," in first:
        early, late = sorted([first["."], first[","]])
        raise ValueError(
            f"{place(late)}: {shown(cells[late])} and {shown(cells[early])} ({place(early)}) "
            "use different decimal marks; write them all one way"
        )
    mark = "," if "," in first else "."
    if "either" not in first:
        return mark, ["The comma is the decimal mark."] if mark == "," else []
    at = either.get("," if mark == "." else ".", first["either"])
    cell = cells[at]
    readings = {m: float(cell.rstrip("+").translate(_TO_PYTHON[m])) for m in ".,"}
    if len(first) == 1:
        unsure = semicolons or any(map(_hints_at_thousands, cells))
    else:  # among small numbers such as 0.5, a lone 1,200 is as likely a slip for 1.200
        unsure = mark not in cell and not any(map(_LARGE[mark].match, cells))
    if unsure:
        raise ValueError(
            f"{place(at)}: {shown(cell)} may mean {readings[',']:g} or "
            f"{readings['.']:g}; give {flag('decimal', 'comma')} for the first, "
            f"or {flag('decimal', 'point')} for the second"
        )
    if mark == "." and len(first) > 1 and not any("," in cell for cell in cells):
        return mark, []
    name = "point" if mark == "." else "comma"
    return mark, [f"The {name} is the decimal mark: {shown(cell)} is {readings[mark]:g}."]


def _hints_at_thousands(cell: str) -> bool:
    """1.234 is taken at face value, unless it stands beside such numbers as 980 or 1,234."""
    return "," in cell or bool(re.fullmatch(r"\d{3}\+?", cell))


def _fault(cell: str, decimal: str) -> str:
    if is_number(cell):
        return f"is not a number with a decimal {'point' if decimal == '.' else 'comma'}"
    if _DATE.fullmatch(cell):
        return (
            "is a date or a clock time; give each lifetime as a plain number, or name two columns "
            f"of dates with {flag('start_date')} and {flag('end_date')}"
        )
    if cell.startswith("="):
        return "is a formula with no saved value; open the file in a spreadsheet and save it"
    if plain(cell) in ("inf", "infinity") or "∞" in cell:
        return "is infinite; for a unit that never failed, write its last time with +, as in 500+"
    if plain(cell) in MISSING or cell in ("-", "–", "—", "?", "."):
        return "is not a number but a missing value; empty the cell to leave it out"
    if is_number(cell.strip("*† ")):
        return "is not a number; to mark a censored time, end it with +, as in 500+"
    if is_number(re.sub(r"(?:[^\W\d]|%){1,12}$", "", cell).strip()):
        return "is not a number; a unit belongs in the header"
    if fate_of(cell) is Fate.RUNNING:
        return "is not a number; write the time run so far, as in 500+: leaving it out biases a fit"
    if cell[0].isdigit():
        return "is not a number"
    return (
        "is not a number; correct it, or say where the data lie with "
        f"{flag('header')} or {flag('last_line')}"
    )
