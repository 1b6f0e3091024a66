"""Downloads the files that a methodology reads, or one report, through the market's client."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from pathlib import Path

import polars as pl

from nodalrules import progress
from nodalrules.clock import parse_moment
from nodalrules.compute.data.request import demand_of
from nodalrules.paths import path_of
from nodalrules.plugin import DownloadedFile, DownloadRequest, MissingDays
from nodalrules.problems import NodalRulesError, Place, Problem, error, listing, suggest, warning
from nodalrules.result import Result
from nodalrules.rules.choice import Rules
from nodalrules.rules.drafts import load_library
from nodalrules.rules.rulebook import Rulebook
from nodalrules.spec.downloads import Catalogue, catalogue_of
from nodalrules.spec.library import Library

_Days = dict[str, tuple[date, date]]
_FILES = pl.Schema(
    {
        **dict.fromkeys(("report", "file", "kind", "service", "outcome"), pl.String()),
        "posted": pl.Datetime("us"),
        "bytes": pl.Int64(),
    }
)
_MISSING = pl.Schema(
    {
        "report": pl.String(),
        "first": pl.Date(),
        "last": pl.Date(),
        "days": pl.Int64(),
        "cause": pl.String(),
    }
)


@dataclass(frozen=True)
class FetchResult(Result):
    """`files` has a row for each file that holds some of the period, and what became of it.

    `missing` has each stretch of days that a report lacks, with the cause. A download or a sign-in
    that failed is an error among the `notes`; whatever else could be got is saved all the same.
    """

    view = "fetch"

    subject: str
    first: date
    last: date
    folder: Path
    dry_run: bool
    files: pl.DataFrame
    missing: pl.DataFrame
    notes: Sequence[Problem]

    @property
    def complete(self) -> bool:
        """Whether no day is missing and nothing failed."""
        return self.missing.is_empty() and not self.failed

    @property
    def failed(self) -> bool:
        return any(each.severity == "error" for each in self.notes)


def fetch(
    subject: str,
    first: str | date,
    last: str | date,
    folder: str | Path,
    *,
    base_url: str | None = None,
    dry_run: bool = False,
    rules: Rules | None = None,
) -> FetchResult:
    """Saves the published files of a methodology or a report, for operating days `first` to `last`.

    `base_url` replaces the scheme and host of every request. Of `rules`, only `specs` and `plugins`
    count. Nothing else in the package uses the network.
    """
    period = _period(first, last)
    target = _destination(path_of(folder))
    rules = Rules(specs=rules.specs, plugins=rules.plugins) if rules else Rules()
    library = load_library(rules)[0]
    catalogue = catalogue_of(library.market_documents(_market_name(library, subject)))
    subject, days = _wanted(catalogue, library, subject, period)
    book = Rulebook(_reading_methodology(catalogue, subject), rules)
    looking = _Looking(book)
    request = DownloadRequest(
        catalogue.reports,
        days,
        target,
        book.clock.zone,
        looking.times_in,
        progress.report,
        any_source=subject in catalogue.needs,
        base_url=base_url,
        dry_run=dry_run,
    )
    try:
        got = book.registry.downloaders.get(catalogue.client or "").download(request)
    except OSError as fault:
        message = f"A file could not be saved: {fault.strerror or fault}."
        fix = "Check the space and the permissions, close it if it is open, and run this again."
        raise error("write-failed", message, Place(str(fault.filename or target)), fix) from fault
    notes = [*got.notes, *looking.notes, *_unread_days(subject, days, period)]
    return FetchResult(
        subject, *period, target, dry_run, _files(got.files), _missing(got.missing), notes
    )


@dataclass
class _Looking:
    """Reads a saved file as a run would, to tell which days it really holds."""

    book: Rulebook
    notes: list[Problem] = field(default_factory=list)

    def times_in(self, file: Path) -> list[datetime] | None:
        market = self.book.market
        request = demand_of([self.book], show=()).request
        try:
            columns = [
                table.frame[name].unique()
                for table in self.book.registry.readers.get(market.reader).read([file], request)
                for name in market.times
                if name in table.frame.columns
            ]
        except NodalRulesError as fault:
            self._say_unchecked(file, f"it cannot be read: {fault.problems[0].message}")
            return None
        if not columns:
            self._say_unchecked(file, "the rules read none of its rows.")
            return None
        local = pl.concat(columns).dt.convert_time_zone(market.clock.zone)
        return local.dt.replace_time_zone(None).to_list()

    def _say_unchecked(self, file: Path, cause: str) -> None:
        message = f"Its days are taken from its name and posting date, because {cause}"
        self.notes.append(warning("days-not-checked", message, Place(str(file))))


def _period(first: str | date, last: str | date) -> tuple[date, date]:
    moments = [parse_moment(each) for each in (first, last)]
    for moment in moments:
        if moment.time() != time():
            message = f"{moment} is a time, but files are fetched by whole operating days."
            raise error("bad-date", message, fix=f"Write {moment.date()}.")
    if moments[1].date() < moments[0].date():
        message = f"The period ends on {moments[1].date()}, before it starts."
        raise error("bad-date", message, fix="Swap --from and --to.")
    return moments[0].date(), moments[1].date()


def _destination(folder: Path) -> Path:
    if folder.exists() and not folder.is_dir():
        fix = "Name a folder; it is made if need be."
        raise error("bad-output", "The output is a file.", Place(str(folder)), fix)
    return folder


def _market_name(library: Library, subject: str) -> str:
    if subject in library.methodologies():
        return library.market(subject).name
    return library.default_market_name()


def _wanted(
    catalogue: Catalogue, library: Library, subject: str, period: tuple[date, date]
) -> tuple[str, _Days]:
    """The subject as the specs spell it, and the days wanted of each report."""
    reports = {name.casefold(): str(name) for name in catalogue.reports}
    if report := reports.get(subject.casefold()):
        return report, {report: period}
    if subject not in catalogue.needs:
        raise _unknown_subject(catalogue, library, subject)
    needs = catalogue.needs[subject]
    days = {name: (max(a, period[0]), min(b, period[1])) for name, (a, b) in needs.items()}
    days = {name: span for name, span in days.items() if span[0] <= span[1]}
    if not days:
        message = f"{subject} reads no published file from {period[0]} to {period[1]}."
        fix = f"`nodalrules timeline {subject}` shows when it is in force."
        raise error("no-rule", message, fix=fix)
    return subject, days


def _unknown_subject(catalogue: Catalogue, library: Library, subject: str) -> NodalRulesError:
    known = f"It can get {listing(catalogue.needs, 30)}, or a report by its id."
    if subject in library.methodologies():
        message = f"The specs name no published report for {subject}."
        return error("nothing-to-fetch", message, fix=known)
    fix = suggest(subject, [*catalogue.needs, *catalogue.reports], known)
    return error("unknown-report", f"There is no methodology or report {subject}.", fix=fix)


def _reading_methodology(catalogue: Catalogue, subject: str) -> str:
    """A methodology whose rules can read the files."""
    if subject in catalogue.needs:
        return subject
    for methodology, needs in catalogue.needs.items():
        if any(subject in (name, catalogue.reports[name].get("yearly")) for name in needs):
            return methodology
    return next(iter(catalogue.needs))


def _unread_days(subject: str, days: _Days, period: tuple[date, date]) -> Iterator[Problem]:
    first, last = min(a for a, _ in days.values()), max(b for _, b in days.values())
    if (first, last) != period:
        message = f"In this period {subject} reads published files only from {first} to {last}."
        yield warning("period-cut", message, subject=[subject])


def _files(files: Sequence[DownloadedFile]) -> pl.DataFrame:
    rows = [
        (each.report, str(each.path), each.kind, each.service, each.outcome, each.posted, each.size)
        for each in files
    ]
    return pl.DataFrame(rows, _FILES, orient="row").sort("report", "posted", "file")


def _missing(missing: Sequence[MissingDays]) -> pl.DataFrame:
    rows = [
        (each.report, each.first, each.last, (each.last - each.first).days + 1, each.cause)
        for each in missing
    ]
    return pl.DataFrame(rows, _MISSING, orient="row").sort("report", "first")
