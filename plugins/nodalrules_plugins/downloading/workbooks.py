"""Gets the yearly workbooks that hold a period, and looks at which days they really hold."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from zoneinfo import ZoneInfo

from nodalrules_plugins.downloading.coverage import Coverage
from nodalrules_plugins.downloading.reports import DAY, Document, Report, midnight
from nodalrules_plugins.downloading.transfers import Service, Transfers

# A row may stand for an interval, or be a run that an outage left standing.
_LONGEST_WAIT = timedelta(minutes=30)
# A growing workbook is posted weekly, so it can stop some days short of its posting.
_LONGEST_DELAY = 14 * DAY


@dataclass
class WorkbookDays:
    """`spoken_for` are the days before a workbook's posting, whether or not it has their rows.

    `tail` are those of them after its last row, which single postings may still supply.
    """

    held: set[date] = field(default_factory=set)
    partial: set[date] = field(default_factory=set)
    spoken_for: set[date] = field(default_factory=set)
    tail: set[date] = field(default_factory=set)
    listed: set[date] = field(default_factory=set)


def newest(report: Report, documents: Iterable[Document], days: Sequence[date]) -> list[Document]:
    """The latest posting of each workbook that has some of the days."""
    by_title: dict[str, Document] = {}
    for document in sorted(documents, key=lambda each: (each.posted, each.id)):
        if not document.is_xml_twin and _days_of(report, document, days):
            by_title[document.title.casefold()] = document
    return sorted(by_title.values(), key=lambda each: (each.year, each.title))


def get_workbooks(
    transfers: Transfers,
    service: Service,
    documents: Sequence[Document],
    days: Sequence[date],
    found: WorkbookDays,
) -> None:
    request, report = transfers.request, transfers.report
    for done, document in enumerate(documents):
        request.progress(f"{report.id}, yearly workbooks", done, len(documents))
        own = _days_of(report, document, days)
        found.listed.update(own)
        due = {day for day in own if day < document.posted.date()}
        file = transfers.get(service, document) if due else None
        if file is None and not request.dry_run:
            continue
        found.spoken_for |= due
        times = request.times_in(file) if file else None
        if times is None:
            found.held |= due
            continue
        coverage = Coverage(report, ZoneInfo(request.timezone))
        coverage.add_rows(times)
        held = {day for day in due if coverage.is_whole(day, _LONGEST_WAIT)}
        found.partial |= {day for day in due - held if coverage.has_any(day)}
        last = max(times, default=midnight(date.min))
        found.held |= held
        recent = max(last.date(), document.posted.date() - _LONGEST_DELAY)
        found.tail |= {day for day in due - held if day >= recent}


def _days_of(report: Report, document: Document, days: Sequence[date]) -> list[date]:
    parts = [part for part in report.parts if part.names(document)]
    year = document.year
    return [day for day in days if day.year == year and all(part.meets(day, day) for part in parts)]
