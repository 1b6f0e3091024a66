"""Runs a methodology under every combination of some settings, on files that are read once."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod
from typing import TYPE_CHECKING, Any, get_args

import polars as pl

from nodalrules import progress
from nodalrules.analysis.diff.caveats import given_keys, keys_named
from nodalrules.analysis.diff.finding import amount
from nodalrules.analysis.diff.graph import Graph
from nodalrules.analysis.diff.result import LIMIT
from nodalrules.analysis.sweep_figures import ALL, AS_COMPUTED, FIGURES, Period, summaries
from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.compute.data.dataset import read_dataset
from nodalrules.compute.data.read_options import ReadOptions
from nodalrules.compute.results import Results, compute_results
from nodalrules.formula.readback import short_name
from nodalrules.problems import Problem, counted, error, listing, note, suggest
from nodalrules.result import Result
from nodalrules.rules.choice import Rules, as_list
from nodalrules.rules.rulebook import Rulebook, load_library

if TYPE_CHECKING:
    from nodalrules.plugin import Input

MOST_COMBINATIONS = 1_000
_NOISE = 1e-6

Value = str | float | bool


@dataclass(frozen=True, kw_only=True)
class SweepResult(Result):
    """`grid` has the values of each swept name, as written, and `finding` is a sentence.

    `frame` has a row for each combination, result and period: a text column for each swept name,
    then `result`, `unit`, `period` (a year, a month, or "all"), `measure`, `value`, `mean`,
    `maximum` and `rows`. `measure` says what `value` is: "total", "NAME-weighted mean",
    "time-weighted mean", "mean", or "value" where the rules compute one for each period. `mean`
    is weighted by time alone.

    `tables` has each result's `value` laid out for reading, the leading result first: the first
    swept name down, and a column for each period under each combination of the other names.
    `titles` has a heading for each table. `unmeasured` holds those of `notes` that name a part of
    a setting's effect that the data cannot measure, and `limit` is what every figure assumes.
    """

    view = "sweep"

    methodology: str
    grid: Mapping[str, Sequence[str]]
    finding: str
    frame: pl.DataFrame
    tables: Mapping[str, pl.DataFrame]
    titles: Mapping[str, str]
    units: Mapping[str, str]
    limit: str
    unmeasured: Sequence[Problem]
    notes: Sequence[Problem]
    # One for each combination, with the last swept name changing fastest.
    _rulebooks: Sequence[Rulebook] = field(repr=False, compare=False)
    # The time of the last row, if any has one.
    _instant: int | None = field(default=None, repr=False, compare=False)


def sweep(
    methodology: str,
    data: Input | Sequence[Input],
    grid: Mapping[str, Sequence[Value] | Value],
    *,
    rules: Rules | None = None,
    by: Period = "year",
    results: str | Sequence[str] = (),
    columns: Mapping[str, str] | None = None,
    none: str | Sequence[str] = (),
    timezone: str | None = None,
) -> SweepResult:
    """Sums up each result under every combination of `grid`, which lists values by name.

    The values are set on top of `rules`. `by` is "year", "month" or "all". `results` chooses what
    to lay out; by default, every result that the grid moves.
    """
    rules, values = rules or Rules(), _checked(grid, rules, by)
    loaded = load_library(rules)
    points = [dict(zip(values, each, strict=True)) for each in product(*values.values())]
    books = [
        Rulebook(methodology, replace(rules, set={**rules.set, **each}), loaded) for each in points
    ]
    dataset = read_dataset(data, books, ReadOptions.of(columns, none, timezone))
    rows: list[dict[str, Any]] = []
    notes: dict[Problem, list[dict[str, str]]] = {}
    for at, (point, book) in enumerate(zip(points, books, strict=True)):
        progress.report("Combinations", at, len(points))
        computed = compute_results(book, dataset, require=at == 0)
        rows += ({**point, **row} for row in summaries(computed, by))
        for problem in computed.notes:
            notes.setdefault(problem, []).append(point)
    frame = pl.DataFrame(rows, {**dict.fromkeys(values, pl.String), **FIGURES})
    shown, still = _chosen(frame, as_list(results), len(points))
    frame = frame.filter(pl.col("result").is_in(shown)) if as_list(results) else frame
    described = {row["result"]: row for row in rows}
    problems = [_attributed(problem, where, len(points)) for problem, where in notes.items()]
    unmeasured = [
        each
        for each, (problem, where) in zip(problems, notes.items(), strict=True)
        if each.code == "unmeasured"
        and (len(where) < len(points) or _is_swept(problem, computed, values))
    ]
    if still and still != shown:
        limit = " as far as measured" * bool(unmeasured)
        problems.append(note("unmoved", f"The grid does not move {listing(still, 12)}{limit}."))
    return SweepResult(
        methodology=methodology,
        grid=values,
        finding=_finding(frame, list(values), shown[0], bool(unmeasured)),
        frame=frame,
        tables={name: _laid_out(frame.filter(result=name), values) for name in shown},
        titles={name: _title(described[name]) for name in shown},
        units={name: described[name]["unit"] for name in shown},
        limit=LIMIT,
        unmeasured=unmeasured,
        notes=sorted(problems, key=lambda each: each.severity == "note"),
        _rulebooks=books,
        _instant=span[1] if (span := dataset.span(MIN_INSTANT, MAX_INSTANT)) else None,
    )


def _is_swept(problem: Problem, computed: Results, names: Collection[str]) -> bool:
    """Whether the given column that a warning is about rests on a swept name."""
    keys = keys_named(problem, set(given_keys(computed.computation)))
    graphs = (Graph(era.plan.rules) for era in computed.computation.eras.live)
    behind = {key for graph in graphs for key in graph.below(keys)}
    return not keys or any(short_name(key) == short_name(name) for key in behind for name in names)


def _checked(
    grid: Mapping[str, Sequence[Value] | Value], rules: Rules | None, by: str
) -> dict[str, list[str]]:
    values = {
        name.strip(): list(dict.fromkeys(str(each).strip() for each in _listed(given)))
        for name, given in grid.items()
    }
    if by not in get_args(Period):
        raise error(
            "bad-flag", f"A sweep cannot be laid out by {by}.", fix="Choose year, month or all."
        )
    if not values:
        raise error(
            "bad-flag", "There is nothing to sweep.", fix="List values, as in --set NAME=1,2,3."
        )
    for name, texts in values.items():
        if not texts or not all(texts):
            raise error(
                "bad-flag", f"A value of {name} is empty.", fix="Put one comma between values."
            )
        if name in (rules.set if rules else ()):
            raise error("bad-flag", f"{name} is both swept and set.", fix="Keep one.")
        if name in FIGURES:
            raise error(
                "bad-flag",
                f"{name} is also a column of the output.",
                fix=f"Write METHODOLOGY.{name}.",
            )
    if (count := prod(map(len, values.values()))) > MOST_COMBINATIONS:
        message = f"The grid has {count:,} combinations, and the limit is {MOST_COMBINATIONS:,}."
        raise error("too-large", message, fix="List fewer values.")
    return values


def _listed(given: Sequence[Value] | Value) -> list[Value]:
    return [given] if isinstance(given, str | int | float) else list(given)


def _chosen(frame: pl.DataFrame, wanted: Sequence[str], points: int) -> tuple[list[str], list[str]]:
    """The results to lay out, and those that are the same under every combination."""
    priced_first = frame.sort(~pl.col("unit").str.contains("$", literal=True), maintain_order=True)
    names = priced_first["result"].unique(maintain_order=True).to_list()
    if not names:
        raise error(
            "nothing-computed",
            "No result is a number, so there is nothing to sum up.",
            fix="Use `run` or `diff`.",
        )
    for name in (name for name in wanted if name not in names):
        fix = suggest(name, names, f"Choose from {listing(names, 30)}.")
        raise error("unknown-name", f"These files give no numeric result {name}.", fix=fix)
    spread = frame.group_by("result", "period").agg(
        moves=(pl.col("value").max() - pl.col("value").min() > _NOISE) | (pl.len() < points)
    )
    moving = set(spread.filter("moves")["result"])
    still = [] if wanted or points == 1 else [name for name in names if name not in moving]
    return list(dict.fromkeys(wanted)) or [name for name in names if name in moving] or names, still


def _attributed(problem: Problem, where: Sequence[Mapping[str, str]], points: int) -> Problem:
    """Says which combinations a note is about, unless it is about them all."""
    if len(where) == points:
        return problem
    shared = {
        name: value
        for name, value in where[0].items()
        if all(each[name] == value for each in where)
    }
    under = _point_text(shared) if len(where) == 1 else counted(len(where), "combination")
    return replace(problem, message=f"Under {under}: {problem.message}")


def _point_text(point: Mapping[str, str]) -> str:
    return ", ".join(f"{name}={value}" for name, value in point.items())


def _title(row: Mapping[str, Any]) -> str:
    about = ", ".join(filter(None, [row["measure"], row["unit"]]))
    return f"{': '.join(filter(None, [row['result'], row['description']]))} ({about})"


def _laid_out(rows: pl.DataFrame, grid: Mapping[str, Sequence[str]]) -> pl.DataFrame:
    down, *across = grid
    periods = sorted(set(rows["period"]))
    found = {tuple(key): value for *key, value in rows.select(*grid, "period", "value").iter_rows()}
    columns = [pl.Series(down, grid[down])]
    for *point, period in product(*(grid[name] for name in across), periods):
        setting = _point_text(dict(zip(across, point, strict=True)))
        header = setting if setting and periods == [ALL] else f"{setting} {period}".strip()
        columns.append(
            pl.Series(
                header, [found.get((each, *point, period)) for each in grid[down]], pl.Float64
            )
        )
    return pl.DataFrame(columns)


def _finding(frame: pl.DataFrame, names: Sequence[str], lead: str, is_partial: bool) -> str:
    rows = frame.filter(result=lead)
    rows = rows.filter(period=rows["period"].max()).sort("value", maintain_order=True)
    low, high = rows.row(0, named=True), rows.row(-1, named=True)
    when = "" if low["period"] == ALL else f" in {low['period']}"
    subject = lead if low["measure"] == AS_COMPUTED else f"The {low['measure']} of {lead}"
    ends = [
        f"{amount(row['value'], row['unit'])} ({_point_text({name: row[name] for name in names})})"
        for row in (low, high)
    ]
    outcome = f"runs from {ends[0]} to {ends[1]}"
    if high["value"] - low["value"] <= _NOISE:
        outcome = f"is {amount(low['value'], low['unit'])} under every combination"
    return f"{subject}{when} {outcome}{', but part of the effect is not measured' * is_partial}."
