"""The book's data sets, in the units printed, each with its credit."""

import csv
from importlib.resources import files

import pandas as pd

from .samples import Sample

_FOLDER = files("lifelaws.lifedata")


def _catalogue(file: str) -> dict[str, tuple[str, str]]:
    rows = csv.DictReader((_FOLDER / file).read_text(encoding="utf-8").splitlines())
    return {row["name"]: (row["unit"], row["credit"]) for row in rows}


# Downloaded notebooks loop over CATALOGUE and expect exactly these names, so it must not grow.
CATALOGUE = _catalogue("catalogue.csv")
"""The unit and the credit of each data set of the five sources, by name."""
FIELD_CATALOGUE = _catalogue("field_catalogue.csv")
"""The same for the public field data that the primer and the guides use."""


def dataset(name: str) -> Sample:
    """Load one of the book's data sets.

    Parameters
    ----------
    name : str
        Its name. The book's page of data sets lists them.

    Returns
    -------
    Sample
        The values in the units printed, with their `credit`.

    Raises
    ------
    ValueError
        If there is no such data set. The message lists the names.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.dataset("turbocharger")
    <Sample turbocharger: complete, 40 units, 40 failures seen>
    """
    known = CATALOGUE | FIELD_CATALOGUE
    if not isinstance(name, str) or name not in known:
        raise ValueError(f"unknown data set {name!r}; choose from {', '.join(known)}")
    with (_FOLDER / "data" / f"{name}.csv").open(encoding="utf-8") as file:
        frame = pd.read_csv(file)
    unit, credit = known[name]
    columns = {column: frame[column] for column in frame}  # each is named as Sample's argument
    if "lower" in columns:
        return Sample.interval(**columns, name=name, unit=unit, credit=credit)
    return Sample(columns.pop("value"), **columns, name=name, unit=unit, credit=credit)
