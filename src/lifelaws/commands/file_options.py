"""The data file of a command, and the flags that say how to read it."""

import argparse
from dataclasses import fields

from lifelaws.reading import FileSample
from lifelaws.reading.options import Options
from lifelaws.reading.reader import read_rows

COLUMNS = {
    "--column": "the column of times",
    "--event": "a column in which 1, yes or a filled cell marks a failure",
    "--censored": "a column in which 1, yes or a filled cell marks a censored time",
    "--left-censored": "a column in which 1 or yes marks a value below a limit",
    "--count": "a column with the number of units at each time",
    "--survivors": "a list of the times of units still running; with --count, their number",
    "--lower": "the age after which each unit failed",
    "--upper": "the age by which each unit had failed; empty or inf if it is still running",
    "--entry": "the age at which each unit came under observation",
    "--start-date": "the date on which each life began",
    "--end-date": "the date on which it ended; empty if the unit is still running",
}
REPEATED = {
    "--failure-code": ("VALUE", "the status that marks a failure, all others being censored"),
    "--censor-code": ("VALUE", "the status that marks a censored time, all others being failures"),
    "--ignore": ("COLUMN", "a column to leave out"),
}


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a CSV, xlsx, xls, ods or text file")
    group = parser.add_argument_group(
        "reading the file",
        "Needed only where a message asks for one. COLUMN is a header, or a number from 1.",
    )
    add = group.add_argument
    for name, text in COLUMNS.items():
        add(name, metavar="COLUMN", help=text)
    for name, (metavar, text) in REPEATED.items():
        add(name, action="append", default=[], metavar=metavar, help=f"{text}; may be repeated")
    add("--as-of", metavar="DATE", help="when units with no end date were last seen, or its column")
    add("--date-order", metavar="ORDER", help="dmy, mdy or ymd, for a date such as 01/02/2024")
    add("--all-cells", action="store_true", help="read every number in the file as one sample")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--header", type=int, metavar="LINE", help="the line of the header, or 0 for none")
    add("--last-line", type=int, metavar="LINE", help="the last line to read")
    add("--decimal", metavar="MARK", help="the decimal mark: point or comma")
    add("--delimiter", metavar="NAME", help="comma, semicolon, tab, space, none, or a character")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1250 or mac-roman")


def read_file(arguments: argparse.Namespace) -> FileSample:
    """The rows of the file, with their counts. The caller shows `reading.warnings`."""
    keywords = {option.name: getattr(arguments, option.name) for option in fields(Options)}
    return read_rows(arguments.file, Options(**keywords))
