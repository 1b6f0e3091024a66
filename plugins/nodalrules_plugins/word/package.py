"""Opens a Word file, which is a zip of XML parts, within the limits on zips and XML.

Parts are only ever read as bytes. Links that lead out of the file are not followed.
"""

from __future__ import annotations

import io
import posixpath
import zipfile
import zlib
from functools import lru_cache
from pathlib import Path
from typing import TypeAlias

from lxml import etree

from nodalrules.plugin import NodalRulesError, Place, Problem

Element: TypeAlias = etree._Element

MOST_EXPANSION = 500
ALWAYS_ALLOWED_BYTES = 64 * 2**20
MOST_XML_BYTES = 128 * 2**20
MOST_DEPTH = 40
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_SAVE_AGAIN = "Open it in Word and save it as a Word Document (.docx)."
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)


def tag_of(element: Element) -> str:
    """The tag without its namespace, which differs between strict and transitional files."""
    return _local(element.tag)


@lru_cache(maxsize=1024)
def _local(name: object) -> str:
    return str(name).rpartition("}")[2]


def attribute(element: Element | None, name: str) -> str:
    if element is None:
        return ""
    for key, value in element.items():
        if _local(key) == name:
            return str(value)
    return ""


class Package:
    """The parts of one Word file. `document` is the root of its main text."""

    def __init__(self, path: Path) -> None:
        self._place = Place(str(path))
        self._zip = self._open(path)
        main = self._relations("").get("officeDocument", "word/document.xml")
        if main not in self._zip.namelist():
            raise self._fault("unknown-format", "This zip is not a Word document.", _SAVE_AGAIN)
        self.document = self._xml(main)
        if tag_of(self.document) != "document":
            raise self._fault("unknown-format", "This is not a Word document.", _SAVE_AGAIN)
        self._related = self._relations(main)

    def related(self, relation: str) -> bytes:
        """The part that the text refers to by this id; empty if it is absent or a link."""
        name = self._related.get(relation)
        return self._bytes(name) if name else b""

    def related_xml(self, kind: str) -> Element | None:
        """The part of this kind, such as `styles`."""
        name = self._related.get(kind)
        return self._xml(name) if name else None

    def _fault(self, code: str, message: str, fix: str) -> NodalRulesError:
        return NodalRulesError(Problem(code, message, self._place, fix))

    def _damaged(self, detail: str) -> NodalRulesError:
        fix = "Get a fresh copy, or let Word repair it and save it again."
        return self._fault("damaged-file", f"The Word file is damaged: {detail}.", fix)

    def _encrypted(self) -> NodalRulesError:
        fix = "Remove the password in Word (File, Info, Protect Document) and save it again."
        return self._fault("encrypted-file", "The Word file is encrypted.", fix)

    def _open(self, path: Path) -> zipfile.ZipFile:
        try:
            content = path.read_bytes()
        except FileNotFoundError:
            raise self._fault("no-file", "There is no such file.", "Check the path.") from None
        except OSError as fault:
            message = f"The file cannot be read: {fault.strerror}."
            raise self._fault("no-file", message, "Check the path and its permissions.") from None
        self._require_zip(content)
        try:
            archive = zipfile.ZipFile(io.BytesIO(content))
        except _DAMAGE:
            raise self._damaged("it is cut short, or its list of parts is broken") from None
        if any(part.flag_bits & 1 for part in archive.infolist()):
            raise self._encrypted()
        # zipfile never returns more than a part declares, so the declared sizes bound the work.
        unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > max(MOST_EXPANSION * len(content), ALWAYS_ALLOWED_BYTES):
            message = f"The file unpacks to more than {MOST_EXPANSION} times its size."
            raise self._fault("zip-too-large", message, "Check where it came from.")
        return archive

    def _require_zip(self, content: bytes) -> None:
        if content.startswith(_COMPOUND_FILE):
            if "EncryptedPackage".encode("utf-16-le") in content:
                raise self._encrypted()
            message = "This is in the old Word 97-2003 format (.doc), which is not read."
            raise self._fault("old-format", message, f"{_SAVE_AGAIN} Tracked changes are kept.")
        if not content:
            raise self._damaged("it is empty")
        if not content.startswith(b"PK"):
            message = "This is not a Word .docx file, whatever its name says."
            raise self._fault("unknown-format", message, _SAVE_AGAIN)

    def _bytes(self, name: str) -> bytes:
        try:
            return self._zip.read(name)
        except _DAMAGE:
            raise self._damaged(f"its part {name} cannot be unpacked") from None

    def _xml(self, name: str) -> Element:
        if self._zip.getinfo(name).file_size > MOST_XML_BYTES:
            message = f"The part {name} is larger than {MOST_XML_BYTES >> 20} MB."
            raise self._fault("file-too-large", message, "Split the document.")
        content = self._bytes(name)
        declares = self._fault(
            "xml-entities", f"The part {name} declares XML entities.", "Word never writes these."
        )
        too_deep = self._fault(
            "xml-too-deep", f"The part {name} nests more than {MOST_DEPTH} deep.", _SAVE_AGAIN
        )
        if any("<!DOCTYPE".encode(code) in content for code in ("utf-8", "utf-16-le", "utf-16-be")):
            raise declares
        parser = etree.XMLParser(
            resolve_entities=False, no_network=True, remove_comments=True, collect_ids=False
        )
        try:
            root = etree.fromstring(content, parser)
        except etree.XMLSyntaxError as fault:
            if "depth" in str(fault):
                raise too_deep from None
            raise self._damaged(f"its part {name} is not well-formed XML") from None
        if root.getroottree().docinfo.internalDTD is not None:
            raise declares
        if root.xpath("/*" * (MOST_DEPTH + 1)):
            raise too_deep
        return root

    def _relations(self, part: str) -> dict[str, str]:
        """The parts that one refers to, by id and by kind."""
        folder, name = posixpath.split(part)
        listed = posixpath.join(folder, "_rels", f"{name}.rels")
        present = set(self._zip.namelist())
        if listed not in present:
            return {}
        found = {}
        for relation in self._xml(listed):
            target = posixpath.normpath(posixpath.join(folder, relation.get("Target", "")))
            target = target.lstrip("/")
            if relation.get("TargetMode") != "External" and target in present:
                found[relation.get("Id", "")] = target
                found[relation.get("Type", "").rpartition("/")[2]] = target
        return found
