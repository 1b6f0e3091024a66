"""What entries read, found from their text alone: far quicker than linking them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from nodalrules.memo import remembered
from nodalrules.rules.compose import Methodology
from nodalrules.rules.entry import Entry
from nodalrules.rules.ruleset import Ruleset


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", text))


def keys_read(entry: Entry, methodology: Methodology) -> list[str]:
    """It may name more than is read, such as a function in a solver's argument."""
    names = [
        name
        for term in (entry.formula, entry.otherwise, entry.default)
        if term
        for name in term.names
    ]
    keys = [f"{methodology.name}.{name}" for name in names]
    if use := methodology.solver_of(entry):
        for argument, text in use.arguments.items():
            owner = (
                use.lenders[argument].methodology if argument in use.lenders else methodology.name
            )
            keys += [f"{owner}.{word}" for word in _words(text)]
    return [*keys, entry.source_key] if entry.source_key else keys


@remembered
def _links(methodology: Methodology, key: str) -> tuple[Entry, list[str]] | None:
    """An entry and what it reads. Most eras share a methodology, and so this work."""
    entry = methodology.entries.get(key.rpartition(".")[2])
    return (entry, keys_read(entry, methodology)) if entry else None


def noticed_keys(rules: Ruleset) -> list[str]:
    return [
        f"{methodology.name}.{word}"
        for methodology in rules.methodologies.values()
        for notice in methodology.notices.values()
        for word in _words(f"{notice.body['when']} {notice.body.get('by', '')}")
    ]


def entries_behind(
    rules: Ruleset, keys: Iterable[str], stops: Callable[[Entry], bool] | None = None
) -> list[Entry]:
    """The entries of the keys, and all that they may read, but not through one that `stops`."""
    pending, found = list(keys), {}
    while pending:
        if (key := pending.pop()) in found:
            continue
        methodology = rules.methodologies.get(key.rpartition(".")[0])
        if methodology and (links := _links(methodology, key)):
            found[key], read = links
            if not (stops and stops(found[key])):
                pending += read
    return list(found.values())
