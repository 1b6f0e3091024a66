"""Walks paths, folders, zips and standard input down to single files, within limits."""

from __future__ import annotations

import gzip
import io
import os
import re
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, cast

from nodalrules.plugin import NodalRulesError, Place, error, paths_of, suggest

MOST_ZIP_DEPTH = 5
MOST_EXPANSION = 500
FREE_EXPANSION = 64 << 20
SMALL = 1 << 20
_DATA_SUFFIX = re.compile(
    r"\.(?:csv|tsv|tab|txt|dat|xml|jsonl?|ndjson|xls[xmb]?|ods|parquet|pq|zip|gz)$", re.IGNORECASE
)
_WORKBOOK_PARTS = ("xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml")
READ_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError)


@dataclass(frozen=True)
class Source:
    """One file, open until the next is asked for. `head` is all of a small one."""

    name: str
    kind: str
    head: bytes
    stream: IO[bytes]
    is_named: bool
    path: str | None = None

    @property
    def is_small(self) -> bool:
        return len(self.head) < SMALL


class Budget:
    """The bytes that one file on disk may unpack to, through all its levels."""

    def __init__(self, name: str, size: int) -> None:
        self.name = name
        self.left = max(FREE_EXPANSION, size * MOST_EXPANSION)

    def spend(self, size: int) -> None:
        self.left -= size
        if self.left < 0:
            raise error(
                "zip-too-large",
                f"It unpacks to more than {MOST_EXPANSION} times its size, which no report does.",
                Place(self.name),
                "If you trust it, unpack it yourself and give the folder.",
            )


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (*READ_FAULTS, ValueError, IndexError) as fault:  # zipfile's, on a damaged directory
        raise unreadable(name, fault) from fault


def unreadable(name: str, fault: Exception) -> NodalRulesError:
    if isinstance(fault, OSError) and fault.strerror:
        return error("unreadable-file", f"It cannot be read: {fault.strerror}.", Place(name))
    cause = str(fault).strip().partition("\n")[0].rstrip(".")
    fix = "Download or save it again."
    return error("damaged-file", f"It is damaged or cut short ({cause}).", Place(name), fix)


def walk(given: str | Path) -> Iterator[Source]:
    name = os.fspath(given)
    if name == "-":
        if sys.stdin is None or sys.stdin.isatty():
            message = '"-" stands for standard input, but nothing is piped in.'
            raise error("no-rows", message, fix="Pipe a file in, or give its path.")
        yield from _piped("standard input", sys.stdin.buffer)
        return
    for path in paths_of(name):
        yield from _path(path)


def _path(path: Path) -> Iterator[Source]:
    name = str(path)
    if path.is_dir():
        yield from _folder(str(path), set())
    elif path.is_file():
        yield from _file(str(path), True)
    elif path.exists():
        with _reading(name), path.open("rb") as pipe:
            yield from _piped(name, pipe)
    else:
        nearby = [each.name for each in path.parent.glob("*")][:2000]
        raise error(
            "no-such-file",
            "There is no such file or folder.",
            Place(name),
            suggest(path.name, nearby),
        )


def _piped(name: str, pipe: IO[bytes]) -> Iterator[Source]:
    with _reading(name), _spooled(pipe) as stream:
        budget = Budget(name, stream.seek(0, os.SEEK_END))
        stream.seek(0)
        yield from _unpack(name, stream, budget, 0, True)


