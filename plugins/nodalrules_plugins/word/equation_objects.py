"""Reads an embedded Equation 3.0 object, whose format is MTEF version 3.

The object is only ever parsed as bytes. One that holds anything unknown is not read at all.
"""

from __future__ import annotations

import io
import struct

import olefile

from nodalrules_plugins.word import markup

_END, _LINE, _CHARACTER, _TEMPLATE, _PILE = range(5)
_RULER, _FONT, _SIZE = 7, 8, 9
_SIZE_NAMES = range(10, 15)
_NUDGED, _EMPTY, _EMBELLISHED, _HAS_RULER, _SPACED = 8, 1, 2, 2, 4
_FENCES = {1: ("(", ")"), 2: ("{", "}"), 3: ("[", "]")}
_BARS, _ROOT, _FRACTION, _SCRIPT, _SUMS, _UNDER = 4, 13, 14, 15, (29, 30), 39
_SPACES = range(0xEB00, 0xEB09)
_MOST_DEPTH = 60
_MOST_BYTES = 2**20


class _UnknownRecord(Exception):
    pass


def read_equation_object(content: bytes) -> str | None:
    """The equation as markup, or None if it cannot be read."""
    stream = _native_stream(content)
    # A header of 28 bytes comes first, then the version and four bytes about the editor.
    if len(stream) < 34 or stream[28] != 3:
        return None
    try:
        return "".join(_Records(stream[33:]).objects(0))
    except (_UnknownRecord, struct.error, IndexError):
        return None


def _native_stream(content: bytes) -> bytes:
    if not content.startswith(olefile.MAGIC) or len(content) > _MOST_BYTES:
        return b""
    try:
        with olefile.OleFileIO(io.BytesIO(content)) as container:
            if container.get_size("Equation Native") > len(content):
                return b""
            return bytes(container.openstream("Equation Native").read())
    # olefile lets faults of many types out of a broken container.
    except Exception:
        return b""


class _Records:
    """A cursor over the records of one equation."""

    def __init__(self, content: bytes) -> None:
        self._stream = io.BytesIO(content)

    def _take(self, layout: str) -> tuple[int, ...]:
        return struct.unpack(f"<{layout}", self._stream.read(struct.calcsize(f"<{layout}")))

    def objects(self, depth: int) -> list[str]:
        """The markup of each object up to the next end record."""
        if depth > _MOST_DEPTH:
            raise _UnknownRecord
        found: list[str] = []
        while True:
            options, kind = divmod(self._take("B")[0], 16)
            if kind == _END:
                return found
            if kind in (_FONT, _SIZE, *_SIZE_NAMES):
                self._skip_style(kind)
                continue
            if options & _NUDGED and self._take("BB") == (128, 128):
                self._take("hh")
            found.append(self._object(kind, options, depth + 1))

    def _object(self, kind: int, options: int, depth: int) -> str:
        if kind == _LINE:
            if options & _SPACED:
                self._take("h")
            self._skip_ruler(options)
            return "" if options & _EMPTY else "".join(self.objects(depth))
        if kind == _CHARACTER and not options & _EMBELLISHED:
            _, code = self._take("BH")
            return " " if code in _SPACES else markup.clean(chr(code))
        if kind == _TEMPLATE:
            selector, variation, _ = self._take("BBB")
            return _template(selector, variation, self.objects(depth))
        if kind == _PILE:
            self._take("BB")
            self._skip_ruler(options)
            return "\n".join(self.objects(depth))
        raise _UnknownRecord

    def _skip_ruler(self, options: int) -> None:
        if options & _HAS_RULER:
            tag, stops = self._take("BB")
            if tag != _RULER:
                raise _UnknownRecord
            self._take("Bh" * stops)

    def _skip_style(self, kind: int) -> None:
        if kind == _FONT:
            self._take("BB")
            while self._take("B")[0]:
                pass
        elif kind == _SIZE:
            self._take({100: "Bh", 101: "h"}.get(self._take("B")[0], "B"))


def _template(selector: int, variation: int, slots: list[str]) -> str:
    slots = [slot.replace("\n", " ") for slot in slots]
    if selector in _FENCES:
        # The fence's own characters follow the body, so one that lacks a side stays unbalanced.
        opening, closing = _FENCES[selector]
        sides = {0: (opening, closing), 1: (opening, ""), 2: ("", closing)}.get(variation)
        if sides:
            return f"{sides[0]}{slots[0]}{sides[1]}"
    if selector == _BARS:
        return f"Abs({slots[0]})"
    if selector == _ROOT and variation == 0:
        return f"Sqrt({slots[0]})"
    if selector == _FRACTION:
        return f"(({slots[0]}) / ({slots[1]}))"
    if selector == _SCRIPT:
        lowered = markup.subscript(slots[0]) if slots[0] else ""
        return lowered + (markup.superscript(slots[1]) if slots[1] else "")
    if selector in _SUMS:
        limits = [slot for slot in slots[1:] if slot != markup.SUM]
        return f"{markup.summation(*limits[:2] or [''])} {slots[0]}"
    if selector == _UNDER and slots[0].strip() == markup.SUM:
        return markup.summation(*slots[1:3])
    if selector == _UNDER and not any(slots[2:]):
        return slots[0] + markup.subscript(slots[1])
    raise _UnknownRecord
