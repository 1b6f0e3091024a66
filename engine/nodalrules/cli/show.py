from typing import Annotated

import typer

from nodalrules.cli import options
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.flags import Except
from nodalrules.cli.options import OutputFlags, RuleFlags


def command(
    methodology: options.Methodology,
    variable: Annotated[
        str | None, typer.Argument(metavar="[VARIABLE]", help="Only this, and what it is made of.")
    ] = None,
    *,
    choice: Annotated[RuleFlags, Except("given")],
    out: Annotated[OutputFlags, Except("brief")],
) -> None:
    """Print the rules of any date: formulas, parameters and inputs, with their sources."""
    from nodalrules.analysis.show import show

    rules = choice.rules()
    Delivery(out, (), rules).send(show(methodology, variable, rules=rules))
