"""Lets a user's own methodology or grain keep its name when a later release bundles one like it.

The bundled one goes on as `bundled-NAME`, and the bundled specs that use it follow it there.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from nodalrules.spec.market import declared_differently
from nodalrules.spec.nodes import Block, Items, Text
from nodalrules.spec.placeholders import PLACEHOLDER
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision

PREFIX = "bundled-"
_FORMULAS = ("formula", "otherwise", "value")


class Taken(NamedTuple):
    """The bundled names that the user's specs have for their own."""

    methodologies: frozenset[str] = frozenset()
    grains: frozenset[str] = frozenset()


def is_founded_again(own: Sequence[Revision], bundled: Sequence[Revision]) -> bool:
    """Whether the user's revisions make a methodology of their own, and do not patch the other."""
    if not any("since" in each.body for each in bundled):
        return False
    if not any("grain" in each.body and not each.body.get("replaces") for each in own):
        return False
    theirs = "|".join(PLACEHOLDER.sub(".+", name) for each in bundled for name in each.touched())
    stated = {name for each in own for section in ENTRY_SECTIONS for name in each.section(section)}
    words = {word for each in own for text in _formulas(each) for word in re.findall(r"\w+", text)}
    reads_theirs = any(re.fullmatch(theirs, word) for word in words - stated)
    builds_on_them = reads_theirs or (len(own) == 1 and "previous" in words)
    uses_their_families = any("<" in name for name in stated) and not _has_families(own)
    return not (builds_on_them or uses_their_families)


def _has_families(revisions: Iterable[Revision]) -> bool:
    return any(each.section("families") for each in revisions)


def _formulas(revision: Revision) -> Iterable[str]:
    for section in ENTRY_SECTIONS:
        for body in revision.section(section).values():
            texts = [body.get(key) for key in _FORMULAS] if isinstance(body, Block) else [body]
            yield from (re.sub(r"""(["']).*?\1""", "", it) for it in texts if isinstance(it, str))


def taken_grains(own: Sequence[Block], bundled: Sequence[Block]) -> frozenset[str]:
    """Those that the user declares otherwise. A default market's first document gives up none."""
    return frozenset(
        name
        for theirs in bundled
        for mine in own
        if mine["market"] == theirs["market"] and not theirs.get("default")
        for name, grain in mine.get("grains", {}).items()
        if name in theirs.get("grains", ()) and declared_differently(grain, theirs["grains"][name])
    )


@lru_cache(maxsize=4096)
def moved_revision(revision: Revision, taken: Taken) -> Revision:
    """A bundled revision under the names that are left to it."""
    methodology = revision.methodology
    if methodology in taken.methodologies:
        methodology = PREFIX + methodology
    body = _moved(revision.body, "", taken)
    if body is revision.body and methodology == revision.methodology:
        return revision
    return replace(revision, body=body, methodology=methodology)


def moved_market(document: Block, taken: Taken) -> Block:
    if not taken.grains.intersection(document.get("grains", ())):
        return document
    moved: Block = copy(_moved(document, "", taken))
    grains, moved["grains"] = moved["grains"], Block(document["grains"].place)
    for name, body in grains.items():
        moved["grains"][_renamed(name, taken.grains)] = body
    return moved


def _moved(value: Any, key: str, taken: Taken) -> Any:
    """The same object where nothing in it changes."""
    if isinstance(value, Text) and key in ("from", "like"):
        is_local = key == "like" and "." not in value
        return value if is_local else _renamed(value, taken.methodologies)
    if isinstance(value, Text) and key in ("grain", "includes", "shared"):
        return _renamed(value, taken.grains)
    if not isinstance(value, Block | Items):
        return value
    positions: Iterable[Any] = value if isinstance(value, Block) else range(len(value))
    parts = {at: _moved(value[at], at if isinstance(at, str) else key, taken) for at in positions}
    if all(part is value[at] for at, part in parts.items()):
        return value
    changed = copy(value)
    for at, part in parts.items():
        changed[at] = part
    return changed


def _renamed(text: Text, names: frozenset[str]) -> Text:
    return Text(PREFIX + text, text.place) if text.partition(".")[0] in names else text
