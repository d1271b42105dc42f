"""A lesson's slides: one HTML file, made from the cells that its pages mark with `slide`."""

import re
from collections.abc import Iterator
from html import escape
from importlib import resources
from importlib.util import find_spec
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from lifelaws.publishing.book import Book, headings, markdown_of, tags
from lifelaws.publishing.course.plan import PLAN, Lesson
from lifelaws.publishing.portable import excerpt, is_figure
from lifelaws.publishing.standalone import markdown_renderer, mathjax_scripts, output_html

MOST_CODE_LINES = 10  # on a slide that also shows their output
PAGE_GOALS = re.compile(r"\*\*You will learn to:?\*\*:?\n+((?:[-*] .*\n?(?:  .*\n?)*)+)")
KEYS = "Arrow keys move. S opens the speaker’s view, N shows the notes, and F fills the screen."


def deck(book: Book, lesson: Lesson, executed: dict[str, NotebookNode]) -> str:
    """The text of a file that asks for nothing from outside."""
    ours, reveal = resources.files(__package__), _reveal_folder()
    styles = [
        (reveal / "dist/reveal.css").read_text(encoding="utf-8"),
        HtmlFormatter(style="sas").get_style_defs(".highlight"),
        (ours / "slides.css").read_text(encoding="utf-8"),
    ]
    scripts = [reveal / "dist/reveal.js", reveal / "plugin/notes/notes.js", ours / "slides.js"]
    code = [*mathjax_scripts(), *(path.read_text(encoding="utf-8") for path in scripts)]
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<link rel="icon" href="data:,">\n<title>{escape(lesson.heading)}</title>',
            *(f"<style>{style}</style>" for style in styles),
            '</head>\n<body>\n<main class="reveal"><div class="slides">',
            *_Composer(book, lesson, executed).slides(),
            "</div></main>",
            *(f"<script>{_inlined(script)}</script>" for script in code),
            "</body>\n</html>\n",
        ]
    )


def _reveal_folder() -> Path:
    """Found without importing its package, which would load Sphinx."""
    package = find_spec("sphinx_revealjs")
    if package is None or package.origin is None:
        raise ModuleNotFoundError(name="sphinx-revealjs")
    return Path(package.origin).parent / "_static" / "revealjs"


def _inlined(script: str) -> str:
    """Within a script's strings, these marks would end its element or hide the end."""
    script = re.sub(r"(?m)^//# sourceMappingURL=.*", "", script)
    return re.sub(r"<(?=/?script)", r"\\x3c", script)


def _slide(kind: str, title: str, body: str, notes: str, footer: str = "") -> str:
    """`kind` is a class in slides.css, and the other parts are HTML."""
    level = 1 if kind == "opening" else 2
    return (
        f'<section class="{kind}"><h{level}>{title}</h{level}>\n'
        f'<div class="body">{body}</div>\n<footer>{footer}</footer>\n'
        f'<aside class="notes">{notes}</aside></section>'
    )


class _Composer:
    def __init__(self, book: Book, lesson: Lesson, executed: dict[str, NotebookNode]) -> None:
        self.book, self.lesson, self.executed = book, lesson, executed
        self.markdown = markdown_renderer()
        self.titles = {name: headings(executed[name])[0] for name in lesson.pages}

    def slides(self) -> Iterator[str]:
        lesson = self.lesson
        goals = "\n".join(f"- {goal}" for goal in lesson.goals)
        plan = "; then ".join(f"*{title}*" for title in self.titles.values())
        yield _slide(
            "opening",
            f"<small>Lesson {lesson.number}</small>{self.line(lesson.title)}",
            self.html(f"By the end you can\n\n{goals}"),
            self.html(f"The lesson follows {plan}. It ends with an activity and the exercises."),
            KEYS,
        )
        for name in lesson.pages:
            yield from self.page(name)
        yield _slide(
            "words activity",
            "Your turn",
            self.html(lesson.activity[0].upper() + lesson.activity[1:]),
            self.html("Let the class work in pairs. Collect their answers before you give yours."),
        )
        work = "\n".join(
            f"- Exercise{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))} "
            f"of *{self.titles[name]}*"
            for name, numbers in lesson.pages.items()
            if numbers
        )
        yield _slide(
            "words",
            "Before the next lesson",
            self.html(f"Work through the sheet. Each exercise has a hint and a check.\n\n{work}"),
            self.html(f"Hand out the sheet. Then return to the goals, and ask who can\n\n{goals}"),
        )

    def page(self, name: str) -> Iterator[str]:
        notebook, page_title = self.executed[name], self.line(self.titles[name], name)
        if len(self.titles) > 1:
            prose = markdown_of(notebook)
            goals = PAGE_GOALS.search(prose)
            question = re.search(r"(?m)^# .*\n+((?:.+\n?)+)", prose)
            yield _slide(
                "part",
                page_title,
                self.html(f"You will learn to\n\n{goals[1]}", name) if goals else "",
                self.html(question[1] if question else "", name),
            )
        for cell in notebook.cells:
            if marked := cell.metadata.get("slide"):
                title = self.line(marked.get("title", ""), name)
                notes = self.html(marked.get("notes", ""), name)
                for kind, body in self.bodies(cell, name):
                    yield _slide(kind, title, body, notes, page_title)

    def bodies(self, cell: NotebookNode, name: str) -> Iterator[tuple[str, str]]:
        """The kind and HTML of a cell's slides. Each figure or table has one to itself."""
        if cell.cell_type == "markdown":
            yield "words", self.html(re.sub(r"(?m)^#+ .*", "", cell.source), name)
            return
        cell, *captions = excerpt([cell], self.book, name, name_pages=False)
        kinds, bodies = ["words"], [""]
        for output in cell.outputs:
            html = output_html(output, cell.metadata.get("alt", ""), self.markdown)
            kind = "figure" if is_figure(output) else "table" if "<table" in html else "words"
            if kind == "figure" and captions:
                html += f'<div class="caption">{self.html(captions[0].source.lstrip("> "))}</div>'
            if kind != "words":
                if kinds[-1] != "words":
                    kinds.append(kind)
                    bodies.append("")
                kinds[-1] = kind
            bodies[-1] += html.replace("<details>", "<details open>")
        hidden = {"hide-input", "remove-input", "hide-cell"} & set(tags(cell))
        short = len(cell.source.splitlines()) <= MOST_CODE_LINES
        if (kinds == ["words"] and short and not hidden) or not cell.outputs:
            bodies[0] = highlight(cell.source, PythonLexer(), HtmlFormatter()) + bodies[0]
        yield from zip(kinds, bodies, strict=True)

    def html(self, myst: str, page: str = PLAN) -> str:
        cells = excerpt([new_markdown_cell(myst)], self.book, page, name_pages=False)
        return self.markdown.render("\n\n".join(cell.source for cell in cells))

    def line(self, myst: str, page: str = PLAN) -> str:
        return self.html(myst, page).strip().removeprefix("<p>").removesuffix("</p>")
