"""Writes a document's templates out, once for each member of a family."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

from nodalrules.problems import NodalRulesError, Place, Problem, error
from nodalrules.spec.family import Families, Member
from nodalrules.spec.nodes import Block, Items, Text
from nodalrules.spec.placeholders import OVER, PLACEHOLDER, Bound, Filler, Role

MAX_COPIES = 20_000

_ENTRY_SECTIONS = ("inputs", "parameters", "variables")
_SECTIONS = (*_ENTRY_SECTIONS, "solvers", "invariants", "notices", "waive", "remove", "fit")
_DEFINITIONS = {"value", "formula", "table", "from", "solver"}
# What a new definition does not take over from the template that it is laid on.
_OF_DEFINITION = {*_DEFINITIONS, "otherwise", "unconfirmed"}
_ROLES = {
    **dict.fromkeys(
        ("formula", "otherwise", "value", "default", "holds", "when", "arguments"), Role.FORMULA
    ),
    **dict.fromkeys(
        ("description", "citation", "unconfirmed", "message", "title", "name", "waive"), Role.PROSE
    ),
}
# The mappings whose keys are the spec's own names, and say nothing of what their values are.
_NAMING = {*_SECTIONS, "arguments", "given", "expect", "holding", "table"} - {"fit"}


def has_templates(document: Block) -> bool:
    return any(_is_template(document.get(each)) for each in (*_SECTIONS, "examples"))


def _is_template(value: Any) -> bool:
    if isinstance(value, str):
        return bool(PLACEHOLDER.search(value) or OVER.search(value))
    if isinstance(value, dict):
        return any(map(_is_template, (*value, *value.values())))
    return isinstance(value, list) and any(map(_is_template, value))


def written_out(document: Block, families: Families) -> tuple[Block, list[Problem]]:
    """The document with no template left but in its examples, and the faults found on the way.

    An example is written out when it runs, for the members of the rules that it runs under.
    """
    writer = _Writer(families)
    whole = Block(document.place)
    whole.update(document)
    whole.places = document.places
    for section in (each for each in _SECTIONS if each in document):
        whole[section] = writer.part(document[section], {}, section)
    for section, other in product(_ENTRY_SECTIONS, repeat=2):
        # One member's entry may be of another kind than the template's.
        for name in document.get(other, ()) if section != other else ():
            if name in whole.get(section, ()) and name not in document[section]:
                del whole[section][name]
    return whole, list(dict.fromkeys(writer.problems))


def example_written_out(example: Block, families: Families) -> list[Block]:
    """One copy for each member of the families in its name."""
    writer = _Writer(families)
    listed = Items(example.place)
    listed.append(example)
    listed.places.append(example.place)
    copies: list[Block] = writer.part(listed, {}, "examples")
    if writer.problems:
        raise NodalRulesError(*dict.fromkeys(writer.problems))
    return copies


class MemberBlock(Block):
    """A mapping written out from a template, which knows the member that each key is for."""

    def __init__(self, place: Place | None = None) -> None:
        super().__init__(place)
        self.members: dict[str, Member] = {}


class _Layer(NamedTuple):
    """One statement of a name: by a template, or the member's own."""

    is_own: bool
    name: Text
    value: Any
    place: Place


