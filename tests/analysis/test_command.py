"""`lifelaws fit`, as a person and as a program would use it."""

import base64
import json
import os
import re
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest

import lifelaws as ll
from lifelaws.commands.main import main

pytestmark = pytest.mark.filterwarnings("error")

VALUES = "0.31\n0.58\n0.77\n1.02\n1.24\n1.61\n2.05\n2.9\n"
MARKUP = "<script>alert(1)</script> <img src=x> \x1b[2J 時 ($\\bad$<b>)"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("b.csv").write_text("time\n" + VALUES)


def fit(words):
    return main(["fit", *words.split()])


def tags(page):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(page)
    return found


def test_text_reports_the_reading_and_every_part(capsys):
    assert fit("b.csv --time 1") == 0
    out, err = capsys.readouterr()
    for part in ("'time'", "8 failures", "0 empty", "AICc", "BIC", "B10", "Anderson-Darling"):
        assert part in out
    assert not err and max(map(len, out.splitlines())) <= 100


def test_json_is_one_object_and_nothing_else(capsys):
    assert fit("b.csv --family weibull --json --report r.html") == 0
    record = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert record["params"] == pytest.approx({"shape": 1.72968, "scale": 1.47616}, rel=1e-5)
    assert (record["family"], record["n"], record["status"]) == ("weibull", 8, "converged")
    assert record["reading"]["column"] == "time" and record["format_version"] == 1


def test_a_fixed_shape_of_one_gives_the_mean(capsys):
    assert fit("b.csv --family weibull --fixed shape=1 --json") == 0
    record = json.loads(capsys.readouterr().out)
    assert record["params"] == pytest.approx({"shape": 1, "scale": 1.31})
    assert record["fixed"] == ["shape"] and list(record["parameters"]) == ["scale"]


def test_the_report_is_self_contained_and_text_stays_text(capsys):
    Path("odd.csv").write_text(f'"{MARKUP}"\n{VALUES}'.replace("\x1b", "\u202e"), encoding="utf-8")
    assert fit("odd.csv --family weibull --report new/r.html") == 0
    assert "\u202e" not in capsys.readouterr().out
    page = Path("new/r.html").read_text(encoding="ascii")
    assert "&lt;script&gt;" in page
    assert not {"script", "b", "link", "a"} & {tag for tag, _ in tags(page)}
    images = [attributes for tag, attributes in tags(page) if tag == "img"]
    assert len(images) == 5 and all(image["alt"] for image in images)
    for image in images:
        ElementTree.fromstring(base64.b64decode(image["src"].split("svg+xml;base64,")[1]))
    assert not re.search(r"https?:|url\(", page)


def test_text_stays_text_in_jupyter_and_in_a_terminal():
    sample = ll.Sample([1, 2, 4], name=MARKUP, unit=MARKUP, credit=MARKUP)
    analysis = ll.analyse(sample, "weibull")
    assert "\x1b" not in repr(analysis)
    for page in (analysis._repr_html_(), analysis.to_html()):
        assert not {"script", "b"} & {tag for tag, _ in tags(page)}
    assert "$\\bad$" not in analysis._repr_html_()  # Jupyter would typeset it


@pytest.mark.parametrize("target", ["data.html", "new/../data.html", "link.html", "hard.html"])
def test_the_input_is_never_overwritten(target, capsys):
    Path("data.html").write_text(VALUES)
    if make_link := {"link.html": os.symlink, "hard.html": os.link}.get(target):
        try:
            make_link("data.html", target)
        except (OSError, NotImplementedError):
            pytest.skip("this system makes no such link")
    assert fit(f"data.html --report {target}") == 1
    assert "overwrite the data file" in capsys.readouterr().err
    assert Path("data.html").read_text() == VALUES


def test_a_failed_run_leaves_the_earlier_report():
    Path("r.html").write_text("earlier")
    assert fit("b.csv --family beta --report r.html") == 1
    assert Path("r.html").read_text() == "earlier"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("none.csv", "none.csv"),
        ("b.csv --family weibul", "did you mean"),
        ("b.csv --family weibull --method best", "no method 'best'"),
        ("b.csv --level 95", "between 0 and 1"),
        ("b.csv --time nan", "finite"),
        ("b.csv --family weibull --fixed shape=1 --fixed shape=2", "twice"),
        ("b.csv --report .", "name of a file"),
        ("b.csv --report other.csv", "not an .html file"),
        ("b.csv --report other.csv/r.html", "not a folder"),
    ],
)
def test_mistakes_get_one_line(words, cause, capsys):
    Path("other.csv").write_text(VALUES)
    assert fit(words) == 1
    out, err = capsys.readouterr()
    assert not out and cause in err and err.count("\n") == 1


