"""`lifelaws sweep`: one run of a chapter for each combination of some parameters' values."""

import argparse
from pathlib import Path

from joblib import cpu_count

from lifelaws._base.limits import MAX_SWEEP_CELLS
from lifelaws.commands.options import add_book_argument, positive_count, settings_from
from lifelaws.publishing.book import Book, page_name
from lifelaws.publishing.grids import read_sweep
from lifelaws.publishing.sweep import run_sweep
from lifelaws.publishing.sweep_plan import Sweep, plan, shipped_sweep
from lifelaws.publishing.sweep_workers import dask_cluster, this_machine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("chapter", nargs="?", metavar="CHAPTER", help="such as rayleigh/simulation")
    add(
        "--over",
        action="append",
        default=[],
        metavar="NAME=V1,V2",
        help=f"vary a parameter; may be repeated, for up to {MAX_SWEEP_CELLS} combinations "
        "(default: the chapter's own sweep)",
    )
    add(
        "-p",
        "--parameter",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set a parameter in every cell; may be repeated",
    )
    add("--file", type=Path, metavar="FILE", help="a stored sweep, which --over and -p override")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=positive_count, metavar="N", help="cells at once (default: one a core)")
    where("--dask", metavar="ADDRESS", help="run the cells on the Dask cluster at this address")
    add("--out", type=Path, required=True, metavar="DIR", help="where to write, or to resume")
    add_book_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    book = Book.find(arguments.book)
    sweep = _request(book, arguments)
    if arguments.dask:
        workers = dask_cluster(sweep.page, arguments.dask)
    else:
        workers = this_machine(sweep.page, arguments.jobs or cpu_count())
    failed = run_sweep(sweep, book, arguments.out, workers)
    print("Open", (arguments.out / "index.html").resolve().as_uri())
    if failed:
        label, cause = next(iter(failed.items()))
        raise ValueError(f"{len(failed)} of {len(sweep.cells)} cells failed. At {label}: {cause}")


def _request(book: Book, arguments: argparse.Namespace) -> Sweep:
    chapter = page_name(arguments.chapter) if arguments.chapter else None
    over, fixed = settings_from(arguments.over, "--over"), settings_from(arguments.parameter, "-p")
    file = arguments.file
    if chapter and not (file or over) and shipped_sweep(book, chapter).is_file():
        file = shipped_sweep(book, chapter)
    if file:
        named, stored_over, stored_fixed = read_sweep(file)
        if chapter and named and chapter != named:
            raise ValueError(f"{file} is a sweep of {named}, not of {chapter}")
        chapter = chapter or named
        over, fixed = (
            {name: v for name, v in stored_over.items() if name not in fixed} | over,
            {name: v for name, v in stored_fixed.items() if name not in over} | fixed,
        )
    if not chapter:
        raise ValueError("name a chapter to sweep; `lifelaws chapters` lists them")
    return plan(book.page(chapter), over, fixed)
