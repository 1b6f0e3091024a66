"""A month of telemetry on a Dask scheduler and two workers, which this starts on loopback."""

from __future__ import annotations

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import distributed
import polars as pl
import psutil
from measuring import NODALRULES, Bench, Case, Figure, print_table, processes
from telemetry_data import telemetry

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def cluster(folder: Path) -> Iterator[tuple[str, list[psutil.Process]]]:
    """The scheduler's address, and the workers' processes."""
    with ExitStack() as stack:

        def start(*arguments: str) -> psutil.Process:
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return psutil.Process(process.pid)

        announcement, deadline = folder / "scheduler.json", time.monotonic() + 60
        announcement.unlink(missing_ok=True)
        start("scheduler", "--port", "0", "--scheduler-file", str(announcement))
        while not (announcement.exists() and announcement.read_text().endswith("}")):
            assert time.monotonic() < deadline, "The scheduler did not start."
            time.sleep(0.1)
        address = json.loads(announcement.read_text())["address"]
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(len(workers), timeout=60)
        yield address, workers


def _cpu_seconds(workers: list[psutil.Process]) -> float:
    return sum(each.cpu_times().user + each.cpu_times().system for each in workers)


def on_dask(bench: Bench) -> Iterator[Case]:
    days = bench.scaled(31, 2)
    here, there = bench.folder / "here.parquet", bench.folder / "there.parquet"
    run = [*NODALRULES, "run", "as-imbalance", telemetry(bench, days), "-o"]
    (alone,) = processes([*run, here], repeats=1)
    with cluster(bench.folder) as (address, workers):
        idle = _cpu_seconds(workers)
        (client,) = processes([*run, there, "--scheduler", address], repeats=1)
        worked = _cpu_seconds(workers) - idle
    assert pl.read_parquet(there).equals(pl.read_parquet(here)), "The results differ."
    share = client.cpu_seconds / (client.cpu_seconds + worked)
    yield Case(
        f"`run` on {days} days of telemetry, with two Dask workers on this machine",
        f"{client.seconds:.1f} s; without Dask {alone.seconds:.1f} s",
        [Figure("of the processor time is the client's", share, at_most=0.25)],
    )


MEASURES = (on_dask,)

if __name__ == "__main__":
    sys.exit(print_table(__doc__, *MEASURES))
