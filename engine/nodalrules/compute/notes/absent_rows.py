"""Names the rows that a file should have had: a key at one time, or a run that others have."""

from __future__ import annotations

import re

import numpy as np

from nodalrules.clock import Clock
from nodalrules.compute.data.columns import Coded, Mask
from nodalrules.compute.data.note_log import NAMES, ROWS, SPAN
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.data.spans import ends_of
from nodalrules.compute.evaluate.computation import Computation
from nodalrules.problems import note, warning
from nodalrules.spec.market import Grain

# A file with keys is a sample of the runs on a day when it has this many, this much further apart.
_FEWEST_SAMPLED, _SAMPLED_SPACING = 8, 2.5


def report_absent_rows(computation: Computation) -> None:
    tables = computation.dataset.grain_tables
    given = [tables[name].rows for name in sorted(computation.full_grains) if name in tables]
    for rows in (each for each in given if each.size):
        if not _is_within_a_day(rows.grain):
            continue
        if not computation.has_named_gaps(rows):
            _report_gaps(computation, rows)
        if rows.grain.keys:
            _report_absent_keys(computation, rows)
        others = [each for each in given if each.grain.time == rows.grain.time and each is not rows]
        if rows.grain.period is None and others:
            _report_absent_runs(computation, rows, others)


def _is_within_a_day(grain: Grain) -> bool:
    return grain.period is None or grain.period.endswith(("min", "h"))


def _report_gaps(computation: Computation, rows: Rows) -> None:
    """Rows that stand alone lose nothing by a gap, but a mean or an estimate over them does."""
    grain, times = rows.grain, rows.times
    if grain.period:
        is_before_gap = np.append(ends_of(rows, computation.clock)[:-1] != times[1:], False)
    else:
        is_before_gap = np.isin(times, computation.dataset.gaps_between(rows)[0])
    if is_before_gap.any():
        message = f"The {grain.data} has gaps, after {ROWS}{SPAN}. Nothing stands for those times."
        starts = Rows(Grain(grain.name, grain.time), len(times), times)
        computation.note_log.count(note("absent-times", message), starts, is_before_gap)


def _report_absent_keys(computation: Computation, rows: Rows) -> None:
    """A key that has some of a day's times and not the others is left out of their totals."""
    grain, key = rows.grain, rows.grain.keys[0]
    coded = rows.coded[key]
    if grain.comes_and_goes is True or rows.size == len(rows.times) * len(coded.labels):
        return
    things = _things(grain, coded)
    present = np.zeros((len(rows.times), len(things.labels)), dtype=bool)
    present[rows.spread(np.arange(len(rows.times))), things.codes] = True
    days = computation.clock.floor(rows.times, "1d")
    _, starts, day_of_time = np.unique(days, return_index=True, return_inverse=True)
    times, absent = np.nonzero(np.logical_or.reduceat(present, starts)[day_of_time] & ~present)
    lacking = Rows(
        grain, len(times), rows.times[times], {key: Coded(absent.astype(np.int32), things.labels)}
    )
    message = (
        f"The {grain.data} has {NAMES} at other times of the day, but lacks {ROWS}{SPAN}. Totals "
        "there are without them."
    )
    problem = warning("absent-rows", message, fix="Add the rows, with 0 if that is what is meant.")
    computation.note_log.count(problem, lacking, np.ones(lacking.size, dtype=bool), key)


def absent_all_day(rows: Rows, listing: Rows, clock: Clock) -> Mask:
    """For each of `rows`, whether `listing` has rows on its day, and none for its key."""
    key = listing.grain.keys[0]
    if not (rows.size and listing.size):
        return np.zeros(rows.size, dtype=bool)
    listed, own = (_things(listing.grain, each.coded[key]) for each in (listing, rows))
    days, day_of_time = np.unique(clock.floor(listing.times, "1d"), return_inverse=True)
    # The last column is for the keys that are listed on no day.
    present = np.zeros((len(days), len(listed.labels) + 1), dtype=bool)
    present[listing.spread(day_of_time), listed.codes] = True
    own_days = clock.floor(rows.times, "1d")
    ranks = np.minimum(np.searchsorted(days, own_days), len(days) - 1)
    is_present = present[rows.spread(ranks), own.under(listed.labels)]
    return np.asarray(rows.spread(days[ranks] == own_days) & ~is_present)


def _things(grain: Grain, names: Coded) -> Coded:
    """Names that stand in for each other count as one, by the group of the grain's pattern."""
    if not isinstance(grain.comes_and_goes, str):
        return names
    matches = [re.fullmatch(grain.comes_and_goes, str(name)) for name in names.labels]
    stems = [
        found[1] if found else str(name) for found, name in zip(matches, names.labels, strict=True)
    ]
    distinct, codes = np.unique(stems, return_inverse=True)
    return Coded(codes.astype(np.int32)[names.codes], tuple(distinct.tolist()))


def _report_absent_runs(computation: Computation, rows: Rows, others: list[Rows]) -> None:
    times = np.unique(np.concatenate([each.times for each in others]))
    runs = Rows(Grain(rows.grain.name, rows.grain.time), len(times), times)
    absent = ~np.isin(times, rows.times) & computation.edges.inside(runs)
    if not absent.any():
        return
    sampled = _between_samples(rows, runs, computation.clock)
    message = (
        f"The {rows.grain.data} holds only some of the runs that the other files have{SPAN}. Each "
        "is taken to last until its next."
    )
    computation.note_log.count(note("sampled-runs", message), runs, absent & sampled)
    message = (
        f"The {rows.grain.data} lacks runs that the other files have: {ROWS}{SPAN}. Averages over "
        "time take the run before to last through them; what is read run by run is empty there."
    )
    problem = warning("absent-runs", message, fix="Give files that cover the same runs.")
    computation.note_log.count(problem, runs, absent & ~sampled)


def _between_samples(rows: Rows, runs: Rows, clock: Clock) -> Mask:
    """The runs that fall within the usual wait of a file that holds one run in several."""
    sampled = np.zeros(runs.size, dtype=bool)
    own_days, days = clock.floor(rows.times, "1d"), clock.floor(runs.times, "1d")
    for day in np.unique(days) if rows.grain.keys else ():
        own, is_today = rows.times[own_days == day], days == day
        if min(len(own), is_today.sum()) < _FEWEST_SAMPLED:
            continue
        wait = np.median(np.diff(own))
        if wait >= _SAMPLED_SPACING * np.median(np.diff(runs.times[is_today])):
            before = rows.times[np.maximum(np.searchsorted(rows.times, runs.times) - 1, 0)]
            sampled |= is_today & (runs.times - before < 0.9 * wait)
    return sampled
