"""Whatever is written in the supported forms reads back the same."""

import csv
import io
import re
from decimal import Decimal
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifelaws as ll

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)
one_of = st.sampled_from

times = st.builds(
    lambda n, places: Decimal(n).scaleb(-places), st.integers(1, 10**8), one_of(range(5))
)
units = st.lists(st.tuples(times, st.booleans()), min_size=2, max_size=25)
marks = one_of([".", ","]).flatmap(
    lambda point: st.tuples(
        st.just(point), one_of(["", "", " ", "\u00a0", "\u202f", "'", ".,".replace(point, "")])
    )
)
HEADS = ["time", "TIME", "Durée de vie (h)", "Hours to failure", "résistance"]
TITLES = [[], [["Life test"]], [["Essai n° 3, lot B"], []], [["Pumps; site 2"], ["May 2024"], []]]
# The header, then the cells for a failure and for a censored time.
STATUSES = [
    ("status", "failed", "suspended"),
    ("État", "Défaillant", "censuré"),
    ("event", "1", "0"),
    ("Censored", "0", "1"),
    ("CENSURÉ", "non", "oui"),
]
DELIMITERS = {",": "comma", ";": "semicolon", "\t": "tab"}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("round_trip") / "data.txt"


def spell(time, point, group):
    return f"{time:,f}".translate({ord(","): group, ord("."): point})


def assert_reads_back(path, data, **settling):
    """The reader may ask for an option that the writer knows. It may never misread."""
    options = {}
    while True:
        try:
            sample = ll.read_sample(path, **options)
            break
        except ValueError as error:
            asked = [k for k, v in settling.items() if f"({k}={v!r})" in str(error)]
            if not asked or asked[0] in options:
                raise
            options[asked[0]] = settling[asked[0]]
    expected = [(float(time), censored) for time, censored in data]
    assert list(zip(sample.values, sample.censored, strict=True)) == expected
    assert sample.reading.censored == sum(censored for _, censored in data)
    assert sample.reading.failures + sample.reading.censored == len(data)


def points_could_be_decimal(cells):
    """A point is taken at face value, with a note, where nothing speaks against it."""
    return all(cell.count(".") < 2 and "," not in cell for cell in cells)


@st.composite
def tables(draw, data, cell):
    head = draw(one_of([*HEADS, None]))
    status = draw(one_of([None, *(STATUSES if head else STATUSES[:2])]))
    columns = [[head] + [cell(time, censored and not status) for time, censored in data]]
    if status:
        columns.append([status[0]] + [status[1 + censored] for _, censored in data])
    if head and draw(st.booleans()):
        columns.append(["ID"] + [str(100 + 7 * i) for i in range(len(data))])
    rows = [list(row) for row in zip(*draw(st.permutations(columns)), strict=True)][not head :]
    for at in draw(st.lists(st.integers(0, len(rows)), max_size=2)):
        rows.insert(at, [])
    return draw(one_of(TITLES)) + rows


@seeded
@given(units, marks, one_of(list(DELIMITERS)), st.data())
def test_delimited_text(path, data, marks, delimiter, source):
    draw, (point, group) = source.draw, marks
    if group == "." and points_could_be_decimal([spell(time, *marks) for time, _ in data]):
        group = ""
    encoding = draw(one_of(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
    if encoding == "cp1252":
        group = group.replace("\u202f", "\u00a0")
    pad = draw(one_of(["{}", "{}", " {}", "{}  "]))
    rows = draw(tables(data, lambda t, plus: pad.format(spell(t, point, group) + "+" * plus)))
    width = max(map(len, rows)) * draw(st.booleans())  # Excel pads short rows
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=delimiter,
        lineterminator=draw(one_of(["\n", "\r\n", "\r"])),
        quoting=draw(one_of([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    ).writerows(row + [""] * (width - len(row)) for row in rows)
    path.write_bytes(text.getvalue().encode(encoding))
    assert_reads_back(
        path,
        data,
        decimal="point" if point == "." else "comma",
        delimiter=DELIMITERS[delimiter] if max(map(len, rows)) > 1 else "none",
        last_line=max(i for i, row in enumerate(rows, start=1) if row),
    )


@settings(seeded, max_examples=40)
@given(units, st.data())
def test_workbooks(workbook, data, source):
    rows = source.draw(tables(data, lambda time, plus: f"{time:.5f}+" if plus else float(time)))
    last = max(i for i, row in enumerate(rows, start=1) if row)
    assert_reads_back(workbook(Data=rows), data, last_line=last)


@seeded
@given(
    units,
    one_of([".", ","]),
    one_of(["", "\u202f"]),
    one_of([" ", "  ", ", ", "; ", " ; "]),
    st.integers(4, 12),
    one_of(["", "Table 3: Times to failure\n", "Tableau 2.1 – Durées observées\n\n"]),
)
def test_pasted_lists(path, data, point, group, gap, per_line, title):
    cells = [spell(time, point, group) + "+" * censored for time, censored in data]
    lines = [gap.join(cells[i : i + per_line]) for i in range(0, len(cells), per_line)]
    path.write_text(title + f"{gap.rstrip()}\n".join(lines), encoding="utf-8")
    decimal = "point" if point == "." else "comma"
    assert_reads_back(path, data, decimal=decimal, delimiter="space", all_cells=True)


PIECES = [*'0159,.;:\t\n\n\n "+-e()', "12", "345", "time", "event", "failed", "sep=", "\u00a0", "é"]


@seeded
@given(st.lists(one_of(PIECES), max_size=30).map("".join).map(str.encode) | st.binary(max_size=40))
def test_any_file_gives_a_sample_or_a_message(path, content):
    path.write_bytes(content)
    try:
        sample = ll.read_sample(path)
    except ValueError as error:
        assert str(error).startswith("data.txt: ") and str(error).isprintable()
    else:
        assert sample.reading.failures + sample.reading.censored == len(sample) > 0


NAMES = "hours,left,right,start,end,failures,suspensions,status,count,entry,month,failed,,x,risk"
CELLS = ",,0,1,2,12,340,1.5,-3,1e300,<5,>8,3-9,7+,36:30,Inf,NA,*,F,S,running,2021-03-01,1/2/21"
ROLES = "column event censored count survivors lower upper entry start_date end_date left_censored"


@seeded
@pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::lifelaws.ReadingWarning")
@given(st.integers(0, 2**32).map(Random))
def test_any_table_with_any_options_gives_a_sample_or_a_message(path, random):
    names, size = random.choices(NAMES.split(","), k=random.randint(1, 4)), random.randint(1, 7)
    kinds = [random.choices(CELLS.split(","), k=random.randint(1, 4)) for _ in names]
    rows = [[random.choice(kind) for kind in kinds] for _ in range(size)]
    path.write_text("\n".join(map(";".join, [names, *rows])))
    roles = random.sample(ROLES.split(), random.choice([0, 0, 1, 2]))
    options = {role: random.randint(1, len(names)) for role in roles}
    options |= random.choice([{}, {}, {}, {"failure_code": 1}, {"as_of": "2022-01-01"}])
    try:
        sample = ll.read_sample(path, **options)
    except ValueError as error:
        assert re.match("data.txt: |give ", str(error)) and str(error).isprintable()
        assert not re.search("numpy|zero-size|empty sequence|broadcast|unpack|zip", str(error))
    else:
        assert sample.reading.failures + sample.reading.censored == len(sample) > 0
