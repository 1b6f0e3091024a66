"""A choice of rules, resolved to the ruleset of each instant."""

from __future__ import annotations

import re
import threading
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from datetime import date
from functools import lru_cache, partial
from itertools import islice
from typing import Any

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.memo import forget, remembered
from nodalrules.problems import MOST_PROBLEMS, NodalRulesError, Problem, error, suggest, warning
from nodalrules.registry import load_registry
from nodalrules.rules.carrying import with_carried_patches
from nodalrules.rules.choice import Draft, Rules, as_list
from nodalrules.rules.compose import Methodology, compose, defined_afresh
from nodalrules.rules.drafts import Loaded, is_id, revisions_in
from nodalrules.rules.drafts import load_library as load_library
from nodalrules.rules.entry import Entry
from nodalrules.rules.flag_checks import Flags, checked_flags
from nodalrules.rules.node import Node
from nodalrules.rules.own_functions import shadow_warnings
from nodalrules.rules.ranges import range_problems
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.setting import Setting, settings_of
from nodalrules.rules.sharing import with_shared_values
from nodalrules.rules.timeline import Timeline, shared_names
from nodalrules.rules.usage import unused_additions
from nodalrules.spec.revision import Revision

Selection = tuple[Revision | Setting, ...]


@lru_cache(maxsize=256)
def _repeated(revision: Revision, after: tuple[Revision, ...]) -> Revision:
    earlier = (each for each in after if each.methodology == revision.methodology)
    return replace(revision, repeated=True, reset=frozenset().union(*map(defined_afresh, earlier)))


