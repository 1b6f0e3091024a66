"""Today's reports, in each form that they come in. The rows are synthetic."""

from datetime import datetime

import pandas as pd
import polars as pl
import pytest

import nodalrules
from nodalrules.plugin import FILE, ROW
from reading.support import KEYS, notes, refusal, reply, tables, workbook, zipped

CODES = ("RU", "RD", "RR", "NS", "ECR", "DRR")
PER_SERVICE = ("RTMCPC{}S", "RTMCPC{}", "MCPC{}", "RT{}AWDS", "PC{}R", "DA{}OAWD", "DASA{}Q")
NUMBERS = (
    *(name.format(code) for name in (*PER_SERVICE, "RTRDP{}") for code in CODES),
    *("SystemLambda", "UncappedSystemLambda", "UncappedMCPCRU", "SPP", "DASPP", "LMP", "RTMG"),
    *("SOC", "RegUp", "AS Awards RRSPFR", "AS Capability NSPIN", "CapREGDNTotal", "RTRDP"),
    *("DAEnergyAward", "EnergyOfferAward", "EnergyBidAward", "ASOfferMW", "ASOfferPrice"),
    *("PlanMW", "RTRUIMBAMT", "PCRUAMT", "RTMCPCFASTS"),
)
TODAY = dict.fromkeys(NUMBERS, "number") | dict.fromkeys((*KEYS, "ASOfferType"), "text")
RUN, QUARTER, HOUR = "09-07 17:50:20", "09-07 17:30:00", "09-07 17:00:00"
START = "2026-09-07 12:{}:00-05:00"


def facts(*inputs, columns=TODAY):
    """Every number by its name, UTC time and keys."""
    found = {}
    for table in tables(*inputs, columns=columns):
        for row in table.frame.drop(FILE, ROW, strict=False).iter_rows(named=True):
            times = [f"{each:%m-%d %T}" for each in row.values() if isinstance(each, datetime)]
            keys = [row[name] for name in (*KEYS, "Point") if name in row]
            numbers = {name: each for name, each in row.items() if isinstance(each, float)}
            found |= {(name, *times, *keys): each for name, each in numbers.items()}
    return found


def as_reply(text):
    fields, *rows = (line.split(",") for line in text.splitlines())
    return reply([[cell or None for cell in row] for row in rows], fields)


def as_frame(text):
    headers, *rows = (line.split(",") for line in text.splitlines())
    return pd.DataFrame(rows, columns=headers)


def as_workbook(text):
    rows = [line.split(",") for line in text.splitlines()]
    return workbook({"Sep": [["A title"], [], *rows], "Oct": [["A title"], [], rows[0]]})


