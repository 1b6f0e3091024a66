import shlex
from pathlib import Path
from typing import Annotated

import typer

from nodalrules.cli import options, terminal
from nodalrules.problems import Place, counted, error
from nodalrules.saving import check_destination, replacing


def command(
    methodology: options.Methodology,
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="The new revision's id.", show_default=False)
    ],
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[VARIABLE...]",
            help="Entries whose current definitions to start from.",
            show_default=False,
        ),
    ] = None,
    start_from: Annotated[
        list[str] | None,
        typer.Option(
            "--from",
            metavar="VARIABLE|FILE",
            help="The same, with commas between names; or a Word file with tracked changes.",
            show_default=False,
        ),
    ] = None,
    effective: Annotated[
        str | None,
        typer.Option(
            "--effective",
            metavar="DATE",
            help="Its date; by default it starts from the latest rules.",
            show_default=False,
        ),
    ] = None,
    starts: Annotated[
        bool,
        typer.Option("--start", help="Start a new methodology, though its name is like another's."),
    ] = False,
    specs: options.Specs = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="By default NAME.yaml; - is standard output.",
            show_default=False,
        ),
    ] = None,
) -> None:
    """Write a commented draft revision, or the first of a new methodology."""
    from nodalrules.analysis.filing import reader_of
    from nodalrules.analysis.filing.entries import LEFT_OUT
    from nodalrules.analysis.new import new

    if output is None and name.endswith((".yaml", ".yml")):
        output, name = Path(name), Path(name).stem
    rules = options.RuleFlags(specs=specs).rules()
    wanted = [
        each.strip()
        for item in (*(names or ()), *(start_from or ()))
        for each in ([item] if reader_of(item, rules) else item.split(","))
    ]
    text = new(
        methodology,
        name,
        start_from=list(filter(None, wanted)),
        effective=effective,
        rules=rules,
        starts=starts,
    )
    if str(path := output or Path(f"{name}.yaml")) == "-":
        typer.echo(text, nl=False)
        return
    check_destination(path, ())
    if path.exists():
        raise error(
            "file-exists",
            "The file exists already.",
            Place(str(path)),
            "Choose another name, or give -o FILE.",
        )
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")
    if gaps := sum(line.lstrip().startswith("# GAP:") for line in text.splitlines()):
        terminal.say(f"{counted(gaps, 'change')} could not be translated: search it for GAP.")
    if LEFT_OUT in text:
        terminal.say("The document changes more than this draft does: its first lines say what.")
    terminal.say(f"Wrote {path}. Edit it, then run: nodalrules validate {shlex.quote(str(path))}")
