"""From the columns in their roles to records: the bounds on each life, its entry and its count."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base import Array, BoolArray, IntArray
from .checks import check_last_value
from .columns import Column
from .dates import read_dates
from .findings import Findings
from .numerals import DURATION, read_durations, read_numbers, read_spans
from .options import Options, flag, listed, shown
from .roles import STATUSES, Roles
from .status import Meanings, advice, described, is_binary, is_worded, meanings, word
from .table import Table
from .words import NO, YES, Fate, fate_of, is_blank, names_status, plain


@dataclass
class Records:
    """`counts` units from each of these `rows` of the table failed in (`lower`, `upper`]."""

    rows: IntArray
    lower: Array
    upper: Array
    unit: str = ""
    counts: Array = field(init=False)
    entry: Array = field(init=False)

    def __post_init__(self) -> None:
        self.counts, self.entry = np.ones(len(self.rows)), np.zeros(len(self.rows))

    @property
    def running(self) -> BoolArray:
        return np.isposinf(self.upper)

    @property
    def times(self) -> Array:
        return np.where(self.running, self.lower, self.upper)

    def take(self, chosen: BoolArray | IntArray) -> None:
        vars(self).update({k: v[chosen] for k, v in vars(self).items() if k != "unit"})

    def add_survivors(
        self, rows: IntArray, times: Array, counts: Array | float, entry: Array | float = 0
    ) -> None:
        new: dict[str, Any] = {
            "rows": rows,
            "lower": times,
            "upper": np.inf,
            "counts": counts,
            "entry": entry,
        }
        for name, more in new.items():
            setattr(self, name, np.append(getattr(self, name), np.broadcast_to(more, len(rows))))


def every_cell(table: Table, options: Options, findings: Findings) -> tuple[Records, int]:
    """All the numbers of a table as one sample, and how many cells were empty."""
    ignored = {table.find(name) for name in options.ignore}
    kept = table.rows
    if ignored:
        kept = [tuple(c for j, c in enumerate(row) if j not in ignored) for row in kept]
    cells = [cell for row in kept for cell in row if cell]
    rows = np.repeat(np.arange(len(kept)), [len(row) - row.count("") for row in kept])
    lower, upper, notes = read_spans(
        cells, lambda i: table.place(rows[i]), options.decimal, table.grid.delimiter == ";"
    )
    findings.notes += notes
    if table.header:
        findings.notes.append(f"Left out as a header: {shown(' '.join(table.header))}.")
    if ignored:
        labels = listed([table.label(j) for j in sorted(ignored)])
        findings.notes.append(f"Columns not read: {labels}.")
    return Records(rows, lower, upper), sum(row.count("") for row in kept)


def by_roles(roles: Roles) -> Records:
    if roles.holds("start_date", "end_date"):
        records = _from_dates(roles)
    elif roles.options.as_of is not None:
        raise ValueError(f"{flag('as_of')} needs {flag('start_date')} and {flag('end_date')}")
    else:
        records = _from_column(roles) if "column" in roles else _from_bounds(roles)
    _apply_status(roles, records)
    notes, rows = roles.findings.notes, records.rows
    if entry := roles.get("entry"):
        records.entry = _numbers(roles, entry, rows, blank=0)
        notes.append(f"In {entry} is the age at which each unit came under observation.")
    if count := roles.get("count"):
        records.counts = _counts(roles, count, rows)
        what = "failures" if "survivors" in roles else "units"
        notes.append(f"C{str(count)[1:]} counts the {what} at each time.")
    if (survivors := roles.get("survivors")) and count:
        left = _counts(roles, survivors, rows)
        if len(left) > 2 and (-np.diff(left) == records.counts[1:]).all():
            left[:-1] = 0  # it counts the same survivors again at each time
        records.add_survivors(rows, records.times, left, records.entry)
        when = ", at the end of each interval" * bool((records.lower < records.times).any())
        notes.append(f"C{str(survivors)[1:]} counts the units still running{when}.")
    elif survivors and survivors.probe:
        rows = _filled(survivors)
        records.add_survivors(rows, _times(roles, survivors, rows).lower, 1)
        notes.append(f"C{str(survivors)[1:]} lists the times of the units still running.")
    return records


def _filled(*columns: Column) -> IntArray:
    if not any(column.probe for column in columns):
        raise ValueError(f"{columns[0]} has no values")
    return np.flatnonzero(np.any([list(map(bool, column.cells)) for column in columns], axis=0))


def _cells(column: Column, rows: IntArray) -> tuple[list[str], Callable[[int], str]]:
    """The cells in these rows, and a function that says where each is."""
    return [column.cells[row] for row in rows.tolist()], lambda i: column.place(rows[i])


def _refuse_first(
    faults: Sequence[bool] | BoolArray, column: Column, rows: IntArray, fault: str
) -> None:
    if np.any(faults):
        row = rows[np.argmax(faults)]
        cell = f": {shown(column.cells[row])}" if column.cells[row] else ""
        raise ValueError(f"{column.place(row)}{cell} {fault}")


def _times(roles: Roles, column: Column, rows: IntArray) -> Records:
    cells, place = _cells(column, rows)
    if column.mostly(DURATION.fullmatch):
        if not (column.lasts or column.index in roles.named):
            fault = f"is a date or a clock time; give {column.flag('column')} if it is a duration"
            _refuse_first([True], column, rows, fault)
        lower, upper, unit = read_durations(cells, place, column.head)
        roles.findings.notes.append(f"Durations are in {unit}: {shown(cells[0])} is {lower[0]:g}.")
        return Records(rows, lower, upper, unit)
    semicolons = column.table.grid.delimiter == ";"
    lower, upper, notes = read_spans(cells, place, roles.options.decimal, semicolons)
    roles.findings.notes += [note for note in notes if note not in roles.findings.notes]
    return Records(rows, lower, upper)


def _numbers(roles: Roles, column: Column, rows: IntArray, blank: float) -> Array:
    cells = _cells(column, rows)[0]
    endless = {cell for cell in {*cells} if blank < np.inf and re.match(r"(?i)\+?(inf|∞)", cell)}
    _refuse_first([cell in endless for cell in cells], column, rows, "cannot be infinite")
    filled = np.array([cell[:1].isdigit() or not is_blank(cell) for cell in cells], dtype=bool)
    found = _times(roles, column, rows[filled])
    _refuse_first(found.lower != found.upper, column, found.rows, "is not a plain number")
    values = np.full(len(rows), float(blank))
    values[filled] = found.lower
    return values


def _counts(roles: Roles, column: Column, rows: IntArray) -> Array:
    cells, place = _cells(column, rows)
    if "survivors" in roles:
        cells = ["0" if cell in ("", "-", "–") else cell for cell in cells]
    _refuse_first([not cell for cell in cells], column, rows, "is empty; fill it in")
    semicolons = column.table.grid.delimiter == ";"
    counts, plus, _ = read_numbers(cells, place, roles.options.decimal, semicolons)
    faults = plus | (counts < 0) | (counts % 1 != 0)
    _refuse_first(faults, column, rows, "is not a whole number of units")
    if column.cumulative:
        counts = np.diff(counts, prepend=0)
        _refuse_first(counts < 0, column, rows, "is below the running total before it")
        roles.findings.notes.append(f"The counts in {column} are running totals.")
    return counts


def _from_column(roles: Roles) -> Records:
    column = roles["column"]
    records = _times(roles, column, _filled(column))
    if roles.options.last_line is None:
        check_last_value(column.table, records.rows, records.times)
    return records


def _from_bounds(roles: Roles) -> Records:
    if not (high := roles.get("upper")):
        raise ValueError(f"{flag('lower')} needs {flag('upper')}")
    if low := roles.get("lower"):
        rows = _filled(low, high)
        lower, upper = _numbers(roles, low, rows, -np.inf), _numbers(roles, high, rows, np.inf)
        _refuse_first(lower > upper, low, rows, f"is above its upper bound, in {high}")
        _refuse_first(np.isinf(lower) & np.isinf(upper), low, rows, "has no bound on either side")
    else:
        rows = _filled(high)
        upper = _numbers(roles, high, rows, np.inf)
        inspections = np.unique(np.append(upper, 0))
        lower = inspections[np.maximum(np.searchsorted(inspections, upper) - 1, 0)]
    since = f"its time in {low}" if low else "the inspection before"
    roles.findings.notes.append(f"Each failure came after {since}, and by its time in {high}.")
    return Records(rows, lower, upper)


def _from_dates(roles: Roles) -> Records:
    if "start_date" not in roles or "end_date" not in roles:
        raise ValueError(f"give both {flag('start_date')} and {flag('end_date')}")
    start, end, as_of = roles["start_date"], roles["end_date"], roles.options.as_of
    rows = _filled(start, end)
    ends = _cells(end, rows)[0]
    endless = {c for c in {*ends} if is_blank(c) or fate_of(c) is Fate.RUNNING or _is_never(c, end)}
    running = np.array([cell in endless for cell in ends], dtype=bool)
    if as_of is None:
        fault = (
            f"has no end date, so that unit seems to be still running; give {flag('as_of')} with "
            "the date on which such units were last seen working, as in 2024-12-31"
        )
        _refuse_first(running, end, rows, fault)
    seen = roles["as_of"].cells if "as_of" in roles else [as_of or ""] * len(end.cells)
    cells = _cells(start, rows)[0] + [
        seen[r] if c in endless else c for r, c in zip(rows, ends, strict=True)
    ]
    size, limit = len(rows), [as_of] if as_of and "as_of" not in roles else []

    def place(i: int) -> str:
        if i >= size and (i == 2 * size or running[i - size]):
            return roles["as_of"].place(rows[i - size]) if "as_of" in roles else flag("as_of")
        return (start, end)[i // size].place(rows[i % size])

    if dated := start.dated or not start.numeric:
        days = read_dates(cells + limit, place, roles.options.date_order)
    else:  # two readings of a meter
        days = read_numbers([c or "-" for c in cells + limit], place, roles.options.decimal, False)[
            0
        ]
    first, last = days[:size], days[size : 2 * size]
    if limit:
        _refuse_first(first > days[-1], start, rows, f"is after the as-of date, {as_of}")
        _refuse_first(last >= days[-1] + 1, end, rows, f"is after the as-of date, {as_of}")
    _refuse_first(last < first, start, rows, f"is after the end of that unit's life, in {end}")
    note = f"Each life runs from {start} to {end}{', in days' * dated}."
    roles.findings.notes.append(
        note
        + f" Units with no end date were still running as of {shown(as_of or '')}."
        * bool(running.any())
    )
    return Records(rows, last - first, np.where(running, np.inf, last - first), "days" * dated)


def _is_never(cell: str, column: Column) -> bool:
    """Whether a cell is what databases write in place of a date that has not come."""
    return column.dated and ("9999" in cell[:10] or not cell.strip("0-./: "))


def _apply_status(roles: Roles, records: Records) -> None:
    role = next((role for role in (*STATUSES, "status") if role in roles), None)
    if role is None:
        return
    column, rows = roles[role], records.rows
    found = roles.fates = meanings(column, STATUSES.get(role), roles.options)
    cells = _cells(column, rows)[0]
    fates = np.array([found.get(cell, -1) for cell in cells])
    if "column" not in roles:  # an open end speaks for itself
        fates[(fates < 0) & records.running & [is_blank(cell) for cell in cells]] = Fate.RUNNING
    if "end_date" in roles and fate_of(roles["end_date"].head) is Fate.FAILED:
        fates[(fates < 0) & ~records.running] = Fate.FAILED  # as does a date of failure
    if (fates < 0).any():
        longest = cells[records.times.argmax()]
        roles.findings.ask(_unclear(roles, column, found, rows[fates < 0], longest))
        return
    if "lower" in roles:  # a failure with one bound is exact, as R writes it
        records.upper = np.where(fates == Fate.RUNNING, records.upper, records.times)
    clash = f"is marked as censored, but {column} says that the unit failed"
    if (clashes := rows[records.running & (fates != Fate.RUNNING)]).size:
        cell = roles.source.cells[clashes[0]]
        what = shown(cell) if cell else f"the empty cell in {roles.source}"
        raise ValueError(f"{column.table.place(clashes[0])}: {what} {clash}")
    earlier = (fates == Fate.EARLIER) & (records.lower == records.times)
    records.lower = np.where(fates == Fate.RUNNING, records.times, records.lower)
    records.lower[earlier] = -np.inf
    records.upper = np.where(fates == Fate.RUNNING, np.inf, records.upper)
    present = set(cells)
    roles.findings.notes.append(described(column, {c: found[c] for c in found if c in present}))


def _unclear(roles: Roles, column: Column, found: Meanings, rows: IntArray, longest: str) -> str:
    """The question to ask about a status column, some of whose rows have no known meaning."""
    row = next((r for r in rows if column.cells[r] and word(column.cells[r]) not in YES | NO), None)
    if row is None and found:
        where = column.place(rows[0])
        return f"{where} is empty, so it is not known whether that unit failed; fill it in"
    ways = advice(column, [] if is_binary(column) else [longest])
    if column.tallies(Fate.FAILED) and plain(column.head)[-1] == "s" and "count" not in roles:
        ways = f"{column.flag('count')} if it counts the failures at each time"
    elif fate_of(column.head) is Fate.RUNNING and column.numeric and np.nanmax(column.rough) > 3:
        what = "counts the" if "count" in roles else "lists the times of the"
        ways = f"{column.flag('survivors')} if it {what} units still running"
    elif not is_worded(column) and not (names_status(column.head) and column.numeric):
        ways += f", or {column.flag('ignore')} if it is not about failure"
    if row is None:
        return f"{column} does not say what {shown(column.cells[rows[0]])} means; give {ways}"
    cell = shown(column.cells[row])
    return f"{column.place(row)}: {cell} does not say whether the unit failed; give {ways}"
