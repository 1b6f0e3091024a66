"""`diff` gives a figure only for what it measured, and sets like against like."""

import polars as pl
import pytest
from pytest import approx  # noqa: PT013

import nodalrules
from analysis.support import stamps, toy_rows
from nodalrules import NodalRulesError, Rules

ROWS = toy_rows(a=[1.0, 2.0, 3.0], b=[1.0] * 3)


def number(formula, **more):
    return {"formula": formula, "unit": "1", **more}


def figure(found, name, column="change"):
    return found.impact.filter(result=name)[column].item()


def codes(found):
    return {each.code for each in found.notes}


def in_force(toy, name, effective, **body):
    toy.draft(name, status="in-force", effective=effective, **body).rename(
        toy.specs / f"{name}.yaml"
    )


def test_no_change_needs_every_result_that_is_reached(toy):
    toy.define(
        variables={"y": number("P * c", result=True), "idle": number("P * min(a, 0)", result=True)}
    )
    found = toy.diff(ROWS, set={"P": 5})
    assert found.finding.startswith("The impact is not measured")
    assert [(each.subject, each.fix) for each in found.unmeasured] == [
        (("y",), "To measure it, add c.")
    ]
    assert toy.diff(ROWS.with_columns(c=1.0), set={"P": 5}).impact["change"][0] == 3


def test_a_side_table_that_is_not_fed_is_noted_beside_a_measured_change(toy):
    toy.define(variables={"own": number("P * w", grain="resource-run", result=True)})
    found = toy.diff(ROWS, set={"P": 5})
    assert not found.unmeasured
    assert "not-compared" in codes(found)


def test_a_later_revision_that_restates_the_formula_is_named(toy):
    in_force(toy, "second", "2020-02-01", variables={"y": "a"})
    in_force(toy, "third", "2020-03-01", variables={"y": "a + b"})
    found = toy.diff(ROWS, without="second")
    assert "third restates y" in found.finding
    assert "--without third" in next(it.fix for it in found.notes if it.code == "overridden")
    assert figure(toy.diff(ROWS, without=["second", "third"]), "y") == approx(1.5 + 2)


@pytest.mark.parametrize(
    "formula", ["previous + (d if has_value(d) else 0)", "previous + (d if a > 9 else 0)"]
)
def test_a_new_input_that_a_formula_can_do_without_is_still_missed(toy, formula):
    draft = toy.draft(inputs={"d": {"unit": "1"}}, variables={"y": formula})
    found = toy.diff(ROWS, with_=draft)
    assert [each.subject for each in found.unmeasured] == [("d",)]
    assert (figure(found, "y"), figure(found, "y", "complete")) == (None, False)


@pytest.mark.parametrize(("formula", "after"), [("previous + a", 11.5), ("max(previous, 40)", 40)])
def test_building_on_a_posted_column_needs_none_of_its_parts(toy, formula, after):
    total = number("0 if c > 5 else c + b", posted=True)
    toy.define(variables={"Total": total, "y": number("Total", result=True)})
    found = toy.diff(ROWS.with_columns(Total=10.0), with_=toy.draft(variables={"Total": formula}))
    assert not found.unmeasured
    assert figure(found, "y", "after") == approx(after)


def test_a_column_that_only_one_side_can_move_gets_no_figure(toy):
    toy.define(variables={"Total": number("a + c", posted=True), "y": number("Total", result=True)})
    in_force(toy, "second", "2020-02-01", variables={"Total": "a + 2 * b"})
    in_force(toy, "third", "2020-03-01", variables={"Total": "a + b"})
    sides = {"before": toy.rules(as_of="first"), "after": toy.rules(as_of="second")}
    rows = ROWS.with_columns(Total=10.0)
    found = nodalrules.diff("toy", rows, **sides)
    assert found.impact.select("before", "after", "change").row(0) == (None, None, None)
    assert found.frame["y_after"].null_count() == 3
    assert found.finding.startswith("The impact is not measured")
    assert figure(nodalrules.diff("toy", rows.with_columns(c=7.0), **sides), "y") == approx(2 - 7)


