"""The Net, Votes and Symbols tabs, a scribble, and the ``latex`` model, in the page."""

import numpy as np
from playwright.sync_api import expect

from support.shapes import SHAPES, arc, line

BENCH = """from inkwidgets import Workbench
bench = Workbench(tabs=["Net", "Votes", "Symbols"])
bench"""
SCRIBBLE = [line(*np.random.default_rng(3).random((14, 2)), count=3)]
NOT_EXISTS = [
    line((0.2, 0.15), (0.75, 0.15), (0.75, 0.85), (0.2, 0.85), count=6),
    line((0.25, 0.5), (0.75, 0.5), count=6),
    line((0.65, 0), (0.3, 1), count=6),
]
SMILE = [
    arc(0.5, 0.5, 0.5, 0.5, 90, 450, 20),
    *(line((x, 0.33), (x, 0.38), count=3) for x in (0.35, 0.65)),
    arc(0.5, 0.55, 0.25, 0.2, 200, 340, 8),
]


def look(notebook, name):
    notebook.expect_painted()
    notebook.screenshot(name)
    assert notebook.errors() == []


def test_the_tabs_show_why_math_answered_and_a_scribble_is_turned_down(lab):
    notebook = lab(BENCH)
    page = notebook.page
    notebook.expect_best("\\alpha")
    notebook.draw(SHAPES["3"])
    notebook.expect_best("3")
    notebook.expect_text("What spoke for and against 3")
    notebook.choose("Layer", "convolution 2")
    notebook.expect_text("Convolution 2 along the path")
    look(notebook, "net")
    notebook.choose("Network", "image network (cnn)")
    notebook.expect_text("The image network (cnn) ranks “3” first")

    notebook.click("Votes")
    notebook.expect_text("How the product rule decided")
    look(notebook, "votes")
    notebook.choose("Rule", "borda")
    notebook.expect_text("Each voter gives points by rank, times its weight. The answer is 3.")

    notebook.click("Symbols")
    expect(page.locator(".ink-known[aria-pressed=true]")).to_have_text("3")
    expect(page.get_by_text("Not recognised")).to_have_count(0)
    notebook.click("Clear")
    notebook.draw(SCRIBBLE)
    notebook.expect_text("Not recognised")
    look(notebook, "symbols-and-scribble")
    page.get_by_label("Find").fill("forall")
    expect(page.locator(".ink-known")).to_have_count(1)


def test_latex_candidates_have_a_picture_and_a_package(lab):
    notebook = lab(BENCH.replace("tabs=", 'model="latex", tabs='), width=800, color_scheme="dark")
    notebook.expect_text("What spoke for and against")
    # matplotlib can typeset the first; the second is shown as people draw it.
    for strokes, label, package in [
        (NOT_EXISTS, "\\nexists", "amssymb"),
        (SMILE, "\\smiley", "wasysym"),
    ]:
        notebook.click("Clear")
        notebook.draw(strokes)
        candidate = notebook.page.locator(f'.ink-candidate[data-label="\\{label}"]')
        expect(candidate).to_contain_text(package)
        expect(candidate.locator("svg path")).to_be_visible()
    look(notebook, "latex-net")
    notebook.click("Symbols")
    notebook.expect_text("This model knows 1,102 symbols")
    notebook.page.get_by_label("Find").fill("wasysym")
    notebook.expect_text("Matching")
    look(notebook, "latex-symbols")
