"""Formula text to a tree of terms. Only a whitelist of syntax passes, and nothing is evaluated."""

from __future__ import annotations

import ast
import re
import warnings
from dataclasses import replace
from fractions import Fraction

from nodalrules.formula.operators import OPERATORS
from nodalrules.formula.spreadsheet import split_number, translated
from nodalrules.formula.syntax import MAX_DEPTH, MAX_TERMS, Term, number_in
from nodalrules.problems import NodalRulesError, error
from nodalrules.spec.nodes import Text

MAX_LENGTH = 10_000
MAX_EXPONENT = 64


def _python_operator(sign: str) -> type:
    match ast.parse(f"a {sign} b", mode="eval").body:
        case ast.BinOp(op=op) | ast.Compare(ops=[op]):
            return type(op)
    raise ValueError(f"{sign} does not stand between two values.")


# The operators that stand between two values, by Python's node for their sign.
_INFIX = {
    _python_operator(each.notation.text): name
    for name, each in OPERATORS.items()
    if each.notation.form in ("left", "pair")
}
_HINTS: dict[type, str] = {
    ast.BitXor: "Write a power as a ** b.",
    ast.BitAnd: "Write `and`.",
    ast.BitOr: "Write `or`.",
    ast.Attribute: "To read another methodology's entry, declare it with `from`.",
    ast.Tuple: "Write numbers without commas, and check the brackets of each function.",
    ast.List: "Group with round brackets.",
    ast.Set: "Group with round brackets.",
}


def parse(text: str) -> Term:
    """
    >>> parse("max(a, 2 * b)").names
    ('a', 'b')
    """
    source = text if isinstance(text, Text) else Text(text)
    try:
        return _Parser(source).parse()
    except NodalRulesError as fault:
        (problem,) = fault.problems
        if problem.code != "bad-syntax" or not (fix := rewriting(source)):
            raise
        raise NodalRulesError(replace(problem, fix=fix)) from None


def rewriting(text: str) -> str:
    """A fix for a formula that is written as in a spreadsheet, or nothing."""
    if (written := translated(text)) is None:
        return ""
    try:
        _Parser(Text(written)).parse()
    except NodalRulesError:
        return ""
    return f"Write `{written}`."


