"""Text files as people save them: each is read rightly, or refused with the cause."""

import argparse
import inspect
import pickle
import re

import pytest

import lifelaws as ll
from lifelaws._base import limits
from lifelaws.commands.file_options import add_file_arguments, read_file


def written(sample):
    """A sample as "12 15+ 18"."""
    pairs = zip(sample.values, sample.censored, strict=True)
    return " ".join(f"{value:.10g}{'+' * int(censored)}" for value, censored in pairs)


ONE_COLUMN = [
    ("12\n15\n18", "12 15 18"),
    ("7", "7"),
    ("Durée\r\n1,5\r\n2\r\n12,25\r\n", "1.5 2 12.25"),
    ("1,5\r2,25\r3\r", "1.5 2.25 3"),
    ("Durée, heures\n1,5\n2,5\n3,25", "1.5 2.5 3.25"),
    ("Essai 3, lot B\n\nDurée (h)\n1,5\n2,5", "1.5 2.5"),
    ("Essai 3; lot B\nDurée\n1,5\n2,5", "1.5 2.5"),
    ("Failure times of pumps\nbearings\n12\n15", "12 15"),
    ("Pumps\nMay 2024\n\n12\n15", "12 15"),
    ("Table 3\n12\n15", "12 15"),
    ("time to failure\n12\n15 +\n18+", "12 15+ 18+"),
    ("heures\n980\n1 200\n12 450,5", "980 1200 12450.5"),
    ("heures\n1 200\n2 350\n3 480", "1200 2350 3480"),
    ("1\u00a0200\n2\u202f350\n3\u2009480", "1200 2350 3480"),
    ("1'200.5\n980", "1200.5 980"),
    ("1,234.5\n1,234\n980", "1234.5 1234 980"),
    ("1.234,5\n1.234\n980", "1234.5 1234 980"),
    ('time\n"1,234,567"\n"12,000"', "1234567 12000"),
    ('time\n"1,5"\n"2,25"', "1.5 2.25"),
    ("1,234\n0,567", "1.234 0.567"),
    ("1.312\n1.314\n2", "1.312 1.314 2"),
    ("−1,5\n2,5E−3\n1E+03\n+4\n,5", "-1.5 0.0025 1000 4 0.5"),
    ("  12 \n\n\t15\t\n\u00a018\u200b\n\x1a", "12 15 18"),
    ("time;;\n1,5;;\n;;\n2,5;;", "1.5 2.5"),
    (",,\n,time,\n,12,\n,15,", "12 15"),
    ("time\n(h)\n12\n15", "12 15"),
    ("1\n2\n3\n4", "1 2 3 4"),
    ("failure\n12\n15", "12 15"),
    ("B10 life\n12\n15", "12 15"),
    ("# exported 2024-03-01\ntime\n12\n15", "12 15"),
]
TABLES = [
    ("time,event\n12,1\n15,0", "12 15+"),
    ("time,censored\n12,1\n15,0", "12+ 15"),
    ("time, is_censored\n12.5, TRUE\n15, FALSE", "12.5+ 15"),
    ("time, censored\n12,1\n15,0", "12+ 15"),
    ("time,event\n12,1.0\n15,0.0", "12 15+"),
    ("time,failed\n12,T\n15,F", "12 15+"),
    ("time,censored\n12,F\n15,F", "12 15"),
    ("time,event\n12,1\n15,1", "12 15"),
    ("sep=;\nDURÉE;Censuré\n1,5;VRAI\n2,5;FAUX", "1.5+ 2.5"),
    ("Durée;Événement\n1,5;oui\n2,5;non", "1.5 2.5+"),
    ("État;Durée\ndéfaillant;1,5\nCENSURE\u0301;2,5\nnon censuré;3", "1.5 2.5+ 3"),
    ("time\tstatus\n12\tFailed\n15\tSuspended", "12 15+"),
    ("time|state\n12|F\n15|S", "12 15+"),
    ("12,failed\n15,suspended", "12 15+"),
    ("1,5 failed\n2,5 censored\n3 failed", "1.5 2.5+ 3"),
    ("time (h)   event\n12   1\n15   0", "12 15+"),
    ("time;remark\n12\n15;censored\n18", "12 15+ 18"),
    ("time\tremark\n12\t\n15\tcensored\n18\t", "12 15+ 18"),
    ("time,censored\n12,\n15,x", "12 15+"),
    ("time,status\n12,failed\n15+,censored\n18,censored", "12 15+ 18+"),
    ("id,failure\nA,12\nB,15", "12 15"),
    ("time,id\n12  ,100\n1 542 100  ,107", "12 1542100"),
    ("time,id\n1 250 000,100\n12,107", "1250000 12"),
    ("id,hours\n507,12\n311,15", "12 15"),
    ("N°;Durée\n7;1,5\n3;2,5", "1.5 2.5"),
    ("unit,strength\n1,12\n2,15\n3,11", "12 15 11"),
    (",time\n0,12\n1,15\n2,11", "12 15 11"),
    ('"","x"\n"1",12\n"2",15\n"3",11', "12 15 11"),
    ("1;12,5\n2;15\n3;11", "12.5 15 11"),
    ("1 12.5\n2 15\n3 11", "12.5 15 11"),
    ("date,time,sex\n2024-01-05,12,F\n2024-02-01,15,M", "12 15"),
    ('time,note\n12,"worn, then\nbroke"\n15,5" pipe', "12 15"),
    ("time,note\n12,worn; noisy\n15,dry; hot", "12 15"),
    ("time,group,event\n12,0,1\n15,1,0", "12 15+"),
    ("Pumps, site A, 2024\n\ntime,event\n12,1\n15,0", "12 15+"),
    ("Essai;\nTempérature;85\n;\nDurée;Censuré\n1,5;0\n2,5;1", "1.5 2.5+"),
    ("Life test\n12;failed\n15;censored", "12 15+"),
    ("id;time;state\nA;;failed\nB;12;failed\nC;15;censored", "12 15+"),
    ("pump;time\n;h\nA;12\nB;15", "12 15"),
    ("t;event\n1;1\n2;0\n3;1", "1 2+ 3"),
    ("time,event\n12,1", "12"),
    ("time;censored\n12;\n15;\n18;1", "12 15 18+"),
]
PASTED = [
    ("1.6 2.0 2.6 3.0 3.5\n3.9 4.5", "1.6 2 2.6 3 3.5 3.9 4.5"),
    ("1,6 2,0 2,6 3,0\n3,5 3,9 4,5 4,6", "1.6 2 2.6 3 3.5 3.9 4.5 4.6"),
    ("1.6 2.0 2.6\n3.0 3.5 3.9\n4.5", "1.6 2 2.6 3 3.5 3.9 4.5"),
    ("1.6, 2.0, 2.6,\n3.0, 3.5.", "1.6 2 2.6 3 3.5"),
    ("1,6, 2,0, 2,6", "1.6 2 2.6"),
    ("1,6 ; 2,0 ; 2,6 ;\n3,0 ; 3,5", "1.6 2 2.6 3 3.5"),
    ("980 ; 1 200 ; 1 450", "980 1200 1450"),
    ("980 1\u202f200 1\u202f450", "980 1200 1450"),
    ("1,5\u00a02,5\u00a03,5", "1.5 2.5 3.5"),
    ("1.6,2.0,2.6", "1.6 2 2.6"),
    ("1.6,2.0,2.6,\n3.0,3.5", "1.6 2 2.6 3 3.5"),
    ("1.6, 2.0,2.6, 2.8,\n3.0, 3.5", "1.6 2 2.6 2.8 3 3.5"),
    ("12,15,18,22", "12 15 18 22"),
    ("12\t15\t18", "12 15 18"),
    ("12;15;18", "12 15 18"),
    ("[12, 15, 18]", "12 15 18"),
    ("The times are: 12, 15+, 18 and 22.", "12 15+ 18 22"),
    ("Table 3: Failure times of 6 units\n12 15+ 18 22 +\n25 31", "12 15+ 18 22+ 25 31"),
    ("120 340 560 780\n130 350 570 790", "120 340 560 780 130 350 570 790"),
    ("85 120 340 560", "85 120 340 560"),
    ("23 261 87 7 120 14\n62 47 225 21 42 20", "23 261 87 7 120 14 62 47 225 21 42 20"),
]


