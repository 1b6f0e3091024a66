"""Finds which methodology, in which era, encodes each formula of a document."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from nodalrules.analysis.filing.changes import Pair, Placed
from nodalrules.analysis.filing.checks.services import Services, twins
from nodalrules.analysis.filing.comparison import (
    AGREES,
    CONDITIONAL,
    NOT_COMPARED,
    Likeness,
    Translated,
)
from nodalrules.analysis.filing.homes import Home
from nodalrules.analysis.filing.values import scale_of
from nodalrules.analysis.filing.weights import Untranslatable
from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.filing import Formula, Remark, Row, Wording
from nodalrules.formula.printing import formula_text
from nodalrules.memo import remembered
from nodalrules.problems import NodalRulesError, listing
from nodalrules.rules.choice import Rules
from nodalrules.rules.drafts import Loaded
from nodalrules.rules.rulebook import Rulebook

_GRAIN = re.compile(r'"grain": "([\w-]+)"')
_NO_WORDING = Wording(())


@dataclass(frozen=True)
class Agreement:
    """How one formula of the baseline compares with the specs'. `reason` says why, if it must."""

    formula: Formula
    methodology: str
    version: str
    outcome: Likeness
    spec_formula: str
    reason: str = ""

    @property
    def agrees(self) -> bool:
        return self.outcome in (AGREES, CONDITIONAL)


