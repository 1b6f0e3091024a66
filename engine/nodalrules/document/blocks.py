"""The document and its blocks. Every string is text, never markup."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING, Literal, TypeAlias

from nodalrules.document.charts import Charts
from nodalrules.document.figures import amount, heading
from nodalrules.document.formulas import Formula
from nodalrules.document.tracked import Clause
from nodalrules.problems import Problem

if TYPE_CHECKING:
    import polars as pl

Tone = Literal["", "good", "doubtful", "bad"]
# How much there is room for: a terminal, a terminal with --verbose, or a report.
Depth = Literal["brief", "verbose", "full"]
# What a column holds. `was` and `now` are the figures before and after; `short` text is not folded.
Role = Literal["name", "short", "prose", "figure", "was", "now", "path", "hash"]
_MOST_PLAIN_ROWS = 2000


@dataclass(frozen=True)
class Paragraph:
    """A sentence or a few. A `small` one is an aside."""

    text: str
    small: bool = False
    tone: Tone = ""


@dataclass(frozen=True)
class Code:
    """Text to be copied as it stands, such as a command or some YAML."""

    text: str


@dataclass(frozen=True)
class Grid:
    """A frame to be read as a table. Its first `keys` columns name a row.

    `units` go under the columns' headers. A name in lower case is made a heading, unless it is
    `verbatim`. `signed` columns are changes. Numbers get at most `places` decimals. A table of over
    `most` rows is cut short and says so. `roles` say what a column holds, where that matters.
    """

    frame: pl.DataFrame
    title: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    _: KW_ONLY
    caption: str = ""
    most: int | None = 60
    signed: Collection[str] = ()
    places: int = 4
    keys: int = 1
    verbatim: Collection[str] = ()
    roles: Mapping[str, Role] = field(default_factory=dict)


@dataclass(frozen=True)
class Fact:
    """One labelled line."""

    label: str
    text: str
    aside: str = ""


@dataclass(frozen=True)
class Facts:
    """Short statements, each beside its label."""

    facts: Sequence[Fact]
    title: str = ""


@dataclass(frozen=True)
class Equation:
    """A formula, or words that stand for one, beside a label such as "Before"."""

    label: str
    content: Formula | str


@dataclass(frozen=True)
class Rule:
    """An entry of the rules, or a change to one.

    `gist` follows the name and says it all in a line, for where nothing is typeset. `links` has
    the name and the `anchor` of each rule that it uses.
    """

    name: str
    description: str = ""
    body: Sequence[Block] = ()
    _: KW_ONLY
    gist: str = ""
    tags: Sequence[str] = ()
    source: str = ""
    citation: str = ""
    anchor: str = ""
    links: Sequence[tuple[str, str]] = ()


@dataclass(frozen=True)
class Redline:
    """A change of rules in two forms, of which a writer shows one.

    A format that can track changes writes the `clauses` and the `caption`, and any other `typeset`.
    """

    typeset: Sequence[Block]
    clauses: Sequence[Clause]
    caption: str = ""


@dataclass(frozen=True)
class Notes:
    """Errors, warnings and notes, as records."""

    problems: Sequence[Problem]


@dataclass(frozen=True)
class Claim:
    """A statement that was put to the test. `outcome` is a word or two, and `tone` its colour."""

    outcome: str
    tone: Tone
    name: str
    statement: str
    remarks: Sequence[str] = ()


@dataclass(frozen=True)
class Claims:
    """How each of several statements ended."""

    claims: Sequence[Claim]
    title: str = ""


@dataclass(frozen=True)
class Step:
    """A value, with the steps that it is made from as a tree below it.

    `value` is None where the step is only a remark. `where` names its row, if that is another.
    """

    name: str
    value: str | None
    _: KW_ONLY
    tone: Tone = ""
    where: str = ""
    description: str = ""
    source: str = ""
    working: Sequence[Formula | str] = ()
    remarks: Sequence[Paragraph] = ()
    parts: Sequence[Step] = ()


@dataclass(frozen=True)
class Section:
    """Blocks under a title. Sections may nest, and one with nothing in it is left out."""

    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Detail:
    """Blocks that a report has room for and a terminal has not. They are made only when shown.

    The terminal shows `instead`, or with `verbose` the blocks themselves under --verbose. Writers
    never see a Detail: they get what it makes.
    """

    make: Callable[[], Iterable[Block]]
    instead: Sequence[Block] = ()
    verbose: bool = False


Block: TypeAlias = (
    Paragraph
    | Code
    | Grid
    | Facts
    | Equation
    | Rule
    | Redline
    | Notes
    | Claims
    | Step
    | Charts
    | Section
    | Detail
)


@dataclass(frozen=True)
class Tile:
    """A headline figure. A unit of money is written before the digits."""

    label: str
    number: float | None
    unit: str = ""
    detail: str = ""
    signed: bool = False
    tone: Tone = ""

    @property
    def parts(self) -> tuple[str, str]:
        """The figure, and what is left of its unit."""
        if self.unit.startswith("$"):
            return amount(self.number, self.unit, self.signed).removesuffix(
                self.unit[1:]
            ), self.unit[1:]
        return amount(self.number, "", self.signed), f" {self.unit}"


@dataclass(frozen=True)
class Document:
    """All that a command has to say, once, for every format.

    `kind` says what sort of report it is, and `finding` gives the outcome in a sentence. `limits`
    are what every figure assumes. `unmeasured` has those `notes` that must stand beside the
    finding. `opening` is what a terminal starts with: the title, the finding, or the blocks, which
    then either end with the finding or stand alone.
    """

    kind: str
    title: str
    blocks: Sequence[Block]
    _: KW_ONLY
    subtitle: str = ""
    finding: str = ""
    tone: Tone = ""
    tiles: Sequence[Tile] = ()
    limits: Sequence[str] = ()
    unmeasured: Sequence[Problem] = ()
    notes: Sequence[Problem] = ()
    opening: Literal["title", "finding", "blocks, then finding", "blocks alone"] = "title"

    def at_depth(self, depth: Depth) -> Document:
        """The same with each Detail made or replaced, and with no empty section."""
        return replace(self, blocks=list(_resolved(self.blocks, depth)))

    @property
    def alerts(self) -> list[tuple[str, str]]:
        """A label and a message for what nobody who reads the finding may miss."""
        others = [each for each in self.notes if each not in self.unmeasured]
        warnings = [each for each in others if each.severity != "note"]
        return [
            (label if len(problems) == 1 else f"{label}, 1 of {len(problems)}", problems[0].message)
            for label, problems in (("Not measured", self.unmeasured), ("Warning", warnings))
            if problems
        ]


def _resolved(blocks: Iterable[Block], depth: Depth) -> Iterator[Block]:
    for block in blocks:
        match block:
            case Detail():
                has_room = depth == "full" or (depth == "verbose" and block.verbose)
                yield from _resolved(block.make() if has_room else block.instead, depth)
            case Section():
                if inner := list(_resolved(block.blocks, depth)):
                    yield replace(block, blocks=inner)
            case Rule():
                yield replace(block, body=list(_resolved(block.body, depth)))
            case Redline():
                yield replace(block, typeset=list(_resolved(block.typeset, depth)))
            case Facts():
                if block.facts:
                    yield block
            case Charts():
                if block.charts and depth == "full":
                    yield block
            case _:
                yield block


def plain_document(
    title: str, tables: Mapping[str, pl.DataFrame], finding: str = "", notes: Sequence[Problem] = ()
) -> Document:
    """For tables of unknown meaning, as a plugin's own command might make."""
    sections = [
        Section(heading(name), [Grid(frame, most=_MOST_PLAIN_ROWS)])
        for name, frame in tables.items()
    ]
    if notes:
        sections.append(Section("Caveats", [Notes(notes)]))
    return Document("Tables", title, sections, finding=finding, notes=notes)
