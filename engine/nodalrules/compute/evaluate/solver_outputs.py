"""Takes in what a solver returns, and refuses what is not as its plugin and the spec promise."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import polars as pl

from nodalrules.compute.data.grain_table import GrainTable, Part, merge
from nodalrules.compute.data.rows import Rows, stacked, united
from nodalrules.compute.evaluate.evaluator import Evaluator
from nodalrules.plugin import Solution, Solver, Table
from nodalrules.problems import NodalRulesError, error, listing, warning
from nodalrules.rules.node import Node
from nodalrules.spec.market import Grain

_TEXTS = (pl.String, pl.Categorical, pl.Enum)


def _failed(solver: Solver, gave: str) -> NodalRulesError:
    message = f"The solver {solver.name} gave {gave}."
    return error("plugin-failed", message, fix="Mend the plugin.", subject=[solver.name])


def check_solution(solver: Solver, solution: Solution, readers: Iterable[Node]) -> None:
    """`readers` are the entries that take its outputs."""
    if not isinstance(solution, Solution):
        raise _failed(solver, f"{type(solution).__name__}, not a Solution")
    for grain, frame in solution.tables.items():
        if not isinstance(frame, pl.DataFrame):
            raise _failed(solver, f"{grain} rows that are not a polars DataFrame")
    for node in readers:
        _check_output(solver, solution, node)


def _check_output(solver: Solver, solution: Solution, node: Node) -> None:
    entry = node.entry
    output = str(entry.solver).partition(".")[2] or entry.column
    having = {grain: frame for grain, frame in solution.tables.items() if output in frame.columns}
    if having and node.grain not in solution.tables:
        grains = " or ".join(having)
        message = (
            f"{entry.name} has one value for each {node.grain}, but the solver {solver.name} "
            f"gives {output} for each {grains}."
        )
        raise error("grain-mismatch", message, entry.place, f"Give it the grain {grains}.")
    if node.grain is None or node.grain not in having:
        return
    column = having[node.grain][output]
    if column.null_count() == len(column):
        return
    is_text = column.dtype in _TEXTS
    if not (is_text or column.dtype.is_numeric() or column.dtype in (pl.Boolean, pl.Date)):
        raise _failed(solver, f"{output} as {column.dtype}, not as a number, text, flag or date")
    is_number = node.type != "text" and (node.shape.unit is not None or entry.is_result)
    if is_text and is_number:
        message = f"The solver {solver.name} gives text for {entry.name}, which is not text."
        raise error("type-mismatch", message, entry.place, "Add `type: text`, or mend the plugin.")
    if node.type == "text" and not is_text:
        message = f"{entry.name} is text, but the solver {solver.name} gives {column.dtype} for it."
        raise error("type-mismatch", message, entry.place, "Correct its type, or mend the plugin.")


def part_of(solver: Solver, name: str, frame: pl.DataFrame, parent: Evaluator) -> Part:
    grain = parent.market.grain(name)
    for key in grain.columns:
        if key not in frame.columns or frame[key].has_nulls():
            raise _failed(solver, f"{name} rows with no {key}")
    if grain.time:
        _check_zone(solver, frame[grain.time], parent)
    part = Part.of(Table(f"the solver {solver.name}", frame), grain)
    _check_periods(solver, grain, part.rows, parent)
    for column, values in part.columns.items():
        if isinstance(values, np.ndarray) and (is_infinite := np.isinf(values)).any():
            part.columns[column] = np.where(is_infinite, np.nan, values)
    return part


def _check_zone(solver: Solver, times: pl.Series, parent: Evaluator) -> None:
    if not isinstance(times.dtype, pl.Datetime):
        raise _failed(solver, f"{times.name} as {times.dtype}, not as a Datetime")
    if times.dtype.time_zone is None and parent.clock.zone != "UTC":
        message = f"The solver {solver.name} gave {times.name} with no zone. It is taken as UTC."
        fix = "Give the column its zone in the plugin."
        parent.note_log.add(warning("solver-zone", message, fix=fix, subject=[solver.name]))


def _check_periods(solver: Solver, grain: Grain, rows: Rows, parent: Evaluator) -> None:
    if grain.period is None:
        return
    is_inside = parent.clock.floor(rows.times, grain.period) != rows.times
    if is_inside.any():
        when = parent.clock.text(int(rows.times[is_inside][0]))
        raise _failed(solver, f"a row at {when}, which is not the start of any {grain.time}")


def merged(solver: Solver, parts: list[Part], parent: Evaluator) -> GrainTable:
    """The parts of one grain, from all the calls of a solver."""
    grain = parts[0].rows.grain
    stack: Rows = stacked(grain, [part.rows for part in parts])
    if len(parts) > 1 and united(stack)[0].size < stack.size:
        message = (
            f"The files span a change in the rules of {solver.name}, which gives one {grain.name} "
            "row for both sides."
        )
        raise error(
            "mixed-rules",
            message,
            fix="Choose one set of rules with --as-of, or run each period apart.",
        )
    table = merge(grain, parts, {}, parent.clock, parent.note_log)
    if table.clashes:
        raise _failed(solver, f"one {grain.name} row two values of {listing(table.clashes)}")
    return table
