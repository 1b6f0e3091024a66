"""Finds the parameters whose values lie outside their own `range`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np
from sympy import Symbol

from nodalrules.formula import algebra
from nodalrules.formula.kernel import compile_kernel
from nodalrules.formula.printing import number_text
from nodalrules.formula.runtime import NAN, Values
from nodalrules.plugin import Calendar
from nodalrules.problems import NodalRulesError, Place, Problem, Severity
from nodalrules.rules.entry import Entry
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Ruleset


def range_problems(
    rules: Ruleset, entries: Iterable[Entry], severity: Severity
) -> Iterator[Problem]:
    """A parameter is checked whatever gives it its value: a number, a table or other parameters."""
    for entry in filter(_has_range, entries):
        try:
            *parts, _ = rules.upstream([entry.key])
        except NodalRulesError:
            continue
        # A value that is out of range because one of its parts is has no cause of its own.
        if not any(_outside(rules, key, severity) for key in parts):
            yield from filter(None, [_outside(rules, entry.key, severity)])


def _has_range(entry: Entry) -> bool:
    ends = entry.attributes.get("range")
    is_current = entry.kind == "parameter" and entry.name == entry.column
    return bool(is_current and ends and ends[0] <= ends[1])


def _outside(rules: Ruleset, key: str, severity: Severity) -> Problem | None:
    entry = rules.node(key).entry
    if not _has_range(entry):
        return None
    nodes = [rules.node(each) for each in rules.upstream([key])]
    axes = list(dict.fromkeys(axis for it in nodes if it.table for axis in it.table.axes))
    values = np.broadcast_to(_values(rules, nodes, axes), [len(it.labels) for it in axes])
    low, high = entry.attributes["range"]
    slack = 1e-12 * max(abs(low), abs(high))
    outside = np.argwhere((values < low - slack) | (values > high + slack))
    if not len(outside):
        return None
    cell = tuple(outside[0])
    labels = ", ".join(f"{it.name} {it.labels[at]}" for it, at in zip(axes, cell, strict=True))
    return _problem(nodes, float(values[cell]), labels, severity)


def _values(rules: Ruleset, nodes: list[Node], axes: list[Calendar]) -> Values:
    """The last node's value, with a dimension for each axis of the tables that it rests on."""
    steps = tuple((each.key, each.expr) for each in nodes if each.expr is not None)
    kernel = compile_kernel((Symbol(nodes[-1].key),), steps, rules.registry)
    shape = [len(axis.labels) for axis in axes]
    cells = dict(zip(axes, np.indices(shape).reshape(len(axes), -1) if axes else (), strict=True))
    leaves = []
    for leaf in kernel.leaves:
        table = rules.node(leaf.name).table if algebra.is_reference(leaf) else None
        leaves.append(table.values[tuple(cells[axis] for axis in table.axes)] if table else NAN)
    (values,) = kernel(leaves)
    return np.reshape(values, shape) if np.size(values) > 1 else np.ravel(values)[0]


def _problem(nodes: list[Node], value: float, cell: str, severity: Severity) -> Problem:
    entry = nodes[-1].entry
    low, high = entry.attributes["range"]
    amount = f"{number_text(value)} {nodes[-1].unit}".strip()
    message = (
        f"{entry.name} is {amount}{f' for {cell}' if cell else ''}, outside its range of "
        f"{number_text(low)} to {number_text(high)}."
    )
    fix = "Correct the value, or restate `range` in a draft if it is meant."
    if high <= 1 and low <= value / 100 <= high:
        fix = f"Write a share as a fraction: {number_text(value)}% is {number_text(value / 100)}."
    return Problem("outside-range", message, _cause(nodes), fix, severity, (entry.name,))


def _cause(nodes: list[Node]) -> Place:
    """Where the user states the parameter, or else the nearest one that it is made from."""
    entries = (each.entry for each in reversed(nodes))
    return min(
        entries, key=lambda it: (it.revision.bundled, it.revision.status == "in-force")
    ).place
