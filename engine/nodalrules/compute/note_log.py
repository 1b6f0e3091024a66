"""Collects notes and warnings, so that a thing met on many rows is said once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT, Clock
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.rows import Rows
from nodalrules.problems import Problem, counted, listing

# Marks in a message, filled in at the end: "3 rows", " (2024-06-01 14:00)" and "A, B and C".
ROWS, SPAN, NAMES, DAYS = "\0rows", "\0span", "\0names", "\0days"
# As NAMES, with the number of rows of each.
COUNTS = "\0counts"


@dataclass
class Tally:
    rows: int = 0
    first: int = MAX_INSTANT
    last: int = MIN_INSTANT
    names: Counter[str] = field(default_factory=Counter)

    def __add__(self, other: Tally) -> Tally:
        return Tally(
            self.rows + other.rows,
            min(self.first, other.first),
            max(self.last, other.last),
            self.names + other.names,
        )


class NoteLog:
    """Only rows from `window[0]` up to `window[1]` are counted; others are there as context."""

    def __init__(self, window: tuple[int, int] = (MIN_INSTANT, MAX_INSTANT)) -> None:
        self.window = window
        # A batch speaks of the whole input's spans, where `explain` speaks of one row's.
        self.clips_spans = False
        self.tallies: dict[tuple[Problem, Hashable], Tally] = {}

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
        if rows.time is not None and self.window != (MIN_INSTANT, MAX_INSTANT):
            marked = marked & (rows.time >= self.window[0]) & (rows.time < self.window[1])
        if not len(found := np.flatnonzero(marked)):
            return
        names: Counter[str] = Counter()
        if isinstance(by, str):
            _, firsts, counts = np.unique(
                rows.coded[by].codes[found], return_index=True, return_counts=True
            )
            names.update(
                {
                    rows.key_text(by, found[at]): int(count)
                    for at, count in zip(firsts, counts, strict=True)
                }
            )
        elif by:
            names.update({name: int(mask[found].sum()) for name, mask in by.items()})
        span = (
            (MAX_INSTANT, MIN_INSTANT)
            if rows.time is None
            else (int(rows.time[found[0]]), int(rows.time[found[-1]]))
        )
        self.tallies[problem, (rows.grain.name, part)] = Tally(len(found), *span, +names)

    def absorb(self, other: NoteLog) -> None:
        """Adds the notes made on other rows."""
        for key, tally in other.tallies.items():
            self.tallies[key] = self.tallies.get(key, Tally()) + tally

    def problems(self, clock: Clock) -> list[Problem]:
        """Warnings first. Messages that differ only in their place are said once, at the first."""
        totals: dict[Problem, Tally] = {}
        firsts: dict[Problem, Problem] = {}
        for (problem, _), tally in self.tallies.items():
            problem = firsts.setdefault(
                replace(problem, place=None) if "\0" in problem.message else problem, problem
            )
            totals[problem] = totals.get(problem, Tally()) + tally
        worded = (
            replace(problem, message=_filled(problem.message, tally, clock))
            for problem, tally in totals.items()
        )
        return sorted(worded, key=lambda problem: problem.severity == "note")


def _filled(message: str, tally: Tally, clock: Clock) -> str:
    span = days = ""
    if tally.first <= tally.last:
        span = f" ({' to '.join(dict.fromkeys(map(clock.text, (tally.first, tally.last))))})"
        days = f" for {clock.days(tally.first, tally.last)}"
    counts = (
        f"{name} ({count:,})"
        for name, count in sorted(tally.names.items(), key=lambda each: (-each[1], each[0]))
    )
    fills = {
        ROWS: counted(tally.rows, "row"),
        SPAN: span,
        DAYS: days,
        NAMES: listing(sorted(tally.names), 10),
        COUNTS: listing(counts, 10),
    }
    for mark, text in fills.items():
        message = message.replace(mark, text)
    return message
