"""The specs that one validation works with: the bundled ones, the drafts, and any others."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from nodalrules.analysis.validate.recover_spec import cut, salvaged, salvaged_text, undate
from nodalrules.memo import remembered
from nodalrules.problems import NodalRulesError, Place, Problem, error
from nodalrules.rules.choice import Draft, Rules, is_inline
from nodalrules.rules.drafts import inline_name, inline_text
from nodalrules.rules.own_functions import with_own_functions
from nodalrules.rules.rulebook import Rulebook, load_library
from nodalrules.rules.timeline import Timeline
from nodalrules.spec.library import Library, bundled_root, spec_paths
from nodalrules.spec.revision import Revision, SpecFile, load_file

_DATED = ("in-force", "indicative")


@cache
def _folder(folder: Path) -> tuple[Path, ...]:
    return tuple(path.resolve() for path in spec_paths(folder))


@cache
def _trusted(path: Path) -> SpecFile:
    return load_file(path, bundled=True)


class Shelf(Library):
    """A library in which `replaced` stands in for some bundled files."""

    def __init__(self, own: Sequence[SpecFile], replaced: Mapping[Path, SpecFile]) -> None:
        super().__init__(own)
        self.replaced = replaced

    def _bundled_files(self, folder: str) -> Sequence[SpecFile]:
        paths = _folder(bundled_root() / folder)
        if self.replaced.keys().isdisjoint(paths):
            return super()._bundled_files(folder)
        return [self.replaced.get(path) or _trusted(path) for path in paths]

    @remembered
    def stated(self, methodology: str) -> list[Revision]:
        """With any that repeat an id, which is a finding here and not an error."""
        return [*self._bundled_as(methodology), *self._own_of(methodology)]


@dataclass
class Specs:
    """`drafts` are the revisions to validate. A `loose` one has no place on the timeline.

    `texts` has the drafts that have no file, by what messages call them.
    """

    library: Library
    rules: Rules
    drafts: Sequence[Revision] = ()
    added: Sequence[Revision] = ()
    loose: Sequence[Revision] = ()
    texts: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._books: dict[str, Rulebook] = {}

    def book(self, subject: str) -> Rulebook:
        if subject not in self._books:
            loaded = (self.library, list(self.added), list(self.loose))
            self._books[subject] = Rulebook(subject, self.rules, loaded)
        return self._books[subject]


def is_bundled(revision: Revision) -> bool:
    """A demo's draft lies among the bundled files, but is no revision of the library."""
    path, root = Path(revision.place.file).resolve(), bundled_root().resolve()
    return path.is_relative_to(root) and "demo" not in path.relative_to(root).parts


def is_history(revision: Revision) -> bool:
    """A bundled record of what was, which is not held to the advice that a draft gets."""
    return revision.status != "draft" and is_bundled(revision)


def bundled_specs(rules: Rules, problems: list[Problem]) -> Specs:
    """Every bundled file, with the schema applied, as it is not when rules are run."""
    library, added, loose = load_library(rules)
    root, files = bundled_root().resolve(), {}
    for path in _folder(root):
        files[path] = salvaged(path, problems, bundled=True)
        for revision in files[path].revisions:
            if revision.methodology != path.relative_to(root).parts[0]:
                message = (
                    f"A revision of {revision.methodology} is in another folder, where it is "
                    "never read."
                )
                problems.append(Problem("misfiled", message, revision.place, "Move the file."))
    shelf = Shelf(library.own, files)
    seen: dict[tuple[str, str], Revision] = {}
    for revision in shelf.all_revisions():
        if (
            first := seen.setdefault((revision.methodology, revision.id), revision)
        ) is not revision:
            problems.append(_repeated(revision, first))
    return Specs(shelf, rules, (), added, loose)


