"""Make a rerun's notebook true to its settings, and open it with them and the main results."""

import copy
import re
from collections.abc import Iterator
from typing import Any

from markdown_it import MarkdownIt
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from lifelaws._base.display import printable
from lifelaws.publishing.book import MAIN_RESULT, PUBLISHED_ONLY, Page, numbered, tags
from lifelaws.publishing.parameters import as_typed, parameters_of, run_command
from lifelaws.publishing.portable import anchor, as_text

# As Python prints a warning: its place, its class, its text, and perhaps the line that caused it.
PLACE = r"[^\n]*?:\d+: \w*Warning: "
WARNING = re.compile(rf"^{PLACE}(.*(?:\n(?!  |{PLACE}).+)*)\n+(?:  .*\n)?", re.MULTILINE)
COPIES = "# Copies of results from below. Running the notebook again clears them."


def report(notebook: NotebookNode, page: Page, values: dict[str, Any]) -> NotebookNode:
    """Rearrange a portable notebook, which was executed with `values`. It still runs whole."""
    parameters = parameters_of(page)
    changed = {name: value for name, value in values.items() if value != parameters[name].default}
    cells = [piece for cell in notebook.cells for piece in _cut_at_headings(cell)]
    cells = [cell for cell in cells if _level(cell) != 1]
    if changed:
        cells = _without_dead_links(_without_empty_headings(list(_true_anywhere(cells))))
    warnings = list(dict.fromkeys(text for cell in cells for text in _reword_warnings(cell)))

    opening = [new_markdown_cell(f"# {page.title}\n\n{_settings(page, changed)}")]
    if warnings:
        listed = "\n".join(f"- {as_text(warning)}" for warning in warnings)
        opening.append(new_markdown_cell(f"## Warnings\n\n{listed}"))
    if results := list(_main_results(cells)):
        hidden = {"tags": ["remove-input"], "jupyter": {"source_hidden": True}}
        opening.append(new_markdown_cell("## Main results"))
        opening.append(new_code_cell(COPIES, outputs=results, metadata=hidden))
        for cell in cells:
            if _level(cell) == 2:
                cell.metadata.tags = ["folded-section"]
    opening.append(new_markdown_cell("## The chapter at these settings"))
    notebook.cells = numbered(opening + cells)
    notebook.metadata.warnings = warnings
    return notebook


def _settings(page: Page, changed: dict[str, Any]) -> str:
    rows = ["| Setting | This run | Published | Meaning |", "|:--|:--|:--|:--|"]
    for name, parameter in parameters_of(page).items():
        published = _shown(parameter.default)
        if name in changed:
            this_run = f"**{_shown(changed[name])}**"
            rows.append(f"| `{name}` | {this_run} | {published} | {as_text(parameter.help)} |")
        elif as_typed(parameter.default):
            rows.append(f"| `{name}` | {published} | the same | {as_text(parameter.help)} |")
    difference = (
        "The settings in bold differ from the published ones, so passages that hold only at the "
        "published settings are left out."
        if changed
        else "Every setting is the published one."
    )
    paragraphs = [
        f"A rerun of a chapter of *Lifetime Distributions, Recomputed*. {difference}",
        "\n".join(rows) if len(rows) > 2 else "",
        f"To repeat it:\n\n    {printable(run_command(page.name, changed))}",
    ]
    return "\n\n".join(filter(None, paragraphs))


def _shown(value: object) -> str:
    return as_text(as_typed(value, ", ").strip()) or "none"


def _cut_at_headings(cell: NotebookNode) -> Iterator[NotebookNode]:
    """Give each heading a cell of its own."""
    if cell.cell_type != "markdown":
        yield cell
        return
    lines, cuts = cell.source.split("\n"), [0]
    for token in MarkdownIt().parse(cell.source):
        if token.type == "heading_open" and token.markup[0] == "#" and token.map:
            cuts += token.map
    for start, end in zip(cuts, [*cuts[1:], None], strict=True):
        if text := "\n".join(lines[start:end]).strip("\n"):
            yield new_markdown_cell(text, metadata=copy.deepcopy(cell.metadata))


def _level(cell: NotebookNode) -> int:
    """The level of a heading, and 0 for any other cell."""
    marks = re.match(r"#+(?= )", cell.source) if cell.cell_type == "markdown" else None
    return len(marks[0]) if marks else 0


def _true_anywhere(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    """Published-only code stays, out of sight, because later cells may need what it defines."""
    for cell in cells:
        if PUBLISHED_ONLY not in tags(cell):
            yield cell
        elif cell.cell_type == "code":
            cell.outputs = []
            cell.metadata.tags.append("remove-cell")
            cell.metadata.jupyter = NotebookNode(source_hidden=True)
            yield cell


def _without_empty_headings(cells: list[NotebookNode]) -> list[NotebookNode]:
    shown = [cell for cell in cells if cell.cell_type == "markdown" or _shows_something(cell)]
    empty, below = set(), 1  # the level of the next thing that stays
    for cell in reversed(shown):
        if 0 < below <= _level(cell):
            empty.add(id(cell))
        else:
            below = _level(cell)
    return [cell for cell in cells if id(cell) not in empty]


def _shows_something(cell: NotebookNode) -> bool:
    return "remove-cell" not in tags(cell) and bool(cell.outputs or "jupyter" not in cell.metadata)


def _without_dead_links(cells: list[NotebookNode]) -> list[NotebookNode]:
    """A link to a section that was left out becomes plain words."""
    alive = {"#", *(anchor(cell.source.lstrip("# ")) for cell in cells if _level(cell))}
    link = re.compile(r"\[((?:[^\[\]]|\[[^\[\]]*\])*)\]\((#[^)\s]*)\)")
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = link.sub(lambda m: m[0] if m[2] in alive else m[1], cell.source)
    return cells


def _reword_warnings(cell: NotebookNode) -> list[str]:
    """Turn a cell's warnings into sentences, with no path or line of code, and return them."""
    sentences: list[str] = []

    def reword(warning: re.Match[str]) -> str:
        text = re.sub(
            r"^[a-z](?=[a-z]* )", lambda first: first[0].upper(), " ".join(warning[1].split())
        )
        text = text.rstrip(".") + "."
        repeated = text in sentences
        sentences.append(text)
        return "" if repeated else f"Warning: {text}\n"

    for output in cell.get("outputs", []):
        if output.get("name") == "stderr":
            output.text = WARNING.sub(reword, output.text)
    if "outputs" in cell:
        cell.outputs = [output for output in cell.outputs if output.get("text") != ""]
    return sentences


def _main_results(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    """Copies of the outputs of the cells tagged main-result, with their captions."""
    for cell in cells:
        if MAIN_RESULT not in tags(cell):
            continue
        if cell.cell_type == "markdown":
            yield new_output("display_data", {"text/markdown": cell.source})
        for output in cell.get("outputs", []):
            if "data" in output:  # without our own metadata, or each table would count twice
                kept = {key: value for key, value in output.metadata.items() if "/" in key}
                kept["alt"] = cell.metadata.get("alt", "")
                yield new_output("display_data", output.data, metadata=kept)
            elif output.get("name") == "stdout":
                yield output
