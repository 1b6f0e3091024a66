"""A change that alters the money is in the draft, or is named. It never passes unseen."""

import zipfile

import pytest

import nodalrules
from nodalrules import NodalRulesError, Rules
from word.documents import DEFINED, Box, Table, Writer, Xml, write_package
from word.sections import INTERVAL, planted, slips, standby
from word.test_drafts import AMOUNT, ROWS, TOLL, amount, codes, drafted, request


@pytest.fixture
def toll(tmp_path):
    (path := tmp_path / "toll.yaml").write_text(TOLL)
    return Rules(specs=path)


def edited(tmp_path, old, new):
    """The toll's section with one line or row changed."""
    rows = [
        f"TLAMT_{{q}} | $ | Toll Amount—The toll {INTERVAL}",
        "TLQ_{q, DAM} | MW | Toll Quantity",
        "TLPR | $/MWh | Price",
    ]
    blocks = [
        "6.9.1\tToll",
        "(2)\tEach QSE pays as follows:",
        "TLAMT_{q} = TLSHARE * TLQ_{q, DAM} * TLPR * ¼",
        DEFINED,
        Table(rows),
        Table(["TLSHARE | % | 50"], "Parameter | Unit | Current Value"),
    ]
    return Writer().save(tmp_path / "a.docx", planted(blocks, old, new, 2))


@pytest.mark.parametrize(
    "lines",
    [
        [f"{AMOUNT}<+ * 2+>", "<+when the QSE has no Resource.+>"],
        [AMOUNT, "<+unless an Energy Emergency Alert is in effect.+>"],
        [AMOUNT, "<+For an Energy Storage Resource, TLAMT_{q} = 0.+>"],
        [AMOUNT, "<+Where TLAMT_{q} is never less than ten dollars.+>"],
    ],
)
def test_a_condition_below_a_formula_makes_a_gap(tmp_path, toll, lines):
    path = request(tmp_path, lines)
    assert "formula: TLAMT_GAP" in drafted(path, toll)
    assert not nodalrules.validate(path, rules=toll).is_complete


@pytest.mark.parametrize(("line", "expected"), [("x 3", 300), ("- 25", 75)])
def test_a_last_line_of_numbers_is_part_of_the_formula(tmp_path, toll, line, expected):
    assert amount(toll, drafted(request(tmp_path, [AMOUNT, f"<+{line}+>"]), toll)) == expected


@pytest.mark.parametrize(
    ("factor", "expected"),
    [("0.25", 25), ("IF(TLPR > 10, 3, 1)", 300), ("IF(TLPR > 30, 3, 1)", 100)],
)
def test_a_factor_is_not_confused_with_the_quarter_hour(tmp_path, toll, factor, expected):
    path = request(tmp_path, f"{AMOUNT}<+ * {factor}+>")
    assert amount(toll, drafted(path, toll)) == expected


def test_text_that_is_struck_through_by_hand_is_deleted(tmp_path, toll):
    writer = Writer()
    struck = "<w:r><w:rPr><w:strike/></w:rPr><w:t>TLSHARE *</w:t></w:r>"
    runs = writer.runs("TLAMT_{q} = ") + struck + writer.runs(" TLQ_{q} * TLPR * ¼")
    assert amount(toll, drafted(request(tmp_path, Xml(f"<w:p>{runs}</w:p>")), toll)) == 200


def test_a_change_to_a_ratio_of_sums_keeps_the_condition_of_both(tmp_path):
    ratio = "10 * sum(TLMW * TLOFF, where=Counts) / sum(TLOFF, where=Counts)"
    (spec := tmp_path / "toll.yaml").write_text(TOLL.replace("sum(TLMW, where=Counts)", ratio))
    weight = "<+Max(20, +>TLOFF_{q, r}<+)+>"
    quantity = f"TLQ_{{q}} = 10 * ∑_{{r}} (TLMW_{{q, r}} * {weight}) / ∑_{{r}} {weight}"
    path = request(tmp_path, quantity=quantity, rows=["TLOFF_{q, r} | MW | Offset"])
    rules = Rules(specs=spec)
    # Only the resource with 40 MW counts. With both, the mean would be 24.
    assert amount(rules, drafted(path, rules), ROWS) == 0.5 * (10 * 40) * 20 / 4


