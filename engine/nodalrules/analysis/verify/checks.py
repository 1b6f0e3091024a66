"""Which steps the files both give and allow to be computed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr, Word
from nodalrules.memo import remembered
from nodalrules.rules.node import Node


@dataclass(frozen=True)
class Check:
    """One entry of one era that the files both give and allow to be computed."""

    node: Node
    expr: Expr
    sources: Sequence[Source]
    parts: Sequence[Step]

    @property
    def published(self) -> Expr:
        return reduce(
            algebra.Fallback,
            (algebra.Given(Word(each.column), Word(each.grain)) for each in self.sources),
        )

    @property
    def confirmed(self) -> bool:
        nodes = [self.node, *(step.node for step in self.parts if step.how != "given")]
        return not any(node and node.entry.unconfirmed for node in nodes)

    @property
    def rounded_inputs(self) -> list[Source]:
        """None where the rules round the result, whose inputs are then exact, or for a solver."""
        exprs = [self.expr, *(step.expr for step in self.parts)]
        if "round" in self.node.entry.attributes or any(
            algebra.instances(each, algebra.Solve) for each in exprs
        ):
            return []
        return [
            source
            for step in self.parts
            if step.node and step.node.type == "number"
            for source in step.sources
        ]


def candidates(plan: Plan) -> Iterator[tuple[Node, list[Source]]]:
    rules = plan.rules
    for entry in rules.methodologies[rules.subject].entries.values() if rules.stands else ():
        node = rules.node(entry.key)
        if (
            node.formulas
            and node.type in ("number", "flag")
            and entry.name == entry.column
            and (sources := plan.bindings.sources(node))
        ):
            yield node, sources


@remembered
def checks_of(plan: Plan) -> dict[str, Check]:
    checks = {}
    for node, sources in candidates(plan):
        step = plan.defined(node)
        parts = plan.reach([step.expr])
        circular = any(source in sources for part in parts for source in part.sources)
        if not (step.lack or circular):
            checks[node.entry.name] = Check(node, step.expr, sources, parts)
    return checks


def checked_exprs(plan: Plan) -> list[tuple[Expr, str]]:
    checks = checks_of(plan).values()
    return [
        (expr, each.node.grain or "") for each in checks for expr in (each.expr, each.published)
    ]
