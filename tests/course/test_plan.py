"""The course plan leaves out no chapter, and teaches nothing before its prerequisites."""

from pathlib import Path

import pytest

from lifelaws.publishing.book import Book
from lifelaws.publishing.course.plan import read_lessons, read_tracks, skipped_prerequisites

BOOK = Book.find()
LESSONS = {lesson.number: lesson for lesson in read_lessons(BOOK)}
TRACKS = read_tracks(BOOK)
WITH_EXERCISES = [page for page in BOOK.pages() if "{exercise" in page.text]


def test_the_first_track_is_the_whole_course_and_there_is_one_for_engineers():
    assert next(iter(TRACKS.values())) == list(LESSONS)
    assert any("engineers" in name for name in TRACKS)


@pytest.mark.parametrize("track", TRACKS)
def test_no_track_skips_a_prerequisite(track):
    assert not skipped_prerequisites(BOOK, [LESSONS[number] for number in TRACKS[track]])


@pytest.mark.parametrize("number", LESSONS)
def test_the_lessons_that_a_lesson_says_it_needs_are_enough(number):
    def with_needs(number):
        return {number}.union(*map(with_needs, LESSONS[number].needs))

    assert not skipped_prerequisites(BOOK, [LESSONS[each] for each in sorted(with_needs(number))])


def test_every_page_with_exercises_has_one_place_and_says_what_it_needs():
    named = [name for lesson in LESSONS.values() for name in [*lesson.pages, *lesson.further]]
    assert not [page.name for page in WITH_EXERCISES if named.count(page.name) != 1]
    for page in WITH_EXERCISES:
        needs = page.notebook().metadata.get("needs")
        assert needs is not None and set(needs) <= set(BOOK.names), page.name


def test_a_skipped_page_or_lesson_is_named():
    small = Book.find(Path(__file__).parent / "small")
    first, second = read_lessons(small)
    assert not skipped_prerequisites(small, [first, second])
    for order in ([second], [second, first]):
        assert skipped_prerequisites(small, order) == [
            "lesson 2 needs lesson 1",
            "part/fits needs part/pumps",
        ]
