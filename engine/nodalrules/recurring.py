"""Notes that a solver makes time after time, which are worded only once every batch is done."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from nodalrules.problems import Problem


@dataclass(frozen=True)
class Recurring:
    """Something that a solver met at some `times` (microseconds, UTC).

    Those of all batches with one `word` and `key` become one, with the earliest's `problem`. Then
    `word`, a function of a module, is given all of its own, earliest first, and the time zone.
    """

    problem: Problem
    times: frozenset[int]
    word: Callable[[Sequence[Recurring], str], Iterable[Problem]]
    key: Hashable


class RecurringNotes:
    """Collects them, so that what is said does not depend on how the days were cut."""

    def __init__(self) -> None:
        self._found: dict[tuple[object, Hashable], Recurring] = {}

    def __iter__(self) -> Iterator[Recurring]:
        return iter(self._found.values())

    def add(self, notes: Iterable[Recurring]) -> None:
        for new in notes:
            known = self._found.get((new.word, new.key), new)
            earliest = known if min(known.times) <= min(new.times) else new
            self._found[new.word, new.key] = replace(earliest, times=known.times | new.times)

    def problems(self, timezone: str) -> Iterator[Problem]:
        ordered = sorted(self, key=lambda each: min(each.times))
        for word in dict.fromkeys(each.word for each in ordered):
            yield from word([each for each in ordered if each.word is word], timezone)
