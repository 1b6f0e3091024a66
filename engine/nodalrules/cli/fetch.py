from pathlib import Path
from typing import Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.options import OutputFlags, RuleFlags


def command(
    subject: Annotated[
        str,
        typer.Argument(
            metavar="METHODOLOGY|REPORT",
            help="A methodology, for every report that it reads, or one report's id.",
            show_default=False,
        ),
    ],
    *,
    first: Annotated[str, typer.Option("--from", metavar="DATE", help="The first operating day.")],
    last: Annotated[str, typer.Option("--to", metavar="DATE", help="The last operating day.")],
    folder: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to save them in.")
    ],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="List what it would get, and get nothing.")
    ] = False,
    base_url: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Replaces the scheme and host of every request."),
    ] = None,
    specs: options.Specs = None,
    form: options.OutputFormat = None,
    verbose: options.Verbose = False,
) -> None:
    """Download the market's published files for a period. No other command uses the network."""
    from nodalrules.analysis.fetch import fetch

    rules = RuleFlags(specs=specs).rules()
    with terminal.showing_progress():
        result = fetch(
            subject, first, last, folder, base_url=base_url, dry_run=dry_run, rules=rules
        )
    Delivery(OutputFlags(form=form, verbose=verbose)).send(result)
    if result.failed:
        raise typer.Exit(2)
    if (result.missing["cause"] == "no file").any():
        raise typer.Exit(1)
