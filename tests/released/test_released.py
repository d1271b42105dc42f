"""Whatever the release offered still works. Additions are allowed; `snapshot/` never changes."""

import gc
import inspect
import json
import re
from pathlib import Path

import pytest

import lifelaws as ll
from lifelaws.publishing.book import Book
from lifelaws.publishing.grids import find_grid, read_grid
from lifelaws.publishing.parameters import checked_values
from tests.released import survey

BOOK = Path(__file__).parents[2] / "book"


def released(name):
    return json.loads((survey.SNAPSHOT / f"{name}.json").read_text(encoding="utf-8"))


def each(name):
    entries = released(name)
    return pytest.mark.parametrize(("key", "then"), entries.items(), ids=entries)


def broken_arguments(then, now):
    """Why a call that suited the arguments `then` might not suit those of `now`."""

    def positional(words):
        stars = [place for place, word in enumerate(words) if word[0] == "*"]
        return [word.split("=")[0] for word in words[: min(stars, default=None)]]

    def stars(words):
        return {word.count("*") for word in words if word[0] == "*" and word != "*"}

    old, new = ({w.split("=")[0]: w for w in words if w[0] != "*"} for words in (then, now))
    faults = [f"{name} is gone" for name in old if name not in new]
    for name, word in new.items():
        if name not in old and "=" not in word:
            faults.append(f"{name} is new and has no default")
        if "=" in old.get(name, "") and word != old[name]:
            faults.append(f"{old[name]} is now {word}")
    if positional(now)[: len(positional(then))] != positional(then):
        faults.append(f"the order {positional(then)} is now {positional(now)}")
    if stars(then) - stars(now):
        faults.append("*args or **keywords are gone")
    return faults


def assert_still_offers(then, thing):
    now = survey.describe(thing)
    assert now["is"] == then["is"]
    assert set(then.get("bases", [])) <= set(now.get("bases", []))
    assert now.get("order") == then.get("order")
    if then.get("arguments") is not None:
        assert not broken_arguments(then["arguments"], now["arguments"])
    for name, arguments in then.get("members", {}).items():
        assert name in now["members"]
        if arguments is not None:
            assert not broken_arguments(arguments, now["members"][name]), name


def in_order(then, now):
    """Whether `now` holds every item of `then`, in the same order."""
    remaining = iter(now)
    return all(item in remaining for item in then)


@pytest.mark.parametrize(
    ("now", "broken"),
    [
        (["x", "level=0.95", "*", "seed=0"], False),
        (["x=1", "level=0.95", "seed=0", "*", "more=None"], False),
        (["level=0.95", "x", "*", "seed=0"], True),
        (["x", "more=None", "level=0.95", "*", "seed=0"], True),
        (["x", "*", "level=0.95", "seed=0"], True),
        (["x", "level=0.9", "*", "seed=0"], True),
        (["x", "level=0.95"], True),
        (["x", "level=0.95", "*", "seed=0", "more"], True),
    ],
)
def test_only_additions_pass_for_arguments(now, broken):
    assert bool(broken_arguments(["x", "level=0.95", "*", "seed=0"], now)) == broken


@pytest.mark.parametrize("line", released("imports")["lines"])
def test_import_line_of_a_notebook(line):
    exec(line, {})
    assert inspect.isfunction(ll.kaplan_meier)  # importing a submodule can replace the name


@each("names")
def test_name(key, then):
    assert_still_offers(then, survey.resolve(key))


def test_public_names_are_still_exported():
    for module in (ll, ll.exponential, ll.weibull, ll.generalized_exponential):
        paths = [path.partition(":") for path in released("names")]
        names = {name for owner, _, name in paths if owner == module.__name__}
        assert {n for n in names if n.isidentifier() and n[0] != "_"} <= set(module.__all__)


def test_classes_that_are_returned_but_never_imported():
    for path in released("names"):
        survey.resolve(path)
    classes = [one for one in gc.get_objects() if isinstance(one, type)]
    ours = [one for one in classes if str(one.__module__).startswith("lifelaws")]
    for name, then in released("returned").items():
        named = [one for one in ours if one.__name__ == name]
        assert named, f"no class is called {name}"
        closest = max(named, key=lambda one: len({*survey.members(one)} & {*then["members"]}))
        assert_still_offers(then, closest)


def test_laws_and_their_parameters():
    laws = survey.resolve("lifelaws.families:catalogue")()
    assert {name: list(laws[name].parameters) for name in released("laws")} == released("laws")


@each("commands")
def test_command(key, then):
    now = survey.flags(key)
    for name, flag in then.items():
        assert now[name]["takes_value"] == flag["takes_value"], name
        assert now[name]["repeats"] >= flag["repeats"], name
        assert now[name]["required"] <= flag["required"], name
        assert not flag["default"] or now[name]["default"] == flag["default"], name
        assert not now[name]["choices"] or {*flag["choices"]} <= {*now[name]["choices"]}, name
    assert not [name for name, flag in now.items() if flag["required"] and name not in then]


@each("parameters")
def test_chapter_and_its_parameters(key, then):
    now = survey.chapter_parameters((BOOK / f"{key}.md").read_text(encoding="utf-8"))
    if key in ("guide/choosing", "guide/intervals"):  # these now simulate more by default
        assert now["replications"] > then["replications"]
        then = then | {"replications": now["replications"]}
    assert {name: now.get(name, "gone") for name in then} == json.loads(json.dumps(then))


@each("grids")
def test_grid_file_is_accepted_and_still_shipped(key, then, tmp_path):
    (tmp_path / "grid.yml").write_text(then, encoding="utf-8")
    chapter, values = read_grid(tmp_path / "grid.yml")
    book = Book.find()
    assert checked_values(book.page(chapter), values).keys() == values.keys()
    assert find_grid(book, chapter, key.removeprefix(chapter.replace("/", "/grids/") + "-"))


def test_json_keys():
    for case, now in survey.json_keys().items():
        assert set(released("json")[case]) <= set(now)


@pytest.fixture(scope="module")
def results():
    return survey.evaluate(released("results"))


@each("results")
def test_labels_of_a_result(key, then, results):
    now = survey.layout(results[key])
    assert now.get("index") == then.get("index")
    for part, labels in then.items():
        assert in_order(labels, now[part]), part


def test_ledger_file_starts_with_the_released_columns():
    then = released("results")["read_ledger()"]["columns"]
    header = (BOOK / "ledger.csv").read_text(encoding="utf-8").partition("\n")[0]
    assert header.split(",")[: len(then)] == then


def recorded_tables(page):
    """The first line of each table that a page saves, from the record."""
    text = (BOOK / "_record" / f"{page}.txt").read_text(encoding="utf-8")
    return dict(re.findall(r"(?m)^table (.+)\n(?:  .*\n)*?  The values, unrounded:\n  (.*)", text))


@each("tables")
def test_saved_tables_keep_their_names_and_columns(key, then):
    if not (BOOK / "_record").is_dir():
        pytest.skip("the book has no record")
    now = recorded_tables(key)
    assert set(then) <= set(now)
    for name, columns in then.items():
        if columns[:2] != ["id", "printed"]:  # the ledger's columns are tested above
            # The record joins labels with commas, and rounds those that are numbers.
            labels = [_label(word) for word in ",".join(columns).split(",")]
            assert in_order(labels, map(_label, now[name].split(","))), name


def _label(word):
    try:
        return f"{float(word):.4g}"
    except ValueError:
        return " ".join(word.split())
