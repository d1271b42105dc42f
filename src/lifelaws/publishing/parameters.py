"""A chapter's parameters: their defaults, and the checks made before anything runs."""

import ast
import math
import operator
import re
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lifelaws._base.limits import MAX_REPLICATIONS, MAX_SAMPLE_SIZE
from lifelaws.publishing.book import Page, suggestion, tags

Given = str | list[str]  # a value as typed, on the command line or in a grid

TYPES = {"int": int, "float": float, "str": str, "bool": bool}
BOUNDS = {
    "above": (operator.gt, "above"),
    "below": (operator.lt, "below"),
    "min": (operator.ge, "at least"),
    "max": (operator.le, "at most"),
}
RULES = {*BOUNDS, "choices", "file", "type"}
# These names mean the same in every chapter. A chapter's own rules come on top.
COMMON_RULES: dict[str, dict[str, Any]] = {
    "alphas": {"above": 0},
    "sizes": {"min": 2, "max": MAX_SAMPLE_SIZE},
    "replications": {"min": 2, "max": MAX_REPLICATIONS},
    "seed": {"min": 0},
}
KIND_WORDS = {  # for one value, and for a list
    int: ("a whole number", "whole numbers"),
    float: ("a finite number", "finite numbers"),
    str: ("text", "names"),
    bool: ("true or false", "true or false"),
}
TRUTH = {"true": True, "yes": True, "false": False, "no": False}


@dataclass(frozen=True)
class Parameter:
    name: str
    default: Any
    help: str
    rules: dict[str, Any]

    @property
    def kind(self) -> type:
        """The type of the value, or of its items."""
        if "type" in self.rules:
            return TYPES[self.rules["type"]]
        kinds = {type(item) for item in _items(self.default)}
        if kinds == {int, float}:
            return float
        if len(kinds) != 1 or not kinds <= set(TYPES.values()):
            raise ValueError(f"the default of {self.name} needs a `type` rule, or plainer values")
        return kinds.pop()

    @property
    def bounds(self) -> list[tuple[str, float | str]]:
        """Each bound's rule and limit: a number, or the name of another parameter."""
        rules = [*self.rules.items(), *COMMON_RULES.get(self.name, {}).items()]
        return [(rule, limit) for rule, limit in rules if rule in BOUNDS]

    @property
    def allowed(self) -> str:
        """The values that it takes, in words: "whole numbers, at least 3, at most 100000"."""
        several = isinstance(self.default, list)
        if choices := self.rules.get("choices"):
            return f"{'any' if several else 'one'} of {as_typed(choices, ', ')}"
        if self.rules.get("file"):
            return "the path of a file"
        words = [KIND_WORDS[self.kind][several]]
        for side, tightest in ((("above", "min"), max), (("below", "max"), min)):
            bounds = [bound for bound in self.bounds if bound[0] in side]
            numbers = [bound for bound in bounds if not isinstance(bound[1], str)]
            shown = [tightest(numbers, key=lambda bound: float(bound[1]))] if numbers else []
            shown += [bound for bound in bounds if bound not in numbers]
            words += [f"{BOUNDS[rule][1]} {limit}" for rule, limit in shown]
        return ", ".join(words)

    def read(self, given: Given) -> Any:
        if not isinstance(self.default, list):
            if isinstance(given, list) and len(given) != 1:
                raise ValueError(f"{self.name} takes one value, not a list")
            return self._read_item(given if isinstance(given, str) else given[0])
        if isinstance(given, str):
            inside = given.strip().removeprefix("[").removesuffix("]").strip()
            given = [item.strip().strip("'\"") for item in inside.split(",")] if inside else []
        if not given and self.default:
            raise ValueError(f"{self.name} needs at least one value")
        values = [self._read_item(item) for item in given]
        if self.name in COMMON_RULES and _repeats(values) and not _repeats(self.default):
            raise ValueError(f"{self.name} has the same value twice: {as_typed(values)}")
        return values

    def _read_item(self, text: str) -> Any:
        if self.kind is str:
            return _existing_file(self.name, text) if self.rules.get("file") and text else text
        text = text.strip()
        try:
            if self.kind is bool:
                return TRUTH[text.lower()]
            if self.kind is int and re.fullmatch(r"[+-]?[\d_]+", text):
                return int(text)
            number = float(text)
            if self.kind is float and math.isfinite(number):
                return number
            # 1e4 and 20.0 are whole numbers; 10.000 may mean ten or ten thousand.
            if number.is_integer() and not re.search(r"\.\d{3}$", text):
                return int(number)
        except (KeyError, ValueError):
            pass
        raise ValueError(f"{self.name} must be {KIND_WORDS[self.kind][0]}, not {text!r}")

    def check(self, settings: dict[str, Any]) -> None:
        """Apply the rules. A bound that names a list must hold against each of its values."""
        for value in _items(settings[self.name]):
            choices = self.rules.get("choices")
            if choices and value not in choices and value not in _items(self.default):
                raise ValueError(f"{self.name} must be one of {as_typed(choices)}, not {value!r}")
            for rule, bound in self.bounds:
                holds, words = BOUNDS[rule]
                for limit in _items(settings.get(str(bound), bound)):
                    if not holds(value, float(limit)):
                        shown = f"{bound} ({limit})" if bound in settings else limit
                        raise ValueError(f"{self.name} must be {words} {shown}, not {value}")


