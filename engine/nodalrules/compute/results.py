"""A methodology's results as tables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from nodalrules.compute.data.columns import to_series
from nodalrules.compute.data.dataset import Dataset
from nodalrules.compute.data.note_log import NoteLog
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.notes.causes import once_for_each_cause
from nodalrules.compute.notes.empty_results import (
    report_empty_inputs,
    report_empty_results,
    why_nothing,
)
from nodalrules.compute.notes.odd_rows import report_unknown_codes
from nodalrules.compute.notes.provenance import report_caveats
from nodalrules.compute.notes.unused_columns import report_unused_columns
from nodalrules.compute.plan.eras import Eras
from nodalrules.compute.plan.outputs import outputs_of, symbols_of
from nodalrules.compute.plan.planner import Plan
from nodalrules.formula.algebra import MISSING, Expr
from nodalrules.problems import NodalRulesError, Place, Problem
from nodalrules.rules.node import Node
from nodalrules.rules.rulebook import Rulebook

VERSION = "version"


@dataclass(frozen=True)
class Results:
    """`tables` is by grain, the default grain first. `nodes` has each table's value columns."""

    tables: dict[str, pl.DataFrame]
    nodes: dict[str, dict[str, Node]]
    note_log: NoteLog
    computation: Computation

    @property
    def notes(self) -> list[Problem]:
        return notes_of(self.computation.rulebook, self.computation.dataset.note_log, self.note_log)


def notes_of(book: Rulebook, *collected: NoteLog) -> list[Problem]:
    note_log = NoteLog()
    note_log.add(*book.notes)
    for each in collected:
        note_log.absorb(each)
    return once_for_each_cause(note_log.problems(book.clock))


def outputs(plan: Plan, show: Sequence[str] = ()) -> dict[str, tuple[Node, str]]:
    return outputs_of(plan.rules, show)


def has_values(table: pl.DataFrame, columns: Iterable[str]) -> bool:
    return any(table[name].null_count() < table.height for name in columns)


def result_nodes(eras: Eras, show: Sequence[str], require: bool) -> dict[str, dict[str, Node]]:
    """The value columns of each table, the default grain's first, which may have none."""
    standing = [era.plan.rules for era in eras.live if era.plan.rules.stands]
    for name in show if require and standing else ():
        if not any(rules.find(name) for rules in standing):
            standing[-1].require(name, Place(f"--show {name}"))
    nodes: dict[str, dict[str, Node]] = {
        rules.methodologies[rules.subject].grain or "": {} for rules in standing[-1:]
    }
    for rules in standing:
        for name, (node, grain) in outputs_of(rules, show).items():
            nodes.setdefault(grain, {})[name] = node
    return nodes


def compute_results(
    rulebook: Rulebook, dataset: Dataset, show: Sequence[str] = (), require: bool = True
) -> Results:
    """With `require`, tables with no value are left out, and it is an error if all are."""

    def wanted(plan: Plan) -> list[tuple[Expr, str]]:
        return list(symbols_of(plan.rules, tuple(show)).values())

    computation = Computation(rulebook, dataset, wanted)
    nodes = result_nodes(computation.eras, show, require)
    try:
        tables = {
            grain: _table(computation, grain, each, show) for grain, each in nodes.items() if each
        }
    except NodalRulesError as fault:
        # A solver's complaint about an empty value often starts from a code that is not known.
        for era in computation.eras.with_data:
            report_unknown_codes(computation, era, computation.used_steps(era.plan))
        found = computation.note_log.problems(rulebook.clock)
        causes = (each for each in found if each.code == "unknown-code")
        raise NodalRulesError(*fault.problems, *causes) from fault
    report_empty_inputs(computation)
    if require:
        results = {
            grain: [name for name in nodes[grain] if nodes[grain][name].entry.is_result]
            for grain in tables
        }
        if not any(has_values(table, results[grain]) for grain, table in tables.items()):
            raise NodalRulesError(*why_nothing(computation))
        tables = worth_showing(tables, nodes)
    tables = {grain: table for grain, table in tables.items() if table.height}
    report_caveats(computation)
    report_unused_columns(computation)
    return Results(
        tables, {grain: nodes[grain] for grain in tables}, computation.note_log, computation
    )


def worth_showing(
    tables: Mapping[str, pl.DataFrame], columns: Mapping[str, Iterable[str]]
) -> dict[str, pl.DataFrame]:
    """The main table, and the others that have any value."""
    main = next(iter(columns), None)
    return {
        grain: table
        for grain, table in tables.items()
        if grain == main or has_values(table, columns[grain])
    }


def _table(
    computation: Computation, grain: str, columns: Mapping[str, Node], show: Sequence[str]
) -> pl.DataFrame:
    def exprs(plan: Plan) -> list[Expr]:
        symbols = symbols_of(plan.rules, tuple(show))
        here = {name: symbol for name, (symbol, at) in symbols.items() if at == grain}
        return [here.get(name, MISSING) for name in columns]

    rows = computation.rows(grain)
    filled = dict(zip(columns, computation.filled(grain, exprs, len(columns)), strict=True))
    series = [
        to_series(name, each.values, columns[name].type, each.is_full)
        for name, each in filled.items()
    ]
    gappy = {name: each.values for name, each in filled.items() if not (each.is_full and rows.size)}
    report_empty_results(computation, grain, gappy, show)
    keys = (each for each in rows.frame(computation.clock) if each.name not in columns)
    return pl.DataFrame([*keys, *series, _versions(computation, grain)])


def _versions(computation: Computation, grain: str) -> pl.Series:
    slices = list(computation.eras.slices(computation.rows(grain)))
    versions = [era.version for era, _ in slices]
    labels = pl.Series(VERSION, versions, pl.Enum(list(dict.fromkeys(filter(None, versions)))))
    runs = (
        labels.new_from_index(at, part.stop - part.start) for at, (_, part) in enumerate(slices)
    )
    return pl.concat([labels.clear(), *runs], rechunk=False)
