"""The book is complete: every result, figure, correction, law and data set has its place."""

import re
import subprocess
import sys

import pandas as pd
import pytest

import lifelaws as ll
from lifelaws.families import catalogue
from lifelaws.lifedata.datasets import CATALOGUE
from lifelaws.publishing.book import Book
from lifelaws.reproductions.ledger import read_ledger
from lifelaws.reproductions.overview import figure_anchor, verdict_counts
from lifelaws.reproductions.sources import SOURCES, printed, printed_figures, printed_formulas
from lifelaws.reproductions.tournament import tournament

BOOK = Book.find()
CHAPTERS = [name for name in BOOK.names if name.split("/")[0] in SOURCES]
RESULTS = {"rayleigh": 722, "morice": 57, "exponential": 251, "oukaci": 14, "nouadri": 2260}


def text(name):
    return BOOK.page(name).text


def test_every_printed_result_has_a_verdict_on_a_page():
    ledger, rows = read_ledger(), pd.concat(map(printed, SOURCES))
    assert ledger.set_index("id").printed.to_dict() == rows.set_index("id").printed.to_dict()
    assert verdict_counts(ledger).sum(axis=1).to_dict() == RESULTS | {"All": 3304}
    assert set(ledger.page) <= set(CHAPTERS)


def test_a_verdict_gives_its_value_or_its_reason():
    ledger = read_ledger()
    assert ledger[ledger.verdict.isin(["explained", "unstable", "uncheckable"])].note.all()
    assert ledger[ledger.verdict.isin(["reproduced", "consistent"])].recomputed.notna().all()


def test_every_figure_is_redrawn_where_the_map_says():
    figures = printed_figures()
    assert len(figures) == 43
    for row in figures.itertuples():
        cells = BOOK.page(row.page).notebook().cells
        names = [cell.metadata.get("mystnb", {}).get("figure", {}).get("name") for cell in cells]
        assert figure_anchor(row.source, row.figure) in names


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_is_on_the_map_and_in_the_course_and_has_solved_exercises(name):
    assert f"../{name}.md" in text("reference/map")
    assert f"../{name}.md" in text("guide/course")
    exercises = re.findall(r"```\{exercise(?:-start)?\}", text(name))
    assert len(exercises) == text(name).count("```{solution-start}") >= 3


@pytest.mark.parametrize("name", BOOK.names)
def test_a_page_with_parameters_has_a_quick_grid(name):
    tags = [
        tag for cell in BOOK.page(name).notebook().cells for tag in cell.metadata.get("tags", [])
    ]
    path = BOOK.path(name)
    assert ("parameters" in tags) == (path.parent / "grids" / f"{path.stem}-quick.yml").is_file()


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_teaches_before_it_checks_its_source(name):
    sections = re.findall(r"(?m)^## (.*)", text(name))
    assert sections[-3:] == ["What we learn", "The source, checked", "Exercises"]
    assert "**You will learn to**" in text(name) and "**Read first:**" in text(name)


@pytest.mark.parametrize("name", [name for name in BOOK.names if "reference/" not in name])
def test_a_page_shows_no_assertion_and_hides_its_imports(name):
    hidden = {"hide-cell", "hide-input", "remove-cell", "remove-input"}
    for cell in BOOK.page(name).notebook().cells:
        if cell.cell_type == "code" and not hidden & set(cell.metadata.get("tags", [])):
            assert not re.search(r"(?m)^\s*(assert|import|from \S+ import) ", cell.source)


@pytest.mark.parametrize("source", SOURCES)
def test_every_correction_is_shown_on_its_page(source):
    pages = {entry["page"] for entry in printed_formulas(source)}
    assert pages
    for page in pages:
        assert f'corrections("{source}", "{page}")' in text(f"{source}/{page}")


def test_the_reference_lists_every_law_and_data_set():
    assert not [name for name in catalogue() if f"`{name}`" not in text("reference/laws")]
    assert not [name for name in CATALOGUE if f'"{name}"' not in text("reference/data")]


def test_every_page_is_in_the_table_of_contents():
    assert set((BOOK.root / "book").rglob("*.md")) == set(map(BOOK.path, BOOK.names))


def test_the_docs_link_to_files_that_exist():
    for path in [BOOK.root / "README.md", *(BOOK.root / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([\w./-]+)[#)]", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), (path.name, target)


def test_the_library_loads_no_tool_of_the_book():
    script = "import sys; from lifelaws import *; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "lifelaws.inference.fitting" in loaded
    assert not {"matplotlib", "IPython", "nbformat", "lifelaws.reproductions"} & set(loaded)


def test_the_list_of_commands_loads_no_numerical_library():
    script = "import sys, lifelaws.commands.main as m; m.make_parser(''); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "scipy", "pandas"} & set(loaded)


def test_each_module_imports_first_and_a_path_of_attributes_needs_no_import():
    script = """
import importlib, sys
import lifelaws
for name in [*lifelaws.__all__, "families", "lifedata", "estimators", "plots"]:
    for loaded in [module for module in sys.modules if module.startswith("lifelaws")]:
        del sys.modules[loaded]
    ll = importlib.import_module("lifelaws")
    getattr(ll, name) if name in ll.__all__ else importlib.import_module(f"lifelaws.{name}")
assert ll.studies.jackknife.fit_jackknife is ll.fit_jackknife
assert not hasattr(ll, "fitt")
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_the_tournament_reports_honest_errors():
    """Across seeds, a ratio scatters by its stated Monte Carlo error."""
    runs = pd.concat(tournament(["weibull"], [1.5], [20], 300, seed) for seed in range(30))
    cells = runs.query("method != 'mle'").groupby(["method", "measure"])
    assert (cells.ratio.std() / cells.ratio_mcse.mean()).median() == pytest.approx(1, abs=0.2)

    study = ll.simulate("weibull", {"shape": 1.5, "scale": 1}, 20, "ad", replications=300)
    errors = (study.estimates().shape_hat / 1.5).transform("log")
    first = runs.query("method == 'ad' and measure == 'shape'").iloc[0]
    assert first.rmse == pytest.approx((errors**2).mean() ** 0.5)
