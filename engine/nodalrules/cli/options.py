"""The arguments and flags that commands share."""

from __future__ import annotations

from collections.abc import Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from nodalrules.cli.flags import Group
from nodalrules.problems import error
from nodalrules.rules.choice import Rules

command_line: ContextVar[tuple[str, ...]] = ContextVar("command_line", default=())


class Format(StrEnum):
    """What can go to standard output."""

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
Adopt = Annotated[
    list[str] | None,
    _rule(
        "--adopt", metavar="REVISION|FILE", help="Apply this as if approved, under its own dates."
    ),
]
Given = Annotated[
    list[str] | None,
    _rule("--given", metavar="NAME=VALUE", help="A fact about the data. It is no change of rules."),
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
        help="Write a file, such as .csv, .parquet, .xlsx, .json, .html or .docx.",
        show_default=False,
    ),
]
OutputFormat = Annotated[
    Format | None,
    typer.Option(
        "--format",
        metavar="table|csv|json",
        help="What goes to standard output; a table by default.",
        show_default=False,
    ),
]
Verbose = Annotated[
    bool, typer.Option("--verbose", "-v", help="Leave nothing out: every caveat, row and proof.")
]
Brief = Annotated[bool, typer.Option("--brief", help="Print only the finding, and any warnings.")]
Scheduler = Annotated[
    str | None,
    typer.Option(
        metavar="local|ADDRESS", help="Share the days among Dask workers.", show_default=False
    ),
]


@dataclass(frozen=True)
class RuleFlags(Group):
    """The flags that choose rules. A field added here is a flag of every command that has them."""

    as_of: AsOf = None
    with_: With = None
    adopt: Adopt = None
    without: Without = None
    set_: Set = None
    given: Given = None
    specs: Specs = None

    def rules(self) -> Rules:
        return Rules(
            as_of=self.as_of,
            with_=self.with_ or [],
            adopt=self.adopt or [],
            without=self.without or [],
            set=pairs("--set", self.set_),
            given=pairs("--given", self.given),
            specs=self.specs or [],
        )


@dataclass(frozen=True)
class DataFlags(Group):
    """The flags that say how to read files."""

    column: Columns = None
    none: NoRows = None
    timezone: Timezone = None

    def arguments(self) -> dict[str, Any]:
        """As the functions of the Python API take them."""
        return {
            "columns": pairs("--column", self.column),
            "none": self.none or (),
            "timezone": self.timezone,
        }


@dataclass(frozen=True)
class OutputFlags(Group):
    """The flags that say where a result goes, and how much of it."""

    output: OutputPath = None
    form: OutputFormat = None
    verbose: Verbose = False
    brief: Brief = False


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


def names(items: Sequence[str] | None) -> list[str]:
    """The items of a repeated flag, each of which may list several with commas."""
    return [name.strip() for item in items or () for name in item.split(",")]
