"""Paths as users type them. Windows' shells leave wildcards and `~` for the program to expand."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from nodalrules.problems import Place, error

_WILDCARDS = frozenset("*?")


def path_of(given: str | os.PathLike[str]) -> Path:
    """One path, with `~` and either kind of slash. A file that has the very name wins."""
    text = os.fspath(given)
    if os.path.lexists(text):
        return Path(text)
    # Path.expanduser raises on "~$book.xlsx", whose "user" does not exist.
    return Path(os.path.expanduser(text.replace("\\", "/")))  # noqa: PTH111


def paths_of(given: str | os.PathLike[str]) -> list[Path]:
    """The same, or all that its `*`, `**` and `?` match. Brackets are ordinary, as on Windows."""
    path = path_of(given)
    if os.path.lexists(path) or _WILDCARDS.isdisjoint(str(path)):
        return [path]
    matches = glob.glob(str(path).replace("[", "[[]"), recursive=True)  # noqa: PTH207
    # Excel keeps "~$NAME" beside each workbook that is open.
    found = [Path(each) for each in sorted(matches) if not Path(each).name.startswith("~$")]
    if not found:
        place = Place(os.fspath(given))
        raise error("no-such-file", "No file or folder matches it.", place, "Check the pattern.")
    folders = {each for each in found if each.is_dir()}
    return [each for each in found if folders.isdisjoint(each.parents)]


def expanded(items: Iterable[Any]) -> list[Any]:
    """The items with each path expanded. Frames, and paths that need nothing, stay as they are."""
    found: list[Any] = []
    for item in items:
        is_path = isinstance(item, str | os.PathLike)
        paths = paths_of(item) if is_path else []
        found += paths if is_path and paths != [Path(item)] else [item]
    return found
