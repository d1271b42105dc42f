"""Sweeps: their cells, their tables, resuming, and a Dask cluster."""

import json
import os
import signal
import subprocess
import sys
from concurrent.futures import Future
from contextlib import nullcontext
from pathlib import Path

import pandas as pd
import pytest
from bs4 import BeautifulSoup

from lifelaws.commands.main import main
from lifelaws.publishing import sweep, sweep_report
from lifelaws.publishing.book import Book
from lifelaws.publishing.grids import read_sweep
from lifelaws.publishing.parameters import parameters_of
from lifelaws.publishing.sweep_plan import plan, shipped_sweep

BOOK = Book.find()
SIMULATIONS = [
    page for page in BOOK.pages() if {"sizes", "replications"} <= parameters_of(page).keys()
]


def index(out):
    return BeautifulSoup(Path(out, "index.html").read_text(encoding="utf-8"), "html.parser")


def write_files(**texts):
    for name, text in texts.items():
        Path(f"{name}.txt").write_text(text)


def test_a_real_chapter_is_swept_and_a_cell_equals_a_single_run(tmp_path):
    common = ["rayleigh/simulation", "-p", "replications=60", "--out"]
    over = ["--over", "alphas=0.75", "--over", "sizes=10,14"]
    assert main(["sweep", *over, *common, str(tmp_path / "sweep")]) == 0
    alone = ["-p", "alphas=0.75", "-p", "sizes=14"]
    assert main(["run", *alone, *common, str(tmp_path / "run")]) == 0

    cell = tmp_path / "sweep/cells/alphas=0.75,sizes=14"
    singles = list((tmp_path / "run").glob("*.csv"))
    assert singles
    for single in singles:
        assert (cell / single.name).read_bytes() == single.read_bytes()
        assert (tmp_path / "sweep/tables" / single.name).is_file()
    stack = pd.read_csv(tmp_path / "sweep/tables/both-unknown.csv")
    assert list(stack.columns[:2]) == ["alphas", "sizes"]
    part = stack[stack.sizes == 14].iloc[:, 2:].reset_index(drop=True)
    pd.testing.assert_frame_equal(part, pd.read_csv(tmp_path / "run/both-unknown.csv"))
    page = index(tmp_path / "sweep")
    assert page.select("figure img")
    assert all((tmp_path / "sweep" / link["href"]).is_file() for link in page.select("a"))


def test_a_second_run_does_only_what_is_missing_or_outdated(on_tiny):
    write_files(a="first", b="")
    status, output, error = on_tiny(
        "sweep", "part/own-file", "--over", "path=a.txt,b.txt", "--out", "o"
    )
    assert status == 1
    assert "1 of 2 cells failed" in error
    assert "IndexError" in index("o").text
    assert list(pd.read_csv("o/tables/lines.csv").line) == ["first"]

    write_files(b="<b>second</b>")
    again = ["sweep", "--file", "o/sweep.yml", "--out", "o"]
    status, output, _ = on_tiny(*again)
    assert (status, output.count(" done\n")) == (0, 1)
    assert list(pd.read_csv("o/tables/lines.csv").line) == ["first", "<b>second</b>"]
    assert not index("o").select("b")

    write_files(a="changed")
    receipt = next(Path("o/cells").glob("*b.txt*/cell.json"))
    receipt.write_text(json.dumps(json.loads(receipt.read_text())).replace("numpy ", "numpy 0."))
    Path(receipt.parent, "own-file.ipynb").write_text("my notes")
    status, output, error = on_tiny(*again)
    assert "runs again: the contents of path was" in output
    assert status == 1
    assert "would be lost" in error
    assert Path(receipt.parent, "own-file.ipynb").read_text() == "my notes"


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_an_interrupt_keeps_the_finished_cells(tiny):
    write_files(a="first")
    words = ["sweep", "part/own-file", "--over", "pause=0,600", "-p", "path=a.txt", "--jobs", "1"]
    command = [sys.executable, "-m", "lifelaws", *words, "--out", "o", "--book", tiny]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as process:
        assert any("pause=0 done" in line for line in process.stdout)
        process.send_signal(signal.SIGTERM)
        assert "1 of 2 cells are finished and kept" in process.stdout.read()
    assert process.returncode == 130
    assert Path("o/cells/pause=0/own-file.ipynb").is_file()
    assert "not run yet" in index("o").text


