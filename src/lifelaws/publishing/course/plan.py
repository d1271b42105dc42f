"""Read the lessons and the tracks from the course plan, a page of the book."""

import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass

from nbformat import NotebookNode

from lifelaws.publishing.book import Book
from lifelaws.publishing.course.exercises import Exercise, exercises_of

PLAN = "guide/course"
LESSON = re.compile(r"(?ms)^## (?P<number>\d+)\. (?P<title>[^\n]+)\n(?P<body>.*?)(?=^## |\Z)")
ENTRY = re.compile(r"(?m)^- \*\*(?P<name>[^*]+):\*\* (?P<text>.*(?:\n  .*)*)")
PAGE_LINK = re.compile(r"\]\((?P<path>[\w./-]+)\.md[^)]*\)(?:, with exercises? (?P<set>[^;.]+))?")
TRACK = re.compile(r"(?m)^\| (?P<name>[^|]+) \| (?P<lessons>\d[^|]*) \|$")


@dataclass(frozen=True)
class Lesson:
    number: int
    title: str
    goals: list[str]
    needs: list[int]  # earlier lessons
    pages: dict[str, list[int]]  # those taught, each with the numbers of the exercises set
    activity: str
    further: list[str]  # pages

    @property
    def folder(self) -> str:
        return f"lesson-{self.number:02}"

    @property
    def heading(self) -> str:
        return f"Lesson {self.number}: {self.title}"


def read_lessons(book: Book) -> list[Lesson]:
    if PLAN not in book.names:
        raise ValueError(f"the book in {book.root} has no course plan, book/{PLAN}.md")
    lessons = [_lesson(found) for found in LESSON.finditer(book.page(PLAN).text)]
    if not lessons or [each.number for each in lessons] != list(range(1, len(lessons) + 1)):
        raise ValueError(f'{PLAN} must number its lessons in order, from "## 1. A title"')
    return lessons


def read_tracks(book: Book) -> dict[str, list[int]]:
    """The lessons of each row of the plan's table."""
    return {row["name"]: _numbers(row["lessons"]) for row in TRACK.finditer(book.page(PLAN).text)}


def exercises_for(
    book: Book, lesson: Lesson, executed: Mapping[str, NotebookNode]
) -> tuple[list[Exercise], list[Exercise]]:
    """The exercises that a lesson sets; and for practice, the others on any page that it names."""
    names = [*lesson.pages, *lesson.further]
    offered = {name: exercises_of(book.page(name), executed.get(name)) for name in names}
    chosen = []
    for name, numbers in lesson.pages.items():
        if missing := set(numbers) - {exercise.number for exercise in offered[name]}:
            raise ValueError(
                f"lesson {lesson.number} sets exercise {min(missing)} of {name}, "
                f"which has {len(offered[name])}"
            )
        chosen += [offered[name][number - 1] for number in numbers]
    return chosen, [each for page in offered.values() for each in page if each not in chosen]


def skipped_prerequisites(book: Book, lessons: list[Lesson]) -> list[str]:
    """Each page or lesson that is needed before it is taught, if these are taught in order."""
    skipped, pages, numbers = [], set(), set()
    for lesson in lessons:
        absent = (number for number in lesson.needs if number not in numbers)
        skipped += [f"lesson {lesson.number} needs lesson {number}" for number in absent]
        for name in lesson.pages:
            needs = book.page(name).notebook().metadata.get("needs") or []
            skipped += [f"{name} needs {need}" for need in needs if need not in pages]
            pages.add(name)
        numbers.add(lesson.number)
    return skipped


def _lesson(found: re.Match[str]) -> Lesson:
    entries = {
        each["name"]: " ".join(each["text"].split()) for each in ENTRY.finditer(found["body"])
    }
    for name in ("Goals", "Needs", "Pages", "In class"):
        if name not in entries:
            raise ValueError(f'lesson {found["number"]} of {PLAN} has no line "- **{name}:** ..."')
    needs = re.search(r"lessons? ((?:\d+|,? (?:and |to )?)+)", entries["Needs"])
    return Lesson(
        number=int(found["number"]),
        title=found["title"].strip(),
        goals=entries["Goals"].rstrip(".").split("; "),
        needs=_numbers(needs[1]) if needs else [],
        pages=_pages(entries["Pages"]),
        activity=entries["In class"],
        further=list(_pages(entries.get("Further", ""))),
    )


def _pages(text: str) -> dict[str, list[int]]:
    folder = posixpath.dirname(PLAN)
    return {
        posixpath.normpath(posixpath.join(folder, link["path"])): _numbers(link["set"] or "")
        for link in PAGE_LINK.finditer(text)
    }


def _numbers(text: str) -> list[int]:
    """The numbers of a list such as "1 to 3, 5 and 8"."""
    runs = re.findall(r"(\d+)(?: to (\d+))?", text)
    return [number for first, last in runs for number in range(int(first), int(last or first) + 1)]
