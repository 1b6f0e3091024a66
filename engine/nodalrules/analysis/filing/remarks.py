"""Drafts the changes that a document states in a sentence or a table of values."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from nodalrules.analysis.filing.entries import DraftEntry, Patch
from nodalrules.analysis.filing.homes import Home
from nodalrules.analysis.filing.weights import Untranslatable
from nodalrules.filing import Remark
from nodalrules.formula.printing import formula_text
from nodalrules.rules.entry import HIDDEN, Entry

_REASONS = {
    "sentence": "a sentence changes it",
    "solver": "its solver is changed",
    "function": "a function that it calls is changed",
}


def entries_under(remark: Remark, home: Home) -> Iterator[Entry]:
    """The home's own entries that a remark speaks of."""
    for entry in home.entries.values():
        if remark.kind == "solver":
            is_meant = (entry.solver or "").partition(".")[0] == remark.name
        elif remark.kind == "function":
            is_meant = bool(entry.formula and remark.name in entry.formula.calls)
        else:
            is_meant = entry.name == remark.name and entry.source is None
        if is_meant:
            yield entry


def add_remark(remark: Remark, stands: bool, entry: Entry, patch: Patch) -> None:
    """`stands` is false for a remark that is struck out."""
    if remark.kind == "cells":
        patch.entries[entry.name] = DraftEntry("parameters", _table(remark))
    elif remark.kind != "otherwise":
        raise Untranslatable(_REASONS[remark.kind])
    elif HIDDEN in remark.text or "previous" in remark.text.replace("(", " ").split():
        raise Untranslatable("its second formula builds on an earlier one")
    elif stands:
        drafted = patch.entries.setdefault(entry.name, DraftEntry("variables", {}))
        drafted.fields["otherwise"] = remark.text
    elif entry.name not in (*patch.entries, *patch.removed):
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
