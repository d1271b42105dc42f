"""An analysis in sentences and tables, for the terminal, Jupyter and the report alike."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pandas as pd

from .._base.display import Section, number, numbers_apart
from ..goodness.outcome import TESTS, GoodnessOfFit, basis
from ..lifedata.observed import observed
from .summary import SIGNIFICANCE, in_short, p_value, shown, unit_of, warning_section, what_was_read

if TYPE_CHECKING:
    from .result import Analysis

CLOSE = 2.0  # families within this many points of AIC of the best are not told apart from it
_INTERVALS = {"wald": "Wald's method", "profile": "profile likelihood", "bootstrap": "bootstrap"}
_LIVES = {"mean": "mean life", "B10": "B10 life (10% failed)", "median": "median life"}


def sections(analysis: "Analysis") -> Iterator[Section]:
    yield from warning_section(analysis.fit.rows)
    yield in_short(analysis)
    yield what_was_read(analysis.fit.rows)
    if analysis.cautions:
        yield Section("Cautions", analysis.cautions)
    yield _estimates(analysis)
    if len(analysis.percentiles):
        yield _percentiles(analysis)
    yield _reliability(analysis)
    if analysis.test is not None:
        yield _test(analysis.test, chosen=analysis.comparison is not None)
    if analysis.comparison is not None and analysis.leaders is not None:
        yield _leaders(analysis.comparison, analysis.leaders)
        yield _ranking(analysis.comparison)


def _ranking(table: pd.DataFrame) -> Section:
    rows = [["family", "k", "log-lik.", "AIC", "AICc", "BIC", "delta", "weight"]]
    for name, row in table.iterrows():
        values = row[["loglik", "aic", "aicc", "bic", "delta_aic", "weight"]]
        cells = [str(row["k"]), *(f"{value:.2f}" for value in values)]
        rows.append([str(name), *(["-"] * len(cells) if row["status"] == "failed" else cells)])
    notes = [f"{name}: {note}." for name, note in table["note"].items() if note]
    return Section("Families, best first by AIC", (), rows, notes)


def _leaders(table: pd.DataFrame, leaders: pd.DataFrame) -> Section:
    distinct = table[(table["status"] != "failed") & (table["same_as"] == "")]
    charge = distinct["delta_aic"] - distinct["aic"]  # the same for all but a threshold
    others = {"AICc": distinct["aicc"] + charge, "BIC": distinct["bic"] + charge}
    dissent = "".join(
        f" {criterion} prefers {values.idxmin()}."
        for criterion, values in others.items()
        if values.min() < values.iloc[0]
    )
    if len(distinct) == 1:
        return Section("No rival", ["No other family gave a different fit."])
    if len(leaders) == 1:
        (first, second), gap = distinct.index[:2], distinct["delta_aic"].iloc[1]
        lead = f"{first} is ahead of {second} by {gap:.1f} points of AIC."
        return Section("One family leads", [lead + dissent])
    rows = [
        [str(name), *(shown(life, columns=[])[0] for life in lives)]
        for name, lives in leaders.iterrows()
    ]
    lead = (
        f"{len(leaders)} families lie within {CLOSE:g} points of the best AIC. Trust an answer as "
        "far as they agree on it: the limits above leave out the doubt about the family."
    )
    header = ["family", "mean life", "B10 life", "median life"]
    return Section("The leaders cannot be told apart", [lead + dissent], [header, *rows])


def _limit_columns(analysis: "Analysis", frame: pd.DataFrame) -> list[str]:
    if analysis.interval is None:
        return []
    if analysis.side != "two-sided":
        return [analysis.side]
    return [column for column in ("lower", "upper", "at_least") if column in frame]


def _headers(columns: list[str]) -> list[str]:
    return ["estimate", *(column.replace("_", " ") for column in columns)]


def _in_unit(analysis: "Analysis") -> str:
    return f" ({unit})" if (unit := unit_of(analysis.fit.rows)) else ""


def _one_sided(analysis: "Analysis", columns: list[str]) -> list[str]:
    note = f'"At least" is the one-sided {100 * analysis.level:g}% lower limit.'
    return [note] * ("at_least" in columns)


def _estimates(analysis: "Analysis") -> Section:
    fit = analysis.fit
    method = "maximum likelihood" if fit.method == "mle" else fit.method
    lead = f"Status: {fit.status}. Log-likelihood {fit.loglik:.3f}, AIC {fit.aic:.2f}."
    if analysis.interval is not None:
        resamples = f" ({analysis.replications:,} resamples)" if analysis.replications else ""
        sides = "Two-sided" if analysis.side == "two-sided" else "One-sided"
        how = f"{_INTERVALS[analysis.interval]}{resamples}"
        lead += f" {sides} {100 * analysis.level:g}% limits by {how}."
    if unit := unit_of(fit.rows):
        lead += f" Lives are in {unit}."
    frame = pd.concat([analysis.parameters, analysis.life])
    columns = _limit_columns(analysis, frame)
    names = [*fit.free, *analysis.life.rename(_LIVES).index]
    table = [["quantity", *_headers(columns)]]
    for name, row in zip(names, frame[["estimate", *columns]].to_numpy(), strict=True):
        table.append([name, *shown(*row, columns=columns)])
    has_errors = _add_errors(table, analysis.standard_errors)
    blanks = ["-"] * (len(table[0]) - 2)
    table[1:1] = [[f"{name} (fixed)", number(value), *blanks] for name, value in fit.fixed.items()]
    notes = [] if has_errors else ["Standard errors from the likelihood do not suit this fit."]
    return Section(f"The {fit.family.title} law, fitted by {method}", [lead], table, notes)


def _add_errors(table: list[list[str]], errors: pd.Series) -> bool:
    """Add a column of standard errors, if there are any."""
    if errors.notna().any():
        for row, cell in zip(table, ["std. error", *(number(e, 3) for e in errors)], strict=True):
            row.append(cell)
    return bool(errors.notna().any())


def _percentiles(analysis: "Analysis") -> Section:
    frame, last = analysis.percentiles, analysis.fit.rows.values.max()
    columns = _limit_columns(analysis, frame)
    table = [["failed", *_headers(columns)]]
    for percent, row in frame[["estimate", *columns]].iterrows():
        label = f"{percent:.10g}%" + " *" * bool(row["estimate"] > last)
        table.append([label, *shown(*row, columns=columns, digits=4)])
    _add_errors(table, frame["standard_error"])
    notes = _one_sided(analysis, columns)
    if frame["estimate"].max() > last:
        notes = [" ".join([*notes, "A star marks a time beyond the data."])]
    heading = f"Percentiles: the time{_in_unit(analysis)} by which a share has failed"
    return Section(heading, (), table, notes)


def _reliability(analysis: "Analysis") -> Section:
    frame, sample = analysis.reliability, analysis.fit.rows
    columns = _limit_columns(analysis, frame)
    curve = "Kaplan-Meier" if sample.since is None else "Turnbull"
    table = [[f"time{_in_unit(analysis)}", *_headers(columns), curve]]
    values = frame[["estimate", *columns, "kaplan_meier"]].to_numpy()
    for time, (*row, seen) in zip(numbers_apart(*frame.index, digits=6), values, strict=True):
        digits = 3 + sum(0 < 1 - row[0] < 10.0**-nines for nines in range(2, 9))
        fitted = numbers_apart(*row, 0.0, 1.0, digits=digits)[:-2]  # never rounded to a certainty
        table.append([time, *fitted, numbers_apart(seen, 1, digits=digits)[0]])
    note = f"{curve}'s estimate assumes no law"
    if sample.entry.any() and (start := observed(sample).start) > 0:
        note += f" beyond {number(start)}, where it starts from the fitted one"
    note += "; a dash means that it is unknown there." if frame["kaplan_meier"].hasnans else "."
    notes = [" ".join([*_one_sided(analysis, columns), note])]
    return Section("Reliability: the share that survives beyond a time", (), table, notes)


def _test(test: GoodnessOfFit, chosen: bool) -> Section:
    title, symbol = TESTS[test.test]
    source = f"{'from' if test.df is None else 'on'} {basis(test)}"
    verdict = "rejected" if test.pvalue <= SIGNIFICANCE else "not rejected"
    lead = [
        f"{title}: {symbol} = {test.statistic:.4g}, {p_value(test.pvalue, 3)}, {source}.",
        f"The law is {verdict} at the {SIGNIFICANCE:.0%} level.",
    ]
    if chosen and test.pvalue > SIGNIFICANCE:
        lead[1] += " It was chosen for fitting these data best, so p errs on the high side."
    return Section("Test of fit", [*lead, *test.notes])
