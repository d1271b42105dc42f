"""Calendar dates as people write them. Whole columns decide whether day or month comes first."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta

import numpy as np

from .._base import Array
from .options import flag, shown
from .words import plain

_NAME = r"[^\W\d_]{3,9}\.?"
DATE = re.compile(
    rf"(?:(\d{{4}}|\d\d?)[-/.](\d\d?)[-/.](\d{{4}}|\d\d?)|((?:19|20)\d\d)([01]\d)([0-3]\d)"
    rf"|(\d\d?)[- /]?({_NAME})[- /]?(\d{{4}}|\d\d)|({_NAME}) (\d\d?),? (\d{{4}}))"
    r"(?:[ T:]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AP]M)?Z?)?",
    re.IGNORECASE,
)
_MONTHS = "jan fe[bv] mar a[pv]r ma[yi] jui?n jui?l a(ug|ou) sep o[ck]t nov de[cz]"


def day_number(cell: str, order: str) -> float:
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
    return not (np.isnan(day_number(cell, "dmy")) and np.isnan(day_number(cell, "mdy")))


def read_dates(cells: Sequence[str], place: Callable[[int], str], order: str | None) -> Array:
    """Each date as a number of days. `place(i)` says where cell i is."""
    distinct = list(dict.fromkeys(cells))
    orders = [order] if order else ["dmy", "mdy"]
    readings = [np.array([day_number(cell, one) for cell in distinct]) for one in orders]
    days = min(readings, key=lambda reading: np.isnan(reading).sum())
    if np.isnan(days).any():
        cell = distinct[np.isnan(days).argmax()]
        fault = "has its day and month in another order" if is_date(cell) else "is not a date"
        raise ValueError(f"{place(cells.index(cell))}: {shown(cell)} {fault}; write as 2024-12-31")
    if not np.isnan(readings).any() and (differ := readings[0] != readings[-1]).any():
        cell = distinct[differ.argmax()]
        raise ValueError(
            f"{place(cells.index(cell))}: {shown(cell)} may have the day or the month first; give "
            f"{flag('date_order', 'dmy')} for the day, or {flag('date_order', 'mdy')} for the month"
        )
    known = dict(zip(distinct, days, strict=True))
    return np.array([known[cell] for cell in cells])