def test_it_works_without_the_book_extra_and_in_an_ascii_terminal():
    absent = ["matplotlib", "IPython", "nbformat", "yaml", "jupytext", "papermill"]
    script = f"""
import sys
sys.modules.update(dict.fromkeys({absent}))
from lifelaws.commands.main import main
assert main(["fit", "b.csv"]) == 0
assert main(["fit", "b.csv", "--report", "r.html"]) == 1
"""
    env = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, env=env)
    assert done.returncode == 0, done.stderr
    assert "B10" in done.stdout and "--report needs Matplotlib" in done.stderr
    assert not Path("r.html").exists()


def test_the_answer_comes_first_and_the_unit_reaches_the_axes(capsys):
    assert (
        fit("b.csv --family weibull --unit cycles --percentile 0.1 --time 1 --report r.html") == 0
    )
    out, page = capsys.readouterr().out, Path("r.html").read_text()
    assert out.startswith("In short\n  10% of units fail by 0.402 cycles")
    assert "60.1% of units outlast 1 cycles" in out and "0.1%" in out
    images = [image["src"].split(",")[1] for tag, image in tags(page) if tag == "img"]
    drawings = [base64.b64decode(image).decode() for image in images]
    assert all("(cycles)" in one for one in drawings[:4]) and "95% limits" in drawings[0]


def test_a_doubt_about_the_file_reaches_every_output(capsys):
    rows = (f"{time},{'<b>ok' if at % 3 else ''}" for at, time in enumerate(VALUES.split()))
    Path("marked.csv").write_text("\n".join(["hours,remark", *rows]))
    assert fit("marked.csv --family weibull --json --report r.html") == 0
    (out, err), page = capsys.readouterr(), Path("r.html").read_text()
    (warning,) = json.loads(out)["warnings"]
    assert "'remark'" in warning and err == f"lifelaws: warning: {warning}\n"
    assert page.index("remark") < page.index("In short") and "<b>" not in page


def test_with_no_failure_the_advice_leads_to_the_lower_limits(capsys):
    Path("running.csv").write_text("hours\n500+\n500+\n750+\n750+\n1000+\n1200+\n")
    assert fit("running.csv") == 1
    advice = re.search(r"--family \w+ --fixed shape=\d", capsys.readouterr().err)[0]
    assert fit(f"running.csv {advice} --level 0.9 --json --report r.html") == 0
    assert json.loads(capsys.readouterr().out)["at_least"]["scale"] == pytest.approx(1328.69, 1e-5)
    page = Path("r.html").read_text()
    assert "scale at least 1329 hours" in page and page.count("time (hours)") == 2


@pytest.mark.parametrize(
    ("header", "labels"),
    [("hours", ["Life (hours)", "Failure rate (1/hours)"]), ("Running hours", ["Running hours"])],
)
def test_a_header_names_the_axes_of_interval_data_too(header, labels):
    Path("ranges.csv").write_text(f"{header}\n<100\n100-200\n100-200\n200-400\n>400\n")
    assert fit("ranges.csv --family exponential --report r.html") == 0
    page = tags(Path("r.html").read_text())
    (hazard,) = (image["src"] for _, image in page if image.get("alt", "").startswith("Hazard"))
    assert all(label in base64.b64decode(hazard.split(",")[1]).decode() for label in labels)


def test_the_answer_says_when_a_rival_law_puts_the_median_outside_its_limits():
    sample = ll.Sample.interval(
        [0, 500, 1500, 3000], [500, 1500, 3000, float("inf")], [9, 15, 16, 360]
    )
    analysis = ll.analyse(sample, ["exponential", "lognormal"])
    assert analysis.leaders["median"].max() > analysis.life.loc["median", "upper"]
    assert " ".join(repr(analysis).split()).count("laws that fit about as well") == 3
