import numpy as np
import pytest

import inkbench as ib
from inkbench.evaluate import known_writer, unknown_writer, writer_dependent

DOT = ib.Ink([[(0, 0)]])


def dataset(labels, writers=None):
    return ib.Dataset([DOT] * len(labels), list(labels), writers)


def listed(folds):
    return [(train.tolist(), test.tolist()) for train, test in folds]


def test_known_writer_deals_as_thoma_does_by_hand():
    # a is at 0 2 4 6, b at 1 3 5; the deal goes on from a to b, and c is too rare.
    folds = known_writer(dataset("abababac"), 3)
    assert [test for _, test in listed(folds)] == [[0, 5, 6], [1, 2], [3, 4]]
    assert listed(folds)[0][0] == [1, 2, 3, 4]
    assert "1 sample of symbols with fewer than 3" in repr(folds)


@pytest.mark.parametrize("seed", range(5))
def test_no_writer_is_on_both_sides_and_every_named_sample_is_tested_once(seed):
    rng = np.random.default_rng(seed)
    writers = [None if w < 2 else f"w{w}" for w in rng.integers(0, 12, 200)]
    folds = unknown_writer(dataset(rng.choice(list("abc"), 200), writers), 4)
    for train, test in folds:
        trained, tested = ({writers[i] for i in part} for part in (train, test))
        assert not trained & tested
        assert None not in trained | tested
    tested = sorted(i for _, test in folds for i in test)
    assert tested == [i for i, writer in enumerate(writers) if writer]
    assert f"no writer: {writers.count(None)} samples" in repr(folds)


def test_samples_with_no_writer_are_trained_on_only_when_asked_and_with_a_warning():
    folds = unknown_writer(dataset("aaaa", ["p", None, "q", None]), unnamed="train")
    assert listed(folds) == [([1, 2, 3], [0]), ([0, 1, 3], [2])]
    assert "too good" in repr(folds)


def test_writer_dependent_folds_stay_within_a_writer():
    folds = writer_dependent(dataset("aabaaaa", ["p", "p", "p", "q", "q", None, None]))
    assert listed(folds) == [([1, 2], [0]), ([0, 2], [1]), ([4], [3]), ([3], [4])]
    assert "no writer: 2 samples" in repr(folds)
    assert "wrote once" in repr(folds)


def test_unlabelled_samples_are_left_out_openly():
    folds = known_writer(dataset(["a", None, "a"]), 2)
    assert listed(folds) == [([2], [0]), ([0], [2])]
    assert "no label: 1 sample" in repr(folds)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: unknown_writer(dataset("aaaa")), "two named writers"),
        (lambda: unknown_writer(dataset("aa", ["p", None])), "two named writers"),
        (lambda: writer_dependent(dataset("aaaa")), "named writer"),
        (lambda: known_writer(dataset("aab")), "fewer folds"),
        (lambda: known_writer(dataset("aa"), 1), "folds"),
        (lambda: known_writer([DOT]), "Dataset"),
        (lambda: known_writer(dataset([None])), "has a label"),
    ],
)
def test_an_impossible_protocol_names_the_cause(call, cause):
    with pytest.raises(ib.InkError, match=cause):
        call()
