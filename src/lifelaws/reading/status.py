"""Read a column that says which units failed, or say which option would."""

import re
from collections.abc import Iterable

from .._base import IntArray
from . import words
from .columns import Column
from .options import flag, shown
from .words import CENSORED, FAILED, NO, YES, Fate, fate_of, plain

Meanings = dict[str, Fate]
_SAID = {Fate.FAILED: "a failure", Fate.RUNNING: "censored", Fate.EARLIER: "left-censored"}


def word(cell: str) -> str:
    """A cell as the word lists hold it. Signs and decimals count: -1 and 0.1 are not flags."""
    if re.search(r"\d", cell):
        return re.sub(r"[.,]0*$", "", cell)
    return plain(cell) or cell


def _words(column: Column) -> set[str]:
    return {word(code) for code in column.codes if code}


def is_binary(column: Column) -> bool:
    return _words(column) <= YES | NO


def is_worded(column: Column) -> bool:
    """Whether the cells themselves show that the column is about failure."""
    held = _words(column)
    if len(set(column.probe)) > 20:
        return False
    if held & (FAILED | CENSORED) or held in ({"f", "s"}, {"f", "c"}, {"f", "s", "i"}):
        return True
    fates = {*map(_told(column).get, column.marks)}
    headed = re.search(r"result|verdict|cens", plain(column.head))
    return held <= {"+", "<", ">", "="} or bool(headed and None not in fates and len(fates) > 1)


def _told(column: Column) -> Meanings:
    """The cells that tell a fate in words or signs."""
    held = _words(column)
    hints = (
        words.HINTS | words.SIDES
        if len(held & {*words.SIDES}) > 1 or held == {*"fsi"}
        else words.HINTS
    )
    fates = {cell: hints.get(word(cell), fate_of(cell)) for cell in column.marks}
    return {cell: fate for cell, fate in fates.items() if fate is not None}


def meanings(column: Column, yes: Fate | None) -> Meanings:
    """The fate of each cell that has one. `yes` is what the user says that a mark means."""
    cells = list(dict.fromkeys(column.cells))
    options = column.table.grid.options
    if codes := {*map(word, options.codes)}:
        if absent := codes - {word(cell) for cell in cells}:
            raise ValueError(f"{column} has no {shown(min(absent))}; it holds {column.held()}")
        known = [
            c for c in cells if not (words.is_blank(c) and column.numeric and len(column.marks) > 1)
        ]
        censored = Fate.EARLIER if yes is Fate.EARLIER else Fate.RUNNING
        failed = {c for c in known if (word(c) in codes) == bool(options.failure_code)}
        return dict.fromkeys(known, censored) | dict.fromkeys(failed, Fate.FAILED)
    one = words.fate_of_yes(column.head) if yes is None else yes
    if not (held := _words(column)):
        return {"": Fate.FAILED}
    lettered = bool(held & {"s", "c", "d"}) or (one is None and not held & YES)
    found = _told(column)
    for cell in cells:
        if word(cell) in YES | NO and not (lettered and cell in found):
            found.pop(cell, None)
            if one is not None:
                found[cell] = one if word(cell) in YES else Fate(one is Fate.FAILED)
    blanks = [cell for cell in cells if column.is_blank(cell)]
    coded = {*map(word, column.marks)} <= YES | NO or column.mostly(re.compile(r"\d\d?").fullmatch)
    # A failure mode, a date or a remark, written for one kind of unit only.
    if yes is not None and not coded and (blanks or (found and yes not in found.values())):
        return dict.fromkeys(cells, yes) | dict.fromkeys(blanks, Fate(yes is Fate.FAILED)) | found
    # Otherwise an empty cell has a meaning only beside marks that all pick out the other kind.
    failures = Fate.FAILED in found.values()
    if found and not held & NO and (not failures or (yes is not None and held <= YES)):
        found |= {cell: Fate(failures) for cell in blanks if cell in ("", "-")}
    return found


def note_meanings(column: Column, found: Meanings, present: set[str]) -> None:
    parts = [
        f"{' or '.join(shown(c) if c else 'an empty cell' for c in cells[:4])}"
        f"{' or the like' * (len(cells) > 4)} is {said}"
        for fate, said in _SAID.items()
        if (cells := [cell for cell in found if found[cell] is fate and cell in present])
    ]
    column.table.grid.findings.note(f"in {column}, {' and '.join(parts)}")


