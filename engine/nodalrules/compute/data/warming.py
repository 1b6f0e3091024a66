"""Links the rules on another thread while files are parsed, which leaves Python itself idle."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from nodalrules.clock import MIN_INSTANT
from nodalrules.compute.data.grain_table import Part
from nodalrules.rules.entry import Entry
from nodalrules.rules.reading import entries_behind
from nodalrules.rules.rulebook import Rulebook

# Fewer rows are parsed before a thread could be of use.
_WORTH_A_THREAD = 20_000


def warming_up(book: Rulebook, parts: Iterable[Part]) -> Iterator[Part]:
    """The same parts. The rules of each era that they have rows in are made ready meanwhile.

    A user's own rules are left alone: a fault's wording can depend on what was linked first.
    """
    starts, begun = [MIN_INSTANT, *book.timeline.changes()], set()
    pool = ThreadPoolExecutor(1)
    try:
        for part in parts:
            time = part.rows.time
            if book.trusted and time is not None and len(time) > _WORTH_A_THREAD:
                first, stop = np.searchsorted(starts, [time.min(), time.max()], "right")
                for start in (each for each in starts[first - 1 : stop] if each not in begun):
                    begun.add(start)
                    pool.submit(_make_ready, book, start, frozenset(part.columns))
            yield part
    finally:
        pool.shutdown(cancel_futures=True)


def _make_ready(book: Rulebook, start: int, given: frozenset[str]) -> None:
    """A fault that is met here is met again, and reported, when the rules are used."""
    rules = book.ruleset(book.selection(start))

    def is_given(entry: Entry) -> bool:
        return not (entry.is_result or given.isdisjoint(entry.headers))

    for entry in entries_behind(rules, rules.results(), is_given):
        rules.link(entry.key)
