import re

import numpy as np
import pytest
from playwright.sync_api import expect

from inkbench.labels import to_unicode
from support.shapes import SHAPES, SMALL_PI

BENCH = "from inkwidgets import Workbench\nbench = Workbench()\nbench"


def test_mouse_pen_and_touch_each_get_the_right_candidate(lab):
    notebook = lab(BENCH)
    notebook.expect_best("\\alpha")
    # The first stroke replaces the sample; later drawings need Clear.
    for device, label in (("mouse", "3"), ("pen", "\\pi"), ("touch", "+")):
        strokes = SMALL_PI if device == "pen" else SHAPES[label]
        notebook.draw(strokes, device)
        notebook.expect_best(label)
        drawn = notebook.value("bench.ink.tolist()")
        assert list(map(len, drawn)) == list(map(len, strokes))
        assert (np.diff(np.concatenate(drawn)[:, 2]) >= 0).all()
        if device == "pen":
            assert drawn[0][3][3] == pytest.approx(0.7, abs=0.01)
        notebook.click("Clear")
        expect(notebook.page.locator(".ink-candidate")).to_have_count(0)
    notebook.click("Undo")
    notebook.expect_best("+")
    assert notebook.errors() == []


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_stages_and_match_show_their_work(lab, theme):
    notebook = lab(BENCH, color_scheme=theme)
    page = notebook.page
    notebook.expect_best("\\alpha")
    notebook.draw(SMALL_PI)
    notebook.expect_best("\\pi")
    notebook.click("Stages")
    notebook.expect_text("What changed: Resample")
    notebook.expect_text(re.compile(r"It placed \d+ new points"))
    assert notebook.value("bench.state.stage_changes") == {}
    notebook.expect_painted()
    notebook.screenshot(f"stages-{theme}")
    corner = "c => c.getContext('2d').getImageData(2, 2, 1, 1).data[0]"
    assert (page.locator(".ink-surface canvas").first.evaluate(corner) < 128) == (theme == "dark")

    before = page.locator(".ink-shape").all_inner_texts()
    page.get_by_role("button", name="Normalize size").click()
    notebook.expect_text("both are drawn at one size")
    page.get_by_label("This stage is on").click()
    notebook.expect_text("This stage is off.")
    assert page.locator(".ink-shape").all_inner_texts() != before
    notebook.click("Reset stages")
    notebook.expect_best("\\pi")

    notebook.click("Match")
    notebook.expect_text("Joined to the nearest π")
    second = page.locator(".ink-candidate").nth(1)
    second.click()
    notebook.expect_text(f"ranks “{to_unicode(second.get_attribute('data-label'))}”")
    page.locator(".ink-candidate").first.click()
    notebook.expect_text("Joined to the nearest π")

    pictures = page.locator(".ink-picture").locator("visible=true")
    x, y, origin = notebook.value("bench.view.board.children[0].children[1].layer.links[0]")[
        "points"
    ][5]
    pictures.first.hover(position={"x": x, "y": y})
    for marked in (pictures.nth(1), pictures.nth(2), page.locator(".ink-pad")):
        expect(marked.locator(".ink-mark").first).to_be_attached()
    assert notebook.value("bench.state.hover") == origin
    notebook.expect_painted()
    notebook.screenshot(f"match-{theme}")
    assert notebook.errors() == []
