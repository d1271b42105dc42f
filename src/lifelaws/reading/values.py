"""From the columns in their roles to records: the bounds on each life, its entry and its count."""

import re
from dataclasses import replace

import numpy as np

from .._base import Array, IntArray
from .advice import question
from .cells import Cells
from .checks import check_last_value
from .columns import Column, labels
from .dates import read_dates
from .numerals import DURATION, read_bounds, read_durations, read_plain
from .options import flag, shown
from .records import Records
from .roles import Roles
from .status import meanings, note_meanings
from .table import Table
from .words import Fate, fate_of, is_blank


def every_cell(table: Table) -> tuple[Records, int]:
    """All the numbers of a table as one sample, and how many cells were empty."""
    kept, ignored = table.rows, {column.index for column in table.ignored}
    if ignored:
        kept = [tuple(c for j, c in enumerate(row) if j not in ignored) for row in kept]
    rows = np.repeat(np.arange(len(kept)), [len(row) - row.count("") for row in kept])
    texts, note = [cell for row in kept for cell in row if cell], table.grid.findings.note
    records = Records(rows, *read_bounds(Cells(texts, lambda i: table.place(rows[i]), table.grid)))
    if table.header:
        note(f"left out as a header: {shown(' '.join(table.header))}")
    if ignored:
        note(f"columns not read: {labels(table.columns[j] for j in sorted(ignored))}")
    return records, sum(row.count("") for row in kept)


def by_roles(roles: Roles) -> Records:
    if roles.holds("start_date", "end_date"):
        records = _from_dates(roles)
    elif roles.options.as_of is not None:
        raise ValueError(f"{flag('as_of')} needs {flag('start_date')} and {flag('end_date')}")
    elif column := roles.get("column"):
        records = _times(column, _filled(column))
        check_last_value(column.table, records)
    else:
        records = _from_bounds(roles)
    if roles.status:
        _apply_status(roles, roles.status, records)
    note, rows, survivors = roles.findings.note, records.rows, roles.get("survivors")
    if entry := roles.get("entry"):
        records.entry = _ages(entry, rows, blank=0)
        note(f"in {entry} is the age at which each unit came under observation")
    if count := roles.get("count"):
        records.counts = _counts(count, rows, optional=bool(survivors))
        note(f"{count} counts the {'failures' if survivors else 'units'} at each time")
    if survivors and count:
        left = _counts(survivors, rows, optional=True)
        if len(left) > 2 and (-np.diff(left) == records.counts[1:]).all():
            left[:-1] = 0  # it counts the same survivors again at each time
        when = ", at the end of each interval" * bool((records.lower < records.times).any())
        note(f"{survivors} counts the units still running{when}")
        records.add_survivors(rows, records.times, left, records.entry)
    elif survivors and survivors.probe:
        more = _times(survivors, _filled(survivors))
        records.add_survivors(more.rows, more.lower, more.counts, more.entry)
        note(f"{survivors} lists the times of the units still running")
    return records


def _filled(*columns: Column) -> IntArray:
    if not any(column.probe for column in columns):
        raise ValueError(f"{columns[0]} has no values")
    return np.flatnonzero(np.any([list(map(bool, column.cells)) for column in columns], axis=0))


def _times(column: Column, rows: IntArray) -> Records:
    cells = column.at(rows)
    if not column.mostly(DURATION.fullmatch):
        return Records(rows, *read_bounds(cells))
    if not (column.lasts or column.named):
        way = column.flag("column")
        raise cells.error(0, f"is a date or a clock time; give {way} if it is a duration")
    return Records(rows, *read_durations(cells, column.head))


def _ages(column: Column, rows: IntArray, blank: float) -> Array:
    """Plain times, with `blank` for each cell that gives none."""
    cells = column.at(rows)
    if blank < np.inf:
        cells.refuse(cells.each(re.compile(r"(?i)\+?(inf|∞)").match), "cannot be infinite")
    filled = cells.each(lambda text: text[:1].isdigit() or not is_blank(text))
    found, ages = _times(column, rows[filled]), np.full(len(rows), float(blank))
    column.at(found.rows).refuse(found.lower != found.upper, "is not a plain number")
    ages[filled] = found.lower
    return ages


def _counts(column: Column, rows: IntArray, optional: bool) -> Array:
    cells = column.at(rows)
    if optional:
        cells = replace(cells, texts=["0" if t in ("", "-", "–") else t for t in cells.texts])
    cells.refuse([not text for text in cells.texts], "is empty; fill it in")
    counts = read_plain(cells)
    cells.refuse((counts < 0) | (counts % 1 != 0), "is not a whole number of units")
    if column.cumulative:
        counts = np.diff(counts, prepend=0)
        cells.refuse(counts < 0, "is below the running total before it")
        cells.grid.findings.note(f"the counts in {column} are running totals")
    return counts


