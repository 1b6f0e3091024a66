"""Deals the 1 MW segments of an aggregate curve to the services of a plan."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime

import numpy as np
import polars as pl

from nodalrules.plugin import Problem, Solution, SolverInput, error, listing, note, suggest, warning
from nodalrules_plugins.demand_curves.points import (
    HOUR,
    HOURS,
    POINTS,
    QUANTITY,
    SERVICE,
    Curve,
    clock,
    in_hours,
    point_table,
    stray_points,
    whole,
)
from nodalrules_plugins.demand_curves.sharing import Claim, Deal, Levels, Names, deal_hour


def deal_segments(given: SolverInput) -> Solution:
    """Each service's points: 0, the end of its `block`, then a segment for each MW to its `plan`.

    Segments run from `first` to `last`. The `spread` services, in order, take theirs evenly up to
    SERVICE_last. The `in_turn` services then alternate, and the last of them takes all that is
    left. With `backfill`, the spread segments close up before that. `flat` services have only a
    block, and `stepped` ones a point for each MW of it. Where an hour has no plan, the optional
    `posted` points say how long its blocks and curves are.
    """
    planned = _planned(given)
    posted = {hour: claims for hour, claims in _posted(given).items() if hour not in planned}
    hourly = given.tables.get("hour", pl.DataFrame())
    settings = {row[HOUR]: row for row in hourly.iter_rows(named=True)}
    curves: list[Curve] = []
    partial: dict[tuple[Names, Names], list[datetime]] = defaultdict(list)
    for hour, listed in sorted((planned | posted).items()):
        when = clock(hour, given.timezone)
        deal = _rules({**given.constants, **settings.get(hour, {})}, when)
        _check_services(listed, deal, when)
        claims = {service: claim for service, claim in listed.items() if claim}
        levels, cut_short = deal_hour(deal, claims, when)
        for name, claim in claims.items():
            if name in deal.stepped:
                curves.append(_stepped(hour, name, claim))
                continue
            curves.append(_curve(hour, name, claim, levels.get(name), name not in cut_short))
        if absent := tuple(service for service in deal.services if service not in claims):
            partial[absent, cut_short].append(hour)
    notes = [in_hours(_partial(*key), hours) for key, hours in partial.items()]
    if posted:
        message = (
            f"There is no plan for {HOURS}, so the lengths of "
            "the blocks and curves are read from the posted points and only prices are worked out."
        )
        said = note("plan-from-curves", message, fix="Add the plan to check those too.")
        notes.append(in_hours(said, posted))
    table = point_table(curves)
    if POINTS in given.tables:
        table = pl.concat(
            [table, stray_points(given.tables[POINTS], table, curves)], how="diagonal"
        )
    return Solution({POINTS: table}, recurring=notes)


def _check_services(listed: Mapping[str, object], deal: Deal, when: str) -> None:
    for service in listed:
        if service not in deal.services:
            raise error(
                "unknown-service",
                f"The hour from {when} lists {service}, for which these rules have no curve.",
                fix=suggest(service, deal.services, f"They know {listing(deal.services)}."),
            )


def _rules(values: Mapping[str, object], when: str) -> Deal:
    def names(argument: str) -> Names:
        return tuple(str(values.get(argument) or "").replace(",", " ").split())

    def level(argument: str, what: str) -> int:
        value = values.get(argument)
        if not isinstance(value, int | float):
            raise error(
                "bad-curve",
                f"In the hour from {when}, {what} cannot be found.",
                fix="Each minimum price must lie above 0 and below the top of the curve.",
            )
        return whole(value, what, when)

    if not names("in_turn"):
        raise error("bad-curve", "No service takes the rest.", fix="Name one in in_turn.")
    return Deal(
        level("first", "the start of the aggregate curve"),
        level("last", "the end of the aggregate curve"),
        {name: level(f"{name}_last", f"the last segment for {name}") for name in names("spread")},
        names("in_turn"),
        names("flat"),
        names("stepped"),
        bool(values.get("backfill")),
        bool(values.get("overrun")),
    )


def _planned(given: SolverInput) -> dict[datetime, dict[str, Claim | None]]:
    hours: dict[datetime, dict[str, Claim | None]] = defaultdict(dict)
    for own in given.tables.get("service-hour", pl.DataFrame()).iter_rows(named=True):
        row = {**given.constants, **own}
        # A service that the spec does not know has no code here, and the engine names it.
        if row.get("plan") is None or row.get("service", "") is None:
            continue
        service, when = row[SERVICE], clock(row[HOUR], given.timezone)
        plan = whole(row["plan"], f"the plan for {service}", when)
        hours[row[HOUR]][service] = None
        if row.get("block") is not None:
            block = whole(row["block"], f"the flat block of {service}", when)
            hours[row[HOUR]][service] = Claim(block, max(plan - block, 0), plan)
    return hours


def _posted(given: SolverInput) -> dict[datetime, dict[str, Claim | None]]:
    hours: dict[datetime, dict[str, Claim | None]] = defaultdict(dict)
    if given.tables.get(POINTS, pl.DataFrame()).is_empty():
        return hours
    quantity = pl.col(QUANTITY)
    curves = given.tables[POINTS].group_by(HOUR, SERVICE)
    ends = curves.agg(block=quantity.filter(quantity > 0).min().fill_null(0), end=quantity.max())
    for hour, service, block, end in ends.sort(HOUR, SERVICE).iter_rows():
        what, when = f"a posted quantity of {service}", clock(hour, given.timezone)
        hours[hour][service] = Claim(whole(block, what, when), whole(end - block, what, when))
    return hours


def _curve(
    hour: datetime, service: str, claim: Claim, levels: Levels | None, is_whole: bool
) -> Curve:
    """The flat block has a reserve level of 0. With no block, 0 MW has the first segment's."""
    levels = np.zeros(0) if levels is None else levels
    flat = np.unique([0.0, claim.block])
    steps = claim.block + np.arange(1.0, len(levels) + 1)
    start = levels[:1] if claim.block == 0 and len(levels) else np.zeros_like(flat)
    reserves = np.append(start, levels)
    return Curve(hour, service, np.append(flat, steps), reserves, claim.plan, is_whole)


def _stepped(hour: datetime, service: str, claim: Claim) -> Curve:
    """No point is on the aggregate curve, and the last is at the plan."""
    end = claim.block + claim.segments
    return Curve(hour, service, np.arange(end + 1.0), np.zeros(end + 1), end)


def _partial(absent: Names, cut_short: Names) -> Problem:
    message = f"In {HOURS}, the data give no curve for {listing(absent)}."
    if cut_short:
        message += (
            f" For {listing(cut_short)}, only the flat block and the first step are given: "
            "the later steps depend on the services that are left out."
        )
    return warning("partial-plan", message, fix="Give the whole plan for whole curves.")
