"""The report, in a real browser."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from rss_exact.cli import main

CHROMIUM = shutil.which("chromium")
QUIET = "background-networking component-update sync quic"
pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed"),
]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    assert main(["verify", "--report", str(folder)]) == 0
    return (folder / "index.html").as_uri()


@pytest.fixture
def page():
    flags = [*(f"--disable-{feature}" for feature in QUIET.split()), "--no-first-run"]
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=flags)
        yield browser.new_context(offline=True).new_page()
        browser.close()


def dead_links(page):
    return page.evaluate(
        """[...document.links].map(link => decodeURIComponent(link.hash.slice(1)))
           .filter(id => !document.getElementById(id))"""
    )


def test_the_page_is_whole_and_fetches_nothing(page, report):
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.goto(report)
    assert [url for url in fetched if not url.startswith("data:")] == [report]
    assert page.locator("h2").all_inner_texts() == [
        "Main result", "Errata", "Index", "Symbols", "Map", "Claims", "Trusted base", "Tables",
        "Figures",
    ]  # fmt: skip
    assert page.evaluate("[...document.images].filter(image => image.naturalWidth).length") == 6
    assert page.locator("table tr").count() == 13 + 5
    assert page.locator("td.refuted, merror").count() == 0
    assert not [text for text in page.locator("math").all_text_contents() if "\\" in text]
    assert dead_links(page) == []


def test_steps_open_and_links_lead_to_premises(page, report):
    page.goto(report)
    claim = page.locator('[id="claim-3.6"]')
    assert not claim.locator(".rule").first.is_visible()
    claim.get_by_text("Steps").click()
    assert claim.locator(".rule").first.is_visible()
    claim.get_by_role("link", name="3.5", exact=True).first.click()
    assert page.locator(":target code").first.inner_text() == "3.5"


def test_the_index_and_the_map_lead_to_their_claims(page, report):
    page.goto(report)
    page.locator(".index").get_by_role("link", name="The recursion, used b times").click()
    assert page.locator(":target code").first.inner_text() == "6.5-repeated"
    heights = {}
    for name in ("3.5", "3.6", "6.7", "case-R0"):
        node = page.locator(f'.map a[href="#claim-{name}"]')
        heights[name] = float(node.locator("text").get_attribute("y"))
        node.click()
        assert page.locator(":target code").first.inner_text() == name
    assert heights["3.5"] < heights["3.6"] < heights["6.7"]
    assert page.locator('.map g:has(a[href="#claim-6.7"]) path').count() >= 2


@pytest.mark.parametrize("width", [360, 1400])
def test_the_page_fits_its_window(page, report, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(report)
    page.evaluate("document.querySelectorAll('details').forEach(steps => steps.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_users_text_stays_text(page, cli):
    markup = "<img src=x><b>&amp;"
    Path("mine.py").write_text(
        "from rss_exact.derive import *\n"
        f"z = symbols({markup.replace(' ', '/')!r})\n"
        f"g = function('g', (x,), latex={rf'{chr(92)}text{{{markup}}}(%s)'!r})\n"
        f"assume('mine', {markup!r}, Equation(g(z), 0))\n"
        f"@claim({markup!r}, {markup!r})\n"
        "def step():\n"
        "    return calc(F(a + 1, x), [a > 0]).eq(F(a, x) - f(a + 1, x)).qed()\n"
    )
    assert cli("verify mine.py --report .").code == 0
    page.goto(Path("index.html").resolve().as_uri())
    assert page.locator("img, h3 b, math b").count() == 0
    assert page.locator("h3").first.inner_text() == f"{markup} {markup}"
    assert dead_links(page) == []
