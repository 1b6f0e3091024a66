"""The drafts as a change of rules, for a report that shows the redline beside the verdict."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from nodalrules.analysis.validate.rules_to_check import Scene
from nodalrules.analysis.validate.specs import Specs, is_bundled
from nodalrules.clock import MIN_INSTANT
from nodalrules.rules.choice import Rules, as_list
from nodalrules.spec.revision import Revision


@dataclass(frozen=True)
class Comparison:
    """What `diff` needs to compare one methodology without and with the `drafts`."""

    methodology: str
    before: Rules
    after: Rules
    drafts: tuple[Revision, ...]

    @property
    def is_patched(self) -> bool:
        """Whether a draft states anything in it. If not, it only reads what changes."""
        return any(each.methodology == self.methodology for each in self.drafts)


def comparison_of(scene: Scene, specs: Specs) -> Comparison:
    rules = specs.rules
    if is_bundled(draft := scene.drafts[-1]):
        after = replace(rules, as_of=rules.as_of or draft.id)
        before = replace(after, without=[*as_list(rules.without), draft.id])
    else:
        day = scene.book.clock.text(scene.instant) if scene.instant > MIN_INSTANT else None
        files = dict.fromkeys(each.place.file for each in scene.drafts)
        drafts = [specs.texts.get(file, file) for file in files]
        before = replace(rules, as_of=rules.as_of or day)
        after = replace(before, with_=[*as_list(rules.with_), *drafts])
    return Comparison(scene.subject, before, after, scene.drafts)


def comparisons_of(scenes: Iterable[Scene], specs: Specs) -> list[Comparison]:
    return [comparison_of(scene, specs) for scene in scenes if scene.drafts]
