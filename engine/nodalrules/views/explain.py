"""The view of `explain`: the tree behind a number. Each citation is written once, at the foot."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from nodalrules.analysis.explain import ExplainResult, Explanation
from nodalrules.analysis.explain.result import value_text
from nodalrules.document import (
    Document,
    Fact,
    Facts,
    Formula,
    Paragraph,
    Run,
    Section,
    Step,
    amount,
)
from nodalrules.formula.parser import parse
from nodalrules.plugin import Output, Shape
from nodalrules.problems import NodalRulesError
from nodalrules.views.notation import formula

# A terminal can show about this many values at once.
_MOST_SHOWN = 70


def output(result: ExplainResult, shape: Shape) -> Output:
    summary = {
        "variable": result.tree.name,
        "value": result.value,
        "unit": result.tree.unit,
        "row": result.row,
        "version": result.version,
        "published": result.tree.published,
    }
    return Output("explain", result.methodology, {"tree": result.frame}, result.notes, summary)


def document(result: ExplainResult) -> Document:
    tree = result.tree
    cited = dict.fromkeys(each.citation for _, each in tree.walk() if each.citation)
    numbers = {citation: at for at, citation in enumerate(cited, 1)}
    citations = Facts([Fact(f"[{number}]", citation) for citation, number in numbers.items()])
    return Document(
        f"Explanation in {result.methodology}",
        f"{tree.name}, {result.row}, under {result.version}",
        [Section("How it is made", [_step(tree, numbers)]), Section("Citations", [citations])],
        subtitle=tree.description,
        finding=f"{_finding(tree)} {_beside_published(tree)}".rstrip(),
        tone="doubtful" if tree.value is None else "",
    )


def fitted(result: ExplainResult) -> Document:
    """With only as many levels as can be read on a screen."""
    depths = sorted(depth for depth, _ in result.tree.walk())
    if len(depths) <= _MOST_SHOWN:
        return document(result)
    depth = max(depths[_MOST_SHOWN] - 1, 1)
    short = document(replace(result, tree=_trimmed(result.tree, depth)))
    return replace(
        short, limits=[f"{depth} of {depths[-1]} levels. For all, add --depth {depths[-1]}."]
    )


def _trimmed(node: Explanation, depth: int) -> Explanation:
    parts = tuple(_trimmed(each, depth - 1) for each in node.parts if depth)
    # What a repeated value refers to may have been cut away.
    how = "formula" if node.how == "repeated" else node.how
    return replace(node, how=how, parts=parts, trimmed=node.trimmed or len(parts) < len(node.parts))


def _finding(tree: Explanation) -> str:
    if tree.value is None:
        return f"{tree.name} has no value."
    if isinstance(tree.value, float):
        return f"{tree.name} is {amount(tree.value, tree.unit)}."
    return f"{tree.name} is {tree.value}."


def _beside_published(node: Explanation) -> str:
    if node.published is None:
        return ""
    published = f"The published value is {value_text(node.published)}"
    if not isinstance(node.value, float):
        return f"{published}."
    difference = round(node.value - node.published, 9)
    if not difference:
        return f"{published} too."
    side = "higher" if difference > 0 else "lower"
    return f"{published}; ours is {value_text(abs(difference))} {side}."


def _step(node: Explanation, numbers: Mapping[str, int]) -> Step:
    value: str | None = f"= {value_text(node.value)} {node.unit}".rstrip()
    if node.value is None:
        value = None if node.how in ("excluded", "others") else "has no value"
    return Step(
        node.name,
        value,
        tone="doubtful" if node.value is None else "",
        where=node.row,
        description=node.description,
        source=_source(node, numbers),
        working=[_typeset(text) for text in (node.formula, node.filled) if text],
        remarks=list(_remarks(node)),
        parts=[_step(part, numbers) for part in node.parts],
    )


def _source(node: Explanation, numbers: Mapping[str, int]) -> str:
    if node.how == "repeated":
        return "see above"
    is_set = node.provenance == "set"
    origin = [f"--set {node.revision}"] if is_set else [node.provenance, node.revision]
    source = ", ".join(filter(None, [node.source, *origin]))
    return f"{source} [{numbers[node.citation]}]".strip() if node.citation else source


def _typeset(text: str) -> Formula | str:
    try:
        return replace(formula(parse(text)), runs=[Run(text)])
    except NodalRulesError:
        return text


def _remarks(node: Explanation) -> Iterator[Paragraph]:
    if node.published is not None:
        yield Paragraph(_beside_published(node))
    if node.branch:
        yield Paragraph(node.branch, tone="good")
    if node.detail:
        yield Paragraph(node.detail, small=True)
    if node.unconfirmed:
        yield Paragraph(f"Unconfirmed: {node.unconfirmed}", tone="doubtful")
    if node.trimmed and node.how != "repeated":
        yield Paragraph("...", small=True)