def question(column: Column, found: Meanings, rows: IntArray, longest: str, counted: bool) -> str:
    """What to ask about a status whose meaning in these rows is not known.

    `longest` is the status of the longest life, and `counted` says whether the rows have counts.
    """
    row = next((r for r in rows if column.cells[r] and word(column.cells[r]) not in YES | NO), None)
    if row is None and found:
        where = column.place(rows[0])
        return f"{where} is empty, so it is not known whether that unit failed; fill it in"
    ways = advice(column, [] if is_binary(column) else [longest])
    if column.tallies(Fate.FAILED) and plain(column.head)[-1] == "s" and not counted:
        ways = f"{column.flag('count')} if it counts the failures at each time"
    elif fate_of(column.head) is Fate.RUNNING and column.numeric and column.largest > 3:
        what = "counts the" if counted else "lists the times of the"
        ways = f"{column.flag('survivors')} if it {what} units still running"
    elif not is_worded(column) and not (words.names_status(column.head) and column.numeric):
        ways += f", or {column.flag('ignore')} if it is not about failure"
    if row is None:
        return f"{column} does not say what {shown(column.cells[rows[0]])} means; give {ways}"
    cell = shown(column.cells[row])
    return f"{column.place(row)}: {cell} does not say whether the unit failed; give {ways}"


def advice(column: Column, running: Iterable[str] = ()) -> str:
    """The options that would read this column, the likeliest first, each with its condition.

    `running` are the cells of the units that seem to be still running.
    """
    marks, said = column.marks, fate_of(column.head)
    sure = {fate: [cell for cell, told in _told(column).items() if told is fate] for fate in Fate}
    blanks = column.gaps
    alike = not sure[Fate.RUNNING] or sure[Fate.RUNNING] == marks
    if is_binary(column) or (blanks and alike and not (column.numeric and len(marks) > 1)):
        one = next((shown(mark) for mark in marks if word(mark) in YES), "a filled cell")
        one = "1" if not blanks and one == "a filled cell" else one
        ways = [f"{column.flag('event')} if {one} marks a failure"]
        ways.append(f"{column.flag('censored')} if {one} marks a unit still running")
        if said is Fate.RUNNING or marks == sure[Fate.RUNNING] or {*map(word, running)} & YES:
            ways.reverse()
        if marks == sure[Fate.RUNNING] or (said is Fate.FAILED and not is_binary(column)):
            return ways[0]
        if re.match("detect|quantif", plain(column.head)) and len(marks) == 2:
            no = flag("censor_code", min(marks, key=lambda mark: word(mark) in YES))
            ways.insert(0, f"{column.flag('left_censored')} with {no} if those are below a limit")
        elif re.search(r"\bcen\b|limit", plain(column.head)):
            ways.append(f"{column.flag('left_censored')} if {one} marks a value below a limit")
        return ", or ".join(ways)
    where = "" if words.names_status(column.head) else f"{column.flag('event')} with "

    def way(keyword: str, codes: list[str]) -> str:
        fate = "failed" if keyword == "failure_code" else "were still running"
        value = codes[0] if len(codes) == 1 else codes
        if not all(len(code) <= 60 and code.isprintable() for code in codes):
            return f"{where}{flag(keyword)} for each value that marks units that {fate}"
        return f"{where}{flag(keyword, value)} if the units so marked, and no others, {fate}"

    if 0 < len(sure[Fate.FAILED]) < 9 and not (blanks and sure[Fate.RUNNING]):
        return way("failure_code", sure[Fate.FAILED])
    if 0 < len(sure[Fate.RUNNING]) < 9:
        return way("censor_code", sure[Fate.RUNNING])
    if len(marks) > 2 and "0" in marks:
        return way("censor_code", ["0"])
    if len(marks) > 2:
        return f"{where}{flag('failure_code')} for each value that marks a failure"
    likely = sorted(sorted(marks, reverse=True), key=lambda mark: mark in running)
    return ", or ".join(way("failure_code", [mark]) for mark in likely)
