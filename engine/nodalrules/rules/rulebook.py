"""A choice of rules, resolved to the ruleset of each instant."""

from __future__ import annotations

import re
import threading
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from datetime import date
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.memo import forget, remembered
from nodalrules.problems import (
    MOST_PROBLEMS,
    NodalRulesError,
    Problem,
    error,
    listing,
    note,
    suggest,
    warning,
)
from nodalrules.registry import load_registry
from nodalrules.rules.choice import Rules, as_list
from nodalrules.rules.compose import compose, defined_afresh
from nodalrules.rules.node import Node
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.setting import Setting
from nodalrules.rules.timeline import Timeline
from nodalrules.rules.usage import unused_additions
from nodalrules.spec.library import SUFFIXES, Library, load_paths
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision, SpecFile

Selection = tuple[Revision | Setting, ...]


@lru_cache(maxsize=256)
def _repeated(revision: Revision, after: tuple[Revision, ...]) -> Revision:
    earlier = (each for each in after if each.methodology == revision.methodology)
    return replace(revision, repeated=True, reset=frozenset().union(*map(defined_afresh, earlier)))


def _is_file(item: str | Path) -> bool:
    return (
        isinstance(item, Path) or item.lower().endswith(SUFFIXES) or bool(re.search(r"[/\\]", item))
    )


def load_library(rules: Rules) -> tuple[Library, list[Revision], list[Revision]]:
    """The library, the revisions in the files to add, and those not also on the timeline."""

    def paths(files: list[SpecFile]) -> dict[Path, SpecFile]:
        first = (
            next(iter([*(each.body for each in file.revisions), *file.markets])) for file in files
        )
        return {
            Path(body.place.file).resolve(): file for body, file in zip(first, files, strict=True)
        }

    placed = paths(load_paths(as_list(rules.specs)))
    added = paths(load_paths(item for item in as_list(rules.with_) if _is_file(item)))
    files = {path: placed.get(path, file) for path, file in added.items()}
    loose = [each for path, file in files.items() if path not in placed for each in file.revisions]
    return (
        Library(list((placed | files).values())),
        [each for file in files.values() for each in file.revisions],
        loose,
    )


