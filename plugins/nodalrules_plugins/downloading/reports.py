"""A report's facts from the specs, and the documents that ERCOT lists for it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import Enum
from typing import Any

DAY = timedelta(days=1)
_YEAR = re.compile(r"(?<!\d)(\d{4})(?:[._](?:zip|xlsx?))?$", re.IGNORECASE)
_MONTH = re.compile(r"(\d{4})-(\d\d)$")


class Rhythm(Enum):
    """How often a report is posted."""

    RUN = "every run"
    INTERVAL = "every interval"
    DAILY = "daily"
    OCCASIONAL = "on occasion"
    STANDING = "until replaced"
    YEARLY = "yearly"


# Half as long again as the usual wait, so that one absent posting shows.
LONGEST_WAIT = {Rhythm.RUN: timedelta(minutes=7.5), Rhythm.INTERVAL: timedelta(minutes=22.5)}
# An interval's posting comes within minutes of its end, so the day's last may come after midnight.
_DELAY = {Rhythm.INTERVAL: timedelta(minutes=10)}
# A day's first seconds are priced by the last run of the day before.
_LEAD = {Rhythm.RUN: timedelta(minutes=10)}


@dataclass(frozen=True)
class Part:
    """The documents whose names hold `name` cover these operating days only."""

    name: str
    first: date
    last: date

    def names(self, document: Document) -> bool:
        return self.name.casefold() in f"{document.title} {document.file_name}".casefold()

    def meets(self, first: date, last: date) -> bool:
        return self.first <= last and first <= self.last


@dataclass(frozen=True)
class Document:
    """One file that a service lists. `posted` is Central clock time; `size` is in bytes."""

    id: int
    title: str
    posted: datetime
    file_name: str = ""
    size: int | None = None
    is_bundle: bool = False

    @property
    def year(self) -> int | None:
        """The year that a workbook holds, by its title: the file inside can be misnamed."""
        found = _YEAR.search(self.title)
        return int(found[1]) if found else None

    @property
    def month(self) -> tuple[int, int] | None:
        """The month whose postings a bundle holds."""
        found = _MONTH.search(self.title)
        return (int(found[1]), int(found[2])) if found else None

    @property
    def is_xml_twin(self) -> bool:
        return re.search(r"_xml(_retry)?$", self.title, re.IGNORECASE) is not None


@dataclass(frozen=True)
class Report:
    """Relates a report's postings to the operating days that they hold."""

    id: str
    type_id: int
    rhythm: Rhythm
    per_download: int
    lag: timedelta
    reposted_for: timedelta
    first: date
    yearly: str | None
    parts: tuple[Part, ...]
    reissues: tuple[Part, ...]

    @classmethod
    def of(cls, report: str, facts: Mapping[str, Any]) -> Report:
        rhythm = Rhythm(facts["posted"])
        return cls(
            str(report),
            facts["type_id"],
            rhythm,
            # The smallest limit in ERCOT's catalogue serves where none is known.
            facts.get("per_download", 25),
            facts.get("lag", 0) * DAY + _DELAY.get(rhythm, timedelta()),
            facts.get("reposted_for", 0) * DAY,
            _day(facts, "from", date.min),
            facts.get("yearly"),
            tuple(map(_part, facts.get("parts", ()))),
            tuple(map(_part, facts.get("reissues", ()))),
        )

    def window(self, first: date, last: date) -> tuple[datetime, datetime]:
        """The posting times, from one up to the other, that may hold these operating days."""
        start = midnight(first) + self.lag - _LEAD.get(self.rhythm, timedelta())
        return start, midnight(last) + DAY + self.lag + self.reposted_for

    def is_reissue(self, document: Document) -> bool:
        return any(part.names(document) for part in self.reissues)


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def days_from(first: date, last: date) -> list[date]:
    return [first + offset * DAY for offset in range((last - first).days + 1)]


def _day(facts: Mapping[str, Any], key: str, otherwise: date) -> date:
    return date.fromisoformat(facts[key]) if key in facts else otherwise


def _part(facts: Mapping[str, Any]) -> Part:
    return Part(str(facts["name"]), _day(facts, "from", date.min), _day(facts, "to", date.max))
