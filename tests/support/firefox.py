"""A stock Firefox, driven by Mozilla's Marionette. Playwright needs a patched one."""

import base64
import json
import subprocess
import time
from contextlib import contextmanager

import numpy as np
from marionette_driver.marionette import Marionette

from support.browser import PATIENCE_MS, SCREENSHOTS, find_firefox, free_port

# Marionette switches off updates and telemetry. Whatever else is not on loopback gets no address.
_PREFERENCES = {"network.proxy.type": 0, "network.dns.disabled": True, "fission.autostart": False}
# The app's widgets lie in shadow roots, which querySelectorAll does not enter.
_HELPERS = """
const within = (root) => [...root.querySelectorAll("*")]
    .flatMap((e) => (e.shadowRoot ? [e, ...within(e.shadowRoot)] : [e]));
const all = (css) => within(document).filter((e) => e.matches(css) && e.checkVisibility());
const painted = (canvas) => {
    const image = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const pixels = new Uint32Array(image.data.buffer);
    return pixels.some((pixel) => pixel !== pixels[0]);
};
"""


@contextmanager
def firefox(profile):
    port = free_port()
    preferences = _PREFERENCES | {"marionette.port": port}
    lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in preferences.items())
    (profile / "user.js").write_text("".join(lines))
    command = [find_firefox(), "--headless", "--marionette", "--no-remote", "--profile", profile]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        driver = Marionette("127.0.0.1", port=port)
        driver.raise_for_port(timeout=PATIENCE_MS / 1000)
        driver.start_session()
        driver.set_window_rect(width=1280, height=1300)
        yield Window(driver)
    finally:
        process.terminate()
        process.wait(60)


class Window:
    def __init__(self, driver):
        self.driver = driver

    def value(self, expression):
        return self.driver.execute_script(f"{_HELPERS} return {expression}", sandbox=None)

    def wait(self, expression):
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not (value := self.value(expression)):
            assert time.monotonic() < deadline, expression
            time.sleep(0.15)
        return value

    def box(self, css):
        return self.wait(f"all({json.dumps(css)})[0]?.getBoundingClientRect().toJSON()")

    def trace(self, points, device="mouse", press=True):
        chain = self.driver.actions.sequence("pointer", device, {"pointerType": device})
        for number, (x, y) in enumerate(np.rint(points).astype(int).tolist()):
            chain.pointer_move(x, y, duration=0)
            if press and not number:
                chain.pointer_down()
        (chain.pointer_up() if press else chain).perform()

    def draw(self, strokes, device="mouse"):
        """Write strokes that lie in the unit square."""
        box = self.box(".ink-pad")
        middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for stroke in strokes:
            self.trace((np.array(stroke)[:, :2] - 0.5) * box["height"] * 0.6 + middle, device)

    def click(self, name):
        """A button with this text, or a tab by way of its group."""
        wanted = json.dumps(name, ensure_ascii=False)
        tab = f"within(document).find(e => e.matches('.ink-tab') && e.dataset.tab === {wanted})"
        button = f"all('button').find(e => e.textContent.trim() === {wanted})"
        self.wait(f"(e => e && (e.click(), true))({tab} ?? {button})")

    def expect_best(self, label):
        self.wait(f"all('.ink-candidate')[0]?.dataset.label === {json.dumps(label)}")

    def expect_text(self, text):
        self.wait(f"all('.ink-widget').some(e => e.innerText.includes({json.dumps(text)}))")

    def expect_painted(self):
        self.wait("all('.ink-surface canvas').every(painted)")

    def errors(self):
        return self.value("all('.ink-error').map(e => e.innerText.trim()).filter(Boolean)")

    def screenshot(self, name):
        SCREENSHOTS.mkdir(exist_ok=True)
        (SCREENSHOTS / f"{name}.png").write_bytes(base64.b64decode(self.driver.screenshot()))
