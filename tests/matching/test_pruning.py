import numpy as np
import pytest

import inkbench as ib
from inkbench.matching import FeatureRules, Shortlist
from inkbench.matching.pruning import sample_sets
from inkbench.registry import RECOGNIZERS
from support.shapes import AWKWARD, SHAPES, SPIRAL, line

NAMES = [name for name, package in RECOGNIZERS.items() if package == "matching"]
# Against a backslash drawn downward, each of the others first fails the rule that it is named for.
BACKSLASH = [line((0, 0), (1, 1))]
PROTOTYPES = {
    "same": BACKSLASH,
    "stroke count": SHAPES["+"],
    "width to height": [line((0, 0), (0.1, 1))],
    "initial quadrant": [line((1, 1), (0, 0))],
    "initial-to-end direction": [line((0, 1), (1, 0))],
    "end direction": [line((0, 0), (1.3, 1.3), (1, 1))],
}


def ruled(**options):
    model = ib.make("greedy", pruning=FeatureRules(**options))
    return model.fit(PROTOTYPES.values(), list(PROTOTYPES))


def test_each_rule_reports_what_it_removed():
    model = ruled()
    funnel = model.funnel(BACKSLASH)
    assert [(cut.removed, cut.left) for cut in funnel.cuts] == [(1, n) for n in (5, 4, 3, 2, 1)]
    assert [funnel.lost_at(label) for label in PROTOTYPES] == [None, *list(PROTOTYPES)[1:]]
    assert funnel.left_of("initial quadrant") == [1, 1, 1, 0, 0, 0]
    assert list(model.explain(BACKSLASH, "stroke count").evidence.other_scores) == [
        "pruned by stroke count"
    ]
    labels = ["same", "same", "end direction", "never seen"]
    lost = {"end direction": 1, "unknown class": 1}
    assert model.coverage([BACKSLASH] * 4, labels) == (0.5, pytest.approx(5 / 6), 1, lost)


def test_tolerances_widen_a_rule_and_wrap_around():
    # South-east is code 7 and north-east code 1: two steps apart, and not six.
    assert ruled(overall_direction=2).funnel(BACKSLASH).lost_at("initial-to-end direction") is None
    assert "stroke count" not in [cut.rule for cut in ruled(strokes=None).funnel(BACKSLASH).cuts]


def test_a_rule_that_would_leave_nothing_is_waived():
    first = ruled().funnel(AWKWARD["40 strokes"]).cuts[0]
    assert (first.rule, first.waived, first.left) == ("stroke count", True, 6)


def test_the_shortlist_is_the_nearest_by_stroke_features(toy):
    # With a class for each sample, the stroke-feature matcher ranks the prototypes themselves.
    numbers = range(len(toy) - 1)
    model = ib.make("elastic").fit(toy.inks[1:], numbers)
    ranking = ib.make("stroke-features", pipeline=model.pipeline_, mismatch=0.3)
    ranking.fit(toy.inks[1:], numbers)
    nearest = [candidate.label for candidate in ranking.recognize(toy.inks[0], top=83)]
    for pruner, count in ((Shortlist(0.25), 20), (Shortlist(0), 10), (Shortlist(1, most=15), 15)):
        survivors = model.with_pruning(pruner).funnel(toy.inks[0]).survivors
        assert survivors.tolist() == sorted(nearest[:count])
    one_stroke = model.with_pruning(Shortlist(1, strokes=0)).funnel(toy.inks[0]).survivors
    assert one_stroke.tolist() == [i for i in numbers if len(toy.inks[i + 1].strokes) == 1]


@pytest.mark.parametrize("pruning", ["xie", "maclean", "henning"])
@pytest.mark.parametrize("name", NAMES)
def test_any_pruner_fits_before_any_matcher(name, pruning, toy, tmp_path):
    hard = {} if name == "subspace" else {"softness": 0}
    model = ib.make(name, pruning=pruning, **hard).fit(toy.inks[7:], toy.labels[7:])
    assert model.score(toy.inks[:7], toy.labels[:7]) >= 5 / 7
    everything = model.with_pruning(False)
    for ink in (toy.inks[0], *(AWKWARD[key] for key in ("dot", "huge", "40 strokes"))):
        funnel, explanation = model.funnel(ink), model.explain(ink)
        assert explanation.label in funnel.labels[funnel.survivors]
        assert explanation.evidence.total == pytest.approx(explanation.score, rel=1e-3, abs=1e-3)
        assert explanation.score <= everything.explain(ink, explanation.label).score + 1e-4

    untaught = model.copy()
    ib.save(model.teach([SPIRAL], ["@"]), tmp_path / "model")
    assert ib.load(tmp_path / "model").recognize(SPIRAL)[0].label == "@"
    assert len(untaught.funnel(SPIRAL).labels) == len(toy) - 7


def test_averaged_templates_are_what_is_pruned(toy):
    model = ib.make("elastic", templates=14, pruning="xie").fit(toy.inks, toy.labels)
    assert len(model.funnel(toy.inks[0]).labels) == len(model.template_classes_) < 20


@pytest.mark.parametrize("name", ["elastic", "direction-element"])
def test_updating_keeps_only_the_samples_that_are_misread(name):
    # The first set holds a 7 and a 0. Their repeats are read rightly. A 7 with a longer bar is
    # labelled 0, so it is misread once; after that it is a prototype, and its repeat is not needed.
    seven, zero, odd = SHAPES["7"], SHAPES["0"], [line((0, 0), (0.85, 0), (0.4, 1))]
    inks, labels = [seven, zero, seven, zero, odd, odd], ["7", "0", "7", "0", "0", "0"]
    model = ib.make(name, pruning=FeatureRules(update=True)).fit(inks, labels)
    assert model.funnel(zero).labels.tolist() == ["7", "0", "0"]
    assert list(model.predict(inks)) == labels
    assert len(model.teach([zero], ["0"]).template_classes_) == 4


def test_sample_sets_take_every_sample_once():
    assert [s.tolist() for s in sample_sets(np.array([1, 1, 0, 1, 0]))] == [[0, 2], [1, 4], [3]]
    sets = sample_sets(np.zeros(5000, dtype=int))
    assert np.concatenate(sets).tolist() == list(range(5000))
    assert len(sets) < 40


def test_bad_pruning_is_named(toy):
    model = ib.make("greedy").fit(toy.inks, toy.labels)
    subspace = ib.make("subspace").fit(toy.inks, toy.labels)
    for cause, attempt in {
        "pruning must be one of": lambda: model.with_pruning("thoma"),
        "keep": lambda: model.with_pruning(Shortlist(2)),
        "tolerance start": lambda: model.with_pruning(FeatureRules(start=-1)),
        "in training": lambda: model.with_pruning(FeatureRules(update=True)),
        "does not prune": lambda: model.funnel(toy.inks[0]),
        "no prototype": lambda: model.with_pruning("xie").funnel(toy.inks[0]).lost_at("?"),
        "keeps no ink": lambda: subspace.with_pruning("xie"),
    }.items():
        with pytest.raises(ib.InkError, match=cause):
            attempt()
