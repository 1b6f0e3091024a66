"""Carries a draft's patch on a shared value to the times when its own methodology has no rules."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import lru_cache

from nodalrules.rules.compose import Methodology
from nodalrules.rules.sharing import HISTORY, shared_definitions
from nodalrules.spec.following import DATES, KEPT, only
from nodalrules.spec.nodes import Block, Text
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision


def with_carried_patches(
    revisions: Sequence[Revision],
    standing: Sequence[Methodology],
    shared_in: Callable[[str], Collection[str]],
) -> list[Revision]:
    """After each such patch, a copy for the methodology that defines the value at the time."""
    names = {each.name for each in standing}
    carried = []
    for at, patch in enumerate(revisions):
        carried.append(patch)
        if patch.bundled or patch.status in HISTORY or patch.methodology in names:
            continue
        changed = patch.touched().keys() & shared_in(patch.methodology)
        carried += [
            _copy(patch, entry.methodology, entry.name)
            for methodology in standing
            for entry in shared_definitions(methodology)
            if entry.name in changed and _first_of(methodology, revisions) < at
        ][-1:]
    return carried


def _first_of(methodology: Methodology, revisions: Sequence[Revision]) -> int:
    return revisions.index(methodology.revisions[0])


@lru_cache(maxsize=1024)
def _copy(patch: Revision, methodology: str, name: str) -> Revision:
    """The shared entry, and those of the patch that it is built on."""
    stated = {key: body for each in ENTRY_SECTIONS for key, body in patch.section(each).items()}
    kept = [name]
    for each in kept:
        kept += sorted((_words_in(stated.get(each)) & stated.keys()) - set(kept))
    body = only(patch.body, ("methodology", *KEPT, *DATES, *ENTRY_SECTIONS))
    body["methodology"] = Text(methodology, patch.body.places["methodology"])
    for section in body.keys() & set(ENTRY_SECTIONS):
        body[section] = only(patch.section(section), kept)
    return replace(patch, body=body, methodology=methodology, template=None)


def _words_in(body: object) -> set[str]:
    if isinstance(body, Block):
        body = " ".join(str(body.get(key, "")) for key in ("value", "formula", "otherwise"))
    return set(re.findall(r"\w+", str(body)))
