"""Reading CROHME's training set, reading ten times the data, and browsing 85,802 samples."""

import resource
import sys
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

from measuring import crohme, seconds, table

import inkbench as ib


def once(work):
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


# First, so that the peak of the process is that of reading.
data, elapsed = once(lambda: crohme("train"))
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
    1 if sys.platform == "darwin" else 1024
)
row = table("Reading", "Samples", "Time", "Peak memory of the process")
row("CROHME's train.zip", f"{len(data):,}", f"{elapsed:.1f} s", f"{peak / 1e6:.0f} MB")

print()
row = table("Reading one file of", "500 samples", "5,000 samples", "Ratio")
with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
    for format in ("inkml", "unipen", "jsonl", "csv", "orcca"):
        times = []
        for copies in (1, 10):
            path = Path(folder) / f"{copies}.{format}"
            ib.write(sum([data[::171][:500]] * copies), path)
            times.append(seconds(partial(ib.read, path), 3 if copies == 1 else 2))
        row(format, *(f"{t * 1000:.0f} ms" for t in times), f"× {times[1] / times[0]:.1f}")


def browse():
    from inkbench.corpora import inspect
    from inkwidgets import CorpusBrowser, Workbench

    bench = Workbench()
    CorpusBrowser(data[:100], bench=bench, review=False).open_sample(
        1
    )  # Compiles, and loads the fonts.
    browser, elapsed = once(lambda: CorpusBrowser(data, bench=bench, review=False))
    row = table(f"With {len(data):,} samples", "Time in Python")
    row("Opening the corpus browser", f"{elapsed * 1000:.0f} ms")
    for name, work in {
        "Turning a page": browser._pages.next.click,
        "Opening a sample in the Workbench": lambda: browser.open_sample(50),
        "Excluding it": browser._edits.exclude.click,
        "Choosing a class": lambda: browser.show("x"),
        "That class, the strangest first": lambda: browser.show("x", order="strangest first"),
        "Every class, the strangest first": lambda: browser.show(order="strangest first"),
        "`inspect`": lambda: inspect(data),
    }.items():
        row(name, f"{once(work)[1] * 1000:,.0f} ms")
        assert not browser.error, browser.error


print()
browse()
