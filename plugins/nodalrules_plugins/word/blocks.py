"""Reads a document's body, under one view of its changes, as lines and tables."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from lxml import etree

from nodalrules_plugins.word import markup
from nodalrules_plugins.word.package import Element, Package, tag_of
from nodalrules_plugins.word.runs import Runs
from nodalrules_plugins.word.tracking import View, tracked_paragraphs

_WRAPPERS = frozenset({"sdt", "sdtContent", "customXml", "ins", "del", "moveTo", "moveFrom"})
# Most elements only say how the text looks, and lxml drops them faster than Python can skip them.
_LOOKS = tuple(
    f"{{*}}{tag}"
    for tag in ("sz", "szCs", "i", "iCs", "b", "bCs", "lang", "color", "proofErr", "tcBorders")
)


@dataclass(frozen=True)
class Line:
    """A paragraph, or the part of one between line breaks. `position` counts paragraphs."""

    text: str
    position: int
    is_heading: bool = False

    @cached_property
    def plain(self) -> str:
        return " ".join(markup.unmarked(self.text).split())


@dataclass(frozen=True)
class Grid:
    """A table: its rows, their cells, and the blocks in each cell."""

    rows: list[list[list[Block]]]

    def lines(self) -> Iterator[Line]:
        for block in (block for row in self.rows for cell in row for block in cell):
            yield from block.lines() if isinstance(block, Grid) else [block]


Block: TypeAlias = Line | Grid


def text_of(cell: list[Block]) -> str:
    """The markup of a cell's own paragraphs, without that of the tables in it."""
    return " ".join(block.text for block in cell if isinstance(block, Line)).strip()


class Body:
    """The text of one document, which can be read under either view."""

    def __init__(self, package: Package) -> None:
        self._runs = Runs(package)
        self._root = package.document
        etree.strip_elements(self._root, *_LOOKS)
        self._tracked = tracked_paragraphs(self._root)
        self._read: dict[tuple[Element, View | None], tuple[str, list[Element]]] = {}
        self._positions = {each: at for at, each in enumerate(self._root.iter("{*}p"), 1)}

    def blocks(self, view: View) -> list[Block]:
        return [each for body in self._root.findall("{*}body") for each in self._blocks(body, view)]

    def _blocks(self, parent: Element, view: View) -> list[Block]:
        found: list[Block] = []
        # A paragraph whose mark is gone runs on into the next.
        running: list[tuple[Element, str]] = []
        for child in _children(parent, view):
            if tag_of(child) == "tbl":
                found += self._lines(running)
                running = []
                found.append(self._grid(child, view))
            elif tag_of(child) == "p":
                text, boxes = self._paragraph(child, view)
                running.append((child, text))
                if not (child in self._tracked and view.drops(child.find("{*}pPr/{*}rPr"))):
                    found += self._lines(running)
                    running = []
                found += [block for box in boxes for block in self._blocks(box, view)]
        return found + self._lines(running)

    def _paragraph(self, paragraph: Element, view: View) -> tuple[str, list[Element]]:
        """Its markup and its text boxes. Most paragraphs are the same in both views."""
        key = (paragraph, view if paragraph in self._tracked else None)
        if key not in self._read:
            boxes: list[Element] = []
            self._read[key] = (self._runs.text(paragraph, view, boxes), boxes)
        return self._read[key]

    def _lines(self, paragraphs: list[tuple[Element, str]]) -> list[Line]:
        first = next((paragraph for paragraph, text in paragraphs if text.strip()), None)
        if first is None:
            return []
        texts = map(markup.tidy, "".join(text for _, text in paragraphs).split("\n"))
        position, is_heading = self._positions[first], self._runs.is_heading(first)
        return [Line(text, position, is_heading) for text in texts if text.strip()]

    def _grid(self, table: Element, view: View) -> Grid:
        rows = []
        for row in _children(table, view):
            if tag_of(row) != "tr" or view.drops(row.find("{*}trPr")):
                continue
            cells = [
                self._blocks(cell, view)
                for cell in _children(row, view)
                if tag_of(cell) == "tc" and not view.drops(cell.find("{*}tcPr"))
            ]
            if any(cells):
                rows.append(cells)
        return Grid(rows)


def _children(parent: Element, view: View) -> Iterator[Element]:
    for child in parent:
        tag = tag_of(child)
        if tag not in _WRAPPERS:
            yield child
        elif tag not in view.hidden:
            yield from _children(child, view)