class _Parser:
    """Turns Python's own syntax tree into terms, refusing all that is not listed here."""

    def __init__(self, source: Text) -> None:
        self.source = source
        self.indent = len(source) - len(source.lstrip())
        self.line = re.sub(r"\s", " ", source.strip())

    def fault(self, code: str, message: str, offset: int, fix: str) -> Exception:
        return error(code, message, self.source.place_at(self.indent + offset), fix)

    def too_deep(self) -> Exception:
        message = f"The formula is nested over {MAX_DEPTH} deep."
        return self.fault("too-large", message, 0, "Give its parts names of their own.")

    def parse(self) -> Term:
        if len(self.line) > MAX_LENGTH:
            message = f"The formula is over {MAX_LENGTH:,} characters long."
            raise self.fault("too-large", message, 0, "Give its parts names of their own.")
        self.check_characters()
        if (offset := split_number(self.line)) is not None:
            message = "This number has a comma in it, and would be read as two."
            fix = "Take the comma out, or put a space after it if two numbers are meant."
            raise self.fault("bad-syntax", message, offset, fix)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                tree = ast.parse(self.line, mode="eval")
        except (SyntaxError, ValueError) as fault:
            offset = max((getattr(fault, "offset", 0) or len(self.line)) - 1, 0)
            fix = "Look for a missing operator, `=` in place of `==`, or an `if` with no `else`."
            raise self.fault(
                "bad-syntax", "The formula cannot be read from here.", offset, fix
            ) from None
        except (RecursionError, MemoryError):
            raise self.too_deep() from None
        return self.term(tree.body, 1)

    def check_characters(self) -> None:
        opened: list[int] = []
        quote = ""
        for offset, character in enumerate(self.line):
            if quote or character in "'\"":
                quote = "" if character == quote else quote or character
            elif character == "#" or not character.isascii() or not character.isprintable():
                fix = "Use plain operators and straight quotes, and put remarks in `description`."
                raise self.fault("bad-syntax", f"A formula cannot hold {character!r}.", offset, fix)
            elif character == "(":
                opened.append(offset)
                if len(opened) > MAX_DEPTH:
                    raise self.too_deep()
            elif character == ")":
                if not opened:
                    fix = "Remove it, or add the bracket that it closes."
                    raise self.fault(
                        "unbalanced-bracket", "This bracket was never opened.", offset, fix
                    )
                opened.pop()
        if opened:
            fix = "Close it. Inside { }, quote a formula that holds a comma."
            raise self.fault("unbalanced-bracket", "This bracket is never closed.", opened[-1], fix)

    def offset(self, node: ast.AST) -> int:
        column: int = getattr(node, "col_offset", 0)
        return column if self.line.isascii() else len(self.line.encode()[:column].decode())

    def written(self, node: ast.AST) -> str:
        start, end = getattr(node, "col_offset", 0), getattr(node, "end_col_offset", 0)
        return self.line.encode()[start:end].decode()

    def term(self, node: ast.AST, depth: int) -> Term:
        if depth > MAX_DEPTH:
            raise self.too_deep()

        def made(
            op: str, *args: ast.AST | Term, value: Fraction | str | bool | None = None
        ) -> Term:
            terms = [arg if isinstance(arg, Term) else self.term(arg, depth + 1) for arg in args]
            return Term(op, tuple(terms), value, self.source, self.indent + self.offset(node))

        match node:
            case ast.Constant(value=bool(flag)):
                return made("flag", value=flag)
            case ast.Constant(value=str(text)):
                return made("text", value=text)
            case ast.Constant(value=int() | float() as number):
                return made("number", value=self.number(number, node))
            case ast.Name(id=name):
                return made("name", value=name)
            case ast.UnaryOp(op=ast.UAdd()):
                return self.term(node.operand, depth + 1)
            case ast.UnaryOp(op=ast.USub() | ast.Not()):
                return made("neg" if isinstance(node.op, ast.USub) else "not", node.operand)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                terms: list[ast.AST | Term] = []
                left: ast.AST = node
                while isinstance(left, ast.BinOp) and isinstance(left.op, ast.Add | ast.Sub):
                    right = self.term(left.right, depth + 1)
                    subtracted = replace(right, op="neg", args=(right,), value=None)
                    terms.append(subtracted if isinstance(left.op, ast.Sub) else right)
                    left = left.left
                return made("+", left, *reversed(terms))
            case ast.BinOp() if type(node.op) in _INFIX:
                return self.limited(made(_INFIX[type(node.op)], node.left, node.right))
            case ast.BoolOp():
                return made("and" if isinstance(node.op, ast.And) else "or", *node.values)
            case ast.IfExp():
                return made("if", node.test, node.body, node.orelse)
            case ast.Compare(ops=[ast.In() | ast.NotIn() as test], comparators=[choices]):
                listed = choices.elts if isinstance(choices, ast.Tuple | ast.List) else [choices]
                if not listed:
                    fix = "List the choices, as in x in (1, 2)."
                    raise self.fault("bad-syntax", "The list is empty.", self.offset(choices), fix)
                among = made("in", node.left, *listed)
                return among if isinstance(test, ast.In) else made("not", among)
            case ast.Compare() if all(type(op) in _INFIX for op in node.ops):
                sides = [self.term(side, depth + 1) for side in (node.left, *node.comparators)]
                links = [
                    made(_INFIX[type(op)], *sides[at : at + 2]) for at, op in enumerate(node.ops)
                ]
                return links[0] if len(links) == 1 else self.limited(made("and", *links))
            case ast.Call(func=ast.Name(id=name)) if all(each.arg for each in node.keywords):
                named = [made("keyword", each.value, value=each.arg) for each in node.keywords]
                return made("call", *node.args, *named, value=name)
        hint = _HINTS.get(
            type(getattr(node, "op", node)), "docs/specs.md lists what a formula may use."
        )
        if isinstance(node, ast.Call) and not isinstance(node.func, ast.Attribute | ast.Name):
            hint = "To multiply, write * before the bracket."
        written = self.written(node)[:60]
        raise self.fault(
            "bad-syntax", f"`{written}` is not part of the language.", self.offset(node), hint
        )

    def number(self, number: float, node: ast.AST) -> Fraction:
        digits = self.written(node).lower().partition("e")[0]
        if not 1e-30 <= number <= 1e30 and digits.strip("0._"):
            message = "A number must be 0 or lie between 1e-30 and 1e30."
            raise self.fault("too-large", message, self.offset(node), "Check its exponent.")
        return Fraction(repr(number))

    def limited(self, term: Term) -> Term:
        if term.op == "**" and abs(number_in(term.right) or Fraction(0)) > MAX_EXPONENT:
            raise error(
                "too-large", f"An exponent is over {MAX_EXPONENT}.", term.right.place, "Lower it."
            )
        # A chained comparison repeats its middle terms, so nesting them doubles the size.
        if term.op == "and" and term.extent[1] > MAX_TERMS:
            raise self.too_deep()
        return term
