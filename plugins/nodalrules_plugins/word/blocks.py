"""Reads a document's body, under one view of its changes, as lines and tables."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from lxml import etree

from nodalrules_plugins.word import markup
from nodalrules_plugins.word.package import Element, Package, tag_of
from nodalrules_plugins.word.runs import Runs
from nodalrules_plugins.word.tracking import View, holders_of_changes

_WRAPPERS = frozenset({"sdt", "sdtContent", "customXml", "ins", "del", "moveTo", "moveFrom"})
# Most elements only say how the text looks, and lxml drops them faster than Python can skip them.
_LOOKS = tuple(
    f"{{*}}{tag}"
    for tag in (
        *("sz", "szCs", "i", "iCs", "b", "bCs", "lang", "color", "noProof", "proofErr"),
        *("tcBorders", "tcW", "shd", "spacing", "ind", "tabs", "lastRenderedPageBreak"),
    )
)


@dataclass
class Line:
    """A paragraph, or the part of one between line breaks. `position` counts paragraphs.

    `plain` is the text without its markup.
    """

    text: str
    position: int
    is_heading: bool = False
    plain: str = field(init=False)

    def __post_init__(self) -> None:
        self.plain = " ".join(markup.unmarked(self.text).split())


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
    return " ".join([block.text for block in cell if isinstance(block, Line)]).strip()


def plain_text_of(cell: list[Block]) -> str:
    """The same without its markup."""
    return " ".join([block.plain for block in cell if isinstance(block, Line) and block.plain])


class Body:
    """The text of one document, which can be read under either view.

    Most of it holds no change and is the same in both, so that is read only once.
    """

    def __init__(self, package: Package) -> None:
        self._runs = Runs(package)
        self._root = package.document
        etree.strip_elements(self._root, *_LOOKS)
        self._tracked = holders_of_changes(self._root)
        self._headings = self._runs.headings(self._root)
        self._plain_paragraphs: dict[Element, list[Block]] = {}
        self._plain_rows: dict[Element, list[list[Block]]] = {}
        self._positions = {each: at for at, each in enumerate(self._root.iter("{*}p"), 1)}

    def blocks(self, view: View) -> list[Block]:
        return [each for body in self._root.findall("{*}body") for each in self._blocks(body, view)]

    def _blocks(self, parent: Element, view: View) -> list[Block]:
        found: list[Block] = []
        # A paragraph whose mark is gone runs on into the next.
        running: list[tuple[Element, str]] = []
        for child in _children(parent, view):
            tag = tag_of(child)
            if tag == "tbl":
                found += self._lines(running)
                running = []
                found.append(self._grid(child, view))
            elif tag == "p" and not running and child not in self._tracked:
                found += self._plain_paragraph(child, view)
            elif tag == "p":
                text, boxed = self._paragraph(child, view)
                running.append((child, text))
                if not view.drops(child.find("{*}pPr/{*}rPr")):
                    found += self._lines(running)
                    running = []
                found += boxed
        return found + self._lines(running) if running else found

    def _paragraph(self, paragraph: Element, view: View) -> tuple[str, list[Block]]:
        """Its markup, and what its text boxes hold."""
        boxes: list[Element] = []
        text = self._runs.text(paragraph, view, boxes)
        return text, [block for box in boxes for block in self._blocks(box, view)]

    def _plain_paragraph(self, paragraph: Element, view: View) -> list[Block]:
        if paragraph not in self._plain_paragraphs:
            text, boxed = self._paragraph(paragraph, view)
            self._plain_paragraphs[paragraph] = [*self._lines([(paragraph, text)]), *boxed]
        return self._plain_paragraphs[paragraph]

    def _lines(self, paragraphs: list[tuple[Element, str]]) -> list[Line]:
        first = next((paragraph for paragraph, text in paragraphs if text.strip()), None)
        if first is None:
            return []
        texts = map(markup.tidy, "".join(text for _, text in paragraphs).split("\n"))
        position, is_heading = self._positions[first], first in self._headings
        return [Line(text, position, is_heading) for text in texts if text.strip()]

    def _grid(self, table: Element, view: View) -> Grid:
        rows = (self._row(row, view) for row in _children(table, view) if tag_of(row) == "tr")
        return Grid([cells for cells in rows if any(cells)])

    def _row(self, row: Element, view: View) -> list[list[Block]]:
        cells = (cell for cell in _children(row, view) if tag_of(cell) == "tc")
        if row not in self._tracked:
            if row not in self._plain_rows:
                self._plain_rows[row] = [self._blocks(cell, view) for cell in cells]
            return self._plain_rows[row]
        if view.drops(row.find("{*}trPr")):
            return []
        return [self._blocks(cell, view) for cell in cells if not view.drops(cell.find("{*}tcPr"))]


def _children(parent: Element, view: View) -> Iterator[Element]:
    for child in parent:
        tag = tag_of(child)
        if tag not in _WRAPPERS:
            yield child
        elif tag not in view.hidden:
            yield from _children(child, view)
