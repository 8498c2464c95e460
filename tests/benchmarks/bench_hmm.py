"""HMM scoring and Baum-Welch beside hmmlearn, LBG beside KMeans, and training on CROHME.

python tests/benchmarks/bench_hmm.py [scoring] [baum-welch] [lbg] [training]

With no argument it runs all four, which takes about three minutes, most of it in KMeans.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

import numpy as np
from hmmlearn.hmm import CategoricalHMM
from measuring import crohme, seconds, table
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_limits

import inkbench as ib
from inkbench._support.kernels import thread_count
from inkbench.hmm import baum_welch, initial_emissions, left_to_right
from inkbench.vq import lbg

MODEL = ib.load("math/hmm")
STREAM = MODEL.streams_["path"]
ITERATIONS = 10


@cache
def frames(count=None):
    """The frames of CROHME's first training symbols: (symbol, frame, feature)."""
    return STREAM.features.vectors(MODEL.pipeline_.transform(training_set().inks[:count]))


@cache
def training_set():
    return crohme("train")


def peer(hmm, **options):
    """hmmlearn has no end states, and visits all pairs of states where we visit three for each."""
    other = CategoricalHMM(hmm.states, init_params="", n_features=hmm.emissions.shape[1], **options)
    other.startprob_, other.transmat_ = hmm.start, hmm.transitions
    other.emissionprob_ = hmm.emissions
    return other


def scoring():
    sequences, paths = STREAM.quantizer.observe(frames(512))[0], len(STREAM.shares)
    ours = seconds(lambda: STREAM.bank.log_likelihoods(sequences)) / (512 * paths)
    others = [peer(STREAM.hmm([path])) for path in range(0, paths, paths // 20)]
    pairs = [(other, codes) for other in others for codes in sequences.codes[:50]]
    theirs = seconds(lambda: [other.score(codes) for other, codes in pairs], 3) / len(pairs)
    row(
        f"Scoring a pair, under {paths:,} HMMs",
        *(f"{each * 1e6:.3g} µs" for each in (ours, theirs)),
        f"{theirs / ours:.0f} times",
    )
    joined, lengths = sequences.codes.reshape(-1, 1), [sequences.codes.shape[1]] * 512
    quickest = peer(STREAM.hmm([0]), implementation="scaling")
    theirs = seconds(lambda: quickest.score(joined, lengths), 3) / 512
    row(
        "The same; hmmlearn scaled, 512 sequences a call",
        "",
        f"{theirs * 1e6:.3g} µs",
        f"{theirs / ours:.0f} times",
    )


def training_one_hmm():
    codes = STREAM.quantizer.observe(frames(2000))[0].codes[..., 0]
    first = left_to_right(initial_emissions(codes, 12, len(STREAM.codebook)), pinned=False)

    def ours():
        return baum_welch(first, codes, iterations=ITERATIONS, tolerance=None).model

    def theirs(way):
        other = peer(first, n_iter=ITERATIONS, tol=-np.inf, implementation=way)
        return other.fit(codes.reshape(-1, 1), [codes.shape[1]] * len(codes))

    np.testing.assert_allclose(ours().emissions, theirs("scaling").emissionprob_, atol=1e-6)
    own = seconds(ours)
    for way, work in [
        ("log", f"Baum-Welch, {len(codes):,} sequences, {ITERATIONS} iterations"),
        ("scaling", "The same; hmmlearn scaled"),
    ]:
        other = seconds(lambda way=way: theirs(way), 1)
        row(work, f"{own * 1e3:.0f} ms", f"{other * 1e3:.0f} ms", f"{other / own:.0f} times")


def codebook():
    vectors = frames(1 + 1_000_000 // STREAM.features.frames)
    vectors = vectors.reshape(-1, vectors.shape[2])[:1_000_000]
    lbg(vectors[:1000], 4)
    start = time.perf_counter()
    book = lbg(vectors, 256)
    middle = time.perf_counter()
    other = KMeans(256, random_state=0).fit(vectors)
    ours, theirs = middle - start, time.perf_counter() - middle
    work = f"LBG, 256 codes of a million frames; threads: {CORES}"
    row(work, f"{ours:.1f} s", f"{theirs:.1f} s", f"{theirs / ours:.1f} times")
    ours, theirs = book.distortion, other.inertia_ / len(vectors)
    row("Its distortion", f"{ours:.5f}", f"{theirs:.5f}", f"{ours / theirs - 1:+.1%}")


def training():
    """The whole command, from reading train.zip to the saved file, on every core."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        command = [sys.executable, "-m", "inkbench", "train", "--recognizer", "hmm"]
        command += [
            str(Path(os.environ["INKBENCH_DATA"], "crohme", "train.zip")),
            "-o",
            f"{folder}/m",
        ]
        subprocess.run(command, check=True, capture_output=True)
    row(
        "Reading train.zip and training `hmm`",
        f"{time.perf_counter() - start:.0f} s",
        "",
        "",
    )
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    peak *= 1 if sys.platform == "darwin" else 1024
    row("Its peak memory", f"{peak / 1e9:.2f} GB", "", "")


CORES = thread_count()
# With the number of threads that each side gets. Training comes first, because a child's peak
# memory starts from what its parent holds.
PARTS = {
    "training": (training, CORES),
    "scoring": (scoring, 1),
    "baum-welch": (training_one_hmm, 1),
    "lbg": (codebook, CORES),
}
chosen = sys.argv[1:] or list(PARTS)
if not set(chosen) <= set(PARTS):
    sys.exit(__doc__)
row = table("Work", "Measured", "Peer", "Ratio")
for name, (measure, threads) in PARTS.items():
    if name in chosen:
        with ib.threads(threads), threadpool_limits(threads):
            measure()
