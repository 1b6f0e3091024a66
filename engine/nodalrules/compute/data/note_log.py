"""Collects notes and warnings, so that a thing met on many rows is said once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta

import numpy as np

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT, Clock
from nodalrules.compute.data.columns import Index, Mask
from nodalrules.compute.data.origin import place_order
from nodalrules.compute.data.rows import Rows
from nodalrules.problems import Problem, counted, listing
from nodalrules.recurring import RecurringNotes

# Marks in a message, filled in at the end: "3 rows", " (2024-06-01 14:00)" and "A, B and C".
ROWS, SPAN, NAMES, DAYS = "\0rows", "\0span", "\0names", "\0days"
# As NAMES, with the number of rows of each.
COUNTS = "\0counts"
# Whose rows they are, such as ", for A and B", or nothing where they have no key.
OWNERS = "\0owners"
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_RANKS = {"error": 0, "warning": 1, "note": 2}


@dataclass
class Tally:
    """What one message has been said of so far."""

    rows: int = 0
    first: int = MAX_INSTANT
    last: int = MIN_INSTANT
    names: Counter[str] = field(default_factory=Counter)
    owners: Counter[str] = field(default_factory=Counter)

    def __add__(self, other: Tally) -> Tally:
        return Tally(
            self.rows + other.rows,
            min(self.first, other.first),
            max(self.last, other.last),
            self.names + other.names,
            self.owners + other.owners,
        )


class NoteLog:
    """Only rows from `window[0]` up to `window[1]` are counted; others are there as context.

    `used` has each grain and column of the files that some result reads.
    """

    def __init__(self, window: tuple[int, int] = (MIN_INSTANT, MAX_INSTANT)) -> None:
        self.window = window
        # A batch speaks of the whole input's spans, where `explain` speaks of one row's.
        self.clips_spans = False
        self.tallies: dict[tuple[Problem, Hashable], Tally] = {}
        self.used: set[tuple[str, str]] = set()
        self._unless_used: dict[tuple[str, str], Problem] = {}
        self.recurring = RecurringNotes()

    def add(self, *problems: Problem) -> None:
        for problem in problems:
            self.tallies.setdefault((problem, None), Tally())

    def during(
        self, problem: Problem, span: tuple[int, int] | None, names: Iterable[str] = ()
    ) -> None:
        """Something that holds over a span of time, which grows with each call."""
        if span and self.clips_spans:
            span = max(span[0], self.window[0]), min(span[1], self.window[1] - 1)
            if span[0] > span[1]:
                return
        first, last = span or (MAX_INSTANT, MIN_INSTANT)
        tally = self.tallies.get((problem, None))
        if tally is None:
            tally = self.tallies[problem, None] = Tally()
        tally.first, tally.last = min(tally.first, first), max(tally.last, last)
        for name in names:
            tally.names.setdefault(name, 1)

    def count(
        self,
        problem: Problem,
        rows: Rows,
        marked: Mask,
        by: Mapping[str, Mask] | str | None = None,
        part: Hashable = None,
    ) -> None:
        """Something true of the marked rows, named `by` a key or by masks. A `part` counts once."""
        if rows.time is None and self.window[0] > MIN_INSTANT:
            return
        marked = self.within_window(rows, marked)
        if not len(found := np.flatnonzero(marked)):
            return
        tally = Tally(len(found))
        if isinstance(by, str):
            tally.names = _counts_by(rows, by, found)
        elif by:
            tally.names = +Counter({name: int(mask[found].sum()) for name, mask in by.items()})
        if OWNERS in problem.message and rows.grain.keys:
            tally.owners = _owners(rows, found)
        if rows.time is not None:
            tally.first, tally.last = int(rows.time[found[0]]), int(rows.time[found[-1]])
        self.tallies[problem, (rows.grain.name, part)] = tally

    def within_window(self, rows: Rows, marked: Mask) -> Mask:
        """The marked rows, less those that are there as context."""
        if rows.time is None or self.window == (MIN_INSTANT, MAX_INSTANT):
            return marked
        return marked & (rows.time >= self.window[0]) & (rows.time < self.window[1])

    def unless_used(self, problem: Problem, grain: str, column: str) -> None:
        """Names a column, unless another batch or another side of a comparison reads it."""
        self._unless_used[grain, column] = problem

    def absorb(self, other: NoteLog) -> None:
        """Adds the notes made on other rows."""
        self.recurring.add(other.recurring)
        for key, tally in other.tallies.items():
            self.tallies[key] = self.tallies.get(key, Tally()) + tally
        self.used |= other.used
        self._unless_used |= other._unless_used

    def problems(self, clock: Clock) -> list[Problem]:
        """Worst first, in an order that does not depend on how the rows were read or batched.

        Messages that differ only in their place are said once, at the first by time or by name.
        """
        tallies = [(problem, tally) for (problem, _), tally in self.tallies.items()]
        for (grain, column), problem in self._unless_used.items():
            if (grain, column) not in self.used:
                tallies.append((problem, Tally(names=Counter([column]))))
        tallies.sort(key=lambda said: (said[1].first, place_order(said[0].place)))
        alike: dict[Problem, tuple[dict[Problem, None], Tally]] = {}
        for problem, tally in tallies:
            is_placed = problem.place and problem.place.line and "\0" not in problem.message
            key = problem if is_placed else replace(problem, place=None)
            placed, total = alike.get(key, ({}, Tally()))
            alike[key] = placed | {problem: None}, total + tally
        worded = [_worded(list(placed), total, clock) for placed, total in alike.values()]
        worded += self.recurring.problems(clock.zone)
        return sorted(worded, key=_worst_first)


def _worst_first(problem: Problem) -> tuple[int, str, str, tuple[str, int, int]]:
    return _RANKS[problem.severity], problem.code, problem.message, place_order(problem.place)


def _counts_by(rows: Rows, key: str, found: Index) -> Counter[str]:
    codes = rows.coded[key].codes[found]
    _, firsts, counts = np.unique(codes, return_index=True, return_counts=True)
    pairs = zip(found[firsts].tolist(), counts.tolist(), strict=True)
    return Counter({rows.key_text(key, row): count for row, count in pairs})


def _owners(rows: Rows, found: Index) -> Counter[str]:
    """The rows' first key, each with its first label: "A of B"."""
    key, labels = rows.grain.keys[0], [name for name in rows.grain.labels if name in rows.coded]
    _, firsts = np.unique(rows.coded[key].codes[found], return_index=True)
    named = [key, *labels[:1]]
    return Counter(
        " of ".join(rows.key_text(name, row) for name in named if rows.coded[name].codes[row] >= 0)
        for row in found[firsts].tolist()
    )


