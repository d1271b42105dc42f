"""`lifelaws course`: each lesson's slides, exercise sheets, key and answers."""

import argparse
from pathlib import Path

from lifelaws.commands.options import add_execution_arguments, add_out_argument, positive_count
from lifelaws.publishing.book import Book
from lifelaws.publishing.course.packs import write_packs
from lifelaws.publishing.course.plan import read_lessons


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_out_argument(parser, "_build/course")
    parser.add_argument(
        "--lesson",
        action="append",
        type=positive_count,
        metavar="N",
        help="write only this lesson of the course plan; may be repeated",
    )
    parser.add_argument(
        "--students",
        type=positive_count,
        default=0,
        metavar="N",
        help="also write a sheet for each of N students, with different data",
    )
    parser.add_argument(
        "--seed",
        type=_seed,
        default=0,
        metavar="S",
        help="the same seed gives the students the same data (default: %(default)s)",
    )
    add_execution_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    book, out = Book.find(arguments.book), arguments.out or Path("_build", "course")
    lessons = read_lessons(book)
    asked = arguments.lesson or [lesson.number for lesson in lessons]
    if (last := max(asked)) > len(lessons):
        raise ValueError(f"there is no lesson {last}: the course has lessons 1 to {len(lessons)}")
    lessons = [lesson for lesson in lessons if lesson.number in asked]
    options = {name: getattr(arguments, name) for name in ("students", "seed", "cache", "jobs")}
    write_packs(book, lessons, out, **options)
    for lesson in lessons:
        print(f"Wrote {out / lesson.folder}: {lesson.title}")
    print("Keep key.ipynb and answers.csv from the students.")


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number, 0 or more, not {text!r}")
    return int(text)
