"""Alters the bundled specs in one place at a time, and asks whether validation notices.

A name is swapped only for one of the same unit and grain, which no check of form can tell apart.
A mutant is validated as `nodalrules validate FILE` would validate its file, but in its own
methodology alone, since those downstream would take most of the time.
"""

import random
from copy import copy
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from itertools import zip_longest
from pathlib import Path

import numpy as np

from nodalrules import NodalRulesError, Rules
from nodalrules.analysis.validate.claims import Claim
from nodalrules.analysis.validate.invariants import Invariants
from nodalrules.analysis.validate.review import Review
from nodalrules.analysis.validate.rules_to_check import draft_scene, drafts_of
from nodalrules.analysis.validate.search import LIGHT, Search
from nodalrules.analysis.validate.space import Space
from nodalrules.analysis.validate.specs import Shelf, Specs
from nodalrules.analysis.validate.trial import Trial
from nodalrules.formula import algebra
from nodalrules.formula.parser import parse
from nodalrules.formula.printing import formula_text
from nodalrules.formula.syntax import Term
from nodalrules.rules.reading import entries_behind
from nodalrules.spec.nodes import Block, Text
from nodalrules.spec.revision import Revision, SpecFile

BUNDLED = Specs(Shelf((), {}), Rules())
GROUPS = ("today's formulas", "earlier formulas", "parameters", "solver arguments")
# The first release's examples were written against these kinds, so its formulas are spared them.
TRAINED_KINDS = ("sign", "dropped term", "swapped name")
TRAINED_TODAY = {"asdc", "prc"}
TODAY = "2025-12-05"
_REVERSED = {"<": ">", ">": "<", "<=": ">=", ">=": "<=", "==": "!=", "!=": "=="}
_OPPOSITE = {"min": "max", "max": "min", "lowest": "highest", "highest": "lowest"}


@dataclass(frozen=True)
class Mutant:
    """`path` leads through the revision's document to the value that becomes `text`."""

    group: str
    revision: Revision
    path: tuple[str, ...]
    kind: str
    text: str

    def __str__(self):
        where = f"{self.revision.methodology}/{self.revision.id}"
        return f"{where} {'.'.join(self.path[1:])} ({self.kind}): {self.text}"

    @property
    def key(self):
        return f"{self.revision.methodology}.{self.path[1]}"


def as_draft(specs, revision):
    """The specs with one bundled revision as the draft."""
    alone = replace(specs, drafts=[revision])
    return alone, drafts_of(alone, [])[0]


def rules_with(specs, revision):
    alone, draft = as_draft(specs, revision)
    return draft_scene(alone, revision.methodology, draft).rules


def alterations(part, rules, chance):
    """Each kind of slip that can be made at one term."""
    if part.op == "neg":
        yield "sign", part.args[0]
    if part.op == "+":
        for at, term in enumerate(part.args):
            if term.op != "neg":
                flipped = (*part.args[:at], Term("neg", (term,)), *part.args[at + 1 :])
                yield "sign", replace(part, args=flipped)
    if part.op in ("+", "*", "and", "or") or (part.op == "call" and part.value in ("min", "max")):
        for at in range(len(part.args)):
            rest = (*part.args[:at], *part.args[at + 1 :])
            yield "dropped term", replace(part, args=rest) if len(rest) > 1 else rest[0]
    if part.op == "name" and rules.entry(key := f"{rules.subject}.{part.value}"):
        shape = rules.link(key).shape
        alike = [
            each.name
            for each in rules.methodologies[rules.subject].entries.values()
            if each.key != key and each.name == each.column and rules.link(each.key).shape == shape
        ]
        if alike:
            yield "swapped name", replace(part, value=chance.choice(alike))
    if part.op in _REVERSED:
        yield "reversed test", replace(part, op=_REVERSED[part.op])
    if part.op in ("and", "or"):
        yield "and for or", replace(part, op="or" if part.op == "and" else "and")
    if part.op == "call" and part.value in _OPPOSITE:
        yield "min for max", replace(part, value=_OPPOSITE[part.value])
    if part.op == "if":
        yield "swapped branches", replace(part, args=(part.args[0], part.args[2], part.args[1]))
    if part.op == "number" and part.value:
        scaled = chance.choice([part.value * 10, part.value / 10])
        yield "decimal point", replace(part, value=scaled)


def stated_texts(revision, rules):
    """Each formula, number and solver argument that a revision states, with its path."""
    for section in ("parameters", "variables"):
        for name, body in revision.section(section).items():
            key = f"{revision.methodology}.{name}"
            if not rules.entry(key) or (
                section == "parameters" and rules.link(key).type != "number"
            ):
                continue
            if not isinstance(body, Block):
                yield (section, name), str(body)
                continue
            for field in (each for each in ("formula", "otherwise", "value") if each in body):
                yield (section, name, field), str(body[field])
    for name, body in revision.section("solvers").items():
        in_use = rules.methodologies[rules.subject].solvers[name].arguments
        for argument, text in body.get("arguments", {}).items():
            if argument in in_use:
                yield ("solvers", name, "arguments", argument), str(text)


