from pathlib import Path

import pytest

import nodalrules
from nodalrules.analysis.validate.review import Review
from nodalrules.analysis.validate.rules_to_check import draft_scene, drafts_of
from nodalrules.analysis.validate.specs import draft_specs

SPECS = Path(__file__).parent / "specs"


@pytest.fixture
def write_draft(tmp_path):
    def write(body, methodology="fee", effective="2022-06-01", name="draft"):
        path = tmp_path / f"{name}.yaml"
        head = f"methodology: {methodology}\nrevision: {name}\ncitation: A test\nstatus: draft\n"
        path.write_text(f"{head}effective: {effective}\n{body}\n")
        return path

    return write


@pytest.fixture
def check(write_draft):
    """Validates a draft, beside the synthetic methodologies `fee` and `bill`."""

    def validate(body, *where, plugins=(), as_of=None, **options):
        rules = nodalrules.Rules(specs=SPECS, plugins=plugins, as_of=as_of)
        return nodalrules.validate(write_draft(body, *where), rules=rules, **options)

    return validate


@pytest.fixture
def check_alone(write_draft):
    """The findings on a draft of a bundled methodology, with nothing downstream, which is slow."""

    def findings(body, methodology, effective):
        found = []
        specs = draft_specs([write_draft(body, methodology, effective)], nodalrules.Rules(), found)
        (draft,) = drafts_of(specs, found)
        scene = draft_scene(specs, methodology, draft)
        return [*found, *Review(specs, 60).alone(draft, [scene])]

    return findings
