"""Describe what the importable `lifelaws` offers, in plain values that JSON can hold.

`freeze.py` runs these on the released commit, and `test_released.py` on today's code.
"""

import argparse
import ast
import contextlib
import dataclasses
import inspect
import io
import json
import re
import tempfile
import warnings
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd

import lifelaws as ll
from lifelaws.commands.main import main, make_parser

RELEASE = "3ff3df4"
SNAPSHOT = Path(__file__).parent / "snapshot"
PROTOCOLS = ("__call__", "__len__", "__iter__", "__getitem__", "__array__", "_repr_html_")


def resolve(path):
    """The object at "module:name.attribute", found as `from module import name` finds it."""
    module, _, names = path.partition(":")
    found = import_module(module)
    for name in filter(None, names.split(".")):
        if not hasattr(found, name) and inspect.ismodule(found):
            import_module(f"{found.__name__}.{name}")
        found = getattr(found, name)
    return found


def arguments(function):
    """As in a `def`: "data", "level=0.95", "*", "seed=0", "**options"."""
    listed = []
    for one in inspect.signature(function).parameters.values():
        if one.kind is one.KEYWORD_ONLY and not any(word[0] == "*" for word in listed):
            listed.append("*")
        stars = {one.VAR_POSITIONAL: "*", one.VAR_KEYWORD: "**"}.get(one.kind, "")
        default = "" if one.default is one.empty else f"={_default(one.default)}"
        listed.append(f"{stars}{one.name}{default}")
    return listed


def _default(value):
    return value.__name__ if inspect.isroutine(value) else re.sub(r" at 0x\w+", "", repr(value))


def members(kind):
    """The public methods and attributes of a class, those set on its instances included."""
    names = set(dir(kind))
    for parent in kind.__mro__:
        if parent.__module__.startswith("lifelaws"):
            names |= set(inspect.get_annotations(parent))
            with contextlib.suppress(OSError, TypeError):
                names |= {
                    node.attr
                    for node in ast.walk(ast.parse(inspect.getsource(parent)))
                    if isinstance(node, ast.Attribute)
                    and isinstance(node.ctx, ast.Store)
                    and ast.unparse(node.value) == "self"
                }
    return sorted(name for name in names if name[0] != "_" or name in PROTOCOLS)


def describe(thing):
    """A module, a value, a function with its arguments, or a class with its members."""
    if inspect.ismodule(thing):
        return {"is": "module"}
    if inspect.isclass(thing):
        bases = [base.__name__ for base in thing.__mro__[1:-1]]
        described = {"is": "class", "bases": [b for b in bases if b in {*ll.__all__, *BUILT_IN}]}
        if issubclass(thing, BaseException):
            return described
        found = {name: getattr(thing, name, None) for name in members(thing)}
        methods = {
            name: arguments(one) if _ours(one) and inspect.isroutine(one) else None
            for name, one in found.items()
        }
        order = list(getattr(thing, "_fields", ()))  # a named tuple is unpacked by position
        return described | {"arguments": arguments(thing), "members": methods, "order": order}
    if callable(thing):
        return {"is": "function", "arguments": arguments(thing)}
    return {"is": "value"}


BUILT_IN = ("tuple", "Warning", "UserWarning", "RuntimeWarning", "ValueError")


def _ours(thing):
    return (getattr(thing, "__module__", None) or "").startswith("lifelaws")


def flags(command):
    """Each flag and positional argument of a command, by what one types."""
    (commands,) = [
        action
        for action in make_parser(command)._actions
        if isinstance(action, argparse._SubParsersAction)
    ]
    actions = commands.choices[command]._actions
    positional = [action for action in actions if not action.option_strings]
    return {
        name: {
            "takes_value": action.nargs != 0,
            "required": action.required,
            "repeats": isinstance(action, argparse._AppendAction),
            "choices": action.choices and list(action.choices),
            "default": _flag_default(action),
        }
        for action in actions
        for name in action.option_strings or [f"argument {positional.index(action) + 1}"]
    }


def _flag_default(action):
    """A folder's default is the parser's, or else the plain path that the help states."""
    if isinstance(action.default, Path):
        return action.default.as_posix()
    stated = re.search(r"\(default: (_build/\w+)\)", action.help or "")
    return stated[1] if stated and action.default is None else action.default


def code_cells(text):
    """The code of each cell of a MyST page, with the cell's options."""
    cells = re.findall(r"(?ms)^(`{3,})\{code-cell\}[^\n]*\n(.*?)^\1 *$", text)
    options = r"\A(---\n.*?\n---\n|(?::[^\n]*\n)*)(.*)"
    return [re.match(options, cell, re.DOTALL).groups() for _, cell in cells]


def chapter_parameters(text):
    """The default of each parameter of a page."""
    return {
        statement.targets[0].id: ast.literal_eval(statement.value)
        for options, code in code_cells(text)
        if re.search(r"tags:.*\bparameters\b", options)
        for statement in ast.parse(code).body
    }


def key_paths(value, path=""):
    """Each key of a JSON value, as "test.pvalue", with the kind of value that it holds."""
    if isinstance(value, dict):
        return {p for key, item in value.items() for p in key_paths(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path}: list"}.union(*(key_paths(item, f"{path}[]") for item in value))
    kind = {bool: "boolean", int: "number", float: "number", str: "text"}.get(type(value), "null")
    return {f"{path}: {kind}"}


def json_keys():
    """The keys that `lifelaws fit --json` prints, for a ranking and for one bootstrapped fit."""
    times = ll.dataset("turbocharger").values
    ranked = ["--family", "weibull", "--family", "gamma", "--event", "failed"]
    single = ["--family", "weibull", "--method", "ad", "--fixed", "shape=4", "--ignore", "failed"]
    keys = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "times.csv")
        pd.DataFrame({"hours": times, "failed": (times < 8) * 1}).to_csv(path, index=False)
        for name, words in {"ranked": ranked, "single": single}.items():
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                assert main(["fit", str(path), "--json", "--replications", "199", *words]) == 0
            keys[name] = sorted(p[1:] for p in key_paths(json.loads(printed.getvalue())))
    return keys


SETUP = """
from lifelaws.reproductions.ledger import read_ledger
data = ll.dataset("turbocharger")
fit = ll.fit(data, "weibull")
matrix = ll.draw_samples("generalized_exponential", {"alpha": 2, "lam": 1}, 30, 4)
study = ll.simulate("weibull", {"shape": 2, "scale": 1}, 10, replications=20)
prior = {"alpha": (1, 1), "lam": (1, 1)}
belief = ll.posterior(matrix[0], "generalized_exponential", prior=prior)
analysis = ll.analyse(data, ["weibull", "gamma"], times=[3, 5], replications=199)
"""


def evaluate(calls):
    """The value of each expression, which may use the names in SETUP."""
    names = {"ll": ll, "np": np}
    with warnings.catch_warnings(action="ignore"):
        exec(SETUP, names)
        return {call: eval(call, names) for call in calls}


def layout(result):
    """The labels by which a program reads a result: a frame's, a mapping's or an object's."""
    if isinstance(result, pd.DataFrame):
        named = all(isinstance(label, str) for label in result.index)
        return {
            "columns": list(map(str, result.columns)),
            "index": list(result.index.names),
            "rows": sorted(set(result.index)) if named else [],
            "attrs": sorted(result.attrs),
        }
    if dataclasses.is_dataclass(result):
        return {"attributes": [name for name in members(type(result)) if hasattr(result, name)]}
    return {"keys": list(result)}
