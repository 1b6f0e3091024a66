"""The revisions of a methodology and of those that it reads, in the order that they apply."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import combinations, groupby, takewhile

from nodalrules.clock import MAX_INSTANT, MIN_INSTANT
from nodalrules.problems import NodalRulesError, Problem, error, listing, note, suggest, warning
from nodalrules.spec.library import Library
from nodalrules.spec.nodes import Block, Text
from nodalrules.spec.revision import ENTRY_SECTIONS, Point, Revision
from nodalrules.spec.taken_names import PREFIX

# After every order and id of an instant.
_LAST = (MAX_INSTANT, "")


def sources(revision: Revision) -> Iterator[tuple[str, str, Text]]:
    """The methodology, entry and text of each `from`, or solver's `like`, in a revision."""
    for section in (*ENTRY_SECTIONS, "families"):
        for name, body in revision.section(section).items():
            if isinstance(body, Block) and (source := body.get("from")):
                methodology, _, entry = source.partition(".")
                yield methodology, entry or name, source
    for body in revision.section("solvers").values():
        if "." in (model := body.get("like", "")):
            methodology, _, solver = model.rpartition(".")
            yield methodology, solver, model


def family_of(library: Library, subject: str) -> list[str]:
    """The subject, then every methodology that it reads under any revision.

    It also reads those in which a revision that the user gives changes one of its shared values.
    """
    family = _with_sources(library, [subject])
    shared = {name for each in family for name in shared_names(library, each)}
    patching = {
        revision.methodology
        for revision in (_given_outside(library, family) if shared else ())
        if shared & revision.touched().keys() & shared_names(library, revision.methodology)
    }
    return _with_sources(library, [*family, *sorted(patching)]) if patching else family


def _with_sources(library: Library, family: list[str]) -> list[str]:
    known = library.methodologies()
    for name in family:
        read = sorted({source[0] for each in library.revisions(name) for source in sources(each)})
        family += [each for each in read if each in known and each not in family]
    return family


def shared_names(library: Library, methodology: str) -> set[str]:
    sections = (each.section("parameters") for each in library.revisions(methodology))
    bodies = (item for section in sections for item in section.items())
    return {name for name, body in bodies if isinstance(body, Block) and body.get("shared")}


def _given_outside(library: Library, family: Collection[str]) -> list[Revision]:
    """The user's own revisions of other methodologies, and those asked for by id."""
    given = [each for file in library.own for each in file.revisions]
    inside = {each.id.lower() for name in family for each in library.revisions(name)}
    # Loading every methodology is slow, so only an id that the family lacks is looked for.
    if elsewhere := library.asked - inside:
        given += [each for each in library.all_revisions() if each.id.lower() in elsewhere]
    return [each for each in given if each.methodology not in family]


