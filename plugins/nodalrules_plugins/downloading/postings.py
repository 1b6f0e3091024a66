"""Gets a report's postings: from the open listing where it reaches, then bundles, then singly."""

from __future__ import annotations

import calendar
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from pathlib import Path

from nodalrules_plugins.downloading.coverage import Coverage, spans
from nodalrules_plugins.downloading.folder import member_names
from nodalrules_plugins.downloading.reports import DAY, Document, Rhythm, days_from, midnight
from nodalrules_plugins.downloading.services import REQUESTS_A_MINUTE, OpenListing, PublicApi
from nodalrules_plugins.downloading.transfers import Service, Transfers

Window = tuple[datetime, datetime]
_POSTINGS_A_DAY = {Rhythm.RUN: 288, Rhythm.INTERVAL: 96}
_POSTED_IN_NAME = re.compile(r"\.(20\d{6}\.\d{6})\d*\.")
_ID_IN_NAME = re.compile(r"(\d+)\.")
# Stretches of days this near each other are listed in one request.
_NEAR = 3 * DAY


class Postings:
    """Gets each posting once, whichever service lists it, and notes the days that they cover."""

    def __init__(self, transfers: Transfers, coverage: Coverage) -> None:
        self.transfers, self.report, self.coverage = transfers, transfers.report, coverage
        self.at_hand: set[int] = set()
        # The postings since this time are all on the open listing.
        self.listed_since = datetime.max

    def from_open_listing(self, service: OpenListing, days: Sequence[date]) -> None:
        listed = [each for each in service.documents(self.report) if not each.is_xml_twin]
        ordinary = [each for each in listed if not self.report.is_reissue(each)]
        self.listed_since = min((each.posted for each in ordinary), default=datetime.max)
        self._get(service, self._within(ordinary, self._windows(days)))
        reissues = [part for part in self.report.reissues if any(part.meets(d, d) for d in days)]
        self.transfers.get_all(
            service, [each for each in listed if any(part.names(each) for part in reissues)]
        )

    def beyond_open_listing(self, days: Sequence[date]) -> list[date]:
        """The days for which the API may have more."""
        if self.report.rhythm in (Rhythm.OCCASIONAL, Rhythm.STANDING):
            return [day for day in days if self.report.window(day, day)[0] < self.listed_since]
        return [day for day in days if not self.coverage.is_whole(day)]

    def from_api(self, api: PublicApi, days: Sequence[date]) -> None:
        self.transfers.failures = 0
        if self.report.rhythm is Rhythm.STANDING:
            self._get(api, self._within(api.postings(self.report, None), self._windows(days)))
            return
        windows = self._windows(days)
        if self.report.rhythm is not Rhythm.OCCASIONAL:
            bundled = self._from_bundles(api, windows)
            lacking = [day for day in days if not self.coverage.is_whole(day)]
            windows = _joined([*_outside(windows, bundled), *self._windows(lacking)])
        for asked in _joined(windows, _NEAR):
            listed = api.postings(self.report, asked)
            self._get(api, self._within(listed, windows))

    def _windows(self, days: Iterable[date]) -> list[Window]:
        return _joined([self.report.window(*span) for span in spans(days)])

    def _within(self, documents: Iterable[Document], windows: Sequence[Window]) -> list[Document]:
        usable = [
            each for each in documents if not (each.is_xml_twin or self.report.is_reissue(each))
        ]
        found = [each for each in usable if any(a <= each.posted < b for a, b in windows)]
        if self.report.rhythm is Rhythm.STANDING and windows:
            earlier = [each for each in usable if each.posted < windows[0][0]]
            found += sorted(earlier, key=lambda each: each.posted)[-1:]
        return found

    def _get(self, service: Service, documents: Sequence[Document]) -> None:
        wanted = [each for each in documents if each.id not in self.at_hand]
        got = self.transfers.get_all(service, wanted)
        self.at_hand.update(each.id for each in got)
        self.coverage.add_postings(each.posted for each in got)

    def _from_bundles(self, api: PublicApi, windows: Sequence[Window]) -> list[Window]:
        """Gets the bundles that are cheaper than their postings, and returns their months."""
        months = _days_by_month(windows)
        cheaper = {month for month, days in months.items() if self._is_cheaper(month, days)}
        has_some = any(key < 0 for key in self.transfers.folder.saved)
        listed = api.bundles(self.report) if cheaper or has_some else []
        by_month = {each.month: each for each in sorted(listed, key=lambda each: each.posted)}
        taken = []
        for done, month in enumerate(sorted(months)):
            self.transfers.request.progress(f"{self.report.id}, by month", done, len(months))
            bundle = by_month.get(month)
            if bundle and (month in cheaper or self.transfers.folder.find(bundle)):
                window = _whole_month(month)
                if file := self.transfers.get(api, bundle):
                    self._look_into(file)
                    taken.append(window)
                elif self.transfers.request.dry_run:
                    self.coverage.add_postings(_every_five_minutes(window))
                    taken.append(window)
        return taken

    def _is_cheaper(self, month: tuple[int, int], days: float) -> bool:
        """A bundle serves for half of its month, or where single postings would take minutes."""
        postings = days * _POSTINGS_A_DAY.get(self.report.rhythm, 1)
        requests = postings / self.report.per_download
        return 2 * days >= calendar.monthrange(*month)[1] or requests > REQUESTS_A_MINUTE

    def _look_into(self, bundle: Path) -> None:
        names = member_names(bundle)
        self.at_hand.update(int(found[1]) for name in names if (found := _ID_IN_NAME.match(name)))
        posted = [_posting_time(name) for name in names]
        if all(posted):
            self.coverage.add_postings(filter(None, posted))
        else:
            self.coverage.add_rows(self.transfers.request.times_in(bundle) or ())


def _posting_time(name: str) -> datetime | None:
    found = _POSTED_IN_NAME.search(name)
    try:
        return datetime.strptime(found[1], "%Y%m%d.%H%M%S") if found else None
    except ValueError:
        return None


def _whole_month(month: tuple[int, int]) -> Window:
    start = datetime(*month, 1)
    return start, start + calendar.monthrange(*month)[1] * DAY


def _every_five_minutes(window: Window) -> Iterator[datetime]:
    step = timedelta(minutes=5)
    return (window[0] + at * step for at in range((window[1] - window[0]) // step))


def _days_by_month(windows: Iterable[Window]) -> dict[tuple[int, int], float]:
    """How many days' postings are wanted in each month."""
    months: dict[tuple[int, int], float] = {}
    for start, end in windows:
        for day in days_from(start.date(), end.date()):
            wanted = min(end, midnight(day + DAY)) - max(start, midnight(day))
            if wanted:
                months[day.year, day.month] = months.get((day.year, day.month), 0) + wanted / DAY
    return months


def _joined(windows: Iterable[Window], within: timedelta = timedelta()) -> list[Window]:
    joined: list[Window] = []
    for start, end in sorted(windows):
        if joined and start <= joined[-1][1] + within:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return joined


def _outside(windows: Iterable[Window], taken: Sequence[Window]) -> Iterator[Window]:
    for start, end in windows:
        for first, last in sorted(taken):
            if first < end and start < last:
                if start < first:
                    yield start, first
                start = last
        if start < end:
            yield start, end
