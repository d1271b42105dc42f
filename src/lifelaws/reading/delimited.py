"""Cut text into cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from .decoding import decode
from .delimiters import find_delimiter
from .grid import PROBE, Grid, check_size
from .numerals import is_number
from .options import flag, shown
from .pasted import check_spaces, is_pasted_list, read_list, split_at_spaces


def read_text(data: bytes, grid: Grid) -> None:
    if (options := grid.options).sheet is not None:
        raise ValueError(f"the file is text, and has no sheets; leave out {flag('sheet')}")
    text, grid.findings.layout = decode(data, options.encoding)
    check_size(text.count("\n"))
    if re.match(r"\s*\[1\] ", text):  # R prints the index of each line's first value
        text = re.sub(r"(?m)^ *\[\d+\] ", "", text)
    lines = text.split("\n")[: options.last_line]
    delimiter = options.delimiter
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?[;,\s]*', lines[0], re.IGNORECASE)):
        lines[0], delimiter = "", declared[1] if delimiter is None else delimiter
    start = max(0, (options.header or 0) - 1)
    filled = ((n, line) for n, line in enumerate(lines, start=1) if n > start and line.strip())
    probe = dict(islice(filled, PROBE))
    if is_pasted_list(list(probe.values()), delimiter, options):
        return read_list(lines, grid)
    if delimiter is None:
        delimiter = find_delimiter(probe, options)
    check_size(0, text.count(delimiter) if delimiter.strip(" ") else 0)
    grid.delimiter = delimiter
    grid.fill((number, map(str.strip, cells)) for number, cells in _split(lines, delimiter))
    if delimiter == " " and options.delimiter is None:
        check_spaces(grid)
    if delimiter == "" and options.delimiter is None and options.decimal is None:
        _doubt_decimals(grid)
    grid.quoted_names = bool(re.match(r'"[^"]*"[^"]+?\d', next(reversed(probe.values()), "")))


def _doubt_decimals(grid: Grid) -> None:
    """True decimals take many values. A few, or one that prevails, may be a second column."""
    pairs = [re.fullmatch(r"\d+,(\d)", row[0]) for row in grid.rows[1:PROBE]]
    codes = Counter(pair and pair[1] for pair in pairs)
    small = {*codes} <= ({*"012"} if len(pairs) < 8 else {*"01234"})
    few = small or (len(codes) == 2 and not {*codes} & {None, "5"})
    if len(pairs) > 4 and (few or (None not in codes and codes["1"] > max(4, len(pairs) / 2))):
        grid.findings.warn(
            f"{grid.place(1)}: {shown(grid.rows[1][0])} was read as one number, but may be a time "
            f"and a code or a count; give {flag('delimiter', 'comma')} if it is, or "
            f"{flag('decimal', 'comma')} to keep this reading"
        )


def _split(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    if delimiter == " ":
        width = len(split_at_spaces(next(filter(str.strip, reversed(lines)), "")))
        for number, line in enumerate(lines, start=1):
            cells = split_at_spaces(line)
            wide = re.split(r"\s{2,}", line.strip()) if len(cells) > width > 1 else cells
            yield number, wide if len(wide) == width else cells  # wider gaps part longer names
        return
    # The last line, a lone quotation mark, is swallowed only by a cell that was left open.
    feed = (line + "\n" for part in (lines, ['"']) for line in part)
    reader = csv.reader(feed, delimiter=delimiter or "\0", skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > len(lines):
                break
            if reader.line_num > number and _swallows_rows(cells, delimiter):
                break
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise ValueError(
            f"line {number} has a cell of over {csv.field_size_limit():,} characters, "
            "or a quotation mark that is never closed"
        ) from None
    if number <= len(lines):
        raise ValueError(f"line {number} opens a quotation mark, and does not close it")


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds rows of data, as between two ditto marks."""
    inner = (line for cell in cells for line in cell.split("\n")[1:])
    rows = (line.split(delimiter or "\0") for line in inner)
    return any(len(row) >= len(cells) and any(map(is_number, row)) for row in rows)
