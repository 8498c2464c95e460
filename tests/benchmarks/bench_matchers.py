"""The time of every matcher for one symbol, and of the features. Run it on a quiet machine.

It needs INKBENCH_DATA: the matchers hold all of CROHME's training symbols, and use one thread.
"""

import time

from results_matchers import UNPRUNED, both_ways, crohme, sample

import inkbench as ib
from inkbench.features import GlobalFeatures, HenningFeatures, PointFeatures, XieFeatures

SYMBOLS = {"elastic": 64, "greedy": 64, "deformable": 2}


def milliseconds(work, inks):
    work(inks[:1])
    with ib.threads(1):
        start = time.perf_counter()
        work(inks)
        return f"{1000 * (time.perf_counter() - start) / len(inks):.3g} ms"


def main():
    inks = sample(crohme("test2013"), 2048).inks
    print("| Work, for one symbol | Measured | Peer | Target |\n|---|---|---|---|")
    for name in UNPRUNED:
        unpruned, pruned = both_ways(name)
        print(f"| {name} | {milliseconds(unpruned.predict, inks[: SYMBOLS.get(name, 256)])} | | |")
        print(f"| {name}, pruned | {milliseconds(pruned.predict, inks[:256])} | | |", flush=True)
    for features in (XieFeatures, HenningFeatures, PointFeatures, GlobalFeatures):
        print(f"| {features.__name__} | {milliseconds(features().transform, inks)} | | |")


if __name__ == "__main__":
    main()
