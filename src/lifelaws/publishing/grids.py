"""Grid files: a YAML mapping of `chapter`, then parameter names to values.

A sweep file is a grid file with one more key, `over`, which maps the varied names to their values.
"""

import contextlib
import re
from pathlib import Path

import yaml

from lifelaws._base.limits import MAX_GRID_BYTES
from lifelaws.publishing.book import Book, page_name
from lifelaws.publishing.parameters import Given
from lifelaws.reading.decoding import decode
from lifelaws.reading.numerals import THIN_SPACES


def read_grid(path: Path) -> tuple[str | None, dict[str, Given]]:
    """The chapter, if the file names one, and the values as they were typed."""
    chapter, over, values = read_sweep(path)
    if over:
        raise ValueError(f"{path} is a sweep; run it with `lifelaws sweep --file`")
    return chapter, values


def read_sweep(path: Path) -> tuple[str | None, dict[str, Given], dict[str, Given]]:
    """The chapter, the values that vary, and the fixed ones.

    YAML's own guesses at types are not used: it takes 1e-3 for text and 010 for eight.
    """
    with path.open("rb") as file:
        data = file.read(MAX_GRID_BYTES + 1)
    if len(data) > MAX_GRID_BYTES:
        raise ValueError(f"{path} is above the limit of {MAX_GRID_BYTES:,} bytes for a grid")
    text = _decoded(data, path)
    try:
        document = yaml.compose(text, Loader=yaml.BaseLoader)
    except RecursionError:
        raise ValueError(f"{path} nests lists in lists; expected `name: [value, value]`") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise ValueError(f"{path}{line} is not valid YAML: {error.problem}") from error
    except yaml.YAMLError as error:
        raise ValueError(f"{path} is not UTF-8 text; save it as UTF-8") from error
    if not isinstance(document, yaml.MappingNode):
        raise ValueError(f"{path} must hold lines of the form `name: value`")

    varied: list[tuple[yaml.Node, yaml.Node]] = []
    fixed = []
    for key, value in document.value:
        if key.value == "over" and isinstance(value, yaml.MappingNode):
            varied += value.value
        else:
            fixed.append((key, value))
    values = _values(fixed, text, path)
    chapter = values.pop("chapter", None)
    if isinstance(chapter, list):
        raise ValueError(f"{path}: a grid is for one chapter, not a list")
    return page_name(chapter) if chapter else None, _values(varied, text, path), values


def _values(pairs: list[tuple[yaml.Node, yaml.Node]], text: str, path: Path) -> dict[str, Given]:
    values: dict[str, Given] = {}
    for key, value in pairs:
        place = f"{path}, line {key.start_mark.line + 1}"
        items = value.value if isinstance(value, yaml.SequenceNode) else [value]
        if not all(isinstance(node, yaml.ScalarNode) for node in [key, *items]):
            raise ValueError(f"{place}: expected `name: value` or `name: [value, value]`")
        if key.value in values:
            raise ValueError(f"{place}: {key.value} is given twice")
        if _has_commas_in_numbers(text[value.start_mark.index : value.end_mark.index]):
            raise ValueError(
                f"{place}: some commas of {key.value} seem to lie inside numbers; write 1.5 and "
                "1000, with a space after every comma between values"
            )
        is_list = isinstance(value, yaml.SequenceNode)
        values[key.value] = [item.value for item in items] if is_list else value.value
    return values


def _decoded(data: bytes, path: Path) -> str:
    """Unicode text, with plain spaces for the tabs and no-break spaces that YAML cannot take."""
    with contextlib.suppress(ValueError):
        text, guesses = decode(data)
        if not guesses:
            return re.sub(f"[\t{THIN_SPACES}]", " ", text)
    raise ValueError(f"{path} is not UTF-8 text; save it as UTF-8")


def _has_commas_in_numbers(written: str) -> bool:
    """As in [0,5, 1,25], which YAML takes for four numbers."""
    written = re.sub(r"(^|\s)#.*", "", written)
    return bool(
        re.search(r"(?<![\d.])\d+,\d+(?![\d.])", written) and re.search(r"\d,\s+\d", written)
    )


def shipped_grids(book: Book, chapter: str) -> dict[str, Path]:
    """A chapter's grids/<page>-<name>.yml files, by name."""
    page = book.path(chapter)
    paths = sorted(page.parent.glob(f"grids/{page.stem}-*.yml"))
    ours = [path for path in paths if read_grid(path)[0] == chapter]
    return {path.stem.removeprefix(f"{page.stem}-"): path for path in ours}


def find_grid(book: Book, chapter: str | None, grid: str) -> Path:
    """A file of the user's, a path within the book, or the name of one of the chapter's grids."""
    named = shipped_grids(book, book.page(chapter).name) if chapter else {}
    for path in (Path(grid), book.root / grid, named.get(grid)):
        if path and path.exists() and not path.is_dir():
            return path
    others = f"; the grids of {chapter} are {', '.join(named)}" if named else ""
    raise ValueError(f"there is no grid file {grid}{others}")
