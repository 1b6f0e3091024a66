"""Makes the frames of one layout: sums, a frame for each service or determinant, and curves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from math import log10
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl

from nodalrules.plugin import FILE, ROW, Place, Report, counted, listing, note, warning
from nodalrules_plugins.reading import codes, curves, offers, units, values
from nodalrules_plugins.reading.cells import Cells
from nodalrules_plugins.reading.layout import ITEM, POSTED, POSTED_AT, POSTED_FLAG, SLOT, UNIT, fold
from nodalrules_plugins.reading.stamps import stamps
from nodalrules_plugins.reading.vocabulary import SERVICE, Vocabulary, pattern_of
from nodalrules_plugins.reading.zone import to_utc

_UNIT = "_unit"


class Piece:
    """The rows of one piece of a file under one layout, on their way to being frames."""

    def __init__(self, cells: Cells, times: pl.Series | None, vocabulary: Vocabulary) -> None:
        self.cells, self.layout, self.request = cells, cells.layout, cells.request
        self.report = cells.layout.report or Report("")
        self.vocabulary = vocabulary
        self.times = times
        self.decimals: dict[str, int] = {}

    def frames(self) -> Iterator[pl.DataFrame]:
        layout, report = self.layout, self.report
        frame = self._rows()
        own = [*layout.columns, *layout.sums, *layout.joined]
        keys = [name for name in own if name in self.request.keys]
        numbers = [name for name in own if self.request.columns.get(name, "text") != "text"]
        if report.distinct:
            yield from self._distinct(self._keyed(frame, keys))
        elif numbers or not (layout.spread or layout.stacked or layout.offers):
            yield from self._by_era(self._keyed(frame, keys))
        placing = frame.drop(numbers)
        if layout.spread:
            yield from self._spread(placing)
        if layout.stacked:
            yield from self._stacked(placing)
        if layout.offers:
            yield offers.long(self._keyed(placing, keys), self.cells, self.vocabulary)
        yield from curves.frames(frame, self.cells)

    def _rows(self) -> pl.DataFrame:
        cells, layout = self.cells, self.layout
        columns = [] if self.times is None else [self.times]
        for name, position in layout.columns.items():
            kind = self.request.columns.get(name, "text")
            if kind == "number":
                columns.append(self._number(name, position))
            else:
                column = (values.flags if kind == "flag" else values.texts)(cells, position)
                columns.append(codes.as_meant(column.alias(name), cells, self.vocabulary))
        for name, positions in layout.sums.items():
            parts = pl.DataFrame([self._number(name, at).alias(str(at)) for at in positions])
            columns.append(parts.select(_total(pl.all()).alias(name)).to_series())
        for name, positions in layout.joined.items():
            text = pl.concat_str([pl.lit(cells.text(at)) for at in positions], separator="_")
            columns.append(pl.select(text.alias(name)).to_series())
        if self.report.reissued is not None and self.times is not None:
            columns.append(self._posted().alias(POSTED_AT))
        if ITEM in layout.aids:
            columns.append(cells.text(layout.aids[ITEM]).fill_null("").alias(ITEM))
        return pl.DataFrame([*columns, cells.frame[FILE], cells.frame[ROW]])

    def _number(self, name: str, position: int) -> pl.Series:
        column, places = values.numbers(self.cells, position)
        if places is not None:
            self.decimals[name] = max(places, self.decimals.get(name, 0))
        return column.alias(name)

    def _keyed(self, frame: pl.DataFrame, keys: Sequence[str]) -> pl.DataFrame:
        """The same rows, each of which must have its keys."""
        for name in keys:
            if name in self.layout.columns and frame[name].has_nulls():
                self._refuse_empty(name, self.layout.columns[name], frame[name].is_null())
        return frame

    def _refuse_empty(self, name: str, position: int, rows: pl.Series) -> None:
        self.cells.refuse("missing-key", rows, position, "is empty", f"Every row needs its {name}.")

    def _distinct(self, frame: pl.DataFrame) -> Iterator[pl.DataFrame]:
        """Values that many rows repeat, each once. A row that leaves one empty says nothing."""
        numbers = frame.select(pl.col(pl.Float64)).columns
        for name in numbers:
            rows = frame.drop(set(numbers) - {name}).drop_nulls(name)
            yield rows.unique(pl.exclude(FILE, ROW), keep="first", maintain_order=True)

    def _by_era(self, frame: pl.DataFrame) -> Iterator[pl.DataFrame]:
        """An empty cell is 0, or a column of another era, where the report says so."""
        report = self.report
        if not (report.blank_is_zero or report.absent_if_empty) or frame.is_empty():
            yield frame
            return
        earlier, later = frame.clear(), frame
        if report.changed and self.times is not None:
            is_later = frame[self.times.name] >= self._midnight(report.changed)
            if not is_later.any():
                earlier, later = later, earlier
            elif not is_later.all():
                earlier, later = frame.filter(~is_later), frame.filter(is_later)
        later = later.with_columns(pl.col(_fitting(later, report.blank_is_zero)).fill_null(0))
        for rows in (each for each in (earlier, later) if each.height):
            optional = _fitting(rows, report.absent_if_empty)
            yield rows.drop(name for name in optional if rows[name].null_count() == rows.height)

    def _midnight(self, day: date) -> datetime:
        local = datetime.combine(day, time(), ZoneInfo(self.request.timezone))
        return local.astimezone(ZoneInfo("UTC"))

    def _spread(self, placing: pl.DataFrame) -> Iterator[pl.DataFrame]:
        """A frame for each value of the key, with the columns that it names."""
        cells, layout = self.cells, self.layout
        by = self.report.spread.by if self.report.spread else ""
        slots = cells.text(layout.aids[SLOT])
        self._refuse_empty(by, layout.aids[SLOT], slots.is_null())
        numbers = [self._number(template, at) for template, at in layout.spread.items()]
        rows = placing.drop(by, strict=False).with_columns(slots.alias(SLOT), *numbers)
        if UNIT in layout.aids:
            rows = rows.with_columns(cells.text(layout.aids[UNIT]).alias(_UNIT))
        wanted = {
            fold(name): name for name, kind in self.request.columns.items() if kind == "number"
        }
        unread = []
        for (slot,), group in rows.partition_by(SLOT, as_dict=True, maintain_order=True).items():
            named = {each: wanted.get(fold(self._named(each, slot))) for each in layout.spread}
            names = {template: name for template, name in named.items() if name}
            if not names:
                unread.append(str(slot))
                continue
            self.decimals |= {n: self.decimals[t] for t, n in names.items() if t in self.decimals}
            group = group.drop(named.keys() - names.keys()).rename(names)
            for template, name in names.items():
                group = self._in_own_unit(group, name, layout.spread[template])
            group = group.drop(_UNIT, strict=False)
            yield self._with_other_services(self._own_keys(group))
        if unread and "unread" not in cells.habits.said:
            cells.habits.said.add("unread")
            message = f"Left out the rows of {listing(unread)}, which these rules do not read."
            cells.notes.append(note("rows-unread", message, Place(cells.name), subject=unread))

    def _in_own_unit(self, group: pl.DataFrame, name: str, position: int) -> pl.DataFrame:
        """Converts from the unit of each row, or else of the header, once the name is known."""
        cells, header = self.cells, self.layout.headers[position]
        in_header = units.split(header).unit
        if position in cells.habits.scales or not (in_header or _UNIT in group.columns):
            return group
        stated = pl.lit(in_header, pl.String)
        if _UNIT in group.columns:
            stated = pl.col(_UNIT).replace("-", None).fill_null(stated)
        firsts = group.select(FILE, ROW, stated.alias(_UNIT)).drop_nulls()
        wanted = units.expected(self.request, name, None if self.times is None else self.times.name)
        divisors = {}
        for file, row, written in firsts.unique(_UNIT, keep="first", maintain_order=True).rows():
            place = Place(file, row)
            if (factor := units.scale(written, wanted, name, header, place)) != 1:
                divisors[written] = 1 / factor
                cells.notes.append(units.converted(header, written, name, place))
        if not divisors:
            return group
        group = group.with_columns(pl.col(name) / stated.replace_strict(divisors, default=1.0))
        if name in self.decimals:
            self.decimals[name] = max(0, self.decimals[name] + round(log10(min(divisors.values()))))
        return group

    def _named(self, template: str, slot: str) -> str:
        if SERVICE in template:
            return self.vocabulary.filled(template, slot)
        return template.replace(template[template.index("{") : template.index("}") + 1], slot)

    def _own_keys(self, group: pl.DataFrame) -> pl.DataFrame:
        """A determinant has the keys that its rows fill."""
        for name in (name for name in self.layout.columns if name in group.columns):
            if group[name].null_count() == group.height:
                group = group.drop(name)
            elif name in self.request.keys and group[name].has_nulls():
                empty = group.filter(pl.col(name).is_null())
                rows = self.cells.frame.select(pl.struct(FILE, ROW)).to_series()
                is_empty = rows.is_in(empty.select(pl.struct(FILE, ROW)).to_series().implode())
                self._refuse_empty(name, self.layout.columns[name], is_empty)
        return group

    def _with_other_services(self, group: pl.DataFrame) -> pl.DataFrame:
        """Rows that are added up give 0 for the services that they do not name."""
        if ITEM not in group.columns:
            return group
        codes = self.vocabulary.layouts.services
        names = {each.replace(SERVICE, code) for each in self.layout.spread for code in codes}
        absent = sorted((names & self.request.columns.keys()) - set(group.columns))
        return group.with_columns(pl.lit(0.0).alias(name) for name in absent)

    def _stacked(self, placing: pl.DataFrame) -> Iterator[pl.DataFrame]:
        key, name = self.vocabulary.layouts.service_key or "", self.report.stacked or ""
        parts = [
            placing.with_columns(pl.lit(kind).alias(key), self._number(name, position))
            for kind, position in self.layout.stacked.items()
        ]
        yield pl.concat(parts).drop_nulls(name)

    def _posted(self) -> pl.Series:
        """When each row was posted, by its own cell or else its file's name; null if unknown."""
        cells, aids, zone = self.cells, self.layout.aids, self.request.timezone
        if cells.frame.is_empty():
            return pl.Series(dtype=pl.Int64)
        if POSTED not in aids:
            files = cells.frame[FILE].unique()
            pattern = self.vocabulary.layouts.posted_in_name or "()"
            named = files.cast(pl.String).str.extract(pattern)
            clock = named.str.to_datetime("%Y%m%d.%H%M%S", strict=False)
            utc = clock.dt.replace_time_zone(zone, ambiguous="earliest", non_existent="null")
            return cells.frame[FILE].replace_strict(
                files, utc.dt.epoch("us"), return_dtype=pl.Int64
            )
        written = stamps(cells, aids[POSTED], month_first=True)
        first, second = to_utc(written.micros, zone)
        if POSTED_FLAG in aids:
            is_second = values.flags(cells, aids[POSTED_FLAG]).fill_null(False).to_numpy()
            first = np.where(is_second, second, first)
        return pl.Series(np.where(written.is_utc, written.micros, first))

    def caution(self) -> None:
        """Gives the report's warning, if the rules read what it doubts."""
        caution, cells = self.report.caution, self.cells
        if caution is None or self.times is None or caution.code in cells.habits.said:
            return
        types = [kind for each in self.vocabulary.layouts.services.values() for kind in each]
        named = {self.vocabulary.filled(each, kind) for each in caution.columns for kind in types}
        names = [name for name in self.layout.columns if name in named]
        doubted = self.times.filter(self.times >= self._midnight(caution.since))
        if names and len(doubted):
            cells.habits.said.add(caution.code)
            message = f"{caution.message} This concerns {counted(len(doubted), 'row')}."
            cells.notes.append(
                warning(caution.code, message, Place(cells.name), caution.fix, names)
            )


def _total(parts: pl.Expr) -> pl.Expr:
    """Missing only where every part is."""
    return pl.when(pl.any_horizontal(parts.is_not_null())).then(pl.sum_horizontal(parts))


def _fitting(frame: pl.DataFrame, templates: Sequence[str]) -> list[str]:
    numbers = (name for name, kind in frame.schema.items() if kind == pl.Float64)
    return [name for name in numbers if _fits(name, templates)]


def _fits(name: str, templates: Sequence[str]) -> bool:
    return any(pattern_of(template).fullmatch(fold(name)) for template in templates)
