"""The table of curve points that both ways of splitting return."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nodalrules.plugin import Problem, Recurring, counted, error

HOUR, SERVICE, QUANTITY = "HourStart", "ASType", "Quantity"
POINTS = "curve-point"
HOURS = "{hours}"
# Far above any real reserve, and low enough that a slip of units cannot exhaust the memory.
MOST_MEGAWATTS = 200_000


@dataclass(frozen=True)
class Curve:
    """A service's points: where each stands on its own axis, and on the aggregate curve's."""

    hour: datetime
    service: str
    quantities: NDArray[np.float64]
    reserves: NDArray[np.float64]
    plan: float | None = None
    is_whole: bool = True


def point_table(curves: Sequence[Curve]) -> pl.DataFrame:
    curves = sorted(curves, key=lambda curve: (curve.hour, curve.service))
    owners = pl.DataFrame(
        [(curve.hour, curve.service, curve.plan) for curve in curves],
        schema={HOUR: pl.Datetime("us", "UTC"), SERVICE: pl.String, "plan": pl.Float64},
        orient="row",
    )
    lengths = np.array([len(curve.quantities) for curve in curves], dtype=np.int64)
    none = [np.zeros(0)]
    owners = owners.cast({SERVICE: pl.Categorical})
    return owners[np.repeat(np.arange(len(curves)), lengths)].with_columns(
        pl.Series(QUANTITY, np.concatenate(none + [curve.quantities for curve in curves])),
        pl.Series("point", np.concatenate(none + [np.arange(1.0, n + 1) for n in lengths])),
        pl.Series("reserve", np.concatenate(none + [curve.reserves for curve in curves])),
    )


def stray_points(
    posted: pl.DataFrame, table: pl.DataFrame, curves: Sequence[Curve]
) -> pl.DataFrame:
    """Posted points that their curve does not have. Numbered 0, they cannot pass a check."""
    known = pl.DataFrame(
        [(c.hour, c.service, np.inf if c.is_whole else c.quantities[-1]) for c in curves],
        schema={HOUR: pl.Datetime("us", "UTC"), SERVICE: pl.String, "known": pl.Float64},
        orient="row",
    )
    keys = [HOUR, SERVICE, QUANTITY]
    points = posted.select(HOUR, pl.col(SERVICE).cast(pl.String), pl.col(QUANTITY).cast(pl.Float64))
    computed = table.select(keys).cast({SERVICE: pl.String})
    # They are mostly the same, which is far quicker to tell than to match each point.
    strays = points.clear() if points.equals(computed) else points.join(computed, keys, "anti")
    return (
        strays.join(known, on=[HOUR, SERVICE])
        .filter(pl.col(QUANTITY) <= pl.col("known"))
        .select(*keys, point=pl.lit(0.0))
        .cast({SERVICE: pl.Categorical})
    )


def whole(value: float, what: str, when: str) -> int:
    if not 0 <= value <= MOST_MEGAWATTS or value != int(value):
        raise error(
            "bad-quantity",
            f"In the hour from {when}, {what} is {value:g} MW.",
            fix=f"Curves have 1 MW steps: give a whole number from 0 to {MOST_MEGAWATTS:,}.",
        )
    return int(value)


def clock(hour: datetime, timezone: str) -> str:
    return f"{hour.astimezone(ZoneInfo(timezone)):%Y-%m-%d %H:%M %Z}"


def in_hours(problem: Problem, hours: Iterable[datetime]) -> Recurring:
    """A note whose message has `HOURS` in place of the hours that it is about."""
    times = frozenset(round(hour.timestamp()) * 1_000_000 for hour in hours)
    return Recurring(problem, times, _with_hours, problem)


def _with_hours(found: Sequence[Recurring], timezone: str) -> Iterator[Problem]:
    for each in found:
        first = clock(datetime.fromtimestamp(min(each.times) // 1_000_000, UTC), timezone)
        count = len(each.times)
        hours = "the hour" if count == 1 else counted(count, "hour")
        message = each.problem.message.replace(HOURS, f"{hours} from {first}")
        yield replace(each.problem, message=message, rows=count)