def group_of(revision, section):
    if section != "variables":
        return "parameters" if section == "parameters" else "solver arguments"
    effective = str(revision.body.get("effective", TODAY))
    is_today = effective >= TODAY and effective != "always"
    return "today's formulas" if is_today else "earlier formulas"


def is_held_out(mutant):
    if mutant.kind not in TRAINED_KINDS or mutant.group == "solver arguments":
        return True
    return mutant.group == "today's formulas" and mutant.revision.methodology not in TRAINED_TODAY


def mutants_of(revision, chance):
    rules = rules_with(BUNDLED, revision)
    for path, text in stated_texts(revision, rules) if rules.stands else ():
        term = parse(Text(text))
        for part in term.walk():
            for kind, changed in alterations(part, rules, chance):
                whole = term.rewritten(lambda each, a=part, b=changed: b if each is a else None)
                yield Mutant(group_of(revision, path[0]), revision, path, kind, formula_text(whole))


def all_mutants(seed, methodologies=None):
    """Shuffled, with the groups taking turns, so that the first few are a sample of each."""
    chance, library = random.Random(seed), BUNDLED.library
    revisions = (
        it for name in methodologies or library.methodologies() for it in library.revisions(name)
    )
    found = [it for revision in revisions for it in mutants_of(revision, chance) if is_held_out(it)]
    chance.shuffle(found)
    groups = ([each for each in found if each.group == group] for group in GROUPS)
    return [each for turn in zip_longest(*groups) for each in turn if each]


def altered(block, path, text, whole):
    """A copy with one value replaced. What a template lacks is taken from the `whole` block."""
    name, *rest = path
    changed = copy(block)
    changed.places = {**whole.places, **block.places}
    key = next(each for each in whole if each == name)
    if rest:
        changed[key] = altered(block.get(name, whole[name]), rest, text, whole[name])
    else:
        changed[key] = Text(text, whole.key_place(name))
    return changed


def with_mutant(mutant):
    """The bundled specs with one value altered, and the altered revision."""
    old = mutant.revision
    new = replace(old, body=altered(old.body, mutant.path, mutant.text, old.body))
    if old.template:
        written = altered(old.template.written, mutant.path, mutant.text, old.body)
        new = replace(new, template=replace(old.template, written=written))
    in_file = [
        new if each is old else each
        for each in BUNDLED.library.revisions(old.methodology)
        if each.place.file == old.place.file
    ]
    specs = Specs(Shelf((), {Path(old.place.file): SpecFile(tuple(in_file), ())}), Rules())
    return specs, next(it for it in specs.library.revisions(old.methodology) if it.id == old.id)


def changes_a_result(mutant, before, after):
    """Whether a result reads the entry, and its value differs in some case.

    Every change to a solver's argument is taken to, even one that the solver would not feel.
    """
    if mutant.group == "solver arguments":
        return True
    if mutant.key not in {each.key for each in entries_behind(before, before.results())}:
        return False
    at = -1 if mutant.path[-1] == "otherwise" else 0
    try:
        node = before.node(mutant.key)
        old, new = node.formulas[at], after.node(mutant.key).formulas[at]
        after.upstream([mutant.key])
    except NodalRulesError:
        return True
    read = algebra.references(algebra.AllOf(old, new))
    given = tuple(key for key in read if before.node(key).entry.kind != "parameter")
    claim = Claim("same", "", node.grain, algebra.Equal(old, new), given=given)
    space = Space(before, claim)
    trial = Trial(space, space.frees, date(2024, 1, 1))
    for cases in Search(trial).batches(LIGHT, float("inf")):
        values = trial.values([trial.flat(old), trial.flat(new)], cases)
        if not np.allclose(*values, rtol=1e-9, atol=1e-9, equal_nan=True):
            return True
    return False


def errors(specs, revision, invariants):
    """Those of validating the revision, the quickest to find first."""
    alone, draft = as_draft(specs, revision)
    review = Review(alone, invariants.judge.time_limit)
    review.invariants = invariants
    scene = draft_scene(alone, revision.methodology, draft)
    for findings in (review.own_examples(scene, revision), review.alone(draft, [scene])):
        yield from (each for each in findings if each.severity == "error")


@cache
def errors_as_it_stands(revision, invariants):
    return {each.message for each in errors(BUNDLED, revision, invariants)}


def outcome(mutant, invariants):
    """The code of the first error, "missed", or "harmless" where no result changes."""
    specs, revision = with_mutant(mutant)
    before, after = rules_with(BUNDLED, mutant.revision), rules_with(specs, revision)
    if not changes_a_result(mutant, before, after):
        return "harmless"
    for error in errors(specs, revision, invariants):
        # A revision of the past, taken as a draft, may clash with the ones that followed it.
        is_usual = error.code not in ("example-fails", "outside-range") and (
            error.message in errors_as_it_stands(mutant.revision, invariants)
        )
        if not is_usual:
            return error.code
    return "missed"


def outcomes(mutants):
    invariants = Invariants(120)
    for mutant in mutants:
        yield mutant, outcome(mutant, invariants)
