"""Compare a sweep's cells: each table stacked over the cells, and a page of plots."""

import base64
import csv
import io
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import cycle, islice, pairwise
from pathlib import Path
from typing import Any
from urllib.parse import quote

import matplotlib as mpl
import pandas as pd
from matplotlib.figure import Figure

from lifelaws.plots.style import PALETTE, STYLE, literal, method_style
from lifelaws.publishing.parameters import as_typed
from lifelaws.publishing.standalone import STYLE as PAGE_STYLE
from lifelaws.publishing.sweep_plan import Sweep

MOST_PLOTTED = 4  # tables
MOST_PLOTS = 2  # for each table
MOST_LINES = 12  # in a panel
MOST_PANELS = 16
TITLE_WIDTH = 72  # characters, shared by a row of panels
MOST_ROWS = 300  # listed on the page; the CSV has them all
FAVOURITES = ("mse", "rmse", "bias", "power", "coverage", "mean", "ratio", "median")
# The name of a column that holds the Monte Carlo error of the column before it.
ERROR_NAME = re.compile(r"(?:^| )±|^(?:its )?(?:mcse|MC error|Monte Carlo error)", re.IGNORECASE)
NOTHING_TO_PLOT = "<p>No table has a measure that varies over the cells: see their reports.</p>"

Tables = dict[str, dict[str, Any]]  # those of one cell, by the names of their files


@dataclass(frozen=True, eq=False)
class Stacked:
    """One table of the chapter, from every finished cell. Values stay as the cells wrote them."""

    file: str
    caption: str
    rows: pd.DataFrame  # the swept parameters, then the table's own columns
    labels: list[str]  # the table's own columns that name its rows
    merit: tuple[bool, ...]  # the higher, the better it compares the cells


def stacked(sweep: Sweep, tables: dict[str, Tables]) -> list[Stacked]:
    """Stack `tables`, which holds each finished cell's tables by the cell's label."""
    cells = [cell for cell in sweep.cells if cell.label in tables]
    stacks = []
    for file in dict.fromkeys(file for cell in cells for file in tables[cell.label]):
        parts = [(cell, tables[cell.label][file]) for cell in cells if file in tables[cell.label]]
        frames = [_frame(table, cell.swept) for cell, table in parts]
        first, captions = parts[0][1], {table.get("caption", "") for _, table in parts}
        labels = list(frames[0].columns[len(sweep.over) :][: first.get("labels", 0)])
        rows = pd.concat(frames, ignore_index=True).fillna("")
        caption = captions.pop() if len(captions) == 1 else ""
        alike = all(frame.columns.equals(rows.columns) for frame in frames)
        simulated = bool(_error_columns(list(rows.columns)))
        merit = not first["ledger"], alike, first["main"], simulated
        stacks.append(Stacked(file, caption, rows, labels, merit))
    return stacks


def _frame(table: dict[str, Any], swept: dict[str, Any]) -> pd.DataFrame:
    lines, depth = list(csv.reader(io.StringIO(table["csv"]))), table.get("header", 1)
    names = list(swept)
    for parts in zip(*lines[:depth], strict=True):
        name = " ".join(filter(None, parts)) or "row"
        while name in names:
            name += " (table)"
        names.append(name)
    settings = [str(value) for value in swept.values()]
    return pd.DataFrame([settings + line for line in lines[depth:]], columns=names, dtype=object)


