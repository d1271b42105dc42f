"""Account for each column and row that was not used. Could it change the meaning of the times?"""

import re

import numpy as np
from scipy.special import binom

from . import words
from .advice import advice
from .columns import Column
from .dates import days_by_order
from .grid import PROBE
from .groups import differing_groups
from .numerals import DURATION
from .options import flag, listed, shown
from .records import Records
from .roles import Roles, between, in_dates
from .status import is_binary
from .table import Table
from .words import Fate, fate_of, has, names_status, names_time, plain

_CAUSE = re.compile(r"\b(mode|cause|mechanism|code)\b")


def account_for_columns(roles: Roles, records: Records) -> None:
    findings, table = roles.findings, roles.table
    if "column" in roles:
        _doubt_times(roles, records)
    if roles.status:
        _doubt_status(roles, roles.status, records)
    for column in roles.free + [c for c in table.markings if not c.named]:
        leave = f", or {column.flag('ignore')} to leave it out"
        doubts = (judge(roles, column, records) for judge in (_as_tally, _as_times, _as_status))
        if doubt := next(filter(None, doubts), None):
            tally = column.counts or (column.tallies(Fate.FAILED) and roles.source.numbers_periods)
            asked = tally and "count" not in roles
            (findings.ask if asked else findings.warn)(doubt + leave)
        if not (doubt and is_binary(column)) and (mixed := _as_groups(column, records)):
            findings.warn(f"{mixed}, or give {column.flag('ignore')} to pool them as they are")
    unread = [c for c in table.columns if c not in roles.values() and (c.head or c.probe)]
    if unread:
        labels = [column.label + " (empty)" * (not column.probe) for column in unread]
        findings.note(f"columns not read: {listed(labels)}")


def account_for_rows(roles: Roles, records: Records) -> int:
    """Tell of the lines with no time, and give their number."""
    table, findings, lines = roles.table, roles.findings, roles.table.lines
    empty = lines[rows := np.delete(np.arange(len(lines)), records.rows)]
    if len(table.columns) == 1:  # where times are all there is, a blank line is an empty cell
        empty = np.setdiff1d(np.arange(lines[0], lines[-1]), lines, assume_unique=True)
    if len(empty):
        findings.note(f"no time on {table.grid.word}{'s' * (len(empty) > 1)} {listed(list(empty))}")
    if status := roles.status:
        running = {cell for cell, fate in roles.fates.items() if cell and fate is Fate.RUNNING}
        lost = [row for row in rows if status.cells[row] in running]
    else:  # a footnote is no unit, and nor is the end of a shorter list
        last, named = records.rows.max(), roles.options.column is not None
        lost = [row for row in rows if row < last or not (named or len(table.rows[row]) == 1)]
    if lost:
        more = f", as are {len(lost) - 1:,} more" * (len(lost) > 1)
        text = f"{roles.source.place(int(lost[0]))} is empty{more}; "
        text += "such units are still running, and" if status else "if such units still run,"
        text += " leaving them out biases the fit towards short lives; write the time each has run"
        if status and not records.running.any():
            findings.ask(text)
        else:
            findings.warn(text + " with a + after it" * (not status))
    _doubt_foot(table, records)
    return len(empty)


def _doubt_foot(table: Table, records: Records) -> None:
    """A few last rows that stand apart, under a phrase unlike any label above, may be no units."""
    gaps = np.flatnonzero(np.diff(table.lines) > 1) + 1
    if len(gaps) != 1 or not gaps[0] <= records.rows.max() < gaps[0] + 3:
        return
    labels, stop = table.columns[0].cells, int(table.lines[gaps[0] - 1])
    phrases = [bool(re.fullmatch(r"\D+ \D+", label)) for label in labels[: gaps[0] + 1]]
    if phrases[-1] and not any(phrases[:-1]) and table.grid.options.last_line is None:
        table.grid.findings.warn(
            f"{table.place(gaps[0])} ({shown(labels[gaps[0]])}) stands apart, and was read as a "
            f"unit; give {flag('last_line', stop)} if it is none"
        )


