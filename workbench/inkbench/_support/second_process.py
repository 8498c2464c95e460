"""A second core for work in plain Python, which threads cannot share.

It is a fresh interpreter. A fork is unsafe beside a kernel's threads, and multiprocessing's other
ways run the user's script again.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

_PROGRAM = """
import gc, pickle, sys
gc.disable()
sys.path[:] = pickle.load(sys.stdin.buffer)
pickle.dump(pickle.load(sys.stdin.buffer)(), sys.stdout.buffer, 5)
sys.stdout.flush()
__import__("os")._exit(0)
"""


def has_spare_core() -> bool:
    if kernels := sys.modules.get("inkbench._support.kernels"):  # `threads` may have set a limit.
        return bool(kernels.thread_count() > 1)
    return (os.cpu_count() or 1) > 1 and os.environ.get("NUMBA_NUM_THREADS") != "1"


@contextmanager
def started(work: Callable[[], Any]) -> Iterator[Callable[[], Any]]:
    """Yields a function that waits for the result. After any failure, that is None."""
    with ExitStack() as stack:
        try:
            question, answer = (stack.enter_context(tempfile.TemporaryFile()) for _ in range(2))
            question.write(pickle.dumps(sys.path) + pickle.dumps(work))
            question.seek(0)
            command = [sys.executable, "-P", "-c", _PROGRAM]
            child = subprocess.Popen(
                command, stdin=question, stdout=answer, stderr=subprocess.DEVNULL
            )
        except OSError:
            yield lambda: None
            return
        stack.callback(child.wait)
        stack.callback(child.kill)

        def result() -> Any:
            if child.wait():
                return None
            answer.seek(0)
            try:
                return pickle.load(answer)
            except (pickle.UnpicklingError, EOFError):  # Something else printed.
                return None

        yield result
