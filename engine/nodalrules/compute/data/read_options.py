"""What the user says about how the inputs are to be read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from zoneinfo import ZoneInfo, available_timezones

from nodalrules.problems import Place, error, suggest
from nodalrules.rules.choice import as_list


@dataclass(frozen=True)
class ReadOptions:
    """Carries the reading flags from a command down to the reader, whatever the command.

    `columns` pairs the rules' names with the user's headers, `none` names the grains that have no
    rows at all, and `timezone` is the zone of stamps that have no offset.
    """

    columns: tuple[tuple[str, str], ...] = ()
    none: tuple[str, ...] = ()
    timezone: str | None = None

    @staticmethod
    def of(
        columns: Mapping[str, str] | None = None,
        none: str | Sequence[str] = (),
        timezone: str | None = None,
    ) -> ReadOptions:
        """From the keyword arguments that the public functions share."""
        if timezone is not None:
            _check_zone(timezone)
        grains: list[str] = as_list(none)
        return ReadOptions(tuple((columns or {}).items()), tuple(sorted(set(grains))), timezone)


AS_WRITTEN = ReadOptions()


def _check_zone(zone: str) -> None:
    try:
        ZoneInfo(zone)
    except (KeyError, ValueError, OSError):
        fix = suggest(zone, available_timezones(), "Give one such as UTC or America/New_York.")
        place = Place(f"--timezone {zone}")
        raise error("bad-flag", f"There is no time zone {zone}.", place, fix) from None
