"""Which parts of a document stand once its tracked changes are accepted, or rejected."""

from __future__ import annotations

from dataclasses import dataclass

from nodalrules_plugins.word.package import Element, tag_of

_ADDED = frozenset({"ins", "moveTo", "cellIns"})
_TAKEN = frozenset({"del", "moveFrom", "cellDel"})
STRUCK = ("strike", "dstrike")
_CHANGES = tuple(f"{{*}}{tag}" for tag in (*_ADDED, *_TAKEN, "rPrChange"))


@dataclass(frozen=True)
class View:
    """One of the two readings. Text that one author added and another deleted is in neither."""

    accepts: bool

    @property
    def hidden(self) -> frozenset[str]:
        """The tags whose content is gone in this reading."""
        return _TAKEN if self.accepts else _ADDED

    def drops(self, properties: Element | None) -> bool:
        """Whether the row, cell, structure or paragraph mark with these properties is gone."""
        return properties is not None and any(tag_of(each) in self.hidden for each in properties)


def has_changes(document: Element) -> bool:
    return next(document.iter(*_CHANGES), None) is not None


def holders_of_changes(document: Element) -> set[Element]:
    """The paragraphs, rows and other elements that have a change somewhere inside."""
    found: set[Element] = set()
    for change in document.iter(*_CHANGES, *(f"{{*}}{tag}" for tag in STRUCK)):
        holder = change.getparent()
        while holder is not None and holder not in found:
            found.add(holder)
            holder = holder.getparent()
    return found
