from itertools import combinations, pairwise

import numpy as np
import pytest

import inkbench as ib
from inkbench.formula import read_line, score_lines
from inkbench.formula.grouping.joiner import MOST_STROKES, Chain, best_runs
from inkbench.formula.line.practice import practice_expressions, practice_line
from inkbench.pictures import to_png
from inkbench.pictures.context import votes_scene
from inkbench.pictures.line import groupings_scene, line_scene
from support.shapes import AWKWARD, SHAPES, SPIRAL, line


@pytest.fixture(scope="module")
def model(toy):
    return ib.make("elastic").fit(toy.inks, toy.labels)


def in_a_row(*labels):
    """Strokes of the test shapes, 60 high, with the operators smaller."""
    strokes = []
    for place, label in enumerate(labels):
        size = 36 if label in ("+", "=", r"\lt") else 60
        strokes += [(s - 0.5) * size + (50 + 66 * place, 80) for s in SHAPES[label]]
    return strokes


def test_the_best_runs_agree_with_trying_every_division():
    rng = np.random.default_rng(0)
    runs = [(a, b, rng.normal()) for a in range(7) for b in range(a + 1, min(a + 3, 7) + 1)]
    index = {run[:2]: at for at, run in enumerate(runs)}
    cuts = (cut for count in range(7) for cut in combinations(range(1, 7), count))
    ways = [[index.get(run) for run in pairwise((0, *cut, 7))] for cut in cuts]
    ways = [way for way in ways if None not in way]
    weights = np.exp([sum(runs[at][2] for at in way) for way in ways])
    chosen, shares = best_runs(runs, 7)
    assert chosen == ways[weights.argmax()]
    expected = [weights[[at in way for way in ways]].sum() for at in range(len(runs))]
    np.testing.assert_allclose(shares, expected / weights.sum())


def test_runs_by_hand():
    runs = list(Chain([0, 1, 2], np.array([0.8, 0.0])).runs())
    assert [run[:2] for run in runs] == [(0, 1), (0, 2), (1, 2), (2, 3)]
    np.testing.assert_allclose(np.exp([run[2] for run in runs]), [0.2, 0.8, 1, 1])


def test_a_sure_chain_keeps_only_its_two_closest_calls():
    runs = Chain(list(range(5)), np.array([1e-5, 1e-7, 1 - 1e-6, 1 - 1e-8])).runs()
    assert [run[:2] for run in runs] == [(0, 1), (0, 2), (1, 2), (2, 3), (2, 5), (3, 5)]


def test_any_chain_can_be_covered():
    rng = np.random.default_rng(0)
    for joins in [np.ones(19), *rng.choice([0, 0.5, 1, 1, 1, 1], (100, 19))]:
        runs = list(Chain(list(range(20)), joins).runs())
        sizes = [runs[at][1] - runs[at][0] for at in best_runs(runs, 20)[0]]
        assert sum(sizes) == 20
        assert max(sizes) <= MOST_STROKES


def test_a_row_is_grouped_and_read_at_any_scale(model):
    strokes = in_a_row("3", "+", r"\pi", "=", "7", "0")
    for scale in (1, 1e-4, 1e5):
        read = read_line(model, [stroke * scale + 9 for stroke in strokes])
        assert read.latex == r"3 + \pi = 70"
        assert [s.strokes for s in read.symbols] == [(0,), (1, 2), (3, 4, 5), (6, 7), (8,), (9,)]
    for stroke in range(len(strokes)):
        assert sum(g.probability for g in read.groupings if stroke in g.strokes) == pytest.approx(1)
    assert [g.strokes for g in read.groupings if g.chosen] == [s.strokes for s in read.symbols]
    assert [read.candidates(at)[0].label for at in range(6)] == read.labels


def test_compounds_are_rewritten(model):
    assert read_line(model, in_a_row("3", r"\lt", r"\lt", "7")).latex == r"3 \ll 7"


def test_the_pen_may_go_back(model):
    three, across, down, seven, zero = in_a_row("3", "+", "7", "0")
    read = read_line(model, [three, across, seven, zero, down])
    assert (read.latex, read.symbols[1].strokes) == ("3 + 70", (1, 4))
    assert read_line(model, [across, down, seven, zero, three]).latex == "3 + 70"


def test_moves_in_the_air_are_no_symbols(model):
    three, seven = in_a_row("3", "7")
    ink = ib.Ink([three, line(three[-1], seven[0]), seven], hidden=[False, True, False])
    assert [(s.strokes, s.label) for s in read_line(model, ink).symbols] == [
        ((0,), "3"),
        ((2,), "7"),
    ]


def test_corrections_fix_a_label_or_a_grouping(model):
    strokes = in_a_row("3", "+", "7")
    read = read_line(model, strokes, corrections={(2, 1): "<"})
    assert read.latex == "3 < 7"
    assert [(s.corrected, s.alone) for s in read.symbols][:2] == [(False, "3"), (True, "+")]
    read = read_line(model, strokes, corrections={(0, 1, 2, 3): None})
    assert [s.strokes for s in read.symbols] == [(0, 1, 2, 3)]
    assert len(read_line(model, strokes, corrections={(1,): None}).symbols) == 4


def test_a_taught_symbol_is_read_in_a_line(model):
    taught = model.copy().teach([SPIRAL], ["my <b>$spiral"])
    read = read_line(taught, [*in_a_row("3", "+"), (SPIRAL[0] - 0.5) * 60 + (182, 80)])
    assert read.labels == ["3", "+", "my <b>$spiral"]
    assert to_png([line_scene(read, 2), groupings_scene(read), votes_scene(read.votes, 2)])


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_ink_is_read_and_drawn(model, name):
    read = read_line(model, AWKWARD[name])
    strokes = sorted(stroke for symbol in read.symbols for stroke in symbol.strokes)
    assert strokes == list(range(len(AWKWARD[name])))
    assert np.isfinite(read.votes.probabilities).all()
    for scene in (line_scene(read), groupings_scene(read)):
        assert all(np.isfinite(p).all() for i in scene.items for p in getattr(i, "paths", ()))


def test_scores_count_labels_and_groupings_apart():
    data, model = practice_expressions(["2+3=5", "7-4"]), ib.load("math/elastic")
    assert read_line(model, practice_line("2+3=5")).latex == "2 + 3 = 5"
    perfect = score_lines(model, data)
    assert (perfect.symbols, perfect.right, perfect.whole) == (8, 1, 1)
    scores = score_lines(model, data.with_labels(["9", *data.labels[1:]]))
    assert (scores.grouped, scores.right, scores.precision, scores.whole) == (1, 7 / 8, 7 / 8, 0.5)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"corrections": {(9,): "3"}}, "corrected stroke"),
        ({"corrections": {(0,): "3", (0, 1): None}}, "twice"),
        ({"corrections": {0: "3"}}, "tuple of strokes"),
        ({"corrections": {(0,): "q"}}, "does not know the symbol q"),
        ({"context": "crohme"}, "expected a Context"),
    ],
)
def test_bad_input_names_its_cause(model, options, cause):
    with pytest.raises(ib.InkError, match=cause):
        read_line(model, in_a_row("3", "7"), **options)


def test_isolated_symbols_cannot_be_scored_as_lines(model, toy):
    with pytest.raises(ib.InkError, match="cut from expressions"):
        score_lines(model, toy)
