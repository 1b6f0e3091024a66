"""Small synthetic systems in today's market. One call holds several cases, an hour for each."""

import polars as pl

from dispatch.frames import curves, run, table


def hour(number, day="2026-01-15"):
    return f"{day} {number:02}:00:10"


def flat_units(at, **units):
    """Each unit is (price, HSL), with no LSL."""
    limits = table(
        "Resource LSL HSL", *((name, 0.0, float(hsl)) for name, (_, hsl) in units.items()), at=at
    )
    offers = {name: [(0, price), (hsl, price)] for name, (price, hsl) in units.items()}
    return [limits, curves(at=at, **offers)]


def offers(at, *rows):
    """Each row is (resource, ASType, MW, price), with the block's number last if it is not 1."""
    full = [
        (name, kind, float(mw), float(price), str(*block or [1]))
        for name, kind, mw, price, *block in rows
    ]
    return table("Resource ASType ASOfferMW ASOfferPrice Point", *full, at=at)


def demand_curves(at, **by_service):
    rows = [
        (name, float(mw), float(price))
        for name, points in by_service.items()
        for mw, price in points
    ]
    return table("ASType Quantity Price", *rows, at=None).with_columns(
        HourStart=pl.lit(f"{at[:13]}:00:00")
    )


def demand(at, mw):
    return table("GTBD", (float(mw),), at=at)


def column(result, name, resource=None, grain="resource-run"):
    """A value for each run: the system's, or one resource's."""
    if resource is None:
        return result.tables["run"][name].to_list()
    return result.tables[grain].filter(Resource=resource)[name].to_list()


def sced(frames, show=(), **rules):
    return run("sced", frames, show, **rules)
