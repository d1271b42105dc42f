"""Give the columns their roles: by the options, then by their headers and contents."""

import re

import numpy as np

from . import words
from .columns import Column
from .dates import day_number
from .findings import Findings
from .options import ROLES, Options, flag, listed
from .status import is_binary, is_worded, word
from .table import Table
from .words import Fate, fate_of, fate_of_yes, has, is_heading, names_status, names_time, plain

SOURCES = ("column", "upper", "lower", "end_date", "start_date")  # where the times come from
STATUSES = {"event": Fate.FAILED, "censored": Fate.RUNNING, "left_censored": Fate.EARLIER}


class Roles(dict[str, Column]):
    """The column in each role, which has the name of its option or else is "status".

    `free` holds the other columns, but for those that are empty or were ignored by request.
    """

    def __init__(self, table: Table, options: Options, findings: Findings) -> None:
        self.table, self.options, self.findings = table, options, findings
        self.every = [Column(table, j) for j in range(table.width)]
        for role in ROLES:
            if (name := getattr(options, role)) is not None:
                self[role] = self.every[table.find(name)]
        if options.as_of is not None and not re.match(r"\d|\w+\.? \d", options.as_of):
            self["as_of"] = self.every[table.find(options.as_of)]
        taken = [*self.values(), *{self.every[table.find(name)] for name in options.ignore}]
        if twice := [column for column in taken if taken.count(column) > 1]:
            raise ValueError(f"{twice[0]} is given two roles; it can have one")
        self.named = {column.index for column in self.values()}
        self.coded = bool(options.failure_code or options.censor_code)
        self.fates: dict[str, Fate] = {}  # of the cells of the status column, once it is read
        self.open = [column for column in self.every if column not in taken]
        self.free = [column for column in self.open if column.probe]
        if self.coded and not self.holds(*STATUSES):
            self._find_coded()
        self._find_life_table()
        for find in (self._find_bounds, self._find_two_lists, self._find_times):
            if not self.holds(*SOURCES):
                find()
        self._find_count()
        if not self.holds("status", "survivors", *STATUSES):
            self._find_status()

    def holds(self, *roles: str) -> bool:
        return any(role in self for role in roles)

    @property
    def source(self) -> Column:
        """The main column of the times."""
        return next(self[role] for role in SOURCES if role in self)

    @property
    def status(self) -> Column | None:
        return next((self[role] for role in (*STATUSES, "status") if role in self), None)

    def give(self, **roles: Column) -> None:
        self.update(roles)
        self.free = [column for column in self.free if column not in roles.values()]

    def dates(self) -> list[Column]:
        """The free columns of dates: first the full ones, and of those the earliest."""

        def start(column: Column) -> tuple[bool, float]:
            orders = [self.options.date_order] if self.options.date_order else ["dmy", "mdy"]
            days = np.array([[day_number(c, order) for c in column.probe] for order in orders])
            best = days[np.isnan(days).sum(axis=1).argmin()]
            return column.marks != column.codes, np.nanmin(best, initial=np.inf)

        return sorted((column for column in self.free if column.dated), key=start)

    def _find_coded(self) -> None:
        codes = {word(code) for code in (*self.options.failure_code, *self.options.censor_code)}
        found = [c for c in self.free if codes & {*map(word, c.codes)} and not c.numbering]
        found = [c for c in self.free if names_status(c.head)] or found
        found = [c for c in found if len(c.marks) <= 2] or found
        if len(found) != 1:
            raise ValueError(f"name the column that holds {min(codes)!r} with {flag('event')}")
        self.give(status=found[0])

    def _find_life_table(self) -> None:
        """A count of failures and a count of survivors, beside the times."""
        failed = [self["count"]] if "count" in self else self.free
        failed = [c for c in failed if not c.cumulative and c.tallies(Fate.FAILED)] or failed
        failed = [column for column in failed if column.tallies(Fate.FAILED)]
        running = [c for c in self.free if c.tallies(Fate.RUNNING)]
        running = [self["survivors"]] if "survivors" in self else running
        if len(failed) != 1 or len(running) != 1 or self.holds("status", *STATUSES):
            return
        rest = [c for c in self.free if c not in failed + running]
        timed = any(
            c.timed or (c.numeric and (c.numbers_periods or not c.identifies)) for c in rest
        )
        flags = is_binary(running[0]) and ((failed[0].rough > 0) != running[0].rough).all()
        if (timed or self.holds(*SOURCES)) and not flags:
            self.give(count=failed[0], survivors=running[0])

    def _find_bounds(self) -> None:
        numeric = [c for c in self.free if any(~np.isnan(c.rough)) and not (c.dated or c.grouping)]
        lows = [c for c in numeric if has(c.head, words.LOWER | words.STARTS) and not c.counts]
        highs = [c for c in numeric if has(c.head, words.UPPER | words.ENDS) and c not in lows[:1]]
        if not (lows and highs) or (lows[0].rough > highs[0].rough).mean() > 0.2:
            return
        low, high = lows[0], highs[0]
        rest = [column for column in self.free if column not in (low, high)]
        timed = any(c.numeric and (names_time(c.head) or not c.whole) for c in numeric if c in rest)
        if timed or is_binary(high) or any(words.names_identifier(c.head) for c in (low, high)):
            return
        # Bare start and end may as well be an entry age and a time, or two readings of a meter.
        marked = self.status or any(
            is_binary(c) or is_worded(c) or (names_status(c.head) and not c.tallies(Fate.FAILED))
            for c in rest
        )
        counted = "count" in self or any(c.tallies() or c.tallies(Fate.FAILED) for c in rest)
        endless = any(re.search(r"(?i)inf|\*", code) for code in high.codes)
        named = has(low.head, words.LOWER - {"from", "de", "min", "von", "l", "last"})
        if (
            named
            or endless
            or (not marked and (counted or low.marks != low.codes or "NA" in high.codes))
        ):
            return self.give(lower=low, upper=high)
        self.give(column=high)
        self.free.remove(low)
        self.findings.ask(between(low, high))

    def _find_two_lists(self) -> None:
        lists = [
            c for c in self.free if (c.numeric or c.spans) and not (is_binary(c) or c.identifies)
        ]
        if len(lists) == 2 and {fate_of(c.head) for c in lists} == {Fate.FAILED, Fate.RUNNING}:
            failed, running = sorted(lists, key=lambda c: fate_of(c.head) is Fate.RUNNING)
            paired = [bool(a and b) for a, b in zip(failed.cells, running.cells, strict=True)]
            coded = running.whole and np.nanmax(running.rough) < 3
            apart = len(self.free) == 2 and not (all(paired) and "censoring" in plain(running.head))
            if coded:
                return
            self.give(column=failed, survivors=running)
            if any(paired) and not apart:
                self.findings.ask(
                    f"some rows have a time in both {failed} and {running}; give "
                    f"{failed.flag('column')} with {running.flag('survivors')} if they are two "
                    "lists of units, or else keep one time for each unit"
                )

    def _find_times(self) -> None:
        free, headed = self.free, [c for c in self.open if is_heading(c.head)]
        if len(free) == 1 and all(c in free for c in self.every if is_heading(c.head)):
            return self.give(column=free[0])
        found = [
            c
            for c in free
            if c.numeric and not (c.identifies or c.counts or (c.dated and len(self.dates()) > 1))
            if not (is_binary(c) or is_worded(c)) or is_heading(c.head)
            if not (names_status(c.head) and max(len(code.lstrip("-")) for code in c.codes) == 1)
        ]
        # Beside ranges or numbered periods, a column of failures counts them.
        if all(c.tallies() or c.tallies(Fate.FAILED) for c in found):
            spans = [c for c in free if c.spans and not c.identifies]
            found = [c for c in free if c.numbers_periods or c.timed] or found or spans
        # A column headed as times is a candidate however bad its cells are, so that they get named.
        if not any(names_time(c.head) for c in found):
            found += [c for c in headed if c not in found and (c in free or not c.probe)]
        if len(found) > 1:
            found = [
                c for c in found if not c.tallies(Fate.FAILED) or not names_status(c.head)
            ] or found
        dates = self.dates()
        found = [] if self.options.as_of and len(dates) > 1 else found
        if len(dates) > 1 and all(has(c.head, words.UPKEEP) for c in found):
            if found or len(dates) > 2:
                self.findings.ask(in_dates(dates, "the lifetimes seem to be in the dates"))
            return self.give(start_date=dates[0], end_date=dates[1])
        if not found:
            names = listed([self.table.label(c.index) for c in self.every])
            raise ValueError(
                f"no column looks like times; choose one of {names} with {flag('column')}"
            )
        likely = max(found, key=lambda c: (_merit(c), not any(c.bounds(d) for d in found[:20])))
        self.give(column=likely)
        if len(found) > 1:
            self.findings.ask(self._which(found, likely))

    def _which(self, found: list[Column], likely: Column) -> str:
        names = listed([self.table.label(c.index) for c in found])
        text = f"several columns could hold the times ({names}); choose one, as in "
        text += likely.flag("column")
        stems = {re.sub(r"\d+| \w$", "", plain(c.head)) for c in found}
        coded = any(len(c.marks) <= min(3, len(c.probe) / 2) for c in found)
        if len(stems) == 1 and len(found) > len(self.free) and not coded:  # as Lot 1 and Lot 2
            text += f", or read them all as one sample with {flag('all_cells', True)}"
        commas = self.table.grid.delimiter == "," and self.options.delimiter is None
        unit = " " not in found[-1].head and not names_time(likely.head)
        if commas and self.table.width == 2 and likely.whole and unit:
            text += f"; if the commas are decimal marks, give {flag('decimal', 'comma')}"
        return text

    def _find_count(self) -> None:
        """Beside intervals, a count needs no asking. Nor does one under Weibull++'s header."""
        ranged = self.holds("lower", "upper") or ("column" in self and self["column"].ranged)
        found = [
            c
            for c in self.free
            if c.tallies() or (c.tallies(Fate.FAILED) and not is_binary(c))
            if ranged or plain(c.head) == "number in state"
        ]
        if len(found) == 1 and "count" not in self:
            self.give(count=found[0])

    def _find_status(self) -> None:
        """A column that surely tells of censoring, or else one that may, about which to ask."""
        free = [c for c in self.free if not (c.counts or c.dated)]
        free.sort(key=lambda c: (c.index - self.source.index) % self.table.width)  # nearest first
        headed = [c for c in free if names_status(c.head)]
        clear = [c for c in free if is_binary(c) and fate_of_yes(c.head) is not None]
        binary = [c for c in free if is_binary(c) and not (c.identifies or c.tallies())]
        found = [c for c in free if is_worded(c) or c in clear] or headed or binary[:1]
        if len(found) > 1:
            likely = max(found, key=lambda c: (names_status(c.head), c.marks == c.codes))
            role = "censored" if fate_of_yes(likely.head) is Fate.RUNNING else "event"
            names = listed([self.table.label(c.index) for c in found])
            raise ValueError(
                f"several columns could say which units failed ({names}); choose one, as in "
                + likely.flag(role)
            )
        if found:
            self.give(status=found[0])


