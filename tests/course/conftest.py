import ast
import contextlib
import io

import matplotlib.pyplot as plt
import nbformat
import pytest

from lifelaws._base.answers import Answer
from lifelaws.publishing.book import tags


@pytest.fixture(scope="session")
def wrong_answers():
    def wrong(answer):
        """Every other choice; or numbers on each side, a fifth beyond the tolerance."""
        if answer.choices:
            return [choice for choice in answer.choices if choice != answer.value]
        gap = abs(answer.value) * answer.tolerance * 1.2 or 1
        return [answer.value - gap, answer.value + gap]

    return wrong


@pytest.fixture(scope="session")
def try_sheet(wrong_answers):
    def try_it(path, rows=None):
        """Run a sheet unanswered, then give each check its row of answers.csv, and wrong ones."""
        notebook = nbformat.read(path, 4)
        nbformat.validate(notebook)
        names = {}
        with plt.rc_context():
            for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
                assert not cell.outputs
                said = printed(cell.source, names)
                if "check" not in tags(cell):
                    continue
                assert said and all(line.endswith(": not answered yet.") for line in said)
                for call in cell.source.splitlines() if rows is not None else ():
                    answer = as_answer(rows.pop(0), call)
                    for attempt in [answer.value, *wrong_answers(answer)]:
                        (line,) = printed(call, names | {answer.name: attempt})
                        verdict = "right" if attempt == answer.value else "wrong"
                        assert line.startswith(f"{answer.name}: {verdict}."), (call, attempt)
        assert not rows, "some answers have no check"

    return try_it


def printed(code, names):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(code, names)
    return output.getvalue().splitlines()


def as_answer(row, call):
    if row["tolerance"]:
        return Answer(row["name"], float(row["answer"]), "", float(row["tolerance"]))
    choices = ast.literal_eval(ast.parse(call).body[0].value.args[-1])
    return Answer(row["name"], row["answer"], "", choices=tuple(choices))
