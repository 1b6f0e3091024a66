"""The time zone of stamps that carry no offset."""

from __future__ import annotations

from zoneinfo import ZoneInfo

import polars as pl

from nodalrules.plugin import FILE, Place, error, note
from nodalrules_plugins.reading import units
from nodalrules_plugins.reading.cells import OWN_WAY, Cells
from nodalrules_plugins.reading.layout import Clock
from nodalrules_plugins.reading.stamps import Stamps
from nodalrules_plugins.reading.zone import abbreviations, to_utc


def zone_of_stamps(cells: Cells, clock: Clock, written: Stamps) -> str:
    """The zone that the file states, else the one that the user gave, else the market's.

    Operating days, their hours ending and the market's own files are in the market's zone whatever
    the user gave.
    """
    request = cells.request
    if request.times[clock.name] in ("1d", "1mo", "1y"):
        return request.timezone
    given = request.stamp_zone if clock.hour is None else None
    if given and _is_the_markets_own(cells, clock):
        given = None
    label = clock.zone or _in_column(cells, clock) or cells.habits.zone
    stated = units.zone_of(label or "")
    if stated is None or (stated.only and given):
        zone, reason = given or request.timezone, "as --timezone says"
    else:
        zone, reason = _real(stated.name or request.timezone, cells), f'as its "{label}" says'
        if stated.only:
            _check_season(cells, clock, written, zone, stated.only)
    if zone != request.timezone and "zone" not in cells.habits.said:
        cells.habits.said.add("zone")
        header = cells.layout.headers[clock.stamp]
        message = f"The column {header} is read in {zone}, {reason}."
        cells.notes.append(note("time-zone", message, Place(cells.name), subject=[header]))
    return zone


def _in_column(cells: Cells, clock: Clock) -> str | None:
    """The one zone that the rows state beside their stamps. CST and CDT are one zone."""
    if clock.zones is None:
        return None
    written = cells.text(clock.zones)
    zones = {each: units.zone_of(each) for each in written.drop_nulls().unique(maintain_order=True)}
    if not zones:
        return None
    fix = "Write one zone, such as UTC or America/Chicago, or put an offset in each stamp."
    is_unknown = written.is_in([each for each, zone in zones.items() if not zone]).fill_null(False)
    cells.refuse("unknown-zone", is_unknown, clock.zones, "is no known time zone", fix)
    names = {each: zone.name for each, zone in zones.items() if zone}
    first = next(iter(names))
    is_other = written.is_in([each for each in names if names[each] != names[first]])
    code = OWN_WAY if cells.frame[FILE].n_unique() > 1 else "ambiguous-zone"
    cause = f'is another zone than "{first}"'
    cells.refuse(code, is_other.fill_null(True), clock.zones, cause, fix)
    return first if len(names) == 1 else names[first]


def _is_the_markets_own(cells: Cells, clock: Clock) -> bool:
    """Whether the files still have the names that the market posted them under."""
    pattern = cells.request.layouts and cells.request.layouts.posted_in_name
    if not pattern:
        return False
    files = cells.frame[FILE].unique()
    own = files.filter(files.cast(pl.String).str.contains(pattern))
    if 0 < len(own) < len(files):
        is_own = cells.frame[FILE].is_in(own.implode())
        cells.refuse(OWN_WAY, is_own, clock.stamp, "is in the market's own zone")
    return len(own) > 0


def _real(zone: str, cells: Cells) -> str:
    try:
        ZoneInfo(zone)
    except (KeyError, ValueError, OSError):
        message = f"It gives its times in {zone}, which is no known time zone."
        raise error("unknown-zone", message, Place(cells.name), "Correct the header.") from None
    return zone


def _check_season(cells: Cells, clock: Clock, written: Stamps, zone: str, short: str) -> None:
    """People write CST for Central time all year, and also for a fixed six hours behind UTC."""
    offset = abbreviations(zone)[short]
    first, second = (written.micros - utc != offset for utc in to_utc(written.micros, zone))
    fixed = f"Etc/GMT{-offset // 3_600_000_000:+}"
    cause = f"is said to be in {short}, which the clock does not keep then"
    fix = f"Give --timezone {zone} for clock time, or --timezone {fixed} for {short} all year."
    cells.refuse("ambiguous-zone", first & second & ~written.is_utc, clock.stamp, cause, fix)
