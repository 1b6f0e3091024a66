"""A market's published reports, and which of them each methodology reads."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from nodalrules.clock import parse_moment
from nodalrules.problems import error, suggest
from nodalrules.spec.nodes import Block


@dataclass(frozen=True)
class Catalogue:
    """What can be downloaded. `reports` has the facts about each that the `client` plugin reads.

    `needs` gives, for each methodology, its reports with the first and last day that it reads each.
    """

    client: str | None
    reports: dict[str, Any]
    needs: dict[str, dict[str, tuple[date, date]]]


def catalogue_of(markets: Sequence[Block]) -> Catalogue:
    """From all the documents of one market. A later one replaces a report or a methodology."""
    sections = [document["downloads"] for document in markets if "downloads" in document]
    client, reports, listed = None, {}, {}
    for section in sections:
        client = section.get("client", client)
        reports.update(section.get("reports", {}))
        listed.update(section.get("methodologies", {}))
    named = [report for needs in listed.values() for report in needs]
    named += [facts["yearly"] for facts in reports.values() if "yearly" in facts]
    for report in named:
        if report not in reports:
            fix = suggest(report, reports, "Add it to `reports`.")
            raise error("unknown-report", f"There is no report {report}.", report.place, fix)
    needs = {
        str(methodology): {str(report): _days(limits) for report, limits in wanted.items()}
        for methodology, wanted in listed.items()
    }
    return Catalogue(client, reports, needs)


def _days(limits: Block) -> tuple[date, date]:
    def day(key: str, otherwise: date) -> date:
        if key not in limits:
            return otherwise
        return parse_moment(limits[key], limits.places[key]).date()

    return day("from", date.min), day("to", date.max)
