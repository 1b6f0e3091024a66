"""A Word file against the specs: its baseline, its invariants, and the draft that it becomes."""

import json
import zipfile

import jsonschema
import polars as pl
import pytest

import nodalrules
from nodalrules import NodalRulesError, Rules
from nodalrules.analysis.validate.specs import is_bundled
from nodalrules.cli import main
from nodalrules.spec.library import Library, bundled_root
from nodalrules.spec.revision import load_file
from word.documents import DEFINED, Box, Table, Writer, inserted
from word.example_requests import FOLDER, write_requests
from word.sections import INTERVAL, standby

TOLL = """
methodology: toll
revision: first
title: A made-up toll
citation: Nodal Protocols 6.9.1
grain: qse-interval
status: in-force
effective: 2020-01-01
inputs:
  TLMW: {unit: MW, grain: resource-interval, range: [0, 100]}
  TLOFF: {unit: MW, grain: resource-interval, range: [0, 100]}
  Counts: {type: flag, grain: resource-interval}
  TLPR: {unit: $/MWh, grain: interval, range: [0, 100]}
parameters:
  TLSHARE: {value: 0.5, unit: "1"}
  QUARTER: {value: 0.25, unit: h}
variables:
  TLAMT: {formula: TLSHARE * TLQ * TLPR * QUARTER, unit: $, result: true}
  TLQ: {formula: "sum(TLMW, where=Counts)", unit: MW, range: [0, 1000]}
invariants:
  is-a-charge: {holds: TLAMT >= 0, given: [TLQ]}
"""
ROWS = pl.DataFrame(
    {"Resource": ["A", "B"], "TLMW": [40, 8], "TLOFF": [10, 1], "Counts": [True, False]}
).with_columns(IntervalStart=pl.lit("2021-06-01T12:00:00-05:00"), QSE=pl.lit("Q"), TLPR=20)
AMOUNT = "TLAMT_{q} = TLSHARE * TLQ_{q} * TLPR * ¼"
QUANTITY = "TLQ_{q} = ∑_{r} TLMW_{q, r}"
OFFSET = f"<+TLOFF_{{q, r}} | MW | Offset—The offset {INTERVAL}+>"


@pytest.fixture
def toll(tmp_path):
    (path := tmp_path / "toll.yaml").write_text(TOLL)
    return Rules(specs=path)


def request(tmp_path, amount=AMOUNT, quantity=QUANTITY, rows=(), share="50"):
    table = [
        f"TLAMT_{{q}} | $ | Toll Amount—The toll {INTERVAL}",
        "TLQ_{q} | MW | Toll Quantity",
        "TLMW_{q, r} | MW | Capacity",
        "TLPR | $/MWh | Price",
        *rows,
    ]
    values = Table([f"TLSHARE | % | {share}"], "Parameter | Unit | Current Value")
    amounts = amount if isinstance(amount, list) else [amount]
    blocks = [
        "6.9.1\tToll",
        "(2)\tAs follows:",
        *amounts,
        "Where:",
        quantity,
        DEFINED,
        Table(table),
    ]
    return Writer("object").save(tmp_path / "request.docx", [*blocks, values], "Tolls: less #1")


def drafted(path, toll, methodology="toll"):
    return nodalrules.new(methodology, "draft", start_from=path, rules=toll)


def amount(toll, draft, rows=ROWS):
    result = nodalrules.run("toll", rows, rules=Rules(specs=toll.specs, with_=draft))
    return result.tables["qse-interval"]["TLAMT"].item()


def codes(problems):
    return [each.code for each in problems]


@pytest.mark.parametrize(
    ("added", "expected"),
    [
        ("+ $5 * ¼ * TLQ_{q}", 100 + 5 * 40 / 4),
        ("+ TLQ_{q} * ¼ * $2.50/MWh + $0.25 * ¼ * TLQ_{q}", 100 + 2.75 * 40 / 4),
        ("+ $5", 105),
    ],
)
def test_a_price_that_is_written_as_a_number_is_drafted_and_checked(
    tmp_path, toll, added, expected
):
    path = request(tmp_path, f"{AMOUNT}<+ {added}+>")
    assert amount(toll, drafted(path, toll)) == expected
    result = nodalrules.validate(path, rules=toll)
    assert result.passed
    assert result.is_complete


