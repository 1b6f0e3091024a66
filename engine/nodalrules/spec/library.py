"""All known specs: the bundled ones, read when first needed, and a user's own."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from pathlib import Path

from nodalrules.layouts import Layouts
from nodalrules.memo import remembered
from nodalrules.problems import NodalRulesError, Place, Problem, error, listing, suggest
from nodalrules.spec.codes import CodeLists, coded_entries, merge_codes, with_codes
from nodalrules.spec.family import Families, FamilyResolver
from nodalrules.spec.following import followed
from nodalrules.spec.layouts import is_layout, merge_layouts
from nodalrules.spec.market import Market, merge_market
from nodalrules.spec.nodes import Block, Text
from nodalrules.spec.parts import PART_SUFFIX
from nodalrules.spec.revision import Revision, SpecFile, for_every_member, load_file
from nodalrules.spec.taken_names import (
    PREFIX,
    Taken,
    is_founded_again,
    moved_market,
    moved_revision,
    taken_grains,
)
from nodalrules.spec.template import has_templates

SUFFIXES = (".yaml", ".yml")
# The bundled folders that hold no methodology.
MARKET_FOLDERS = ("markets", "layouts")


def bundled_root() -> Path:
    return Path(str(files("nodalrules_specs")))


def spec_paths(folder: Path) -> list[Path]:
    """The spec files under a folder, apart from parts, demos and hidden files."""
    return sorted(
        path
        for path in folder.rglob("*")
        if path.suffix.lower() in SUFFIXES
        and not path.name.endswith(PART_SUFFIX)
        and not any(part == "demo" or part[0] == "." for part in path.relative_to(folder).parts)
    )


@cache
def _bundled(folder: str) -> tuple[SpecFile, ...]:
    return tuple(load_file(path, bundled=True) for path in spec_paths(bundled_root() / folder))


@cache
def _bundled_names() -> tuple[str, ...]:
    folders = (path for path in bundled_root().iterdir() if path.is_dir())
    names = (path.name for path in folders if any(path.glob("*.yaml")))
    return tuple(sorted(name for name in names if name not in MARKET_FOLDERS))


@cache
def _bundled_market(name: str) -> Market:
    documents = (each for file in _bundled("markets") for each in file.markets)
    return merge_market([each for each in documents if each["market"] == name])


def load_paths(paths: Iterable[str | Path]) -> list[SpecFile]:
    """Spec files and folders of them. The faults of all are raised together."""
    loaded, problems = [], []
    found: dict[Path, Path] = {}
    for given in map(Path, paths):
        inside = spec_paths(given) if given.is_dir() else [given]
        if not inside:
            fix = "Give a folder of .yaml files."
            problems.append(
                Problem("no-specs", "The folder holds no spec.", Place(str(given)), fix)
            )
        found |= {path.resolve(): path for path in inside}
    for path in found.values():
        try:
            loaded.append(load_file(path))
        except NodalRulesError as fault:
            problems += fault.problems
    if problems:
        raise NodalRulesError(*problems)
    return loaded


@lru_cache(maxsize=4096)
def _is_template(revision: Revision) -> bool:
    return revision.template is not None or has_templates(revision.body)


class Library:
    """Finds the revisions and the market of any methodology, bundled or in `own`.

    `asked` has the ids of the revisions that the user adds by name.
    """

    def __init__(self, own: Sequence[SpecFile] = (), asked: Iterable[str] = ()) -> None:
        self.own = tuple(own)
        self.asked = frozenset(each.lower() for each in asked)
        self._markets: dict[str, Market] = {}

    def __reduce__(self) -> tuple[type[Library], tuple[tuple[SpecFile, ...], frozenset[str]]]:
        return Library, (self.own, self.asked)

    def methodologies(self) -> list[str]:
        own = (revision.methodology for file in self.own for revision in file.revisions)
        return sorted({*_bundled_names(), *own, *(PREFIX + it for it in self.taken.methodologies)})

    def require(self, methodology: str, place: Place | None = None) -> None:
        known = self.methodologies()
        if methodology not in known:
            fix = suggest(methodology, known, f"Choose from {listing(known, most=30)}.")
            raise error(
                "unknown-methodology", f"There is no methodology {methodology}.", place, fix
            )

    def revisions(self, methodology: str) -> list[Revision]:
        """A methodology's revisions, in no particular order."""
        return [self.written_out(each) for each in self.stated(methodology)]

    def written_out(self, revision: Revision) -> Revision:
        """A loaded revision as this library holds it, with the names that its templates give."""
        if revision.template is None and coded_entries(revision):
            revision = with_codes(revision, self._codes())
        families = self.families(revision.methodology)
        if (families or not revision.bundled) and _is_template(revision):
            return for_every_member(revision, families)
        return revision

    @remembered
    def families(self, methodology: str) -> Families:
        """With every member that any revision lists, drafts too."""

        def by_date(revision: Revision) -> tuple[bool, str]:
            return revision.status != "in-force", revision.body.get("effective", "always")

        resolver = FamilyResolver(
            lambda name: [
                each.section("families") for each in sorted(self.stated(name), key=by_date)
            ],
            every_member=True,
        )
        return resolver.families(methodology)

    def stated(self, methodology: str) -> list[Revision]:
        """A methodology's revisions as they were loaded."""
        found: dict[str, Revision] = {}
        for revision in (*self._bundled_as(methodology), *self._own_of(methodology)):
            first = found.setdefault(revision.id, revision)
            if first is not revision:
                message = f"{methodology} already has a revision {revision.id}, at {first.place}."
                raise error("repeated-revision", message, revision.place, "Choose another id.")
        stated = list(found.values())
        return [*stated, *followed(stated, (it for file in self.own for it in file.revisions))]

    def with_followed(self, methodology: str, patches: Sequence[Revision]) -> list[Revision]:
        """The loaded patches as this library holds them, and their copies in a follower."""
        follower = [*self._bundled_as(methodology), *self._own_of(methodology)]
        return list(map(self.written_out, [*patches, *followed(follower, patches)]))

    def _bundled_files(self, folder: str) -> Sequence[SpecFile]:
        # The cache tells a spec's text from plain text, and would load the folder for each.
        return _bundled(str(folder))

    def _bundled_of(self, methodology: str) -> list[Revision]:
        files = self._bundled_files(methodology) if methodology in _bundled_names() else ()
        return [it for file in files for it in file.revisions if it.methodology == methodology]

    def _own_of(self, methodology: str) -> list[Revision]:
        return [it for file in self.own for it in file.revisions if it.methodology == methodology]

    def _bundled_as(self, methodology: str) -> list[Revision]:
        """The bundled revisions that go by this name here."""
        if not any(self.taken):
            return self._bundled_of(methodology)
        if methodology in self.taken.methodologies:
            return []
        if (original := methodology.removeprefix(PREFIX)) in self.taken.methodologies:
            methodology = original
        return [moved_revision(each, self.taken) for each in self._bundled_of(methodology)]

    @cached_property
    def taken(self) -> Taken:
        founded = {
            it.methodology for file in self.own for it in file.revisions if "grain" in it.body
        }
        names = (it for it in founded if is_founded_again(self._own_of(it), self._bundled_of(it)))
        own = [each for file in self.own for each in file.markets if not is_layout(each)]
        bundled = [each for file in _bundled("markets") for each in file.markets]
        return Taken(frozenset(names), taken_grains(own, bundled))

    def all_revisions(self) -> list[Revision]:
        return [each for name in self.methodologies() for each in self.revisions(name)]

    def market_documents(self, name: str | None = None) -> list[Block]:
        """Those of one market, or of all, the bundled ones first."""
        bundled = (each for file in _bundled("markets") for each in file.markets)
        own = (each for file in self.own for each in file.markets)
        documents = (*(moved_market(each, self.taken) for each in bundled), *own)
        return [each for each in documents if name in (None, each["market"])]

    @remembered
    def layouts(self, market: str) -> Layouts | None:
        """What the specs say of a market's files; None if they say nothing."""
        own = [each for each in self._layout_documents() if each["market"] == market]
        return merge_layouts(own) if own else None

    @remembered
    def _codes(self) -> CodeLists:
        return merge_codes(self._layout_documents())

    def _layout_documents(self) -> list[Block]:
        documents = (each for file in (*_bundled("layouts"), *self.own) for each in file.markets)
        return list(filter(is_layout, documents))

    def default_market_name(self) -> Text:
        name: Text = next(each["market"] for each in self.market_documents() if each.get("default"))
        return name

    def market(self, methodology: str) -> Market:
        named = [
            each.body["market"] for each in self.revisions(methodology) if "market" in each.body
        ]
        if others := [each for each in named if each != named[0]]:
            message = f"{methodology} belongs to the market {named[0]}, as {named[0].place} says."
            raise error("bad-market", message, others[0].place, "Name one market only.")
        name = next(iter(named), None) or self.default_market_name()
        if name not in self._markets:
            if not (own := self.market_documents(name)):
                fix = "Add a document that starts with `market:` to the same folder."
                raise error("bad-market", f"There is no market {name}.", name.place, fix)
            bundled = all(not file.markets for file in self.own)
            self._markets[name] = _bundled_market(str(name)) if bundled else merge_market(own)
        return self._markets[name]
