"""Numbers as people write them. A whole column decides which mark is the decimal one."""

import math
import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from .._base import Array, BoolArray
from .cells import Cells
from .grid import PROBE
from .options import flag, shown
from .words import MISSING, STOPPED, Fate, fate_of, plain

THIN_SPACES = "\u00a0\u2007\u2009\u200a\u202f"
_GROUPERS = f" {THIN_SPACES}'’"
_NAMES = {".": "point", ",": "comma"}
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
    rf"(?:<=?|≤|[Uu]nder|[Ll]ess than|[Mm]oins de) ?{_PART}"
    rf"|(?:>=?|≥|[Oo]ver|[Mm]ore than|[Pp]lus de) ?{_PART}"
    rf"|{_PART} ?(?:[-–—]|to|à|bis|\.\.) ?{_PART}"
    rf"|[(\[\]]{_PART}(?:; ?|, ?){_PART}[)\]\[]"
)


class Stored(str):
    """A number that a workbook holds as a number, so that its point is surely decimal."""


def is_number(cell: str) -> bool:
    return bool(_GRAMMARS["."].fullmatch(cell) or _GRAMMARS[","].fullmatch(cell))


def rough_value(cell: str) -> float:
    """A number on its own, with no column to decide its decimal mark; NaN for other text."""
    if clock := DURATION.fullmatch(cell):
        days, hours, minutes, seconds = (float(part or 0) for part in clock.groups()[:4])
        return 24 * days + hours + minutes / 60 + seconds / 3600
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


def read_bounds(cells: Cells) -> tuple[Array, Array]:
    """The lower and upper bound that each cell gives."""
    texts, size = list(cells.texts), len(cells.texts)
    marked = re.search(r"[-–—<>≤≥(\[\]tàeb]|\.\.", "".join(texts))
    spans = {i: ends for i, text in enumerate(texts) if (ends := _ends(text))} if marked else {}
    at, highs = list(spans), [high or low for low, high in spans.values()]
    for i, (low, high) in spans.items():
        texts[i] = low or high
    both = replace(cells, texts=texts) + Cells(highs, lambda i: cells.place(at[i]), cells.grid)
    values, plus = _read_numbers(both)
    lower, upper = values[:size], np.where(plus, np.inf, values)[:size]
    for (i, (low, high)), value in zip(spans.items(), values[size:], strict=True):
        lower[i], upper[i] = lower[i] if low else -np.inf, value if high else np.inf
    cells.refuse(lower > upper, "is not a number, nor a rising range")
    if spans:
        cells.grid.findings.note(
            f"a cell such as {shown(cells.texts[at[0]])} gives bounds on a value"
        )
    return lower, upper


def read_plain(cells: Cells) -> Array:
    values, plus = _read_numbers(cells)
    cells.refuse(plus, "is not a plain number")
    return values


def read_durations(cells: Cells, header: str) -> tuple[Array, Array, str]:
    """The bounds that cells such as 36:30 give, and their unit."""
    cells.refuse(~cells.each(DURATION.fullmatch), "is not h:mm, as the rest of its column is")
    lower, first = np.array([rough_value(text) for text in cells.texts]), cells.texts[0]
    short = re.search(r"(?<!h )\b(mm? ss|min|minutes)\b", plain(header)) and first.count(":") == 1
    unit = "minutes" if short else "hours"
    cells.grid.findings.note(f"durations are in {unit}: {shown(first)} is {lower[0]:g}")
    return lower, np.where(cells.each(lambda text: text.endswith("+")), np.inf, lower), unit


