"""The options that read a column as a status: the likeliest first, each with its condition."""

import re

import numpy as np

from .._base import Array, BoolArray, IntArray
from .columns import Column
from .options import flag, listed, shown
from .records import Records
from .status import Meanings, is_binary, is_worded, told, word
from .words import NO, YES, Fate, fate_of, names_status, plain


def question(
    column: Column, found: Meanings, rows: IntArray, records: Records, counted: bool
) -> str:
    """What to ask about a status with no known meaning in `rows`, which may be `counted`."""
    row = next((r for r in rows if column.cells[r] and word(column.cells[r]) not in YES | NO), None)
    if row is None and found:
        where = column.place(rows[0])
        return f"{where} is empty, so it is not known whether that unit failed; fill it in"
    ways = advice(column, records)
    many = plain(column.head).endswith("s") or column.largest > 3
    if column.tallies(Fate.FAILED) and many and not counted:
        ways = f"{column.flag('count')} if it counts the failures at each time"
    elif fate_of(column.head) is Fate.RUNNING and column.numeric and column.largest > 3:
        what = "counts the" if counted else "lists the times of the"
        ways = f"{column.flag('survivors')} if it {what} units still running"
    elif not is_worded(column) and not (names_status(column.head) and column.numeric):
        ways += f", or {column.flag('ignore')} if it is not about failure"
    if row is None:
        return f"{column} does not say what {shown(column.cells[rows[0]])} means; give {ways}"
    cell = shown(column.cells[row])
    return f"{column.place(row)}: {cell} does not say whether the unit failed; give {ways}"


def advice(column: Column, records: Records) -> str:
    cells = np.array(column.cells, dtype=object)[records.rows]
    running = set(cells[records.running])  # the cells of the units that seem to be still running
    if not (running or is_binary(column)):
        running = {cells[records.times.argmax()]}
    sure = {fate: [cell for cell, said in told(column).items() if said is fate] for fate in Fate}
    alike = sure[Fate.RUNNING] in ([], column.marks)
    if is_binary(column) or (column.gaps and alike and not (column.numeric and column.marks[1:])):
        ways = _for_marks(column, running, sure[Fate.RUNNING] == column.marks)
    else:
        ways = _for_codes(column, running, sure)
    for mark in column.marks if len(column.codes) == 2 else ():
        if _are_limits(records.times, cells == mark) and mark not in sure[Fate.FAILED]:
            ways.insert(0, _below_limit(column, mark))
    return ", or ".join(dict.fromkeys(ways))


def _are_limits(times: Array, marked: BoolArray) -> bool:
    """Whether the marked values are low and tied, as limits of detection are."""
    if marked.all() or not 0 < len(set(times[marked])) <= min(3, marked.sum() / 2):
        return False
    return bool(np.median(times[marked]) <= np.quantile(times[~marked], 0.25))


def _below_limit(column: Column, cell: str) -> str:
    way = column.flag("left_censored")
    if word(cell) not in YES and not column.gaps:
        return f"{way} with {flag('censor_code', cell)} if those are below a limit"
    return f"{way} if {shown(cell) if cell else 'a filled cell'} marks a value below a limit"


def _for_marks(column: Column, running: set[str], surely_running: bool) -> list[str]:
    """For a column of yes and no, or one that is filled for one kind of unit only."""
    said, marks = fate_of(column.head), column.marks
    yes = next((mark for mark in marks if word(mark) in YES), "" if column.gaps else "1")
    one = shown(yes) if yes else "a filled cell"
    ways = [f"{column.flag('event')} if {one} marks a failure"]
    ways.append(f"{column.flag('censored')} if {one} marks a unit still running")
    if said is Fate.RUNNING or surely_running or {*map(word, running)} & YES:
        ways.reverse()
    if surely_running or (said is Fate.FAILED and not is_binary(column)):
        return ways[:1]
    if re.match("detect|quantif", plain(column.head)) and len(marks) == 2:
        return [_below_limit(column, min(marks, key=lambda mark: word(mark) in YES)), *ways]
    limited = re.search(r"\bcen\b|limit", plain(column.head))
    return [*ways, _below_limit(column, yes)] if limited else ways


def _for_codes(column: Column, running: set[str], sure: dict[Fate, list[str]]) -> list[str]:
    """For a column with a code for each fate, of which some may be `sure`."""
    where, marks = (
        "" if names_status(column.head) else f"{column.flag('event')} with ",
        column.marks,
    )

    def way(keyword: str, codes: list[str], open_codes: list[str]) -> str:
        fate = "failed" if keyword == "failure_code" else "were still running"
        if not codes or not all(len(code) <= 60 and code.isprintable() for code in codes):
            return f"{where}{flag(keyword)} for each value that marks units that {fate}"
        text = where + flag(keyword, codes[0] if len(codes) == 1 else codes)
        if len(open_codes) < 2:
            return f"{text} if the units so marked, and no others, {fate}"
        rest = listed([shown(code, 30) for code in open_codes])
        return f"{text}, and repeat it for each of {rest} that also marks units that {fate}"

    unknown = [mark for mark in marks if mark not in told(column)]
    if 0 < len(sure[Fate.FAILED]) < 9 and not (column.gaps and sure[Fate.RUNNING]):
        return [way("failure_code", sure[Fate.FAILED], unknown)]
    if 0 < len(sure[Fate.RUNNING]) < 9:
        return [way("censor_code", sure[Fate.RUNNING], unknown)]
    if len(marks) > 2:
        return [way("censor_code", ["0"], []) if "0" in marks else way("failure_code", [], [])]
    likely = sorted(sorted(marks, reverse=True), key=lambda mark: mark in running)
    return [way("failure_code", [mark], []) for mark in likely]
