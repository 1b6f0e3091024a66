"""Cuts a change into causes, any combination of which still makes a set of rules.

A parameter is a cause of its own, whichever revisions touch it. The other entries of a revision are
causes too, together where one reads another. While only some causes apply, every name that either
side has is kept, so that no formula loses what it reads. A revision that founds or ends a
methodology, or changes a family's members, cannot be cut, and is one cause.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

from nodalrules.analysis.diff.graph import CALLED
from nodalrules.analysis.diff.sides import Pair
from nodalrules.problems import listing
from nodalrules.rules.rulebook import Selection
from nodalrules.rules.setting import Setting
from nodalrules.spec.nodes import Block
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision

_SECTIONS = (*ENTRY_SECTIONS, "functions", "solvers")
_UNCUT = ("families", "grain", "repeals")
# The key of a piece that is a whole revision.
WHOLE = "*"


@dataclass(frozen=True)
class Piece:
    """What one revision or setting, which only one side applies, says of one key."""

    source: str
    key: str
    side: int


@dataclass(frozen=True)
class Cause:
    """Pieces of a change that are applied together."""

    pieces: frozenset[Piece]
    is_parameter: bool = False

    @property
    def ids(self) -> tuple[str, ...]:
        """The second side's revisions, then those that it does without."""
        ordered = sorted(self.pieces, key=lambda piece: (-piece.side, piece.source))
        return tuple(dict.fromkeys(f"{'' if p.side else 'without '}{p.source}" for p in ordered))

    def names(self, subject: str) -> list[str]:
        keys = sorted(
            {piece.source if piece.key == WHOLE else piece.key for piece in self.pieces},
            key=lambda key: (not key.startswith(f"{subject}."), key),
        )
        return [key.removeprefix(f"{subject}.").removesuffix(CALLED) for key in keys]

    def label(self, subject: str) -> str:
        return listing(self.names(subject), 4)

    def __or__(self, other: Cause) -> Cause:
        return Cause(self.pieces | other.pieces)


@lru_cache(maxsize=1024)
def _keys(revision: Revision) -> tuple[str, ...]:
    return tuple(
        _key(revision, section, name) for section in _SECTIONS for name in revision.section(section)
    )


def _key(revision: Revision, section: str, name: str) -> str:
    return f"{revision.methodology}.{name}{CALLED * (section not in ENTRY_SECTIONS)}"


@lru_cache(maxsize=4096)
def _part_of(revision: Revision, kept: frozenset[str]) -> Revision:
    body = Block(revision.body.place)
    body.places = revision.body.places
    body.update(
        {key: value for key, value in revision.body.items() if key not in ("remove", "repeals")}
    )
    for section in (each for each in _SECTIONS if each in body):
        whole, body[section] = revision.section(section), Block(revision.body.place)
        body[section].places = whole.places
        body[section].update(
            {name: whole[name] for name in whole if _key(revision, section, name) in kept}
        )
    return replace(revision, body=body)


