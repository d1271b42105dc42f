"""Each lesson of the real course: its key executes, and its checks tell right from wrong."""

import csv

import nbformat
import pytest

from lifelaws.commands.main import main
from lifelaws.publishing.book import Book, tags
from lifelaws.publishing.course.plan import read_lessons
from lifelaws.publishing.execution import CACHE

pytestmark = pytest.mark.course

BOOK = Book.find()


@pytest.mark.parametrize("lesson", read_lessons(BOOK), ids=lambda lesson: lesson.folder)
def test_a_lesson_has_a_key_that_executes_and_checks_that_discriminate(lesson, tmp_path, try_sheet):
    options = ["--out", str(tmp_path), "--cache", str(BOOK.root / CACHE), "--jobs", "1"]
    assert main(["course", "--lesson", str(lesson.number), *options]) == 0
    folder = tmp_path / lesson.folder
    with (folder / "answers.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert {(row["page"], int(row["exercise"])) for row in rows} == {
        (page, number) for page, numbers in lesson.pages.items() for number in numbers
    }
    checks = (
        cell for cell in nbformat.read(folder / "key.ipynb", 4).cells if "check" in tags(cell)
    )
    said = "".join(cell.outputs[0].text for cell in checks).splitlines()
    assert said == [f"{row['name']}: right." for row in rows]
    try_sheet(folder / "sheet.ipynb", rows)
    for practice in folder.glob("practice.ipynb"):
        try_sheet(practice)
