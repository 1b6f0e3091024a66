"""Values that the files give more than once: the same, corrected, or in conflict."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from nodalrules.clock import Clock
from nodalrules.compute.data.columns import Index, Mask, to_python
from nodalrules.compute.data.note_log import ROWS, SPAN, NoteLog
from nodalrules.compute.data.origin import Origin, first_place, place_order
from nodalrules.compute.data.rows import Rows
from nodalrules.formula.runtime import Floats
from nodalrules.problems import NodalRulesError, Place, error, note


@dataclass(frozen=True, eq=False)
class Copies:
    """One column as each part of the files gives it. `rows` are those of the merged table."""

    name: str
    kind: str
    rows: Rows
    having: Sequence[tuple[Origin, Floats]]

    def positions(self, origin: Origin) -> Index:
        where = origin.positions
        return np.arange(where.start, where.stop) if isinstance(where, slice) else where

    def counts(self) -> Index:
        """How often each row is given. A correction is no copy of what it corrects."""
        given = [self.positions(origin) for origin, _ in self.having if not origin.corrects]
        return np.bincount(np.concatenate([np.empty(0, np.intp), *given]), minlength=self.rows.size)


@dataclass(frozen=True, eq=False)
class Clash:
    """The rows on which a column's copies differ."""

    copies: Copies
    marked: Mask

    def error(self, among: Mask, clock: Clock) -> NodalRulesError:
        """Names two copies of the first of these rows."""
        copies, position = self.copies, int(np.argmax(among))
        found = (
            (origin.place(row), _shown(values[row], copies.kind))
            for origin, values in copies.having
            for row in origin.find(position)
        )
        given: dict[str, Place] = {}
        for place, shown in sorted(found, key=lambda copy: place_order(copy[0])):
            given.setdefault(shown, place)
        (first, place), *_, (last, other) = given.items()
        message = (
            f"{copies.rows.describe(position, clock)} is given twice: {copies.name} is {first} "
            f"here and {last} at {other}."
        )
        fix = (
            "Remove the wrong copy. If they belong to different things, add or name "
            "(--column) the key column."
        )
        return error("conflicting-rows", message, place, fix, [copies.name])


def _shown(value: float, kind: str) -> str:
    return "empty" if np.isnan(value) else str(to_python(value, kind))


def clash_among(copies: Copies, merged: Floats) -> Clash | None:
    """`merged` has one of the copies on each row."""
    marked = np.zeros(copies.rows.size, dtype=bool)
    for origin, values in copies.having:
        kept = merged[origin.positions]
        differs = (kept != values) & ~(np.isnan(kept) & np.isnan(values))
        marked[copies.positions(origin)[differs]] = True
    return Clash(copies, marked) if marked.any() else None


def corrected(copies: Copies, merged: Floats, note_log: NoteLog) -> Copies:
    """Writes any corrections into `merged`, and returns the copies that still count."""
    corrections = [
        _only(copies, origin, values, ~np.isnan(values))
        for origin, values in copies.having
        if origin.corrects
    ]
    if not corrections:
        return copies
    is_corrected = np.zeros(copies.rows.size, dtype=bool)
    for origin, values in corrections:
        merged[origin.positions], is_corrected[origin.positions] = values, True
    is_changed, kept = np.zeros_like(is_corrected), []
    for origin, values in (each for each in copies.having if not each[0].corrects):
        positions = copies.positions(origin)
        is_replaced = is_corrected[positions]
        is_changed[positions[is_replaced & (merged[positions] != values)]] = True
        kept.append(_only(copies, origin, values, ~is_replaced))
        merged[positions[~is_replaced]] = values[~is_replaced]
    first = int(np.argmax(note_log.within_window(copies.rows, is_changed)))
    if place := first_place((origin for origin, _ in corrections), first):
        message = f"A correction replaces {copies.name} on {ROWS}{SPAN}."
        said = note("corrected", message, Place(place.file), subject=[copies.name])
        note_log.count(said, copies.rows, is_changed)
    return replace(copies, having=[*kept, *corrections])


def _only(copies: Copies, origin: Origin, values: Floats, rows: Mask) -> tuple[Origin, Floats]:
    picked = np.flatnonzero(rows)
    files = origin.files and origin.files.take(picked)
    lines = None if origin.lines is None else origin.lines[picked]
    positions = copies.positions(origin)[picked]
    return replace(origin, files=files, lines=lines, positions=positions), values[picked]
