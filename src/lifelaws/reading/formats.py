"""What a sheet shows and calamine does not give: marks held in number formats, and errors."""

import io
import re
from collections import defaultdict
from datetime import datetime, timedelta
from functools import lru_cache
from xml.etree.ElementTree import Element, iterparse

from .decoding import visible
from .grid import check_size
from .numerals import Stored, is_span
from .words import Fate, fate_of

Shown = dict[int, dict[int, str]]  # by row and then column, from 0


def cell_text(value: object, number_format: str | None = None) -> str:
    """A cell as a text file would hold it."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = Stored(repr(value).removesuffix(".0"))
        for condition, before, after in format_marks(number_format or ""):
            sign, limit = re.findall(r"[<>=]+|[-\d.]+", condition or "<=>0")[:2]
            if ("<" if value < float(limit) else ">" if value > float(limit) else "=") in sign:
                return f"{before}{number}{after}" if before or after else number
        return number
    if isinstance(value, datetime) and value.year <= 1900:  # a duration of over a day, as h:mm
        value = value - datetime(1899, 12, 31 if value < datetime(1900, 3, 1) else 30)
    if isinstance(value, timedelta):
        value = _clock(value.total_seconds())
    elif isinstance(value, str) and (found := re.fullmatch(r"PT(\d+)H(\d\d)M([\d.]+)S", value)):
        value = ":".join(found.groups())
    return "" if value is None else visible(str(value)).strip()


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(abs(seconds), 3), 60)
    clock = f"{'-' * (seconds < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{rest:06.3f}"
    return clock.removesuffix(".000")


@lru_cache(maxsize=256)
def format_marks(number_format: str) -> list[tuple[str, str, str]]:
    """Each section's condition, and its marks before and after a number. Empty if it has none."""
    sections = []
    for section in number_format.split(";")[:3]:
        condition = re.search(r"\[([<>=]+-?\d+\.?\d*)\]", section)
        bare = re.sub(r'\[[^\]]*\]|[eE][-+](?=0)|"([^"]*)"|\\(.)|[_*].', r"\1\2", section)
        before, *_, after = (
            part.strip() for part in re.split(r"General|[0#?][0#?.,]*|$", bare, maxsplit=1)
        )
        running = after in ("+", "S", "C") or fate_of(after) is Fate.RUNNING
        after = "+" if running else after * (after in ("*", "†"))
        sections.append((condition[1] if condition else "", before * is_span(f"{before}1"), after))
    return sections if any(before or after for _, before, after in sections) else []


def shown_in_xls(data: bytes) -> dict[str, Shown]:
    """For each sheet."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    formats = [getattr(book.format_map.get(xf.format_key), "format_str", "") for xf in book.xf_list]
    sheets: dict[str, Shown] = {}
    for sheet in book.sheets():
        found = sheets[sheet.name] = defaultdict(dict)
        for i, row in enumerate(sheet.get_rows()):
            for j, cell in enumerate(row):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    found[i][j] = xlrd.error_text_from_code[cell.value]
                elif cell.ctype == xlrd.XL_CELL_NUMBER and format_marks(
                    formats[cell.xf_index] or ""
                ):
                    found[i][j] = cell_text(cell.value, formats[cell.xf_index])
    return sheets


def shown_in_ods(content: bytes) -> dict[str, Shown]:
    """For each sheet. A few bytes can repeat a cell without end, so sizes are checked here."""
    sheets: dict[str, Shown] = {}
    found: Shown = defaultdict(dict)
    row = width = 0
    for _, element in iterparse(io.BytesIO(content)):
        if element.tag.endswith("}table-row"):
            column, rows = 0, range(row, row := row + int(_of(element, "rows-repeated") or 1))
            for cell in element:
                first, column = column, column + int(_of(cell, "columns-repeated") or 1)
                if len(cell) or _of(cell, "value-type") or _of(cell, "formula"):
                    check_size(row, row * (width := max(width, column)))
                    for i in rows if (text := _lost_text(cell)) else ():
                        found[i] |= dict.fromkeys(range(first, column), text)
            element.clear()
        elif element.tag.endswith("}table"):
            sheets[_of(element, "name")], found, row, width = found, defaultdict(dict), 0, 0
    return sheets


def _of(element: Element, ending: str) -> str:
    return next((value for key, value in element.items() if key.endswith(ending)), "")


def _lost_text(cell: Element) -> str:
    text = "".join("".join(part.itertext()) for part in cell if part.tag.endswith("}p")).strip()
    if not (value := _of(cell, "}value")):
        unsaved = _of(cell, "formula") and not _of(cell, "value-type")
        return text if text.startswith(("#", "Err:")) else "={formula}" * bool(unsaved)
    before, _, after = re.sub(r"\d(.*\d)?", "0", text).partition("0")
    shape = f'"{before}"0"{after}"'
    return cell_text(float(value), shape) if format_marks(shape) else ""
