"""YAML text to mappings, lists and text that remember where they stood."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import yaml

from nodalrules.problems import Place, Problem, error

MAX_BYTES = 2_000_000
MAX_DEPTH = 40
MAX_NODES = 200_000

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]{0,30})")
_DECIMAL = re.compile(r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+)")
# What stands before a scalar's own text: an anchor, then a quote or a block's header.
_OPENING = re.compile(r"""(&\S+\s+)?(?:(["'])|[>|].*)?""")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}


class Text(str):
    """A scalar with its place. `written` is the source from there on, for places inside it."""

    __slots__ = ("place", "written")
    place: Place
    written: str

    def __new__(cls, value: str, place: Place | None = None, written: str | None = None) -> Text:
        text = str.__new__(cls, value)
        text.place = place or Place("")
        text.written = value if written is None else written
        return text

    def place_at(self, offset: int) -> Place:
        """The place of one character. Folding changes only white space, so the rest is counted."""
        if not self.place.line:
            return self.place
        remaining = len("".join(self[:offset].split()))
        line, column = self.place.line, self.place.column
        opening = _OPENING.match(self.written)
        skipped, quote = (opening.end(), opening[2]) if opening else (0, "")
        # An escaped quote is written with two characters.
        escape = {"'": "''", '"': '\\"'}.get(quote, "")
        for position, character in enumerate(self.written):
            if position >= skipped and not character.isspace():
                if remaining == 0:
                    break
                remaining -= 1
                if escape and self.written.startswith(escape, position):
                    skipped = position + len(escape)
            line, column = (line + 1, 1) if character == "\n" else (line, column + 1)
        return Place(self.place.file, line, column)


class Block(dict[str, Any]):
    """A mapping. Its keys are Text, and `places` has the place of each value."""

    def __init__(self, place: Place | None = None) -> None:
        super().__init__()
        self.place = place or Place("")
        self.places: dict[str, Place] = {}
        self._keys: dict[str, str] = {}

    def key_place(self, key: str) -> Place:
        if key not in self._keys or len(self._keys) != len(self):
            self._keys = {each: each for each in self}
        return getattr(self._keys.get(key), "place", self.place)

    def text(self, key: str) -> Text:
        """A value as text, even where YAML read it as a number or a flag."""
        value = self[key]
        return value if isinstance(value, Text) else Text(str(value), self.places.get(key))


class Items(list[Any]):
    """A list. `places` has the place of each item."""

    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place
        self.places: list[Place] = []


def read_text(path: Path) -> str:
    """A spec file's text, in whichever encoding an editor saved it."""
    place = Place(str(path))
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as fault:
        message = f"The spec cannot be read: {fault.strerror}."
        raise error("unreadable-file", message, place, "Check the path.") from None
    if len(raw) > MAX_BYTES:
        raise error("too-large", "The spec is over 2 MB.", place, "Split it into several files.")
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in raw[:2]:
        encodings = ["utf-16-be" if raw[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        return re.sub(r"\r\n?", "\n", text).replace("\xa0", " ").rstrip("\x1a")
    raise error("bad-yaml", "The spec is not text.", place, "Save it as UTF-8.")


def parse_yaml(text: str, file: str, problems: list[Problem]) -> list[tuple[Any, Place]]:
    """The documents in `text`. Repeated keys are added to `problems`; broken YAML is raised."""
    documents = []
    try:
        builder = _Builder(text, file, problems)
        while (event := builder.next_event()) is not None:
            if isinstance(event, yaml.DocumentStartEvent):
                first = builder.next_event()
                if (document := builder.build(first, 0)) is not None:
                    documents.append((document, builder.place(first)))
    except yaml.YAMLError as fault:
        raise _broken(fault, text, file) from None
    return documents


def _broken(fault: yaml.YAMLError, text: str, file: str) -> Exception:
    mark = getattr(fault, "problem_mark", None)
    place = Place(file, mark.line + 1, mark.column + 1) if mark else Place(file)
    cause = getattr(fault, "problem", None) or getattr(fault, "reason", "it cannot be read")
    if "nesting depth" in cause:
        return error(
            "too-large", f"The spec is nested over {MAX_DEPTH} deep.", place, "Flatten it."
        )
    line = "".join(text.split("\n")[place.line - 1 : place.line])
    fix = "Check the indentation, and quote any formula or title that holds a comma, colon or #."
    if line.lstrip(" ").startswith("\t"):
        fix = "Indent with spaces, not tabs."
    elif line.startswith("```"):
        fix = "Remove the lines of backticks, which belong to Markdown."
    return error("bad-yaml", f"This is not valid YAML: {cause}.", place, fix)


class _Builder:
    """Makes values from the parser's events, within the limits of depth and size."""

    def __init__(self, text: str, file: str, problems: list[Problem]) -> None:
        self.text, self.file, self.problems = text, file, problems
        self.next_event: Callable[[], Any] = _LOADER(text).get_event
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.size = 0
        self.deepest = 0

    def place(self, event: Any) -> Place:
        mark = event.start_mark
        return Place(self.file, mark.line + 1, mark.column + 1)

    def build(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                message = f"The alias *{event.anchor} names no finished anchor."
                raise error(
                    "bad-yaml", message, self.place(event), "Quote text that starts with *."
                )
            value, size, height = self.anchors[event.anchor]
            self._count(event, size, depth + height)
            return value
        if event.tag not in (None, "!"):
            message = f"The tag {event.tag} has no meaning in a spec."
            raise error("bad-yaml", message, self.place(event), "Remove it.")
        size_before, deepest_before, self.deepest = self.size, self.deepest, 0
        self._count(event, 1, depth)
        if isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event, self.place(event))
        elif isinstance(event, yaml.MappingStartEvent):
            value = self._mapping(event, depth)
        else:
            value = Items(self.place(event))
            while not isinstance(item := self.next_event(), yaml.SequenceEndEvent):
                built, place = self._placed(item, depth + 1)
                value.append(built)
                value.places.append(place)
        if event.anchor:
            self.anchors[event.anchor] = value, self.size - size_before, self.deepest - depth
        self.deepest = max(self.deepest, deepest_before)
        return value

    def _placed(self, event: Any, depth: int) -> tuple[Any, Place]:
        """A value and where it stands. Nearly all are plain scalars, which take the short way."""
        place = self.place(event)
        if isinstance(event, yaml.ScalarEvent) and not (event.anchor or event.tag):
            self._count(event, 1, depth)
            return self._scalar(event, place), place
        return self.build(event, depth), place

    def _count(self, event: Any, size: int, depth: int) -> None:
        self.size += size
        self.deepest = max(self.deepest, depth)
        if depth > MAX_DEPTH:
            message = f"The spec is nested over {MAX_DEPTH} deep."
            raise error("too-large", message, self.place(event), "Flatten it.")
        if self.size > MAX_NODES:
            message = f"The spec has over {MAX_NODES:,} nodes once its aliases are expanded."
            raise error("too-large", message, self.place(event), "Use fewer aliases.")

    def _scalar(self, event: Any, place: Place) -> Any:
        value = event.value
        if not event.style and (len(value) < 6 or not value[0].isalpha()):
            if value.lower() in _WORDS:
                return _WORDS[value.lower()]
            if _INTEGER.fullmatch(value):
                return int(value)
            # One too small to hold stays text, to be refused and not read as 0.
            is_zero = not value.lower().partition("e")[0].strip("+-0.")
            if _DECIMAL.fullmatch(value) and (is_zero or 0 < abs(float(value)) <= 1e30):
                return float(value)
        written = self.text[event.start_mark.index : event.end_mark.index]
        return Text(value, place, written)

    def _mapping(self, event: Any, depth: int) -> Block:
        block = Block(self.place(event))
        merged: list[Any] = []
        while not isinstance(key_event := self.next_event(), yaml.MappingEndEvent):
            if not isinstance(key_event, yaml.ScalarEvent):
                fix = "Write several labels as one key, such as `fall, winter`."
                raise error("bad-yaml", "A key must be plain text.", self.place(key_event), fix)
            key = Text(key_event.value, self.place(key_event))
            value, place = self._placed(self.next_event(), depth + 1)
            if key == "<<" and isinstance(value, Block):
                merged.append(value)
            elif key in block:
                line = block.key_place(key).line
                message = f"The key {key} is repeated; it is also on line {line}."
                self.problems.append(Problem("repeated-key", message, key.place, "Keep one."))
            else:
                block[key], block.places[key] = value, place
        for other in merged:
            for name in (name for name in other if name not in block):
                block[name], block.places[name] = other[name], other.places[name]
        return block
