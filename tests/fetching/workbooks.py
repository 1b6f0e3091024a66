"""Synthetic yearly workbooks of adders, in each of the layouts that ERCOT has used."""

import io
from datetime import timedelta

import xlsxwriter

from fetching.stand_in import zipped
from studies.adders import published

_START = (
    "Batch ID,SCED Timestamp,Repeated Hour Flag,System Lamda,PRC,RTOLCAP,RTOFFCAP,RTORPA,RTOFFPA,"
    "RTOLHSL,RTBP,RTOLNSRS,RTCLRCAP,RTCLRBP,RTCLRLSL,RTCLRNS,RTCLRREG,RTNCLRRRS,RTCST30HSL,"
    "RTOFFNSHSL"
)
_DEPLOYED = "RTORDPA,RTRRUC,RTRRMR,RTDNCLR,RTDERS"
_TIES = "RTDCTIEIMPORT,RTDCTIEEXPORT,RTBLTIMPORT,RTBLTEXPORT"
LAYOUTS = {
    2014: f"{_START},RTOFF10,RTOFF30",
    2015: f"{_START},RTOFF10,RTOFF30,{_DEPLOYED},RTOLLASL,RTOLHASL",
    2019: f"{_START},RTRUCCST30HSL,{_DEPLOYED},{_TIES},RTOLLASL,RTOLHASL",
    2023: f"{_START},RTRUCCST30HSL,{_DEPLOYED},{_TIES},RTOLLASL,RTOLHASL,RTNCLRNSCAP",
}
CO_OPTIMISED = (
    "SCED Timestamp,Repeated Hour Flag,System Lamda,RTRDPA,RTRDPARUS,RTRDPARDS,RTRDPARRS,"
    f"RTRDPAECRS,RTRDPANSS,RTRRUC,RTRRMR,RTDNCLR,RTDERS,{_TIES},RTOLLSL,RTOLHSL,RTDLL"
)
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
TRUTH = (412.37, 1388.21)


def workbook(title, times, headers=None):
    """A zip of one workbook, with a sheet a month and the header on row 9."""
    year = max(each for each in LAYOUTS if each <= times[0].year)
    headers = (headers or LAYOUTS[year]).split(",")
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "mm/dd/yyyy hh:mm:ss"}) as book:
        book.add_worksheet("Report Info").write(0, 0, "Synthetic")
        sheets, lines = [book.add_worksheet(month) for month in MONTHS], [9] * 12
        for sheet in sheets:
            sheet.write(0, 0, "Historical Real-Time ORDC and Reliability Deployment Price Adders")
            padded = [f"      {each}      " if "Timestamp" in each else each for each in headers]
            sheet.write_row(8, 0, padded)
        rows = published(times, lambda _: TRUTH).iter_rows(named=True)
        for moment, row in zip(times, rows, strict=True):
            row |= {
                "SCED Timestamp": moment.replace(tzinfo=None) - timedelta(milliseconds=1),
                "Repeated Hour Flag": "Y" if moment.fold else "N",
                "System Lamda": row["SystemLambda"],
                "PRC": 5000,
                "RTBP": 40000,
                "RTOLHSL": round(40000 + row["RTOLCAP"], 2),
                "RTCST30HSL": row["RTOFFCAP"],
            }
            at = moment.month - 1
            sheets[at].write_row(lines[at], 0, [row.get(each, 0) for each in headers])
            lines[at] += 1
    return zipped({f"{title}.xlsx": buffer.getvalue()})


def post_workbook(server, times, posted, title=None, shelves=("open",), headers=None):
    title = title or f"RTM_ORDC_REL_DPLY_PRC_ADDR_RSRV_{times[0].year}"
    name = f"rpt.00013231.0000000000000000.{posted.replace('-', '')}.080000.{title}.zip"
    content = workbook(title, times, headers)
    return server.post("np6-792-er", title, f"{posted} 08:00", content, shelves, name)
