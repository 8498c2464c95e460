import numpy as np
import pytest

import inkbench as ib
from inkbench.exercises import check, lesson_data


def test_practice_ink_is_seeded_and_called_generated():
    data = ib.practice_ink(["x", "<"], each=4, writers=2)
    assert data.generated and "generated" in data.name
    assert data.labels[:2] == ["x", "\\lt"]
    assert set(data.writers) == {"simulated-1", "simulated-2"}
    assert data.inks[::2] == ib.practice_ink(["x"], each=4, writers=2).inks
    assert not set(data.inks) & set(ib.practice_ink(["x", "<"], each=4, seed=1).inks)


def test_a_symbol_is_written_in_several_ways_at_an_uneven_pace():
    inks = ib.practice_ink(["4"]).inks
    assert len({len(ink.strokes) for ink in inks}) > 1
    for ink in inks:
        assert np.diff(np.concatenate(ink.times)).min() > 0
        steps = np.hypot(*np.diff(max(ink.strokes, key=len), axis=0).T)
        assert steps.max() > 1.5 * steps.min()


def test_every_symbol_of_the_templates_can_be_written():
    classes = ib.load("math/elastic").classes_
    assert ib.practice_ink(classes, each=2).labels == [*classes, *classes]
    with pytest.raises(ib.InkError, match="no practice ink for hieroglyph"):
        ib.practice_ink(["hieroglyph"])


def test_a_lesson_takes_part_of_a_corpus_and_says_so(toy, tmp_path, capsys):
    ib.write(toy, tmp_path / "mine.jsonl")
    assert lesson_data(tmp_path / "mine.jsonl", ["3", "7", "q"], each=2).labels == list("3737")
    said = capsys.readouterr().out
    assert "real ink from mine.jsonl" in said and "no samples of q" in said


@pytest.mark.parametrize(
    ("answer", "verdict", "words"),
    [
        (None, None, "Not answered"),
        (2.0001, True, "Correct"),
        (4, False, "squared"),
        (3, False, "general"),
        ([2, 2], False, "general"),
        ("two", False, "general"),
    ],
)
def test_a_check_gives_the_fitting_hint(answer, verdict, words, capsys):
    assert check(answer, 2.0, "general", mistakes={4: "squared"}) is verdict
    assert words in capsys.readouterr().out
