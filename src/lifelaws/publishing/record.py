"""The record: what each page shows, as text, and the rule by which two runs of it agree."""

import csv
import difflib
import io
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import zip_longest

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from lifelaws._base.layout import FIGURE_KEY
from lifelaws.publishing.book import shown

Record = dict[str, list[str]]  # the lines of each output, by a name such as "table means"
Exceptions = Mapping[str, float]  # by a pattern of lines: how far their numbers may move

# One rule for the book. Words and whole numbers must be equal. Another processor rounds other
# numbers differently, and so ends a search a little elsewhere.
RELATIVE_NOISE = 1e-3
ABSOLUTE_NOISE = 1e-12
LONGEST_LISTING = 1000  # lines; of a longer HTML listing, every SAMPLING-th is kept
SAMPLING = 30

NUMBER = re.compile(r"(?<![\w#.])([-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?!\.?\d)")


def record_of(notebook: NotebookNode) -> Record:
    """What an executed page shows."""
    record: Record = {}
    seen: Counter[str] = Counter()
    heading = ""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            found = re.findall(r"(?m)^(?:#+ +|```\{solution-start\} )(.+?) *$", cell.source)
            heading = found[-1] if found else heading
        for output in shown(cell):
            name, lines = _described(output, cell, f'under "{heading}"')
            seen[name] += 1
            tidy = [" ".join(line.split()) for line in lines if line.strip()]
            record[name if seen[name] == 1 else f"{name} ({seen[name]})"] = tidy
    return record


def as_text(record: Record) -> str:
    return "\n".join("\n  ".join([name, *lines]) + "\n" for name, lines in record.items())


def from_text(text: str) -> Record:
    blocks = (block.strip("\n").split("\n") for block in text.split("\n\n") if block.strip())
    return {name: [line.strip() for line in lines] for name, *lines in blocks}


def differences(
    recorded: Record, fresh: Record, exceptions: Exceptions | None = None
) -> Iterator[str]:
    """A message for each output that is new or gone, and for each line that changed."""
    for name in recorded | fresh:
        if name not in fresh or name not in recorded:
            yield f"{name}: {'no longer shown' if name in recorded else 'not in the record'}"
            continue
        for old, new in _paired(recorded[name], fresh[name]):
            if old is None or new is None or not agree(old, new, exceptions):
                yield f"{name}\n    was: {old or '(nothing)'}\n    now: {new or '(nothing)'}"


def refreshed(recorded: Record, fresh: Record, exceptions: Exceptions | None = None) -> Record:
    """The fresh record, with the old form of each line that agrees, so that no diff is noise."""
    return {
        name: [
            old if old is not None and agree(old, new, exceptions) else new
            for old, new in _paired(recorded.get(name, []), lines)
            if new is not None
        ]
        for name, lines in fresh.items()
    }


def agree(old: str, new: str, exceptions: Exceptions | None = None) -> bool:
    """Whether two lines differ by no more than rounding noise."""
    before, after = NUMBER.split(old), NUMBER.split(new)
    slack = max(
        (gap for lines, gap in (exceptions or {}).items() if re.match(lines, old)), default=0
    )
    pairs = zip(before[1::2], after[1::2], strict=True)
    return before[::2] == after[::2] and all(_close(*pair, slack) for pair in pairs)


def _close(old: str, new: str, slack: float) -> bool:
    first, second = (float(text.replace("−", "-")) for text in (old, new))
    if re.fullmatch(r"[-−\d]+", old + new):
        return abs(first - second) <= slack
    return math.isclose(first, second, rel_tol=RELATIVE_NOISE, abs_tol=max(ABSOLUTE_NOISE, slack))


def _paired(old: list[str], new: list[str]) -> Iterator[tuple[str | None, str | None]]:
    """Each old line beside the new line that stands for it. None marks one added or dropped."""
    if len(old) == len(new):
        yield from zip(old, new, strict=True)
        return
    matcher = difflib.SequenceMatcher(None, old, new, autojunk=False)
    for _, start, end, new_start, new_end in matcher.get_opcodes():
        yield from zip_longest(old[start:end], new[new_start:new_end])


def _described(output: NotebookNode, cell: NotebookNode, place: str) -> tuple[str, list[str]]:
    data, metadata = output.get("data", {}), output.get("metadata", {})
    if FIGURE_KEY in metadata:
        name = cell.metadata.get("mystnb", {}).get("figure", {}).get("name")
        return f"figure {name or place}", metadata[FIGURE_KEY]
    if any(kind.startswith("image/") for kind in data):
        raise ValueError(f"the image {place} is no Matplotlib figure, so it cannot be recorded")
    if table := metadata.get("lifelaws"):
        shown = _visible(data["text/html"]) if "text/html" in data else []
        return f"table {table['name']}", [*shown, "The values, unrounded:", *_values(table)]
    if "text/html" in data:
        return f"output {place}", _visible(data["text/html"])
    if "text/markdown" in data:
        return f"sentence {place}", data["text/markdown"].splitlines()
    return f"output {place}", data.get("text/plain", output.get("text", "")).splitlines()


def _visible(html: str) -> list[str]:
    """The text that a reader sees, with a line for each paragraph and each row of a table."""
    page = BeautifulSoup(" ".join(html.split()), "html.parser")
    for element in page.select("style, script"):
        element.decompose()
    for element in page.select("td, th"):
        element.append(" | ")
    for element in page.select("small, sup, span, option"):
        element.insert(0, " ")
    for element in page.select("tr, p, li, div, summary, caption, br"):
        element.insert_before("\n")
        element.insert_after("\n")
    lines = [line.rstrip(" |") for line in page.get_text().splitlines() if line.strip(" |")]
    if len(lines) > LONGEST_LISTING:
        return [f"{len(lines)} lines, of which one in {SAMPLING}:", *lines[::SAMPLING]]
    return lines


def _values(table: NotebookNode) -> list[str]:
    """A table's saved numbers. The ledger itself holds the other columns of its rows."""
    rows = list(csv.reader(io.StringIO(table["csv"])))
    if table["ledger"]:
        wanted = [rows[0].index(column) for column in ("id", "recomputed")]
        rows = [[row[column] for column in wanted] for row in rows]
    return [", ".join(map(_rounded, row)) for row in rows]


def _rounded(field: str) -> str:
    if re.fullmatch(r"-?\d+(\.\d+(e[-+]?\d+)?|e[-+]?\d+)", field):
        return repr(float(f"{float(field):.6g}") + 0.0)
    return field
