"""What the tracked changes do to a document's formulas and rows."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from nodalrules.filing import Filing, Formula, Passage, Prose, Remark, Row, Wording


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
    valued = [row for row in filing.baseline.rows if row.value is not None]
    earlier = {row.name: row for row in valued}
    # Two tables may give one name different values, and neither is then a change.
    in_place = {(row.name, row.location.position): row for row in valued}
    for row in filing.proposal.rows:
        before = in_place.get((row.name, row.location.position)) or earlier.get(row.name)
        if before and row.value not in (None, before.value) and not row.location.box:
            yield before, row


def changed_rows(filing: Filing) -> Iterator[tuple[Row, Row]]:
    """Each row that both readings have, before and after, where they differ."""
    earlier = {(row.name, row.location.position): row for row in filing.baseline.rows}
    for row in filing.proposal.rows:
        before = earlier.get((row.name, row.location.position))
        if before and _row_words(before) != _row_words(row):
            yield before, row


def _row_words(row: Row) -> Hashable:
    return row.unit, row.description, row.value


def changed_prose(filing: Filing) -> list[Prose]:
    """Paragraphs and descriptions that are new, reworded or deleted, in the document's order."""
    earlier, later = filing.baseline.prose, filing.proposal.prose
    found = {each.location.position: each for each in _lacking(earlier, later)}
    found |= {each.location.position: each for each in _lacking(later, earlier)}
    for before, after in changed_rows(filing):
        if before.description != after.description:
            found[after.location.position] = Prose(after.location, after.description)
    return [found[at] for at in sorted(found)]


def _lacking(paragraphs: Sequence[Prose], others: Sequence[Prose]) -> Iterator[Prose]:
    kept = {(each.location.position, each.text) for each in others}
    return (each for each in paragraphs if (each.location.position, each.text) not in kept)


def changed_remarks(filing: Filing) -> Iterator[tuple[Remark, bool]]:
    """Each remark that is new, reworded or deleted, and whether it stands after the change."""
    earlier, later = filing.baseline.remarks, filing.proposal.remarks
    said = {(_topic(each), each.text, each.cells) for each in earlier}
    for each in later:
        if (_topic(each), each.text, each.cells) not in said:
            yield each, True
    standing = set(map(_topic, later))
    yield from ((each, False) for each in earlier if _topic(each) not in standing)


def _topic(remark: Remark) -> Hashable:
    return remark.methodology, remark.name, remark.kind
