import subprocess
import sys

import pytest

import inkbench as ib
from inkbench.corpora import Collection, Review

BAR = [[(0, 0, 0, 0.5), (0, 9, 20, 0.25)]]


def test_a_review_is_undone_step_by_step_and_leaves_its_source_alone(toy, tmp_path):
    source = tmp_path / "source.jsonl"
    ib.write(toy, source)
    before, review = source.read_bytes(), Review(ib.read(source))
    review.relabel([0, 1], "α")
    review.exclude(1)
    assert review.result.labels == ["\\alpha", *toy.labels[2:]]
    assert review.data.labels == toy.labels
    with pytest.raises(ib.InkError, match="replaces no file"):
        review.save(source)
    review.save(tmp_path / "copy.jsonl")
    assert (review.undo(), review.relabelled, review.undo(), review.undo()) == (
        [1],
        [0, 1],
        [0, 1],
        [],
    )
    review.save(tmp_path / "copy.jsonl")
    assert ib.read(tmp_path / "copy.jsonl").labels == toy.labels
    assert source.read_bytes() == before


@pytest.mark.parametrize(
    ("samples", "label"), [([0, 10**6], "a"), (0, " "), (1.5, "a"), ("0", "a")]
)
def test_a_refused_change_changes_nothing(toy, samples, label):
    review = Review(toy)
    with pytest.raises(ib.InkError):
        review.relabel(samples, label)
    assert (review.labels, review.can_undo) == (toy.labels, False)


def test_labels_come_in_turns_for_each_writer(tmp_path):
    collection, asked = Collection(tmp_path / "a.jsonl", ["α", "+"], each=2), []
    while label := collection.prompt("Ann"):
        asked.append(label)
        collection.add(BAR, label, "Ann")
    assert asked == ["\\alpha", "+"] * 2
    assert (collection.done("Ann"), collection.prompt("Bo", ["\\alpha"])) == (4, "+")
    assert collection.take_back().label == collection.prompt("Ann") == "+"
    assert collection.data.inks == [ib.Ink(BAR)] * 3


def test_a_process_that_dies_loses_nothing(tmp_path):
    code = (
        "import os, sys; from inkbench.corpora import Collection; "
        f"Collection(sys.argv[1], 'ab').add({BAR}, 'a', 'Ann'); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", code, tmp_path / "a.jsonl"]).returncode == 9
    assert Collection(tmp_path / "a.jsonl", "ab").prompt("Ann") == "b"


def test_collecting_resumes_after_a_cut_at_any_byte(tmp_path):
    path = tmp_path / "a.jsonl"
    for label in "ab":
        Collection(path, "abc").add(BAR, label, "Ann")
    whole = path.read_bytes()
    for size in range(len(whole) + 1):
        path.write_bytes(whole[:size])
        Collection(path, "abc").add(BAR, "c", "Ann")
        kept = whole[: size + 1].count(b"\n")
        assert Collection(path, "abc").data.labels == [*"ab"[:kept], "c"], size


def test_other_files_and_other_peoples_samples_are_left_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("My thesis")
    with pytest.raises(ib.InkError, match="not a collection"):
        Collection(tmp_path / "notes.txt", "a")
    ann, bo = (Collection(tmp_path / "a.jsonl", "a") for _ in range(2))
    ann.add(BAR, "a", "Ann")
    bo.add(BAR, "a", "Bo")
    with pytest.raises(ib.InkError, match="has changed since"):
        ann.take_back()
    assert ann.data.writers == ["Ann", "Bo"]
