"""Read a column that says which units failed."""

import re

from . import words
from .columns import Column
from .options import shown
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
    fates = {*map(told(column).get, column.marks)}
    headed = re.search(r"result|verdict|cens", plain(column.head))
    return held <= {"+", "<", ">", "="} or bool(headed and None not in fates and len(fates) > 1)


def told(column: Column) -> Meanings:
    """The cells that tell a fate in words or signs."""
    held = _words(column)
    sided = len(held & {*words.SIDES}) > 1 or held == {*"fsi"}
    hints = words.HINTS | words.SIDES if sided else words.HINTS
    fates = {cell: hints.get(word(cell), fate_of(cell)) for cell in column.marks}
    for cell, fate in fates.items():  # a word before another cell's text may well deny it
        if (
            fate is Fate.FAILED
            and word(cell).partition(" ")[2] in held
            and word(cell) not in FAILED
        ):
            fates[cell] = None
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
    found = told(column)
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