def index_page(sweep: Sweep, states: dict[str, str], tables: list[Stacked]) -> str:
    """The page that compares the cells. `states` has "" for a finished cell, or why it failed."""
    title = escape(f"A sweep of “{sweep.page.title}”")
    varied, fixed = (
        ", ".join(f"<code>{escape(f'{name}={as_typed(value)}')}</code>" for name, value in given)
        for given in (sweep.over.items(), sweep.fixed.items())
    )
    common = f"All cells have {fixed}. " if fixed else ""
    done = sum(not cause for cause in states.values())
    gap = " <strong>The tables and plots leave out the others.</strong>" * (done < len(sweep.cells))
    by_merit = sorted(tables, key=lambda table: table.merit, reverse=True)
    drawn = ((table, plots) for table in by_merit if (plots := list(_plots(table, sweep))))
    leading = dict(islice(drawn, MOST_PLOTTED))
    others = [table for table in tables if table not in leading]
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{title}</title>\n<style>{PAGE_STYLE}</style>\n</head>",
            f"<body>\n<h1>{title}</h1>",
            f"<p>The chapter <code>{sweep.page.name}</code> runs once for each combination of "
            f"{varied}. Each such run is a <i>cell</i>. {common}"
            f"The other settings are the published ones.</p>"
            f"<p>{done} of {len(sweep.cells)} cells are finished.{gap}</p>",
            f"<h2>The cells</h2>\n{_cell_list(sweep, states)}",
            "<h2>The main results</h2>",
            *(_section(table, plots) for table, plots in leading.items()),
            NOTHING_TO_PLOT if done and not leading else "",
            "<h2>The other tables</h2>" if others else "",
            *(_section(table, []) for table in others),
            "</body>\n</html>\n",
        ]
    )


def _cell_list(sweep: Sweep, states: dict[str, str]) -> str:
    rows = []
    for cell in sweep.cells:
        stem = quote(f"{cell.folder}/{Path(sweep.page.name).name}", safe="/=,")
        links = f'<a href="{stem}.html">report</a>, <a href="{stem}.ipynb">notebook</a>'
        cause = states.get(cell.label)
        state = "not run yet" if cause is None else f"failed: {escape(cause)}" if cause else links
        rows.append([*(escape(str(value)) for value in cell.swept.values()), state])
    return _listing([*sweep.over, "result"], rows)


def _section(table: Stacked, plots: list[str]) -> str:
    shown = table.rows.head(MOST_ROWS).map(lambda text: escape(_short(text)))
    count = f"the first {MOST_ROWS} of " * (len(table.rows) > MOST_ROWS) + f"{len(table.rows)} rows"
    listing = _listing(list(shown.columns), shown.to_numpy().tolist())
    return "\n".join(
        [
            f"<h3>{escape(Path(table.file).stem)}</h3>",
            f'<p>{escape(table.caption)} <a href="tables/{quote(table.file)}">CSV</a></p>',
            *plots,
            f"<details><summary>Show {count}</summary>{listing}</details>",
        ]
    )


def _listing(header: list[str], rows: list[list[str]]) -> str:
    head = "".join(f"<th>{escape(name)}</th>" for name in header)
    body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
    return f'<div class="output" tabindex="0"><table><tr>{head}</tr>{body}</table></div>'


def _short(text: str) -> str:
    try:
        return f"{float(text):.4g}" if "." in text else text
    except ValueError:
        return text


def _plots(table: Stacked, sweep: Sweep) -> Iterator[str]:
    """The leading measures that vary over the cells, with a line for each row of the table."""
    rows, swept = table.rows, list(sweep.over)
    numbers = rows.apply(pd.to_numeric, errors="coerce").astype(float)
    own = [name for name in rows.columns if name not in swept]
    numeric = [name for name in own if (numbers[name].notna() | rows[name].isin(["", "nan"])).all()]
    echoes = [name for name in numeric if any(numbers[name].equals(numbers[s]) for s in swept)]
    errors = _error_columns(numeric)
    candidates = [name for name in own if name not in {*echoes, *errors, *errors.values()}]
    keys = _row_keys(rows, swept, candidates, table.labels, numeric)
    spoken_for = {*echoes, *errors.values(), *keys, *table.labels}
    cell = rows.groupby(swept).ngroup()
    measures = [name for name in numeric if name not in spoken_for and _varies(numbers[name], cell)]
    measures.sort(key=_interest)

    across = next((name for name in reversed(swept) if len(sweep.over[name]) > 1), swept[-1])
    lines = "method" if "method" in keys else max(keys, key=lambda k: rows[k].nunique(), default="")
    panels = [n for n in [*keys, *swept] if n not in (across, lines) and rows[n].nunique() > 1]
    points = pd.DataFrame(
        {
            "x": numbers[across] if numbers[across].notna().all() else rows[across].map(literal),
            "line": rows[lines] if lines else "",
            "panel": [", ".join(f"{n} = {row[n]}" for n in panels) for _, row in rows.iterrows()],
        }
    )
    for measure in measures[:MOST_PLOTS]:
        points["y"] = numbers[measure]
        points["bar"] = 2 * numbers[errors[measure]].abs() if measure in errors else 0.0
        words = f"The column “{measure}” against {across}."
        words += " Bars reach two Monte Carlo standard errors each way." * (measure in errors)
        if points.panel.nunique() > MOST_PANELS or points.line.nunique() > MOST_LINES:
            words += f" Only {MOST_PANELS} panels of {MOST_LINES} lines fit; the CSV has all."
        image = _drawn(points.dropna(subset="y"), across, measure, lines)
        yield (
            f'<figure><img alt="{escape(words)}" src="data:image/png;base64,{image}">'
            f"<figcaption>{escape(words)}</figcaption></figure>"
        )


