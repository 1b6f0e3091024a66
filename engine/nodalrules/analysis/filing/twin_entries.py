"""Gives a new service the entries that the specs have for one of its siblings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from nodalrules.analysis.filing.entries import DraftEntry, Patch
from nodalrules.analysis.filing.homes import Home, Twin
from nodalrules.analysis.filing.trial import Meaning
from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term
from nodalrules.rules.entry import Entry

_WORD = re.compile(r"[A-Za-z_]\w*")
# These are worded for the sibling, or are stated from the document.
_NOT_COPIED = frozenset({"description", "columns", "unit", "grain", "plot", "headline"})


@dataclass(frozen=True)
class Copier:
    """Copies the entry of `twin` under the names of the new service."""

    home: Home
    twin: Twin

    def name(self, name: str) -> str:
        return self.home.renamed(name, self.twin.sibling, self.twin.service)

    def renamed(self, term: Term) -> Term:
        if term.op == "name":
            return replace(term, value=self.name(str(term.value)))
        return replace(term, args=tuple(map(self.renamed, term.args)))

    def formula(self) -> Term | None:
        entry = self.twin.entry
        return self.renamed(entry.formula) if entry.formula else None

    def own_code(self) -> str:
        """Text that the sibling's formula has and a third service's lacks. It cannot be copied."""
        entry, home = self.twin.entry, self.home
        names = (home.renamed(entry.name, self.twin.sibling, each) for each in home.services.all)
        others = (home.entries[name] for name in names if name in home.entries)
        return next((code for each in others for code in sorted(_codes(entry) - _codes(each))), "")

    def meanings(self) -> dict[str, Meaning]:
        return {
            self.name(name): replace(each, formula=each.formula and self.renamed(each.formula))
            for name, each in self.home.meanings.items()
            if self.name(name) != name
        }

    def attributes(self) -> dict[str, Any]:
        """How it is rounded, summed up and written, and whose money it is."""
        stated = self.twin.entry.attributes
        copied = {key: value for key, value in stated.items() if key not in _NOT_COPIED}
        if "weighted_by" in copied:
            copied["weighted_by"] = self.name(str(copied["weighted_by"]))
        if "optional" in copied:
            copied["optional"] = [self.name(str(each)) for each in copied["optional"]]
        return copied

    def shape(self) -> dict[str, Any]:
        entry = self.twin.entry
        return {"unit": self.home.unit_of(entry), "grain": self.home.grain_of(entry) or ""}

    def description(self) -> str:
        text = self.twin.entry.description.replace(self.twin.sibling.name, self.twin.service.name)
        entries = self.home.entries
        return _WORD.sub(lambda word: self.name(word[0]) if word[0] in entries else word[0], text)

    def as_input(self) -> DraftEntry:
        """Whatever the sibling's value comes from has no such service, so a file must give it."""
        source = self.home.chain(self.twin.entry)[-1]
        fields = self.shape()
        stated = {**source.attributes, **self.twin.entry.attributes}
        fields |= {key: stated[key] for key in ("type", "range", "unlisted") if key in stated}
        if source.default:
            fields |= {"default": source.default, "provenance": source.provenance}
        return DraftEntry("inputs", fields | {"description": self.description()})


def _codes(entry: Entry) -> set[str]:
    terms = entry.formula.walk() if entry.formula else ()
    return {str(each.value) for each in terms if each.op == "text"}


def extended(entry: Entry, copiers: Iterable[Copier]) -> DraftEntry | None:
    """An entry with a term for each new service, if it has one for each of the others."""
    if entry.formula is None:
        return None
    term, optional = entry.formula, list(map(str, entry.attributes.get("optional", ())))
    for copier in copiers:
        term = _extended(term, copier)
        optional += [copier.name(each) for each in optional if copier.name(each) not in optional]
    if formula_text(term) == formula_text(entry.formula):
        return None
    return DraftEntry("variables", {"formula": term, "optional": optional or ""})


def results_like(copier: Copier) -> Iterator[str]:
    """The new service's names for the sibling's results, such as its total for the day."""
    for name, entry in copier.home.entries.items():
        if entry.is_result and copier.name(name) != name:
            yield copier.name(name)


def add_checks(copier: Copier, patch: Patch) -> None:
    """The sibling's invariants and waivers, wherever the patch has the names for them."""
    home = copier.home
    assert home.rules is not None
    methodology = home.rules.methodologies[home.methodology]
    own, sibling = copier.twin.service.codes[0], copier.twin.sibling.codes[0]
    for name, declared in methodology.invariants.items():
        words = set(_WORD.findall(str(list(declared.body.values()))))
        new = {copier.name(word) for word in words} - words
        if new and new <= set(patch.entries):
            label = f"{name.removesuffix(sibling).rstrip('-')}-{own}"
            patch.invariants[label] = _reworded(dict(declared.body), copier)
    for name, declared in methodology.waivers.items():
        entry = copier.name(name.removesuffix("-defined"))
        if entry in patch.entries and entry not in home.entries:
            patch.waivers[f"{entry}-defined"] = " ".join(str(declared.body).split())


def _reworded(value: Any, copier: Copier) -> Any:
    if isinstance(value, dict):
        return {str(key): _reworded(each, copier) for key, each in value.items()}
    if isinstance(value, list):
        return [_reworded(each, copier) for each in value]
    return _WORD.sub(lambda found: copier.name(found[0]), " ".join(str(value).split()))


def _extended(term: Term, copier: Copier) -> Term:
    """A sum with a term for the sibling and the same for a third service gains one more."""
    home, twin = copier.home, copier.twin
    args = tuple(_extended(each, copier) for each in term.args)
    if term.op not in ("+", "or", "and") or len(term.args) < 3:
        return replace(term, args=args)
    written = {formula_text(each) for each in term.args}
    thirds = [
        Copier(home, replace(twin, service=each))
        for each in home.services.all
        if each != twin.sibling
    ]
    more = [
        copier.renamed(each)
        for each in term.args
        if any(
            formula_text(third.renamed(each)) in written - {formula_text(each)} for third in thirds
        )
    ]
    return replace(
        term, args=(*args, *(each for each in more if formula_text(each) not in written))
    )