def test_a_result_that_had_a_value_is_not_called_new(toy):
    toy.define(variables={"y": number("a / (a - 2)", result=True)})
    found = toy.diff(ROWS.head(2), with_=toy.draft(variables={"y": "a + b"}))
    assert found.finding.startswith("y rises by 3.00, from -1.00 to 2.00")


def test_a_new_methodology_is_a_change_from_nothing(toy):
    charge = {"formula": "RATE * w", "unit": "$", "result": True, "charged_to": "QSE"}
    draft = toy.draft(
        methodology="levy",
        grain="resource-run",
        inputs={"w": {"unit": "1"}},
        parameters={"RATE": {"value": 10, "unit": "$"}},
        variables={"Levy": charge},
    )
    rows = toy_rows(w=[1.0, 2.0, 4.0], Resource=["A", "B", "A"], QSE=["Q1", "Q2", "Q1"])
    found = nodalrules.diff("levy", rows, after=Rules(with_=draft))
    assert found.impact.select("before", "after", "change").row(0) == (0, 70, 70)
    assert found.parties.select("party", "change").rows() == [("Q2", 20), ("Q1", 50)]
    assert "is new: from $0.00 to $70.00" in found.finding
    assert nodalrules.diff("levy", after=Rules(with_=draft)).finding.startswith("levy begins")


def test_an_amount_that_becomes_a_result_is_not_new_money(toy):
    toy.define(
        parameters={"R": {"value": 1, "unit": "$"}},
        variables={"Fee": {"formula": "R * a", "unit": "$"}},
    )
    found = toy.diff(ROWS, with_=toy.draft(variables={"Fee": {"result": True}}))
    assert found.impact.filter(result="Fee").select("before", "change").row(0) == (6, 0)


def test_renumbered_parts_are_set_like_with_like_and_the_whole_leads(toy):
    parts = {"y1": number("a + 1", result=True), "y2": number("10 * b", result=True)}
    toy.define(variables={**parts, "y": number("y1 + y2", result=True)})
    moved = {"y2": "a / 2", "y3": number("10 * b", result=True), "y": "previous + y3"}
    found = toy.diff(ROWS, with_=toy.draft(variables=moved))
    assert found.finding.startswith("Mean y rises by 0.75")
    assert figure(found, "y3") == 0
    assert (figure(found, "y2", "before"), figure(found, "y2", "after")) == (None, 0.75)


def test_the_rules_may_name_the_headline_and_amounts_that_only_diff_compares(toy):
    cost = {"formula": "R * y", "unit": "$", "compared": True, "headline": True}
    toy.define(
        parameters={"R": {"value": 1, "unit": "$"}},
        variables={"Cost": {**cost, "description": "The cost to load"}},
    )
    found = toy.diff(ROWS, set={"P": 3})
    assert found.finding.startswith("The cost to load (Cost) rises by $6.00")
    assert "Cost" not in nodalrules.run("toy", ROWS, rules=toy.rules()).frame.columns


def test_a_fact_holds_on_both_sides_and_is_never_a_cause(toy):
    found = toy.diff(ROWS, given={"Q": 100}, set={"P": 3})
    assert found.frame["y_before"].to_list() == [102, 104, 106]
    assert found.attribution["cause"].to_list() == ["P"]
    held = toy.diff(ROWS, given={"Q": 100}, with_=toy.draft(parameters={"Q": 4}))
    assert "--given holds it" in held.finding
    with pytest.raises(NodalRulesError, match="different values"):
        nodalrules.diff("toy", before=toy.rules(given={"Q": 1}), after=toy.rules(given={"Q": 2}))


def test_a_dated_column_hides_a_draft_that_changes_it_and_says_so(toy):
    found = toy.diff(ROWS.with_columns(Q=9.0), with_=toy.draft(parameters={"Q": 4}))
    assert [each.subject for each in found.unmeasured] == [("Q",)]


