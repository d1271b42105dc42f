"""`lifelaws chapters`: what can be rerun, and with which parameters."""

import argparse

from lifelaws.commands.options import add_book_argument
from lifelaws.publishing.book import Book
from lifelaws.publishing.grids import shipped_grids
from lifelaws.publishing.parameters import as_typed, parameters_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("chapters", nargs="*", metavar="CHAPTER", help="list only these")
    add_book_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    book = Book.find(arguments.book)
    for page in book.pages(arguments.chapters):
        print(f"{page.name}: {page.title}")
        for parameter in parameters_of(page).values():
            setting = f"{parameter.name}={as_typed(parameter.default)}"
            print(f"    {setting:<34}  {parameter.help} ({parameter.allowed})")
        if grids := shipped_grids(book, page.name):
            print(f"    grids: {', '.join(grids)}")