def _varies(values: pd.Series, cell: pd.Series) -> bool:
    """Whether two cells hold different numbers. If there is only one cell, any number will do."""
    distinct = {tuple(own) for _, own in values.dropna().groupby(cell)}
    return len(distinct) >= min(2, cell.nunique())


def _interest(measure: str) -> list[int]:
    """Sorts the favourites first, then names that end in one, such as "shape_rmse"."""
    names = measure.lower(), re.split("[ _]", measure.lower())[-1]
    return [(*FAVOURITES, name).index(name) for name in names]


def _error_columns(names: list[str]) -> dict[str, str]:
    """The column that holds each measure's Monte Carlo error. A bias has that of its mean."""
    errors = {"bias": "mean_mcse"} if {"bias", "mean_mcse"} <= set(names) else {}
    errors |= {name: f"{name}_mcse" for name in names if f"{name}_mcse" in names}
    return errors | {before: name for before, name in pairwise(names) if ERROR_NAME.search(name)}


def _row_keys(
    rows: pd.DataFrame, swept: list[str], own: list[str], labels: list[str], numeric: list[str]
) -> list[str]:
    """The columns that tell a cell's rows apart: labels and words first, then leading numbers.

    A setting takes each of its values equally often, so it comes before a count of failed fits.
    """
    numbers = [name for name in own if name in numeric and name not in labels]
    numbers.sort(key=lambda name: rows.value_counts([*swept, name]).nunique() > 1)
    keys: list[str] = []
    for name in [*(name for name in own if name not in numbers), *numbers]:
        if rows.duplicated([*swept, *keys, name]).sum() < rows.duplicated([*swept, *keys]).sum():
            keys.append(name)
    return keys


def _drawn(points: pd.DataFrame, across: str, measure: str, legend_title: str) -> str:
    """A panel for each value of points.panel, as a PNG in base 64."""
    names = points.line.unique()[:MOST_LINES]
    panels = points.panel[points.line.isin(names)].unique()[:MOST_PANELS]
    styles = {}
    for name, colour, marker in zip(names, cycle(PALETTE), cycle("os^vDPX<>")):
        known = method_style(name)
        plain = {"label": literal(name), "color": colour, "marker": marker}
        styles[name] = plain if known["marker"] == "." else known
    width = min(len(panels), 2 if len(panels) == 4 else 3)
    height = -(-len(panels) // width)
    with mpl.rc_context(STYLE):
        figure, handles = Figure(figsize=(8, 0.7 + 2.5 * height)), {}
        for number, panel in enumerate(panels, start=1):
            axes = figure.add_subplot(height, width, number)
            for name, style in styles.items():
                line = points[(points.panel == panel) & (points.line == name)].sort_values("x")
                if len(line):
                    drawn = axes.errorbar(line.x, line.y, line.bar, **style)
                    handles[style["label"]] = drawn.lines[0]
            values = points.y[points.panel == panel].dropna()
            if 0 < 30 * values.min() < values.max():
                axes.set_yscale("log")
            title = textwrap.fill(literal(panel), TITLE_WIDTH // width)
            axes.set(title=title, xlabel=literal(across), ylabel=literal(measure))
        if legend_title:
            figure.legend(
                list(handles.values()),
                list(handles),
                title=literal(legend_title),
                loc="outside lower center",
                ncols=4,
            )
        image = io.BytesIO()
        figure.savefig(image, format="png")
    return base64.b64encode(image.getvalue()).decode()
