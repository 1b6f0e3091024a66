"""Against a real scheduler and two workers, which these tests start on loopback."""

import json
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import nodalrules
from nodalrules import progress
from nodalrules.compute.batches import cluster as cluster_module
from nodalrules.compute.batches import remote

distributed = pytest.importorskip("distributed", reason="the extra `cluster` is not installed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def started(folder, workers):
    """The address of a new scheduler, its process, and its workers'."""
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
            process = stack.enter_context(
                subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        announcement, deadline = folder / "scheduler.json", time.monotonic() + 120
        while not (announcement.exists() and announcement.read_text().endswith("}")):
            assert time.monotonic() < deadline, "the scheduler did not start"
            time.sleep(0.1)
        address = json.loads(announcement.read_text())["address"]
        processes = [
            start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(workers)
        ]
        if workers:
            with distributed.Client(address, set_as_default=False) as client:
                client.wait_for_workers(workers, timeout=120)
        yield address, scheduler, processes


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with started(tmp_path_factory.mktemp("cluster"), 2) as (address, _, workers):
        yield address, workers


@contextmanager
def listening(listen):
    token = progress.listener.set(listen)
    try:
        yield
    finally:
        progress.listener.reset(token)


def assert_same(result, expected):
    assert list(result.tables) == list(expected.tables)
    for grain, table in expected.tables.items():
        assert_frame_equal(result.tables[grain], table, check_exact=True)


def test_results_are_identical_even_when_a_worker_is_lost(
    cluster, telemetry, tmp_path, monkeypatch, as_json
):
    address, workers = cluster
    # These paths mean nothing in the workers' folder. The padding makes two files large.
    monkeypatch.chdir(tmp_path)
    shutil.copytree(telemetry, "files")
    for path in Path("files").glob("generators-*"):
        pl.read_csv(path).with_columns(Remark=pl.lit("x" * 500)).write_csv(path)
    Path("draft.yaml").write_text(
        "{methodology: ordc, revision: x-2500, status: draft, parameters: {X: 2500}}"
    )
    rules = nodalrules.Rules(with_="draft.yaml")
    expected = as_json(nodalrules.run("as-imbalance", "files", rules=rules))
    totals = {}

    def stop_a_worker(task, done, total):
        totals[task] = total
        if task == "Days computed" and 0 < done < total and workers[0].poll() is None:
            workers[0].kill()
            workers[0].wait()

    with listening(stop_a_worker):
        result = nodalrules.run("as-imbalance", "files", rules=rules, scheduler=address)
    assert workers[0].poll() is not None
    assert totals["Shares of the files read"] == 2
    assert "Rows read" not in totals
    assert as_json(result) == expected


@pytest.mark.parametrize("command", ["verify", "diff", "sweep"])
def test_the_other_commands_are_identical_too(cluster, on_telemetry, command):
    assert on_telemetry(command, scheduler=cluster[0]) == on_telemetry(command)


def test_rows_are_sent_to_workers_that_see_other_files(cluster, telemetry, monkeypatch):
    listed = remote.Files.of
    monkeypatch.setattr(remote.Files, "of", lambda *each: replace(listed(*each), fingerprint=""))
    tasks = set()
    with listening(lambda task, *_: tasks.add(task)):
        result = nodalrules.run("reserves", telemetry, scheduler=cluster[0])
    assert "Rows read" in tasks
    assert_same(result, nodalrules.run("reserves", telemetry))


def test_a_lost_scheduler_gives_one_message(telemetry, tmp_path):
    with started(tmp_path, 0) as (address, scheduler, _):
        arguments = ["run", "reserves", telemetry, "--scheduler", address, "-o", tmp_path / "a.csv"]
        command = [sys.executable, "-m", "nodalrules", *arguments]
        with (
            distributed.Client(address, set_as_default=False) as client,
            subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as waiting,
        ):
            while not client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)):
                assert waiting.poll() is None
                time.sleep(0.1)
            client.close()
            scheduler.kill()
            said = waiting.communicate(timeout=120)[1]
    assert (waiting.returncode, len(said.splitlines())) == (2, 1), said
    assert "was lost" in said
    assert not (tmp_path / "a.csv").exists()


def test_a_fault_found_on_a_worker_reads_as_it_would_here(cluster, telemetry, tmp_path):
    header, row = (telemetry / "system.csv").read_text().splitlines()[:2]
    (tmp_path / "other.csv").write_text(f"{header}\n{row.replace(',1.5,', ',2.5,')}\n")
    with pytest.raises(nodalrules.NodalRulesError, match=r"conflicting-rows.*RTORDPA"):
        nodalrules.run("as-imbalance", [telemetry, tmp_path / "other.csv"], scheduler=cluster[0])


def test_local_scheduler_from_the_command_line(telemetry):
    def printed(*flags):
        command = [
            sys.executable,
            "-m",
            "nodalrules",
            "run",
            "reserve-prices",
            telemetry,
            "--format",
            "csv",
        ]
        return subprocess.run([*command, *flags], capture_output=True, text=True, check=True).stdout

    assert printed("--scheduler", "local") == printed() != ""


def test_no_scheduler_is_a_clear_error(telemetry, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 1)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        with pytest.raises(nodalrules.NodalRulesError, match="No scheduler answers"):
            nodalrules.run("reserves", telemetry, scheduler=address)
