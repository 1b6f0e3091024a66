"""One document for each command: the same words in every format, and from Python."""

import html
import json
import re
from pathlib import Path
from types import ModuleType
from typing import get_args

import docx
import numpy as np
import openpyxl
import polars as pl
import pytest

import nodalrules
from nodalrules import NodalRulesError, Problem, Rules
from nodalrules import document as doc
from nodalrules.cli.printing import print_document
from nodalrules.formula.parser import parse
from nodalrules.plugin import Output
from nodalrules.registry import load_registry
from nodalrules.spec.library import bundled_root
from nodalrules.views import document_of, output_of
from nodalrules.views.curves import curve_chart
from nodalrules.views.messages import in_brief
from nodalrules.views.notation import formula
from report.reading import Report

AFTERNOON = bundled_root() / "ordc/demo/afternoon.csv"
TOTALS = bundled_root() / "as-imbalance/demo/qse-totals.csv"
HOSTILE = "=1+1 <b>[red]&amp;"
LINE = doc.Line("a", np.arange(2.0), np.ones(2))
SAMPLES = [
    doc.Paragraph(f"{HOSTILE} Paragraph"),
    doc.Code(f"{HOSTILE} Code"),
    doc.Grid(pl.DataFrame({"name": [f"{HOSTILE} Grid"], "value": [1.5]})),
    doc.Facts([doc.Fact("label", f"{HOSTILE} Facts")]),
    doc.Equation("", f"{HOSTILE} Equation"),
    doc.Rule("name", f"{HOSTILE} Rule", [doc.Equation("Before", formula(parse("a / b"), "y"))]),
    doc.Redline(
        [doc.Paragraph(f"{HOSTILE} Redline")],
        [doc.Clause("1.2", "Title", [], [], [[doc.Run(f"{HOSTILE} Redline", "added")]])],
    ),
    doc.Notes([Problem("code", f"{HOSTILE} Notes")]),
    doc.Claims([doc.Claim("refuted", "bad", "name", f"{HOSTILE} Claims")]),
    doc.Step("name", "= 1", description=f"{HOSTILE} Step"),
    doc.Section(f"{HOSTILE} Section", [doc.Paragraph("inside")]),
    doc.Detail(lambda: [doc.Paragraph(f"{HOSTILE} Detail")], verbose=True),
    doc.Charts([doc.LineChart("A chart", [LINE], "y", difference=LINE, log_y=True)]),
]


