from typing import Annotated

from nodalrules.cli.delivery import Delivery
from nodalrules.cli.flags import Except
from nodalrules.cli.options import OutputFlags


def command(out: Annotated[OutputFlags, Except("output", "verbose", "brief")]) -> None:
    """List the installed functions, solvers, readers, writers and checks."""
    from nodalrules.views.plugins import Installed

    Delivery(out).send(Installed())
