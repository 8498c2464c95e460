import numpy as np
from playwright.sync_api import expect

from support.shapes import SHAPES, arc

PAD = "from inkwidgets import Pad\npad = Pad()\npad"
DARK_PIXELS = """() => {
    const canvas = document.querySelector(".ink-surface canvas");
    if (!canvas?.width) return 0;
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, i) => i % 4 === 0 && red < 50 && data[i + 3] > 0).length;
}"""


def test_the_pad_keeps_every_point_whatever_happens(lab):
    notebook = lab(PAD, "print('\\n' * 200)", height=700, device_scale_factor=2, fresh=True)
    page = notebook.page
    notebook.expect_painted()

    spiral = arc(140, 120, 100, 80, 0, 700, 200)
    notebook.draw([spiral], fit=False)
    np.testing.assert_allclose(notebook.value("pad.ink.points.tolist()"), spiral, atol=0.1)
    canvas = page.locator(".ink-surface canvas")
    assert canvas.evaluate("c => c.width / c.getBoundingClientRect().width") >= 2

    # Released outside the pad: the stroke ends there, and moving back adds nothing.
    notebook.draw([[(200, 100), (270, 100), (400, 100)]], fit=False)
    page.locator(".ink-pad").hover()
    assert notebook.value("pad.ink.strokes[1][:, 0].round().tolist()") == [200, 270, 400]

    # The kernel stays busy until this test lets it go.
    release = notebook.folder / "release"
    wait = f"import os, time\nwhile not os.path.exists({str(release)!r}): time.sleep(0.02)"
    expect(page.locator(".ink-echo")).to_have_count(0)
    notebook.execute(wait, wait=False)
    notebook.draw(SHAPES["7"], "pen")
    expect(page.locator(".ink-echo")).to_be_visible()
    release.touch()
    expect(page.locator(".ink-echo")).to_have_count(0)
    assert notebook.value("len(pad.ink.strokes)") == 3

    top = page.locator(".ink-pad").bounding_box()["y"]
    page.locator(".ink-pad").hover()
    page.mouse.wheel(0, 120)
    page.wait_for_function(f"document.querySelector('.ink-pad').getBoundingClientRect().y < {top}")

    inked = page.evaluate(DARK_PIXELS)
    notebook.command("docmanager:save")
    page.reload()
    page.wait_for_function(f"({DARK_PIXELS})() > {0.9 * inked}")
    notebook.wait_for_kernel()
    notebook.draw(SHAPES["0"], "touch")
    assert notebook.value("len(pad.ink.strokes)") == 4
    assert inked > 1000


def test_a_resting_palm_does_not_draw_and_scribble_is_kept_out(lab):
    notebook = lab(PAD)
    notebook.expect_painted()
    pad = notebook.page.locator(".ink-pad")
    box = pad.bounding_box()

    def touch(kind, *radius):
        points = [{"x": box["x"] + 200 + r, "y": box["y"] + 200, "radiusX": r} for r in radius]
        notebook.devtools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    # A palm that lands wide, one that spreads, and one that the system takes back.
    for first, then, end in ((50, 55, "touchEnd"), (15, 50, "touchEnd"), (15, 35, "touchCancel")):
        touch("touchStart", first)
        touch("touchMove", then)
        touch(end)
    assert notebook.value("pad.ink is None")
    touch("touchStart", 15)  # It rests before the pen lands, and stays after it has left.
    notebook.draw(SHAPES["7"], "pen")
    touch("touchMove", 35)
    touch("touchEnd")
    touch("touchStart", 15)  # Between two strokes.
    touch("touchEnd")
    assert notebook.value("len(pad.ink.strokes)") == 1
    expect(notebook.page.locator(".ink-echo")).to_have_count(0)

    assert not pad.evaluate("e => e.dispatchEvent(new Event('touchmove', {cancelable: true}))")
    assert pad.evaluate("e => e.style.webkitUserSelect") == "none"
