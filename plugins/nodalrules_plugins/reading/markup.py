"""XML reports. A row is an element whose children, or failing those attributes, are values."""

from __future__ import annotations

import io
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, iterparse

from nodalrules.plugin import Place, error
from nodalrules_plugins.reading.encoding import decode
from nodalrules_plugins.reading.records import Records, from_mappings
from nodalrules_plugins.reading.sources import Source

MOST_DEPTH = 40
_ROWS_AT_ONCE = 20_000
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*\?>")
_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")
_NOT_REPORTS = {
    "html": ("a web page", "If a download failed, fetch it again. Save a page's table as CSV."),
    "Workbook": ("a spreadsheet in Excel's 2003 XML format", "Save it as xlsx."),
}
_Row = dict[str, str | None]


@dataclass
class _Kind:
    """The rows that share an element name and have not been handed on."""

    rows: list[dict[str, str | None]] = field(default_factory=list)
    headers: tuple[str, ...] = ()
    done: int = 0

    def take(self, name: str) -> Records:
        records = from_mappings(name, self.rows, self.done + 1, self.headers)
        self.rows, self.headers, self.done = [], records.headers, self.done + len(self.rows)
        return records


def records(source: Source, nested: Mapping[str, str]) -> Iterator[Records]:
    """`nested` has, by their roots, the rows of files whose rows take the values around them."""
    kinds: dict[str, _Kind] = defaultdict(_Kind)
    place = Place(source.name)
    try:
        for tag, row in _rows(_readable(source), nested, place):
            kinds[tag].rows.append(row)
            if len(kinds[tag].rows) == _ROWS_AT_ONCE:
                yield kinds[tag].take(source.name)
    except DefusedXmlException as fault:
        message = "It declares XML entities, which no report does, so it is not read."
        raise error("xml-entities", message, place, "Remove the DOCTYPE declaration.") from fault
    except ParseError as fault:
        line, column = fault.position
        message = f"The XML is damaged or cut short ({str(fault).partition(':')[0]})."
        place = Place(source.name, line, column + 1)
        raise error("damaged-file", message, place, "Download or save it again.") from fault
    except (LookupError, ValueError) as fault:
        message = f"Its encoding cannot be read ({fault})."
        raise error("unreadable-file", message, place, "Save it as UTF-8.") from fault
    yield from (kind.take(source.name) for kind in kinds.values() if kind.rows)


def _readable(source: Source) -> IO[bytes]:
    """Editors change a small file's encoding and leave its declaration as it was."""
    if not source.is_small:
        return source.stream
    text, is_assumed = decode(source.head)
    declared = _ENCODING.match(source.head)
    if is_assumed and declared and not declared[1].lower().startswith(b"utf"):
        return source.stream
    return io.BytesIO(_DECLARATION.sub("", text).encode())


def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str | None]:
    return {name: value for name, value in element.attrib.items() if not name.startswith("{")}


def _rows(stream: IO[bytes], nested: Mapping[str, str], place: Place) -> Iterator[tuple[str, _Row]]:
    path: list[Element] = []
    holds_rows: list[bool] = []
    events = iterparse(stream, ("start", "end"))
    for event, element in events:
        if event == "start":
            _check_opening(element, len(path), place)
            if not path and (tag := nested.get(_local(element.tag))):
                _read_to_end(events, place)
                yield from ((tag, row) for row in _flattened(element, tag, {}))
                return
            path.append(element)
            holds_rows.append(False)
            continue
        path.pop()
        if not holds_rows.pop():
            if len(element):
                yield _local(element.tag), _cells(element, place)
            elif len(path) == 1 and len(row := _attributes(element)) > 1:
                yield _local(element.tag), row
            else:
                continue
        if path:
            holds_rows[-1] = True
            path[-1].remove(element)


def _read_to_end(events: Iterator[tuple[str, Element]], place: Place) -> None:
    depth = 0
    for event, element in events:
        depth += 1 if event == "start" else -1
        if event == "start":
            _check_opening(element, depth, place)


def _flattened(element: Element, tag: str, around: _Row) -> Iterator[_Row]:
    """Each `tag` within an element, with the values of the elements around it. The nearest wins.

    An element with none, whose namesakes have some, is a row of its own values.
    """
    kinds = {child.tag for child in element if any(_local(at.tag) == tag for at in child.iter())}
    holders = [child for child in element if child.tag in kinds]
    values = around | _attributes(element)
    others = [child for child in element if child not in holders]
    for child in sorted(others, key=lambda each: not len(each)):
        values |= {_local(leaf.tag): leaf.text for leaf in child.iter() if not len(leaf)}
    if _local(element.tag) == tag or (around and not holders):
        yield values
    for child in holders:
        yield from _flattened(child, tag, values)


def _check_opening(element: Element, depth: int, place: Place) -> None:
    if depth >= MOST_DEPTH:
        raise error("xml-too-deep", f"Its elements are nested more than {MOST_DEPTH} deep.", place)
    if not depth and _local(element.tag) in _NOT_REPORTS:
        what, fix = _NOT_REPORTS[_local(element.tag)]
        raise error("unknown-format", f"It is {what}, not a report.", place, fix)


def _cells(element: Element, place: Place) -> dict[str, str | None]:
    cells = {_local(child.tag): child.text for child in element}
    if len(cells) < len(element) and len(cells) > 1:
        tags = [_local(child.tag) for child in element]
        twice = next(tag for at, tag in enumerate(tags) if tag in tags[:at])
        message = f"A {_local(element.tag)} element has more than one {twice}."
        raise error("bad-row", message, place, "Give each row an element of its own.")
    return _attributes(element) | cells if element.attrib else cells
