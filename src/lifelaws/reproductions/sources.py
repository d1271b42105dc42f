"""What the five sources print: results, figures and formulas, uncorrected."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, TypeAlias

import pandas as pd

SOURCES = {
    "rayleigh": "The Rayleigh memoir",
    "morice": "Morice (1968)",
    "exponential": "The exponential memoir",
    "oukaci": "Oukaci's memoir",
    "nouadri": "Nouadri's thesis",
}
_HOME = files("lifelaws.reproductions")
# One of `printed(...).itertuples()`. Its fields are the exhibit's own settings, so they vary.
Row: TypeAlias = Any


@cache
def _read(folder: str, name: str) -> pd.DataFrame:
    with (_HOME / folder / f"{name}.csv").open(encoding="utf-8") as file:
        return pd.read_csv(file, dtype=str, keep_default_na=False)


def _known(source: str) -> str:
    if source not in SOURCES:
        raise ValueError(f"unknown source {source!r}; choose from {', '.join(SOURCES)}")
    return source


def _setting(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def printed(source: str, *exhibits: str) -> pd.DataFrame:
    """Read the results that a source prints, uncorrected.

    Parameters
    ----------
    source : str
        "rayleigh", "morice", "exponential", "oukaci" or "nouadri".
    *exhibits : str
        The tables or examples to read, such as "table-4.1". By default, all of them.

    Returns
    -------
    pandas.DataFrame
        A row for each result. `printed` is the number as text, which keeps its digits, and
        `value` the same as a float. Each entry of `setting` also gets a column of its own.

    Raises
    ------
    ValueError
        If there is no such source or exhibit.

    Examples
    --------
    >>> from lifelaws.reproductions import printed
    >>> printed("morice", "annex-estimates").printed.tolist()
    ['1.7', '13.4', '13.4e6']
    """
    rows = _read("printed", _known(source))
    for exhibit in set(exhibits) - set(rows.exhibit):
        raise ValueError(f"{source} has no exhibit {exhibit!r}")
    if exhibits:
        rows = rows[rows.exhibit.isin(exhibits)].reset_index(drop=True)
    pairs = [[pair.split("=", 1) for pair in text.split(";") if pair] for text in rows.setting]
    settings = pd.DataFrame([{key: _setting(value) for key, value in row} for row in pairs])
    rows = rows.assign(n=pd.to_numeric(rows.n).astype("Int64"), value=rows.printed.astype(float))
    return pd.concat([rows, settings], axis=1)


def printed_figures() -> pd.DataFrame:
    """The figures of all five sources: source, number, subject, and the page that redraws each."""
    return _read("printed", "figures").copy()


def printed_sections(source: str) -> pd.DataFrame:
    """A source's numbered sections: number, subject, and the page and heading that take each up."""
    return _read(source, "sections").copy()


def printed_formulas(source: str) -> list[dict[str, str]]:
    """A source's errors, and our cautions about it, each with the right form and its page."""
    return [
        entry
        for path in sorted((_HOME / _known(source)).iterdir(), key=lambda path: path.name)
        if path.name.endswith(".toml")
        for entry in tomllib.loads(path.read_text(encoding="utf-8")).get("correction", [])
    ]
