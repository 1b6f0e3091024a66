"""The arguments and flags that commands share."""

from __future__ import annotations

from collections.abc import Sequence
from contextvars import ContextVar
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from nodalrules.problems import error
from nodalrules.rules.choice import Rules

command_line: ContextVar[tuple[str, ...]] = ContextVar("command_line", default=())


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def _rule(*names: str, metavar: str, help: str) -> object:
    return typer.Option(
        *names, metavar=metavar, help=help, rich_help_panel="Choosing rules", show_default=False
    )


Methodology = Annotated[
    str,
    typer.Argument(
        metavar="METHODOLOGY", help="`nodalrules timeline` lists them.", show_default=False
    ),
]
Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...",
        help="Files, zips or folders; - reads standard input.",
        show_default=False,
    ),
]
AsOf = Annotated[
    str | None,
    _rule("--as-of", metavar="DATE|REVISION", help="All rows under the rules as they stood then."),
]
With = Annotated[
    list[str] | None,
    _rule("--with", metavar="REVISION|FILE", help="Also apply this, whatever its date or status."),
]
Without = Annotated[
    list[str] | None, _rule("--without", metavar="REVISION", help="Leave this revision out.")
]
Set = Annotated[
    list[str] | None,
    _rule(
        "--set", metavar="NAME=EXPRESSION", help="Override a parameter, or give an input one value."
    ),
]
Specs = Annotated[
    list[Path] | None,
    _rule("--specs", metavar="DIR", help="Add these specs under their own dates and statuses."),
]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="NAME=HEADER",
        help="Read NAME from your column HEADER.",
        show_default=False,
    ),
]
NoRows = Annotated[
    list[str] | None,
    typer.Option(
        "--none",
        metavar="GRAIN",
        help="There are no such rows, so sums over them are 0.",
        show_default=False,
    ),
]
Timezone = Annotated[
    str | None,
    typer.Option(
        "--timezone",
        metavar="ZONE",
        help="Stamps without an offset are in this zone.",
        show_default=False,
    ),
]
OutputPath = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write .csv, .parquet, .xlsx, .json or .html.",
        show_default=False,
    ),
]
OutputFormat = Annotated[
    Format | None,
    typer.Option(
        "--format", help="What goes to standard output; a table by default.", show_default=False
    ),
]


def pairs(flag: str, items: Sequence[str] | None) -> dict[str, str]:
    """The NAME=VALUE items of a repeated flag."""
    found: dict[str, str] = {}
    for item in items or ():
        name, _, value = (part.strip() for part in item.partition("="))
        if not (name and value):
            raise error(
                "bad-flag",
                f"{flag} {item} has no name or no value.",
                fix=f"Write {flag} NAME=VALUE.",
            )
        if found.setdefault(name, value) != value:
            raise error("bad-flag", f"{flag} gives {name} two values.", fix="Keep one.")
    return found


def rules_from(
    as_of: str | None = None,
    with_: Sequence[str] | None = None,
    without: Sequence[str] | None = None,
    set_: Sequence[str] | None = None,
    specs: Sequence[Path] | None = None,
) -> Rules:
    return Rules(
        as_of=as_of,
        with_=list(with_ or ()),
        without=list(without or ()),
        set=pairs("--set", set_),
        specs=list(specs or ()),
    )
