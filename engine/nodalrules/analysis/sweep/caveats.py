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
from nodalrules.problems import Problem, counted, listing

Point = Mapping[str, str]
_MOST_NAMED = 3


def notes_by_case(
    findings: Sequence[tuple[Point, History, Measured]], cases: int, batches: Batches
) -> tuple[list[Problem], list[Problem], list[set[str]]]:
    """All the notes, and those of them that name a part of an effect that is not measured.

    Last come, for each finding, the keys whose change is not wholly measured.
    """
    incomplete: list[set[str]] = []
    where: dict[Problem, list[Point]] = {}
    gaps: set[Problem] = set()
    firsts: dict[Problem, Problem] = {}
    used = {column for *_, measured in findings for log in measured.logs for column in log.used}
    for point, history, measured in findings:
        measured.logs[1].used |= used
        book = history.pairs[-1].books[1]
        caveats = Caveats(history, measured, batches, names_sides=False)
        incomplete.append(caveats.incomplete)
        own = [*book.notes, *caveats.by_side[1], *overridden(history)]
        left_out = [each for each in caveats.notes if each.code == NOT_COMPARED]
        fresh = [each for each in caveats.unmeasured if each not in where or each in own]
        for problem in dict.fromkeys([*own, *left_out, *fresh]):
            # Notes that read the same are one, whichever names each is about.
            first = firsts.setdefault(replace(problem, subject=(), rows=None), problem)
            where.setdefault(first, []).append(point)
            gaps.update([first] if problem in caveats.unmeasured else [])
        gaps.update(caveats.unmeasured)
    placed = {problem: _placed(problem, points, cases) for problem, points in where.items()}
    unmeasured = [each for problem, each in placed.items() if problem in gaps]
    return list(placed.values()), unmeasured, incomplete


def _placed(problem: Problem, where: Sequence[Point], cases: int) -> Problem:
    if len(where) == cases:
        return problem
    under = listing(map(_point_text, where))
    if len(where) > _MOST_NAMED or (len(where) > 1 and len(where[0]) > 1):
        under = counted(len(where), "combination")
    return replace(problem, message=f"Under {under}: {problem.message}")


def _point_text(point: Point) -> str:
    return ", ".join(
        value if name == OPTION else f"{name}={value}" for name, value in point.items()
    )
