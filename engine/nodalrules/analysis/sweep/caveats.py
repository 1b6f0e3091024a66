"""Joins the notes of a sweep's cases, and says which cases each is about."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from nodalrules.analysis.diff.caveats import NOT_COMPARED, Caveats
from nodalrules.analysis.diff.history import History
from nodalrules.analysis.diff.measuring import Measured
from nodalrules.analysis.diff.overridden import overridden
from nodalrules.analysis.sweep.grid import OPTION
from nodalrules.compute.batches.fold import Batches
from nodalrules.problems import Problem, counted

Point = Mapping[str, str]


def notes_by_case(
    findings: Sequence[tuple[Point, History, Measured]], cases: int, batches: Batches
) -> tuple[list[Problem], list[Problem]]:
    """All the notes, and those of them that name a part of an effect that is not measured."""
    where: dict[Problem, list[Point]] = {}
    gaps: set[Problem] = set()
    used = {column for *_, measured in findings for log in measured.logs for column in log.used}
    for point, history, measured in findings:
        measured.logs[1].used |= used
        book = history.pairs[-1].books[1]
        caveats = Caveats(history, measured, batches, names_sides=False)
        own = [*book.notes, *caveats.by_side[1], *overridden(history)]
        left_out = [each for each in caveats.notes if each.code == NOT_COMPARED]
        fresh = [each for each in caveats.unmeasured if each not in where or each in own]
        for problem in dict.fromkeys([*own, *left_out, *fresh]):
            where.setdefault(problem, []).append(point)
        gaps.update(caveats.unmeasured)
    placed = {problem: _placed(problem, points, cases) for problem, points in where.items()}
    return list(placed.values()), [each for problem, each in placed.items() if problem in gaps]


def _placed(problem: Problem, where: Sequence[Point], cases: int) -> Problem:
    if len(where) == cases:
        return problem
    under = counted(len(where), "combination")
    if len(where) == 1:
        under = ", ".join(it if name == OPTION else f"{name}={it}" for name, it in where[0].items())
    return replace(problem, message=f"Under {under}: {problem.message}")