def test_an_interrupt_keeps_cells_that_finished_and_were_not_yet_saved(tiny, monkeypatch):
    book = Book(tiny)
    page, save = book.page("part/own-file"), sweep.rerun_files

    def submit(cell):
        future = Future()
        if cell.swept["pause"] < 2:
            future.set_result(page.notebook())
        return future

    def interrupted(*_):
        monkeypatch.setattr(sweep, "rerun_files", save)
        raise KeyboardInterrupt

    monkeypatch.setattr(sweep, "rerun_files", interrupted)
    with pytest.raises(KeyboardInterrupt):
        sweep.run_sweep(plan(page, {"pause": "0,1,2"}, {}), book, Path("o"), nullcontext(submit))
    assert "2 of 3 cells are finished" in index("o").text


@pytest.mark.parametrize("name", ["cells", "tables"])
def test_a_file_in_the_place_of_a_folder_is_found_before_any_work(on_tiny, name):
    Path(name).touch()
    status, output, error = on_tiny("sweep", "part/study", "--over", "alphas=1,2", "--out", ".")
    assert (status, output) == (1, "")
    assert "not a folder" in error


@pytest.mark.parametrize(
    ("text", "plotted"),
    [
        ("method,mse\na,0.5\nb,0.7", []),
        ("method,exact,its MSE,±\na,1,0.{n},0.0{n}\nb,2,0.7,0.1", [("its MSE", "method", True)]),
        ("power,mcse,failed,classes\n0.{n},0.1,0,4\n0.7,0.2,0,8", [("power", "classes", True)]),
        ("failed,k,mean\n0,1,0.{n}\n0,2,0.7\n1,3,0.8", [("mean", "k", False)]),
    ],
)
def test_the_plots_show_measures_that_vary_over_the_cells(text, plotted, monkeypatch):
    drawn = []

    def note(points, across, measure, lines):
        drawn.append((measure, lines, points.bar.any()))

    monkeypatch.setattr(sweep_report, "_drawn", note)
    swept = plan(BOOK.page("rayleigh/tools"), {"sizes": "5,6"}, {})
    flags = {"ledger": False, "main": True}
    tables = {f"sizes={n}": {"t.csv": {"csv": text.format(n=n), **flags}} for n in (5, 6)}
    stacks = sweep_report.stacked(swept, tables)
    page = sweep_report.index_page(swept, dict.fromkeys(tables, ""), stacks)
    assert drawn == plotted
    assert ("No table has a measure that varies" in page) == (not plotted)


def test_dask_workers_need_no_file_of_ours(on_tiny, tmp_path):
    from distributed import LocalCluster

    write_files(a="first", b="")
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path / "dask"}
    with LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster:
        words = ["--over", "path=a.txt,b.txt", "--dask", cluster.scheduler_address, "--out", "o"]
        status, _, error = on_tiny("sweep", "part/own-file", *words)
    assert status == 1
    assert "IndexError" in error
    assert list(pd.read_csv("o/tables/lines.csv").line) == ["first"]
    notebook = json.loads(next(Path("o/cells").glob("*/own-file.ipynb")).read_text())
    assert notebook["metadata"]["papermill"]["parameters"]["path"] != str(Path("a.txt").absolute())


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "name a parameter to vary"),
        ("--over alphas=1,-1", "above 0"),
        ("--over alphas=1,x", "finite number"),
        ("--over alphas=1,1.0", "same value twice"),
        ("--over alphas=1,,2", "none empty"),
        ("--over alpha=1,2", "did you mean alphas"),
        ("--over alphas", "NAME=VALUE"),
        ("--over sizes=5,10 --over failures=2,7", "at most sizes"),
        ("--over sizes=5,10 -p sizes=5", "both varied and fixed"),
        (f"--over sizes={','.join(map(str, range(5, 206)))}", "the limit is 200"),
    ],
)
def test_a_bad_request_is_refused_before_any_work(on_tiny, words, cause):
    status, output, error = on_tiny("sweep", "part/study", *words.split(), "--out", "o")
    assert (status, output) == (1, "")
    assert cause in error
    assert not Path("o").exists()


@pytest.mark.parametrize("page", SIMULATIONS, ids=lambda page: page.name)
def test_a_simulation_chapter_ships_a_valid_sweep(page):
    chapter, over, fixed = read_sweep(shipped_sweep(BOOK, page.name))
    assert chapter == page.name
    assert ("n" if chapter == "morice/annex" else "sizes") in over  # its `sizes` move no table
    assert ("alphas" in over) == ("alphas" in parameters_of(page))
    assert len(plan(page, over, fixed).cells) > 1
