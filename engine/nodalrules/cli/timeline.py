from typing import Annotated

import typer

from nodalrules.cli import options
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.flags import Except
from nodalrules.cli.options import OutputFlags, RuleFlags


def command(
    methodology: Annotated[
        str | None, typer.Argument(metavar="[METHODOLOGY]", help="By default, all of them.")
    ] = None,
    specs: options.Specs = None,
    *,
    out: Annotated[OutputFlags, Except("brief")],
) -> None:
    """List revisions with their dates and statuses."""
    from nodalrules.views.timeline import Timeline

    rules = RuleFlags(specs=specs).rules()
    Delivery(out, (), rules).send(Timeline(methodology, rules))
