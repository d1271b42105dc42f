"""Views of the whole ledger: the scoreboard, the searchable table and the map of the sources."""

import re
from collections.abc import Iterable, Mapping
from html import escape
from importlib.resources import files

import pandas as pd
from docutils.nodes import make_id
from IPython.display import display

from .._base.layout import Output, captioned, folded, format_value, html_table, latex_table
from .display import COLOURS, HATCHING, SYMBOLS, VERDICT_CSS, WEAK, badges, marked
from .sources import SOURCES, Row, printed, printed_figures, printed_sections
from .verdicts import VERDICTS


def verdict_counts(ledger: pd.DataFrame) -> pd.DataFrame:
    """The count of each verdict, by source and in all."""
    counts = pd.crosstab(ledger.id.str.split("/").str[0], ledger.verdict)
    counts = counts.reindex(index=list(SOURCES), columns=list(VERDICTS), fill_value=0)
    counts.loc["All"] = counts.sum()
    return counts.rename_axis(index=None, columns=None)


def scoreboard(ledger: pd.DataFrame) -> None:
    """Show the verdicts by source, as numbers and as bars, with the weak matches apart."""
    counts = verdict_counts(ledger).rename(index=SOURCES)
    weak = verdict_counts(ledger[ledger.evidence == "weak"]).rename(index=SOURCES)
    numbers = counts.map("{:,}".format)
    text = numbers + weak.map(lambda count: f" ({count:,} weak)" if count else "")
    below = weak.map(lambda count: f"<small>{count:,} weak</small>" if count else "")
    cells = ("<td>" + numbers + below + "</td>").rename(columns=SYMBOLS)
    cells.insert(0, "results", counts.sum(axis=1).map("<td>{:,}</td>".format))
    cells[""] = [f"<td>{_bar(counts.loc[name], weak.loc[name])}</td>" for name in counts.index]
    text = text.rename(columns=lambda verdict: f"{SYMBOLS[verdict]} {verdict}")
    _show(badges(ledger) + html_table(cells), text, "The verdicts, by source")


def _bar(counts: pd.Series, weak: pd.Series) -> str:
    parts = "".join(
        f'<span style="flex:{counts[verdict] - weak[verdict]};background:{colour}"></span>'
        f'<span style="flex:{weak[verdict]};background:{HATCHING},{colour}60"></span>'
        for verdict, colour in COLOURS.items()
    )
    return f'<span aria-hidden="true" style="display:flex;width:11em;height:1.2em">{parts}</span>'


def section_map(source: str) -> None:
    """Show the page and heading that take up each of a source's numbered sections."""
    rows = printed_sections(source)
    frame = rows[["section", "subject"]].assign(
        here=(rows.page + ": " + rows.heading).str.strip(": ")
    )
    _show_map(frame, "here", rows.page, map(make_id, rows.heading), f"{len(rows)} sections")


def exhibit_map(ledger: pd.DataFrame, source: str) -> None:
    """Show where each of a source's tables and examples is recomputed, with its verdicts."""
    own, lines = printed(source)[["id"]].merge(ledger, on="id"), {}
    for (exhibit, page, anchor), rows in own.groupby(["exhibit", "page", "anchor"], sort=False):
        counts = rows.verdict.value_counts()
        verdicts = ", ".join(f"{SYMBOLS[v]} {counts[v]}" for v in VERDICTS if v in counts)
        if weak := sum(rows.evidence == "weak"):
            verdicts += f" ({WEAK} {weak})"
        lines[page, anchor] = exhibit_name(exhibit), page, str(len(rows)), verdicts
    frame = pd.DataFrame(lines.values(), columns=["exhibit", "page", "results", "verdicts"])
    _show_map(frame, "exhibit", frame.page, (key[1] for key in lines), f"{len(own):,} results")


def figure_map(source: str) -> None:
    """Show where each of a source's figures is redrawn."""
    rows = printed_figures().query("source == @source")
    subjects = rows.subject.str.split(r";| \((?!UGE)", regex=True).str[0]
    frame = pd.DataFrame(
        {"figure": "Figure " + rows.figure, "page": rows.page, "subject": subjects}
    )
    anchors = (figure_anchor(source, number) for number in rows.figure)
    _show_map(frame, "figure", rows.page, anchors, f"{len(rows)} figures")


