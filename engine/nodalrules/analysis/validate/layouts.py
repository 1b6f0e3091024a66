"""The ways in which a made-up case can have several rows where its formulas gather some."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from nodalrules.analysis.validate.space import Space
from nodalrules.clock import nests
from nodalrules.compute.evaluate.point import DURATION
from nodalrules.formula import algebra
from nodalrules.formula.gathering import function_of
from nodalrules.spec.market import Grain

# One row beside many that are alike finds a total that passes a limit.
_FEW, _MOST_ROWS = ((1, 1), (1, 1, 1)), 100
_MOST_SPLITS = 4
_MINUTES = {"5min": 5, "15min": 15, "30min": 30, "1h": 60, "1d": 1440}


@dataclass(frozen=True)
class Layout:
    """Rows that differ in the column `by`. Each of the `grains` has them, and any other has one.

    `counts` says how many rows are like each. `keys` are the key columns in which they differ.
    """

    by: str
    grains: frozenset[str]
    keys: frozenset[str]
    counts: tuple[int, ...]

    @property
    def rows(self) -> int:
        return sum(self.counts)


def layouts(space: Space) -> list[Layout]:
    """The smallest first, and then those of the totals nearest to the claim."""
    splits: dict[frozenset[str], list[Layout]] = {}
    for source, target in _gathered(space):
        for alike in (*_by_key(space, source, target), *_by_time(space, source, target)):
            splits.setdefault(alike[0].grains, alike)
    chosen = [layout for alike in list(splits.values())[:_MOST_SPLITS] for layout in alike]
    return sorted(chosen, key=lambda layout: layout.rows)


def _gathered(space: Space) -> Iterator[tuple[Grain, Grain]]:
    """The source and target of each total or average."""
    grains = space.rules.market.grains
    formulas = [(expr, space.claim.grain) for expr in space.claim.exprs]
    for node in reversed(space.nodes.values()):
        formulas += [(formula, node.grain) for formula in node.formulas]
    for formula, grain in formulas:
        for gather in algebra.instances(formula, algebra.Gather):
            if grain and function_of(gather).makes_rows:
                yield grains[gather.source], grains[grain]


def _by_key(space: Space, source: Grain, target: Grain) -> Iterator[list[Layout]]:
    grains = list(space.rules.market.grains.values())
    for key in source.keys:
        differing = _with_dependants({key}, grains)
        if differing.intersection(target.keys):
            continue
        split = frozenset(grain.name for grain in grains if differing.intersection(grain.keys))
        # Rows cannot be alike where a formula reads the key that tells them apart.
        is_read = any(free.name in differing for free in space.frees)
        counts = _FEW if is_read else (*_FEW, (1, _MOST_ROWS - 1))
        yield [Layout(key, split, frozenset(differing), each) for each in counts]


def _with_dependants(keys: set[str], grains: list[Grain]) -> set[str]:
    """Rows with different labels have different keys: two owners do not share a unit."""
    labelled = (grain for grain in grains if len(grain.keys) == 1 and keys & set(grain.labels))
    more = keys | {grain.keys[0] for grain in labelled}
    return keys if more == keys else _with_dependants(more, grains)


def _by_time(space: Space, source: Grain, target: Grain) -> Iterator[list[Layout]]:
    if source.time is None or target.period is None or source.time == target.time:
        return
    finer = {
        grain.name: grain.period
        for grain in space.rules.market.grains.values()
        if grain.time and _is_shorter(grain.period, target.period)
    }
    used = (space.rules.node(key).grain for key in (*space.nodes, *space.free_at))
    periods = {finer[grain] for grain in used if grain in finer}
    if _depends_on_when(space, target.period, has_runs=None in periods):
        return
    # Runs are not counted, since a period may hold any number of them.
    most = len(_FEW[-1])
    if source.period in _MINUTES and target.period in _MINUTES:
        most = min(_MINUTES[target.period] // _MINUTES[source.period], _MOST_ROWS)
    counts = [each for each in _FEW if sum(each) <= most]
    if most > len(_FEW[-1]) and periods <= {None, source.period}:
        counts.append((1, most - 1))
    yield [Layout(source.time, frozenset(finer), frozenset(), each) for each in counts]


def _is_shorter(period: str | None, other: str) -> bool:
    return period is None or (nests(period, other) and not nests(other, period))


def _depends_on_when(space: Space, period: str, has_runs: bool) -> bool:
    """Whether rows of several times would need a true order, length or calendar of their own."""
    has_series = any(not function_of(each).makes_rows for each in space.instances(algebra.Gather))
    has_calendar = bool(space.calendars) and not nests(period, "1h")
    has_date = "date" in space.facts and not nests(period, "1d")
    return has_series or has_calendar or has_date or (has_runs and DURATION in space.facts)