class Rulebook:
    """Resolves the flags that choose rules to the ruleset of any instant.

    `loaded` is `load_library(rules)`, for rulebooks that must share the same revisions.
    """

    def __init__(
        self, subject: str, rules: Rules | None = None, loaded: Loaded | None = None
    ) -> None:
        self.subject, self.rules = subject, rules or Rules()
        self.registry = load_registry(tuple(self.rules.plugins))
        self.loaded = loaded or load_library(self.rules)
        self.library = self.loaded[0]
        self.library.require(subject)
        loose = self.library.with_followed(subject, self.loaded[2])
        self.market = self.library.market(subject)
        self.clock = self.market.clock
        self.timeline = Timeline(self.library, subject, loose)
        self.notes: list[Problem] = [*self.timeline.notes, *shadow_warnings(self.library.own)]
        self.trusted = False
        self._rulesets: dict[Selection, Ruleset] = {}
        self._checked: set[Ruleset] = set()
        self._select: Callable[[int], Selection] | None = None

        self.left_out = [each for name in as_list(self.rules.without) for each in self.named(name)]
        self.added = self._reaching(self._drafted(self.rules.with_))
        adopted = self._reaching(self._drafted(self.rules.adopt))
        self.adopted = [each for each in adopted if each not in self.timeline.binding]
        self.timeline.standing -= set(self.adopted)
        self.timeline.cuts |= {at for each in self.adopted for at in self.timeline.dates(each)}
        self.pinned: list[Revision] | None = None
        self.pinned_at = MAX_INSTANT
        if self.rules.as_of is not None:
            self.pinned_at, self.pinned = self._as_of(self.rules.as_of)
        self.settings = settings_of(self.rules.set)
        self.facts = settings_of(self.rules.given, is_fact=True)
        self._reaching(self.left_out)
        self.notes += checked_flags(
            self.timeline,
            Flags(self.added, adopted, self.left_out, self.pinned or (), self.settings, self.facts),
        )

    def named(self, revision_id: str) -> list[Revision]:
        """The revisions of an id: those that reach the subject, or else any."""

        def among(revisions: list[Revision]) -> list[Revision]:
            return [each for each in revisions if each.id.lower() == revision_id.lower()]

        if found := among(self.timeline.revisions) or among(self.library.all_revisions()):
            return found
        ids = {each.id for each in self.library.all_revisions()}
        fix = suggest(revision_id, ids, "`nodalrules timeline` lists the revisions.")
        raise error("unknown-revision", f"There is no revision {revision_id}.", fix=fix)

    def _drafted(self, drafts: Draft | Sequence[Draft]) -> list[Revision]:
        by_id = [each for it in as_list(drafts) if is_id(it) for each in self.named(it)]
        own = (it for it in as_list(drafts) if not is_id(it))
        loaded = [each for it in own for each in revisions_in(it, self.loaded[1])]
        return [*by_id, *self.library.with_followed(self.subject, loaded)]

    def _as_of(self, moment: str | date) -> tuple[int, list[Revision]]:
        if isinstance(moment, date) or re.match(r"\s*\d+[-/.]\d+[-/.]\d", moment):
            instant = self.clock.instant(moment)
            return instant, self.timeline.at(instant)
        revisions = self.named(moment)
        point = max(each.point(self.clock) for each in revisions)
        return point[0], self.timeline.through(point, revisions)

    def _reaching(self, revisions: list[Revision]) -> list[Revision]:
        """Those that patch what the subject reads, by date and order. The others get a warning."""
        known = {each.id for each in self.timeline.revisions}
        for revision_id in dict.fromkeys(each.id for each in revisions if each.id not in known):
            message = f"{revision_id} changes nothing that {self.subject} reads."
            fix = "Check the methodology."
            self.notes.append(warning("no-effect", message, fix=fix, subject=[revision_id]))
        reaching = [each for each in dict.fromkeys(revisions) if each in self.timeline.points]
        return sorted(reaching, key=lambda each: self.timeline.points[each][:2])

    @property
    def is_plain(self) -> bool:
        """Whether every row is under the rules in force for it."""
        changes = self.added or self.adopted or self.left_out or self.settings or self._select
        return self.pinned is None and not changes

    def reselected(self, select: Callable[[int], Selection]) -> Rulebook:
        """The same book with another selection at each instant, such as a part of a change."""
        other = copy(self)
        other._select, other.notes = select, []
        forget(other)
        return other

    def selection(self, instant: int) -> Selection:
        """What applies to a row of this instant, in order."""
        if self._select:
            return self._select(instant)
        base = self.timeline.at(instant) if self.pinned is None else self.pinned
        if self.adopted:
            base = self._with_adopted(base, instant if self.pinned is None else self.pinned_at)
        kept = [each for each in base if each not in self.left_out]
        return (
            *kept,
            *(
                _repeated(each, tuple(self.added[:at])) if each in kept else each
                for at, each in enumerate(self.added)
            ),
            *self.settings,
        )

    def _with_adopted(self, base: list[Revision], instant: int) -> list[Revision]:
        timeline = self.timeline
        applied = {*base, *(each for each in self.adopted if timeline.covers(each, instant))}
        dated = [each for each in timeline.revisions if each in applied - timeline.standing]
        return [*(each for each in base if each in timeline.standing), *dated]

    def ruleset(self, selection: Selection) -> Ruleset:
        """Unchecked: faults are raised only as the nodes that hold them are asked for."""
        if selection not in self._rulesets:
            revisions = [each for each in selection if isinstance(each, Revision)]
            composed = compose(self.timeline.family, revisions)
            founded = [each for each in composed if each.stands]
            carried = with_carried_patches(revisions, founded, partial(shared_names, self.library))
            if carried != revisions:
                revisions = carried
                founded = [each for each in compose(self.timeline.family, carried) if each.stands]
            standing = {it.name: it for it in with_shared_values(founded, revisions, self.market)}
            settings = [each for each in selection if isinstance(each, Setting)]
            for setting in (*self.facts, *settings):
                standing = setting.applied(standing, self.subject)
            ruleset = Ruleset(self.subject, standing, self.market, self.registry)
            ruleset.trusted = self.trusted
            self._rulesets.setdefault(selection, ruleset)
        return self._rulesets[selection]

    @remembered
    def chosen(self, instant: int) -> Ruleset:
        """The rules for a row of this instant, with the user's own specs and settings checked."""
        ruleset = self.ruleset(self.selection(instant))
        if ruleset not in self._checked and ruleset.stands:
            if problems := list(dict.fromkeys(islice(_own_faults(ruleset), MOST_PROBLEMS))):
                raise NodalRulesError(*problems)
            self._checked.add(ruleset)
            doubts = [*unused_additions(ruleset)]
            if self.library.own or self.settings or self.facts:
                doubts += range_problems(ruleset, ruleset.entries(), "warning")
            self.notes += [each for each in dict.fromkeys(doubts) if each not in self.notes]
        return ruleset

    @remembered
    def in_force(self, instant: int) -> Ruleset:
        """The rules that a file of this instant was made under, or else the nearest that stand."""
        for at in self._by_nearness(instant):
            if (ruleset := self.ruleset(tuple(self.timeline.at(at)))).stands:
                return ruleset
        return self.ruleset(self.selection(instant))

    @remembered
    def node_of_any_era(self, key: str) -> Node | None:
        rulesets = (self.ruleset(self.selection(at)) for at in self._by_nearness(MAX_INSTANT - 1))
        return next((rules.node(key) for rules in rulesets if rules.entry(key)), None)

    def latest(self) -> int:
        """An instant in the last era in which the chosen rules stand, for rows with no time."""
        standing = (
            at
            for at in self._by_nearness(MAX_INSTANT - 1)
            if self.ruleset(self.selection(at)).stands
        )
        return next(standing, MAX_INSTANT - 1)

    def _by_nearness(self, instant: int) -> Iterator[int]:
        yield instant
        starts = [MIN_INSTANT, *self.timeline.changes()]
        yield from (at for at in reversed(starts) if at <= instant)
        yield from (at for at in starts if at > instant)

    @remembered
    def version(self, instant: int) -> str | None:
        """The subject's last revision, then what the flags changed. None where no rule stands."""
        selection = self.selection(instant)
        if not self.ruleset(selection).stands:
            return None
        extra = {each.id for each in (*self.added, *self.adopted)}
        extra |= {each.id for each in self.settings}
        own = [
            each.id
            for each in selection
            if isinstance(each, Revision) and each.methodology == self.subject
        ]
        last = [each for each in own if each not in extra][-1:] or own[:1]
        added = dict.fromkeys(
            f"+{each.id}" for each in selection if each.id in extra and each.id not in last
        )
        return " ".join([*last, *added, *dict.fromkeys(f"-{each.id}" for each in self.left_out)])


