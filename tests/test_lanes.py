"""The compiled lanes do what their plain numpy functions say."""

import numba
import numpy as np

from inkbench._support import lanes as ln


def everything(narrow, wide, out):
    a, b, (number, _) = ln.get(narrow, (1, 0)), ln.get(wide, 2), ln.few(wide, 0, (0, 0))
    ln.put(out, 0, (a + b) * b - 2.0 / b)
    ln.put(out, 1, ln.least(a, 0.25) + ln.most(b, a))
    ln.put(out, 2, ln.where_above(a, 0.5, b) + ln.every(number))
    ln.put(out, 3, 7)
    return [ln.any_below(b, limit) for limit in (wide[2].min(), wide[2].min() - 1e-9)]


def test_compiled_and_plain_agree():
    rng = np.random.default_rng(0)
    narrow, wide = rng.random((2, 3, ln.LANES), np.float32), rng.random((3, ln.LANES))
    compiled, plain = np.zeros((2, 4, ln.LANES))
    assert numba.njit(everything)(narrow, wide, compiled) == [True, False]
    assert everything(narrow, wide, plain) == [True, False]
    np.testing.assert_allclose(compiled, plain, rtol=1e-12)
