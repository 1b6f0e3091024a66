"""A revision: one document's patch on one methodology, and the loading of spec files."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT, Clock, parse_moment
from nodalrules.problems import MOST_PROBLEMS, NodalRulesError, Place, Problem
from nodalrules.spec.family import Families
from nodalrules.spec.nodes import Block, parse_yaml, read_text
from nodalrules.spec.parts import PART_SUFFIX, join_parts
from nodalrules.spec.template import written_out

ENTRY_SECTIONS = ("inputs", "parameters", "variables")
NAMED_SECTIONS = (*ENTRY_SECTIONS, "functions", "solvers", "invariants", "notices", "families")
_MAY_BE_BLANK = (*NAMED_SECTIONS, "title", "description", "citation", "examples", "remove", "waive")

Point = tuple[int, int, str]


@dataclass(frozen=True, eq=False)
class Template:
    """A document as its author wrote it, and the names that it gives for `families`."""

    written: Block
    families: Families
    names: frozenset[tuple[str, str]]


@dataclass(frozen=True, eq=False)
class Revision:
    """One document's patch on one methodology.

    In a library, `body` has its templates written out for every member that any revision lists.
    `repeated` marks a second application, which does not build on `previous` again, except for the
    entries in `reset`, which have just been defined afresh.
    """

    body: Block = field(repr=False)
    methodology: str
    id: str
    status: str
    bundled: bool = False
    repeated: bool = False
    reset: frozenset[str] = frozenset()
    template: Template | None = field(default=None, repr=False)

    @property
    def place(self) -> Place:
        return self.body.key_place("revision")

    @property
    def title(self) -> str:
        return str(self.body.get("title", ""))

    @property
    def citation(self) -> str:
        return str(self.body.get("citation", ""))

    @property
    def date_assumed(self) -> bool:
        return self.body.get("date_provenance") == "assumed"

    def section(self, name: str) -> Block:
        found: Block = self.body.get(name) or Block()
        return found

    def touched(self) -> dict[str, Place]:
        """Every name that it defines, changes or removes."""
        names: list[Any] = [name for section in NAMED_SECTIONS for name in self.section(section)]
        return {str(name): name.place for name in (*names, *self.body.get("remove", ()))}

    def start(self, clock: Clock) -> int:
        """An undated revision comes after all others."""
        effective = self.body.get("effective")
        if effective is None:
            return MAX_INSTANT
        return MIN_INSTANT if effective == "always" else clock.instant(effective, effective.place)

    def end(self, clock: Clock) -> int | None:
        ends = self.body.get("ends")
        return None if ends is None else clock.instant(ends, ends.place)

    def point(self, clock: Clock) -> Point:
        """Its place on the timeline that all methodologies share."""
        return self.start(clock), self.body.get("order", 100), self.id


@lru_cache(maxsize=4096)
def for_every_member(revision: Revision, families: Families) -> Revision:
    """The revision with all the names that it could give. Faults show once rules are composed."""
    if revision.template and revision.template.families == families:
        return revision
    written = revision.template.written if revision.template else revision.body
    body, _ = written_out(written, families)
    return replace(revision, body=body, template=Template(written, families, _names(body)))


@lru_cache(maxsize=4096)
def for_members(revision: Revision, families: Families) -> tuple[Revision, tuple[Problem, ...]]:
    """The revision for the members of one set of rules, less any name cut from its body."""
    if revision.template is None:
        return revision, ()
    body, problems = written_out(revision.template.written, families)
    for section, name in revision.template.names - _names(revision.body):
        body.get(section, {}).pop(name, None)
    for key in body.keys() - revision.body.keys():
        del body[key]
    return replace(revision, body=body), tuple(problems)


def _names(body: Block) -> frozenset[tuple[str, str]]:
    sections = (each for each in NAMED_SECTIONS if each not in ("functions", "families"))
    return frozenset((section, name) for section in sections for name in body.get(section, ()))


@dataclass(frozen=True)
class SpecFile:
    """The revisions and market documents of one file."""

    revisions: tuple[Revision, ...]
    markets: tuple[Block, ...]


def load_file(path: Path, bundled: bool = False) -> SpecFile:
    if path.name.endswith(PART_SUFFIX):
        fix = "Give the file of the revision that lists it under `parts`."
        raise NodalRulesError(Problem("bad-part", "This is only a part.", Place(str(path)), fix))
    return load_text(read_text(path), str(path), bundled)


def load_text(text: str, file: str, bundled: bool = False) -> SpecFile:
    """Raises every fault of form at once. Bundled specs meet the schema, as `validate` checks."""
    problems: list[Problem] = []
    revisions, markets = [], []
    for document, place in parse_yaml(text, file, problems):
        if isinstance(document, Block):
            join_parts(document, problems)
        for key in _MAY_BE_BLANK if isinstance(document, Block) else ():
            if key in document and document[key] is None:
                del document[key]
        if not bundled:
            from nodalrules.spec.schema import schema_problems

            if faults := schema_problems(document, place):
                problems += faults
                continue
        if "methodology" in document:
            problems += date_problems(document)
            names = (str(document[key]) for key in ("methodology", "revision", "status"))
            methodology, revision, status = names
            revisions.append(Revision(document, methodology, revision, status, bundled))
        else:
            markets.append(document)
    if not (problems or revisions or markets):
        fix = "Start from `nodalrules new METHODOLOGY NAME`."
        problems.append(Problem("schema", "The spec is empty.", Place(file, 1, 1), fix))
    if problems:
        raise NodalRulesError(*problems[:MOST_PROBLEMS])
    return SpecFile(tuple(revisions), tuple(markets))


def date_problems(document: Any) -> list[Problem]:
    if "effective" not in document and document["status"] in ("in-force", "indicative"):
        message = f"A revision that is {document['status']} needs an effective date."
        fix = "Add `effective: YYYY-MM-DD`, or make it a draft."
        return [Problem("bad-date", message, document.places["status"], fix)]
    written = [document[key] for key in ("effective", "ends") if key in document]
    try:
        dates = [parse_moment(text, text.place) for text in written if text != "always"]
    except NodalRulesError as fault:
        return list(fault.problems)
    if not all(each.tzinfo for each in dates):
        dates = [each.replace(tzinfo=None) for each in dates]
    if len(dates) == 2 and dates[1] <= dates[0]:
        message = "The revision ends no later than it starts."
        return [Problem("bad-date", message, document.places["ends"], "Move one of the dates.")]
    return []
