from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.problems import note

if TYPE_CHECKING:
    from nodalrules.analysis.fit import FitResult


def command(
    methodology: options.Methodology,
    files: options.Files,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="SPEC", help="Write the values as a .yaml spec."),
    ] = None,
    since: Annotated[
        str | None,
        typer.Option("--from", metavar="DATE", help="A day of a posted table's first period."),
    ] = None,
    tolerance: Annotated[
        float,
        typer.Option(
            metavar="AMOUNT", help="Allow this miss in a published value, beyond rounding."
        ),
    ] = 0.0,
    with_: options.With = None,
    without: options.Without = None,
    set_: options.Set = None,
    specs: options.Specs = None,
    column: options.Columns = None,
    none: options.NoRows = None,
    timezone: options.Timezone = None,
    form: options.OutputFormat = None,
) -> None:
    """Recover parameters from published results or a posted table, and write them as a spec."""
    from nodalrules.analysis.fit import check_spec_path, fit
    from nodalrules.plugin import Output

    rules = options.rules_from(None, with_, without, set_, specs)
    delivery = Delivery(None, form, files, rules)
    if output:
        check_spec_path(output, delivery.inputs)
    columns = options.pairs("--column", column)
    with terminal.showing_progress():
        result = fit(
            methodology,
            files,
            rules=rules,
            columns=columns,
            none=none or (),
            timezone=timezone,
            since=since,
            tolerance=tolerance,
        )
    last = note("not-written", "No spec was written.", fix="Add -o FILE.yaml.")
    if output:
        result.save(output)
        last = note("written", f"Wrote {output}.", fix=f"Use it with --specs {output}.")
    tables = {"periods": result.frame, "held_out": result.residuals.filter("held_out")}
    summary = {"passed": result.passed, "finding": result.finding, "units": dict(result.units)}
    delivery.send(
        Output("fit", methodology, tables, [*result.notes, last], summary, result),
        lambda: _print(result),
    )
    if not result.passed:
        raise typer.Exit(1)


def _print(result: FitResult) -> None:
    terminal.say(result.finding, style="bold green" if result.passed else "bold red")
    terminal.say()
    filled = [each.name for each in result.frame if each.count() and each.name != "ends"]
    terminal.print_frame(result.frame.select(filled), result.units, most=None)
