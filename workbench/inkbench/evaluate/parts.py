"""Independent parts of a job, run through joblib and kept as each one finishes."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import joblib

from inkbench._support.archive import read_archive, write_archive
from inkbench._support.files import PathLike
from inkbench._support.kernels import thread_count, threads
from inkbench._support.progress import progress, show_progress
from inkbench.errors import InkError, check_count
from inkbench.evaluate.fingerprint import fingerprint

FORMAT_VERSION = 1
_CONNECT_SECONDS = 10


def run_parts(
    work: Callable[..., Any],
    shared: Any,
    parts: Sequence[tuple[Any, ...]],
    *,
    jobs: int | None = None,
    cluster: str | None = None,
    resume: PathLike | None = None,
    unit: str = "Folds",
) -> list[Any]:
    """``work(shared, *part)`` for each part, in order. Results must suit `write_archive`.

    Only this process touches the folder ``resume``, so workers need no shared disk.
    """
    if jobs is not None and jobs != -1:
        check_count("jobs (or -1 for every core)", jobs)
    files = [] if resume is None else _files(resume, fingerprint(work, shared), parts)
    results: dict[int, Any] = {}
    for number, file in enumerate(files):
        with suppress(InkError):  # A part that is missing or damaged is done again.
            results[number] = read_archive(file, "part", FORMAT_VERSION)
    waiting = [number for number in range(len(parts)) if number not in results]
    if waiting:
        with _workers(jobs, cluster) as (parallel, share):
            calls = (joblib.delayed(_run)(work, shared, parts[n], n, share) for n in waiting)
            with closing(parallel(calls)) as finished:
                for _, (number, result) in zip(progress(waiting, unit), finished, strict=True):
                    results[number] = result
                    if files:
                        write_archive(files[number], "part", FORMAT_VERSION, result)
    return [results[number] for number in range(len(parts))]


def _run(
    work: Callable[..., Any], shared: Any, part: tuple[Any, ...], number: int, share: int
) -> tuple[int, Any]:
    with threads(share), show_progress(lambda items, _: items):
        return number, work(shared, *part)


def _files(folder: PathLike, job: str, parts: Sequence[tuple[Any, ...]]) -> list[Path]:
    place = Path(folder).expanduser()
    try:
        os.makedirs(place, exist_ok=True)
    except OSError as error:
        raise InkError(f"cannot keep finished parts in {folder}: {error.strerror}") from error
    return [place / f"{fingerprint(job, part)}.inkpart" for part in parts]


@contextmanager
def _workers(jobs: int | None, cluster: str | None) -> Iterator[tuple[joblib.Parallel, int]]:
    """A pool that yields parts as they finish, and how many threads each part may use."""
    options = {"return_as": "generator_unordered", "batch_size": 1}
    if cluster is None:
        share = max(thread_count() // joblib.effective_n_jobs(jobs), 1)
        # Large arrays are shared as copy-on-write: a read-only one would be compiled for anew.
        yield joblib.Parallel(jobs, mmap_mode="c", **options), share
        return
    with _client(cluster) as client, joblib.parallel_config("dask", client=client):
        yield joblib.Parallel(jobs or -1, **options), 1


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise InkError("a cluster needs Dask: pip install 'inkbench[dask]'") from error
    if not isinstance(address, str) or not address:
        raise InkError(f"cluster is a scheduler's address such as tcp://host:8786, not {address!r}")
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InkError(f"cannot reach a Dask scheduler at {address}: {error}") from error
