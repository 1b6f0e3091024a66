"""The rules of one date, entry by entry."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product

import polars as pl

from nodalrules.analysis.remembering import remembering
from nodalrules.formula.printing import formula_text
from nodalrules.problems import Problem, error, note
from nodalrules.result import Result
from nodalrules.rules.choice import Rules
from nodalrules.rules.node import Node, solver_terms
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.tables import Lookup

_COLUMNS = (
    "name",
    "kind",
    "definition",
    "unit",
    "grain",
    "description",
    "revision",
    "citation",
    "provenance",
    "unconfirmed",
)


@dataclass(frozen=True)
class ShowResult(Result):
    """`frame` has a row an entry, results first. `cells` has every cell of the parameter tables."""

    view = "show"

    methodology: str
    version: str
    frame: pl.DataFrame
    cells: pl.DataFrame
    notes: Sequence[Problem]
    _rules: Ruleset = field(repr=False, compare=False)
    _nodes: Sequence[Node] = field(repr=False, compare=False)


def current_instant(book: Rulebook) -> int:
    """Now, or the last era in which the rules stood."""
    now = time.time_ns() // 1000
    return now if book.ruleset(book.selection(now)).stands else book.latest()


def standing_rules(book: Rulebook) -> Ruleset:
    rules = book.chosen(current_instant(book))
    if not rules.stands:
        fix = f"`nodalrules timeline {book.subject}` shows its dates."
        raise error(
            "no-rule", f"No rule of {book.subject} is in force under the chosen rules.", fix=fix
        )
    return rules


@remembering
def show(
    methodology: str, variable: str | None = None, *, rules: Rules | None = None
) -> ShowResult:
    """Today's rules, or the last that stood. With `variable`, only it and what it is made of."""
    book = Rulebook(methodology, rules)
    ruleset, instant = standing_rules(book), current_instant(book)
    if variable is None:
        own = [entry.key for entry in ruleset.methodologies[methodology].entries.values()]
        roots, owners = [*ruleset.results(), *own], {methodology}
    else:
        roots = [ruleset.require(variable)]
        owners = {key.rpartition(".")[0] for key in ruleset.aliases(roots[0])}
    keys = list(dict.fromkeys(roots if variable else ruleset.results()))
    for waiting in (roots, []):
        for key in keys:
            keys += [
                used
                for used in ruleset.node(key).uses
                if used not in keys and used.rpartition(".")[0] in owners
            ]
        keys += [key for key in dict.fromkeys(waiting) if key not in keys]
    nodes = [ruleset.node(key) for key in keys]
    notes = list(book.notes)
    if not book.ruleset(book.selection(time.time_ns() // 1000)).stands:
        notes.append(
            note(
                "no-rule",
                f"{methodology} is not in force today; these are its last rules.",
                fix="Choose others with --as-of.",
            )
        )
    frame = pl.DataFrame(
        [_row(node, ruleset) for node in nodes], dict.fromkeys(_COLUMNS, pl.String), orient="row"
    )
    tables = [table_cells(node.entry.name, node.table) for node in nodes if node.table]
    cells = pl.concat(tables, how="diagonal") if tables else pl.DataFrame()
    return ShowResult(methodology, book.version(instant) or "", frame, cells, notes, ruleset, nodes)


def definition_text(node: Node, rules: Ruleset) -> str:
    """An entry's definition, in the spec language."""
    entry = node.entry
    text = formula_text(entry.formula) if entry.formula else ""
    if node.table:
        text = f"table by {' and '.join(axis.name for axis in node.table.axes)}"
    elif entry.source:
        text = f"from {entry.source}"
    elif entry.default:
        text = f"by default {formula_text(entry.default)}"
    elif entry.solver:
        name, _, output = entry.solver.partition(".")
        use = rules.methodologies[entry.methodology].solvers[name]
        arguments = ", ".join(
            f"{argument}={formula_text(term)}" for argument, term in solver_terms(use).items()
        )
        text = f"{output or entry.column} of {use.plugin}({arguments})"
    if "round" in entry.attributes:
        text = f"round({text}, {entry.attributes['round']})"
    return f"{text}; otherwise {formula_text(entry.otherwise)}" if entry.otherwise else text


def _row(node: Node, rules: Ruleset) -> tuple[str | None, ...]:
    entry = node.entry
    source = rules.node(rules.aliases(node.key)[-1]).entry
    provenance = source.provenance if source.kind == "parameter" or source.default else None
    return (
        entry.name if entry.methodology == rules.subject else entry.key,
        "result" if entry.is_result else entry.kind,
        definition_text(node, rules),
        node.unit if node.type == "number" else node.type,
        node.grain,
        entry.description or source.description,
        entry.revision.id,
        entry.citation,
        ", ".join(sorted({node.table.layers[at].provenance for at in set(node.table.origins.flat)}))
        if node.table
        else provenance,
        entry.unconfirmed,
    )


def table_cells(name: str, table: Lookup) -> pl.DataFrame:
    rows = []
    for cell in product(*map(range, table.values.shape)):
        layer = table.layers[table.origins[cell]]
        labels = {
            axis.name: str(axis.labels[at]) for axis, at in zip(table.axes, cell, strict=True)
        }
        rows.append(
            {
                "name": name,
                **labels,
                "value": float(table.values[cell]),
                "revision": layer.revision.id,
                "provenance": layer.provenance,
            }
        )
    return pl.DataFrame(rows).fill_nan(None)
