"""Each page's exercises and slides are fit for a lesson. One page: `pytest -m course -k PAGE`."""

import itertools
import os
import re

import pytest

from lifelaws._base.answers import accepts
from lifelaws.publishing.book import Book, tags
from lifelaws.publishing.course.exercises import exercises_of
from lifelaws.publishing.course.solving import solve
from lifelaws.publishing.course.variants import published, variants
from lifelaws.publishing.portable import MATHS

pytestmark = pytest.mark.course

BOOK = Book.find()
PAGES = [page for page in BOOK.pages() if exercises_of(page)]
EXERCISES = {f"{one.page}-{one.number}": one for page in PAGES for one in exercises_of(page)}
VARIANTS = int(os.environ.get("VARIANTS", "2"))


def assigned(code):
    return set(re.findall(r"(?m)^(\w+) = ", "\n".join(code)))


@pytest.mark.parametrize("name", EXERCISES)
def test_an_exercise_stands_alone_with_a_hint_and_checks_that_discriminate(name, wrong_answers):
    exercise = EXERCISES[name]
    assert exercise.hints, "it has no hint"
    # The page and the lesson's key both run the published values, so here we prefer others.
    draws = variants(exercise, seed=0) if exercise.varies else iter([published(exercise)])
    first, *others = [solve(exercise, given) for given in itertools.islice(draws, VARIANTS)]
    names = [answer.name for answer in first.answers]
    assert names, "its solution declares no answer"
    assert len(set(names)) == len(names), "two answers share a name"
    assert not set(names) & assigned(first.given), "an answer would overwrite a given value"
    imported = {}
    exec(exercise.imports, imported)
    assert not (set(names) | assigned(first.given)) & set(imported), "a name hides an import"

    for solved in [first, *others]:
        assert [answer.name for answer in solved.answers] == names
        for answer in solved.answers:
            seal = answer.seal("salt")
            assert accepts(seal, answer.value)
            for wrong in wrong_answers(answer):
                assert not accepts(seal, wrong), f"{answer.name} would accept {wrong}"
    if exercise.varies:
        more = (solve(exercise, given) for given in itertools.islice(draws, 8))
        assert any(
            not accepts(own.seal("salt"), copied.value)
            for solved in itertools.chain(others, more)
            for own, copied in zip(solved.answers, first.answers, strict=True)
        ), "one student's answers pass for every variant"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_marks_slides_with_titles_notes_and_few_words(page):
    cells = [cell for cell in page.notebook().cells if "slide" in cell.metadata]
    assert len(cells) >= 4
    for cell in cells:
        slide = cell.metadata.slide
        assert set(slide) == {"title", "notes"} and slide.title and slide.notes, slide
        assert "remove-cell" not in tags(cell), slide.title
        if cell.cell_type == "markdown":
            assert "```{" not in cell.source, f"a directive is in the slide: {slide.title}"
            words = re.sub(MATHS, "", cell.source, flags=re.DOTALL)
            assert len(re.findall(r"[^\W\d][\w'’-]*", re.sub(r"\]\(.*?\)", "", words))) <= 75, slide