RUN_PRICES = {("RTMCPCRUS", RUN): 5, ("UncappedMCPCRU", RUN): 7, ("RTMCPCECRS", RUN): 2}
LAMBDAS = {("SystemLambda", RUN): 5000, ("UncappedSystemLambda", RUN): 5100}
SPAN = f"{START.format(30)},{START.format(45)}"
HOUR_SPAN = "2026-09-07 12:00:00-05:00,2026-09-07 13:00:00-05:00"
FORMS = [
    (
        str,
        "SCEDTimestamp,RepeatedHourFlag,ASType,CappedMCPC,UncappedMCPC\n"
        "09/07/2026 12:50:20,N,REGUP,5,7\n09/07/2026 12:50:20,N,ECRS,2,2",
        "NP6-332",
        RUN_PRICES,
    ),
    (
        as_reply,
        "SCEDTimestamp,repeatedHourFlag,ASType,cappedMCPC,uncappedMCPC\n"
        "2026-09-07T12:50:20,false,REGUP,5,7\n2026-09-07T12:50:20,false,ECRS,2,",
        "NP6-332",
        RUN_PRICES,
    ),
    (
        as_frame,
        "SCED Timestamp,AS Type,MCPC,Uncapped MCPC\n"
        "2026-09-07 12:50:20-05:00,REGUP,5,7\n2026-09-07 12:50:20-05:00,ECRS,2,2",
        "NP6-332",
        RUN_PRICES,
    ),
    (
        as_workbook,
        "SCED Timestamp,AS Type,CAPPED_MCPC,UNCAPPED_MCPC,Repeated Hour Flag\n"
        "2026-09-07 12:50:19.999,REGUP,5,7,N\n2026-09-07 12:50:20,ECRS,2,2,N",
        "NP6-795",
        RUN_PRICES,
    ),
    (
        str,
        "DeliveryDate,DeliveryHour,DeliveryInterval,RepeatedHourFlag,ASType,MCPC\n"
        "09/07/2026,13,3,N,RRS,4",
        "NP6-331",
        {("RTMCPCRR", QUARTER): 4},
    ),
    (
        as_reply,
        "deliveryDate,deliveryHour,deliveryInt,repeatHourFlag,ASType,MCPC\n"
        "2026-09-07,13,3,false,RRS,4",
        "NP6-331",
        {("RTMCPCRR", QUARTER): 4},
    ),
    (
        as_workbook,
        "Delivery Date,Delivery Hour,Delivery Interval,AS Type,MCPC,Repeated Hour Flag\n"
        "2026-09-07,13,3,RRS,4,N",
        "NP6-796",
        {("RTMCPCRR", QUARTER): 4},
    ),
    (
        as_frame,
        f"Interval Start,Interval End,AS Type,MCPC\n{SPAN},RRS,4",
        "NP6-331",
        {("RTMCPCRR", QUARTER): 4},
    ),
    (
        as_frame,
        f"Interval Start,Interval End,AS Type,MCPC\n{HOUR_SPAN},RRS,4",
        "NP4-188",
        {("MCPCRR", HOUR): 4},
    ),
    (
        str,
        "DeliveryDate,HourEnding,AncillaryType,MCPC,DSTFlag\n09/07/2026,13:00,NSPIN,3,N",
        "NP4-188",
        {("MCPCNS", HOUR): 3},
    ),
    (
        str,
        "Delivery Date,Hour Ending,Repeated Hour Flag,REGDN,REGUP ,RRS,NSPIN\n"
        "09/07/2026,13:00,N,1,2,3,4",
        "NP4-181",
        {(f"MCPC{code}", HOUR): n for n, code in enumerate(("RD", "RU", "RR", "NS"), 1)},
    ),
    (
        str,
        "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag\n"
        "09/07/2026,13:00,A_RN, 24.5,N",
        "NP4-190",
        {("DASPP", HOUR, "A_RN"): 24.5},
    ),
    (
        as_frame,
        f"Interval Start,Interval End,Location,Market,SPP\n{HOUR_SPAN},A_RN,DAY_AHEAD_HOURLY,24.5",
        "NP4-190",
        {("DASPP", HOUR, "A_RN"): 24.5},
    ),
    (
        str,
        "SCEDTimeStamp,RepeatedHourFlag,CappedSystemLambda,UncappedSystemLambda\n"
        "09/07/2026 12:50:20,N,5000,5100",
        "NP6-322",
        LAMBDAS,
    ),
    (
        as_frame,
        "Interval Start,Interval End,SCED Timestamp,System Lambda,Uncapped System Lambda\n"
        f"{START.format(50)},{START.format(55)},2026-09-07 12:50:20-05:00,5000,5100",
        "NP6-322",
        LAMBDAS,
    ),
    (
        as_reply,
        "SCEDTimestamp,repeatHourFlag,capREGUP,capREGDN\n2026-09-07T12:50:20,false,1,7660",
        "NP6-328",
        {("CapREGDNTotal", RUN): 7660},
    ),
    (
        as_frame,
        "SCED Timestamp,Cap RegUp Total,Cap RegDown Total\n2026-09-07 12:50:20-05:00,1,7660",
        "NP6-328",
        {("CapREGDNTotal", RUN): 7660},
    ),
    (
        as_frame,
        "Interval Start,Interval End,Publish Time,NSPIN,REGDN,REGUP,RRS,DRRS\n"
        f"{HOUR_SPAN},2026-09-06 05:00:00-05:00,1,2,3,4,5",
        "NP4-33",
        {
            ("PlanMW", HOUR, kind): n
            for n, kind in enumerate(("NSPIN", "REGDN", "REGUP", "RRS", "DRRS"), 1)
        },
    ),
    (
        str,
        "Interval Time,Interval Number,Resource Code,Interval Value\n"
        "11/01/2026 01:14:59,5,G,2.5\n11/01/2026 01:14:59,9,G,3.5\n11/01/2026 23:59:59,100,G,1",
        "NP3-965",
        {("RTMG", "11-01 06:00:00", "G"): 2.5, ("RTMG", "11-01 07:00:00", "G"): 3.5}
        | {("RTMG", "11-02 05:45:00", "G"): 1},
    ),
    (
        as_reply,
        "deliveryDate,hourEnding,qseName,totalSelfArrangedASREGUP,totalSelfArrangedASNSPIN,"
        "totalSelfArrangedASNSPNM,totalSelfArrangedASECRSSD\n2026-09-07,13,Q,3,10,5,",
        "NP3-966",
        {("DASARUQ", HOUR, "Q"): 3, ("DASANSQ", HOUR, "Q"): 15, ("DASAECRQ", HOUR, "Q"): 0},
    ),
]


