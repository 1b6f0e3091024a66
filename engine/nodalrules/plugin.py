"""What a plugin imports: the hook marker and the named items that hooks return.

Importing this module is cheap. A plugin should import its heavy libraries inside the callables
it registers, because every plugin is loaded at start-up.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeAlias

import pluggy

from nodalrules import filing
from nodalrules.layouts import Layouts, Report
from nodalrules.paths import paths_of
from nodalrules.problems import (
    NodalRulesError,
    Place,
    Problem,
    Severity,
    counted,
    error,
    listing,
    note,
    suggest,
    warning,
)
from nodalrules.recurring import Recurring

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    import polars as pl
    from numpy.typing import NDArray

    from nodalrules import document
    from nodalrules.document import Document

__all__ = [
    "FILE",
    "ROW",
    "Argument",
    "Calendar",
    "Check",
    "CheckInput",
    "ColumnType",
    "Definition",
    "Document",
    "DownloadRequest",
    "DownloadedFile",
    "Downloader",
    "Downloads",
    "FilingReader",
    "Function",
    "Input",
    "Layouts",
    "MissingDays",
    "NodalRulesError",
    "Output",
    "Place",
    "Problem",
    "ReadRequest",
    "Reader",
    "Recurring",
    "Report",
    "Severity",
    "Shape",
    "Solution",
    "Solver",
    "SolverInput",
    "Table",
    "Writer",
    "bundled_layouts",
    "counted",
    "document",
    "error",
    "filing",
    "hookimpl",
    "listing",
    "note",
    "paths_of",
    "suggest",
    "warning",
]

hookimpl = pluggy.HookimplMarker("nodalrules")

Input: TypeAlias = "str | Path | pl.DataFrame | pl.LazyFrame | pd.DataFrame"
# How many tables a format holds: only the first, a sheet for each, or any number of any size.
Shape = Literal["one table", "sheets", "any"]
ColumnType = Literal["number", "text", "flag"]

FILE = "_file"
ROW = "_row"


@dataclass(frozen=True)
class Function:
    """A row-by-row function over float64 arrays or scalars, where NaN means missing.

    `takes` has one unit an argument and `gives` is the result's. A lower-case letter in angle
    brackets, such as `<u>`, stands for any one unit. `bounds` and `slopes` (per argument: 1 never
    falls, -1 never rises, 0 unknown) are what a proof may assume about the function. It has a
    value strictly inside `domain` (an interval an argument); with `bounds` alone, everywhere.
    One that rounds gives `within`, the furthest that its value lies from its first argument.
    """

    name: str
    call: Callable[..., Any]
    takes: tuple[str, ...]
    gives: str = "1"
    description: str = ""
    bounds: tuple[float, float] | None = None
    slopes: tuple[int, ...] = ()
    domain: tuple[tuple[float, float], ...] = ()
    within: float | None = None


@dataclass(frozen=True)
class Calendar:
    """A property of the local clock hour, used as a table's axis or called as `name()`.

    `call` maps local hours to positions in `labels`. It may be given every hour of a year.
    """

    name: str
    labels: tuple[str, ...] | tuple[int, ...]
    call: Callable[[NDArray[np.datetime64]], NDArray[np.int64]]
    description: str = ""


@dataclass(frozen=True)
class SolverInput:
    """The arguments that a spec gives a solver, for the rows of one era.

    `tables` has a frame for each grain among the arguments: the grain's time (UTC) and keys, then
    one column an argument, sorted by time and keys. Missing values are null. Arguments that are
    the same on all rows are in `constants`, and are None where missing. A solver that
    works by day may be given some days of several. Unless it `is_whole`, it should note the rows
    that it cannot solve, and not raise an error because they are all that it was given.
    """

    tables: Mapping[str, pl.DataFrame]
    constants: Mapping[str, Any]
    timezone: str
    is_whole: bool = True


@dataclass(frozen=True)
class Solution:
    """A frame for each grain with outputs: its time and keys, then one column an output.

    A note that counts the times it holds at goes in `recurring`, to be said once for all batches.
    """

    tables: Mapping[str, pl.DataFrame]
    notes: Sequence[Problem] = ()
    recurring: Sequence[Recurring] = ()


@dataclass(frozen=True)
class Argument:
    """One argument that a solver takes, against which specs are checked when they link.

    A `*` in `name` stands for any text. `unit` is written as a Function's, and implies a number.
    `grain` names the finest rows that it may vary by, or several such; a coarser value or a
    constant fits too. None allows any. A spec must state a `required` argument. One that
    `may_be_absent` is None where the files lack it, as if the spec listed it under `optional`.
    """

    CONSTANT: ClassVar[str] = ""

    name: str
    unit: str | None = None
    grain: str | tuple[str, ...] | None = None
    required: bool = False
    type: ColumnType | None = None
    may_be_absent: bool = False
    description: str = ""


@dataclass(frozen=True)
class Solver:
    """A function of whole tables, such as an optimisation or an estimator.

    `by_day` promises that no day's rows affect another's, so a large input may be cut into days.
    With `by_time` too, no time's rows affect another's, so it may be given part of a day.
    A `*` in an output's name stands for any text. With no `arguments` declared, it takes any.
    With `categorical_keys`, text keys come as Categorical, in a quarter of the memory of String.
    """

    name: str
    call: Callable[[SolverInput], Solution]
    outputs: tuple[str, ...]
    description: str = ""
    by_day: bool = False
    arguments: tuple[Argument, ...] = ()
    categorical_keys: bool = False
    by_time: bool = False


@dataclass(frozen=True)
class ReadRequest:
    """What the rules can use, so that a reader may leave the other columns unread.

    `times` maps each time column to its period (`15min`, `1h`, `1d`, `1mo`, `1y`), or to None for
    instants. `columns` includes the `keys`. `aliases` maps other headers to columns as the specs
    give them; `mapped` maps columns (times too) to the user's own headers, and wins.
    `stamp_zone` is the zone of stamps without an offset, where the user has named one.
    `layouts` is what the specs say of the market's files, if anything. `units` has each number
    column's unit, by the time column of its rows. With `surveys`, the files are only being
    described, so a reply that is empty or lacks pages is a warning.


    A reader may ignore `span`, the only times (microseconds, UTC) whose rows are likely to be used.
    `share` and `deferred` are set only for a reader that `takes_hints`.
    """

    timezone: str
    times: Mapping[str, str | None]
    keys: tuple[str, ...]
    columns: Mapping[str, ColumnType]
    aliases: Mapping[str, str] = field(default_factory=dict)
    mapped: Mapping[str, str] = field(default_factory=dict)
    wants_decimals: bool = False
    stamp_zone: str | None = None
    layouts: Layouts | None = None
    surveys: bool = False
    units: Mapping[str, Mapping[str | None, str]] = field(default_factory=dict)
    span: tuple[int, int] | None = None
    share: tuple[int, int] = (0, 1)
    deferred: Mapping[str, ColumnType] = field(default_factory=dict)


def bundled_layouts(market: str) -> Layouts:
    """What the bundled specs say of a market's files, for a request that has no layouts."""
    from nodalrules.spec.library import Library

    return Library().layouts(market) or Layouts()


