import json
from pathlib import Path

import jsonschema
import polars as pl
import pytest

import nodalrules
from nodalrules.cli import main

HERE = Path(__file__).parent
SPECS, BROKEN = HERE / "specs", HERE / "broken"
RULES = nodalrules.Rules(specs=SPECS)


def codes(findings):
    return [each.code for each in findings]


def cli(*arguments):
    return main(["validate", *map(str, arguments), "--specs", str(SPECS)])


def test_every_finding_is_reported_at_once(write_draft):
    body = """parameters:
  CAP: {value: [1]}
  SHARE: 0.9
  LOW: {valeu: 3}
variables:
  Fee: min(CAP, Prize)
  Total: (previous
  Other: {from: nowhere}
examples:
  - {expect: {PEAK: 2}}
  - {name: wrong, expect: {PEAK: 3}}
colour: blue"""
    result = nodalrules.validate([write_draft(body), BROKEN / "bad-yaml.yaml"], rules=RULES)
    found = {(each.code, each.place.line) for each in result.errors}
    assert found == {
        *(("schema", line) for line in (7, 9, 15, 17)),
        ("invariant-refuted", 8),
        ("unknown-name", 11),
        ("unbalanced-bracket", 12),
        ("unknown-methodology", 13),
        ("example-fails", 16),
        ("bad-yaml", 8),
    }


@pytest.mark.parametrize(
    "text",
    [
        "",
        "- a list",
        "just text",
        "revision: x",
        "methodology: [fee]",
        "market: m\ngrains: 3",
        "\0\1\2",
    ],
)
def test_what_is_no_spec_is_a_finding(tmp_path, text):
    (path := tmp_path / "draft.yaml").write_text(text)
    assert set(codes(nodalrules.validate(path).errors)) in ({"schema"}, {"bad-yaml"})


def test_a_time_that_never_existed_is_a_finding(check):
    result = check("parameters:\n  SHARE: 0.9", "fee", "2022-03-13 02:30")
    assert codes(result.errors) == ["bad-date", "invariant-refuted"]


def test_as_of_chooses_the_rules(check):
    body = "parameters:\n  FLOOR: 3"
    assert codes(check(body).errors) == ["not-in-force"]
    for as_of in ("2025-02-01", "fee-2025"):
        assert check(body, as_of=as_of).checked["fee"] == ("fee-2025 +draft",)
        assert check(body, as_of=as_of, strict=True).passed


def test_tables_conflict_only_on_a_shared_cell(write_draft):
    def table(name, season):
        return write_draft(
            f"parameters:\n  CAP: {{by: [season], table: {{{season}: 70}}}}", name=name
        )

    apart = nodalrules.validate([table("a", "summer"), table("b", "winter")], rules=RULES)
    assert not apart.errors + apart.warnings
    alike = nodalrules.validate([table("a", "summer"), table("b", "summer")], rules=RULES)
    assert codes(alike.errors) == ["same-entry"]


def test_drafts_that_never_apply_together_do_not_conflict(write_draft):
    first = write_draft("ends: 2022-09-01\nparameters:\n  SHARE: 0.4", name="a")
    second = write_draft("parameters:\n  PEAK: 3\n  SHARE: 0.2", effective="2022-09-01", name="b")
    assert nodalrules.validate([first, second], rules=RULES, strict=True).passed


def test_a_folder_with_a_methodology_of_its_own_validates():
    result = nodalrules.validate(SPECS, strict=True)
    assert not result.errors + result.warnings
    assert result.checked.keys() == {"fee", "bill"}


def test_an_addition_that_only_a_methodology_downstream_reads_is_used(write_draft):
    path = write_draft("parameters:\n  WEIGHT: 2")
    rest = write_draft(
        "parameters:\n  WEIGHT: {from: fee}\nvariables:\n  Charge: previous * WEIGHT",
        "bill",
        name="rest",
    )
    path.write_text(f"{path.read_text()}---\n{rest.read_text().replace('rest', 'draft')}")
    assert not nodalrules.validate(path, rules=RULES).findings


def test_data_gives_counts_and_the_impact(check):
    runs = pl.read_csv(BROKEN / "runs.csv")
    result = check(
        "parameters:\n  PEAK: 0.5", data=runs.with_columns(Reserve=pl.Series([1500, 2950, 7500]))
    )
    counts = {row["invariant"]: (row["rows"], row["broken"]) for row in result.rows.to_dicts()}
    assert counts == {"fee-within-cap": (3, 0), "fee-falls-with-reserve": (3, 1)}
    [impact] = result.impact.filter(result="Fee").to_dicts()
    # Two runs of five minutes: 10 and 100 before, 2.5 and 45 after.
    assert (impact["before"], impact["after"]) == pytest.approx((55, 23.75))
    assert impact["rows_affected"] == 2


def test_a_draft_given_as_text_has_its_impact_measured_too(write_draft):
    runs = pl.read_csv(BROKEN / "runs.csv").with_columns(Reserve=pl.Series([1500, 2950, 7500]))
    text = write_draft("parameters:\n  PEAK: 0.5").read_text()
    impact = nodalrules.validate(text, rules=RULES, data=runs).impact.filter(result="Fee")
    assert impact.select("before", "after").row(0) == pytest.approx((55, 23.75))


def test_data_that_feeds_nothing_is_bad_input(check):
    runs = pl.read_csv(BROKEN / "runs.csv").drop("Price")
    with pytest.raises(nodalrules.NodalRulesError, match="missing-column"):
        check("parameters:\n  CAP: 70", data=runs)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["example-changed.yaml", "--strict"], 0),
        (["no-citation.yaml"], 0),
        (["no-citation.yaml", "--strict"], 1),
        (["invariant-refuted.yaml"], 1),
        (["bad-yaml.yaml"], 1),
        (["absent.yaml"], 2),
        (["no-citation.yaml", "--as-of", "no-such-revision"], 2),
        (["no-citation.yaml", "--time-limit", "-1"], 2),
        (["no-citation.yaml", "-o", "no-citation.yaml"], 2),
    ],
)
def test_exit_status(monkeypatch, arguments, status):
    monkeypatch.chdir(BROKEN)
    assert cli(*arguments) == status


def test_the_terminal_shows_a_waiver_and_keeps_text_as_text(write_draft, capsys):
    body = 'variables:\n  Fee: previous + 1\nwaive:\n  fee-within-cap: "[red]Meant\\e[2J"'
    assert cli(write_draft(body)) == 0
    out = capsys.readouterr().out
    assert "refuted      fee-within-cap" in out
    assert "waived: [red]Meant?[2J" in out


@pytest.mark.parametrize("name", ["broken-on-data", "not-proved", "bad-yaml"])
def test_json_follows_the_published_schemas(name, capfd):
    status = cli(BROKEN / f"{name}.yaml", "--data", BROKEN / "runs.csv", "--format", "json")
    document = json.loads(capfd.readouterr().out)
    for schema in ("validate", "output"):
        text = (HERE.parents[1] / "schemas" / f"{schema}.schema.json").read_text()
        jsonschema.validate(document, json.loads(text))
    assert document["summary"]["passed"] == (status == 0)
    assert name in [each["code"] for each in document["tables"]["findings"]]


def test_a_changed_example_of_a_family_is_named_for_a_member(check_alone):
    body = "variables:\n  RTNSOAMT: 2 * previous"
    findings = check_alone(body, "as-imbalance", "2026-03-01")
    changed = [each.message for each in findings if each.code == "example-changed"]
    assert any("from an interval's determinants" in each for each in changed)
    assert not any("<AS" in each for each in changed)
