"""Turn a page into a notebook that plain JupyterLab can show: no MyST directive or role is left."""

import copy
import posixpath
import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from urllib.parse import quote

from myst_parser.mdit_to_docutils.base import default_slugify
from nbformat import NotebookNode, from_dict
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lifelaws._base.display import printable
from lifelaws.publishing.book import KERNELSPEC, Book, headings, numbered, shown, tags
from lifelaws.publishing.citations import references

FENCE = re.compile(
    r"^(?P<indent> *)(?P<fence>`{3,}|:{3,})(?:\{(?P<name>[\w-]+)\})?(?P<title>[^\n]*)\n"
    r"(?P<body>.*?)^ *(?P=fence)[`:]* *$",
    re.MULTILINE | re.DOTALL,
)
OPTIONS = re.compile(r"\A(?:---\n.*?\n---\n|(?: *:[\w-]+:[^\n]*\n)*)", re.DOTALL)
MATHS = r"(?<!\\)\$\$.+?\$\$|(?<!\\)\$[^$]+\$"
VERBATIM = rf"(?P<ticks>`+).+?(?P=ticks)|{MATHS}"
INLINE = re.compile(
    r"\{(?P<role>[\w:-]+)\}`(?P<content>[^`]+)`"
    r"|(?<!\\)\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)\]\((?P<path>[\w./-]*)(?:#(?P<slug>[^)\s]*))?\)"
    rf"|{VERBATIM}",
    re.DOTALL,
)
CALLOUTS = {"note", "warning", "tip", "hint", "important", "seealso", "admonition"}


def portable(
    notebook: NotebookNode,
    book: Book,
    name: str,
    *,
    siblings: Collection[str] = (),
    solutions: bool = True,
    trust_outputs: bool = True,
) -> NotebookNode:
    """A converted copy of page `name`.

    Links to `siblings`, the pages written beside this one, lead to their notebooks; other links
    become words. Without `trust_outputs`, HTML in Markdown outputs is made text.
    """
    converter = _Converter(book, name, notebook, siblings, solutions, trust_outputs)
    cells = [new for cell in copy.deepcopy(notebook.cells) for new in converter.cell(cell)]
    kept = {k: v for k, v in notebook.metadata.items() if k in ("language_info", "papermill")}
    return new_notebook(
        cells=numbered(cells), metadata=from_dict(kept | {"kernelspec": KERNELSPEC})
    )


def excerpt(
    cells: Iterable[NotebookNode], book: Book, name: str, *, name_pages: bool = True
) -> list[NotebookNode]:
    """Converted copies of some cells of page `name`, to be read away from it.

    Every link into the book becomes words, which with `name_pages` say where it led.
    """
    converter = _Converter(book, name, None, name_pages=name_pages)
    return [new for cell in cells for new in converter.cell(copy.deepcopy(cell))]


def is_figure(output: NotebookNode) -> bool:
    return any(kind.startswith("image/") for kind in output.get("data", {}))


def anchor(heading: str) -> str:
    """Jupyter names a heading by its text, with hyphens for spaces."""
    return "#" + quote(heading.replace("`", "").replace(" ", "-"))


def as_text(text: str) -> str:
    """Markdown that shows this text as it is."""
    return re.sub(r"[\\`*_\[\]<>|$&~]", r"\\\g<0>", printable(text))


