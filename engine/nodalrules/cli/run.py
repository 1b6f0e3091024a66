from functools import partial
from typing import Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.options import DataFlags, OutputFlags, RuleFlags


def command(
    methodology: options.Methodology,
    files: options.Files,
    *,
    choice: RuleFlags,
    show: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Also write this input or intermediate."),
    ] = None,
    table: Annotated[
        str | None, typer.Option(metavar="GRAIN", help="Only the results of this grain.")
    ] = None,
    scheduler: options.Scheduler = None,
    reading: DataFlags,
    out: OutputFlags,
) -> None:
    """Compute a methodology's results, each row under the rules of its own instant."""
    from nodalrules.analysis.run import run
    from nodalrules.tables import LargeTables
    from nodalrules.views.run import glimpse

    rules = choice.rules()
    delivery = Delivery(out, files, rules)
    with terminal.showing_progress():
        result = run(
            methodology,
            files,
            rules=rules,
            show=options.names(show),
            table=table,
            scheduler=scheduler,
            **reading.arguments(),
        )
    is_large = isinstance(result.tables, LargeTables)
    delivery.send(result, document=partial(glimpse, result) if is_large else None)
