"""Applies revisions, one after another, to give a methodology."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from itertools import chain
from typing import Any

from nodalrules.formula.syntax import PREVIOUS
from nodalrules.formula.vocabulary import BUILT_IN
from nodalrules.problems import Place, Problem, suggest
from nodalrules.rules.entry import Entry, restate
from nodalrules.rules.solvers import Lender, SolverUse, completed, restated_solver
from nodalrules.spec.family import Families, FamilyResolver
from nodalrules.spec.nodes import Block
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision, for_members
from nodalrules.spec.template import MemberBlock, long_form

# After an entry's name, it names the unwritten invariant that the entry always has a value.
DEFINED = "-defined"
# Likewise, that it reads no later time than its own.
CAUSAL = "-causal"
_OUTRIGHT = {"value", "formula", "from", "solver"}


@dataclass(frozen=True, eq=False)
class Declared:
    """An invariant, a notice or a waiver, with the revision that states it."""

    name: str
    body: Any
    revision: Revision
    place: Place


@dataclass(frozen=True, eq=False)
class Methodology:
    """A methodology's rules at one point. It `stands` once founded, until it is repealed."""

    name: str
    stands: bool = False
    grain: str | None = None
    summary: str = ""
    revisions: tuple[Revision, ...] = field(default=(), repr=False)
    entries: Mapping[str, Entry] = field(default_factory=dict, repr=False)
    functions: Mapping[str, Declared] = field(default_factory=dict, repr=False)
    solvers: Mapping[str, SolverUse] = field(default_factory=dict, repr=False)
    invariants: Mapping[str, Declared] = field(default_factory=dict, repr=False)
    waivers: Mapping[str, Declared] = field(default_factory=dict, repr=False)
    notices: Mapping[str, Declared] = field(default_factory=dict, repr=False)
    removed: Mapping[str, Declared] = field(default_factory=dict, repr=False)
    faults: tuple[tuple[Revision, Problem], ...] = field(default=(), repr=False)
    families: Families = field(default=(), repr=False)

    @property
    def plugin_names(self) -> tuple[tuple[str, str], ...]:
        """The plugin behind each local name of a function."""
        return tuple((name, str(each.body)) for name, each in self.functions.items())

    @cached_property
    def sources(self) -> list[str]:
        """The methodologies that it reads, by a `from` or through a solver that it is `like`."""
        keys = (entry.source_key for entry in self.entries.values() if entry.source_key)
        lenders = (each for use in self.solvers.values() for each in use.lenders.values())
        names = {key.rpartition(".")[0] for key in keys} | {each.methodology for each in lenders}
        return sorted(names)

    def solver_of(self, entry: Entry) -> SolverUse | None:
        return self.solvers.get(entry.solver.partition(".")[0]) if entry.solver else None


def compose(names: Iterable[str], revisions: Sequence[Revision]) -> list[Methodology]:
    """Each methodology under these revisions. A family's members reach earlier templates too."""
    listing = [each for each in revisions if "families" in each.body]
    resolver = FamilyResolver(
        lambda name: [each.section("families") for each in listing if each.methodology == name]
    )
    # A fault in a template is the user's to hear of, if the user has changed a family.
    editor = next((each for each in reversed(listing) if not each.bundled), None)
    composed = []
    for name in names:
        methodology, families = _empty(name), resolver.families(name)
        for revision in (each for each in revisions if each.methodology == name):
            if revision.template:
                methodology = _patched(methodology, revision, families, editor)
            else:
                methodology = _patched(methodology, revision, (), None)
        faults = tuple(
            (revision, fault)
            for fault in resolver.problems
            for revision in listing
            if fault.place and fault.place.file == revision.place.file
        )
        composed.append(_with_families(methodology, families, faults))
    return _with_solvers_completed(composed)


def _with_solvers_completed(composed: Sequence[Methodology]) -> list[Methodology]:
    standing = {each.name: each for each in composed if each.stands}

    def find(owner: str, name: str) -> tuple[SolverUse, Lender] | None:
        if owner not in standing or name not in standing[owner].solvers:
            return None
        return standing[owner].solvers[name], Lender(owner, standing[owner].plugin_names)

    return [
        _with_solvers(each, tuple(completed(use, each.name, find) for use in each.solvers.values()))
        if any(use.like for use in each.solvers.values())
        else each
        for each in composed
    ]


@lru_cache(maxsize=1024)
def _with_solvers(methodology: Methodology, solvers: tuple[SolverUse, ...]) -> Methodology:
    return replace(methodology, solvers={each.name: each for each in solvers})


@lru_cache(maxsize=8192)
def _with_families(
    methodology: Methodology, families: Families, faults: tuple[tuple[Revision, Problem], ...]
) -> Methodology:
    if not (families or faults):
        return methodology
    return replace(methodology, families=families, faults=(*methodology.faults, *faults))


@cache
def _empty(name: str) -> Methodology:
    return Methodology(name)