@pytest.mark.parametrize(("form", "text", "report", "expected"), FORMS)
def test_each_form_feeds_the_protocols_names(save, form, text, report, expected):
    given = form(text + "\n")
    given = given if isinstance(given, pd.DataFrame) else save(given)
    assert tables(given, columns=TODAY)[0].report.startswith(report)
    found = facts(given)
    assert {key: found.get(key) for key in expected} == expected
    assert {key[0] for key in found} - {key[0] for key in expected} <= {"UncappedMCPCECR"}


def test_a_service_that_no_layout_lists_feeds_the_names_made_with_its_type(save):
    text = "SCEDTimestamp,ASType,MCPC\n09/07/2026 12:50:20,FAST,9\n09/07/2026 12:50:20,SLOW,1\n"
    assert facts(save(text)) == {("RTMCPCFASTS", RUN): 9}
    assert notes(save(text), columns=TODAY)["rows-unread"].subject == ("SLOW",)


TELEMETRY = "SCED Timestamp,Resource Name,Telemetered Net Output,"


@pytest.mark.parametrize(
    "headers",
    [
        "State of Charge,AS Capability NSPIN,AS Awards RRSPFR,AS Awards RRSFFR,AS Awards NSPIN",
        "SOC,AS Capability NonSpin,AS Awards RRSPF,AS Awards RRSFF,AS Awards NonSpin",
        "SOC,ASCapNSPIN,ASAwardsRRSPFR,ASAwardsRRSFFR,ASAwardsNSPIN",
    ],
)
def test_awards_add_their_types_and_an_empty_one_is_nothing(save, headers):
    rows = "09/07/2026 12:50:20,B,0,40,9,5,2,\n09/07/2026 12:50:20,C,0,,,,,\n"
    path = save(f"{TELEMETRY}{headers}\n{rows}")
    assert "storage" in tables(path, columns=TODAY)[0].report
    assert {key[::2]: value for key, value in facts(path).items()} == {
        **{("SOC", "B"): 40, ("AS Capability NSPIN", "B"): 9, ("AS Awards RRSPFR", "B"): 5},
        **{("RTRRAWDS", "B"): 7, ("RTNSAWDS", "B"): 0},
        **{("AS Awards RRSPFR", "C"): 0, ("RTRRAWDS", "C"): 0, ("RTNSAWDS", "C"): 0},
    }


