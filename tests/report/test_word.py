"""Reports in Word, and redlines whose tracked changes give one side's rules or the other's."""

import random
import re
import shutil
import subprocess
import zipfile

import docx
import pytest

import nodalrules
from nodalrules import Rules
from nodalrules.document import Run
from nodalrules.spec.library import Library, bundled_root
from nodalrules.views.redline import tracked
from nodalrules_plugins.word.reader import read_filing

BASE = """
methodology: toll
revision: toll-base
title: A made-up toll
heading: Capacity toll
citation: Nodal Protocols 6.9.1(2)
grain: qse-interval
status: in-force
effective: 2020-01-01
inputs:
  TLMW: {unit: MW, grain: resource-interval, description: Capacity}
  TLPR: {unit: $/MWh, grain: interval, description: Price}
  TLOLD: {unit: $, description: An old fee}
parameters:
  TLHRS: {value: 0.25, unit: h, description: Length of an interval}
  TLCAP: {value: 900, unit: MW, description: Cap}
variables:
  TLAMT: {formula: TLQ * TLPR * TLHRS - TLFEE, unit: $, result: true, description: Amount}
  TLFEE: {formula: 2 * TLOLD, unit: $, description: Fee}
  TLQ:
    formula: min(TLCAP, sum(TLMW))
    unit: MW
    description: Quantity
    citation: Nodal Protocols 6.9.2
"""
DRAFT = """
methodology: toll
revision: floor
title: <b>A floor</b> & a lower cap
status: draft
inputs:
  TLRES: {unit: MW, description: Reserved}
parameters:
  TLCAP: 800
variables:
  TLAMT: max(0, TLNET * TLPR) * TLHRS
  TLNET: {formula: TLQ - TLRES, unit: MW, description: Net quantity}
  TLQ: min(TLCAP, 0.5 * sum(TLMW))
remove: [TLFEE, TLOLD]
"""
OLD = {
    "TLAMT q, i = TLQ q, i * TLPR i * TLHRS \N{EN DASH} TLFEE q, i",
    "TLFEE q, i = 2 * TLOLD q, i",
    "TLQ q, i = Min(TLCAP, ∑r (TLMW q, r, i))",
}
NEW = {
    "TLAMT q, i = Max(0, TLNET q, i * TLPR i) * TLHRS",
    "TLNET q, i = TLQ q, i \N{EN DASH} TLRES q, i",
    "TLQ q, i = Min(TLCAP, 0.5 * (∑r (TLMW q, r, i)))",
}
OLD_ROWS = {"TLAMT", "TLQ", "TLPR", "TLHRS", "TLFEE", "TLOLD", "TLCAP", "TLMW"}
NEW_ROWS = OLD_ROWS - {"TLFEE", "TLOLD"} | {"TLNET", "TLRES"}
# LibreOffice runs this on the redline, and saves it once with each of its two commands.
MACRO = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"
 script:language="StarBasic">
Sub Settle(verb)
  Dim hidden(0) As New com.sun.star.beans.PropertyValue
  Dim form(0) As New com.sun.star.beans.PropertyValue
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  form(0).Name = "FilterName" : form(0).Value = "MS Word 2007 XML"
  text = StarDesktop.loadComponentFromURL("FOLDER/redline.docx", "_blank", 0, hidden())
  helper = createUnoService("com.sun.star.frame.DispatchHelper")
  command = ".uno:" + verb + "AllTrackedChanges"
  helper.executeDispatch(text.CurrentController.Frame, command, "", 0, Array())
  text.storeToURL("FOLDER/" + verb + ".docx", form())
  text.close(True)
End Sub
Sub Both
  Settle("Accept")
  Settle("Reject")
