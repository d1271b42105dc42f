"""A lesson's exercises as notebooks, with checks, and their answers as a table."""

import ast
import csv
import io
import itertools
import re
import textwrap
from collections.abc import Iterator

from nbformat import NotebookNode, from_dict
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lifelaws._base.answers import Answer, listed
from lifelaws.publishing.book import KERNELSPEC, Book, numbered, tags
from lifelaws.publishing.course.exercises import Exercise
from lifelaws.publishing.course.solving import Solved
from lifelaws.publishing.course.variants import in_one_line
from lifelaws.publishing.dependencies import digest_of
from lifelaws.publishing.offers import what_it_needs
from lifelaws.publishing.portable import excerpt

FOR_STUDENTS = (
    "Run the cells in order. In each exercise, put your answer in place of `...`, and run that "
    "cell and the check below it. The check says whether you are right, and you can try as often "
    "as you like."
)
FOR_LECTURERS = (
    "These are the worked solutions to `sheet.ipynb`. To work through one student's sheet, paste "
    "its given values over those here and run the cells again. The checks still expect the answers "
    "to `sheet.ipynb`; the student's own are in `answers.csv`."
)
COLUMNS = ["student", "page", "exercise", "name", "answer", "tolerance", "question", "given"]


def sheet(book: Book, title: str, work: list[Solved], *, key: bool = False) -> NotebookNode:
    """The exercises under their pages' titles. A key has the solutions where a sheet has gaps."""
    opening = [f"# {title}", FOR_LECTURERS if key else FOR_STUDENTS, what_it_needs(book)]
    cells = [
        new_markdown_cell("\n\n".join(opening)),
        new_code_cell(f"from lifelaws.notebook import {'answered, ' * key}check_answer"),
    ]
    for _, group in itertools.groupby(work, key=lambda solved: solved.exercise.page):
        on_page = list(group)
        cells.append(new_markdown_cell(f"## {on_page[0].exercise.page_title}"))
        if imports := _imports([solved.exercise for solved in on_page], key):
            cells.append(new_code_cell(imports))
        for solved in on_page:
            cells += _statement(book, solved)
            cells += _solution(book, solved) if key else [_gaps(solved.answers)]
            if solved.answers:
                cells.append(_checks(solved, salt=digest_of(title, solved.exercise.label)[:8]))
    return new_notebook(cells=numbered(cells), metadata=from_dict({"kernelspec": KERNELSPEC}))


def answers_table(work_by_student: dict[str, list[Solved]]) -> str:
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(COLUMNS)
    for student, work in work_by_student.items():
        for solved in work:
            place = [student, solved.exercise.page, solved.exercise.number]
            given = in_one_line(solved.given)
            for answer in solved.answers:
                tolerance = "" if answer.choices else f"{answer.tolerance:g}"
                result = [answer.name, _shown(answer), tolerance, answer.question]
                table.writerow([*place, *result, given])
    return text.getvalue()


def _shown(answer: Answer) -> str:
    return f"{answer.value:.8g}" if isinstance(answer.value, float) else str(answer.value)


def _imports(exercises: list[Exercise], key: bool) -> str:
    """The page's imports, without those of our own names that these exercises never mention."""
    source = exercises[0].imports
    ours = [
        node
        for node in ast.parse(source).body
        if isinstance(node, ast.ImportFrom) and str(node.module).startswith("lifelaws")
    ]
    lines = [ast.get_source_segment(source, node) or "" for node in ours]
    texts = [re.sub("|".join(map(re.escape, lines)), "", source)]
    for exercise in exercises:
        shown = [cell for cell in exercise.solution if key or "remove-cell" not in tags(cell)]
        texts += [cell.source for cell in exercise.statement + shown] + exercise.hints
    words = set(re.findall(r"\w+", " ".join(texts)))
    for node, line in zip(ours, lines, strict=True):
        node.names = [alias for alias in node.names if (alias.asname or alias.name) in words]
        source = f"{source}\n".replace(f"{line}\n", f"{ast.unparse(node)}\n" * bool(node.names))
    return re.sub(r"\n{3,}(?!def |class )", "\n\n", source).strip()


def _statement(book: Book, solved: Solved) -> list[NotebookNode]:
    exercise, given = solved.exercise, iter(solved.given)
    heading = f"### Exercise {exercise.number}" + f": {exercise.title}" * bool(exercise.title)
    cells = [new_markdown_cell(heading)]
    for cell in exercise.statement:
        code = cell.cell_type == "code"
        cells.append(new_code_cell(next(given), metadata={"tags": ["given"]}) if code else cell)
    for hint in exercise.hints:
        cells.append(new_markdown_cell(f"<details><summary>Hint</summary>\n\n{hint}\n\n</details>"))
    return excerpt(cells, book, exercise.page)


def _gaps(answers: list[Answer]) -> NotebookNode:
    gaps = [f"{_question(answer)}\n{answer.name} = ..." for answer in answers]
    return new_code_cell("\n\n".join(["# Your work\n", *gaps]), metadata={"tags": ["answer"]})


def _question(answer: Answer) -> str:
    if answer.choices:
        form = f"one of {listed(answer.choices)}"
    else:
        form = f"to within {100 * answer.tolerance:g}%" if answer.tolerance else "exactly"
    lines = textwrap.wrap(f"{answer.question.rstrip('.')} ({form})", 90)
    return "\n".join(f"# {line}" for line in lines)


def _solution(book: Book, solved: Solved) -> Iterator[NotebookNode]:
    yield new_markdown_cell("**Solution**")
    yield from excerpt(solved.exercise.solution, book, solved.exercise.page)
    lines = [
        f'{_question(answer)}\n{answer.name} = answered("{answer.name}")  # {_shown(answer)}'
        for answer in solved.answers
    ]
    if lines:
        yield new_code_cell("\n\n".join(lines), metadata={"tags": ["answer"]})


def _checks(solved: Solved, salt: str) -> NotebookNode:
    calls = []
    for number, answer in enumerate(solved.answers):
        choices = f", [{listed(answer.choices)}]" if answer.choices else ""
        seal = answer.seal(f"{salt}{number}")
        calls.append(f'check_answer("{answer.name}", {answer.name}, "{seal}"{choices})')
    return new_code_cell("\n".join(calls), metadata={"tags": ["check"]})