def open_rulebooks(
    subject: str, choices: Sequence[Rules], loaded: Loaded | None = None
) -> list[Rulebook]:
    """Books to compare on the same rows. They share their revisions and the bounds of their eras.

    A methodology that one book's draft founds does not exist in the others.
    """
    loaded = loaded or load_library(*choices)
    books = [Rulebook(subject, rules, loaded) for rules in choices]
    cuts = {at for book in books for at in book.timeline.cuts}
    drafted = {each for book in books for each in (*book.added, *book.adopted)}
    applied = drafted | {each for book in books for each in book.pinned or ()}
    places = {each.place for each in applied}
    for book in books:
        book.timeline.cuts = cuts
        foreign = {each for each in drafted - set(book.added) if each.status != "never-in-force"}
        unfounded = book.timeline.standing & foreign
        book.timeline.standing -= unfounded
        if book.pinned is not None:
            book.pinned = [each for each in book.pinned if each not in unfounded]
        book.notes = [it for it in book.notes if it.code != "not-applied" or it.place not in places]
        if (book.facts, book.registry) == (books[0].facts, books[0].registry):
            # All need the rules in force for each row, which are then linked only once.
            book._rulesets = books[0]._rulesets
    return books


def open_rulebook(subject: str, rules: Rules | None = None) -> Rulebook:
    """Bundled rules never change, so their book is kept, and a second call starts compiled."""
    rules = rules or Rules()
    added = as_list(rules.with_)
    has_own_specs = as_list(rules.specs) or not all(map(is_id, added))
    if has_own_specs or rules.plugins or rules.given or as_list(rules.adopt):
        return Rulebook(subject, rules)
    settings = tuple((name, str(value)) for name, value in rules.set.items())
    # As text, since the two readings of a repeated hour are equal as datetimes.
    as_of = rules.as_of.isoformat() if isinstance(rules.as_of, date) else rules.as_of
    flags = as_of, tuple(added), tuple(as_list(rules.without)), settings
    return _kept_rulebook(subject, flags, load_registry(()), threading.get_ident())


@lru_cache(maxsize=16)
def _kept_rulebook(subject: str, flags: Any, _registry: object, _thread: int) -> Rulebook:
    """A book makes its plans and notes lazily, so threads do not share one."""
    as_of, added, left_out, settings = flags
    book = Rulebook(subject, Rules(as_of=as_of, with_=added, without=left_out, set=dict(settings)))
    book.trusted = not (added or left_out or settings)
    return book


def _own_faults(ruleset: Ruleset) -> Iterator[Problem]:
    """A user's slip is reported even where no result reads the entry."""
    for methodology in ruleset.methodologies.values():
        yield from (fault for revision, fault in methodology.faults if not revision.bundled)
        yield from (fault for _, fault in ruleset.faults(_at_risk(methodology)))


def _at_risk(methodology: Methodology) -> Iterator[Entry]:
    edited = any(not each.bundled for each in methodology.revisions)
    for entry in methodology.entries.values():
        solver = methodology.solver_of(entry)
        is_own = not entry.revision.bundled or (solver and not solver.revision.bundled)
        if is_own or (edited and methodology.removed):
            yield entry
