"""Searches for inputs on which two formulas differ."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from sympy import Symbol

from nodalrules.analysis.diff import remarks
from nodalrules.compute.data.columns import to_python
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.gathering import function_of, on_one_row
from nodalrules.formula.kernel import compile_kernel
from nodalrules.formula.readback import expr_text
from nodalrules.formula.runtime import Floats, code_of
from nodalrules.plugin import Calendar
from nodalrules.registry import Registry
from nodalrules.rules.node import Node

CASES = 20_000
_SECOND_ROW = " (second row)"


def differing_case(
    before: Expr, after: Expr, kind: str, node_of: Callable[[str], Node], registry: Registry
) -> tuple[remarks.DifferingCase | None, float]:
    """Such inputs, if any are found, and the share of cases with two unequal values.

    Parameters keep their own values in the first half of the cases.
    """
    sides = (_on_two_rows(before, node_of), _on_two_rows(after, node_of))
    kernel = compile_kernel(sides, (), registry)
    nodes = {
        leaf: node_of(leaf.name.removesuffix(_SECOND_ROW))
        for leaf in kernel.leaves
        if algebra.is_reference(leaf)
    }
    fixed = {
        leaf: float(node.expr)
        for leaf, node in nodes.items()
        if node.entry.kind == "parameter" and node.expr is not None and node.expr.is_Rational
    }
    parts = list(algebra.parts(algebra.AllOf(*sides)))
    written = [abs(part.p) / part.q for part in parts if part.is_Rational and abs(part) < 1e30]
    marks = np.array([0.0, 1.0, -1.0, *written, *fixed.values()])
    words = [part.name for part in parts if isinstance(part, algebra.Word)]
    random = np.random.default_rng(0)
    columns = [
        _sample(leaf, nodes.get(leaf), marks, words, registry, random) for leaf in kernel.leaves
    ]
    for leaf, column in zip(kernel.leaves, columns, strict=True):
        column[: CASES // 2] = fixed.get(leaf, column[: CASES // 2])
    old, new = (np.broadcast_to(each, CASES) for each in kernel(columns))
    differs = ~np.isclose(old, new, rtol=1e-7, atol=1e-7, equal_nan=True)
    if not differs.any():
        return None, 0.0
    # A case in which both have a value, and round numbers, make the plainest example.
    awkward = 10_000 * (np.arange(CASES) >= CASES // 2) + 1000 * (np.isnan(old) | np.isnan(new))
    awkward += sum((column < 0) + (column != np.round(column, 2)) * 1 for column in columns)
    case = int(np.flatnonzero(differs)[np.argmin(awkward[differs])])
    inputs = tuple(
        (expr_text(leaf), to_python(column[case], _type(leaf, nodes.get(leaf), registry)))
        for leaf, column in zip(kernel.leaves, columns, strict=True)
    )
    found = remarks.DifferingCase(inputs, to_python(old[case], kind), to_python(new[case], kind))
    return found, float((differs & ~np.isnan(old + new)).mean())


def _on_two_rows(expr: Expr, node_of: Callable[[str], Node]) -> Expr:
    """The expression where each sum or mean gathers two rows."""

    def gathered(gather: Expr) -> Expr:
        first = on_one_row(gather)
        own = (key for key in algebra.references(first) if node_of(key).grain == gather.source)
        second = first.xreplace({Symbol(key): Symbol(key + _SECOND_ROW) for key in own})
        return function_of(gather).on_two_rows(first, second)

    return expr.xreplace({each: gathered(each) for each in algebra.instances(expr, algebra.Gather)})


def _labels(leaf: Expr, registry: Registry) -> tuple[str, ...] | tuple[int, ...]:
    found = isinstance(leaf, algebra.Fact) and registry.functions.items.get(leaf.called)
    return found.labels if isinstance(found, Calendar) else ()


def _type(leaf: Expr, node: Node | None, registry: Registry) -> str:
    if node:
        return node.type
    is_text = any(isinstance(label, str) for label in _labels(leaf, registry))
    return "text" if is_text else "number"


def _sample(
    leaf: Expr,
    node: Node | None,
    marks: Floats,
    words: list[str],
    registry: Registry,
    random: np.random.Generator,
) -> Floats:
    labels = _labels(leaf, registry)
    if node and node.type in ("text", "flag"):
        labels = (0, 1) if node.type == "flag" else node.shape.codes or (*words, "other")
    if labels:
        codes = [code_of(label) if isinstance(label, str) else float(label) for label in labels]
        return np.asarray(random.choice(codes, CASES))
    spread = random.integers(-20, 100, CASES) * 10.0 ** random.integers(-2, 4, CASES)
    # Thresholds are where < parts from <=, so the formulas' own numbers are tried often.
    near = random.choice(marks, CASES) + random.choice([0, 0, 0, 0.001, -0.001, 1, -1], CASES)
    values = np.where(random.random(CASES) < 0.4, near, np.round(spread, 2))
    if node and "range" in node.entry.attributes:
        low, high = node.entry.attributes["range"]
        inside = low + (high - low) * random.integers(0, 101, CASES) / 100
        values = np.where((values < low) | (values > high), inside, values)
    return values
