import re
from xml.etree import ElementTree

import pytest

from nodalrules.formula.parser import parse
from nodalrules.formula.printing import formula_text
from nodalrules.rules.choice import Rules
from nodalrules.rules.rulebook import load_library
from nodalrules.views.notation import formula as marked_up
from nodalrules.views.redline import redline
from nodalrules.views.spelling import Speller
from nodalrules_plugins.report.mathml import typeset

PLAIN = str.maketrans({"\N{MINUS SIGN}": "-", "\N{MIDDLE DOT}": "*", "\xa0": " "})


def tree(markup):
    return ElementTree.fromstring(f"<p>{str(markup).replace('<wbr>', '')}</p>")


def read(element):
    """The formula as it would be read aloud, with square brackets for what layout groups."""
    parts = [read(each) + (each.tail or "") for each in element]
    if joint := {"mfrac": "/", "msup": "^", "msub": "_"}.get(element.tag):
        return joint.join(f"[{each}]" if len(each) > 1 else each for each in parts)
    return ((element.text or "") + "".join(parts)).translate(PLAIN)


def marked(formula):
    markup = typeset(formula)
    spans = (
        each for each in tree(markup).iter() if re.search("removed|added", each.get("class", ""))
    )
    return " ".join(map(read, spans))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a - (b - c)", "a-(b-c)"),
        ("a - (b + c) * d", "a-(b+c)*d"),
        ("-(a + b)", "-(a+b)"),
        ("a * -b", "a*(-b)"),
        ("a + -b * c", "a+(-b*c)"),
        ("-a * b", "-a*b"),
        ("(-a) ** 2", "[(-a)]^2"),
        ("(a / b) ** (c + 1)", "[(a/b)]^[c+1]"),
        ("(a + b) / (c * d)", "[a+b]/[c*d]"),
        ("a and (b or c)", "aand(borc)"),
        ("a or b and c", "aor(bandc)"),
        ("not (a and b)", "not (aandb)"),
        ("not a < b", "not (a<b)"),
        ("a not in ('X', 'Y')", "a∉{“X”,“Y”}"),
        ("abs(a - b) * floor(c)", "|a-b|*⌊c⌋"),
        ("sum(a, where=b >= 1)", "∑(awhereb≥1)"),
        ("pi_NS + RU_MAX + lambda_", "π_[NS]+RU_MAX+λ"),
        ("1 / (a if t else b)", "1/[aiftelseb]"),
        ("a if s else b if t else c", "aif sbif tcotherwise "),
    ],
)
def test_typesetting_keeps_the_meaning(formula, expected):
    assert read(tree(typeset(marked_up(parse(formula))))) == expected


@pytest.mark.parametrize(
    ("old", "new", "removed", "added"),
    [
        ("0 if p <= e else a + b + c", "0 if p <= e else a + c", "+ b", ""),
        ("(a + b) - c", "a + d - c + e", "+ b", "+ d + e"),
        ("a + b", "a - b", "+ b", "- b"),
        ("a + b + c", "c + a + b", "", ""),
        ("v * (1 - d)", "max(F, v * (1 - d))", "", "max ( F , )"),
        ("a < b", "a <= b", "<", "≤"),
        ("(a - b) / c", "(b - a) / c", "a b", "b a"),
        ("max(a, 2 * b)", "max(a, 3 * b)", "2", "3"),
        ("a / b", "b / a", "b", "b"),
        ("a * b", "a / b", "*", "a/b"),
        ("a", "sqrt(a)", "", "sqrt ( )"),
    ],
)
def test_the_redline_marks_only_what_differs(old, new, removed, added):
    before, after = redline("y", parse(old), parse(new))
    assert (marked(before), marked(after)) == (removed, added)


@pytest.mark.parametrize(
    ("formula", "joint"), [("a == b", "⇔"), ("a if t else b", "="), ("a", "=")]
)
def test_only_a_test_is_defined_with_another_sign(formula, joint):
    assert read(tree(typeset(marked_up(parse(formula), "y"))))[1] == joint


def test_a_formula_of_a_thousand_terms_gets_a_redline():
    terms = [f"x{at}" for at in range(1000)]
    before, after = redline("y", parse("+".join(terms)), parse("+".join([*terms[:-1], "z"])))
    assert (marked(before), marked(after)) == ("+ x999", "+ z")


def test_every_bundled_formula_is_typeset_with_all_its_names():
    formulas = {
        str(body["formula"])
        for revision in load_library(Rules())[0].all_revisions()
        for body in revision.section("variables").values()
        if "formula" in body and not isinstance(body, str)
    }
    assert len(formulas) > 200
    for formula in formulas:
        term = parse(formula)
        names = sum(each.op == "name" for each in term.walk())
        assert len(list(tree(typeset(marked_up(term))).iter("mi"))) == names, formula
        runs = Speller(set(term.walk()), "added").runs(term)
        assert [(run.text, run.mark) for run in runs] == [(formula_text(term), "added")]