def test_a_change_inside_a_sum_keeps_the_condition_that_the_specs_add(tmp_path, toll):
    path = request(
        tmp_path, quantity="TLQ_{q} = ∑_{r} <+(+>TLMW_{q, r}<+ - TLOFF_{q, r})+>", rows=[OFFSET]
    )
    draft = drafted(path, toll)
    assert amount(toll, draft) == 0.5 * (40 - 10) * 20 / 4
    assert 'title: "Tolls: less #1"' in draft
    assert "citation: Nodal Protocols 6.9.1(2), NPRR9001" in draft
    result = nodalrules.validate(path, rules=toll)
    assert [(each.formula.name, each.outcome) for each in result.agreements] == [
        ("TLAMT", "agrees"),
        ("TLQ", "agrees but for conditions"),
    ]


def test_a_new_name_takes_its_unit_grain_and_description_from_its_row(tmp_path, toll):
    credit = f"<+TLCR_{{q}} | $ | Toll Credit—The credit {INTERVAL}+>"
    draft = drafted(request(tmp_path, f"{AMOUNT}<+ + TLCR_{{q}}+>", rows=[credit]), toll)
    assert "  TLCR:\n    unit: $\n    grain: qse-interval\n    description: Toll Credit. " in draft
    assert amount(toll, draft, ROWS.with_columns(TLCR=7)) == 107


def test_a_changed_current_value_is_put_on_the_specs_scale(tmp_path, toll):
    assert amount(toll, drafted(request(tmp_path, share="<-50-><+75+>"), toll)) == 150


def test_a_changed_formula_is_run_through_the_invariants(tmp_path, toll):
    sound = nodalrules.validate(request(tmp_path, f"{AMOUNT}<+ * 2+>"), rules=toll)
    assert sound.finding.startswith("Passed")
    assert [(each.invariant, each.outcome) for each in sound.verdicts if each.declared] == [
        ("is-a-charge", "proved")
    ]
    path = request(tmp_path, f"{AMOUNT}<+ - 10+>")
    (error,) = nodalrules.validate(path, rules=toll).errors
    assert (error.code, error.place.file) == ("invariant-refuted", str(path))
    assert error.place.part == "6.9.1(2), formula for TLAMT"


def test_a_baseline_that_is_not_the_specs_is_said_to_differ(tmp_path, toll):
    path = request(tmp_path, f"{AMOUNT} * 3<+ * 2+>")
    assert codes(nodalrules.validate(path, rules=toll).warnings) == ["baseline-differs"]
    assert "unconfirmed: The document's baseline is not" in drafted(path, toll)


def test_of_two_versions_the_one_that_the_specs_follow_is_drafted(tmp_path, toll):
    heading = (
        "[NPRR9000:  Replace the formula above with the following upon system implementation:]"
    )
    versions = [f"{AMOUNT} * 3<+ * 2+>", Box(heading, [f"{AMOUNT}<+ * 2+>"])]
    assert amount(toll, drafted(request(tmp_path, versions), toll)) == 200


@pytest.mark.parametrize(
    "changed",
    [
        [f"{AMOUNT}<+ less the verified costs+>"],
        ["<+If the QSE is small:+>", AMOUNT, "<+Otherwise:+>", "<+TLAMT_{q} = 0+>"],
    ],
)
def test_a_gap_neither_prices_nor_passes(tmp_path, toll, changed):
    path = request(tmp_path, changed)
    result = nodalrules.validate(path, rules=toll)
    assert "not-translated" in codes(result.warnings)
    assert result.finding.startswith("Not fully checked")
    assert not nodalrules.validate(path, rules=toll, strict=True).passed
    (draft := tmp_path / "draft.yaml").write_text(drafted(path, toll))
    assert "# GAP: not translated" in draft.read_text()
    assert "gap" in codes(nodalrules.validate(draft, rules=toll).errors)
    with pytest.raises(NodalRulesError, match="TLAMT_GAP"):
        amount(toll, draft)


