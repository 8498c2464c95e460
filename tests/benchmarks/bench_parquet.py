"""Opening Parquet in a new process: CROHME's training set, and a million generated samples.

The files are written once, which takes some minutes, and are kept in the temporary folder.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import crohme, table

import inkbench as ib

FOLDER = Path(tempfile.gettempdir()) / "inkbench-benchmarks"
OPEN = """
import json, re, sys, time
from pathlib import Path
import inkbench as ib
from inkbench.batch import InkBatch
read, started, used = ib.read, time.perf_counter(), time.process_time()
data = read(sys.argv[1])
times = time.perf_counter() - started, time.process_time() - used
peak = re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]
started = time.process_time()
InkBatch.of(data.inks[-50_000:])
print(json.dumps([len(data), *times, int(peak) / 1e6, time.process_time() - started]))
"""


def million():
    """Twenty thousand different samples, fifty times over; no row group holds one twice."""
    data = ib.practice_ink(each=667)
    return data[[index % len(data) for index in range(1_000_000)]]


def kept(name, make):
    FOLDER.mkdir(exist_ok=True)
    if not (path := FOLDER / f"{name}.parquet").exists():
        ib.write(make(), path)
    return path


if __name__ == "__main__":
    row = table(
        "Opening",
        "Samples",
        "File",
        "Time",
        "CPU time",
        "Peak memory",
        "First use of 50,000 inks, CPU",
    )
    for name, make in {"crohme": lambda: crohme("train"), "generated": million}.items():
        path = kept(name, make)
        told = subprocess.run([sys.executable, "-c", OPEN, path], capture_output=True, check=True)
        samples, wall, cpu, peak, use = json.loads(told.stdout)
        size = f"{path.stat().st_size / 1e6:,.0f} MB"
        figures = f"{wall:.2f} s", f"{cpu:.2f} s", f"{peak:.2f} GB", f"{use:.2f} s"
        row(name, f"{samples:,}", size, *figures)