@pytest.mark.parametrize(
    ("old", "new"), [("TLQ_{q, DAM}", "TLQ<-_{q, DAM}-><+_{q, SASM}+>"), ("TLPR", "TLPR<+_{q}+>")]
)
def test_a_name_with_other_indices_is_not_the_name_of_the_specs(tmp_path, toll, old, new):
    path = edited(tmp_path, old, new)
    assert "formula: TLAMT_GAP" in drafted(path, toll)
    assert codes(nodalrules.validate(path, rules=toll).warnings) == ["not-translated"]


def test_a_sum_that_may_be_the_qses_or_the_systems_is_a_gap(tmp_path, toll):
    quantity = "TLQ_{q} = ∑_{r} TLMW_{q, r}<+ + TLNEW_{q}+>"
    rows = ["<+TLNEW_{q} | MW | New+>", "<+TLX_{r} | MW | Extra+>"]
    path = request(tmp_path, [AMOUNT, "<+TLNEW_{q} = ∑_{r} TLX_{r}+>"], quantity, rows)
    assert "formula: TLNEW_GAP" in drafted(path, toll)


def test_an_index_that_only_spells_out_the_period_is_no_gap(tmp_path, toll):
    path = edited(tmp_path, "TLPR", "TLPR<+_{i}+>")
    assert nodalrules.validate(path, rules=toll).is_complete


def test_a_change_to_prose_alone_is_not_passed(tmp_path, toll):
    path = edited(tmp_path, "Each QSE", "Each QSE<+ with Load+>")
    result = nodalrules.validate(path, rules=toll)
    assert (codes(result.warnings), result.prose) == (["prose-changed"], ["6.9.1(2)"])
    assert not result.is_complete
    with pytest.raises(NodalRulesError, match="changes that are not translated"):
        drafted(path, toll)


def test_changed_prose_beside_a_changed_formula_is_listed(tmp_path, toll):
    path = request(tmp_path, ["<+Storage is exempt.+>", f"{AMOUNT}<+ * 2+>"])
    result = nodalrules.validate(path, rules=toll)
    assert (result.is_complete, result.prose) == (True, ["6.9.1(2)"])
    assert "# They are in 6.9.1(2)." in drafted(path, toll)


def test_a_baseline_that_is_not_at_hand_does_not_hide_a_change(tmp_path, toll):
    formula = AMOUNT.replace("¼", "QUARTER<+ * 2+>")
    path = request(tmp_path, ["The baseline is other as of first", formula])
    assert amount(toll, drafted(path, toll)) == 200


def test_a_changed_unit_is_not_passed(tmp_path, toll):
    result = nodalrules.validate(edited(tmp_path, "| MW |", "| <-MW-><+kW+> |"), rules=toll)
    assert [(it.code, *it.subject) for it in result.warnings] == [("not-translated", "TLQ")]


@pytest.mark.parametrize(
    ("box", "name"),
    [
        (Box("<+[NPRR9001: Delete the formula above upon system implementation.]+>", []), "TLAMT"),
        (
            Box(
                "<+[NPRR9001: Replace the table with the following:]+>",
                [Table(["<+TLSHARE | % | 80+>"], "<+Parameter | Unit | Current Value+>")],
            ),
            "TLSHARE",
        ),
    ],
)
def test_a_new_grey_box_that_deletes_or_sets_a_value_is_not_passed(tmp_path, toll, box, name):
    result = nodalrules.validate(request(tmp_path, [AMOUNT, box]), rules=toll)
    assert ("not-translated", name) in [(it.code, *it.subject) for it in result.warnings]


@pytest.mark.parametrize(
    "cells", ["none | <-0.5-><+60%+>", "none | <-50%-><+0.6+>", "<-%-><+none+> | <-50-><+0.6+>"]
)
def test_a_share_may_become_a_percentage_and_back(tmp_path, toll, cells):
    assert amount(toll, drafted(edited(tmp_path, "% | 50", cells), toll)) == 0.6 * 40 * 20 / 4


def with_parameter(tmp_path, factor, row):
    header = "<+Parameter | Unit | Current Value+>"
    return request(tmp_path, [f"{AMOUNT}<+ * {factor}+>", Table([f"<+{row}+>"], header)])


