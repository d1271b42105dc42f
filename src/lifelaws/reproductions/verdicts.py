"""The verdict on a printed number: first by its own row, then against the rest of its table."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache
from math import isfinite, nan
from statistics import fmean

import numpy as np
import pandas as pd

from .agreement import Sampled, Value
from .sources import Row
from .sources import printed as printed_rows

VERDICTS = {
    "reproduced": "The correct value agrees with the printed one",
    "consistent": "The source drew one sample and did not print it; its number is a plausible draw",
    "explained": "The correct value differs, and a named slip, run as code, gives the printed one",
    "differs": "The correct value differs, and no slip was found that gives the printed number",
    "unstable": "Simulation cannot pin the quantity down",
    "uncheckable": "An input was never published",
}
DECOYS = ["halved", "doubled", "shuffled"]
MOST_DECOYS = 0.5  # a slip that accepts a larger share of its decoys explains nothing


@dataclass(frozen=True)
class Slip:
    """What a named mistake gives when it is run as code.

    Parameters
    ----------
    name : str
        The mistake, as a sentence for the reader. Within a table, one name is one slip.
    result : Value or Sampled
        What it gives.
    chosen : str
        Any step or constant of the slip that was chosen after seeing the printed numbers.

    Examples
    --------
    >>> from lifelaws.reproductions import Slip, Value
    >>> Slip("The variance is printed for the deviation", Value(2.0**2)).result.agrees("4.0")
    True
    """

    name: str
    result: Value | Sampled
    chosen: str = ""


@dataclass(frozen=True)
class Grounds:
    """What `judge` was given, kept so that `review` can judge again without a slip."""

    correct: Value | Sampled
    slips: tuple[Slip, ...]  # those that give the printed number
    tried: str
    likely: str
    note: str
    remarks: str


@dataclass(frozen=True)
class Finding:
    """The verdict on one printed result. `judge` and `uncheckable` make findings.

    Parameters
    ----------
    id, printed : str
        The result's name in the ledger, and its digits as printed.
    recomputed, mcse : float
        The correct value and its Monte Carlo standard error; NaN where there is none.
    verdict : str
        "reproduced", "consistent", "explained", "differs", "unstable" or "uncheckable".
    note : str
        The slip or the reason for the verdict, and the note given to `judge`.
    detail : str
        Its own numbers: the gap, what a slip gives, a sampling range or a median.
    tolerance : float
        The distance from the correct value within which the printed number agrees.
    evidence : str
        For a match, "sharp" or "weak". `review` sets it.
    remarks : str
        What was tried, what is likely, what was chosen after seeing the numbers, and any breach
        of an identity. A table and the ledger show these after the note.
    grounds : object, optional
        What the verdict rests on, for `review`.

    Examples
    --------
    >>> from lifelaws.reproductions import morice
    >>> morice.findings("asymptotic-constants")[0].verdict
    'reproduced'
    """

    id: str
    printed: str
    recomputed: float
    mcse: float
    verdict: str
    note: str = ""
    detail: str = ""
    tolerance: float = nan
    evidence: str = ""
    remarks: str = ""
    grounds: Grounds | None = field(default=None, repr=False, compare=False)


def judge(
    row: Row,
    correct: Value | Sampled,
    slips: Sequence[Slip] = (),
    note: str = "",
    *,
    tried: str = "",
    likely: str = "",
    chosen: str = "",
) -> Finding:
    """Give the verdict on one printed result.

    An `explained` verdict is provisional until `review` has run the slip against decoys. Keep
    a cell's own numbers out of the texts, so that a table lists each text once.

    Parameters
    ----------
    row : namedtuple
        A row of ``printed(...).itertuples()``.
    correct : Value or Sampled
        The correct value of the quantity as the source labels it.
    slips : sequence of Slip
        Mistakes that may give the printed number. The first that does is named.
    note : str
        A remark, shown whatever the verdict.
    tried, likely : str
        What was tried, and the likely cause. They are shown only if the result differs. By
        default, `tried` lists the slips that do not give the number.
    chosen : str
        Any setting behind the correct value that was chosen after seeing the printed numbers.

    Returns
    -------
    Finding
        The verdict, with its note.

    Examples
    --------
    >>> from lifelaws.reproductions import Value, judge, printed
    >>> euler = next(printed("rayleigh", "section-1.3").itertuples())
    >>> finding = judge(euler, Value(0.5), likely="another constant")
    >>> finding.verdict, finding.remarks, finding.detail
    ('differs', 'Likely: another constant.', 'printed is 0.077 above ours, or 15%')
    """
    matching = tuple(slip for slip in slips if slip.result.agrees(row.printed))
    missed = [slip.name for slip in slips if slip.name not in {each.name for each in matching}]
    if missed and not tried:
        tried = f"{'; '.join(map(_quoted, dict.fromkeys(missed)))}, without a match"
    grounds = Grounds(correct, matching, tried, likely, note, _disclosed(chosen))
    return _decide(row.id, row.printed, grounds)


def _decide(key: str, printed: str, grounds: Grounds, refuted: Collection[str] = ()) -> Finding:
    correct, detail = grounds.correct, ""
    standing = [slip for slip in grounds.slips if slip.name not in refuted]
    tolerance, reason, remarks = float(correct.tolerance(printed)), "", []
    if isinstance(correct, Sampled):
        detail = f"99.9% in {_span(correct)}"
    if isinstance(correct, Value) and correct.unstable:
        verdict, reason, tolerance = "unstable", correct.unstable, nan
        detail = f"median {correct.median:.3g}" if isfinite(correct.median) else ""
    elif correct.agrees(printed):
        verdict = "consistent" if isinstance(correct, Sampled) else "reproduced"
    elif standing:
        slip = standing[0]
        verdict, reason, remarks = "explained", slip.name, [_disclosed(slip.chosen)]
        detail = f"slip gives {_span(slip.result)}"
    else:
        verdict, detail = "differs", "; ".join(filter(None, [_gap(printed, correct), detail]))
        for slip in grounds.slips[:1]:
            unproved = "Likely, but not shown, since this slip also accepts most wrong numbers"
            remarks += [f"{unproved}: {_quoted(slip.name)}", _disclosed(slip.chosen)]
        remarks += [grounds.tried and f"Tried: {grounds.tried}"]
        remarks += [grounds.likely and f"Likely: {grounds.likely}"]
    value, mcse = float(correct.value), float(correct.mcse)
    if not isfinite(value):
        value = mcse = tolerance = nan
    note, remark = sentences(reason, grounds.note), sentences(*remarks, grounds.remarks)
    return Finding(key, printed, value, mcse, verdict, note, detail, tolerance, "", remark, grounds)


def sentences(*parts: str) -> str:
    """Join the parts that are not empty, each with its full stop."""
    return " ".join(part.rstrip(".") + "." for part in parts if part)


def _quoted(name: str) -> str:
    return f"“{name.rstrip('.')}”"


def _disclosed(chosen: str) -> str:
    return chosen and f"Chosen after seeing the numbers: {chosen}"


def _span(result: Value | Sampled) -> str:
    if isinstance(result, Sampled):
        return f"[{result.lower:.3g}, {result.upper:.3g}]"
    return f"{result.value:.5g}"


def _gap(printed: str, correct: Value | Sampled) -> str:
    """The direction and size of the gap, in words."""
    number, ours = float(printed), correct.value
    if not isfinite(ours):
        return "no finite value exists to measure a gap from"
    gap = number - ours
    text = f"printed is {_rough(abs(gap))} {'above' if gap > 0 else 'below'} ours"
    if abs(ours) <= 1e-9 * abs(number):
        return f"{text}, which is 0"
    if number * ours < 0:
        return f"{text}, and of the other sign"
    if number and not 0.1 < number / ours < 2:
        return f"{text}, or {_rough(number / ours)} times as large"
    return f"{text}, or {_rough(100 * abs(gap / ours))}%"


def _rough(size: float) -> str:
    return f"{float(f'{size:.2g}'):g}"


def uncheckable(row: Row, missing: str) -> Finding:
    """Give the verdict on a result whose input was never published.

    Parameters
    ----------
    row : namedtuple
        A row of ``printed(...).itertuples()``.
    missing : str
        A sentence that names the missing input.

    Returns
    -------
    Finding
        An `uncheckable` verdict, with no value.

    Examples
    --------
    >>> from lifelaws.reproductions import printed, uncheckable
    >>> row = next(printed("morice", "annex-estimates").itertuples())
    >>> uncheckable(row, "The lifetimes were never published.").verdict
    'uncheckable'
    """
    return Finding(row.id, row.printed, nan, nan, "uncheckable", missing)


def decoy_rates(findings: Iterable[Finding]) -> pd.DataFrame:
    """Run each slip against wrong numbers, on the rows that it would explain.

    The decoys are the printed number halved, the number doubled, and the number shuffled:
    replaced by each other number of its quantity and statistic in the table, or by each other
    number in the table if it has no such fellow. The three kinds weigh the same.

    Parameters
    ----------
    findings : iterable of Finding
        The findings of whole tables.

    Returns
    -------
    pandas.DataFrame
        A row for each `exhibit` (after its source's name) and `slip`:
        its count of `rows`, the share that it accepts of
        the `halved`, `doubled` and `shuffled` decoys, and their mean, `accepted`.

    Examples
    --------
    >>> from lifelaws.reproductions import Sampled, Slip, Value, decoy_rates, judge, printed
    >>> row = next(printed("morice", "annex-estimates").itertuples())
    >>> noise = Slip("The number is noise", Sampled(0, lower=-1e9, upper=1e9))
    >>> decoy_rates([judge(row, Value(5), [noise])]).accepted.tolist()
    [1.0]
    """
    trials = []
    for finding in findings:
        slips = finding.grounds.slips if finding.grounds else ()
        if slips and finding.verdict in ("explained", "differs"):
            size, others = _size(finding), _fellows(finding, "quantity", "statistic")
            for slip in slips:
                shares = [
                    fmean(slip.result.agrees(finding.printed, x) for x in decoys) if decoys else nan
                    for decoys in ([size / 2], [size * 2], others)
                ]
                trials.append([_exhibit(finding), slip.name, *shares])
    frame = pd.DataFrame(trials, columns=["exhibit", "slip", *DECOYS])
    groups = frame.astype(dict.fromkeys(DECOYS, float)).groupby(["exhibit", "slip"], sort=False)
    rates = groups.mean()
    rates = rates.assign(accepted=rates.mean(axis=1))
    rates.insert(0, "rows", groups.size())
    return rates.reset_index()


def review(findings: Iterable[Finding]) -> list[Finding]:
    """Settle the verdicts that depend on a whole table. `show` and `tabulate` call this.

    A slip that accepts over half of its decoys explains nothing: its rows differ, and keep the
    slip as a likely cause. A match is weak if half or twice the printed number would match too.

    Parameters
    ----------
    findings : iterable of Finding
        The findings of whole tables.

    Returns
    -------
    list of Finding
        The same results in the same order, with their final verdict and evidence.

    Examples
    --------
    >>> from lifelaws.reproductions import Sampled, Slip, Value, judge, printed, review
    >>> row = next(printed("morice", "annex-estimates").itertuples())
    >>> noise = Slip("The number is noise", Sampled(0, lower=-1e9, upper=1e9))
    >>> review([judge(row, Value(5), [noise])])[0].verdict
    'differs'
    """
    findings = list(findings)
    rates, settled = decoy_rates(findings), []
    refuted = rates[rates.accepted > MOST_DECOYS].groupby("exhibit").slip.agg(set)
    for finding in findings:
        grounds, failed = finding.grounds, refuted.get(_exhibit(finding), set())
        if grounds and finding.verdict == "explained" and grounds.slips[0].name in failed:
            finding = _decide(finding.id, finding.printed, grounds, failed)
        if grounds and finding.verdict in ("reproduced", "consistent", "explained"):
            match, size = grounds.correct, _size(finding)
            if finding.verdict == "explained":
                match = next(slip.result for slip in grounds.slips if slip.name not in failed)
            weak = any(match.agrees(finding.printed, decoy) for decoy in (size / 2, size * 2))
            finding = replace(finding, evidence="weak" if weak else "sharp")
        settled.append(finding)
    return settled


def _exhibit(finding: Finding) -> str:
    """The source and exhibit, as in "rayleigh/table-4.1"."""
    return finding.id.rpartition("/")[0]


@cache
def _numbers(exhibit: str, alike: tuple[str, ...]) -> dict[str, list[float]]:
    """For each id in a table, the numbers that share its labels in these columns."""
    table, groups, numbers = printed_rows(*exhibit.split("/")), defaultdict(list), {}
    labels = table[list(alike)].astype("string").fillna("").itertuples(index=False)
    for key, label, value in zip(table.id, labels, table.value, strict=True):
        groups[label].append(value)
        numbers[key] = groups[label]
    return numbers


def _fellows(finding: Finding, *alike: str) -> list[float]:
    """The table's other numbers: those alike in some columns, or else all of them."""
    number = float(finding.printed)

    def others(*columns: str) -> list[float]:
        return [x for x in _numbers(_exhibit(finding), columns)[finding.id] if x != number]

    return others(*alike) or others("exhibit")


def _size(finding: Finding) -> float:
    """The printed number. For a zero, the median of the other numbers in its row stands in."""
    if number := float(finding.printed):
        return number
    others = _fellows(finding, "n", "method", "quantity", "statistic")
    return float(np.median(others)) if others else 0.0


def tabulate(findings: Iterable[Finding]) -> pd.DataFrame:
    """Review findings, and set each beside the columns of its printed row.

    Parameters
    ----------
    findings : iterable of Finding
        The findings of whole tables.

    Returns
    -------
    pandas.DataFrame
        The columns of `printed` and the fields of `Finding`, in the source's order.

    Examples
    --------
    >>> from lifelaws.reproductions import morice, tabulate
    >>> set(tabulate(morice.findings("asymptotic-constants")).verdict)
    {'reproduced'}
    """
    findings = review(findings)
    columns = [each.name for each in fields(Finding) if each.name != "grounds"]
    frame = pd.DataFrame([vars(finding) for finding in findings], columns=columns)
    if frame.empty:
        return frame.assign(exhibit="")
    parts = frame.id.str.split("/")
    rows = pd.concat(
        printed_rows(s, *set(parts[parts.str[0] == s].str[1])) for s in parts.str[0].unique()
    )
    return rows.drop(columns="printed").merge(frame, on="id", validate="one_to_one")
