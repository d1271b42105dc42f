"""What an analysis opens with: any doubts about the file, the answer, and what was read."""

from collections.abc import Iterator, Sequence
from math import inf, isinf, nan
from typing import TYPE_CHECKING

import numpy as np

from .._base.display import Section, number, numbers_apart
from ..lifedata.samples import Sample

if TYPE_CHECKING:
    from ..reading import Reading
    from .result import Analysis

SIGNIFICANCE = 0.05  # of the test of fit
MOST_TIMES = 3  # whose reliability is put into words
NEARLY_ALL = 0.999999  # a greater share would show as a row of nines, or round to a certainty
UNITS = ("seconds", "minutes", "hours", "days", "weeks", "months", "years", "cycles", "km", "miles")


def reading_of(sample: Sample) -> "Reading | None":
    """The account of the file, for a sample that came from one."""
    return getattr(sample, "reading", None)


def column_of(sample: Sample) -> str:
    return (reading.column or "") if (reading := reading_of(sample)) else ""


def unit_of(sample: Sample) -> str:
    """The sample's unit; or else the header of its column, if that is the name of a unit."""
    header = column_of(sample).lower()
    return sample.unit or header * (header in UNITS)


def after_number(sample: Sample) -> str:
    return f" {unit_of(sample)}".rstrip()


def in_brackets(sample: Sample) -> str:
    return f" ({unit})" if (unit := unit_of(sample)) else ""


def file_warnings(sample: Sample) -> tuple[str, ...]:
    return reading.warnings if (reading := reading_of(sample)) else ()


def warning_section(sample: Sample) -> Iterator[Section]:
    if doubts := file_warnings(sample):
        yield Section("Warning: check how the file was read", doubts)


def in_short(analysis: "Analysis") -> Section:
    times = analysis.reliability.index[: MOST_TIMES * analysis.times_given]
    lines = [
        _life(analysis, "B10", "10% of units fail by {}: this is the B10 life."),
        _life(analysis, "median", "Half of them fail by {}."),
        _life(analysis, "mean", "The mean life is {}."),
        *(_survivors(analysis, time) for time in times),
        _basis(analysis),
    ]
    if count := len(analysis.cautions):
        lines[-1] += f" Read the {f'{count} cautions' if count > 1 else 'caution'} below."
    return Section("In short", lines)


def _life(analysis: "Analysis", name: str, opening: str) -> str:
    row, leaders = analysis.life.loc[name], analysis.leaders
    if name == "mean" and not np.isfinite(row["estimate"]):
        return "The fitted law has no finite mean life."
    estimate, lower, upper = numbers_apart(*row, digits=3)
    ends = None if isinf(row["lower"]) else lower, None if isinf(row["upper"]) else upper
    line = opening.format(estimate + after_number(analysis.fit.rows)) + _confidence(analysis, *ends)
    if leaders is None or len(leaders) == 1:
        return line
    if name == "median" and leaders[name].between(row["lower"], row["upper"]).all():
        return line  # laws seldom differ here, unless most units are still running
    least, most = numbers_apart(leaders[name].min(), leaders[name].max(), digits=3)
    spread = f"{least} or more" if most == "inf" else f"{least} to {most}"
    return f"{line} The laws that fit about as well put it at {spread}."


def _survivors(analysis: "Analysis", time: float) -> str:
    row = analysis.reliability.loc[time].iloc[:3]
    estimate, lower, upper = (f"{share}%" for share in shown_shares(row, 3, whole=100))
    unit = after_number(analysis.fit.rows)
    line = f"{estimate.capitalize()} of units outlast {number(time, 6)}{unit}."
    return line if row.min() > NEARLY_ALL else line + _confidence(analysis, lower, upper)


def _confidence(analysis: "Analysis", lower: str | None, upper: str | None) -> str:
    """A sentence on the limits. An end that is None is infinite."""
    if analysis.interval is None:
        return ""
    lead = f" With {number(100 * analysis.level)}% confidence it is"
    if analysis.side != "two-sided":
        word, end = ("least", lower) if analysis.side == "lower" else ("most", upper)
        return f"{lead} at {word} {end}." if end else f" The data set no {analysis.side} limit."
    if lower and upper:
        return f"{lead} between {lower} and {upper}."
    if lower or upper:
        only = f"above {lower}, with no upper" if lower else f"below {upper}, with no lower"
        return f"{lead} {only} limit."
    return " The data set no limit on either side."


def _basis(analysis: "Analysis") -> str:
    test, leaders = analysis.test, analysis.leaders
    law = f"These figures assume the {analysis.fit.family.title} law"
    if leaders is not None:
        law += ", which ranks first"
        if len(leaders) > 1:
            law += f", though the data cannot tell it from {len(leaders) - 1} of its rivals"
    if test is None:
        return f"{law}. Its fit was not tested."
    p = p_value(test.pvalue, 2)
    if test.pvalue <= SIGNIFICANCE:
        return f"{law}. The test of fit rejects it ({p}), so they may mislead."
    return f"{law}. The test of fit does not reject it ({p})."


def p_value(value: float, digits: int) -> str:
    if value < 1e-10:
        return "p < 1e-10"
    return f"p = {value:.{digits + (value > 0.99)}g}"


def unit_counts(sample: Sample) -> dict[str, int]:
    """The units, by what is known of their ends; and those that entered late."""
    exact = int(sample.counts[sample.lower == sample.upper].sum())
    early = int(sample.counts[sample.lower == -inf].sum())
    return {
        "exact": exact,
        "interval": sample.failure_count - exact - early,
        "left_censored": early + sample.left,
        "right_censored": sample.n - sample.failure_count - sample.left,
        "late_entry": int(sample.counts[sample.entry > 0].sum()),
    }


def what_was_read(sample: Sample) -> Section:
    counts = unit_counts(sample)
    words = {
        "exact": "failed at a known time",
        "interval": "failed between two known times",
        "left_censored": "had failed when first seen",
        "right_censored": "had not failed when last seen",
    }
    kinds = ", ".join(f"{counts[kind]:,} {what}" for kind, what in words.items() if counts[kind])
    units = f"Units: {sample.n:,}. Of these, {kinds}."
    if counts["late_entry"]:
        units += f" {counts['late_entry']:,} came under observation late."
    least = sample.lower[np.isfinite(sample.lower)].min(initial=sample.values.min())
    ends = " to ".join(numbers_apart(least, sample.values.max()))
    lines = [f"{units} Values run from {ends}{after_number(sample)}."]
    if reading := reading_of(sample):
        lines.insert(0, str(reading))
    return Section("What was read", lines + [f"Source: {sample.credit}."] * bool(sample.credit))


def shown_shares(shares: Sequence[float], digits: int, whole: float = 1) -> list[str]:
    """Shares of `whole`, told apart from each other, and never rounded to none or to all."""
    ordinary = (nan if share > NEARLY_ALL else whole * share for share in shares)
    texts = numbers_apart(*ordinary, 0, whole, digits=digits)[:-2]
    over = f"over {whole * NEARLY_ALL:g}"
    return [over if share > NEARLY_ALL else text for share, text in zip(shares, texts, strict=True)]