def _read_numbers(cells: Cells) -> tuple[Array, BoolArray]:
    """The values, and whether each ends in +."""
    texts, decimal = cells.texts, cells.grid.options.decimal or _decimal_mark(cells)
    values, plus = np.empty(len(texts)), np.zeros(len(texts), dtype=bool)
    if re.fullmatch(f"[0-9{decimal}]*", "".join(texts)) and max(map(len, texts), default=0) < 100:
        with suppress(ValueError):  # bare digits need no grammar, which is slow
            return np.array([float(text.replace(",", ".")) for text in texts]), plus
    grammar, to_python = _GRAMMARS[decimal], _TO_PYTHON[decimal]
    for i, text in enumerate(texts):
        if isinstance(text, Stored):
            value = float(text)
        elif found := grammar.fullmatch(text):
            value, plus[i] = float(found[1].translate(to_python)), bool(found[2])
        else:
            raise cells.error(i, _fault(text, decimal))
        if not math.isfinite(value) or (value == 0 and re.match(r"[^eE]*[1-9]", text)):
            raise cells.error(i, "is beyond floating-point numbers")
        values[i] = value
    if plus.any():
        cells.grid.findings.note("a time that ends in + is censored")
    return values, plus


def _decimal_mark(cells: Cells) -> str:
    texts, note = cells.texts, cells.grid.findings.note
    needs: dict[str, int] = {}  # for each mark, the first cell that is a number only with it
    either: dict[str, int] = {}  # and the first that holds it, and is a number both ways
    both = {".", ","} <= set("".join(texts))
    for i, text in enumerate(texts):
        if not both and i > PROBE and needs:
            break
        if ("." in text or "," in text) and not isinstance(text, Stored):
            point, comma = _GRAMMARS["."].fullmatch(text), _GRAMMARS[","].fullmatch(text)
            if point and comma:
                either.setdefault("." if "." in text else ",", i)
            elif point or comma:
                needs.setdefault("." if point else ",", i)
    if len(needs) > 1:
        early, late = needs.values()
        other = f"{shown(texts[early])} ({cells.place(early)})"
        raise cells.error(late, f"and {other} use different decimal marks; write them all one way")
    mark = next(iter(needs), ".")
    if not either:
        if mark == ",":
            note("the comma is the decimal mark")
        return mark
    at = either.get("," if mark == "." else ".", min(either.values()))
    readings = {m: float(texts[at].rstrip("+").translate(_TO_PYTHON[m])) for m in ".,"}
    if needs:  # among small numbers such as 0.5, a lone 1,200 is as likely a slip for 1.200
        unsure = mark not in texts[at] and not any(map(_LARGE[mark].match, texts))
    else:
        unsure = cells.grid.delimiter == ";" or any(map(_hints_at_thousands, texts))
    if unsure:
        raise cells.error(
            at,
            f"may mean {readings[',']:g} or {readings['.']:g}; give {flag('decimal', 'comma')} "
            f"for the first, or {flag('decimal', 'point')} for the second",
        )
    if not needs or any("," in text for text in texts):
        note(f"the {_NAMES[mark]} is the decimal mark: {shown(texts[at])} is {readings[mark]:g}")
    return mark


def _hints_at_thousands(cell: str) -> bool:
    """1.234 is taken at face value, unless it stands beside such numbers as 980 or 1,234."""
    return "," in cell or bool(re.fullmatch(r"\d{3}\+?", cell))


def _fault(cell: str, decimal: str) -> str:
    if is_number(cell):
        return f"is not a number with a decimal {_NAMES[decimal]}"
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
        return (
            "is not a number but a missing value; empty the cell to leave it out, or if the unit "
            "is still running write its age, as in 500+: leaving it out biases a fit"
        )
    if is_number(cell.strip("*† ")):
        return "is not a number; to mark a censored time, end it with +, as in 500+"
    if is_number(re.sub(r"(?:[^\W\d]|%){1,12}$", "", cell).strip()):
        return "is not a number; a unit belongs in the header"
    if fate_of(cell) is Fate.RUNNING or re.search(STOPPED, plain(cell)):
        return "is not a number; write the time run so far, as in 500+: leaving it out biases a fit"
    if cell[0] in "<>" or re.fullmatch(r"\D+ \d+|\d+ (et|or|and) \w+", cell):
        return "is not a number; correct it, or if it is a bound write it as <0.5 or >800"
    if cell[0].isdigit():
        return "is not a number"
    return (
        "is not a number; correct it, or say where the data lie with "
        f"{flag('header')} or {flag('last_line')}"
    )
