"""Fills `<FAMILY.field>` and `sum_over(FAMILY, ...)` in one text, keeping its places."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from functools import partial
from typing import NamedTuple

from nodalrules.problems import Place, Problem, listing, suggest
from nodalrules.spec.family import Member
from nodalrules.spec.nodes import Text

MAX_LENGTH = 100_000

Bound = Mapping[str, Member]
# Text, and for each of its characters the offset in the template that it came from.
Piece = tuple[str, list[int]]


class Joining(NamedTuple):
    """How a function over a family joins its members' terms, and its value over none."""

    opening: str
    between: str
    over_none: str | None


JOININGS = {
    "sum_over": Joining("(", " + ", "0"),
    "max_over": Joining("max(", ", ", None),
    "min_over": Joining("min(", ", ", None),
    "any_over": Joining("(", " or ", "False"),
    "all_over": Joining("(", " and ", "True"),
}
PLACEHOLDER = re.compile(r"<(?P<family>[A-Za-z_]\w*)(?:\.(?P<field>\w+))?(?P<all>\*)?>")
OVER = re.compile(rf"\b(?P<function>{'|'.join(JOININGS)})\s*\(\s*(?P<over>\w+)\s*,")
_EITHER = re.compile(f"{PLACEHOLDER.pattern}|{OVER.pattern}")


class Role(Enum):
    """What a text is for, which decides what may be left unfilled in it."""

    KEY = "key"
    NAME = "name"
    FORMULA = "formula"
    PROSE = "prose"


class Filled(Text):
    """A template's text for one member. Places inside it are those of the template."""

    template: Text
    origins: Sequence[int]

    def place_at(self, offset: int) -> Place:
        return self.template.place_at(self.origins[min(offset, len(self.origins) - 1)])


