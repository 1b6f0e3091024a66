"""Which of the files' columns are published values of a step, and how each is recomputed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

from nodalrules.compute.notes.provenance import DOUBTFUL
from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import MISSING, Expr, Word
from nodalrules.memo import remembered
from nodalrules.rules.node import Node

MONEY = "$"


@dataclass(frozen=True)
class Check:
    """How one era recomputes an entry. `parts` are the steps that it rests on, deepest first."""

    node: Node
    expr: Expr
    parts: Sequence[Step]

    @property
    def unconfirmed(self) -> list[str]:
        """The entries on the way to it whose formulas no text confirms."""
        nodes = [self.node, *(step.node for step in self.parts if step.how != "given")]
        return [node.entry.column for node in nodes if node and node.entry.unconfirmed]

    @property
    def rounded_inputs(self) -> list[Source]:
        """None for a solver, or for an amount or a rounded result, whose inputs count as exact."""
        exprs = [self.expr, *(step.expr for step in self.parts)]
        is_exact = is_amount(self.node) or "round" in self.node.entry.attributes
        if is_exact or any(algebra.instances(each, algebra.Solve) for each in exprs):
            return []
        numbers = (step for step in self.parts if step.node and step.node.type == "number")
        return [source for step in numbers for source in step.sources]


@dataclass(frozen=True, eq=False)
class Published:
    """One published column, with its check in each era that can recompute it.

    One that `is_upstream` belongs to a methodology that the subject reads, and is only a step here.
    """

    node: Node
    sources: tuple[Source, ...]
    checks: dict[Plan, Check]
    is_upstream: bool = False

    @property
    def name(self) -> str:
        return self.node.entry.name

    @property
    def grain(self) -> str:
        return self.node.grain or ""

    @property
    def is_result(self) -> bool:
        return self.node.entry.is_result and not self.is_upstream

    @property
    def is_money(self) -> bool:
        return is_amount(self.node)

    @property
    def is_charge(self) -> bool:
        return is_charge(self.node)

    @property
    def expr(self) -> Expr:
        """The files' values, also in the eras that cannot recompute them."""
        given = (algebra.Given(Word(each.column), Word(each.grain)) for each in self.sources)
        return reduce(algebra.Fallback, given)

    def computed(self, plan: Plan) -> Expr:
        return self.checks[plan].expr if plan in self.checks else MISSING


def is_amount(node: Node) -> bool:
    """A result in dollars, or one in any currency that somebody is charged or paid."""
    return node.entry.is_result and (node.unit == MONEY or is_charge(node))


def is_charge(node: Node) -> bool:
    return bool(node.entry.attributes.keys() & {"charged_to", "paid_to"})


def candidates(plan: Plan) -> Iterator[tuple[Node, list[Source]]]:
    """The subject's entries that have both a formula and a column in the files."""
    rules = plan.rules
    for entry in rules.methodologies[rules.subject].entries.values() if rules.stands else ():
        node = rules.node(entry.key)
        is_comparable = node.type in ("number", "flag") and entry.name == entry.column
        if node.formulas and is_comparable and (sources := plan.bindings.sources(node)):
            yield node, sources


@remembered
def _check(plan: Plan, key: str) -> Check | None:
    """None where the files cannot feed the formula, or would feed it its own value."""
    if not plan.rules.stands or plan.rules.entry(key) is None:
        return None
    node = plan.rules.node(key)
    step, own = plan.defined(node), plan.bindings.sources(node)
    # An amount may still have a value on the rows whose branch needs no absent column.
    if not node.formulas or (step.lack and not is_amount(node)):
        return None
    parts = plan.reach([step.expr])
    if any(source in own for part in parts for source in part.sources):
        return None
    return Check(node, step.expr, parts)


