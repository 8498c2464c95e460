"""From the pen, a slider and a hover to the redrawn page, in JupyterLab and headless Chromium.

Name some tabs to measure only those.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from measuring import table

from inkwidgets.workbench import TABS
from support.browser import chromium
from support.lab import Notebook, lab_server
from support.shapes import SHAPES

STROKES = 20
# The page is redrawn once the last canvas has been painted and the last text has changed.
WATCH = """() => {
    const touch = () => window.redrawn = performance.now();
    const context = CanvasRenderingContext2D.prototype;
    for (const name of ["stroke", "fill", "drawImage"]) {
        const original = context[name];
        context[name] = function (...values) { touch(); return original.apply(this, values); };
    }
    const echo = change => change.target.matches?.(".ink-pad");
    new MutationObserver(changes => changes.every(echo) || touch())
        .observe(document.querySelector(".ink-widget"), {subtree: true, childList: true});
    for (const name of ["pointerup", "pointermove", "keydown"]) {
        addEventListener(name, () => window.acted = performance.now(), true);
    }
}"""


def wait(notebook, action):
    action()
    notebook.page.wait_for_timeout(400)  # Asking the page sooner would compete with the redraw.
    notebook.execute("")  # It returns once the kernel has dealt with everything before it.
    notebook.page.wait_for_function("performance.now() - Math.max(redrawn, acted) > 120")
    return notebook.page.evaluate("redrawn - acted")


def summary(times):
    return [f"{value:.0f} ms" for value in np.percentile(times, (50, 95))]


def pen_up(notebook, label):
    # A sample is replaced by the next stroke, so each answer is to one whole symbol.
    notebook.execute("bench.state.sample = bench.ink; bench.pad.offer(bench.ink)")
    return wait(notebook, lambda: notebook.draw([SHAPES[label][0][::3]]))


with (
    tempfile.TemporaryDirectory() as home,
    lab_server(Path(home)) as server,
    chromium() as browser,
):
    notebook = Notebook(browser, server)
    notebook.run("from inkwidgets import Workbench\nbench = Workbench()\nbench")
    notebook.expect_painted()
    page = notebook.page
    page.evaluate(WATCH)
    row = table("From … to the redraw", "Median", "Slowest twentieth")
    for tab in sys.argv[1:] or TABS:
        notebook.click(tab)
        times = [pen_up(notebook, "037"[k % 3]) for k in range(STROKES + 1)]
        row(f"Pen up, {tab} open", *summary(times[1:]))

    notebook.click("Stages")
    page.get_by_role("button", name="Resample").click()
    page.wait_for_timeout(1000)
    page.locator(".noUi-handle").locator("visible=true").last.focus()
    presses = [wait(notebook, lambda: page.keyboard.press("ArrowRight")) for _ in range(STROKES)]
    row("A stage's slider", *summary(presses))

    notebook.click("Match")
    page.wait_for_timeout(1000)
    box = page.locator(".ink-picture").locator("visible=true").nth(2).bounding_box()
    places = [(box["x"] + 80 + 10 * k, box["y"] + 100) for k in range(STROKES)]
    hovers = [wait(notebook, lambda place=place: page.mouse.move(*place)) for place in places]
    row("A hover, marked in every picture", *summary(hovers))
    notebook.close()
