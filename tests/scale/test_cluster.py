"""Against a real scheduler and two workers, which these tests start on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
from polars.testing import assert_frame_equal

import nodalrules
from nodalrules import progress
from nodalrules.compute.batches import cluster as cluster_module

distributed = pytest.importorskip("distributed", reason="the extra `cluster` is not installed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
            process = stack.enter_context(
                subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        announcement, deadline = folder / "scheduler.json", time.monotonic() + 120
        while not (announcement.exists() and announcement.read_text().endswith("}")):
            assert time.monotonic() < deadline, "the scheduler did not start"
            time.sleep(0.1)
        address = json.loads(announcement.read_text())["address"]
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def assert_same(result, expected):
    assert list(result.tables) == list(expected.tables)
    for grain, table in expected.tables.items():
        assert_frame_equal(result.tables[grain], table, check_exact=True)


def test_results_are_identical_even_when_a_worker_is_lost(
    cluster, telemetry, tmp_path, monkeypatch
):
    address, workers = cluster
    # The draft's path means nothing in the workers' folder.
    monkeypatch.chdir(tmp_path)
    (tmp_path / "draft.yaml").write_text(
        "{methodology: ordc, revision: x-2500, status: draft, parameters: {X: 2500}}"
    )
    rules = nodalrules.Rules(with_="draft.yaml")
    expected = nodalrules.run("as-imbalance", telemetry, rules=rules)
    assert_same(nodalrules.run("as-imbalance", telemetry, rules=rules, scheduler=address), expected)

    def stop_a_worker(task, done, total):
        if task == "Days computed" and 0 < done < total and workers[0].poll() is None:
            workers[0].kill()
            workers[0].wait()

    token = progress.listener.set(stop_a_worker)
    try:
        result = nodalrules.run("as-imbalance", telemetry, rules=rules, scheduler=address)
    finally:
        progress.listener.reset(token)
    assert workers[0].poll() is not None
    assert_same(result, expected)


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
