"""Printed beside recomputed, in the layout of the source's table."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from html import escape
from math import isfinite

import pandas as pd
from IPython.display import display

from .._base.layout import (
    Output,
    captioned,
    folded,
    format_value,
    html_table,
    latex_table,
    latex_text,
)
from ..notebook import method_label, say
from .sources import Row, printed_formulas
from .verdicts import VERDICTS, Finding, tabulate

SYMBOLS = dict(zip(VERDICTS, "✓≈◆✗∞?", strict=True))
COLOURS = dict(
    zip(VERDICTS, ("#009E73", "#56B4E9", "#E69F00", "#D55E00", "#CC79A7", "#888888"), strict=True)
)
WEAK = "○"  # follows the symbol of a weak match
WEAK_MEANING = "Half or twice the printed number would have matched too"
HATCHING = "repeating-linear-gradient(135deg,#8885 0 2px,#0000 2px 6px)"
NO_BREAK = "\N{NO-BREAK SPACE}"  # keeps a symbol on the same line as its count
FOLD_RESULTS = 24  # a table with more results starts folded

_TINTS = "".join(
    f".lifelaws-{verdict}{{background:{colour}30}}" for verdict, colour in COLOURS.items()
)
VERDICT_CSS = f"""<style>{_TINTS}
.lifelaws-table .lifelaws-weak{{background-image:{HATCHING.replace("#8885", "#8882")}}}
.lifelaws-table td small{{display:block;font-size:.92em}}
.lifelaws-table td[title] small{{white-space:normal}}
.lifelaws-table td small span{{white-space:nowrap}}
.lifelaws-table .lifelaws-tally span{{display:inline-block;padding:.1em .5em;
margin:.1em .3em .1em 0;border-radius:.3em}}
.lifelaws-table .lifelaws-key{{margin:.4em 0}}
.lifelaws-table ol{{margin:.4em 0;padding-left:1.6em;list-style:lower-alpha}}
</style>"""
_KEY = (
    "In each cell: the printed number, then ours with its verdict, and ± its Monte Carlo standard "
    "error where it is simulated."
)
_SAVED = ["id", "printed", "recomputed", "mcse", "verdict", "note", "exhibit", "anchor"]
_SAVED += ["tolerance", "evidence"]
# For each kind of correction: its heading, and the labels of its two parts.
_KINDS = {
    "error": ("Errors", "Printed", "Right"),
    "caution": (
        "Cautions: not errors of the source, but easy to misuse",
        "The source",
        "Take care",
    ),
}
_NAMES = {"alpha": "α", "lam": "λ", "beta": "β", "eta": "η", "theta": "θ"}
_NAMES |= {name: name.upper() for name in ("mse", "rmse", "aic", "bic")}
_NAMES |= {"loglik": "log-likelihood", "relative_mse": "relative MSE"}

Labels = tuple[str, ...]  # of a line or a column
Cell = tuple[str, str]  # as a <td> element, and as plain text


def show(
    findings: Iterable[Finding],
    caption: str,
    rows: Sequence[str] | None = None,
    columns: Sequence[str] = (),
    names: Mapping[str, str] | None = None,
) -> None:
    """Show the findings of one exhibit, which also enters them in the ledger.

    Parameters
    ----------
    findings : iterable of Finding
        The findings. They pass through `review` first.
    caption : str
        The table's caption.
    rows, columns : sequence of str, optional
        Columns of `printed` that lay the table out. Without `columns`, a result takes a line.
    names : mapping, optional
        Replacements for labels and headings.

    Raises
    ------
    ValueError
        If the findings span several exhibits, or the layout does not tell them apart.

    Examples
    --------
    >>> from lifelaws.reproductions import Value, judge, printed, show
    >>> euler = next(printed("rayleigh", "section-1.3").itertuples())
    >>> show([judge(euler, Value(0.57722))], "Euler's constant")  # doctest: +ELLIPSIS
    Euler's constant
    ...
    ✓ 1 reproduced
    """
    frame = tabulate(findings)
    if frame.empty:
        say(f"**{caption}** The source printed nothing at these settings, so there is no verdict.")
        return
    name = frame.exhibit.iloc[0]
    if frame.exhibit.nunique() > 1:
        raise ValueError(f"show one exhibit at a time, not {', '.join(frame.exhibit.unique())}")
    source = frame.id.iloc[0].split("/")[0]
    anchor = f"{source}-{name}".replace(".", "-")
    frame["note"] = (frame.note + " " + frame.remarks).str.strip()
    notes = list(dict.fromkeys(note for note in frame.note if note))
    frame["mark"] = [_letter(notes.index(note)) if note else "" for note in frame.note]
    if rows is None:
        candidates = ("setting", "n", "method", "quantity", "statistic")
        rows = [c for c in candidates if c == "quantity" or frame[c].nunique(dropna=False) > 1]
    cells, text = _lay_out(frame, list(rows), list(columns), {**_NAMES, **(names or {})})

    weak = [f"{WEAK} marks a weak match. {WEAK_MEANING}."] if any(frame.evidence == "weak") else []
    key = " ".join([_KEY] * bool(columns) + weak)
    body = (key and f'<div class="lifelaws-key">{key}</div>') + html_table(cells)
    if notes:
        body += f"<ol>{''.join(f'<li>{escape(note)}</li>' for note in notes)}</ol>"
    if len(frame) > FOLD_RESULTS:
        body = folded(body, f"Show all {len(frame)} results, printed beside recomputed")
    html = VERDICT_CSS + captioned(badges(frame) + body, caption, anchor)
    footer = [
        ", ".join(counted(frame).values()),
        *weak,
        *(f"({_letter(i)}) {note}" for i, note in enumerate(notes)),
    ]
    latex = latex_table(text, caption) + "".join(
        f"\n\\noindent {latex_text(line)}\\par" for line in footer
    )
    details = [f" ({detail})" if detail else "" for detail in frame.detail]
    ledger = frame.assign(note=(frame.note + details).str.strip(), anchor=anchor)
    csv = ledger[_SAVED].to_csv(index=False, lineterminator="\n")
    data = {"name": name, "csv": csv, "ledger": True}
    plain = "\n".join([caption, text.to_string(), *footer]).replace(NO_BREAK, " ")
    display(Output(plain, html, latex, data))


def tally(findings: Iterable[Finding]) -> None:
    """Say how many of a page's printed results have each verdict. The ledger is not touched.

    Parameters
    ----------
    findings : iterable of Finding
        The findings of whole tables. If there are none, nothing is shown.

    Examples
    --------
    >>> from lifelaws.reproductions import Value, judge, printed, tally
    >>> euler = next(printed("rayleigh", "section-1.3").itertuples())
    >>> tally([judge(euler, Value(0.57722))])
    <IPython.core.display.Markdown object>
    """
    frame = tabulate(findings)
    if len(frame):
        counts = ", ".join(counted(frame).values())
        say(f"**Printed results checked: {len(frame):,}.** {counts}.")


def counted(results: pd.DataFrame) -> dict[str, str]:
    """The count of each verdict that occurs, in words, with how many of its matches are weak."""
    counts = {}
    for verdict, symbol in SYMBOLS.items():
        evidence = results.evidence[results.verdict == verdict]
        weak = sum(evidence == "weak")
        if len(evidence):
            counts[verdict] = f"{symbol}{NO_BREAK}{len(evidence):,} {verdict}"
            counts[verdict] += f" ({weak:,} weak)" if weak else ""
    return counts


def badges(results: pd.DataFrame) -> str:
    """The same counts as tinted labels, in HTML."""
    spans = "".join(
        f'<span class="lifelaws-{verdict}" title="{VERDICTS[verdict]}">{text}</span>'
        for verdict, text in counted(results).items()
    )
    return f'<div class="lifelaws-tally">{spans}</div>'


def marked(result: Row) -> tuple[str, str, str]:
    """A result's symbol, its verdict in words, and its CSS classes."""
    symbol, tint = SYMBOLS[result.verdict], f"lifelaws-{result.verdict}"
    if result.evidence == "weak":
        return symbol + WEAK, f"{result.verdict}, weak", f"{tint} lifelaws-weak"
    return symbol, result.verdict, tint