@contextmanager
def _spooled(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    """A copy that can be read in any order."""
    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(stream, copy, SMALL)
        copy.seek(0)
        yield copy


def _is_litter(name: str) -> bool:
    return name.startswith((".", "~$")) or name in ("__MACOSX", "Thumbs.db", "desktop.ini")


def has_data_suffix(name: str) -> bool:
    return _DATA_SUFFIX.search(name) is not None


def _is_data(name: str) -> bool:
    return has_data_suffix(name) or "." not in name


def _other(name: str) -> Source:
    return Source(name, "other", b"", io.BytesIO(), False)


def _folder(folder: str, seen: set[Path]) -> Iterator[Source]:
    real = Path(folder).resolve()
    if real in seen:
        return
    seen.add(real)
    with _reading(folder), os.scandir(folder) as listed:
        entries = sorted((e for e in listed if not _is_litter(e.name)), key=lambda e: e.name)
    for entry in entries:
        if entry.is_dir():
            yield from _folder(entry.path, seen)
        elif _is_data(entry.name) and (entry.is_file() or entry.is_symlink()):
            yield from _file(entry.path, False)
        else:
            yield _other(entry.path)


def _file(path: str, is_named: bool) -> Iterator[Source]:
    with _reading(path), open(path, "rb") as stream:  # noqa: PTH123 - a Path for each of 100,000 files is slow
        budget = Budget(path, os.fstat(stream.fileno()).st_size)
        # A name's bytes that are not valid text cannot go in a frame, nor be given to polars.
        name = path if path.isascii() else os.fsencode(path).decode(errors="replace")
        yield from _unpack(name, stream, budget, 0, is_named, path if name == path else None)


def _unpack(
    name: str,
    stream: IO[bytes],
    budget: Budget,
    depth: int,
    is_named: bool,
    path: str | None = None,
) -> Iterator[Source]:
    head = stream.read(SMALL)
    kind = _kind(head)
    if len(head) < SMALL:
        stream = io.BytesIO(head)
    stream.seek(0)
    if kind not in ("zip", "gzip"):
        yield Source(name, kind, head, stream, is_named, path)
    elif depth >= MOST_ZIP_DEPTH:
        message = f"Zips are nested more than {MOST_ZIP_DEPTH} deep."
        raise error("zip-too-deep", message, Place(name), "Unpack the outer ones first.")
    elif kind == "gzip":
        yield from _gzip(name, stream, budget, depth, is_named)
    elif isinstance(stream, zipfile.ZipExtFile):
        with _spooled(stream) as copy:
            yield from _zip(Source(name, kind, head, copy, is_named), budget, depth)
    else:
        yield from _zip(Source(name, kind, head, stream, is_named, path), budget, depth)


def _gzip(
    name: str, stream: IO[bytes], budget: Budget, depth: int, is_named: bool
) -> Iterator[Source]:
    with gzip.GzipFile(fileobj=stream) as packed, tempfile.TemporaryFile() as copy:
        while block := packed.read(SMALL):
            budget.spend(len(block))
            copy.write(block)
        copy.seek(0)
        yield from _unpack(name, cast("IO[bytes]", copy), budget, depth + 1, is_named)


def _zip(source: Source, budget: Budget, depth: int) -> Iterator[Source]:
    with _reading(source.name), zipfile.ZipFile(source.stream) as archive:
        members = archive.infolist()
        # zipfile reads no further than the size that a member declares.
        budget.spend(sum(max(member.file_size, 4096) for member in members))
        if any(member.filename in _WORKBOOK_PARTS for member in members):
            source.stream.seek(0)
            yield Source(
                source.name, "workbook", source.head, source.stream, source.is_named, source.path
            )
            return
        for member in sorted(members, key=lambda each: each.filename):
            parts = member.filename.replace("\\", "/").removeprefix("./").split("/")
            name = f"{source.name}/{member.filename}"
            if member.is_dir() or any(map(_is_litter, parts)):
                continue
            if not _is_data(parts[-1]):
                yield _other(name)
            elif member.flag_bits & 1:
                raise error(
                    "unreadable-file", "It needs a password.", Place(name), "Unpack it first."
                )
            else:
                with archive.open(member) as stream:
                    yield from _unpack(name, stream, budget, depth + 1, False)


def _kind(head: bytes) -> str:
    """A file's format by its first bytes, since names mislead."""
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "zip"
    if head.startswith(b"\x1f\x8b"):
        return "gzip"
    if head.startswith(b"PAR1"):
        return "parquet"
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return "workbook"
    if head.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")) or b"\0\0\0\0" in head[:512]:
        return "other"
    start = head[:512].translate(None, b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")
    if start.startswith((b'{"', b"{}", b"[{", b"[[", b"[]")):
        return "json"
    return "xml" if start.startswith(b"<") else "text"
