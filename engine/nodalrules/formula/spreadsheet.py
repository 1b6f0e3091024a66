"""Translates a spreadsheet's habits into the formula language, for the fix that an error offers."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Iterator
from decimal import Decimal

_SIGNS = {
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    "\N{MULTIPLICATION SIGN}": "*",
    "\N{MIDDLE DOT}": "*",
    "\N{DIVISION SIGN}": "/",
    "\N{LESS-THAN OR EQUAL TO}": "<=",
    "\N{GREATER-THAN OR EQUAL TO}": ">=",
    "\N{NOT EQUAL TO}": "!=",
    "<>": "!=",
    "=>": ">=",
    "=<": "<=",
    "&&": " and ",
    "||": " or ",
    "^": "**",
    ";": ",",
    "[": "(",
    "]": ")",
}
_NUMBER = r"(?<![\w.])(?:\d+\.?\d*|\.\d+)"
_THOUSANDS = re.compile(r"(?<![\w.])[1-9]\d{0,2}(?:,\d{3})+(?![\d])")
_PERCENT = re.compile(rf"({_NUMBER})\s*%(?=\s*(?:$|[^\w\s(]|(?:if|else|and|or)\b))")
_UNIT = r"\$?/?(?:[kMG]Wh?|hours?|hrs?|h)\b"
_KEYWORDS = r"where|within|days|hours|at_most|absent"

# By name, with no dots, and number of arguments. `{0}` is the first argument, and `{all}` each.
_CALLS: dict[tuple[str, int | None], str] = {
    ("IF", 3): "{1} if {0} else {2}",
    ("IF", 2): "{1} if {0} else 0",
    ("IIF", 3): "{1} if {0} else {2}",
    ("IFERROR", 2): "{0} if has_value({0}) else {1}",
    ("IFNA", 2): "{0} if has_value({0}) else {1}",
    ("ISBLANK", 1): "not has_value({0})",
    ("ISNA", 1): "not has_value({0})",
    ("ISNUMBER", 1): "has_value({0})",
    ("NOT", 1): "not {0}",
    ("MIN", 1): "lowest({0})",
    ("MAX", 1): "highest({0})",
    ("MIN", None): "min({all})",
    ("MAX", None): "max({all})",
    ("SUM", 1): "sum({0})",
    ("AVERAGE", 1): "mean({0})",
    ("AVG", 1): "mean({0})",
    ("COUNT", 1): "count({0})",
    ("STDEV", 1): "stdev({0})",
    ("STDEVS", 1): "stdev({0})",
    ("SUMPRODUCT", 2): "sum({0} * {1})",
    ("ABS", 1): "abs({0})",
    ("SQRT", 1): "sqrt({0})",
    ("EXP", 1): "exp({0})",
    ("LN", 1): "log({0})",
    ("LOG", 1): "log({0}) / log(10)",
    ("LOG10", 1): "log({0}) / log(10)",
    ("LOG", 2): "log({0}) / log({1})",
    ("POWER", 2): "{0} ** {1}",
    ("POW", 2): "{0} ** {1}",
    ("INT", 1): "floor({0})",
    ("FLOOR", 1): "floor({0})",
    ("CEILING", 1): "ceil({0})",
    ("FLOOR", 2): "{1} * floor({0} / {1})",
    ("CEILING", 2): "{1} * ceil({0} / {1})",
    ("ROUND", None): "round({all})",
    ("MOD", 2): "{0} - {1} * floor({0} / {1})",
    ("NORMDIST", 4): "1 - normal_tail(({0} - {1}) / {2})",
    ("NORMSDIST", 1): "1 - normal_tail({0})",
    ("NORMSDIST", 2): "1 - normal_tail({0})",
    ("NORMINV", 3): "{1} + {2} * normal_tail_inverse(1 - {0})",
    ("NORMSINV", 1): "normal_tail_inverse(1 - {0})",
}
_JOINED = {"AND": " and ", "OR": " or ", "SUM": " + ", "PRODUCT": " * "}
# What these mean in lower case is the language's own.
_OWN = {"min", "max", "sum", "count", "stdev", "abs", "sqrt", "exp", "log", "floor", "round"}
FLAGS = {"TRUE": "True", "FALSE": "False", "true": "True", "false": "False"}


def translated(text: str) -> str | None:
    """The formula as the language writes it, or None if no habit in it is known.

    >>> translated("=IF(a<>2%, $7,500, 0)")
    '7500 if a != 0.02 else 0'
    """
    straight = re.sub("[\u201c\u201d]", '"', " ".join(text.split())).removeprefix("=")
    pieces = re.split(r"""("[^"]*"|'[^']*')""", straight)
    pieces[::2] = map(_plain, pieces[::2])
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = _Calls().visit(ast.parse("".join(pieces).strip(), mode="eval"))
        written = ast.unparse(tree).replace("'", '"')
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    return None if re.sub(r"[\s()'\"]", "", written) == re.sub(r"[\s()'\"]", "", text) else written


