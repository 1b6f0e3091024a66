"""Reads large files side by side on this process's threads, a share of them on each."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from nodalrules import progress
from nodalrules.compute.batches.threads import thread_count
from nodalrules.compute.data.dataset import ROWS_READ, ReadingLog, read_parts
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.request import Demand
from nodalrules.paths import paths_of
from nodalrules.problems import error
from nodalrules.rules.rulebook import Rulebook

if TYPE_CHECKING:
    from nodalrules.plugin import Input

# Every share opens every file, which pays only where the files are large on average.
LARGE_FILE = 2 << 20
_FILES_SAMPLED = 200


def share_count(inputs: Sequence[Input]) -> int:
    """How many threads some files and folders can keep busy. A frame cannot be shared."""
    named = [each for each in inputs if isinstance(each, str | PathLike)]
    paths = chain.from_iterable(map(paths_of, named)) if len(named) == len(inputs) else ()
    files = islice(chain.from_iterable(map(_files_at, paths)), _FILES_SAMPLED)
    sizes = [file.stat().st_size for file in files]
    if not sizes or sum(sizes) < LARGE_FILE * len(sizes):
        return 1
    return min(sum(size >= LARGE_FILE for size in sizes), thread_count())


def _files_at(path: Path) -> Iterator[Path]:
    return filter(Path.is_file, path.rglob("*") if path.is_dir() else [path])


def read_share(
    inputs: Sequence[Input],
    book: Rulebook,
    demand: Demand,
    note_log: ReadingLog,
    share: tuple[int, int],
) -> Generator[Part, None, None]:
    demand = replace(demand, request=replace(demand.request, share=share))
    yield from read_parts(inputs, book, demand, note_log, may_be_empty=True)


def read_side_by_side(
    inputs: Sequence[Input], book: Rulebook, demand: Demand, note_log: ReadingLog, count: int
) -> Generator[Part, None, None]:
    """A part from each share in turn, so that their order owes nothing to chance."""
    logs, rows = [ReadingLog() for _ in range(count)], 0
    with ExitStack() as stack:
        shares = [
            stack.enter_context(closing(read_share(inputs, book, demand, logs[at], (at, count))))
            for at in range(count)
        ]
        pool = stack.enter_context(ThreadPoolExecutor(count))
        turns = deque((share, pool.submit(next, share, None)) for share in shares)
        while turns:
            share, pending = turns.popleft()
            if (part := pending.result()) is not None:
                turns.append((share, pool.submit(next, share, None)))
                progress.report(ROWS_READ, rows := rows + part.rows.size)
                yield part
    if not rows:
        raise error("no-rows", "No share of the files has a row.")
    for each in logs:
        note_log.absorb(each)