def _doubt_times(roles: Roles, records: Records) -> None:
    """Whether the times number periods, or were taken for want of a better column of numbers."""
    times, findings, chosen = roles["column"], roles.findings, roles.options.column is not None
    steps = np.diff(np.unique(records.times), prepend=0) if "count" in roles else np.zeros(0)
    if len(steps) > 2 and np.ptp(steps) == 0 and not times.ranged:
        text = (
            f"The times in {times} are evenly spaced, and each failure was taken as exact; if it "
            f"came in the period before, give {times.flag('upper')} to fit intervals"
        )
        since = re.search(r"since|between|during|depuis", plain(roles["count"].head))
        if (steps[0] == 1 or since) and not (chosen or roles.status):
            findings.warn(f"{text}, or else {times.flag('column')} to keep this fit")
        else:
            findings.note(text + " in place of --column" * chosen)
    if chosen or (words.names_life(times.head) and not times.has_levels):
        return
    fitted = f"{times} was fitted, but the lifetimes seem to be in"
    keep = f"; or {times.flag('column')} to keep this fit"
    for other in roles.free:
        ways = f"{fitted} {other}; give {other.flag('column')}"
        clock = re.search(r"clock|stamp|start|debut|logged|\bat\b|of day", plain(other.head))
        lasting = other.mostly(DURATION.fullmatch) and not (clock or names_time(times.head))
        headed = words.names_life(other.head) and other.mostly(re.compile(r"\d").search)
        if other.timed or lasting or (headed and not (other.numeric or other.dated or other.spans)):
            return findings.warn(ways + keep)
        few = times.tallies(Fate.FAILED) and np.nanmin(times.rough) < 10
        periods = other.numbers_periods and times.whole and not times.grouping
        if other.numbering and (few or periods):
            return findings.warn(f"{ways} with {times.flag('count')}{keep}")
    dates, strength = roles.dates(), re.search("strength|resist|surviv|[mg]pa", plain(times.head))
    if len(dates) > 1 and not strength and not _follows_dates(times, *dates[:2]):
        roles.free = [column for column in roles.free if column not in dates]
        findings.warn(in_dates(dates, f"{fitted} the dates") + keep)


def _follows_dates(times: Column, start: Column, end: Column) -> bool:
    """Whether the times rise with the difference of the dates, as if computed from it."""
    first, last = np.split(days_by_order(start.cells[:PROBE] + end.cells[:PROBE], None)[0], 2)
    known = ~np.isnan(times.rough + first + last)
    ordered = times.rough[known][np.argsort((last - first)[known])]
    return len(set(ordered)) > 3 and bool((np.diff(ordered) >= 0).all())


def _doubt_status(roles: Roles, column: Column, records: Records) -> None:
    noun = re.search(r"\bcensure\b(?!\u0301)", column.head.lower())
    if noun and column.numeric and not (column.named or roles.options.codes) and roles.fates:
        roles.findings.warn(
            f"in {column}, 1 was read as censored, but both codings are in use under that name; "
            f"give {column.flag('event')} if 1 marks a failure, or {column.flag('censored')} "
            "to keep this reading"
        )
    times, running = records.times, records.running
    lowest = running.any() and not running.all() and times[running].max() <= times[~running].min()
    guessed = fate_of(column.head) is Fate.RUNNING and is_binary(column) and not column.named
    if lowest and guessed and binom(len(times), running.sum()) > 40:  # too rare to be chance
        roles.findings.warn(
            f"{column} marks the very lowest values as still running; give "
            f"{column.flag('left_censored')} if they are below a limit of detection, or "
            f"{column.flag('censored')} to keep this reading"
        )
    if not (roles.options.codes or roles.findings.questions) and (
        modes := differing_groups(column, records)
    ):
        roles.findings.warn(f"{modes}; name one with {flag('failure_code')} to fit it alone")


