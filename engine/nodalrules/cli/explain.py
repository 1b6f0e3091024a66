from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.problems import error

# Any key of the market may be a flag, so flags unknown here reach the command as arguments.
SETTINGS = {"ignore_unknown_options": True}


def command(
    methodology: options.Methodology,
    variable: Annotated[
        str,
        typer.Argument(
            metavar="VARIABLE", help="A result, or any other entry.", show_default=False
        ),
    ],
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help="Files, zips or folders.", show_default=False),
    ],
    at: Annotated[
        str | None,
        typer.Option(metavar="TIME", help="The row that holds this time, or the nearest before."),
    ] = None,
    key: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUE", help="Choose a row, or a term of a sum. --KEY VALUE is the same."
        ),
    ] = None,
    depth: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="Show only N levels.")
    ] = None,
    terms: Annotated[int, typer.Option(min=1, metavar="N", help="List N terms of each sum.")] = 5,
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
    """Print the formulas, parameters and inputs behind one number."""
    from nodalrules.analysis.explain import explain
    from nodalrules.cli.explain_print import print_explanation
    from nodalrules.plugin import Output

    (methodology, variable, *names), flags = _without_flags([methodology, variable, *files])
    paths = [Path(name) for name in names]
    rules = options.rules_from(as_of, with_, without, set_, specs)
    delivery = Delivery(output, form, paths, rules)
    with terminal.showing_progress():
        result = explain(
            methodology,
            variable,
            paths,
            at=at,
            keys=options.pairs("--key", [*(key or ()), *flags]),
            rules=rules,
            depth=depth,
            terms=terms,
            columns=options.pairs("--column", column),
            none=none or (),
            timezone=timezone,
        )
    summary = {
        "variable": result.tree.name,
        "value": result.value,
        "unit": result.tree.unit,
        "row": result.row,
        "version": result.version,
    }
    found = Output("explain", methodology, {"tree": result.frame}, result.notes, summary, result)
    delivery.send(found, lambda: print_explanation(result, fit=depth is None))


def _without_flags(arguments: Sequence[str]) -> tuple[list[str], list[str]]:
    """The true arguments, and a KEY=VALUE for each flag among them."""
    plain, flags, pending = [], [], iter(arguments)
    for each in pending:
        if not each.startswith("--"):
            plain.append(each)
        elif "=" in each or (value := next(pending, None)) is not None:
            flags.append(each[2:] if "=" in each else f"{each[2:]}={value}")
        else:
            fix = "`nodalrules explain --help` lists the flags; a key's flag takes a value."
            raise error("bad-flag", f"{each} is unknown, or has no value.", fix=fix)
    if len(plain) < 3:
        raise error(
            "bad-flag", "A methodology, a variable and a file are needed.", fix="See --help."
        )
    return plain, flags
