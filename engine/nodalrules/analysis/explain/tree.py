"""Builds the tree: how each entry got its value on one row."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from sympy import Symbol

from nodalrules.analysis.explain.cells import Cell, Reading, Wording
from nodalrules.analysis.explain.gathered import Gathered
from nodalrules.analysis.explain.given import explain_given, published_value
from nodalrules.analysis.explain.result import Explanation, How, value_text
from nodalrules.analysis.explain.solved import explain_solved
from nodalrules.compute.data.columns import to_python
from nodalrules.compute.notes.lacking import lack_text
from nodalrules.compute.plan.column_adjustment import BEFORE
from nodalrules.compute.plan.step import Step
from nodalrules.formula.gathering import is_gathering
from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term
from nodalrules.rules.entry import HIDDEN, Entry
from nodalrules.rules.node import Node

_UNLISTED = "The files do not list it for this row, which means that there is none."
_DETAILS = {
    "default": "The files have no such column, so this is its default.",
    "otherwise": "This is its second formula: the files cannot feed the first.",
}


@dataclass
class Builder:
    """Explains an entry by its parts, and each of those in turn.

    `focus` has key values that choose which term of a sum is opened; `terms` are listed.
    """

    focus: Mapping[str, str]
    terms: int
    focused: set[str] = field(default_factory=set)
    seen: set[tuple[object, ...]] = field(default_factory=set)

    @staticmethod
    def name(key: str, owner: str) -> str:
        """As a formula of the methodology `owner` would have it."""
        plain = key.removesuffix(BEFORE)
        name = plain.removeprefix(f"{owner}.").rstrip(HIDDEN)
        if key != plain:
            return f"old {name}"
        return f"previous {name}" if plain.endswith(HIDDEN) else name

    def entry(
        self, key: str, cell: Cell, depth: int, owner: str, number: float | None = None
    ) -> Explanation:
        """The entry as the row `cell` reads it. `number` is its value there, if that is known."""
        step, shape = cell.plan.step(key), cell.rows.grain
        found = Explanation(name=self.name(key, owner), value=None, how="missing")
        if (node := step.node) is None:
            return replace(found, detail="The rules of this row do not have it.")
        value = to_python(cell.values([Symbol(key)])[0] if number is None else number, node.type)
        found = replace(found, value=value, unit=node.unit, description=node.entry.description)
        if step.sources and step.sources[0].column in (*shape.keys, *shape.labels):
            return replace(found, how="given", detail="A key of the row.")
        own = cell if step.constant or not step.grain else cell.holder(step.grain)
        if own is None and step.lack:
            return replace(found, detail=f"The files lack {lack_text(step.lack)}.")
        if own is None:
            return replace(found, detail=f"The {step.grain} data has no row for {cell.text}.")
        if own.rows.grain.time not in (shape.time, None):
            found = replace(found, row=own.text)
        identity = (key, own.plan) if step.constant else (key, own.grain, own.row)
        if identity in self.seen:
            return replace(found, how="repeated", description="")
        found = self._sourced(found, own.plan.step(key), own, depth)
        if not step.sources and node.formulas and node.type == "number":
            found = replace(found, published=published_value(node, own))
        if not found.trimmed:
            self.seen.add(identity)
        return found

    def _sourced(self, found: Explanation, step: Step, cell: Cell, depth: int) -> Explanation:
        if step.how == "dated":
            files = replace(step, sources=step.dated)
            if given := explain_given(self, found, files, cell, depth):
                return given
            step = cell.plan.own_step(step.key)
        if step.sources:
            if given := explain_given(self, found, step, cell, depth):
                return given
            is_computed = step.unsupplied is not None and not step.unsupplied.constant
            if (
                step.node
                and step.node.entry.is_listed
                and not is_computed
                and found.value is not None
            ):
                return replace(found, how="default", detail=_UNLISTED)
            if step.unsupplied is None:
                return replace(
                    found, detail=f"No file gives {step.sources[0].column} for this row."
                )
            step = step.unsupplied
        if step.node is None:
            return replace(found, detail="The rules of that row do not have it.")
        entry = step.node.entry
        is_posted = entry.attributes.get("posted") and not entry.is_result
        if step.how == "missing" or (step.lack and is_posted and found.value is None):
            return replace(found, detail=f"The files lack {lack_text(step.lack)}.")
        wording = Wording(cell.plan, entry.methodology, step.key.endswith(BEFORE))
        if entry.source_key:
            return self._borrowed(found, entry, wording, cell, depth)
        found = _cited(found, entry)
        if step.node.table:
            return _looked_up(found, step.node, cell)
        if entry.solver:
            return explain_solved(self, found, entry, wording, cell, depth)
        term = {"formula": entry.formula, "otherwise": entry.otherwise}.get(step.how, entry.default)
        assert term is not None
        if (places := entry.attributes.get("round")) is not None:
            term = Term("call", (term, Term("number", value=Fraction(places))), "round")
        is_value = entry.kind != "variable" or entry.pinned
        how: How = "parameter" if is_value else "formula"
        if step.how == "default":
            how = "default"
        detail, provenance = _DETAILS.get(step.how, ""), entry.provenance if is_value else ""
        found = replace(found, how=how, detail=detail, provenance=provenance)
        return self.formula(found, term, wording, cell, depth)

    def _borrowed(
        self, found: Explanation, entry: Entry, wording: Wording, cell: Cell, depth: int
    ) -> Explanation:
        """Another methodology's entry stands in the place of the name that reads it."""
        key = wording.key(str(entry.source_key))
        if "round" in entry.attributes:
            parts = (self.entry(key, cell, depth - 1, entry.methodology),) if depth else ()
            formula = f"round({entry.source_key}, {entry.attributes['round']})"
            return replace(
                _cited(found, entry), how="formula", formula=formula, parts=parts, trimmed=not depth
            )
        inner = self.entry(key, cell, depth, entry.methodology)
        if inner.how == "repeated":
            return replace(found, how="repeated", description="")
        is_computed = inner.how not in ("given", "missing") and not inner.detail.startswith("From ")
        return replace(
            inner,
            name=found.name,
            row=found.row or inner.row,
            description=found.description or inner.description,
            detail=f"From {entry.source}. {inner.detail}".strip() if is_computed else inner.detail,
        )

    def formula(
        self, found: Explanation, term: Term, wording: Wording, cell: Cell, depth: int
    ) -> Explanation:
        if (term.operand if term.op == "neg" else term).op in ("number", "text", "flag"):
            return found
        if is_gathering(term):
            found = replace(found, formula=formula_text(term))
            return Gathered(self, term, wording, cell).explained(found, depth)
        reading = Reading(term, wording, cell)
        if found.value is None and None not in (reading.values[each] for each in reading.leaves):
            cause = "The arithmetic has no answer, as with a division by zero."
            found = replace(found, detail=f"{found.detail} {cause}".strip())
        leaves = {
            formula_text(each): each
            for each in reading.leaves
            if each.op == "name" or is_gathering(each)
        }
        text, filled = formula_text(term), reading.filled
        return replace(
            found,
            formula=text,
            filled="" if filled in (text, value_text(found.value), f'"{found.value}"') else filled,
            branch="; ".join(reading.branches),
            parts=tuple(
                self._part(each, reading, cell, depth - 1) for each in leaves.values() if depth
            ),
            trimmed=bool(leaves) and not depth,
        )

    def _part(self, term: Term, reading: Reading, cell: Cell, depth: int) -> Explanation:
        wording = reading.wording
        if term.op == "name":
            key = wording.key(str(term.value))
            return self.entry(key, cell, depth, wording.methodology, reading.numbers[term])
        found = Explanation(name=formula_text(term), value=reading.values[term], how="gathered")
        return Gathered(self, term, wording, cell).explained(found, depth)


def _cited(found: Explanation, entry: Entry) -> Explanation:
    citation = " ".join(entry.citation.split())
    return replace(
        found, revision=entry.revision.id, citation=citation, unconfirmed=entry.unconfirmed
    )


def _looked_up(found: Explanation, node: Node, cell: Cell) -> Explanation:
    table, time, entry = node.table, cell.rows.time, node.entry
    assert table is not None
    if time is None:
        return replace(found, detail="It is a table by the calendar, and the row has no time.")
    wall = cell.computation.clock.wall(time[[cell.row]])
    at = tuple(int(axis.positions(wall)[0]) for axis in table.axes)
    layer = table.layers[table.origins[at]]
    if layer.revision is not entry.revision:
        body = layer.revision.section("parameters").get(entry.column)
        own = body.get("citation") if isinstance(body, dict) else None
        citation = " ".join((own or layer.revision.citation).split())
        found = replace(found, revision=layer.revision.id, citation=citation)
    # Restating only `provenance` speaks for the whole table.
    is_restated = entry.table is not None and entry.provenance != entry.table.provenance
    return replace(
        found,
        how="parameter",
        detail=f"The table's cell for {table.label(at).replace('_', ' ')}.",
        provenance=entry.provenance if is_restated else layer.provenance,
    )
