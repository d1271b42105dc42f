"""Run an exercise's solution on its own, to learn the answers for some given values."""

import contextlib
import io
import warnings
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import matplotlib.pyplot as plt
from joblib import Parallel, cpu_count, delayed
from tqdm import tqdm

from lifelaws._base import answers
from lifelaws._base.answers import Answer
from lifelaws.publishing.course.exercises import Exercise
from lifelaws.publishing.course.variants import Given, in_one_line, published, variants
from lifelaws.publishing.files import scratch_folder

MOST_IN_A_ROW = 10  # unsuitable variants, after which we take it that all are


@dataclass(frozen=True)
class Solved:
    """An exercise as one sheet sets it."""

    exercise: Exercise
    given: Given
    answers: list[Answer]


class Unsolved(ValueError):
    """A solution raised an error or a warning."""


def solve(exercise: Exercise, given: Given) -> Solved:
    answers.GIVEN.clear()
    names: dict[str, object] = {"__name__": "__main__"}
    plt.switch_backend("agg")
    with (
        scratch_folder() as folder,
        contextlib.chdir(folder),
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.redirect_stderr(io.StringIO()),
        warnings.catch_warnings(record=True) as warned,
        plt.rc_context(),
    ):
        warnings.simplefilter("default")
        warnings.filterwarnings("ignore", "FigureCanvasAgg is non-interactive")
        for category in (DeprecationWarning, PendingDeprecationWarning, ResourceWarning):
            warnings.simplefilter("ignore", category)
        try:
            for source in (exercise.imports, *given, *exercise.working):
                exec(compile(source, f"<{exercise}>", "exec"), names)
            if warned:
                raise warned[0].category(str(warned[0].message))
        except Exception as error:  # a page's code may raise anything
            values = f" with {in_one_line(given)}" if given else ""
            raise Unsolved(
                f"the solution to {exercise} fails{values}: {type(error).__name__}: {error}"
            ) from error
        finally:
            plt.close("all")
    return Solved(exercise, given, list(answers.GIVEN))


def solve_published(
    exercises: list[Exercise], executed: Collection[str], jobs: int | None
) -> dict[str, Solved]:
    """The exercises at their published values, by label. An executed page has its own answers."""
    known = {each.label: _from_outputs(each) for each in exercises if each.page in executed}
    others = (each for each in exercises if each.page not in executed)
    tasks = {each.label: delayed(solve)(each, published(each)) for each in others}
    return known | _in_parallel(tasks, jobs)


def _from_outputs(exercise: Exercise) -> Solved:
    outputs = (output for cell in exercise.solution for output in cell.get("outputs", []))
    found = (output.get("metadata", {}).get(answers.OUTPUT_KEY) for output in outputs)
    return Solved(exercise, published(exercise), [Answer.of(**each) for each in found if each])


def solve_variants(
    originals: list[Solved], students: int, seed: int, jobs: int | None
) -> dict[str, list[Solved]]:
    """Each student's variant of the exercises that vary, by label."""
    varying = (each for each in originals if each.exercise.varies and students)
    tasks = {each.exercise.label: delayed(_for_students)(each, students, seed) for each in varying}
    return _in_parallel(tasks, jobs)


def _in_parallel(tasks: dict[str, Any], jobs: int | None) -> dict[str, Any]:
    if not tasks:
        return {}
    results = Parallel(min(jobs or cpu_count(), len(tasks)), return_as="generator")(tasks.values())
    counted = tqdm(results, total=len(tasks), unit="exercise", leave=False, disable=None)
    return dict(zip(tasks, counted, strict=True))


def _for_students(original: Solved, students: int, seed: int) -> list[Solved]:
    """A variant for each student. One on which the solution fails or warns is given to nobody.

    Nor is one that the book's own answers would pass, unless there seems to be no other kind.
    """
    solved: list[Solved] = []
    solve_once = cache(partial(solve, original.exercise))
    draws, failures, copies = variants(original.exercise, seed), 0, 0
    while len(solved) < students:
        try:
            variant, failures = solve_once(next(draws)), 0
        except Unsolved:
            failures += 1
            if failures == MOST_IN_A_ROW:
                raise
            continue
        if copies < MOST_IN_A_ROW:
            copies = copies + 1 if _passes(original.answers, variant) else 0
        if copies in (0, MOST_IN_A_ROW):
            solved.append(variant)
    return solved


def _passes(attempts: list[Answer], variant: Solved) -> bool:
    pairs = zip(variant.answers, attempts, strict=False)
    return all(answers.accepts(right.seal(""), attempt.value) for right, attempt in pairs)
