"""The views that step through an algorithm, and those that run a student's function."""

import numpy as np
import pytest

from inkbench import InkError
from inkbench.exercises.tasks import warping
from inkbench.hmm import HMM
from inkbench.pictures.drawing.items import Text
from inkwidgets import LBGSteps, TrellisSteps, WarpSteps
from support.shapes import AWKWARD

TOY = HMM([1, 0], [[0.5, 0.5], [0, 1]], [[0.9, 0.1], [0.2, 0.8]])


def written(view, step, scene=0):
    view.step.value = step % (view.step.max + 1)
    assert view.error == ""
    return [item.text for item in view.board.scenes[scene].items if isinstance(item, Text)]


def test_the_warping_table_fills_and_empties_with_its_sum_written_out():
    view = WarpSteps([0, 3, 3, 5], [0, 1, 3, 4])
    assert written(view, 10) == [
        "D[2, 2] = cost[2, 2] + min(D[1, 1], D[1, 2], D[1, 0])",
        "= 0 + min(4, 0, 9)",
        "= 0",
    ]
    assert len(written(view, 10, scene=1)) == 11
    assert written(view, 4, scene=1) == ["0", "∞", "∞", "∞", "9"]
    assert written(view, 16)[-1] == "The least is at [2, 2]."


def test_each_trellis_writes_its_own_sum():
    view = TrellisSteps(TOY, [0, 0, 1])
    assert written(view, 5)[1:] == ["= (0.405 × 0.5 + 0.09 × 1) × 0.8", "= 0.234"]
    view.algorithm.value = "backward"
    assert written(view, 2)[1:] == ["= 0.5 × 0.1 × 1 + 0.5 × 0.8 × 1", "= 0.45"]
    view.algorithm.value = "Viterbi"
    assert written(view, 5)[1:] == ["= max(0.405 × 0.5, 0.09 × 1) × 0.8", "= 0.162"]


def test_lbg_writes_out_a_mean_and_a_distortion():
    view = LBGSteps([1, 2, 3, 4])
    assert written(view, 0)[1:] == ["x: (1 + 2 + 3 + 4) / 4", "= 2.5"]
    assert written(view, -1)[1:] == ["Distortion = (0.25 + 0.25 + 0.25 + 0.25) / 4", "= 0.25"]


def test_the_table_on_show_is_the_students():
    view = WarpSteps([0, 3], [0, 1], fill=lambda costs: warping.fill.reference(costs) + 100)
    assert written(view, 3)[-1] == "= 104"
    assert "first wrong cell of the result is [0, 0]" in view.note.text
    lost = WarpSteps([0, 3], [0, 1], backtrack=lambda table: [(0, 0), (1, 7)])
    assert "out of range" in lost.error


def test_bad_toy_cases_are_refused():
    for make in (lambda: WarpSteps([1]), lambda: TrellisSteps(TOY, [5]), lambda: LBGSteps([])):
        with pytest.raises(InkError):
            make()


@pytest.mark.parametrize("kind", [WarpSteps, TrellisSteps, LBGSteps])
def test_any_ink_and_any_choice_can_be_stepped_through(kind):
    view = kind()
    for choice in view._choices:
        for index in (len(choice.options) - 1, 1):
            choice.index = index
            for step in np.linspace(0, view.step.max, 3).astype(int):
                assert written(view, int(step))
    for ink in list(AWKWARD.values())[:3]:
        view.ink = ink
        assert written(view, -1)
