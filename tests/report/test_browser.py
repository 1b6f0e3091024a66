"""The pages as a real browser shows them."""

import shutil

import pytest

sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")

SCRIPT = "<script>document.title = 'ran'</script>"
PARTY = "</text><img src=x>$a^$"
DRAFT = f"""
methodology: ordc
revision: floor
title: {SCRIPT}
citation: <b>nobody</b> &amp; {{{{ 7 * 7 }}}}
status: draft
parameters:
  FLOOR: {{value: 15, unit: $/MWh, description: <i>the floor</i>}}
variables:
  RTOFFPA: {{formula: 'max(FLOOR, previous) if "</math><hr>" != "" else 0'}}
"""
FAULTS = """() => [
  ...[...document.querySelectorAll('.scroll, .formula, html')]
    .filter(each => each.scrollWidth > each.clientWidth + 2)
    .map(each => 'too wide: ' + each.textContent.slice(0, 80)),
  ...[...document.querySelectorAll('a')]
    .filter(each => !document.getElementById(each.getAttribute('href').slice(1)))
    .map(each => 'dead link: ' + each.getAttribute('href')),
  ...[...document.querySelectorAll('[id]')].map(each => each.id)
    .filter((id, at, ids) => ids.indexOf(id) != at).map(id => 'repeated id: ' + id),
]"""
# The share of each chart's width that its coloured marks span.
INKED = """charts => charts.map(chart => {
  const boxes = [...chart.querySelectorAll('[clip-path]')]
    .filter(each => !each.getAttribute('style')?.includes('#e4e8ec'))
    .map(each => each.getBoundingClientRect());
  const width = Math.max(...boxes.map(b => b.right)) - Math.min(...boxes.map(b => b.left));
  return width / chart.getBoundingClientRect().width;
})"""


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("there is no chromium on the PATH; install Debian's package of that name")
    with sync_api.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=["--no-sandbox"])


@pytest.fixture
def opened(browser, report):
    """Opens a command's page offline. It must raise no message and ask for nothing but itself."""
    page, events = browser.new_context(offline=True).new_page(), []
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", lambda fault: events.append(str(fault)))
    page.on("request", lambda request: events.append(request.url))

    def shown(command, status=0):
        address = report(command, status).path.as_uri()
        page.goto(address)
        assert [each for each in events if not each.startswith("data:")] == [address]
        assert page.evaluate(FAULTS) == []
        return page

    yield shown
    page.context.close()


@pytest.mark.parametrize(
    ("command", "status", "charts"),
    [
        ("diff ordc afternoon.csv --from 2021-12-31 --to 2022-01-01", 0, 9),
        ("diff asdc plan.csv --set VOLL=2000", 0, 5),
        ("run ordc afternoon.csv", 0, 8),
        ("verify ordc afternoon.csv --set X=2500", 1, 4),
        ("sweep ordc afternoon.csv --set VOLL=5000,9000 --set X=2000,3000", 0, 2),
        ("show ordc --as-of 2022-01-01", 0, 2),
    ],
)
def test_charts_are_drawn_with_no_message_and_no_request(opened, command, status, charts):
    inked = opened(command, status).eval_on_selector_all(".chart svg", INKED)
    assert len(inked) >= charts
    assert min(inked) > 0.3


def test_a_draft_titled_script_is_shown_as_text(opened, tmp_path):
    (tmp_path / "<u>.yaml").write_text(DRAFT)
    page = opened("diff ordc afternoon.csv --with '<u>.yaml'")
    assert page.title() == page.inner_text("h1") == SCRIPT
    assert page.locator("script, hr, u, img").count() == 0
    text = page.text_content("main")
    for written in (
        "<b>nobody</b> &amp; {{ 7 * 7 }}",
        "<i>the floor</i>",
        "</math><hr>",
        "<u>.yaml",
    ):
        assert written in text


def test_a_name_from_a_file_is_text_in_a_chart(opened, report, tmp_path):
    report("show as-imbalance")
    for name in ("generators", "loads"):
        text = (tmp_path / f"{name}.csv").read_text()
        (tmp_path / f"odd-{name}.csv").write_text(text.replace("QALPHA", PARTY))
    page = opened("diff as-imbalance odd-generators.csv odd-loads.csv system.csv --set VOLL=5000")
    assert PARTY in page.locator(".chart text").all_text_contents()
    assert page.locator("img").count() == 0


def test_the_redline_is_struck_out_and_a_fraction_is_stacked(opened, tmp_path):
    (tmp_path / "draft.yaml").write_text(
        "{methodology: ordc, revision: a, title: A, status: draft, variables:"
        " {pi_NS: {formula: 1 if RSNS <= X else normal_tail((RSNS - mu_NS) / sigma)}}}"
    )
    page = opened("diff ordc --with draft.yaml")
    removed = page.locator("math .removed")
    assert removed.all_text_contents() == ["\N{MINUS SIGN}", "X"]
    assert removed.last.evaluate("e => getComputedStyle(e).textDecorationLine") == "line-through"
    top, bottom = (each.bounding_box() for each in page.locator("mfrac > *").all()[:2])
    assert top["y"] + top["height"] <= bottom["y"]


@pytest.mark.parametrize("methodology", ["as-imbalance", "sced", "prc"])
def test_long_formulas_wrap_within_the_page(opened, methodology):
    assert opened(f"show {methodology}").locator("math").count() > 30
