"""Named lists of codes, which an entry's `values` may use instead of repeating them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache
from typing import Any

from nodalrules.spec.nodes import Block
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision

# Each list's name and items. Tuples, so that what is written out from them can be cached.
CodeLists = tuple[tuple[str, tuple[str, ...]], ...]


def merge_codes(documents: Iterable[Block]) -> CodeLists:
    """A later document adds to a list of the same name."""
    lists: dict[str, tuple[str, ...]] = {}
    for document in documents:
        for name, items in document.get("codes", {}).items():
            lists[name] = (*lists.get(name, ()), *items)
    return tuple(lists.items())


@lru_cache(maxsize=4096)
def coded_entries(revision: Revision) -> list[tuple[str, str]]:
    """The section and name of each entry that lists its values."""
    return [
        (section, name)
        for section in ENTRY_SECTIONS
        for name, body in revision.section(section).items()
        if isinstance(body, Block) and isinstance(body.get("values"), list)
    ]


@lru_cache(maxsize=4096)
def with_codes(revision: Revision, lists: CodeLists) -> Revision:
    """The revision with each list's codes in place of its name."""
    known, body = dict(lists), revision.body
    for section, name in coded_entries(revision):
        values = body[section][name]["values"]
        if any(isinstance(each, str) and each in known for each in values):
            codes = copy(values)
            codes[:] = dict.fromkeys(_written_out(values, known))
            codes.places = [getattr(each, "place", values.place) for each in codes]
            entry = _with(body[section][name], "values", codes)
            body = _with(body, section, _with(body[section], name, entry))
    return revision if body is revision.body else replace(revision, body=body)


def _written_out(items: Sequence[str], lists: Mapping[str, Sequence[str]]) -> list[str]:
    """A list that holds itself is not entered again."""
    codes = []
    for item in items:
        if item in lists:
            codes += _written_out(lists[item], {**lists, item: ()})
        else:
            codes.append(item)
    return codes


def _with(block: Block, key: str, value: Any) -> Block:
    changed = copy(block)
    changed[key] = value
    return changed
