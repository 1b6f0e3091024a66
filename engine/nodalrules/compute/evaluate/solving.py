"""Calls solver plugins on the rows of each era that uses them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import polars as pl

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT, Clock
from nodalrules.compute.data.columns import to_python, to_series
from nodalrules.compute.data.grain_table import GrainTable, Part
from nodalrules.compute.evaluate.evaluator import Evaluator
from nodalrules.compute.evaluate.solver_outputs import check_solution, merged, part_of
from nodalrules.compute.memory import release_freed
from nodalrules.compute.plan.column_adjustment import BEFORE
from nodalrules.compute.plan.eras import Era
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.kernel import compile_kernel
from nodalrules.plugin import Solution, Solver, SolverInput
from nodalrules.problems import NodalRulesError, Problem, error
from nodalrules.rules.node import Node
from nodalrules.rules.signature import declaration, is_constant

_UTC = Clock("UTC")


def solve(call: algebra.Solve, parent: Evaluator) -> dict[str, GrainTable]:
    """The solver's outputs by grain, over all the eras whose rules make this same call."""
    solver = parent.rulebook.registry.functions.get(call.plugin)
    assert isinstance(solver, Solver)
    parts = _outputs(solver, call, parent)
    parent.dataset.solved_cells.append(sum(part.cells for each in parts.values() for part in each))
    release_freed()
    return {grain: merged(solver, each, parent) for grain, each in parts.items()}


def _outputs(solver: Solver, call: algebra.Solve, parent: Evaluator) -> dict[str, list[Part]]:
    parts: dict[str, list[Part]] = {}
    readers = [node for era in parent.eras.live for node in _readers(era.plan, call)]
    # The arguments' frames are gone before the outputs are converted, which lowers the peak.
    for solution in list(_solutions(solver, call, parent)):
        check_solution(solver, solution, dict.fromkeys(readers))
        parent.note_log.add(*solution.notes)
        parent.note_log.recurring.add(solution.recurring)
        for grain, frame in solution.tables.items():
            if frame.height:
                parts.setdefault(grain, []).append(part_of(solver, grain, frame, parent))
    return parts


def _solutions(solver: Solver, call: algebra.Solve, parent: Evaluator) -> Iterator[Solution]:
    arguments = call.arguments
    eras = [era for era in parent.eras.live if _makes(era.plan, call)]
    plans = {era.plan for era in eras}
    # The arguments get rows of their own, since the solver may add to those of the same grain.
    inner = parent.branch(
        lambda plan: [
            (each.value, each.grain) for each in arguments if each.grain and plan in plans
        ]
    )
    varying = [
        each
        for each in arguments
        if not each.grain and any(each.name not in _constants([each], plan) for plan in plans)
    ]
    for argument in varying:
        _check_may_vary(solver, argument)
    release_freed()
    tables = {}
    # Rows may come from another solver, which is best run before any frame takes up memory.
    rows_by_grain = {each.grain: inner.rows(each.grain) for each in arguments if each.grain}
    for grain, rows in rows_by_grain.items():
        here = [
            each
            for each in arguments
            if each.grain == grain or (each in varying and rows.time is not None)
        ]
        tables[grain] = rows, _frame(inner, grain, here, plans, solver.categorical_keys)

    is_whole = not (solver.by_day and parent.dataset.has_several_days)
    first, last = parent.dataset.solver_spans.get(solver.name, (MIN_INSTANT, MAX_INSTANT))
    for start, end, constants in _stretches(parent.eras.live, eras, arguments):
        start, end = max(start, first), min(end, last)
        given = {
            grain: frame if rows.time is None else frame[rows.between(start, end)]
            for grain, (rows, frame) in tables.items()
        }
        timed = [
            given[grain].height
            for grain, (rows, _) in tables.items()
            if rows.time is not None and (rows.size or parent.dataset.has_rows(grain))
        ]
        if start >= end or (timed and not any(timed)):
            continue
        release_freed()
        yield _called(solver, SolverInput(given, constants, parent.clock.zone, is_whole))


def _frame(
    on: Evaluator,
    grain: str,
    arguments: Sequence[algebra.Argument],
    plans: set[Plan],
    categorical: bool,
) -> pl.DataFrame:
    rows = on.rows(grain)

    def exprs(plan: Plan) -> list[Expr]:
        used = plan in plans or rows.time is None
        return [each.value if used else algebra.MISSING for each in arguments]

    values = zip(arguments, on.evaluate(grain, exprs, len(arguments)), strict=True)
    columns = {each.name: to_series(each.name, column, each.value_type) for each, column in values}
    del values
    release_freed()
    return pl.DataFrame(rows.frame(_UTC, labels=False, categorical=categorical).to_dict() | columns)


def _check_may_vary(solver: Solver, argument: algebra.Argument) -> None:
    """Files may give a parameter by date, so only a plan shows that it is a constant."""
    declared = declaration(solver, argument.name)
    if declared and is_constant(declared):
        message = (
            f"The argument {argument.name} changes with the hour or the date, where the solver "
            f"{solver.name} takes one value for all rows."
        )
        fix = "Give it a single value, which a dated revision may change."
        raise NodalRulesError(Problem("grain-mismatch", message, fix=fix, subject=(argument.name,)))


def _makes(plan: Plan, call: algebra.Solve) -> bool:
    return any(_readers(plan, call))


def _readers(plan: Plan, call: algebra.Solve) -> Iterator[Node]:
    """The entries that are outputs of this call."""
    keys = [entry.key for entry in plan.rules.entries() if entry.solver]
    if plan.base is not plan.rules:
        keys += [entry.key + BEFORE for entry in plan.base.entries() if entry.solver]
    for key in keys:
        node = plan.step(key).node
        side = plan.before if key.endswith(BEFORE) else plan
        expr = side.defined(node).expr if node else algebra.MISSING
        if node and call in algebra.instances(
            expr if side is plan else plan.movement.as_before(expr), algebra.Solve
        ):
            yield node


def _constants(arguments: Sequence[algebra.Argument], plan: Plan) -> dict[str, Any]:
    constants = {}
    for argument in arguments:
        leaves = algebra.leaves(argument.value)
        if all(algebra.is_reference(leaf) and plan.step(leaf.name).constant for leaf in leaves):
            kernel = compile_kernel((argument.value,), (), plan.rules.registry)
            value = kernel([plan.kernels.constant(leaf.name) for leaf in kernel.leaves])[0]
            constants[argument.name] = to_python(value, argument.value_type)
    return constants


def _stretches(
    live: Sequence[Era], using: Sequence[Era], arguments: Sequence[algebra.Argument]
) -> Iterator[tuple[int, int, Mapping[str, Any]]]:
    """Neighbouring eras with equal constants are one call, so an estimator sees them whole."""
    start = MIN_INSTANT
    constants = [_constants(arguments, era.plan) if era in using else None for era in live]
    for at, here in enumerate(constants):
        last = at + 1 == len(live)
        if last or constants[at + 1] != here:
            end = MAX_INSTANT if last else live[at + 1].start
            if here is not None:
                yield start, end, here
            start = end


def _called(solver: Solver, given: SolverInput) -> Solution:
    try:
        return solver.call(given)
    except NodalRulesError:
        raise
    except Exception as fault:
        message = f"The solver {solver.name} failed: {fault!r}."
        raise error(
            "plugin-failed",
            message,
            fix="Check the arguments that the spec gives it; --debug shows where.",
        ) from fault
