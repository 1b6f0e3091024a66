"""The document of `run`: each table's results in figures, in time and row by row."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from nodalrules.analysis.run import RunResult
from nodalrules.compute.results import VERSION
from nodalrules.document import (
    BarChart,
    Block,
    Charts,
    Detail,
    Document,
    Grid,
    LineChart,
    Paragraph,
    Section,
    Tile,
)
from nodalrules.document.figures import NOISE, amount, figure
from nodalrules.problems import counted, listing
from nodalrules.rules.rulebook import Rulebook
from nodalrules.rules.ruleset import Ruleset
from nodalrules.spec.market import Grain
from nodalrules.views.curves import Side, curve_sections
from nodalrules.views.series import ALONE, Timed, is_money
from nodalrules.views.titles import subject_title

MOST_CHARTED, MOST_BARS, MOST_LISTED, HIGHEST = 4, 12, 40, 15


@dataclass(frozen=True)
class _Table:
    """The results of one grain, with what is worth saying about them."""

    frame: pl.DataFrame
    grain: Grain
    units: Mapping[str, str]
    book: Rulebook

    @cached_property
    def names(self) -> list[str]:
        """The number columns, with amounts of money first."""
        numbers = (
            each.name
            for each in self.frame
            if each.name in self.units and each.name not in self.grain.columns
            if each.dtype.is_numeric() and self.units[each.name] != "date"
        )
        return sorted(
            numbers, key=lambda name: (not is_money(self.units[name]), not self.units[name])
        )

    @cached_property
    def filled(self) -> list[str]:
        return [name for name in self.names if self.frame[name].count()]

    @cached_property
    def varied(self) -> list[str]:
        spreads = self.frame.select(pl.col(each).max() - pl.col(each).min() for each in self.filled)
        return [each.name for each in spreads if each[0] > NOISE]

    @cached_property
    def timed(self) -> Timed | None:
        has_time = self.grain.time and self.frame.height
        return Timed(self.frame, self.grain, self.book.clock) if has_time else None

    def grid(self, rows: pl.DataFrame, title: str) -> Grid:
        keys = max(len(self.grain.columns), 1)
        return Grid(rows, title, self.units, keys=keys, verbatim=self.units)

    def statistics(self, name: str) -> dict[str, float | None]:
        column = pl.col(name).cast(pl.Float64)
        row = self.frame.select(lowest=column.min(), mean=column.mean(), highest=column.max())
        figures = row.row(0, named=True)
        if self.timed and (mean := self.timed.mean(name)) is not None:
            figures["mean"] = mean
        has_total = is_money(self.units[name]) and name in self.filled
        return {**figures, "total": self.frame[name].sum() if has_total else None}


def document(result: RunResult) -> Document:
    book = result._rulebook
    tables = [
        _Table(frame, book.market.grains.get(grain, Grain(grain)), result.units, book)
        for grain, frame in result.tables.items()
    ]
    main = next((each for each in tables if each.filled), tables[0])
    instant = _highest_time(main)
    rules = book.chosen(book.latest() if instant is None else instant)
    versions = [str(each) for each in main.frame[VERSION].drop_nulls().unique(maintain_order=True)]
    under = listing(versions) if len(versions) < 4 else f"{versions[0]} to {versions[-1]}"
    span = f", {main.timed.span}" if main.timed else ""
    rows = f"{counted(main.frame.height, 'row')} by {main.grain.name}"
    only_rows = [
        each.grid(each.frame, f"By {each.grain.name}" if len(tables) > 1 else "") for each in tables
    ]
    return Document(
        f"Results of {book.subject}",
        subject_title(rules),
        [Detail(lambda: _sections(tables, main, rules, instant), instead=only_rows)],
        subtitle=f"{rows}{span}, under {under or 'no rule'}.",
        finding=_finding(main),
        tiles=list(_tiles(main)),
        opening="blocks alone",
    )


def _sections(
    tables: Sequence[_Table], main: _Table, rules: Ruleset, instant: int | None
) -> list[Section]:
    frames = {each.grain.name: each.frame for each in tables}
    curves = curve_sections([Side(rules, tables=frames)], instant) if rules.stands else []
    plotted = {entry.name: entry.attributes.get("plot", {}) for entry in rules.entries()}
    sections = []
    for table in tables:
        is_curve = any(
            plotted.get(each, {}).get("against") in table.grain.keys for each in table.names
        )
        title = f"Results by {table.grain.name}" if len(tables) > 1 else "Results"
        sections.append(Section(title, list(_blocks(table, drawn=not is_curve))))
    return [*curves, *sections] if main.grain.keys else [*sections, *curves]


def _highest_time(table: _Table) -> int | None:
    if table.timed is None:
        return None
    at = table.timed.frame[table.filled[0]].arg_max() if table.filled else None
    return int(table.timed.starts[at or 0])


def _finding(table: _Table) -> str:
    if not table.filled:
        return "These rows have no number to summarise."
    totals = {each: table.statistics(each)["total"] for each in table.filled}
    if len(amounts := {each: total for each, total in totals.items() if total}) > 1:
        largest = sorted(amounts, key=lambda each: -abs(amounts[each]))
        parts = (f"{each} {amount(amounts[each], table.units[each])}" for each in largest)
        return f"The totals are {listing(parts, MOST_CHARTED)}."
    name = next(iter(amounts), table.filled[0])
    unit, figures = table.units[name], table.statistics(name)
    if figures["lowest"] == figures["highest"]:
        rows = table.frame[name].count()
        where = f" on all {rows:,} rows that have a value" if rows > 1 else ""
        return f"{name} is {amount(figures['highest'], unit)}{where}."
    row = table.frame.row(table.frame[name].arg_max() or 0, named=True)
    whose = ", ".join(f"{key} {_key_text(row[key])}" for key in table.grain.keys if key in row)
    when = f" at {row[table.grain.time]:%Y-%m-%d %H:%M}" if table.grain.time else ""
    peak = f"{amount(figures['highest'], unit)}{when}{whose and f' ({whose})'}"
    if figures["total"] is not None:
        low, high = (amount(figures[end], unit) for end in ("lowest", "highest"))
        return f"{name} totals {amount(figures['total'], unit)}, with rows from {low} to {high}."
    if table.grain.keys:
        return f"{name} runs from {amount(figures['lowest'], unit)} to a peak of {peak}."
    return f"{name} averages {amount(figures['mean'], unit)} and peaks at {peak}."


def _key_text(key: object) -> str:
    return figure(key) if isinstance(key, float) else str(key)


def _tiles(table: _Table) -> Iterator[Tile]:
    for name in [each for each in table.varied if table.units[each]][:4]:
        figures = table.statistics(name)
        level = "mean" if figures["total"] is None else "total"
        spread = f"from {figure(figures['lowest'])} to {figure(figures['highest'])}"
        yield Tile(f"{name}, {level}", figures[level], table.units[name], spread)


def _blocks(table: _Table, drawn: bool) -> Iterator[Block]:
    frame = table.frame
    if table.names and frame.height > 1:
        rows = [
            {"result": name, "unit": table.units[name], **table.statistics(name)}
            | {"values": frame[name].count(), "empty": frame[name].null_count()}
            for name in table.names
        ]
        summary = pl.DataFrame(rows, infer_schema_length=None)
        is_weighted = table.timed and table.timed.hours.any()
        yield Grid(
            summary if summary["total"].count() else summary.drop("total"),
            caption="Means are weighted by time." if is_weighted else "",
            places=2,
        )
    if drawn and table.varied:
        names = table.varied[:MOST_CHARTED]
        if table.timed and table.timed.has_several_times:
            yield from _in_time(table.timed, names, table.units)
        if table.grain.keys:
            yield from _by_key(table, names)
        if rest := [name for name in table.filled if name not in names]:
            yield Paragraph(f"Not drawn: {listing(rest, 30)}.", small=True)
    if frame.height > MOST_LISTED and table.filled and drawn:
        top = frame.top_k(HIGHEST, by=[table.filled[0], *table.grain.columns[:1]])
        top = top.sort(table.filled[0], descending=True, nulls_last=True)
        listed = table.grid(top, f"The {HIGHEST} rows with the highest {table.filled[0]}")
        yield replace(listed, caption=f"An .xlsx or .csv output has all {frame.height:,} rows.")
    else:
        yield replace(table.grid(frame, "Rows"), most=MOST_LISTED if drawn else HIGHEST)


def _in_time(timed: Timed, names: Sequence[str], units: Mapping[str, str]) -> Iterator[Block]:
    def over_time(name: str) -> LineChart:
        lines = timed.lines_by_key(name)
        return LineChart(f"{name} over time", lines, units[name], zone=timed.clock.zone)

    yield Charts([over_time(name) for name in names], timed.caption())
    if timed.keys or len(timed.hours) < 12:
        return
    paired = len(names) > 1
    durations = (timed.duration(name, {name: ALONE}, units[name]) for name in names)
    yield Charts(list(filter(None, durations)), paired=paired)
    maps = (
        timed.heat_map(f"{name}: mean by month and hour", name, units[name]) for name in names[:2]
    )
    yield Charts(list(filter(None, maps)))


def _by_key(table: _Table, names: Sequence[str]) -> Iterator[Block]:
    """Amounts of money are totalled for each key. Other values get bars if they have one time."""
    keys, drawn = list(table.grain.keys), []
    over_time = bool(table.timed and table.timed.has_several_times)
    caption = ""
    for name in (name for name in names if is_money(table.units[name]) or not over_time):
        totals = (
            table.frame.drop_nulls(name).group_by(keys, maintain_order=True).agg(pl.col(name).sum())
        )
        if totals.height > MOST_BARS:
            caption = f"A chart has at most the {MOST_BARS} largest in size, and no zeros."
            totals = totals.filter(pl.col(name).abs() > NOISE)
            totals = totals.top_k(MOST_BARS, by=pl.col(name).abs()).sort(name, descending=True)
        labels = [", ".join(map(_key_text, row)) for row in totals.select(keys).iter_rows()]
        title = f"{name}{', total' if over_time else ''} by {' and '.join(keys)}"
        values = totals[name].to_list()
        if values:
            drawn.append(BarChart(title, labels, values, table.units[name]))
    yield Charts(drawn, caption, paired=True)
