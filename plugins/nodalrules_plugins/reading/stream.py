"""One pass over the inputs: each source goes to its format, and small files are batched."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle
from os import PathLike
from pathlib import Path

import polars as pl

from nodalrules.plugin import (
    FILE,
    Input,
    NodalRulesError,
    Place,
    Problem,
    ReadRequest,
    Table,
    counted,
    error,
    listing,
    note,
    warning,
)
from nodalrules_plugins.reading import (
    delimited,
    extracts,
    frames,
    parsing,
    replies,
    skimming,
    sources,
)
from nodalrules_plugins.reading.batches import RecordBatch, TextBatch, name_of
from nodalrules_plugins.reading.cells import Cells, Habits, from_rows
from nodalrules_plugins.reading.layout import Layout
from nodalrules_plugins.reading.matching import Matcher
from nodalrules_plugins.reading.records import Records
from nodalrules_plugins.reading.siblings import Siblings
from nodalrules_plugins.reading.sources import Source
from nodalrules_plugins.reading.vocabulary import Vocabulary

FORMATS = "CSV, xlsx, Parquet, XML or JSON"
_PACKED = (".zip", ".gz", ".xlsx", ".parquet")


class Pass:
    """Reads all the inputs of one command, and keeps what is to be said of those left out."""

    def __init__(self, request: ReadRequest, vocabulary: Vocabulary) -> None:
        self.request = request
        self.vocabulary = vocabulary
        self.matcher = Matcher(request, vocabulary)
        self.siblings = Siblings(vocabulary)
        self.pages = replies.Pages()
        self.texts: dict[tuple[bytes, frozenset[str]], TextBatch] = {}
        self.headers: dict[bytes, tuple[str, ...]] = {}
        self.records: dict[int, RecordBatch] = {}
        self.waiting: dict[TextBatch | RecordBatch, None] = {}
        self.unused: dict[tuple[tuple[str, ...], str | None], list[str]] = defaultdict(list)
        self.empty: list[str] = []
        self.turns = cycle(range(request.share[1]))

    def over(self, inputs: Sequence[Input]) -> Iterator[Table]:
        held = extracts.Extracts(self.request, self.vocabulary.layouts.reports)
        yield from held.without(self._inputs(inputs))
        yield from self._joined(held)
        yield from self.siblings.finish()
        batches: list[TextBatch | RecordBatch] = [*self.texts.values(), *self.records.values()]
        for batch in batches:
            batch.habits.settle()
        if self.matcher.has_deferred:
            yield Table("", pl.DataFrame(), has_deferred=True)
        if self._is_first_share:
            self.matcher.check_mapped()
            yield from self._left_out()

    def _inputs(self, inputs: Sequence[Input]) -> Iterator[Table]:
        for number, given in enumerate(inputs, 1):
            if isinstance(given, str | PathLike):
                yield from self._path(given)
            else:
                yield from self._frame(
                    "the frame" if len(inputs) == 1 else f"frame {number}", given
                )
        if missing := self.pages.missing():
            yield self._tolerated(NodalRulesError(*missing))
        if notes := self.pages.changed():
            yield Table("the API's pages", pl.DataFrame(), notes=notes)
        yield from self._flush()

    def _joined(self, held: extracts.Extracts) -> Iterator[Table]:
        try:
            joined = held.joined()
        except NodalRulesError as fault:
            yield self._tolerated(fault)
            return
        if held.notes:
            yield Table("the extracts", pl.DataFrame(), notes=held.notes)
        if joined:
            headers, frame = joined
            name = name_of(frame[FILE].unique(maintain_order=True).to_list())
            layout = self.matcher.layout(headers, Place(name))
            if layout.report and layout.is_wanted:
                layout = replace(layout, report=replace(layout.report, name=held.title))
                habits = Habits("records", stores_numbers=True)
                cells = Cells(name, frame, layout, self.request, habits)
                yield from self._tables(name, layout, [cells])

    @property
    def _is_first_share(self) -> bool:
        """The first share has all that is not a large file which stands alone."""
        return self.request.share[0] == 0

    def _is_for_another_share(self, source: Source, layout: Layout) -> bool:
        if source.is_small or not _stands_alone(layout):
            return not self._is_first_share
        return next(self.turns) != self.request.share[0]

    def _path(self, given: str | Path) -> Iterator[Table]:
        is_empty = True
        for source in sources.walk(given):
            is_empty = False
            try:
                yield from self._source(source)
            except sources.READ_FAULTS as fault:
                raise sources.unreadable(source.name, fault) from fault
            except NodalRulesError as fault:
                if source.is_named or fault.problems[0].code != "no-rows":
                    raise
                yield self._tolerated(fault)
        if is_empty:
            raise error("no-files", "It holds no files.", Place(str(given)))

    def _tolerated(self, fault: NodalRulesError) -> Table:
        """Raises it, unless the files are only being described."""
        if not self.request.surveys:
            raise fault
        notes = [replace(each, severity="warning") for each in fault.problems]
        return Table("the API's replies", pl.DataFrame(), notes=notes)

    def _source(self, source: Source) -> Iterable[Table]:
        if not self._is_first_share and (source.is_small or source.kind not in ("text", "parquet")):
            return ()
        match source.kind:
            case "text":
                return self._text(source)
            case "parquet":
                return self._parquet(source)
            case "workbook":
                return self._workbook(source)
            case "json":
                return self._records(source, replies.records(source, self.pages))
            case "xml":
                from nodalrules_plugins.reading import markup

                return self._records(source, markup.records(source, self.vocabulary.layouts.nested))
        if source.head and sources.has_data_suffix(source.name):
            raise _no_table(source)
        return self._not_data(source)

    def _not_data(self, source: Source) -> list[Table]:
        if source.is_named:
            raise _no_table(source)
        self.unused[(), None].append(source.name)
        return []

    def _no_rows(self, source: Source) -> list[Table]:
        if source.is_named:
            raise error("no-rows", "The file is empty: it has no rows.", Place(source.name))
        self.empty.append(source.name)
        return []

    def _unwanted(self, name: str, layout: Layout, is_named: bool) -> list[Table]:
        if is_named:
            said = _skipped([name], layout.headers, layout.title)
            return [Table(name, pl.DataFrame(), layout.headers, layout.title, notes=[said])]
        self.unused[layout.headers, layout.title].append(name)
        return []

    def _tables(self, name: str, layout: Layout, pieces: Iterable[Cells]) -> Iterator[Table]:
        """The tables of one file. One with no rows still shows its columns."""
        yield from self._flush()
        habits, rows = None, 0
        notes: list[Problem] = []
        for cells in pieces:
            if habits and habits is not cells.habits:
                habits.settle()
            habits, rows = cells.habits, rows + cells.frame.height
            cells.notes[:0], notes = notes, []
            if cells.frame.is_empty():
                notes = cells.notes
            else:
                yield from self.siblings.tables(cells)
        if habits:
            habits.settle()
        if not rows:
            notes.append(warning("no-rows", "It has a header but no rows.", Place(name)))
        if notes:
            empty = from_rows([], len(layout.headers), [], [])
            cells = Cells(name, empty, layout, self.request, Habits(), notes)
            yield from self.siblings.tables(cells)

    def _scan(
        self, name: str, layout: Layout, parts: Iterable[pl.DataFrame], is_named: bool
    ) -> Iterable[Table]:
        if not layout.is_wanted:
            return self._unwanted(name, layout, is_named)
        habits = Habits("frame")
        pieces = (Cells(name, part, layout, self.request, habits) for part in parts)
        return self._tables(name, layout, pieces)

    def _frame(self, name: str, given: object) -> Iterable[Table]:
        layout = self.matcher.layout(frames.headers(given), Place(name))
        return self._scan(name, layout, frames.pieces(given, layout, name), True)

    def _parquet(self, source: Source) -> Iterator[Table]:
        name = source.name
        try:
            given = source.path or source.stream.read()
            scan = pl.scan_parquet(given, glob=False, hive_partitioning=False)
            layout = self.matcher.layout(scan.collect_schema(), Place(name))
            if self._is_for_another_share(source, layout):
                yield from _left_to_others(name, layout)
                return
            yield from self._scan(name, layout, frames.slices(scan, layout, name), source.is_named)
        except pl.exceptions.PolarsError as fault:
            raise sources.unreadable(name, fault) from fault

    def _text(self, source: Source) -> Iterable[Table]:
        line, _, body = source.head.partition(b"\n") if source.is_small else (b"", b"", b"")
        batch = self.texts.get(self._kind(line, source)) if line in self.headers else None
        dialect = batch.dialect if batch else delimited.sniff(source, self.matcher)
        if dialect is None:
            return self._no_rows(source)
        layout = dialect.layout
        if self._is_for_another_share(source, layout):
            return _left_to_others(source.name, layout)
        if not batch and body and dialect.is_plain(line) and (layout.clock or layout.report):
            self.headers[line] = layout.headers
            batch = self.texts[self._kind(line, source)] = TextBatch(dialect, self.request)
        if not layout.is_wanted:
            if not layout.report and source.name.lower().endswith(_PACKED):
                raise _no_table(source)
            return self._unwanted(source.name, layout, source.is_named)
        if batch and batch.can_take(body) and (body := body.rstrip(b"\r\n")):
            batch.add(source.name, body + b"\n", len(body))
            return self._wait(batch)
        quickly: parsing.Parser = parsing.if_clean
        if self.request.span and _stands_alone(layout):
            quickly = partial(skimming.skim, self.vocabulary.knows_hours)
        pieces = delimited.pieces(source, dialect, self.matcher, quickly)
        return self._tables(source.name, layout, pieces)

    def _kind(self, line: bytes, source: Source) -> tuple[bytes, frozenset[str]]:
        """Small files are read together if their first lines and their names say the same."""
        return line, self.vocabulary.signs(self.headers[line], source.name)

    def _records(self, source: Source, found: Iterable[Records]) -> Iterator[Table]:
        is_used = False
        others: list[Layout] = []
        for records in found:
            layout = self.matcher.layout(records.headers, Place(records.name))
            if not layout.is_wanted:
                others.append(layout)
                continue
            is_used = True
            if id(layout) not in self.records:
                self.records[id(layout)] = RecordBatch(layout, self.request)
            batch = self.records[id(layout)]
            batch.add(records.name, records, len(records.rows) * len(records.headers))
            yield from self._wait(batch)
        if is_used:
            return
        if not others:
            yield from self._no_rows(source) if source.kind == "xml" else self._not_data(source)
        elif (widest := max(others, key=lambda each: len(each.headers))).headers:
            yield from self._unwanted(source.name, widest, source.is_named)
        else:
            yield from self._no_rows(source)

    def _workbook(self, source: Source) -> Iterator[Table]:
        from nodalrules_plugins.reading import workbook

        has_shown = is_used = False
        others: list[workbook.Sheet] = []
        for sheet in workbook.sheets(source, self.matcher):
            cells = sheet.cells
            if cells and cells.frame.height and not (sheet.is_hidden and has_shown):
                is_used, has_shown = True, has_shown or not sheet.is_hidden
                yield from self._tables(cells.name, sheet.layout, [cells])
            else:
                others.append(sheet)
        if is_used:
            if notes := workbook.left_out(source.name, others):
                yield Table(source.name, pl.DataFrame(), notes=notes)
        elif bare := next((each for each in others if each.cells), None):
            yield from self._tables(source.name, bare.layout, [])
        elif others:
            widest = max((each.layout for each in others), key=lambda each: len(each.headers))
            yield from self._unwanted(source.name, widest, source.is_named)
        else:
            yield from self._no_rows(source)

    def _wait(self, batch: TextBatch | RecordBatch) -> Iterable[Table]:
        self.waiting[batch] = None
        return self._flush() if batch.is_full else ()

    def _flush(self) -> Iterator[Table]:
        """All batches go together, so that no layout's rows lag far behind the others'."""
        batches, self.waiting = self.waiting, {}
        for batch in batches:
            yield from batch.flush(self.siblings)

    def _left_out(self) -> Iterator[Table]:
        if self.empty:
            message = f"Found no rows in {listing(self.empty, most=3)}."
            said = warning("no-rows", message, Place(self.empty[0]), "A download may have failed.")
            yield Table(name_of(self.empty), pl.DataFrame(), notes=[said])
        for (headers, title), files in self.unused.items():
            notes = [_skipped(files, headers, title)]
            yield Table(name_of(files), pl.DataFrame(), headers, title, notes=notes)


def _stands_alone(layout: Layout) -> bool:
    """Whether what its rows mean is known without the rows of other files."""
    report = layout.report
    waits = report and (report.reissued is not None or report.sum_over or report.looks_ahead)
    return layout.is_wanted and not waits and not (report and report.extract)


def _left_to_others(name: str, layout: Layout) -> list[Table]:
    """Shows only the file's kind of time, which a note on the other files may depend on."""
    return [Table(name, pl.DataFrame(schema=[layout.clock.name]))] if layout.clock else []


def _no_table(source: Source) -> Exception:
    fix = f"Give {FORMATS}. If it was downloaded, the download may have failed."
    return error("unknown-format", "It holds no table.", Place(source.name), fix)


def _skipped(files: Sequence[str], headers: Sequence[str], title: str | None) -> Problem:
    what = "no column that these rules use" if headers else "no data that this reader knows"
    known = f" ({title})" if title else ""
    message = f"Left out {counted(len(files), 'file')}{known} with {what}."
    return note("file-skipped", message, Place(files[0]))
