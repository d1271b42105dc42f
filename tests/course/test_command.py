"""`lifelaws course`, on a book of two lessons."""

import csv
import shutil
from pathlib import Path

import nbformat
import numpy as np
import pytest

from lifelaws.commands.main import main
from lifelaws.publishing.book import tags

SMALL = Path(__file__).parent / "small"
STUDENTS = ["student-01", "student-02", "student-03"]


def course(words, out, cache, book=SMALL):
    places = ["--out", str(out), "--cache", str(cache), "--book", str(book), "--jobs", "1"]
    try:
        return main(["course", *words.split(), *places])
    except SystemExit as stop:
        return stop.code


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name[0] != ".")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def rows_of(folder, student):
    with (folder / "answers.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["student"] == student]


def assert_sheets_match_the_answers(folder, try_sheet):
    try_sheet(folder / "sheet.ipynb", rows_of(folder, "sheet"))
    for student in STUDENTS:
        try_sheet(folder / "students" / f"{student}.ipynb", rows_of(folder, student))


def test_a_pack_from_start_to_finish(tmp_path, capsys, try_sheet):
    """One test, so that the pages are executed once however the tests are shared out."""
    out, again, cache = tmp_path / "out", tmp_path / "again", tmp_path / "cache"
    assert course("--lesson 2 --students 3 --seed 5", again, cache) == 0
    assert [path.name for path in cache.rglob("*.ipynb")] == ["fits.ipynb"]
    assert course("--students 3 --seed 5", out, cache) == 0
    assert "1 of 2 pages are unchanged" in capsys.readouterr().out

    names = {"slides.html", "sheet.ipynb", "key.ipynb", "answers.csv"}
    for folder in (out / "lesson-01", out / "lesson-02"):
        assert set(contents(folder)) == names | {f"students/{each}.ipynb" for each in STUDENTS}
        assert_sheets_match_the_answers(folder, try_sheet)
    assert contents(again / "lesson-02") == contents(out / "lesson-02")

    sheet = (out / "lesson-01/sheet.ipynb").read_text(encoding="utf-8")
    assert "The survival function is `law.sf`" in sheet
    assert not [secret for secret in ("0.77", "scale=1000", "wears out") if secret in sheet]
    slides = (out / "lesson-01/slides.html").read_text(encoding="utf-8")
    assert all(part in slides for part in ("Point to the tail.", "data:image/", "<table"))

    # Each student's answer follows from the data on that student's own sheet.
    means = set()
    for student in STUDENTS:
        cells = nbformat.read(out / f"lesson-02/students/{student}.ipynb", 4).cells
        given = {"np": np}
        exec(next(cell.source for cell in cells if "given" in tags(cell)), given)
        mean = float(rows_of(out / "lesson-02", student)[0]["answer"])
        assert mean == pytest.approx(given["hours"].mean())
        means.add(mean)
    assert len(means) == 3

    # Another seed replaces that lesson's own files, and touches nothing else.
    (out / "lesson-02/notes.txt").write_text("mine")
    before = contents(out)
    assert course("--lesson 2 --students 2 --seed 6", out, cache) == 0
    changed = {name for name in before if contents(out).get(name) != before[name]}
    assert changed == {"lesson-02/answers.csv"} | {
        f"lesson-02/students/{each}.ipynb" for each in STUDENTS
    }
    assert not (out / "lesson-02/students/student-03.ipynb").exists()

    (out / "lesson-01/sheet.ipynb").write_text("my edits")
    before = contents(out)
    assert course("", out, cache) == 1
    assert "sheet.ipynb would be lost" in capsys.readouterr().err
    assert contents(out) == before


@pytest.mark.parametrize(
    ("words", "mine", "complaint"),
    [
        ("--lesson 3", None, "the course has lessons 1 to 2"),
        ("--lesson 0", None, "--lesson: expected a whole number"),
        ("--students -2", None, "--students: expected a whole number"),
        ("--seed 1.5", None, "--seed: expected a whole number"),
        ("", "out", "is a file, not a folder"),
        ("", "out/lesson-02", "is a file, not a folder"),
        ("", "out/lesson-02/answers.csv", "answers.csv would be lost"),
        ("--students 2", "out/lesson-01/students", "is a file, not a folder"),
        ("--students 2", "out/lesson-01/students/student-02.ipynb", "would be lost"),
        ("", "cache", "is a file, not a folder"),
    ],
)
def test_a_mistake_is_refused_before_any_work(words, mine, complaint, tmp_path, capsys):
    if mine:
        (tmp_path / mine).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / mine).write_text("mine")
    assert course(words, tmp_path / "out", tmp_path / "cache")
    out, error = capsys.readouterr()
    assert complaint in error and error.count("\n") == 1 and not out
    assert contents(tmp_path) == ({mine: b"mine"} if mine else {})


@pytest.mark.parametrize(
    ("page", "old", "new", "complaint"),
    [
        ("guide/course", "with exercise 1.", "with exercise 4.", "sets exercise 4 of part/fits"),
        ("guide/course", "## 2.", "## 3.", "must number its lessons in order"),
        # The page's body changes what the solution computes, so the key disagrees with the page.
        (
            "part/fits",
            "## Exercises",
            "```{code-cell} ipython3\nlen = lambda _: 7\n```",
            "is not the one that the page gave",
        ),
    ],
)
def test_a_faulty_book_gets_no_pack(page, old, new, complaint, tmp_path, capsys):
    path = shutil.copytree(SMALL, tmp_path / "small") / "book" / f"{page}.md"
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert course("--lesson 2", tmp_path / "out", tmp_path / "cache", tmp_path / "small") == 1
    assert complaint in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
