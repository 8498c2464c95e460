"""Driving Inkbench in a real browser."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from playwright.sync_api import expect, sync_playwright

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # Without a graphics card, Chromium would emulate one, which is far slower than doing without.
    "--disable-gpu",
    "--disable-software-rasterizer",
    "--no-first-run",
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# The first answer in a fresh install waits for kernels to compile.
PATIENCE_MS = int(os.environ.get("INKBENCH_PATIENCE_MS", 120_000))
SCREENSHOTS = Path(
    os.environ.get("INKBENCH_SCREENSHOTS", Path(__file__).parents[2] / "screenshots")
)


def find_chromium():
    names = (os.environ.get("INKBENCH_BROWSER"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, filter(None, names))), None)


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE_MS // 2)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)


def find_firefox():
    names = (os.environ.get("INKBENCH_FIREFOX"), "firefox-esr", "firefox")
    return next(filter(None, map(shutil.which, filter(None, names))), None)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(command, address, folder, environment=None, log="server.log"):
    """Run a server of ours on loopback until the block ends."""
    log = folder / log
    with log.open("wb") as output:
        server = subprocess.Popen(
            command, cwd=folder, env=os.environ | (environment or {}), stdout=output, stderr=output
        )
    try:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(1200):
            assert server.poll() is None, log.read_text()
            try:
                direct.open(address, timeout=60).close()
                break
            except OSError:
                time.sleep(0.1)
        else:
            raise TimeoutError(f"{address} never answered:\n{log.read_text()}")
        yield server
    finally:
        server.terminate()
        try:
            server.wait(20)
        except subprocess.TimeoutExpired:
            server.kill()


@contextmanager
def app_server(folder, *options, prefix="", port=None):
    """``inkbench app``. Yields its address."""
    port = port or free_port()
    command = [sys.executable, "-m", "inkbench", "app", "--port", str(port), *options]
    address = f"http://127.0.0.1:{port}{prefix}/"
    # A lesson needs no token, and takes no visitor's place.
    with serving([*command, "--prefix", prefix], f"{address}lessons/01-first-tour", folder):
        yield address
    assert "Traceback" not in (folder / "server.log").read_text()


class Visit:
    """One browser window. Requests for other hosts get nowhere, and are listed in ``outside``."""

    def __init__(self, browser, width=1280, height=1300, **options):
        self.context = browser.new_context(
            viewport={"width": width, "height": height}, has_touch=True, **options
        )
        self.outside = []
        self.context.on("request", self._note_request)
        self.page = self.context.new_page()
        self.page.set_default_timeout(PATIENCE_MS)
        self.devtools = self.context.new_cdp_session(self.page)

    def _note_request(self, request):
        address = urlsplit(request.url)
        if address.scheme not in ("blob", "data") and address.hostname != "127.0.0.1":
            self.outside.append(request.url)

    def draw(self, strokes, device="mouse", pad=0, fit=True):
        """Write strokes that lie in the unit square, or with fit=False in the pad's pixels."""
        surface = self.page.locator(".ink-pad").nth(pad)
        surface.scroll_into_view_if_needed()
        box = surface.bounding_box()
        for stroke in strokes:
            points = np.array(stroke, dtype=float)[:, :2]
            if fit:
                points = (points - 0.5) * box["height"] * 0.6 + (
                    box["width"] / 2,
                    box["height"] / 2,
                )
            points = (points + np.array([box["x"], box["y"]])).tolist()
            self.pointer(device, "down", *points[0])
            for point in points[1:]:
                self.pointer(device, "move", *point)
            self.pointer(device, "up", *points[-1])

    def pointer(self, device, phase, x, y, force=0.7):
        if device == "touch":
            kind = {"down": "touchStart", "move": "touchMove", "up": "touchEnd"}[phase]
            touches = [] if phase == "up" else [{"x": x, "y": y, "force": force}]
            self.devtools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
            return
        kind = {"down": "mousePressed", "move": "mouseMoved", "up": "mouseReleased"}[phase]
        event = {"type": kind, "x": x, "y": y, "button": "left", "buttons": int(phase != "up")}
        event |= {"pointerType": device, "force": force, "clickCount": int(phase != "move")}
        self.devtools.send("Input.dispatchMouseEvent", event)

    def click(self, name):
        """Click the visible button with exactly this text, or a tab, by way of its group."""
        button = self.page.locator(".ink-widget").get_by_role("button", name=name, exact=True)
        tab = self.page.locator(".ink-tabs:visible").locator(f".ink-tab[data-tab={_css(name)}]")
        button.or_(tab).first.wait_for(state="attached")
        if not button.count():
            self.click(tab.first.get_attribute("data-question"))
        button.first.click()

    def download(self, kind):
        """Press one of the app's buttons, and return the file."""
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=f"Download {kind}").click()
        return started.value.path()

    def upload(self, path):
        self.page.locator("input[type=file]").set_input_files(path)

    def choose(self, menu, option):
        """Pick the option with this text from the visible menu with this name."""
        menus = self.page.get_by_label(menu, exact=True).and_(self.page.locator("select:visible"))
        menus.select_option(label=option)

    def expect_best(self, label):
        expect(self.page.locator(".ink-candidate").first).to_have_attribute("data-label", label)

    def expect_text(self, text):
        found = self.page.locator(".ink-widget").get_by_text(text).locator("visible=true")
        expect(found.first).to_be_visible()

    def errors(self):
        shown = self.page.locator(".ink-error, [data-mime-type$='stderr'], [data-mime-type$=error]")
        return [text for text in shown.all_inner_texts() if text.strip()]

    def expect_painted(self):
        """Wait until every visible canvas has something on it besides its background."""
        self.page.wait_for_timeout(100)
        canvases = self.page.locator(".ink-surface canvas").locator("visible=true")
        for canvas in canvases.element_handles():
            self.page.wait_for_function(_HAS_PAINT, arg=canvas, timeout=30_000)

    def screenshot(self, name):
        """Save the first widget as screenshots/NAME.png, for a person to look at."""
        self.page.wait_for_timeout(400)
        self.page.locator(".ink-widget").first.screenshot(path=self.picture_path(name))

    def picture_path(self, name):
        return SCREENSHOTS / f"{name}.png"


def _css(text):
    return json.dumps(text, ensure_ascii=False)


_HAS_PAINT = """canvas => {
    const image = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const pixels = new Uint32Array(image.data.buffer);
    return !canvas.isConnected || pixels.some(pixel => pixel !== pixels[0]);
}"""
