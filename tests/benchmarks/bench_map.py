"""The map of CROHME's training set in JupyterLab. With --whole, wait for it to settle too."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from bench_parquet import kept
from measuring import crohme, table

from support.browser import chromium
from support.lab import Notebook, lab_server
from support.maps import lasso

# From the pen's release to the frame after the one that has the new gallery.
WATCH = """() => {
    window.answered = new Promise(done => addEventListener("pointerup", ({timeStamp}) => {
        new MutationObserver(() => requestAnimationFrame(() => setTimeout(
            () => done(performance.now() - timeStamp)
        ))).observe(document.querySelector(".ink-gallery"), {childList: true});
    }, {once: true, capture: true}));
}"""


def lassos(page):
    box, times = page.locator(".ink-map canvas").bounding_box(), []
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    for turn in range(7):
        page.evaluate(WATCH)
        reach = 150 if turn % 2 else 30
        lasso(page, (x - reach, y - reach), (x + reach, y + reach))
        times.append(page.evaluate("window.answered"))
        page.wait_for_timeout(300)
    return f"{statistics.median(times):.0f} ms; {max(times):.0f} ms"


path = kept("crohme", lambda: crohme("train"))
row = table("With 85,802 symbols", "Time")
with tempfile.TemporaryDirectory() as home, chromium() as browser, lab_server(Path(home)) as server:
    window = Notebook(browser, server).run("pass")
    page = window.page
    window.value("0")
    started = time.perf_counter()
    cell = f"from inkwidgets import CorpusBrowser\nCorpusBrowser({str(path)!r}, review=False)"
    page.locator(".jp-Cell .cm-content").first.fill(cell)
    window.command("notebook:run-all-cells")
    page.locator(".ink-map[data-zoom]").wait_for()
    row("The first map, from a new kernel, by Parquet", f"{time.perf_counter() - started:.1f} s")
    window.expect_text("Refining the map")
    row("A lasso while it refines: median; worst of 7", lassos(page))
    if "--whole" in sys.argv:
        page.locator(".ink-widget progress").wait_for(state="detached", timeout=1_500_000)
        row("Until it has settled", f"{time.perf_counter() - started:.0f} s")
        row("A lasso then", lassos(page))
    window.screenshot("corpus-map-crohme")
    assert not window.errors() and not window.outside
    window.close()