def _letter(index: int) -> str:
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)


def _ours(result: Row) -> str:
    """Our value, to the printed number's precision where that says enough."""
    value, places = result.recomputed, -int(Decimal(result.printed).as_tuple().exponent)
    if not isfinite(value):
        return format_value(value)
    simulated = isfinite(result.mcse) and result.mcse > 0
    if "e" in result.printed or abs(value) >= 1e6 or 0 < abs(value) < 1e-5:
        text = f"{value:.4g}" if abs(value) > 1e-9 * min(1, abs(result.value)) else "0"
        return text + (f" ± {result.mcse:.1g}" if simulated else "")
    places = min(places + 1, 6)
    if simulated:  # down to the first digit of the Monte Carlo error
        places = max(0, -Decimal(f"{result.mcse:.0e}").adjusted())
        return f"{value:.{places}f} ± {result.mcse:.{places}f}"
    while places < 8 and 0 < abs(value) < 10.0 ** (1 - places):
        places += 1
    return f"{value:.{places}f}"


def _cells(result: Row, column: Labels) -> dict[Labels, Cell]:
    """A result as one cell under its column's labels, or as three if there are none."""
    (symbol, words, tint), ours, detail = marked(result), _ours(result), escape(result.detail)
    mark, plain_mark = (
        (f"<sup>{result.mark}</sup>", f" ({result.mark})") if result.mark else ("", "")
    )
    if not column:
        verdict = f"{symbol} {words}"
        return {
            ("printed",): (f"<td>{result.printed}</td>", result.printed),
            ("recomputed",): (f"<td>{ours}</td>", ours),
            ("verdict",): (
                f'<td class="lifelaws-text {tint}">{verdict}{mark}<small>{detail}</small></td>',
                f"{verdict}{plain_mark} {result.detail}".strip(),
            ),
        }
    median = f"<small>{detail}</small>" if result.verdict == "unstable" else ""
    title = escape(f"{words.capitalize()}. {result.note} {result.detail}".strip())
    # In a crowded table, the error moves to a line of its own.
    parts = f"{symbol}{mark} {ours}".replace(" ±", "</span> <span>±")
    inner = f"{result.printed}<small><span>{parts}</span></small>{median}"
    plain = f"{result.printed} {symbol} {ours}{plain_mark}"
    return {column: (f'<td class="{tint}" title="{title}">{inner}</td>', plain)}


