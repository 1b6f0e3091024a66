"""What each shortcut gains, beside the plain way to do the same."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing
from unittest.mock import patch

import numpy as np
import polars as pl
from adder_data import synthetic_runs
from measuring import Bench, Case, Figure, calls, print_table
from telemetry_data import generators, telemetry

import nodalrules
from nodalrules.compute.batches import shares, threads
from nodalrules.compute.data.packing import packed
from nodalrules.compute.data.scratch import Scratch
from nodalrules.compute.evaluate import computation
from nodalrules.compute.evaluate.hours import Moments, by_hour
from nodalrules.formula import kernel, runtime

RUNS, DAYS = 1_200_000, 6

# By its name, a way to do without each.
Shortcuts = dict[str, Callable[[], AbstractContextManager[object]]]


def _looked_up_by_row(leaf, plan, times):
    return by_hour(leaf, plan, Moments(plan.rules.market.clock.wall(times)))


PLAIN: Shortcuts = {
    "threads": lambda: patch.object(kernel, "MOST_THREADS", 1),
    "chunks that fit the cache": lambda: patch.object(kernel, "CHUNK", RUNS),
    "tables as schedules": lambda: patch.object(computation, "hourly_values", _looked_up_by_row),
}


def _beside_plain(
    what: str, run: Callable[[], object], shortcuts: Shortcuts, repeats: int = 15
) -> Iterator[Case]:
    for shortcut, without in shortcuts.items():

        def plain(without=without) -> None:
            with without():
                run()

        ours, theirs = calls(run, plain, repeats=repeats)
        yield Case(
            f"`run` on {what}, with {shortcut}",
            f"{ours:.3f} s; without, {theirs:.3f} s",
            [Figure("times as fast", theirs / ours, at_least=1.05)],
        )


def in_a_run(bench: Bench) -> Iterator[Case]:
    runs = synthetic_runs(bench.scaled(RUNS))
    return _beside_plain(f"{runs.height:,} runs", lambda: nodalrules.run("ordc", runs), PLAIN)


def filtered_sum(_: Bench) -> Iterator[Case]:
    chance = np.random.default_rng(0)
    values, passes = chance.random(kernel.CHUNK), chance.random(kernel.CHUNK) < 0.5
    fails, zero = ~passes, np.float64(0)
    ours, theirs = calls(
        lambda: runtime.choose(passes, fails, values, zero), lambda: np.where(passes, values, zero)
    )
    yield Case(
        "The terms of a filtered sum, by masking bits",
        f"{ours * 1e6:.0f} µs a chunk; `np.where` {theirs * 1e6:.0f} µs",
        [Figure("times as fast", theirs / ours, at_least=1.5)],
    )


PLAIN_IN_BATCHES: Shortcuts = {
    "files read side by side": lambda: patch.object(shares, "thread_count", lambda: 1),
    "batches computed side by side": lambda: patch.object(threads, "_CELLS_AT_ONCE", 1),
}


def in_batches(bench: Bench) -> Iterator[Case]:
    days = bench.scaled(DAYS, 2)
    folder = telemetry(bench, days, as_posted=True)
    yield from _beside_plain(
        f"{days} days of posted telemetry",
        lambda: nodalrules.run("as-imbalance", folder),
        PLAIN_IN_BATCHES,
        repeats=5,
    )


def room_on_disk(_: Bench) -> Iterator[Case]:
    columns = generators(pl.Series(["07/01/2014 00:00:00"] * 288), np.random.default_rng(0))
    numbers = [each.to_numpy() for each in columns.select(pl.col(pl.Float64))]
    with closing(Scratch()) as scratch:
        for column in numbers:
            packed(column, scratch)
        size = scratch.write(np.empty(0, np.uint8))
    plain = sum(column.nbytes for column in numbers)
    yield Case(
        "A day's telemetered numbers, packed to wait on disk",
        f"{size / 1e6:.1f} MB; as floats {plain / 1e6:.1f} MB",
        [Figure("times as small", plain / size, at_least=2)],
    )


MEASURES = (in_a_run, in_batches, room_on_disk, filtered_sum)

if __name__ == "__main__":
    sys.exit(print_table(__doc__, *MEASURES))
