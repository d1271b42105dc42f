"""The cells of one sheet of a workbook.

calamine reads xls, ods and large xlsx files. It gives values alone, so an xlsx file that has
formulas, errors or marks in its number formats goes to openpyxl, which is slower and sees them.
"""

import contextlib
import html
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from .._base import limits
from .decoding import ZIP
from .formats import Shown, cell_text, format_marks, shown_in_ods, shown_in_xls
from .grid import PROBE, Grid, Refusal
from .header import is_datum
from .looks import comments, look
from .numerals import is_number
from .options import flag, listed, shown
from .words import plain

LARGE = 1_000_000  # unpacked bytes
# A formula, an error, or a cell that has no address or a far one: calamine fills in all between.
_NOT_PLAIN = re.compile(rb"""<(?:\w+:[cf]\b|f\b|c\b(?! r="[A-T]1?\d{1,6}"))|t=["']e["']""")

Rows = Callable[[str], Iterator[list[str]]]  # the rows of the sheet with this name
Book = tuple[dict[str, bool], Rows]  # with whether each sheet is visible


def read_workbook(data: bytes, grid: Grid) -> None:
    with warnings.catch_warnings(), _damage_reported(data):
        warnings.filterwarnings("ignore", module="openpyxl")  # on styles and extensions
        visible, rows = _open(data, grid)
        filled = [name for name in visible if len(visible) > 1 and _has_numbers(rows(name))]
        filled = [name for name in filled if visible[name]] or filled
        grid.sheet = _choose_sheet(list(visible), filled, grid.options.sheet)
        grid.fill(enumerate(islice(rows(grid.sheet), grid.options.last_line), start=1))
    if others := [shown(name) for name in visible if name != grid.sheet]:
        grid.findings.layout.append(f"Sheets not read: {listed(others)}.")


@contextlib.contextmanager
def _damage_reported(data: bytes) -> Iterator[None]:
    try:
        yield
    except (Refusal, KeyboardInterrupt, SystemExit, ImportError):
        raise
    except BaseException as error:  # each library raises many kinds, and Rust's are no Exception
        what = "workbook is" if data.startswith(ZIP) else "old .xls workbook has a password, or is"
        raise ValueError(
            f"the {what} damaged; open it in a spreadsheet and save it again"
        ) from error


def _open(data: bytes, grid: Grid) -> Book:
    if not data.startswith(ZIP):
        return _by_calamine(data, shown_in_xls(data))
    archive = zipfile.ZipFile(io.BytesIO(data))
    names, size = archive.namelist(), sum(member.file_size for member in archive.infolist())
    if size > limits.MAX_UNPACKED_BYTES:
        raise Refusal(
            f"the workbook unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES / 1e6:g} "
            "MB; save the sheet as CSV"
        )
    if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
        return _by_calamine(data, shown_in_ods(archive.read("content.xml")))
    if not any(re.fullmatch(r"xl/workbook.*\.xml", name) for name in names):
        raise Refusal(
            "the file is not an xlsx workbook, nor an ods one (it may be xlsb, docx or zip); "
            "save the data as xlsx or CSV"
        )
    if size > LARGE and all(_is_plain(archive.read(n)) for n in names if "sharedStrings" not in n):
        return _by_calamine(data, {})
    return _by_openpyxl(data, grid)


def _is_plain(part: bytes) -> bool:
    codes = re.findall(rb"""formatCode=(["'])(.*?)\1""", part)
    marked = any(format_marks(html.unescape(code.decode())) for _, code in codes)
    return not (marked or (b"sheetData" in part and _NOT_PLAIN.search(part)))


def _by_calamine(data: bytes, lost: dict[str, Shown]) -> Book:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def rows(name: str) -> Iterator[list[str]]:
        values, more = book.get_sheet_by_name(name).to_python(False), lost.get(name, {})
        for i in range(max(len(values), max(more, default=-1) + 1)):
            row = [cell_text(value) for value in values[i]] if i < len(values) else []
            for j, text in more.get(i, {}).items():
                row += [""] * (j + 1 - len(row))
                row[j] = text
            yield row

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}, rows


def _by_openpyxl(data: bytes, grid: Grid) -> Book:
    """The grid is left with the looks and the comments of the last sheet that was read."""
    import openpyxl  # slow to import, and most files are text

    def load(saved: bool) -> Any:
        book = openpyxl.load_workbook(io.BytesIO(data), True, data_only=saved, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs record a wrong size, which would cut the data
        return book

    def rows(name: str) -> Iterator[list[str]]:
        """A formula gives its saved value, which openpyxl reads in a second pass."""
        saved_rows, grid.looks = None, {}
        grid.comments = comments(zipfile.ZipFile(io.BytesIO(data)), name)
        for index, row in enumerate(book[name].iter_rows()):
            if saved_rows is None and any(cell.data_type == "f" for cell in row):
                saved_rows = islice(load(True)[name].iter_rows(), index, None)
            looks = {look(cell) for cell in row if cell.value is not None and cell.has_style}
            grid.looks[index + 1] = ", ".join(sorted(filter(None, looks)))
            saved = row if saved_rows is None else next(saved_rows)
            yield [_saved_text(cell, twin) for cell, twin in zip(row, saved, strict=True)]

    book = load(False)
    return {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}, rows


def _saved_text(cell: Any, saved: Any) -> str:
    if cell.data_type == "f" and saved.value is None and saved.data_type != "str":
        return cell.value if isinstance(cell.value, str) else "={array formula}"
    return cell_text(saved.value, saved.number_format)


def _has_numbers(rows: Iterator[list[str]]) -> bool:
    """A lone date may stand on a cover sheet. Several dates or ranges are data."""
    cells = [cell for row in islice(rows, PROBE) for cell in row[:PROBE] if cell]
    return any(is_number(c) or c[0] == "=" for c in cells) or sum(map(is_datum, cells)) > 4


def _choose_sheet(names: list[str], filled: list[str], wanted: str | int | None) -> str:
    if wanted is None:
        if len(filled) > 1:
            raise Refusal(
                f"several sheets hold numbers ({listed([shown(name) for name in filled])}); "
                f"choose one, as in {flag('sheet', filled[0])}"
            )
        if not names:
            raise Refusal("the workbook has no sheet of cells")
        return (filled or names)[0]
    if isinstance(wanted, str):
        alike = [name for name in names if plain(name) == plain(wanted)]
        if wanted in names or len(alike) == 1:
            return wanted if wanted in names else alike[0]
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise Refusal(
        f"there is no sheet {wanted!r}; the sheets are {listed([shown(name) for name in names])}"
    )