@dataclass
class _Converter:
    book: Book
    name: str
    notebook: NotebookNode | None  # the whole page, unless only an excerpt is converted
    siblings: Collection[str] = ()
    solutions: bool = True
    trust_outputs: bool = True
    name_pages: bool = True
    exercises: list[str] = field(default_factory=list)  # their labels, so far
    hiding: bool = False  # inside a solution that is left out

    def cell(self, cell: NotebookNode) -> Iterator[NotebookNode]:
        inherited = {"tags": tags(cell)} if tags(cell) else {}
        if cell.cell_type == "markdown":
            for piece in self.blocks(cell.source):
                make = new_markdown_cell if piece else new_code_cell
                yield make(piece or "# Your answer", metadata=inherited)
            return
        if self.hiding:
            return
        if {"hide-input", "remove-input", "hide-cell", "remove-cell"} & set(tags(cell)):
            cell.metadata.jupyter = NotebookNode(source_hidden=True)
        cell.outputs = shown(cell)
        for output in cell.outputs:
            if text := output.get("data", {}).get("text/markdown"):
                text = "\n\n".join(self.blocks(text))
                output.data["text/markdown"] = text if self.trust_outputs else _escape_html(text)
        for key in ("slide", "vary"):  # these are for `lifelaws course`
            cell.metadata.pop(key, None)
        myst = cell.metadata.pop("mystnb", {})
        if alt := myst.get("image", {}).get("alt"):
            cell.metadata.alt = alt
        yield cell
        caption = myst.get("figure", {}).get("caption")
        if caption and (cell.execution_count is None or any(map(is_figure, cell.outputs))):
            yield new_markdown_cell(_quoted(self.inline(caption)), metadata=inherited)

    def blocks(self, text: str) -> list[str]:
        """Markdown, cut at each directive. An empty string stands for a solution left out."""
        pieces, position = [], 0
        for fence in [*(each for each in FENCE.finditer(text) if each["name"]), None]:
            prose = text[position : fence.start() if fence else None].strip("\n")
            if prose.strip() and not self.hiding:
                pieces.append(self.inline(re.sub(r"(?m)^\([\w-]+\)=$\n?", "", prose)))
            if fence:
                pieces += self.directive(fence["name"], fence["title"].strip(), fence["body"])
                position = fence.end()
        return pieces

    def directive(self, name: str, title: str, body: str) -> list[str]:
        label = re.search(r"(?m)^ *:?label: *(\S+)", body)
        body = OPTIONS.sub("", body)
        if name == "solution-end":
            self.hiding = False
            return []
        if self.hiding:
            return []
        if name in ("solution", "solution-start"):
            if not self.solutions:
                self.hiding = name == "solution-start"
                return [""]
            number = self.exercises.index(title) + 1 if title in self.exercises else title
            return [f"**Solution to exercise {number}**", *self.blocks(body)]
        if name == "bibliography":
            works = references(self.book.bibliography).values()
            return ["\n".join(f"- **{short}.** {entry}" for short, entry in works)]
        if name == "raw":
            return [body] if title == "html" else []

        title, inside = self.inline(title), self.blocks(body)
        if name in ("exercise", "exercise-start"):
            self.exercises.append(label[1] if label else "")
            heading = f"Exercise {len(self.exercises)}" + (f": {title}" if title else "")
            return ["\n\n".join([f"**{heading}**", *inside])]
        if name in CALLOUTS:
            top = [f"**{title}**"] if name == "admonition" else [f"**{name.title()}**", title]
            return [_quoted("\n\n".join(filter(None, top + inside)))]
        # Cards, drop-downs and the like: keep their words, and drop a grid's column counts.
        return [f"**{title}**", *inside] if re.search(r"[^\d\s]", title) else inside

    def inline(self, text: str) -> str:
        return INLINE.sub(self._inline, text)

    def _inline(self, match: re.Match[str]) -> str:
        if match["role"] and match["role"].startswith("cite"):
            known = references(self.book.bibliography)
            keys = [key.strip() for key in match["content"].split(",")]
            return "[" + ", ".join(known.get(key, (key,))[0] for key in keys) + "]"
        if match["role"]:
            return re.sub(r"\s*<[^>]+>$", "", match["content"])
        if match["text"] is None:
            return match[0]
        return self._link(self.inline(match["text"]), match["path"], match["slug"])

    def _link(self, text: str, path: str, slug: str | None) -> str:
        folder = posixpath.dirname(self.name)
        target = posixpath.normpath(posixpath.join(folder, path)) if path else self.name
        target = target.removesuffix(".md")
        if target == self.name and self.notebook:
            return f"[{text}]({self._anchor(target, slug) or '#'})"
        if target in self.siblings:
            return f"[{text}]({path.removesuffix('.md')}.ipynb{self._anchor(target, slug)})"
        return f"{text} (in the book: `{target}`)" if self.name_pages else text

    def _anchor(self, page: str, slug: str | None) -> str:
        if slug:
            notebook = self.notebook if page == self.name else None
            for heading in headings(notebook or self.book.page(page).notebook()):
                if default_slugify(heading) == slug:
                    return anchor(heading)
        return ""


def _quoted(text: str) -> str:
    """A block quote. Maths goes on one line, or Jupyter would typeset the > signs within it."""
    text = re.sub(MATHS, lambda maths: maths[0].replace("\n", " "), text, flags=re.DOTALL)
    return "\n".join(f"> {line}".rstrip() for line in text.splitlines())


def _escape_html(text: str) -> str:
    pattern = rf"{VERBATIM}|\\.|(?P<tag><(?=[A-Za-z/!?]))"
    return re.sub(pattern, lambda match: "&lt;" if match["tag"] else match[0], text)
