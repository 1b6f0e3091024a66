"""Spec files as people write and save them."""

import pytest

from engine.support import TARIFF, founding, hours, refusal
from nodalrules import NodalRulesError
from nodalrules.spec.nodes import parse_yaml
from nodalrules.spec.revision import load_text

DRAFT = """\
methodology: tariff
revision: draft
title: Gebühr – “neu”, 5 €
status: draft
parameters:
  RATE: {value: 2e1}
variables:
  Charge:
    formula: >
      previous
      + FEE
"""  # noqa: RUF001


@pytest.mark.parametrize(
    ("written", "value"),
    [
        *((word, word) for word in ("ON", "OFF", "yes", "no", "Y", "010", "1:30", "2024-06-01")),
        *((word, word) for word in (".nan", ".inf", "0x10", "1e999", "1e-999")),
        ("9e3", 9000.0),
        ("-1.5E-2", -0.015),
        (".5", 0.5),
        ("0.0e5", 0.0),
        ("+7", 7),
        ("'9e3'", "9e3"),
        ("true", True),
        ("False", False),
        ("null", None),
    ],
)
def test_scalars(written, value):
    found = parse_yaml(f"key: {written}", "a.yaml", [])[0][0]["key"]
    assert found == value
    assert isinstance(found, type(value))


def test_a_repeated_key_is_an_error_naming_both_lines():
    problem = refusal(load_text, DRAFT.replace("variables:", "  RATE: 3\nvariables:"), "a.yaml")
    assert str(problem).startswith("a.yaml:7:3: repeated-key: ")
    assert "line 6" in problem.message


def test_every_fault_of_form_is_reported_at_once():
    text = DRAFT.replace("title", "titel").replace("status: draft", "status: drafted")
    with pytest.raises(NodalRulesError) as raised:
        load_text(text, "a.yaml")
    found = [(str(each.place), each.fix) for each in raised.value.problems]
    assert found == [("a.yaml:3:1", "Did you mean title?"), ("a.yaml:4:9", "Did you mean draft?")]


def test_anchors_and_merge_keys(world):
    body = TARIFF.replace("FEE: {", "OLD: &old {value: 9, unit: EUR}\n  FEE: {<<: *old, ")
    assert world.found(body).column("Charge", hours(Energy=1)) == [11]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "formula",
    [
        "FEE + oops",
        '"  FEE + oops"',
        "'FEE + oops'",
        "FEE\n      + FEE +   oops",
        '"FEE\n\n      + oops"',
        ">-  # a remark\n      FEE\n        + FEE\n\n      + oops",
        "|\n      FEE +\n      oops",
        r'"FEE if season() != \"fall\" else oops"',
        "'FEE if season() != ''fall'' else oops'",
        "FEE if 'é€' != 'ü' else oops",
        '&name "FEE + oops"',
        ">\n      FEE + FEE\n      oops",
        "FEE if 'é€' != 'ü' oops",
    ],
)
def test_an_error_points_into_a_formula_however_it_is_written(world, formula, newline):
    text = DRAFT[: DRAFT.index(">")] + formula + "\n"
    draft = world.found().file("draft.yaml", text.replace("\n", newline).encode())
    place = refusal(world.run, hours(Energy=1), with_=draft).place
    if formula.endswith("'ü' oops"):
        assert place.line == 9
    else:
        assert text.split("\n")[place.line - 1][place.column - 1 :].startswith("oops")


@pytest.mark.parametrize(
    "content",
    [
        DRAFT.replace("\n", "\r\n").encode("utf-8-sig"),
        DRAFT.replace("\n", "\r\n").encode("utf-16"),
        DRAFT.encode("utf-16-le"),
        DRAFT.encode("utf-16-be"),
        DRAFT.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
        DRAFT.replace("\n", "\r").encode(),
        DRAFT.replace("\n", "  \n").rstrip().encode(),
        DRAFT.replace("  ", "\xa0\xa0").encode(),
        f"citation:\n{DRAFT}inputs:\n  # none yet\n".encode(),
        f"---\n{DRAFT}...\n---\n".encode(),
    ],
    ids=lambda content: repr(content[:4] + content[-4:]),
)
def test_a_spec_saved_on_windows_means_the_same(world, content):
    draft = world.found().file("Draft.YML", content)
    assert world.column("Charge", hours(Energy=1), with_=str(draft)) == [22]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("# nothing\n", "empty"),
        ("- a\n- b\n", "mapping"),
        (DRAFT.replace("  RATE", "\tRATE"), "not tabs"),
        (DRAFT.replace("2e1", "7,000"), "without commas"),
        (DRAFT.replace("2e1", "max(1, 2)"), "quotes"),
        (DRAFT.replace("2e1", "!!python/name:os.getcwd ''"), "tag"),
        (DRAFT.replace("2e1", "*absent"), "alias"),
        (f"```yaml\n{DRAFT}```\n", "backticks"),
        (DRAFT + "\0", "YAML"),
    ],
)
def test_a_broken_file_is_refused_with_a_fix(text, words):
    problem = refusal(load_text, text, "a.yaml")
    assert words in str(problem)
    assert (problem.place.file, bool(problem.fix)) == ("a.yaml", True)


def test_a_folder_is_read_with_its_subfolders_but_not_demos_or_hidden_files(world):
    for folder in ("inner", "demo", ".git"):
        (world.specs / folder).mkdir()
        world.file(f"specs/{folder}/a.yaml", founding(TARIFF) if folder == "inner" else "[")
    assert world.column("Charge", hours(Energy=1)) == [11]
