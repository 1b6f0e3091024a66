"""The sets of rules to check: a draft on its date with all downstream, or every era."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from nodalrules.analysis.validate.specs import Specs
from nodalrules.clock import HOUR, MAX_INSTANT, MIN_INSTANT
from nodalrules.problems import Place, Problem, note
from nodalrules.rules.entry import Entry
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.timeline import family_of
from nodalrules.spec.revision import Point, Revision

# The day on which a counterexample is set where the rules have no date.
_SOME_DAY = date(2024, 1, 1)


@dataclass(frozen=True, eq=False)
class Scene:
    """One methodology under the `base` revisions, and then the `drafts`."""

    book: Rulebook
    instant: int
    base: tuple[Revision, ...]
    drafts: tuple[Revision, ...] = ()

    @property
    def subject(self) -> str:
        return self.book.subject

    @property
    def selection(self) -> tuple[Revision, ...]:
        return (*self.base, *self.drafts)

    @cached_property
    def rules(self) -> Ruleset:
        return self.book.ruleset(self.selection)

    @cached_property
    def before(self) -> Ruleset:
        return self.book.ruleset(self.base)

    @property
    def entries(self) -> list[Entry]:
        """The subject's own. Those upstream have scenes of their own."""
        return list(self.rules.methodologies[self.subject].entries.values())

    @property
    def own_drafts(self) -> list[Revision]:
        return [each for each in self.drafts if each.methodology == self.subject]

    @property
    def version(self) -> str:
        last = [each.id for each in self.base if each.methodology == self.subject][-1:]
        return " +".join([*last, *dict.fromkeys(each.id for each in self.drafts)])

    @property
    def day(self) -> date:
        """A day on which its rules apply, or else any."""
        if not MIN_INSTANT < self.instant < MAX_INSTANT - HOUR:
            return _SOME_DAY
        return self.book.clock.moment(self.instant).date()

    def place_in_draft(self, keys: Sequence[str]) -> Place:
        """The last of the keys that a draft states, a formula if possible; or else the draft."""
        stated = [
            entry
            for key in keys
            if (entry := self.rules.entry(key)) and entry.revision in self.drafts
        ]
        formulas = [entry for entry in stated if entry.kind == "variable"]
        return (formulas or stated)[-1].place if stated else self.drafts[-1].place


@dataclass(frozen=True, eq=False)
class Draft:
    """The documents that share an id and a date. `point` is where on the timeline it is checked."""

    revisions: tuple[Revision, ...]
    point: Point

    @property
    def id(self) -> str:
        return self.revisions[0].id


def drafts_of(specs: Specs, problems: list[Problem]) -> list[Draft]:
    """In the order in which they would apply."""
    groups: dict[tuple[str, int], list[Revision]] = {}
    starts = {each: each.start(specs.book(each.methodology).clock) for each in specs.drafts}
    for revision, start in starts.items():
        dated = [at for each, at in starts.items() if each.id == revision.id and at < MAX_INSTANT]
        groups.setdefault(
            (revision.id, max(dated, default=start) if start == MAX_INSTANT else start), []
        ).append(revision)
    drafts = [
        Draft(tuple(group), _point(specs, group, start, problems))
        for (_, start), group in groups.items()
    ]
    return sorted(drafts, key=lambda each: each.point[:2])


def _point(specs: Specs, revisions: list[Revision], start: int, problems: list[Problem]) -> Point:
    first, book = revisions[0], specs.book(revisions[0].methodology)
    order = max(each.point(book.clock)[1] for each in revisions)
    if (as_of := specs.rules.as_of) is not None:
        is_date = isinstance(as_of, date) or as_of.strip()[:1].isdigit()
        start = (
            book.clock.instant(as_of)
            if is_date
            else max(each.start(book.clock) for each in book.named(str(as_of)))
        )
    elif start == MAX_INSTANT:
        start = min(usable_instant(specs.book(each.methodology)) for each in revisions)
        if start > MIN_INSTANT and "effective" not in first.body.places:
            message = (
                f"{first.id} has no date, so it is checked against the latest rules, those of "
                f"{book.clock.text(start)}."
            )
            problems.append(
                note(
                    "undated",
                    message,
                    first.place,
                    "Add `effective`, or choose others with --as-of.",
                )
            )
        return start, MAX_INSTANT, first.id
    if first.body.get("effective") == "always" and first in specs.loose and as_of is None:
        return usable_instant(book), MAX_INSTANT, first.id
    return start, order, first.id


