"""Workbooks: xlsx, xls and ods."""

import copy
import datetime
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

import lifelaws as ll
from lifelaws._base import limits
from lifelaws.reading import workbook as workbooks

XLS = Path(__file__).parent / "files" / "sheets.xls"


def edit(path, old, new, member="xl/worksheets/sheet1.xml"):
    """Change a workbook's XML, to get what Excel writes and openpyxl does not."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members[member], changes = re.subn(old.encode(), new.encode(), members[member])
    assert changes
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def test_numbers_text_and_booleans(workbook):
    rows = [["Essai"], [], [None, "Durée", "Censuré"], [None, 1.234, False], [None, "2,5", True]]
    sample = ll.read_sample(workbook(Feuil1=[*rows, [None, None, False], [None, 980, 0]]))
    assert sample.values.tolist() == [1.234, 2.5, 980]
    assert sample.censored.tolist() == [False, True, False]
    assert (sample.reading.sheet, sample.reading.empty) == ("Feuil1", 1)
    assert "No time on row 6" in str(sample.reading)


def test_sheets(workbook):
    sheets = {"Notes": [["Read me"]], "Données": [[12], [15]]}
    sample = ll.read_sample(workbook(**sheets))
    assert sample.values.tolist() == [12, 15]
    assert "Sheets not read: 'Notes'" in str(sample.reading)
    path = workbook(**sheets, More=[[7], [9]])
    with pytest.raises(ValueError, match=r"several sheets.*'Données', 'More'.*--sheet"):
        ll.read_sample(path)
    assert ll.read_sample(path, sheet="donnees").values.tolist() == [12, 15]
    assert ll.read_sample(path, sheet=3).values.tolist() == [7, 9]
    with pytest.raises(ValueError, match="no sheet 'Less'; the sheets are 'Notes'"):
        ll.read_sample(path, sheet="Less")


def test_a_formula_gives_its_saved_value_and_never_passes_for_an_empty_cell(workbook):
    path = workbook(Data=[["time"], [12], ["=A2+3"], ['=""'], [18]])
    with pytest.raises(ValueError, match=r"row 3: '=A2\+3' is a formula with no saved value"):
        ll.read_sample(path)
    edit(path, r"<f>A2\+3</f><v ?/>", "<f>A2+3</f><v>15</v>")
    sample = ll.read_sample(edit(path, '<c r="A4">', '<c r="A4" t="str">'))
    assert (sample.values.tolist(), sample.reading.empty) == ([12, 15, 18], 1)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (datetime.date(2024, 5, 1), "is a date"),
        (datetime.time(12, 30), "is a date or a clock time"),
        (datetime.timedelta(hours=36), "is a date or a clock time"),
        ("#DIV/0!", "is not a number"),
        (True, "is not a number"),
    ],
)
def test_a_bad_cell_is_named_by_its_row(workbook, cell, cause):
    with pytest.raises(ValueError, match=f"row 3: .* {cause}"):
        ll.read_sample(workbook(Data=[["time"], [12], [cell], [18]]))


def test_a_wrong_recorded_size_cuts_nothing(workbook):
    path = edit(workbook(Data=[[12], [15], [18]]), 'ref="A1:A3"', 'ref="A1:A1"')
    assert len(ll.read_sample(path)) == 3


def test_damage_and_other_archives(workbook, tmp_path):
    with pytest.raises(ValueError, match="damaged"):
        ll.read_sample(edit(workbook(Data=[[12], [15]]), "</sheetData>", ""))
    with zipfile.ZipFile(tmp_path / "data.ods", "w") as archive:
        archive.writestr("content.xml", "<office/>")
    with pytest.raises(ValueError, match="not an xlsx workbook"):
        ll.read_sample(tmp_path / "data.ods")


@pytest.mark.parametrize("limit", ["MAX_UNPACKED_BYTES", "MAX_ROWS", "MAX_CELLS"])
def test_limits(workbook, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 10)
    with pytest.raises(ValueError, match="the limit of"):
        ll.read_sample(workbook(Data=[[12]] * 11))


@pytest.fixture(params=["small", "large"])
def size(request, monkeypatch):
    """A large xlsx file goes to calamine, unless that would lose something."""
    if request.param == "large":
        monkeypatch.setattr(workbooks, "LARGE", 0)


@pytest.mark.parametrize(
    ("number_format", "expected"),
    [
        ('0"+"', "15+"),
        ("#,##0.0\\+", "15+"),
        ("General+", "15+"),
        ('">"0', "15+"),
        ('0" (susp)"', "15+"),
        ('"< "0.0', "<15"),
        ('[>=15]0"+";0', "15+"),
        ('[>15]0"+";0', "15"),
        ("0.00E+00", "15"),
        ("+0;-0", "15"),
        ('0" h"', "15"),
        ('_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', "15"),
    ],
)
def test_a_mark_in_a_number_format(workbook, user, size, number_format, expected):
    user.reads(workbook(Data=[["time"], [12], [(15, number_format)]]), f"12 {expected}")


def test_both_engines_read_alike_and_lose_no_bad_cell(workbook, user, size):
    day, hours = datetime.datetime(2021, 3, 1), datetime.timedelta(hours=1)
    user.reads(
        workbook(Data=[[], [None, "time", "failed"], [None, 1.5, True], [None, 9, 0]]), "1.5 9+"
    )
    user.reads(workbook(Data=[["life"], [36.5 * hours], [datetime.time(5, 15)]]), "36.5 5.25")
    dates = [
        ["on", "off"],
        [day, day + 36 * hours],
        [day.date(), day + 72 * hours],
        [day, day + 6 * hours],
    ]
    user.reads(workbook(Cover=[["Printed", day]], Data=dates), "1.5 3 0.25")
    for bad in ("#DIV/0!", "=A2+3", (15, '0"*"')):
        rows, message = user.run(workbook(Data=[["time"], [12], [bad], [18]]))
        assert rows is None and "row 3" in message


def test_a_large_plain_workbook_does_without_openpyxl(workbook, user, monkeypatch):
    path = workbook(Data=[["time"], [12], [15]])
    monkeypatch.setattr(workbooks, "LARGE", 0)
    monkeypatch.delattr("openpyxl.load_workbook")
    user.reads(path, "12 15")


def test_xls(user):
    user.reads(XLS, "12.5 15+ <2 18", "--sheet Marks")
    user.reads(XLS, "10 3", "--sheet Dates")
    user.reads(XLS, "36 6 60", "--sheet Durations")
    assert "row 3: '#DIV/0!' is not a number" in user.run(XLS, "--sheet Error")[1]


def ods(folder, *cells, row="", columns=1):
    """One column of cells, each as its attributes and the text that it shows."""
    rows = "".join(
        f'<table:table-row {row}><table:table-cell table:number-columns-repeated="{columns}" '
        f"{attributes}><text:p>{text}</text:p></table:table-cell></table:table-row>"
        for attributes, text in cells
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(folder / "data.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return folder / "data.ods"


def test_ods(tmp_path, user):
    number, text = (
        'office:value-type="float" office:value="{}"'.format,
        'office:value-type="string"',
    )
    time = 'office:value-type="time" office:time-value="PT{}H30M00S"'.format
    cells = [
        (text, "Durée"),
        (number(12.25), "12,3"),
        (number(1500), "1 500+"),
        (number(2), "&lt;2"),
    ]
    user.reads(ods(tmp_path, *cells), "12.25 1500+ <2")
    user.reads(ods(tmp_path, cells[0], (time(412), "412:30"), (time(10), "10:30")), "412.5 10.5")
    error = (f'{text} office:string-value="" table:formula="of:=1/0"', "#DIV/0!")
    assert "row 5: '#DIV/0!'" in user.run(ods(tmp_path, *cells, error))[1]
    endless = ods(tmp_path, cells[1], row='table:number-rows-repeated="1000000"', columns=1000)
    assert "more cells than the limit" in user.run(endless)[1]


MARKS = {
    "fill": PatternFill("solid", fgColor="FFFF00"),
    "font": Font(italic=True),
    "number_format": '0" (läuft)"',
    "comment": Comment("ainda em operação", ""),
}
TIMES = [31, 58, 74, 120, 166, 203]


def marked(folder, rows, header=("hours",), more=None, **marks):
    """The times above under a bold header, with marks on the times of some rows of the sheet."""
    book = openpyxl.Workbook()
    book.active.append(header)
    book.active["A1"].font = Font(bold=True)
    for i, time in enumerate(TIMES):
        book.active.append([time, *([more[i]] if more else [])])
    for row in rows:
        for name, mark in marks.items():
            setattr(book.active.cell(row, 1), name, copy.copy(mark))
    book.save(folder / "marked.xlsx")
    return folder / "marked.xlsx"


@pytest.mark.parametrize("kind", MARKS)
def test_survivors_marked_only_by_a_look_or_a_comment_are_asked_about(tmp_path, user, kind):
    name = '"cell comments"' if kind == "comment" else '"cell formatting"'
    path = marked(tmp_path, [4, 7], **{kind: MARKS[kind]})
    user.follows(path, [f"--censored {name}"], "31 58 74+ 120 166 203+")
    user.follows(path, [f"--event {name}"], "31+ 58+ 74 120+ 166+ 203")
    user.follows(path, [f"--ignore {name}"], "31 58 74 120 166 203")


def test_looks_that_mark_no_survivor_raise_no_alarm(tmp_path, user):
    for rows in ([], [2, 4, 6], range(2, 8)):  # a bold header, bands, and one colour throughout
        user.reads(marked(tmp_path, rows, fill=MARKS["fill"]), "31 58 74 120 166 203")
    path = marked(tmp_path, [2, 7], ("hours", "state"), "FFSFFF", fill=MARKS["fill"])
    user.reads(path, "31 58 74+ 120 166 203")
