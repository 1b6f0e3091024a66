from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dispatch.reserve_markets import assert_optimal, random_case, with_market
from nodalrules_plugins.dispatch.case import RunError
from nodalrules_plugins.dispatch.clearing import clear
from nodalrules_plugins.dispatch.joint import interior, simplex
from nodalrules_plugins.dispatch.joint.clearing import JointClearing
from nodalrules_plugins.dispatch.joint.program import Answer

seeds, line_counts = st.integers(0, 2**32), st.integers(0, 2)
few = settings(max_examples=20)


def assert_same(one, other, order=slice(None)):
    assert one.price == pytest.approx(other.price, abs=1e-4)
    assert one.awards.prices == pytest.approx(other.awards.prices, abs=1e-4)
    assert one.shadow_prices == pytest.approx(other.shadow_prices, abs=1e-4)
    assert one.output[order] == pytest.approx(other.output, abs=1e-4)
    assert one.awards.mw[order] == pytest.approx(other.awards.mw, abs=1e-4)


@few
@given(seeds, st.booleans(), line_counts)
def test_markets_clear_and_no_resource_would_rather_have_another_award(seed, sloped, lines):
    case = random_case(seed, sloped=sloped, lines=lines, units=6)
    assert_optimal(case, clear(case))


@few
@given(seeds, st.booleans(), line_counts, st.integers(0, 2), st.sampled_from([0.01, 5, 40, 900]))
def test_a_higher_demand_curve_never_buys_less(seed, sloped, lines, service, rise):
    case = random_case(seed, sloped=sloped, lines=lines)
    curves = case.reserves.unserved
    price = curves.bottom + rise * (curves.owner == service)
    higher = with_market(case, unserved=replace(curves, bottom=price, top=price))
    before, after = (clear(each).awards.mw[:, service].sum() for each in (case, higher))
    assert after >= before - 1e-5


@few
@given(seeds, line_counts)
def test_both_solvers_break_ties_alike(seed, lines):
    case = random_case(seed, lines=lines)
    by_simplex = clear(case)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(simplex.Simplex, "solve", lambda _, program: interior.solve(program))
        assert_same(by_simplex, clear(case))


@few
@given(seeds, line_counts, st.integers(-10, 10))
def test_the_run_before_changes_nothing(seed, lines, change):
    case = random_case(seed, lines=lines)
    clear(replace(case, demand=case.demand + 10 * change))
    assert_same(clear(case), clear(with_market(case, clearing=JointClearing())))


@few
@given(seeds, st.booleans())
def test_the_energy_price_is_that_of_one_more_megawatt(seed, sloped):
    case = random_case(seed, sloped=sloped)
    more = clear(replace(case, demand=case.demand + 1e-3))
    assert clear(case).price == pytest.approx(more.price, abs=0.1)


def test_an_answer_that_is_not_optimal_is_never_a_price(monkeypatch):
    def careless(program, rough):
        return Answer(rough.taken, rough.prices + 0.01)

    monkeypatch.setattr(interior, "_polished", careless)
    with pytest.raises(RunError) as caught:
        clear(random_case(1, sloped=True))
    assert caught.value.code == "solve-failed"


@pytest.mark.parametrize("sloped", [False, True])
def test_a_constraint_that_cannot_hold_is_named(sloped):
    case = random_case(2, sloped=sloped, lines=1)
    network = replace(case.network, limit=np.array([-5000.0]), max_price=np.array([np.nan]))
    with pytest.raises(RunError, match="constraint L0") as caught:
        clear(replace(case, network=network))
    assert caught.value.code == "infeasible"
