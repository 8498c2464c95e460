import numpy as np
import pytest

import inkbench as ib
from inkbench.combine import Ensemble
from inkbench.combine.rules import RULES
from support.shapes import SPIRAL, toy_samples, written

NET = ib.make("mlp", layers=(24,), epochs=8, learning_rate=0.01)
NEW_INKS, NEW_LABELS, _ = toy_samples(each=5, seed=1)


class Stubborn(ib.Recognizer):
    """Gives the same probabilities for any ink."""

    def __init__(self, *, says=None, preset=None, pipeline=None):
        super().__init__(preset=preset, pipeline=pipeline)
        self.says = says

    def _fit(self, inks, targets):
        pass

    def _scores(self, inks):
        return np.tile(np.log(self.says), (len(inks), 1))


class Parrot(ib.Recognizer):
    """Right about the very inks that it was trained on, and about no others."""

    def _fit(self, inks, targets):
        self.seen_ = dict(zip((ink.points.tobytes() for ink in inks), targets, strict=True))

    def _scores(self, inks):
        return 9 * np.eye(len(self.classes_))[[self.seen_.get(i.points.tobytes(), 0) for i in inks]]


@pytest.fixture(scope="module")
def members(toy):
    return [m.fit(toy.inks, toy.labels) for m in (NET.copy(), ib.make("elastic"), NET.copy())]


@pytest.mark.parametrize("rule", RULES)
def test_every_rule_explains_learns_and_survives_a_file(members, rule, tmp_path):
    model = Ensemble.of_trained(members, NEW_INKS, NEW_LABELS, rule=rule)
    assert list(model.members()) == ["mlp-1", "elastic", "mlp-2"]
    assert model.score(NEW_INKS, NEW_LABELS) > 0.9
    for label in ("0", "7"):
        explanation = model.explain(NEW_INKS[0], label)
        assert explanation.evidence.total == pytest.approx(explanation.score)
    rng = np.random.default_rng(5)
    spirals = [written(SPIRAL, rng) for _ in range(4)]
    ib.save(model.teach(spirals[:3], ["@"] * 3), tmp_path / "model")
    assert ib.load(tmp_path / "model").recognize(spirals[3]) == model.recognize(spirals[3])
    assert model.recognize(spirals[3])[0].label == "@"
    assert "@" not in members[0].classes_


def test_the_three_tie_rules(toy):
    pair = [Stubborn(says=s).fit(toy.inks[:3], ["a", "b", "c"]) for s in ([5, 4, 1], [1, 8, 1])]

    def voting(ties):
        return Ensemble.of_trained(pair, rule="vote", ties=ties)

    assert set(voting("mean").predict(toy.inks)) == {"b"}
    drawn = voting("random").predict(toy.inks)
    assert set(drawn) == {"a", "b"}
    assert list(drawn[:9]) == [voting("random").explain(ink).label for ink in toy.inks[:9]]
    explanation = voting("reject").explain(toy.inks[0])
    assert explanation.evidence.tied == ["a", "b"]
    assert "tied" in voting("reject").rejects(explanation)
    assert voting("mean").rejects(voting("mean").explain(toy.inks[0])) is None


@pytest.mark.parametrize("weights", ["performance", "optimized"])
def test_weights_come_from_ink_that_the_members_did_not_see(toy, weights):
    model = Ensemble(
        recognizers=[Parrot(), "elastic"], weights=weights, validation=0.3, rule="mean"
    )
    parrot, elastic = model.fit(toy.inks, toy.labels).weights_
    assert parrot < elastic / 3


@pytest.mark.parametrize("base", [NET, "elastic"], ids=["mlp", "elastic"])
@pytest.mark.parametrize("method", ["bagging", "adaboost", "subspace"])
def test_generated_members_differ_and_work_together(toy, method, base, tmp_path):
    model = Ensemble(method=method, base=base, size=3).fit(toy.inks, toy.labels)
    first, second, _ = (member.class_scores(NEW_INKS) for member in model.members().values())
    assert not np.allclose(first, second)
    ib.save(model, tmp_path / "model")
    assert ib.load(tmp_path / "model").score(NEW_INKS, NEW_LABELS) > 0.9


def test_a_random_subspace_hides_its_share_of_the_inputs(toy):
    model = Ensemble(method="subspace", base=NET, size=2, feature_share=0.25)
    nets = model.fit(toy.inks, toy.labels).members().values()
    first, second = (np.concatenate(net.inputs_.masks) for net in nets)
    assert first.mean() == second.mean() == 0.25
    assert (first != second).any()


def test_architecture_variation(toy):
    variations = [{"layers": (8,)}, {"layers": (8, 8)}]
    model = Ensemble(method="architecture", base=NET, variations=variations)
    nets = model.fit(toy.inks, toy.labels).members().values()
    assert [len(net.network_.head) for net in nets] == [2, 3]


def test_members_may_know_different_symbols(toy):
    halves = [toy.filter(labels) for labels in (["7", "0", "3"], ["+", "=", "7"])]
    trained = [ib.make("elastic").fit(half.inks, half.labels) for half in halves]
    model = Ensemble.of_trained(trained, rule="mean")
    assert list(model.classes_) == ["+", "0", "3", "7", "="]
    assert model.recognize(toy.filter("7").inks[0])[0].label == "7"


def test_stage_changes_reach_each_member(members):
    model = Ensemble.of_trained(members)
    changed = model.with_stages(size__enabled=False).explain(NEW_INKS[0]).evidence.opinions
    for opinion, member in zip(changed, members, strict=True):
        own = member.with_stages(size__enabled=False).predict_proba(NEW_INKS[:1])[0]
        np.testing.assert_allclose(opinion, own)
    assert not np.allclose(changed, model.explain(NEW_INKS[0]).evidence.opinions)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"recognizers": []}, "one or more"),
        ({"recognizers": [3]}, "a member is"),
        ({"recognizers": ["elastic"], "method": "bagging"}, "either"),
        ({"method": "architecture"}, "variations"),
        ({"method": "architecture", "variations": [{"wings": 2}]}, "wings"),
        ({"rule": "max", "weights": "optimized"}, "weights belong"),
        ({"recognizers": ["elastic"], "rule": "bayes", "validation": 0}, "no member has seen"),
        ({"ties": "coin"}, "ties"),
    ],
)
def test_bad_options_are_named(toy, options, cause):
    with pytest.raises(ib.InkError, match=cause):
        Ensemble(**options).fit(toy.inks, toy.labels)


def test_untrained_members_are_refused():
    with pytest.raises(ib.InkError, match="not trained"):
        Ensemble.of_trained(["elastic"])
