"""The rules of `vary`, and the variants that students get."""

import numpy as np
import pytest
from nbformat.v4 import new_code_cell

from lifelaws._base.answers import Answer
from lifelaws.publishing.course.exercises import Exercise
from lifelaws.publishing.course.solving import Solved, Unsolved, solve_variants
from lifelaws.publishing.course.variants import vary


def values_after(source, rules, seed):
    names = {}
    exec(vary(source, rules, np.random.default_rng(seed)), {}, names)
    return names


def answers_of_students(working, students):
    given = new_code_cell("n = 1", metadata={"vary": {"n": [1, 2, 3, 4, 5]}})
    solution = new_code_cell(f"answer('x', {working}, '')")
    imports = "from lifelaws.notebook import answer"
    exercise = Exercise("page", "A page", 1, "label", "", imports, [given], [], [solution])
    original = Solved(exercise, (given.source,), [Answer.of("x", 1, "")])
    solved = solve_variants([original], students, seed=0, jobs=1)["label"]
    return [each.answers[0].value for each in solved]


def test_a_range_reaches_both_ends_without_rounding_noise():
    rules = {"p": {"from": 0.1, "to": 0.4, "step": 0.1}}
    assert {values_after("p = 0.2", rules, seed)["p"] for seed in range(40)} == {0.1, 0.2, 0.3, 0.4}


def test_comments_and_other_lines_stay():
    source = "θ = 2  # the mean, θ\nn = 5"
    assert vary(source, {"θ": [30]}, np.random.default_rng(0)) == "θ = 30  # the mean, θ\nn = 5"


def test_jitter_keeps_order_ties_and_range():
    old = [41, 76, 135, 76, 260, 172]
    for seed in range(20):
        new = values_after(f"hours = {old}", {"hours": "jitter"}, seed)["hours"]
        assert new != old and 41 <= min(new) < max(new) <= 260
        assert np.array_equal(np.subtract.outer(new, new) > 0, np.subtract.outer(old, old) > 0)


@pytest.mark.parametrize("rules", [{"m": [1, 2]}, {"n": "jitter"}, {"n": "shake"}, {"n": []}])
def test_a_rule_that_cannot_apply_is_refused(rules):
    with pytest.raises(ValueError, match=r"\b[mn]\b"):
        vary("n = 5", rules, np.random.default_rng(0))


def test_no_student_gets_the_published_values_and_none_repeat_until_all_are_used():
    found = answers_of_students("n", 8)
    assert sorted(found[:4]) == sorted(found[4:]) == [2, 3, 4, 5]


def test_the_books_answer_passes_for_no_student_unless_it_does_for_all():
    assert set(answers_of_students("{2: 1.005, 3: 0.995}.get(n, n)", 6)) == {4, 5}
    assert answers_of_students("1", 3) == [1, 1, 1]


def test_a_variant_that_fails_is_given_to_nobody():
    assert sorted(answers_of_students("n + 0 // (n - 3)", 3)) == [2, 4, 5]
    with pytest.raises(Unsolved, match=r"exercise 1 of page fails with n = \d: ZeroDivisionError"):
        answers_of_students("n // 0", 1)
