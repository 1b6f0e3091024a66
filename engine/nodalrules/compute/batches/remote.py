"""What Dask workers are asked to do: read their share of the files, and run batches."""

from __future__ import annotations

import hashlib
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import chdir
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path
from uuid import uuid4

from nodalrules.compute.batches import shares
from nodalrules.compute.batches.batch import Done, Result, Step, batch_of, perform
from nodalrules.compute.batches.windows import Window
from nodalrules.compute.batches.workers import Job
from nodalrules.compute.data.dataset import ReadingLog
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.outline import Outline
from nodalrules.compute.data.spool import Spans, Spool
from nodalrules.paths import path_of
from nodalrules.problems import error
from nodalrules.rules.rulebook import open_rulebooks

# Smaller files are all read by one worker, since what they mean can depend on each other.
_LARGE_FILE = 1 << 20

_opened = threading.local()
_in_another_folder = threading.Lock()


class Order:
    """Carries a job to a worker, with the user's own specs inside, so it needs no spec file."""

    def __init__(self, job: Job) -> None:
        self.token, self.version = uuid4().hex, version("nodalrules")
        self.subject, self.loaded = job.books[0].subject, job.books[0].loaded
        self.choices = [book.rules for book in job.books]
        self.job = replace(job, books=())

    def opened(self) -> Job:
        """Plans are made lazily, so each thread keeps rulebooks of its own."""
        if getattr(_opened, "token", None) != self.token:
            if (installed := version("nodalrules")) != self.version:
                message = f"A worker has nodalrules {installed}, and this machine {self.version}."
                raise error("cluster", message, fix="Install one version everywhere.")
            books = open_rulebooks(self.subject, self.choices, self.loaded)
            _opened.job, _opened.token = replace(self.job, books=tuple(books)), self.token
        job: Job = _opened.job
        return job


@dataclass(frozen=True)
class Files:
    """Names the inputs so that a worker can tell whether it sees the same ones."""

    folder: Path
    paths: tuple[str, ...]
    fingerprint: str
    large: int

    @staticmethod
    def of(inputs: Sequence[object], folder: Path) -> Files | None:
        """None if an input is a frame or a pipe, or is not there."""
        paths = tuple(str(each) for each in inputs if isinstance(each, str | os.PathLike))
        if len(paths) < len(inputs) or "-" in paths:
            return None
        try:
            found = [each for path in paths for each in _listed(folder / path_of(path))]
        except OSError:
            return None
        fingerprint = hashlib.sha256(ascii(found).encode()).hexdigest()
        return Files(folder, paths, fingerprint, sum(size >= _LARGE_FILE for _, size, _ in found))

    def are_visible(self) -> bool:
        return self.folder.is_dir() and Files.of(self.paths, self.folder) == self


def _listed(path: Path) -> Iterator[tuple[str, int, int]]:
    """The name, size and time of change of a file, or of each under a folder."""
    if not (path.is_dir() or path.is_file()):
        raise FileNotFoundError(path)
    for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
        if file.is_file() and not file.name.startswith("."):
            status = file.stat()
            yield str(file), status.st_size, status.st_mtime_ns


@dataclass(frozen=True)
class Share:
    """The rows of some of the files. It stays on the worker that read them."""

    spool: Spool
    outline: Outline
    note_log: ReadingLog

    def __sizeof__(self) -> int:
        """Dask weighs this in choosing where to work, and what to move to disk."""
        return 8 * self.spool.cells_in_memory


class Cut(list[Part]):
    """What one share gives one batch."""

    def __sizeof__(self) -> int:
        return 8 * sum(part.cells for part in self)


def read_share(order: Order, files: Files, share: tuple[int, int]) -> Share:
    if not files.are_visible():
        fix = "Give every worker the same files at the same paths, or none of them."
        raise error("files-not-visible", "A worker does not see the files as they were.", fix=fix)
    job = order.opened()
    outline, note_log = job.new_outline(), ReadingLog()
    spool = Spool(outline.clock)
    # Messages name a file as the user did, so relative paths must mean the same here.
    with _in_another_folder, chdir(files.folder):
        for part in shares.read_share(files.paths, job.books[0], job.demand, note_log, share):
            ordered = part.in_time_order()
            outline.add(ordered)
            spool.add(ordered)
    return Share(spool, outline, note_log)


def summary_of(share: Share) -> tuple[Outline, ReadingLog]:
    return share.outline, share.note_log


def cut_of(spans: Spans, share: Share) -> Cut:
    return Cut(share.spool.parts(spans))


def run_batch(
    order: Order, outline: Outline, step: Step[Result], window: Window, *rows: Sequence[Part]
) -> Done[Result]:
    job = order.opened()
    # Merging empties a part, and Dask may want this work repeated.
    parts = [part.take(slice(None)) for each in rows for part in each]
    return perform(step, batch_of(job.books, job.demand, outline, window, parts))