@pytest.mark.parametrize(("text", "expected"), ONE_COLUMN + TABLES + PASTED)
def test_forms(read, text, expected):
    assert written(read(text)) == expected


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    sample = read("Durée (h);État\r\n1\u00a0200,5;défaillant\r\n980;censuré\r\n".encode(encoding))
    assert (written(sample), sample.name, sample.unit) == ("1200.5 980+", "Durée", "h")
    assert ("Windows-1252" in str(sample.reading)) == (encoding == "cp1252")


# The text; what its message must say; then options, and the sample that they give.
AMBIGUOUS = [
    ("1,234\n5,678", "line 1: '1,234' may mean 1.234 or 1234", "decimal", "comma", "1.234 5.678"),
    ('t\n"1,234"\n"5,678"', "line 2: '1,234' may mean", "decimal", "point", "1234 5678"),
    ("0.5\n1.250\n1,200", "line 3: '1,200' may mean", "decimal", "point", "0.5 1.25 1200"),
    ("t,failures\n12,1\n15,2", "line 3, column 'failures'", "count", "failures", "12 15 15"),
    ('t,event\n2,1\n"1,500",0', "'1,500' may mean", "decimal", "comma", "2 1.5+"),
    ("t\n980\n1.234", "line 3: '1.234' may mean", "decimal", "comma", "980 1234"),
    ("t;id\n1.234;A\n2.500;B", "'1.234' may mean", "decimal", "point", "1.234 2.5"),
    ("a,b\n12,7\n15,9", "several columns", "column", "a", "12 15"),
    ("time,load\n12,7\n15,9", "'time', 'load'", "column", "time", "12 15"),
    ("load, kN\n12,7\n15,9", "several columns", "decimal", "comma", "12.7 15.9"),
    ("12\t7\n15\t9", "several columns", "column", 1, "12 15"),
    ("12.5 7\n15.5 9", "several columns", "all_cells", True, "12.5 7 15.5 9"),
    ("12,0\n15,1", "one number or several", "decimal", "comma", "12 15.1"),
    ("1,12\n2,45\n3,31\n4,9", "or several", "delimiter", "comma", "12 45 31 9"),
    ("time,status\n12,1\n15,0", "'status' does not say", "event", "status", "12 15+"),
    ("time,status\n12,1\n15,0", "'status' does not say", "censored", "status", "12+ 15"),
    ("time,status\n12,1\n15,1", "'status' does not say", "event", "status", "12 15"),
    ("time,cens\n12,1\n15,0", "'cens' does not say", "event", "cens", "12 15+"),
    ("time,group\n12,1\n15,0", "'group' does not say", "ignore", "group", "12 15"),
    ("time,flag\n12,T\n15,F", "'flag' does not say", "event", "flag", "12 15+"),
    ("time,censored (0=yes)\n12,1\n15,0", "does not say", "event", "censored (0=yes)", "12 15+"),
    ("12;1\n15;0", "column 2 does not say", "event", 2, "12 15+"),
    ("12 1\n15 0\n18 1", "column 2 does not say", "event", 2, "12 15+ 18"),
    ("time,state\n12,Ohio\n15,Utah", "line 2, column 'state'", "ignore", "state", "12 15"),
    ("t;Effectif\n12;2\n15+;1\n18;0", "may count", "count", "Effectif", "12 12 15+"),
    ("time,n\n12,2\n15,1", "may count", "ignore", "n", "12 15"),
    ("time,count\n12,1\n15,2\n18,3", "may count", "ignore", "count", "12 15 18"),
    ("time,wear\n12,low\n15,average", "line 3 is a summary", "ignore", "wear", "12 15"),
    ("id;time\nA;12\nB;15\nTotal;27", "line 4 is a summary", "last_line", 3, "12 15"),
    ("3\n5\n8\n9\n25", "line 5: 25 is the sum", "last_line", 4, "3 5 8 9"),
    ("3\n5\n8\n9\n25", "line 5: 25 is the sum", "last_line", 5, "3 5 8 9 25"),
    ("3\n5\n8\n9\n\n6.25", "line 6: 6.25 is the mean", "last_line", 5, "3 5 8 9"),
    ("850 920 1 200 1 450", "'1 200' may be one", "delimiter", "space", "850 920 1 200 1 450"),
    ("1 200\n2 350\n3 480", "'1 200' may be one", "delimiter", "space", "200 350 480"),
    ("1 200\n2 350\n3 480", "'1 200' may be one", "delimiter", "none", "1200 2350 3480"),
    (
        "120 340 560\n130 350 570",
        "one number or several",
        "delimiter",
        "none",
        "120340560 130350570",
    ),
    ("id time\n7 340\n4 350", "one number or several", "delimiter", "space", "340 350"),
    ("1 2 4 5\n37\n6 7 8 9", "line 2: '37' stands alone", "all_cells", True, "1 2 4 5 37 6 7 8 9"),
]


