"""The Elements, VQ, HMM, Training and Allomorphs tabs, on ink drawn in the page."""

import pytest
from playwright.sync_api import expect

from support.shapes import SHAPES

BENCH = """from inkwidgets import Workbench
bench = Workbench(model="math/hmm", tabs=["Elements", "VQ", "HMM", "Training", "Allomorphs"])
bench"""


def drawn(lab, label, **window):
    notebook = lab(BENCH, height=3000, **window)
    notebook.expect_best("\\alpha")
    notebook.draw(SHAPES[label])
    notebook.expect_best(label)
    return notebook


def pictures(notebook):
    return notebook.page.locator(".ink-picture").locator("visible=true")


def place_of(notebook, scene, point):
    """Where a point of the ink is in one picture, and its origin."""
    layer = f"bench.view.board.children[{scene}].children[1].layer"
    x, y, origin = notebook.value(f"{layer}.links[0]['points'][{point}]")
    return {"x": x, "y": y}, origin


def expect_shared_hover(notebook, others):
    """Hovering over the ink draws one mark over each of the other pictures."""
    notebook.page.mouse.move(0, 0)
    place, origin = place_of(notebook, 0, 20)
    pictures(notebook).first.hover(position=place)
    notebook.page.wait_for_timeout(400)
    assert notebook.value("bench.state.hover") == pytest.approx(origin, abs=1)
    for scene in others:
        expect(pictures(notebook).nth(scene).locator(".ink-mark")).to_have_count(1)


def look(notebook, name):
    notebook.expect_painted()
    notebook.screenshot(name)
    assert notebook.errors() == []


def test_each_tab_shows_the_drawn_symbol(lab):
    notebook = drawn(lab, "\\pi")

    notebook.expect_text("The ink in 10 elements")
    notebook.page.get_by_role("slider").locator("visible=true").first.press("ArrowRight")
    notebook.expect_text("The ink in 11 elements")
    expect_shared_hover(notebook, [1, 3])
    look(notebook, "elements")
    notebook.choose("Cut by", "curvature")
    notebook.expect_text("The alphabet of 13 elements")
    look(notebook, "elements-curvature")

    notebook.click("VQ")
    notebook.expect_text("256 cells")
    notebook.expect_text("The small dots are generated practice ink")
    expect_shared_hover(notebook, [1])
    notebook.expect_text("point 20 is in cell")
    look(notebook, "vq")
    for size in (128, 64, 32, 16):
        notebook.click("◂ Fewer codes")
        notebook.expect_text(f"of the {size}.")
    notebook.page.get_by_label("PCA").click()
    expect(notebook.page.get_by_label("Plot")).to_be_disabled()
    look(notebook, "vq-pca")

    notebook.click("HMM")
    notebook.expect_text("The ink in the states of π")
    pictures(notebook).first.click(position=place_of(notebook, 0, 0)[0])
    notebook.expect_text("What state 0 expects")
    expect_shared_hover(notebook, [1, 3])
    look(notebook, "hmm")
    notebook.choose("Explain", "8")
    notebook.expect_text("Where 8 gains and loses against π")
    notebook.expect_text("In all 8 trails by")
    look(notebook, "hmm-losing")
    notebook.choose("Explain", "the best candidate")

    notebook.click("Training")
    notebook.expect_text("generated practice ink")
    notebook.choose("Start", "uniform")
    notebook.page.get_by_role("slider").locator("visible=true").first.press("Home")
    notebook.expect_text("This ink at the start")
    notebook.page.get_by_role("slider").locator("visible=true").first.press("ArrowRight")
    notebook.expect_text("This ink after iteration 1")
    look(notebook, "training")

    notebook.click("Allomorphs")
    notebook.expect_text("ways of writing π")
    pictures(notebook).first.click(position={"x": 170, "y": 60})
    notebook.expect_text("The model writes way 1")
    look(notebook, "allomorphs")
    notebook.choose("Ways", "found in the data")
    notebook.expect_text("Clusters of 24 samples of “π”")
    notebook.page.get_by_label("Writers' habits").click()
    look(notebook, "allomorphs-data")


def test_winklers_model_shows_three_streams_and_their_grids(lab):
    notebook = drawn(lab, "\\pi", color_scheme="dark", width=800)
    notebook.click("HMM")
    notebook.choose("Show", "Winkler's three streams")
    for stream in ("On-line", "Columns", "Rows"):
        notebook.expect_text(f"{stream} stream of π")
    notebook.choose("Stream", "rows")
    notebook.expect_text("The log-likelihood of each row")
    expect_shared_hover(notebook, [1, 2, 4])
    look(notebook, "hmm-winkler")
