"""An analysis in sentences and tables, for the terminal, Jupyter and the report alike."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pandas as pd

from .._base.display import Section, number, numbers_apart
from ..goodness.outcome import TESTS, GoodnessOfFit, basis
from ..lifedata.observed import observed
from . import summary
from .summary import NEARLY_ALL, SIGNIFICANCE, in_brackets, p_value, shown_shares, unit_of

if TYPE_CHECKING:
    from .result import Analysis

CLOSE = 2.0  # families within this many points of AIC of the best are not told apart from it
_INTERVALS = {"wald": "Wald's method", "profile": "profile likelihood", "bootstrap": "bootstrap"}
_LIVES = {"mean": "mean life", "B10": "B10 life (10% failed)", "median": "median life"}
_INFINITE = {"inf": "infinite", "-inf": "minus infinite"}
_OPEN = {"lower": "no lower limit", "at least": "no lower limit", "upper": "no upper limit"}


def sections(analysis: "Analysis") -> Iterator[Section]:
    yield from summary.warning_section(analysis.fit.rows)
    yield summary.in_short(analysis)
    yield summary.what_was_read(analysis.fit.rows)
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
        [str(name), *(_INFINITE.get(life, life) for life in map(number, lives))]
        for name, lives in leaders.iterrows()
    ]
    lead = (
        f"{len(leaders)} families lie within {CLOSE:g} points of the best AIC. Trust an answer as "
        "far as they agree on it: the limits above leave out the doubt about the family."
    )
    header = ["family", "mean life", "B10 life", "median life"]
    return Section("The leaders cannot be told apart", [lead + dissent], [header, *rows])


def _with_limits(analysis: "Analysis", frame: pd.DataFrame) -> pd.DataFrame:
    """The estimates, and those of their limits that were made, under the headers to show."""
    limits = ["lower", "upper", "at_least"] if analysis.side == "two-sided" else [analysis.side]
    kept = frame.filter(["estimate", *limits] if analysis.interval else ["estimate"])
    return kept.rename(columns={"at_least": "at least"})


def _table(corner: str, frame: pd.DataFrame, errors: pd.Series, digits: int) -> list[list[str]]:
    """A table with words for what is infinite, and with standard errors if there are any."""
    table = [[corner, *frame.columns]]
    for label, row in frame.iterrows():
        cells = zip(frame.columns, numbers_apart(*row, digits=digits), strict=True)
        texts = (_OPEN.get(name, _INFINITE[x]) if x in _INFINITE else x for name, x in cells)
        table.append([str(label), *texts])
    if errors.notna().any():
        for line, cell in zip(table, ["std. error", *(number(e, 3) for e in errors)], strict=True):
            line.append(cell)
    return table


def _one_sided(analysis: "Analysis", frame: pd.DataFrame) -> list[str]:
    note = f'"At least" is the one-sided {100 * analysis.level:g}% lower limit.'
    return [note] * ("at least" in frame)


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
    frame = _with_limits(analysis, pd.concat([analysis.parameters, analysis.life.rename(_LIVES)]))
    table = _table("quantity", frame, analysis.standard_errors, digits=5)
    blanks = ["-"] * (len(table[0]) - 2)
    table[1:1] = [[f"{name} (fixed)", number(value), *blanks] for name, value in fit.fixed.items()]
    no_errors = analysis.standard_errors.isna().all()
    notes = ["Standard errors from the likelihood do not suit this fit."] if no_errors else []
    return Section(f"The {fit.family.title} law, fitted by {method}", [lead], table, notes)


def _percentiles(analysis: "Analysis") -> Section:
    frame = _with_limits(analysis, analysis.percentiles)
    beyond = frame["estimate"] > analysis.fit.rows.values.max()
    frame.index = [f"{percent:.10g}%" + " *" * late for percent, late in beyond.items()]
    table = _table("failed", frame, analysis.percentiles["standard_error"], digits=4)
    notes = _one_sided(analysis, frame)
    if beyond.any():
        notes = [" ".join([*notes, "A star marks a time beyond the data."])]
    heading = f"Percentiles: the time{in_brackets(analysis.fit.rows)} by which a share has failed"
    return Section(heading, (), table, notes)


def _reliability(analysis: "Analysis") -> Section:
    frame, sample = _with_limits(analysis, analysis.reliability), analysis.fit.rows
    seen = analysis.reliability["kaplan_meier"]
    curve = "Kaplan-Meier" if sample.since is None else "Turnbull"
    table = [[f"time{in_brackets(sample)}", *frame.columns, curve]]
    times = numbers_apart(*frame.index, digits=6)
    for time, row, share in zip(times, frame.to_numpy(), seen, strict=True):
        first = next((value for value in row if value <= NEARLY_ALL), 0)
        digits = 3 + sum(1 - first < 10.0**-nines for nines in range(2, 6))
        table.append([time, *shown_shares(row, digits), numbers_apart(share, 1, digits=digits)[0]])
    note = f"{curve}'s estimate assumes no law"
    if sample.entry.any() and (start := observed(sample).start) > 0:
        note += f" beyond {number(start)}, where it starts from the fitted one"
    note += "; a dash means that it is unknown there." if seen.hasnans else "."
    notes = [" ".join([*_one_sided(analysis, frame), note])]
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
