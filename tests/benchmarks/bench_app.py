"""The web app's memory over 50 page loads, and ten visitors drawing at once. It needs Linux.

For a longer run, give the counts of loads at which to read the memory: ``bench_app.py 130 170``.
"""

import re
import sys
import tempfile
import time
from pathlib import Path

from measuring import table

from support.browser import Visit, chromium, free_port, serving
from support.shapes import SHAPES

# Bokeh keeps a closed page's session for 15 s, in case its visitor comes back.
EXPIRY = 20
READINGS = [int(count) for count in sys.argv[1:]] or [10, 30, 50]
port = free_port()
address = f"http://127.0.0.1:{port}/"
command = [sys.executable, "-m", "inkbench", "app", "--port", str(port)]


def memory(server):
    time.sleep(EXPIRY)
    status = Path(f"/proc/{server.pid}/status").read_text()
    return f"{int(re.search(r'VmRSS:.*?([0-9]+)', status)[1]) / 1024:.0f} MB"


def arrive(visitor):
    visitor.page.goto(address)
    visitor.expect_best("\\alpha")


with (
    tempfile.TemporaryDirectory() as home,
    serving(command, address, Path(home)) as server,
    chromium() as browser,
):
    row, visitor = table("Work", "Measured"), Visit(browser)
    for load in range(1, max(READINGS) + 1):
        arrive(visitor)
        if load in READINGS:
            visitor.page.goto("about:blank")
            row(f"Memory after {load} page loads", memory(server))

    crowd = [(Visit(browser), label) for label in ["3", "+", "=", "\\pi", "\\lt"] * 2]
    for visitor, _ in crowd:
        arrive(visitor)
    for k in range(3):
        for visitor, label in crowd:
            visitor.draw([stroke[::3] for stroke in SHAPES[label][k : k + 1]])
    for visitor, label in crowd:
        visitor.expect_best(label)
    row("Visitors connected at once, each with their own right answer", len(crowd))