def orphans(rules: Ruleset) -> list[Entry]:
    """Parameters that come from a methodology that is not in force."""
    sourced = (each for each in rules.entries() if each.kind == "parameter" and each.source_key)
    return [each for each in sourced if not rules.entry(each.source_key or "")]


def usable_instant(book: Rulebook) -> int:
    """The start of today's era, or of the last in which the methodology could be computed."""
    now = time.time_ns() // 1000
    starts = [at for at in (MIN_INSTANT, *book.timeline.changes()) if at <= now][::-1]
    standing = [(at, rules) for at in starts if (rules := book.ruleset(book.selection(at))).stands]
    whole = (at for at, rules in standing if not orphans(rules))
    return next(whole, standing[0][0] if standing else starts[0])


def draft_scene(specs: Specs, subject: str, draft: Draft, after: Sequence[Draft] = ()) -> Scene:
    """`after` are other drafts to take as already in force."""
    book = specs.book(subject)
    namesakes = [
        each for each in book.timeline.revisions if each.id == draft.id and each not in specs.drafts
    ]
    base = book.timeline.through(draft.point, namesakes) if book.pinned is None else book.pinned
    taken = [each for other in after for each in other.revisions if each in book.timeline.points]
    kept = (
        each
        for each in (*base, *book.added, *taken)
        if each not in (*book.left_out, *draft.revisions)
    )
    own = (each for each in draft.revisions if each in book.timeline.points)
    return Scene(book, draft.point[0], tuple(dict.fromkeys(kept)), tuple(own))


def reached_by(specs: Specs, draft: Draft) -> list[str]:
    """The draft's methodologies, then those that read them."""
    own = list(dict.fromkeys(each.methodology for each in draft.revisions))
    others = (name for name in specs.library.methodologies() if name not in own)
    return [*own, *(name for name in others if set(own) & set(family_of(specs.library, name)))]


def in_force_instead(specs: Specs, draft: Draft, problems: list[Problem]) -> Draft:
    """The draft, moved to rules that stand if its methodology has none on its date."""
    for revision in draft.revisions:
        scene = draft_scene(specs, revision.methodology, draft)
        if scene.before.stands or "grain" in revision.body:
            continue
        book = scene.book
        spans = [
            at
            for at in (MIN_INSTANT, *book.timeline.changes())
            if book.ruleset(tuple(book.timeline.at(at))).stands
        ]
        later = [at for at in spans if at > scene.instant]
        if not spans:
            continue
        ended = [at for at in book.timeline.changes() if at > spans[-1]]
        if later:
            cause = f"it starts on {book.clock.text(later[0])}"
        elif ended:
            cause = f"it ends on {book.clock.text(ended[0])}"
        else:
            cause = "it is left out"
        message = (
            f"{draft.id} amends {revision.methodology}, which is not in force on its date: {cause}."
        )
        fix = f"Move the date; `nodalrules timeline {revision.methodology}` lists the revisions."
        problems.append(
            Problem(
                "not-in-force", message, revision.body.places.get("effective", revision.place), fix
            )
        )
        return replace(draft, point=(later[0] if later else spans[-1], MAX_INSTANT, draft.id))
    return draft


def era_scenes(book: Rulebook) -> Iterator[Scene]:
    """Every era, and the rules as of each revision, those that were never in force too."""
    timeline = book.timeline
    choices = [(at, timeline.at(at)) for at in (MIN_INSTANT, *timeline.changes())]
    for name in dict.fromkeys(each.id for each in timeline.revisions):
        revisions = book.named(name)
        point = max(timeline.points[each] for each in revisions)
        point = point if point[0] < MAX_INSTANT else (usable_instant(book), MAX_INSTANT, name)
        choices.append((point[0], timeline.through(point, revisions)))
    if book.pinned is not None:
        choices = [(MIN_INSTANT, book.pinned)]
    seen = set()
    for instant, revisions in sorted(choices, key=lambda each: (each[0], len(each[1]))):
        base = tuple(
            dict.fromkeys(each for each in (*revisions, *book.added) if each not in book.left_out)
        )
        if base not in seen and book.ruleset(base).stands:
            seen.add(base)
            yield Scene(book, instant, base)
