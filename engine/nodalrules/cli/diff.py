from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.problems import Problem, error, listing, note

if TYPE_CHECKING:
    import polars as pl

    from nodalrules.analysis.diff import DiffResult

_SHEET_ROWS = 1_048_575
_IMPACT = (
    "impact",
    "attribution",
    "parties",
    "by_month",
    "by_hour",
    "by_month_hour",
    "most_affected",
)


def _side(flag: str, text: str) -> Any:
    return typer.Option(
        flag,
        metavar="DATE|REVISION",
        help=text,
        rich_help_panel="Choosing rules",
        show_default=False,
    )


def command(
    methodology: options.Methodology,
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE...]", help="Rows to measure the change on.", show_default=False
        ),
    ] = None,
    from_: Annotated[
        str | None, _side("--from", "The first side; by default the rules in force for each row.")
    ] = None,
    to: Annotated[str | None, _side("--to", "The second side.")] = None,
    as_of: Annotated[
        str | None, _side("--as-of", "Start both sides from the rules of then.")
    ] = None,
    with_: options.With = None,
    without: options.Without = None,
    set_: options.Set = None,
    specs: options.Specs = None,
    table: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Only this table, such as by_month, or a grain's rows."),
    ] = None,
    column: options.Columns = None,
    none: options.NoRows = None,
    timezone: options.Timezone = None,
    output: options.OutputPath = None,
    form: options.OutputFormat = None,
) -> None:
    """Show what a change does: to the formulas and, given files, to the results.

    --with, --without and --set apply to the second side, and --specs to both.
    """
    from nodalrules.analysis.diff import diff
    from nodalrules.cli.diff_print import print_diff
    from nodalrules.plugin import Output

    if as_of and (from_ or to):
        raise error(
            "bad-flag", "--as-of pins both sides, and so do --from and --to.", fix="Keep one."
        )
    before = options.rules_from(from_ or as_of, specs=specs)
    is_patched = bool(with_ or without or set_)
    after = options.rules_from(
        to or as_of or (from_ if is_patched else None), with_, without, set_, specs
    )
    delivery = Delivery(output, form, files or (), before, after)
    with terminal.showing_progress():
        result = diff(
            methodology,
            files or None,
            before=before,
            after=after,
            columns=options.pairs("--column", column),
            none=none or (),
            timezone=timezone,
        )
    notes = list(result.notes)
    if not (from_ or to or is_patched):
        fix = "Choose them with --from, --to, --with, --without or --set."
        notes.append(note("same-sides", "No flag makes the two sides differ.", fix=fix))
    tables = _chosen_tables(result, table, delivery, notes)

    def show() -> None:
        if table is None:
            print_diff(result)
        else:
            terminal.print_frame(
                tables[table], most=terminal.MOST_ROWS if table in result.tables else None
            )

    found = Output(
        "diff", methodology, tables, notes, _summary(result), replace(result, notes=notes)
    )
    delivery.send(found, show, always_print=True)


def _chosen_tables(
    result: DiffResult, name: str | None, delivery: Delivery, notes: list[Problem]
) -> dict[str, pl.DataFrame]:
    import polars as pl

    cells = [
        each.cells.select(
            pl.lit(each.methodology).alias("methodology"), pl.lit(each.name).alias("name"), pl.all()
        )
        for each in result.changes
        if each.cells is not None
    ]
    tables = {each: getattr(result, each) for each in _IMPACT if result.has_data}
    tables |= {"changes": result.changes_frame}
    tables |= {"cells": pl.concat(cells, how="diagonal")} if cells else {}
    tables |= {each: getattr(result, each) for each in ("revisions", "downstream", "new_inputs")}
    rows = dict(result.tables)
    if name is not None:
        if name not in tables | rows:
            raise error(
                "unknown-table",
                f"There is no table {name}.",
                fix=f"Choose from {listing(tables | rows, 30)}.",
            )
        return {name: (tables | rows)[name]}
    if delivery.holds_one_table and rows:
        first, *others = rows
        if others:
            message = f"This format holds only the rows by {first}, not by {listing(others)}."
            notes.append(
                note("other-tables", message, fix=f"Add --table {others[0]}, or write .xlsx.")
            )
        return rows | tables
    if delivery.path and delivery.writer.name == "xlsx":
        tables = {"summary": summary_sheet(_summary(result)), **tables}
        for grain in [each for each in rows if rows[each].height > _SHEET_ROWS]:
            message = f"The {rows.pop(grain).height:,} rows by {grain} are too many for a sheet."
            notes.append(
                note("other-tables", message, fix="They are left out; write .parquet or .csv.")
            )
    return tables | rows


def summary_sheet(facts: Mapping[str, object]) -> pl.DataFrame:
    import polars as pl

    texts = {name: text for name, text in facts.items() if text and isinstance(text, str)}
    return pl.DataFrame({"item": list(texts), "text": list(texts.values())})


def _summary(result: DiffResult) -> dict[str, Any]:
    return {
        "finding": result.finding,
        "before": result.before,
        "after": result.after,
        "has_data": result.has_data,
        "complete": not result.unmeasured,
        "unmeasured": " ".join(f"{each.message} {each.fix}" for each in result.unmeasured),
        "limit": result.limit,
        "grouping": result.grouping,
        "units": dict(result.units),
    }
