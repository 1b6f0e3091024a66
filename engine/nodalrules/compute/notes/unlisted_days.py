"""Warns of days that a file of awards or trades leaves out altogether."""

from __future__ import annotations

import numpy as np

from nodalrules.compute.data.note_log import NAMES, SPAN
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.eras import Era
from nodalrules.compute.plan.step import Step
from nodalrules.compute.plan.unlisted import listed_that_day
from nodalrules.problems import warning

_UNLISTED_DAYS = warning(
    "unlisted-days",
    f"The files give {NAMES} for some days, but not for any key{SPAN}, where the default is used.",
    fix="Add the files of those days, or a row of 0 if there was none.",
)


def report_unlisted_days(computation: Computation, era: Era, step: Step) -> None:
    assert step.grain is not None
    assert step.node is not None
    rows = computation.rows(step.grain)
    unlisted = computation.by_plan(step.grain, {era.plan: listed_that_day(step.sources)}) == 0
    if rows.time is None or not unlisted.any():
        return
    # The run that closes a day makes one row of the next, which is no day left out.
    days, times = np.unique(computation.clock.floor(rows.times, "1d"), return_counts=True)
    unlisted &= np.isin(computation.clock.floor(rows.time, "1d"), days[times > 1])
    names = {step.node.entry.column: unlisted}
    computation.note_log.count(_UNLISTED_DAYS, rows, unlisted, names, era.start)
