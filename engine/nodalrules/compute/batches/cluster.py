"""Runs batches on Dask distributed. A cluster trusts its network: tasks travel as pickles."""

from __future__ import annotations

import logging
import threading
import warnings
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from nodalrules.compute.batches.batch import Done, Result, Step, batch_of, perform
from nodalrules.compute.batches.threads import Threads
from nodalrules.compute.batches.windows import Window
from nodalrules.compute.batches.workers import Job
from nodalrules.compute.data.dataset import read_parts
from nodalrules.compute.data.grain_table import Part
from nodalrules.compute.data.outline import Outline
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.data.spool import Spans
from nodalrules.compute.note_log import NoteLog
from nodalrules.problems import error
from nodalrules.rules.choice import Rules
from nodalrules.rules.rulebook import Loaded, open_rulebooks

if TYPE_CHECKING:
    from nodalrules.plugin import Input

CONNECT_SECONDS = 10
WORKER_SECONDS = 60

_worker = threading.local()


@dataclass(frozen=True)
class Order:
    token: str
    version: str
    subject: str
    choices: list[Rules]
    loaded: Loaded
    reading: ReadOptions
    show: tuple[str, ...] | None
    decimals: bool

    def opened(self) -> Job:
        if (installed := version("nodalrules")) != self.version:
            message = f"A worker has nodalrules {installed}, and this machine has {self.version}."
            raise error("cluster", message, fix="Install one version everywhere.")
        if getattr(_worker, "token", None) != self.token:
            books = open_rulebooks(self.subject, self.choices, self.loaded)
            _worker.job = Job(books, self.reading, self.show, self.decimals)
            _worker.token = self.token
        job: Job = _worker.job
        return job


def _perform(
    order: Order, outline: Outline, step: Step[Result], window: Window, parts: list[Part]
) -> Done[Result]:
    job = order.opened()
    copies = [part.take(slice(None)) for part in parts]
    return perform(step, batch_of(job.books, job.demand, outline, window, copies))


class Cluster:
    fewest_batches = 32

    def __init__(self, client: Any, job: Job, local: Threads) -> None:
        self.client, self.local = client, local
        self.outline, self.note_log = local.outline, local.note_log
        book, choices = job.books[0], [book.rules for book in job.books]
        self.order = Order(
            uuid4().hex,
            version("nodalrules"),
            book.subject,
            choices,
            book.loaded,
            job.reading,
            job.show,
            job.decimals,
        )

    def parts(self, spans: Spans) -> list[Part]:
        return self.local.parts(spans)

    def map(
        self, step: Step[Result], windows: Iterable[Window]
    ) -> Iterator[tuple[Window, Done[Result]]]:
        pending: deque[tuple[Window, Any]] = deque()
        for window in windows:
            arguments = self.order, self.outline, step, window, self.parts(window.tables)
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                pending.append(
                    (window, self.client.submit(partial(_perform, *arguments), key=uuid4().hex))
                )
            while len(pending) > 2 * max(sum(self.client.nthreads().values()), 1):
                done, future = pending.popleft()
                yield done, _result(self.client, future)
        for done, future in pending:
            yield done, _result(self.client, future)


@contextmanager
def on_cluster(job: Job, inputs: Sequence[Input], scheduler: str) -> Iterator[Cluster]:
    try:
        import distributed
    except ImportError:
        fix = "Install the extra: pip install 'nodalrules[cluster]'."
        raise error("cluster", "--scheduler needs Dask, which is not installed.", fix=fix) from None
    with ExitStack() as stack:
        client = _connect(distributed, scheduler, stack)
        local = stack.enter_context(closing(Threads(job, NoteLog())))
        local.keep(read_parts(inputs, job.books[0], job.demand, local.note_log), on_disk=True)
        try:
            yield Cluster(client, job, local)
        except (distributed.KilledWorker, distributed.CancelledError, OSError) as fault:
            message = f"The cluster at {scheduler} did not finish the work: {fault}"
            raise error(
                "cluster", message, fix="Look at its logs, and at its workers' memory."
            ) from fault


def _connect(distributed: Any, scheduler: str, stack: ExitStack) -> Any:
    address = scheduler
    if scheduler == "local":
        options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        cluster = distributed.LocalCluster(**options, silence_logs=logging.CRITICAL)
        address = stack.enter_context(cluster).scheduler_address
    try:
        return stack.enter_context(
            distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        )
    except (OSError, ValueError) as fault:
        fix = "Start one with `dask scheduler`, or use --scheduler local."
        raise error("cluster", f"No scheduler answers at {scheduler}.", fix=fix) from fault


def _result(client: Any, future: Any) -> Any:
    """Waits as long as the cluster has a worker."""
    while True:
        try:
            return future.result(timeout=WORKER_SECONDS)
        except TimeoutError:
            if not client.nthreads():
                message = f"The scheduler has had no worker for {WORKER_SECONDS} seconds."
                raise error(
                    "cluster", message, fix="Start some with `dask worker ADDRESS`."
                ) from None
