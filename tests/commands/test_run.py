"""Rerunning a chapter: what is refused, what is written, and what is left alone."""

import csv
import io
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pandas as pd
import psutil
import pytest
from bs4 import BeautifulSoup

from lifelaws.commands.main import main
from lifelaws.publishing.book import Book
from lifelaws.publishing.files import publish, write_whole
from lifelaws.publishing.grids import read_grid
from lifelaws.publishing.parameters import checked_values
from lifelaws.publishing.rerun import without_formulas


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "name a chapter"),
        ("part/stdy", "did you mean part/study?"),
        ("part/study -p alpha=1", "did you mean alphas?"),
        ("part/study -p alphas=1,-2", "alphas must be above 0, not -2.0"),
        ("part/study -p alphas=nan", "finite number"),
        ("part/study -p alphas=", "at least one value"),
        ("part/study -p alphas=1,1.0", "same value twice"),
        ("part/study -p alphas=1 -p alphas=2", "given twice"),
        ("part/study -p alphas", "NAME=VALUE"),
        ("part/study -p sizes=1", "sizes must be at least 3, not 1"),
        ("part/study -p sizes=7.5", "whole number"),
        ("part/study -p sizes=9,4 -p failures=5", "at most sizes (4), not 5"),
        ("part/study -p replications=10,000", "whole number"),
        ("part/study -p replications=10.000", "whole number"),
        ("part/study -p replications=1e12", "at most 10000000"),
        ("part/study -p level=1", "below 1"),
        ("part/study -p method=guess", "one of mle,moments"),
        ("part/study --grid slow", "the grids of part/study are quick"),
        ("part/study --out ../tiny/_toc.yml/out", "is a file"),
        ("part/own-file -p path=absent.txt", "there is none at"),
        ("part/own-file --grid book/part/grids/study-quick.yml", "a grid for part/study"),
    ],
)
def test_a_bad_request_gets_one_line_before_anything_runs(on_tiny, words, message):
    status, output, error = on_tiny("run", *words.split())
    assert (status, output) == (1, "")
    assert message in error
    assert error.count("\n") == 1
    assert not list(Path().iterdir())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_grid_values_take_the_types_of_the_defaults(tiny, encoding):
    text = (
        "alphas: 1e-3  # α\r\nsizes:\u00a0[010, 2e1]\r\nreplications:\t1_000\r\nextra: [1, 2]\r\n"
    )
    Path("grid.yml").write_bytes(text.encode(encoding))
    values = checked_values(Book(tiny).page("part/study"), read_grid(Path("grid.yml"))[1])
    expected = {"alphas": [0.001], "sizes": [10, 20], "replications": 1000, "extra": [1.0, 2.0]}
    assert repr(values) == repr(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"", "name: value"),
        (b"- 1\n- 2\n", "name: value"),
        (b"sizes: [5\n", "not valid YAML"),
        (b"sizes: 5\nsizes: 6\n", "line 2: sizes is given twice"),
        (b"sizes: {from: 5}\n", "line 1"),
        (b"alphas: [0,5, 1,25]\n", "line 1: some commas of alphas seem to lie inside numbers"),
        pytest.param(b"sizes: " + b"[" * 1000, "nests lists", id="nested"),
        pytest.param(b"#" * 100_001, "above the limit", id="large"),
        (b"# caf\xe9\nsizes: 5\n", "save it as UTF-8"),
    ],
)
def test_a_bad_grid_names_the_cause(tmp_path, text, message):
    (tmp_path / "grid.yml").write_bytes(text)
    with pytest.raises(ValueError, match=message):
        read_grid(tmp_path / "grid.yml")


def test_chapters_lists_parameters_defaults_and_grids(on_tiny):
    listing = " ".join(on_tiny("chapters")[1].split())
    for expected in [
        "part/study: A study alphas=0.5,1.0 shapes α, with lam = 1 (finite numbers, above 0)",
        "sizes=20 sample sizes (whole numbers, at least 3, at most ",
        "(a whole number, at least 1, at most sizes)",
        "(one of mle, moments)",
        "grids: quick",
    ]:
        assert expected in listing


