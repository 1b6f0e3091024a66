"""An input that is opened for the sake of one instant, as `explain` does."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from nodalrules.clock import HOUR
from nodalrules.compute.batches.batch import Batch, Result, Step
from nodalrules.compute.batches.passes import InBatches
from nodalrules.compute.batches.workers import Job, Workers

Span = tuple[int, int]
# How much of the days on either side is read with the one that is asked for.
_AROUND = 2 * HOUR


class Skimmed(InBatches):
    """Reads one day closely, and the rest only if it is asked for.

    `read` reads the input, and may skim what lies outside the span that it is given.
    """

    def __init__(self, job: Job, near: int, read: Callable[[Span | None], Workers]) -> None:
        self._near, self._read, clock = near, read, job.books[0].clock
        day = clock.floor(np.array([near]), "1d")
        self._span = int(day[0]) - _AROUND, int(clock.end(day, "1d")[0]) + _AROUND
        super().__init__(job, read(self._span))

    def map(self, step: Step[Result]) -> Iterator[Result]:
        if self.workers.outline.skimmed:
            self._take(self._read(None))
        return super().map(step)

    def at(self, instant: int | None = None) -> Batch:
        instant = self._near if instant is None else instant
        needed = (self._windows.needed(grain, instant) for grain in self.workers.outline.skimmed)
        if any(start < self._span[0] or end > self._span[1] for start, end in needed):
            self._take(self._read(None))
        return super().at(instant)
