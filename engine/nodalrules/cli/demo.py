import shlex
import sys
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Annotated

import typer

from nodalrules.cli import terminal
from nodalrules.problems import listing


def command(
    methodology: Annotated[
        str | None,
        typer.Argument(metavar="[METHODOLOGY]", help="By default, a tour of one screen."),
    ] = None,
    save: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Also write its input files here, as templates."),
    ] = None,
) -> None:
    """Run a methodology on bundled example data. Nothing is downloaded."""
    from nodalrules.analysis.demo import load_demo
    from nodalrules.cli import main

    demo = load_demo(methodology)
    saved = demo.save(save) if save else []
    terminal.say(demo.title, style="bold")
    terminal.indented(0, demo.about)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        demo.save(Path(folder))
        for step in demo.steps:
            if step.say:
                terminal.say()
                terminal.indented(0, step.say)
            if step.run:
                terminal.say(f"$ nodalrules {step.run}", style="bold cyan")
                status = main(shlex.split(step.run))
                sys.stdout.flush()
                if status > 1:
                    raise typer.Exit(status)
    terminal.say()
    if save:
        names = dict.fromkeys(path.relative_to(save).parts[0] for path in saved)
        terminal.say(f"Saved {listing(names, 20)} in {save}.")
    terminal.say("Try next, in that folder:" if saved else "Try next:", style="bold")
    saving = [] if saved else [" ".join(filter(None, ["demo", methodology, "--save ."]))]
    for line in (*saving, *(line for line in demo.next if "--save" not in line)):
        terminal.say(f"  nodalrules {line.removeprefix('nodalrules ')}")
    if methodology is None:
        terminal.indented(
            0, "  nodalrules demo METHODOLOGY, for any that `nodalrules timeline` lists"
        )