def published_columns(eras: Eras) -> list[Published]:
    """An amount is among them even if nothing can recompute it, so that it cannot go unseen."""
    nodes: dict[tuple[str, str], Node] = {}
    sources: dict[tuple[str, str], dict[Source, None]] = {}
    found = [each for era in eras.live for each in candidates(era.plan)]
    for node, own in [*_amounts_of_other_eras(eras), *found]:
        nodes[node.key, node.grain or ""] = node
        sources.setdefault((node.key, node.grain or ""), {}).update(dict.fromkeys(own))
    columns = []
    for (key, grain), node in nodes.items():
        by_plan = {era.plan: _check(era.plan, key) for era in eras.live}
        checks = {plan: each for plan, each in by_plan.items() if each and each.node.grain == grain}
        if checks or is_amount(node):
            columns.append(Published(node, tuple(sources[key, grain]), checks))
    return [*_upstream_columns(columns), *columns]


def _upstream_columns(columns: Sequence[Published]) -> Iterator[Published]:
    """Determinants of other methodologies, such as a period's price beside those of its runs."""
    taken = {each.name for each in columns}
    found: dict[tuple[str, str], Published] = {}
    for plan, check in (each for column in columns for each in column.checks.items()):
        # The parts of a moved column include steps under the old rules, which are no entries.
        entries = (each for each in check.parts if plan.rules.entry(each.key))
        for step in (each for each in entries if each.how == "given"):
            node = plan.rules.node(plan.rules.aliases(step.key)[-1])
            if node.entry.methodology == plan.rules.subject or node.entry.name in taken:
                continue
            if node.type != "number" or is_amount(node) or node.grain != step.grain:
                continue
            if (own := _check(plan, node.key)) and _is_beyond_doubt(plan, own):
                first = Published(node, step.sources, {}, is_upstream=True)
                found.setdefault((node.key, node.grain or ""), first).checks[plan] = own
    yield from found.values()


def _is_beyond_doubt(plan: Plan, check: Check) -> bool:
    """Whether a period's value follows from its own rows in the files, with nothing assumed.

    A total over other keys does not, since a party's files seldom hold the whole market.
    """
    grains = plan.rules.market.grains
    own = grains[check.node.grain or ""]
    if own.period is None or check.unconfirmed or algebra.instances(check.expr, algebra.Solve):
        return False
    for step in check.parts:
        if step.how in ("default", "table") or algebra.instances(step.expr, algebra.Solve):
            return False
        if step.node and step.how != "given" and step.node.entry.provenance in DOUBTFUL:
            return False
        if any(not set(grains[each.grain].keys) <= set(own.keys) for each in step.sources):
            return False
    return any(step.sources for step in check.parts)


def _amounts_of_other_eras(eras: Eras) -> Iterator[tuple[Node, list[Source]]]:
    """Charges that the files give for days on which the rules have no such charge."""
    book = eras.rulebook
    for grain, table in eras.dataset.grain_tables.items():
        for column in table.columns:
            key = f"{book.subject}.{column}"
            if not any(era.plan.rules.stands and era.plan.rules.entry(key) for era in eras.live):
                node = book.node_of_any_era(key)
                if node and is_amount(node) and node.grain == grain:
                    yield node, [Source(column, grain)]


def determinants_of(column: Published, columns: Sequence[Published]) -> list[Published]:
    """The other published columns that one rests on, each after those that it rests on itself."""
    by_key = {each.node.key: each for each in columns}
    # The subject reads an upstream column under a key of its own.
    by_source = {source: each for each in columns if each.is_upstream for source in each.sources}
    found: dict[Published, None] = {}
    seen = {column}

    def visit(upper: Published) -> None:
        for step in (step for check in upper.checks.values() for step in check.parts):
            upstream = (by_source[source] for source in step.sources if source in by_source)
            if (lower := by_key.get(step.key) or next(upstream, None)) and lower not in seen:
                seen.add(lower)
                visit(lower)
                found[lower] = None

    visit(column)
    return list(found)
