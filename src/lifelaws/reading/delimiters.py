"""Find what parts the cells of a text file."""

import re
from itertools import pairwise

from .numerals import is_number, is_span
from .options import Options, flag, shown
from .pasted import split_at_spaces
from .words import UNITS, is_heading, names_status, plain

# One bad cell, such as 12,5% or >12,5. Cut at its comma, half of it would pass for a time.
_MARKED_DECIMAL = re.compile(r'[^\w,"]{0,3}\d[\d\s.]*(?<=\d),\d+[^\d,"]*')


def _cells(line: str, delimiter: str) -> list[str]:
    """A rough cut of one line. What is quoted stands as one number or one word."""
    masked = re.sub(r'"([^"]*)"', lambda m: "0" if is_number(m[1].strip()) else "text", line)
    cells = masked.split() if delimiter == " " else masked.split(delimiter or "\0")
    return [cell.strip() for cell in cells]


def _has_number(line: str, delimiter: str) -> bool:
    return any(is_number(cell) or is_span(cell) for cell in _cells(line, delimiter))


def find_delimiter(probe: dict[int, str], options: Options) -> str:
    """The delimiter of these numbered lines, or "" where they form one column."""
    lines = list(probe.values())
    scores = {d: sum(_has_number(line, d) for line in lines) for d in ("\t", ";", "|", "", ",")}
    for mark in "\t;|":
        cut = any(len(_cells(line.strip(), mark)) > 1 for line in lines)
        needed = scores[mark] > scores[""] or _heads_columns(lines, mark)
        if cut and needed and 2 * scores[mark] >= max(scores.values()) > 0:
            return mark
    if not any(scores.values()):
        if all(_MARKED_DECIMAL.fullmatch(line) for line in lines[-2:]):
            return ""
        spaced = sum(_has_number(line, " ") for line in lines)
        marks = [m for m in "\t;," if all(m in line for line in lines[-2:])]
        return marks[0] if marks else " " if spaced and not _have_units(lines) else ""
    return _comma_or_space(probe, options)


def _heads_columns(lines: list[str], mark: str) -> bool:
    first = next((i for i, line in enumerate(lines) if _has_number(line, mark)), 0)
    return first > 0 and mark in lines[first - 1].strip()


def _have_units(lines: list[str]) -> bool:
    return all(plain(line.split()[-1]) in UNITS - {"s", "d"} for line in lines[-2:])


def _comma_or_space(probe: dict[int, str], options: Options) -> str:
    """Between digits, a comma or a space may part two cells, or lie inside one number."""
    data = [n for n, line in probe.items() if _has_number(line, ",") or _has_number(line, "")]
    leads = [m for m, n in pairwise(probe) if m not in data and n in data]
    at = options.header or next((m for m in leads if "," in probe[m]), leads[0] if leads else 0)
    header = probe.get(at, "") if options.header != 0 else ""
    body = {n: probe[n].strip() for n in data if n > at}
    lines = list(body.values())
    if not lines or _heads_commas(header, at + 1 in probe, lines, options):
        return ","
    bare = list(filter(_has_bare_comma, lines))
    if 2 * len(bare) >= len(lines):
        return "" if all(map(_MARKED_DECIMAL.fullmatch, bare)) else ","
    spaced = sum(is_number(_cells(line, " ")[-1]) for line in probe.values())
    if 2 * sum(_has_number(line, "") for line in lines) <= max(len(lines), spaced - len(leads)):
        return " "
    if options.decimal is None and not header:
        _check_commas(body)
    _check_thousands(body, header)
    return ""


def _has_bare_comma(line: str) -> bool:
    words = _cells(line, " ")
    if " ," in line or re.search(r'",|,"', line):
        return True
    return any("," in w and (w[-1] == "," or not is_number(w)) for w in words)


def _heads_commas(header: str, adjacent: bool, body: list[str], options: Options) -> bool:
    """Whether the commas of the line above the data part columns, and are not just prose."""
    heads, widths = _cells(header, ","), {len(_cells(line, ",")) for line in body}
    if len(heads) < 2:
        return False
    if options.decimal == "," and max(widths) > 1 and all(map(is_number, body)):
        return False
    if re.search(r"\D,\S|,[^\s\d]|^,", header) or any(map(names_status, heads[1:])):
        return max(widths) > 1 or ", " not in header
    is_unit = plain(heads[-1]).removeprefix("en ") in UNITS
    return widths == {len(heads)} and not is_unit and (adjacent or any(map(is_heading, heads)))


def _is_numbered(pieces: list[list[str]]) -> bool:
    return len(pieces) > 2 and all(p[0] == str(i) for i, p in enumerate(pieces, start=1))


def _check_commas(body: dict[int, str]) -> None:
    """Refuse a file with no header whose "decimals" look like a second column."""
    pieces = [line.split(",") for line in body.values()]
    if len(pieces) > 1 and all(len(pair) == 2 for pair in pieces):
        flags = all(right in ("0", "1") for _, right in pieces)
        if flags or (len(pieces) > 3 and _is_numbered(pieces)):
            mark = "point" if any("." in line for line in body.values()) else "comma"
            raise _one_or_several(body, flag("decimal", mark), flag("delimiter", "comma"))


def _check_thousands(body: dict[int, str], header: str) -> None:
    """Refuse lines such as 120 340 where they are as regular as columns would be."""
    pieces = [line.split(" ") for line in body.values()]
    width = len(pieces[0])
    if width == 1 or any(len(p) != width for p in pieces[:-1]):
        return
    if any(group.startswith("0") for p in pieces for group in p[1:]):
        return
    named = len(split_at_spaces(header)) == width and not is_heading(header)
    alike = all(len(p[0]) == 3 for p in pieces)
    if named or (not is_heading(header) and (alike or _is_numbered(pieces))):
        raise _one_or_several(body, flag("delimiter", "none"), flag("delimiter", "space"))


def _one_or_several(body: dict[int, str], one: str, several: str) -> ValueError:
    number, line = next(iter(body.items()))
    return ValueError(
        f"line {number}: {shown(line)} may be one number or several; "
        f"give {one} for one, or {several} for several"
    )
