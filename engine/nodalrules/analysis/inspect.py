"""Says what files hold, over what period, and which methodologies they can feed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
import polars as pl
from sympy import Symbol

from nodalrules import progress
from nodalrules.analysis.remembering import remembering
from nodalrules.compute.data.columns import Mask
from nodalrules.compute.data.dataset import read_dataset
from nodalrules.compute.data.gaps import gaps_in
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.data.request import Demand, demand_of
from nodalrules.compute.plan.eras import Era, Eras
from nodalrules.compute.plan.planner import Plan
from nodalrules.compute.results import outputs
from nodalrules.plugin import FILE, ROW, ColumnType, Table
from nodalrules.problems import NodalRulesError, Problem, counted, warning
from nodalrules.result import Result
from nodalrules.rules.choice import Rules, as_list
from nodalrules.rules.rulebook import Rulebook, load_library
from nodalrules.spec.market import Grain, Market

if TYPE_CHECKING:
    from nodalrules.clock import Instants
    from nodalrules.plugin import Input

STATUSES = ("ready", "partly", "needs more", "not in force")
_Schema = dict[str, pl.DataType | type[pl.DataType]]
_NAMES = pl.List(pl.String)
_Feed = tuple[str, str, list[str], list[str], list[str]]
_FEEDS: _Schema = {
    **dict.fromkeys(("methodology", "status"), pl.String),
    **dict.fromkeys(("computes", "lacks", "verifies"), _NAMES),
}


@dataclass(frozen=True)
class InspectResult(Result):
    """`frame` has a row for each kind of table: files with the same columns are taken together.

    `gaps` has the stretches that a kind lacks between its first and last time. `methodologies` has
    a row for each that reads the files: the results that it `computes` from them, the columns that
    it `lacks` for the others, and the results that the files hold themselves, which it `verifies`.
    """

    view = "inspect"

    frame: pl.DataFrame
    gaps: pl.DataFrame
    methodologies: pl.DataFrame
    notes: Sequence[Problem]


@dataclass
class _Kind:
    """What is kept of the tables that have the same columns, however many rows they have."""

    first: Table
    grain: Grain | None
    time: str | None
    rows: int = 0
    files: dict[str, None] = field(default_factory=dict)
    times: list[Instants] = field(default_factory=list)
    samples: list[pl.DataFrame] = field(default_factory=list)
    columns: dict[str, None] = field(default_factory=dict)

    def add(self, table: Table) -> None:
        frame = table.frame
        self.rows += frame.height
        self.columns |= dict.fromkeys(frame.columns)
        named = FILE in frame.columns and frame.height
        self.files |= dict.fromkeys(
            frame[FILE].unique(maintain_order=True) if named else [table.name]
        )
        if self.time:
            self.times.append(frame[self.time].unique().to_physical().to_numpy())
            # A row an hour is enough to show which eras the files reach.
            frame = frame.filter(pl.col(self.time).dt.truncate("1h").is_first_distinct())
        self.samples.append(frame if self.time else frame.head(1))

    @property
    def name(self) -> str:
        first, *others = self.files
        return f"{first} and {counted(len(others), 'more file')}" if others else first

    def instants(self) -> Instants:
        return np.unique(np.concatenate([np.empty(0, np.int64), *self.times]))

    def outline(self, market: Market) -> pl.DataFrame:
        """Sample rows without their values, which have no bearing on what can be computed."""
        placing = {FILE, ROW, *market.times}
        placing |= {name for grain in market.grains.values() for name in grain.keys}
        return (
            pl.concat(self.samples, how="diagonal_relaxed")
            .drop(FILE, ROW, strict=False)
            .with_columns(
                pl.lit(None, pl.String).alias(name) for name in self.columns if name not in placing
            )
        )


@remembering
def inspect(
    data: Input | Sequence[Input],
    *,
    rules: Rules | None = None,
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
) -> InspectResult:
    """Reads files, folders or frames as `run` would, for all methodologies at once.

    Where `rules` adds the specs of another market, the files are read as that market's.
    """
    books = _rulebooks(rules or Rules())
    demand = demand_of(books, ReadOptions.of(columns, none, timezone))
    market = demand.market
    # Which columns must be filled, as keys, depends on the methodology.
    request = replace(demand.request, keys=(), columns=_one_spelling(demand), surveys=True)
    kinds: dict[object, _Kind] = {}
    notes: list[Problem] = []
    count = 0
    for table in books[0].registry.readers.get(market.reader).read(as_list(data), request):
        is_unread = table.headers and not table.frame.width
        notes += [each for each in table.notes if not is_unread or each.severity != "note"]
        progress.report("Rows read", count := count + table.frame.height)
        if table.frame.width or table.headers:
            key = table.report, _likeness(table, demand)
            if key not in kinds:
                time = next((name for name in market.times if name in table.frame.columns), None)
                bare = replace(table, frame=table.frame.clear())
                kinds[key] = _Kind(
                    bare, demand.grain_of(table) if table.frame.width else None, time
                )
            kinds[key].add(table)
    outlines = [kind.outline(market) for kind in kinds.values() if kind.rows]
    feeds: list[_Feed] = []
    for book in books:
        try:
            feeds += _feeds(book, outlines)
        except NodalRulesError as fault:
            if (first := fault.problems[-1]).code not in ("missing-column", "no-rows"):
                notes.append(warning(first.code, f"For {book.subject}: {first.message}"))
    feeds.sort(key=lambda row: STATUSES.index(row[1]))
    gaps = {key: _gaps(kind, market) for key, kind in kinds.items()}
    return InspectResult(
        _contents(list(kinds.values()), [each.height for each in gaps.values()], market),
        pl.concat([_gap_rows("", np.empty((2, 0), np.int64), market), *gaps.values()]),
        pl.DataFrame(feeds, _FEEDS, orient="row"),
        list(dict.fromkeys(notes)),
    )


def _likeness(table: Table, demand: Demand) -> object:
    """Its columns. A report that gives a table for each service is one kind all the same."""
    layouts = demand.request.layouts
    reports = (each for each in (layouts.reports if layouts else ()) if each.name == table.report)
    if table.frame.width and any(each.spread or each.also for each in reports):
        return frozenset(table.frame.select(pl.exclude(pl.Float64)).columns)
    return frozenset(table.frame.columns) or table.headers


def _rulebooks(rules: Rules) -> list[Rulebook]:
    loaded = load_library(rules)
    library = loaded[0]
    names = library.methodologies()
    own = [revision.methodology for file in library.own for revision in file.revisions]
    market = library.market(own[0] if own else names[0])
    return [Rulebook(name, rules, loaded) for name in names if library.market(name) is market]


def _one_spelling(demand: Demand) -> dict[str, ColumnType]:
    """Two methodologies may spell a name differently, which a reader would find ambiguous."""
    names = {
        name.casefold().replace("_", ""): name for name in reversed(list(demand.request.columns))
    }
    kept = {*names.values(), *demand.request.mapped}
    return {name: kind for name, kind in demand.request.columns.items() if name in kept}


def _contents(kinds: list[_Kind], gaps: list[int], market: Market) -> pl.DataFrame:
    rows = []
    for kind, gap_count in zip(kinds, gaps, strict=True):
        table, times = kind.first, kind.instants().tolist()
        by = kind.grain.columns if kind.grain else list(filter(None, [kind.time]))
        read = [name for name in kind.columns if name not in (*by, FILE, ROW)]
        read.sort(key=lambda name: table.headers.index(name) if name in table.headers else 0)
        size = kind.rows if table.frame.width else None
        period = (times[0], times[-1], gap_count) if times else (None, None, None)
        rows.append((kind.name, table.report, size, *period, list(by), read, list(table.headers)))
    schema: _Schema = {"files": pl.String, "report": pl.String}
    schema |= dict.fromkeys(("rows", "first", "last", "gaps"), pl.Int64)
    frame = pl.DataFrame(
        rows, schema | dict.fromkeys(("by", "columns", "headers"), _NAMES), orient="row"
    )
    stamps = pl.col("first", "last").cast(pl.Datetime("us", "UTC"))
    return frame.with_columns(stamps.dt.convert_time_zone(market.clock.zone))


def _gaps(kind: _Kind, market: Market) -> pl.DataFrame:
    """Absent periods, and waits between instants that are long for their day."""
    times, clock = kind.instants(), market.clock
    if kind.time is None or len(times) < 2:
        return _gap_rows(kind.name, np.empty((2, 0), np.int64), market)
    period = market.times[kind.time]
    if period is None:
        limits = (each.longest_gap for each in market.grains.values() if each.time == kind.time)
        return _gap_rows(kind.name, gaps_in(times, next(filter(None, limits), None), clock), market)
    starts, ends = times, clock.end(times, period)
    if period.endswith(("min", "h")):
        days = clock.floor(times, "1d")
        is_daily = _posted_daily(days, (clock.wall(times) - clock.wall(days)).astype(np.int64))
        starts = np.where(is_daily, days, times)
        ends = np.where(is_daily, clock.end(days, "1d"), ends)
    bounds = np.stack([ends[:-1], starts[1:]])
    return _gap_rows(kind.name, bounds[:, bounds[1] > bounds[0]], market)


def _posted_daily(days: Instants, times_of_day: Instants) -> Mask:
    """Rows that are alone in their day, at a time at which another such row stands."""
    _, which, counts = np.unique(days, return_inverse=True, return_counts=True)
    is_alone = counts[which] == 1
    usual, repeats = np.unique(times_of_day[is_alone], return_counts=True)
    return np.asarray(is_alone & np.isin(times_of_day, usual[repeats > 1]))


def _gap_rows(name: str, bounds: Instants, market: Market) -> pl.DataFrame:
    files = pl.Series("files", [name] * bounds.shape[1], pl.String)
    return pl.DataFrame([files, *map(market.clock.series, ("from", "to"), bounds)])


def _feeds(book: Rulebook, outlines: list[pl.DataFrame]) -> Iterator[_Feed]:
    """A row if the methodology reads any column of the files."""
    dataset = read_dataset(outlines, [book])
    eras = Eras(book, dataset)
    dated = [era for era in eras.live if era.span] or [eras.timeless]
    standing = [era for era in dated if era.plan.rules.stands]
    computes: dict[str, None] = {}
    lacks: dict[str, None] = {}
    verifies: dict[str, None] = {}
    is_read = False
    for era in standing or [_nearest_standing(book, dated[-1])]:
        for name, (node, _) in outputs(era.plan).items():
            steps = era.plan.reach([Symbol(node.key)])
            reads = any(
                source.column in dataset.grain_tables[source.grain].columns
                for step in steps
                for source in step.sources
                if source.grain in dataset.grain_tables
            )
            step = era.plan.step(node.key)
            is_given = bool(era.plan.bindings.sources(node))
            is_read |= reads or is_given
            lacks |= dict.fromkeys(sorted(step.lack.columns))
            if reads and not step.lack:
                computes[name] = None
                verifies |= {name: None} if is_given and step.how != "given" else {}
    if is_read and not standing:
        yield book.subject, "not in force", [], [], []
    elif is_read:
        is_whole = not lacks and standing == dated
        status = "ready" if is_whole else "partly"
        if not computes:
            status = "needs more"
        yield book.subject, status, list(computes), list(lacks), list(verifies)


def _nearest_standing(book: Rulebook, era: Era) -> Era:
    """An era with no rules, under the nearest ones, to see whether those would read the files."""
    rules = book.in_force(era.start)
    return replace(era, plan=Plan(rules, rules, era.plan.bindings))