def test_a_document_with_no_tracked_change_is_not_called_passed(tmp_path, toll):
    result = nodalrules.validate(path := request(tmp_path), rules=toll)
    assert (codes(result.warnings), result.is_complete) == (["no-changes"], False)
    with pytest.raises(NodalRulesError, match="nothing-to-draft"):
        drafted(path, toll)


def test_a_document_starts_a_methodology(tmp_path):
    blocks = inserted(standby("SIN", "SINS", "Synchronous Inertia"))
    draft = drafted(Writer("wmf").save(tmp_path / "a.docx", blocks), None, "standby")
    assert nodalrules.validate(draft).passed
    rows = ROWS.with_columns(SBSINAWD=pl.col("TLMW"), RTMG=5, SBSINPR=3, SBSINOFF=1)
    hourly = rows.select("QSE", "Resource", "SBSINAWD", HourStart="IntervalStart")
    result = nodalrules.run("standby", [rows.drop("SBSINAWD"), hourly], rules=Rules(with_=draft))
    assert result.tables["qse-interval"]["SBSINAMT"].to_list() == [-(3 * (5 + 2) - 1)]


def test_sums_weighted_by_seconds_become_time_averages(tmp_path):
    rows = [f"AVG_{{q, r}} | $/MWh | Average—The price {INTERVAL}", "WT_{q, r, y} | none | Weight"]
    rows += ["PR_{y} | $/MWh | Price", "MWS_{q, r, y} | MW | Award", "TLMP_{y} | second | Duration"]
    formulas = [
        "AVG_{q, r} = ∑_{y} (WT_{q, r, y} * PR_{y})",
        "WT_{q, r, y} = [MWS_{q, r, y} * TLMP_{y}] / [∑_{y} MWS_{q, r, y} * TLMP_{y}]",
    ]
    blocks = inserted(["6.9.1\tAverage", *formulas, DEFINED, Table(rows)])
    draft = drafted(Writer().save(tmp_path / "a.docx", blocks), None, "average")
    stamps = [f"2021-06-01T12:{minute}:00-05:00" for minute in ("00", "05", "15")]
    runs = pl.DataFrame({"SCEDTimestamp": stamps, "PR": [10, 40, 0], "MWS": [4, 1, 1]})
    data = runs.with_columns(QSE=pl.lit("Q"), Resource=pl.lit("R"))
    table = nodalrules.run("average", data, rules=Rules(with_=draft)).tables["resource-interval"]
    assert table["AVG"][0] == pytest.approx((4 * 300 * 10 + 600 * 40) / (4 * 300 + 600))


def test_a_methodology_can_be_started_from_nothing():
    assert nodalrules.validate(nodalrules.new("my-fee", "first"), strict=True).passed
    with pytest.raises(NodalRulesError, match="Did you mean ordc"):
        nodalrules.new("ordc2", "first")
    assert 'methodology: "ordc2"' in nodalrules.new("ordc2", "first", starts=True)


def test_the_command_fails_on_the_drafts_slips_and_gives_them_as_data(capsys):
    assert main(["validate", str(FOLDER / "request.docx"), "--format", "json"]) == 1
    written = json.loads(capsys.readouterr().out)
    schema = json.loads((bundled_root().parent / "schemas" / "validate.schema.json").read_text())
    jsonschema.validate(written, schema)
    assert [
        (each["section"], each["paragraph"], each["name"], each["origin"], each["subject"])
        for each in written["tables"]["slips"]
    ] == [
        ("6.7.2.5", "(2)", "RTNSOAMT", "draft", "RTMCPCECR, RTMCPCNS"),
        ("6.7.2.6", "(2)", "RTECROAMT", "draft", "ASOFLOOR, ASOFLOR"),
    ]


