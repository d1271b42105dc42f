"""Every chapter, rerun at other settings, gives a report that holds data and nothing stale.

The settings are each chapter's quick grid, and those in settings/*.yml.
"""

import re
from pathlib import Path

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from matplotlib.figure import Figure

from lifelaws._base.layout import FIGURE_KEY
from lifelaws.publishing.book import MAIN_RESULT, PUBLISHED_ONLY, Book, tags
from lifelaws.publishing.capture import describe
from lifelaws.publishing.grids import read_grid, shipped_grids
from lifelaws.publishing.parameters import checked_values, parameters_of
from lifelaws.publishing.portable import is_figure
from lifelaws.publishing.rerun import rerun

BOOK = Book.find()
CHAPTERS = [page.name for page in BOOK.pages() if "[parameters" in page.text]
SETTINGS = {
    chapter: cases
    for path in sorted(Path(__file__).parent.glob("settings/*.yml"))
    for chapter, cases in yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader).items()
}
CASES = [(name, case) for name in CHAPTERS for case in ["quick", *SETTINGS.get(name, {})]]
DATA_LISTS = {"times", "removed"}  # the values of one sample, and not settings to compare
# What only other settings bring out: a missing number, "1 units", "± 0.000", "divide them by 1".
STRAY = re.compile(
    r".{0,60}(?:\bnan\b|ipykernel|± 0\.0+\b|values by 1, "
    r"|(?<![\w.,])1 (?:units|failures|fits|steps|settings|comparisons)\b)"
)
PLOTTED = re.compile(r"(?!legend|title|text).* (?:y|height|values|levels|through): (.*)")


def figure_faults(lines):
    """What is wrong with a figure, given the lines that describe it in the record's form."""
    panels = {}
    for line in lines:
        if found := re.match(r"(panel \d+) (.*)", line):
            panels.setdefault(found[1], []).append(found[2])
    for panel, parts in panels.items():
        arrays = [found[1] for found in map(PLOTTED.fullmatch, parts) if found]
        labelled = any(re.match(r'title|. axis "[^"]', part) for part in parts)
        if (arrays or labelled) and not any(re.search(r"\d\.\d|\de", array) for array in arrays):
            yield f"{panel} is empty"
        if any(part.startswith("invisible point") for part in parts):
            yield f"{panel} has a line of one point and no marker"


def faults(notebook, html):
    main = [cell for cell in notebook.cells if MAIN_RESULT in tags(cell)]
    shown = [output for cell in main for output in cell.get("outputs", [])]
    if not any(is_figure(each) or "text/html" in each.get("data", {}) for each in shown):
        yield "no main-result cell shows a table or a figure"
    for cell in notebook.cells:
        if PUBLISHED_ONLY in tags(cell) and (cell.cell_type == "markdown" or cell.outputs):
            yield f"a published-only cell shows: {cell.source[:60]}"
        for output in cell.get("outputs", []):
            for fault in figure_faults(output.get("metadata", {}).get(FIGURE_KEY, [])):
                yield f"{fault}, in the figure: {cell.metadata.get('alt', cell.source)[:80]}"

    body = BeautifulSoup(html.partition("<script>MathJax")[0], "html.parser").body
    for code in body.select("details.code, style"):
        code.decompose()
    text = body.get_text(" ")
    yield from (f"stray text: {each}" for each in STRAY.findall(text))
    exercises = re.findall(r"Exercise (\d+)\b", " ".join(each.text for each in body("strong")))
    solutions = re.findall(r"Solution to exercise (\d+)", text)
    if set(exercises) != set(solutions):
        yield f"the exercises {exercises} have the solutions {solutions}"


def captions_without_figures(page, notebook):
    """A caption is the quotation that follows a code cell which has one in the page."""
    captioned = [
        cell.source for cell in page.notebook().cells if "figure" in cell.metadata.get("mystnb", {})
    ]
    for cell, following in zip(notebook.cells, notebook.cells[1:], strict=False):
        quoted = following.source.startswith("> ") and not following.source.startswith("> **")
        if cell.source in captioned and quoted and not any(map(is_figure, cell.outputs)):
            yield f"a caption has no figure: {following.source[:60]}"


@pytest.mark.reruns
@pytest.mark.parametrize(("name", "case"), CASES)
def test_a_rerun_tells_the_truth(name, case):
    page, stem = BOOK.page(name), Path(name).name
    given = (
        read_grid(shipped_grids(BOOK, name)[case])[1] if case == "quick" else SETTINGS[name][case]
    )
    files = rerun(BOOK, page, checked_values(page, given))
    notebook = nbformat.reads(files[f"{stem}.ipynb"], 4)
    found = [*faults(notebook, files[f"{stem}.html"]), *captions_without_figures(page, notebook)]
    assert not found, "\n".join(found)


@pytest.mark.reruns
@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_is_tried_far_from_its_settings_and_with_single_values(name):
    page = BOOK.page(name)
    parameters = parameters_of(page)
    defaults = {key: parameter.default for key, parameter in parameters.items()}
    assert all(parameter.help for parameter in parameters.values())
    cases = {case: checked_values(page, given) for case, given in SETTINGS[name].items()}
    assert defaults | cases["far"] != defaults
    lists = [key for key, value in defaults.items() if isinstance(value, list) and len(value) > 1]
    for key in set(lists) - DATA_LISTS:
        assert len(cases["single"].get(key, defaults[key])) == 1, key


@pytest.mark.parametrize("text", ["of 1 units", "From 1 failures", "1.000 ± 0.000", "is nan."])
def test_a_slip_of_wording_is_noticed(text):
    assert STRAY.search(text)


@pytest.mark.parametrize("text", ["of 121 units", "1 failure", "0.1 units", "0.5 ± 0.001"])
def test_sound_wording_passes(text):
    assert not STRAY.search(text)


def test_the_settings_name_only_chapters():
    assert set(SETTINGS) <= set(CHAPTERS)


@pytest.mark.parametrize(
    ("y", "marker", "fault"),
    [([1, 2], "", ""), ([1], "o", ""), ([1], "", "no marker"), ([], "o", "empty")]
    + [([float("nan")] * size, "o", "empty") for size in (2, 50)],
)
def test_a_figure_that_shows_nothing_is_noticed(y, marker, fault):
    figure = Figure()
    figure.subplots().plot(y, marker=marker)
    found = list(figure_faults(describe(figure)))
    assert [fault in each for each in found] == [True] * bool(fault)