def _merit(column: Column) -> tuple[bool, ...]:
    """How like lifetimes a column is. Age often describes a patient, beside the time."""
    head = column.head
    return (
        not has(head, words.ENTRIES | words.STARTS | words.GROUPS | words.UPKEEP),
        fate_of(head) is not Fate.RUNNING and head != "S",
        has(head, words.TIMES - {"age", "x", "value", "mpa", "gpa"}) or "time" in head.lower(),
        (names_time(head) and not has(head, frozenset({"age"}))) or has(head, words.ENDS),
        names_time(head),
        len(column.marks) > 2,
        not (column.whole and "1" in column.marks),
    )


def between(low: Column, high: Column) -> str:
    """The three things that a pair of columns may mean, where one never exceeds the other."""
    ways = [
        f"{low.flag('lower')} with {high.flag('upper')} if each unit failed between the two",
        f"{low.flag('entry')} with {high.flag('column')} if the first is the age at which a unit "
        "came under observation",
        f"{low.flag('start_date')} with {high.flag('end_date')} if a life is their difference",
    ]
    if has(low.head, words.ENTRIES) or has(high.head, frozenset({"stop", "tstop", "exit"})):
        ways.insert(0, ways.pop(1))
    elif re.search("meter|install", plain(low.head)):
        ways.reverse()
    return f"{low} is a lower bound on {high}; give {', or '.join(ways)}"


def in_dates(dates: list[Column], reason: str) -> str:
    start, *ends = dates
    end = max(ends, key=lambda c: (fate_of(c.head) is Fate.FAILED, c.marks != c.codes))
    text = f"{reason}; give {start.flag('start_date')} with {end.flag('end_date')}"
    if end.marks != end.codes:
        text += f", and {flag('as_of')} with the date on which the other units were last seen"
        text += " working, or the column that holds it"
    return text
