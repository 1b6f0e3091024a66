"""A revision in several files."""

import polars as pl
import pytest

import nodalrules
from nodalrules import NodalRulesError, Rules

DRAFT = """\
methodology: ordc
revision: doubled
status: draft
parts: [{part}]
variables:
  RTORPA: {{formula: previous + Extra}}
"""
PART = """\
parameters:
  Extra: {value: 7, unit: $/MWh}
"""
RUN = pl.DataFrame(
    {"SCEDTimestamp": ["2014-07-01 16:00"], "SystemLambda": 50, "RTOLCAP": 1500, "RTOFFCAP": 400}
)


def adder(folder, part=PART, name="extra.part.yaml"):
    (folder / "draft.yaml").write_text(DRAFT.format(part=name))
    (folder / "extra.part.yaml").write_text(part)
    return nodalrules.run("ordc", RUN, rules=Rules(with_=folder)).frame["RTORPA"].item()


def test_a_part_belongs_to_its_revision_and_is_no_spec_of_its_own(tmp_path):
    assert adder(tmp_path) == pytest.approx(9000 - 50 + 7)
    with pytest.raises(NodalRulesError, match="only a part"):
        nodalrules.run("ordc", RUN, rules=Rules(with_=tmp_path / "extra.part.yaml"))


@pytest.mark.parametrize(
    ("part", "name", "words"),
    [
        (PART + "variables:\n  RTORPA: 0\n", "extra.part.yaml", r"part.yaml:4.*already stated"),
        (PART + "status: in-force\n", "extra.part.yaml", r"part.yaml:3.*cannot hold this status"),
        (PART.replace("unit", "unti"), "extra.part.yaml", r"part.yaml:2.*unknown key unti"),
        ("- 1\n", "extra.part.yaml", "mapping of sections"),
        (PART, "other.part.yaml", "cannot be read"),
        (PART, "../extra.part.yaml", "cannot be a part"),
    ],
)
def test_a_fault_in_a_part_is_shown_where_it_stands(tmp_path, part, name, words):
    with pytest.raises(NodalRulesError, match=words):
        adder(tmp_path, part, name)
