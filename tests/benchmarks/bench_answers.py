"""How long people wait: for the import, for the first answer, and for a corpus."""

import os
import subprocess
import sys
import tempfile
import time

import numpy as np
from measuring import crohme, seconds, table

import inkbench as ib
from inkbench.preprocess import Pipeline, path_features

ANSWER = "import inkbench as ib; ib.load('math').recognize([[(0, 0), (7, 0), (3, 9)]])"


def python(*arguments, **environment):
    start = time.perf_counter()
    command = [sys.executable, *arguments]
    subprocess.run(command, check=True, capture_output=True, env=os.environ | environment)
    return time.perf_counter() - start


row = table("Work", "Measured")
row("`import inkbench`", f"{seconds(lambda: python('-c', 'import inkbench')):.2f} s")
row("`inkbench --help`", f"{seconds(lambda: python('-m', 'inkbench', '--help')):.2f} s")
firsts = [python("-c", ANSWER) for _ in range(21)][1:]
row("First answer in a new process: best; median", f"{min(firsts):.1f}; {np.median(firsts):.1f} s")
with tempfile.TemporaryDirectory() as empty:
    row("The very first, compiling", f"{python('-c', ANSWER, NUMBA_CACHE_DIR=empty):.1f} s")

train, test, model = crohme("train"), crohme("test2014"), ib.load("math")
features = seconds(lambda: path_features(Pipeline.preset().transform(train.inks)), 2)
row(f"Preprocessing and features of {len(train):,} symbols", f"{features:.1f} s")
each = [seconds(lambda ink=ink: model.recognize(ink), 1) for ink in test.inks[::50]]
row("`math` on one symbol, median", f"{1000 * np.median(each):.1f} ms")
whole = seconds(lambda: model.predict(test.inks), 1)
row(f"`math` on {len(test):,} symbols", f"{whole:.1f} s")
