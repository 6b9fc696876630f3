"""report.html driven in Chromium. Expected values are those given to `strip_findings`."""

import io
import shutil
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from PIL import Image, ImageColor

from fepost.output.report.page import save_report
from fepost.results.colours import FAILING, NOT_ASSESSED, PASSING
from support.findings import strip_findings

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
    # Only WebGL needs the emulated graphics card, which is slow.
    "--disable-gpu-compositing",
    "--disable-gpu-rasterization",
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
]
VALUES = [0.1, 1.1, np.nan, 0.9, 1.5]


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("Chromium is not on PATH")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=path, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture(scope="module")
def window(browser):
    """One window with scripts and one without. A new tab costs far less than a new window."""
    size = {"width": 1200, "height": 900}

    @cache
    def opened(scripts):
        context = browser.new_context(viewport=size, java_script_enabled=scripts)
        context.new_page()  # the window closes with its last tab
        return context

    return opened


@pytest.fixture
def show(window, tmp_path):
    """Opens the report of some findings. The test fails if the page logs an error or makes a request."""
    path, problems, requests, pages = tmp_path / "report.html", [], [], []

    def opened(findings, *, scripts=True, before=""):
        save_report(findings, path)
        page = window(scripts).new_page()
        pages.append(page)
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: requests.append(request.url))
        page.add_init_script(before or ";")
        page.goto(path.as_uri())
        if scripts:
            page.wait_for_selector("body[data-ready]")
        return page

    yield opened
    for page in pages:
        page.close()
    assert problems == []
    assert requests == [path.as_uri()]


def picture(page):
    return np.asarray(Image.open(io.BytesIO(page.locator("#view").screenshot())).convert("RGB"), float)


def place_of(colour, pixels):
    """The middle (x, y) of the patch of this colour, which may be shaded; None if there is none."""
    wanted = np.array(ImageColor.getrgb(colour), float)
    light = np.clip(pixels @ wanted / (wanted @ wanted), 0.85, 1)
    y, x = np.nonzero(np.abs(pixels - light[..., None] * wanted).max(axis=2) < 3)
    return {"x": float(np.median(x)), "y": float(np.median(y))} if len(x) > 200 else None


def ids(page):
    return page.locator("#members td.id").all_inner_texts()


def test_it_draws_each_panel_in_its_colour_and_a_click_picks_it(show):
    page = show(strip_findings(VALUES))
    pixels = picture(page)
    places = [
        place_of(each, pixels) for each in (PASSING[0], FAILING[0], NOT_ASSESSED, PASSING[4], FAILING[1])
    ]
    assert sorted(places, key=lambda place: place["x"]) == places
    page.select_option("#filter-status", label="pass")
    for number, text in ((2, "1.100"), (3, "Reason: laminate")):
        page.locator("#view").click(position=places[number - 1])
        expect(page.locator("#card h3")).to_contain_text(f"Panel {number}")
        expect(page.locator("#card")).to_contain_text(text)
        expect(page.locator("#members .selected .id")).to_have_text(str(number))
    page.locator("#view").click(position={"x": 5, "y": 5})
    expect(page.locator("#card-hint")).to_be_visible()


def test_a_row_marks_and_centres_its_member(show):
    page = show(strip_findings(VALUES, stiffeners=[0.7]))
    page.locator("#members td.id", has_text="S1").click()
    expect(page.locator("#card")).to_contain_text("fepost explain DIR S1")
    pixels = picture(page)
    red, green, blue = pixels[pixels.shape[0] // 2 + 20, pixels.shape[1] // 2]
    assert min(red, blue) > green + 80
    page.locator("#view").click(position={"x": pixels.shape[1] / 2 + 40, "y": pixels.shape[0] / 2 + 20})
    expect(page.locator("#card h3")).to_contain_text("Panel 2")


def test_it_rotates_cuts_and_sees_through(show):
    page = show(strip_findings(VALUES))
    page.select_option("#show", "failing")
    pixels = picture(page)
    assert place_of(FAILING[0], pixels) and not place_of(PASSING[4], pixels)
    page.select_option("#cut-axis", "x>")
    pixels = picture(page)
    assert place_of(FAILING[0], pixels) and not place_of(FAILING[1], pixels)
    before, box = place_of(FAILING[0], pixels), page.locator("#view").bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 20 + 470, box["y"] + 20)  # half a turn
    page.mouse.up()
    assert before["x"] < box["width"] / 2 < place_of(FAILING[0], picture(page))["x"]


def test_it_sorts_filters_and_pages(show):
    page = show(strip_findings(VALUES + [0.5] * 15, stiffeners=[1.2], pillars=[1.3]))
    assert ids(page)[:5] == ["5", "P1", "S1", "2", "4"]
    page.click("#page-next")
    assert ids(page)[-2:] == ["1", "3"]
    expect(page.locator("#page-text")).to_have_text("16\N{EN DASH}22 of 22")
    page.click("th[data-key=utilisation]")
    assert ids(page)[0] == "1"
    page.click("th[data-key=id]")
    page.select_option("#filter-status", label="fail")
    assert ids(page) == ["2", "5", "S1", "P1"]
    page.fill("#filter-least", "1.25")
    assert ids(page) == ["5", "P1"]
    page.click("#filter-clear")
    for text, found in (("s1", ["S1"]), ("LAMIN", ["3"]), ("no such", [])):
        page.fill("#filter-text", text)
        assert ids(page) == found


def test_names_stay_text(show):
    name = '</script><script>alert(1)</script><!-- <img src=x> =1+1 "Längsträger 甲板" {{ 1 }}'
    findings = strip_findings([1.1, np.nan], group=name, case=name, reason=name, warnings=[name])
    page = show(replace(findings, basis=replace(findings.basis, job_text=name, files=(name,))))
    page.locator("#members td.id").first.click()
    for where in (
        "#members",
        "#card",
        "#filter-group",
        "#filter-case",
        "#outcome",
        "#groups",
        "#coverage",
        "#basis pre",
    ):
        expect(page.locator(where)).to_contain_text(name)
    assert page.locator("script").count() == 2
    assert page.locator("img").count() == 0


def test_it_reads_without_javascript(show):
    page = show(strip_findings(VALUES), scripts=False)
    assert page.inner_text("#verdict").startswith("FAIL: 2 of 4 panels fail")
    assert page.locator("#worst td.id").all_inner_texts() == ["5", "2", "4", "1"]
    assert page.is_visible("#worst") and not page.is_visible("#members")


def test_the_table_works_without_webgl(show):
    page = show(strip_findings(VALUES), before="HTMLCanvasElement.prototype.getContext = () => null")
    expect(page.locator("#view-note")).to_contain_text("no WebGL")
    page.locator("#members td.id").first.click()
    expect(page.locator("#card h3")).to_contain_text("Panel 5")


def test_it_prints_the_view_as_an_image_and_cuts_no_table(show):
    page = show(strip_findings(VALUES, group="LONG_NAME_" * 12))
    picture(page)
    assert b"/Subtype /Image" in page.pdf()
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 688, "height": 900})  # A4 within its margins
    assert page.is_visible("#worst")
    assert page.evaluate("document.documentElement.scrollWidth") <= 688
