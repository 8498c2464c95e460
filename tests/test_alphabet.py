"""Shapes, alphabets, and the order of a model's classes."""

import json

import numpy as np
import pytest
from sklearn.metrics import top_k_accuracy_score

import inkbench as ib
from inkbench.alphabet import ALPHABETS, by_shape, look_alikes, shape_of, shapes
from inkbench.cli import main
from inkbench.evaluate import evaluate
from inkbench.labels import canonical
from inkbench.preprocess import path_features
from support.shapes import toy_samples

WEDGE = ib.Ink([[(0, 9), (4, 0), (8, 9)]])
NET = {"layers": (16,), "points": 8, "grid": 2, "epochs": 30}
SMALL = {
    "elastic": {"pruning": "maclean"},
    "greedy": {},
    "subspace": {"points": 8},
    "hmm": {"codes": 16, "states": 4},
    "semicontinuous-hmm": {"codes": 8, "states": 3},
    "mlp": NET,
    "ensemble": {"recognizers": ["chaincode", "greedy"], "rule": "bayes", "validation": 0.3},
}


class Appending(ib.Recognizer):
    """Written as the manual tells users to: a taught class gets the next row."""

    def _fit(self, inks, targets):
        self.means_ = np.empty((0, 32, 5))
        self._teach(inks, targets)

    def _teach(self, inks, targets):
        new = range(len(self.means_), len(self.classes_))
        means = [path_features(inks)[targets == c].mean(axis=0) for c in new]
        self.means_ = np.array([*self.means_, *means])

    def _scores(self, inks):
        assert len(self.classes_) == len(self.means_)
        return -((path_features(inks)[:, None] - self.means_) ** 2).sum(axis=(2, 3))


@pytest.fixture(scope="module", params=[*SMALL, "own"])
def model(request):
    fresh = (
        Appending() if request.param == "own" else ib.make(request.param, **SMALL[request.param])
    )
    return fresh.fit(*toy_samples(each=4)[:2])


def test_shapes():
    assert len(shapes()) == 305
    assert shape_of("C") == shape_of("c") != shape_of("G")
    assert shape_of("α") == r"\alpha" and look_alikes("my sign") == ("my sign",)
    assert look_alikes("#") == (r"\#",)
    assert canonical("#") == r"\#" and look_alikes("$") == (r"\$", "$")
    assert {name: len(set(labels)) for name, labels in ALPHABETS.items()} == {
        "crohme": 101, "digits": 10, "latin": 52, "greek": 41,
    }  # fmt: skip


def test_rows_keep_the_order_of_their_best_labels():
    ranking = [("o", 0.4), ("a", 0.3), ("0", 0.2), ("?!", 0.1)]
    assert by_shape(ranking) == [[("o", 0.4), ("0", 0.2)], [("a", 0.3)], [("?!", 0.1)]]


def test_a_taught_label_takes_its_sorted_place(model, toy, tmp_path):
    # Labels that sort last keep the order of learning, so they show what the scores should be.
    first = model.copy().teach([WEDGE], ["!"]).teach([[[(0, 0), (4, 9), (8, 0)]]], ["&&"])
    last = model.copy().teach([WEDGE], ["~1"]).teach([[[(0, 0), (4, 9), (8, 0)]]], ["~2"])
    assert first.classes_.tolist() == ["!", "&&", *model.classes_]
    inks = [WEDGE, *toy.inks[:14]]
    expected = np.roll(last.class_scores(inks), 2, axis=1)
    np.testing.assert_allclose(first.class_scores(inks), expected, rtol=1e-5, atol=1e-6)
    told = first.explain(WEDGE, "!")
    assert told.evidence.total == pytest.approx(told.score, rel=1e-3, abs=1e-3)
    if not isinstance(model, Appending):
        ib.save(first, tmp_path / "m")
        np.testing.assert_allclose(ib.load(tmp_path / "m").class_scores(inks), expected, 1e-5, 1e-6)


def test_scikit_learn_scores_a_taught_model(toy):
    model = ib.make("elastic").fit(toy.inks, toy.labels).teach([WEDGE], ["!"])
    inks, labels = [*toy.inks, WEDGE], [*toy.labels, "!"]
    assert top_k_accuracy_score(labels, model.predict_proba(inks), k=1) == 1
    assert model.classes_[model.template_classes_].tolist() == labels


def test_only_keeps_the_scores_of_the_labels_that_it_keeps(model, toy):
    known = model.classes_.tolist()
    digits = model.only("digits")
    assert digits.classes_.tolist() == [label for label in known if label.isdigit()]
    assert model.classes_.tolist() == known
    assert set(digits.predict(toy.inks)) <= set("0123456789")
    told = digits.explain(toy.inks[0], digits.classes_[-1])
    assert told.evidence.total == pytest.approx(told.score, rel=1e-3, abs=1e-3)
    if not model.members():
        columns = [known.index(label) for label in digits.classes_]
        whole = model.class_scores(toy.inks[:9])[:, columns]
        np.testing.assert_allclose(digits.class_scores(toy.inks[:9]), whole)
    taught = digits.copy().teach([WEDGE], ["!"])
    assert taught.classes_.tolist() == ["!", *digits.classes_]


@pytest.mark.parametrize(
    ("alphabet", "cause"),
    [("klingon", "one of crohme"), (["3", "zz"], "symbol zz"), ([], "empty"), (3, "one of")],
)
def test_only_names_what_is_wrong(toy, alphabet, cause):
    with pytest.raises(ib.InkError, match=cause):
        ib.make("greedy").fit(toy.inks, toy.labels).only(alphabet)


def test_the_rate_by_shape_is_over_the_labels_of_the_alphabet(tmp_path, capsys):
    bar, dash = [[(0, 0), (0, 9)]], [[(0, 0), (9, 0)]]
    model = ib.make("elastic").fit([bar, dash], ["1", "-"])
    data = ib.Dataset([bar, bar, bar, dash, dash], ["1", "|", "l", "=", "my sign"])
    report = evaluate(model, data)
    assert (report.top(), report.by_shape) == (1 / 5, 3 / 4)
    assert "by shape, of 4" in repr(report)
    assert evaluate(model, data[4:]).by_shape is None

    ib.save(model, tmp_path / "m")
    ib.write(data, tmp_path / "ink.jsonl")
    given = [str(tmp_path / "ink.jsonl"), "--model", str(tmp_path / "m"), "--json"]
    with pytest.raises(SystemExit):
        main(["evaluate", *given, "--only", "digits"])
    assert json.loads(capsys.readouterr().out)["by_shape"] == 3 / 4
    with pytest.raises(SystemExit):
        main(["recognize", *given, "--only", "-"])
    assert {row["candidates"][0]["label"] for row in json.loads(capsys.readouterr().out)} == {"-"}
