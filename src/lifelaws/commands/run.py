"""`lifelaws run`: one chapter with other parameters, as a notebook, a page and CSV tables."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from lifelaws._base.display import printable
from lifelaws.commands.options import add_book_argument, add_out_argument, settings_from
from lifelaws.publishing.book import Book, Page, page_name
from lifelaws.publishing.files import check_ours, check_writable, publish, rescue
from lifelaws.publishing.grids import find_grid, read_grid
from lifelaws.publishing.parameters import Given, as_typed, checked_values
from lifelaws.publishing.rerun import expected_files, rerun


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("chapter", nargs="?", metavar="CHAPTER", help="such as rayleigh/simulation")
    parser.add_argument(
        "-p",
        "--parameter",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set a parameter; a list is written 10,30; may be repeated, and overrides the grid",
    )
    parser.add_argument(
        "--grid",
        action="append",
        default=[],
        metavar="FILE",
        help="a YAML file of parameters, or a shipped grid's name; if repeated, each is run "
        "into a folder of its own",
    )
    add_out_argument(parser, "runs/CHAPTER")
    add_book_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    book = Book.find(arguments.book)
    grids = list(dict.fromkeys(arguments.grid))
    runs: dict[Path, tuple[Page, dict[str, Any]]] = {}
    for grid in grids or [None]:  # every one is checked before any runs
        page, given = _request(book, arguments, grid)
        values = checked_values(page, given)
        out = arguments.out or Path("runs", page.name)
        if grid and len(grids) > 1:
            name = Path(grid).stem
            names = [name, *(f"{name}-{copy}" for copy in range(2, len(grids) + 1))]
            out = next(out / name for name in names if out / name not in runs)
        check_writable(out)
        check_ours(out, expected_files(book, page), f"run {page.name}")
        runs[out] = page, values

    failed = []
    for out, (page, values) in runs.items():
        try:
            _run_into(out, book, page, values)
        except ValueError as error:
            if len(runs) == 1:
                raise
            print(error, file=sys.stderr)
            failed.append(out.name)
    if failed:
        raise ValueError(f"these grids failed, as shown above: {', '.join(failed)}")


def _run_into(out: Path, book: Book, page: Page, values: dict[str, Any]) -> None:
    settings = [f"{name}={as_typed(value)}" for name, value in values.items()]
    print("Running", page.name, *settings, flush=True)
    files = rerun(book, page, values)
    try:
        publish(files, out, f"run {page.name}")
    except (OSError, ValueError) as error:
        raise ValueError(f"{error}. The finished run is in {rescue(files, out)}") from error
    for warning in json.loads(files[f"{Path(page.name).name}.ipynb"])["metadata"]["warnings"]:
        print("Warning:", printable(warning), file=sys.stderr)
    for name in files:
        print("Wrote", out / name)


def _request(
    book: Book, arguments: argparse.Namespace, grid: str | None
) -> tuple[Page, dict[str, Given]]:
    """The chapter, and the values from the grid and then from -p."""
    chapter = page_name(arguments.chapter) if arguments.chapter else None
    from_grid: dict[str, Given] = {}
    if grid:
        named, from_grid = read_grid(find_grid(book, chapter, grid))
        if chapter and named and chapter != named:
            raise ValueError(f"{grid} is a grid for {named}, not for {chapter}")
        chapter = chapter or named
    if not chapter:
        raise ValueError("name a chapter to run; `lifelaws chapters` lists them")
    return book.page(chapter), from_grid | settings_from(arguments.parameter, "-p")
