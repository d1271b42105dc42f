"""What may cross from one module to another, and what the book's pages may import.

The order of the layers is checked by `lint-imports`, from the contracts in pyproject.toml.
"""

import ast
from importlib import import_module
from pathlib import Path

import jupytext
import pytest

from lifelaws._compat import MOVED
from lifelaws.publishing import api

ROOT = Path(__file__).parents[1]
MODULES = sorted((ROOT / "src/lifelaws").rglob("*.py"))
PAGES = sorted(p for p in (ROOT / "book").rglob("*.md") if "{code-cell}" in p.read_text("utf-8"))
PUBLIC = set(api.MODULES)
NAMED_TUPLE = {"_asdict", "_fields", "_replace"}


def is_private(name):
    return name.startswith("_") and not name.endswith("_")


def imports(tree):
    """(module, name) for each name that is imported; the name is None for a whole module."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from (("." * node.level + (node.module or ""), a.name) for a in node.names)
        elif isinstance(node, ast.Import):
            yield from ((alias.name, None) for alias in node.names)


def foreign_private_names(code):
    """The private names that this code imports, or reads without defining them."""
    tree = ast.parse(code)
    defined, used = set(NAMED_TUPLE), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            defined.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            defined.add(node.id)
        elif isinstance(node, ast.Attribute):
            (defined if isinstance(node.ctx, ast.Store) else used).add(node.attr)
    imported = {name for _, name in imports(tree) if name} - {"_compat"}
    return sorted(filter(is_private, imported | (used - defined)))


def may_import(module, name):
    if module.split(".")[0] != "lifelaws":
        return True
    if module.startswith("lifelaws.reproductions"):  # the book's own workings
        return not any(map(is_private, [*module.split("."), name or ""]))
    if module not in PUBLIC:
        return False
    return name is None or f"{module}.{name}" in PUBLIC or name in import_module(module).__all__


def page_code(page):
    """A page's code cells, without IPython's magics and shell commands."""
    cells = [cell.source for cell in jupytext.read(page).cells if cell.cell_type == "code"]
    lines = "\n".join(cells).splitlines()
    return "\n".join(line for line in lines if not line.startswith(("%", "!")))


def test_no_private_name_crosses_modules():
    found = {path: foreign_private_names(path.read_text("utf-8")) for path in MODULES}
    assert {str(path.relative_to(ROOT)): names for path, names in found.items() if names} == {}


def test_the_library_uses_no_released_path():
    for path in MODULES:
        package = path.relative_to(ROOT / "src").parts[:-1]
        for module, _ in imports(ast.parse(path.read_text("utf-8"))):
            level = len(module) - len(module.lstrip("."))
            parents = package[: len(package) - level + 1] if level else ()
            full = ".".join([*parents, module[level:]])
            assert not full.startswith("lifelaws.") or full.partition(".")[2] not in MOVED, path


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.relative_to(ROOT / "book").as_posix())
def test_pages_use_only_the_public_interface(page):
    code = page_code(page)
    assert [pair for pair in imports(ast.parse(code)) if not may_import(*pair)] == []
    assert foreign_private_names(code) == []


def test_the_rules_can_fail():
    assert foreign_private_names("from .a import _b, c\nc._d()\nc._e = c._e") == ["_b", "_d"]
    assert may_import("lifelaws.studies", "summarise")
    assert not may_import("lifelaws.studies", "results")
    assert not may_import("lifelaws.studies.results", "summarise")
    assert not may_import("lifelaws.datasets", None)
    assert not may_import("lifelaws.reproductions.display", "_cell")
