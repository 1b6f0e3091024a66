"""Slips that only the bundled specs' own invariants and ranges can catch."""

import pytest

from nodalrules import Rules
from nodalrules.analysis.validate.specs import Shelf, Specs
from nodalrules.spec.nodes import Block

SLIPS = {
    "storage-adds-to-reserve": ("ordc", "2024-03-01", "RTOLCAP: previous - 2 * RTESRCAP"),
    "on-line-non-spin-counts-once": ("ordc", "2024-03-01", "RTOLCAP: previous + RTOLNSRS"),
    "storage-counts-once": (
        "reserves",
        "2024-03-01",
        "RTHSL: sum(HSL, where=Counted or Storage)",
    ),
    "on-line-reserve-covers-off-line": (
        "as-imbalance",
        "2016-03-01",
        "RTASIAMT: -(RTASOLIMB * RTRSVPOFF + RTASOFFIMB * RTRSVPOR)",
    ),
    "no-charge-without-its-own-quantity-RR": (
        "as-imbalance",
        "2027-01-01",
        "RTRROAMT: QuarterHour * DANSOAWD * RTMCPCRR",
    ),
    "blocks-are-priced-in-order": (
        "asdc",
        "2027-01-01",
        'MaxPrice: VOLL + 3000 if ASType == "ECRS" else previous',
    ),
    "last-segments-follow-the-curve": ("asdc", "2027-01-01", "AORDC: 0.5 * previous"),
}


@pytest.mark.parametrize("invariant", SLIPS)
def test_a_slip_is_refuted_for_its_own_reason(check_alone, invariant):
    methodology, effective, variable = SLIPS[invariant]
    findings = check_alone(f"variables:\n  {variable}", methodology, effective)
    refuted = [each.message for each in findings if each.code == "invariant-refuted"]
    assert any(message.startswith(f"The invariant {invariant} of") for message in refuted)


def test_a_percentage_for_a_share_is_outside_its_range(check_alone):
    findings = check_alone("parameters: {ECRSPCTMAX: 30}", "asdc", "2027-01-01")
    assert [each.code for each in findings if each.severity == "error"] == ["outside-range"]


def test_every_bundled_parameter_with_a_unit_has_a_range():
    library = Specs(Shelf((), {}), Rules()).library
    stated = [
        (revision.methodology, name, body)
        for revision in library.all_revisions()
        for name, body in revision.section("parameters").items()
        if isinstance(body, Block) and "from" not in body
    ]
    with_unit = {(owner, name) for owner, name, body in stated if "unit" in body}
    with_range = {(owner, name) for owner, name, body in stated if "range" in body}
    assert len(with_unit) > 100
    assert with_unit - with_range == set()
