"""How every report ends: its caveats, and the command, versions and hashes that reproduce it."""

from __future__ import annotations

import hashlib
import os
import platform
from collections.abc import Iterator
from dataclasses import replace
from importlib import metadata
from pathlib import Path

import polars as pl

from nodalrules.document import Block, Code, Document, Grid, Notes, Paragraph, Section, printable
from nodalrules.plugin import Output
from nodalrules.problems import counted
from nodalrules.views.messages import worst_first

LIBRARIES = ("numpy", "polars", "scipy", "sympy", "clarabel", "matplotlib", "tzdata")
FOLDER_HASH = "find -L . -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sha256sum"


def closed(document: Document, output: Output) -> Document:
    notes = worst_first(dict.fromkeys([*document.notes, *output.notes]))
    caveats: list[Block] = [Paragraph(text) for text in document.limits]
    if notes:
        caveats.append(Notes(notes))
    reproduction = Section("To reproduce", list(_reproduction(output)))
    blocks = [*document.blocks, Section("Caveats", caveats), reproduction]
    return replace(document, blocks=blocks, notes=notes)


def _reproduction(output: Output) -> Iterator[Block]:
    if output.command_line:
        yield Code(output.command_line)
    if output.inputs:
        rows = [tuple(map(printable, _described(path))) for path in output.inputs]
        folders = any(path.is_dir() for path in output.inputs)
        yield Grid(
            pl.DataFrame(rows, ["input", "size", "SHA-256"], orient="row"),
            caption=f"A folder's hash is what this prints inside it: {FOLDER_HASH}"
            if folders
            else "",
            most=None,
            roles={"input": "path", "size": "figure", "SHA-256": "hash"},
        )
    yield Paragraph(", ".join(_versions()) + ".", small=True)


def _described(path: Path) -> tuple[str, str, str]:
    try:
        if path.is_file():
            return str(path), counted(path.stat().st_size, "byte"), _file_hash(path)
        if path.is_dir():
            names = sorted(_files_in(path), key=os.fsencode)
            lines = "".join(f"{_file_hash(path / name)}  ./{name}\n" for name in names)
            digest = hashlib.sha256(os.fsencode(lines)).hexdigest()
            return str(path), counted(len(names), "file"), digest
    except OSError as fault:
        return str(path), "", f"not hashed: {fault.strerror}"
    return str(path), "", "not hashed: it is not a file that can be read again"


def _files_in(folder: Path) -> Iterator[str]:
    for parent, folders, names in os.walk(folder, followlinks=True):
        here = Path(parent)
        above = {each.resolve() for each in (here, *here.parents)}
        folders[:] = [name for name in folders if (here / name).resolve() not in above]
        inside = here.relative_to(folder)
        yield from ((inside / name).as_posix() for name in names if (here / name).is_file())


def _file_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _versions() -> Iterator[str]:
    plugins = {each.dist.name for each in metadata.entry_points(group="nodalrules") if each.dist}
    for name in dict.fromkeys(["nodalrules", *sorted(plugins), *LIBRARIES]):
        try:
            yield f"{name} {metadata.version(name)}"
        except metadata.PackageNotFoundError:
            continue
    yield f"Python {platform.python_version()}"
