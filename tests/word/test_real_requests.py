"""ERCOT's own Word files. The expected slips are model-labelled, and not confirmed by ERCOT."""

import polars as pl
import pytest

import nodalrules
from nodalrules import Rules

MINOR = {"URTOBLLO", "RTOBLLO", "MEBSOGNET", "OPTS", "OBLS", "OPTP", "OBLP", "DAPCRRQTOT", "FA"}
IN_BASELINE = {
    *(("unbalanced-bracket", name) for name in ("DAMGCOST", "RUCEXRR96", "PRC3", "PRC8", "PRC9")),
    *(("two-rows", f"RT{code}OAMTTOT") for code in ("RD", "RR", "NS", "ECR")),
    ("no-row", "AGGRATIO"),
    ("unit-mismatch", "URTDCIMP"),
    ("unit-mismatch", "URTOBLLO"),
    *(("index-mismatch", name) for name in MINOR),
}


@pytest.fixture(scope="module")
def nprr1309(ercot_data):
    return nodalrules.validate(ercot_data / "nprr" / "nprr1309-04.docx")


def test_nprr1309_has_its_known_slips_and_no_other_error(nprr1309):
    own = [each for each in nprr1309.slips if not each.in_baseline]
    assert [(str(each.location), each.code, each.subject[0]) for each in own] == [
        ("4.6.4.2.6(1)", "no-row", "DAPCDRROAMT"),
        ("6.7.1(1)(f)", "sibling-service", "DAECROAWD"),
        ("6.7.2.7(3)", "sibling-service", "RTMCPCDRR"),
        ("6.7.3(1)(f)", "two-rows", "RTDRROAMTTOT"),
        ("9.14.10(1)(e)", "index-mismatch", "MCPCDRR"),
    ]
    assert len(nprr1309.errors) == len(own)
    inherited = {(each.code, each.subject[0]) for each in nprr1309.slips if each.in_baseline}
    assert inherited >= IN_BASELINE
    assert len(inherited - IN_BASELINE) <= 2


def test_nprr1309_is_read_but_for_its_prose_and_broken_brackets(nprr1309):
    assert (len(nprr1309.formulas), len(nprr1309.unread)) == (270, 26)
    assert all(each.is_read for each in nprr1309.changed)
    settled = [each for each in nprr1309.agreements if each.formula.location.section[:3] == "6.7"]
    assert len(settled) > 35
    assert all(each.agrees for each in settled)


def test_nprr1309_yields_the_imbalance_of_the_new_service(nprr1309):
    stamps = [f"2026-08-12T19:{minute}:00-05:00" for minute in ("00", "04", "09", "15")]
    runs = pl.DataFrame(
        {"SCEDTimestamp": stamps, "RTMCPCDRRS": [10, 20, 40, 0], "RTRDPADRRS": [0, 5, 0, 0]}
    )
    own = {"QSE": pl.lit("Q"), "Resource": pl.lit("R")}
    awards = runs.select("SCEDTimestamp", **own, RTDRRAWDS=pl.Series([0, 30, 60, 0]))
    hour = pl.DataFrame({"HourStart": stamps[:1], "QSE": "Q"})
    sold = hour.with_columns(Resource=pl.lit("R"), PCDRRR=20)
    position = hour.with_columns(DASADRRQ=5, DRRTP=8, DRRTS=3, DADRROAWD=10, RTDRRTO=2)
    data = [runs, awards, sold, position]
    table = nodalrules.run("as-imbalance", data, rules=Rules(with_=nprr1309.draft))
    row = table.tables["qse-interval"].row(0, named=True)
    # By hand: the awards earn 302.498294, and 20 MW are bought back at 27 for a quarter hour.
    found = [row[name] for name in ("RTDRRIMBAMT", "RTDRROAMT", "RTDRRTOAMT")]
    assert found == pytest.approx([-167.498294, 67.5, 13.5])


def test_nprr1131_passes_and_becomes_the_bundled_revision(ercot_data):
    path = ercot_data / "nprr" / "nprr1131-01.docx"
    result = nodalrules.validate(path, strict=True)
    assert (result.passed, len(result.formulas), result.unread) == (True, 39, [])
    assert [each.guessed for each in result.formulas if each.guessed] == [("y",), ("y",), ("g",)]
    draft = nodalrules.new("as-imbalance", "from-word", start_from=path)
    drafted = Rules(as_of="2024-08-22", without="nprr1131", with_=draft)
    before = Rules(as_of="2024-08-22", without="nprr1131")
    changed = nodalrules.diff("as-imbalance", before=before, after=drafted).changes
    assert {each.name for each in changed} == {"RTASOLIMB", "RTASOFFIMB", "RTCLRCAP", "RTOFFCAP"}
    bundled = Rules(as_of="2024-08-22")
    apart = nodalrules.diff("as-imbalance", before=bundled, after=drafted).changes
    # The bundled revision also shares the amounts out by resource, which the Protocols do not.
    assert {each.name for each in apart} == {"LoadHeadroom", "LoadStandby", "LoadOwedOffLine"}
