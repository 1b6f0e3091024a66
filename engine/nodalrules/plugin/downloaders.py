"""Downloaders of a market's published files, for `fetch`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any

from nodalrules.problems import (
    Problem,
)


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
