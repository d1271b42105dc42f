"""Rewrite an exercise's given cell with other values, as its `vary` metadata allows."""

import ast
import json
import zlib
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import numpy as np

from lifelaws.publishing.course.exercises import Exercise

Given = tuple[str, ...]  # the code of each given cell
Edit = tuple[ast.expr, str]  # a literal, and the code that takes its place

TRIES = 200  # draws without a new result, after which we take it that there is none
GAP_SPREAD = 0.5  # standard deviation of the logarithm of the factor that stretches a gap


def published(exercise: Exercise) -> Given:
    return tuple(cell.source for cell in exercise.given)


def in_one_line(given: Given) -> str:
    """The statements of the given cells, without comments."""
    return "; ".join(ast.unparse(node) for source in given for node in ast.parse(source).body)


def variants(exercise: Exercise, seed: int) -> Iterator[Given]:
    """Endless variants, which depend on the seed and the exercise alone.

    None is the published one, and none comes twice until the others are used up.
    """
    random = np.random.default_rng([seed, zlib.crc32(exercise.label.encode())])
    seen = {published(exercise)}
    while True:
        draws = (_draw(exercise, random) for _ in range(TRIES))
        if new := next((given for given in draws if given not in seen), None):
            seen.add(new)
            yield new
        elif len(seen) > 1:
            seen = {published(exercise)}
        else:
            raise ValueError(f"`vary` allows {exercise} only its published values")


def _draw(exercise: Exercise, random: np.random.Generator) -> Given:
    try:
        cells = exercise.given
        return tuple(vary(cell.source, cell.metadata.get("vary", {}), random) for cell in cells)
    except ValueError as error:
        raise ValueError(f"in {exercise}, {error}") from None


def vary(source: str, rules: dict[str, Any], random: np.random.Generator) -> str:
    """The code of a cell, with a new value for each name in `rules`. Comments stay."""
    values = {
        node.targets[0].id: node.value
        for node in ast.parse(source).body
        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name)
    }
    edits: list[Edit] = []
    data: list[ast.Constant] = []
    for name, rule in rules.items():
        if name not in values:
            raise ValueError(f"`vary` names {name}, but the cell has no line `{name} = ...`")
        value = values[name]
        if rule == "jitter":
            if len(numbers := _listed_numbers(value)) < 3:
                raise ValueError(f"`jitter` needs {name} to be a list of three or more numbers")
            data += numbers
        else:
            edits.append(_chosen(name, value, rule, random))
    return _edited(source, edits + (_jittered(data, random) if data else []))


def _chosen(name: str, value: ast.expr, rule: object, random: np.random.Generator) -> Edit:
    match rule:
        case "seed":
            return value, str(random.integers(1, 1_000_000))
        case {"from": first, "to": last, "step": step} if (
            0 < float(step) <= (float(last) - float(first))
        ):
            first, last, step = (Decimal(str(number)) for number in (first, last, step))
            return value, f"{first + step * int(random.integers(int((last - first) / step) + 1)):f}"
        case [_, *_]:
            choice = rule[int(random.integers(len(rule)))]
            if isinstance(choice, str) and _is_number(value):  # YAML reads 1e-3 as text
                choice = float(choice)
            if isinstance(choice, list):  # keep a call around the list, as in np.array([...])
                value = next((n for n in ast.walk(value) if isinstance(n, ast.List)), value)
            text = isinstance(choice, str)
            return value, json.dumps(choice, ensure_ascii=False) if text else repr(choice)
    raise ValueError(
        f"the rule for {name} must be a list of choices, a range {{from, to, step}}, "
        f"`jitter` or `seed`, not {rule!r}"
    )


def _is_number(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)


def _listed_numbers(value: ast.expr) -> list[Any]:
    lists = (node for node in ast.walk(value) if isinstance(node, ast.List | ast.Tuple))
    return [item for each in lists for item in each.elts if _is_number(item)]


def _jittered(data: list[Any], random: np.random.Generator) -> list[Edit]:
    """Stretch the gaps between the values at random.

    The new values keep the old ones' order, ties and decimals, and stay within their range, so
    they still agree with any stopping time, threshold or other list that the cell gives.
    """
    old = sorted({node.value for node in data})
    if len(old) < 2:
        raise ValueError("`jitter` needs data that are not all equal")
    decimals = max(-int(Decimal(str(value)).as_tuple().exponent) for value in old)
    gaps, new = np.diff(old), np.array(old)
    for _ in range(TRIES):
        stretched = gaps * random.lognormal(0, GAP_SPREAD, len(gaps))
        below, above = gaps[[0, -1]] * random.random(2)
        places = np.cumsum([below, *stretched, above])
        drawn = np.round(old[0] + (old[-1] - old[0]) * places[:-1] / places[-1], decimals)
        if len(set(drawn)) == len(old):
            new = drawn
            break
    texts = {was: f"{now:.{max(decimals, 0)}f}" for was, now in zip(old, new, strict=True)}
    return [(node, texts[node.value]) for node in data]


def _edited(source: str, edits: list[Edit]) -> str:
    code = source.encode()  # Python counts columns in bytes
    starts = np.cumsum([0, *map(len, code.splitlines(keepends=True))])
    for node, text in sorted(edits, key=lambda edit: (-edit[0].lineno, -edit[0].col_offset)):
        assert node.end_lineno and node.end_col_offset
        start = starts[node.lineno - 1] + node.col_offset
        end = starts[node.end_lineno - 1] + node.end_col_offset
        code = code[:start] + text.encode() + code[end:]
    return code.decode()
