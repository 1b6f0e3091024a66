from pathlib import Path
from typing import Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.flags import Except
from nodalrules.cli.options import DataFlags, OutputFlags, RuleFlags
from nodalrules.problems import note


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
    *,
    choice: Annotated[RuleFlags, Except("as_of")],
    reading: DataFlags,
    out: Annotated[OutputFlags, Except("output")],
) -> None:
    """Recover parameters from published results or a posted table, and write them as a spec."""
    from nodalrules.analysis.fit import check_spec_path, fit

    rules = choice.rules()
    delivery = Delivery(out, files, rules)
    if output:
        check_spec_path(output, delivery.inputs)
    with terminal.showing_progress():
        result = fit(
            methodology, files, rules=rules, since=since, tolerance=tolerance, **reading.arguments()
        )
    last = note("not-written", "No spec was written.", fix="Add -o FILE.yaml.")
    if output:
        result.save(output)
        last = note("written", f"Wrote {output}.", fix=f"Use it with --specs {output}.")
    delivery.send(result, notes=[last])
    if not result.passed:
        raise typer.Exit(1)
