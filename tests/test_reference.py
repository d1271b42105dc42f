"""Every public name is in the API reference, its docstring is whole, and its example runs."""

import doctest
import inspect
import pkgutil
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import lifelaws
from lifelaws.publishing.api import MODULES, RETURNED, members, public_names
from lifelaws.publishing.book import Book

NAMES = {name: one for group in public_names().values() for name, one in group.items()}
PAGE = Book.find().page("reference/api").text
SOURCE = Path(lifelaws.__file__).parent
WITH_EXAMPLES = [
    ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(SOURCE.rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


def gaps(one):
    """What the docstring of a function or a class leaves out, or describes though it is gone."""
    parts = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(one.__doc__ or ""))
    sections = dict(zip(parts[1::2], parts[2::2], strict=True))

    def described(heading):
        entries = re.findall(r"(?m)^(\S[^:\n]*)(?::.*)?\n +\S", sections.get(heading, ""))
        return {name.strip("*\\ ") for entry in entries for name in entry.split(",")}

    found = [] if parts[0].strip() else ["a summary"]
    if not (inspect.isclass(one) and issubclass(one, Warning | Exception)):
        arguments = inspect.signature(one).parameters
        known = described("Parameters") | described("Attributes") | {"self", "cls"}
        found += [name for name in arguments if name not in known and not name.startswith("_")]
        if not any(each.kind is each.VAR_KEYWORD for each in arguments.values()):
            found += [
                f"no such argument: {name}" for name in described("Parameters") - {*arguments}
            ]
    if not inspect.isclass(one):
        returns = inspect.signature(one).return_annotation not in (None, "None")
        if returns and not {"Returns", "Yields"} & set(sections):
            found.append("Returns")
        raises = re.search(r"(?m)^ +raise (?!NotImplementedError)", inspect.getsource(one))
        if raises and "Raises" not in sections:
            found.append("Raises")
    return found if ">>>" in sections.get("Examples", "") else [*found, "Examples"]


@pytest.mark.parametrize("name", NAMES)
def test_a_public_name_and_its_methods_are_documented(name):
    owner = NAMES[name]
    found = {name: gaps(owner)}
    for member, function in members(owner).items():
        if isinstance(inspect.getattr_static(owner, member), property | cached_property):
            summary = (function.__doc__ or "").partition("\n")[0]  # Sphinx reads "a: b" as a type
            found[member] = [] if summary and ":" not in summary else ["a summary with no colon"]
        else:
            found[member] = gaps(function)
    assert not {member: missing for member, missing in found.items() if missing}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_run_as_shown(module, tmp_path, monkeypatch):
    """Each starts with no names, in an empty folder, as it would for a reader who pastes it."""
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    with plt.rc_context():
        failed, attempted = doctest.testmod(import_module(module), globs={}, optionflags=flags)
    plt.close("all")
    assert attempted and not failed


def test_each_kind_of_gap_is_found():
    def halve(x, y) -> float:
        """Half of a number.

        Parameters
        ----------
        x, z : float
            The number.
        """
        raise ValueError

    assert gaps(halve) == ["y", "no such argument: z", "Returns", "Raises", "Examples"]


def test_the_page_has_a_table_for_every_group_and_names_every_constant():
    shown = " ".join(re.findall(r"\{public-names\} (.*)", PAGE)).split()
    assert sorted(shown) == sorted([*MODULES, RETURNED])
    for module in map(pkgutil.resolve_name, MODULES):
        for name in module.__all__:
            one, path = getattr(module, name), f"{module.__name__}.{name}"
            assert callable(one) or path in MODULES or f"`{path}`" in PAGE


def test_results_that_no_module_exports_are_in_the_reference():
    returned = {one.__name__ for one in public_names()[RETURNED].values()}
    assert {"Interval", "ExactTest", "WaitRatio"} <= returned
