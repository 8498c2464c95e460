"""A map that keeps neighbours together: t-SNE (van der Maaten and Hinton 2008), by openTSNE."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Generator, Iterator
from contextlib import closing, suppress

import numpy as np

from inkbench._support.arrays import Array, finite_array
from inkbench._support.kernels import thread_count
from inkbench._support.progress import progress
from inkbench.corpora.shapes import shape_map, spread
from inkbench.errors import InkError

# The map is shown after each round. At first neighbours attract more, so that clusters can form.
_EXAGGERATIONS = [12.0] * 10 + [4.0] * 3 + [1.0] * 17
ROUNDS = len(_EXAGGERATIONS)
_STEPS_IN_A_ROUND = 15
_PERPLEXITY = 20
_FEWEST = 10
_WITHOUT_A_PROCESS = 1500
# From this size threads pay, and clusters would fill the whole map if left to themselves.
_LARGE, _LEAST_WHEN_LARGE = 20_000, 1.5
# Of a larger corpus this many are laid out, and each of the others joins its nearest.
_MOST = 150_000


def neighbour_map(vectors: Array) -> Array:
    """Two coordinates for each vector, such that near vectors lie near each other.

    Unlike in `shape_map`, the sizes of clusters and the gaps between them mean little.
    Lesson: 08-exploring-a-corpus
    """
    checked = finite_array("vectors", vectors, 2, np.float32)
    with closing(rounds(checked, thread_count())) as maps:
        for _ in progress(range(ROUNDS), "Refining the map"):
            places = next(maps)
    return places


def rounds(vectors: Array, threads: int = 1) -> Generator[Array, None, None]:
    """Yields `ROUNDS` maps, each better than the last. They start from `shape_map`."""
    first = shape_map(vectors)
    if len(vectors) < _FEWEST or not first.any():
        yield from [first] * ROUNDS
        return
    from openTSNE import TSNEEmbedding, affinity

    laid = spread(len(vectors), _MOST)
    threads, least = (threads, _LEAST_WHEN_LARGE) if len(laid) >= _LARGE else (1, 1.0)
    # Exact copies would stay on one spot, where the library's tree cannot tell them apart.
    shake = np.random.default_rng(0).normal(0, 0.01, first.shape)
    start = (first / first[:, 0].std() + shake)[laid] * 1e-4
    perplexity = min(_PERPLEXITY, (len(laid) - 1) // 3)
    near = affinity.PerplexityBasedNN(vectors[laid], perplexity, n_jobs=threads, random_state=0)
    embedding = TSNEEmbedding(start, near, n_jobs=threads, random_state=0)
    hosts = None
    if len(laid) < len(vectors):
        hosts = near.knn_index.query(vectors, 1)[0][:, 0]
        hosts[laid] = np.arange(len(laid))
        shake[laid] = 0
    for exaggeration in _EXAGGERATIONS:
        embedding.optimize(_STEPS_IN_A_ROUND, inplace=True, exaggeration=max(exaggeration, least))
        places = np.array(embedding)
        yield places if hosts is None else places[hosts] + 0.1 * places.std() * shake


class Refinement:
    """`rounds` in another process, since the library holds the interpreter lock as it works.

    A small map is done sooner than a process starts, so it gets none.
    Iterate over it on any thread; `stop` may be called from another.
    """

    def __init__(self, vectors: Array) -> None:
        self._vectors = np.ascontiguousarray(vectors, dtype=np.float32)
        self._process: subprocess.Popen | None = None
        self._stopped = False

    def __iter__(self) -> Iterator[Array]:
        small = len(self._vectors) <= _WITHOUT_A_PROCESS
        return rounds(self._vectors) if small else self._in_a_process()

    def _in_a_process(self) -> Iterator[Array]:
        count, width = self._vectors.shape
        threads = max(thread_count() - 1, 1)  # One core is left for the page and the kernel.
        command = [sys.executable, "-P", "-m", __name__, str(width), str(threads)]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as said:
            given.write(self._vectors.data)
            given.seek(0)
            # In a session of its own, so that interrupting a cell does not reach it.
            with subprocess.Popen(
                command,
                stdin=given,
                stdout=subprocess.PIPE,
                stderr=said,
                env=environment,
                start_new_session=True,
            ) as process:
                self._process = process
                assert process.stdout is not None
                try:
                    for _ in range(ROUNDS):
                        frame = b"" if self._stopped else process.stdout.read(8 * count)
                        if self._stopped:
                            return
                        if len(frame) < 8 * count:
                            process.wait()
                            said.seek(0)
                            lines = said.read().decode(errors="replace").strip().splitlines()
                            cause = lines[-1] if lines else "its process was ended"
                            raise InkError(f"the map could not be refined: {cause}")
                        yield np.frombuffer(frame, np.float32).reshape(count, 2)
                finally:
                    process.kill()

    def stop(self) -> None:
        self._stopped = True
        if self._process is not None:
            self._process.kill()


def _serve(width: int, threads: int) -> None:
    """The other process. If its parent dies, the next write fails and ends it."""
    with suppress(AttributeError, OSError):
        os.nice(5)
    vectors = np.frombuffer(sys.stdin.buffer.read(), np.float32).reshape(-1, width)
    pipe, sys.stdout = sys.stdout.buffer, sys.stderr
    for places in rounds(vectors, threads):
        pipe.write(places.astype(np.float32).tobytes())
        pipe.flush()


if __name__ == "__main__":
    _serve(*map(int, sys.argv[1:]))