class _Writer:
    """Repeats each key or list item that holds a placeholder, which then binds all below it."""

    def __init__(self, families: Families) -> None:
        self.families: Mapping[str, tuple[Member, ...]] = dict(families)
        self.filler = Filler(self.families)
        self.problems = self.filler.problems
        self.copies = 0

    def part(self, value: Any, bound: Bound, key: str) -> Any:
        """`key` is the nearest key above that is a word of the language, such as `formula`."""
        if isinstance(value, Block):
            return self._block(value, bound, key)
        if isinstance(value, Items):
            return self._items(value, bound, key)
        if isinstance(value, Text):
            default = Role.FORMULA if key in _ENTRY_SECTIONS else Role.NAME
            return self.filler.filled(value, bound, _ROLES.get(key, default))
        return value

    def _bindings(self, text: Any, bound: Bound) -> Iterator[Bound]:
        free = self.filler.unbound(text, bound) if isinstance(text, Text) else []
        for members in product(*(self.families[name] for name in free)):
            self.copies += bool(free)
            if self.copies > MAX_COPIES:
                message = f"The templates make over {MAX_COPIES:,} copies."
                raise error("too-large", message, text.place, "Use fewer families in one name.")
            yield {**bound, **dict(zip(free, members, strict=True))}

    def _items(self, items: Items, bound: Bound, key: str) -> Items:
        copies = Items(items.place)
        for item, place in zip(items, items.places, strict=True):
            for inner in self._bindings(
                item.get("name") if isinstance(item, Block) else item, bound
            ):
                if key == "columns" and self.filler.lacks_field(item, inner):
                    continue
                faults = len(self.problems)
                copy = self.part(item, inner, key)
                if len(self.problems) == faults:
                    copies.append(copy)
                    copies.places.append(place)
        return copies

    def _block(self, block: Block, bound: Bound, key: str) -> Block:
        copies = MemberBlock(block.place)
        layers: dict[str, list[_Layer]] = {}
        templates: dict[str, Text] = {}
        names: list[Any] = list(block)
        if not any("<" in name for name in names):
            # Most mappings are an entry's own keys, which nothing repeats or overlays.
            for name, value in block.items():
                copies[name] = self.part(value, bound, _key_below(key, name, value))
            copies.places = dict(block.places)
            return copies
        for written in names:
            free = self.filler.unbound(written, bound)
            for inner in self._bindings(written, bound):
                faults = len(self.problems)
                name = self.filler.filled(written, inner, Role.KEY)
                if free:
                    self._check_clash(name, templates, written)
                    copies.members[name] = inner[free[0]]
                if len(self.problems) == faults:
                    below = _key_below(key, written, block[written])
                    value = self.part(block[written], inner, below)
                    layer = _Layer(not free, name, value, block.places[written])
                    layers.setdefault(name, []).append(layer)
        for stated in layers.values():
            # A member's own entry lies over the templates, wherever it stands.
            top, *above = sorted(stated, key=lambda each: each.is_own)
            for layer in above:
                top = layer._replace(value=_laid_over(top.value, layer.value, key, layer.place))
            copies[top.name], copies.places[top.name] = top.value, top.place
        return copies

    def _check_clash(self, name: Text, templates: dict[str, Text], written: Text) -> None:
        """Two templates may share a name only as `X<ALL>` and `X<SOME>` do, on purpose."""
        first = templates.get(name)
        templates[name] = written
        if first is written:
            cause = f"{written} gives {name} for two members."
        elif first and PLACEHOLDER.sub("<>", first) != PLACEHOLDER.sub("<>", written):
            cause = f"{first} and {written} both give {name}."
        else:
            return
        fix = "Change a member's code, or use a field that tells them apart."
        self.problems.append(Problem("repeated-key", cause, written.place, fix, subject=(name,)))


def _key_below(key: str, name: str, value: Any) -> str:
    if key not in _NAMING:
        return name
    return "" if isinstance(value, Block) and key != "table" else key


def _laid_over(template: Any, own: Any, section: str, place: Place) -> Any:
    if section in _ENTRY_SECTIONS:
        template, own = long_form(template, section, place), long_form(own, section, place)
    if not (isinstance(template, Block) and isinstance(own, Block)):
        return own
    dropped = _OF_DEFINITION if _DEFINITIONS & own.keys() else set()
    merged = Block(own.place)
    merged.update(own)
    merged.update({key: template[key] for key in template if key not in {*own, *dropped}})
    merged.places = {**template.places, **own.places}
    return merged


def long_form(stated: Any, section: str, place: Place) -> Block:
    """`X: 2000` stands for `X: {value: 2000}`."""
    if isinstance(stated, Block):
        return stated
    body = Block(place)
    if stated is not None:
        key = "value" if section == "parameters" else "formula"
        body[key], body.places[key] = stated, place
    return body
