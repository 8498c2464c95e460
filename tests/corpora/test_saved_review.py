import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import inkbench as ib
from inkbench.corpora import Review

RELEASED = Path(__file__).parents[1] / "released"


def state(review):
    return review.labels, review.excluded.tolist()


def test_a_review_survives_a_killed_process_with_its_undo(toy, tmp_path):
    ib.write(toy, corpus := tmp_path / "toy.jsonl")
    code = """if True:
        import itertools, sys
        from inkbench.corpora import Review
        review = Review.open(sys.argv[1])
        review.exclude(range(10, 20))
        review.relabel(5, "undone")
        review.undo()
        for turn in itertools.count():
            review.relabel([0, 1], f"turn {turn}")
            print(turn, flush=True)
    """
    with subprocess.Popen([sys.executable, "-c", code, corpus], stdout=subprocess.PIPE) as child:
        said = [child.stdout.readline() for _ in range(20)]
        child.kill()  # In the midst of its changes, with no chance to tidy up.
        last = int([*said, *child.stdout][-1])
    with warnings.catch_warnings(action="ignore"):
        review = Review.open(corpus)
    turn = int(review.labels[0].split()[1])
    assert turn in (last, last + 1) and review.labels[1] == review.labels[0]
    assert review.relabelled == [0, 1] and review.excluded.nonzero()[0].tolist() == [*range(10, 20)]
    review.undo()
    assert review.labels[0] == f"turn {turn - 1}"
    assert ib.read(tmp_path, strict=True).labels == toy.labels


@pytest.mark.filterwarnings("ignore:.*cut short")
def test_a_cut_at_any_byte_costs_only_the_change_that_was_being_written(toy, tmp_path):
    data, path = toy[:3], tmp_path / "a.inkreview"
    review = Review(data, path)
    review.relabel(0, "α")
    review.relabel(1, "β")
    whole = path.read_bytes()
    for size in range(len(whole) + 1):
        path.write_bytes(whole[:size])
        Review(data, path).relabel(2, "c")
        kept = max(whole[: size + 1].count(b"\n") - 1, 0)
        assert Review(data, path).relabelled == [*range(kept), 2], size


def test_changes_follow_their_samples_and_tell_copies_apart(toy, tmp_path):
    path, data = tmp_path / "a.inkreview", toy[:5] + toy[:1]
    review = Review(data, path)
    review.exclude(5)
    review.relabel(3, 'a "b"\n\u2028c')
    moved = Review(toy[10:12] + data[[0, 4, 3, 2, 1, 5]], path)
    assert moved.excluded.nonzero()[0].tolist() == [7] and moved.labels[4] == 'a "b"\n\u2028c'
    with pytest.warns(UserWarning, match="lacks 1 sample"):
        part = Review(data[[0, 5]], path)
    assert part.undo() == [1] and not part.can_undo
    again = Review(data, path)
    assert (again.relabelled, again.excluded.any()) == ([3], False)


def test_two_kernels_can_share_a_file(toy, tmp_path):
    ann, bo = (Review(toy, tmp_path / "a.inkreview") for _ in range(2))
    ann.relabel(0, "a")
    bo.relabel(1, "b")
    ann.undo()
    assert Review(toy, tmp_path / "a.inkreview").relabelled == [1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"My thesis", "not a review"), (b'{"format":"inkbench-review","version":2}\n', "update")],
)
def test_other_files_are_left_alone(toy, tmp_path, content, cause):
    early = Review(toy, path := tmp_path / "a")
    path.write_bytes(content)
    for attempt in (lambda: Review(toy, path), lambda: early.exclude(0)):
        with pytest.raises(ib.InkError, match=cause):
            attempt()
    assert path.read_bytes() == content


def test_a_change_that_cannot_be_saved_is_not_made(toy, tmp_path):
    review = Review(toy, tmp_path / "gone" / "a.inkreview")
    with pytest.raises(ib.InkError, match="was not made"):
        review.relabel(0, "a")
    assert state(review) == state(Review(toy)) and not review.can_undo


def test_a_released_review_opens():
    data = ib.read(RELEASED / "0.1" / "ink.jsonl")
    review = Review(data, RELEASED / "0.2" / "ink.jsonl.inkreview")
    assert (review.relabelled, review.labels[0], review.problems) == ([0], "\\beta", [])
    assert review.excluded.nonzero()[0].tolist() == [1]
