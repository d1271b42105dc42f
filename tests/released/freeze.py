"""Write the snapshot. It describes the release, so there is no reason to run this again.

    mkdir RELEASED && git archive 3ff3df4 | tar -x -C RELEASED
    PYTHONPATH=RELEASED/src python -m tests.released.freeze RELEASED EXECUTED

EXECUTED holds the release's executed notebooks, as PART/PAGE.ipynb.
"""

import ast
import csv
import inspect
import io
import json
import sys
import typing
from pathlib import Path

import lifelaws as ll
from lifelaws.commands.main import COMMANDS
from tests.released import survey

RESULTS = [
    "fit.interval()",
    "fit.interval(method='bootstrap', replications=199)",
    "fit.quantile(0.1)",
    "fit.reliability([3, 5])",
    "fit.mean_life()",
    "fit.covariance()",
    "fit.params",
    "fit",
    "data",
    "study.summary()",
    "study.estimates()",
    "analysis.comparison",
    "analysis.leaders",
    "analysis.parameters",
    "analysis.life",
    "analysis.reliability",
    "analysis.test",
    "belief.interval()",
    "belief.reliability([1, 2])",
    "ll.posterior(matrix[0], 'generalized_exponential', prior=prior, method='mcmc').diagnostics",
    "ll.posterior(matrix[0], 'generalized_exponential', prior=prior, method='mcmc').draws",
    "belief.mean",
    "ll.asymptotic_covariance(fit.distribution)",
    "ll.compare(data, ['weibull', 'gamma'])",
    "ll.fit_jackknife(matrix, 'generalized_exponential')",
    "ll.fit_many(matrix, 'generalized_exponential')",
    "ll.goodness_of_fit_many(matrix, 'weibull')",
    "ll.kaplan_meier(data)",
    "ll.posterior_many(matrix, 'generalized_exponential', prior=prior)",
    "ll.exponential.critical_values([10])",
    "ll.exponential.estimator_errors(ll.exponential.OrderStatistics.ordinary(10))",
    "ll.exponential.linear_estimates(data)",
    "ll.generalized_exponential.fisher_interval(matrix[0])",
    "ll.generalized_exponential.fixed_point(matrix[0])",
    "read_ledger()",
]

# Annotations lead to these, but no notebook holds one.
INTERNAL = ("Closed", "Estimates")


def public_paths(module):
    for name in module.__all__:
        yield f"{module.__name__}:{name}"
        if inspect.ismodule(getattr(module, name)):
            yield from public_paths(getattr(module, name))


def notebook_uses(pages):
    """The import lines, the path of each imported name or attribute, and the words after dots."""
    lines, paths, words = set(), set(), set()
    for text in pages.values():
        nodes = list(ast.walk(ast.parse("\n".join(code for _, code in survey.code_cells(text)))))
        bound = {}
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("lifelaws"):
                bound |= {a.asname or a.name: f"{node.module}:{a.name}" for a in node.names}
            elif isinstance(node, ast.Import) and node.names[0].name.startswith("lifelaws"):
                bound |= {a.asname or a.name: f"{a.name}:" for a in node.names}
            else:
                continue
            lines.add(ast.unparse(node))
        paths |= set(bound.values())
        for node in nodes:
            if isinstance(node, ast.Attribute):
                words.add(node.attr)
                owner, _, rest = ast.unparse(node).partition(".")
                if owner in bound and all(map(str.isidentifier, rest.split("."))):
                    path = f"{bound[owner]}.{rest}".replace(":.", ":")
                    if inspect.ismodule(survey.resolve(path.removesuffix(node.attr))):
                        paths.add(path)
    return sorted(lines), paths, words


def returned_classes(thing):
    """The library's classes that a function, or a method of a class, says that it returns."""
    if inspect.isclass(thing):
        methods = [getattr(thing, name, None) for name in survey.members(thing)]
        hints = [h for n, h in inspect.get_annotations(thing).items() if n[0] != "_"]
    else:
        methods, hints = [thing], []
    methods = [getattr(method, "fget", getattr(method, "func", method)) for method in methods]
    hints += [getattr(method, "__annotations__", {}).get("return") for method in methods]
    while hints:
        hint = hints.pop()
        hints += typing.get_args(hint)
        if inspect.isclass(hint) and hint.__module__.startswith("lifelaws"):
            yield hint


def results_of(paths, known, used=None):
    """The members of each class that has no public name, but that one of `paths` leads to."""
    found, waiting = {}, [survey.resolve(path) for path in sorted(paths)]
    while waiting:
        for kind in returned_classes(waiting.pop()):
            if kind not in known and kind.__name__ not in INTERNAL:
                known.append(kind)
                waiting.append(kind)
                whole = survey.describe(kind)
                kept = {k: v for k, v in whole["members"].items() if used is None or k in used}
                if kept:
                    found[kind.__name__] = {**whole, "members": kept, "arguments": None}
    return found


def saved_tables(executed):
    """The first line of each table that `lifelaws run` saves, by page and name."""
    tables = {}
    for path in sorted(executed.glob("**/*.ipynb")):
        page = path.relative_to(executed).with_suffix("").as_posix()
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
            for output in cell.get("outputs", []):
                if table := output.get("metadata", {}).get("lifelaws"):
                    header = next(csv.reader(io.StringIO(table["csv"])))
                    tables.setdefault(page, {}).setdefault(table["name"], header)
    return tables


def write(name, content):
    """JSON with one entry a line."""
    lines = [
        f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}"
        for key, value in sorted(content.items())
    ]
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    (survey.SNAPSHOT / f"{name}.json").write_text(text, encoding="utf-8")


def main(root, executed):
    if not Path(ll.__file__).is_relative_to(root):
        sys.exit(f"lifelaws was imported from {ll.__file__}; set PYTHONPATH={root / 'src'}")
    book = root / "book"

    def texts(pattern):
        return {
            path.relative_to(book).with_suffix("").as_posix(): path.read_text(encoding="utf-8")
            for path in book.glob(pattern)
        }

    pages = texts("**/*.md")
    public = set(public_paths(ll))
    lines, used, words = notebook_uses(pages)
    known = [one for one in map(survey.resolve, public | used) if inspect.isclass(one)]
    laws = survey.resolve("lifelaws.families:catalogue")()
    write("names", {path: survey.describe(survey.resolve(path)) for path in public | used})
    write("returned", results_of(public, known) | results_of(used, known, words))
    write("imports", {"lines": lines})
    write("laws", {name: list(law.parameters) for name, law in laws.items()})
    write("commands", {command: survey.flags(command) for command in COMMANDS})
    write("parameters", {name: survey.chapter_parameters(text) for name, text in pages.items()})
    write("grids", texts("*/grids/*.yml"))
    write("json", survey.json_keys())
    write("results", {c: survey.layout(one) for c, one in survey.evaluate(RESULTS).items()})
    write("tables", saved_tables(executed))


if __name__ == "__main__":
    main(*(Path(word).resolve() for word in sys.argv[1:]))
