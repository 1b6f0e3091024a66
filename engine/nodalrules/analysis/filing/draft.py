"""Writes a document's changes as a draft."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nodalrules.analysis.filing.beyond_formulas import omissions, prose_places
from nodalrules.analysis.filing.changes import changed_remarks, changed_values
from nodalrules.analysis.filing.drafting import Drafter, Gap
from nodalrules.analysis.filing.entries import LEFT_OUT, Patch, comment, yaml_value
from nodalrules.analysis.filing.homes import Home
from nodalrules.analysis.filing.remarks import RemarkDrafter
from nodalrules.analysis.filing.study import Study
from nodalrules.filing import Location, Passage
from nodalrules.problems import Place, error, listing


@dataclass(frozen=True)
class Draft:
    """The entries for each methodology, with the changes that are gaps or are left out."""

    study: Study
    patches: dict[Home, Patch]
    gaps: Sequence[Gap]
    left_out: Sequence[tuple[Location, str]]

    def text(self, name: str, effective: str = "") -> str:
        documents = ["\n".join(self._document(home, name, effective)) for home in self.patches]
        return "\n".join([*self._preface(), "\n---\n".join(documents)]) + "\n"

    def _preface(self) -> Iterator[str]:
        document = self.study.filing
        source = document.number or "a Word file"
        yield from comment(f"A draft made from the tracked changes of {source}.")
        yield from comment("Only formulas, tables of variables and current values are translated.")
        yield from comment("Read the changes to the prose yourself: they may alter what counts.")
        if places := prose_places(self.study):
            yield from comment(f"They are in {listing(places, 30)}.")
        if self.gaps:
            names = listing(dict.fromkeys(gap.name for gap in self.gaps), 20)
            yield from comment(f"Fill each GAP below before you rely on it: {names}.")
        by_section: dict[str, dict[str, None]] = {}
        omitted = [(each.location, each.name) for each in omissions(self.study)]
        for location, name in (*self.left_out, *omitted):
            by_section.setdefault(location.section, {})[name or "a formula with no name"] = None
        if by_section:
            yield from comment(LEFT_OUT)
        for section, changed in by_section.items():
            yield from comment(f"  {section}: {listing(changed, 30)}")

    def _document(self, home: Home, name: str, effective: str) -> Iterator[str]:
        document, patch = self.study.filing, self.patches[home]
        numbered = [each for each in patch.sections if each[:1].isdigit()] or list(patch.sections)
        sections = " ".join([home.market.notation.rule_book, listing(numbered, 20)]).strip()
        citation = ", ".join(filter(None, [document.number, sections]))
        yield from comment(f"On top of {home.version}.") if home.version else ()
        yield f"methodology: {yaml_value(home.methodology)}"
        yield f"revision: {yaml_value(name)}"
        yield f"title: {yaml_value(document.title or 'Say in a line what changes')}"
        yield f"citation: {yaml_value(citation or 'A proposal, not yet filed')}"
        yield "status: draft"
        if effective:
            yield f"effective: {effective}"
        elif home.effective:
            yield f"effective: {home.effective}    # when the rules that it amends began"
        if home.rules is None:
            yield f"market: {yaml_value(home.market.name)}"
            grains = (each.fields.get("grain") for each in patch.entries.values())
            yield f"grain: {next(filter(None, grains), next(iter(home.market.grains)))}"
        yield from patch.lines()


def whole_draft(study: Study) -> Draft:
    """Every change to a formula or value that the specs encode."""
    # Its redline is shown as the document's, so it must change no wording that the document keeps.
    drafter = Drafter(study.filing, study.encoding, study.slips, rewords=False)
    homes = {id(pair): study.encoding.home_of(pair.latest) for pair in study.changes}
    for home in dict.fromkeys(filter(None, homes.values())):
        drafter.add_changes([each for each in study.changes if homes[id(each)] is home], home)
    _add_values_and_remarks(study, drafter, None)
    return _finished(study, drafter)


def draft_of(study: Study, methodology: str) -> Draft:
    """The changes to one methodology, and to those that it reads."""
    encoding, document = study.encoding, study.filing
    drafter = Drafter(document, encoding, study.slips)
    if methodology not in encoding.library.methodologies():
        return _founding(study, drafter, Home(methodology, study.market, study.services))
    home = encoding.home(methodology)
    if home is None:
        raise error("no-rule", f"No rule of {methodology} is in force on that date.")
    homes = [(pair, encoding.home_of(pair.latest)) for pair in study.changes]
    own = [pair for pair, its in homes if its is home]
    homeless = [pair for pair, its in homes if its is None and pair.name]
    near = [pair for pair in homeless if _is_new_charge(pair.latest.passage, study, home)]
    drafter.add_changes(own + near or [each for each in homeless if not each.before], home)
    upstream = [its for _, its in homes if its and its is not home and home.reads(its.methodology)]
    for other in dict.fromkeys(upstream):
        drafter.add_changes([pair for pair, its in homes if its is other], other)
    _add_values_and_remarks(study, drafter, home)
    if not any(patch.names for patch in drafter.patches.values()):
        others = dict.fromkeys(its.methodology for _, its in homes if its and its is not home)
        fix = "Name a methodology that does not exist yet, to start one from its formulas."
        if omissions(study) or prose_places(study) or any(not it.name for it in study.changes):
            fix = "It has changes that are not translated: `nodalrules validate FILE` lists them."
        raise error(
            "nothing-to-draft",
            f"The document changes no formula or value of {methodology}.",
            Place(document.file),
            f"It changes {listing(others)}." if others else fix,
        )
    return _finished(study, drafter)


def _add_values_and_remarks(study: Study, drafter: Drafter, home: Home | None) -> None:
    """Each goes to this home if it has the name, and else to the one upstream that does."""
    encoding = study.encoding
    for before, after in changed_values(study.filing):
        if owner := encoding.home_of_value(before, home):
            drafter.add_value(before, after, owner)
    RemarkDrafter(study.filing, encoding, drafter, home).add_changed()


def _is_new_charge(passage: Passage, study: Study, home: Home) -> bool:
    """Whether a passage is wholly new, and reads something that the home computes."""
    pairs = [each for each in study.encoding.pairs if each.latest.passage is passage]
    uses = [use for each in passage.formulas for use in each.uses if use.name in home.entries]
    computed = [use for use in uses if home.defining(use)]
    return bool(computed) and not any(each.before for each in pairs)


def _founding(study: Study, drafter: Drafter, home: Home) -> Draft:
    """A new methodology has the whole of each passage that is changed, or of all if none is."""
    changed = [pair.latest.passage for pair in study.changes if pair.after]
    pairs = [
        pair
        for pair in study.encoding.pairs
        if pair.after and pair.name and not pair.after.formula.location.box
        if not changed or any(pair.after.passage is each for each in changed)
    ]
    drafter.add_changes(pairs, home)
    used = {use.name for pair in pairs for use in pair.latest.formula.uses if use.name != pair.name}
    entries = drafter.patches.setdefault(home, Patch()).entries
    for name in {pair.name for pair in pairs} & set(entries) - used:
        entries[name].fields["result"] = True
    return _finished(study, drafter)


def _finished(study: Study, drafter: Drafter) -> Draft:
    drafter.add_totals()
    RemarkDrafter(study.filing, study.encoding, drafter).keep_second_formulas()
    formulas = (each.latest.formula for each in study.changes)
    changed = [(each.location, each.name) for each in formulas if id(each) not in drafter.drafted]
    changed += [(row.location, row.name) for _, row in changed_values(study.filing)]
    changed += [
        (each.location, each.name)
        for each, _ in changed_remarks(study.filing)
        if each.kind != "sentence"
        and not any(gap.location == each.location for gap in drafter.gaps)
    ]
    patches = {home: it for home, it in drafter.patches.items() if it.names}
    stated = {name for patch in patches.values() for name in patch.names}
    return Draft(study, patches, drafter.gaps, [each for each in changed if each[1] not in stated])
