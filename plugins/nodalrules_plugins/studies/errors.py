"""Estimates the distribution of the hourly reserve error in each season and block of hours."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nodalrules.plugin import Problem, Solution, SolverInput, counted, error, listing, warning

GROUPS, LEVELS = "season-block", "season-block-level"
KEYS = ("Season", "Block")
PARTS = ("demand", "renewable", "outage")
# The parts are convolved on a grid of whole megawatts. No grid's error is this wide.
WIDEST = 200_000

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Group:
    """`samples` has the known values of each independent part of the error."""

    season: str
    block: str
    samples: Sequence[Floats]
    last_day: int

    @property
    def hours(self) -> int:
        return min(map(len, self.samples))

    def moments(self) -> tuple[Any, ...]:
        """Means and variances of independent parts add."""
        mean = sum(each.mean() for each in self.samples) if self.hours else None
        variance = sum(each.var(ddof=1) for each in self.samples) if self.hours > 1 else None
        deviation = None if variance is None else math.sqrt(variance)
        return self.season, self.block, mean, deviation, self.hours, self.last_day

    def exceedance(self, step: float) -> pl.DataFrame:
        """The chance that the parts' sum exceeds each multiple of `step`, until it is 0."""
        whole = [np.rint(each) for each in self.samples]
        lowest, highest = (sum(pick(each) for each in whole) for pick in (np.min, np.max))
        if max(highest, 0) - min(lowest, 0) > WIDEST:
            message = (
                f"The errors of {self.season} {self.block} reach from {lowest:,.0f} to "
                f"{highest:,.0f} MW, which is too wide to convolve."
            )
            raise error("bad-value", message, fix="Look for a misplaced value or unit.")
        size = int(highest - lowest) + 1
        spectra = [
            np.fft.rfft(np.bincount((each - each.min()).astype(np.intp)) / len(each), size)
            for each in whole
        ]
        chances = np.fft.irfft(np.prod(spectra, axis=0), size)
        at_least = np.append(np.cumsum(chances[::-1])[::-1], 0.0)
        levels = np.arange(math.ceil(max(highest, 0) / step) + 1) * step
        first_above = np.clip(np.floor(levels - lowest) + 1, 0, size).astype(np.intp)
        # Rounding clears the noise of the transform.
        chance = np.abs(at_least[first_above].round(12))
        keys = dict(zip(KEYS, (self.season, self.block), strict=True))
        return pl.DataFrame({**keys, "ReserveMW": levels, "exceedance": chance})


def error_moments(given: SolverInput) -> Solution:
    groups, notes = _grouped(given, ["error"])
    return Solution({GROUPS: _moments(groups)}, notes)


def error_convolution(given: SolverInput) -> Solution:
    step = given.constants.get("step")
    if step is None or step < 1:
        message = f"The curve's step is {step} MW."
        raise error("bad-value", message, fix="Give one value of at least 1 MW.")
    groups, notes = _grouped(given, PARTS)
    tables = {GROUPS: _moments(groups)}
    if curves := [group.exceedance(float(step)) for group in groups if group.hours]:
        tables[LEVELS] = pl.concat(curves)
    return Solution(tables, notes)


def _moments(groups: Sequence[Group]) -> pl.DataFrame:
    outputs = dict.fromkeys(("mean", "deviation", "hours", "last_day"), pl.Float64)
    schema = {**dict.fromkeys(KEYS, pl.String), **outputs}
    return pl.DataFrame([group.moments() for group in groups], schema, orient="row")


def _grouped(given: SolverInput, parts: Sequence[str]) -> tuple[list[Group], list[Problem]]:
    hours = given.tables["hour"].with_columns(
        pl.lit(value).alias(name) for name, value in given.constants.items()
    )
    hours = hours.with_columns(
        pl.col(parts).cast(pl.Float64),
        pl.col("season", "block").cast(pl.String),
        day=pl.col("HourStart").dt.convert_time_zone(given.timezone).dt.date().cast(pl.Int64),
    )
    used = hours.filter(pl.any_horizontal(pl.col(parts).is_not_null())).drop_nulls(
        ["season", "block"]
    )
    groups = [
        Group(
            str(season),
            str(block),
            [rows[part].drop_nulls().to_numpy() for part in parts],
            rows["day"][-1],
        )
        for (season, block), rows in used.group_by("season", "block", maintain_order=True)
    ]
    return groups, list(_doubts(hours, parts, groups, given))


def _doubts(
    hours: pl.DataFrame, parts: Sequence[str], groups: Sequence[Group], given: SolverInput
) -> Iterator[Problem]:
    lacking = hours.filter(pl.any_horizontal(pl.col(*parts, "season", "block").is_null()))
    if lacking.height:
        first = lacking["HourStart"].dt.convert_time_zone(given.timezone)[0]
        message = (
            f"A value is missing in {lacking.height:,} of {counted(hours.height, 'hour')}, first "
            f"at {first:%Y-%m-%d %H:%M}. The estimate leaves out what is missing."
        )
        yield warning("hours-left-out", message, fix="Give files that cover the same hours.")
    fewest = given.constants.get("fewest") or 0
    if thin := [f"{each.season} {each.block}" for each in groups if each.hours < fewest]:
        message = f"Fewer than {fewest:g} hours lie behind the estimate for {listing(thin)}."
        yield warning("few-hours", message, fix="Give a longer history.")
