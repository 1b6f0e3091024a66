"""The view of `show`: the rulebook of one date."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import product
from typing import Any

import polars as pl

from nodalrules.analysis.show import ShowResult
from nodalrules.document import Block, Detail, Document, Equation, Grid, Paragraph, Rule, Section
from nodalrules.formula.parser import parse
from nodalrules.plugin import Output, Shape
from nodalrules.problems import counted, listing
from nodalrules.rules.compose import Declared, Methodology
from nodalrules.rules.node import Node
from nodalrules.rules.tables import Lookup
from nodalrules.views.curves import Side, curve_sections
from nodalrules.views.definitions import definition, solver_arguments
from nodalrules.views.notation import formula
from nodalrules.views.postings import folded, posting_ids
from nodalrules.views.titles import dated_title

KINDS = {"result": "Results", "variable": "Variables", "parameter": "Parameters", "input": "Inputs"}


def output(result: ShowResult, shape: Shape) -> Output:
    tables = {"entries": result.frame}
    if result.cells.height:
        tables["cells"] = result.cells
    return Output("show", result.methodology, tables, result.notes, {"version": result.version})


def document(result: ShowResult) -> Document:
    rules = result._rules
    own = rules.methodologies[result.methodology]
    keys = {node.key for node in result._nodes}
    is_whole = keys >= {entry.key for entry in own.entries.values()}
    rows = list(zip(result.frame.iter_rows(named=True), result._nodes, strict=True))
    rows.sort(key=lambda each: is_whole and _is_borrowed(each[1]))
    sections = {
        kind: Section(
            title, [_rule(row, node, result, keys) for row, node in rows if row["kind"] == kind]
        )
        for kind, title in KINDS.items()
    }
    counts = listing(
        counted(len(section.blocks), kind) for kind, section in sections.items() if section.blocks
    )
    blocks: list[Block] = list(sections.values())
    blocks.insert(2, Section("Solvers", [Detail(lambda: _solvers(result), verbose=True)]))
    title = dated_title(rules)
    if is_whole:
        blocks.insert(1, Detail(lambda: curve_sections([Side(rules)])))
        blocks += [
            Section("Invariants", [_invariant(each, own) for each in own.invariants.values()]),
            Section("Revisions", [Detail(lambda: [_revisions(own)], verbose=True)]),
        ]
    else:
        title = f"{rows[0][0]['name']} in {title}"
    return Document(
        f"Rulebook: {result.methodology} as of {result.version}",
        title,
        blocks,
        subtitle=f"{counts}. Under each stands the revision that last stated it, and its source.",
        finding=own.summary and f"{own.summary.rstrip('.')}.",
    )


def _is_borrowed(node: Node) -> bool:
    return bool(node.entry.source and not node.entry.otherwise)


def _rule(row: dict[str, Any], node: Node, result: ShowResult, keys: Collection[str]) -> Rule:
    is_borrowed = _is_borrowed(node)
    measure = [row["unit"], row["grain"] and f"per {row['grain']}", row["provenance"]]
    measure = list(filter(None, measure))
    source = ": ".join(filter(None, [row["revision"], " ".join(row["citation"].split())]))
    brief = [Paragraph(f"[{', '.join(measure)}] {source}".removeprefix("[] "), small=True)]
    body: list[Block] = [
        Detail(lambda: () if is_borrowed else definition(node.entry, result._rules), brief)
    ]
    if node.table:
        body.append(_table(node.table))
    if row["unconfirmed"]:
        body.append(Paragraph(f"Unconfirmed: {row['unconfirmed']}", tone="doubtful"))
    body.append(Detail(lambda: [Paragraph(source, small=True)]))
    joint = " = " if node.entry.formula else ": "
    return Rule(
        row["name"],
        row["description"],
        body,
        gist=joint + row["definition"] if row["definition"] else "",
        tags=[f"from {node.entry.source}", *measure] if is_borrowed else measure,
        anchor=node.key,
        links=[(key.rpartition(".")[2], key) for key in node.uses if key in keys],
    )


def _table(table: Lookup) -> Grid:
    across = table.axes[0].name.replace("_", " ")
    layers = [table.layers[at] for at in sorted(set(table.origins.flat))]
    sources = listing((f"{each.revision.id} ({each.provenance})" for each in layers), 12)
    caption = f"A column for each {across}. The cells come from {sources}."
    return Grid(_laid_out(table), caption=caption, most=None)


def _laid_out(table: Lookup) -> pl.DataFrame:
    """A table as people print it: the first axis across, and runs of equal rows as one range."""
    across, *down = table.axes
    lines: list[tuple[list[str], list[str], list[float]]] = []
    for cell in product(*(range(len(axis.labels)) for axis in down)):
        labels = [str(axis.labels[at]) for axis, at in zip(down, cell, strict=True)]
        values = [float(table.values[(at, *cell)]) for at in range(len(across.labels))]
        if lines and lines[-1][2] == values and lines[-1][0][:-1] == labels[:-1]:
            lines[-1] = (lines[-1][0], labels, values)
        else:
            lines.append((labels, labels, values))
    rows = [
        [*("-".join(dict.fromkeys(ends)) for ends in zip(first, last, strict=True)), *values]
        for first, last, values in lines
    ]
    return pl.DataFrame(
        rows, [*(axis.name for axis in down), *map(str, across.labels)], orient="row"
    ).fill_nan(None)


def _solvers(result: ShowResult) -> Iterator[Rule]:
    rules = result._rules
    entries = (node.entry for node in result._nodes)
    used = ((each.methodology, each.solver.partition(".")[0]) for each in entries if each.solver)
    for methodology, name in dict.fromkeys(used):
        use = rules.methodologies[methodology].solvers[name]
        plugin = rules.registry.functions.get(str(use.plugin))
        yield Rule(
            name,
            plugin.description,
            list(solver_arguments(name, methodology, rules)),
            tags=[f"plugin {plugin.name}"],
            source=use.revision.id,
        )


def _invariant(invariant: Declared, own: Methodology) -> Rule:
    body = invariant.body
    trends = [
        f"{body.get('of')} {trend.replace('_', ' ')} {body[trend]}"
        for trend in ("never_rises_with", "never_falls_with")
        if trend in body
    ]
    lines = [Equation("", f"{trend}.") for trend in trends]
    for key, label in (("holds", ""), ("when", "When")):
        if key in body:
            lines.append(Equation(label, formula(parse(body.text(key)))))
    claim = str(body.get("holds") or " and ".join(trends))
    blocks: list[Block] = [Detail(lambda: lines)]
    if waiver := own.waivers.get(invariant.name):
        blocks.append(Paragraph(f"Waived by {waiver.revision.id}: {waiver.body}", tone="doubtful"))
    return Rule(
        invariant.name,
        str(body.get("description", "")),
        blocks,
        gist=f": {claim}, when {body['when']}" if "when" in body else f": {claim}",
        tags=[invariant.revision.id],
    )


def _revisions(own: Methodology) -> Grid:
    rows = [
        {
            "revision": each.id,
            "effective": f"{each.body.get('effective', 'undated')}"
            + (" (assumed)" if each.date_assumed else ""),
            "status": each.status,
            "title": each.title,
        }
        for each in own.revisions
    ]
    frame = folded(pl.DataFrame(rows), posting_ids(own.revisions))
    return Grid(frame, caption="In the order in which they apply.", most=None)