def test_a_reply_with_both_eras_columns_gives_each_row_its_own(save):
    text = (
        f"{TELEMETRY}ASREGUP,ASAwardsREGUP\n12/04/2025 23:55:10,G,1,4,\n12/05/2025 00:00:19,G,1,,\n"
    )
    before, after = (each.frame for each in tables(save(text), columns=TODAY))
    assert (before["RegUp"].item(), "RTRUAWDS" in before.columns) == (4, False)
    assert (after["RTRUAWDS"].item(), "RegUp" in after.columns) == (0, False)


OFFERS = (
    "SCED Timestamp,Resource Name,PRICE1_{0},PRICE1_{1},PRICE1_{2},QUANTITY_MW1,"
    "PRICE2_{0},PRICE2_{1},PRICE2_{2},QUANTITY_MW2"
)
OFFER_ROWS = ("3,,1,10,4,,,20", ",2,,30,,,,0", ",,8,50,,,9,0")


@pytest.mark.parametrize("has_kind", [True, False])
def test_offers_become_a_row_for_each_priced_block(save, has_kind):
    header = OFFERS.format(*(("REGUP", "REGDN", "NSPIN") if has_kind else ("URS", "DRS", "NS")))
    kinds = (",Offer Type", ",ONRES", ",REGDN", ",OFFNS") if has_kind else [""] * 4
    lines = [header, *(f"09/07/2026 12:50:20,G,{row}" for row in OFFER_ROWS)]
    path = save("".join(f"{line}{kind}\n" for line, kind in zip(lines, kinds, strict=True)))
    (table,) = tables(path, columns=TODAY)
    found = table.frame.select("ASType", "Point", "ASOfferType", "ASOfferMW", "ASOfferPrice")
    assert sorted(found.rows()) == [
        ("NSPIN", "OFFNS-1", "OFFNS", 50, 8),
        ("NSPIN", "ONRES-1", "ONRES", 10, 1),
        ("REGDN", "REGDN-1", "REGDN", 30, 2),
        ("REGUP", "ONRES-1", "ONRES", 10, 3),
        ("REGUP", "ONRES-2", "ONRES", 20, 4),
    ]


def test_two_untyped_rows_that_price_the_same_service_keep_their_blocks(save):
    rows = "09/07/2026 12:50:20,G,,,1,10,,,,0\n09/07/2026 12:50:20,G,,,8,50,,,,0\n"
    (table,) = tables(save(f"{OFFERS.format('URS', 'DRS', 'NS')}\n{rows}"), columns=TODAY)
    assert (table.frame["Point"].n_unique(), table.frame["ASOfferMW"].sum()) == (2, 60)


def test_gridstatus_offer_curves():
    given = pd.DataFrame(
        {
            "SCED Timestamp": ["2026-09-07 12:50:20-05:00"],
            "Resource Name": ["G"],
            "Curve Type": ["Online"],
            "URS Offer Curve": [[[10.0, 3.0], [20.0, 4.0]]],
            "DRS Offer Curve": [None],
        }
    )
    (table,) = tables(given, columns=TODAY)
    found = table.frame.select("ASType", "ASOfferMW", "ASOfferPrice").rows()
    assert found == [("REGUP", 10, 3), ("REGUP", 20, 4)]


def test_day_ahead_awards_give_their_prices_once(save):
    text = (
        "Delivery Date,Hour Ending,QSE,Resource Name,HSL,Awarded Quantity,Settlement Point Name,"
        "Energy Settlement Point Price,RegUp Awarded,RegUp MCPC,RRSPFR Awarded,RRSFFR Awarded,"
        "RRS MCPC\n"
        "09/07/2026,13,Q,A,9,-4,N_RN,25,1,.38,,,\n09/07/2026,13,Q,B,9,,N_RN,25,,,2,3,.2\n"
    )
    a, b = ((HOUR, "Q", name, "N_RN") for name in "AB")
    assert facts(save(text), columns=TODAY | {"HSL": "number"}) == {
        **{("DAEnergyAward", *a): -4, ("PCRUR", *a): 1, ("PCRRR", *a): 0},
        **{("DAEnergyAward", *b): 0, ("PCRUR", *b): 0, ("PCRRR", *b): 5},
        **{("MCPCRU", HOUR): 0.38, ("MCPCRR", HOUR): 0.2, ("DASPP", HOUR, "N_RN"): 25},
    }
    assert [each.frame.height for each in tables(save(text), columns=TODAY)] == [2, 1, 1, 1]