def _as_tally(roles: Roles, column: Column, records: Records) -> str | None:
    text = f"{column} may count the units at each time; give {column.flag('count')} if it does"
    if column.counts and "count" not in roles:
        return text
    if not (column.numeric and column.whole) or column.numbering or column.marks == ["1"]:
        return None
    if "count" in roles:
        return _as_second_tally(roles, column, records)
    marks, least, most = column.marks, np.nanmin(column.rough), column.largest
    named = column.tallies() or (column.tallies(Fate.FAILED) and len(marks) > 2)
    ranged = (records.lower < records.times).mean() > 0.3
    # Counts are small and repeat, none is missing, and a row with a status has at least one unit.
    small = not column.gaps and bool(roles.status) <= least <= 5
    repeats = len(marks) < len(column.probe) or len(marks) < min(7, most)
    likely = ranged or (small and repeats and (len(marks) > 2 or roles.status))
    if not (named or (likely and not _is_something_else(column, roles.get("column")))):
        return None
    # A second status agrees with the first. So does a count, if only the survivors share a row.
    if (
        (most <= 2 or least <= 0 or column.gaps)
        and not column.tallies()
        and _agrees(column, records)
    ):
        return None
    codes = not (named or ranged or roles.status) and len(marks) < 5
    return f"{text}, or {advice(column, records)}" if codes else text


def _as_second_tally(roles: Roles, column: Column, records: Records) -> str | None:
    """Beside a count of failures, another count may hold the units that did not fail."""
    total, settled = records.counts.sum(), "survivors" in roles or roles.status
    if re.search(r"risk|risque|entering|remaining|tested|inspected|total", plain(column.head)):
        if column.largest <= total and (settled or records.running.any()):
            return None
        return (
            f"{column} speaks of more units than the {total:,.0f} that were read; count the "
            "failures and the survivors of each row in two columns"
        )
    if settled or column.cumulative or _is_something_else(column):
        return None
    if records.running.any() and not column.tallies(Fate.RUNNING):
        return None
    return f"{column} may count units still running; give {column.flag('survivors')} if it does"


def _is_something_else(column: Column, times: Column | None = None) -> bool:
    """Whether whole numbers are headed as no count. An identifier would not repeat and skip."""
    head, marks = plain(column.head), column.marks
    uneven = "1" in marks and len(marks) < min(len(column.probe), column.largest)
    named = _CAUSE.search(head) or (len(head) > 1 and has(head, words.TIMES | words.UPKEEP))
    akin = times and column.is_headed_like(times)
    return bool(named or akin) or column.grouping or (column.identifies and not uneven)


def _as_times(roles: Roles, column: Column, records: Records) -> str | None:
    times = roles.get("column")
    if not times or column.dated or not any(~np.isnan(column.rough)) or is_binary(column):
        return None
    if column.identifies or column.grouping or has(column.head, words.UPKEEP):
        return None
    if column.numeric and not (roles.status or "survivors" in roles):
        both = sum(bool(a and b) for a, b in zip(column.cells, times.cells, strict=True))
        shorter = any(not c.cells[-1] and all(c.cells[:both]) for c in (column, times))
        alone = all(other is column or other.identifies for other in roles.free)
        ragged = alone and shorter and column.stem != times.stem
        if not both or ragged or (fate_of(column.head) is Fate.RUNNING and len(column.marks) > 2):
            way = column.flag("survivors")
            text = f"{column} may hold the times of units still running; give {way} if it does"
            return f"{text}. Or else {between(times, column)}" if times.bounds(column) else text
    if "entry" in roles:
        return None
    below = (column.rough > 0).any() and not (column.rough > times.rough).any()
    if below and has(column.head, words.ENTRIES):
        return (
            f"{column} may be the age at which each unit came under observation; give "
            f"{column.flag('entry')} if it is"
        )
    if column.bounds(times) or (below and has(column.head, words.LOWER | words.STARTS)):
        return between(column, times)
    above = has(column.head, words.UPPER) and not (column.rough < times.rough).any()
    if above or (times.bounds(column) and not roles.status):
        return between(times, column)
    ranks = re.search(r"y axis|median rank|unreliab", plain(column.head)) and not roles.status
    if ranks and column.largest % 100 < (85 if column.largest > 1 else 0.85):
        return f"{column} stops well short of 100%, so add the times of the survivors with a +"
    return None


