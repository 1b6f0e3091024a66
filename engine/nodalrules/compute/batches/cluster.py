"""Runs batches on Dask distributed. A cluster trusts its network: tasks travel as pickles."""

from __future__ import annotations

import logging
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from importlib.metadata import version
from typing import Any, TypeVar

from nodalrules.problems import error

Result = TypeVar("Result")

CONNECT_SECONDS = 10
WORKER_SECONDS = 60


def _perform(task: Callable[[], Result], expected: str) -> Result:
    if (installed := version("nodalrules")) != expected:
        message = f"A worker has nodalrules {installed}, and this machine has {expected}."
        raise error("cluster", message, fix="Install one version everywhere.")
    return task()


def on_cluster(tasks: Iterable[Callable[[], Result]], scheduler: str) -> Iterator[Result]:
    """Results in the order of the tasks. The scheduler repeats those of a worker that is lost."""
    try:
        import distributed
    except ImportError:
        fix = "Install the extra: pip install 'nodalrules[cluster]'."
        raise error("cluster", "--scheduler needs Dask, which is not installed.", fix=fix) from None
    with ExitStack() as stack:
        client = _connect(distributed, scheduler, stack)
        pending: deque[Any] = deque()
        try:
            for task in tasks:
                with warnings.catch_warnings():
                    # The rows travel inside the task, so that the scheduler can send them again.
                    warnings.filterwarnings("ignore", "Sending large graph")
                    pending.append(client.submit(_perform, task, version("nodalrules"), pure=False))
                while len(pending) > 2 * max(sum(client.nthreads().values()), 1):
                    yield _result(client, pending.popleft())
            while pending:
                yield _result(client, pending.popleft())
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
