"""Runs batches on Dask distributed. A cluster trusts its network: tasks travel as pickles."""

from __future__ import annotations

import logging
import signal
import sys
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing import resource_tracker
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple
from uuid import uuid4

from nodalrules import progress
from nodalrules.compute.batches import remote
from nodalrules.compute.batches.batch import Done, Result, Step
from nodalrules.compute.batches.threads import Threads
from nodalrules.compute.batches.windows import Window
from nodalrules.compute.batches.workers import Job
from nodalrules.compute.data.dataset import ReadingLog, read_parts
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.outline import Outline
from nodalrules.compute.data.spool import Spans
from nodalrules.problems import NodalRulesError, error

if TYPE_CHECKING:
    from nodalrules.plugin import Input

CONNECT_SECONDS = 10
WORKER_SECONDS = 60
# Every share looks at the head of every file, so there are only a few for each thread.
_SHARES_A_THREAD = 4
_POLL_SECONDS = 2


class Connection:
    """Submits tasks and waits for them, and turns a cluster's failures into one message."""

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address

    def threads(self) -> int:
        with self._watched():
            return int(sum(self.client.nthreads().values()))

    def submit(self, task: Callable[..., Any], *futures: Any) -> Any:
        with self._watched(), warnings.catch_warnings():
            # Rows may travel inside a task, so that the scheduler can send them again.
            warnings.filterwarnings("ignore", "Sending large graph")
            return self.client.submit(task, *futures, key=f"nodalrules-{uuid4().hex}")

    def result(self, future: Any) -> Any:
        """Waits as long as the cluster has a worker. The scheduler repeats a lost worker's work."""
        last_seen = time.monotonic()
        while not future.done():
            with self._watched():
                try:
                    future.exception(timeout=_POLL_SECONDS)
                except TimeoutError:
                    last_seen = time.monotonic() if self.threads() else last_seen
            if time.monotonic() - last_seen > WORKER_SECONDS:
                message = f"The scheduler has had no worker for {WORKER_SECONDS} seconds."
                raise error("cluster", message, fix="Start some with `dask worker ADDRESS`.")
        with self._watched():
            return future.result()

    @contextmanager
    def _watched(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except NodalRulesError:
            raise
        except KilledWorker as fault:
            message = f"Workers of {self.address} died again and again on the same task."
            fix = "Look at their logs, and give them more memory."
            raise error("cluster", message, fix=fix) from fault
        except Exception as fault:
            if self.client.status == "running" and not isinstance(fault, CancelledError | OSError):
                raise
            message = f"The scheduler at {self.address} was lost before the work was done."
            fix = "Nothing was written. Start it again, or leave out --scheduler."
            raise error("cluster", message, fix=fix) from fault


class _Held(NamedTuple):
    """Stands for a share of the rows, which a worker holds."""

    future: Any
    outline: Outline
    note_log: ReadingLog


class Cluster:
    """Runs batches on workers, with rows that they have read or else that are sent from here."""

    def __init__(self, connection: Connection, job: Job) -> None:
        self.connection, self.job, self.order = connection, job, remote.Order(job)
        self.outline, self.note_log = job.new_outline(), ReadingLog()
        self._threads = max(connection.threads(), 1)
        self.fewest_batches = 4 * self._threads
        self._shares: list[_Held] = []
        self._here = Threads(job, ReadingLog())

    def close(self) -> None:
        self._here.close()
        self._shares.clear()

    def read(self, inputs: Sequence[Input]) -> None:
        files = remote.Files.of(inputs, Path.cwd())
        if files is None or not self._read_on_workers(files):
            here, job = self._here, self.job
            here.keep(read_parts(inputs, job.books[0], job.demand, here.note_log), on_disk=True)
            self._shares, self.outline, self.note_log = [], here.outline, here.note_log

    def _read_on_workers(self, files: remote.Files) -> bool:
        """False if they cannot see the files, or find no rows, which is better explained here."""
        count = min(files.large, _SHARES_A_THREAD * self._threads)
        try:
            if count > 1 and self.job.reader.takes_hints:
                # Files may bear on each other. Read together, they give what one process would.
                with suppress(NodalRulesError):
                    self._shares = self._read_shares(files, count)
            self._shares = self._shares or self._read_shares(files, 1)
        except NodalRulesError as fault:
            if fault.problems[0].code == "files-not-visible":
                return False
            raise
        for _, outline, note_log in self._shares:
            self.outline.absorb(outline)
            self.note_log.absorb(note_log)
        return bool(self.outline.layouts)

    def _read_shares(self, files: remote.Files, count: int) -> list[_Held]:
        submit, read = self.connection.submit, partial(remote.read_share, self.order, files)
        shares = [submit(partial(read, (at, count))) for at in range(count)]
        summaries = [submit(remote.summary_of, share) for share in shares]
        held: list[_Held] = []
        progress.report("Shares of the files read", 0, count)
        for share, summary in zip(shares, summaries, strict=True):
            held.append(_Held(share, *self.connection.result(summary)))
            progress.report("Shares of the files read", len(held), count)
        return held

    def parts(self, spans: Spans) -> list[Part]:
        cuts = map(self.connection.result, self._cuts(spans))
        return [*self._here.parts(spans), *(part for cut in cuts for part in cut)]

    def map(
        self, step: Step[Result], windows: Iterable[Window]
    ) -> Iterator[tuple[Window, Done[Result]]]:
        pending: deque[tuple[Window, Any]] = deque()
        for window in windows:
            sent = self._here.parts(window.tables)
            task = partial(remote.run_batch, self.order, self.outline, step, window, sent)
            pending.append((window, self.connection.submit(task, *self._cuts(window.tables))))
            if len(pending) > 2 * self._threads:
                yield self._first_done(pending)
        while pending:
            yield self._first_done(pending)

    def _first_done(self, pending: deque[tuple[Window, Any]]) -> tuple[Window, Any]:
        window, future = pending.popleft()
        return window, self.connection.result(future)

    def _cuts(self, spans: Spans) -> list[Any]:
        return [
            self.connection.submit(partial(remote.cut_of, spans), share)
            for share, outline, _ in self._shares
            if outline.may_have_rows(spans)
        ]


@contextmanager
def connected(scheduler: str) -> Iterator[Connection]:
    """At the end it lets go of all that the workers hold."""
    try:
        import distributed
    except ImportError:
        fix = "Install the extra: pip install 'nodalrules[cluster]'."
        raise error("cluster", "--scheduler needs Dask, which is not installed.", fix=fix) from None
    with ExitStack() as stack:
        _silence_logs(stack)
        yield Connection(_connect(distributed, scheduler, stack), scheduler)


def _silence_logs(stack: ExitStack) -> None:
    """Dask logs a traceback for each thing that a failure breaks, and one message says it all."""
    for name in ("distributed", "distributed.client", "tornado.application", "asyncio"):
        logger = logging.getLogger(name)
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL + 1)


@contextmanager
def _hiding_interrupts_from_children() -> Iterator[None]:
    """Ctrl-C reaches every process of a terminal, and each worker would print a traceback."""
    if sys.platform == "win32":
        yield
        return
    # Starting this helper of multiprocessing would undo the mask.
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _connect(distributed: Any, scheduler: str, stack: ExitStack) -> Any:
    address = scheduler
    if scheduler == "local":
        with _hiding_interrupts_from_children():
            cluster = distributed.LocalCluster(
                host="127.0.0.1",
                dashboard_address=None,
                threads_per_worker=1,
                silence_logs=logging.CRITICAL,
            )
            address = stack.enter_context(cluster).scheduler_address
    try:
        return stack.enter_context(
            distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        )
    except (OSError, ValueError) as fault:
        fix = "Start one with `dask scheduler`, or use --scheduler local."
        raise error("cluster", f"No scheduler answers at {scheduler}.", fix=fix) from fault
