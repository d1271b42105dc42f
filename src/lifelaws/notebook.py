"""What the book's pages use to show results. It needs the extra [book]."""

import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from html import escape
from types import EllipsisType
from typing import SupportsFloat, TypeVar

import pandas as pd
from IPython.display import Markdown, display

from ._base import answers
from ._base.display import counted
from ._base.layout import Output, captioned, folded, format_value, html_table, latex_table
from ._base.typed_numbers import typed_numbers
from .plots.style import method_label, method_style, use_style

__all__ = [
    "answer",
    "answered",
    "as_list",
    "check_answer",
    "checking",
    "counted",
    "method_label",
    "method_style",
    "rounded",
    "say",
    "stated",
    "table",
    "use_style",
    "with_error",
]

FOLD_ROWS = 16  # a longer table starts folded

Item = TypeVar("Item", int, float, str)


def as_list(value: Iterable[Item] | float | str, kind: type[Item]) -> list[Item]:
    """A chapter's list parameter, however it was given.

    Plain ``papermill -p`` cannot pass a list: it passes one number, or text with commas.

    Parameters
    ----------
    value : iterable, number or str
        The values, one value, or values separated by commas.
    kind : {int, float, str}
        The type to which one value, or each piece of text, is converted.

    Returns
    -------
    list
        The values.

    Raises
    ------
    ValueError
        If a value cannot be read as `kind`.

    Examples
    --------
    >>> from lifelaws.notebook import as_list
    >>> as_list(0.3, float), as_list("10,30", int)
    ([0.3], [10, 30])
    """
    if isinstance(value, Iterable) and not isinstance(value, str):
        return list(value)
    pieces = (piece.strip(" '\"") for piece in str(value).strip("[] ").split(","))
    try:
        return [kind(piece) for piece in pieces if piece]
    except ValueError:
        wanted = "whole numbers" if kind is int else "numbers"
        raise ValueError(f"expected {wanted} separated by commas, not {value!r}") from None


def say(text: str) -> None:
    """Show a sentence of Markdown, so that prose can hold computed numbers.

    Parameters
    ----------
    text : str
        The Markdown, with maths between dollar signs.

    Examples
    --------
    >>> from lifelaws.notebook import say
    >>> say(f"The mean is **{7 / 3:.2f}**.")
    <IPython.core.display.Markdown object>
    """
    display(Markdown(text))


def with_error(mean: float, error: float, decimals: int) -> str:
    """A simulated mean and its Monte Carlo error, which is never shown as zero.

    Parameters
    ----------
    mean, error : float
        The mean over the samples, and its standard error.
    decimals : int
        The decimals shown, unless the error needs more.

    Returns
    -------
    str
        The two numbers, or a remark in place of the error if all the samples agreed.

    Examples
    --------
    >>> from lifelaws.notebook import with_error
    >>> with_error(0.9012, 0.0021, 3), with_error(0.00052, 0.00003, 3), with_error(1, 0, 3)
    ('0.901 ± 0.002', '0.00052 ± 0.00003', '1.000 in every sample')
    """
    if error == 0:
        return f"{mean:.{decimals}f} in every sample"
    if round(error, decimals) == 0:
        decimals = -math.floor(math.log10(error))
    return f"{mean:.{decimals}f} ± {error:.{decimals}f}"


def rounded(params: Mapping[str, float]) -> dict[str, float]:
    """Round computed parameters to five digits, so that every machine draws the same samples.

    A study's random stream depends on every digit of its parameters, and the last digits of a
    fitted or computed value differ from one processor to another.

    Parameters
    ----------
    params : mapping of str to float
        The parameters of the law to draw from.

    Returns
    -------
    dict of str to float
        The same, to five significant digits.

    Examples
    --------
    >>> from lifelaws.notebook import rounded
    >>> rounded({"shape": 2 / 3, "scale": 1000})
    {'shape': 0.66667, 'scale': 1000.0}
    """
    return {name: float(f"{value:.5g}") for name, value in params.items()}