def test_a_pipe_in_cp1252_gets_greek_letters_spelled_out(tiny, monkeypatch):
    for stream in ("stdout", "stderr"):
        monkeypatch.setattr(sys, stream, io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(["chapters", "--book", str(tiny)]) == 0
    assert main(["run", "λ≤1", "--book", str(tiny)]) == 1
    assert b"shapes alpha, with" in sys.stdout.detach().getvalue()
    assert b"'lambda\\u22641'" in sys.stderr.detach().getvalue()


def test_a_run_writes_a_notebook_a_page_and_tables(on_tiny, tiny):
    before = contents(tiny)
    status, _, error = on_tiny("run", "part/study", "--grid", "quick", "-p", "sizes=8,9")
    assert status == 0
    assert "100%" in error
    out = Path("runs/part/study")
    means = pd.read_csv(out / "means.csv")
    assert set(zip(means.alpha, means.n, strict=True)) == {(0.1, 8), (0.1, 9), (2, 8), (2, 9)}
    assert nbformat.read(out / "study.ipynb", 4).cells[-2].outputs[0].text == "doubled: 100\n"
    page = BeautifulSoup((out / "study.html").read_text(encoding="utf-8"), "html.parser")
    assert r"\(x^2\)" in [formula.text for formula in page.select(".math")]
    assert page.img["alt"] == "A rising line."
    assert contents(tiny) == before


def test_every_grid_is_checked_first_and_runs_even_after_one_fails(on_tiny, write_page):
    write_page(":tags: [parameters]\nk = 1\n```\n```{code-cell} ipython3\nprint(6 // k)")
    for name, k in {"zero": 0, "two": 2, "other/two": 3, "bad": "x"}.items():
        write_whole(Path(f"{name}.yml"), f"chapter: part/own-file\nk: {k}\n")
    assert on_tiny("run", "--grid", "two.yml", "--grid", "bad.yml")[:2] == (1, "")

    grids = ["--grid=zero.yml", "--grid=two.yml", "--grid=other/two.yml"]
    status, _, error = on_tiny("run", *grids, "--out", "out")
    assert status == 1
    assert error.endswith("these grids failed, as shown above: zero\n")
    for folder, printed in {"two": "3\n", "two-2": "2\n"}.items():
        assert nbformat.read(f"out/{folder}/own-file.ipynb", 4).cells[-1].outputs[0].text == printed


@pytest.mark.parametrize("name", ["study.html", "means.csv", "recorded.csv"])
def test_a_clash_is_found_before_the_run(on_tiny, tiny, name):
    write_whole(tiny / "book/_record/part/study.txt", "table recorded\n  1\n")
    write_whole(Path("out", name), "mine")
    status, output, error = on_tiny("run", "part/study", "--out", "out")
    assert (status, output) == (1, "")
    assert f"{name} would be lost" in error


def test_a_long_cell_shows_progress_and_a_late_clash_loses_nothing(on_tiny, write_page, tmp_path):
    clash = tmp_path / "work/own-file.html"
    write_page(
        "import pathlib, time\n"
        "from lifelaws._base.progress import with_progress\n"
        "for step in with_progress(range(2), 2, 'steps'):\n"
        "    time.sleep(1.5)\n"
        f"pathlib.Path({str(clash)!r}).write_text('mine')"
    )
    status, _, error = on_tiny("run", "part/own-file", "--out", ".")
    assert "steps 1/2" in error
    assert (status, clash.read_text()) == (1, "mine")
    saved = Path(error.split("The finished run is in ")[1].strip())
    assert sorted(path.name for path in saved.iterdir()) == ["own-file.html", "own-file.ipynb"]


def test_a_warning_reaches_the_terminal_and_the_report_as_a_sentence(on_tiny, write_page):
    write_page("import warnings\nfor _ in 'ab':\n    warnings.warn('the fit is doubtful')")
    status, _, error = on_tiny("run", "part/own-file", "--out", "out")
    assert (status, error.splitlines()[-1]) == (0, "Warning: The fit is doubtful.")
    report = Path("out/own-file.html").read_text(encoding="utf-8")
    assert "<li>The fit is doubtful.</li>" in report
    assert "ipykernel" not in report


def test_text_from_a_file_stays_text(on_tiny):
    lines = ["<img src=x.png> ![](y.png)", "=1+1", "-2.5"]
    Path("my data.txt").write_text("\n".join(lines))
    assert on_tiny("run", "part/own-file", "-p", "path=my data.txt", "--out", "out")[0] == 0
    page = BeautifulSoup(Path("out/own-file.html").read_text(encoding="utf-8"), "html.parser")
    assert not page.find("img")
    assert "The first line is <img src=x.png>" in page.text
    said = nbformat.read("out/own-file.ipynb", 4).cells[-1].outputs[0]
    assert "<img" not in said.data["text/markdown"]
    assert Path("out/lines.csv").read_text().splitlines()[2:] == ["'=1+1", "-2.5"]


def test_only_formulas_are_quoted():
    formulas, harmless = (
        ["=A1", "+A1", "-1+A1", "@A1", " =A1"],
        ["-1e-05", "-inf", "-", "+5%", "a=b"],
    )
    (row,) = csv.reader([without_formulas(",".join(formulas + harmless))])
    assert row == [f"'{formula}" for formula in formulas] + harmless


@pytest.fixture
def interruptible():
    """A shell starts a background job with SIGINT ignored, and its children would inherit that."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.usefixtures("interruptible")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_failed_or_interrupted_run_leaves_earlier_output_whole(on_tiny, tiny, stop):
    words = ["run", "part/own-file", "--out", "out", "-p", "path=data.txt"]
    data = Path("data.txt")
    data.write_text("first")
    assert on_tiny(*words)[0] == 0
    before = contents("out")

    data.write_text("")
    status, _, error = on_tiny(*words)
    assert status == 1
    assert "IndexError" in error.splitlines()[-1]
    assert contents("out") == before

    data.write_text("second")
    command = [sys.executable, "-m", "lifelaws", *words, "--book", tiny, "-p", "pause=600"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        while data.read_text() and process.poll() is None:  # until the slow cell has begun
            time.sleep(0.1)
        kernels = psutil.Process(process.pid).children()
        process.send_signal(stop)
        error = process.communicate(timeout=120)[1]
    assert process.returncode == 130
    assert error.splitlines()[-1] == "lifelaws: interrupted"
    assert "Traceback" not in error
    assert kernels
    assert not psutil.wait_procs(kernels, timeout=30)[1]
    assert contents("out") == before


def test_publishing_removes_and_replaces_only_its_own_untouched_files(tmp_path):
    out = tmp_path / "out"

    def publish_files(*names):
        publish(dict.fromkeys(names, "ours"), out, "run")

    publish_files("kept", "outdated", "edited")
    (out / "edited").write_text("theirs")
    (out / "notes").write_text("theirs")
    publish_files("kept")
    assert sorted(path.name for path in out.glob("[!.]*")) == ["edited", "kept", "notes"]
    with pytest.raises(ValueError, match="notes would be lost"):
        publish_files("new", "notes")
    assert (out / "notes").read_text() == "theirs"
    assert not (out / "new").exists()
