"""Drafts the changes that a document states in a sentence or a table of values."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from nodalrules.analysis.filing.changes import changed_remarks
from nodalrules.analysis.filing.drafting import Drafter, Gap
from nodalrules.analysis.filing.encoding import Encoding
from nodalrules.analysis.filing.entries import DECLARED, GAP, SECTIONS, DraftEntry, Patch
from nodalrules.analysis.filing.homes import Home
from nodalrules.analysis.filing.plugin_changes import (
    GIVEN_KINDS,
    PLUGIN_KINDS,
    add_plugin,
    default_of,
    names_read,
)
from nodalrules.analysis.filing.weights import Untranslatable
from nodalrules.filing import Filing, Remark
from nodalrules.formula.printing import formula_text
from nodalrules.rules.entry import HIDDEN, Entry

_OF_SPECS = ("declared", "dropped", "baseline", "methodology")


class RemarkDrafter:
    """Adds a document's remarks to a draft: for all methodologies, or those that `reader` reads."""

    def __init__(
        self, document: Filing, encoding: Encoding, drafter: Drafter, reader: Home | None = None
    ) -> None:
        self._document, self._encoding, self._drafter = document, encoding, drafter
        self._reader = reader

    def add_changed(self) -> None:
        # What is declared of an entry is added to whatever else drafts it.
        changed = sorted(changed_remarks(self._document), key=lambda it: it[0].kind in _OF_SPECS)
        for remark, stands in changed:
            if home := self._home_of(remark):
                self._add(remark, stands, home)

    def keep_second_formulas(self) -> None:
        """A formula that is new or stated again has the `otherwise` that the document gives."""
        for remark in (it for it in self._document.proposal.remarks if it.kind == "otherwise"):
            for home, patch in list(self._drafter.patches.items()):
                is_drafted = remark.name in patch.entries and remark.name + GAP not in patch.entries
                if is_drafted and self._encoding.may_be_of(remark.methodology, home):
                    self._add(remark, True, home)

    def _home_of(self, remark: Remark) -> Home | None:
        """The methodology that has what a remark speaks of. What is new goes with its solver."""
        is_struck = remark not in self._document.proposal.remarks
        if remark.kind in ("baseline", "methodology") or (remark.kind in _OF_SPECS and is_struck):
            return None
        if remark.kind == "sentence" and self._is_plain_word(remark.name):
            return None
        if remark.methodology in self._encoding.library.methodologies():
            is_read = self._reader is None or self._reader.reads(remark.methodology)
            return self._encoding.home(remark.methodology) if is_read else None
        if remark.kind in _OF_SPECS:
            return None
        solver = remark.text.partition(".")[0] if remark.kind == "output" else remark.name
        if remark.kind in ("solver", "optional", "output"):
            homes = self._encoding.stating(solver, ("solvers",), self._reader)
            having = (home for home in homes if solver in home.solvers)
            return next(having, None) or self._home_of_new(solver)
        if remark.kind == "input" and all(
            row.name != remark.name for row in self._document.baseline.rows
        ):
            # A new input comes with the formula that reads it.
            return None
        sections = ("functions",) if remark.kind == "function" else SECTIONS
        homes = self._encoding.stating(remark.name, sections, self._reader)
        return next((home for home in homes if any(_entries_under(remark, home))), None)

    def _is_plain_word(self, word: str) -> bool:
        """The first word of a sentence may be by chance what the specs call something."""
        rows = (*self._document.baseline.rows, *self._document.proposal.rows)
        return word.isalpha() and word[1:].islower() and all(row.name != word for row in rows)

    def _home_of_new(self, solver: str) -> Home | None:
        """The methodology that has most of the names in its arguments."""
        remarks = self._document.proposal.remarks
        stated = (each for each in remarks if (each.name, each.kind) == (solver, "solver"))
        homes = Counter(
            home
            for remark in stated
            for name in names_read(remark)
            for home in self._encoding.stating(name, SECTIONS, self._reader)
        )
        return max(homes, key=lambda home: homes[home], default=self._reader)

    def _add(self, remark: Remark, stands: bool, home: Home) -> None:
        patch = self._drafter.patch(home)
        patch.sections[remark.location.section] = None
        try:
            self._translate(remark, stands, home, patch)
        except Untranslatable as reason:
            entries = list(_entries_under(remark, home))
            for entry in entries:
                self._gap(remark, entry, home, str(reason))
            if not entries and remark.name not in patch.entries:
                gap = Gap(home.methodology, remark.location, remark.name, str(reason))
                self._drafter.gaps.append(gap)

    def _translate(self, remark: Remark, stands: bool, home: Home, patch: Patch) -> None:
        if remark.kind == "declared":
            self._declare(remark, home, patch)
        elif remark.kind == "dropped":
            # Striking out its second formula may have stated it again.
            patch.entries.pop(remark.name, None)
            if remark.name in home.entries and remark.name not in patch.removed:
                patch.removed.append(remark.name)
        elif remark.kind in GIVEN_KINDS:
            self._add_given(remark, stands, home, patch)
        elif remark.kind in PLUGIN_KINDS:
            add_plugin(remark, stands, self._document, home, patch)
        else:
            _add_to_entry(remark, stands, home.entries.get(remark.name), patch)
        for name in names_read(remark) if stands else ():
            self._drafter.add_named(name, remark.location, home)

    def _declare(self, remark: Remark, home: Home, patch: Patch) -> None:
        name, stated = remark.name, _attributes(remark)
        section = next(each for each in SECTIONS if each == remark.section)
        if name + GAP in patch.entries:
            return
        if "from" in stated:
            patch.entries[name] = DraftEntry(section, {})
        elif name not in home.entries:
            self._drafter.add_named(name, remark.location, home)
        entry = patch.entries.setdefault(name, DraftEntry(section, {}))
        if section == "parameters" and "formula" in entry.fields:
            entry.section, entry.fields = section, {"value": entry.fields["formula"]}
        entry.fields.update(stated)
        if not entry.fields:
            raise Untranslatable("it no longer comes from another methodology")

    def _add_given(self, remark: Remark, stands: bool, home: Home, patch: Patch) -> None:
        """A name that a solver or the files give. Struck out, it has a formula now or is gone."""
        name = remark.name
        if stands:
            about = self._drafter.described(name, remark.location, home)
            if remark.kind == "output":
                patch.entries[name] = DraftEntry("variables", {"solver": remark.text, **about})
            else:
                patch.entries[name] = DraftEntry("inputs", about | default_of(remark))
        elif name not in patch.entries and name not in self._standing(home):
            patch.removed.append(name)

    def _standing(self, home: Home) -> Iterator[str]:
        """The names that the proposal still defines."""
        proposal, own = self._document.proposal, ("", home.methodology)
        given = (each for each in proposal.remarks if each.kind in GIVEN_KINDS)
        yield from (each.name for each in given if each.methodology in own)
        passages = (each for each in proposal.passages if each.methodology in own)
        yield from (formula.name for each in passages for formula in each.formulas)

    def _gap(self, remark: Remark, entry: Entry, home: Home, reason: str) -> None:
        self._drafter.gaps.append(Gap(home.methodology, remark.location, entry.name, reason))
        entries, marker = self._drafter.patch(home).entries, entry.name + GAP
        comments = [f"GAP: not translated, because {reason}. The document has:", remark.text]
        if entry.kind == "parameter":
            entries[entry.name] = DraftEntry("parameters", {"value": marker}, comments)
            return
        entries[entry.name] = DraftEntry("variables", {"formula": marker}, comments)
        shape = {"unit": home.unit_of(entry), "grain": home.grain_of(entry) or ""}
        shape["type"] = str(entry.attributes.get("type", ""))
        description = f"GAP: the change to {entry.name} is not translated"
        entries[marker] = DraftEntry("inputs", shape | {"description": description})


