"""Gathers a solver's rows and notes, run by run."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl
from threadpoolctl import ThreadpoolController

from nodalrules.plugin import NodalRulesError, Problem, Recurring, Severity, Solution, counted
from nodalrules_plugins.dispatch.arguments import TIME, Arguments, Run
from nodalrules_plugins.dispatch.case import RunError

Columns = dict[str, type[pl.DataType]]
Layout = Mapping[str, Mapping[str, type[pl.DataType]]]
_STAMP = pl.Datetime("us", "UTC")
_MOST_NOTES = 20
# Below the solver's proof, and far below a cent: this only removes the dust of floating point.
_DECIMALS = 8
_THREADS = ThreadpoolController()


def numbers(*names: str) -> Columns:
    return dict.fromkeys(names, pl.Float64)


class _Column:
    """One output over the runs. Numbers grow in one buffer, so that they are never held twice."""

    def __init__(self, name: str, kind: type[pl.DataType]) -> None:
        self.name, self.kind = name, kind
        self.buffer = bytearray()
        self.pieces: list[pl.Series] = []

    def add(self, values: Any) -> None:
        if self.kind is pl.Float64:
            # Adding zero turns -0.0 into 0.0.
            self.buffer += (np.round(np.asarray(values, np.float64), _DECIMALS) + 0.0).tobytes()
        elif self.kind is pl.Boolean:
            self.buffer += np.asarray(values, np.bool_).tobytes()
        else:
            self.pieces.append(pl.Series(self.name, values).cast(self.kind))

    def series(self) -> pl.Series:
        if self.kind is pl.Float64:
            numbers = np.frombuffer(self.buffer, np.float64)
            return pl.Series(self.name, numbers, nan_to_null=bool(np.isnan(numbers).any()))
        if self.kind is pl.Boolean:
            return pl.Series(self.name, np.frombuffer(self.buffer, np.bool_))
        return pl.concat(self.pieces)


class Results:
    """`layout` gives each grain's keys and outputs. What a run does not add is left missing."""

    def __init__(self, arguments: Arguments, layout: Layout) -> None:
        self.arguments, self.layout = arguments, layout
        self.columns = {
            grain: {name: _Column(name, kind) for name, kind in outputs.items()}
            for grain, outputs in layout.items()
        }
        self.lengths: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self.first: dict[tuple[str, str], Problem] = {}
        self.times: dict[tuple[str, str], set[int]] = defaultdict(set)

    def add(self, run: Run, grain: str, **columns: Any) -> None:
        """NaN becomes missing. Each column has one value a row."""
        names = list(self.layout[grain])
        if rows := len(columns[names[0]]):
            self.lengths[grain].append((run.time, rows))
            for name in names:
                self.columns[grain][name].add(columns[name])

    def note(self, run: Run, about: RunError, severity: Severity = "warning") -> None:
        key = about.code, about.subject
        problem = Problem(about.code, about.message, None, about.fix, severity)
        self.first.setdefault(key, problem)
        self.times[key].add(run.time)

    def solve(self, grain: str, one_run: Callable[[Run, Results], None]) -> Solution:
        """A run that fails gets no rows and a warning. If all of one day's fail, it is an error."""
        solved = failed = 0
        for run in self.arguments.runs(grain):
            try:
                # On matrices this small, more threads only wait for each other.
                with _THREADS.limit(limits=1, user_api="blas"):
                    one_run(run, self)
                solved += 1
            except RunError as fault:
                self.note(run, fault, "error")
                failed += 1
        recurring = [
            Recurring(problem, frozenset(self.times[key]), _as_warnings, key)
            for key, problem in self.first.items()
        ]
        given = self.arguments.given
        if failed and not solved and given.is_whole:
            faults = (each for each in recurring if each.problem.severity == "error")
            raise NodalRulesError(*_worded(faults, given.timezone))
        # The arguments' arrays go before the tables are made, which lowers the peak.
        self.arguments.tables.clear()
        return Solution({grain: self._table(grain) for grain in self.layout}, recurring=recurring)

    def _table(self, grain: str) -> pl.DataFrame:
        if not self.lengths[grain]:
            return pl.DataFrame(schema={TIME: _STAMP, **self.layout[grain]})
        times, lengths = zip(*self.lengths[grain], strict=True)
        stamps = pl.Series(TIME, np.repeat(times, lengths)).cast(_STAMP)
        series = [column.series() for column in self.columns.pop(grain).values()]
        return pl.DataFrame([stamps, *series])


def _as_warnings(found: Sequence[Recurring], timezone: str) -> list[Problem]:
    return [
        replace(each, message=f"{each.message} No result is given there.", severity="warning")
        if each.severity == "error"
        else each
        for each in _worded(found, timezone)
    ]


def _worded(found: Iterable[Recurring], timezone: str) -> list[Problem]:
    listed, notes = list(found), []
    kinds = Counter(each.problem.code for each in listed)
    shown: Counter[str] = Counter()
    for each in listed:
        problem = replace(each.problem, rows=len(each.times))
        shown[problem.code] += 1
        first = datetime.fromtimestamp(min(each.times) // 1_000_000, ZoneInfo(timezone))
        when = first.isoformat(" ")
        if later := len(each.times) - 1:
            when += f" and {counted(later, 'later run')}"
        if shown[problem.code] <= _MOST_NOTES:
            notes.append(replace(problem, message=f"At {when}: {problem.message}"))
        elif shown[problem.code] == _MOST_NOTES + 1:
            rest = counted(kinds[problem.code] - _MOST_NOTES, "more case")
            notes.append(replace(problem, message=f"{rest} of this, from {when} on."))
    return notes
