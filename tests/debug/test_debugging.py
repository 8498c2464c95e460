import json

import numpy as np
import pytest

import inkbench as ib
from inkbench.debug import Case, edit_ink, try_stages, why
from inkbench.debug.contrast import deciding_run
from inkbench.evaluate import evaluate
from inkbench.pictures.confusion import confusion_pages
from inkbench.pictures.why import both_sides_scenes, contrast_scenes
from support.scripted import scripted
from support.shapes import AWKWARD, SHAPES

TIMED = ib.Ink(
    [[(0, 0, 0, 0.1), (4, 0, 10, 0.2), (8, 0, 40, 0.3)], [(4, 2, 100, 1), (4, 6, 105, 1)]]
)


@pytest.fixture(scope="module")
def elastic(toy):
    return ib.make("elastic").fit(toy.inks, toy.labels)


def test_edits_by_hand():
    assert edit_ink(TIMED) == TIMED
    assert edit_ink(TIMED, order=[1, 0], reverse=[0]).tolist() == [
        [[4, 2, 0, 1], [4, 6, 5, 1]],
        [[8, 0, 65, 0.3], [4, 0, 95, 0.2], [0, 0, 105, 0.1]],
    ]
    upright = ib.Ink([[(0, -1), (0, 1)]])
    assert edit_ink(upright, slant=45).points == pytest.approx(np.array([(1, -1), (-1, 1)]))
    assert edit_ink(upright, rotation=90).points == pytest.approx(np.array([(1, 0), (-1, 0)]))
    for bad in ({"order": []}, {"order": [0, 0]}, {"reverse": [2]}, {"slant": 90}):
        with pytest.raises(ib.InkError):
            edit_ink(TIMED, **bad)


def test_the_marks_and_parts_add_up_to_the_margin(elastic, toy):
    contrast = why(elastic, toy.inks[0], "3", "0")
    scores = dict(zip(elastic.classes_, elastic.class_scores(toy.inks[:1])[0], strict=True))
    assert contrast.margin == pytest.approx(scores["3"] - scores["0"], rel=1e-4)
    assert sum(contrast.parts.values()) == pytest.approx(contrast.margin, rel=1e-4)
    assert contrast.marks[1].sum() == pytest.approx(contrast.parts["along the ink"])
    assert contrast.verdict().startswith("3 (rank")
    assert "outscored by 0 (rank 1" in contrast.verdict()


def test_the_part_that_differs_is_the_part_that_is_marked():
    stem = [(0, y) for y in range(31)]
    left, right = ([[*stem, *((side * x, 30) for x in range(1, 6))]] for side in (-1, 1))
    model = ib.make("elastic", pipeline=[]).fit([left, right], ["J", "L"])
    ink, marks = why(model, right).marks
    start, end = deciding_run(marks)
    assert end == len(marks)
    assert ink.points[start, 1] > 20


def test_a_model_with_no_point_scores_is_marked_by_leaving_pieces_out():
    class Reach(ib.Recognizer):
        def _fit(self, inks, targets):
            pass

        def _scores(self, inks):
            return np.array([[ink.points[:, 1].max(), 1] for ink in inks])

    spike = ib.Ink([[(x, 5 * (x == 6)) for x in range(10)]])
    contrast = why(Reach(pipeline=[]).fit([spike] * 2, ["a", "b"]), spike)
    assert contrast.marks[1].tolist() == [0, 0, 0, 0, 0, 0, 5, 0, 0, 0]


def test_a_class_that_was_never_compared_is_called_pruned(toy):
    model = ib.make("elastic", preset="xie", pruning="xie").fit(toy.inks, toy.labels)
    assert "\\pi (rank" in why(model, toy.inks[0], None, "\\pi").verdict()
    assert "was pruned" in why(model, toy.inks[0], None, "\\pi").verdict()
    assert "stroke count" in why(model, toy.inks[0], None, "\\pi").verdict()


def test_the_member_that_lost_the_answer_is_named():
    from inkbench.combine import Ensemble

    tables = {"sound": [[0, 1]], "mild": [[1, 0]], "wild": [[9, 0]]}
    members = {name: scripted("ab", table, "b")[0] for name, table in tables.items()}
    contrast = why(Ensemble.of_trained(members), [[(0, 0)]], "b", "a")
    assert [opinion.lean for opinion in contrast.opinions] == pytest.approx([1, -1, -9])
    assert "2 of 3; wild added most to its lead. For b: sound." in contrast.verdict()
    assert contrast.of_member("wild").margin == -9
    weighted = Ensemble.of_trained(members, weights=[1, 20, 1])
    assert why(weighted, [[(0, 0)]], "b", "a").responsible == "mild"


def test_the_responsible_stage_comes_first(elastic, toy):
    broken = elastic.with_stages(size__enabled=False)
    ink = next(x for x, label in zip(toy.inks, toy.labels, strict=True) if label == "\\pi")
    rows = try_stages(broken, ink, "\\pi").rows
    assert rows[0][1] > 1
    assert rows[1][:2] == ("size on", 1)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_ink_has_a_picture(elastic, name):
    contrast = why(elastic, AWKWARD[name])
    assert contrast_scenes(contrast)[0].title == "What decided it"
    assert len(both_sides_scenes(contrast)) == 2
    assert contrast.decided().startswith(contrast.winner.label)


def test_every_error_is_on_some_page_of_a_large_matrix():
    rng, classes = np.random.default_rng(0), [f"s{k}" for k in range(1102)]
    labels = rng.choice(classes, 600).tolist()
    report = evaluate(*scripted(classes, rng.normal(size=(600, 1102)), labels))
    pages = list(map(set, confusion_pages(report)))
    assert max(map(len, pages)) <= 16
    assert all(any({a, b} <= page for page in pages) for a, b, *_ in report.confusions().rows)


@pytest.mark.parametrize(
    "ink", [TIMED, ib.Ink(SHAPES["+"], pressures=[np.full(16, 1 / 3)] * 2, hidden=[False, True])]
)
def test_a_case_comes_back_exactly_from_its_file_and_from_its_python(ink, tmp_path):
    case = Case(ink, "math/elastic", {"smooth__weights": (1, 2, 1)}, "+", "'\"\n\\x")
    case.save(tmp_path / "case.json")
    assert Case.load(tmp_path / "case.json") == case

    best, space = case.explain().candidates[0].label, {}
    exec(case.to_python(best) + "    return ink, model", space)
    copied, model = space["test_case"]()
    assert copied == ink
    assert model.pipeline_.get_params()["smooth__weights"] == (1, 2, 1)
    exec(case.to_python(), space)
    with pytest.raises(AssertionError):
        space["test_case"]()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 3}, "upgrade"),
        ({"format": "other"}, "not an Inkbench case"),
        ({"ink": {"strokes": []}}, "empty"),
        ({"ink": 3}, "damaged"),
        ({"model": 3}, "model's name"),
        ({"label": [1]}, "label"),
        ({"stage_changes": {"a": {}}}, "finite numbers"),
    ],
)
def test_a_bad_case_names_the_cause(change, cause):
    document = json.loads(Case(TIMED).to_bytes()) | change
    with pytest.raises(ib.InkError, match=cause):
        Case.from_bytes(json.dumps(document).encode())


@pytest.mark.parametrize("content", [b"", b"\xff\x00", b"[" * 100_000, b" " * (9 << 20)], ids=len)
def test_other_bytes_are_no_case(content):
    with pytest.raises(ib.InkError):
        Case.from_bytes(content)