def test_adopting_measures_only_a_drafts_own_days(toy):
    rows = pl.DataFrame({"SCEDTimestamp": stamps(4, minutes=1440), "a": 1.0, "b": 1.0})
    draft = toy.draft(effective="2020-06-02", ends="2020-06-03", parameters={"P": 6})
    assert figure(toy.diff(rows, adopt=draft), "y") == 1
    everywhere = toy.diff(rows, with_=draft)
    assert (figure(everywhere, "y"), "dates-ignored" in codes(everywhere)) == (4, True)
    assert "apply to none of these rows" in toy.diff(rows.head(1), adopt=draft).finding


def test_options_stand_side_by_side_against_one_base(toy):
    fee = {"formula": "R * sum(w)", "unit": "$", "grain": "qse-run", "result": True}
    rate = {"R": {"value": 10, "unit": "$"}}
    options = [
        toy.draft("levy", parameters=rate, variables={"Fee": {**fee, "charged_to": "QSE"}}),
        toy.draft("dearer", parameters={"P": 4}),
    ]
    owners = toy_rows(w=[1.0, 2.0, 4.0], Resource=["A", "B", "A"], QSE=["Q1", "Q2", "Q1"])
    found = nodalrules.sweep("toy", [ROWS, owners], options=options, rules=toy.rules(), by="all")
    rows = {
        (o, r): rest
        for o, r, *rest in found.frame.select("option", "result", "value", "change").rows()
    }
    assert (rows["base", "Fee"], rows["levy", "Fee"]) == ([0, None], [70, 70])
    assert (rows["levy", "y"], rows["dearer", "y"]) == (approx([6, 0]), approx([9, 3]))
    assert found.parties.select("option", "party", "change").rows() == [
        ("levy", "Q2", 20),
        ("levy", "Q1", 50),
    ]


def test_a_sweep_that_cannot_see_its_effect_gives_no_verdict(toy):
    toy.define(
        variables={"y": number("P * c", result=True), "idle": number("P * min(a, 0)", result=True)}
    )
    found = nodalrules.sweep("toy", ROWS, {"P": [1, 2]}, rules=toy.rules())
    assert found.finding.startswith("The effect is not measured")


def test_a_new_product_moves_a_posted_total_by_its_own_rows(toy):
    service = {"type": "text", "grain": "service-hour", "values": ["A"]}
    total = number("sum(Need, where=has_value(ASType))", grain="hour", posted=True)
    toy.define(
        inputs={"ASType": service, "Need": {"unit": "1", "grain": "service-hour"}},
        variables={"Total": total, "y": number("Total", grain="hour", result=True)},
    )
    (hour,) = stamps(1)
    needs = pl.DataFrame({"HourStart": hour, "ASType": ["A", "B"], "Need": [1.0, 5.0]})
    posted = pl.DataFrame({"HourStart": [hour], "Total": [100.0]})
    found = toy.diff([needs, posted], with_=toy.draft(inputs={"ASType": {"values": ["A", "B"]}}))
    assert found.impact.select("before", "after").row(0) == (100, 105)
    assert "unknown-code" not in codes(found)


def test_an_option_that_is_not_measured_has_no_figure(toy):
    toy.define(variables={"part": number("P * a"), "y": number("part + b", result=True)})
    options = [
        toy.draft("seen", variables={"y": "part + 2 * b"}),
        toy.draft("unseen", variables={"part": "previous + c"}),
    ]
    data = ROWS.with_columns(part=5.0)
    found = nodalrules.sweep("toy", data, options=options, rules=toy.rules(), by="all")
    changes = dict(found.frame.filter(result="y").select("option", "change").rows())
    assert changes == {"base": None, "seen": approx(1)}
    assert "has no figure under unseen" in found.finding


def test_a_posted_column_that_is_moved_out_of_its_range_is_named(toy):
    toy.define(
        variables={"part": number("P * a", range=[0, 100]), "y": number("part", result=True)}
    )
    assert "outside-range" in codes(toy.diff(ROWS.with_columns(part=0.5), set={"P": 0}))
    assert "outside-range" not in codes(toy.diff(ROWS.with_columns(part=50.0), set={"P": 0}))
