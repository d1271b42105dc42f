"""Hand executed pages to Jupyter Book.

Sphinx does not warn again about a page that it does not read again. So its earlier work is reused
only if that build passed, and nothing has changed since but the wording of some paragraphs.
"""

import copy
import json
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

import yaml
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from lifelaws._base.layout import FIGURE_KEY
from lifelaws.publishing.book import Book, Page, code_cells, markdown_of, tags
from lifelaws.publishing.course.site import course_files
from lifelaws.publishing.dependencies import digest_of, installed_versions, library_digest
from lifelaws.publishing.files import publish, scratch_folder, sources_in
from lifelaws.publishing.offers import BOX_TAG, rerun_box, write_download
from lifelaws.publishing.results import ExecutedBook

# At the default threshold, collecting garbage takes over a quarter of Sphinx's time.
JUPYTER_BOOK = "import gc; gc.set_threshold(50_000); from jupyter_book.cli.main import main; main()"
# What another page can refer to: headings, labels, directives and their options, and citations.
STRUCTURE = re.compile(r"(?m)^[ >]*(?:#|:|```|\(.*\)=).*|^.+\n[=-]+$|\$\$ *\(.+\)|\{cite.*?`.*?`")


def write_site(book: Book, executed: ExecutedBook, out: Path, cache: Path) -> None:
    course = course_files(book, executed)
    with scratch_folder() as scratch:
        folder = scratch if executed.partial else (cache / "_site").resolve()
        site = render(book, executed, folder, "html", course)
        for page in executed.pages:  # the download of a page's source, in place of its staged form
            write_download(site / "_sources" / "book" / f"{page.name}.md", page.text)
        paths = (path for path in site.rglob("*") if path.is_file())
        files = {path.relative_to(site).as_posix(): path.read_bytes() for path in paths}
    publish(files | course, out, "build", overwrite=True)


def render(
    book: Book, executed: ExecutedBook, folder: Path, builder: str, course: Iterable[str] = ()
) -> Path:
    """Build with Sphinx's "html" or "latex" builder under `folder`, and return the output.

    `course` names the lessons' files, for the course plan to link to.
    """
    source, passed = folder / "source", folder / "passed"
    files, notebooks = _staged(book, executed, course)
    frame = _frame(files, notebooks, source)
    if source.exists() and not (passed.is_file() and passed.read_text(encoding="utf-8") == frame):
        shutil.rmtree(source)
    passed.unlink(missing_ok=True)
    for name, notebook in notebooks.items():  # a page keeps its .md name, which links rely on
        files[f"book/{name}.md"] = json.dumps(notebook, indent=1, sort_keys=True).encode()
    for name, data in files.items():
        if not (path := source / name).is_file() or path.read_bytes() != data:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)

    command = [sys.executable, "-X", "utf8", "-c", JUPYTER_BOOK, "build"]
    command += [str(source), "--builder", builder, "--warningiserror", "--keep-going", "-q"]
    finished = subprocess.run(
        command, capture_output=True, encoding="utf-8", errors="replace", check=False
    )
    if finished.returncode:
        # Drop Jupyter Book's own traceback, which only says that Sphinx failed.
        log = re.sub(r"(?s)Traceback[^\n]*\n  File \"<string>\".*", "", finished.stderr)
        print(log.replace(str(source), str(book.root)).strip(), file=sys.stderr)
        raise ValueError("Sphinx reported the problems above, and warnings count as errors")
    passed.write_text(frame, encoding="utf-8")
    return source / "_build" / builder


def _frame(files: dict[str, bytes], notebooks: dict[str, NotebookNode], source: Path) -> str:
    """A digest of everything in a build but the wording of its paragraphs."""
    pages = {
        name: [
            notebook.metadata.get("former_headings"),
            [[cell.source, cell.metadata, cell.outputs] for cell in code_cells(notebook)],
            STRUCTURE.findall(markdown_of(notebook)),
        ]
        for name, notebook in notebooks.items()
    }
    return digest_of(pages, files, str(source), library_digest(), installed_versions())


def _staged(
    book: Book, executed: ExecutedBook, course: Iterable[str]
) -> tuple[dict[str, bytes], dict[str, NotebookNode]]:
    """What Sphinx is given: the files other than pages by their paths, and the executed pages."""
    sources = sources_in(book.root / "book", "book")
    files = {name: data for name, data in sources.items() if not name.endswith(".md")}
    files["book/ledger.csv"] = executed.ledger.encode()
    files["_toc.yml"] = (book.root / "_toc.yml").read_bytes()

    config = book.config
    config["execute"]["execute_notebooks"] = "off"
    sphinx = config["sphinx"]["config"]
    sphinx["nb_custom_formats"] = {".md": ["nbformat.reads", {"as_version": 4}, False]}
    sphinx["course_files"] = list(course)
    notebooks = copy.deepcopy(executed.notebooks)
    for page in executed.pages:
        _add_rerun_box(book, page, notebooks[page.name])
        _mark_figures_of_several_panels(notebooks[page.name])
    if executed.partial:
        # A link to a page that is left out becomes words. A link to no page at all still fails.
        absent = [f"book/{name}" for name in book.names if name not in notebooks]
        files |= {f"{name}.md": b"" for name in absent}
        sphinx["nitpick_ignore_regex"] = [["myst", re.escape(name)] for name in absent]
        chapters = [{"file": f"book/{name}"} for name in notebooks]
        toc = {"format": "jb-book", "root": "book/preview", "chapters": chapters}
        files["_toc.yml"] = yaml.safe_dump(toc).encode()
        notebooks["preview"] = _preview_front_page(executed.pages).notebook()
    files["_config.yml"] = yaml.safe_dump(config).encode()
    return files, notebooks


def _add_rerun_box(book: Book, page: Page, notebook: NotebookNode) -> None:
    place = next((i for i, cell in enumerate(notebook.cells) if "parameters" in tags(cell)), None)
    if place is not None:
        box = new_markdown_cell(rerun_box(book, page), metadata={"tags": [BOX_TAG]})
        box.id = BOX_TAG
        notebook.cells.insert(place + 1, box)
        lines = notebook.metadata.source_map  # where each cell starts, for Sphinx's warnings
        lines.insert(place + 1, lines[place])


def _mark_figures_of_several_panels(notebook: NotebookNode) -> None:
    """Give them the class by which the style sheet keeps them readable on a phone."""
    for cell in notebook.cells:
        figures = (each.get("metadata", {}).get(FIGURE_KEY, []) for each in cell.get("outputs", []))
        if any(line.startswith("panel 2 ") for lines in figures for line in lines):
            cell.metadata.setdefault("mystnb", {}).setdefault("image", {})["classes"] = "panels"


def _preview_front_page(pages: list[Page]) -> Page:
    text = "# Preview\n\nOnly some pages were built. Links to the others are plain words.\n"
    if not any("```{bibliography}" in page.text for page in pages):
        text += "\n```{bibliography}\n:all:\n```\n"
    return Page("preview", text)
