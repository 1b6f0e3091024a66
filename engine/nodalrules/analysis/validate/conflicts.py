"""A draft's place in time: what it needs that is not yet in force, and what rewrites it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from nodalrules.analysis.validate.drafting import defines, stated_entries
from nodalrules.analysis.validate.form import faults_of
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.clock import DAY, MAX_INSTANT
from nodalrules.formula.syntax import PREVIOUS
from nodalrules.problems import Place, Problem, Severity, warning
from nodalrules.rules.ruleset import Ruleset
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision

# A change that lasts no longer than this was hardly meant.
AT_ONCE = 7 * DAY
_ABSENCES = ("unknown-name", "no-previous", "unused", "schema")


def _dated(scene: Scene, revision: Revision) -> str:
    start = scene.book.timeline.points[revision][0]
    if revision not in scene.book.timeline.binding or start == MAX_INSTANT:
        return f"{revision.id} ({revision.status.replace('-', ' ')})"
    return f"{revision.id} (effective {scene.book.clock.text(start)})"


def _unapplied(scene: Scene) -> list[Revision]:
    revisions = (
        each for each in scene.book.timeline.revisions if each.methodology == scene.subject
    )
    return [each for each in revisions if each not in (*scene.selection, *scene.book.left_out)]


def too_early(scene: Scene, findings: Sequence[Problem]) -> list[Problem]:
    """The findings. Those that come of amending a later revision's entry now say so."""
    coming: dict[str, Revision] = {}
    for revision in _unapplied(scene):
        if (
            scene.book.timeline.points[revision][0] >= scene.instant
            or revision not in scene.book.timeline.binding
        ):
            names = [
                *(name for name, _ in stated_entries(revision)),
                *revision.section("invariants"),
            ]
            coming = dict.fromkeys(names, revision) | coming
    mentions: dict[Place, str] = {}
    for draft in scene.own_drafts:
        mentions |= {place: name for name, place in draft.touched().items()}
        mentions |= {
            draft.section("waive").key_place(name): name for name in draft.section("waive")
        }
    for entry in (each for each in scene.entries if each.revision in scene.drafts):
        terms = (part for term in (entry.formula, entry.otherwise) if term for part in term.walk())
        mentions |= {part.place: str(part.value) for part in terms if part.op == "name"}
        mentions |= {
            fault.place: entry.name
            for fault in entry.faults
            if fault.code == "no-previous" and fault.place
        }
    reworded = []
    for finding in findings:
        name = mentions.get(finding.place or Place(""), "")
        if (
            finding.code in _ABSENCES
            and name in coming
            and not scene.before.entry(f"{scene.subject}.{name}")
        ):
            message = (
                f"{name} is not in force on the draft's date; it comes with "
                f"{_dated(scene, coming[name])}."
            )
            fix = (
                f"Move the date, validate with --with {coming[name].id}, or state {name} in full "
                "and use it."
            )
            finding = Problem("not-in-force", message, finding.place, fix)
        reworded.append(finding)
    return reworded


def _rewritten(revision: Revision) -> dict[str, Place]:
    names = [name for name, body in stated_entries(revision) if defines(body)]
    names += [
        *revision.section("functions"),
        *revision.section("solvers"),
        *revision.body.get("remove", ()),
    ]
    return {name: place for name, place in revision.touched().items() if name in names}


def _builds_on(revision: Revision, name: str) -> bool:
    for body in (revision.section(section).get(name) for section in ENTRY_SECTIONS):
        texts = [body.get("formula"), body.get("value")] if isinstance(body, dict) else [body]
        if any(re.search(rf"\b{PREVIOUS}\b", str(text)) for text in texts):
            return True
    return False


def _share(rules: Ruleset, key: str, revision: Revision) -> float | None:
    """The part of a table's cells that a revision gives. None for anything but a table."""
    if not (rules.entry(key) and (table := rules.link(key).table)):
        return None
    own = [at for at, layer in enumerate(table.layers) if layer.revision is revision]
    return sum(float((table.origins == at).mean()) for at in own)


def _other_arguments(draft: Revision, other: Revision, solver: str) -> bool:
    """Whether each gives the solver only arguments, and none that the other does."""
    mine, theirs = (each.section("solvers").get(solver, {}) for each in (draft, other))
    if not all(isinstance(each, dict) and set(each) == {"arguments"} for each in (mine, theirs)):
        return False
    return not mine["arguments"].keys() & theirs["arguments"].keys()


