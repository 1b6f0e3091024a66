"""Warns of a meter that falls silent for part of a day, and would be settled at 0 there."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from nodalrules.clock import Clock, microseconds, nests
from nodalrules.compute.data.listed import listing_rows
from nodalrules.compute.data.note_log import OWNERS, ROWS, SPAN
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.compute.plan.eras import Era
from nodalrules.compute.plan.step import Step
from nodalrules.problems import warning

if TYPE_CHECKING:
    from nodalrules.clock import Instants


def report_absent_readings(computation: Computation, era: Era, step: Step) -> None:
    assert step.grain is not None
    settled, clock = computation.rows(step.grain), computation.clock
    for source in step.sources:
        table = computation.dataset.grain_tables.get(source.grain)
        if table is None or not table.has(source.column):
            continue
        readings = listing_rows(table, [source.column])
        grain = readings.grain
        if not (readings.size and grain.keys and grain.period and nests(grain.period, "1h")):
            continue
        readings = readings.take(readings.between(era.start, era.end))
        if not readings.size:
            continue
        times = np.union1d(_unbroken_times(readings, clock), settled.times_in(grain, clock))
        absent = _absent(readings, times, clock)
        message = (
            f"The files give {source.column} at other times of the day, but not on "
            f"{ROWS}{SPAN}{OWNERS}. The amounts leave that out."
        )
        fix = "Add the rows, with 0 if that is what is meant."
        problem = warning("absent-readings", message, fix=fix)
        if absent.size:
            inside = computation.edges.inside(absent)
            computation.note_log.count(problem, absent, inside, part=era.start)


def _unbroken_times(readings: Rows, clock: Clock) -> Instants:
    """Every period from each day's first reading to its last."""
    assert readings.grain.period is not None
    length = microseconds(readings.grain.period)
    _, starts = np.unique(clock.floor(readings.times, "1d"), return_index=True)
    days = np.split(readings.times, starts[1:])
    return np.concatenate([np.arange(day[0], day[-1] + 1, length) for day in days])


def _absent(readings: Rows, times: Instants, clock: Clock) -> Rows:
    """The rows that each key lacks, at those of the times on whose days it has any."""
    assert readings.time is not None
    joined = np.zeros(readings.size, dtype=np.int64)
    for key in readings.grain.keys:
        coded = readings.coded[key]
        joined = joined * len(coded.labels) + coded.codes
    _, firsts, owners = np.unique(joined, return_index=True, return_inverse=True)
    present = np.zeros((len(times), len(firsts)), dtype=bool)
    present[np.searchsorted(times, readings.time), owners] = True
    _, starts, days = np.unique(clock.floor(times, "1d"), return_index=True, return_inverse=True)
    at, whose = np.nonzero(np.logical_or.reduceat(present, starts)[days] & ~present)
    keys = {key: readings.coded[key].take(firsts[whose]) for key in readings.grain.keys}
    return Rows(readings.grain, len(at), times[at], keys)