def _from_bounds(roles: Roles) -> Records:
    if not (high := roles.get("upper")):
        raise ValueError(f"{flag('lower')} needs {flag('upper')}")
    if low := roles.get("lower"):
        rows = _filled(low, high)
        lower, upper = _ages(low, rows, -np.inf), _ages(high, rows, np.inf)
        low.at(rows).refuse(lower > upper, f"is above its upper bound, in {high}")
        low.at(rows).refuse(np.isinf(lower) & np.isinf(upper), "has no bound on either side")
    else:
        upper = _ages(high, rows := _filled(high), np.inf)
        inspections = np.unique(np.append(upper, 0))
        lower = inspections[np.maximum(np.searchsorted(inspections, upper) - 1, 0)]
    since = f"its time in {low}" if low else "the inspection before"
    roles.findings.note(f"each failure came after {since}, and by its time in {high}")
    return Records(rows, lower, upper)


def _from_dates(roles: Roles) -> Records:
    """Lives as the differences of two dates, or of two readings of a meter."""
    if "start_date" not in roles or "end_date" not in roles:
        raise ValueError(f"give both {flag('start_date')} and {flag('end_date')}")
    start, end, as_of = roles["start_date"], roles["end_date"], roles.options.as_of
    starts, ends = start.at(rows := _filled(start, end)), end.at(rows)
    running, limit = ends.each(lambda text: _has_no_end(text, end)), as_of and "as_of" not in roles
    seen = Cells([as_of] if as_of else [], lambda _: flag("as_of"), starts.grid)
    if "as_of" in roles:
        seen = roles["as_of"].at(rows[running])
    elif as_of is None:
        ends.refuse(
            running,
            f"has no end date, so that unit seems to be still running; give {flag('as_of')} with "
            "the date on which such units were last seen working, as in 2024-12-31",
        )
    dated = start.dated or not start.numeric
    days = (read_dates if dated else read_plain)(starts + end.at(rows[~running]) + seen)
    last = np.empty(len(rows))
    first, last[~running], last[running] = np.split(days, np.cumsum([len(rows), sum(~running)]))
    if limit:
        starts.refuse(first > days[-1], f"is after the as-of date, {as_of}")
        ends.refuse(last >= days[-1] + 1, f"is after the as-of date, {as_of}")
    starts.refuse(last < first, f"is after the end of that unit's life, in {end}")
    roles.findings.note(f"each life runs from {start} to {end}{', in days' * dated}")
    if as_of and running.any():
        roles.findings.note(f"units with no end date were still running as of {shown(as_of)}")
    return Records(rows, last - first, np.where(running, np.inf, last - first), "days" * dated)


def _has_no_end(cell: str, column: Column) -> bool:
    """Databases write the year 9999, or zeros, in place of a date that has not come."""
    never = column.dated and ("9999" in cell[:10] or not cell.strip("0-./: "))
    return never or is_blank(cell) or fate_of(cell) is Fate.RUNNING


def _apply_status(roles: Roles, column: Column, records: Records) -> None:
    found, cells = roles.fates, column.at(records.rows)
    found |= meanings(column, roles.marked_fate)
    fates = np.array([found.get(text, -1) for text in cells.texts])
    if "column" not in roles:  # an open end speaks for itself
        fates[(fates < 0) & records.running & cells.each(is_blank)] = Fate.RUNNING
    if "end_date" in roles and fate_of(roles["end_date"].head) is Fate.FAILED:
        fates[(fates < 0) & ~records.running] = Fate.FAILED  # as does a date of failure
    if (fates < 0).any():
        unclear = records.rows[fates < 0]
        return roles.findings.ask(question(column, found, unclear, records, "count" in roles))
    running = fates == Fate.RUNNING
    if "lower" in roles:  # a failure with one bound is exact, as R writes it
        records.upper = np.where(running, records.upper, records.times)
    if (clashes := records.rows[records.running & ~running]).size:
        cell = roles.source.cells[clashes[0]]
        what = shown(cell) if cell else f"the empty cell in {roles.source}"
        clash = f"{what} is marked as censored, but {column} says that the unit failed"
        raise ValueError(f"{column.table.place(clashes[0])}: {clash}")
    earlier = (fates == Fate.EARLIER) & (records.lower == records.times)
    records.lower = np.select([running, earlier], [records.times, -np.inf], records.lower)
    records.upper = np.where(running, np.inf, records.upper)
    note_meanings(column, found, set(cells.texts))
