"""The same answers however Inkbench is run, and a clean stop."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import inkbench as ib
from support.shapes import SHAPES

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")
STROKES = ib.Ink(SHAPES["\\pi"]).tolist()
PRELUDE = f"""
import json, multiprocessing
import inkbench as ib

def answer(copies=1):
    return ib.load("math").predict_proba([{STROKES}] * copies)[-1].tolist()
"""


def script(folder, body):
    (folder / "script.py").write_text(f"{PRELUDE}\nif __name__ == '__main__':\n    {body}")
    return [sys.executable, folder / "script.py"]


def output(command, **environment):
    return subprocess.check_output(command, env=os.environ | environment, text=True, timeout=600)


def assert_usual(printed):
    expected = ib.load("math").predict_proba([STROKES])[0]
    for answer in json.loads(printed):
        np.testing.assert_allclose(answer, expected, atol=1e-4)


@posix_only
def test_forked_and_spawned_workers_agree_after_threads_have_run(tmp_path):
    body = """found = [answer(300)]
    for method in ("fork", "spawn"):
        with multiprocessing.get_context(method).Pool(1) as pool:
            found.append(pool.apply(answer, (300,)))
    print(json.dumps(found))"""
    assert_usual(output(script(tmp_path, body), NUMBA_NUM_THREADS="2"))


def test_uncompiled_kernels_agree(tmp_path):
    assert_usual(output(script(tmp_path, "print([answer()])"), NUMBA_DISABLE_JIT="1"))


@posix_only
def test_code_is_cached_where_neither_install_nor_home_can_be_written(tmp_path):
    # Permissions do not stop root, so files stand where the cache folders would go.
    package = tmp_path / "site" / "inkbench"
    shutil.copytree(Path(ib.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    for blocked in (package / "matching" / "__pycache__", tmp_path / "home"):
        blocked.write_text("")
    home = str(tmp_path / "home")
    command = script(tmp_path, "from inkbench.matching import warp; print(warp([[3]]).total)")
    places = {"HOME": home, "XDG_CACHE_HOME": home, "NUMBA_CACHE_DIR": "", "TMPDIR": str(tmp_path)}
    assert output(command, PYTHONPATH=str(package.parent), **places) == "3.0\n"
    assert list(tmp_path.glob("inkbench-kernels-*/*/*fill_table*.nbi"))


@posix_only
def test_an_interrupt_ends_a_long_job(tmp_path):
    body = """import numpy as np
    from inkbench.matching import warping

    inner = warping.block_distances
    warping.block_distances = lambda *a: (print(flush=True), inner(*a))[1]
    warping.elastic_distances(np.zeros((10_000, 2000, 1)), np.zeros((500, 2000, 1)))"""
    with subprocess.Popen(
        script(tmp_path, body),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as job:
        try:
            job.stdout.readline()
            job.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in job.communicate(timeout=120)[1]
        finally:
            job.kill()
