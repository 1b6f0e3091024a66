"""Gets each wanted report from its cheapest source, and judges every day of the period."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime
from zoneinfo import ZoneInfo

from nodalrules.plugin import DownloadRequest, Downloads, MissingDays, Problem
from nodalrules_plugins.downloading.coverage import Coverage, spans
from nodalrules_plugins.downloading.postings import Postings
from nodalrules_plugins.downloading.reports import Report, Rhythm, days_from, midnight
from nodalrules_plugins.downloading.services import NoAccessError, OpenListing, PublicApi
from nodalrules_plugins.downloading.transfers import Service, Transfers
from nodalrules_plugins.downloading.web import RequestError, Web
from nodalrules_plugins.downloading.workbooks import WorkbookDays, get_workbooks, newest


def download(request: DownloadRequest) -> Downloads:
    web = Web(request.base_url)
    with web.client:
        client = _Client(request, web)
        for report, (first, last) in request.days.items():
            client.get(client.report(report), first, last)
    transfers = client.transfers.values()
    problems = [*client.problems, *(each for one in transfers for each in one.problems)]
    return Downloads(
        [file for each in transfers for file in each.files.values()],
        client.missing,
        [replace(each, message=web.without_secrets(each.message)) for each in problems],
    )


class _Client:
    """One run of downloads. A service that fails is reported, and the rest goes on."""

    def __init__(self, request: DownloadRequest, web: Web) -> None:
        self.request, self.zone = request, ZoneInfo(request.timezone)
        self.open, self.api = OpenListing(web, self.zone), PublicApi(web, self.zone)
        self.now = datetime.now(self.zone).replace(tzinfo=None)
        self.transfers: dict[str, Transfers] = {}
        self.missing: list[MissingDays] = []
        self.problems: list[Problem] = []

    def report(self, name: str) -> Report:
        return Report.of(name, self.request.reports[name])

    def get(self, report: Report, first: date, last: date) -> None:
        period = days_from(first, last)
        causes = {day: "before the report began" for day in period if day < report.first}
        causes |= {day: "not posted yet" for day in period if midnight(day) + report.lag > self.now}
        days = [day for day in period if day not in causes]
        books = WorkbookDays()
        if report.rhythm is Rhythm.YEARLY:
            self._get_workbooks(report, days, books, is_needed=True)
        elif report.yearly and self.request.any_source:
            self._get_workbooks(self.report(report.yearly), days, books, is_needed=False)
        coverage = Coverage(report, self.zone)
        rest = [day for day in days if day not in books.spoken_for or day in books.tail]
        if rest and report.rhythm is not Rhythm.YEARLY:
            self._get_postings(report, rest, coverage, books)
        if report.rhythm is Rhythm.STANDING and not coverage.times:
            causes |= dict.fromkeys(days, "no file")
        if report.rhythm not in (Rhythm.OCCASIONAL, Rhythm.STANDING):
            causes |= {day: cause for day in days if (cause := _lack(day, coverage, books))}
        for cause in dict.fromkeys(causes.values()):
            stretches = spans(day for day in causes if causes[day] == cause)
            self.missing += [MissingDays(report.id, *span, cause) for span in stretches]

    def _transfers(self, report: Report) -> Transfers:
        if report.id not in self.transfers:
            self.transfers[report.id] = Transfers(self.request, report)
        return self.transfers[report.id]

    def _get_workbooks(
        self, report: Report, days: Sequence[date], books: WorkbookDays, is_needed: bool
    ) -> None:
        """Unless they are needed, the API's are only tried: postings can take their place."""
        if not (days := [day for day in days if day >= report.first]):
            return
        transfers = self._transfers(report)
        with self._using(self.open, report):
            listed = newest(report, self.open.documents(report), days)
            get_workbooks(transfers, self.open, listed, days, books)
        if unlisted := [day for day in days if day not in books.listed]:
            with self._using(self.api, report, "error" if is_needed else None):
                listed = newest(report, self.api.postings(report, None), unlisted)
                get_workbooks(transfers, self.api, listed, unlisted, books)

    def _get_postings(
        self, report: Report, days: Sequence[date], coverage: Coverage, books: WorkbookDays
    ) -> None:
        postings = Postings(self._transfers(report), coverage)
        with self._using(self.open, report):
            postings.from_open_listing(self.open, days)
        if not (days := postings.beyond_open_listing(days)):
            return
        # A day that the open listing reaches and lacks is most likely not at ERCOT at all.
        is_needed = report.rhythm is not Rhythm.OCCASIONAL and any(
            midnight(day) + report.lag < postings.listed_since
            and not (coverage.has_any(day) or day in books.spoken_for)
            for day in days
        )
        with self._using(self.api, report, "error" if is_needed else "warning"):
            postings.from_api(self.api, days)

    @contextmanager
    def _using(
        self, service: Service, report: Report, severity: str | None = "error"
    ) -> Iterator[None]:
        """Turns a service's failure into a problem of that severity; with None, into nothing."""
        try:
            yield
        except NoAccessError as fault:
            more = "could not be completed" if severity == "error" else "was not looked for there"
            message = f"{fault.problem.message} {report.id} {more}."
            problem = replace(fault.problem, message=message)
        except RequestError as fault:
            message = f"{report.id} could not be listed by ERCOT's {service.name}: {fault}."
            fix = "Run the command again later. ERCOT serves addresses in the United States only."
            problem = Problem("listing-failed", message, fix=fix)
        else:
            return
        if severity == "error":
            self.problems.append(replace(problem, subject=(report.id,)))
        elif severity:
            self.problems.append(replace(problem, subject=(report.id,), severity="warning"))


def _lack(day: date, coverage: Coverage, books: WorkbookDays) -> str | None:
    if day in books.held or coverage.is_whole(day):
        return None
    if day in books.partial or coverage.has_any(day):
        return "has gaps"
    return "no rows in the workbook" if day in books.spoken_for else "no file"
