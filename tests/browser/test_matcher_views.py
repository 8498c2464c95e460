"""The Features, Pruning and Compare tabs, and the Match tab of every matcher."""

from playwright.sync_api import expect

from support.shapes import SHAPES, arc, line

BENCH = """import inkbench as ib
from inkwidgets import Workbench
data = ib.practice_ink([*"0368+", "\\\\alpha", "\\\\pi"], each=8)
model = ib.make("elastic").fit(data.inks, data.labels)
bench = Workbench(model=model, data=data, tabs=["Features", "Pruning", "Compare", "Match"])
bench"""
# A progress bar may be gone before a test can look, so the page notes each one that it shows.
WATCH_PROGRESS = """new MutationObserver(() => {
    const bar = document.querySelector(".ink-busy progress");
    if (bar) window.lastProgress = bar.parentElement.textContent.trim();
}).observe(document.body, {childList: true, subtree: true})"""
MATCHES = {
    "greedy": "Greedy path and best path",
    "chaincode": "The chain codes, aligned",
    "stroke-features": "Each feature's share of the distance",
    "direction-element": "Their difference",
    "deformable": "The nearest π, after step 3",
    "subspace": "Rebuilt from 14 components of π",
}


def slide(notebook, name, key):
    slider = notebook.page.locator(".widget-slider", has_text=name).locator("visible=true")
    slider.get_by_role("slider").press(key)


def look(notebook, name):
    notebook.expect_painted()
    notebook.screenshot(name)
    assert notebook.errors() == []


def test_features_pruning_and_compare_follow_the_ink_and_their_controls(lab):
    notebook = lab(BENCH, width=800, height=1900, color_scheme="dark")
    notebook.expect_best("\\alpha")
    notebook.draw([arc(0.4, 0.5, 0.3, 0.45, 90, 435), line((1.1, 0.2), (0.45, 0.5), (1.1, 0.8))])
    notebook.expect_text("1 cusp, 2 crossings")
    notebook.expect_text("1 loop")
    look(notebook, "features-xie")
    slide(notebook, "Cusp: angle", "Home")
    notebook.expect_text("0 cusps, 2 crossings")
    notebook.click("Reset thresholds")
    notebook.expect_text("1 cusp, 2 crossings")
    notebook.choose("Features", "Henning and Thoma")
    notebook.choose("Along the path", "speed")
    notebook.expect_text("The speed along the path")
    look(notebook, "features-thoma")

    notebook.click("Pruning")
    notebook.click("Clear")
    notebook.draw(SHAPES["3"])
    notebook.expect_text("“3” survives")
    notebook.choose("Explain", "+")
    notebook.expect_text("“+” was pruned: the")
    look(notebook, "pruning-xie")
    notebook.choose("Pruner", "MacLean's shortlist")
    notebook.expect_text("the stroke features rule removed its last prototype")
    notebook.choose("Explain", "the best candidate")

    notebook.click("Compare")
    notebook.expect_text("All 4 answer “3”")
    notebook.page.get_by_label("chaincode", exact=True).click()
    notebook.expect_text("All 5 answer “3”")
    expect(notebook.page.get_by_text("ms. It knows 7 symbols")).to_have_count(2)
    look(notebook, "compare")


def test_each_matcher_trains_when_picked_and_explains_itself(lab):
    notebook = lab(BENCH + '\nbench.tab = "Match"\nbench')
    notebook.expect_best("\\alpha")
    notebook.draw(SHAPES["\\pi"])
    notebook.page.evaluate(WATCH_PROGRESS)
    for name, title in MATCHES.items():
        notebook.page.evaluate("window.lastProgress = null")
        notebook.choose("Model", f"train {name}")
        notebook.expect_text(title)
        notebook.expect_best("\\pi")
        assert notebook.page.evaluate("window.lastProgress"), name
        look(notebook, f"match-{name}")
    expect(notebook.page.locator(".widget-readout").locator("visible=true")).to_have_text("14")
    slide(notebook, "Components", "ArrowLeft")
    notebook.expect_text("Rebuilt from 13 components of π")
