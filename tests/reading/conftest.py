import argparse
import re
import shlex

import numpy as np
import openpyxl
import pytest

import lifelaws as ll
from lifelaws.commands.file_options import add_file_arguments, read_file


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as the file data.csv."""

    def read(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return ll.read_sample(path, **options)

    return read


def spelled(sample):
    """A sample's rows, sorted, as in "12 15+*3 <2 4-8 9@5": censored, counted, bounded, entered."""
    rows = []
    for low, high, entry, count in zip(
        sample.lower, sample.upper, sample.entry, sample.counts, strict=True
    ):
        text = f"{low:g}+" if high == np.inf else f"<{high:g}" if low == -np.inf else f"{low:g}"
        text += f"-{high:g}" * bool(-np.inf < low < high < np.inf) + f"@{entry:g}" * bool(entry)
        rows.append(text + f"*{count}" * bool(count > 1))
    return sorted(rows)


class User:
    """Types `lifelaws fit FILE`, reads the message, and copies options out of it."""

    def __init__(self, folder):
        self.folder, self.parser = folder, argparse.ArgumentParser()
        add_file_arguments(self.parser)

    def run(self, file, flags=""):
        """The rows, or None if the file is refused; and the refusal or the warnings."""
        if isinstance(file, str):
            (self.folder / "data.csv").write_text(file, encoding="utf-8")
            file = self.folder / "data.csv"
        try:
            sample = read_file(self.parser.parse_args([str(file), *shlex.split(flags)]))
        except ValueError as error:
            return None, str(error)
        return spelled(sample), " ".join(sample.reading.warnings)

    def reads(self, file, expected, flags=""):
        assert self.run(file, flags) == (sorted(expected.split()), "")

    def follows(self, file, advice, expected, flags=""):
        """The message holds each piece of advice, which together give a silent, right fit."""
        message = self.run(file, flags)[1]
        for piece in advice:
            assert re.sub(r"^--as-of .*", "--as-of", piece) + " (" in message
        self.reads(file, expected, " ".join([flags, *advice]))


@pytest.fixture
def user(tmp_path):
    return User(tmp_path)


@pytest.fixture(scope="session")
def workbook(tmp_path_factory):
    """Save rows as a workbook, one keyword for each sheet. A pair is a value and its format."""
    path = tmp_path_factory.mktemp("workbook") / "data.xlsx"

    def workbook(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for i, row in enumerate(rows, start=1):
                sheet.append([cell[0] if isinstance(cell, tuple) else cell for cell in row])
                for j, cell in enumerate(row, start=1):
                    if isinstance(cell, tuple):
                        sheet.cell(i, j).number_format = cell[1]
        book.save(path)
        return path

    return workbook
