"""From a file to a Sample, with an account of every choice made on the way."""

import os
import re
import warnings
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any, cast

import numpy as np

from .._base.display import counted, printable
from .account import FileSample, Reading, one_per_unit
from .checks import check_alignment, check_labelled_totals
from .columns import Column
from .decoding import WORKBOOKS, read_bytes
from .delimited import read_text
from .doubts import account_for_columns, account_for_rows
from .findings import ReadingWarning
from .grid import Grid
from .header import find_table
from .numerals import is_number
from .options import Name, Options
from .records import Records
from .roles import Roles
from .table import Table
from .values import by_roles, every_cell
from .words import split_unit
from .workbook import read_workbook


def read_sample(
    path: str | os.PathLike[str],
    column: Name | None = None,
    *,
    event: Name | None = None,
    censored: Name | None = None,
    count: Name | None = None,
    ignore: Name | Sequence[Name] = (),
    all_cells: bool = False,
    sheet: str | int | None = None,
    header: int | None = None,
    last_line: int | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    lower: Name | None = None,
    upper: Name | None = None,
    entry: Name | None = None,
    failure_code: Name | Sequence[Name] = (),
    censor_code: Name | Sequence[Name] = (),
    left_censored: Name | None = None,
    survivors: Name | None = None,
    start_date: Name | None = None,
    end_date: Name | None = None,
    as_of: str | date | None = None,
    date_order: str | None = None,
) -> FileSample:
    r"""Read lifetimes from a CSV file, a workbook (xlsx, xls or ods), or pasted numbers.

    Give a column by its header, in any case and with or without accents, or by its number from 1.
    Most files need no keyword; where one does, an error or a warning names it.

    Parameters
    ----------
    path : str or path-like
        The file.
    column : str or int, optional
        The column of times. A cell may also be 500+, >500, <0.5, 100-200 or 36:30.
    event : str or int, optional
        A column in which 1, yes or a filled cell marks a failure.
    censored : str or int, optional
        A column in which 1, yes or a filled cell marks a censored time.
    count : str or int, optional
        A column with the number of units at each time.
    ignore : str, int or a sequence of them
        Columns to leave out.
    all_cells : bool
        Whether to read every number in the file as one sample.
    sheet : str or int, optional
        The name or number of a workbook's sheet.
    header : int, optional
        The line of the header, or 0 for none.
    last_line : int, optional
        The last line to read.
    decimal : {"point", "comma"}, optional
        The decimal mark.
    delimiter : str, optional
        "comma", "semicolon", "tab", "space", "none", or a character.
    encoding : str, optional
        The encoding of text that is not UTF-8, UTF-16 or Windows-1252.
    lower, upper : str or int, optional
        The columns of the ages between which each unit failed. An empty bound is open. With
        `upper` alone, each interval starts at the inspection before.
    entry : str or int, optional
        A column with the age at which each unit came under observation.
    failure_code, censor_code : str, int or a sequence of them
        The values of the status column that mark a failure, or else those that mark a censored
        time. Every other value marks the opposite.
    left_censored : str or int, optional
        A column in which 1 or yes marks a value known only to lie below the one given.
    survivors : str or int, optional
        A column that lists the times of the units still running; with `count`, their number.
    start_date, end_date : str or int, optional
        The columns of the dates on which each life began and ended. Lives are then in days.
    as_of : str or datetime.date, optional
        The date on which the units with no end date were last seen working, or its column.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year in a date such as 01/02/2024.

    Returns
    -------
    FileSample
        A Sample whose `reading` tells what was read and what was left out. It has one value for
        each unit. Where the file has counts, a fit still works on its rows.

    Raises
    ------
    ValueError
        If the file is faulty or ambiguous. The message names the line, and the keyword that settles
        it.
    OSError
        If the file cannot be opened.

    Warns
    -----
    ReadingWarning
        If a column or a row that was left out could change the meaning of the times.

    Examples
    --------
    >>> import lifelaws as ll
    >>> import pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "pumps.csv")
    >>> _ = path.write_text("hours\n152\n210+\n274")
    >>> ll.read_sample(path).censored.tolist()
    [False, True, False]
    >>> folder.cleanup()
    """
    keywords = {name: value for name, value in locals().items() if name != "path"}
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must name a file, not be a {type(path).__name__}")
    sample = one_per_unit(read_rows(path, Options(**keywords)))
    for text in sample.reading.warnings:
        warnings.warn(printable(f"{sample.reading.file}: {text}"), ReadingWarning, stacklevel=2)
    return sample


def read_rows(path: str | os.PathLike[str], options: Options) -> FileSample:
    """The sample with its rows as the file counts them. Its warnings are left in its account."""
    file, grid = Path(path).expanduser(), Grid(options)
    try:
        data = read_bytes(file)
        (read_workbook if data.startswith(WORKBOOKS) else read_text)(data, grid)
        return _sample(file, find_table(grid))
    except ValueError as error:
        raise ValueError(printable(f"{file.name}: {error}")) from None


def _sample(file: Path, table: Table) -> FileSample:
    grid, findings = table.grid, table.grid.findings
    check_labelled_totals(table)
    if grid.options.all_cells or grid.list_start is not None or _is_one_row(table):
        (records, empty), source = every_cell(table), None
    else:
        records, empty, source = _by_columns(table)
    idle = records.running & (records.lower == records.entry) & (records.times.min() >= 0)
    if idle.any() and not idle.all():
        units = counted(int(records.counts[idle].sum()), "running unit")
        findings.note(f"left out, as they tell nothing: {units} watched for a time of 0")
    records.keep(~idle & (records.counts > 0))
    if not len(records.rows):
        raise ValueError("the file has no unit that was watched for any time")
    if grid.options.last_line is not None:
        findings.note(f"nothing was read after {grid.word} {grid.options.last_line}")
    reading = Reading(
        file=file.name,
        sheet=grid.sheet,
        column=(source.head or source.label) if source else None,
        failures=int(np.minimum(records.counts, 1e15)[~records.running].sum()),
        censored=int(np.minimum(records.counts, 1e15)[records.running].sum()),
        empty=empty,
        notes=(*findings.notes, *findings.layout),
        warnings=tuple(map(printable, findings.warnings)),
    )
    (name, unit), lines = split_unit(source.head if source else ""), table.lines[records.rows]
    known: dict[str, Any] = {"name": name or file.stem, "unit": records.unit or unit}
    try:
        rows = records.lower, records.upper, records.counts, records.entry
        return cast(FileSample, FileSample.interval(*rows, reading=reading, lines=lines, **known))
    except ValueError as error:
        position = re.compile(r"at position (\d+)")
        text = position.sub(lambda m: f"on {grid.word} {lines[int(m[1]) - 1]}", str(error))
        raise ValueError(text) from None


def _by_columns(table: Table) -> tuple[Records, int, Column]:
    """The records, the number of lines with no time, and the main column."""
    check_alignment(table)
    try:
        records = by_roles(roles := Roles(table))
        empty = account_for_rows(roles, records)
        account_for_columns(roles, records)
    finally:  # an open question comes before any fault that a guess at its answer led to
        table.grid.findings.settle()
    return records, empty, roles.source


def _is_one_row(table: Table) -> bool:
    if table.header or len(table.rows) > 1 or table.grid.options.names_a_column:
        return False
    return len(table.rows[0]) > 1 and is_number(next(filter(None, table.rows[0])))
