"""Options that several commands share."""

import argparse
from pathlib import Path

from lifelaws.publishing.execution import CACHE
from lifelaws.publishing.parameters import Given


def add_book_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--book",
        type=Path,
        metavar="DIR",
        help="the folder that holds _toc.yml (default: the book that came with lifelaws)",
    )


def add_out_argument(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help=f"where to write (default: {default})"
    )


def add_only_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--only",
        action="append",
        default=[],
        metavar="PAGE",
        help="take only this page, such as rayleigh/simulation; may be repeated",
    )


def add_execution_arguments(parser: argparse.ArgumentParser) -> None:
    add_book_argument(parser)
    parser.add_argument(
        "--jobs",
        type=positive_count,
        metavar="N",
        help="pages executed at once (default: one a core)",
    )
    parser.add_argument(
        "--cache",
        type=Path,
        default=CACHE,
        metavar="DIR",
        help="where executed pages are kept (default: %(default)s)",
    )


def positive_count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number, 1 or more, not {text!r}")
    return int(text)


def settings_from(pairs: list[str], flag: str) -> dict[str, Given]:
    """The NAME=VALUE pairs of a repeated flag."""
    typed: dict[str, Given] = {}
    for pair in pairs:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not equals:
            raise ValueError(f"{flag} takes NAME=VALUE, such as sizes=10,30, not {pair!r}")
        if name in typed:
            raise ValueError(f"{name} is given twice; write a list as {name}=10,30")
        typed[name] = value
    return typed
