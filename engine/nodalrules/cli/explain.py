from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.options import DataFlags, OutputFlags, RuleFlags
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
    *,
    choice: RuleFlags,
    reading: DataFlags,
    out: OutputFlags,
) -> None:
    """Print the formulas, parameters and inputs behind one number."""
    from nodalrules.analysis.explain import explain
    from nodalrules.views.explain import fitted

    (methodology, variable, *names), flags = _without_flags([methodology, variable, *files])
    paths, rules = [Path(name) for name in names], choice.rules()
    delivery = Delivery(out, paths, rules)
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
            **reading.arguments(),
        )
    must_fit = depth is None and not out.verbose and terminal.console().is_terminal
    delivery.send(result, document=partial(fitted, result) if must_fit else None)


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