def test_the_bundled_examples_are_what_their_script_writes(tmp_path):
    write_requests(tmp_path)
    for path in tmp_path.iterdir():
        with zipfile.ZipFile(path) as fresh, zipfile.ZipFile(FOLDER / path.name) as kept:
            assert fresh.read("word/document.xml") == kept.read("word/document.xml")


LEVY = """
methodology: levy
revision: first
title: A made-up levy
citation: Nodal Protocols 6.9.2
grain: qse-interval
status: in-force
effective: 2020-01-01
inputs:
  LVFEE: {unit: $, range: [0, 100]}
variables:
  LVAMT: {formula: LVFEE, unit: $, result: true}
invariants:
  is-no-payment: {holds: LVAMT >= 0}
"""


@pytest.mark.parametrize(
    ("reads_toll", "levied", "outcomes"),
    [(False, " * 2", ["proved"]), (False, " - 1", ["refuted"]), (True, " * 2", [])],
)
def test_a_gap_holds_back_only_the_invariants_that_rest_on_it(
    tmp_path, toll, reads_toll, levied, outcomes
):
    borrowed = "variables:\n  TLAMT: {from: toll}" if reads_toll else "variables:"
    (levy := tmp_path / "levy.yaml").write_text(LEVY.replace("variables:", borrowed))
    blocks = [
        "6.9.1\tToll",
        "TLQ_{q} = ∑_{r} TLMW_{q, r}<+ less the outages+>",
        Table(["TLQ_{q} | MW | Quantity", "TLMW_{q, r} | MW | Capacity"]),
        "6.9.2\tLevy",
        f"LVAMT_{{q}} = LVFEE_{{q}}<+{levied}+>",
        Table([f"LVAMT_{{q}} | $ | Levy—The levy {INTERVAL}", "LVFEE_{q} | $ | Fee"]),
    ]
    path = Writer().save(tmp_path / "both.docx", blocks)
    result = nodalrules.validate(path, rules=Rules(specs=[toll.specs, levy]))
    assert [each.outcome for each in result.verdicts if each.declared] == outcomes
    waiting = "toll and levy" if reads_toll else "toll"
    assert f"The invariants of {waiting} were not run." in result.finding
    assert not result.finding.startswith("Passed")


def test_the_verdict_says_that_a_slip_held_the_invariants_back(tmp_path, toll):
    result = nodalrules.validate(request(tmp_path, f"{AMOUNT}<+ * TLLOST+>"), rules=toll)
    assert result.finding.startswith("Failed")
    assert "The invariants of toll were not run." in result.finding
    assert not result.verdicts


def test_a_review_leads_with_the_impact_and_keeps_its_caveats(tmp_path, toll):
    path = request(tmp_path, f"{AMOUNT}<+ * 2+>")
    result = nodalrules.validate(path, rules=toll, data=ROWS)
    result.write(tmp_path / "review.html")
    page = (tmp_path / "review.html").read_text("utf-8")
    titles = [">Redline</h2>", ">Impact</h2>", ">The baseline against the specs</h2>"]
    places = [page.index(each) for each in ("on the data: ", *titles)]
    assert places == sorted(places)
    assert "TLOFF" in page.partition(">Caveats</h2>")[2]
    assert "held on every row tried" in page
    # The document keeps its description, so the redline must not show one as changed.
    assert "Toll Amount" not in result.draft


def test_a_report_shows_the_row_beside_a_slip(tmp_path, toll):
    path = request(tmp_path, f"{AMOUNT}<+ + TLOFF_{{q}}+>", rows=[OFFSET])
    nodalrules.validate(path, rules=toll).write(tmp_path / "review.html")
    assert "Row: TLOFF[q, r] | MW | Offset." in (tmp_path / "review.html").read_text("utf-8")


def test_a_demos_draft_is_reviewed_as_a_draft_where_it_lies():
    (revision,) = load_file(bundled_root() / "markets" / "demo" / "slip.yaml").revisions
    assert not is_bundled(revision)
    assert is_bundled(Library().revisions("ordc")[0])