BIDS = (
    "Delivery Date,Hour Ending,Settlement Point,QSE Name,Energy Only Bid Award in MW,"
    "Settlement Point Price,Bid ID\n"
)


def test_awards_are_added_over_their_ids_and_a_second_copy_adds_nothing(save):
    first = BIDS + "09/07/2026,13,LZ,Q,-5,26,A\n09/07/2026,13,LZ,Q,-5,26,A\n"
    second = BIDS + "09/07/2026,13,LZ,Q,-7,26,B\n"
    files = save(first, "a.csv"), save(second, "b.csv"), save(as_reply(first), "twin.json")
    assert facts(*files)["EnergyBidAward", HOUR, "Q", "LZ"] == -17
    other = save(second.replace("-7", "-8"), "c.csv")
    assert refusal(*files, other, columns=TODAY).code == "conflicting-rows"


def test_a_qse_with_one_service_sold_has_sold_none_of_the_others(save):
    text = "Delivery Date,Hour Ending,QSE Name,AS Type,Offer ID,Total Award,MCPC\n"
    text += "".join(f"09/07/2026,13,Q,{x},1\n" for x in ("RRSPFR,A,2", "RRSFFR,A,3", "NSPIN,B,4"))
    found = {key[0]: value for key, value in facts(save(text)).items()}
    assert found == dict.fromkeys(map("DA{}OAWD".format, CODES), 0) | {"DARROAWD": 5, "DANSOAWD": 4}


def test_units_are_listed_under_their_nodes(save):
    (table,) = tables(save("RESOURCE_NODE,UNIT_SUBSTATION,UNIT_NAME\nA_ALL,A,UNIT1\n"))
    assert table.frame.select("Resource", "SettlementPoint").rows() == [("A_UNIT1", "A_ALL")]


LOOK_ALIKES = {
    "NP4-213-CD, NP4-214-CD or": "DeliveryDate,HourEnding,RUCTimeStamp,ASType,DemandCurvePoint,"
    "Quantity,Price\n09/07/2026,01:00,09/06/2026 14:33:04,ECRS,1,0,5050\n",
    "NP6-329": "RTDTimestamp,IntervalEnding,REGUP,REGDN,RRS\n"
    "09/07/2026 12:50:04,09/07/2026 12:55,1,2,3\n",
    "NP6-970": "RTDTimestamp,IntervalEnding,SettlementPoint,LMP\n"
    "09/07/2026 12:50:04,09/07/2026 12:55:00,A_RN,9\n",
    "NP3-965": "SCED Time Stamp,QSE,REGUP,REGDN,NSPIN\n07/08/2026 00:00:21,Q,1,2,3\n",
}


@pytest.mark.parametrize("report", LOOK_ALIKES)
def test_a_look_alike_is_named_and_not_read(save, report):
    (table,) = tables(save(LOOK_ALIKES[report]), columns=TODAY | {"Price": "number"})
    assert (table.report.startswith(report), table.frame.width) == (True, 0)


def test_only_its_name_tells_one_ruc_curve_from_another(save):
    text = LOOK_ALIKES["NP4-213-CD, NP4-214-CD or"]
    path = save(zipped({"cdr.00026383.a.csv": text, "cdr.00026384.a.csv": text}), "a.zip")
    assert [each.report[:7] for each in tables(path)] == ["NP4-214", "NP4-215"]