@pytest.mark.parametrize(
    ("factor", "row"),
    [
        ("TLF / 100", "TLF | % | 110"),
        ("(100 + TLF) / 100", "TLF | % | 10"),
        ("TLF", "TLF | seconds | 900"),
        ("QUARTER", "QUARTER | none | 3"),
    ],
)
def test_a_new_value_whose_size_is_in_doubt_is_a_gap(tmp_path, toll, factor, row):
    assert "formula: TLAMT_GAP" in drafted(with_parameter(tmp_path, factor, row), toll)


def test_a_siblings_code_is_not_copied_to_a_new_service(tmp_path):
    spec = TOLL.partition("invariants")[0].replace(
        "inputs:", "inputs:\n  Kind: {type: text, grain: resource-interval}"
    )
    for code in ("RU", "RD", "NS"):
        spec += f"  TL{code}Q: {{formula: 'sum(TLMW, where=Kind == \"{code}\")', unit: MW}}\n"
    (path := tmp_path / "toll.yaml").write_text(spec)
    new, row = "<+TLECRQ_{q} = ∑_{r} TLMW_{q, r}+>", "<+TLECRQ_{q} | MW | ECRS Quantity+>"
    draft = drafted(request(tmp_path, [AMOUNT, new], rows=[row]), Rules(specs=path))
    assert "formula: TLECRQ_GAP" in draft


@pytest.mark.parametrize("row", ["TLF | % | 110", "TLF | none | 11/10"])
def test_a_new_percentage_or_fraction_is_a_share(tmp_path, toll, row):
    draft = drafted(with_parameter(tmp_path, "TLF", row), toll)
    assert amount(toll, draft) == pytest.approx(110)


def test_a_raised_digit_is_no_part_of_a_value(tmp_path, toll):
    path = request(tmp_path, share="<-50-><+6+>#")
    with zipfile.ZipFile(path) as archive:
        text = archive.read("word/document.xml").decode()
    raised = '<w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>2'
    write_package(path, text.replace('<w:t xml:space="preserve">#', raised))
    assert "value: TLSHARE_GAP" in drafted(path, toll)


def test_a_value_in_a_new_unit_is_a_gap(tmp_path, toll):
    path = edited(tmp_path, "% | 50", "<-none-><+per mille+> | <-0.5-><+600+>")
    assert "value: TLSHARE_GAP" in drafted(path, toll)


@pytest.mark.parametrize("value", ["2 million", "1,5"])
def test_a_value_that_is_no_plain_number_is_a_gap(tmp_path, toll, value):
    path = request(tmp_path, share=f"<-50-><+{value}+>")
    assert "value: TLSHARE_GAP" in drafted(path, toll)


@pytest.mark.parametrize(
    ("term", "found"),
    [
        ("$2.50 * SBNSE_{q, r}", []),
        ("SBNSE_{q, r} * $2.50/MWh", []),
        ("$5 * ¼ * SBNSAWD_{q, r}", []),
        ("SBNSPR * 5 * ¼ * SBNSAWD_{q, r}", []),
        ("$5 * SBNSAWD_{q, r}", [("draft", "unit-mismatch", "SBNSAWD")]),
    ],
)
def test_a_number_of_dollars_is_a_price(tmp_path, term, found):
    section = standby("NS", "Non-Spin", "Non-Spinning Reserve")
    blocks = planted(section, "* SBNSE_{q, r})", f"* SBNSE_{{q, r}}<+ + {term}+>)")
    assert slips(Writer().save(tmp_path / "a.docx", blocks)) == found


def test_a_redlines_own_sum_leaves_no_index_unsummed(tmp_path, toll):
    draft = TOLL.partition("title")[0].replace("first", "idea") + (
        'title: An idea\nstatus: draft\nvariables:\n  TLQ: "sum(TLMW + TLOFF, where=Counts)"\n'
    )
    sides = {"before": toll, "after": Rules(specs=toll.specs, with_=draft)}
    nodalrules.diff("toll", **sides).write(tmp_path / "redline.docx")
    assert slips(tmp_path / "redline.docx") == []
