"""`nodalrules validate` with no argument checks all the bundled specs; these tests take a part."""

import shutil
from pathlib import Path

import pytest

import nodalrules
from nodalrules.analysis.validate import specs
from nodalrules.spec import library
from nodalrules.spec.library import bundled_root
from validate import mutants

TOYS = Path(__file__).parent / "specs"


@pytest.fixture
def bundle(tmp_path, monkeypatch):
    """A folder that stands in for the bundled specs."""
    for name in ("fee", "bill"):
        (tmp_path / name).mkdir()
        shutil.copy(TOYS / f"{name}.yaml", tmp_path / name)
    monkeypatch.setattr(specs, "bundled_root", lambda: tmp_path)
    monkeypatch.setattr(library, "_bundled_names", lambda: ("bill", "fee"))
    monkeypatch.setattr(specs.Shelf, "methodologies", lambda _: ["bill", "fee"])
    return tmp_path


def test_every_era_is_checked(bundle):
    head = (
        "methodology: fee\nrevision: {}\ncitation: Synthetic\nstatus: {}\neffective: 2021-01-01\n"
    )
    (bundle / "fee" / "brief.yaml").write_text(
        head.format("brief", "in-force") + "ends: 2021-02-01\nparameters: {SHARE: 0.6}"
    )
    (bundle / "fee" / "idea.yaml").write_text(
        head.format("idea", "never-in-force") + "parameters: {PEAK: 0.5}"
    )
    undated = head.format("someday", "draft").replace(
        "effective: 2021-01-01", "parameters: {PEAK: 11}"
    )
    (bundle / "fee" / "someday.yaml").write_text(undated)
    result = nodalrules.validate()
    assert {
        (each.invariant, each.versions) for each in result.verdicts if each.outcome != "proved"
    } == {
        ("share-below-price", ("brief",)),
        ("share-below-price", ("someday",)),
        ("fee-falls-with-reserve", ("idea",)),
    }
    assert result.checked["fee"] == ("fee-2020", "brief", "idea", "fee-2025", "someday")


def test_bundled_files_meet_the_schema_and_stand_in_their_own_folder(bundle):
    text = "methodology: fee\nrevision: stray\ncitation: Synthetic\nstatus: draft\ncolour: blue"
    (bundle / "bill" / "stray.yaml").write_text(text)
    misfiled, schema = nodalrules.validate().errors
    assert (schema.code, schema.place.line) == ("schema", 5)
    assert str(misfiled).endswith(
        "stray.yaml:2:1: misfiled: A revision of fee is in another folder, where it is never read. "
        "Move the file."
    )


def test_a_bundled_file_can_be_named_as_a_draft():
    result = nodalrules.validate(bundled_root() / "as-imbalance" / "nprr555.yaml")
    assert result.passed
    assert result.examples


def test_the_adders_invariants_are_proved_in_2014():
    result = nodalrules.validate(bundled_root() / "ordc" / "as-built-2014.yaml")
    own = [each for each in result.verdicts if each.methodology == "ordc" and each.declared]
    assert not result.errors
    assert len(own) >= 6
    assert {each.outcome for each in own} == {"proved"}


def test_mutants_of_formulas_parameters_and_solver_arguments_are_judged():
    """The share that is caught is measured in benchmarks/validate.py."""
    drawn = mutants.all_mutants(seed=0, methodologies=["asdc", "dam-as"])
    assert {each.group for each in drawn} == set(mutants.GROUPS)
    slips = [
        ("variables", "PCRUAMT", "formula", "sign", "example-fails"),
        ("parameters", "MCL", "value", "decimal point", "example-fails"),
    ]
    for *path, kind, expected in slips:
        mutant = next(each for each in drawn if (each.path, each.kind) == (tuple(path), kind))
        assert [outcome for _, outcome in mutants.outcomes([mutant])] == [expected]