def checking() -> bool:
    """Whether the book is being built or checked, and so runs at its published settings.

    Returns
    -------
    bool
        False in a rerun and in a downloaded notebook, where the prose's numbers need not hold.

    Examples
    --------
    >>> from lifelaws.notebook import checking, stated
    >>> if checking():
    ...     stated("121 units", 11**2)
    """
    return bool(os.environ.get("LIFELAWS_CHECKING"))


def stated(
    phrase: str,
    *values: SupportsFloat | EllipsisType,
    within: float = 0.0,
    holds: object = None,
) -> None:
    """Check the numbers of a phrase in the page's prose against computed values.

    Parameters
    ----------
    phrase : str
        Words that stand in the prose. `lifelaws check` confirms that they do.
    *values : float or ...
        A value for each number in the phrase, in order, which must round to the number as typed.
        A percentage takes a fraction. Give ``...`` for a number that is no result.
    within : float
        The relative gap allowed, for a phrase such as "about 400".
    holds : bool, optional
        A condition that must be true, for a phrase that states a bound.

    Raises
    ------
    ValueError
        If the phrase is not true of the values.

    Examples
    --------
    >>> from lifelaws.notebook import stated
    >>> stated("32 of the 44, or 73%", 32, 44, 32 / 44)
    >>> stated("below 5%", holds=0.031 < 0.05)
    """
    if holds is not None and not holds:
        raise ValueError(f'the prose says "{phrase}", which does not hold')
    if holds is not None and not values:
        return
    numbers = typed_numbers(phrase)
    if len(numbers) != len(values):
        numbers = [number for number in numbers if not number.routine]
    if len(numbers) != len(values) or all(value is ... for value in values):
        found = ", ".join(number.text for number in typed_numbers(phrase)) or "none"
        raise ValueError(f'give a value for each number in "{phrase}" ({found}), or a condition')
    for number, value in zip(numbers, values, strict=True):
        allowed = max(number.unit / 2, within * abs(number.value)) * (1 + 1e-9)
        if not isinstance(value, EllipsisType) and not abs(float(value) - number.value) <= allowed:
            raise ValueError(
                f'the prose says "{phrase}", but in place of {number.text} the code gives '
                f"{float(value):.6g}"
            )


def answer(
    name: str,
    value: SupportsFloat | str,
    question: str,
    tolerance: float | None = None,
    choices: Sequence[str] = (),
) -> None:
    """Declare a result of an exercise's solution as one that students must find.

    It shows nothing. `lifelaws course` makes a check and a row of ``answers.csv`` from it.

    Parameters
    ----------
    name : str
        The variable in which a student gives the answer.
    value : number or str
        The right answer: one number, or one of `choices`.
    question : str
        Plain words that say what to give, and in what unit.
    tolerance : float, optional
        The relative error allowed. By default it is 0.01, and none for a value of integer type.
    choices : sequence of str, optional
        The words to choose from.

    Raises
    ------
    ValueError
        If the value is neither one finite number nor one of the choices.

    Examples
    --------
    >>> from lifelaws.notebook import answer
    >>> answer("mttf", 1 / 0.004, "The mean life, in hours")
    >>> answer("ages", "no", "Does the unit age?", choices=["yes", "no"])
    """
    given = answers.Answer.of(name, value, question, tolerance, choices)
    answers.GIVEN.append(given)
    if checking():  # the executed page keeps it, so the sheets need not solve the exercise again
        display({"text/plain": ""}, metadata={answers.OUTPUT_KEY: asdict(given)}, raw=True)


