"""Which source serves which days, and which days are then called missing."""

import pytest

from fetching.support import contents, holds, missing, said
from fetching.workbooks import CO_OPTIMISED, post_workbook
from nodalrules import NodalRulesError, Rules
from studies.adders import moments

ARCHIVE = ("archive",)
DAY_AHEAD, INTERVALS, RUNS = "np4-190-cd", "np6-324-cd", "np6-323-cd"


def days(server, first, end, **options):
    return server.post_every(1440, DAY_AHEAD, f"{first} 12:30", f"{end} 00:00", **options)


def test_the_open_listing_serves_without_an_account(server, fetch, no_account):
    docs = days(server, "2026-03-01", "2026-03-10")
    server.post(DAY_AHEAD, "Posting_xml", "2026-03-04 12:30")
    result = fetch("np4-190-cd", "2026-03-04", "2026-03-06")
    # Day-ahead prices are posted on the day before.
    assert holds(result, docs[2:5])
    assert (result.complete, said(result)) == (True, [])
    assert set(server.kinds()) == {"listing", "open-file"}


def test_older_days_come_from_the_api_page_by_page(server, fetch):
    docs = days(server, "2026-03-01", "2026-03-09", shelves=ARCHIVE)
    docs += days(server, "2026-03-09", "2026-03-12", shelves=("open", "archive"))
    server.page_size = 3
    result = fetch("NP4-190-CD", "2026-03-02", "2026-03-11")
    assert holds(result, docs[:10])
    assert result.files["service"].to_list() == ["public API"] * 8 + ["open listing"] * 2
    assert (server.kinds().count("archives"), result.complete) == (3, True)


def test_without_an_account_what_is_open_is_kept_and_the_rest_named(server, fetch, no_account):
    docs = days(server, "2026-03-09", "2026-03-12")
    result = fetch("NP4-190-CD", "2026-03-02", "2026-03-11")
    assert holds(result, docs[:2])
    assert missing(result) == [("2026-03-02", "2026-03-09", "no file")]
    assert said(result) == [("error", "no-credentials")]
    assert "ERCOT_PUBLIC_API_SUBSCRIPTION_KEY" in result.notes[0].fix


def test_bundles_serve_whole_months_and_the_archive_what_they_lack(server, fetch):
    april = days(server, "2026-04-01", "2026-05-01", shelves=ARCHIVE)
    may = days(server, "2026-05-01", "2026-06-01", shelves=ARCHIVE)
    june = days(server, "2026-06-01", "2026-07-01", shelves=ARCHIVE)
    lacking = april.pop(10)
    bundle = server.bundle(DAY_AHEAD, "2026-04", april)
    server.bundle(DAY_AHEAD, "2026-06", june)
    result = fetch("NP4-190-CD", "2026-04-02", "2026-06-03")
    assert holds(result, [bundle, lacking, *may, *june[:2]])
    assert result.complete


def test_a_second_run_downloads_nothing(server, fetch):
    april = days(server, "2026-04-01", "2026-05-01", shelves=ARCHIVE)
    server.bundle(DAY_AHEAD, "2026-04", april)
    days(server, "2026-05-01", "2026-05-03", shelves=ARCHIVE)
    days(server, "2026-05-03", "2026-05-05")
    before = contents(fetch("NP4-190-CD", "2026-04-02", "2026-05-05").folder)
    server.log.clear()
    for period in [("2026-04-02", "2026-05-05"), ("2026-04-10",)]:
        result = fetch("NP4-190-CD", *period)
        assert (set(result.files["outcome"]), result.complete) == ({"present"}, True)
    assert not {"open-file", "api-file", "batch"} & set(server.kinds())
    assert contents(result.folder) == before


def test_a_days_last_interval_is_posted_after_midnight(server, fetch):
    docs = server.post_every(15, INTERVALS, "2026-03-02 00:02", "2026-03-05", shelves=ARCHIVE)
    result = fetch("NP6-324-CD", "2026-03-03")
    assert holds(result, docs[97:193])
    assert (server.kinds().count("batch"), result.complete) == (2, True)


