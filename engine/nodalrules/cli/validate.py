from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from nodalrules.cli import terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.flags import Except
from nodalrules.cli.options import DataFlags, OutputFlags, RuleFlags


def command(
    drafts: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[DRAFT...]",
            help="Spec files, folders or a Word file; by default, the bundled specs.",
            show_default=False,
        ),
    ] = None,
    data: Annotated[
        list[Path] | None,
        typer.Option(
            "--data",
            metavar="FILE",
            help="Also try the invariants on these rows, and measure the impact.",
            show_default=False,
        ),
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    time_limit: Annotated[
        float,
        typer.Option(
            "--time-limit", metavar="SECONDS", help="The most time to spend on one invariant."
        ),
    ] = 20.0,
    *,
    choice: Annotated[RuleFlags, Except("set_", "adopt")],
    reading: DataFlags,
    out: OutputFlags,
) -> None:
    """Check that a draft is sound: its form, its dates, its examples and every invariant."""
    from nodalrules.analysis.validate import validate
    from nodalrules.views.validate import document

    rules = choice.rules()
    delivery = Delivery(out, [*(drafts or ()), *(data or ())], rules)
    with terminal.showing_progress():
        result = validate(
            drafts or (),
            rules=rules,
            data=data or None,
            strict=strict,
            time_limit=time_limit,
            **reading.arguments(),
        )
    of_all = None if drafts else partial(document, result, has_drafts=False)
    delivery.send(result, always_print=True, document=of_all)
    if not result.passed:
        raise typer.Exit(1)