class Patchwork:
    """Both sides' revisions at one instant, in one order, with the side that each is peculiar to.

    `changed` has the keys that differ between the sides and that a result reads.
    """

    def __init__(self, pair: Pair, changed: Collection[str]) -> None:
        self.pair = pair
        self.items = _in_one_order(pair)
        self.uncut = {
            (source.id, side)
            for source, side in self.items
            if side is not None and isinstance(source, Revision) and _is_uncut(source)
        }
        self.pieces = list(dict.fromkeys(self._pieces()))
        self.moving = [
            each for each in self.pieces if each.key in changed or (changed and each.key == WHOLE)
        ]

    def _pieces(self) -> Iterator[Piece]:
        """All but the first definition of each name, which every combination keeps."""
        defined: set[str] = set()
        for source, side in self.items:
            if isinstance(source, Setting):
                if side is not None:
                    rules = self.pair.rulesets[side]
                    chains = source.chains(rules.methodologies, rules.subject)
                    yield from (Piece(source.id, chain[-1].key, side) for chain in chains[:1])
                continue
            if side is None:
                defined -= {f"{source.methodology}.{it}" for it in source.body.get("remove", ())}
            elif (source.id, side) in self.uncut:
                yield Piece(source.id, WHOLE, side)
            else:
                yield from (Piece(source.id, key, side) for key in _keys(source) if key in defined)
            defined.update(_keys(source))

    def selection(self, applied: Collection[Piece]) -> Selection:
        """The first side, with these pieces of the change made."""
        applied = {each for each in self.moving if each in applied}
        if len(applied) in (0, len(self.moving)):
            return self.pair.selections[bool(applied)]
        absent: dict[tuple[str, int | None], set[str]] = {}
        for piece in self.pieces:
            if (piece in applied) != bool(piece.side):
                absent.setdefault((piece.source, piece.side), set()).add(piece.key)
        chosen: list[Revision | Setting] = []
        for source, side in self.items:
            left_out = absent.get((source.id, side), set())
            is_whole = side is None or (source.id, side) in self.uncut
            if isinstance(source, Revision) and not is_whole:
                chosen.append(_part_of(source, frozenset(_keys(source)) - left_out))
            elif not left_out:
                chosen.append(source)
        return tuple(chosen)


def _is_uncut(revision: Revision) -> bool:
    return any(key in revision.body for key in _UNCUT)


def _in_one_order(pair: Pair) -> list[tuple[Revision | Setting, int | None]]:
    """Founding revisions, dated ones, added ones, then settings. None marks those of both sides."""
    timeline = pair.books[0].timeline
    placed = {each: at for at, each in enumerate(timeline.revisions)}
    ranks: dict[tuple[Revision | Setting, int], tuple[int, int]] = {}
    sides: dict[tuple[Revision | Setting, int], int | None] = {}
    for side, (book, selection) in enumerate(zip(pair.books, pair.selections, strict=True)):
        first_added = len(selection) - len(book.settings) - len(book.added)
        for at, each in enumerate(selection):
            if isinstance(each, Setting):
                tier, rank = 3, len(ranks)
            elif at >= first_added:
                tier, rank = 2, len(ranks)
            else:
                tier, rank = int(each not in timeline.standing), placed[each]
            ranks.setdefault((each, tier), (tier, rank))
            sides[each, tier] = None if (each, tier) in sides else side
    return [(item[0], sides[item]) for item in sorted(ranks, key=ranks.__getitem__)]


def causes_of(patchworks: Sequence[Patchwork]) -> list[Cause]:
    groups: dict[tuple[str, ...], set[Piece]] = {}
    graphs = {}
    for work in patchworks:
        for piece in work.moving:
            graphs[piece] = graph = work.pair.graphs[piece.side]
            entry = graph.rules.entry(piece.key)
            is_value = entry and (entry.kind == "parameter" or entry.pinned)
            group: tuple[str, ...] = (piece.key,) if is_value else (piece.key, piece.source)
            groups.setdefault(group, set()).add(piece)
    formulas = [group for group in groups if len(group) == 2]
    below = {group: set(graphs[next(iter(groups[group]))].below([group[0]])) for group in formulas}
    leaders = {group: group for group in groups}
    for first, second in combinations(formulas, 2):
        if first[1] == second[1] and (first[0] in below[second] or second[0] in below[first]):
            old, new = leaders[second], leaders[first]
            leaders = {group: new if leader == old else leader for group, leader in leaders.items()}
    merged: dict[tuple[str, ...], set[Piece]] = {}
    for group, leader in leaders.items():
        merged.setdefault(leader, set()).update(groups[group])
    return [Cause(frozenset(pieces), len(leader) == 1) for leader, pieces in merged.items()]


def by_revision(causes: Sequence[Cause], parameters: bool) -> list[Cause]:
    """Joins the formulas of each revision and, if asked, the parameters of the same revisions."""
    joined: dict[object, Cause] = {}
    for cause in causes:
        group = cause if cause.is_parameter and not parameters else cause.ids
        joined[group] = joined[group] | cause if group in joined else cause
    return list(joined.values())
