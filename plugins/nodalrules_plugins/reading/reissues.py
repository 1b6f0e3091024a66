"""Tables that wait for the end of the pass: those that are posted again, or are added up."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

import polars as pl

from nodalrules.plugin import FILE, ROW, Layouts, Place, Problem, Table, counted, error, note
from nodalrules_plugins.reading.layout import ITEM, POSTED_AT, SLOT

_PRUNE_ROWS = 1_000_000
_NTH = "_nth"


class _Postings:
    """The tables of one report, less the rows that a later posting replaces."""

    def __init__(self, keys: tuple[str, ...]) -> None:
        self.keys = (*keys, SLOT)
        self.tables: list[Table] = []
        self.dropped = 0
        self.room = _PRUNE_ROWS

    def add(self, table: Table) -> None:
        self.tables.append(table)
        self.room -= table.frame.height
        if self.room < 0:
            self._prune()
            self.room = max(_PRUNE_ROWS, sum(each.frame.height for each in self.tables))

    def _slot(self, frame: pl.DataFrame) -> pl.DataFrame:
        keys = (
            (pl.col(key) if key in frame.columns else pl.lit("")).cast(pl.String).alias(key)
            for key in self.keys
        )
        return frame.select(pl.selectors.datetime().alias("time"), *keys, POSTED_AT)

    def _prune(self) -> None:
        by = ["time", *self.keys]
        slots = [self._slot(each.frame) for each in self.tables]
        latest = pl.concat(slots).group_by(by).agg(latest=pl.col(POSTED_AT).max())
        for at, (table, slot) in enumerate(zip(self.tables, slots, strict=True)):
            joined = slot.join(latest, by, "left", maintain_order="left")
            is_old = (joined[POSTED_AT] < joined["latest"]).fill_null(False)
            self.dropped += int(is_old.sum())
            self.tables[at] = replace(table, frame=table.frame.filter(~is_old))

    def release(self) -> Iterator[Table]:
        self._prune()
        first = self.tables[0]
        if self.dropped:
            message = f"Left out {counted(self.dropped, 'row')} of {first.report}"
            message += " that a later posting for the same time replaces."
            said = replace(note("superseded", message, Place(first.name)), rows=self.dropped)
            self.tables[0] = replace(first, notes=(*first.notes, said))
        for table in self.tables:
            if table.frame.height or table.notes:
                yield replace(table, frame=table.frame.drop(POSTED_AT, SLOT, strict=False))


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
        if POSTED_AT in columns:
            held.setdefault(table.report, _Postings(keys.get(table.report or "", ()))).add(table)
        elif ITEM in columns:
            held.setdefault(table.report, _Items()).add(table)
        elif SLOT in columns:
            yield replace(table, frame=table.frame.drop(SLOT))
        else:
            yield table
    for each in held.values():
        yield from each.release()
