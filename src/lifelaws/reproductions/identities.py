"""What a printed table says about itself: the relations that its numbers must obey."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import product

import pandas as pd

from .agreement import last_digit
from .sources import Row
from .verdicts import Finding, sentences

_LABELS = ("setting", "n", "method", "quantity", "statistic")
_FLOAT_ERROR = 1e-12


def cells(rows: pd.DataFrame, column: str, *labels: str) -> Iterator[tuple[Row, ...]]:
    """Gather the printed results that belong together, such as one estimator's mean and bias.

    Parameters
    ----------
    rows : pandas.DataFrame
        Results from `printed`.
    column : str
        The one of setting, n, method, quantity and statistic in which they differ.
    *labels : str
        The values of that column to gather.

    Yields
    ------
    tuple
        A row for each label, alike in the other four columns. Incomplete sets are left out.

    Raises
    ------
    ValueError
        If no row has one of the labels, or two rows cannot be told apart.

    Examples
    --------
    >>> from lifelaws.reproductions import cells, printed
    >>> bias, mean = next(cells(printed("nouadri", "table-1"), "statistic", "bias", "mean"))
    >>> mean.printed
    '0.5449'
    """
    if missing := set(labels) - set(rows[column]):
        raise ValueError(f"no printed result has the {column} {missing.pop()!r}")
    wanted, groups = rows[rows[column].isin(labels)], defaultdict(list)
    alike = wanted.groupby([c for c in _LABELS if c != column], dropna=False, sort=False)
    for number, row in zip(alike.ngroup(), wanted.itertuples(), strict=True):
        groups[number].append(row)
    for group in groups.values():
        found = {getattr(row, column): row for row in group}
        if len(found) < len(group):
            raise ValueError(f"the labels do not tell {' and '.join(r.id for r in group)} apart")
        if len(found) == len(labels):
            yield tuple(found[label] for label in labels)


def breaches(
    statement: str,
    groups: Iterable[tuple[Row, ...]],
    gap: Callable[..., float],
    at_least: bool = False,
) -> dict[str, str]:
    """Find the printed results that break an identity, beyond what rounding can account for.

    Each number may be off by one unit of its last digit, since a source may round or truncate.

    Parameters
    ----------
    statement : str
        The identity, for the reader.
    groups : iterable of tuple
        The rows to which it applies, as from `cells`.
    gap : callable
        Takes the rows of a group, and gives zero if their `value` fields obey the identity.
    at_least : bool
        Whether a positive gap obeys it too.

    Returns
    -------
    dict
        A sentence for the id of each row of a group that breaks it.

    Examples
    --------
    >>> from lifelaws.reproductions import breaches, cells, printed
    >>> pairs = cells(printed("nouadri", "table-2"), "statistic", "bias", "mean")
    >>> found = breaches(
    ...     "bias = mean − true value",
    ...     pairs,
    ...     lambda bias, mean: bias.value - mean.value + getattr(mean, mean.quantity),
    ... )
    >>> found["nouadri/table-2/138"]
    'The printed numbers break the identity: bias = mean − true value.'
    """
    failing: list[Row] = []
    for group in groups:
        gaps = [gap(*moved) for moved in product(*map(_roundings, group))]
        if max(gaps) < -_FLOAT_ERROR or (not at_least and min(gaps) > _FLOAT_ERROR):
            failing += group
    return breaking(statement, failing)


def breaking(statement: str, rows: Iterable[Row]) -> dict[str, str]:
    """The note of `breaches` for each of these rows, where the caller has tested the identity."""
    note = sentences(f"The printed numbers break the identity: {statement}")
    return {row.id: note for row in rows}


def _roundings(row: Row) -> list[Row]:
    return [row._replace(value=row.value + step * last_digit(row.printed)) for step in (-1, 0, 1)]


def noted(findings: Iterable[Finding], *notes: Mapping[str, str]) -> list[Finding]:
    """Add sentences to the remarks of some findings. No verdict changes.

    Parameters
    ----------
    findings : iterable of Finding
        The findings.
    *notes : mapping
        A sentence by id, as from `breaches`.

    Returns
    -------
    list of Finding
        All the findings, in the same order.

    Examples
    --------
    >>> from lifelaws.reproductions import morice, noted
    >>> findings = morice.findings("asymptotic-constants")
    >>> noted(findings, {findings[0].id: "This is Euler's constant"})[0].remarks
    "This is Euler's constant."
    """
    result = []
    for finding in findings:
        added, grounds = [each.get(finding.id, "") for each in notes], finding.grounds
        grounds = grounds and replace(grounds, remarks=sentences(grounds.remarks, *added))
        result.append(replace(finding, remarks=sentences(finding.remarks, *added), grounds=grounds))
    return result
