"""The list of commands."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from nodalrules.cli.flags import with_groups
from nodalrules.cli.help import Command, Program

# In the order of the help page. Each is a module here with a function `command`.
COMMANDS = (
    "demo",
    "fetch",
    "run",
    "verify",
    "inspect",
    "timeline",
    "show",
    "explain",
    "diff",
    "new",
    "validate",
    "sweep",
    "fit",
    "plugins",
)


def app_for(arguments: Sequence[str]) -> typer.Typer:
    """It has only the command that is named, if one is: building them all slows every start."""
    app = typer.Typer(cls=Program, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(options)
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        module = import_module(f"nodalrules.cli.{name}")
        app.command(name, cls=Command, context_settings=getattr(module, "SETTINGS", None))(
            with_groups(module.command)
        )
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"nodalrules {version('nodalrules')}")
        raise typer.Exit


def options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
    debug: Annotated[
        bool, typer.Option("--debug", help="Show a traceback on error. It may stand anywhere.")
    ] = False,
) -> None:
    """Dated market rules: what they gave, what a change would cost, and whether a draft is sound.

    Start with `nodalrules demo`.
    """
