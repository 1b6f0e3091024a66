"""The step of an entry that the files have a column for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.column_adjustment import Movement
from nodalrules.compute.plan.metered import share_of
from nodalrules.compute.plan.step import Step
from nodalrules.compute.plan.step_graph import StepGraph
from nodalrules.compute.plan.unlisted import unlisted_value
from nodalrules.formula import algebra
from nodalrules.formula.algebra import MISSING, Expr, Word
from nodalrules.rules.node import Node


def given_step(
    plan: StepGraph, node: Node, sources: list[Source], movement: Movement | None = None
) -> Step:
    """With a `movement`, the column is moved by the change in the entry's formula."""
    unsupplied = _unsupplied(plan, node, sources)

    def where_supplied(given: Callable[[Expr], Expr], otherwise: Expr) -> Expr:
        for source in reversed(sources):
            names = Word(source.column), Word(source.grain)
            value = given(_own_part(plan, node, source, algebra.Given(*names)))
            if otherwise != MISSING:
                value = algebra.If(algebra.Supplied(*names), value, otherwise)
            otherwise = value
        return otherwise

    def known(column: Expr) -> Expr:
        codes = [Word(code) for code in node.shape.codes]
        return algebra.If(algebra.Among(column, *codes), column, MISSING) if codes else column

    rest = unsupplied.expr if unsupplied else MISSING
    if node.entry.is_listed and (unsupplied is None or unsupplied.constant):
        rest = unlisted_value(node, sources, rest)
    step = Step(
        node.key,
        node,
        "given",
        where_supplied(known, rest),
        makes_rows=_brings_rows(plan, node, sources),
        sources=tuple(sources),
        unsupplied=unsupplied,
    )
    if movement is None:
        return step
    given = where_supplied(known, MISSING)
    moved, changes = movement.moved(node, given)
    if moved == given:
        return step
    best = algebra.Fallback(moved, given)
    expr = best if rest == MISSING else where_supplied(lambda _: best, rest)
    expr, moved = (movement.redrawn(node, each) for each in (expr, moved))
    return replace(step, how="moved", expr=expr, moved=moved, changes=changes)


def _unsupplied(plan: StepGraph, node: Node, sources: list[Source]) -> Step | None:
    """The step for rows that no file gives the column for, if the files can feed one."""
    is_expected = all(source.partial for source in sources) or node.default is not None
    if not (is_expected or node.entry.is_listed) or (step := plan.defined(node)).lack:
        return None
    if is_expected and not _has_other_name(plan, node, sources):
        return step
    # Where the files list real values, a model of them must not fill in the other keys.
    return None if any(map(_is_modelled, (step, *plan.reach([step.expr])))) else step


def _has_other_name(plan: StepGraph, node: Node, sources: list[Source]) -> bool:
    """Whether the files that lack a solver's output give it as an entry that is `from` it."""
    if not node.entry.solver:
        return False
    rules = plan.rules
    borrowers = (each.key for each in rules.entries() if each.source)
    return any(
        source.partial and source not in sources
        for key in borrowers
        if node.key in rules.aliases(key)
        for source in plan.bindings.sources(rules.node(key))
    )


def _is_modelled(step: Step) -> bool:
    is_doubted = step.how != "given" and step.node and step.node.entry.unconfirmed
    return bool(is_doubted or algebra.instances(step.expr, algebra.Solved))


def _own_part(plan: StepGraph, node: Node, source: Source, column: Expr) -> Expr:
    """A reading for a longer period is shared out. Any other value holds throughout it."""
    grains = plan.rules.market.grains
    share = node.entry.is_metered and share_of(grains[source.grain], grains[node.grain or ""])
    return column * algebra.number(share) if share else column


def _brings_rows(plan: StepGraph, node: Node, sources: list[Source]) -> bool:
    grains = plan.rules.market.grains
    return any(
        node.entry.brings_rows or grains[each.grain].within(grains[node.grain or ""])
        for each in sources
        if plan.bindings.has_rows(each.grain)
    )