def parameters_of(page: Page) -> dict[str, Parameter]:
    """Read the cell tagged `parameters`, and the rules in the front matter."""
    notebook = page.notebook()
    rules = notebook.metadata.get("parameters") or {}
    cells = [cell for cell in notebook.cells if "parameters" in tags(cell)]
    source = cells[0].source if cells else ""
    found = {}
    try:
        for statement in ast.parse(source).body:
            match statement:
                case ast.Assign(targets=[ast.Name(id=name)], value=value):
                    line = source.splitlines()[(statement.end_lineno or 1) - 1].encode()
                    comment = line[statement.end_col_offset :].decode().strip(" #")
                    own = dict(rules.get(name) or {})
                    found[name] = Parameter(name, ast.literal_eval(value), comment, own)
                case _:
                    raise ValueError(f"line {statement.lineno} is not `name = literal`")
    except (SyntaxError, ValueError) as error:
        raise ValueError(f"cannot read the parameters cell of {page.name}: {error}") from error
    unknown = (set(rules) - set(found)) | {r for p in found.values() for r in p.rules} - RULES
    if unknown:
        raise ValueError(f"unknown names in the rules of {page.name}: {as_typed(sorted(unknown))}")
    return found


def checked_values(page: Page, given: dict[str, Given]) -> dict[str, Any]:
    """The given values in their right types, once they and the other defaults obey every rule."""
    parameters = parameters_of(page)
    for name in given:
        if name not in parameters:
            raise ValueError(
                f"{page.name} has no parameter {name!r}{suggestion(name, parameters)}; "
                f"it takes {', '.join(parameters) or 'none'}"
            )
    values = {name: parameters[name].read(text) for name, text in given.items()}
    settings = {name: parameter.default for name, parameter in parameters.items()} | values
    for name in dict.fromkeys([*values, *parameters]):  # blame a given value first
        parameters[name].check(settings)
    return values


def as_typed(value: object, separator: str = ",") -> str:
    """A value as one would give it to -p."""
    return separator.join(map(str, _items(value)))


def run_command(chapter: str, settings: dict[str, Any]) -> str:
    """The command that reruns a chapter with these settings."""
    options = (("-p", f"{name}={as_typed(value)}") for name, value in settings.items())
    return shlex.join(["lifelaws", "run", chapter, *(word for pair in options for word in pair)])


def _items(value: object) -> list[Any]:
    if value is None:
        return []
    return value if isinstance(value, list) else [value]


def _repeats(values: list[Any]) -> bool:
    return len(set(values)) < len(values)


def _existing_file(name: str, text: str) -> str:
    path = Path(text).expanduser().absolute()  # the chapter runs in another folder
    if not path.is_file():
        raise ValueError(f"{name} must name a file, and there is none at {path}")
    return str(path)
