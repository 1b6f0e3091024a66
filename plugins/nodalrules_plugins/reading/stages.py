"""The pass over the files, and what is done once it is known what the other files hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from nodalrules.plugin import Input, Layouts, Place, ReadRequest, Table, note, warning
from nodalrules_plugins.reading import copies, reissues
from nodalrules_plugins.reading.stream import Pass
from nodalrules_plugins.reading.vocabulary import Vocabulary


def read(
    inputs: Sequence[Input], request: ReadRequest, layouts: Layouts, knows_hours: bool
) -> Iterator[Table]:
    tables = Pass(request, Vocabulary(layouts, knows_hours)).over(inputs)
    tables = copies.without_copies(reissues.settled(tables, layouts), request)
    return _noting_look_ahead(tables, request, layouts)


def _noting_look_ahead(
    tables: Iterable[Table], request: ReadRequest, layouts: Layouts
) -> Iterator[Table]:
    """Forecasts that are read as runs get a note, and a warning if real runs are among them."""
    ahead = {report.name for report in layouts.reports if report.looks_ahead}
    runs = {name for name, period in request.times.items() if period is None}
    has_runs = is_said = False
    for table in tables:
        if table.report not in ahead:
            has_runs = has_runs or not runs.isdisjoint(table.frame.columns)
        elif table.frame.height and not is_said:
            # These come last, since a later posting may replace them.
            message = "Each look-ahead interval is read as a run, from its latest RTD run."
            said = note("look-ahead", message, Place(table.name))
            if has_runs:
                message = f"{table.report} are among real runs, and count as runs."
                fix = "Leave them out before weighting runs by time or settling."
                said = warning("look-ahead-mixed", message, Place(table.name), fix)
            table, is_said = replace(table, notes=(*table.notes, said)), True
        yield table
