"""A Sphinx extension that makes the API reference from the library's docstrings.

The page `reference/api` holds an autosummary table for each module. Each name in a table links
to a page of its own, which exists only while the site is being built.
"""

import inspect
import os
import pkgutil
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path

from docutils import nodes
from docutils.utils import new_document
from myst_parser.mocking import MockRSTParser
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

PAGE = "book/reference/api"
RETURNED = "returned"  # the group of classes that users get back, but that no module exports
# Pages may import what these export. A name that several export is documented under the first.
MODULES = (
    *("lifelaws", "lifelaws.exponential", "lifelaws.weibull", "lifelaws.generalized_exponential"),
    *("lifelaws.families", "lifelaws.lifedata", "lifelaws.estimators", "lifelaws.inference"),
    *("lifelaws.goodness", "lifelaws.studies", "lifelaws.plots"),
    *("lifelaws.notebook", "lifelaws.reproductions"),
)
HELD = ["lifelaws.reading.Reading"]  # results that are reached only as an attribute
ENTRY = """\
:orphan:

{name}
{underline}

Part of the :doc:`API reference </{page}>`.

.. currentmodule:: {module}

.. auto{kind}:: {name}
"""

Public = Callable[..., object]  # a function or a class


def members(owner: Public) -> dict[str, Public]:
    """A class's public methods and properties, each as its plain function."""
    found: dict[str, Public] = {}
    for name in dir(owner) if isinstance(owner, type) else ():
        member = inspect.getattr_static(owner, name)
        member = member.func if isinstance(member, cached_property) else member
        member = getattr(member, "fget", getattr(member, "__func__", member))
        if inspect.isfunction(member) and not name.startswith("_"):
            found[name] = member
    return found


@cache
def public_names() -> dict[str, dict[str, Public]]:
    """The public functions and classes by their full names, for each module and for RETURNED."""
    groups: dict[str, dict[str, Public]] = {group: {} for group in (*MODULES, RETURNED)}
    seen: list[Public] = []
    for module in map(pkgutil.resolve_name, MODULES):
        for name in sorted(module.__all__, key=str.lower):
            if callable(one := getattr(module, name)) and one not in seen:
                seen.append(one)
                groups[module.__name__][f"{module.__name__}.{name}"] = one
    for one in seen:  # which grows, as a returned class may return others
        functions = [one, *members(one).values()]
        results = [inspect.get_annotations(function).get("return") for function in functions]
        for name in re.findall(r"lifelaws\.[\w.]+", repr(results)) + HELD:
            if (result := pkgutil.resolve_name(name)) not in seen:
                seen.append(result)
                groups[RETURNED][name] = result
    return groups


class PublicNames(SphinxDirective):
    """`{public-names} GROUP ...`: one autosummary table of the names in these groups."""

    required_arguments, final_argument_whitespace = 1, True

    def run(self) -> list[nodes.Node]:
        groups = self.arguments[0].split()
        short = "~" if len(groups) == 1 else ""  # show the module only where there are several
        rows = "".join(f"   {short}{name}\n" for group in groups for name in public_names()[group])
        document = new_document(self.get_location(), self.state.document.settings)
        MockRSTParser().parse(f".. autosummary::\n   :nosignatures:\n\n{rows}", document)
        self.env.note_reread()  # Sphinx cannot see that a module has gained a name
        return document.children


def write_entries(app: Sphinx) -> None:
    if app.builder.format != "html" or PAGE not in getattr(app.config, "external_site_map", ()):
        return
    folder = Path(app.srcdir, PAGE)
    folder.mkdir(exist_ok=True)
    for path, one in (item for group in public_names().values() for item in group.items()):
        module, _, name = path.rpartition(".")
        kind = "class" if isinstance(one, type) else "function"
        text = ENTRY.format(
            name=name, underline="=" * len(name), page=PAGE, module=module, kind=kind
        )
        text += f"   :members: {', '.join(members(one))}\n" if members(one) else ""
        # The kind keeps `Fit` apart from `fit` on a disk that ignores case.
        entry = folder / f"{path}-{kind}.rst"
        entry.write_text(text, encoding="utf-8")
        os.utime(entry, (0, 0))  # Sphinx then reads it again only when its module has changed


def remove_entries(app: Sphinx, _: object) -> None:
    folder = Path(app.srcdir, PAGE)
    for entry in folder.glob("lifelaws.*.rst"):
        entry.unlink()
    with suppress(OSError):
        folder.rmdir()


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("public-names", PublicNames)
    # Entries left by an interrupted build would be excluded, as files outside the contents.
    app.connect("config-inited", remove_entries)
    app.connect("builder-inited", write_entries)
    app.connect("build-finished", remove_entries)
    return {"parallel_read_safe": True}
