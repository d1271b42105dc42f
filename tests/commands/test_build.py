"""The build: what it publishes, what it reuses, and what makes it fail."""

import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup

from lifelaws.commands.main import main

JUPYTER_BOOK = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
ONE_PAGE = ["build", "--only", "part/own-file"]


@pytest.fixture(scope="module")
def site(copy_tiny_book, tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    book = copy_tiny_book(folder / "tiny")
    # A stale ledger, which neither the front page nor the site may use.
    (book / "book/ledger.csv").write_text("id,recomputed,mcse,verdict\nold,1,,stale\n")
    words = ["--book", book, "--out", folder / "site", "--cache", folder / "cache"]
    assert main(["build", *map(str, words)]) == 0
    return folder / "site"


def article(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser").select_one("article")


def test_the_site_publishes_and_reads_the_fresh_ledger(site):
    (row,) = pd.read_csv(site / "book/ledger.csv").itertuples()
    assert (row.id, row.page) == ("rayleigh/section-1.3/001", "part/study")
    assert article(site / "book/part/study.html").find(id=row.anchor)
    assert f"verdicts: {row.verdict}" in article(site / "book/index.html").text


def test_a_page_has_words_for_citations_and_only_its_own_figure_numbers(site):
    page = article(site / "book/part/study.html")
    assert "[Morice 1968]" in page.text
    assert "[Rayleigh memoir]" in page.text
    assert page.figcaption.text.strip().startswith("Figure 2.1, redrawn")
    assert page.select_one(".cell_output td .math").text == r"\(x^2\)"


def test_a_chapter_with_parameters_says_how_to_rerun_it(site, on_tiny, monkeypatch):
    box = article(site / "book/part/study.html").select_one(".tag_parameters + .rerun-box")
    assert [cell.text for cell in box.tbody.tr("td")] == [
        "alphas",
        "shapes α, with lam = 1",
        "finite numbers, above 0",
    ]
    program, *words = shlex.split(box.pre.text)
    assert (program, words[:4]) == ("lifelaws", ["run", "part/study", "-p", "alphas=0.5,1.0"])
    monkeypatch.setattr("lifelaws.commands.run._run_into", lambda *request: print(request[-1]))
    assert "'replications': 200" in on_tiny(*words)[1]
    assert not article(site / "book/index.html").select(".rerun-box")


def test_a_page_downloads_as_its_source_and_as_an_executed_notebook(site):
    sources = site / "_sources/book/part"
    assert (sources / "study.md").read_text(encoding="utf-8").startswith("---\njupytext")
    notebook = nbformat.read(sources / "study.ipynb", 4)
    assert notebook.cells[-2].outputs[0].text == "doubled: 400\n"
    assert "{exercise}" not in json.dumps(notebook)
    assert "What can be changed" not in json.dumps(notebook)
    (wheel,) = site.glob("*.whl")
    assert f'%pip install "./{wheel.name}[book]"' in notebook.cells[1].source


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("import warnings; warnings.warn('careful')", "careful"),
        ("import os; os._exit(1)", "Kernel died"),
    ],
)
def test_a_failing_cell_fails_the_build(on_tiny, write_page, code, cause):
    write_page(code)
    status, _, error = on_tiny(*ONE_PAGE)
    assert status == 1
    assert cause in error
    assert not Path("_build/preview").exists()
    assert not Path("_build/cache/part/own-file.ipynb").exists()


def test_a_broken_link_fails_every_build_and_not_just_the_first(on_tiny, write_page):
    write_page(prose="[left out of the preview](study.md), [no such page](stud.md)")
    for _ in range(2):
        status, _, error = on_tiny(*ONE_PAGE)
        assert status == 1
        assert error.count("WARNING") == 1
        assert "stud" in error


