"""A quick look through an xlsx file's XML, for what its reader would hide or choke on.

fastexcel gives an error cell, or a formula with no saved value, as an empty cell. It also holds a
sheet as a full rectangle, however few of the cells are filled.
"""

from __future__ import annotations

import re
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, fromstring

from nodalrules.plugin import Place, error
from nodalrules_plugins.reading.sources import unreadable

MOST_CELLS = 60_000_000
_BLOCK = 4 << 20
_CELL = re.compile(rb"<(?:\w+:)?c (?P<attributes>[^>]*[^/])>(?P<body>.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb'\br="([A-Z]{1,3})([0-9]{1,7})"')
_FILLED = re.compile(rb' r="[A-Z]{1,3}([0-9]{1,7})"[^>/]*>')
_PAST_AZ = re.compile(rb' r="([B-Z][A-Z]|[A-Z]{3})[0-9]+"[^>/]*>')
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*>([^<]*)")


class Fault(NamedTuple):
    """A cell by its row and column, counted from 0, and what it shows."""

    row: int
    column: int
    text: str


def faulty_cells(name: str, stream: IO[bytes]) -> dict[str, list[Fault]]:
    """The faulty cells of each sheet. A sheet that is too large to hold is refused."""
    with zipfile.ZipFile(stream) as archive:
        try:
            parts = _parts(archive)
        except (ParseError, DefusedXmlException) as fault:
            raise unreadable(name, fault) from fault
        return {title: _survey(f"{name}[{title}]", archive, part) for title, part in parts.items()}


def _parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's file in the zip, by the sheet's title."""
    members = set(archive.namelist())
    book, links = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
    if not members >= {book, links}:
        return {}
    targets = {
        link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/").removeprefix("xl/")
        for link in fromstring(archive.read(links))
    }
    return {
        sheet.get("name", ""): targets[link]
        for sheet in fromstring(archive.read(book)).iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and targets.get(link) in members
    }


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """Blocks that end with a row."""
    rest = b""
    while block := stream.read(_BLOCK):
        whole, end, rest = (rest[-_BLOCK:] + block).rpartition(b"row>")
        yield whole + end


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _survey(name: str, archive: zipfile.ZipFile, part: str) -> list[Fault]:
    faults: list[Fault] = []
    height, width = 0, 1
    with archive.open(part) as stream:
        for block in _blocks(stream):
            rows = _FILLED.findall(block[-20_000:]) or _FILLED.findall(block)
            height = max([height, *map(int, rows)])
            width = max([width, *(_column(each) + 1 for each in set(_PAST_AZ.findall(block)))])
            if b't="e"' in block or b"f>" in block:
                faults += _faults(block)
    if height * width > MOST_CELLS:
        message = (
            f"Its cells span {height:,} rows and {width:,} columns, which is too many to hold."
        )
        fix = "Delete any stray cells far from the table, or save it as CSV."
        raise error("file-too-large", message, Place(name), fix)
    return faults


def _faults(block: bytes) -> Iterator[Fault]:
    for cell in _CELL.finditer(block):
        attributes, body = cell["attributes"], cell["body"]
        value, formula = _VALUE.search(body), _FORMULA.search(body)
        if value and b't="e"' in attributes:
            text = value[1]
        elif formula and not value and b't="str"' not in attributes:
            text = b"=" + formula[1]
        else:
            continue
        if at := _REFERENCE.search(attributes):
            yield Fault(int(at[2]) - 1, _column(at[1]), text.decode(errors="replace"))
