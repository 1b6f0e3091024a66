"""Tracked changes outside the formulas, which neither the checks nor a draft take in."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from nodalrules.analysis.filing.changes import changed_remarks, changed_rows
from nodalrules.analysis.filing.checks.slip import where
from nodalrules.analysis.filing.entries import SECTIONS
from nodalrules.analysis.filing.study import Study
from nodalrules.analysis.filing.values import is_same_unit
from nodalrules.filing import Location, Prose

_DELETES = re.compile(r"(?i): *delete\b")


@dataclass(frozen=True)
class Omission:
    """A change that alters what the specs compute. `what` is a clause that says so."""

    location: Location
    name: str
    what: str


def prose_places(study: Study) -> list[str]:
    """The paragraphs whose prose or descriptions change."""
    return list(dict.fromkeys(where(replace(each.location, box="")) for each in study.prose))


def omissions(study: Study) -> list[Omission]:
    return [*_units(study), *_boxed_values(study), *_boxed_deletions(study), *_wholes(study)]


def _wholes(study: Study) -> Iterator[Omission]:
    for remark, _ in changed_remarks(study.filing):
        if remark.kind == "methodology":
            what = f"All of {remark.name} begins or ends, and its formulas are not printed"
            yield Omission(remark.location, remark.name, what)


def _units(study: Study) -> Iterator[Omission]:
    """A unit that is put right to be the specs' own changes nothing in them."""
    for before, after in changed_rows(study.filing):
        if is_same_unit(before.unit, after.unit):
            continue
        homes = study.encoding.stating(after.name, SECTIONS, None)
        home = next((each for each in homes if after.name in each.entries), None)
        if home and not is_same_unit(home.unit_of(home.entries[after.name]), after.unit):
            what = f"The unit of {after.name} changes from {before.unit} to {after.unit}"
            yield Omission(after.location, after.name, what)


def _boxed_values(study: Study) -> Iterator[Omission]:
    earlier = {(row.name, row.value, row.location.box) for row in study.filing.baseline.rows}
    for row in (row for row in study.filing.proposal.rows if row.value and row.location.box):
        is_kept = {(row.name, row.value, box) for box in ("", row.location.box)} & earlier
        if not is_kept and study.encoding.home_of_value(row):
            yield Omission(row.location, row.name, f"{row.name} becomes {row.value}")


def _boxed_deletions(study: Study) -> Iterator[Omission]:
    """A new grey box that deletes text leaves its formulas standing in both readings."""
    standing = study.filing.proposal.prose
    for box in study.prose:
        deletes = box.heads_box and box in standing and _DELETES.search(box.text)
        if deletes and (name := _encoded_beside(box, study)):
            what = f"A grey box deletes text that may hold the formula for {name}"
            yield Omission(replace(box.location, box=""), name, what)


def _encoded_beside(box: Prose, study: Study) -> str:
    """The name of the last encoded formula above the box in its section."""
    for pair in reversed(study.encoding.pairs):
        at = pair.latest.formula.location
        is_above = at.section == box.location.section and at.position < box.location.position
        if is_above and study.encoding.home_of(pair.latest):
            return pair.name
    return ""