@pytest.mark.parametrize("day", ["2026-03-08", "2025-11-02"])
def test_a_clock_change_is_no_gap(server, fetch, day):
    for moment in moments(f"{day} 00:17", 104, minutes=15):
        server.post(INTERVALS, "Posting_csv", moment.replace(tzinfo=None), shelves=ARCHIVE)
    assert missing(fetch("NP6-324-CD", day)) == []


def test_one_absent_posting_is_a_gap_and_an_absent_day_has_no_file(server, fetch):
    docs = server.post_every(15, INTERVALS, "2026-03-02 00:17", "2026-03-04 00:03", shelves=ARCHIVE)
    del server.docs[docs[120].id]
    assert missing(fetch("NP6-324-CD", "2026-03-02", "2026-03-05")) == [
        ("2026-03-03", "2026-03-03", "has gaps"),
        ("2026-03-04", "2026-03-05", "no file"),
    ]


def test_days_to_come_are_not_asked_for(server, fetch):
    result = fetch("NP3-965-ER", "2199-01-01", "2199-01-02")
    assert (missing(result), server.log) == ([("2199-01-01", "2199-01-02", "not posted yet")], [])


def test_disclosures_come_60_days_later_with_their_reissues(server, fetch):
    docs = server.post_every(1440, "np3-965-er", "2026-02-03 05:00", "2026-04-10")
    reissue = server.post("np3-965-er", "60_Day_SCED_SUPPLEMENTAL", "2026-04-05 09:00")
    assert holds(fetch("NP3-965-ER", "2026-02-04"), [docs[61]])
    assert holds(fetch("NP3-965-ER", "2025-12-06"), [docs[61], docs[1], reissue])


def test_late_corrections_are_taken_and_none_is_no_loss(server, fetch):
    server.post("np4-197-m", "pricecorrection_RTM_SPP", "2026-01-05")
    late = server.post("np4-197-m", "pricecorrection_RTM_SPP", "2026-08-20")
    result = fetch("NP4-197-M", "2026-02-10")
    assert holds(result, [late])
    assert result.complete


def test_a_mapping_is_the_one_that_stood_then(server, fetch):
    docs = server.post_every(7 * 1440, "np4-160-sg", "2026-01-01", "2026-02-01")
    assert holds(fetch("NP4-160-SG", "2026-01-10", "2026-01-16"), docs[1:3])


def test_a_methodology_takes_the_workbook_and_then_the_postings_since(server, fetch):
    book = post_workbook(server, moments("2024-05-30 00:00:20", 144, 20), "2024-06-02")
    runs = server.post_every(5, RUNS, "2024-05-31 23:00:20", "2024-06-03", shelves=ARCHIVE)
    result = fetch("ordc", "2024-05-30", "2024-06-02")
    assert holds(result, [book, *runs[10:]])
    assert (result.complete, said(result)) == (True, [])


def test_a_report_named_by_its_id_is_not_swapped_for_the_workbook(server, fetch):
    post_workbook(server, moments("2024-05-30 00:00:20", 72, 20), "2025-01-05")
    runs = server.post_every(5, RUNS, "2024-05-30 00:00:20", "2024-05-31", shelves=ARCHIVE)
    assert holds(fetch("NP6-323-CD", "2024-05-30"), runs)


def test_the_days_of_a_workbook_are_those_of_its_rows(server, fetch, no_account):
    times = moments("2020-05-01 00:00:20", 72, 20) + moments("2020-05-04 00:00:20", 100, 20)
    post_workbook(server, times, "2021-01-03")
    result = fetch("ordc", "2020-05-01", "2020-05-06")
    assert missing(result) == [
        ("2020-05-02", "2020-05-03", "no rows in the workbook"),
        ("2020-05-05", "2020-05-05", "has gaps"),
        ("2020-05-06", "2020-05-06", "no rows in the workbook"),
    ]
    assert said(result) == []


@pytest.mark.parametrize("keeps_id", [False, True])
def test_a_workbook_that_has_grown_is_replaced(server, fetch, keeps_id):
    old = post_workbook(server, moments("2024-05-30 00:00:20", 72, 20), "2024-05-31")
    fetch("NP6-792-ER", "2024-05-30")
    new = post_workbook(server, moments("2024-05-30 00:00:20", 144, 20), "2024-06-01")
    if keeps_id:
        server.docs[old.id] = server.docs.pop(new.id)
        new.id = old.id
    result = fetch("NP6-792-ER", "2024-05-30", "2024-05-31")
    assert holds(result, [new])
    assert (result.files["outcome"].to_list(), result.complete) == (["replaced"], True)