@pytest.mark.parametrize(
    ("header", "row", "is_doubted"),
    [
        ("RepeatedHourFlag,RTRDPA,RTRDPRU", "01/01/2026,1,1,N,0,3", True),
        ("RepeatedHourFlag,RTRDPA,RTRDPRU", "12/31/2025,1,1,N,0,3", False),
        ("RTRDPA,RTRDPRU,RepeatedHourFlag", "01/01/2026,1,1,0,3,N", False),
    ],
)
def test_the_yearly_adders_of_2026_are_doubted(save, header, row, is_doubted):
    path = save(f"DeliveryDate,DeliveryHour,DeliveryInterval,{header}\n{row}\n")
    assert ("doubtful-report" in notes(path, columns=TODAY)) == is_doubted
    assert not notes(path, columns={"RTRDP": "number"})


PRICES = "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,"
CORRECTION = f"{PRICES}SPPOriginal,SPPCorrected,PriceCorrectionTime,DSTFlag\n"


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 0, 2)])
def test_the_latest_correction_replaces_the_price(save, order):
    rows = "".join(f"01/01/2023,1,{n},HB_HUBAVG,AH,{price}\n" for n, price in ((1, 900), (2, 30)))
    files = [
        save(f"{PRICES}SettlementPointPrice\n{rows}", "prices.csv"),
        save(f"{CORRECTION}01/01/2023,1,1,HB_HUBAVG,AH,900,90,01/13/2023 15:00:00,N\n", "a.csv"),
        save(f"{CORRECTION}01/01/2023,1,1,HB_HUBAVG,AH,90,50,02/03/2023 15:00:00,N\n", "b.csv"),
    ]
    rules = nodalrules.Rules(set={"FIP": 1})
    result = nodalrules.run("pnm", [files[at] for at in order], rules=rules)
    assert result.frame["Margin"].to_list() == [(50 - 10) / 4, (30 - 10) / 4]
    assert [each.subject for each in result.notes if each.code == "corrected"] == [("SPP",)]


def test_each_kind_of_correction_feeds_the_name_that_it_corrects(save):
    posted = "09/14/2026 16:00:00"
    kinds = {
        ("LMP", RUN, "A"): "SCEDTimestamp,SettlementPoint,LMPOriginal,LMPCorrected|"
        "09/07/2026 12:50:20,A",
        ("RTMCPCRDS", RUN): "SCEDTimestamp,ASType,CappedMCPCOriginal,CappedMCPCCorrected|"
        "09/07/2026 12:50:20,REGDN",
        ("RTMCPCRD", QUARTER): "DeliveryDate,DeliveryHour,DeliveryInterval,ASType,MCPCOriginal,"
        "MCPCCorrected|09/07/2026,13,3,REGDN",
        ("MCPCRD", HOUR): "DeliveryDate,DeliveryHour,ASType,MCPCOriginal,MCPCCorrected|"
        "09/07/2026,13,REGDN",
        ("DASPP", HOUR, "A"): "Interval Start,Interval End,Location,SPP Original,SPP Corrected|"
        f"{HOUR_SPAN},A",
    }
    for key, text in kinds.items():
        header, row = text.split("|")
        path = save(f"{header},PriceCorrectionTime\n{row},9,3,{posted}\n")
        assert (facts(path), tables(path, columns=TODAY)[0].corrects) == ({key: 3}, True)


def test_a_supplemental_disclosure_corrects_the_first(save):
    text = f"{TELEMETRY}AS Awards REGUP\n12/06/2025 00:00:19,G,1,4\n"
    files = save(text, "60d_Gen.csv"), save(text, "60d_Gen_SUPPLEMENTAL.csv")
    assert [each.corrects for each in tables(*files, columns=TODAY)] == [False, True]


