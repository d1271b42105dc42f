"""The lint of typed numbers: each is checked by `stated`, or listed as given and so no result."""

import ast
import re
from collections.abc import Iterator

from nbformat import NotebookNode

from lifelaws._base.typed_numbers import typed_numbers
from lifelaws.publishing.book import syntax_nodes

CONTEXT = 35  # characters quoted on each side of a number
CAPTION_POSITION = {"say": 0, "show": 1, "table": 2}
# Blocks of code, a directive's opening line and options, targets, and the numbers of a list.
MARKUP = re.compile(
    r"^ *```\w*\n(?<=[a-z]\n).*?^ *```|^ *[`:]{3,}\{(?:grid|solution)[^\n]*|^ *:[\w-]+:[^\n]*"
    r"|^\([\w.-]+\)=|^ *\d+\. |^ *[`:]{3,}(?:\{[\w-]+\})?",
    re.MULTILINE | re.DOTALL,
)


def unchecked_numbers(notebook: NotebookNode) -> Iterator[str]:
    """A message for each number that nothing accounts for, and for each stale check or entry."""
    code = list(syntax_nodes(notebook))
    passages = [" ".join(text.split()) for text in _prose(notebook, code)]
    phrases = [" ".join(phrase.split()) for phrase in _stated(code)]
    given = str(notebook.metadata.get("given_numbers", "")).split()
    used = set()
    for passage in passages:
        checked = [
            range(*match.span())
            for phrase in phrases
            for match in _as_words(phrase).finditer(passage)
        ]
        for number in typed_numbers(passage):
            if number.routine or any(number.start in span for span in checked):
                continue
            used.add(number.text)
            if number.text not in given:
                around = passage[max(0, number.start - CONTEXT) : number.start + CONTEXT]
                yield f'{number.text} is typed in the prose, and nothing checks it: "…{around}…"'
    for phrase in phrases:
        if not any(map(_as_words(phrase).search, passages)):
            yield f'the code checks "{phrase}", which the prose does not say'
    for entry in given:
        if entry not in used:
            yield f"given_numbers lists {entry}, which the prose does not need"


def _as_words(phrase: str) -> re.Pattern[str]:
    """A phrase, but not as part of longer numbers: "21 units" is not found in "121 units"."""
    return re.compile(rf"(?<![\d])(?<!\d[.,]){re.escape(phrase)}(?![.,]?(?<=[\d.,])\d)")


def _prose(notebook: NotebookNode, code: list[ast.AST]) -> Iterator[str]:
    """The page's Markdown, its captions and alt text, and the literal words that its code shows."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            yield MARKUP.sub("", cell.source)
        options = cell.metadata.get("mystnb", {})
        yield options.get("figure", {}).get("caption", "")
        yield options.get("image", {}).get("alt", "")
    for node in code:
        match node:
            case ast.Assign(targets=[ast.Name(id="caption")], value=value):
                yield _literal(value)
            case ast.Call(func=ast.Name(id=name)) if name in CAPTION_POSITION:
                yield from map(_literal, node.args[CAPTION_POSITION[name] :][:1])
                yield from (_literal(each.value) for each in node.keywords if each.arg == "caption")


def _literal(node: ast.expr) -> str:
    """The fixed words of an expression that makes text, with … for each computed part."""
    match node:
        case ast.Constant(value=str(text)):
            return text
        case ast.JoinedStr(values=parts):
            return "".join(map(_literal, parts))
        case ast.BinOp(left=first, right=second) | ast.IfExp(body=first, orelse=second):
            return f"{_literal(first)} {_literal(second)}"
    return "…"


def _stated(code: list[ast.AST]) -> Iterator[str]:
    for node in code:
        match node:
            case ast.Call(func=ast.Name(id="stated"), args=[phrase, *_]):
                yield _literal(phrase)
