import json
from html.parser import HTMLParser

import numpy as np
import pytest
from scipy import stats
from sklearn import metrics

import inkbench as ib
from inkbench.evaluate import compare, evaluate, mcnemar, wilson_interval
from inkbench.pictures.confusion import matrix_scene, most_confused
from support.scripted import scripted


@pytest.fixture(scope="module")
def random_case():
    rng = np.random.default_rng(0)
    classes = list("abcdefghijkl")
    truth = rng.integers(0, 12, 1500)
    scores = rng.normal(size=(1500, 12)) + 2 * np.eye(12)[truth]
    labels = [classes[k] for k in truth]
    return evaluate(*scripted(classes, scores, labels)), scores, labels


def test_rates_and_matrix_agree_with_scikit_learn(random_case):
    report, scores, labels = random_case
    for k in (1, 3, 5, 10):
        assert report.top(k) == pytest.approx(metrics.top_k_accuracy_score(labels, scores, k=k))
    guesses = report.guesses.tolist()
    assert report.class_mean == pytest.approx(metrics.balanced_accuracy_score(labels, guesses))
    assert (report.matrix()[1] == metrics.confusion_matrix(labels, guesses)).all()
    label, answer, count, _ = report.confusions().rows[0]
    assert len(report.cell(label, answer)) == count
    assert (np.diff(report.confidences[report.confident_mistakes()]) <= 0).all()


def test_an_unseen_label_is_an_error_at_every_k_and_is_listed():
    report = evaluate(*scripted("ab", [[1, 0]] * 4, ["a", "b", "z", None]))
    assert (len(report), report.top(), report.top(10)) == (3, 1 / 3, 2 / 3)
    assert report.class_mean == pytest.approx(1 / 3)
    assert report.to_dict()["unseen_labels"] == {"z": 1}
    assert "z (1)" in repr(report)
    assert "no label: 1 sample" in repr(report)


def test_ties_and_vanishing_probabilities_rank_as_the_model_does():
    report = evaluate(*scripted("abc", [[0, 0, 0], [0, -9000, -5000]], "bc"))
    assert report.ranks.tolist() == [2, 2]


def test_merging_counts_a_look_alike_as_right():
    model, data = scripted(["0", "a", "o"], [[2, 1, 0], [0, 2, 1], [2, 1, 0]], ["o", "0", "O"])
    assert evaluate(model, data).top() == 0
    merged = evaluate(model, data, merge=True)
    assert merged.ranks.tolist() == [1, 2, 1]
    assert merged.confidences[0] == pytest.approx((np.e**2 + 1) / (np.e**2 + np.e + 1))
    assert evaluate(model, data, merge=[("a", "0")]).ranks.tolist()[1] == 1
    for bad in ("ab", ["ab"], 3, [("a", "b"), ("b", "c")]):
        with pytest.raises(ib.InkError, match="merge"):
            evaluate(model, data, merge=bad)


def test_samples_with_no_writer_are_not_a_writer():
    report = evaluate(*scripted("ab", [[1, 0]] * 4, "abab", ["p", "p", None, None]))
    assert [row[:3] for row in report.per_writer().rows] == [("p", 2, 1)]
    assert "2 samples with no writer" in report.per_writer().note
    assert len(set(report.writer_groups)) == 3


@pytest.mark.parametrize(("right", "total"), [(0, 7), (7, 7), (81, 263), (1, 1)])
def test_statistics_agree_with_scipy(right, total):
    test = stats.binomtest(right, total)
    assert wilson_interval(right, total) == pytest.approx(test.proportion_ci(method="wilson"))
    assert mcnemar(right, total - right) == pytest.approx(test.pvalue)


