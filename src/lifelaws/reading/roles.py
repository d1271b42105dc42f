"""Give the columns their roles: by the options, then by their headers and contents."""

import re
from collections.abc import Callable

import numpy as np

from . import words
from .columns import Column, labels
from .dates import days_by_order
from .options import ROLES, flag
from .status import is_binary, is_worded, word
from .table import Table
from .words import Fate, fate_of, fate_of_yes, has, is_heading, names_status, names_time, plain

SOURCES = ("column", "upper", "lower", "end_date", "start_date")  # where the times come from
_MARKS = {"event": Fate.FAILED, "censored": Fate.RUNNING, "left_censored": Fate.EARLIER}


class Roles(dict[str, Column]):
    """The column in each role, which has the name of its option or else is "status".

    `free` holds the other columns, but for those that are empty or were ignored by request.
    """

    def __init__(self, table: Table) -> None:
        self.table, self.findings = table, table.grid.findings
        self.options = options = table.grid.options
        for role in ROLES:
            if (name := getattr(options, role)) is not None:
                self[role] = table.find(name)
        if options.as_of is not None and not re.match(r"\d|\w+\.? \d", options.as_of):
            self["as_of"] = table.find(options.as_of)
        for column in (taken := [*self.values(), *table.ignored]):
            if column.named:
                raise ValueError(f"{column} is given two roles; it can have one")
            column.named = True
        self.free = [column for column in table.columns if column.probe and column not in taken]
        self.marked_fate: Fate | None = None  # what the user says that a mark in the status means
        for role in _MARKS.keys() & self.keys():
            self["status"], self.marked_fate = self.pop(role), _MARKS[role]
        self.fates: dict[str, Fate] = {}  # of the cells of the status column, once it is read
        if options.codes and not self.status:
            self._find_coded()
        self._find_life_table()
        for find in (self._find_bounds, self._find_two_lists, self._find_times):
            if not self.holds(*SOURCES):
                find()
        self._find_count()
        if not self.holds("status", "survivors"):
            self._find_status()

    def holds(self, *roles: str) -> bool:
        return any(role in self for role in roles)

    @property
    def source(self) -> Column:
        """The main column of the times."""
        return next(self[role] for role in SOURCES if role in self)

    @property
    def status(self) -> Column | None:
        return self.get("status")

    def give(self, **roles: Column) -> None:
        self.update(roles)
        self.free = [column for column in self.free if column not in roles.values()]

    def dates(self) -> list[Column]:
        """The free columns of dates: first the full ones, and of those the earliest."""

        def start(column: Column) -> tuple[bool, float]:
            days = days_by_order(column.probe, self.options.date_order)[0]
            return column.gaps, np.nanmin(days, initial=np.inf)

        return sorted((column for column in self.free if column.dated), key=start)

    def _find_coded(self) -> None:
        codes = {*map(word, self.options.codes)}
        found = [c for c in self.free if codes & {*map(word, c.codes)} and not c.numbering]
        found = [c for c in self.free if names_status(c.head)] or found
        found = _without(found, lambda c: len(c.marks) > 2)
        if len(found) != 1:
            raise ValueError(f"name the column that holds {min(codes)!r} with {flag('event')}")
        self.give(status=found[0])

    def _find_life_table(self) -> None:
        """A count of failures and a count of survivors, beside the times."""
        failed = [self["count"]] if "count" in self else self.free
        failed = _without([c for c in failed if c.tallies(Fate.FAILED)], lambda c: c.cumulative)
        running = [c for c in self.free if c.tallies(Fate.RUNNING)]
        running = [self["survivors"]] if "survivors" in self else running
        if len(failed) != 1 or len(running) != 1 or self.status:
            return
        rest = [c for c in self.free if c not in failed + running]
        timed = any(c.timed or c.numbers_periods or (c.numeric and not c.identifies) for c in rest)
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
        if named or endless or (not marked and (counted or low.gaps or "NA" in high.codes)):
            return self.give(lower=low, upper=high)
        self.give(column=high)
        self.free.remove(low)
        self.findings.ask(between(low, high))

    def _find_two_lists(self) -> None:
        lists = [c for c in self.free if (c.numeric or c.spans) and not is_binary(c)]
        lists = [column for column in lists if not column.identifies]
        if len(lists) != 2 or [c.fate for c in lists].count(Fate.FAILED) != 1:
            return
        failed, running = sorted(lists, key=lambda c: c.fate is not Fate.FAILED)
        paired = [bool(a and b) for a, b in zip(failed.cells, running.cells, strict=True)]
        way = f"{failed.flag('column')} with {running.flag('survivors')}"
        if running.fate is not Fate.RUNNING:
            if any(paired) or running.largest <= 3:
                return
            self.findings.ask(
                f"{running} is filled where {failed} is empty; give {way} if it holds the times "
                "of units still running"
            )
        elif running.whole and running.largest < 3:  # codes, and no times
            return
        elif any(paired) and (
            len(self.free) > 2 or (all(paired) and "censoring" in plain(running.head))
        ):
            self.findings.ask(
                f"some rows have a time in both {failed} and {running}; give {way} if they are "
                "two lists of units, or else keep one time for each unit"
            )
        self.give(column=failed, survivors=running)

    def _find_times(self) -> None:
        free, dates = self.free, self.dates()
        headed = [column for column in self.table.columns if is_heading(column.head)]
        if len(free) == 1 and all(column in free for column in headed):
            return self.give(column=free[0])
        found = [
            c
            for c in free
            if c.numeric and not (c.identifies or c.counts or (c.dated and len(dates) > 1))
            if not (is_binary(c) or is_worded(c)) or is_heading(c.head)
            if not (names_status(c.head) and max(len(code.lstrip("-")) for code in c.codes) == 1)
        ]
        # Beside ranges or numbered periods, a column of failures counts them.
        if all(c.tallies() or c.tallies(Fate.FAILED) for c in found):
            spans = [c for c in free if c.spans and not c.identifies]
            found = [c for c in free if c.numbers_periods or c.timed] or found or spans
        # A column headed as times is a candidate however bad its cells are, so that they get named.
        if not any(names_time(c.head) for c in found):
            found += [
                c for c in headed if c not in found and (c in free or not (c.probe or c.named))
            ]
        found = _without(found, lambda c: c.tallies(Fate.FAILED) and names_status(c.head))
        found = _without(found, lambda c: words.names_money(c.head))
        timed = [c for c in found if names_time(c.head) or c.fate is not None or not c.measures]
        if len(timed) == 1 and words.names_life(timed[0].head) and timed[0].fate is Fate.FAILED:
            found = timed  # "Hours to failure" leaves no room for a mass or a width
        found = [] if self.options.as_of and len(dates) > 1 else found
        if len(dates) > 1 and all(has(c.head, words.UPKEEP) for c in found):
            if found or len(dates) > 2:
                self.findings.ask(in_dates(dates, "the lifetimes seem to be in the dates"))
            return self.give(start_date=dates[0], end_date=dates[1])
        if not found:
            names, way = labels(self.table.columns), flag("column")
            raise ValueError(f"no column looks like times; choose one of {names} with {way}")
        likely = max(found, key=lambda c: (_merit(c), not any(c.bounds(d) for d in found[:20])))
        self.give(column=likely)
        if len(found) > 1:
            self.findings.ask(self._which(found, likely))
        for low in found[:20]:  # said now, in case an open bound keeps the times from being read
            if low.is_headed_like(likely) and low.bounds(likely) and np.isnan(likely.rough).any():
                self.findings.ask(between(low, likely))

    def _which(self, found: list[Column], likely: Column) -> str:
        text = f"several columns could hold the times ({labels(found)}); choose one, as in "
        text += likely.flag("column")
        if not words.names_life(likely.head) or likely.has_levels:  # then it is only a guess
            text += " if that one holds them"
        stems = {column.stem for column in found}
        coded = any(column.has_levels for column in found)
        if len(stems) == 1 and len(found) > len(self.free) and not coded:  # as Lot 1 and Lot 2
            text += f", or read them all as one sample with {flag('all_cells', True)}"
        commas = self.table.grid.delimiter == "," and self.options.delimiter is None
        unit = " " not in found[-1].head and not names_time(likely.head)
        if commas and len(self.table.columns) == 2 and likely.whole and unit:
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
        # The nearest to the right of the times comes first.
        free.sort(key=lambda c: (c.index - self.source.index) % len(self.table.columns))
        headed = [c for c in free if names_status(c.head)]
        clear = [c for c in free if is_binary(c) and fate_of_yes(c.head) is not None]
        binary = [c for c in free if is_binary(c) and not (c.identifies or c.tallies())]
        # A file with these words has always been read, so they get a warning and no question.
        binary = [c for c in binary if not words.OTHER_YES_NO & {*map(word, c.marks)}]
        found = [c for c in free if is_worded(c) or c in clear] or headed or binary[:1]
        if len(found) > 1:
            likely = max(found, key=lambda c: (names_status(c.head), not c.gaps))
            role = "censored" if fate_of_yes(likely.head) is Fate.RUNNING else "event"
            text = f"several columns could say which units failed ({labels(found)})"
            raise ValueError(f"{text}; choose one, as in {likely.flag(role)}")
        if found:
            self.give(status=found[0])


