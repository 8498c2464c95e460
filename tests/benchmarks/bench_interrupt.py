"""How soon Ctrl-C ends a long command, and what it leaves behind."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import table

DATA = Path(os.environ["INKBENCH_DATA"]).resolve()
CROHME, DETEXIFY = DATA / "crohme" / "train.zip", DATA / "detexify" / "train.zip"
# Each is interrupted after so many seconds, which is in the middle of its main work.
JOBS = {
    "Reading and converting": (3, "convert", CROHME, "all.inkml"),
    "Training `tdnn`": (14, "train", DETEXIFY, "--recognizer", "tdnn", "-o", "model"),
    "Training `hmm`": (10, "train", CROHME, "--recognizer", "hmm", "-o", "model"),
    "Cross-validating `elastic`": (10, "evaluate", CROHME, "--recognizer", "elastic"),
}

row = table("Ctrl-C during", "Stops in", "Files left")
for name, (delay, *arguments) in JOBS.items():
    with tempfile.TemporaryDirectory() as folder:
        job = subprocess.Popen(
            [sys.executable, "-m", "inkbench", *arguments],
            cwd=folder,
            stderr=subprocess.DEVNULL,
            # A shell's background job would otherwise inherit an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
        )
        time.sleep(delay)
        assert job.poll() is None, f"{name} ended before it could be interrupted"
        start = time.perf_counter()
        job.send_signal(signal.SIGINT)
        job.wait()
        row(name, f"{time.perf_counter() - start:.1f} s", len(os.listdir(folder)))