def _attributes(remark: Remark) -> dict[str, Any]:
    try:
        stated = json.loads(remark.text)
    except (ValueError, RecursionError):
        raise Untranslatable("what the document declares of it cannot be read") from None
    if strange := [name for name in stated if name not in DECLARED]:
        raise Untranslatable(f'"{strange[0]}" is nothing that a redline declares')
    found = {name: DECLARED[name] if value is None else value for name, value in stated.items()}
    # A definition of its own takes the place of `from`.
    if lost := [name for name, value in found.items() if value is None and name != "from"]:
        raise Untranslatable(f"it loses its `{lost[0]}`")
    return {name: value for name, value in found.items() if value is not None}


def _entries_under(remark: Remark, home: Home) -> Iterator[Entry]:
    """The home's own entries that a remark speaks of."""
    for entry in home.entries.values():
        if remark.kind in ("solver", "optional"):
            is_meant = (entry.solver or "").partition(".")[0] == remark.name
        elif remark.kind == "function":
            is_meant = bool(entry.formula and remark.name in entry.formula.calls)
        else:
            is_own = entry.source is None or remark.kind == "declared"
            is_meant = entry.name == remark.name and is_own
        if is_meant:
            yield entry


def _add_to_entry(remark: Remark, stands: bool, entry: Entry | None, patch: Patch) -> None:
    """`stands` is false for a remark that is struck out."""
    if remark.kind == "cells":
        patch.entries[remark.name] = DraftEntry("parameters", _table(remark))
    elif remark.kind != "otherwise":
        raise Untranslatable("a sentence changes it")
    elif HIDDEN in remark.text or "previous" in remark.text.replace("(", " ").split():
        raise Untranslatable("its second formula builds on an earlier one")
    elif stands:
        drafted = patch.entries.setdefault(remark.name, DraftEntry("variables", {}))
        drafted.fields["otherwise"] = remark.text
    elif entry and entry.name not in (*patch.entries, *patch.removed):
        # A formula that is stated again loses its second one.
        if entry.formula is None or HIDDEN in formula_text(entry.formula):
            raise Untranslatable("its second formula is deleted")
        patch.entries[entry.name] = DraftEntry("variables", {"formula": entry.formula})


def _table(remark: Remark) -> dict[str, Any]:
    if len(remark.cells) < 2 or len({len(row) for row in remark.cells}) > 1:
        raise Untranslatable("its table of values cannot be read")
    header, *rows = remark.cells
    table: dict[str, Any] = {}
    for *labels, value in rows:
        if not labels or not all(each.replace("-", "").isalnum() for each in labels):
            raise Untranslatable("its table of values cannot be read")
        inner = table
        for label in labels[:-1]:
            inner = inner.setdefault(label, {})
        try:
            inner[labels[-1]] = float(value)
        except ValueError:
            raise Untranslatable(f'a value in its table, "{value}", is no number') from None
    return {"by": [each.lower().replace(" ", "_") for each in header[:-1]], "table": table}
