"""A sweep's plan: a chapter, the parameters that vary, and the settings of each cell."""

import hashlib
import itertools
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from lifelaws._base.limits import MAX_SWEEP_CELLS
from lifelaws.publishing.book import Book, Page
from lifelaws.publishing.parameters import Given, as_typed, checked_values, parameters_of

PLAIN_NAME = re.compile(r"[a-z0-9_.,=+-]{1,100}")  # safe as a folder's name on any system


@dataclass(frozen=True)
class Cell:
    """One combination of the swept values."""

    swept: dict[str, Any]  # a single value for each parameter that varies
    values: dict[str, Any]  # all that the chapter is given, as `lifelaws run` would give it
    files: dict[str, Path]  # those of the values that name a data file

    @property
    def label(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.swept.items())

    @property
    def folder(self) -> str:
        name = ",".join(f"{name}={value}" for name, value in sorted(self.swept.items()))
        if not PLAIN_NAME.fullmatch(name) or name.endswith("."):
            plain = re.sub(r"[^a-z0-9_.,=+-]+", "-", name.lower())[-60:]
            name = f"{plain}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
        return f"cells/{name}"


@dataclass(frozen=True)
class Sweep:
    page: Page
    over: dict[str, list[Any]]
    fixed: dict[str, Any]
    cells: list[Cell]

    def as_yaml(self) -> str:
        """The sweep as a file that `lifelaws sweep --file` reads."""
        stored = {"chapter": self.page.name, "over": self.over, **self.fixed}
        return yaml.safe_dump(stored, sort_keys=False, default_flow_style=None, allow_unicode=True)


def plan(page: Page, over: dict[str, Given], fixed: dict[str, Given]) -> Sweep:
    """Every combination of the values in `over`, each checked against the chapter's rules."""
    if not over:
        raise ValueError("name a parameter to vary, as in --over sizes=10,30")
    if both := sorted(over.keys() & fixed.keys()):
        raise ValueError(f"{both[0]} is both varied and fixed; give it to --over or to -p")
    texts = {name: _separated(name, given) for name, given in over.items()}
    if (count := math.prod(map(len, texts.values()))) > MAX_SWEEP_CELLS:
        raise ValueError(
            f"this sweep has {count:,} cells, and the limit is {MAX_SWEEP_CELLS}; "
            "give fewer values, or split it into several sweeps"
        )
    cells = []
    paths = [name for name, parameter in parameters_of(page).items() if parameter.rules.get("file")]
    for combination in itertools.product(*texts.values()):
        swept = {name: [text] for name, text in zip(texts, combination, strict=True)}
        values = checked_values(page, {**swept, **fixed})
        files = {name: Path(values[name]) for name in paths if values.get(name)}
        cells.append(Cell({name: _single(values[name]) for name in swept}, values, files))
    varied = {name: list(dict.fromkeys(cell.swept[name] for cell in cells)) for name in over}
    for name, distinct in varied.items():
        if len(distinct) < len(texts[name]):
            raise ValueError(f"{name} has the same value twice: {as_typed(texts[name])}")
    return Sweep(page, varied, {name: cells[0].values[name] for name in fixed}, cells)


def shipped_sweep(book: Book, chapter: str) -> Path:
    """Where the book keeps a chapter's own sweep, if it has one."""
    page = book.path(chapter)
    return page.parent / "sweeps" / f"{page.stem}.yml"


def _separated(name: str, given: Given) -> list[str]:
    items = given.strip().strip("[]").split(",") if isinstance(given, str) else given
    if not items or not all(item.strip() for item in items):
        raise ValueError(f"{name} needs values to vary over, with none empty, as in {name}=10,30")
    return [item.strip() for item in items]


def _single(value: Any) -> Any:
    return value[0] if isinstance(value, list) else value
