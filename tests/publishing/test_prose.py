"""A number typed in prose is checked against the code, or declared to be no result."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lifelaws.notebook import stated
from lifelaws.publishing.prose import unchecked_numbers


def complaints(prose, code="", given="", **options):
    cells = [new_markdown_cell(prose), new_code_cell(code, metadata={"mystnb": options})]
    return list(unchecked_numbers(new_notebook(cells=cells, metadata={"given_numbers": given})))


@pytest.mark.parametrize(
    "prose",
    [
        "So 121 units are enough.",
        "It covers 93.5% of the time.",
        "Twenty-four tables differ.",
        "The estimate is $\\hat\\alpha = 1.37$.",
        "| bound |\n|---|\n| 0.93 |",
        "```{note}\nThe gap is 0.02.\n```",
        "Table 4.1 has 120 cells.",
        "[It rejects 26%](tests.md#level-5).",
    ],
)
def test_the_lint_finds_a_typed_number(prose):
    assert len(complaints(prose)) == 1


def test_the_lint_reads_captions_and_the_fixed_words_of_computed_sentences():
    assert complaints("", figure={"caption": "It peaks at 1.5."})
    assert complaints("", image={"alt": "It peaks at 1.5."})
    assert complaints("", 'say(f"It is {x:.2f}, and so below 0.3")')
    assert complaints("", 'table(frame, "name", "The best 12 laws")')
    assert not complaints("", 'say(f"It is {x[12]:.2f}")')


def test_references_formulas_and_code_are_no_results():
    assert not complaints(
        "1. Tables 4.1 and 4.2, (2.9) and lesson 3 of 1968 give the B10 life $x^2 + 1$ as `f(0.1)`."
        "\n\n```{exercise}\n:label: part-1\nTwo ways.\n```\n\n```text\nrun -p n=30\n```"
    )


def test_a_checked_phrase_must_stand_in_the_prose():
    code = 'if checking():\n    stated("121 units", n)'
    assert not complaints("Of 128, 121\nunits do.", code, given="128")
    for changed in ("122 units", "1121 units", "128 units"):
        found = complaints(f"Of 128, {changed} do.", code, given="128")
        assert 'the code checks "121 units", which the prose does not say' in found
    assert complaints("It is 0.935.", 'stated("is 0.93", x)', given="0.935")


def test_a_given_number_must_be_used():
    assert complaints("Fifty units.", given="fifty 60") == [
        "given_numbers lists 60, which the prose does not need"
    ]


@pytest.mark.parametrize(
    ("phrase", "right", "wrong"),
    [
        ("32 are reproduced, 4 differ", (32, 4), (32, 5)),
        ("covers 93.5%", (0.9354,), (0.9356,)),
        ("seven too many", (7,), (8,)),
        ("near −283", (-283.2,), (283,)),
        ("3,304 in Table 2", (3304,), (3305,)),
        ("from 0.90 to 0.92", (..., 0.92), (..., float("nan"))),
    ],
)
def test_a_value_must_round_to_the_typed_number(phrase, right, wrong):
    stated(phrase, *right)
    with pytest.raises(ValueError, match="the code gives"):
        stated(phrase, *wrong)


def test_a_check_that_checks_nothing_is_refused():
    for values in [(), (...,), (1, 2)]:
        with pytest.raises(ValueError, match="give a value"):
            stated("121 units", *values)
    with pytest.raises(ValueError, match="does not hold"):
        stated("below 5%", holds=0.06 < 0.05)
