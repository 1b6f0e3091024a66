"""Joins a revision to its part files, so that a long one can keep each concern in a file."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from nodalrules.problems import NodalRulesError, Place, Problem, listing
from nodalrules.spec.nodes import Block, Items, Text, parse_yaml, read_text

PART_SUFFIX = ".part.yaml"
_SECTIONS = ("inputs", "parameters", "variables", "solvers", "invariants", "notices", "examples")


def join_parts(document: Block, problems: list[Problem]) -> None:
    """Adds the sections of each file in `parts` to the document. They keep their own places."""
    names = document.get("parts")
    # Anything but a list of text is left for the schema to report.
    for name in names if isinstance(names, list) else ():
        if not isinstance(name, Text):
            continue
        try:
            path = _path(name)
            for part, place in parse_yaml(read_text(path), str(path), problems):
                _join(document, part, place, problems)
        except NodalRulesError as fault:
            problems += fault.problems


def _path(name: Text) -> Path:
    holder = Path(name.place.file)
    if name.endswith(PART_SUFFIX) and Path(str(name)).name == name and holder.is_file():
        return holder.with_name(str(name))
    fix = f"Save it as NAME{PART_SUFFIX} in the folder of the revision's file, and give that name."
    raise NodalRulesError(Problem("bad-part", f"{name} cannot be a part.", name.place, fix))


def _join(document: Block, part: Any, place: Place, problems: list[Problem]) -> None:
    if not isinstance(part, Block):
        problems.append(Problem("bad-part", "A part is a mapping of sections.", place, _advice()))
        return
    for key, section in part.items():
        kind = Items if key == "examples" else Block
        if key not in _SECTIONS or not isinstance(section, kind):
            message = f"A part cannot hold this {key}."
            problems.append(Problem("bad-part", message, part.key_place(key), _advice()))
        elif document.get(key) is None:
            document[key], document.places[key] = section, part.places[key]
        elif isinstance(document[key], kind):
            _extend(document[key], section, problems)


def _extend(whole: Any, section: Block | Items, problems: list[Problem]) -> None:
    if isinstance(section, Items):
        whole += section
        whole.places += section.places
        return
    for name, body in section.items():
        if name in whole:
            message = f"{name} is already stated, at {whole.key_place(name)}."
            problems.append(Problem("bad-part", message, section.key_place(name), "Keep one."))
        else:
            whole[name], whole.places[name] = body, section.places[name]


def _advice() -> str:
    return f"Give only {listing(_SECTIONS, most=10)}, written as in a revision."
