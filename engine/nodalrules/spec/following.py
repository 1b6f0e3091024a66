"""Carries a user's patch on one methodology to another that `follows` some of its parameters."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

from nodalrules.spec.nodes import Block, Text
from nodalrules.spec.revision import Revision

# What a copy keeps: its name, its words and its dates.
KEPT = ("revision", "title", "description", "citation", "status", "provenance")
DATES = ("effective", "date_provenance", "ends", "order")


def followed(follower: Sequence[Revision], patches: Iterable[Revision]) -> list[Revision]:
    """A revision of the follower for each patch that restates a parameter which it follows.

    `follower` has the revisions of one methodology. One with a patch's id takes the copy's place.
    """
    taken = {each.id for each in follower}
    leaders = [each for each in follower if "follows" in each.body]
    patches = [each for each in patches if each.id not in taken]
    copies = (_copy(patch, leader) for leader in leaders for patch in patches)
    return [each for each in copies if each]


@lru_cache(maxsize=1024)
def _copy(patch: Revision, leader: Revision) -> Revision | None:
    names = leader.body["follows"].get(patch.methodology, ())
    parameters = only(patch.section("parameters"), names)
    if not parameters:
        return None
    body = only(patch.body, ("methodology", *KEPT, *DATES, "parameters"))
    body["methodology"] = Text(leader.methodology, patch.body.places["methodology"])
    body["parameters"] = parameters
    return replace(patch, body=body, methodology=leader.methodology, template=None)


def only(block: Block, keys: Sequence[str]) -> Block:
    kept = Block(block.place)
    for key in (key for key in block if key in keys):
        kept[key], kept.places[key] = block[key], block.places[key]
    return kept
