"""Signs, in delimited text, of a file that was cut short or of two that were joined."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import pairwise

from nodalrules.plugin import FILE, ROW, NodalRulesError, Place, Problem, error, warning
from nodalrules_plugins.reading.cells import Cells
from nodalrules_plugins.reading.encoding import decode
from nodalrules_plugins.reading.layout import Layout
from nodalrules_plugins.reading.matching import Matcher

_SAMPLE = 1 << 14
_FEWEST_ALIKE = 3
_DIGITS = re.compile(r"[-+$]*[0-9]+")
_NUMBER = re.compile(r"[-+]?[0-9]*\.?[0-9]+")


def header_marks(layout: Layout) -> list[bytes]:
    """Text that another header row of the same file would probably hold."""
    positions = [*(layout.clock.positions()[:1] if layout.clock else ()), *layout.columns.values()]
    return [layout.headers[at].encode() for at in positions[:2] if layout.headers[at]]


def other_headers(
    data: bytes, layout: Layout, separator: str, matcher: Matcher
) -> Iterator[tuple[int, int, list[str]]]:
    """The start, end and cells of each line that is a header, in the order of the text."""
    starts = set()
    for mark in header_marks(layout):
        at = data.find(mark)
        while at >= 0:
            starts.add(data.rfind(b"\n", 0, at) + 1)
            at = data.find(mark, at + 1)
    for start in sorted(starts):
        end = data.find(b"\n", start) + 1 or len(data)
        line = decode(data[start:end])[0].strip("\r\n\ufeff")
        row = next(
            csv.reader([line.partition("\r")[0]], delimiter=separator, skipinitialspace=True)
        )
        known, has_no_values, _ = matcher.merit(row)
        if known > 1 and has_no_values:
            yield start, end, row


def cut_in_quotes(place: Place) -> NodalRulesError:
    message = f"It ends inside a quotation mark that row {place.line} opens, so it was cut short."
    return error("damaged-file", message, place, "Download or save it again.")


def ends_in_quotes(data: bytes, separator: str) -> bool:
    """Whether the last cell of a file opens a quotation mark and does not close it."""
    line = data[-_SAMPLE:].rstrip(b"\r\n\x1a").rpartition(b"\n")[2]
    if line.count(b'"') % 2 == 0:
        return False
    before = line[: line.rindex(b'"')].rstrip(b" ")
    return not before or before.endswith(separator.encode())


def cut_number(name: str, data: bytes, layout: Layout, separator: str) -> Problem | None:
    """A last line with no end, whose last number has fewer decimals than all those above it."""
    last = len(layout.headers) - 1
    if data.endswith((b"\n", b"\r")) or layout.types.get(last) != "number":
        return None
    lines = data[-_SAMPLE:].splitlines()[-50:]
    *above, cell = (line.rpartition(separator.encode())[2].strip() for line in lines)
    places = {len(each.partition(b".")[2]) for each in above}
    if len(above) < _FEWEST_ALIKE or len(places) > 1 or len(cell.partition(b".")[2]) >= min(places):
        return None
    message = (
        f'Its last line has no end, and its {layout.headers[last]} is "{decode(cell)[0]}" where the'
        f" rows above have {min(places)} decimals. It may have been cut short."
    )
    return warning("cut-short", message, Place(name), "If so, download or save it again.")


def refuse_overflow(cells: Cells) -> None:
    """Under a header that ends with a separator, a split number hides in the spare cell."""
    headers = cells.layout.headers
    named = max(at for at, header in enumerate(headers) if header) + 1
    if named == len(headers):
        return
    spare = cells.text(named)
    if len(spare) > 1 and not spare.has_nulls():
        return
    for at in spare.is_not_null().arg_true():
        row = [(cell or "").strip() for cell in cells.frame.row(at)[: named + 1]]
        pairs = pairwise(row)
        is_split = any(
            _DIGITS.fullmatch(a) and b[:1].isdigit() and _NUMBER.fullmatch(b) for a, b in pairs
        )
        if is_split:
            fix = "Put quotation marks round any cell that holds the separator, such as 1,234.5."
            place = Place(cells.frame[FILE][at], cells.frame[ROW][at])
            message = f"Row {place.line} has {named + 1} cells, but the header has {named}."
            raise error("bad-row", message, place, fix)
