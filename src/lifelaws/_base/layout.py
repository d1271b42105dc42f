"""Lay out the book's tables, as HTML for the site and as LaTeX for the PDF."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

import pandas as pd

# Outputs carry their own style, so that they read the same in JupyterLab and on the site.
_CSS = """<style>
.lifelaws-table{margin:.6em 0;font-size:.86rem;line-height:1.3}
.lifelaws-table .lifelaws-caption{font-weight:600;margin:.3em 0;font-size:.92rem}
.lifelaws-table .lifelaws-scroll{overflow-x:auto;max-width:100%}
.lifelaws-table summary{cursor:pointer;margin:.3em 0}
div.lifelaws-table table{border-collapse:collapse;width:auto;margin:0;table-layout:auto;
color:inherit;font-size:inherit;font-variant-numeric:tabular-nums}
div.lifelaws-table table tbody tr{background:none}
div.lifelaws-table table th,div.lifelaws-table table td{padding:.25em .55em;text-align:right;
white-space:nowrap;vertical-align:top;border:0;border-bottom:1px solid #8884}
div.lifelaws-table table tbody th{text-align:left}
div.lifelaws-table table .lifelaws-text{text-align:left}
div.lifelaws-table table td.lifelaws-prose{text-align:left;white-space:normal;min-width:14em}
</style>"""

FIGURE_KEY = "lifelaws_figure"  # in the metadata of a figure's output: its plotted data
_LATEX_SPECIALS = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}


@dataclass(frozen=True)
class Output:
    """A cell output in three forms, with the data that `lifelaws run` and the ledger read back."""

    text: str
    html: str
    latex: str
    data: Mapping[str, object] | None = None

    def __repr__(self) -> str:
        return self.text

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, str], dict[str, object]]:
        forms = {"text/plain": self.text, "text/html": _CSS + self.html, "text/latex": self.latex}
        return forms, {"lifelaws": dict(self.data)} if self.data else {}


def format_value(value: object, digits: int = 4) -> str:
    """A number to a count of significant digits; anything else as it is."""
    if value is None or value is pd.NA or value != value:
        return "–"
    if not isinstance(value, float):
        return str(value)
    if (value.is_integer() and abs(value) < 1e9) or 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value + 0.0:.0f}"
    return f"{value:#.{digits}g}".replace(".e", "e").replace("inf", "∞")


def _label(value: object) -> str:
    if value is None or value != value:
        return ""
    return f"{value:g}" if isinstance(value, float) else str(value)


def _levels(index: pd.Index) -> list[tuple[str, ...]]:
    """Labels as tuples of text, each blank where it repeats the one before."""
    keys = [tuple(map(_label, key if isinstance(key, tuple) else (key,))) for key in index]
    return [
        tuple(
            "" if i and j < len(key) - 1 and key[: j + 1] == keys[i - 1][: j + 1] else part
            for j, part in enumerate(key)
        )
        for i, key in enumerate(keys)
    ]


def _grid(frame: pd.DataFrame, labelled: bool) -> tuple[list[list[str]], list[tuple[str, ...]]]:
    """The header rows of a table, and the labels of its other rows."""
    columns, stub = _levels(frame.columns), [_label(name) for name in frame.index.names] * labelled
    header = []
    for level, name in enumerate(frame.columns.names):
        labels = [key[level] for key in columns]
        if name and pd.api.types.is_numeric_dtype(frame.columns.get_level_values(level)):
            labels = [f"{name} = {label}" if label else "" for label in labels]
        header.append((stub if level == frame.columns.nlevels - 1 else [""] * len(stub)) + labels)
    return header, _levels(frame.index) if labelled else [()] * len(frame)


def html_table(cells: pd.DataFrame, labelled: bool = True) -> str:
    """Lay out a frame of ready <td> elements."""
    header, stubs = _grid(cells, labelled)
    words = [
        column.str.match('<td class="lifelaws-(text|prose)').any() for _, column in cells.items()
    ]
    left = [True] * (len(header[0]) - len(words)) + words
    tags = ['<th class="lifelaws-text">' if flush else "<th>" for flush in left]
    head = "".join(
        f"<tr>{''.join(f'{tag}{escape(h)}</th>' for tag, h in zip(tags, row, strict=True))}</tr>"
        for row in header
    )
    rows = "".join(
        f"<tr>{''.join(f'<th>{escape(label)}</th>' for label in stub)}{''.join(row)}</tr>"
        for stub, row in zip(stubs, cells.to_numpy().tolist(), strict=True)
    )
    table = f"<table><thead>{head}</thead><tbody>{rows}</tbody></table>"
    return f'<div class="lifelaws-scroll tex2jax_ignore" tabindex="0">{table}</div>'


def folded(html: str, summary: str) -> str:
    return f"<details><summary>{escape(summary)}</summary>{html}</details>"


def captioned(html: str, caption: str, anchor: str = "") -> str:
    target = f' id="{anchor}"' if anchor else ""
    heading = f'<div class="lifelaws-caption">{escape(caption)}</div>'
    return f'<div class="lifelaws-table"{target}>{heading}{html}</div>'


def latex_text(text: str) -> str:
    return re.sub(r"[\\~^&%$#_{}]", lambda m: _LATEX_SPECIALS.get(m[0], "\\" + m[0]), text)


def latex_table(text: pd.DataFrame, caption: str, labelled: bool = True) -> str:
    """Lay out a frame of strings for the PDF, in pieces that fit a page."""
    header, stubs = _grid(text, labelled)
    body = [[*stub, *row] for stub, row in zip(stubs, text.to_numpy().tolist(), strict=True)]
    widths = [max(map(len, column)) for column in zip(*header, *body, strict=True)]
    layout = "".join("p{6cm}" if width > 40 else "l" for width in widths)
    pieces = [f"\\par\\medskip\\noindent\\textbf{{{latex_text(caption)}}}\\par\\nopagebreak"]
    height = 12 if "p" in layout else 36
    for first in range(0, len(body), height):
        head, rows = (
            "".join("{}" + " & ".join(map(latex_text, row)) + "\\\\\n" for row in part)
            for part in (header, body[first : first + height])
        )
        tabular = f"\\begin{{tabular}}{{{layout}}}\n{head}\\hline\n{rows}\\end{{tabular}}"
        fitted = "\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi"
        pieces.append(f"\\noindent\\resizebox{{{fitted}}}{{!}}{{\\small{tabular}}}\\par\\medskip")
    return "\n".join(pieces)