def shared_entries(scene: Scene, draft: Revision, other: Revision) -> dict[str, Place]:
    """What `other` rewrites of the draft's. Tables must share a cell, and solvers an argument."""
    theirs, shared = _rewritten(other), {}
    for name, place in _rewritten(draft).items():
        if name in theirs and not _other_arguments(draft, other, name):
            key, both = f"{scene.subject}.{name}", scene.book.ruleset((*scene.selection, other))
            mine, left = _share(scene.rules, key, draft), _share(both, key, draft)
            if not mine or left is None or left < mine - 1e-9:
                shared[name] = place
    return shared


def pending_conflicts(
    scene: Scene, draft: Revision, given: Sequence[Revision]
) -> Iterator[Problem]:
    """Clashes with revisions still to come on the draft's date, other than those `given`."""
    timeline, told = scene.book.timeline, set()
    end = draft.end(scene.book.clock) or MAX_INSTANT + 1
    pending = [
        each
        for each in _unapplied(scene)
        if each not in given
        and (
            each.status in ("draft", "approved")
            or (each in timeline.binding and scene.instant <= timeline.points[each][0] < end)
        )
    ]
    for other in pending:
        wait = timeline.points[other][0] - timeline.points[draft][0]
        is_soon = other in timeline.binding and 0 <= wait <= AT_ONCE
        if other.body.get("repeals") and is_soon:
            message = f"{_dated(scene, other)} ends {scene.subject}, and {draft.id} with it."
            yield warning("overwritten", message, draft.place, "Check the effective date.")
        for name, place in shared_entries(scene, draft, other).items():
            if name in told:
                continue
            told.add(name)
            if is_soon and not _builds_on(other, name):
                severity: Severity = "warning" if wait else "error"
                message = (
                    f"{name} is overwritten {'within a week' if wait else 'at once'} by "
                    f"{_dated(scene, other)}."
                )
                fix = "Take effect after it, with a later date or a higher `order`."
                yield Problem("overwritten", message, place, fix, severity)
            else:
                verb = "builds on" if _builds_on(other, name) else "also rewrites"
                message = (
                    f"{_dated(scene, other)} {verb} {name}, and is still pending on the draft's "
                    "date."
                )
                yield warning(
                    "pending-conflict", message, place, "Say what is to hold once both apply."
                )
    yield from _broken_later(scene, draft, [each for each in pending if each in timeline.binding])


def _broken_later(scene: Scene, draft: Revision, pending: list[Revision]) -> Iterator[Problem]:
    """The first pending revision that no longer fits, as when it uses what the draft removes."""
    if faults_of(scene.rules):
        return
    timeline = scene.book.timeline
    for other in (each for each in pending if each.section("variables") or each.body.get("remove")):
        later = [
            each for each in timeline.through(timeline.points[other]) if each not in scene.selection
        ]
        faults = faults_of(scene.book.ruleset((*scene.selection, *later)))
        known = faults_of(scene.book.ruleset((*scene.base, *later))) if faults else {}
        for fault in (each for each in faults if each not in known):
            message = (
                f"Once {_dated(scene, other)} applies as well, the rules break: {fault.message}"
            )
            yield warning(
                "pending-conflict", message, draft.place, "Say what is to hold once both apply."
            )
            return


def rival_drafts(scene: Scene, first: Revision, second: Revision) -> Iterator[Problem]:
    """`scene` is the first's. The later of two full rewrites silently undoes the earlier."""
    points = scene.book.timeline.points
    if (first.end(scene.book.clock) or MAX_INSTANT + 1) <= points[second][0]:
        return
    for name, place in shared_entries(scene, first, second).items():
        is_step = name in second.section("parameters") and points[first][0] != points[second][0]
        keeps = _builds_on(second, name)
        outcome = (
            f"{second.id} builds on it" if keeps else "whichever applies later undoes the other"
        )
        message = f"{first.id} (at {place}) and {second.id} both rewrite {name}; {outcome}."
        fix = (
            "Check that their order is the one meant."
            if keeps or is_step
            else "Merge them, or let the later one build on `previous`."
        )
        yield Problem(
            "same-entry",
            message,
            second.touched()[name],
            fix,
            "warning" if keeps or is_step else "error",
        )
