"""Reads a summation sign and its index from a picture.

A Windows metafile lists the text that it draws, so the index can be read. A bitmap does not.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from dataclasses import dataclass

from nodalrules_plugins.word import markup

_PLACEABLE = bytes.fromhex("d7cdc69a")
_WMF_FONT, _WMF_MOVE, _WMF_TEXT, _WMF_EXTENDED_TEXT = 0x02FB, 0x0214, 0x0521, 0x0A32
_WMF_SELECT, _WMF_DELETE = 0x012D, 0x01F0
# Pens, brushes, palettes and regions share one table of objects with the fonts.
_WMF_OTHER_OBJECTS = (0x02FA, 0x02FC, 0x00F7, 0x01F9, 0x0142, 0x06FF)
_EMF_SELECT, _EMF_FONT, _EMF_MOVE, _EMF_TEXT = 37, 82, 27, 84
_MOST_RECORDS = 5000


@dataclass(frozen=True)
class _Font:
    name: str = ""
    height: int = 0


@dataclass(frozen=True)
class _Drawn:
    """A piece of text in a picture. `y` grows downwards."""

    text: str
    x: int
    y: int
    height: int


def read_picture(content: bytes) -> str:
    """The picture as markup: a summation, or a mark that it could not be read."""
    try:
        if content[40:44] == b" EMF":
            drawn = list(_emf_text(content))
        elif content.startswith((_PLACEABLE, b"\x01\x00\x09\x00")):
            drawn = list(_wmf_text(content))
        else:
            return markup.BITMAP
    except (struct.error, UnicodeDecodeError):
        return markup.OPAQUE
    drawn = [each for each in drawn if each.text.strip()]
    return _summation(drawn) if drawn else markup.BITMAP


def _summation(drawn: list[_Drawn]) -> str:
    signs = [each for each in drawn if each.text.strip() == markup.SUM]
    if len(signs) != 1:
        return markup.OPAQUE
    sign = signs[0]
    rest = sorted((each for each in drawn if each is not sign), key=lambda each: (each.y, each.x))
    if any(each.height >= sign.height or each.y == sign.y for each in rest):
        return markup.OPAQUE
    lower = " ".join(each.text for each in rest if each.y > sign.y)
    upper = " ".join(each.text for each in rest if each.y < sign.y)
    return markup.summation(lower, upper)


def _drawn(text: str, x: int, y: int, font: _Font) -> _Drawn:
    if font.name.lower() == "symbol":
        text = markup.from_symbol_font(text)
    return _Drawn(markup.clean(text), x, y, abs(font.height))


def _wmf_text(content: bytes) -> Iterator[_Drawn]:
    at = 40 if content.startswith(_PLACEABLE) else 18
    objects: dict[int, _Font | None] = {}
    font, position = _Font(), (0, 0)
    for _ in range(_MOST_RECORDS):
        words, kind = struct.unpack_from("<IH", content, at)
        if kind == 0 or words < 3:
            return
        record = content[at + 6 : at + 2 * words]
        at += 2 * words
        if kind == _WMF_FONT or kind in _WMF_OTHER_OBJECTS:
            slot = next(each for each in range(len(objects) + 1) if each not in objects)
            objects[slot] = _wmf_font(record) if kind == _WMF_FONT else None
        elif kind == _WMF_SELECT:
            font = objects.get(struct.unpack_from("<H", record)[0]) or font
        elif kind == _WMF_DELETE:
            objects.pop(struct.unpack_from("<H", record)[0], None)
        elif kind == _WMF_MOVE:
            position = struct.unpack_from("<hh", record)
        elif kind in (_WMF_TEXT, _WMF_EXTENDED_TEXT):
            text, y, x = _wmf_string(kind, record)
            y, x = (y, x) if x or y else position
            yield _drawn(text.decode("latin-1"), x, y, font)


def _wmf_font(record: bytes) -> _Font:
    name = record[18:].partition(b"\0")[0].decode("latin-1")
    return _Font(name, struct.unpack_from("<h", record)[0])


def _wmf_string(kind: int, record: bytes) -> tuple[bytes, int, int]:
    if kind == _WMF_TEXT:
        (length,) = struct.unpack_from("<H", record)
        y, x = struct.unpack_from("<hh", record, 2 + length + length % 2)
        return record[2 : 2 + length], y, x
    y, x, length, options = struct.unpack_from("<hhHH", record)
    start = 16 if options & 6 else 8
    return record[start : start + length], y, x


def _emf_text(content: bytes) -> Iterator[_Drawn]:
    fonts: dict[int, _Font] = {}
    at, font, position = 0, _Font(), (0, 0)
    for _ in range(_MOST_RECORDS):
        if at + 8 > len(content):
            return
        kind, size = struct.unpack_from("<II", content, at)
        record = content[at : at + size]
        at += max(size, 8)
        if kind == _EMF_FONT:
            slot, height = struct.unpack_from("<Ii", record, 8)
            name = record[40:104].decode("utf-16-le", "replace").partition("\0")[0]
            fonts[slot] = _Font(name, height)
        elif kind == _EMF_SELECT:
            font = fonts.get(struct.unpack_from("<I", record, 8)[0], font)
        elif kind == _EMF_MOVE:
            position = struct.unpack_from("<ii", record, 8)
        elif kind == _EMF_TEXT:
            x, y, length, start = struct.unpack_from("<iiII", record, 36)
            x, y = (x, y) if x or y else position
            yield _drawn(record[start : start + 2 * length].decode("utf-16-le"), x, y, font)
