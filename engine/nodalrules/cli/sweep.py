from dataclasses import replace
from enum import StrEnum
from typing import Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.diff import Shortfalls
from nodalrules.cli.flags import Except
from nodalrules.cli.options import DataFlags, OutputFlags, RuleFlags


class By(StrEnum):
    """The periods that a sweep gives its figures for."""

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
    option: Annotated[
        list[str] | None,
        typer.Option(
            metavar="REVISION|FILE",
            help="Repeated: rival drafts side by side, each against the same base.",
            show_default=False,
        ),
    ] = None,
    by: Annotated[
        By, typer.Option(metavar="year|month|all", help="The periods to sum up.")
    ] = By.year,
    result: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Only this result; by default, all that the grid moves."),
    ] = None,
    *,
    choice: Annotated[RuleFlags, Except("set_")],
    shortfall: Shortfalls = None,
    scheduler: options.Scheduler = None,
    reading: DataFlags,
    out: OutputFlags,
) -> None:
    """Sum up the results under every combination of some values, or under rival drafts."""
    from nodalrules.analysis.sweep import sweep

    lists = {name: split_values(text) for name, text in options.pairs("--set", set_).items()}
    grid = {name: values for name, values in lists.items() if len(values) > 1}
    grid = grid if grid or option else lists
    fixed = {name: values[0] for name, values in lists.items() if name not in grid}
    rules = replace(choice.rules(), set=fixed)
    delivery = Delivery(out, files, rules, replace(rules, with_=option or ()))
    with terminal.showing_progress():
        found = sweep(
            methodology,
            files,
            grid,
            rules=rules,
            options=option or (),
            by=by.value,
            shortfalls=shortfall or None,
            scheduler=scheduler,
            results=options.names(result),
            **reading.arguments(),
        )
    delivery.send(found)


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
