"""Keeps a `shared` parameter one value, whichever methodology a revision patches it in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from nodalrules.formula.syntax import key_of
from nodalrules.problems import NodalRulesError
from nodalrules.rules.compose import Methodology
from nodalrules.rules.entry import Entry, hidden_name
from nodalrules.rules.solvers import solver_terms
from nodalrules.spec.market import Market
from nodalrules.spec.nodes import Text
from nodalrules.spec.revision import Revision

# Marks a variable that was a parameter until a shared one became conditional.
CONDITIONAL = "conditional"

# The statuses of the bundled rules as they stood, which have no loop.
HISTORY = ("in-force", "indicative")

Entries = dict[str, Entry]


def with_shared_values(
    methodologies: Sequence[Methodology], applied: Sequence[Revision], market: Market
) -> Sequence[Methodology]:
    """The methodologies with one definition of each shared name: the last that was applied."""
    definitions: dict[str, list[Entry]] = {}
    for methodology in methodologies:
        for entry in shared_definitions(methodology):
            definitions.setdefault(entry.name, []).append(entry)
    for rivals in definitions.values():
        if len(rivals) > 1 or rivals[0].kind != "parameter":
            rivals.sort(key=lambda entry: applied.index(entry.revision))
            methodologies = _shared(tuple(methodologies), tuple(rivals), market)
    if any(not each.bundled or each.status not in HISTORY for each in applied):
        return _without_loops(tuple(methodologies))
    return methodologies


@lru_cache(maxsize=8192)
def shared_definitions(methodology: Methodology) -> list[Entry]:
    shared = (entry for entry in methodology.entries.values() if entry.attributes.get("shared"))
    return [entry for entry in shared if entry.name == entry.column and entry.source is None]


@lru_cache(maxsize=1024)
def _shared(
    methodologies: tuple[Methodology, ...], rivals: tuple[Entry, ...], market: Market
) -> list[Methodology]:
    owners = {each.name: each for each in methodologies}
    entries = _entries(methodologies)
    _defer_to_last(entries, rivals, owners)
    if (last := rivals[-1]).kind != "parameter":
        grain = _grain_of_conditional(last, entries, market)
        entries[last.key] = _conditional(last, grain)
        _promote_readers(entries, last.key, grain)
    return _with_entries(methodologies, entries)


def _entries(methodologies: Sequence[Methodology]) -> Entries:
    return {entry.key: entry for each in methodologies for entry in each.entries.values()}


def _with_entries(methodologies: Sequence[Methodology], entries: Entries) -> list[Methodology]:
    before = _entries(methodologies)
    changed = {entry.methodology for key, entry in entries.items() if entry is not before.get(key)}
    return [_refilled(each, entries) if each.name in changed else each for each in methodologies]


def _refilled(methodology: Methodology, entries: Entries) -> Methodology:
    own = (entry for entry in entries.values() if entry.methodology == methodology.name)
    return replace(methodology, entries={entry.name: entry for entry in own})


def _defer_to_last(
    entries: Entries, rivals: Sequence[Entry], owners: dict[str, Methodology]
) -> None:
    """Each earlier definition reads the last, and lives on as what the next calls `previous`."""
    last = rivals[-1]
    for earlier, later in pairwise(rivals):
        name = hidden_name(earlier.name, owners[earlier.methodology].entries)
        retired = replace(earlier, name=name)
        entries[retired.key] = retired
        entries[earlier.key] = replace(
            earlier.undefined(),
            source=Text(last.key, last.place),
            revision=last.revision,
            place=last.place,
        )
        for entry in owners[later.methodology].entries.values():
            if entry.column == later.name and entry.source:
                entries[entry.key] = replace(entry, source=Text(retired.key, entry.source.place))


def _grain_of_conditional(entry: Entry, entries: Entries, market: Market) -> str | None:
    """The grain that `shared` names, unless the formula reads a finer one."""
    usual = market.grains.get(entry.attributes["shared"])
    if "grain" in entry.attributes or entry.formula is None or usual is None:
        return _stated_grain(entry.key, entries)
    read = [market.grains.get(_stated_grain(key, entries) or "") for key in _reads(entry, None)]
    if all(usual.within(grain) for grain in read if grain):
        return usual.name
    return entry.default_grain


def _stated_grain(key: str, entries: Entries) -> str | None:
    seen = set()
    while (entry := entries.get(key)) and entry.kind != "parameter" and key not in seen:
        seen.add(key)
        if "grain" in entry.attributes or entry.source_key not in entries:
            return entry.attributes.get("grain", entry.default_grain)  # type: ignore[no-any-return]
        key = entry.source_key
    return None


def _conditional(entry: Entry, grain: str | None) -> Entry:
    kind = "variable" if entry.kind == "parameter" else entry.kind
    attributes = {**entry.attributes, "grain": grain, CONDITIONAL: True}
    return replace(entry, kind=kind, attributes=attributes)


def _promote_readers(entries: Entries, key: str, grain: str | None) -> None:
    """A parameter that is built on a variable is a variable too."""
    varying = [key]
    for read in varying:
        for entry in list(entries.values()):
            if entry.kind == "parameter" and read in _reads(entry, None):
                entries[entry.key] = _conditional(entry, grain)
                varying.append(entry.key)


@lru_cache(maxsize=1024)
def _without_loops(methodologies: tuple[Methodology, ...]) -> list[Methodology]:
    """A price that sets a value behind itself can only be taken as the files give it."""
    owners = {each.name: each for each in methodologies}
    entries = _entries(methodologies)
    for entry in list(entries.values()):
        if entry.attributes.get("feeds_back") and _reaches_itself(entry, entries, owners):
            entries[entry.key] = entry.undefined()
    return _with_entries(methodologies, entries)


def _reaches_itself(start: Entry, entries: Entries, owners: dict[str, Methodology]) -> bool:
    pending = [start]
    seen: set[str] = set()
    while pending:
        entry = pending.pop()
        keys = set(_reads(entry, owners[entry.methodology])) - seen
        seen |= keys
        pending += [entries[key] for key in keys if key in entries]
    return start.key in seen


def _reads(entry: Entry, owner: Methodology | None) -> Iterator[str]:
    terms = [term for term in (entry.formula, entry.otherwise, entry.default) if term]
    if owner and (solver := owner.solver_of(entry)):
        # Linking reports an argument that cannot be parsed.
        with suppress(NodalRulesError):
            terms += solver_terms(solver).values()
    yield from (key_of(name, entry.methodology) for term in terms for name in term.names)
    if entry.source_key:
        yield entry.source_key