def _lay_out(
    frame: pd.DataFrame, rows: list[str], columns: list[str], names: Mapping[str, str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The table twice: as <td> elements, and as plain text."""

    def label(value: str | float, heading: str = "") -> str:
        if pd.isna(value):
            return ""
        if not isinstance(value, str):
            return f"{label(heading)} = {value:g}" if heading else f"{value:g}"
        if "=" in value and value not in names:
            pairs = (pair.split("=", 1) for pair in value.split(";"))
            return ", ".join(f"{label(key)} = {label(setting)}" for key, setting in pairs)
        return names.get(value, method_label(value).replace("_", " "))

    cells: dict[Labels, dict[Labels, Cell]] = {}
    for result, record in zip(frame.itertuples(), frame.to_dict("records"), strict=True):
        line = cells.setdefault(tuple(label(record[c]) for c in rows), {})
        column = tuple(label(record[c], c) for c in columns)
        added = _cells(result, column)
        if line.keys() & added.keys():
            raise ValueError(f"rows and columns do not tell {result.id} from an earlier result")
        line |= added
    # Keep the source's order, with the lines and columns of one group together.
    lines, heads = _grouped(list(cells)), _grouped([c for line in cells.values() for c in line])
    index = pd.MultiIndex.from_tuples(lines, names=[label(name) for name in rows])
    html, text = (
        pd.DataFrame(
            [[cells[line].get(head, ("<td></td>", ""))[form] for head in heads] for line in lines],
            index,
            pd.MultiIndex.from_tuples(heads),
        )
        for form in (0, 1)
    )
    return html, text


def _grouped(keys: list[Labels]) -> list[Labels]:
    first: dict[Labels, int] = {}
    for position, key in enumerate(keys):
        for length in range(len(key)):
            first.setdefault(key[: length + 1], position)
    return sorted(set(keys), key=lambda key: [first[key[: i + 1]] for i in range(len(key))])


def corrections(source: str, page: str) -> None:
    """Show the errors that a page corrects, and apart from them its cautions.

    Parameters
    ----------
    source : str
        The source, as for `printed`.
    page : str
        The page's name within the source's part of the book.

    Raises
    ------
    ValueError
        If no correction belongs to the page.

    Examples
    --------
    >>> from lifelaws.reproductions import corrections
    >>> corrections("morice", "estimation")
    <IPython.core.display.Markdown object>
    """
    entries = [entry for entry in printed_formulas(source) if entry["page"] == page]
    if not entries:
        raise ValueError(f"no correction of {source} belongs to the page {page!r}")
    say(correction_list(entries))


def all_corrections(source: str) -> None:
    """Show every correction of a source, under a link from the reference pages to its page."""
    entries = printed_formulas(source)
    for page in dict.fromkeys(entry["page"] for entry in entries):
        listing = correction_list([entry for entry in entries if entry["page"] == page])
        say(f"**On the page [{source}/{page}](../{source}/{page}.md)**\n\n{listing}")


def correction_list(entries: Sequence[Mapping[str, str]]) -> str:
    """Corrections as Markdown, a list for each kind. Long formulas wrap badly in a table."""
    parts = []
    for kind, (heading, theirs, ours) in _KINDS.items():
        lines = [
            f"- **{entry['where']}**{' †' if entry.get('extraction') else ''}\n"
            f"  - *{theirs}:* {' '.join(entry['printed'].split())}\n"
            f"  - *{ours}:* {' '.join(entry['right'].split())}"
            for entry in entries
            if entry.get("kind", "error") == kind
        ]
        if lines:
            parts += [f"*{heading}*", "\n".join(lines)]
    if any(entry.get("extraction") for entry in entries):
        parts.append("† Our copy is a text extraction, so this may not be the author's.")
    return "\n\n".join(parts)