class Encoding:
    """Pairs a document's formulas with the specs.

    Unless `rules` chooses a date, each methodology is taken in the latest era whose formulas agree
    best with those that the document changes, so an old request meets the rules of its day. The
    methodology that the user has `named` need not cite the rule book.
    """

    def __init__(
        self,
        pairs: Sequence[Pair],
        services: Services,
        rules: Rules,
        loaded: Loaded,
        named: str = "",
        wording: Wording = _NO_WORDING,
    ) -> None:
        self._remarks = [each for each in wording.remarks if each.methodology]
        self._stated_for_rows = {
            row.location.position: passage.methodology
            for passage in wording.passages
            for row in passage.rows
        }
        self._named = named
        self.pairs, self._services, self._rules = pairs, services, rules
        self._loaded, self.library = loaded, loaded[0]
        self._new = {id(each.latest.formula) for each in pairs if not each.before}
        self._homes: dict[str, Home | None] = {}
        self._agreements: dict[tuple[Home, int], Agreement] = {}
        self._defined = {name: self._names_of(name) for name in self.library.methodologies()}

    def _names_of(self, methodology: str) -> set[str]:
        """The names to which any of its revisions gives a formula from the rule book.

        A parameter counts only in the methodology that is named, where a redline may be meant.
        """
        library = self.library
        book = library.market(methodology).notation.rule_book.split()[-1:]
        revisions = library.revisions(methodology)
        named = revisions if methodology == self._named else ()
        return {str(name) for each in named for name in each.section("parameters")} | {
            str(name)
            for revision in revisions
            for name, body in revision.section("variables").items()
            if not isinstance(body, dict) or "formula" in body
            if methodology == self._named
            or not revision.bundled
            or any(word in f"{revision.citation} {body}" for word in book)
        }

    def _may_define(self, methodology: str, name: str) -> bool:
        return not self._defined[methodology].isdisjoint(self._spellings(name))

    @remembered
    def _spellings(self, name: str) -> set[str]:
        own = self._services.of(name)
        others = self._services.all if own else ()
        return {name, *(twin for other in others if own for twin in twins(name, own, other))}

    @remembered
    def _ranked(self, names: frozenset[str]) -> list[str]:
        """Where two methodologies define a name, the one that has most of its passage is meant."""
        shares = Counter(
            methodology
            for methodology in self._defined
            for name in names
            if self._may_define(methodology, name)
        )
        return [methodology for methodology, _ in shares.most_common()]

    def home_of(self, placed: Placed) -> Home | None:
        """Where its name is defined; a new name goes with the rest of its passage."""
        if placed.formula.left is None:
            return None
        if placed.passage.methodology in self._defined:
            return self.home(placed.passage.methodology)
        formulas = placed.passage.formulas
        ranked = self._ranked(frozenset(each.name for each in formulas))
        # A new formula may bear by chance a name that another methodology has.
        is_new = id(placed.formula) in self._new
        standing = [each for each in formulas if is_new and id(each) not in self._new]
        for formula in (*standing, placed.formula, *formulas):
            for methodology in (each for each in ranked if self._may_define(each, formula.name)):
                home = self.home(methodology)
                if home and formula.left and home.defining(formula.left):
                    return home
        return None

    def may_be_of(self, stated: str, home: Home) -> bool:
        """False only where a redline puts something in another methodology that is at hand."""
        return stated == home.methodology or stated not in self._defined or home.rules is None

    def home_of_value(self, row: Row, reader: Home | None = None) -> Home | None:
        """The methodology that gives a parameter its value, of those that any `reader` reads.

        Several may have the name, so one that has the row's value is preferred.
        """
        stated = self._stated_for_rows.get(row.location.position, "")
        if stated in self._defined:
            if reader and not reader.reads(stated):
                return None
            reader = self.home(stated)
        owners = [
            home
            for home in self.stating(row.name, ("parameters",), reader)
            if row.name in home.entries and home.entries[row.name].source is None
        ]
        agreeing = (it for it in owners if scale_of(row, it.entries[row.name].formula))
        return next(agreeing, None) or next(iter(owners), None)

    def stating(self, name: str, sections: Sequence[str], reader: Home | None) -> Iterator[Home]:
        """The reader first, then those that have most of the document, then of the rule book."""
        stating = dict.fromkeys(
            each.methodology
            for each in self.library.all_revisions()
            if any(name in each.section(section) for section in sections)
            if reader is None or reader.reads(each.methodology)
        )
        written = {each.name for each in self.pairs}

        def nearness(methodology: str) -> tuple[bool, int, int]:
            own = self._defined[methodology]
            return bool(reader and reader.methodology == methodology), len(own & written), len(own)

        return filter(None, map(self.home, sorted(stating, key=nearness, reverse=True)))

    def home(self, methodology: str) -> Home | None:
        if methodology not in self._homes:
            home = self._stated_era(methodology) or self._best_era(methodology)
            self._homes[methodology] = home
            for remark in self._said(methodology, "declared"):
                grain = _GRAIN.search(remark.text)
                if home and grain and grain[1] in home.market.grains:
                    home.declared_grains[remark.name] = grain[1]
        return self._homes[methodology]

    def _said(self, methodology: str, kind: str) -> list[Remark]:
        return [it for it in self._remarks if (it.methodology, it.kind) == (methodology, kind)]

    def _stated_era(self, methodology: str) -> Home | None:
        """The baseline that a redline names, unless the user chooses a date."""
        stated = self._said(methodology, "baseline")
        if not (stated and stated[0].text) or self._rules.as_of is not None:
            return None
        last, *without = stated[0].text.split(", ")
        eras = () if without else self._eras(methodology)
        if home := next((each for each in eras if each.version == last), None):
            return home
        try:
            rules = replace(self._rules, as_of=last, without=without)
            book = Rulebook(methodology, rules, self._loaded)
        except NodalRulesError:
            # It was written with specs that are not at hand.
            return None
        return self._home_at(book, book.pinned_at, is_latest=False)

    def _best_era(self, methodology: str) -> Home | None:
        known = self._defined[methodology]
        standing = [each for each in self.pairs if each.before and each.name in known]
        telling = [each for each in standing if each.is_changed] or standing
        anchors = [each.before for each in telling if each.before]
        new = [each.latest.formula.left for each in self.pairs if not each.before]
        new = [each for each in new if each and self._may_define(methodology, each.name)]
        wanted = len({each.formula.name for each in anchors})
        best, best_score = None, (-1, -1, False)
        for home in self._eras(methodology):
            compared = [each for placed in anchors if (each := self.agreement(placed, home))]
            agreeing = len({each.formula.name for each in compared if each.agrees})
            has_place = any(home.defining(name) for name in new if name)
            score = (agreeing, len({each.formula.name for each in compared}), has_place)
            if score > best_score:
                best, best_score = home, score
            if agreeing == wanted and (anchors or has_place or not new):
                break
        return best

    def _eras(self, methodology: str) -> Iterator[Home]:
        """The latest first."""
        book = Rulebook(methodology, self._rules, self._loaded)
        own = (each for each in book.timeline.binding if each.methodology == methodology)
        starts = sorted({each.start(book.clock) for each in own} - {MAX_INSTANT}, reverse=True)
        ends = [MAX_INSTANT, *starts]
        for start, end in list(zip(starts, ends, strict=False)) or [(MIN_INSTANT, MAX_INSTANT)]:
            is_latest = end == MAX_INSTANT
            if home := self._home_at(book, start, is_latest):
                yield home
            if book.pinned is not None:
                return

    def _home_at(self, book: Rulebook, start: int, is_latest: bool) -> Home | None:
        instant = MAX_INSTANT - 1 if is_latest else start
        rules = book.ruleset(book.selection(instant))
        if not rules.stands:
            return None
        is_undated = is_latest or start in (MIN_INSTANT, MAX_INSTANT)
        effective = "" if is_undated else book.clock.text(start)
        version = book.version(instant) or ""
        return Home(book.subject, book.market, self._services, rules, version, effective)

    def agreement(self, placed: Placed, home: Home) -> Agreement | None:
        """None where these rules have no formula of that name."""
        formula = placed.formula
        entry = home.entries.get(formula.name)
        if not (entry and entry.formula and formula.left and home.has_keys(entry, formula.left)):
            return None
        if (key := (home, id(formula))) not in self._agreements:
            spec = formula_text(entry.formula)
            result = Agreement(formula, home.methodology, home.version, NOT_COMPARED, spec)
            try:
                result = replace(result, outcome=Translated(placed, home).likeness(entry.formula))
            except Untranslatable as fault:
                result = replace(result, reason=str(fault))
            others = {each.name for each in placed.passage.formulas if each.condition}
            adjusted = sorted(others & {use.name for use in formula.uses})
            if adjusted and not (result.agrees or result.reason):
                reason = f"a condition in prose adjusts {listing(adjusted)}"
                result = replace(result, outcome=NOT_COMPARED, reason=reason)
            lacking = {use.name for use in formula.uses} - set(home.entries)
            if lacking and not (result.agrees or result.reason):
                result = replace(result, reason=f"the specs have no {listing(sorted(lacking))}")
            self._agreements[key] = result
        return self._agreements[key]

    def agreements(self) -> list[Agreement]:
        """One for each encoded name of a section: that of its version which the specs follow."""
        found: dict[tuple[str, str], Agreement] = {}
        for placed in (each.before for each in self.pairs if each.before):
            home = self.home_of(placed)
            if home and (result := self.agreement(placed, home)):
                key = (placed.formula.location.section, placed.formula.name)
                if key not in found or (result.agrees and not found[key].agrees):
                    found[key] = result
        return list(found.values())
