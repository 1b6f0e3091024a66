"""Names the values, in the files or on the command line, that lie outside their entry's range."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from nodalrules.compute.data.note_log import NAMES, ROWS, SPAN
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.binding import Source
from nodalrules.compute.plan.eras import Era
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.plan.step import Step
from nodalrules.problems import warning

Range = tuple[float, float]
# The rounding of a posted value can take it this far past an end.
_SLIGHT = 0.05
_FIX = "It is used as it stands. Check its unit, and empty a cell that stands for no value."


def range_of(plan: Plan, step: Step) -> Range | None:
    """The range of a value that the user supplies: its entry's, or that of the one it reads."""
    entry = step.node.entry if step.node else None
    is_supplied = step.sources or (entry and entry.pinned and entry.kind != "parameter")
    if entry is None or not is_supplied:
        return None
    chain = (each for key in plan.rules.aliases(entry.key) if (each := plan.rules.entry(key)))
    ends = next(
        (each.attributes["range"] for each in (entry, *chain) if "range" in each.attributes), None
    )
    return None if ends is None else (float(ends[0]), float(ends[1]))


def report_out_of_range(
    computation: Computation, era: Era, ranged: Iterable[tuple[Step, Range]]
) -> None:
    """A column that feeds several entries is judged by the widest of their ranges."""
    widest: dict[Source, Range] = {}
    for step, (low, high) in ranged:
        for source in (Source(each.column, each.grain) for each in step.sources):
            known = widest.get(source, (low, high))
            widest[source] = min(low, known[0]), max(high, known[1])
        if step.node and step.expr.is_Rational and not low <= step.expr <= high:
            entry = step.node.entry
            message = f"{entry.column} is {float(step.expr):,.10g}, {_outside((low, high))}."
            fix = "It is used as it stands. Check its unit: a share of 98% is 0.98."
            computation.note_log.add(
                warning("outside-range", message, entry.place, fix, [entry.column])
            )
    for source, ends in widest.items():
        _report_column(computation, era, source, ends)


def _report_column(computation: Computation, era: Era, source: Source, ends: Range) -> None:
    table = computation.dataset.grain_tables.get(source.grain)
    if table is None or source.column not in table.columns:
        return
    is_timed = table.rows.time is not None
    part = table.rows.between(era.start, era.end) if is_timed else slice(None)
    values = table.columns[source.column][part]
    if not len(values) or not (
        np.fmin.reduce(values) < ends[0] or np.fmax.reduce(values) > ends[1]
    ):
        return
    outside = np.zeros(table.rows.size, dtype=bool)
    outside[part] = (values < ends[0]) | (values > ends[1])
    if table.rows.time is not None:
        start, end = computation.note_log.window
        outside &= (table.rows.time >= start) & (table.rows.time < end)
    key = next(iter(table.rows.grain.keys), None)
    whose = f", for {NAMES}" if key else ""
    message = f"{source.column} is {_outside(ends)} on {ROWS}{SPAN}{whose}."
    place = table.place(source.column, int(np.argmax(outside)))
    problem = warning("outside-range", message, place, _FIX, [source.column])
    computation.note_log.count(problem, table.rows, outside, key, era.start if is_timed else None)


def report_moved_out_of_range(
    computation: Computation, grain: str, steps: Mapping[Plan, Step]
) -> None:
    """A column moves by the difference of two formulas, so one far from both can go astray."""
    ranged = {plan: ends for plan, step in steps.items() if (ends := range_of(plan, step))}
    if not ranged:
        return
    rows = computation.rows(grain)
    values = computation.by_plan(grain, {plan: steps[plan].moved for plan in ranged})
    for era, part in computation.eras.slices(rows):
        if (ends := ranged.get(era.plan)) and (node := steps[era.plan].node):
            outside = np.zeros(rows.size, dtype=bool)
            outside[part] = (values[part] < ends[0] - _SLIGHT) | (values[part] > ends[1] + _SLIGHT)
            name = node.entry.column
            message = f"Moved by the chosen rules, {name} is {_outside(ends)} on {ROWS}{SPAN}."
            fix = (
                f"The files' {name} may be far from what its parts give. Leave the column out to "
                "compute it afresh."
            )
            problem = warning("outside-range", message, fix=fix, subject=[name])
            computation.note_log.count(problem, rows, outside, part=era.start)


def _outside(ends: Range) -> str:
    return f"outside its range of {ends[0]:,.10g} to {ends[1]:,.10g}"