class Filler:
    """Fills texts from one methodology's families. Faults gather in `problems`."""

    def __init__(self, families: Mapping[str, tuple[Member, ...]]) -> None:
        self.families = families
        self.problems: list[Problem] = []

    def unbound(self, text: str, bound: Bound) -> list[str]:
        """The families for whose members a key or list item is repeated."""
        if "<" not in text:
            return []
        named = (each["family"] for each in PLACEHOLDER.finditer(text) if not each["all"])
        return [
            name for name in dict.fromkeys(named) if name in self.families and name not in bound
        ]

    def lacks_field(self, text: str, bound: Bound) -> bool:
        return any(
            bound[each["family"]].get(each["field"]) is None
            for each in PLACEHOLDER.finditer(text)
            if each["field"] and each["family"] in bound
        )

    def filled(self, text: Text, bound: Bound, role: Role) -> Text:
        if not (("<" in text or "_over" in text) and _EITHER.search(text)):
            return text
        if role is Role.PROSE:
            # Nothing points inside a sentence, so where its characters came from is not kept.
            words = PLACEHOLDER.sub(lambda match: self._placeholder(text, match, bound, role), text)
            return Text(words, text.place)
        value, origins = self._span(text, 0, len(text), bound, role)
        result = Filled(value, text.place)
        result.template, result.origins = text, origins or [0]
        return result

    def _span(self, text: Text, start: int, end: int, bound: Bound, role: Role) -> Piece:
        pattern = _EITHER if role is Role.FORMULA else PLACEHOLDER
        pieces: list[Piece] = []
        while match := pattern.search(text, start, end):
            pieces.append((text[start : match.start()], list(range(start, match.start()))))
            if match["family"]:
                pieces.append(_at(self._placeholder(text, match, bound, role), match.start()))
                start = match.end()
            else:
                start, piece = self._over(text, match, bound)
                pieces.append(piece)
        return _joined([*pieces, (text[start:end], list(range(start, end)))])

    def _placeholder(self, text: Text, match: re.Match[str], bound: Bound, role: Role) -> str:
        name, place = match["family"], partial(text.place_at, match.start())
        if name not in self.families:
            # With no family in sight, a<b>c is a chained comparison, and <DATE> a header.
            if role is Role.KEY or (role is not Role.PROSE and self.families):
                self._unknown(name, place())
            return match[0]
        if match["all"]:
            values = [self._field(each, match, place, role) for each in self.families[name]]
            return ", ".join(values)
        if name not in bound:
            message = f"Nothing says which member of {name} is meant by {match[0]}."
            fix = f"Put <{name}> in the name above it, or write sum_over({name}, ...)."
            self._fault("bad-template", message, place(), fix)
            return match[0]
        value = self._field(bound[name], match, place, role)
        is_list = isinstance(bound[name].get(match["field"] or ""), tuple)
        if role is Role.FORMULA and not is_list and _needs_brackets(value, text, match):
            return f"({value})"
        return value

    def _field(
        self, member: Member, match: re.Match[str], place: Callable[[], Place], role: Role
    ) -> str:
        if not (field := match["field"]):
            return member.code
        value = member.get(field)
        if value is not None:
            return value if isinstance(value, str) else ", ".join(value)
        known = {name for each in self.families[match["family"]] for name, _ in each.fields}
        if role is Role.PROSE and field in known:
            return member.code if field == "name" else f"(no {field} given)"
        fix = f"Give {member.code} one where {match['family']} lists its members."
        if field not in known:
            fix = suggest(field, known, f"The fields are {listing(sorted(known), most=20)}.")
        whose = member.code if field in known else match["family"]
        self._fault("unknown-name", f"{whose} has no field {field}.", place(), fix)
        return match[0]

    def _over(self, text: Text, match: re.Match[str], bound: Bound) -> tuple[int, Piece]:
        """Where the call ends, and the call written out."""
        function, name, at = match["function"], match["over"], match.start()
        joining, close = JOININGS[function], _closing(text, match.end())
        if close is None:
            # The formula's parser says which bracket is open.
            return len(text), (text[at:], list(range(at, len(text))))
        if name not in self.families:
            self._unknown(name, text.place_at(match.start("over")))
            return close + 1, _at(text[at : close + 1], at)
        members = self.families[name]
        if not members and joining.over_none is None:
            message = f"{function}() has nothing to choose from, as {name} has no member."
            self._fault("bad-template", message, text.place_at(at), "Give it one.")
        if not members:
            return close + 1, _at(joining.over_none or f"{function}()", at)
        pieces = [_at(joining.opening if len(members) > 1 else "(", at)]
        for member in members:
            term = self._span(text, match.end(), close, {**bound, name: member}, Role.FORMULA)
            pieces += [_at("(", at), term, _at(")", close), _at(joining.between, at)]
            if len(term[0]) * len(members) > MAX_LENGTH:
                message = "Written out for every member, the formula is too large."
                self._fault("too-large", message, text.place_at(at), "Name its parts.")
                return close + 1, _at(f"{function}()", at)
        return close + 1, _joined([*pieces[:-1], _at(")", close)])

    def _unknown(self, name: str, place: Place) -> None:
        fix = f"Put `{name}: {{from: METHODOLOGY}}` under `families`, and check the date."
        message = f"There is no family {name} in these rules."
        self._fault("unknown-name", message, place, suggest(name, self.families, fix))

    def _fault(self, code: str, message: str, place: Place, fix: str) -> None:
        self.problems.append(Problem(code, message, place, fix))


def _at(text: str, offset: int) -> Piece:
    return text, [offset] * len(text)


def _joined(pieces: Sequence[Piece]) -> Piece:
    return "".join(text for text, _ in pieces), [at for _, origins in pieces for at in origins]


def _needs_brackets(value: str, text: str, match: re.Match[str]) -> bool:
    """A field that is itself a formula stays one term of the formula that it is put in."""
    if re.fullmatch(r"[\w.]+", value) or match[0] == text.strip():
        return False
    outside_quotes = re.sub(r"""(["']).*?\1""", "", text[: match.start()])
    return not re.search("[\"']", outside_quotes)


def _closing(text: str, start: int) -> int | None:
    depth, quote = 0, ""
    for offset in range(start, len(text)):
        character = text[offset]
        if quote:
            quote = "" if character == quote else quote
        elif character in "'\"":
            quote = character
        elif character == ")" and depth == 0:
            return offset
        elif character in "()":
            depth += 1 if character == "(" else -1
    return None
