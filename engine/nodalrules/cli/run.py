from typing import Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.cli.delivery import Delivery
from nodalrules.problems import listing, note


def command(
    methodology: options.Methodology,
    files: options.Files,
    as_of: options.AsOf = None,
    with_: options.With = None,
    without: options.Without = None,
    set_: options.Set = None,
    specs: options.Specs = None,
    show: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Also write this input or intermediate."),
    ] = None,
    table: Annotated[
        str | None, typer.Option(metavar="GRAIN", help="Only the results of this grain.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="local|ADDRESS", help="Share the days among Dask workers.")
    ] = None,
    column: options.Columns = None,
    none: options.NoRows = None,
    timezone: options.Timezone = None,
    output: options.OutputPath = None,
    form: options.OutputFormat = None,
) -> None:
    """Compute a methodology's results, each row under the rules of its own instant."""
    from nodalrules.analysis.run import run
    from nodalrules.plugin import Output

    rules = options.rules_from(as_of, with_, without, set_, specs)
    delivery = Delivery(output, form, files, rules)
    names = [name.strip() for each in show or () for name in each.split(",")]
    with terminal.showing_progress():
        result = run(
            methodology,
            files,
            rules=rules,
            show=names,
            columns=options.pairs("--column", column),
            none=none or (),
            timezone=timezone,
            table=table,
            scheduler=scheduler,
        )
    tables, notes = dict(result.tables), list(result.notes)
    if len(tables) > 1 and delivery.holds_one_table:
        first, *others = tables
        message = (
            f"This format holds one table, the results by {first}. There are also results by "
            f"{listing(others)}."
        )
        notes.append(note("other-tables", message, fix=f"Add --table {others[0]}, or write .xlsx."))

    def print_tables() -> None:
        for at, (grain, frame) in enumerate(tables.items()):
            if at:
                terminal.say()
            terminal.print_frame(frame, result.units, f"By {grain}" if len(tables) > 1 else "")

    summary = {
        "rows": {grain: frame.height for grain, frame in tables.items()},
        "units": dict(result.units),
    }
    delivery.send(Output("run", methodology, tables, notes, summary, result), print_tables)
