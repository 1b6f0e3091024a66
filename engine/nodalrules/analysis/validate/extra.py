"""Runs the checks that plugins add."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, get_args

from nodalrules.analysis.examples import Example
from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.formula.printing import formula_text
from nodalrules.plugin import CheckInput, Definition
from nodalrules.problems import Problem, Severity, listing
from nodalrules.rules.choice import as_list
from nodalrules.rules.entry import Entry
from nodalrules.spec.nodes import Block, Text


def plugin_findings(scene: Scene) -> Iterator[Problem]:
    checks = scene.book.registry.checks
    if not checks.items:
        return
    entries = {
        each.name: _definition(scene, each) for each in scene.entries if each.name == each.column
    }
    fallback = (scene.drafts or scene.rules.methodologies[scene.subject].revisions)[-1].place

    def evaluate(
        names: str | Sequence[str], given: Mapping[str, Any] | None = None, at: object = None
    ) -> dict[str, Any]:
        body = _block(
            {
                "name": "check",
                "expect": _block(dict.fromkeys(as_list(names))),
                "given": _block(given or {}),
            }
        )
        body |= {"at": Text(str(at))} if at else {}
        return Example(scene.selection[-1], body).outcomes(scene.rules)

    for name, check in checks.items.items():
        try:
            found = list(check.call(CheckInput(scene.subject, scene.version, entries, evaluate)))
            if odd := {each.severity for each in found} - set(get_args(Severity)):
                raise ValueError(f"{listing(sorted(odd))} is not error, warning or note")
            yield from [replace(each, place=each.place or fallback) for each in found]
        except Exception as fault:
            message = (
                f"The check {name} of the plugin {checks.owners[name]} failed: "
                f"{type(fault).__name__}: {fault}"
            )
            yield Problem("plugin-failed", message, fallback, "Mend or uninstall the plugin.")


def _block(values: Mapping[str, Any]) -> Block:
    block = Block()
    for name, value in values.items():
        block[Text(name)], block.places[name] = value, block.place
    return block


def _definition(scene: Scene, entry: Entry) -> Definition:
    node = scene.rules.link(entry.key)
    return Definition(
        entry.name,
        entry.kind,
        formula_text(entry.formula) if entry.formula else "",
        entry.formula.names if entry.formula else (),
        node.unit,
        node.grain,
        entry.description,
        entry.citation,
        entry.provenance,
        entry.revision.id,
        entry.place,
        changed=entry.revision in scene.drafts or not scene.drafts,
    )
