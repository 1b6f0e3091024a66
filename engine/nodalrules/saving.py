"""Writes a file whole or not at all."""

from __future__ import annotations

import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nodalrules.problems import NodalRulesError, Place, error


def check_destination(path: Path, inputs: Iterable[Path]) -> None:
    """Refuses, before any work is done, a path that cannot or must not be written."""
    place = Place(str(path))
    if path.is_dir() or not path.resolve().parent.is_dir():
        cause = "is a folder" if path.is_dir() else "is in a folder that does not exist"
        raise error(
            "bad-output", f"The output {cause}.", place, "Name a file in an existing folder."
        )
    for given in (each for each in inputs if each.exists() and path.exists()):
        if given.samefile(path) or given.resolve() in path.resolve().parents:
            message = f"The output would replace an input, which {given} names."
            raise error("output-is-input", message, place, "Write it somewhere else.")
    if os.name == "nt" and path.is_file():
        try:
            path.open("rb+").close()
        except PermissionError as fault:
            raise _locked(path) from fault


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a path to write. That file replaces `path` only if the block succeeds."""
    target = path.resolve()
    # Made like any file of that folder. One from a private folder would keep its permissions.
    draft = target.with_name(f".nodalrules-{os.urandom(6).hex()}{path.suffix}")
    try:
        draft.touch(exist_ok=False)
        if target.exists():
            # What is private must not be readable while it is being written either.
            draft.chmod(target.stat().st_mode | stat.S_IRUSR | stat.S_IWUSR)
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        _put_in_place(draft, target, path)
    except NodalRulesError:
        raise
    except Exception as fault:
        # Libraries wrap a full disk in errors of their own.
        cause = getattr(fault, "strerror", None) or fault
        fix = "Any earlier file is untouched. Check the space and the permissions."
        raise error(
            "write-failed", f"The output was not written: {cause}.", Place(str(path)), fix
        ) from fault
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def _put_in_place(draft: Path, target: Path, named: Path) -> None:
    try:
        draft.replace(target)
    except PermissionError as fault:
        raise _locked(named) from fault


def _locked(path: Path) -> NodalRulesError:
    """Windows lets nothing replace a file that a program has open."""
    program = "Word" if path.suffix.lower() == ".docx" else "Excel"
    return error(
        "write-failed",
        "The output was not written: the file is locked or read-only.",
        Place(str(path)),
        f"If it is open, close it in {program} and run again, or choose another name.",
    )
