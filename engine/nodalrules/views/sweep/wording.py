"""A sweep's finding, and its tables as they are read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import polars as pl

from nodalrules.analysis.sweep import SweepResult
from nodalrules.analysis.sweep.figures import ALL, AS_COMPUTED
from nodalrules.analysis.sweep.grid import BASE, OPTION
from nodalrules.problems import listing
from nodalrules.views.diff.finding import amount

_NOISE = 1e-6


def point_text(point: Mapping[str, str]) -> str:
    return ", ".join(it if name == OPTION else f"{name}={it}" for name, it in point.items())


def titles(result: SweepResult) -> dict[str, str]:
    found = {}
    for name, unit in result.units.items():
        measure = result.frame.filter(result=name)["measure"][-1]
        words = ": ".join(filter(None, [name, result._quantities[name].description]))
        found[name] = f"{words} ({', '.join(filter(None, [measure, unit]))})"
    return found


def tables(result: SweepResult) -> dict[str, pl.DataFrame]:
    return {it: _laid_out(result.frame.filter(result=it), result.grid) for it in result.units}


def _laid_out(rows: pl.DataFrame, grid: Mapping[str, Sequence[str]]) -> pl.DataFrame:
    down, *across = grid
    periods = sorted(set(rows["period"]))
    found = {tuple(key): value for *key, value in rows.select(*grid, "period", "value").iter_rows()}
    columns = [pl.Series(down, grid[down])]
    for *point, period in product(*(grid[name] for name in across), periods):
        setting = point_text(dict(zip(across, point, strict=True)))
        header = setting if setting and periods == [ALL] else f"{setting} {period}".strip()
        values = [found.get((each, *point, period)) for each in grid[down]]
        columns.append(pl.Series(header, values, pl.Float64))
    return pl.DataFrame(columns)


def finding(result: SweepResult) -> str:
    lead = next(iter(result.units))
    rows = result.frame.filter(result=lead)
    rows = rows.filter(period=rows["period"].max())
    first = rows.row(0, named=True)
    subject = lead if first["measure"] == AS_COMPUTED else f"The {first['measure']} of {lead}"
    about = result._quantities[lead]
    if about.is_headline and about.is_total and 0 < len(about.description) <= 60:
        subject = f"{about.description} ({lead})"
    subject += "" if first["period"] == ALL else f" in {first['period']}"
    low, high = (rows.sort("value", maintain_order=True).row(at, named=True) for at in (0, -1))
    is_still = high["value"] - low["value"] <= _NOISE and rows.height > 1
    is_base_alone = OPTION in result.grid and set(rows[OPTION]) == {BASE}
    if (is_still or is_base_alone) and result.unmeasured:
        return "The effect is not measured: these files cannot show all of it, and the rest is nil."
    if is_still or len(result._rulebooks) == 1:
        outcome = f"is {amount(low['value'], low['unit'])} under every combination"
    elif list(result.grid) == [OPTION]:
        outcome = _of_options(rows.to_dicts(), result.grid[OPTION])
    else:
        outcome = f"runs from {_end(low, result)} to {_end(high, result)}"
    caveat = ", but part of the effect is not measured" if result.unmeasured else ""
    return f"{subject} {outcome}{caveat}."


def _end(row: Mapping[str, Any], result: SweepResult) -> str:
    point = point_text({name: row[name] for name in result.grid})
    return f"{amount(row['value'], row['unit'])} ({point})"


def _of_options(rows: Sequence[Mapping[str, Any]], options: Sequence[str]) -> str:
    moves = []
    for row in (each for each in rows if each[OPTION] != BASE):
        if row["change"] is None:
            move = f"is {amount(row['value'], row['unit'])}"
        elif abs(row["change"]) <= _NOISE:
            move = "does not change"
        else:
            verb = "rises" if row["change"] > 0 else "falls"
            move = f"{verb} by {amount(abs(row['change']), row['unit'])}"
        moves.append(f"{move} under {row[OPTION]}")
    if absent := [it for it in options[1:] if all(row[OPTION] != it for row in rows)]:
        moves.append(f"has no figure under {listing(absent)}")
    bases = [amount(each["value"], each["unit"]) for each in rows if each[OPTION] == BASE]
    return listing(moves) + "".join(f", from {each}" for each in bases)
