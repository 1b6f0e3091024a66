"""Readers of a market's files, and of the documents in which revisions are filed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from nodalrules.layouts import Layouts
from nodalrules.problems import (
    Problem,
)

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

    from nodalrules import filing


Input: TypeAlias = "str | Path | pl.DataFrame | pl.LazyFrame | pd.DataFrame"
ColumnType = Literal["number", "text", "flag"]

FILE = "_file"
ROW = "_row"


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
class FilingReader:
    """Reads a revision request, for `validate` and `new`, from files with these `suffixes`."""

    name: str
    read: Callable[[Path, filing.Notation], filing.Filing]
    suffixes: tuple[str, ...]
    description: str = ""
