"""A sample that remembers what was read from its file."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from .._base import ArrayLike, IntArray
from .._base.display import counted, printable
from .._base.limits import whole_number
from ..lifedata.samples import Sample

_PER_UNIT = ("values", "censored", "removed", "counts", "entry", "since", "lines")
_SHARED = ("name", "unit", "credit", "left", "reading")


@dataclass(frozen=True)
class Reading:
    r"""What was read from a file. Printing it gives sentences.

    Attributes
    ----------
    file : str
        The name of the file.
    sheet : str or None
        The sheet, for a workbook.
    column : str or None
        The header of the times, or else their column's number; None where every number was read.
    failures, censored, empty : int
        The numbers of failures, censored values and empty cells.
    notes : tuple of str
        How the file was understood, and what was left out.
    warnings : tuple of str
        What may make the fit wrong, each with the option that settles it. A clean file has none.

    Examples
    --------
    >>> import lifelaws as ll
    >>> import pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "pumps.csv")
    >>> _ = path.write_text("hours\n152\n210+\n274")
    >>> ll.read_sample(path).reading.notes
    ('A time that ends in + is censored.',)
    >>> folder.cleanup()
    """

    file: str
    sheet: str | None
    column: str | None  # its header, or else its number; None where every number was read
    failures: int
    censored: int
    empty: int
    notes: tuple[str, ...] = ()  # how the file was understood, and what was left out
    warnings: tuple[str, ...] = ()

    def as_dict(self) -> dict[str, object]:
        r"""The account as plain values.

        Returns
        -------
        dict
            Each attribute, by name.

        Examples
        --------
        >>> import lifelaws as ll
        >>> import pathlib, tempfile
        >>> folder = tempfile.TemporaryDirectory()
        >>> path = pathlib.Path(folder.name, "pumps.csv")
        >>> _ = path.write_text("hours\n152\n210+\n274")
        >>> ll.read_sample(path).reading.as_dict()["column"]
        'hours'
        >>> folder.cleanup()
        """
        return asdict(self) | {"notes": list(self.notes), "warnings": list(self.warnings)}

    def __str__(self) -> str:
        what = "every number" if self.column is None else f"column {self.column!r}"
        sheet = "" if self.sheet is None else f", sheet {self.sheet!r}"
        counts = (
            f"{counted(self.failures, 'failure')}, {counted(self.censored, 'censored value')} "
            f"and {counted(self.empty, 'empty cell')}"
        )
        return printable(" ".join([f"Read {what} of {self.file}{sheet}: {counts}.", *self.notes]))


@dataclass(frozen=True, eq=False, repr=False, init=False)
class FileSample(Sample):
    r"""A Sample with the account of its `reading`, and the line that each value came from.

    Make one with `lifelaws.read_sample`.

    Parameters
    ----------
    values, *rest, **fields
        As for `Sample`.
    reading : Reading
        The account of what was read.
    lines : ndarray of int
        The line of the file that each value came from.

    Examples
    --------
    >>> import lifelaws as ll
    >>> import pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "pumps.csv")
    >>> _ = path.write_text("hours\n152\n210+\n274")
    >>> ll.read_sample(path).lines.tolist()
    [2, 3, 4]
    >>> folder.cleanup()
    """

    reading: Reading
    lines: IntArray

    def __init__(
        self, values: ArrayLike, *rest: Any, reading: Reading, lines: IntArray, **fields: Any
    ) -> None:
        super().__init__(values, *rest, **fields)
        vars(self).update(reading=reading, lines=lines)

    def __getattr__(self, name: str) -> Any:
        """A sample of counted rows spells out its units only when they are asked for."""
        compact = vars(self).get("compact")
        if compact is None or name not in _PER_UNIT:
            raise AttributeError(name)
        rows = np.ones_like(compact.counts) if name == "counts" else getattr(compact, name)
        if rows is not None:
            rows = np.repeat(rows, compact.counts)
            rows.setflags(write=False)
        return vars(self).setdefault(name, rows)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "compact" in state:
            vars(self).update({k: v for k, v in state.items() if not isinstance(v, np.ndarray)})
        else:
            super().__setstate__(state)

    def place(self, index: int) -> str:
        r"""Say where a value stands, in the sample and in its file.

        Parameters
        ----------
        index : int
            Its index in `values`, from 0.

        Returns
        -------
        str
            Its position and its line.

        Examples
        --------
        >>> import lifelaws as ll
        >>> import pathlib, tempfile
        >>> folder = tempfile.TemporaryDirectory()
        >>> path = pathlib.Path(folder.name, "pumps.csv")
        >>> _ = path.write_text("hours\n152\n210+\n274")
        >>> ll.read_sample(path).place(0)
        'position 1 (line 2 of pumps.csv)'
        >>> folder.cleanup()
        """
        word = "line" if self.reading.sheet is None else "row"
        return f"{super().place(index)} ({word} {self.lines[index]} of {self.reading.file})"

    def __repr__(self) -> str:
        return f"{printable(super().__repr__())}\n{self.reading}"


def one_per_unit(compact: FileSample) -> FileSample:
    """The same sample with a value for each unit. `as_sample` gives a fit the rows again."""
    if compact.n == len(compact):
        return compact
    whole_number(compact.n, "the sum of the counts", 1)
    sample = FileSample.__new__(FileSample)
    sample.__setstate__({name: getattr(compact, name) for name in _SHARED} | {"compact": compact})
    return sample
