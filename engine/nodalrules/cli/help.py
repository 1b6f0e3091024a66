"""The help pages. typer's own show Python's types, and differ from one version to the next."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Iterator, Sequence
from inspect import cleandoc
from typing import Any

from typer.core import TyperCommand, TyperGroup

_WIDEST = 100
Rows = list[tuple[str, str]]


class Command(TyperCommand):
    """A command with a plain help page."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(_label(each) for each in self.params if _is_argument(each))]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        usage = " ".join([ctx.command_path, *self.collect_usage_pieces(ctx)])
        formatter.write(_page(usage, self.help, _panels(self.get_params(ctx))))


class Program(TyperGroup):
    """The list of commands, with a plain help page."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        commands = [(name, _paragraphs(each.help)[0]) for name, each in self.commands.items()]
        panels = {"Commands": commands, **_panels(self.get_params(ctx))}
        formatter.write(_page(f"{ctx.command_path} COMMAND [OPTIONS]", self.help, panels))


def _is_argument(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "argument")


def _label(parameter: Any) -> str:
    if _is_argument(parameter):
        return str(parameter.metavar or parameter.name.upper())
    value = "" if parameter.is_flag else parameter.metavar or parameter.name.upper()
    return f"{', '.join(parameter.opts)} {value}".rstrip()


def _panels(parameters: Sequence[Any]) -> dict[str, Rows]:
    panels: dict[str, Rows] = {"Arguments": [], "Options": []}
    for each in parameters:
        panel = getattr(each, "rich_help_panel", None) or "Options"
        text = each.help or ""
        if isinstance(each.default, str | int | float) and not isinstance(each.default, bool):
            text += f" By default {each.default}."
        panels.setdefault("Arguments" if _is_argument(each) else panel, []).append(
            (_label(each), text)
        )
    return panels


def _paragraphs(text: str | None) -> list[str]:
    return [" ".join(each.split()) for each in cleandoc(text or "").split("\n\n")]


def _page(usage: str, about: str | None, panels: dict[str, Rows]) -> str:
    width = max(min(shutil.get_terminal_size().columns, _WIDEST), 60)
    parts = [f"Usage: {usage}", *(textwrap.fill(each, width) for each in _paragraphs(about))]
    margin = 4 + max(len(label) for rows in panels.values() for label, _ in rows)
    parts += [
        "\n".join([f"{title}:", *_lines(rows, margin, width)])
        for title, rows in panels.items()
        if rows
    ]
    return "\n\n".join(parts) + "\n"


def _lines(rows: Rows, margin: int, width: int) -> Iterator[str]:
    for label, text in rows:
        lead = f"  {label}".ljust(margin)
        yield (
            textwrap.fill(
                text,
                width,
                initial_indent=lead,
                subsequent_indent=" " * margin,
                break_on_hyphens=False,
            )
            or lead.rstrip()
        )