class Rulebook:
    """`loaded` is `load_library(rules)`, for rulebooks that must share the same revisions."""

    def __init__(
        self,
        subject: str,
        rules: Rules | None = None,
        loaded: tuple[Library, list[Revision], list[Revision]] | None = None,
    ) -> None:
        self.subject, self.rules = subject, rules or Rules()
        self.registry = load_registry(tuple(self.rules.plugins))
        self.loaded = loaded or load_library(self.rules)
        self.library, from_files, loose = self.loaded
        self.library.require(subject)
        self.market = self.library.market(subject)
        self.clock = self.market.clock
        self.timeline = Timeline(self.library, subject, loose)
        self.notes: list[Problem] = list(self.timeline.notes)
        self.trusted = False
        self._rulesets: dict[Selection, Ruleset] = {}
        self._checked: set[Ruleset] = set()
        self._select: Callable[[int], Selection] | None = None

        self.pinned = None if self.rules.as_of is None else self._as_of(self.rules.as_of)
        self.left_out = [each for name in as_list(self.rules.without) for each in self.named(name)]
        named = [
            each
            for item in as_list(self.rules.with_)
            if not _is_file(item)
            for each in self.named(str(item))
        ]
        self.added = self._ordered([*named, *from_files])
        self.settings = [
            Setting(name.strip(), str(value).strip()) for name, value in self.rules.set.items()
        ]
        self._check_flags()

    def named(self, revision_id: str) -> list[Revision]:
        """The revisions of an id: those that reach the subject, or else any."""

        def among(revisions: list[Revision]) -> list[Revision]:
            return [each for each in revisions if each.id.lower() == revision_id.lower()]

        if found := among(self.timeline.revisions) or among(self.library.all_revisions()):
            return found
        ids = {each.id for each in self.library.all_revisions()}
        fix = suggest(revision_id, ids, "`nodalrules timeline` lists the revisions.")
        raise error("unknown-revision", f"There is no revision {revision_id}.", fix=fix)

    def _as_of(self, moment: str | date) -> list[Revision]:
        if isinstance(moment, date) or re.match(r"\s*\d+[-/.]\d+[-/.]\d", moment):
            return self.timeline.at(self.clock.instant(moment))
        revisions = self.named(moment)
        return self.timeline.through(max(each.point(self.clock) for each in revisions), revisions)

    def _ordered(self, revisions: list[Revision]) -> list[Revision]:
        for revision_id in dict.fromkeys(each.id for each in (*revisions, *self.left_out)):
            if all(each.id != revision_id for each in self.timeline.revisions):
                message = f"{revision_id} changes nothing that {self.subject} reads."
                self.notes.append(warning("no-effect", message, fix="Check the methodology."))
        reaching = [each for each in dict.fromkeys(revisions) if each in self.timeline.points]
        return sorted(reaching, key=lambda each: self.timeline.points[each][:2])

    def _check_flags(self) -> None:
        if both := {each.id for each in self.added} & {each.id for each in self.left_out}:
            raise error(
                "bad-choice",
                f"{listing(sorted(both))} is both added and left out.",
                fix="Drop one flag.",
            )
        names = {
            f"{each.methodology}.{name}"
            for each in self.timeline.revisions
            for section in ENTRY_SECTIONS
            for name in each.section(section)
        }
        names |= {name.rpartition(".")[2] for name in names}
        for setting in self.settings:
            if setting.name not in names:
                fix = suggest(
                    setting.name, names, f"`nodalrules show {self.subject}` lists the names."
                )
                raise error(
                    "unknown-name",
                    f"{self.subject} has no {setting.name} to set.",
                    setting.place,
                    fix,
                )
        applied = {
            *self.timeline.binding,
            *self.timeline.standing,
            *self.added,
            *(self.pinned or ()),
        }
        for revision in self.timeline.revisions:
            if not revision.bundled and revision not in applied and revision not in self.left_out:
                message = f"{revision.id} is not applied, because its status is {revision.status}."
                self.notes.append(
                    note("not-applied", message, revision.place, f"Add --with {revision.id}.")
                )

    @property
    def is_plain(self) -> bool:
        """Whether every row is under the rules in force for it."""
        return not (
            self.pinned is not None or self.added or self.left_out or self.settings or self._select
        )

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
        kept = [each for each in base if each not in self.left_out]
        return (
            *kept,
            *(
                _repeated(each, tuple(self.added[:at])) if each in kept else each
                for at, each in enumerate(self.added)
            ),
            *self.settings,
        )

    def ruleset(self, selection: Selection) -> Ruleset:
        """Unchecked: faults are raised only as the nodes that hold them are asked for."""
        if selection not in self._rulesets:
            revisions = [each for each in selection if isinstance(each, Revision)]
            composed = (
                compose(name, (each for each in revisions if each.methodology == name))
                for name in self.timeline.family
            )
            standing = {each.name: each for each in composed if each.stands}
            for setting in (each for each in selection if isinstance(each, Setting)):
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
            self.notes += [each for each in unused_additions(ruleset) if each not in self.notes]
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
        extra = {each.id for each in self.added} | {each.id for each in self.settings}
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


def open_rulebook(subject: str, rules: Rules | None = None) -> Rulebook:
    """Bundled rules never change, so their book is kept, and a second call starts compiled."""
    rules = rules or Rules()
    added = as_list(rules.with_)
    if rules.plugins or as_list(rules.specs) or any(map(_is_file, added)):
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
        edited = any(not each.bundled for each in methodology.revisions)
        for entry in methodology.entries.values():
            if not entry.revision.bundled or (edited and methodology.removed):
                yield from ruleset.link(entry.key).problems
