"""Tables that wait for the end of the pass: those that are posted again, or are added up."""

from __future__ import annotations

import io
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import IO

import polars as pl

from nodalrules.plugin import FILE, ROW, Layouts, Place, Problem, Table, counted, error, note
from nodalrules_plugins.reading.layout import ITEM, POSTED_AT, SLOT

_HELD_ROWS = 1_000_000
_NTH = "_nth"


class _Postings:
    """The tables of one report, less the rows that a later posting replaces.

    Only the latest posting time of each slot stays in memory once the rows are many.
    """

    def __init__(self, keys: tuple[str, ...]) -> None:
        self.by = ("time", *keys, SLOT)
        self.latest: list[pl.DataFrame] = []
        self.waiting: list[tuple[Table, int]] = []
        self.room = _HELD_ROWS
        self.file: IO[bytes] | None = None

    def add(self, table: Table) -> None:
        self.latest.append(self._latest_of(self._slots(table.frame)))
        self.room -= table.frame.height
        if self.room >= 0:
            self.waiting.append((table, 0))
            return
        packed = table.frame.write_ipc_stream(None, compression="lz4").getvalue()
        self.file = self.file or tempfile.TemporaryFile()  # noqa: SIM115 - closed on release
        self.file.write(packed)
        self.waiting.append((replace(table, frame=pl.DataFrame()), len(packed)))

    def _slots(self, frame: pl.DataFrame) -> pl.DataFrame:
        keys = (
            (pl.col(key) if key in frame.columns else pl.lit("")).cast(pl.Categorical).alias(key)
            for key in self.by[1:]
        )
        return frame.select(pl.selectors.datetime().alias("time"), *keys, POSTED_AT)

    def _latest_of(self, slots: pl.DataFrame) -> pl.DataFrame:
        return slots.group_by(self.by).agg(pl.col(POSTED_AT).max())

    def _tables(self) -> Iterator[Table]:
        with self.file or io.BytesIO() as file:
            file.seek(0)
            for table, size in self.waiting:
                yield replace(table, frame=pl.read_ipc_stream(file.read(size))) if size else table

    def release(self) -> Iterator[Table]:
        latest = self._latest_of(pl.concat(self.latest)).rename({POSTED_AT: "latest"})
        first, dropped = self.waiting[0][0], 0
        for table in self._tables():
            joined = self._slots(table.frame).join(latest, self.by, "left", maintain_order="left")
            is_old = (joined[POSTED_AT] < joined["latest"]).fill_null(False)
            dropped += int(is_old.sum())
            kept = _bare(replace(table, frame=table.frame.filter(~is_old)))
            if kept.frame.height or kept.notes:
                yield kept
        if dropped:
            message = f"Left out {counted(dropped, 'row')} of {first.report}"
            message += " that a later posting for the same time replaces."
            said = replace(note("superseded", message, Place(first.name)), rows=dropped)
            yield Table(first.name, pl.DataFrame(), notes=[said])


def _bare(table: Table) -> Table:
    return replace(table, frame=table.frame.drop(POSTED_AT, SLOT, strict=False))


class _Items:
    """The tables of one report whose rows are added up. A file that comes twice counts once."""

    def __init__(self) -> None:
        self.tables: list[Table] = []

    def add(self, table: Table) -> None:
        self.tables.append(table)

    def release(self) -> Iterator[Table]:
        frame = pl.concat([each.frame for each in self.tables], how="diagonal_relaxed")
        amounts = [name for name, kind in frame.schema.items() if kind == pl.Float64]
        item = [name for name in frame.columns if name not in (*amounts, FILE, ROW)]
        frame = frame.with_columns(
            pl.col(amounts).fill_null(0), pl.int_range(pl.len()).over(*item, FILE).alias(_NTH)
        ).unique([*item, _NTH, *amounts], keep="first", maintain_order=True)
        if (clashing := frame.filter(frame.select(*item, _NTH).is_duplicated())).height:
            raise _clash(clashing.sort(*item, _NTH, maintain_order=True))
        keys = [name for name in item if name not in (ITEM, SLOT)]
        totals = frame.group_by(keys, maintain_order=True).agg(
            pl.col(amounts).sum(), pl.col(FILE, ROW).first()
        )
        notes: list[Problem] = [each for table in self.tables for each in table.notes]
        decimals = {name: n for table in self.tables for name, n in table.decimals.items()}
        yield replace(self.tables[0], frame=totals, notes=tuple(notes), decimals=decimals)


def _clash(rows: pl.DataFrame) -> Exception:
    first, second = (Place(*row) for row in rows.select(FILE, ROW).head(2).iter_rows())
    message = f"{rows[ITEM][0]} is given twice for one hour, with another amount at {first}."
    return error("conflicting-rows", message, second, "Remove the wrong copy.", [rows[ITEM][0]])


def settled(tables: Iterable[Table], layouts: Layouts) -> Iterator[Table]:
    """The same tables, except that those with posting times or items wait until the end."""
    keys = {report.name: report.reissued for report in layouts.reports if report.reissued}
    held: dict[str | None, _Postings | _Items] = {}
    for table in tables:
        columns = table.frame.columns
        if POSTED_AT in columns and not table.frame[POSTED_AT].count():
            # With no posting time, it neither replaces rows nor is replaced.
            yield _bare(table)
        elif POSTED_AT in columns:
            held.setdefault(table.report, _Postings(keys.get(table.report or "", ()))).add(table)
        elif ITEM in columns:
            held.setdefault(table.report, _Items()).add(table)
        elif SLOT in columns:
            yield _bare(table)
        else:
            yield table
    for each in held.values():
        yield from each.release()
