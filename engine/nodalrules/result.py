"""What the result of every command can do."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar

# Views import results, so a result reaches its view by name, and only when it is asked to.
_VIEWS = "nodalrules.views"


def worded(module: str, function: str, *about: object) -> str:
    """What a function of the views says of a result, or of a part of one."""
    return str(getattr(import_module(f"{_VIEWS}.{module}"), function)(*about))


@dataclass(frozen=True)
class Call:
    """What writing a result needs to know of the call that made it."""

    inputs: tuple[Path, ...] = ()
    """The files and folders that it named, which no output may replace."""
    writers: Mapping[str, Any] = field(default_factory=dict)
    """By extension, the `Writer`s of plugins that were passed and are not installed."""


class Result:
    """Lets a result be written to a file or shown in a notebook.

    `view` names the module of `nodalrules.views` that presents it.
    """

    view: ClassVar[str]
    _call = Call()

    def write(self, path: str | Path) -> None:
        """Writes what `-o` would, whole or not at all. The extension chooses the format."""
        import_module(_VIEWS).write(self, path, self._call)

    def _repr_html_(self) -> str:
        return str(import_module(_VIEWS).notebook_html(self))