def answered(name: str) -> float | str:
    """The value that a solution last declared with `answer`. A lesson's key checks it.

    Parameters
    ----------
    name : str
        The answer's name.

    Returns
    -------
    number or str
        Its value.

    Raises
    ------
    ValueError
        If no solution that has run declares it.

    Examples
    --------
    >>> from lifelaws.notebook import answer, answered
    >>> answer("mttf", 1 / 0.004, "The mean life, in hours")
    >>> answered("mttf")
    250.0
    """
    for given in reversed(answers.GIVEN):
        if given.name == name:
            return given.value
    raise ValueError(f"no answer is called {name} yet: run the cells of its solution first")


def check_answer(name: str, attempt: object, seal: str, choices: Sequence[str] = ()) -> None:
    """Print whether a student's answer is right, without showing the right one.

    Parameters
    ----------
    name : str
        The answer's name.
    attempt : object
        The student's answer. ``...`` and None mean that there is none yet.
    seal : str
        A digest of the right answer, which `lifelaws course` writes into the sheet.
    choices : sequence of str, optional
        The words to choose from, if the answer is not a number.

    Examples
    --------
    >>> from lifelaws.notebook import check_answer
    >>> check_answer("mttf", 251, "0.01:5e:b33bd9502726eca8")
    mttf: right.
    >>> check_answer("mttf", 0.004, "0.01:5e:b33bd9502726eca8")
    mttf: wrong. Try again, or open the hint.
    """
    print(f"{name}: {answers.verdict(seal, attempt, choices)}")


def table(
    frame: pd.DataFrame,
    name: str,
    caption: str,
    digits: int = 4,
    fold: bool | None = None,
    saved: pd.DataFrame | None = None,
) -> None:
    """Show a result table. A rerun saves it at full precision, as a CSV file.

    Parameters
    ----------
    frame : pandas.DataFrame
        The table. Its index is shown unless it is an unnamed count.
    name : str
        The name of the CSV file, without the suffix.
    caption : str
        Plain text, shown above the table.
    digits : int
        The significant digits shown.
    fold : bool, optional
        Whether the table starts folded. By default, one of more than 16 rows does.
    saved : pandas.DataFrame, optional
        The numbers to save, where `frame` is text laid out for reading.

    Raises
    ------
    ValueError
        If `name` is not a plain file name in lower case.

    Examples
    --------
    >>> import pandas as pd
    >>> from lifelaws.notebook import table
    >>> table(pd.DataFrame({"n": [10], "bias": [1 / 9]}), "bias", "The bias.", digits=2)
    The bias.
     n bias
    10 0.11
    """
    if not re.fullmatch(r"[a-z0-9][a-z0-9._-]*", name):
        raise ValueError(
            f"a table's name is a file name, in a-z, 0-9, '.', '_' and '-': not {name!r}"
        )
    labelled, saved = _has_labels(frame), frame if saved is None else saved
    text = frame.astype(object).map(lambda value: format_value(value, digits))
    cells = frame.astype(object).map(lambda value: _cell(value, digits))
    body = html_table(cells, labelled)
    if len(frame) > FOLD_ROWS if fold is None else fold:
        body = folded(body, f"Show the {len(frame)} rows")
    labels = saved.index.nlevels if _has_labels(saved) else 0
    header, csv = (
        rows.to_csv(index=labels > 0, lineterminator="\n") for rows in (saved.head(0), saved)
    )
    # The CSV's first `header` lines and `labels` columns name its values.
    data = {"name": name, "csv": csv, "ledger": False, "caption": caption}
    data |= {"labels": labels, "header": header.count("\n")}
    plain = f"{caption}\n{text.to_string(index=labelled)}"
    display(Output(plain, captioned(body, caption), latex_table(text, caption, labelled), data))


def _has_labels(frame: pd.DataFrame) -> bool:
    return any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index)


def _cell(value: object, digits: int) -> str:
    text = escape(format_value(value, digits))
    if not isinstance(value, str) or (re.match(r"[-−+±(\[]?\d", text) and len(text) < 30):
        return f"<td>{text}</td>"
    return f'<td class="lifelaws-{"prose" if len(text) > 30 else "text"}">{text}</td>'
