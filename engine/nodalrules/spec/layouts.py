"""Turns the documents that describe a market's files into one `Layouts`."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date, time
from typing import Any

from nodalrules.layouts import (
    Blocks,
    Caution,
    Curve,
    Headers,
    Layouts,
    Report,
    Spread,
    StandIn,
    Suffix,
)
from nodalrules.problems import error
from nodalrules.spec.nodes import Block, Text

SECTIONS = ("headers", "services", "reports", "curves", "suffixes", "nested", "codes", "stand_ins")


def is_layout(document: object) -> bool:
    """Whether a document describes files, and so has the schema of layouts."""
    if not isinstance(document, Block) or document.keys() & {"methodology", "revision"}:
        return False
    return any(section in document for section in SECTIONS)


def merge_layouts(documents: Sequence[Block]) -> Layouts:
    """Later documents add to the lists of earlier ones."""
    headers: dict[str, Headers] = {}
    services: dict[str, dict[str, Headers]] = {}
    curves: dict[str, Curve] = {}
    settings: dict[str, Any] = {}
    for document in documents:
        _extend(headers, document.get("headers", {}))
        for code, types in document.get("services", {}).items():
            _extend(services.setdefault(str(code), {}), types)
        for name, body in document.get("curves", {}).items():
            known = curves.get(name, Curve((), ()))
            points, whole = (_texts(body.get(part, ())) for part in ("points", "whole"))
            curves[str(name)] = Curve(known.points + points, known.whole + whole)
        settings |= {key: read(document[key]) for key, read in _SETTINGS.items() if key in document}
    return Layouts(
        headers=headers,
        services=services,
        reports=tuple(_report(body) for each in documents for body in each.get("reports", ())),
        curves=curves,
        suffixes=tuple(_suffix(body) for each in documents for body in each.get("suffixes", ())),
        nested={str(k): str(v) for each in documents for k, v in each.get("nested", {}).items()},
        stand_ins=tuple(
            _stand_in(body) for each in documents[::-1] for body in each.get("stand_ins", ())
        ),
        **settings,
    )


def _extend(lists: dict[str, Headers], more: Mapping[str, Any]) -> None:
    for name, items in more.items():
        lists[str(name)] = tuple(dict.fromkeys((*lists.get(name, ()), *_texts(items))))


def _texts(value: Any) -> Headers:
    return (str(value),) if isinstance(value, str) else tuple(map(str, value))


def _columns(body: Mapping[str, Any]) -> dict[str, Headers]:
    return {str(name): _texts(headers) for name, headers in body.items()}


def _pattern(text: Text) -> str:
    try:
        re.compile(text)
    except re.error as fault:
        message = f"{text} is not a regular expression: {fault.msg}."
        raise error("bad-layout", message, text.place, "Put \\ before any of .*+?()[].") from None
    return str(text)


def _date(text: Text) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise error("bad-date", f"{text} is not a date.", text.place, "Write YYYY-MM-DD.") from None


def _suffix(body: Block) -> Suffix:
    key, where, suffix = (str(body[part]) for part in ("key", "where", "suffix"))
    return Suffix(key, where, _pattern(body["matches"]), suffix)


def _stand_in(body: Block) -> StandIn:
    column, read_as, reason = (str(body[part]) for part in ("column", "read_as", "reason"))
    return StandIn(column, _texts(body["codes"]), read_as, reason, _texts(body.get("beside", ())))


def _spread(body: Block) -> Spread:
    return Spread(str(body["by"]), _columns(body["columns"]))


def _blocks(body: Block) -> Blocks:
    quantity, price, whole = (str(body.get(part, "")) for part in ("quantity", "price", "whole"))
    kinds = {str(kind): code and str(code) for kind, code in body["kinds"].items()}
    columns = {str(role): str(name) for role, name in body["columns"].items()}
    return Blocks(quantity, price, whole, _texts(body.get("kind", ())), kinds, columns)


def _caution(body: Block) -> Caution:
    code, message, fix = (str(body.get(part, "")) for part in ("code", "message", "fix"))
    return Caution(code, _texts(body["columns"]), _date(body["since"]), message, fix)


_SETTINGS: dict[str, Callable[[Any], Any]] = {"service_key": str, "posted_in_name": _pattern}
_REPORT_KEYS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("name", "lasts", "stacked", "sum_over"), str),
    **dict.fromkeys(("marks", "order", "exactly", "reissued", "headerless"), _texts),
    **dict.fromkeys(("blank_is_zero", "absent_if_empty"), _texts),
    **dict.fromkeys(("only", "distinct", "corrects", "looks_ahead"), bool),
    **dict.fromkeys(("file", "corrects_if_named"), _pattern),
    **dict.fromkeys(("columns", "joined", "extract"), _columns),
    "series": lambda patterns: {str(name): _pattern(text) for name, text in patterns.items()},
    "also": lambda tables: tuple(map(_columns, tables)),
    "spread": _spread,
    "blocks": _blocks,
    "caution": _caution,
    "changed": _date,
    "time_of_day": time.fromisoformat,
}


def _report(body: Block) -> Report:
    if not body.keys() & {"marks", "order", "exactly", "file"}:
        message = f"Nothing tells the report {body['name']} from other files."
        raise error("bad-layout", message, body.place, "Add marks: the headers that it always has.")
    return Report(**{str(key): _REPORT_KEYS[key](value) for key, value in body.items()})