def _without(columns: list[Column], is_worse: Callable[[Column], bool]) -> list[Column]:
    """The better of these columns, if any is better."""
    return [column for column in columns if not is_worse(column)] or columns


def _merit(column: Column) -> tuple[bool, ...]:
    """How like lifetimes a column is. Age often describes a patient, beside the time."""
    head = column.head
    timed = names_time(head) or "time" in head.lower()
    return (
        not has(head, words.ENTRIES | words.STARTS | words.GROUPS | words.UPKEEP),
        column.fate is not Fate.RUNNING and head != "S",
        not (column.cumulative or has(head, {"risk", "risque"})) or timed,
        not column.has_levels,
        words.names_life(head) or "time" in head.lower(),
        2 * len(column.marks) > len(column.probe),
        (timed and not has(head, {"age"})) or has(head, words.ENDS),
        names_time(head),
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
    if has(low.head, words.ENTRIES) or has(high.head, {"stop", "tstop", "exit"}):
        ways.insert(0, ways.pop(1))
    elif re.search("meter|install", plain(low.head)):
        ways.reverse()
    return f"{low} is a lower bound on {high}; give {', or '.join(ways)}"


def in_dates(dates: list[Column], reason: str) -> str:
    start, *ends = dates
    end = max(ends, key=lambda c: (fate_of(c.head) is Fate.FAILED, c.gaps))
    text = f"{reason}; give {start.flag('start_date')} with {end.flag('end_date')}"
    if end.gaps:
        text += f", and {flag('as_of')} with the date on which the other units were last seen"
        text += " working, or the column that holds it"
    return text
