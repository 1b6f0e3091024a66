"""JSON: saved replies of the public API, this product's own output, and lists of records."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from nodalrules.plugin import Place, Problem, counted, error, note
from nodalrules_plugins.reading.encoding import decode
from nodalrules_plugins.reading.records import Records, from_mappings
from nodalrules_plugins.reading.sources import Source

MOST_BYTES = 512 << 20
_SPACE = re.compile(r"\s*")


class _Object(dict[str, Any]):
    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        if len(self) < len(pairs):
            seen: dict[str, Any] = {}
            twice = next((k for k, value in pairs if seen.setdefault(k, value) != value), None)
            if twice is not None:
                raise ValueError(f'"{twice}" has two values in one record')


# Numbers stay as they were written, so that their decimal places can be counted.
_DECODER = json.JSONDecoder(
    parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_Object
)


@dataclass
class _Query:
    file: str
    pages: int
    seen: set[int] = field(default_factory=set)
    totals: set[int] = field(default_factory=set)


class Pages:
    """Which pages of each query have been met, in any file."""

    def __init__(self) -> None:
        self.queries: dict[str, _Query] = {}

    def add(self, name: str, reply: dict[str, Any], rows: int) -> None:
        meta = reply.get("_meta")
        if not isinstance(meta, dict):
            return
        total, size, pages, page = (
            int(value) if (value := str(meta.get(key))).isdecimal() else 0
            for key in ("totalRecords", "pageSize", "totalPages", "currentPage")
        )
        size, page = size or (total if pages <= 1 else 0), page or 1
        expected = min(size, total - (page - 1) * size)
        if total and size and rows != expected:
            message = f"It has {counted(rows, 'row')}, but by its totalRecords and pageSize"
            message += f" page {page} should have {max(expected, 0):,}."
            raise error("rows-missing", message, Place(name), "Download it again.")
        query = json.dumps([_without_page(meta.get("query")), _headers(reply), size])
        pages = pages or (-(-total // size) if size else 1)
        known = self.queries.setdefault(query, _Query(name, pages))
        if pages > 1:
            # The total grows while the pages of a query with no end are fetched.
            known.pages = max(known.pages, pages)
            known.seen.add(page)
            known.totals.add(total)

    def missing(self) -> list[Problem]:
        return [
            Problem(
                "pages-missing",
                f"The API's reply has {query.pages:,} pages: {missing} missing.",
                Place(query.file),
                "Give every page, or ask for a larger page size.",
            )
            for query in self.queries.values()
            if query.seen and (missing := _missing(query.seen, query.pages))
        ]

    def changed(self) -> list[Problem]:
        """A note for each query whose total changed between its pages."""
        return [
            note(
                "total-changed",
                f"The API's total went from {min(query.totals):,} to {max(query.totals):,} rows"
                " between pages. Rows posted meanwhile may be missing.",
                Place(query.file),
                "Give the query an end date.",
            )
            for query in self.queries.values()
            if len(query.totals) > 1
        ]


def _without_page(query: object) -> object:
    if not isinstance(query, dict):
        return query
    skipped = ("page", "currentPage", "parameterCount")
    return {key: _without_page(query[key]) for key in sorted(query) if key not in skipped}


def _missing(seen: Iterable[int], pages: int) -> str:
    """The pages not seen, in words.

    >>> _missing([1], 3), _missing([1, 3], 3), _missing([1], 1)
    ('pages 2-3', 'page 2', '')
    """
    ends = sorted({0, pages + 1, *(page for page in seen if page <= pages)})
    gaps = [(low + 1, high - 1) for low, high in pairwise(ends) if high > low + 1]
    spans = ", ".join(str(low) if low == high else f"{low}-{high}" for low, high in gaps)
    return f"page{'' if spans.isdigit() else 's'} {spans}" if gaps else ""


def records(source: Source, pages: Pages) -> Iterator[Records]:
    name = source.name
    documents = _documents(source)
    if len(documents) == 1 and isinstance(documents[0], list):
        documents = documents[0]
        if not documents:
            yield Records(name, (), [])
    if documents and all(_is_record(each) for each in documents):
        yield _listed(name, documents)
        return
    for number, document in enumerate(documents, 1):
        if isinstance(document, dict):
            yield from _tables(
                name if len(documents) == 1 else f"{name}[{number}]", document, pages
            )


def _documents(source: Source) -> list[Any]:
    """One JSON value, or several in a row as in JSON Lines."""
    data = source.stream.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        message = f"It is over {MOST_BYTES >> 20} MB, and JSON has to be held in memory whole."
        raise error("file-too-large", message, Place(source.name), "Split it, or give CSV.")
    text = decode(data)[0].strip().removesuffix("\x1a")
    documents, at = [], 0
    try:
        while at < len(text):
            document, at = _DECODER.raw_decode(text, at)
            documents.append(document)
            at = space.end() if (space := _SPACE.match(text, at)) else at
    except json.JSONDecodeError as fault:
        place = Place(source.name, fault.lineno, fault.colno)
        message = f"The JSON is damaged or cut short ({fault.msg.removesuffix(' at')})."
        raise error("damaged-file", message, place, "Download or save it again.") from fault
    except (RecursionError, ValueError) as fault:
        cause = fault if isinstance(fault, ValueError) else "it is nested too deeply"
        message = f"The JSON cannot be read: {cause}."
        raise error("damaged-file", message, Place(source.name)) from fault
    return documents


def _is_record(value: object) -> bool:
    return (
        isinstance(value, dict)
        and not value.keys() & {"_meta", "fields", "tables", "data"}
        and not _is_error(value)
        and not all(isinstance(each, dict | list) for each in value.values())
    )


def _is_error(document: dict[str, Any]) -> bool:
    """The gateway, the API and the sign-in service each have their own form."""
    keys = document.keys()
    says_why = bool(keys & {"message", "error_description"})
    return bool(keys & {"statusCode", "error_key"}) or (says_why and bool(keys & {"code", "error"}))


def _cell(value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value if not value or value.isascii() else value.encode(errors="replace").decode()
    return json.dumps(value).replace('"', "")


def _listed(name: str, rows: list[Any]) -> Records:
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict):
            raise error("bad-row", f"Row {number} is not a record.", Place(name, number))
    return from_mappings(name, [{key: _cell(value) for key, value in row.items()} for row in rows])


def _headers(document: dict[str, Any]) -> tuple[str, ...]:
    fields = document.get("fields") or document.get("columns")
    if not isinstance(fields, list):
        return ()
    return tuple(str(each.get("name") if isinstance(each, dict) else each) for each in fields)


def _tables(name: str, document: dict[str, Any], pages: Pages) -> Iterator[Records]:
    data = document.get("data")
    if isinstance(tables := document.get("tables"), dict):
        for title, rows in tables.items():
            if isinstance(rows, list) and rows:
                yield _listed(f"{name}[{title}]", rows)
    elif _is_error(document):
        reasons = (document.get(key) for key in ("message", "error_message", "error_description"))
        said = next(filter(None, reasons), "no reason given")
        message = f"It is the API's error reply, with no rows: {str(said)[:200].rstrip('.')}."
        raise error("no-rows", message, Place(name), "Download it again.")
    elif document.keys() & {"archives", "bundles"}:
        return  # a list of files to download
    elif not data and document.keys() & {"_meta", "fields", "data"}:
        fix = "Check the query's dates. The API answers the same way during an outage."
        raise error("no-rows", "The API's reply has no rows.", Place(name), fix)
    elif isinstance(data, list):
        pages.add(name, document, len(data))
        is_listed = isinstance(data[0], dict)
        yield _listed(name, data) if is_listed else _arrays(name, _headers(document), data)


def _arrays(name: str, headers: tuple[str, ...], data: list[Any]) -> Records:
    for number, row in enumerate(data, 1):
        if not isinstance(row, list) or len(row) != len(headers):
            message = f"Row {number} does not have one value for each of the {len(headers)} fields."
            raise error("bad-row", message, Place(name, number), "Download it again.")
    return Records(name, headers, [[_cell(value) for value in row] for row in data])
