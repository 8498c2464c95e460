"""Whether threads change a product's rounding depends on the processor, so these count threads."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import inkbench as ib
from inkbench._support.blas import one_blas_thread


def blas_threads():
    return {found["num_threads"] for found in threadpool_info() if found["user_api"] == "blas"}


pytestmark = pytest.mark.skipif(not blas_threads(), reason="this BLAS has no thread limit to set")


def test_a_recognizer_works_on_one_blas_thread_inside_a_users_own_limit(toy):
    seen = {"fit": set(), "teach": set(), "scores": set()}

    class Watcher(ib.Recognizer):
        _chunk = 16

        def _fit(self, inks, targets):
            seen["fit"] |= blas_threads()

        def _teach(self, inks, targets):
            seen["teach"] |= blas_threads()

        def _scores(self, inks):
            seen["scores"].update(blas_threads())
            return np.zeros((len(inks), len(self.classes_)))

    with threadpool_limits(2), ib.threads(2):
        model = Watcher().fit(toy.inks, toy.labels).teach(toy.inks[:1], ["new"])
        model.predict(toy.inks)
        model.explain(toy.inks[0])
        assert blas_threads() == {2}
    assert seen == {"fit": {1}, "teach": {1}, "scores": {1}}


def test_the_limit_holds_until_the_last_thread_leaves():
    first, second = one_blas_thread(), one_blas_thread()
    with threadpool_limits(2), ThreadPoolExecutor(1) as a, ThreadPoolExecutor(1) as b:
        a.submit(first.__enter__).result()
        b.submit(second.__enter__).result()
        a.submit(first.__exit__, None, None, None).result()
        alone = b.submit(blas_threads).result()
        b.submit(second.__exit__, None, None, None).result()
        assert (alone, blas_threads()) == ({1}, {2})
