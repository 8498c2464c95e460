"""What the check of a function says."""

import numpy as np
import pytest

from inkbench import InkError
from inkbench.exercises import Yours, check_function, lesson_digits
from inkbench.preprocess import Resample


def resample(points, n):
    s = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    return np.column_stack([np.interp(np.linspace(0, s[-1], n), s, axis) for axis in points.T])


def spoiled_when_long(points, n):
    result = resample(points, n)
    result[1:, 1] += len(points) >= 4
    return result


def test_the_smallest_failing_input_and_its_first_wrong_cell_are_shown(capsys):
    assert check_function(spoiled_when_long, "ink.resample") is False
    said = capsys.readouterr().out
    assert "first wrong cell of the result is [1, 1]" in said
    assert said[said.index("points = ") : said.index("  n = ")].count("\n") == 4


@pytest.mark.parametrize(
    ("function", "verdict", "words"),
    [
        (resample, True, "Correct on all 56"),
        (lambda points, n: resample(points, n).tolist(), True, "Correct"),
        (None, None, "Not answered"),
        (lambda points, n: None, None, "Not answered"),
        (lambda points, n: resample(points, n)[::-1], False, "order is reversed"),
        (lambda points, n: resample(points, n).T, False, "swapped"),
        (lambda points, n: resample(points, n) * np.nan, False, "it is nan"),
        (lambda points, n: "points", False, "should be numbers"),
        (lambda points, n: points[99], False, "raised IndexError at `"),
        (lambda points: points, False, "raised TypeError"),
        (lambda points, n: Resample("stroke", n)([points]).points, False, "the library's"),
    ],
)
def test_each_kind_of_answer_gets_its_own_words(function, verdict, words, capsys):
    assert check_function(function, "ink.resample") is verdict
    assert words in capsys.readouterr().out


def test_an_unknown_task_is_named():
    with pytest.raises(InkError, match=r"no task named ink\.np"):
        check_function(resample, "ink.np")


def test_a_view_gets_the_students_result_even_if_it_is_wrong():
    points = np.array([(0.0, 0), (1, 0), (2, 0), (4, 0)])
    for function, y, words in [
        (lambda points, n: None, 0, "not written yet"),
        (resample, 0, "agrees"),
        (spoiled_when_long, 1, "wrong here"),
    ]:
        yours = Yours(function, "ink.resample")
        assert yours(points, 3)[1].tolist() == [2, y]
        assert words in yours.report()
    with pytest.raises(InkError, match="cannot be shown"):
        Yours(lambda points, n: 7, "ink.resample")(points, 3)


def test_real_digits_are_used_when_at_hand_and_no_writer_is_on_both_sides(corpora, capsys):
    train, test = lesson_digits()
    assert "real digits" in capsys.readouterr().out
    assert (len(train), len(test), train.generated) == (200, 200, False)
    assert not set(train.writers) & set(test.writers)


def test_without_a_corpus_it_says_how_to_fetch_one(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("INKBENCH_DATA", "")
    monkeypatch.setenv("INKBENCH_CACHE", str(tmp_path))
    train, test = lesson_digits(2)
    assert train.generated and train.inks != test.inks
    assert 'ib.fetch("pendigits")' in capsys.readouterr().out