def _show_map(
    text: pd.DataFrame, linked: str, pages: Iterable[str], anchors: Iterable[str], title: str
) -> None:
    """Show a table of words, in which one column links to a place in the book."""
    cells = text.map(escape).assign(**{linked: list(map(_link, text[linked], pages, anchors))})
    for name in cells:
        style = "prose" if name in ("subject", "here") else "text"
        cells[name] = f'<td class="lifelaws-{style}">' + cells[name] + "</td>"
    html = html_table(cells, labelled=False)
    _show(folded(html, "Show them") if linked == "here" else html, text, title, labelled=False)


def figure_anchor(source: str, number: str) -> str:
    """The name of the cell that redraws a source's figure."""
    return f"{source}-figure-{number.replace('.', '-')}"


def exhibit_name(exhibit: str) -> str:
    words = exhibit.replace("ch4-", "chapter 4, ").replace("-", " ").capitalize()
    return re.sub(r"\b([abc]|ad|mle)\b", lambda match: match[0].upper(), words)


def browser(ledger: pd.DataFrame) -> None:
    """Show every row, under a search box and filters. Without JavaScript it is a plain table."""
    described = pd.concat(printed(source) for source in SOURCES)
    rows = described[["id", "setting", "n", "method", "quantity", "statistic"]].merge(ledger)
    head = "".join(f"<th>{name}</th>" for name in ("result", "printed", "ours", "verdict"))
    html = f"""<div class="lifelaws-browser">
<style>{_asset("browser.css")}</style>
<div class="lifelaws-controls" hidden>
<input type="search" aria-label="Search the ledger" placeholder="Search: table-4.5 mle alpha=2">
{_menu("Source", "Every source", SOURCES)}
{_menu("Verdict", "Every verdict", {verdict: verdict for verdict in VERDICTS})}
{_menu("Evidence", "Any evidence", {"sharp": "sharp matches", "weak": "weak matches"})}
<output aria-live="polite"></output><button type="button" name="save">Save these as CSV</button>
</div>
<div class="lifelaws-scroll tex2jax_ignore" tabindex="0"><table><thead><tr>{head}</tr></thead>
<tbody>{"".join(map(_ledger_row, rows.itertuples()))}</tbody></table></div>
<button type="button" name="more" hidden>Show more</button>
<script>{_asset("browser.js")}</script></div>"""
    summary = f"The site lists all {len(rows):,} rows, and offers them as ledger.csv."
    display(Output(summary, VERDICT_CSS + captioned(html, ""), summary))


def _ledger_row(row: Row) -> str:
    size = "" if pd.isna(row.n) else f"n={row.n}"
    about = [row.quantity, row.statistic, row.method, size, *row.setting.split(";")]
    error = f"<small>± {row.mcse:.1g}</small>" if row.mcse > 0 else ""
    within = f"<small>tolerance {row.tolerance:.2g}</small>" if row.tolerance > 0 else ""
    numbers = (row.recomputed, row.mcse, row.tolerance)
    exact = ",".join("" if pd.isna(value) else repr(value) for value in numbers)
    symbol, words, tint = marked(row)
    return (
        f'<tr data-verdict="{row.verdict}" data-evidence="{row.evidence}" data-values="{exact}">'
        f"<td>{_link(row.id, row.page, row.anchor)}"
        f"<small>{escape(', '.join(filter(None, about)))}</small></td>"
        f"<td>{row.printed}{within}</td><td>{format_value(row.recomputed, 5)}{error}</td>"
        f'<td class="{tint}">{symbol} {words}'
        f"<small>{escape(row.note)}</small></td></tr>"
    )


def _menu(name: str, everything: str, choices: Mapping[str, str]) -> str:
    labels = {"": everything, **choices}
    options = "".join(f'<option value="{key}">{escape(labels[key])}</option>' for key in labels)
    return f'<select name="{name.lower()}" aria-label="{name}">{options}</select>'


def _asset(name: str) -> str:
    return (files(__package__) / name).read_text(encoding="utf-8")


def _link(text: str, page: str, anchor: str) -> str:
    """A link from a reference page. It is HTML, since Markdown can only reach a heading."""
    return f'<a href="../{page}.html{anchor and "#"}{anchor}">{escape(text)}</a>'


def _show(html: str, text: pd.DataFrame, title: str, labelled: bool = True) -> None:
    plain, latex = text.to_string(index=labelled), latex_table(text, title, labelled)
    display(Output(plain, VERDICT_CSS + captioned(html, title), latex))
