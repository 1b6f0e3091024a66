import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nodalrules.problems import NodalRulesError
from nodalrules_plugins.demand_curves.sharing import Claim, Deal, deal_hour

RULES = Deal(3000, 10702, {"REGUP": 6181, "RRS": 6804}, ("ECRS", "NSPIN"), ("REGDN",))


def claims(**segments):
    return {service: Claim(0, count) for service, count in segments.items()}


plans = st.builds(
    claims,
    REGUP=st.integers(0, 300),
    RRS=st.integers(0, 1500),
    ECRS=st.integers(0, 2500),
    NSPIN=st.integers(0, 4000),
)


@given(plans)
def test_every_segment_goes_to_exactly_one_service(plan):
    dealt, cut_short = deal_hour(RULES, plan)
    assert sorted(np.concatenate(list(dealt.values()))) == list(range(3000, 10703))
    assert cut_short == ()
    for service in ("REGUP", "RRS", "ECRS"):
        assert len(dealt[service]) == plan[service].segments
    assert all((np.diff(levels) > 0).all() for levels in dealt.values())


def test_a_small_deal_worked_by_hand():
    rules = Deal(0, 14, {"REGUP": 6, "RRS": 9}, ("ECRS", "NSPIN"), ())
    dealt, _ = deal_hour(rules, claims(REGUP=3, RRS=3, ECRS=3, NSPIN=1))
    assert {service: levels.tolist() for service, levels in dealt.items()} == {
        "REGUP": [0, 3, 6],
        "RRS": [1, 5, 9],
        "ECRS": [2, 7, 10],
        "NSPIN": [4, 8, 11, 12, 13, 14],
    }


@given(plans, st.sets(st.sampled_from(["REGUP", "RRS", "ECRS", "NSPIN"])))
def test_part_of_a_plan_gives_only_segments_that_the_whole_would(plan, left_out):
    plan = {service: Claim(0, max(claim.segments, 1)) for service, claim in plan.items()}
    plan["RRS"] = Claim(0, min(plan["RRS"].segments, 700))
    whole, _ = deal_hour(RULES, plan)
    listed = {service: claim for service, claim in plan.items() if service not in left_out}
    part, cut_short = deal_hour(RULES, listed)
    for service in listed:
        expected = whole[service][:1] if service in cut_short else whole[service]
        assert part[service].tolist() == expected.tolist()


@pytest.mark.parametrize(("service", "left"), [("REGUP", "3,182"), ("ECRS", "3,852")])
def test_a_plan_longer_than_the_curve_names_the_service(service, left):
    plan = claims(REGUP=0, RRS=0, ECRS=0, NSPIN=0) | claims(**{service: 4000})
    with pytest.raises(NodalRulesError, match=f"{service} needs 4,000 MW .* has {left} MW left"):
        deal_hour(RULES, plan)
