"""Runs batches on this process's threads, holding only a few at once."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from copy import copy
from typing import TypeVar

from nodalrules.compute.batches.batch import Done, Result, Step, batch_of, perform
from nodalrules.compute.batches.windows import Window
from nodalrules.compute.batches.workers import Job
from nodalrules.compute.data.dataset import ReadingLog
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.scratch import Scratch
from nodalrules.compute.data.spool import Spans, Spool
from nodalrules.memo import forget
from nodalrules.rules.rulebook import Rulebook

Item = TypeVar("Item")

MOST_THREADS = 4
# The batches that run at once hold no more than this together, so a large day runs alone.
_CELLS_AT_ONCE = 14_000_000


class Threads:
    """Holds the rows in a spool, and runs batches of them side by side."""

    fewest_batches = 1

    def __init__(self, job: Job, note_log: ReadingLog) -> None:
        self.job, self.note_log, self.outline = job, note_log, job.new_outline()
        self._spool = Spool(self.outline.clock)
        self._idle_books: list[list[Rulebook]] = []

    def close(self) -> None:
        if self._spool.scratch:
            self._spool.scratch.close()

    def keep(self, parts: Iterable[Part], on_disk: bool) -> None:
        """Sets each part aside while the next is read."""
        if on_disk:
            self._spool.scratch = Scratch()
        deque(overlapped(self._add, parts, threads=1), maxlen=0)

    def _add(self, part: Part) -> None:
        part = part.in_time_order()
        self.outline.add(part)
        self._spool.add(part)

    def parts(self, spans: Spans) -> list[Part]:
        return self._spool.parts(spans)

    def map(
        self, step: Step[Result], windows: Iterable[Window]
    ) -> Iterator[tuple[Window, Done[Result]]]:
        demand = self.job.demand

        def work(window: Window) -> tuple[Window, Done[Result]]:
            books = self._take_books()
            try:
                batch = batch_of(books, demand, self.outline, window, self.parts(window.tables))
                return window, perform(step, batch)
            finally:
                self._idle_books.append(books)

        return overlapped(work, windows, share=lambda window: window.cells / _CELLS_AT_ONCE)

    def _take_books(self) -> list[Rulebook]:
        """Plans are made lazily, so batches that run at once share only the linked rules."""
        try:
            return self._idle_books.pop()
        except IndexError:
            books = [copy(book) for book in self.job.books]
        for book in books:
            forget(book)
        return books


def thread_count() -> int:
    return min(MOST_THREADS, os.cpu_count() or 1)


def overlapped(
    work: Callable[[Item], Result],
    items: Iterable[Item],
    threads: int = MOST_THREADS,
    share: Callable[[Item], float] = lambda _: 0,
) -> Iterator[Result]:
    """Results in order. The next item is fetched, on this thread, while earlier ones are worked.

    An item waits while its `share`, with those of the items being worked, would pass 1.
    """
    threads = min(threads, thread_count())
    pending: deque[Future[Result]] = deque()
    shares: deque[float] = deque()
    with ThreadPoolExecutor(threads) as pool:
        try:
            for item in items:
                while pending and (len(pending) >= threads or sum(shares) + share(item) > 1):
                    shares.popleft()
                    yield pending.popleft().result()
                pending.append(pool.submit(work, item))
                shares.append(share(item))
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()