def text_of(path):
    if path.suffix == ".html":
        return html.unescape(re.sub(r"<[^>]*>", "", path.read_text(encoding="utf-8")))
    if path.suffix == ".docx":
        return "".join(docx.Document(path).element.xpath("//w:t/text()"))
    cells = [cell for row in openpyxl.load_workbook(path)["report"] for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
    return "\n".join(str(cell.value) for cell in cells)


@pytest.mark.parametrize("form", ["terminal", "html", "docx", "xlsx"])
def test_every_format_shows_every_block_and_keeps_text_as_text(form, tmp_path, capsys):
    assert {type(each) for each in SAMPLES} == set(get_args(doc.Block))
    document = doc.Document("Kind", "Title", SAMPLES)
    if form == "terminal":
        print_document(document, verbose=True)
        text = capsys.readouterr().out
    else:
        output = Output("other", "", {}, present=lambda _: document)
        load_registry().writers.get(form).write(output, path := tmp_path / f"out.{form}")
        text = text_of(path)
    missing = {type(each) for each in SAMPLES if f"{HOSTILE} {type(each).__name__}" not in text}
    assert missing == {doc.Charts}


def test_the_terminal_and_every_report_say_the_same_of_a_change(tmp_path, capsys):
    result = nodalrules.diff("as-imbalance", TOTALS, after=Rules(with_="nprr568-phase2"))
    print_document(document_of(result))
    texts = [capsys.readouterr().out]
    for form in ("html", "docx", "xlsx"):
        result.write(path := tmp_path / f"out.{form}")
        texts.append(text_of(path).replace("\N{MINUS SIGN}", "-"))
    for text in texts:
        assert result.finding in text
        assert "is not measured; see the warnings" in text
        # QALPHA is paid $220 more, and that amount has one sign wherever it stands.
        assert "-220" in text
        assert "+220" not in text


def test_a_result_writes_what_the_flag_writes(cli, tmp_path):
    assert cli("run", "ordc", AFTERNOON, "-o", tmp_path / "flag.csv")[0] == 0
    result = nodalrules.run("ordc", AFTERNOON)
    result.write(tmp_path / "method.csv")
    assert (tmp_path / "method.csv").read_bytes() == (tmp_path / "flag.csv").read_bytes()
    with pytest.raises(NodalRulesError, match=r"\.docx"):
        result.write(tmp_path / "out.txt")


def test_every_public_result_can_write_and_show_itself():
    kinds = [getattr(nodalrules, name) for name in nodalrules.__all__ if name.endswith("Result")]
    assert len(kinds) >= 9
    for kind in kinds:
        view = __import__(f"nodalrules.views.{kind.view}", fromlist=["document"])
        assert all(map(callable, (kind.write, kind._repr_html_, view.output, view.document)))
    shown = nodalrules.show("ordc", "VOLL")._repr_html_()
    assert shown.startswith("<iframe sandbox srcdoc=")
    assert "Value of Lost Load" in html.unescape(shown)


def test_the_guides_writer_adds_a_format_in_one_file(tmp_path):
    guide = (Path(__file__).parents[2] / "docs/plugins.md").read_text(encoding="utf-8")
    plugin = ModuleType("nodalrules_outline")
    exec(re.search(r"# nodalrules_outline.py(.*?)```", guide, re.DOTALL)[1], vars(plugin))
    result = nodalrules.diff("ordc", AFTERNOON, after=Rules(set={"VOLL": 5000}))
    load_registry((plugin,)).writers.get("txt").write(output_of(result), tmp_path / "out.txt")
    lines = (tmp_path / "out.txt").read_text(encoding="utf-8").splitlines()
    assert lines[1] == result.finding
    assert "Caveats" in lines


def test_a_format_of_data_makes_no_document(tmp_path):
    output = output_of(nodalrules.run("ordc", AFTERNOON))
    for form in ("csv", "parquet", "json", "xlsx"):
        load_registry().writers.get(form).write(output, tmp_path / f"out.{form}")
    assert "document" not in vars(output)


def test_messages_come_worst_first_with_one_line_for_the_standing_caveats():
    def problem(code, severity="note", *subject):
        return Problem(code, "A message.", severity=severity, subject=subject)

    notes = [problem("unconfirmed", "note", "A"), problem("gap"), problem("assumed", "note", "B")]
    shown = in_brief([*notes, problem("odd", "warning"), problem("bad", "error")])
    assert [each.code for each in shown] == ["bad", "odd", "gap", "provenance"]
    assert shown[-1].subject == ("A", "B")
    assert "--verbose" in shown[-1].fix


def test_verbose_json_and_reports_give_every_caveat(cli, tmp_path):
    line = ("run", "ordc", AFTERNOON, "--as-of", "2022-01-01")
    _, out, brief = cli(*line, "--format", "json")
    messages = [each["message"] for each in json.loads(out)["notes"]]
    assert any(each not in brief for each in messages)
    verbose = cli(*line, "--verbose", "-o", tmp_path / "out.html")[2]
    assert all(each in verbose and each in text_of(tmp_path / "out.html") for each in messages)


def test_a_title_is_in_the_readers_words(report):
    title = report("show asdc --as-of 2026-01-01").texts["h1"]
    assert title == ["Ancillary Service Demand Curves, from 5 December 2025"]


def test_postings_do_not_bury_the_revisions(cli):
    every = cli("timeline", "ordc", "--format", "csv")[1].count(",lolp-")
    brief = cli("timeline", "ordc")[1]
    assert every > 20
    assert len(re.findall(r"\d+ postings", brief)) == 1
    assert brief.count("lolp-") < 6
    assert all(name in brief for name in ("nprr568", "puct-2022", "obdrr048"))
    assert cli("timeline", "ordc", "--verbose")[1].count("lolp-") >= every


def test_a_small_change_to_a_tall_curve_has_a_scale_of_its_own():
    before = doc.Line(
        "Before", np.array([0.0, 100, 100, 200]), np.array([5e3, 5e3, 15, 15]), "before"
    )
    after = doc.Line("After", np.array([0.0, 100, 100, 150, 200]), np.array([5e3, 5e3, 5, 5, 5]))
    change = curve_chart("RRS", [before, after], "$", "MW").difference
    assert set(change.y[change.x < 100][1:]) == {0}
    assert set(change.y[change.x > 100][:-1]) == {-10}


DRAFT = """
methodology: reserve-prices
revision: floor
title: A floor on the off-line price
citation: Nodal Protocols 6.5.7.3
status: draft
effective: 2014-08-01
parameters:
  FLOOR: {value: 15, unit: $/MWh}
variables:
  RTRSVPOFF: max(FLOOR, previous)
---
methodology: as-imbalance
revision: floor
title: A floor on the off-line price
citation: Nodal Protocols 6.7.4(7)
status: draft
effective: 2014-08-01
variables:
  RTASIAMT: -(RTASOLIMB * RTRSVPOR - RTASOFFIMB * RTRSVPOFF)
"""


def test_one_review_has_the_verdict_the_redline_the_impact_and_who_pays(tmp_path):
    (draft := tmp_path / "floor.yaml").write_text(DRAFT)
    result = nodalrules.validate(draft, data=TOTALS, time_limit=2)
    result.write(tmp_path / "review.html")
    page = Report(tmp_path / "review.html")
    assert page.texts["h1"] == ["A floor on the off-line price"]
    wanted = ["Findings", "Redline", "Impact", "Who pays", "Invariants", "Caveats"]
    assert [each for each in page.texts["h2"] if each in wanted] == wanted
    assert {"RTRSVPOFF", "RTASIAMT"} <= set(page.texts["h4"])
    # QALPHA is 17 MWh long off-line at $30, and is now charged the $510 that it was paid.
    assert page.row("QALPHA")[3:] == ["+1,020.00", "loses"]
    claims = re.findall(r'<li class="(\w*)"><b>(proved|refuted)', page.path.read_text("utf-8"))
    assert set(claims) == {("good", "proved"), ("bad", "refuted")}
    result.write(tmp_path / "review.docx")
    word = docx.Document(tmp_path / "review.docx")
    sections = [each.text.split()[0] for each in word.paragraphs if each.style.name == "Heading 4"]
    assert sorted(sections) == ["6.5.7.3", "6.7.4"]
    assert "REFUTED" in text_of(tmp_path / "review.docx")