@dataclass(frozen=True)
class Table:
    """Rows with one layout: a file, part of a large one, or many small ones.

    `frame` has at most one time column (Datetime, microseconds, UTC, never null) and the requested
    columns that the source has: Float64, Boolean, or String or Categorical, with null for an empty
    cell. FILE (Categorical or Enum) and ROW (UInt32) say where each row stood. `decimals` gives
    the most decimal places written in each number column, where that was asked for and is known.
    With `corrects`, its values replace those that other tables give for the same rows.
    It `is_skimmed` if it stands for more rows, all of them outside the request's `span`.
    """

    name: str
    frame: pl.DataFrame
    headers: tuple[str, ...] = ()
    report: str | None = None
    decimals: Mapping[str, int] = field(default_factory=dict)
    notes: Sequence[Problem] = ()
    corrects: bool = False
    is_skimmed: bool = False
    has_deferred: bool = False


@dataclass(frozen=True)
class Reader:
    """Turns files, folders and frames into tables. A market's spec names its reader.

    One that `takes_hints` does two more things. It reads only the request's `share` of the files,
    one of several counted from 0, which together give every row and note once; if it raises an
    error, one share is tried. And if a file has a column that is `deferred`, it leaves that unread
    and marks any one table `has_deferred`, so that the files can be read again if need be.
    """

    name: str
    read: Callable[[Sequence[Input], ReadRequest], Iterator[Table]]
    description: str = ""
    takes_hints: bool = False