@pytest.mark.parametrize(("text", "cause", "keyword", "value", "expected"), AMBIGUOUS)
def test_an_ambiguity_names_the_option_that_settles_it(read, text, cause, keyword, value, expected):
    with pytest.raises(ValueError, match=re.escape(cause)) as refusal:
        read(text)
    assert f"({keyword}={value!r})" in str(refusal.value)
    assert "--" + keyword.replace("_", "-") in str(refusal.value)
    assert written(read(text, **{keyword: value})) == expected


REFUSED = [
    ("", "no values"),
    (" \n;;\n", "no values"),
    ("time\n", "no values"),
    ("time\n12\nabc\n15", "line 3: 'abc' is not a number"),
    ("id,t,state\nA,about 9,failed\nB,12,failed", "line 2, column 't': 'about 9'"),
    ("id,load\nA,unknown\nB,12\nC,15", "line 2, column 'load': 'unknown'"),
    ("A,unknown,failed\nB,12,failed\nC,15,censored", "line 1, column 2: 'unknown'"),
    ("load\nabout 9 hours\n12\n15", "line 2: 'about 9 hours'"),
    ("id;time\nA;12\nB;15\nMoyenne des durées;13,5", "line 4 is a summary"),
    ("time\nabc\n12\n15", "line 2: 'abc' is not a number"),
    ("1O.5\n12\n15", "line 1: '1O.5' is not a number"),
    ("NaN\n12\n15", "line 1: 'NaN' is not a number but a missing value"),
    ("time\n12\n#N/A", "line 3: '#N/A' is not a number but a missing value"),
    ("time\n12\ninf", "line 3: 'inf' is infinite"),
    ("time\n12\n1e999", "line 3: '1e999' is beyond"),
    ("time\n12\n1e-999", "line 3: '1e-999' is beyond"),
    ("time\n12\n1_000", "line 3: '1_000' is not a number"),
    ("time\n12\n15*", "end it with +"),
    ("time\n12 h\n15 h", "line 2: '12 h' is not a number; a unit"),
    ("time\n01/02/2024\n03/02/2024", "line 2: '01/02/2024' is a date"),
    ("id,time\n1,12:30\n2,14:05\n3,15:10", "line 2, column 'time': '12:30' is a date or a clock"),
    ("load,time\n7,12 h\n9,15 h", "several columns"),
    ("load,time\n7,\n9,", "several columns"),
    ("time\n1.5\n2,5", "line 3: '2,5' and '1.5' (line 2) use different decimal marks"),
    ("time\n12\n1 23\n15", "line 3: '1 23' is not a number"),
    ("id,time\nA,980\nB,1,200", "line 3 has 3 cells, but the header has 2"),
    ("id,time,note\nA,12,5\nB,15,worn,dry", "line 3 has 4 cells"),
    ("id;time\nA;abc\nB;12\nC;15", "line 2, column 'time': 'abc'"),
    ("time,event\n12,1\n15,\n18,0", "line 3, column 'event' is empty"),
    ("time,event\n12,1\n15,\n18,1", "line 3, column 'event' is empty"),
    ("time,status\n12,1\n15,2", "line 3, column 'status': '2' does not say"),
    ("time,event\n12,1\n15,-1", "'-1' does not say"),
    ("time,status\n12,failed\n15,lost", "line 3, column 'status': 'lost'"),
    ("time,event\n12+,1\n15,0", "line 2: '12+' is marked as censored, but"),
    ("time,event,censored\n12,1,0\n15,0,1", "several columns could say which units failed"),
    ('time,note\n12,"worn\n15,dry', "line 2 opens a quotation mark"),
    ('time,note\n12,"\n15,"\n18,dry', "line 2 opens a quotation mark"),
    ("time\n12\n15\ntime\n18", "line 4: 'time' is not a number"),
    ("1.5 2.5 x3 4.5\n5.5 6.5 7.5 8.5", "line 1: 'x3' is not a number"),
    ("The data of the test are 1.5, 2.5,\n3.5, 4.5, 5.5", "line 1: 'The data"),
    ("The data of the test are 1.5,\n3.5, 4.5, 5.5", "line 1: 'The data"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls"),
    (b"%PDF-1.7", "is a PDF"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor"),
    (b"<html><table><tr><td>12", "HTML"),
    (b"PK\x03\x04 cut short", "damaged"),
    (b"\xef\xbb\xbftime\n12\n\xe9", "line 3 is not valid utf-8"),
]


@pytest.mark.parametrize(("content", "cause"), REFUSED)
def test_a_bad_file_is_refused_with_its_cause(read, content, cause):
    with pytest.raises(ValueError, match=f"^data.csv: .*{re.escape(cause)}"):
        read(content)


@pytest.mark.parametrize("name", ["Durée (h)", "duree (H)", "DURÉE", " durée ", 2, "2"])
def test_a_column_is_found_by_any_spelling(read, name):
    assert written(read("charge;Durée (h)\n7;12\n9;15", column=name)) == "12 15"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("2023;2024\n12;7\n15;9", {"header": 1, "column": "2024"}, "7 9"),
        ("Lot 7\n85\ntime\n12\n15\nSource: us", {"header": 3, "last_line": 5}, "12 15"),
        ("A;12\nB;15", {"header": 0}, "12 15"),
        ("time,event\n12,1\n15,", {"event": "event"}, "12 15+"),
        ("time,event\n12,1\n15,0", {"censored": "event"}, "12+ 15"),
        ("t,state,qty\n12,F,2\n15,S,3", {"count": "qty"}, "12 12 15+ 15+ 15+"),
        ("id;a;b\nX;12;7\nY;15;", {"all_cells": True, "ignore": "id"}, "12 7 15"),
        ("12:1\n15:0", {"delimiter": ":", "event": 2}, "12 15+"),
        ("t;état\n12;cassé\n15;censuré".encode("mac-roman"), {"encoding": "mac-roman"}, "12 15+"),
    ],
)
def test_options(read, text, options, expected):
    assert written(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"column": "tim"}, "no column 'tim'; the columns are 'time', 'a', 'a', 'k'"),
        ({"column": 0}, "no column '0'"),
        ({"column": "a"}, "columns 2, 3 are all named 'a'"),
        ({"column": "time", "event": 1}, "two roles"),
        ({"column": "time", "count": "k"}, "line 3, column 'k': '1.5' is not a whole number"),
        ({"column": "time", "count": 2}, "above the limit of 10,000,000"),
        ({"event": 2, "censored": 3}, "not both"),
        ({"column": 1, "all_cells": True}, "do not also name one"),
        ({"decimal": ";"}, "point or comma"),
        ({"delimiter": "pipe"}, "delimiter must be"),
        ({"encoding": "latin-99"}, "unknown encoding"),
        ({"header": -1}, "at least 0"),
        ({"header": 9}, "no values"),
        ({"sheet": "A"}, "has no sheets"),
    ],
)
def test_a_bad_option_is_refused(read, options, cause):
    with pytest.raises(ValueError, match=cause):
        read("time,a,a,k\n12,1e9,8,2\n15,7,9,1.5", **options)


