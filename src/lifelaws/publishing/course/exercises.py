"""Read a page's exercises: the statement, hints and solution of each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from lifelaws.publishing.book import Page, code_cells, tags
from lifelaws.publishing.portable import FENCE, OPTIONS

PARTS = {"exercise", "exercise-start", "exercise-end", "hint"}
PARTS |= {"solution", "solution-start", "solution-end"}


@dataclass
class Exercise:
    page: str
    page_title: str
    number: int  # as the page shows it
    label: str
    title: str
    imports: str  # the page's first cell of imports, which is all that an exercise may rely on
    statement: list[NotebookNode] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    solution: list[NotebookNode] = field(default_factory=list)

    def __str__(self) -> str:
        return f"exercise {self.number} of {self.page}"

    @property
    def given(self) -> list[NotebookNode]:
        """The code cells of the statement, which hold its data."""
        return [cell for cell in self.statement if cell.cell_type == "code"]

    @property
    def varies(self) -> bool:
        return any(cell.metadata.get("vary") for cell in self.given)

    @property
    def working(self) -> list[str]:
        """The code of the solution."""
        return [cell.source for cell in self.solution if cell.cell_type == "code"]


def exercises_of(page: Page, executed: NotebookNode | None = None) -> list[Exercise]:
    """The page's exercises. Given the executed page, their cells keep their outputs."""
    notebook = executed or page.notebook()
    code = (cell.source for cell in code_cells(notebook) if "remove-cell" not in tags(cell))
    imports = next((source for source in code if re.search(r"(?m)^(import|from) ", source)), "")
    found: list[Exercise] = []
    inside: list[NotebookNode] = []  # the statement or solution that is open, or a list to discard
    for piece in _pieces(notebook.cells):
        if isinstance(piece, NotebookNode):
            inside.append(piece)
            continue
        name, title = piece["name"], piece["title"].strip()
        body = OPTIONS.sub("", piece["body"]).strip()
        if name == "hint":
            if found and inside is found[-1].statement:
                found[-1].hints.append(f"{title}\n{body}".strip())
            else:
                inside.append(new_markdown_cell(piece[0]))
            continue
        if name in ("exercise", "exercise-start"):
            label = re.search(r"(?m)^ *:?label: *(\S+)", piece["body"])
            if not label:
                raise ValueError(f"exercise {len(found) + 1} of {page.name} has no label")
            found.append(Exercise(page.name, page.title, len(found) + 1, label[1], title, imports))
            inside = found[-1].statement
        elif name in ("solution", "solution-start"):
            solved = [exercise for exercise in found if exercise.label == title]
            if not solved:
                raise ValueError(f"{page.name} has a solution to {title}, but no such exercise")
            inside = solved[0].solution
        if body:
            inside.append(new_markdown_cell(body))
        if not name.endswith("-start"):
            inside = []
    return found


def _pieces(cells: list[NotebookNode]) -> Iterator[NotebookNode | re.Match[str]]:
    """The cells, with Markdown cut at each directive that opens or closes part of an exercise."""
    for cell in cells:
        if cell.cell_type != "markdown":
            yield cell
            continue
        position = 0
        for fence in [*(f for f in FENCE.finditer(cell.source) if f["name"] in PARTS), None]:
            if prose := cell.source[position : fence.start() if fence else None].strip():
                yield new_markdown_cell(prose)
            if fence:
                yield fence
                position = fence.end()
