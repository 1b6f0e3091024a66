"""Names the columns that the rules know, and that no result reads."""

from __future__ import annotations

from collections.abc import Sequence

from nodalrules.compute.data.note_log import NAMES
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Step
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.memo import remembered
from nodalrules.problems import Place, Problem, listing, note, warning
from nodalrules.rules.reading import noticed_keys

_NOT_NEEDED = note("unused-column", f"Not used, since no result needs them as inputs: {NAMES}.")


def report_unused_columns(computation: Computation) -> None:
    note_log, dataset = computation.note_log, computation.dataset
    eras = [era for era in computation.eras.live if era.plan.rules.stands]
    wanted = {era.plan: tuple(expr for expr, _ in computation.wanted(era.plan)) for era in eras}
    for plan, exprs in wanted.items():
        note_log.used |= _columns_read(plan, exprs)
    grains = computation.market.grains.values()
    keys = {name for each in grains for name in (*each.keys, *each.labels, *each.marked_by)}
    for grain, table in dataset.grain_tables.items() if eras else ():
        for column in () if grain in dataset.none else table.columns.keys() - keys:
            if (grain, column) not in note_log.used:
                file = min(
                    (each.name for each in table.origins if column in each.columns), default=""
                )
                found = (
                    _wasted(computation, *each, grain, column, file) for each in wanted.items()
                )
                note_log.unless_used(next(filter(None, found), _NOT_NEEDED), grain, column)


@remembered
def _columns_read(plan: Plan, exprs: tuple[Expr, ...]) -> set[tuple[str, str]]:
    """With those of results that lack another column, of which another message speaks."""
    steps = _reached(plan, exprs)
    given = [each for expr in exprs for each in algebra.instances(expr, algebra.Given)]
    sources = [source for step in steps for source in (*step.sources, *step.dated)]
    for entry in filter(None, map(plan.rules.entry, noticed_keys(plan.rules))):
        if not entry.formula and not (node := plan.rules.node(entry.key)).formulas:
            sources += plan.bindings.sources(node)
    return {(each.grain, each.column) for each in (*sources, *given)}


@remembered
def _reached(plan: Plan, exprs: tuple[Expr, ...]) -> list[Step]:
    return plan.reach(exprs)


def _wasted(
    computation: Computation,
    plan: Plan,
    exprs: tuple[Expr, ...],
    grain: str,
    column: str,
    file: str,
) -> Problem | None:
    """A warning, if the column was meant to count and something else has taken its place."""
    is_declared = column in computation.dataset.demand.declared.get(grain, ())
    columns = listing(computation.market.grains[grain].columns)
    for step, skipped in _stand_ins(plan, exprs):
        assert step.node is not None
        name = step.node.entry.column
        if column in step.node.entry.headers and not is_declared and step.grain:
            wanted = listing(computation.market.grains[step.grain].columns)
            message = f"Not used: {NAMES}, given by {columns}, since the rules read it by {wanted}."
            return warning("unused-column", message, Place(file), f"Give it by {wanted}.")
        if any(_would_read(each, grain, column, is_declared) for each in skipped):
            lacking = sorted(plan.lack(step.node.formulas[0], step.grain).columns - {column})
            needs = f"also needs {listing(lacking)}" if lacking else f"cannot read it by {columns}"
            message = f"Not used: {NAMES}, since the first formula of {name} {needs}."
            return warning("unused-column", message, Place(file), "`nodalrules show` gives it.")
    return None


@remembered
def _stand_ins(plan: Plan, exprs: tuple[Expr, ...]) -> list[tuple[Step, Sequence[Step]]]:
    """Each step that is not read from the files, with those that its first formula would read."""
    found: list[tuple[Step, Sequence[Step]]] = []
    for step in _reached(plan, exprs):
        if step.node and not step.sources and step.node.entry.kind != "parameter":
            is_second_best = step.how in ("otherwise", "default") and step.node.formulas
            found.append((step, plan.reach(step.node.formulas[:1]) if is_second_best else ()))
    return found


def _would_read(step: Step, grain: str, column: str, is_declared: bool) -> bool:
    if any((each.grain, each.column) == (grain, column) for each in step.sources):
        return True
    return bool(not is_declared and step.node and column in step.node.entry.headers)
