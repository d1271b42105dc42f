"""Numbers pasted from a page: one list that runs over lines, in no columns."""

import re
from itertools import islice, pairwise

from .grid import PROBE, Grid, check_size
from .numerals import THIN_SPACES, is_number, is_span
from .options import Options, flag, shown
from .words import CENSORED, FAILED, names_time, plain

GLANCE = 10_000  # the characters of a line that decide its layout
_SHORT, _GROUP = re.compile(r"[1-9]\d?"), re.compile(r"\d{3}([.,]\d+)?\+?")


def split_at_spaces(line: str) -> list[str]:
    """Cells parted by ordinary spaces. A thin space stays inside a number, and so does a +."""
    joined = re.sub(r"(?<=\d) \+(?![^\s,;])", "+", line)
    cells: list[str] = []
    for word in re.findall(r'"[^"]*"|\([^()]*\)|[^ \t\f\v]+', joined):
        if word[0] == '"':
            cells.append(word.strip('"'))
        elif word[0] in "([" and cells and cells[-1].isalpha():
            cells[-1] += f" {word}"  # a unit, after its header
        else:
            cells += [word] if is_number(word) else word.split()
    return cells


def _items(line: str, punctuated: bool) -> list[str]:
    """The items of one line of a list, without the brackets and full stop of running text."""
    line = re.sub(r"^c?[(\[{]|[)\]}]?\.?$", "", line.strip())
    line = re.sub(r"(?<=[\d+,;])\s+(?:and|et)(?:\s+|$)|^(?:and|et)\s+", "; ", line)
    if not punctuated:
        return split_at_spaces(line.replace(";", " "))
    line = re.sub(r"(\.\d+\+?),(?=\d+\.)", r"\1;", line)
    return [item for part in re.split(r";|,(?!\S)", line) if (item := part.strip())]


def _is_punctuated(lines: list[str]) -> bool:
    """Whether commas or semicolons, and not spaces alone, part the items."""
    marks = sum(len(re.findall(r"[\d+]\s?(?:;|,(?!\S))", line[:GLANCE])) for line in lines)
    gaps = sum(len(re.findall(r"[\d+] +(?!\d{3}\b)\d", line[:GLANCE])) for line in lines)
    return marks > gaps


def _is_data(items: list[str]) -> bool:
    numbers = sum(is_number(word) for item in items[:PROBE] for word in item.split()[-1:])
    return 2 * numbers > len(items[:PROBE]) and (numbers > 1 or is_number(items[0]))


def is_pasted_list(lines: list[str], delimiter: str | None, options: Options) -> bool:
    """Whether the lines hold several numbers each, set out as text and not as a table."""
    if delimiter not in (None, " ") or options.ignore or options.names_a_column:
        return False
    punctuated = delimiter is None and _is_punctuated(lines)
    rows = [_items(line[:GLANCE], punctuated) for line in lines]
    first = next((i for i, row in enumerate(rows) if _is_data(row)), None)
    if first is None:
        return False
    above, body, rows = rows[:first], [line.strip() for line in lines[first:]], rows[first:]
    width = max(map(len, rows))
    single = sum(is_span(line) or (is_number(line) and line.count(" ") < 3) for line in body)
    if width < 2 or (delimiter is None and 1 < len(body) < 2 * single):
        return False
    if any(re.search(r'\t|;\s*;|"| ,\S', line) for line in body) or _speaks_of_censoring(rows):
        return False
    if options.all_cells:
        return True
    if not punctuated and _has_comma_columns(above[-1:] + rows[:1]):
        return False
    if punctuated and above and len(above[-1]) >= width:
        return False  # a header
    runs_on = punctuated and all(line[-1] in ",;" for line in body[:-1]) and len(rows[0]) > 1
    if len(body) == 1 or (runs_on and body[-1][-1] not in ",;"):
        return True
    if any(_is_numbering(column) for column in zip(*rows, strict=False)):
        return False
    if above and len(above[-1]) == width and not above[-1][1][:1].isdigit():
        return False  # a header with a name for each column, and no "Table 3"
    names = re.split(r"\s{2,}", lines[first - 1].strip()) if first else []
    if len(names) == width and any(map(names_time, names)):
        return False
    if punctuated:
        return width > 3 and len(rows[-1]) < width and all(" " in line for line in body[:-1])
    return width > 3 or (width == 3 and len(rows[-1]) < 3)


def _has_comma_columns(rows: list[list[str]]) -> bool:
    return any("," in item[:-1] and not is_number(item) for row in rows for item in row)


def _speaks_of_censoring(rows: list[list[str]]) -> bool:
    return any(plain(item) in FAILED | CENSORED for row in rows[:50] for item in row[:50])


