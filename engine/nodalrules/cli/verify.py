from __future__ import annotations

from typing import TYPE_CHECKING

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery

if TYPE_CHECKING:
    from nodalrules.analysis.verify import VerifyResult


def command(
    methodology: options.Methodology,
    files: options.Files,
    as_of: options.AsOf = None,
    with_: options.With = None,
    without: options.Without = None,
    set_: options.Set = None,
    specs: options.Specs = None,
    column: options.Columns = None,
    none: options.NoRows = None,
    timezone: options.Timezone = None,
    output: options.OutputPath = None,
    form: options.OutputFormat = None,
) -> None:
    """Recompute each step that the files allow, and compare with their own values."""
    from nodalrules.analysis.verify import verify
    from nodalrules.plugin import Output

    rules = options.rules_from(as_of, with_, without, set_, specs)
    delivery = Delivery(output, form, files, rules)
    with terminal.showing_progress():
        result = verify(
            methodology,
            files,
            rules=rules,
            columns=options.pairs("--column", column),
            none=none or (),
            timezone=timezone,
        )
    tables = {"rows": result.rows, "steps": result.steps, "worst": result.worst}
    summary = {"passed": result.passed, "finding": result.finding}
    delivery.send(
        Output("verify", methodology, tables, result.notes, summary, result),
        lambda: _print(result),
        always_print=True,
    )
    if not result.passed:
        raise typer.Exit(1)


def _print(result: VerifyResult) -> None:
    import polars as pl

    terminal.say(result.finding, style="bold green" if result.passed else "bold red")
    for confirmed, title in (
        (True, ""),
        (False, "Steps with an unconfirmed formula, which do not decide the outcome"),
    ):
        if (steps := result.steps.filter(pl.col("confirmed") == confirmed)).height:
            terminal.say()
            terminal.print_frame(steps.drop("confirmed"), title=title, most=None, wrap=["versions"])
    if result.worst.height:
        terminal.say()
        terminal.print_frame(result.worst.drop("status"), title="Worst rows", most=None)
