"""Calendar dates as people write them. Whole columns decide whether day or month comes first."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from .._base import Array
from .cells import Cells
from .options import flag
from .words import plain

_NAME = r"[^\W\d_]{3,9}\.?"
DATE = re.compile(
    rf"(?:(\d{{4}}|\d\d?)[-/.](\d\d?)[-/.](\d{{4}}|\d\d?)|((?:19|20)\d\d)([01]\d)([0-3]\d)"
    rf"|(\d\d?)[- /]?({_NAME})[- /]?(\d{{4}}|\d\d)|({_NAME}) (\d\d?),? (\d{{4}}))"
    r"(?:[ T:]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AP]M)?Z?)?",
    re.IGNORECASE,
)
_MONTHS = "jan fe[bv] mar a[pv]r ma[yi] jui?n jui?l a(ug|ou) sep o[ck]t nov de[cz]"


def _day_number(cell: str, order: str) -> float:
    """The date as a number of days, or NaN if there is no such date in this order."""
    if not (found := DATE.fullmatch(cell)):
        return np.nan
    a, b, c = filter(None, found.groups()[:12])
    if a.isdecimal() and b.isdecimal():
        order = "ymd" if len(a) == 4 else order
        day, month, year = ((a, b, c)[order.index(part)] for part in "dmy")
    else:
        day, name, year = (a, b, c) if a.isdecimal() else (b, a, c)
        signs = enumerate(_MONTHS.split(), start=1)
        month = next((str(i) for i, sign in signs if re.match(sign, plain(name))), "0")
    hour, minute, second = (float(part or 0) for part in found.groups()[12:15])
    if found[16]:
        hour = hour % 12 + 12 * (found[16].upper() == "PM")
    try:
        whole = int(year) if len(year) == 4 else datetime.strptime(year, "%y").year
        since = datetime(whole, int(month), int(day)) - datetime(2000, 1, 1)
    except ValueError:
        return np.nan
    return (since + timedelta(hours=hour, minutes=minute, seconds=second)) / timedelta(days=1)


def is_date(cell: str) -> bool:
    return not (np.isnan(_day_number(cell, "dmy")) and np.isnan(_day_number(cell, "mdy")))


def days_by_order(texts: Sequence[str], order: str | None) -> list[Array]:
    """The dates in each order that they may have; first the one that makes the most into dates."""
    orders = [order] if order else ["dmy", "mdy"]
    known = [{text: _day_number(text, one) for text in set(texts)} for one in orders]
    readings = [np.array([days[text] for text in texts]) for days in known]
    return sorted(readings, key=lambda days: np.isnan(days).sum())


def read_dates(cells: Cells) -> Array:
    """Each date as a number of days."""
    days, *rivals = days_by_order(cells.texts, cells.grid.options.date_order)
    if np.isnan(days[at := int(np.isnan(days).argmax())]):
        swapped = is_date(cells.texts[at])
        fault = "has its day and month in another order" if swapped else "is not a date"
        raise cells.error(at, f"{fault}; write as 2024-12-31")
    if rivals and not np.isnan(rivals).any():
        cells.refuse(
            days != rivals[0],
            f"may have the day or the month first; give {flag('date_order', 'dmy')} for the day, "
            f"or {flag('date_order', 'mdy')} for the month",
        )
    return days
