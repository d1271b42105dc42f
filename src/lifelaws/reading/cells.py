"""Cells that are read together, since they share a decimal mark or an order of day and month."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .._base import BoolArray
from .grid import Grid
from .options import shown


@dataclass
class Cells:
    texts: list[str]
    place: Callable[[int], str]  # says where the cell with this index is
    grid: Grid

    def __add__(self, more: "Cells") -> "Cells":
        size = len(self.texts)
        return Cells(
            self.texts + more.texts,
            lambda i: self.place(i) if i < size else more.place(i - size),
            self.grid,
        )

    def each(self, test: Callable[[str], object]) -> BoolArray:
        passed = set(filter(test, set(self.texts)))
        return np.array([text in passed for text in self.texts], dtype=bool)

    def error(self, index: int, fault: str) -> ValueError:
        text = self.texts[index]
        return ValueError(f"{self.place(index)}{f': {shown(text)}' if text else ''} {fault}")

    def refuse(self, faulty: Sequence[bool] | BoolArray, fault: str) -> None:
        """Name the first faulty cell, if there is one."""
        if np.any(faulty):
            raise self.error(int(np.argmax(faulty)), fault)