def test_the_interval_by_writer_is_wider_when_writers_differ():
    writers = [f"w{k}" for k in range(10) for _ in range(50)]
    report = evaluate(*scripted("ab", [[1, 0]] * 500, "a" * 350 + "b" * 150, writers))
    assert report.interval() == pytest.approx((0.658, 0.739), abs=0.001)
    # Ten writers, each all right or all wrong: the quantiles of a binomial of 10 and 0.7.
    assert report.interval(by="writer") == pytest.approx((0.4, 1.0), abs=0.1)


def test_a_comparison_by_hand():
    a, b = [1, 0], [0, 1]
    before = evaluate(*scripted("ab", [a, b, b, b, a, b], "aaaaaa"))
    after = evaluate(*scripted("ab", [a, a, a, a, b, b], "aaaaaa"))
    change = compare(before, after)
    assert (change.fixed.tolist(), change.broken.tolist()) == ([1, 2, 3], [4])
    assert (change.difference, change.p_value) == pytest.approx((2 / 6, 10 / 16))
    assert change.per_class().rows == [("a", 3, 1, 2)]
    assert compare(before, before).p_value == 1
    with pytest.raises(ib.InkError, match="same samples"):
        compare(before, evaluate(*scripted("ab", [a] * 6, "aaaaab")))


def test_planted_wrong_labels_are_the_suspects():
    scores = [[9, 0, 0], [0, 9, 0], [0, 0, 9]] * 3 + [[10, 0, 0], [1, 0.9, 0], [0, 0, 10]]
    report = evaluate(*scripted("abo", scores, "abo" * 3 + "bb0"))
    assert report.suspect_labels().tolist() == [9]
    # Torn between two answers, the model can still rule the label out.
    report = evaluate(*scripted("abc", [*scores[:3], [9, 0, 9], [4, 0, 4]], "abcbb"))
    assert report.suspect_labels().tolist() == [3]


def test_files_hold_the_figures_and_labels_stay_text(tmp_path):
    nasty = '<script src="//x">\x1b[2J$'
    report = evaluate(*scripted([nasty, "b"], [[1, 0]] * 2, [nasty, "b"], [nasty] * 2), name=nasty)
    for ending in ("json", "html", "txt"):
        report.save(tmp_path / f"report.{ending}")
    stored = json.loads((tmp_path / "report.json").read_text())
    assert (stored["samples"], stored["top1"], stored["top3"]) == (2, 0.5, 1)
    assert "\x1b" not in (tmp_path / "report.txt").read_text()
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.extend([tag, *dict(attributes)])
    parser.feed((tmp_path / "report.html").read_text())
    assert "svg" in tags
    assert not {"script", "src", "href", "link"} & set(tags)
    with pytest.raises(ib.InkError, match="ending"):
        report.save(tmp_path / "report.pdf")


def test_the_picture_of_a_large_matrix_holds_the_worst_pair_side_by_side():
    classes = [f"s{k}" for k in range(1102)]
    answers = [*range(1102), 900, 900, 900, 5]
    labels = [*classes, "s7", "s7", "s7", "s6"]
    report = evaluate(*scripted(classes, np.eye(1102)[answers], labels))
    assert most_confused(report)[:4] == ["s7", "s900", "s6", "s5"]
    assert most_confused(report, around="s900") == ["s7", "s900"]
    assert "4 of the 4 errors" in matrix_scene(report).caption


def test_an_untrained_model_is_refused(toy):
    with pytest.raises(ib.InkError, match="not trained"):
        evaluate(ib.make("elastic"), toy)


@pytest.mark.parametrize(("known", "written"), [(r"\$", "$"), ("#", r"\#")])
def test_a_sign_is_right_with_or_without_its_backslash(toy, known, written):
    two = toy.filter(toy.classes[:2])

    def named(sign):
        return two.with_labels(sign if label == toy.classes[0] else "x" for label in two.labels)

    model = ib.make("elastic").fit(two.inks, named(known).labels)
    report = evaluate(model, named(written))
    assert report.top() == 1 and not report.unseen
    assert set(report.labels) == {known, "x"}
