from playwright.sync_api import expect

from support.shapes import SHAPES

IMPORTS = "from inkbench.hmm import HMM\nfrom inkwidgets import LBGSteps, TrellisSteps, WarpSteps"
TOY = "HMM([1, 0], [[0.5, 0.5], [0, 1]], [[0.9, 0.1], [0.2, 0.8]])"


def test_a_lecturer_steps_forwards_and_backwards_and_draws(lab):
    notebook = lab(IMPORTS, "view = WarpSteps([0, 3, 3, 5], [0, 1, 3, 4])\nview")
    notebook.expect_painted()
    for name in ("Next ▶", "Next ▶", "Next ▶", "◀ Back"):
        notebook.click(name)
    expect(notebook.page.locator(".widget-readout")).to_have_text("2")
    notebook.execute("view.step.value = 10")
    notebook.screenshot("steps-warping")

    for name, view, step in [
        ("trellis", f"TrellisSteps({TOY}, [0, 0, 1])", 5),
        ("lbg", "LBGSteps([1, 2, 3, 4, 8, 24])", 6),
    ]:
        notebook.run(f"view = {view}\nview.step.value = {step}\nview").expect_painted()
        notebook.screenshot(f"steps-{name}")

    notebook.run("view = WarpSteps(fill=lambda costs: costs.cumsum(axis=0))\nview").expect_painted()
    notebook.draw(SHAPES["3"])
    notebook.expect_best("3")
    notebook.expect_text("ran, and is wrong here")
    notebook.screenshot("steps-own-ink")
    assert notebook.errors() == []
