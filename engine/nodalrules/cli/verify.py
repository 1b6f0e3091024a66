from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.options import DataFlags, OutputFlags, RuleFlags
from nodalrules.problems import error, listing

if TYPE_CHECKING:
    from nodalrules.plugin import Output

_TABLES = ("rows", "steps", "worst", "disputes", "totals")


def command(
    methodology: options.Methodology,
    files: options.Files,
    *,
    threshold: Annotated[
        float,
        typer.Option(metavar="DOLLARS", help="Amounts that are out by no more do not fail."),
    ] = 0.0,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUE", help="Judge only the rows with this key."),
    ] = None,
    table: Annotated[
        str | None, typer.Option(metavar="|".join(_TABLES), help="Write only this table.")
    ] = None,
    choice: RuleFlags,
    scheduler: options.Scheduler = None,
    reading: DataFlags,
    out: OutputFlags,
) -> None:
    """Recompute each step that the files allow, and list where their own values differ."""
    from nodalrules.analysis.verify import verify

    if table not in (None, *_TABLES):
        raise error("bad-flag", f"There is no table {table}.", fix=f"Choose {listing(_TABLES)}.")
    rules = choice.rules()
    delivery = Delivery(out, files, rules)
    with terminal.showing_progress():
        result = verify(
            methodology,
            files,
            rules=rules,
            threshold=threshold,
            only=options.pairs("--only", only),
            scheduler=scheduler,
            **reading.arguments(),
        )

    def narrowed(output: "Output") -> "Output":
        return replace(output, tables={str(table): output.tables[str(table)]})

    delivery.send(result, always_print=True, narrowed=narrowed if table else None)
    if not result.passed:
        raise typer.Exit(1)