def draft_specs(drafts: Sequence[Draft], rules: Rules, problems: list[Problem]) -> Specs:
    """Each draft that can join the library does so, less whatever parts of it could not."""
    library, added, loose = load_library(rules)
    paths = _draft_paths(str(each) for each in drafts if not is_inline(each))
    texts = {inline_name(each): inline_text(each) for each in drafts if is_inline(each)}
    masked = dict.fromkeys(paths, SpecFile((), ()))

    def is_draft(file: SpecFile) -> bool:
        names = {each.place.file for each in file.revisions}
        return any(name in texts or Path(name).resolve() in paths for name in names)

    others = [file for file in library.own if not is_draft(file)]
    files = [salvaged(path, problems) for path in paths.values()]
    files += [salvaged_text(text, name, problems) for name, text in texts.items()]
    files = [with_own_functions(file, [*others, *files], [rules]) for file in files]
    markets = [SpecFile((), file.markets) for file in files]
    revisions = _renamed(
        [each for file in files for each in file.revisions],
        Shelf([*others, *files], masked),
        problems,
    )
    whole = Shelf([*others, SpecFile(tuple(revisions), ())], masked)
    revisions = [whole.written_out(each) for each in revisions]
    floating = {each for each in revisions if each.status not in _DATED}
    while True:
        shelf = Shelf([*others, *markets, SpecFile(tuple(revisions), ())], masked)
        if not (faults := _timeline_faults(shelf, revisions, [*loose, *floating])):
            kept = [each for each in added if each in shelf.revisions(each.methodology)]
            return Specs(shelf, rules, revisions, kept, [*loose, *floating], texts)
        fault = faults[0]
        if fault.code == "order-clash":
            named = (each for each in revisions if each.id in fault.subject)
            fault = replace(
                fault,
                place=next((each.place for each in named if each not in floating), fault.place),
            )
        problems.append(fault)
        place = fault.place or Place("")
        holders = [
            each for each in revisions if each.place.file == place.file and each.body.place <= place
        ]
        if not holders and place.file not in (*map(str, paths.values()), *texts):
            raise NodalRulesError(*faults)
        if not holders:
            return Specs(Shelf(others, {}), rules)
        holder = holders[-1]
        if fault.code == "order-clash":
            floating.add(holder)
        elif fault.code == "bad-date":
            undate(holder.body)
            floating.add(holder)
        elif fault.code == "bad-market" or place == holder.body.places["methodology"]:
            revisions.remove(holder)
        else:
            cut(holder.body, place)


def _draft_paths(drafts: Iterable[str | Path]) -> dict[Path, Path]:
    found: dict[Path, Path] = {}
    for given in map(Path, drafts):
        if not given.exists():
            raise error(
                "unreadable-file", "There is no such file.", Place(str(given)), "Check the path."
            )
        if not (inside := spec_paths(given) if given.is_dir() else [given]):
            fix = "Give a folder of .yaml files."
            raise error("no-specs", "The folder holds no spec.", Place(str(given)), fix)
        found |= {path.resolve(): path for path in inside}
    return found


def _repeated(revision: Revision, first: Revision) -> Problem:
    message = f"{revision.methodology} already has a revision {revision.id}, at {first.place}."
    return Problem("repeated-revision", message, revision.place, "Choose another id.")


def _renamed(drafts: list[Revision], library: Library, problems: list[Problem]) -> list[Revision]:
    """A draft whose id is taken goes on under another."""
    kept: list[Revision] = []
    for draft in drafts:
        others = (each for each in library.stated(draft.methodology) if each not in drafts)
        taken = {
            each.id: each for each in (*others, *kept) if each.methodology == draft.methodology
        }
        if draft.id in taken:
            problems.append(_repeated(draft, taken[draft.id]))
            draft = replace(draft, id=f"{draft.id}#{len(kept) + 2}", status="draft")
        kept.append(draft)
    return kept


def _timeline_faults(
    library: Library, drafts: Sequence[Revision], loose: Sequence[Revision]
) -> list[Problem]:
    try:
        for name in dict.fromkeys(each.methodology for each in drafts):
            Timeline(library, name, loose)
    except NodalRulesError as fault:
        return list(fault.problems)
    return []
