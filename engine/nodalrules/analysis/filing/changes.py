"""What the tracked changes do to a document's formulas and rows."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from nodalrules.filing import Filing, Formula, Passage, Remark, Row, Wording


@dataclass(frozen=True)
class Placed:
    """A formula with the passage whose table it goes by."""

    formula: Formula
    passage: Passage


@dataclass(frozen=True)
class Pair:
    """One formula with the changes rejected and accepted. A new one has no `before`."""

    before: Placed | None
    after: Placed | None

    @property
    def latest(self) -> Placed:
        found = self.after or self.before
        assert found is not None
        return found

    @property
    def name(self) -> str:
        return self.latest.formula.name

    @property
    def is_changed(self) -> bool:
        if not (self.before and self.after):
            return True
        return wording_of(self.before.formula) != wording_of(self.after.formula)


def wording_of(formula: Formula) -> Hashable:
    """What a formula says, whatever its spacing."""
    return "".join(formula.text.split()), formula.condition


def pairs_of(filing: Filing) -> list[Pair]:
    """Every formula of either reading, in the document's order."""
    earlier, later = _placed(filing.baseline), _placed(filing.proposal)
    matches: dict[int, int] = {}
    # A formula that is moved, or struck out and typed again, is still the same formula.
    for identity in (_same_place, _same_words, _same_section, _same_name):
        unmatched: dict[Hashable, list[int]] = {}
        for at in sorted(set(range(len(earlier))) - set(matches.values())):
            unmatched.setdefault(identity(earlier[at].formula), []).append(at)
        for at, each in enumerate(later):
            if at not in matches and (found := unmatched.get(identity(each.formula))):
                matches[at] = found.pop(0)
    pairs = [
        Pair(earlier[matches[at]] if at in matches else None, each) for at, each in enumerate(later)
    ]
    kept = set(matches.values())
    pairs += [Pair(each, None) for at, each in enumerate(earlier) if at not in kept]
    return sorted(pairs, key=lambda pair: pair.latest.formula.location.position)


def _placed(wording: Wording) -> list[Placed]:
    return [Placed(each, passage) for passage in wording.passages for each in passage.formulas]


def _same_place(formula: Formula) -> Hashable:
    return formula.name, formula.location.position


def _same_words(formula: Formula) -> Hashable:
    return wording_of(formula), formula.location.box


def _same_section(formula: Formula) -> Hashable:
    return formula.name, formula.location.section, formula.location.box


def _same_name(formula: Formula) -> Hashable:
    return formula.name, formula.location.box


def changed_values(filing: Filing) -> Iterator[tuple[Row, Row]]:
    """The rows, before and after, of each parameter whose current value is changed."""
    earlier = {row.name: row for row in filing.baseline.rows if row.value is not None}
    for row in filing.proposal.rows:
        before = earlier.get(row.name)
        if before and row.value not in (None, before.value) and not row.location.box:
            yield before, row


def changed_remarks(filing: Filing) -> Iterator[tuple[Remark, bool]]:
    """Each remark that is new, reworded or deleted, and whether it stands after the change."""
    earlier, later = filing.baseline.remarks, filing.proposal.remarks
    said = {(each.name, each.kind, each.text, each.cells) for each in earlier}
    for each in later:
        if (each.name, each.kind, each.text, each.cells) not in said:
            yield each, True
    standing = {(each.name, each.kind) for each in later}
    yield from ((each, False) for each in earlier if (each.name, each.kind) not in standing)