@dataclass(frozen=True)
class Output:
    """What a command produced. The first table is the one that single-table formats hold.

    A format for people is written from `document` alone, and one for programs from `tables`,
    `summary` and `notes`. Times in `tables` are zone-aware, and `summary` is plain JSON data.
    `result` is the object that the Python API returned, and `present` makes the document.
    """

    command: str
    methodology: str
    tables: Mapping[str, pl.DataFrame]
    notes: Sequence[Problem] = ()
    summary: Mapping[str, Any] = field(default_factory=dict)
    result: object = None
    command_line: str = ""
    inputs: Sequence[Path] = ()
    present: Callable[[Output], Document] | None = field(default=None, repr=False, compare=False)

    @cached_property
    def document(self) -> Document:
        """The whole report. It is made when first asked for."""
        from nodalrules.document import plain_document

        if self.present:
            return self.present(self).at_depth("full")
        title = ": ".join(filter(None, [self.methodology, self.command]))
        return plain_document(title, self.tables, str(self.summary.get("finding", "")), self.notes)

    def pieces(self, name: str) -> Iterator[pl.DataFrame]:
        """One table in one or more frames with the same columns. A large one stays on disk."""
        from nodalrules.tables import pieces_of

        return pieces_of(self.tables, name)


@dataclass(frozen=True)
class Writer:
    """Writes an output to a path. `name` is the file extension that chooses it, with no dot."""

    name: str
    write: Callable[[Output, Path], None]
    description: str = ""
    shape: Shape = "any"


@dataclass(frozen=True)
class Definition:
    """An entry as a check sees it. `kind` is input, parameter or variable.

    `formula` also holds a parameter's value, and is empty where the entry has neither. `changed`
    marks an entry that the specs being validated state.
    """

    name: str
    kind: str
    formula: str
    uses: tuple[str, ...]
    unit: str
    grain: str | None
    description: str
    citation: str
    provenance: str
    revision: str
    place: Place
    changed: bool


@dataclass(frozen=True)
class CheckInput:
    """One methodology under one set of rules, which have no fault of form.

    `evaluate(names, given={}, at=None)` works like a spec's example: it returns the value of each
    name, with None for missing.
    """

    methodology: str
    version: str
    entries: Mapping[str, Definition]
    evaluate: Callable[..., Mapping[str, Any]]


@dataclass(frozen=True)
class Check:
    """A rule of the house that `validate` applies to each set of rules that it looks at."""

    name: str
    call: Callable[[CheckInput], Iterable[Problem]]
    description: str = ""


@dataclass(frozen=True)
class DownloadRequest:
    """Asks for the first to last operating `days` of each report, saved under `folder`.

    `reports` has the facts that the market's specs give about every report. With `any_source`,
    another report that holds the same rows will do. `times_in` reads a saved file and returns its
    rows' local times, or None if it cannot. `progress` takes a task, the count done and the total.
    """

    reports: Mapping[str, Mapping[str, Any]]
    days: Mapping[str, tuple[date, date]]
    folder: Path
    timezone: str
    times_in: Callable[[Path], Sequence[datetime] | None]
    progress: Callable[[str, int, int], None]
    any_source: bool = False
    base_url: str | None = None
    dry_run: bool = False


@dataclass(frozen=True)
class DownloadedFile:
    """One published file. `outcome` is saved, replaced, present, failed or would get."""

    report: str
    path: Path
    kind: str
    service: str
    outcome: str
    posted: datetime
    size: int | None


@dataclass(frozen=True)
class MissingDays:
    """Consecutive operating days that a report lacks, for one cause."""

    report: str
    first: date
    last: date
    cause: str


@dataclass(frozen=True)
class Downloads:
    """What a downloader did. A failure is an error among the `notes`, so that the rest is kept."""

    files: Sequence[DownloadedFile]
    missing: Sequence[MissingDays] = ()
    notes: Sequence[Problem] = ()


@dataclass(frozen=True)
class Downloader:
    """Gets a market's published files for `fetch`. The market's spec names it as its client."""

    name: str
    download: Callable[[DownloadRequest], Downloads]
    description: str = ""


def __getattr__(name: str) -> Any:
    """The blocks of a document are loaded only for a writer that asks for them."""
    if name not in ("document", "Document"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = import_module("nodalrules.document")
    return module if name == "document" else module.Document


@dataclass(frozen=True)
class FilingReader:
    """Reads a revision request, for `validate` and `new`, from files with these `suffixes`."""

    name: str
    read: Callable[[Path, filing.Notation], filing.Filing]
    suffixes: tuple[str, ...]
    description: str = ""
