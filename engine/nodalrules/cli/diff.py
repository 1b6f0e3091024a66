from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.cli.flags import Except
from nodalrules.cli.options import DataFlags, OutputFlags, RuleFlags
from nodalrules.problems import error, note

Shortfalls = Annotated[
    list[float] | None,
    typer.Option(metavar="MW", help="Also compare curves this far short of the plan."),
]


def _side(flag: str, text: str) -> Any:
    return typer.Option(
        flag,
        metavar="DATE|REVISION",
        help=text,
        rich_help_panel="Choosing rules",
        show_default=False,
    )


def command(
    methodology: options.Methodology,
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE...]", help="Rows to measure the change on.", show_default=False
        ),
    ] = None,
    from_: Annotated[
        str | None, _side("--from", "The first side; by default the rules in force for each row.")
    ] = None,
    to: Annotated[str | None, _side("--to", "The second side.")] = None,
    as_of: Annotated[
        str | None, _side("--as-of", "Start both sides from the rules of then.")
    ] = None,
    *,
    choice: Annotated[RuleFlags, Except("as_of")],
    table: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Only this table, such as by_month, or a grain's rows."),
    ] = None,
    shortfall: Shortfalls = None,
    scheduler: options.Scheduler = None,
    reading: DataFlags,
    out: OutputFlags,
) -> None:
    """Show what a change does: to the formulas and, given files, to the results.

    --with, --adopt, --without and --set apply to the second side; --specs and --given to both.
    """
    from nodalrules.analysis.diff import diff
    from nodalrules.views.diff import one_table, one_table_document

    if as_of and (from_ or to):
        raise error(
            "bad-flag", "--as-of pins both sides, and so do --from and --to.", fix="Keep one."
        )
    is_patched = bool(choice.with_ or choice.adopt or choice.without or choice.set_)
    before = RuleFlags(as_of=from_ or as_of, given=choice.given, specs=choice.specs).rules()
    after = replace(choice, as_of=to or as_of or (from_ if is_patched else None)).rules()
    delivery = Delivery(out, files or (), before, after)
    with terminal.showing_progress():
        result = diff(
            methodology,
            files or None,
            before=before,
            after=after,
            shortfalls=shortfall or None,
            scheduler=scheduler,
            **reading.arguments(),
        )
    notes = []
    if not (from_ or to or is_patched):
        fix = "Choose them with --from, --to, --with, --adopt, --without or --set."
        notes.append(note("same-sides", "No flag makes the two sides differ.", fix=fix))
    if table is None:
        delivery.send(result, always_print=True, notes=notes)
        return
    delivery.send(
        result,
        always_print=True,
        document=partial(one_table_document, result, table),
        narrowed=partial(one_table, name=table),
        notes=notes,
    )
