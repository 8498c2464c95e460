"""An exported view, opened from a file with no Python behind it."""

import numpy as np
from playwright.sync_api import expect

from inkwidgets import WarpSteps, Workbench
from support.browser import Visit
from support.shapes import SHAPES


def opened(browser, widget, path):
    widget.to_html(path)
    visitor, asked = Visit(browser, height=900), []
    visitor.page.on("request", lambda request: asked.append(request.url))
    visitor.page.on("pageerror", asked.append)
    visitor.page.goto(path.as_uri())
    return visitor, asked


def test_a_table_fills_step_by_step(browser, tmp_path):
    view = WarpSteps([1, 2, 3], [1, 3])
    visitor, asked = opened(browser, view, tmp_path / "warp.html")
    page, main = visitor.page, visitor.page.locator("main")
    expect(main).to_contain_text("D[0, 0] = cost[0, 0]")
    page.get_by_role("button", name="Next").click()
    expect(main).to_contain_text("D[0, 1] = ∞")
    page.keyboard.press("ArrowLeft")
    expect(main).to_contain_text("D[0, 0] = cost[0, 0]")
    assert (view.step.value, asked) == (0, [(tmp_path / "warp.html").as_uri()])
    visitor.context.close()


def test_tabs_open_and_a_hover_marks_every_picture(browser, tmp_path):
    hostile = "</script><img src=x>"
    bench = Workbench(SHAPES["7"], tabs=["Overview", "Match"])
    bench.model = bench.model.copy().teach([SHAPES["7"]], [hostile])
    visitor, asked = opened(browser, bench, tmp_path / "bench.html")
    page = visitor.page
    expect(page.locator(".ink-ranking code").first).to_have_text(hostile)
    page.locator(".ink-voter", has_text="elastic").click()
    expect(page.locator("main")).to_contain_text("Joined to the nearest")
    pad = page.locator("figure > svg").first
    link = pad.evaluate("e => JSON.parse(e.dataset.hover).links[0].points[3]")
    pad.hover(position={"x": link[0], "y": link[1]})
    marked = page.locator("figure:has(.ink-mark)")
    expect(marked).to_have_count(page.locator("figure").count())
    ring = [float(pad.locator(".ink-mark").get_attribute(name)) for name in ("cx", "cy")]
    np.testing.assert_allclose(ring, link[:2])
    page.screenshot(path=visitor.picture_path("export"))
    assert (bench.tab, len(asked)) == ("Overview", 1)
    visitor.context.close()