def _worded(placed: list[Problem], tally: Tally, clock: Clock) -> Problem:
    problem, span, days = placed[0], "", ""
    if tally.first <= tally.last:
        span = f" ({' to '.join(dict.fromkeys(map(clock.text, (tally.first, tally.last))))})"
        days = f" for {clock.days(tally.first, tally.last)}"
        first, last = (_EPOCH + timedelta(microseconds=at) for at in (tally.first, tally.last))
        problem = replace(problem, span=(first, last))
    names, owners = sorted(tally.names), sorted(tally.owners)
    by_count = sorted(names, key=tally.names.__getitem__, reverse=True)
    fills = {
        ROWS: counted(tally.rows, "row"),
        SPAN: span,
        DAYS: days,
        NAMES: listing(names, 10),
        COUNTS: listing((f"{name} ({tally.names[name]:,})" for name in by_count), 10),
        OWNERS: f", for {listing(owners, 5)}" if owners else "",
    }
    message = problem.message
    if len(placed) > 1 and "\0" not in message:
        message += f" The same holds for {counted(len(placed) - 1, 'other file')}."
    for mark, text in fills.items():
        message = message.replace(mark, text)
    subject = tuple(dict.fromkeys([*problem.subject, *names, *owners]))
    return replace(problem, message=message, subject=subject, rows=tally.rows or problem.rows)
