"""Families: lists of like things, such as services, over which a spec writes an entry once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from nodalrules.problems import Problem, listing, suggest
from nodalrules.spec.nodes import Block, Text

# A field's text, or the texts of a list.
Value = str | tuple[str, ...]


class Member(NamedTuple):
    """One of a family: its code, and the fields that templates may use."""

    code: str
    fields: tuple[tuple[str, Value], ...] = ()

    def get(self, name: str) -> Value | None:
        return dict(self.fields).get(name)

    @property
    def name(self) -> str:
        """What a reader calls it."""
        return str(self.get("name") or self.code)


# Each family's name and members. Tuples, so that what is written out from them can be cached.
Families = tuple[tuple[str, tuple[Member, ...]], ...]


@dataclass
class _Declaration:
    """What one methodology's revisions say of one family."""

    source: Text | None = None
    parent: Text | None = None
    where: Mapping[str, Any] = field(default_factory=dict)
    defaults: dict[str, Any] = field(default_factory=dict)
    members: dict[Text, dict[str, Any] | None] = field(default_factory=dict)


class FamilyResolver:
    """Works out each methodology's families from the `families` blocks of its revisions, in order.

    With `every_member`, none is dropped and no field restated: all that any rules could hold.
    """

    def __init__(
        self, blocks: Callable[[str], Iterable[Block]], every_member: bool = False
    ) -> None:
        self.blocks, self.every_member = blocks, every_member
        self.problems: list[Problem] = []
        self._declared: dict[str, dict[str, _Declaration]] = {}

    def families(self, methodology: str) -> Families:
        """Those that have a list in these rules."""
        found = ((name, self._members(methodology, name)) for name in self._of(methodology))
        return tuple((name, members) for name, members in found if members is not None)

    def _of(self, methodology: str) -> dict[str, _Declaration]:
        if methodology not in self._declared:
            declared = self._declared[methodology] = {}
            for block in self.blocks(methodology):
                for name, body in block.items():
                    self._restate(declared.setdefault(str(name), _Declaration()), body)
        return self._declared[methodology]

    def _restate(self, family: _Declaration, body: Block) -> None:
        if "from" in body or "of" in body:
            family.source, family.parent = body.get("from"), body.get("of")
        family.where = body.get("where", family.where)
        family.defaults = self._merged(family.defaults, body.get("defaults", {}))
        for code, fields in body.get("members", {}).items():
            if fields is not None:
                family.members[code] = self._merged(family.members.get(code) or {}, fields)
            elif not self.every_member:
                family.members[code] = None

    def _merged(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
        return {**new, **old} if self.every_member else {**old, **new}

    def _members(
        self, methodology: str, name: str, asked: tuple[tuple[str, str], ...] = ()
    ) -> tuple[Member, ...] | None:
        family = self._of(methodology).get(name)
        if family is None:
            return None
        origin = family.source or family.parent
        if origin is None:
            listed: tuple[Member, ...] | None = tuple(Member(str(each)) for each in family.members)
        elif (methodology, name) in asked:
            message = f"The family {name} is made from itself."
            self._report(Problem("cycle", message, origin.place, "List its members in one place."))
            return None
        else:
            listed = self._inherited(methodology, name, family, (*asked, (methodology, name)))
        if listed is None:
            return None
        kept = (each for each in listed if family.members.get(Text(each.code), {}) is not None)
        members = [_with_fields(each, name, family) for each in kept]
        self._check_where(name, family, members)
        return tuple(each for each in members if _matches(each, family.where))

    def _inherited(
        self, methodology: str, name: str, family: _Declaration, asked: tuple[tuple[str, str], ...]
    ) -> tuple[Member, ...] | None:
        owner, original = methodology, str(family.parent)
        if family.source:
            owner, _, original = family.source.partition(".")
            original = original or name
        elif family.parent and original not in self._of(owner):
            fix = suggest(original, self._of(owner), "Declare it under `families`.")
            message = f"There is no family {original}."
            self._report(Problem("unknown-name", message, family.parent.place, fix))
        listed = self._members(owner, original, asked)
        codes = {each.code for each in listed or ()}
        for code in family.members if listed is not None else ():
            if code not in codes:
                message = (
                    f"{name} takes its members from {original} of {owner}, which has no {code}."
                )
                fix = (
                    f"Add it to {original} in a revision of {owner}, so that it reaches all rules."
                )
                self._report(Problem("unknown-name", message, code.place, fix))
        return listed

    def _check_where(self, name: str, family: _Declaration, members: list[Member]) -> None:
        known = sorted({each for member in members for each, _ in member.fields})
        for wanted in family.where if members else ():
            if wanted not in known:
                message = f"{name} chooses its members by {wanted}, which none of them has."
                fix = suggest(wanted, known, f"The fields are {listing(known, most=20)}.")
                self._report(Problem("unknown-name", message, getattr(wanted, "place", None), fix))

    def _report(self, problem: Problem) -> None:
        if problem not in self.problems:
            self.problems.append(problem)


def _with_fields(member: Member, name: str, family: _Declaration) -> Member:
    own = family.members.get(Text(member.code)) or {}
    stated = {**family.defaults, **dict(member.fields), **own}
    fields = (
        (str(key), _value(value, name, member.code))
        for key, value in stated.items()
        if value is not None
    )
    return Member(member.code, tuple(fields))


def _value(value: Any, family: str, code: str) -> Value:
    if isinstance(value, list | tuple):
        return tuple(str(_value(each, family, code)) for each in value)
    return str(value).replace(f"<{family}>", code)


def _matches(member: Member, where: Mapping[str, Any]) -> bool:
    for name, wanted in where.items():
        choices = wanted if isinstance(wanted, list) else [wanted]
        if member.get(name) not in [str(each) for each in choices]:
            return False
    return True
