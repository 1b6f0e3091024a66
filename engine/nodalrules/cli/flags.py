"""Lets a command take a whole group of flags as one argument."""

from __future__ import annotations

import dataclasses
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin, get_type_hints

from nodalrules.paths import expanded, path_of


class Group:
    """The base of a dataclass whose fields are flags."""


class Except:
    """Names the fields that a command does not take: `Annotated[RuleFlags, Except("as_of")]`."""

    def __init__(self, *names: str) -> None:
        self.names = names


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """The command as typer needs it, with a parameter for each flag of each group."""
    hints = get_type_hints(command, include_extras=True)
    parameters: list[inspect.Parameter] = []
    groups: dict[str, tuple[type, list[str]]] = {}
    for name, parameter in inspect.signature(command).parameters.items():
        hint = hints[name]
        kind, *marks = get_args(hint) if get_origin(hint) is Annotated else [hint]
        if isinstance(kind, type) and issubclass(kind, Group):
            flags = _flags(kind, [name for mark in marks for name in mark.names])
            groups[name] = kind, [flag.name for flag in flags]
            parameters += flags
        else:
            parameters.append(parameter.replace(annotation=hint, kind=parameter.KEYWORD_ONLY))

    def call(**values: Any) -> None:
        values = {name: _as_typed_on_windows(value) for name, value in values.items()}
        made = {
            name: kind(**{flag: values.pop(flag) for flag in flags})
            for name, (kind, flags) in groups.items()
        }
        command(**values, **made)

    call.__doc__ = command.__doc__
    call.__annotations__ = {each.name: each.annotation for each in parameters}
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return call


def _as_typed_on_windows(value: Any) -> Any:
    """Every path of every command takes `~` and either slash, and a list of them wildcards."""
    if isinstance(value, Path):
        return path_of(value)
    is_paths = isinstance(value, list) and all(isinstance(each, Path) for each in value)
    return expanded(value) if is_paths else value


def _flags(group: type, left_out: list[str]) -> list[inspect.Parameter]:
    hints, kind = get_type_hints(group, include_extras=True), inspect.Parameter.KEYWORD_ONLY
    return [
        inspect.Parameter(field.name, kind, default=field.default, annotation=hints[field.name])
        for field in dataclasses.fields(group)
        if field.name not in left_out
    ]
