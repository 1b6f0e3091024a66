"""Keeps a user's function working after a release gives the language one of the same name.

In the user's specs it is given a capital, which leaves every place in the file as it was.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from nodalrules.formula.vocabulary import BUILT_IN, ORIGINAL
from nodalrules.plugin import Calendar, Function
from nodalrules.problems import Problem, warning
from nodalrules.registry import load_registry
from nodalrules.rules.choice import Rules
from nodalrules.spec.nodes import Block, Items, Text
from nodalrules.spec.revision import Revision, SpecFile

_PROSE = ("title", "description", "summary", "citation", "message", "unconfirmed", "name")


class _Respelled(Text):
    """A local name that was given its capital here."""

    __slots__ = ()


def _added_later() -> list[str]:
    return [name for name in BUILT_IN if name not in ORIGINAL]


def with_own_functions(
    file: SpecFile, files: Collection[SpecFile], choices: Sequence[Rules]
) -> SpecFile:
    """One of the user's `files`, in which a call means their own function of that name."""
    registries = [load_registry(tuple(rules.plugins)) for rules in choices]
    provided = {
        name
        for registry in registries
        for name in _added_later()
        if isinstance(registry.functions.items.get(name), Function | Calendar)
    }
    everyone = [revision for each in files for revision in each.revisions]
    revisions = tuple(
        _migrated(each, _declared(each, everyone), provided) for each in file.revisions
    )
    return file if revisions == file.revisions else replace(file, revisions=revisions)


def shadow_warnings(files: Iterable[SpecFile]) -> Iterator[Problem]:
    """One for each revision that calls a plugin by a name that the language has too."""
    for revision in (each for file in files for each in file.revisions):
        for local, name in revision.section("functions").items():
            if isinstance(local, _Respelled) and local.lower() == name:
                yield warning(
                    "own-function",
                    f"{name}() in {revision.id} is your plugin's function, not the language's.",
                    revision.place,
                    "Give the plugin's another name, or a local one under `functions`.",
                    subject=[name],
                )


def _declared(revision: Revision, everyone: Sequence[Revision]) -> set[str]:
    kin = [each for each in everyone if each.methodology == revision.methodology]
    stated = {_as_written(name) for each in kin for name in each.section("functions")}
    return stated & set(_added_later())


def _as_written(local: str) -> str:
    return local.lower() if isinstance(local, _Respelled) else local


def _migrated(revision: Revision, declared: set[str], provided: set[str]) -> Revision:
    if not (declared or provided):
        return revision
    called: set[str] = set()
    body = _respelled(revision.body, declared | provided, called)
    stated = revision.section("functions")
    if not (called or declared & stated.keys()):
        return revision
    functions = Block(stated.place)
    for name, target in stated.items():
        local = _Respelled(name.capitalize(), stated.key_place(name)) if name in declared else name
        functions[local], functions.places[local] = target, stated.places[name]
    for name in sorted(called - declared):
        local = _Respelled(name.capitalize(), revision.place)
        functions[local], functions.places[local] = Text(name, revision.place), revision.place
    if functions:
        body["functions"] = functions
        body.places.setdefault("functions", revision.place)
    return replace(revision, body=body)


def _respelled(node: Any, names: set[str], called: set[str]) -> Any:
    """A copy with a capital on each call of these names, which are added to `called`."""
    if isinstance(node, Block):
        block = Block(node.place)
        block.places = dict(node.places)
        for key, value in node.items():
            block[key] = value if key in _PROSE else _respelled(value, names, called)
        return block
    if isinstance(node, Items):
        items = Items(node.place)
        items.places = node.places
        items += [_respelled(each, names, called) for each in node]
        return items
    if isinstance(node, Text):
        call = re.compile(rf"\b(?:{'|'.join(names)})(?=\s*\()")
        called.update(call.findall(node))
        return Text(call.sub(lambda found: found[0].capitalize(), node), node.place, node.written)
    return node