def _looks_like_status(column: Column, status: Column | None, records: Records) -> bool:
    """`status` is the column that was taken for one."""
    marks, head, censoring = column.marks, plain(column.head), records.running.any()
    two, part = len(column.codes) == 2 < len(column.cells) - 1, column.gaps
    if status:  # a remark on some rows must not win against a column meant for the purpose
        return status.gaps and two and (names_status(head) or is_binary(column))
    if column.numeric:
        codes = part or (column.whole and "0" in marks and len(marks) < len(column.probe))
        causes = codes and bool(_CAUSE.search(head))
        return not column.grouping and ((two and not censoring) or causes)
    fine = any(words.HINTS.get(plain(m)) is Fate.RUNNING for m in marks if len(m) > 1)
    stopped = any(re.search(words.STOPPED, plain(mark)) for mark in marks)
    verdict = re.search(r"result|reason|motif|remov|disposition|outcome", head)
    if len(column.codes) > 1 and (fine or stopped or verdict):
        return True
    labelled = column.grouping or (column.identifies and not is_binary(column))
    if censoring or (
        labelled and 5 * sum(map(column.is_blank, column.cells[:PROBE])) < len(column.rough)
    ):
        return False
    if all(re.search(r"\d", mark) for mark in marks):  # names of batches or versions
        return part
    failed = any(plain(mark) == "f" or fate_of(mark) is Fate.FAILED for mark in marks)
    coded = all(mark.isupper() and len(mark) > 1 and not re.search(r"\d", mark) for mark in marks)
    longest = [column.cells[row] for row in records.rows[records.times == records.times.max()]]
    ended = len(longest) > 2 and len(set(longest)) == 1  # as when the clock stops a test
    few = two or ((failed or coded or ended) and 1 < len(marks) < min(6, len(column.probe)))
    return part or (few and not re.search("mode|cause|mechanism", head))


def _as_status(roles: Roles, column: Column, records: Records) -> str | None:
    marks = column.marks
    if not marks or "survivors" in roles or _agrees(column, records):
        return None
    said = {mark for mark in marks if fate_of(mark) in (Fate.RUNNING, Fate.EARLIER)}
    belied = said and not said.isdisjoint(column.cells[r] for r in records.rows[~records.running])
    chosen = roles.options.codes or roles.marked_fate is not None
    if not belied and (chosen or not _looks_like_status(column, roles.status, records)):
        return None
    held, ways = column.held(3), advice(column, records)
    return f"{column} ({held}) was not read, but may say which units failed; give {ways}"


def _as_groups(column: Column, records: Records) -> str | None:
    units = {plain(mark) for mark in column.marks}
    if units <= words.UNITS - {"s", "d"} and len({unit[0] for unit in units}) > 1:
        return f"{column} names several units of time; convert the times to one of them"
    pooled = None if column.dated or column.tallies() else differing_groups(column, records)
    return pooled and f"{pooled}; fit each from a file of its own"


def _agrees(column: Column, records: Records) -> bool:
    """Whether the column only tells the running units from the failed, as they were read."""
    cells = np.array(column.cells, dtype=object)[records.rows]
    running, failed = set(cells[records.running]), set(cells[~records.running])
    blanks = {*column.codes} - {*column.marks}
    filled = any(a <= blanks and not b & blanks for a, b in [(running, failed), (failed, running)])
    return bool(running and failed) and (filled or (len(running) == 1 and not running & failed))