def _plain(text: str) -> str:
    for sign, plain in _SIGNS.items():
        text = text.replace(sign, plain)
    text = re.sub(r"\$\s*\d[\d,]*\d", lambda each: _without_commas(each[0]), text)
    for start, end in reversed(list(_sure_thousands(text))):
        text = text[:start] + text[start:end].replace(",", "") + text[end:]
    text = re.sub(rf"({_NUMBER})\s*{_UNIT}", r"\1", re.sub(r"\$\s*(?=[\d.])", "", text))
    text = _PERCENT.sub(lambda each: f"{Decimal(each[1]) / 100:f}", text)
    text = re.sub(
        r"(?i)\bnorm\.(s\.)?(dist|inv)|\bstdev\.s", lambda it: it[0].replace(".", ""), text
    )
    text = re.sub(r"\b(AND|OR|NOT|IN|ELSE)\s", lambda each: each[0].lower(), text)
    text = re.sub(r"(^|[(,])\s*(if|and|or)\(", lambda it: f"{it[1]}{it[2].upper()}(", text)
    return re.sub(rf"(\b(?:{_KEYWORDS})\s*=)|(?<![<>=!])=(?!=)", lambda it: it[1] or "==", text)


def _without_commas(amount: str) -> str:
    return _THOUSANDS.sub(lambda each: each[0].replace(",", ""), amount)


def _sure_thousands(text: str) -> Iterator[tuple[int, int]]:
    """Where a comma is surely inside a number: in no call, or where it parts no arguments."""
    for each in _THOUSANDS.finditer(text):
        if _enclosing_call(text, each.start()) is None or _is_split(text, each):
            yield each.span()


def _is_split(text: str, number: re.Match[str]) -> bool:
    call = (_enclosing_call(text, number.start()) or "").lower()
    is_spaced = call not in ("", "in") and ", " in text
    return bool(call) and (call in ("min", "max") or is_spaced or ",0" in number[0])


def split_number(text: str) -> int | None:
    """Where a number with commas would be read as several arguments, as in min(x, 7,500)."""
    bare = re.sub(r"""(["']).*?\1""", lambda each: "_" * len(each[0]), text)
    for each in _THOUSANDS.finditer(bare):
        call = _enclosing_call(bare, each.start())
        before, after = bare[: each.start()].rstrip(), bare[each.end() :].lstrip()
        # Two plain numbers side by side are of no use to min or max.
        stands_alone = before.endswith(("(", ",")) and after.startswith((")", ","))
        if call and (",0" in each[0] or (call in ("min", "max") and stands_alone)):
            return each.start()
    return None


def _enclosing_call(text: str, offset: int) -> str | None:
    """The name before the nearest open bracket."""
    depth = 0
    for at in range(offset - 1, -1, -1):
        depth += {")": 1, "(": -1}.get(text[at], 0)
        if depth < 0:
            name = re.search(r"(\w+)\s*$", text[max(at - 40, 0) : at])
            return name[1] if name and name[1] not in ("if", "else", "and", "or", "not") else None
    return None


class _Calls(ast.NodeTransformer):
    """Rewrites a spreadsheet's functions and flags."""

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Name(FLAGS.get(node.id, node.id))

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        match node:
            case ast.BinOp(
                ast.Constant(1),
                ast.Sub(),
                ast.BinOp(ast.Constant(1), ast.Sub(), ast.Call() as tail),
            ):
                return tail
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.func, ast.Name) or node.keywords or node.func.id in _OWN:
            return node
        name, args = node.func.id.upper(), [f"({ast.unparse(each)})" for each in node.args]
        is_density = name.endswith("DIST") and args[-1:] in (["(False)"], ["(0)"]) and len(args) > 1
        pattern = _CALLS.get((name, len(args))) or _CALLS.get((name, None))
        if pattern and not is_density:
            written = pattern.format(*args, all=", ".join(args))
        elif name in _JOINED and args:
            written = _JOINED[name].join(args)
        elif name == "AVERAGE" and args:
            written = f"({' + '.join(args)}) / {len(args)}"
        else:
            return node
        if len(written) > 10_000:
            raise ValueError(name)
        return ast.parse(written, mode="eval").body
