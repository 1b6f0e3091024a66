"""Turns a document's tracked changes into the entries of a draft.

What cannot be translated becomes a gap: a formula that reads an input which no file has. So a gap
gives empty results, never a number, and `validate` fails until it is filled.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from nodalrules import filing
from nodalrules.analysis.filing.changes import Pair, Placed
from nodalrules.analysis.filing.checks.slip import Slip
from nodalrules.analysis.filing.comparison import AGREES, DIFFERS, Translated, carried_over
from nodalrules.analysis.filing.encoding import Encoding
from nodalrules.analysis.filing.entries import GAP, TYPES, DraftEntry, Patch
from nodalrules.analysis.filing.homes import Home
from nodalrules.analysis.filing.plugin_changes import default_of
from nodalrules.analysis.filing.reindexing import refuse_new_indices
from nodalrules.analysis.filing.translation import Helper, Translator, spec_unit
from nodalrules.analysis.filing.twin_entries import Copier, add_checks, extended, results_like
from nodalrules.analysis.filing.values import (
    changed_parameter,
    new_parameter,
    refuse_unclear_scale,
    scale_of,
)
from nodalrules.analysis.filing.weights import Untranslatable
from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term
from nodalrules.memo import remembered


@dataclass(frozen=True)
class Gap:
    """A change that is not in the draft, and why."""

    methodology: str
    location: filing.Location
    name: str
    reason: str


def _is_new_branch(other: Pair, pair: Pair) -> bool:
    """Whether a second formula is put beside one that stands, so that neither always holds."""
    if other.before or not (other.after and pair.after):
        return False
    is_in_same_box = other.after.formula.location.box == pair.after.formula.location.box
    return other.after.passage is pair.after.passage and is_in_same_box


class Drafter:
    """Fills a patch for each home. A formula brings with it whatever it needs that is new.

    Unless it `rewords`, an entry keeps the specs' description where the document keeps its own.
    """

    def __init__(
        self,
        document: filing.Filing,
        encoding: Encoding,
        slips: Sequence[Slip],
        rewords: bool = True,
    ) -> None:
        kept = () if rewords else document.baseline.rows
        self._kept_descriptions = {(row.name, row.description) for row in kept}
        self._document, self._encoding, self._slips = document, encoding, slips
        self.patches: dict[Home, Patch] = {}
        self.gaps: list[Gap] = []
        self.drafted: set[int] = set()
        self._last_placed: dict[Home, Placed] = {}

    def patch(self, home: Home) -> Patch:
        return self.patches.setdefault(home, Patch())

    def add_changes(self, pairs: Sequence[Pair], home: Home) -> None:
        """Of the versions of one formula, the one that the specs follow is taken."""
        for name in dict.fromkeys(each.name for each in pairs):
            versions = [each for each in self._pairs(home) if each.name == name]
            sections = {each.latest.formula.location.section for each in pairs}
            versions = [
                each for each in versions if each.latest.formula.location.section in sections
            ]
            pair = min(versions, key=lambda each: self._rank(each, home))
            is_branched = any(_is_new_branch(each, pair) for each in versions)
            if pair.is_changed or is_branched or home.rules is None:
                self._add_pair(pair, home)

    @remembered
    def _pairs(self, home: Home) -> list[Pair]:
        """All but those that a redline says are another methodology's."""
        pairs, may_be_of = self._encoding.pairs, self._encoding.may_be_of
        return [each for each in pairs if may_be_of(each.latest.passage.methodology, home)]

    def _rank(self, pair: Pair, home: Home) -> tuple[bool, bool, bool]:
        agreement = pair.before and self._encoding.agreement(pair.before, home)
        is_followed = bool(agreement and agreement.agrees)
        return not is_followed, bool(pair.latest.formula.location.box), not pair.is_changed

    def _add_pair(self, pair: Pair, home: Home) -> None:
        if pair.after is None:
            self._delete(pair.latest, home)
        elif pair.name not in self.patch(home).entries:
            self._define(pair.after, pair.before, home)

    def _delete(self, placed: Placed, home: Home) -> None:
        name, entry = placed.formula.name, home.entries.get(placed.formula.name)
        standing = (each.after.formula for each in self._pairs(home) if each.after)
        still_used = any(use.name == name for formula in standing for use in formula.uses)
        self.drafted.add(id(placed.formula))
        if self._said(name, home, "output", "input", "declared", "dropped"):
            return
        if entry and still_used:
            self._gap(placed, home, "its formula is deleted, but other formulas still use it")
        elif entry and entry.is_result:
            self.patch(home).removed.append(name)
            self.patch(home).sections[placed.formula.location.section] = None

    def _said(self, name: str, home: Home, *kinds: str) -> filing.Remark | None:
        named = (each for each in self._document.proposal.remarks if each.name == name)
        own = (it for it in named if self._encoding.may_be_of(it.methodology, home))
        return next((each for each in own if each.kind in kinds), None)

    def _define(self, placed: Placed, before: Placed | None, home: Home) -> None:
        formula, patch = placed.formula, self.patch(home)
        assert formula.left is not None
        translator = Translator(placed, home)
        self.drafted.add(id(formula))
        # A share of seconds is written out in the formulas that use it.
        if translator.weights.is_share(formula.left):
            self._add_users(formula.name, placed, home)
            return
        entry = patch.entries[formula.name] = DraftEntry("variables", {}, [formula.text])
        patch.sections[formula.location.section] = None
        self._last_placed[home] = placed
        try:
            after = Translated(placed, home)
            if before and not placed.passage.methodology:
                refuse_new_indices(before.formula, formula, home)
            term = self._formula(after, before, home, entry)
            entry.fields = {"formula": term} | self._about(placed, home) | entry.fields
            if formula.name in home.entries and home.entries[formula.name].kind == "parameter":
                entry.section, entry.fields = "parameters", {"value": term}
            self._add_needs(term, after.translator, placed, home)
        except Untranslatable as reason:
            self._gap(placed, home, str(reason))
            return
        slips = [each for each in self._slips if each.formula is formula and not each.in_baseline]
        entry.comments += [f"SLIP, translated as written: {each.message}" for each in slips]

    def _add_users(self, name: str, placed: Placed, home: Home) -> None:
        for pair in self._encoding.pairs:
            after = pair.after
            is_user = after and any(use.name == name for use in after.formula.uses)
            is_near = after and after.passage is placed.passage
            if after and is_user and is_near and id(after.formula) not in self.drafted:
                self._add_pair(pair, home)

    def _formula(
        self, after: Translated, before: Placed | None, home: Home, entry: DraftEntry
    ) -> Term:
        name = after.translator.formula.name
        twin = None if after.translator.table.passage.methodology else home.twin(name)
        if twin:
            copier = Copier(home, twin)
            copied = copier.formula()
            after.meanings = after.meanings | copier.meanings()
            # The sibling's formula also knows how its rows are found in the files.
            if copied and after.likeness(copied) != DIFFERS:
                if code := copier.own_code():
                    raise Untranslatable(f'the specs need a code for its service, as "{code}" is')
                return copied
        spec = home.entries[name].formula if name in home.entries else None
        if spec is None:
            return after.term
        agreement = before and self._encoding.agreement(before, home)
        if not (before and agreement and agreement.agrees):
            entry.fields["unconfirmed"] = (
                f"The document's baseline is not the formula of {home.version}, so this also "
                "holds that difference."
            )
            return after.term
        if term := self._with_new_services(after, home, entry):
            return term
        earlier = Translated(before, home)
        if formula_text(earlier.term) == formula_text(spec):
            return after.term
        term = carried_over(earlier, after, spec)
        if term is None and agreement.outcome != AGREES:
            raise Untranslatable("the specs add conditions to it, and the change does not fit them")
        return term or after.term

    def _copiers(self, home: Home) -> list[Copier]:
        """One for each service that the document brings to this home."""
        twins = (home.twin(each.name) for each in self._encoding.pairs if not each.before)
        return [Copier(home, each) for each in {it.service: it for it in twins if it}.values()]

    def _with_new_services(self, after: Translated, home: Home, entry: DraftEntry) -> Term | None:
        """The spec's formula, if all that the document does to it is to add a new service."""
        formula, copiers = after.translator.formula, self._copiers(home)
        names = home.made_of(formula.name, {use.name for use in formula.uses})
        grown = {name: it for name in names if (it := extended(home.entries[name], copiers))}
        if not grown:
            return None
        trial = copy(after)
        trial.meanings = dict(after.meanings)
        for copier in copiers:
            trial.meanings |= copier.meanings()
        for name, each in grown.items():
            trial.meanings[name] = replace(trial.meanings[name], formula=each.fields["formula"])
        term = trial.meanings[formula.name].formula
        if term is None or trial.likeness(term) == DIFFERS:
            return None
        for name, each in grown.items():
            if name == formula.name:
                entry.fields |= each.fields
            else:
                self._add_total(name, each, home)
        return term

    def _add_total(self, name: str, entry: DraftEntry, home: Home) -> None:
        entry.comments = ["Not a name of the document's: this total gains the new service."]
        self.patch(home).entries[name] = entry
        placed = self._last_placed[home]
        self._add_needs(entry.fields["formula"], Translator(placed, home), placed, home)

    def _about(self, placed: Placed, home: Home) -> dict[str, Any]:
        assert placed.formula.left is not None
        fields = self._described(placed.formula.left, Translator(placed, home), home)
        book = home.market.notation.rule_book
        place = " ".join(filter(None, [book, str(placed.formula.location)]))
        return fields | {"citation": ", ".join(filter(None, [place, self._document.number]))}

    def _described(self, name: filing.Name, translator: Translator, home: Home) -> dict[str, Any]:
        row = translator.table.row(name.name, translator.formula)
        description = {"description": row.description if row else ""}
        if name.name in home.entries:
            return (
                {}
                if (name.name, description["description"]) in self._kept_descriptions
                else description
            )
        fields = {"unit": translator.unit(name.name), "grain": translator.grain(name).name}
        if row and row.unit in TYPES:
            fields = {"type": row.unit, "grain": fields["grain"]}
        twin = home.twin(name.name)
        return fields | (Copier(home, twin).attributes() if twin else {}) | description

    def _add_needs(self, term: Term, translator: Translator, placed: Placed, home: Home) -> None:
        patch = self.patch(home)
        uses = {use.name: use for use in translator.uses()}
        for name in sorted(term.names):
            self._refuse_other_value(name, translator, home)
            if name in home.entries or name in patch.entries or self._said(name, home, "output"):
                continue
            if helper := translator.helpers.get(name):
                patch.entries[name] = _helper_entry(helper, placed.formula.name)
                self._add_needs(helper.formula, translator, placed, home)
            else:
                self._add_name(uses.get(name) or filing.Name(name), translator, placed, home)

    def _refuse_other_value(self, name: str, translator: Translator, home: Home) -> None:
        """A new parameter may bear by chance the name of something that the specs have."""
        row = translator.table.row(name, translator.formula)
        if not (row and row.value and name in home.entries) or row.location.box:
            return
        is_new = all(each.name != name for each in self._document.baseline.rows)
        is_typed = not translator.table.passage.methodology
        if is_new and is_typed and not scale_of(row, home.chain(home.entries[name])[-1].formula):
            raise Untranslatable(
                f"its new {name} is {row.value}, but the specs have another {name}"
            )

    def _add_name(
        self, use: filing.Name, translator: Translator, placed: Placed, home: Home
    ) -> None:
        patch, row = self.patch(home), translator.table.row(use.name, placed.formula)
        if row and not placed.passage.methodology:
            refuse_unclear_scale(row, placed.formula)
        defined = [each for each in self._pairs(home) if each.after and each.name == use.name]
        defined.sort(key=lambda each: each.latest.passage is not placed.passage)
        source = self._encoding.home_of(defined[0].latest) if defined else None
        is_here = defined and (source is home or defined[0].latest.passage is placed.passage)
        if remark := self._said(use.name, home, "input"):
            about = self._described(use, translator, home) | default_of(remark)
            patch.entries[use.name] = DraftEntry("inputs", about)
        elif (is_here and source in (home, None)) or (is_here and home.rules is None):
            self._define(defined[0].latest, None, home)
        elif source and home.reads(source.methodology):
            if use.name not in source.entries:
                self._add_pair(defined[0], source)
            patch.entries[use.name] = self._borrowed(use, source.methodology, translator, home)
        elif row and row.value is not None:
            patch.entries[use.name] = new_parameter(row, translator.unit(use.name))
        elif twin := home.twin(use.name):
            self._add_copy(use, Copier(home, twin), translator, placed)
        elif owner := home.upstream_owner(use):
            patch.entries[use.name] = self._borrowed(use, owner, translator, home)
        elif row:
            patch.entries[use.name] = DraftEntry("inputs", self._described(use, translator, home))
        else:
            raise Untranslatable(f"{use.name} has no row, so its unit and grain are not known")

    def _borrowed(
        self, use: filing.Name, owner: str, translator: Translator, home: Home
    ) -> DraftEntry:
        twin = home.twin(use.name)
        kept = Copier(home, twin).attributes() if twin else {}
        row = translator.table.row(use.name, translator.formula)
        return DraftEntry(
            "variables", {"from": owner, **kept, "description": row.description if row else ""}
        )

    def _add_copy(
        self, use: filing.Name, copier: Copier, translator: Translator, placed: Placed
    ) -> None:
        """Files give a name of the document's. One of the specs' own is made as its twin is."""
        entries = self.patch(copier.home).entries
        row, term = translator.table.row(use.name, placed.formula), copier.formula()
        if row or term is None:
            entries[use.name] = copier.as_input()
            entries[use.name].fields |= {"description": row.description} if row else {}
            return
        if copier.twin.entry.kind == "parameter":
            raise Untranslatable(f"the specs need a value of {use.name}, which it does not give")
        fields = {"formula": term, **copier.shape(), **copier.attributes()}
        entries[use.name] = DraftEntry("variables", fields | {"description": copier.description()})
        self._add_needs(term, translator, placed, copier.home)

    def _gap(self, placed: Placed, home: Home, reason: str) -> None:
        formula, patch = placed.formula, self.patch(home)
        self.gaps.append(Gap(home.methodology, formula.location, formula.name, reason))
        unit = Translator(placed, home).unit(formula.name)
        try:
            about = self._about(placed, home)
        except Untranslatable:
            about = {"unit": unit}
        marker = formula.name + GAP
        texts = [each.text for each in placed.passage.formulas if each.name == formula.name]
        comments = [f"GAP: not translated, because {reason}. The document has:", *texts]
        patch.entries[formula.name] = DraftEntry(
            "variables", {"formula": marker, **about}, comments
        )
        entry = home.entries.get(formula.name)
        grain = about.get("grain") or (entry and home.grain_of(entry)) or ""
        description = f"GAP: the formula for {formula.name} in {formula.location} is not translated"
        patch.entries[marker] = DraftEntry(
            "inputs", {"unit": unit, "grain": grain, "description": description}
        )
        patch.sections[formula.location.section] = None

    def add_named(self, name: str, location: filing.Location, home: Home) -> None:
        """A new name that stands outside any formula, by the nearest row that it has."""
        if not (
            name in (*home.entries, *self.patch(home).entries) or self._said(name, home, "output")
        ):
            use, placed = self._by_row(name, location)
            self._add_name(use, Translator(placed, home), placed, home)

    def described(self, name: str, location: filing.Location, home: Home) -> dict[str, Any]:
        use, placed = self._by_row(name, location)
        return self._described(use, Translator(placed, home), home)

    def _by_row(self, name: str, location: filing.Location) -> tuple[filing.Name, Placed]:
        passages = self._document.proposal.passages
        rows = [(row, passage) for passage in passages for row in passage.rows if row.name == name]
        if not rows:
            raise Untranslatable(f"{name} has no row, so its unit and grain are not known")
        row, passage = min(rows, key=lambda it: abs(it[0].location.position - location.position))
        use = filing.Name(name, row.indices)
        return use, Placed(filing.Formula(location, name, use, None), passage)

    def add_value(self, before: filing.Row, after: filing.Row, home: Home) -> None:
        patch = self.patch(home)
        patch.sections[after.location.section] = None
        try:
            entry = changed_parameter(before, after, home.entries[after.name].formula)
        except Untranslatable as reason:
            self.gaps.append(Gap(home.methodology, after.location, after.name, str(reason)))
            comments = [f"GAP: not translated, because {reason}."]
            entry = DraftEntry("parameters", {"value": after.name + GAP}, comments)
        patch.entries[after.name] = entry

    def add_totals(self) -> None:
        """What only the specs have, such as a day's statement, gains the new services too."""
        written = {use.name for it in self._document.proposal.formulas for use in it.uses}
        written |= {each.name for each in self._encoding.pairs}
        for home, placed in list(self._last_placed.items()):
            if placed.passage.methodology:
                # A redline has every entry that changes.
                continue
            entries, copiers = self.patch(home).entries, self._copiers(home)
            # The document decides what its own formulas add up.
            stated = (each.name for each in self._encoding.pairs if each.name in home.entries)
            decided = {part for name in stated for part in home.made_of(name, written)}
            for name, entry in home.entries.items():
                if name not in (*entries, *decided) and (grown := extended(entry, copiers)):
                    self._add_total(name, grown, home)
            for name in (name for copier in copiers for name in results_like(copier)):
                twin = home.twin(name)
                term = twin and Copier(home, twin).formula()
                if term and name not in entries and set(term.names) & set(entries):
                    self._add_name(filing.Name(name), Translator(placed, home), placed, home)
            for copier in copiers:
                add_checks(copier, self.patch(home))


def _helper_entry(helper: Helper, owner: str) -> DraftEntry:
    unit = spec_unit(helper.unit) if helper.unit else ""
    if helper.grain is None:
        about = {"unit": unit, "description": f"A price in the formula for {owner}"}
        return DraftEntry("parameters", {"value": helper.formula} | about)
    about = {
        "unit": unit,
        "grain": helper.grain,
        "description": f"A sum in the formula for {owner}",
    }
    return DraftEntry("variables", {"formula": helper.formula} | about)
