"""Tell the title, the header and the data apart."""

import re
from itertools import pairwise

from .dates import is_date
from .grid import PROBE, Grid, Row
from .numerals import DURATION, is_number, is_span
from .options import shown
from .table import Table
from .words import (
    MISSING,
    SUMMARIES,
    UNITS,
    has,
    is_blank,
    is_heading,
    names_identifier,
    names_status,
    names_time,
    plain,
)


def find_table(grid: Grid) -> Table:
    _drop_side_summary(grid)
    if (options := grid.options).header is not None:
        start = sum(line <= options.header for line in grid.lines)
        at = start - 1 if start and grid.lines[start - 1] == options.header else None
    elif grid.list_start is not None:
        start, at = grid.list_start, None
    else:
        start, at = _find_header(grid)
    if start >= len(grid.rows):
        raise ValueError("the file has no values" + (" below its header" if grid.rows else ""))
    if titles := [i for i in range(start) if at is None or i < at]:
        text = shown(" ".join(filter(None, grid.rows[titles[0]])))
        more = f" to {grid.lines[titles[-1]]}" if len(titles) > 1 else ""
        grid.findings.layout.append(f"Left out as a title: {grid.place(titles[0])}{more} ({text}).")
    header = () if at is None else grid.rows[at]
    if at is not None and start < len(grid.rows) - 1 and _holds_units(grid.rows[start]):
        units = [unit.strip("()[]") for unit in grid.rows[start]] + [""] * len(header)
        units = ["" if unit == "/" or is_blank(unit) else unit for unit in units]
        header = tuple(f"{h} ({u})" if u else h for h, u in zip(header, units, strict=False))
        start += 1
    return Table(grid, _aligned(header, grid, start), start)


def _drop_side_summary(grid: Grid) -> None:
    """Leave out a block to the right of the data, in which a label such as Mean has a number."""
    rows = grid.rows[:PROBE]
    labels = set()
    for row, below in zip(rows[:50], [*rows[1:], ()], strict=False):
        for j, cell in enumerate(row[:50]):
            right, under = (
                is_number("".join(row[j + 1 : j + 2])),
                is_number("".join(below[j : j + 1])),
            )
            apart = right and not row[j - 1] and re.fullmatch(r"\D+", cell)
            if j and (apart or ((right or under) and has(cell, SUMMARIES))):
                labels.add(j)
    for edge in sorted(labels):
        gaps = [j for j in range(1, edge) if not any(row[j] for row in rows if len(row) > j)]
        edge = max(gaps, default=edge)
        beside = [row for row in grid.rows if len(row) > edge]
        data = sum(any(map(is_number, row[:edge])) for row in rows)
        paired = all(len(row) == edge + 2 and not is_number(row[edge]) for row in beside[1:])
        if len(beside) < min(data, 20) and (gaps or (paired and len(beside[0]) == edge + 2)):
            text = shown(" ".join(filter(None, beside[0][edge:])))
            note = f"Left out as a summary beside the data: {text} and any cells below."
            grid.findings.layout.append(note)
            return grid.fill(zip(grid.lines, [row[:edge] for row in grid.rows], strict=True))


def _aligned(header: Row, grid: Grid, start: int) -> Row:
    """R leaves out the header of its row names. Spaces may cut a header into too many words."""
    rows = grid.rows[start : start + PROBE]
    widths, firsts = {len(row) for row in rows}, [row[0] for row in rows]
    if header and max(widths) == len(header) + 1 and len(set(firsts)) == len(rows) > 1:
        numbered = firsts == [str(i + 1) for i in range(len(rows))] and len(widths) == 1
        shifted = grid.delimiter == " " or (names_time(header[0]) and grid.delimiter != ",")
        quoted = grid.quoted_names and len(widths) == 1 and firsts[0].isdecimal()
        kinds = [len(set(column)) for column in zip(*rows, strict=False)]
        steps = zip(header, pairwise(kinds), strict=False)
        misplaced = any(names_status(head) and here > 3 > after for head, (here, after) in steps)
        if (numbered and shifted) or quoted or misplaced:
            return ("id", *header)
        if numbered and header[0] and not names_identifier(header[0]):
            grid.findings.warn(
                "the header is one cell short, so each name may belong to the next column; "
                "add the missing name"
            )
    if grid.delimiter == " " and len(widths) == 1 and 2 < max(widths) < len(header) - 1:
        grid.findings.layout.append(f"Left out as a title: {shown(' '.join(header))}.")
        return ()
    return header


