"""Explains a value that a file gives, and how the chosen rules move it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from sympy import Symbol

from nodalrules.analysis.explain.cells import Cell, Explainer
from nodalrules.analysis.explain.result import Explanation, value_text
from nodalrules.compute.data.columns import to_python
from nodalrules.compute.evaluate.given import origin_rows
from nodalrules.compute.plan.column_adjustment import BEFORE
from nodalrules.compute.plan.metered import share_of
from nodalrules.compute.plan.step import Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word
from nodalrules.formula.readback import expr_text
from nodalrules.problems import listing
from nodalrules.rules.node import Node

_MOVED = "The file's value, plus the chosen formula, minus the old one that made the file."
_KEPT = "The chosen rules define it differently, but {}, so the file's value is kept."


def explain_given(
    builder: Explainer, found: Explanation, step: Step, cell: Cell, depth: int
) -> Explanation | None:
    """None if no file has the column for this row."""
    assert step.node is not None
    names = [(Word(each.column), Word(each.grain)) for each in step.sources]
    supplied = cell.values([algebra.Supplied(*each) for each in names])
    if 1 not in supplied:
        return None
    source, leaf = step.sources[supplied.index(1)], algebra.Given(*names[supplied.index(1)])
    grain_table, row = cell.computation.dataset.grain_tables[source.grain], cell.row
    if grain_table.rows is not cell.rows:
        row = int(origin_rows(source.column, grain_table, cell.rows, cell.computation)[row])
    raw, moved = cell.values([leaf, algebra.MISSING if step.moved is None else step.moved])
    value = to_python(raw, step.node.type)
    header = "" if source.column == step.node.entry.column else f"The column is {source.column}."
    if step.node.entry.is_metered and (share := share_of(grain_table.rows.grain, cell.rows.grain)):
        header = f"{header} This is {share} of the file's reading for a longer period.".strip()
    found = replace(
        found, how="given", source=str(grain_table.place(source.column, row) or ""), detail=header
    )
    if found.value is None:
        unknown = f"The cell holds {value}, which the rules do not know."
        return replace(found, detail="The cell is empty." if value is None else unknown)
    if step.moved is None:
        return found
    if np.isnan(moved):
        is_lacking = cell.plan.lack(step.moved, step.grain)
        why = "the files lack the parts that differ" if is_lacking else "a part of it is empty"
        return replace(found, detail=_KEPT.format(why))
    given = replace(found, name=f"given {source.column}", value=value, description="", row="")
    return _moved(builder, found, given, step, cell, depth)


def published_value(node: Node, cell: Cell) -> float | None:
    """What the files give for an entry that is recomputed all the same."""
    sources = cell.plan.bindings.sources(node)
    values = cell.values([algebra.Given(Word(each.column), Word(each.grain)) for each in sources])
    return next((value for value in values if not np.isnan(value)), None)


def _moved(
    builder: Explainer, found: Explanation, given: Explanation, step: Step, cell: Cell, depth: int
) -> Explanation:
    assert step.node is not None
    assert step.moved is not None
    owner, leaves = step.node.entry.methodology, algebra.leaves(step.moved)
    numbers = dict(zip(leaves, cell.values(leaves), strict=True))
    # What has one value under both rules cancels, and would only clutter the formula.
    same = {
        old: Symbol(old.name.removesuffix(BEFORE))
        for old in filter(algebra.is_reference, leaves)
        if old.name.endswith(BEFORE)
        and numbers.get(Symbol(old.name.removesuffix(BEFORE))) == numbers[old]
    }
    expr = step.moved.xreplace(same)
    if isinstance(expr, algebra.Given):
        return replace(found, detail=_KEPT.format("no part that the files give differs"))
    leaves = algebra.leaves(expr)
    labels, texts = {}, {}
    for leaf in leaves:
        node = cell.plan.step(leaf.name).node if algebra.is_reference(leaf) else step.node
        kind = (
            node.type
            if node and not isinstance(leaf, algebra.Gather | algebra.Supplied)
            else "number"
        )
        texts[leaf] = value_text(
            to_python(numbers[leaf] if leaf in numbers else cell.values([leaf])[0], kind)
        )
        label = expr_text(leaf, lambda key: builder.name(key, owner))
        labels[leaf] = f"given {label}" if isinstance(leaf, algebra.Given) else label
    used = [
        each.name
        for each in leaves
        if algebra.is_reference(each) and not cell.plan.step(each.name).lack
    ]
    cancelled = [builder.name(each.name, owner) for each in same.values() if each not in leaves]
    detail = _MOVED
    if cancelled:
        detail += f" {listing(cancelled)}: equal under both, as far as the files show."
    causes = cell.plan.movement.causes(step.key)
    return replace(
        found,
        how="moved",
        formula=_worded(expr, labels),
        filled=_worded(expr, texts),
        detail=detail,
        revision=", ".join(dict.fromkeys(causes.values())) or step.node.entry.revision.id,
        citation=" ".join(step.node.entry.citation.split()),
        parts=(given, *(builder.entry(key, cell, depth - 1, owner) for key in used))
        if depth
        else (),
        trimmed=not depth,
    )


def _worded(expr: Expr, words: Mapping[Expr, str]) -> str:
    """An expression with each leaf in given words, the file's own value first."""
    ordered = sorted(words, key=lambda leaf: not isinstance(leaf, algebra.Given))
    marks = {leaf: Symbol(f"_{at:04}") for at, leaf in enumerate(ordered)}
    texts = {mark.name: words[leaf] for leaf, mark in marks.items()}
    return expr_text(
        expr.xreplace(marks), lambda key: f"({texts[key]})" if texts[key][0] == "-" else texts[key]
    )