class Timeline:
    """Says which revisions are in force at any instant.

    `loose` revisions were given as files to add, and have no place of their own on it.
    """

    def __init__(self, library: Library, subject: str, loose: Collection[Revision] = ()) -> None:
        self.family = family_of(library, subject)
        self.clock = library.market(subject).clock
        known = [each for name in self.family for each in library.revisions(name)]
        self.points = {each: each.point(self.clock) for each in known}
        self.ends = {each: each.end(self.clock) for each in known}
        self.revisions = sorted(known, key=lambda each: (self.points[each], each.methodology))
        self.binding: set[Revision] = set()
        self.standing: set[Revision] = set()
        # Further instants at which eras begin, such as the dates of an adopted draft.
        self.cuts: set[int] = set()
        self.notes: list[Problem] = []
        self.notes += (
            _taken(library, name) for name in self.family if name in library.taken.methodologies
        )
        for name in self.family:
            self._place([each for each in self.revisions if each.methodology == name], loose)
        if problems := [*self._clashes(), *_unfounded(library), *_bad_sources(library)]:
            raise NodalRulesError(*problems)

    def _place(self, revisions: list[Revision], loose: Collection[Revision]) -> None:
        placed = [each for each in revisions if each not in loose]
        in_force = [each for each in placed if each.status == "in-force"]
        self.binding.update(in_force)
        statuses = ("in-force", "indicative") if in_force else ()
        first = next((it for it in placed if "grain" in it.body and it.status in statuses), None)
        if first is None:
            self.standing.update([each for each in revisions if "grain" in each.body][:1])
            return
        start = placed.index(first)
        early = takewhile(lambda each: each.status != "in-force", placed[start:])
        self.binding.update(each for each in early if each.status == "indicative")
        for each in (each for each in placed[:start] if each in in_force and not each.bundled):
            message = (
                f"{each.id} takes effect before {each.methodology} begins, so {first.id} "
                "overwrites whatever both state."
            )
            self.notes.append(warning("overwritten", message, each.place, "Give it a later date."))

    def _clashes(self) -> Iterator[Problem]:
        binding = [each for each in self.revisions if each in self.binding]
        for _, tied in groupby(binding, lambda each: self.points[each][:2]):
            for first, second in combinations(tied, 2):
                shared = first.touched().keys() & second.touched().keys()
                if first.methodology == second.methodology and shared:
                    message = (
                        f"{first.id} and {second.id} both change {listing(sorted(shared))} at one "
                        "instant, and neither comes first."
                    )
                    fix, ids = "Give one of them an `order`.", (first.id, second.id)
                    yield Problem("order-clash", message, second.place, fix, subject=ids)

    def changes(self) -> list[int]:
        """The instants at which the rules change."""
        return sorted({at for each in self.binding for at in self.dates(each)} | self.cuts)

    def dates(self, revision: Revision) -> list[int]:
        """Its start and its end, where it has them."""
        instants = self.points[revision][0], self.ends[revision]
        return [at for at in instants if at is not None and MIN_INSTANT < at < MAX_INSTANT]

    def covers(self, revision: Revision, instant: int) -> bool:
        """Whether an instant lies within a revision's own dates, whatever its status."""
        end = self.ends[revision]
        return self.points[revision][0] <= instant and (end is None or instant < end)

    def at(self, instant: int) -> list[Revision]:
        return self.through((instant, *_LAST))

    def through(self, point: Point, also: Collection[Revision] = ()) -> list[Revision]:
        """What is in force once everything up to a point has applied."""

        def applies(revision: Revision) -> bool:
            end = self.ends[revision]
            begun = revision in self.binding and self.points[revision] <= point
            return begun and (end is None or end > point[0])

        chosen = [
            each
            for each in self.revisions
            if each not in self.standing and (applies(each) or each in also)
        ]
        return [*(each for each in self.revisions if each in self.standing), *chosen]


def _taken(library: Library, name: str) -> Problem:
    message = f"Your own {name} is used, and not the bundled methodology of that name."
    fix = f"That one is {PREFIX}{name} here. To patch it instead, leave out `grain`."
    founding = next(each for each in library.revisions(name) if "grain" in each.body)
    return note("own-methodology", message, founding.place, fix, [name])


def _unfounded(library: Library) -> Iterator[Problem]:
    own = {each.methodology: each for file in library.own for each in file.revisions}
    for name, revision in own.items():
        if not any("grain" in each.body for each in library.revisions(name)):
            others = set(library.methodologies()) - {name}
            fix = suggest(name, others, "A new methodology's first revision states its `grain`.")
            yield Problem(
                "unknown-methodology",
                f"There is no methodology {name}.",
                revision.body.places["methodology"],
                fix,
            )


def _bad_sources(library: Library) -> Iterator[Problem]:
    for revision in (each for file in library.own for each in file.revisions):
        for methodology, entry, text in sources(library.written_out(revision)):
            try:
                library.require(methodology, text.place)
                names = {name for each in library.revisions(methodology) for name in each.touched()}
                if entry not in names:
                    raise error(
                        "unknown-name",
                        f"{methodology} has no {entry}.",
                        text.place,
                        suggest(entry, names, f"`nodalrules show {methodology}` lists the names."),
                    )
                if library.market(methodology) is not library.market(revision.methodology):
                    raise error(
                        "bad-market",
                        f"{methodology} belongs to another market.",
                        text.place,
                        "Declare an input instead.",
                    )
            except NodalRulesError as fault:
                yield from fault.problems
