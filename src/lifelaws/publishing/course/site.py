"""What the site offers of the course: slides and sheets, and never a key or an answer."""

import re

from docutils import nodes
from sphinx.application import Sphinx

from lifelaws.publishing.book import Book
from lifelaws.publishing.course.packs import PRACTICE, SHEET, SLIDES, packs_of
from lifelaws.publishing.course.plan import PLAN, read_lessons
from lifelaws.publishing.offers import saving_script
from lifelaws.publishing.results import ExecutedBook

FOLDER = "course"
LABELS = {SLIDES: "slides", SHEET: "exercise sheet", PRACTICE: "more exercises, for practice"}


def course_files(book: Book, executed: ExecutedBook) -> dict[str, str]:
    """The files by their paths within the site. Making them executes nothing."""
    if executed.partial or PLAN not in book.names:
        return {}
    files = {}
    for pack in packs_of(book, read_lessons(book), executed.notebooks):
        for name, text in pack.public_files(book, executed.notebooks).items():
            path = f"{FOLDER}/{pack.lesson.folder}/{name}"
            files[path] = text
            if name != SLIDES:
                files[f"{path}.js"] = saving_script(f"{pack.lesson.folder}-{name}", text)
    return files


def link_lessons(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """End each lesson of the plan with links to those of its files that this build has made."""
    if docname != f"book/{PLAN}" or app.builder.format != "html":
        return
    files = app.config.course_files
    for section in doctree.findall(nodes.section):
        if number := re.match(r"(\d+)\. ", section[0].astext()):
            folder = f"lesson-{int(number[1]):02}"
            made = (each for each in LABELS if f"{FOLDER}/{folder}/{each}" in files)
            if links := [_link(folder, name) for name in made]:
                line = f"<p><strong>Materials:</strong> {'; '.join(links)}.</p>"
                item = nodes.list_item("", nodes.raw("", line, format="html"))
                next(section.findall(nodes.bullet_list)).append(item)


def _link(folder: str, name: str) -> str:
    saved = "" if name == SLIDES else f' class="saved-file" download="{folder}-{name}"'
    return f'<a href="../../{FOLDER}/{folder}/{name}"{saved}>{LABELS[name]}</a>'
