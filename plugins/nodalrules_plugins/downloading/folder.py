"""One report's folder. A file appears in it whole or not at all, named by its document id."""

from __future__ import annotations

import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import httpx

from nodalrules_plugins.downloading.reports import Document
from nodalrules_plugins.downloading.web import RequestError

UNFINISHED = ".nodalrules-*.part"
LONGEST_NAME = 150
# A zip that unpacks to more than this, and to this many times its size, is no report.
MOST_UNPACKED, MOST_RATIO = 1 << 30, 200
_CHUNK = 1 << 20
# The same rows may pack a little smaller when they are posted again.
_SIZE_SLACK = 1.05
_SAVED = re.compile(r"(bundle-)?(\d+)\.(.+)")
_TEXT_ENDINGS = (".csv", ".xml", ".txt")
_ERROR_PAGE = re.compile(rb"(\xef\xbb\xbf)?\s*(<!doctype|<html|<head|<body|\{|error)", re.I)
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


def safe_name(name: str) -> str:
    """A name that is one plain file on every system."""
    plain = re.sub(r"[^A-Za-z0-9._-]+", "_", base_name(name)).strip(".")
    return plain[-LONGEST_NAME:].lstrip(".") or "file"


class Folder:
    """Knows which documents are there already, by their names alone: it keeps no other record."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.saved: dict[int, Path] = {}
        for file in sorted(path.iterdir()) if path.is_dir() else ():
            if (named := _SAVED.fullmatch(file.name)) and file.is_file():
                self.saved[-int(named[2]) if named[1] else int(named[2])] = file

    def clear_unfinished(self) -> None:
        """Removes what a killed run left."""
        for file in self.path.glob(UNFINISHED):
            file.unlink(missing_ok=True)

    def find(self, document: Document) -> Path | None:
        """Its file, unless that has been damaged or ERCOT's has grown since."""
        file = self.saved.get(_key(document))
        if file is None or not (size := file.stat().st_size):
            return None
        if document.size is not None:
            return file if size == document.size else None
        return file if file.suffix.lower() in _TEXT_ENDINGS or _opens(file) else None

    def name_for(self, document: Document, by_title: bool = False) -> str:
        """A workbook is named `by_title`, which stays the same when it is posted again."""
        name = document.title if by_title else document.file_name or document.title
        if not name.lower().endswith((".zip", ".xlsx", *_TEXT_ENDINGS)):
            name += ".zip"
        return _numbered(document, name)

    def save(self, document: Document, name: str, response: httpx.Response) -> Path:
        with self._draft() as draft:
            _write(draft, response.iter_bytes(_CHUNK))
            _check(draft, name, document.size)
            return self._keep(draft, document, name)

    def unpack(self, wanted: Mapping[int, Document], response: httpx.Response) -> None:
        """Saves the sound members of a zip of postings. The others are left to be asked for."""
        with self._draft() as packed:
            _write(packed, response.iter_bytes(_CHUNK))
            _check(packed, ".zip", None)
            with zipfile.ZipFile(packed) as archive:
                for member in archive.infolist():
                    named = _SAVED.fullmatch(base_name(member.filename))
                    if named and (document := wanted.get(int(named[2]))):
                        self._extract(archive, member, document, _numbered(document, named[3]))

    def earlier(self, file: Path) -> dict[int, Path]:
        """The other postings of a workbook."""
        title = file.name.partition(".")[2]
        return {
            key: other
            for key, other in self.saved.items()
            if other != file and other.name.partition(".")[2] == title
        }

    def remove_earlier(self, file: Path) -> bool:
        """Removes those that are not much larger, and says whether there were any."""
        most = file.stat().st_size * _SIZE_SLACK
        outgrown = [key for key, other in self.earlier(file).items() if other.stat().st_size < most]
        for key in outgrown:
            self.saved.pop(key).unlink(missing_ok=True)
        return bool(outgrown)

    def _extract(
        self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, document: Document, name: str
    ) -> None:
        with self._draft("member") as draft, archive.open(member) as source:
            _write(draft, iter(partial(source.read, _CHUNK), b""))
            try:
                _check(draft, name, None)
            except RequestError:
                return
            self._keep(draft, document, name)

    @contextmanager
    def _draft(self, label: str = "download") -> Iterator[Path]:
        self.path.mkdir(parents=True, exist_ok=True)
        draft = self.path / UNFINISHED.replace("*", f"{label}-{os.getpid()}")
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)

    def _keep(self, draft: Path, document: Document, name: str) -> Path:
        file, before = self.path / name, self.saved.get(_key(document))
        draft.replace(file)
        if before and before != file:
            before.unlink(missing_ok=True)
        self.saved[_key(document)] = file
        return file


def base_name(name: str) -> str:
    """A name without its folders, whichever slash they use."""
    return re.split(r"[/\\]", name)[-1]


def member_names(bundle: Path) -> list[str]:
    with zipfile.ZipFile(bundle) as archive:
        return [base_name(name) for name in archive.namelist() if not name.endswith("/")]


def _key(document: Document) -> int:
    return -abs(document.id) if document.is_bundle else document.id


def _numbered(document: Document, name: str) -> str:
    return f"{'bundle-' if document.is_bundle else ''}{abs(document.id)}.{safe_name(name)}"


def _write(path: Path, chunks: Iterable[bytes]) -> None:
    with path.open("wb") as file:
        for chunk in chunks:
            file.write(chunk)
        file.flush()
        os.fsync(file.fileno())


def _check(path: Path, name: str, listed_size: int | None) -> None:
    """Raises RequestError for a file that is cut short or is an error page."""
    size = path.stat().st_size
    with path.open("rb") as file:
        start = file.read(256)
    if not start or _ERROR_PAGE.match(start):
        raise RequestError("an error page came in place of the file")
    if name.lower().endswith(_TEXT_ENDINGS) and not start.startswith(b"PK"):
        if listed_size not in (None, size):
            raise RequestError(f"{size:,} of its {listed_size:,} bytes arrived")
        return
    if not (_opens(path) and _unpacks(path)):
        raise RequestError("the file arrived cut short or damaged")


def _opens(path: Path) -> bool:
    """A zip of zips that is cut short opens as one of its members, which starts further in."""
    try:
        with zipfile.ZipFile(path) as archive:
            return any(member.header_offset == 0 for member in archive.infolist())
    except _ZIP_FAULTS:
        return False


def _unpacks(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > max(MOST_UNPACKED, MOST_RATIO * path.stat().st_size):
                raise RequestError("the zip unpacks to far more than any report", 200)
            return archive.testzip() is None
    except _ZIP_FAULTS:
        return False
