"""Lays a document out in the terminal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import assert_never

from rich.text import Text

from nodalrules import document as doc
from nodalrules.cli import terminal
from nodalrules.cli.tables import print_grid
from nodalrules.cli.terminal import indented, plain
from nodalrules.problems import Problem

_TONES = {"": "", "good": "green", "doubtful": "yellow", "bad": "red"}
_MARKS = {"": "", "removed": "red", "added": "green"}
_BRANCHES = {True: ("├─ ", "│  ", "└─ "), False: ("|- ", "|  ", "`- ")}


def print_document(document: doc.Document, verbose: bool = False) -> None:
    document = document.at_depth("verbose" if verbose else "brief")
    finding = plain(document.finding, f"bold {_TONES[document.tone]}")
    has_head = document.opening in ("title", "finding")
    if document.opening == "title":
        terminal.say(document.title, style="dim")
    if has_head and finding:
        terminal.say(finding)
    for at, block in enumerate(document.blocks):
        if at or has_head:
            terminal.say()
        _print(block, 0)
    for limit in document.limits:
        terminal.say()
        indented(0, plain(limit, "dim"))
    if document.opening == "blocks, then finding":
        terminal.say(*([""] if document.blocks else []), finding)


def print_finding(document: doc.Document) -> None:
    """The outcome, what it is of and what it assumes, with any fault that the blocks list."""
    indented(0, plain(document.finding, f"bold {_TONES[document.tone]}"))
    for problem in _faults(document.at_depth("brief").blocks):
        indented(0, terminal.problem_text(problem), follow="  ")
    if about := " ".join([document.subtitle, *document.limits]).strip():
        indented(0, plain(about, "dim"))


def _faults(blocks: Sequence[doc.Block]) -> Iterator[Problem]:
    for block in blocks:
        if isinstance(block, doc.Section):
            yield from _faults(block.blocks)
        elif isinstance(block, doc.Notes):
            yield from (each for each in block.problems if each.severity != "note")


def _print_all(blocks: Sequence[doc.Block], margin: int) -> None:
    for at, block in enumerate(blocks):
        if at and isinstance(block, doc.Section | doc.Code | doc.Grid) and not margin:
            terminal.say()
        _print(block, margin)


def _print(block: doc.Block, margin: int) -> None:
    match block:
        case doc.Section():
            terminal.say(block.title, style="bold underline")
            _print_all(block.blocks, margin)
        case doc.Paragraph():
            indented(margin, _paragraph(block))
        case doc.Code():
            terminal.say(block.text)
        case doc.Grid():
            print_grid(block)
        case doc.Facts():
            _print_facts(block, margin)
        case doc.Equation():
            label = f"{block.label.lower():<7} " if block.label else ""
            indented(margin, _formula(block.content), label)
        case doc.Rule():
            _print_rule(block, margin)
        case doc.Redline():
            _print_all(block.typeset, margin)
        case doc.Notes():
            terminal.print_problems(block.problems, stderr=False)
        case doc.Claims():
            _print_claims(block)
        case doc.Step():
            _print_step(block, "", "")
        case doc.Charts() | doc.Detail():
            raise ValueError(f"A terminal has no room for {type(block).__name__}")
        case _:
            assert_never(block)


def _paragraph(paragraph: doc.Paragraph) -> Text:
    return plain(paragraph.text, "dim" if paragraph.small else _TONES[paragraph.tone])


def _formula(content: doc.Formula | str, owner: str = "") -> Text:
    if isinstance(content, str):
        return plain(content)
    line = plain(f"{content.name} = " if content.name not in ("", owner) else "")
    for run in content.runs:
        line.append_text(plain(run.text, _MARKS[run.mark]))
    return line


def _print_facts(block: doc.Facts, margin: int) -> None:
    if block.title:
        terminal.say(block.title, style="bold")
    width = max((len(fact.label) for fact in block.facts), default=0)
    for fact in block.facts:
        line = plain(fact.text)
        if fact.aside:
            line.append_text(plain(f" ({fact.aside})" if fact.text else fact.aside, "dim"))
        indented(margin + 2, line, f"{fact.label:<{width}}  ")


def _print_rule(rule: doc.Rule, margin: int) -> None:
    line = Text().append_text(plain(rule.name, "bold")).append_text(plain(rule.gist))
    if rule.source:
        line.append_text(plain(f"  [{rule.source}]", "dim"))
    indented(margin + 2, line, follow="  ")
    if rule.description:
        indented(margin + 6, plain(rule.description, "dim"))
    for block in rule.body:
        if isinstance(block, doc.Equation):
            label = f"{block.label.lower():<7} " if block.label else ""
            indented(margin + 6, _formula(block.content, rule.name), label)
        else:
            _print(block, margin + 6)


def _print_claims(block: doc.Claims) -> None:
    if block.title:
        terminal.say(block.title, style="bold")
    width = max((len(claim.name) for claim in block.claims), default=0)
    for claim in block.claims:
        style = "bold white on red" if claim.tone == "bad" else _TONES[claim.tone]
        line = plain(f"  {claim.outcome:<11}  {claim.name:<{width}}  {claim.statement}".rstrip())
        line.stylize(style, 2, 2 + len(claim.outcome))
        terminal.say(line)
        for remark in claim.remarks:
            terminal.say(f"{'':15}{remark}", style="dim")


def _print_step(step: doc.Step, first: str, rest: str) -> None:
    fork, stem, end = _BRANCHES[terminal.console().encoding.startswith("utf")]
    inside = rest + (stem if step.parts else "   ")
    indented(0, _headline(step), first, inside)
    working = [plain("= ").append_text(_formula(line)) for line in step.working]
    for line in (*working, *map(_paragraph, step.remarks)):
        indented(0, line, inside, inside + "  ")
    for part in step.parts[:-1]:
        _print_step(part, rest + fork, rest + stem)
    for part in step.parts[-1:]:
        _print_step(part, rest + end, rest + "   ")


def _headline(step: doc.Step) -> Text:
    parts = (
        (step.where and f"{step.where}: ", "cyan"),
        (step.name, "" if step.value is None else "bold"),
        (step.value and f" {step.value}", _TONES[step.tone]),
        (step.description and f"  {step.description}", "italic"),
        (step.source and f"  ({step.source})", "dim"),
    )
    return Text().join(plain(text, style) for text, style in parts if text)
