"""The vote by size and place."""

import numpy as np
import pytest
from scipy import stats

import inkbench as ib
from inkbench.alphabet import look_alikes, shapes
from inkbench.combine import OnRules
from inkbench.combine.typography import kind_of
from inkbench.pictures import evidence_scenes, to_png
from support.shapes import AWKWARD

BASELINE, X_HEIGHT = 200, 50


class Believer(ib.Recognizer):
    """It has the same opinion of every ink."""

    def _fit(self, inks, targets):
        self.counts_ = np.bincount(targets)

    def _scores(self, inks):
        return np.tile(np.log(self.counts_), (len(inks), 1))


def on_rules(counts):
    labels = [label for label, count in counts.items() for _ in range(count)]
    return OnRules(Believer().fit([AWKWARD["dot"]] * len(labels), labels), BASELINE, X_HEIGHT)


def box(width, foot, top):
    """A stroke that spans so many x-heights."""
    return [[(0, BASELINE - foot * X_HEIGHT), (width * X_HEIGHT, BASELINE - top * X_HEIGHT)]]


@pytest.mark.parametrize(
    ("label", "ink"),
    [
        ("c", box(0.8, 0, 1)),
        ("C", box(1.1, 0, 1.8)),
        ("o", box(0.9, 0, 1)),
        ("\\circ", box(0.45, 0.35, 0.8)),
        ("\\degree", box(0.5, 1.3, 1.8)),
        (",", box(0.2, -0.4, 0.2)),
        ("\\prime", box(0.2, 1.2, 1.8)),
        (".", box(0, 0.03, 0.03)),
        ("\\cdot", box(0, 0.6, 0.6)),
        ("-", box(1, 0.5, 0.55)),
        ("_", box(1, -0.15, -0.1)),
        ("p", box(0.9, -0.8, 1)),
        ("P", box(0.9, 0, 1.7)),
    ],
)
def test_size_and_place_tell_look_alikes_apart_whichever_the_model_prefers(label, ink):
    for favourite in look_alikes(label):
        model = on_rules(dict.fromkeys(look_alikes(label), 1) | {favourite: 200})
        assert kind_of(model.predict([ink])[0]) == kind_of(label), favourite


def test_a_case_worked_by_hand():
    # Evening out takes 0.75 : 0.25 to 1 : 0.5. The ink is 1.2 high, and its foot is at 0.1.
    def fit(size, size_spread, place, place_spread):
        of_size = stats.t.pdf(np.log(1.45), 5, np.log(size + 0.25), size_spread)
        return of_size * stats.t.pdf(0.1, 5, place, place_spread)

    small, tall = 0.5 * fit(1.0, 0.18, 0.02, 0.17), fit(1.7, 0.2, -0.02, 0.19)
    told = on_rules({"C": 3, "c": 1}).explain(box(1, 0.1, 1.3), "c")
    assert told.probability == pytest.approx(small / (small + tall))
    assert told.evidence.total == pytest.approx(np.log(told.probability))
    assert told.evidence.other_scores["shape"] == pytest.approx(np.log(0.25))


def test_a_label_outside_the_alphabet_keeps_its_probability():
    model = on_rules({"C": 3, "c": 1, "snail": 4})
    assert model.predict_proba([box(1, 0, 1), box(9, -3, 5)])[:, 2] == pytest.approx([0.5, 0.5])
    assert on_rules({0: 1, 70: 3}).predict_proba([box(1, 0, 1)])[0] == pytest.approx([0.25, 0.75])


def test_every_label_of_the_alphabet_has_a_kind():
    assert [label for shape in shapes() for label in shape if kind_of(label) is None] == []
    assert [kind_of(label) for label in ("<", "\\mathbb{R}", "snail")] == ["operator", "tall", None]


def test_any_ink_is_scored_and_drawn():
    model = on_rules({"C": 3, "c": 1, "snail": 1})
    for name, ink in AWKWARD.items():
        told = model.explain(ink)
        assert told.evidence.total == pytest.approx(told.score), name
        scenes = [evidence_scenes(told.evidence, label) for label in ("c", "snail")]
    assert to_png(scenes[0])


def test_only_reaches_the_model_inside():
    model = on_rules({"C": 3, "c": 1, "7": 1}).only("latin")
    assert model.members()["shape"].classes_.tolist() == model.classes_.tolist() == ["C", "c"]


def test_bad_input_is_named():
    model = on_rules({"c": 1})
    with pytest.raises(ib.InkError, match="x_height"):
        OnRules(model.model, 0, 0)
    with pytest.raises(ib.InkError, match="trained recognizer"):
        OnRules("math", 0, 1)
    with pytest.raises(ib.InkError, match="learns nothing"):
        model.teach([box(1, 0, 1)], ["e"])
