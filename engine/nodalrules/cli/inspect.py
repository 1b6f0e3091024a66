from typing import Annotated

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.flags import Except
from nodalrules.cli.options import DataFlags, OutputFlags, RuleFlags


def command(
    files: options.Files,
    specs: options.Specs = None,
    *,
    reading: DataFlags,
    out: Annotated[OutputFlags, Except("brief")],
) -> None:
    """Say what files are, their period and gaps, and which methodologies they can feed."""
    from nodalrules.analysis.inspect import inspect

    rules = RuleFlags(specs=specs).rules()
    delivery = Delivery(out, files, rules)
    with terminal.showing_progress():
        result = inspect(files, rules=rules, **reading.arguments())
    delivery.send(result)
