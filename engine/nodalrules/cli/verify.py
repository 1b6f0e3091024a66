import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.options import DataFlags, OutputFlags, RuleFlags


def command(
    methodology: options.Methodology,
    files: options.Files,
    *,
    choice: RuleFlags,
    reading: DataFlags,
    out: OutputFlags,
) -> None:
    """Recompute each step that the files allow, and compare with their own values."""
    from nodalrules.analysis.verify import verify

    rules = choice.rules()
    delivery = Delivery(out, files, rules)
    with terminal.showing_progress():
        result = verify(methodology, files, rules=rules, **reading.arguments())
    delivery.send(result, always_print=True)
    if not result.passed:
        raise typer.Exit(1)
