"""The changes of a comparison, section by section, as a revision request would print them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import polars as pl

from nodalrules.analysis.diff.result import Change, DiffResult
from nodalrules.document import Clause, Run, TrackedRow, TrackedTable
from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term, number_in
from nodalrules.rules.entry import HIDDEN, Entry
from nodalrules.rules.ruleset import Ruleset
from nodalrules.views.declarations import baseline, declaration
from nodalrules.views.redline import changed_terms, flattened, tracked, tracked_row
from nodalrules.views.rule_book_form import RuleBookSpeller, indexed
from nodalrules.views.titles import subject_title

# A section's number and its first paragraph, as in "6.7.4(5) and (6)".
_SECTION = re.compile(r"[^\d;]*(\d+(?:\.\d+)+)(\(\d+\))?")
_VARIABLES = "The above variables are defined as follows:"
_PARAMETERS = "The above parameters are defined as follows:"
Sides = tuple[Ruleset, Ruleset]


def clauses_of(result: DiffResult, changes: Sequence[Change]) -> list[Clause]:
    """A formula goes under the section that it cites, and anything else under one that uses it."""
    sides = result._rulesets
    sections: dict[tuple[str, str], _Section] = {}

    def is_placed(change: Change) -> bool:
        return _has_formula(change, sides) and bool(_cited(_key(change), sides)[0])

    def user_of(change: Change) -> _Section | None:
        return next((each for each in sections.values() if _key(change) in each.paragraphs), None)

    pending = sorted(changes, key=lambda each: not _has_formula(each, sides))
    while pending:
        change = next(chain(filter(is_placed, pending), filter(user_of, pending), pending))
        pending.remove(change)
        if not is_placed(change) and (section := user_of(change)):
            section.add(change, section.paragraphs[_key(change)])
        else:
            number, paragraph = _cited(_key(change), sides)
            fresh = _Section(change.methodology, number, sides)
            sections.setdefault((change.methodology, number), fresh).add(change, paragraph)
    ordered = sorted(sections.values(), key=_Section.order)
    for section in ordered:
        section.remarks.append([Run(baseline(sides, section.methodology))])
    if ordered and all(each.methodology != sides[0].subject for each in ordered):
        ordered[-1].remarks.append([Run(baseline(sides, sides[0].subject))])
    return [each.clause() for each in ordered]


def _key(change: Change) -> str:
    return f"{change.methodology}.{change.name}"


def _formula(entry: Entry | None) -> Term | None:
    """A parameter's plain number is a value for its table, not a formula."""
    if entry is None or entry.formula is None:
        return None
    is_value = entry.kind == "parameter" and not entry.formula.names
    return None if is_value else entry.formula


def _has_formula(change: Change, sides: Sides) -> bool:
    return _is_entry(change) and any(_formula(side.entry(_key(change))) for side in sides)


def _needs_sentence(old: Entry | None, new: Entry | None, before: Ruleset) -> bool:
    """Whether formulas and rows would leave it unsaid where a value comes from."""
    if old and new:
        return not (old.formula and new.formula)
    if new and new.kind == "input":
        # A new name that is known upstream would be taken for that one.
        return bool(new.default or before.find(new.name))
    return any(entry and entry.solver for entry in (old, new))


def _is_entry(change: Change) -> bool:
    return change.kind not in ("methodology", "function", "solver")


def _cited(key: str, sides: Sides) -> tuple[str, str]:
    """The section of the rule book that states an entry now, or did before."""
    book = sides[1].market.notation.rule_book
    for entry in filter(None, (side.entry(key) for side in reversed(sides))):
        _, found, rest = entry.citation.partition(book.split()[-1]) if book else ("", "", "")
        if found and (section := _SECTION.match(rest)):
            return section[1], section[2] or ""
    return "", ""