def test_a_workbook_that_has_shrunk_does_not_replace_the_fuller_one(server, fetch):
    old = post_workbook(server, moments("2024-05-20 00:00:20", 720, 20), "2024-05-31")
    fetch("NP6-792-ER", "2024-05-20")
    new = post_workbook(server, moments("2024-05-20 00:00:20", 72, 20), "2024-06-01")
    result = fetch("NP6-792-ER", "2024-05-20")
    assert holds(result, [old, new])
    assert said(result) == [("warning", "workbook-shrank")]


def test_hours_that_a_workbook_lacks_within_a_day_are_named(server, fetch):
    times = moments("2024-05-20 00:00:20", 216, 20)
    post_workbook(server, [*times[:90], *times[100:]], "2024-05-23")
    result = fetch("NP6-792-ER", "2024-05-20", "2024-05-22")
    assert missing(result) == [("2024-05-21", "2024-05-21", "has gaps")]


def test_2025_has_a_workbook_for_each_design(server, fetch):
    old = post_workbook(server, moments("2025-12-04 00:00:20", 72, 20), "2025-12-07")
    times, title = moments("2025-12-05 00:00:20", 72, 20), "HIST_RT_SCED_PRC_ADDR_2025"
    new = post_workbook(server, times, "2026-01-04", title, headers=CO_OPTIMISED)
    result = fetch("ordc", "2025-12-04", "2025-12-05")
    assert holds(result, [old])
    assert said(result) == [("warning", "period-cut")]
    result = fetch("rtordpa", "2025-12-04", "2025-12-05")
    assert holds(result, [old, new])
    assert result.complete


def test_a_workbook_that_is_not_open_comes_from_the_api(server, fetch):
    book = post_workbook(
        server, moments("2016-05-30 00:00:20", 72, 20), "2017-01-02", None, ARCHIVE
    )
    assert holds(fetch("ordc", "2016-05-30"), [book])


def test_a_dry_run_lists_the_same_files_and_writes_nothing(server, fetch):
    april = days(server, "2026-04-01", "2026-05-01", shelves=ARCHIVE)
    server.bundle(DAY_AHEAD, "2026-04", april)
    days(server, "2026-05-01", "2026-05-03", shelves=ARCHIVE)
    days(server, "2026-05-03", "2026-05-05")
    planned = fetch("NP4-190-CD", "2026-04-02", "2026-05-06", dry_run=True)
    assert not planned.folder.exists()
    assert set(planned.files["outcome"]) == {"would get"}
    done = fetch("NP4-190-CD", "2026-04-02", "2026-05-06")
    assert planned.files["posted"].equals(done.files["posted"])
    assert missing(planned) == missing(done) == [("2026-05-06", "2026-05-06", "no file")]


def test_a_users_spec_says_what_another_methodology_reads(server, fetch, tmp_path):
    docs = days(server, "2026-03-01", "2026-03-03")
    spec = tmp_path / "needs.yaml"
    spec.write_text("market: ercot\ndownloads: {methodologies: {lolp: {NP4-190-CD: {}}}}\n")
    assert holds(fetch("lolp", "2026-03-02", rules=Rules(specs=spec)), docs[:1])


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (("ordcc", "2024-01-01"), "unknown-report", "Did you mean ordc?"),
        (("bes", "2024-01-01"), "nothing-to-fetch", "It can get ordc"),
        (("ordc", "2026-01-01"), "no-rule", "timeline ordc"),
        (("ordc", "2024-01-02", "2024-01-01"), "bad-date", "Swap"),
        (("ordc", "2024-01-01 12:00"), "bad-date", "whole operating days"),
    ],
)
def test_bad_requests_are_refused_before_any_is_sent(server, fetch, arguments, code, words):
    with pytest.raises(NodalRulesError, match=code) as caught:
        fetch(*arguments)
    assert words in str(caught.value)
    assert server.log == []