def statement(batch, *charges):
    body = "".join(
        f"<ChargeType><AmountCode>{code}</AmountCode><BillingDetails><Amount>9</Amount>"
        f"</BillingDetails><NumberOfIntervals>{count}</NumberOfIntervals>"
        + "".join(
            f'<Interval NUM="{n}"><IntervalEnding>x</IntervalEnding>'
            f"<IntervalValue>{value}</IntervalValue></Interval>"
            for n, value in values.items()
        )
        + "</ChargeType>"
        for code, count, values in charges
    )
    return (
        '<Statement xmlns="urn:x"><AccountSection><OperatingDay>09/07/2026</OperatingDay>'
        f"<BatchDate>{batch}</BatchDate><ParticipantName>QA</ParticipantName></AccountSection>"
        f"<DataSection>{body}</DataSection><Summary><CurrentDollars><NetAmount>1</NetAmount>"
        "</CurrentDollars></Summary></Statement>"
    )


def test_a_statement_gives_each_charge_by_interval_or_hour_and_the_latest_counts(save):
    charges = ("RTRUIMBAMT", 96, {51: -1.5}), ("PCRUAMT", 24, {13: -40}), ("OTHERAMT", 96, {1: 1})
    initial = save(statement("09/13/2026", *charges), "initial.xml")
    assert facts(initial) == {("RTRUIMBAMT", QUARTER, "QA"): -1.5, ("PCRUAMT", HOUR, "QA"): -40}
    assert notes(initial, columns=TODAY)["rows-unread"].subject == ("OTHERAMT",)
    final = save(statement("11/14/2026", ("RTRUIMBAMT", 96, {51: -2})), "final.xml")
    assert facts(final, initial) == {
        ("RTRUIMBAMT", QUARTER, "QA"): -2,
        ("PCRUAMT", HOUR, "QA"): -40,
    }
    late = save(statement("09/13/2026", ("RTRUIMBAMT", 96, {97: 1})), "late.xml")
    assert refusal(late, columns=TODAY).code == "bad-time"


def test_a_long_table_gives_each_determinant_the_keys_that_it_fills(save):
    start = START.format(30)
    text = "IntervalStart,QSE,Resource,Bill Determinant,Value\n"
    text += f"{start},QA,,RTRUIMBAMT,-7\n{start},QA,G,RTMG,25\n{start},,,RTMCPCRU,3\n"
    assert facts(save(text)) == {
        ("RTRUIMBAMT", QUARTER, "QA"): -7,
        ("RTMG", QUARTER, "QA", "G"): 25,
        ("RTMCPCRU", QUARTER): 3,
    }
    problem = refusal(save(f"{text}{start},QA,,RTMG,1\n"), columns=TODAY)
    assert (problem.code, problem.place.line) == ("missing-key", 5)


@pytest.mark.parametrize(("amount", "passes"), [(-150, True), (-151, False)])
def test_verify_compares_a_statement_with_the_rules(save, amount, passes):
    runs = [f"2026-09-07T12:{minute}:00-05:00" for minute in (30, 35, 40, 45)]
    prices = pl.DataFrame({"SCEDTimestamp": runs, "ASType": "REGUP", "MCPC": 20.0})
    adders = pl.DataFrame({"SCEDTimestamp": runs, "RTRDPARUS": 0.0})
    awards = pl.DataFrame({"SCEDTimestamp": runs, "QSE": "QA", "Resource": "G", "RTRUAWDS": 30.0})
    settled = save(statement("09/13/2026", ("RTRUIMBAMT", 96, {51: amount})), "statement.xml")
    nothing = dict.fromkeys(("PCRUR", "DASARUQ", "RUTP", "RUTS"), 0)
    rules = nodalrules.Rules(given=nothing)
    result = nodalrules.verify("as-imbalance", [prices, adders, awards, settled], rules=rules)
    assert result.passed == passes
    assert result.rows.filter(name="RTRUIMBAMT")["computed"][0] == pytest.approx(-30 * 20 / 4)
