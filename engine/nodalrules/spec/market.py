"""A market: its clock, its reader and the grains that its values can have."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from zoneinfo import ZoneInfo

from nodalrules.clock import Clock, microseconds, nests
from nodalrules.notation import Notation
from nodalrules.problems import Place, error, listing, suggest
from nodalrules.spec.nodes import Block
from nodalrules.spec.notation import merge_notation

_LISTS = ("keys", "labels", "marked_by", "includes")


@dataclass(frozen=True)
class Grain:
    """What one row stands for. With a `time` and no `period`, its times are instants."""

    name: str
    time: str | None = None
    period: str | None = None
    longest_gap: int | None = None
    keys: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    marked_by: tuple[str, ...] = ()
    includes: tuple[str, ...] = ()
    called: str = ""
    comes_and_goes: bool | str = False

    @property
    def data(self) -> str:
        """What a message calls the files of this grain."""
        return self.called or f"data by {listing(self.columns)}"

    def within(self, other: Grain) -> bool:
        """Whether each row here belongs to one row of `other`."""
        if (self.time, set(self.keys)) == (other.time, set(other.keys)):
            return self.name in (other.name, *other.includes)
        if not set(other.keys) <= {*self.keys, *self.labels}:
            return False
        if other.time in (None, self.time):
            return True
        if self.time is None or other.period is None:
            return False
        return self.period is None or nests(self.period, other.period)

    @property
    def columns(self) -> tuple[str, ...]:
        return (self.time, *self.keys) if self.time else self.keys


@dataclass(frozen=True, eq=False)
class Market:
    """All that methodologies share: the clock, the reader, the time columns and the grains."""

    name: str
    clock: Clock
    reader: str
    times: Mapping[str, str | None]
    number_keys: frozenset[str]
    grains: Mapping[str, Grain]
    notation: Notation = field(default_factory=Notation)

    def grain(self, name: str, place: Place | None = None) -> Grain:
        if name not in self.grains:
            fix = suggest(name, self.grains, f"Its grains are {listing(self.grains, most=20)}.")
            raise error("unknown-grain", f"The market {self.name} has no grain {name}.", place, fix)
        return self.grains[name]

    def finest(self, names: Iterable[str]) -> str | None:
        """The grain among `names` that lies within all the others, if there is one."""
        grains = [self.grains[name] for name in sorted(set(names))]
        return next((each.name for each in grains if all(map(each.within, grains))), None)


def merge_market(documents: Sequence[Block]) -> Market:
    """One market from all the documents that name it."""
    name = str(documents[0]["market"])
    settings = _merged(documents, ("timezone", "reader"))
    times = _merged([each["times"] for each in documents if "times" in each])
    declared = _grains_declared([each["grains"] for each in documents if "grains" in each])
    zone = settings.get("timezone", "")
    try:
        ZoneInfo(zone)
    except (KeyError, ValueError, OSError):
        message = f"The market {name} has no known time zone."
        place = getattr(zone, "place", documents[0].place)
        raise error("bad-market", message, place, "Give one such as Europe/Berlin.") from None
    grains = {}
    for grain, body in declared.items():
        time = body.get("time")
        if time is not None and time not in times:
            message = f"The grain {grain} has the time column {time}, which is not declared."
            raise error("bad-market", message, time.place, suggest(time, times, "Add it to times."))
        named = [*body.get("keys", ()), *body.get("labels", ())]
        for at, column in enumerate(named):
            if column in (*times, *named[:at], "version"):
                message = f"The grain {grain} uses the column name {column}, which is taken."
                raise error("bad-market", message, column.place, "Rename or remove it.")
        timing = times.get(time or "", {})
        keys, labels, marked_by, includes = (tuple(map(str, body.get(it, ()))) for it in _LISTS)
        grains[grain] = Grain(
            grain,
            time and str(time),
            timing.get("period") and str(timing["period"]),
            microseconds(timing["longest_gap"]) if "longest_gap" in timing else None,
            keys,
            labels,
            marked_by,
            includes,
            called=str(body.get("called", "")),
            comes_and_goes=_comes_and_goes(body),
        )
    _check_included(grains, declared)
    return Market(
        name,
        Clock(str(zone)),
        str(settings.get("reader", "table")),
        {time: body.get("period") and str(body["period"]) for time, body in times.items()},
        frozenset(key for each in documents for key in each.get("number_keys", ())),
        grains,
        notation=merge_notation(documents),
    )


def _comes_and_goes(body: Block) -> bool | str:
    """True, false, or a pattern whose one group is what several names have in common."""
    stated = body.get("comes_and_goes", False)
    if isinstance(stated, bool):
        return stated
    try:
        groups = re.compile(stated).groups
    except re.error:
        groups = 0
    if groups != 1:
        message = "`comes_and_goes` must be true, or a pattern with one group."
        raise error("bad-market", message, stated.place, "Write it like '(.+)_[0-9]+'.")
    return str(stated)


def _grains_declared(blocks: Sequence[Block]) -> dict[str, Block]:
    """A grain may be stated again with more labels, and with or without the rest of it."""
    statements: dict[str, list[tuple[Block, Place]]] = {}
    for block in blocks:
        for name, body in block.items():
            statements.setdefault(str(name), []).append((body, block.key_place(name)))
    declared = {}
    for name, stated in statements.items():
        (first, place), *others = sorted(stated, key=lambda each: _only_adds_labels(each[0]))
        if _only_adds_labels(first):
            message = f"Labels are added to the grain {name}, which no document declares."
            fix = suggest(name, statements.keys() - {name}, "Give its time and keys.")
            raise error("bad-market", message, place, fix)
        declared[name] = whole = Block(first.place)
        whole.update(first)
        for other, other_place in others:
            if declared_differently(other, first):
                message = f"{name} is declared differently at {place}."
                raise error("bad-market", message, other_place, "Keep one, or rename it.")
            labels = list(whole.get("labels", ()))
            whole["labels"] = labels + [it for it in other.get("labels", ()) if it not in labels]
    return declared


def declared_differently(grain: Block, other: Block) -> bool:
    is_addition = _only_adds_labels(grain) or _only_adds_labels(other)
    return not is_addition and _identity(grain) != _identity(other)


def _identity(grain: Block) -> dict[str, Any]:
    return {key: grain[key] for key in grain if key not in ("labels", "description")}


def _only_adds_labels(grain: Block) -> bool:
    return "labels" in grain and not _identity(grain)


def _check_included(grains: Mapping[str, Grain], declared: Mapping[str, Block]) -> None:
    for grain in grains.values():
        alike = [name for name, other in grains.items() if other.columns == grain.columns]
        for name in declared[grain.name].get("includes", ()):
            if name not in alike or grains[name].includes:
                message = f"The grain {grain.name} cannot include {name}."
                fix = "Name a grain that has the same time and keys, and includes no other."
                raise error("bad-market", message, name.place, fix)


def _merged(blocks: Sequence[Block], only: Sequence[str] = ()) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    places: dict[str, Place] = {}
    for block in blocks:
        for key in (key for key in block if not only or key in only):
            if merged.setdefault(str(key), block[key]) != block[key]:
                message = f"{key} is declared differently at {places[key]}."
                raise error("bad-market", message, block.key_place(key), "Keep one, or rename it.")
            places.setdefault(key, block.key_place(key))
    return merged
