"""Record the manual's pictures from the real widgets, on generated ink."""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image

import inkbench as ib
from inkbench.preprocess import Smooth
from inkwidgets.workbench import TABS
from support.browser import Visit, chromium, free_port, serving
from support.lab import Notebook, lab_server

IMAGES = Path(__file__).parents[2] / "docs" / "images"
WINDOW = {"width": 1200, "height": 2100}
OTHER_WIDGETS = {
    "formula-pad": r"FormulaPad(practice_formula(r'\frac{x^2 + 3}{\sqrt{7}} = y_1'))",
    "line-pad": "LinePad()",
    "corpus-browser": "CorpusBrowser(ib.practice_ink())",
    "collector": "Collector('collected.jsonl', ['x', 'y', r'\\alpha'], writer='first')",
    "error-explorer": "ErrorExplorer()",
}


def shot(element):
    return Image.open(io.BytesIO(element.screenshot())).convert("RGB")


def save(picture, name):
    picture.quantize(128, dither=Image.Dither.NONE).save(IMAGES / f"{name}.png", optimize=True)


def settle(notebook):
    notebook.execute("")
    notebook.expect_painted()
    notebook.page.evaluate("document.activeElement.blur()")
    notebook.page.wait_for_timeout(700)
    assert notebook.errors() == []


def generated(label):
    """Practice ink in the unit square."""
    ink = Smooth(radius=3)(ib.practice_ink([label], each=1).inks[0])
    low, high = ink.points.min(axis=0), ink.points.max(axis=0)
    return [(stroke - (low + high) / 2) / (high - low).max() * 1.15 + 0.5 for stroke in ink.strokes]


def animation(notebook, bench):
    frames = []

    def keep(milliseconds):
        frames.append((shot(bench), milliseconds))

    notebook.click("Clear")
    settle(notebook)
    keep(500)
    box = notebook.page.locator(".ink-pad").bounding_box()
    for stroke in generated("\\beta"):
        points = (stroke - 0.5) * box["height"] * 0.6
        points += (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        notebook.pointer("pen", "down", *points[0])
        for number, point in enumerate(points[1:]):
            notebook.pointer("pen", "move", *point)
            if number % 6 == 0:
                keep(80)
        notebook.pointer("pen", "up", *points[-1])
    for tab in ("Overview", "Match", "VQ", "HMM", "Net", "Votes"):
        notebook.click(tab)
        settle(notebook)
        keep(2400)
    pictures, durations = zip(*frames, strict=True)
    pages = [Image.new("RGB", (pictures[0].width, 820), "white") for _ in pictures]
    for page, picture in zip(pages, pictures, strict=True):
        page.paste(picture)
    first, *rest = (page.quantize(96, dither=Image.Dither.NONE) for page in pages)
    first.save(
        IMAGES / "workbench.gif", save_all=True, append_images=rest, duration=durations, loop=0
    )


def in_jupyterlab(browser, home):
    with lab_server(home) as server:
        notebook = Notebook(browser, server, **WINDOW)
        notebook.run("import inkbench as ib\nfrom inkwidgets import *\nWorkbench()")
        bench = notebook.page.locator(".ink-widget").first
        animation(notebook, bench)
        for tab in TABS:
            notebook.click(tab)
            settle(notebook)
            view = notebook.page.locator(".ink-page > .ink-widget").locator("visible=true")
            if tab == "Overview":
                save(shot(bench), "workbench")
            else:
                save(shot(view), f"view-{tab.lower().replace(' ', '-')}")
        notebook.close()
        notebook = Notebook(browser, server, **WINDOW)
        imports = "import inkbench as ib\nfrom inkwidgets import *\nfrom inkbench.formula import *"
        notebook.run(imports, *OTHER_WIDGETS.values())
        settle(notebook)
        outputs = notebook.page.locator(".jp-OutputArea-output > .ink-widget")
        for name, output in zip(OTHER_WIDGETS, outputs.all(), strict=True):
            save(shot(output), name)
        notebook.close()


def in_the_app(browser, home):
    port = free_port()
    command = [sys.executable, "-m", "inkbench", "app", "--port", str(port)]
    with serving(command, f"http://127.0.0.1:{port}/", home):
        visitor = Visit(browser, width=1060, height=820)
        visitor.page.goto(f"http://127.0.0.1:{port}/")
        visitor.click("Match")
        visitor.expect_text("Joined to the nearest")
        visitor.expect_painted()
        visitor.page.wait_for_timeout(700)
        save(shot(visitor.page), "app")


with tempfile.TemporaryDirectory() as folder, chromium() as launched:
    in_jupyterlab(launched, Path(folder))
    in_the_app(launched, Path(folder))
