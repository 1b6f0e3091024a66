"""Remakes report.png, the top of a diff's report on the demo data.

    python docs/images/make_report_picture.py

It needs playwright and a `chromium` on the PATH.
"""

import contextlib
import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from nodalrules.analysis.demo import load_demo
from nodalrules.cli import main

DIFF = "diff as-imbalance evening --with nprr1309 -o report.html"
PICTURE = Path(__file__).resolve().with_name("report.png")
WIDTH = 980

with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), sync_playwright() as driver:
    load_demo().save(Path(folder))
    if status := main(DIFF.split()):
        raise SystemExit(status)
    browser = driver.chromium.launch(
        executable_path=shutil.which("chromium"), args=["--no-sandbox", "--disable-lcd-text"]
    )
    page = browser.new_page(viewport={"width": WIDTH, "height": 2000}, device_scale_factor=2)
    page.goto(Path(folder, "report.html").as_uri())
    last = page.locator("figure.charts").first.bounding_box()
    shot = page.screenshot(
        clip={"x": 0, "y": 0, "width": WIDTH, "height": last["y"] + last["height"] + 12}
    )

Image.open(io.BytesIO(shot)).convert("RGB").quantize(256, dither=Image.Dither.NONE).save(
    PICTURE, optimize=True
)
print(f"{PICTURE.name}: {PICTURE.stat().st_size:,} bytes")