def _find_header(grid: Grid) -> tuple[int, int | None]:
    """The first row of data, and the row of the header if there is one."""
    rows = grid.rows[:PROBE]
    first = next((i for i, row in enumerate(rows) if any(map(is_number, row))), None)
    if first is None:
        kept = [{j for j, cell in enumerate(row) if is_datum(cell)} for row in rows]
        first = next((i for i in range(len(rows) - 1) if kept[i] & kept[i + 1]), None)
    if first is None:  # let the first cell of data explain what is wrong with it
        first = next((i for i, row in enumerate(rows) if any(map(_is_value, row))), len(rows))
        first = min(first, 1)
    if (named := _named_header(grid, first)) is not None:
        return named + 1, named
    used = {j for row in rows[first : first + 20] for j, cell in enumerate(row) if cell}
    # A row of data may have a bad cell for its only number. It must not pass for the header.
    while first and _is_faulty_data(rows[first - 1], rows[first : first + 20]):
        first -= 1
    if not first:
        return 0, None

    def merit(i: int) -> tuple[bool, int, bool]:
        cells = [cell for j, cell in enumerate(rows[i]) if cell and (j in used or not used)]
        known = any(map(is_heading, cells)) or (i == first - 1 and _names_times(cells))
        return not (i and _holds_units(rows[i], bare=False)), len(cells), known

    at = max(reversed(range(first)), key=merit)
    # Of two like rows just above the data, the lower is bad data unless it is a plain name.
    while at and grid.lines[at + 1] - grid.lines[at - 1] == 2 and merit(at - 1) == merit(at):
        if merit(at)[2] or (len(used) == 1 and not re.search(r"\d", "".join(rows[at]))):
            break
        at -= 1
    if at and len(used) > 1 and _holds_units(rows[at]) and merit(at - 1)[1] >= merit(at)[1]:
        at -= 1
    if len(rows[at]) == 1 and len(used) > 1 and not is_heading(rows[at][0]):
        return first, None  # a title, over columns that have no header
    return at + 1, at


def _named_header(grid: Grid, first: int) -> int | None:
    """A header that is plain from its names, below lines such as "Temperature; 85"."""
    rows, column = grid.rows[:50], grid.options.column
    for i, row in enumerate(rows):
        if i >= first and is_number(next(filter(None, row))):
            return None
        asked = isinstance(column, str) and plain(column) in map(plain, filter(None, row))
        if i < first and any(map(is_heading, row)) and len(row) > 1:
            return None
        if i > first and (asked or any(map(is_heading, row))) and not any(map(is_number, row)):
            apart = grid.lines[i] > grid.lines[i - 1] + 1 or len(row) > len(rows[i - 1])
            return i if apart and i + 1 < len(rows) else None
    return None


def _names_times(cells: list[str]) -> bool:
    """Whether a cell names times, as "Pump life" does and "about 12 hours" does not."""
    return any(names_time(cell) and not any(map(is_number, cell.split())) for cell in cells)


def is_datum(cell: str) -> bool:
    return bool(is_number(cell) or is_span(cell) or DURATION.fullmatch(cell) or is_date(cell))


def _is_value(cell: str) -> bool:
    """Whether a cell that is no number was still meant as one."""
    if re.fullmatch(r"#[A-Z/0]+[!?]|[-–?∞]|=.+", cell) or plain(cell) in MISSING:
        return True
    near = re.match(r"\W{0,2}\d", cell) and len(re.findall(r"[^\W\d]", cell)) <= 6
    return bool(near) or is_datum(cell)


def _is_faulty_data(row: Row, below: list[Row]) -> bool:
    numeric = {j for other in below for j, cell in enumerate(other) if is_datum(cell)}
    others = {(j, cell) for other in below for j, cell in enumerate(other) if cell}
    like_data = any(_is_value(c) if j in numeric else (j, c) in others for j, c in enumerate(row))
    return like_data and not any(map(is_heading, row))


def _holds_units(row: Row, bare: bool = True) -> bool:
    """Whether each cell is a unit, in brackets or `bare`, or says that its column has none."""
    named = [cell for cell in row if cell not in ("", "-", "–", "—", "[-]", "(-)")]
    units = [
        cell
        for cell in named
        if (cell[0] + cell[-1] in ("()", "[]") and not (is_datum(cell) or is_datum(cell[1:-1])))
        or (bare and plain(cell) in UNITS)
    ]
    if not units:
        return len(row) > 1 and not named
    return all(cell in units or cell == "/" or is_blank(cell) for cell in named)