End Sub
</script:module>
"""


@pytest.fixture(scope="module")
def redline(tmp_path_factory):
    folder = tmp_path_factory.mktemp("redline")
    (base := folder / "toll.yaml").write_text(BASE)
    (draft := folder / "floor.yaml").write_text(DRAFT)
    sides = {"before": Rules(specs=base), "after": Rules(specs=base, with_=draft)}
    nodalrules.diff("toll", **sides).write(path := folder / "redline.docx")
    return path


def read(path):
    return read_filing(path, Library().market("ordc").notation)


def test_a_redline_reads_back_to_the_same_change(redline):
    filing = read(redline)
    for wording, formulas, rows, cap in (
        (filing.baseline, OLD, OLD_ROWS, "900"),
        (filing.proposal, NEW, NEW_ROWS, "800"),
    ):
        assert {each.name for each in wording.formulas} == {each.split()[0] for each in formulas}
        assert all(each.right for each in wording.formulas)
        for each in wording.formulas:
            text = next(text for text in formulas if text.startswith(f"{each.name} "))
            assert [name.name for name in each.right.names] == re.findall(r"TL\w+", text)[1:]
        assert {row.name for row in wording.rows} == rows
        assert [row.value for row in wording.rows if row.name == "TLCAP"] == [cap]
    places = {each.name: str(each.location) for each in filing.proposal.formulas}
    assert places == {"TLAMT": "6.9.1(2)", "TLNET": "6.9.1(2)", "TLQ": "6.9.2"}


@pytest.mark.parametrize("methodology", ["as-imbalance", "ordc", "prc"])
def test_a_redline_of_the_bundled_formulas_becomes_the_same_draft(cli, tmp_path, methodology):
    entries = (node.entry for node in nodalrules.show(methodology)._nodes if node.type == "number")
    doubled = {
        each.name: "2 * previous"
        for each in entries
        if each.kind == "variable" and each.formula and not each.otherwise
        if each.name == each.column and (not each.member or "RU" in each.name)
    }
    assert len(doubled) > 10
    head = {"methodology": methodology, "revision": "double", "title": "Double", "status": "draft"}
    draft = Rules(with_={**head, "variables": doubled})
    nodalrules.diff(methodology, after=draft).write(written := tmp_path / "redline.docx")
    assert cli("new", methodology, "back", "--from", written, "-o", tmp_path / "back.yaml")[0] == 0
    back = Rules(with_=tmp_path / "back.yaml")
    assert nodalrules.diff(methodology, before=draft, after=back).changes == []


def test_only_what_differs_is_tracked(redline):
    lines = [each for each in docx.Document(redline).paragraphs if each.text.startswith("TLQ")]
    assert "".join(lines[0]._p.xpath("w:ins//w:t/text()")) == "0.5 * ()"
    assert lines[0]._p.xpath("w:del") == []


def test_libreoffice_accepts_to_the_new_formulas_and_rejects_to_the_old(redline):
    if not (office := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    profile = redline.parent / "profile"
    start = [office, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    subprocess.run([*start, "--terminate_after_init"], check=True, capture_output=True, timeout=180)
    module = profile / "user/basic/Standard/Module1.xba"
    module.write_text(MACRO.replace("FOLDER", redline.parent.as_uri()))
    macro = "macro:///Standard.Module1.Both"
    subprocess.run([*start, macro], check=True, capture_output=True, timeout=180)
    for verb, formulas, rows, cap in (
        ("Accept", NEW, NEW_ROWS, "800"),
        ("Reject", OLD, OLD_ROWS, "900"),
    ):
        word = docx.Document(redline.parent / f"{verb}.docx")
        assert word.element.xpath("//w:ins | //w:del") == []
        lines = [" ".join(each.text.split()) for each in word.paragraphs if "\t=" in each.text]
        assert sorted(lines) == sorted(formulas)
        tables = [each for each in word.tables if each.cell(0, 1).text == "Unit"]
        cells = [[cell.text for cell in row.cells] for each in tables for row in each.rows[1:]]
        assert {name.partition(" ")[0] for name, *_ in cells} == rows
        assert ["TLCAP", "MW", cap] in cells


def test_tracked_text_reads_as_either_side():
    chance = random.Random(15)

    def text(mark):
        words = chance.choices(["A", "B1", " + ", " * ", "(", ")", " ", "0.5", ", "], k=12)
        return [Run(each, chance.choice(["", "", mark]), chance.random() < 0.1) for each in words]

    def letters(runs, without=None):
        return [(each, run.lowered) for run in runs if run.mark != without for each in run.text]

    for _ in range(300):
        old, new = text("removed"), text("added")
        both = tracked(old, new)
        assert (letters(both, "added"), letters(both, "removed")) == (letters(old), letters(new))


def test_a_drafts_words_stay_text_and_the_bytes_do_not_vary(redline):
    assert docx.Document(redline).paragraphs[1].text == "<b>A floor</b> & a lower cap"
    with zipfile.ZipFile(redline) as package:
        assert {each.date_time[0] for each in package.infolist()} == {1980}


@pytest.mark.parametrize(
    ("line", "phrase"),
    [
        ("run ordc afternoon.csv", "RTORPA over time"),
        ("verify ordc afternoon.csv", "Passed"),
        ("explain ordc RTORPA afternoon.csv --at 2020-08-14T16:40:18", "Citations"),
        ("show ordc pi_S", "sigma_S"),
        ("timeline ordc", "puct-2022"),
        ("inspect afternoon.csv", "SystemLambda"),
    ],
)
def test_any_command_writes_word(cli, tmp_path, monkeypatch, line, phrase):
    monkeypatch.chdir(tmp_path)
    shutil.copy(bundled_root() / "ordc/demo/afternoon.csv", tmp_path)
    assert cli(*line.split(), "-o", "out.docx")[0] == 0
    assert phrase in "".join(docx.Document("out.docx").element.xpath("//w:t/text()"))