@lru_cache(maxsize=8192)
def _patched(
    before: Methodology, revision: Revision, families: Families, editor: Revision | None
) -> Methodology:
    """Eras share their early revisions, so each step is cached. Nothing is changed in place."""
    written, template_faults = for_members(revision, families)
    body = written.body
    grain = body.get("grain", before.grain)
    if body.get("replaces"):
        before = replace(
            _empty(before.name),
            stands=before.stands,
            summary=before.summary,
            revisions=before.revisions,
        )
    shelves = _Shelves(before, revision, written)
    faults = [
        *shelves.remove(),
        *_restate_entries(shelves.entries, revision, written, grain),
        *shelves.declare(),
    ]
    return Methodology(
        before.name,
        (before.stands or "grain" in body) and not body.get("repeals"),
        grain,
        " ".join(body.get("summary", before.summary).split()),
        (*before.revisions, revision),
        shelves.entries,
        shelves.functions,
        shelves.solvers,
        shelves.invariants,
        shelves.waivers,
        shelves.notices,
        shelves.removed,
        (
            *before.faults,
            *((editor or revision, fault) for fault in template_faults),
            *((revision, fault) for fault in faults),
        ),
    )


class _Shelves:
    """Copies of all that a methodology names, while one revision is applied to them.

    `written` is that revision with its templates written out.
    """

    def __init__(self, before: Methodology, revision: Revision, written: Revision) -> None:
        self.revision, self.written = revision, written
        self.entries, self.solvers = dict(before.entries), dict(before.solvers)
        self.functions, self.invariants = dict(before.functions), dict(before.invariants)
        self.notices, self.waivers = dict(before.notices), dict(before.waivers)
        self.removed = dict(before.removed)
        self.retired = {name for each in before.revisions for name in each.body.get("retired", ())}

    def remove(self) -> Iterator[Problem]:
        shelves: list[dict[str, Any]] = [self.entries, self.solvers, self.functions]
        shelves += [self.invariants, self.notices]
        for name in self.written.body.get("remove", ()):
            holders = [shelf for shelf in shelves if name in shelf]
            for shelf in holders:
                del shelf[name]
                self.removed[name] = Declared(name, None, self.revision, name.place)
            if not (holders or self.revision.repeated or name in self.retired):
                fix = suggest(name, chain(*shelves), "Check the effective date.")
                message = f"There is no {name} to remove."
                yield Problem("unknown-name", message, name.place, fix, subject=(str(name),))

    def declare(self) -> Iterator[Problem]:
        for each in self._stated("solvers"):
            old = self.solvers.get(each.name)
            self.solvers[each.name] = restated_solver(
                old, each.name, each.body, each.revision, each.place
            )
        for each in self._stated("functions"):
            self.functions[each.name] = each
            if each.name in BUILT_IN:
                message = f"{each.name}() is part of the language, and cannot be replaced."
                yield Problem("bad-call", message, each.place, "Rename it.", subject=(each.name,))
        for each in self._stated("invariants"):
            self.invariants[each.name] = each
            self.waivers.pop(each.name, None)
        self.notices |= {each.name: each for each in self._stated("notices")}
        for each in self._stated("waive"):
            self.waivers[each.name] = each
            if not self._has_invariant(each.name):
                fix = suggest(each.name, self.invariants, "Waive an invariant by its name.")
                message = f"There is no invariant {each.name}."
                yield Problem("unknown-name", message, each.place, fix, subject=(each.name,))

    def _stated(self, section: str) -> Iterator[Declared]:
        block = self.written.section(section)
        for name, body in block.items():
            yield Declared(str(name), body, self.revision, block.key_place(name))

    def _has_invariant(self, name: str) -> bool:
        is_unwritten = name.endswith((DEFINED, CAUSAL)) and name.rpartition("-")[0] in self.entries
        return is_unwritten or name in self.invariants


def _restate_entries(
    entries: dict[str, Entry], revision: Revision, written: Revision, grain: str | None
) -> list[Problem]:
    faults, seen = [], set()
    for section in ENTRY_SECTIONS:
        block = written.section(section)
        members = block.members if isinstance(block, MemberBlock) else {}
        for name in block:
            place, body = block.key_place(name), _long_form(block, name, section)
            if name in seen or name == PREVIOUS:
                cause = "is stated in two sections" if name in seen else "is a reserved word"
                faults.append(
                    Problem("repeated-key", f"{name} {cause}.", place, "Rename or remove one.")
                )
                continue
            seen.add(name)
            if revision.repeated and name not in revision.reset and _builds_on_previous(body):
                continue
            provenance = (
                "published"
                if section == "variables"
                else revision.body.get("provenance", "published")
            )
            fresh = Entry(
                revision.methodology,
                str(name),
                section[:-1],
                revision,
                place,
                grain,
                citation=revision.citation,
                provenance=str(provenance),
                member=members.get(name),
            )
            restate(entries, fresh, body)
    return faults


def _builds_on_previous(body: Block) -> bool:
    formulas = (str(body.get(key, "")) for key in ("value", "formula", "otherwise"))
    return any(re.search(rf"\b{PREVIOUS}\b", each) for each in formulas)


def defined_afresh(revision: Revision) -> set[str]:
    """The entries that it defines without building on their old definitions."""
    return {
        str(name)
        for section in ENTRY_SECTIONS
        for name in revision.section(section)
        if (body := _long_form(revision.section(section), name, section)).keys() & _OUTRIGHT
        and not _builds_on_previous(body)
    }


def _long_form(block: Block, name: str, section: str) -> Block:
    return long_form(block[name], section, block.places[name])
