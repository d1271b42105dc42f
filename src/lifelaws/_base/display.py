"""Results as plain text and as HTML. Whatever text they hold is shown, and never interpreted."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from math import isinf, isnan
from textwrap import fill

WIDTH = 100


def counted(number: int, noun: str) -> str:
    """A count with its noun, which is in the singular for a count of 1.

    Parameters
    ----------
    number : int
        The count.
    noun : str
        A noun in the singular, whose plural adds an s.

    Returns
    -------
    str
        The two together.

    Examples
    --------
    >>> from lifelaws.notebook import counted
    >>> counted(1, "failure"), counted(1200, "unit")
    ('1 failure', '1,200 units')
    """
    return f"{number:,} {noun}{'s' * int(number != 1)}"


def number(value: float | None, digits: int = 5) -> str:
    if value is None or isnan(value):
        return "-"
    if not isinf(value) and 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def numbers_apart(*values: float, digits: int = 5) -> list[str]:
    """These numbers, with as many more digits as it takes for unequal ones to look unequal."""
    distinct = {value for value in values if not isnan(value)}
    while digits < 12 and len({number(value, digits) for value in distinct}) < len(distinct):
        digits += 1
    return [number(value, digits) for value in values]


def call_form(name: str, **values: float) -> str:
    """A small result as name(field=value, ...), to six digits, or more if they look alike."""
    texts = numbers_apart(*values.values(), 1.0, digits=6)  # 0.9999999 is not a certainty
    return f"{name}({', '.join(map('{}={}'.format, values, texts))})"


def printable(text: str) -> str:
    """Text with its control characters spelled out, so that it cannot drive a terminal."""
    return "".join(c if c.isprintable() else " " if c.isspace() else ascii(c)[1:-1] for c in text)


@dataclass(frozen=True)
class Section:
    """A heading, sentences, a table whose first row is its header, and sentences after it."""

    heading: str
    lead: Sequence[str] = ()
    table: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()

    def text(self) -> str:
        rows = [[printable(cell) for cell in row] for row in self.table]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
            for row in rows
        ]
        lead, notes = (
            [fill(printable(sentence), WIDTH - 2, break_on_hyphens=False) for sentence in part]
            for part in (self.lead, self.notes)
        )
        return "\n".join([printable(self.heading), *lead, *lines, *notes]).replace("\n", "\n  ")

    def html(self, heading: str = "strong") -> str:
        rows = [
            "<tr>"
            + "".join(
                _element("td" if i and j else "th", cell, "right" if j else "left")
                for j, cell in enumerate(row)
            )
            + "</tr>"
            for i, row in enumerate(self.table)
        ]
        table = rows and [
            '<div style="overflow-x:auto" tabindex="0"><table style="width:auto;margin-left:0">'
            f"<thead>{rows[0]}</thead><tbody>{''.join(rows[1:])}</tbody></table></div>"
        ]
        lead, notes = ([_element("p", text) for text in part] for part in (self.lead, self.notes))
        body = "".join([_element(heading, self.heading), *lead, *table, *notes])
        return f'<div class="lifelaws-section tex2jax_ignore mathjax_ignore">{body}</div>'


def _element(tag: str, text: str, align: str = "") -> str:
    style = f' style="text-align:{align};padding:.2em .7em"' if align else ""
    # Jupyter pairs dollar signs into maths, but never across elements.
    safe = escape(printable(text)).replace("$", "<span>$</span>")
    return f"<{tag}{style}>{safe}</{tag}>"