def test_a_preview_and_its_download_have_words_for_links_to_other_pages(on_tiny, write_page):
    write_page(prose="See [the study](study.md#the-mean-shape).")
    assert on_tiny(*ONE_PAGE)[0] == 0
    paragraph = article(Path("_build/preview/book/part/own-file.html")).p
    assert (paragraph.text, paragraph.a) == ("See the study.", None)
    notebook = nbformat.read("_build/preview/_sources/book/part/own-file.ipynb", 4)
    assert notebook.cells[-1].source.endswith("See the study (in the book: `part/study`).")


def test_editing_a_page_executes_that_page_alone(on_tiny, write_page):
    pages = ["--only", "part/own-file", "--only", "reference/bibliography"]
    write_page("print(1)")
    assert on_tiny("ledger", "--refresh", *pages)[1].count(" s  ") == 2
    write_page("print(2)")
    executed = [line for line in on_tiny("ledger", *pages)[1].splitlines() if " s  " in line]
    assert [line.split()[-1] for line in executed] == ["part/own-file"]


def test_the_build_refuses_to_write_over_the_sources(on_tiny, tiny):
    status, _, error = on_tiny("build", "--out", str(tiny))
    assert status == 1
    assert "sources" in error


def test_nbval_passes_an_executed_page_and_fails_a_changed_output_or_cell(site, tmp_path):
    executed = (site.parent / "cache/part/own-file.ipynb").read_text(encoding="utf-8")
    copies = {
        "same": executed,
        "output": executed.replace("The first line is nothing", "The first line is something"),
        "cell": executed.replace("import time", "import no_such_module"),
    }
    for name, text in copies.items():
        (tmp_path / f"{name}.ipynb").write_text(text, encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-q", "--nbval", "--nbval-current-env"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    failed = [line.split()[1] for line in result.stdout.splitlines() if line.startswith("FAILED")]
    assert [name.split(".")[0] for name in failed] == ["cell", "output"]


def test_plain_jupyter_book_builds_the_same_pages(site, tiny):
    shutil.copyfile(site / "book/ledger.csv", tiny / "book/ledger.csv")
    (tiny / "book/index.md").write_text("# Front\n\n[The ledger](ledger.csv)\n")
    with (tiny / "_config.yml").open("a") as config:
        config.write("repository: {url: https://github.com/owner/project}\n")
    subprocess.run([*JUPYTER_BOOK, "build", "-W", "-q", tiny], check=True)
    plain = tiny / "_build/html"
    page = "book/part/study.html"
    assert article(plain / page).text == article(site / page).text
    assert (plain / "_sources/book/part/study.ipynb").is_file()
    assert list(plain.glob("*.whl"))

    def launch_links(folder):
        links = article(folder / page).find_parent("body").select(".dropdown-launch-buttons a")
        return {link.text.strip(): link["href"].partition("owner/project/")[2] for link in links}

    assert launch_links(site) == {}
    assert launch_links(plain) == {
        "Colab (untested)": "blob/notebooks/part/study.ipynb",
        "Binder (untested)": "notebooks?urlpath=lab/tree/part/study.ipynb",
    }


def test_plain_jupyter_book_builds_a_single_page(tiny):
    subprocess.run([*JUPYTER_BOOK, "build", "-W", "-q", tiny / "book/part/study.md"], check=True)
    (built,) = tiny.glob("_build/_page/*/html")
    text = article(built / "study.html").text
    for expected in ["doubled: 400", "Revue de statistique", "lifelaws run part/study -p"]:
        assert expected in text
    assert (built / "_static/book.css").is_file()
    assert (built / "_sources/study.ipynb").is_file()


def test_without_tex_the_pdf_says_what_to_install(on_tiny, monkeypatch):
    monkeypatch.setenv("PATH", "")
    status, output, error = on_tiny("pdf")
    assert (status, output) == (1, "")
    assert "apt-get install texlive-xetex" in error


@pytest.mark.skipif(not shutil.which("latexmk"), reason="TeX is not installed")
def test_the_pdf_builds(on_tiny):
    assert on_tiny("pdf", "--only", "part/study")[0] == 0
    assert Path("_build/pdf/book.pdf").read_bytes().startswith(b"%PDF")
