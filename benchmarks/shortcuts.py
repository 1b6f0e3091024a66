"""What each shortcut in evaluation gains, beside the plain way to do the same."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from unittest.mock import patch

import numpy as np
from adder_data import synthetic_runs
from measuring import Bench, Case, Figure, calls, print_table

import nodalrules
from nodalrules.compute.evaluate import computation
from nodalrules.compute.evaluate.hours import Moments, by_hour
from nodalrules.formula import kernel, runtime

RUNS = 1_200_000


def _looked_up_by_row(leaf, plan, times):
    return by_hour(leaf, plan, Moments(plan.rules.market.clock.wall(times)))


PLAIN: dict[str, Callable[[], AbstractContextManager[object]]] = {
    "threads": lambda: patch.object(kernel, "MOST_THREADS", 1),
    "chunks that fit the cache": lambda: patch.object(kernel, "CHUNK", RUNS),
    "tables as schedules": lambda: patch.object(computation, "hourly_values", _looked_up_by_row),
}


def in_a_run(bench: Bench) -> Iterator[Case]:
    runs = synthetic_runs(bench.scaled(RUNS))

    def run() -> None:
        nodalrules.run("ordc", runs)

    for shortcut, without in PLAIN.items():

        def plain(without=without) -> None:
            with without():
                run()

        ours, theirs = calls(run, plain)
        yield Case(
            f"`run` on {runs.height:,} runs, with {shortcut}",
            f"{ours:.3f} s; without, {theirs:.3f} s",
            [Figure("times as fast", theirs / ours, at_least=1.05)],
        )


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


MEASURES = (in_a_run, filtered_sum)

if __name__ == "__main__":
    sys.exit(print_table(__doc__, *MEASURES))