def test_naming_the_times_does_not_hide_the_censoring(read):
    assert written(read("time,load,event\n12,7,1\n15,9,0", column="time")) == "12 15+"
    with pytest.raises(ValueError, match="--event status"):
        read("time,load,status\n12,7,1\n15,9,0", column="time")


def test_the_account_tells_all_that_was_left_out(read):
    sample = read("Essai B\n\nid;Durée (h);Censuré\nA;1,5;0\nB;;0\n\nC;2,5;1\nD;4;0\n")
    assert str(sample.reading) == (
        "Read column 'Durée (h)' of data.csv: 2 failures, 1 censored value and 1 empty cell. "
        "The comma is the decimal mark. In column 'Censuré', '0' is a failure and '1' is censored. "
        "No time on line 5. Columns not read: 'id'. Left out as a title: line 1 ('Essai B')."
    )
    assert str(sample.reading) in repr(sample)
    counts = {"column": "Durée (h)", "failures": 2, "censored": 1, "empty": 1}
    assert sample.reading.as_dict().items() >= counts.items()
    assert pickle.loads(pickle.dumps(sample)).scaled(2).reading == sample.reading
    assert "'status' (empty)" in str(read("time,status\n12,\n15,").reading)
    assert read("time\n12\n\n15\n\n\n").reading.empty == 1


