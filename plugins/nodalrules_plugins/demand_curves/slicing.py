"""Gives each service one unbroken stretch of an aggregate curve."""

from __future__ import annotations

from collections import defaultdict
from datetime import datetime

import numpy as np

from nodalrules.plugin import Solution, SolverInput, warning
from nodalrules_plugins.demand_curves.points import (
    HOUR,
    HOURS,
    POINTS,
    Curve,
    clock,
    in_hours,
    point_table,
    whole,
)

FROM, TO = "_from", "_to"


def slice_curve(given: SolverInput) -> Solution:
    """For each pair of hourly arguments SERVICE_from and SERVICE_to, the steps between them."""
    hours = given.tables["hour"]
    names = [*given.constants, *hours.columns]
    services = sorted(name.removesuffix(FROM) for name in names if name.endswith(FROM))
    curves = []
    unknown: dict[str, list[datetime]] = defaultdict(list)
    for own in hours.iter_rows(named=True):
        row = {**given.constants, **own}
        when = clock(row[HOUR], given.timezone)
        for service in services:
            start, end = row[service + FROM], row.get(service + TO)
            if start is None or end is None:
                unknown[service].append(row[HOUR])
                continue
            start = whole(start, f"the start of the {service} curve", when)
            steps = np.arange(whole(end - start, f"the length of the {service} curve", when) + 1.0)
            curves.append(Curve(row[HOUR], service, steps, start + steps))
    notes = []
    for service, lacking in unknown.items():
        message = f"{service} has no curve in {HOURS}: the plan lacks a quantity that places it."
        said = warning("partial-plan", message, fix="Give the whole plan.")
        notes.append(in_hours(said, lacking))
    return Solution({POINTS: point_table(curves).drop("plan")}, recurring=notes)
