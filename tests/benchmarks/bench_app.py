"""The web app with a class of light clients, who each draw a symbol every 10 s. It needs Linux.

python tests/benchmarks/bench_app.py [VISITORS]

The clients share the cores with the server. An answer is right if it is what the model says of
that visitor's own ink.
"""

import asyncio
import re
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from measuring import table

import inkbench as ib
from support.browser import free_port, serving
from support.light_visitor import LightVisitor
from support.shapes import SHAPES

VISITORS, ROUNDS, PAUSE = int(sys.argv[1]) if sys.argv[1:] else 60, 6, 10
# Bokeh keeps a closed page's session for 15 s, in case its visitor comes back.
EXPIRY = 20
SYMBOLS = [SHAPES[label] for label in ["3", "+", "=", "7", "\\lt"]]
ANSWERS = ib.load("math").predict(SYMBOLS)
port = free_port()
address = f"http://127.0.0.1:{port}/"
command = [sys.executable, "-m", "inkbench", "app", "--port", str(port)]


def memory(server, key):
    status = Path(f"/proc/{server.pid}/status").read_text()
    return f"{int(re.search(key + r':.*?([0-9]+)', status)[1]) / 1024:.0f} MB"


async def write(visitor, number, start):
    results, delay = [], np.random.default_rng(number).uniform(0, PAUSE)
    for turn in range(ROUNDS):
        await asyncio.sleep(start + turn * PAUSE + delay - time.perf_counter())
        symbol = (number + turn) % len(SYMBOLS)
        results.append((await visitor.draw(SYMBOLS[symbol]), visitor.best == ANSWERS[symbol]))
    return results


async def lesson(row, server):
    crowd, start = [LightVisitor(address) for _ in range(VISITORS)], time.perf_counter()
    await asyncio.gather(*(visitor.arrive() for visitor in crowd))
    row(f"{VISITORS} arrive at once; the last is in after", f"{time.perf_counter() - start:.0f} s")
    start = time.perf_counter()
    each = await asyncio.gather(*(write(visitor, n, start) for n, visitor in enumerate(crowd)))
    waits, right = np.concatenate(each).T
    row("Right answers", f"{right.sum():.0f} of {len(right)}")
    row("Pen up to the last picture, median", f"{np.median(waits):.2f} s")
    row("The slowest twentieth", f"{np.percentile(waits, 95):.2f} s")
    row("The server's peak memory", memory(server, "VmHWM"))
    for visitor in crowd:
        visitor.leave()
    await asyncio.sleep(EXPIRY)
    crowd = [LightVisitor(address) for _ in range(VISITORS)]
    await asyncio.gather(*(visitor.arrive() for visitor in crowd))
    row("Its peak once they have left, and as many others have come", memory(server, "VmHWM"))


with (
    tempfile.TemporaryDirectory() as home,
    serving(command, f"{address}lessons/01-first-tour", Path(home)) as server,
):
    asyncio.run(lesson(table("Work", "Measured"), server))
