"""The whole Workbench as a newcomer meets it, on a desk, a tablet and a phone."""

import numpy as np
from playwright.sync_api import expect

from inkbench.labels import to_unicode
from inkwidgets.workbench import TABS
from support.shapes import arc, line

BENCH = "from inkwidgets import Workbench\nbench = Workbench()\nbench"
BASE_FIRST_2 = [
    line((0.15, 1), (0.9, 1), count=6),
    np.vstack([arc(0.5, 0.25, 0.3, 0.25, 160, -40, 12), line((0.73, 0.41), (0.15, 1), count=6)]),
]
# What each tab must say of the class, besides its line on the vote.
SAYS = {
    "Overview": "belief in {}",
    "Features": "The nearest template of “{}”",
    "Elements": "The nearest {}, for comparison",
    "VQ": "The one that “{}” expects least",
    "Match": "Joined to the nearest {}",
    "Pruning": "“{}”",
    "HMM": "The ink in the states of {},",
    "Net": "What spoke for and against {}",
    "Votes": "the shape of “{}”",
    "Compare": "The highlighted “{}”",
    "Allomorphs": "of writing {}",
    "Training": "of “{}”",
}
WITH_A_VOTER = {"Stages", *SAYS} - {"Overview", "Votes", "Compare"}
HIGHLIGHTED = ".ink-candidate[aria-pressed=true]"


def expect_explained(notebook, tab, label):
    notebook.click(tab)
    notebook.execute("")
    view, sign = notebook.page.locator(".ink-page > .ink-widget:visible"), to_unicode(label)
    expect(view).to_contain_text(SAYS.get(tab, "").format(sign))
    if tab != "Overview":
        expect(view.locator(".ink-vote")).to_contain_text(f"ranks “{sign}”")
    if tab in WITH_A_VOTER:
        expect(view.locator(".ink-vote")).to_contain_text("Its vote counts for")
    assert notebook.page.locator(".ink-stand-in").count() == 0, tab
    assert notebook.errors() == [], tab


def test_every_tab_explains_the_highlighted_class_of_a_2_drawn_base_first(lab):
    notebook = lab(BENCH, width=1400)
    page = notebook.page
    notebook.expect_best("\\alpha")
    notebook.draw(BASE_FIRST_2)
    notebook.expect_text("2 strokes")
    notebook.execute("")
    best = notebook.value("bench.candidates[0].label")
    expect(page.locator(HIGHLIGHTED)).to_have_attribute("data-label", best)
    expect(page.locator(".ink-shape")).to_have_count(5)
    for tab in TABS:
        expect_explained(notebook, tab, best)

    other = page.locator(".ink-shape").nth(2).locator(".ink-candidate").last
    other.click()
    expect(other).to_have_attribute("aria-pressed", "true")
    for tab in ("Match", "HMM", "Net", "Overview"):
        expect_explained(notebook, tab, other.get_attribute("data-label"))
    page.locator(".ink-voter", has_text="image network").click()
    notebook.expect_text("The image network (cnn) ranks")

    notebook.click("HMM")
    for width, height in ((820, 1180), (390, 844)):
        page.set_viewport_size({"width": width, "height": height})
        notebook.expect_painted()
        notebook.screenshot(f"hmm-{width}")
        pad = page.locator(".ink-pad").bounding_box()
        picture = page.locator(".ink-picture:visible").first.bounding_box()
        assert picture["y"] + picture["height"] - pad["y"] < height - 50
        assert page.locator(".ink-widget").first.evaluate("e => e.scrollWidth <= e.clientWidth + 4")


def test_a_finger_reaches_the_baseline_the_help_and_the_marks(lab):
    notebook = lab(BENCH, width=820)
    page = notebook.page
    notebook.expect_best("\\alpha")
    page.get_by_label("Baseline").tap()
    notebook.expect_text("A sample was not written on these lines")
    baseline, x_height = notebook.value("bench.pad.rules")
    for label, height in (("c", x_height), ("C", 1.8 * x_height)):
        notebook.click("Clear")
        expect(page.locator(".ink-candidate")).to_have_count(0)
        stroke = arc(140, baseline - height / 2, height * 0.42, height / 2, 50, 310, 16)
        notebook.draw([stroke], "touch", fit=False)
        notebook.expect_best(label)
    expect(page.locator(".ink-shape").first.locator("[data-label=c]")).to_be_visible()
    page.locator(".ink-step", has_text="Size and place").tap()
    notebook.expect_text("How size and place voted")

    term = page.locator(".ink-term:visible").first
    term.tap()
    assert "Lesson" in term.evaluate("e => getComputedStyle(e, '::after').content")
    notebook.click("Help")
    address = page.locator(".ink-help a:visible").first.evaluate("a => a.href")
    assert (notebook.folder / address.partition("/tree/")[2]).is_file()

    notebook.click("Match")
    notebook.expect_text("Joined to the nearest C")
    link = notebook.value("bench.view.board.children[0].children[1].layer.links[0]")
    x, y, _ = link["points"][5]
    page.locator(".ink-picture:visible").first.tap(position={"x": x, "y": y})
    expect(page.locator(".ink-pad .ink-mark")).to_have_count(1)

    notebook.choose("Only", "digits")
    expect(page.locator(".ink-candidate[data-label=C]")).to_have_count(0)
    assert all(label.isdigit() for label, _ in notebook.value("bench.candidates"))
    assert notebook.errors() == []
