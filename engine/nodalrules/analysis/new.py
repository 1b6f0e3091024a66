"""Writes the start of a draft."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby
from pathlib import Path

from nodalrules.analysis.filing import reader_of
from nodalrules.analysis.founding import founding_text
from nodalrules.analysis.validate.rules_to_check import usable_instant
from nodalrules.clock import MIN_INSTANT
from nodalrules.formula.printing import formula_text
from nodalrules.problems import error, listing
from nodalrules.rules.choice import Rules, as_list, with_paths_expanded
from nodalrules.rules.entry import HIDDEN
from nodalrules.rules.node import Node
from nodalrules.rules.rulebook import Rulebook, load_library
from nodalrules.rules.ruleset import Ruleset
from nodalrules.rules.tables import Lookup
from nodalrules.spec.library import Library

_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*")
_HINTS = {
    "parameters": "NAME: {value: 15, unit: $/h}",
    "variables": 'NAME: {formula: "max(previous, 0)"}    # `previous` is the old formula',
    "inputs": "NAME: {unit: h, range: [0, 24]}    # a new column of the files",
}


def new(
    methodology: str,
    name: str,
    *,
    start_from: str | Path | Sequence[str | Path] = (),
    effective: str | date | None = None,
    rules: Rules | None = None,
    starts: bool = False,
) -> str:
    """The text of a commented draft, with the current definitions of the `start_from` entries.

    Current means on the `effective` date, or else in the latest rules that stand. `start_from` may
    instead be a Word file, whose tracked changes become the draft. A methodology that does not
    exist is started, unless its name is one slip from another's and `starts` is not set.
    """
    rules = replace(rules or Rules(), as_of=None)
    library = load_library(rules)[0]
    _check_names(methodology, name, library, starts)
    sources = with_paths_expanded(as_list(start_from))
    if any(reader_of(each, rules) for each in sources):
        return _from_document(methodology, name, sources, effective, rules, library)
    if methodology in library.methodologies():
        return _amending(Rulebook(methodology, rules), name, list(map(str, sources)), effective)
    if sources:
        library.require(methodology)
    return founding_text(methodology, name, library.market(methodology), effective)


def _check_names(methodology: str, name: str, library: Library, starts: bool) -> None:
    known = library.methodologies()
    if starts and methodology in known:
        message = f"There already is a methodology {methodology}."
        raise error("bad-name", message, fix="Choose another name, or leave out --start.")
    near = [each for each in known if _is_slip(methodology.lower(), each.lower())]
    if near and methodology not in known and not starts:
        fix = f"Did you mean {near[0]}? To start a new one of this name, add --start."
        raise error("unknown-methodology", f"There is no methodology {methodology}.", fix=fix)
    for text, role in ((methodology, "a methodology's name"), (name, "a revision's id")):
        if not _ID.fullmatch(text):
            fix = "Use letters, digits, dots and hyphens."
            raise error("bad-name", f"{text!r} cannot be {role}.", fix=fix)
    if any(each.id.lower() == name.lower() for each in library.all_revisions()):
        raise error(
            "repeated-revision", f"There already is a revision {name}.", fix="Choose another id."
        )


def _is_slip(typed: str, known: str) -> bool:
    """Whether two names differ by one letter, or by the order of two."""

    def shortened(text: str) -> set[str]:
        return {text, *(text[:at] + text[at + 1 :] for at in range(len(text)))}

    return bool(shortened(typed) & shortened(known))


def _from_document(
    methodology: str,
    name: str,
    sources: list[str | Path],
    effective: str | date | None,
    rules: Rules,
    library: Library,
) -> str:
    from nodalrules.analysis.filing.draft import draft_of
    from nodalrules.analysis.filing.study import Study

    if len(sources) > 1:
        message = "A draft starts from one Word file, or from entries, and not from both."
        raise error("bad-choice", message, fix="Give --from once.")
    clock = library.market(methodology).clock
    when = clock.text(clock.instant(effective)) if effective else ""
    study = Study(sources[0], replace(rules, as_of=effective), methodology)
    return draft_of(study, methodology).text(name, when)


def _amending(
    book: Rulebook, name: str, start_from: list[str], effective: str | date | None
) -> str:
    methodology = book.subject
    instant = usable_instant(book) if effective is None else book.clock.instant(effective)
    ruleset = book.chosen(instant)
    if not ruleset.stands:
        fix = f"`nodalrules timeline {methodology}` shows its dates."
        raise error("no-rule", f"No rule of {methodology} is in force on {effective}.", fix=fix)
    nodes = [_own_node(ruleset, each) for each in dict.fromkeys(start_from)]
    when = book.clock.text(instant) if instant > MIN_INSTANT else "2030-01-01"
    dated = (
        f"effective: {when}"
        if effective
        else f"# effective: {when}    # without a date, it is checked against the latest rules"
    )
    lines = [
        f"# A draft revision of {methodology}, on top of {book.version(instant)}.",
        "# State only what changes: a restated entry keeps its unit, grain and description.",
        f"#   nodalrules show {methodology}",
        "#   nodalrules validate THIS_FILE",
        f"#   nodalrules diff {methodology} --with THIS_FILE",
        f"methodology: {_scalar(methodology)}",
        f"revision: {_scalar(name)}",
        "title: Say in a line what changes",
        "citation: A proposal, not yet filed    # name the document and section that it amends",
        "status: draft",
        dated,
        *_sections(ruleset, nodes),
        *_checks(ruleset),
    ]
    return "\n".join(lines) + "\n"


def _scalar(text: str) -> str:
    """Quoted unless YAML reads it as the same text."""
    if re.fullmatch(r"[A-Za-z][\w.-]*", text) and text.lower() not in ("true", "false", "null"):
        return text
    if '"' not in text:
        return json.dumps(text)
    return "'" + text.replace("'", "''") + "'"


def _own_node(rules: Ruleset, name: str) -> Node:
    node = rules.node(rules.require(name))
    if (owner := node.entry.methodology) != rules.subject:
        message = f"{name} belongs to {owner}, which {rules.subject} reads."
        raise error("unknown-name", message, fix=f"Start a draft of {owner} instead.")
    return node


def _sections(rules: Ruleset, nodes: list[Node]) -> Iterator[str]:
    for section, hint in _HINTS.items():
        yield ""
        if not (own := [node for node in nodes if node.entry.kind == section[:-1]]):
            names = [
                each.name
                for each in rules.methodologies[rules.subject].entries.values()
                if each.kind == "parameter"
            ]
            known = (
                [f"# In force: {listing(names, 10)}."] if names and section == "parameters" else []
            )
            yield from [*known, f"# {section}:", f"#   {hint}"]
            continue
        yield f"{section}:"
        for node in own:
            entry = node.entry
            about = "; ".join(
                filter(None, [entry.description, node.unit, f"from {entry.revision.id}"])
            )
            yield from [
                f"  # {about}",
                f"  {_scalar(entry.name)}:",
                *(f"    {line}" for line in _definition(node)),
            ]


def _definition(node: Node) -> Iterator[str]:
    entry = node.entry
    if node.table:
        yield f"by: [{', '.join(axis.name for axis in node.table.axes)}]"
        yield "table:    # keep only the cells that change"
        yield from _cells(node.table, ())
    elif entry.source:
        yield f"from: {entry.source}"
    elif entry.solver:
        yield f"solver: {entry.solver}"
    elif entry.formula:
        key, text = "value" if entry.kind == "parameter" else "formula", formula_text(entry.formula)
        # A formula that builds on a table or an input cannot be written out.
        if any(HIDDEN in name for name in entry.formula.names):
            yield f"{key}: previous"
            return
        is_number = re.fullmatch(r"-?[\d.]+", text)
        yield f"{key}: {text if is_number else _scalar(text)}"
    else:
        yield f"description: {_scalar(entry.description or entry.name)}"
        if "range" in entry.attributes:
            yield f"range: {list(entry.attributes['range'])}"
        if entry.default:
            yield f"default: {_scalar(formula_text(entry.default))}"
    if entry.otherwise:
        yield f"otherwise: {_scalar(formula_text(entry.otherwise))}"


def _cells(table: Lookup, path: tuple[int, ...]) -> Iterator[str]:
    """Runs of equal cells are written as one range."""
    axis, indent = table.axes[len(path)], "  " * (len(path) + 1)
    positions = range(len(axis.labels))
    for _, run in groupby(positions, lambda at: table.values[(*path, at)].tobytes()):
        first, *rest = run
        label = "-".join(str(axis.labels[at]) for at in (first, *rest[-1:]))
        values = set(table.values[(*path, first)].ravel().tolist())
        if all(value != value for value in values):
            continue
        if len(values) == 1:
            yield f"{indent}{label}: {values.pop()!r}".removesuffix(".0")
        else:
            yield from [f"{indent}{label}:", *_cells(table, (*path, first))]


def _checks(rules: Ruleset) -> Iterator[str]:
    result = next((key.rpartition(".")[2] for key in rules.results()), "NAME")
    yield from [
        "",
        "# Worked cases, with values that you work out yourself.",
        "# examples:",
        "#   - name: what the case shows",
        "#     at: 2024-07-01 16:00",
        "#     given: {NAME: 1}",
        f"#     expect: {{{result}: 0}}",
    ]
    if invariants := list(rules.methodologies[rules.subject].invariants):
        yield from [
            "",
            "# The draft must keep these invariants, or waive them by name and with a reason.",
        ]
        yield from ["# waive:", *(f"#   {name}: the reason" for name in invariants)]
