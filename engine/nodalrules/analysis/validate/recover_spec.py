"""Reads a spec file however broken it is: reports each fault and keeps what is sound."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from nodalrules.problems import NodalRulesError, Place, Problem
from nodalrules.spec.nodes import Block, Items, Text, parse_yaml, read_text
from nodalrules.spec.parts import join_parts
from nodalrules.spec.revision import ENTRY_SECTIONS, Revision, SpecFile, date_problems
from nodalrules.spec.schema import schema_problems

# Where the stand-in for a broken entry is at fault. Its cause has been reported already.
STAND_IN = Place("<broken>")
DEFINITIONS = ("value", "formula", "table", "from", "solver", "default", "otherwise", "round")
_PASSES = 5


def salvaged(path: Path, problems: list[Problem], bundled: bool = False) -> SpecFile:
    """Adds the file's faults to `problems`."""
    try:
        text = read_text(path)
    except NodalRulesError as fault:
        problems += fault.problems
        return SpecFile((), ())
    return salvaged_text(text, str(path), problems, bundled)


def salvaged_text(text: str, file: str, problems: list[Problem], bundled: bool = False) -> SpecFile:
    try:
        documents = parse_yaml(text, file, problems)
    except NodalRulesError as fault:
        problems += fault.problems
        return SpecFile((), ())
    if not documents:
        fix = "Start from `nodalrules new METHODOLOGY NAME`."
        problems.append(Problem("schema", "The spec is empty.", Place(file, 1, 1), fix))
    revisions, markets = [], []
    for document, place in documents:
        if isinstance(document, Block):
            join_parts(document, problems)
        problems += (faults := schema_problems(document, place))
        if faults and not _mended(document, place):
            continue
        if "methodology" not in document:
            markets.append(document)
            continue
        if faults := date_problems(document):
            problems += faults
            undate(document)
        methodology, name, status = (
            str(document[key]) for key in ("methodology", "revision", "status")
        )
        revisions.append(Revision(document, methodology, name, status, bundled))
    return SpecFile(tuple(revisions), tuple(markets))


def undate(document: Block) -> None:
    document.pop("effective", None)
    document.pop("ends", None)
    document["status"] = Text("draft", document.place)


def _mended(document: Any, start: Place) -> bool:
    """Cuts out the parts at fault. False if no sound revision is left."""
    if not isinstance(document, Block) or "methodology" not in document:
        return False
    for _ in range(_PASSES):
        for key, value in (("revision", "unnamed"), ("status", "draft")):
            if key not in document:
                document[Text(key, start)], document.places[key] = Text(value, start), start
        if not (faults := schema_problems(document, start)):
            return "methodology" in document
        # From the end, so that cutting one part does not move the blame for another.
        for place in sorted({fault.place or start for fault in faults}, reverse=True):
            cut(document, place)
    return False


def _key_at(block: Block, place: Place) -> str | None:
    begun = [key for key in block if block.key_place(key) <= place]
    return max(begun, key=block.key_place, default=None)


def cut(document: Block, place: Place) -> None:
    """Removes the smallest part that holds a place and that the rest can do without."""
    if (section := _key_at(document, place)) is None:
        return
    holder = document[section]
    if isinstance(holder, Items) and (begun := [at for at in holder.places if at <= place]):
        del holder[len(begun) - 1], holder.places[len(begun) - 1]
    elif not isinstance(holder, Block) or (name := _key_at(holder, place)) is None:
        del document[section]
    elif section not in ENTRY_SECTIONS or place == holder.key_place(name):
        del holder[name]
    else:
        body = holder[name]
        if isinstance(body, Block) and (attribute := _key_at(body, place)):
            del body[attribute]
            is_whole = section == "inputs" or any(key in body for key in DEFINITIONS)
            if is_whole and attribute not in DEFINITIONS:
                return
        if section == "inputs":
            holder[name] = None
            return
        # An entry that is known to be broken spares its readers a finding each.
        holder[name] = Block(place)
        holder[name][Text("value" if section == "parameters" else "formula")] = Text("(", STAND_IN)
