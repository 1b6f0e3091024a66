"""Lets a result remember what `write` needs to know of the call that made it."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from nodalrules.paths import expanded, path_of
from nodalrules.registry import load_registry
from nodalrules.result import Call, Result
from nodalrules.rules.choice import Rules, as_list, is_inline

Arguments = ParamSpec("Arguments")
Made = TypeVar("Made", bound=Result)

_NAMING_FILES = ("data", "drafts", "options")


def remembering(command: Callable[Arguments, Made]) -> Callable[Arguments, Made]:
    """Gives a command's result the files that it read, and the formats of its rules' plugins."""

    @wraps(command)
    def remembered(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Made:
        result = command(*args, **kwargs)
        call = _call_of(signature(command).bind(*args, **kwargs).arguments)
        # Results are frozen, and this is no field of theirs.
        object.__setattr__(result, "_call", call)
        return result

    return remembered


def _call_of(arguments: Mapping[str, Any]) -> Call:
    choices = [each for each in arguments.values() if isinstance(each, Rules)]
    named = [item for name in _NAMING_FILES for item in as_list(arguments.get(name))]
    for rules in choices:
        named += [*as_list(rules.specs), *as_list(rules.with_), *as_list(rules.adopt)]
    names: list[str] = [os.fspath(each) for each in named if isinstance(each, str | os.PathLike)]
    files = expanded(each for each in names if not is_inline(each))
    writers = {
        name: writer
        for rules in choices
        if rules.plugins
        for name, writer in load_registry(tuple(rules.plugins)).writers.items.items()
        if writer != load_registry().writers.items.get(name)
    }
    return Call(tuple(path_of(each).absolute() for each in files), writers)
