"""Gather the files of each lesson, for a lecturer."""

from dataclasses import dataclass
from pathlib import Path

import nbformat
from joblib import cpu_count
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from lifelaws.publishing.book import Book, tags
from lifelaws.publishing.course.plan import Lesson, exercises_for
from lifelaws.publishing.course.sheets import answers_table, sheet
from lifelaws.publishing.course.slides import deck
from lifelaws.publishing.course.solving import Solved, solve_published, solve_variants
from lifelaws.publishing.execution import execute_pages
from lifelaws.publishing.files import check_ours, check_writable, publish
from lifelaws.publishing.kernels import Kernels, without_colours

SLIDES, SHEET, PRACTICE = "slides.html", "sheet.ipynb", "practice.ipynb"
KEY, ANSWERS = "key.ipynb", "answers.csv"


@dataclass(frozen=True)
class Pack:
    """A lesson with its exercises, solved at their published values."""

    lesson: Lesson
    chosen: list[Solved]
    practice: list[Solved]

    def public_files(self, book: Book, executed: dict[str, NotebookNode]) -> dict[str, str]:
        """The files that hold no answer, by name."""
        title = self.lesson.heading
        files = {
            SLIDES: deck(book, self.lesson, executed),
            SHEET: nbformat.writes(sheet(book, title, self.chosen)),
        }
        if self.practice:
            files[PRACTICE] = nbformat.writes(sheet(book, f"{title} (practice)", self.practice))
        return files


def packs_of(
    book: Book, lessons: list[Lesson], executed: dict[str, NotebookNode], jobs: int | None = None
) -> list[Pack]:
    lists = [exercises_for(book, lesson, executed) for lesson in lessons]
    distinct = {each.label: each for chosen, practice in lists for each in chosen + practice}
    solved = solve_published(list(distinct.values()), executed, jobs)
    return [
        Pack(lesson, *([solved[each.label] for each in part] for part in parts))
        for lesson, parts in zip(lessons, lists, strict=True)
    ]


def write_packs(
    book: Book,
    lessons: list[Lesson],
    out: Path,
    *,
    students: int,
    seed: int,
    cache: Path,
    jobs: int | None,
) -> None:
    """Write a folder for each lesson. Nothing is written unless all of them can be made."""
    digits = max(2, len(str(students)))
    names = [f"student-{number:0{digits}}" for number in range(1, students + 1)]
    for lesson in lessons:
        exercises_for(book, lesson, {})  # a mistake in the plan shows now
        check_writable(out / lesson.folder / ("students" if students else ""))
        files = [SLIDES, SHEET, PRACTICE, KEY, ANSWERS, *map(_student_file, names)]
        check_ours(out, [f"{lesson.folder}/{name}" for name in files], _owner(lesson))
    check_writable(cache)

    pages = book.pages(name for lesson in lessons for name in lesson.pages)
    executed = execute_pages(pages, cache, book.ledger, jobs)
    print("Working out the keys" + " and each student's answers" * bool(students), flush=True)
    packs = packs_of(book, lessons, executed, jobs)
    with Kernels(jobs or cpu_count()) as kernels:
        keys = list(kernels.map(lambda pack: _executed_key(book, pack, kernels), packs))
    originals = [solved for pack in packs for solved in pack.chosen]
    variants = solve_variants(originals, students, seed, jobs)

    folders = []
    for pack, key in zip(packs, keys, strict=True):
        texts, work = pack.public_files(book, executed), {"sheet": pack.chosen}
        for place, name in enumerate(names):
            work[name] = [
                variants[solved.exercise.label][place] if solved.exercise.varies else solved
                for solved in pack.chosen
            ]
            own = sheet(book, f"{pack.lesson.heading} ({name})", work[name])
            texts[_student_file(name)] = nbformat.writes(own)
        texts |= {KEY: nbformat.writes(key), ANSWERS: answers_table(work)}
        folders.append({f"{pack.lesson.folder}/{name}": text for name, text in texts.items()})
    for lesson, folder in zip(lessons, folders, strict=True):
        publish(folder, out, _owner(lesson))


def _executed_key(book: Book, pack: Pack, kernels: Kernels) -> NotebookNode:
    """Run the solutions away from their pages, against the checks that the students get."""
    key = sheet(book, f"{pack.lesson.heading} (key)", pack.chosen, key=True)
    try:
        kernels.execute(key, {})
        for cell in (cell for cell in key.cells if "check" in tags(cell)):
            for line in cell.outputs[0].text.splitlines():
                if not line.endswith(": right."):
                    name = line.partition(":")[0]
                    raise RuntimeError(f"its answer for {name} is not the one that the page gave")
    except (CellExecutionError, RuntimeError) as error:
        cause = without_colours(str(error))
        raise ValueError(f"the key to lesson {pack.lesson.number} failed: {cause}") from error
    return key


def _student_file(name: str) -> str:
    return f"students/{name}.ipynb"


def _owner(lesson: Lesson) -> str:
    """Each lesson owns its files, so that writing one leaves the others alone."""
    return f"course --lesson {lesson.number}"