@dataclass
class _Section:
    """Gathers one clause.

    `listed` has the keys that each side's tables must define, and `paragraphs` the paragraph in
    which a formula first uses each.
    """

    methodology: str
    number: str
    sides: Sides

    def __post_init__(self) -> None:
        self.formulas: list[tuple[str, TrackedRow]] = []
        self.listed: tuple[dict[str, None], dict[str, None]] = ({}, {})
        self.paragraphs: dict[str, str] = {}
        self.cells: list[TrackedTable] = []
        self.remarks: list[Sequence[Run]] = []

    def order(self) -> tuple[bool, list[int]]:
        return not self.number, [int(part) for part in self.number.split(".") if part]

    def add(self, change: Change, paragraph: str) -> None:
        if not _is_entry(change):
            self._remark(f"The {change.kind} {change.name}: ", change.before, change.after)
            if change.kind == "solver":
                self._add_optional(change)
            return
        key = _key(change)
        old, new = (side.entry(key) for side in self.sides)
        for entry, listed in zip((old, new), self.listed, strict=True):
            listed.update({key: None} if entry else {})
        if _formula(old) or _formula(new):
            # Beside a formula, a plain value is a formula too.
            self._add_formula(
                key, [entry.formula if entry else None for entry in (old, new)], paragraph
            )
        seconds = [entry.otherwise if entry else None for entry in (old, new)]
        texts = [formula_text(each) if each else None for each in seconds]
        if any(texts):
            self._remark(f"Where the columns for {change.name} are lacking, it is ", *texts)
        if declared := declaration(self.sides, key):
            self._remark("", None, declared)
        if change.cells is not None:
            self.cells.append(_cell_table(change.name, change.cells))
        elif change.before != change.after and _needs_sentence(old, new, self.sides[0]):
            before = None if _formula(old) else change.before
            self._remark(f"{change.name} is ", before, None if _formula(new) else change.after)

    def _add_optional(self, change: Change) -> None:
        owners = (side.methodologies.get(change.methodology) for side in self.sides)
        uses = (owner.solvers.get(change.name) if owner else None for owner in owners)
        before, after = (", ".join(dict.fromkeys(use.optional)) if use else "" for use in uses)
        if before != after and change.after:
            self._remark(
                f"The solver {change.name} can do without: ", before or None, after or None
            )

    def _remark(self, lead: str, before: str | None, after: str | None) -> None:
        cells = [None if text is None else [[Run(lead + text)]] for text in (before, after)]
        self.remarks.append(tracked_row(*cells).cells[0])

    def _add_formula(self, key: str, formulas: Sequence[Term | None], paragraph: str) -> None:
        terms = [flattened(term) if term else None for term in formulas]
        marked = changed_terms(terms[0], terms[1]) if terms[0] and terms[1] else (set(), set())
        cells: list[list[list[Run]] | None] = []
        for at, (term, rules) in enumerate(zip(terms, self.sides, strict=True)):
            if term is None:
                cells.append(None)
                continue
            speller = RuleBookSpeller(marked[at], ("removed", "added")[at], rules=rules, key=key)
            cells.append([indexed(rules, key), list(speller.spell(term))])
            used = [f"{self.methodology}.{name}" for name in term.names if HIDDEN not in name]
            self.listed[at].update(dict.fromkeys(used))
            self.paragraphs = dict.fromkeys(used, paragraph) | self.paragraphs
        self.formulas.append((paragraph, tracked_row(*cells)))

    def clause(self) -> Clause:
        tables = [
            TrackedTable(_VARIABLES, ("Variable", "Unit", "Description"), list(self._rows(False))),
            TrackedTable(
                _PARAMETERS, ("Parameter", "Unit", "Current Value"), list(self._rows(True))
            ),
            *self.cells,
        ]
        return Clause(
            self.number,
            subject_title(*self.sides, methodology=self.methodology),
            sorted(self.formulas, key=lambda each: int(each[0].strip("()") or 0)),
            [table for table in tables if table.rows],
            self.remarks,
        )

    def _rows(self, of_values: bool) -> Iterator[TrackedRow]:
        for key in self.listed[0] | self.listed[1]:
            having = [
                side if key in listed and side.entry(key) else None
                for side, listed in zip(self.sides, self.listed, strict=True)
            ]
            if not having[0] and self.sides[0].entry(key) and _value(self.sides[0], key):
                # A constant that a new formula reads is not a new value.
                having[0] = self.sides[0]
            values = [_value(side, key) for side in having if side]
            if values and all(values) == of_values:
                old, new = (_cells(side, key, of_values) if side else None for side in having)
                yield tracked_row(old, new)


def _source(rules: Ruleset, key: str) -> Entry:
    return rules.link(rules.aliases(key)[-1]).entry


def _value(rules: Ruleset, key: str) -> str:
    source = _source(rules, key)
    if source.kind != "parameter" or source.formula is None or source.formula.names:
        return ""
    is_date = source.attributes.get("unit") == "date" and number_in(source.formula) is not None
    return str(source.formula.source) if is_date else formula_text(source.formula)


def _cells(rules: Ruleset, key: str, of_values: bool) -> list[list[Run]]:
    node = rules.node(key)
    description = node.entry.description or _source(rules, key).description
    last = _value(rules, key) if of_values else description
    unit = node.type if node.type in ("flag", "text") else node.unit or "none"
    return [indexed(rules, key), [Run(unit)], [Run(last)]]


def _cell_table(name: str, cells: pl.DataFrame) -> TrackedTable:
    rows = []
    for *labels, before, after in cells.iter_rows():
        old, new = ([] if each is None else [Run(f"{each:.10g}")] for each in (before, after))
        rows.append(TrackedRow([*([Run(label)] for label in labels), tracked(old, new)]))
    headers = [axis.replace("_", " ").capitalize() for axis in cells.columns[:-2]]
    return TrackedTable(f"The values of {name} that change:", [*headers, "Value"], rows)
