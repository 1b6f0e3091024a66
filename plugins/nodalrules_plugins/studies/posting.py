"""Writes the estimates of `lolp` as a revision of `ordc`."""

from __future__ import annotations

from datetime import date, timedelta
from pathlib import Path
from typing import Any

import polars as pl
import yaml

import nodalrules
from nodalrules.plugin import Output, error
from nodalrules_plugins.calendar import SEASONS
from nodalrules_plugins.studies.errors import GROUPS


def write(output: Output, path: Path) -> None:
    if (output.command, output.methodology) != ("run", "lolp") or GROUPS not in output.tables:
        message = f"Only the results of `run lolp` by {GROUPS} can be written as a spec."
        raise error("bad-output", message, fix="Write .csv, .parquet, .xlsx or .json.")
    path.write_text(ordc_spec(output.tables[GROUPS]), encoding="utf-8")


def ordc_spec(estimates: pl.DataFrame) -> str:
    """The text of a spec, from the main table of `lolp`. It starts the day after the data ends."""
    usable = estimates.filter(pl.col("sigma").round(2) > 0, pl.col("mu").is_not_null())
    if not usable.height:
        message = "No group has the two differing hours that a standard deviation needs."
        raise error("nothing-computed", message, fix="Give a longer history.")
    last: date = max(usable["LastDay"])
    effective = max(last + timedelta(days=1), _first_day_in_force())
    revision = {
        "methodology": "ordc",
        "revision": f"lolp-estimate-{last}",
        "title": f"mu and sigma estimated from the hours up to {last}",
        "description": (
            f"From {usable['Hours'].sum():,.0f} hours in {usable.height} of the data's "
            f"{estimates.height} groups. Any other season or block keeps the value that it had."
        ),
        "citation": f"Estimated by lolp ({usable['version'][0]}); not an ERCOT posting",
        "status": "in-force",
        "effective": effective,
        "provenance": "fitted",
        "parameters": {
            name: {"by": ["season", "hour_ending"], "table": _table(usable, name)}
            for name in ("mu", "sigma")
        },
    }
    usage = (
        f"# With --specs, this applies from {effective} until later postings replace its seasons.\n"
        "# With --with, it applies to every row.\n"
    )
    return usage + yaml.safe_dump(revision, sort_keys=False, default_flow_style=None, width=110)


def _table(estimates: pl.DataFrame, name: str) -> dict[str, Any]:
    table: dict[str, dict[str, float]] = {season: {} for season in SEASONS}
    for season, block, value in estimates.select("Season", "Block", name).iter_rows():
        table[season][block] = round(value, 2)
    return {season: cells for season, cells in table.items() if cells}


def _first_day_in_force() -> date:
    """A revision dated before the methodology began would be replaced by its first tables."""
    starts = nodalrules.timeline("ordc").filter(status="in-force")["effective"]
    return date.fromisoformat(starts[0])
