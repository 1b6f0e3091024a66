"""Which operating days the postings and rows at hand cover."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from nodalrules_plugins.downloading.reports import DAY, LONGEST_WAIT, Report, midnight


class Coverage:
    """Judges days by their postings' times, moved back by the report's lag."""

    def __init__(self, report: Report, zone: ZoneInfo) -> None:
        self.report, self.zone = report, zone
        self.times: defaultdict[date, set[datetime]] = defaultdict(set)

    def add_postings(self, posted: Iterable[datetime]) -> None:
        self.add_rows(each - self.report.lag for each in posted)

    def add_rows(self, times: Iterable[datetime]) -> None:
        for moment in times:
            self.times[moment.date()].add(moment)

    def has_any(self, day: date) -> bool:
        return bool(self.times.get(day))

    def is_whole(self, day: date, longest: timedelta | None = None) -> bool:
        """Whether no wait is longer than `longest`, or else than the report's rhythm allows."""
        if not self.has_any(day):
            return False
        if (longest := longest or LONGEST_WAIT.get(self.report.rhythm)) is None:
            return True
        moments = [midnight(day), *sorted(self.times[day]), midnight(day + DAY)]
        return all(self._wait(*pair) <= longest for pair in pairwise(moments))

    def _wait(self, earlier: datetime, later: datetime) -> timedelta:
        """By the clock, less the hour that spring skips. The hour that autumn repeats is no gap."""
        offsets = [each.replace(tzinfo=self.zone, fold=1).utcoffset() for each in (earlier, later)]
        skipped = (offsets[1] or timedelta()) - (offsets[0] or timedelta())
        return later - earlier - max(skipped, timedelta())


def spans(days: Iterable[date]) -> list[tuple[date, date]]:
    """Each stretch of consecutive days, as its first and last."""
    found: list[tuple[date, date]] = []
    for day in sorted(days):
        if found and found[-1][1] + DAY == day:
            found[-1] = found[-1][0], day
        else:
            found.append((day, day))
    return found
