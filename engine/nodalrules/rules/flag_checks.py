"""Checks that the flags which choose rules name real things and agree with each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from nodalrules.clock import MAX_INSTANT
from nodalrules.problems import Problem, error, listing, note, suggest
from nodalrules.rules.setting import Setting
from nodalrules.rules.timeline import Timeline
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision


class Flags(NamedTuple):
    """A choice of rules, with its names resolved."""

    added: Sequence[Revision]
    adopted: Sequence[Revision]
    left_out: Sequence[Revision]
    pinned: Sequence[Revision]
    settings: Sequence[Setting]
    facts: Sequence[Setting]


def checked_flags(timeline: Timeline, flags: Flags) -> list[Problem]:
    """Raises on a contradiction, and returns notes on what will have no effect."""
    _check_revisions(timeline, flags)
    _check_names(timeline, flags)
    return list(_idle_revisions(timeline, flags))


def _check_revisions(timeline: Timeline, flags: Flags) -> None:
    uses = {"added": flags.added, "adopted": flags.adopted, "left out": flags.left_out}
    for first, second in combinations(uses, 2):
        if both := sorted({each.id for each in uses[first]} & {each.id for each in uses[second]}):
            message = f"{listing(both)} is both {first} and {second}."
            raise error("bad-choice", message, fix="Drop one flag.", subject=both)
    for revision in flags.adopted:
        if timeline.points[revision][0] == MAX_INSTANT:
            message = f"{revision.id} has no effective date, so adopting it would change no row."
            fix = "Give it an `effective` date, or apply it to all rows with --with."
            raise error("undated", message, revision.place, fix, [revision.id])


def _check_names(timeline: Timeline, flags: Flags) -> None:
    subject = timeline.family[0]
    keys = {
        f"{each.methodology}.{name}"
        for each in timeline.revisions
        for section in ENTRY_SECTIONS
        for name in each.section(section)
    }
    names = keys | {key.rpartition(".")[2] for key in keys}
    for setting in (*flags.settings, *flags.facts):
        if setting.name not in names:
            verb = "give" if setting.is_fact else "set"
            fix = suggest(setting.name, names, f"`nodalrules show {subject}` lists the names.")
            message = f"{subject} has no {setting.name} to {verb}."
            raise error("unknown-name", message, setting.place, fix, [setting.name])
    for fact in flags.facts:
        if any(fact.overlaps(setting) for setting in flags.settings):
            message = f"{fact.name} is given as a fact, which always holds, and is also set."
            raise error("bad-choice", message, fact.place, "Drop one flag.", [fact.name])


def _idle_revisions(timeline: Timeline, flags: Flags) -> Iterator[Problem]:
    named = {*flags.added, *flags.adopted, *flags.left_out, *flags.pinned}
    for revision in timeline.revisions:
        if not (revision.bundled or revision in named | timeline.binding | timeline.standing):
            message = f"{revision.id} is not applied, because its status is {revision.status}."
            fix = f"Add --with {revision.id}, or --adopt {revision.id} to follow its dates."
            yield note("not-applied", message, revision.place, fix, [revision.id])
    for revision_id in dict.fromkeys(it.id for it in flags.adopted if it in timeline.binding):
        message = f"{revision_id} is already in force, so adopting it changes nothing."
        fix = "--with applies it to rows of any date."
        yield note("no-effect", message, fix=fix, subject=[revision_id])