def test_a_fit_names_the_line_of_a_value_it_cannot_take(read):
    with pytest.raises(ValueError, match=r"position 2 \(line 5 of data.csv\) is zero"):
        ll.fit(read("Title\ntime\n12\n\n0\n15"), "weibull")


def test_text_from_the_file_cannot_drive_a_terminal(read):
    assert "\x1b" not in repr(read("\x1b[31mred title\n\x1b[31mred time\n12\n15"))
    with pytest.raises(ValueError) as refusal:
        read("time\n12\n\x1b[2J" + "x" * 5000)
    assert "\x1b" not in str(refusal.value) and len(str(refusal.value)) < 300


def test_rows_beyond_those_that_decide_the_layout_are_checked_too(read):
    rows = "time\n" + "12.5\n" * 3000
    for last in ("1,5", "7;8", "x"):
        with pytest.raises(ValueError, match="line 3002"):
            read(rows + last)
    sample = read("time;remark\n" + "12;\n" * 3000 + "15;censored")
    assert sample.reading.censored == 1


@pytest.mark.parametrize(
    ("limit", "text", "cause"),
    [
        ("MAX_FILE_BYTES", "12\n" * 4, "above the limit"),
        ("MAX_ROWS", "12\n" * 11, "more rows than the limit of 10"),
        ("MAX_CELLS", "A;B;12\n" * 4, "more cells than the limit of 10"),
        ("MAX_CELLS", "12 " * 11, "more cells than the limit of 10"),
        ("MAX_COLUMNS", "a;" * 11 + "\n" + "7;" * 11, "the limits are 10 columns"),
    ],
)
def test_limits(read, monkeypatch, limit, text, cause):
    monkeypatch.setattr(limits, limit, 10)
    with pytest.raises(ValueError, match=cause):
        read(text)


