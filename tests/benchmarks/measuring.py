"""What the benchmarks share. Run them on a machine that is doing nothing else."""

import os
import sys
import time
from pathlib import Path

import inkbench as ib

# The benchmarks drive browsers with the tests' own support code.
sys.path.insert(0, str(Path(__file__).parents[1]))


def seconds(work, repeats=5):
    """The best of several runs, after one that compiles and warms the caches."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def crohme(part):
    if "INKBENCH_DATA" not in os.environ:
        sys.exit("Set INKBENCH_DATA to the folder that holds crohme/train.zip.")
    return ib.read(Path(os.environ["INKBENCH_DATA"]) / "crohme" / f"{part}.zip")


def table(*names):
    """Print the head of a Markdown table, and return a function that prints a row."""

    def row(*cells):
        print("|", " | ".join(map(str, cells)), "|", flush=True)

    row(*names)
    row(*["---"] * len(names))
    return row