def _is_numbering(column: tuple[str, ...]) -> bool:
    """Whether a column holds row numbers or 0/1 flags, and so belongs to a table."""
    numbered = column == tuple(map(str, range(1, len(column) + 1)))
    return len(column) > 2 and (numbered or set(column) <= {"0", "1"})


def read_list(lines: list[str], grid: Grid) -> None:
    options, probe = grid.options, list(islice(filter(str.strip, lines), PROBE))
    punctuated = options.delimiter is None and _is_punctuated(probe)
    check_size(0, sum(len(line.split()) for line in lines))
    grid.fill(enumerate((_list_row(line, punctuated, grid) for line in lines), start=1))
    if not punctuated and options.delimiter is None:
        check_spaces(grid)
    if not options.all_cells:
        _check_page_numbers(grid)
        _doubt_list(grid)


def _list_row(line: str, punctuated: bool, grid: Grid) -> list[str]:
    """The items of the grid's next line. Above the start of the list, a line is one cell."""
    if not punctuated and " " not in line.strip() and not is_number(line.strip()):
        line = re.sub(f"[{THIN_SPACES}]", " ", line)
    if grid.list_start is None:
        label, _, rest = line.rpartition(":")
        if re.search(r"[^\W\d]", label) and _is_data(_items(rest, punctuated)):
            grid.findings.layout.append(f"Left out before the list: {shown(label.strip())}.")
            line = rest
        # A sentence that ends in numbers is not dropped as a title: it is read, and refused.
        ends_in_numbers = re.search(r"\d[,;]? +[\d.,]+$|\d[,;]$", line.strip()[-100:])
        if ends_in_numbers or _is_data(_items(line, punctuated)):
            grid.list_start = len(grid.rows)
    return [line.strip()] if grid.list_start is None else _items(line, punctuated)


def _doubt_list(grid: Grid) -> None:
    """In a list, each place in the line holds like values. In a table, some hold a few codes."""
    rows = grid.rows[grid.list_start :][:PROBE]
    if len(rows) > 3 and len({len(row) for row in rows}) == 1:
        kinds = [len(set(column)) for column in zip(*rows, strict=True)]
        if 2 * min(kinds) <= len(rows) and 2 * min(kinds) <= max(kinds):
            grid.findings.warn(
                f"every number was read as a time, but the lines look like a table of {len(kinds)} "
                f"columns; name the column of times, as in "
                f"{flag('column', kinds.index(max(kinds)) + 1)}, or give "
                f"{flag('all_cells', True)} to keep this reading"
            )


def check_spaces(grid: Grid) -> None:
    """Refuse text in which a space may as well part thousands as values."""
    words = [(word, i) for i, row in enumerate(grid.rows[:PROBE]) for word in row[:PROBE]]
    pairs = [
        (f"{left} {right}", i)
        for (left, i), (right, j) in pairwise(words)
        if i == j and left.isdecimal() and _GROUP.fullmatch(right)
        if _SHORT.fullmatch(left) or right[0] == "0"
    ]
    if not pairs or any(re.match(rf"\d{{4}}|\d+[{THIN_SPACES}]", word) for word, _ in words):
        return
    lengths = [len(found[0]) for word, _ in words if (found := re.match(r"\d+", word))]
    rising = all(a <= b for a, b in pairwise(lengths))
    common = 2 * len(pairs) >= sum(bool(_SHORT.fullmatch(word)) for word, _ in words)
    padded = [pair for pair in pairs if " 0" in pair[0]]
    text, row = (padded or pairs)[0]
    if padded or (common and not rising and grid.list_start is not None):
        raise ValueError(
            f"{grid.place(row)}: {shown(text)} may be one number or two; give "
            f"{flag('delimiter', 'space')} for two, or else put semicolons between the values"
        )
    if not rising:
        grid.findings.layout.append(f"Spaces part the values: {shown(text)} is two numbers.")


def _check_page_numbers(grid: Grid) -> None:
    rows, start = grid.rows, grid.list_start or 0
    for i in range(start, len(rows)):
        alone = len(rows[i]) == 1 and rows[i][0].isdecimal()
        inside = i + 1 < len(rows) and len(rows[i + 1]) > 3
        apart = i > start and grid.lines[i] > grid.lines[i - 1] + 1
        after_the_end = i > start + 1 and len(rows[i - 1]) < len(rows[i - 2]) - 1
        if alone and (inside or apart or after_the_end):
            raise ValueError(
                f"{grid.place(i)}: {shown(rows[i][0])} stands alone, as a page number does; "
                f"delete it, or give {flag('all_cells', True)} to read it as a value"
            )
