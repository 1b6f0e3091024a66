import pytest

import nodalrules
from nodalrules.analysis.validate.rules_to_check import usable_instant
from nodalrules.cli import main
from nodalrules.rules.rulebook import Rulebook
from nodalrules.spec.library import Library


@pytest.mark.parametrize("methodology", Library().methodologies())
def test_a_draft_of_every_entry_restates_the_rules_exactly(methodology, tmp_path):
    book = Rulebook(methodology)
    before = book.chosen(instant := usable_instant(book))
    entries = [
        each
        for each in before.methodologies[methodology].entries.values()
        if each.name == each.column
    ]
    path = tmp_path / "draft.yaml"
    path.write_text(
        nodalrules.new(methodology, "draft", start_from=[each.name for each in entries])
    )
    after = Rulebook(methodology, nodalrules.Rules(with_=path)).chosen(instant)
    for entry in (each for each in entries if "'" not in "".join(before.node(each.key).uses)):
        assert after.entry(entry.key).revision.id == "draft"
        assert after.node(entry.key).defined_like(before.node(entry.key)), entry.key


def test_the_command_writes_a_draft_that_validates(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["new", "spp", "2030", "--from", "RTSPP,PRICE_FLOOR"]) == 0
    text = (tmp_path / "2030.yaml").read_text()
    assert "value: -251" in text
    result = nodalrules.validate("2030.yaml")
    assert result.passed
    assert [each.code for each in result.warnings] == ["no-effect", "no-effect"]
    assert main(["new", "spp", "2030"]) == 2
    assert "file-exists" in capsys.readouterr().err
    assert (tmp_path / "2030.yaml").read_text() == text


def test_the_date_chooses_the_formulas():
    assert "value: 9000" in nodalrules.new(
        "ordc", "draft", start_from="VOLL", effective="2015-01-01"
    )
    assert "value: 5000" in nodalrules.new("ordc", "draft", start_from="VOLL")


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["orcd", "draft"], "Did you mean ordc?"),
        (["ordc", "draft", "RTORPAA"], "Did you mean RTORPA?"),
        (["ordc", "draft", "PRC1"], "Start a draft of prc"),
        (["ordc", "nprr555"], "repeated-revision"),
        (["ordc", "../up"], "bad-name"),
        (["ordc", "draft", "--effective", "2030-01-01"], "no-rule"),
    ],
)
def test_bad_usage_writes_nothing(arguments, told, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["new", *arguments]) == 2
    assert told in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
