"""What the book adds to Sphinx, whether `lifelaws build` or plain Jupyter Book runs it."""

import copy
import os
import re
import shutil
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from pybtex.plugin import register_plugin
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

from lifelaws.publishing import api, charts, sections
from lifelaws.publishing.book import Book, Page, code_cells, page_name
from lifelaws.publishing.citations import WordStyle
from lifelaws.publishing.course.site import link_lessons
from lifelaws.publishing.offers import BOX_TAG, downloadable, rerun_box, write_download
from lifelaws.publishing.wheel import write_wheel

BEFORE_THE_REST, AFTER_THE_REST = 100, 900
PARAMETERS_CELL = re.compile(r"^:tags: \[parameters\b.*?^```\n", re.MULTILINE | re.DOTALL)
GITHUB = "https://github.com/"
LAUNCH_LINKS = {  # the Pages workflow fills the branch `notebooks`
    "Colab": "https://colab.research.google.com/github/{project}/blob/notebooks/{page}.ipynb",
    "Binder": "https://mybinder.org/v2/gh/{project}/notebooks?urlpath=lab/tree/{page}.ipynb",
}


def setup(app: Sphinx) -> dict[str, bool]:
    register_plugin("pybtex.style.formatting", "words", WordStyle, force=True)
    app.add_config_value("course_files", [], "env")
    app.connect("config-inited", allow_single_page, priority=BEFORE_THE_REST)
    app.connect("source-read", complete_page)
    app.connect("env-get-updated", restore_numbers, priority=BEFORE_THE_REST)
    app.connect("env-get-updated", renumber, priority=AFTER_THE_REST)
    app.connect("html-page-context", offer_notebook, priority=BEFORE_THE_REST)
    app.connect("html-page-context", charts.add_charts)
    app.connect("html-page-context", offer_launch, priority=AFTER_THE_REST)
    app.connect("doctree-resolved", tables_are_not_maths)
    app.connect("doctree-resolved", link_lessons)
    app.connect("doctree-resolved", sections.keep_former_anchors)
    app.connect("doctree-resolved", sections.fold_checks)
    app.connect("build-finished", publish_ledger_and_wheel)
    return {"parallel_read_safe": True}


def _book(app: Sphinx) -> Book:
    return Book.holding(Path(app.srcdir).resolve()) or Book.find()


def _is_single_page(app: Sphinx) -> bool:
    """`jupyter-book build PAGE.md` takes the page's own folder for the root."""
    return _book(app).root != Path(app.srcdir).resolve()


def _name(app: Sphinx, docname: str) -> str:
    path = Path(app.srcdir).resolve() / docname
    return page_name(Path(os.path.relpath(path, _book(app).root)).as_posix())


def allow_single_page(app: Sphinx, config: Config) -> None:
    """Find the book's shared files from a page's folder, and let links to other pages be words."""
    if _is_single_page(app):
        for option in ("bibtex_bibfiles", "html_static_path", "latex_additional_files"):
            config[option] = [str(_book(app).root / path) for path in config[option]]
        config["suppress_warnings"] = [*config.suppress_warnings, "myst.xref_missing"]


def complete_page(app: Sphinx, docname: str, source: list[str]) -> None:
    """Add the box on rerunning to a page of MyST. `lifelaws build` has added it already."""
    text = source[0].replace("\r\n", "\n")
    if cell := PARAMETERS_CELL.search(text):
        box = rerun_box(_book(app), Page(_name(app, docname), text))
        text = text.replace(cell[0], f'{cell[0]}\n+++ {{"tags": ["{BOX_TAG}"]}}\n\n{box}\n+++\n', 1)
    if _is_single_page(app) and "{cite" in text and "{bibliography}" not in text:
        text += "\n+++\n\n## References\n\n```{bibliography}\n```\n"
    source[0] = text


def restore_numbers(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Undo `renumber`, or Sphinx would think that the numbers moved and write every page again."""
    env.toc_fignumbers = vars(env).get("numbers_from_sphinx", env.toc_fignumbers)
    return []


def renumber(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Count exercises from 1 on each page. Figures get no number but that in their caption."""
    vars(env)["numbers_from_sphinx"] = copy.deepcopy(env.toc_fignumbers)
    for numbers in env.toc_fignumbers.values():
        numbers.pop("figure", None)
        exercises = numbers.get("exercise", {})
        for count, label in enumerate(sorted(exercises, key=exercises.__getitem__), start=1):
            exercises[label] = (count,)
    return []


def offer_notebook(
    app: Sphinx, docname: str, template: str, context: dict[str, Any], doctree: nodes.Node | None
) -> None:
    """Write the page as a plain notebook, and have the theme's download menu offer it."""
    if doctree is None or docname.startswith(f"{api.PAGE}/"):  # search, index or API entry
        return
    name, text = _name(app, docname), Path(app.env.doc2path(docname)).read_text("utf-8-sig")
    executed = Path(app.env.mystnb_config.output_folder, f"{docname}.ipynb")  # type: ignore[attr-defined]
    notebook = nbformat.read(executed, 4) if executed.is_file() else Page(name, text).notebook()
    folder = Path(app.outdir, "_sources")
    write_download(folder / f"{docname}.md", text)
    write_download(folder / f"{docname}.ipynb", downloadable(notebook, _book(app), name))
    context["ipynb_source"] = f"{docname}.ipynb"
    context["has_code"] = bool(code_cells(notebook))


def offer_launch(app: Sphinx, docname: str, _: str, context: dict[str, Any], *rest: Any) -> None:
    """Add Colab and Binder to the theme's buttons. Its own would open our MyST, as plain text."""
    if context.get("has_code") and (repository := _book(app).repository).startswith(GITHUB):
        place = {"project": repository.removeprefix(GITHUB), "page": _name(app, docname)}
        buttons = [
            {"type": "link", "text": f"{service} (untested)", "url": url.format(**place)}
            for service, url in LAUNCH_LINKS.items()
        ]
        menu = {"type": "group", "tooltip": "Run this page online", "icon": "fas fa-rocket"}
        context["header_buttons"].insert(0, menu | {"buttons": buttons, "label": "launch-buttons"})


def tables_are_not_maths(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """MyST-NB takes every LaTeX output for a formula. Ours are tables."""
    for node in list(doctree.findall(nodes.math_block)):
        latex = node.astext()
        if "text_latex" in node["classes"] and ("{tabular" in latex or "{longtable" in latex):
            node.replace_self(nodes.raw(text=latex, format="latex"))


def publish_ledger_and_wheel(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html" and not _is_single_page(app):
        write_wheel(Path(app.outdir))
        if _book(app).ledger.is_file():
            shutil.copyfile(_book(app).ledger, Path(app.outdir, "book", "ledger.csv"))
