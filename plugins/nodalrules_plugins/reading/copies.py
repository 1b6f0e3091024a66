"""A spreadsheet saves runs without their seconds. Beside the original, they are the same runs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from nodalrules.plugin import Place, ReadRequest, Table, counted, error, warning
from nodalrules_plugins.reading.layout import NO_SECONDS
from nodalrules_plugins.reading.zone import MINUTE

MOST_WAITING_ROWS = 2_000_000


def without_copies(tables: Iterable[Table], request: ReadRequest) -> Iterator[Table]:
    """Tables without seconds wait, then lose the minutes in which a file like them has a run."""
    runs = [name for name, period in request.times.items() if period is None]
    known_runs: dict[frozenset[str], list[pl.Series]] = defaultdict(list)
    waiting: list[tuple[Table, str]] = []
    room = MOST_WAITING_ROWS
    for table in tables:
        frame = table.frame
        time = next((name for name in runs if name in frame.columns), None)
        if NO_SECONDS in frame.columns:
            if request.share[1] > 1:
                raise error(
                    "cannot-share", "It may copy a file of another share.", Place(table.name)
                )
            table = replace(table, frame=frame.drop(NO_SECONDS))
            room -= frame.height
            if time and room >= 0:
                waiting.append((table, time))
                continue
        elif time and frame.height:
            times = frame[time].to_physical().to_numpy()
            if len(np.unique(head := times[:100])) < len(head):
                times = times[np.append(True, times[1:] != times[:-1])]
            known_runs[frozenset(frame.columns)].append(pl.Series(times))
        yield table
    for table, time in waiting:
        known = known_runs.get(frozenset(table.frame.columns))
        yield _less(table, time, pl.concat(known) // MINUTE) if known else table


def _less(table: Table, time: str, minutes: pl.Series) -> Table:
    is_copy = (table.frame[time].to_physical() // MINUTE).is_in(minutes.implode())
    if not is_copy.any():
        return table
    rows = int(is_copy.sum())
    message = (
        f"Left out {counted(rows, 'row')} with no seconds, since another file with the same columns"
        " has a run in each of those minutes."
    )
    fix = "If this file is an edited copy and should count, leave the original out."
    said = replace(warning("copied-runs", message, Place(table.name), fix), rows=rows)
    return replace(table, frame=table.frame.filter(~is_copy), notes=(*table.notes, said))
