"""Faults of form in a set of rules: names, units, grains, tables, ranges and notices."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from nodalrules.analysis.validate.claims import checked, declared_claim
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.compute.notes.odd_rows import check_notice
from nodalrules.memo import remembered
from nodalrules.problems import NodalRulesError, Problem
from nodalrules.rules.entry import Entry
from nodalrules.rules.ranges import range_problems
from nodalrules.rules.ruleset import Ruleset


def form_findings(scene: Scene) -> list[Problem]:
    """With drafts, only what they bring about, placed in the draft that does."""
    if not scene.drafts:
        return list(faults_of(scene.rules))
    found = faults_of(scene.rules)
    known = faults_of(scene.before) if found else {}
    new = [_in_draft(scene, fault, entry) for fault, entry in found.items() if fault not in known]
    return [*new, *_removed_upstream(scene)]


@remembered
def faults_of(rules: Ruleset) -> dict[Problem, Entry | None]:
    """The subject's own faults, each with the entry that has it."""
    if not rules.stands:
        return {}
    methodology = rules.methodologies[rules.subject]
    found: dict[Problem, Entry | None] = {fault: None for _, fault in methodology.faults}
    found |= {fault: entry for entry, fault in rules.faults(methodology.entries.values())}
    for entry in methodology.entries.values():
        outside = range_problems(rules, [entry], "error")
        found |= dict.fromkeys([*_range_faults(entry), *outside], entry)
    for declared in methodology.invariants.values():
        try:
            declared_claim(rules, declared)
        except NodalRulesError as fault:
            # One that is waived may speak of entries that are gone.
            if declared.name not in methodology.waivers:
                found = dict.fromkeys(fault.problems) | found
    for notice in methodology.notices.values():
        try:
            text, label = notice.body.text("when"), f"The notice {notice.name}"
            checked(rules, text, label, "test")
            check_notice(notice, rules, rules.expression(methodology.name, text, label))
        except NodalRulesError as fault:
            found = dict.fromkeys(fault.problems) | found
    return found


def _range_faults(entry: Entry) -> Iterator[Problem]:
    if (ends := entry.attributes.get("range")) and ends[0] > ends[1]:
        message = (
            f"The range of {entry.name} runs from {ends[0]} down to {ends[1]}, so it is empty."
        )
        yield Problem("bad-range", message, ends.place, "Put the lower end first.")


def _in_draft(scene: Scene, fault: Problem, entry: Entry | None) -> Problem:
    """A draft can break a formula that it does not state, as by changing the unit of a part."""
    if (
        fault.place is None
        or not fault.place.line
        or fault.place.file in {each.place.file for each in scene.drafts}
    ):
        return fault
    keys = []
    if entry:
        names = (name for term in (entry.formula, entry.otherwise) if term for name in term.names)
        keys = [
            *(f"{entry.methodology}.{name}" for name in names),
            entry.source_key or "",
            entry.key,
        ]
    keys = [alias for key in keys for alias in scene.rules.aliases(key)]
    return replace(
        fault, message=f"{fault.message[:-1]} (at {fault.place}).", place=scene.place_in_draft(keys)
    )


def _removed_upstream(scene: Scene) -> Iterator[Problem]:
    """An entry whose source is gone would quietly become an input."""
    for entry in scene.entries:
        owner, _, name = (entry.source_key or "").rpartition(".")
        source = scene.rules.methodologies.get(owner)
        removal = source.removed.get(name) if source and name not in source.entries else None
        if removal and (removal.revision in scene.drafts or entry.revision in scene.drafts):
            message = (
                f"{removal.revision.id} removes {name}, but {scene.subject} reads it at "
                f"{entry.place}."
            )
            fix = f"Keep {name}, or add a document that restates or removes it in {scene.subject}."
            place = removal.place if removal.revision in scene.drafts else entry.place
            yield Problem("removed-in-use", message, place, fix)
