from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery

if TYPE_CHECKING:
    from nodalrules.analysis.sweep import SweepResult


class By(StrEnum):
    year = "year"
    month = "month"
    all = "all"


def command(
    methodology: options.Methodology,
    files: options.Files,
    set_: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=A,B,C",
            help="Values to try. The first name runs down the tables, and the others across.",
            show_default=False,
        ),
    ] = None,
    by: Annotated[By, typer.Option(help="The periods to sum up.")] = By.year,
    result: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Only this result; by default, all that the grid moves."),
    ] = None,
    as_of: options.AsOf = None,
    with_: options.With = None,
    without: options.Without = None,
    specs: options.Specs = None,
    column: options.Columns = None,
    none: options.NoRows = None,
    timezone: options.Timezone = None,
    output: options.OutputPath = None,
    form: options.OutputFormat = None,
) -> None:
    """Sum up the results under every combination of some values, reading the files once."""
    from dataclasses import replace

    from nodalrules.analysis.sweep import sweep
    from nodalrules.cli.diff import summary_sheet
    from nodalrules.plugin import Output

    lists = {name: split_values(text) for name, text in options.pairs("--set", set_).items()}
    grid = {name: values for name, values in lists.items() if len(values) > 1} or lists
    fixed = {name: values[0] for name, values in lists.items() if name not in grid}
    rules = replace(options.rules_from(as_of, with_, without, None, specs), set=fixed)
    delivery = Delivery(output, form, files, rules)
    with terminal.showing_progress():
        found = sweep(
            methodology,
            files,
            grid,
            rules=rules,
            by=by.value,
            results=[name.strip() for each in result or () for name in each.split(",")],
            columns=options.pairs("--column", column),
            none=none or (),
            timezone=timezone,
        )
    summary = {
        "finding": found.finding,
        "grid": dict(found.grid),
        "complete": not found.unmeasured,
        "limit": found.limit,
        "titles": dict(found.titles),
        "units": dict(found.units),
    }
    tables = {"all-figures": found.frame, **found.tables}
    if delivery.path and delivery.writer.name == "xlsx" and not delivery.holds_one_table:
        facts = {"finding": found.finding, "limit": found.limit, **found.titles}
        tables = {"summary": summary_sheet(facts), **found.tables, **tables}
    delivery.send(
        Output("sweep", methodology, tables, found.notes, summary, found), lambda: _print(found)
    )


def split_values(text: str) -> list[str]:
    """Cuts at each comma outside brackets and quotes.

    >>> split_values("1, max(2, 3),'a,b'")
    ['1', 'max(2, 3)', "'a,b'"]
    """
    values, depth, quote = [""], 0, ""
    for character in text:
        if quote or character in "'\"":
            quote = "" if character == quote else quote or character
        elif character in "()":
            depth += 1 if character == "(" else -1
        elif character == "," and depth == 0:
            values.append("")
            continue
        values[-1] += character
    return [each.strip() for each in values]


def _print(result: SweepResult) -> None:
    import polars as pl

    from nodalrules.cli.layout import heading, indented

    indented(0, terminal.plain(result.finding, "bold"))
    for name, table in result.tables.items():
        heading(result.titles[name])
        largest = result.frame.filter(result=name)["value"].abs().max()
        places = 4 if isinstance(largest, float) and largest < 0.095 else 2
        down, *across = table.columns
        has_periods = len(result.grid) > 1 and set(result.frame.filter(result=name)["period"]) != {
            "all"
        }
        headers = {each: "\n".join(each.rsplit(" ", 1)) if has_periods else each for each in across}
        texts = table.select(pl.col(across).round(places)).unpivot()["value"]
        width = 2 + max(
            *map(len, terminal.cell_texts(texts)),
            *(len(line) for each in headers.values() for line in each.split("\n")),
        )
        fitting = max((terminal.console().width - max(map(len, [down, *table[down]]))) // width, 1)
        for start in range(0, len(across), fitting):
            part = table.select(down, pl.col(across[start : start + fitting]).round(places))
            terminal.print_frame(part.rename(headers, strict=False), most=None)
    terminal.say()
    indented(0, terminal.plain(result.limit, "dim"))
