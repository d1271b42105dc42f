"""The record notices a change of meaning in any kind of output, and forgives rounding noise."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from lifelaws.publishing import record
from lifelaws.publishing.book import Book
from lifelaws.publishing.capture import describe
from lifelaws.publishing.check import orphans, read_record

X = np.linspace(0.1, 3, 400)
Y = np.exp(-X)
SURFACE = np.outer(Y[::10], Y[::10])
DRAWINGS = {
    "line": lambda ax, k: ax.plot(X, k * Y),
    "part of a line": lambda ax, k: ax.plot(X, np.where(X > 2.5, k * Y, Y)),
    "steps": lambda ax, k: ax.step(X, k * Y),
    "stairs": lambda ax, k: ax.stairs(k * Y[:-1], X),
    "points": lambda ax, k: ax.scatter(X, k * Y),
    "one bar": lambda ax, k: ax.bar(["a", "b"], [1, 2 * k]),
    "histogram": lambda ax, k: ax.hist(k * Y),
    "band": lambda ax, k: ax.fill_between(X, Y / 2, k * Y),
    "error bars": lambda ax, k: ax.errorbar([1, 2], [1, 1], [0.5 * k, 0.5]),
    "level": lambda ax, k: ax.axhline(k),
    "span": lambda ax, k: ax.axvspan(0, k),
    "slope": lambda ax, k: ax.axline((0, 0), slope=k),
    "image": lambda ax, k: ax.imshow(k * SURFACE),
    "mesh": lambda ax, k: ax.pcolormesh(k * SURFACE),
    "contours": lambda ax, k: ax.contour(k * SURFACE, [0.1, 0.2]),
    "labelled contours": lambda ax, k: ax.clabel(ax.contour(k * X[::10], X[::10], SURFACE, [0.1])),
    "inset": lambda ax, k: ax.inset_axes([0, 0, 0.5, 0.5]).plot(X, k * Y),
    "annotation": lambda ax, k: ax.annotate("here", (k, 1)),
    "limits": lambda ax, k: ax.set_xlim(0, k),
}


def drawn(draw, *arguments):
    figure = Figure()
    draw(figure.add_subplot(), *arguments)
    return {"figure": describe(figure)}


@pytest.mark.parametrize("kind", DRAWINGS)
def test_a_figure_may_move_by_noise_but_not_by_two_percent(kind):
    before, noisy, wrong = (drawn(DRAWINGS[kind], factor) for factor in (1.0, 1 + 1e-6, 1.02))
    assert not list(record.differences(before, noisy))
    assert list(record.differences(before, wrong))


@pytest.mark.parametrize(
    "change",
    [
        lambda ax: ax.set_ylabel("Hazard"),
        lambda ax: ax.set_yscale("log"),
        lambda ax: ax.set_title("Title"),
        lambda ax: ax.legend(ax.lines[::-1], ["a", "b"]),
        lambda ax: ax.set_xticks([1, 2], ["two", "one"]),
        lambda ax: ax.lines[0].set_visible(False),
    ],
)
def test_a_figure_keeps_its_labels_and_scales(change):
    def draw(ax, alter):
        ax.plot(X, Y, label="a")
        ax.plot(X, 2 * Y, label="b")
        ax.set_xticks([1, 2], ["one", "two"])
        ax.legend()
        alter(ax)

    assert list(record.differences(drawn(draw, repr), drawn(draw, change)))


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("mean 1.2345", "mean 1.2346", True),
        ("mean 0.50", "mean 0.51", False),
        ("mean 0.5", "median 0.5", False),
        ("3304 results", "3305 results", False),
        ("p = 1.00e-08", "p = 1.02e-08", False),
        ("gap 2e-16", "gap -1e-17", True),
        ("bias −0.5", "bias 0.5", False),
        ("bias -0.000", "bias 0.000", True),
        ("1.0", "nan", False),
        ("(#009e73)", "(#008e73)", False),
        ("It ends at 0.5001.", "It ends at 0.5002.", True),
    ],
)
def test_the_rule_for_a_line(old, new, same):
    assert record.agree(old, new) == same


def test_an_exception_covers_only_its_own_lines_and_its_own_gap():
    exceptions = {"ks,": 1.5}
    assert record.agree("ks, 6, 33.6", "ks, 7, 33.9", exceptions)
    assert not record.agree("ks, 6, 33.6", "ks, 8, 33.6", exceptions)
    assert not record.agree("ad, 6, 33.6", "ad, 6, 33.9", exceptions)


def test_a_difference_names_the_output_and_both_values():
    def page(*rows):
        html = f"<style>td{{}}</style><table><tr><td>{'</td></tr><tr><td>'.join(rows)}</table>"
        cell = new_code_cell(outputs=[new_output("display_data", {"text/html": html})])
        return record.record_of(new_notebook(cells=[new_markdown_cell("## Means"), cell]))

    (dropped,) = record.differences(page("a 1.5", "b 2.5", "c 3"), page("a 1.5", "c 3"))
    assert dropped == 'output under "Means"\n    was: b 2.5\n    now: (nothing)'
    assert list(record.differences(page("a"), {})) == ['output under "Means": no longer shown']


def test_a_refresh_rewrites_only_what_moved():
    old, new = {"table t": ["1.00001", "2.0"], "gone": []}, {"table t": ["1.00002", "3.0"], "x": []}
    fresh = record.refreshed(old, new)
    assert fresh == {"table t": ["1.00001", "3.0"], "x": []}
    assert record.from_text(record.as_text(fresh)) == fresh


def test_every_executable_page_has_a_record_and_the_whole_is_small():
    book = Book.find()
    executable = [page.name for page in book.pages() if "{code-cell}" in page.text]
    assert not [name for name in executable if not read_record(book, name)]
    assert not orphans(book)
    assert sum(p.stat().st_size for p in (book.root / "book/_record").rglob("*.txt")) < 4e6