def test_every_keyword_has_a_flag(tmp_path):
    path = tmp_path / "data.csv"
    path.write_text("t;status;lot\n1,234;1;0\n2,500;0;1\n")
    parser = argparse.ArgumentParser()
    add_file_arguments(parser)
    flags = ["--decimal", "comma", "--event", "status", "--ignore", "lot"]
    arguments = parser.parse_args([str(path), *flags])
    assert written(read_file(arguments)) == "1.234 2.5+"
    assert set(vars(arguments)) ^ set(inspect.signature(ll.read_sample).parameters) == {
        "file",
        "path",
    }


@pytest.mark.parametrize("form", ["{}%", "{}h", "{}*", "~{}", "€{}", "({})", "{}€", "1 0{}%"])
@pytest.mark.parametrize("header", ["", "Taux\n", "Durée de vie\n"])
def test_half_of_a_marked_decimal_is_never_read_as_a_time(read, form, header):
    with pytest.raises(ValueError, match=r"line \d"):
        read(header + "\n".join(form.format(cell) for cell in ["12,5", "13,25", "40,7"]))


def test_a_header_shows_that_a_comma_before_a_marked_number_parts_columns(read):
    assert written(read("time,load\n12,5%\n13,25%")) == "12 13"


@pytest.mark.parametrize(
    ("encoding", "title"),
    [("mac-roman", "Mac Roman"), ("cp850", "MS-DOS"), ("cp1252", "Windows-1252")],
)
@pytest.mark.parametrize(
    "text",
    ["Durée;État\r1200;cassé\r15;censuré", "t;État\r1200;F\r15;S", "t\r1\u00a0200\r15+"],
)
def test_every_csv_encoding_of_excel_keeps_its_censoring(read, text, encoding, title):
    sample = read(text.encode(encoding))
    assert written(sample) == "1200 15+"
    assert title in str(sample.reading)
