"""A check accepts what is within its tolerance, and has a word for anything else."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from lifelaws._base.answers import Answer, verdict


@pytest.mark.parametrize("tolerance", [0.001, 0.01, 0.3])
def test_a_number_is_right_within_its_tolerance_and_wrong_beyond_it(tolerance):
    random = np.random.default_rng(0)
    for value in random.choice([-1, 1], 100) * 10 ** random.uniform(-9, 9, 100):
        seal = Answer.of("x", value, "", tolerance).seal("salt")
        for share in (-0.999, 0, 0.999):
            assert verdict(seal, value * (1 + share * tolerance)) == "right."
        for attempt in (value * (1 - 1.1 * tolerance), value * (1 + 1.1 * tolerance), -value, 0):
            assert verdict(seal, attempt).startswith("wrong.")


@pytest.mark.parametrize(
    ("value", "attempt", "said"),
    [
        (250, 250.0, "right."),
        (250, 251, "wrong."),
        (3**40, 3**40, "right."),  # more digits than a float holds
        (3**40, 3**40 + 1, "wrong."),
        (0.0, 0, "right."),
        (0.0, 0.001, "wrong."),
        (0.25, Fraction(1, 4), "right."),
        (0.25, Decimal("0.25"), "right."),
        (0.25, np.array([0.25]), "right."),
        (0.25, float("nan"), "wrong."),
        (0.25, float("inf"), "wrong."),
        (0.25, 1e308 * 1.79, "wrong."),
        (0.25, 10**400, "wrong."),
        (0.25, 5e-324, "wrong."),
        (0.25, ..., "not answered yet."),
        (0.25, None, "not answered yet."),
        (0.25, "0.25", "give one number"),
        (0.25, np.array([0.25, 0.25]), "give one number"),
        (1, True, "give one number"),
    ],
    ids=lambda each: repr(each)[:20],
)
def test_what_a_student_is_told(value, attempt, said):
    assert verdict(Answer.of("x", value, "").seal("salt"), attempt).startswith(said)


def test_a_word_is_one_of_the_choices_in_any_case():
    choices = ["rises", "falls"]
    seal = Answer.of("x", "rises", "", choices=choices).seal("salt")
    assert "rises" not in seal
    assert verdict(seal, " Rises ", choices) == "right."
    assert verdict(seal, "falls", choices).startswith("wrong.")
    assert verdict(seal, "up", choices).startswith('give one of "rises", "falls"')


@pytest.mark.parametrize("value", [float("nan"), [1, 2], True, "a word with no choices"])
def test_an_answer_that_could_not_be_checked_is_refused(value):
    with pytest.raises(ValueError, match="must be"):
        Answer.of("x", value, "")
