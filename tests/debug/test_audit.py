import json
import re

import numpy as np
import pytest

import inkbench as ib
from inkbench.cli import main
from inkbench.debug import audit
from support.planted import (
    FAULTS,
    MISORDERS,
    canvas,
    misordered,
    on_a_pad,
    outside,
    planted,
    raw_points,
)
from support.scripted import scripted
from support.shapes import AWKWARD, toy_samples

# One way to plant each fault. benchmarks/results_audit.py tries them all.
WAYS = {
    raw_points: "730 - y, far, first 14, not the last",
    canvas: "transposed, times 37",
}
PLANTED = [
    pytest.param(inputs, cause, fault, id=f"{inputs.__name__}, {name}")
    for inputs, names in WAYS.items()
    for cause, faults in FAULTS.items()
    for name, fault in faults.items()
    if name in names.split(", ")
]


@pytest.fixture(scope="module")
def test():
    return on_a_pad(ib.Dataset(*toy_samples(seed=1), generated=True))


@pytest.fixture(scope="module")
def sound(toy):
    return {inputs: outside(inputs, on_a_pad(toy)) for inputs in WAYS}


def faults(findings):
    return [finding.cause for finding in findings if finding.is_fault]


def answering(guesses, labels, classes="abcdefghij", **more):
    """A model that gives these answers whatever is done to the ink, since it reads the time."""
    inks = [ib.Ink([[(0, 0, k), (k % 7, 9, k)]]) for k in range(len(labels))]
    model = ib.wrap(lambda inks: [guesses[int(ink.times[0][0])] for ink in inks], classes, **more)
    return model, ib.Dataset(inks, list(labels))


@pytest.mark.parametrize(("inputs", "cause", "fault"), PLANTED)
def test_a_planted_fault_comes_first_and_its_repair_works(inputs, cause, fault, sound, test):
    broken = planted(sound[inputs], fault)
    first = audit(broken, test)[0]
    assert (first.cause, first.is_fault) == (cause, True)
    shown = test[first.samples]
    assert broken.score(shown.inks, shown.labels) == 0
    assert broken.score(list(map(first.repair, shown.inks)), shown.labels) == 1


@pytest.mark.parametrize("order", list(MISORDERS.values())[::2])
def test_classes_in_the_wrong_order_are_put_right(order, sound, test):
    broken = misordered(sound[raw_points], order)
    first = audit(broken, test)[0]
    assert (first.cause, first.is_fault) == ("labels", True)
    assert [first.renaming.get(x, x) for x in broken.predict(test.inks)] == test.labels


def test_two_faults_are_both_found(sound, test):
    broken = misordered(
        planted(sound[raw_points], FAULTS["y-axis"]["-y"]), MISORDERS["two swapped"]
    )
    assert faults(audit(broken, test)) == ["y-axis", "labels"]


def test_a_sound_recognizer_has_no_fault_even_on_noisy_labels(sound, test):
    rng = np.random.default_rng(0)
    noisy = test.with_labels(
        [rng.choice(test.classes) if rng.random() < 0.3 else x for x in test.labels]
    )
    assert faults(audit(sound[canvas], test)) == faults(audit(sound[raw_points], noisy)) == []


def test_guessing_is_no_fault_however_much_is_tried(test):
    rng = np.random.default_rng(0)
    assert faults(audit(ib.wrap(lambda inks: rng.random((len(inks), 7)), test.classes), test)) == []


def test_confusion_is_not_disorder():
    labels = "abcd0" * 20
    guesses = [{"a": ["b", "a"], "0": ["o"]}.get(label, [label]) for label in labels]
    assert faults(audit(*answering(guesses, labels, "abcd0o"))) == []


def test_ignored_strokes_are_a_fault_even_if_no_repair_helps(test):
    names = {1: "0", 2: "+", 3: "\\pi"}

    def by_first_point(inks):
        return [{names[1]: 0.5 + ink.points[0, 0] / 1e4, "+": 0.1} for ink in inks]

    first = audit(ib.wrap(by_first_point, names.values()), test)[0]
    assert (first.cause, first.is_fault, first.repair) == ("dropped-strokes", True, None)


def test_a_recognizer_that_refuses_some_repairs_is_still_audited(sound, test):
    def fussy(ink):
        assert np.abs(ink.points).max() < 1000
        return FAULTS["scale"]["a fifth, in place"](ink)

    assert audit(planted(sound[raw_points], fussy), test)[0].cause == "scale"


def test_a_path_depends_on_order_and_direction_and_a_picture_does_not(sound, test):
    path, picture = ({f.cause for f in audit(model, test)} for model in sound.values())
    assert {"stroke-order", "direction"} <= path - picture


def test_the_worst_writer_and_too_much_confidence_are_named():
    labels, wrong = ["a", "b", "c", "d"] * 50, range(160, 190)
    rng = np.random.default_rng(0)
    guesses = [{rng.choice([*"efghij"]) if k in wrong else x: 1.0} for k, x in enumerate(labels)]
    model, data = answering(guesses, labels)
    data.writers = [f"<w{k // 40}>" for k in range(200)]
    findings = audit(model, data)
    assert {finding.cause for finding in findings} == {"writer", "calibration"}
    assert [sorted(finding.samples) for finding in findings] == [list(wrong)] * 2
    assert "<w4>: it reads 25.0% of those 40, and 100.0% of the rest" in str(findings)
    assert "<w4>" not in findings.to_html() + findings._repr_html_()
    ranked = audit(answering([list(g) for g in guesses], labels)[0], data)
    assert [finding.cause for finding in ranked] == ["writer"]


def test_samples_are_indices_into_the_data_whatever_is_left_out():
    model, data = answering(["a", "b"] * 30, ["zzz", None] * 10 + ["b", "a"] * 20)
    findings = audit(model, data, most=30)
    assert (findings.tested, len(findings[0].samples), len(findings.notes)) == (30, 30, 4)
    assert min(findings[0].samples) >= 20
    with pytest.raises(ib.InkError, match="knows none"):
        audit(*scripted("ab", [[0, 1]], "z"))


@pytest.mark.parametrize("count", [1, 12])
def test_awkward_or_scant_ink(count, toy):
    model = ib.make("elastic").fit(toy.inks, toy.labels)
    inks = list(AWKWARD.values())[:count]
    assert faults(audit(model, ib.Dataset(inks, (["0", "3"] * 6)[:count]))) == []


def test_the_command_gives_json_and_a_page_that_needs_nothing_else(toy, test, tmp_path, capsys):
    swapped = [ink.with_points(ink.points[:, ::-1]) for ink in toy.inks]
    ib.save(ib.make("elastic").fit(swapped, toy.labels), tmp_path / "model")
    ib.write(test, tmp_path / "ink.jsonl")
    options = ["--model", tmp_path / "model", "--json", "--html", tmp_path / "audit.html"]
    with pytest.raises(SystemExit) as end:
        main(["audit", *map(str, [tmp_path / "ink.jsonl", *options])])
    first = json.loads(capsys.readouterr().out)["findings"][0]
    assert (end.value.code, first["cause"], first["is_fault"]) == (0, "swapped-axes", True)
    page = (tmp_path / "audit.html").read_text(encoding="utf-8")
    assert "Fault: swapped-axes" in page and "<svg" in page
    assert not re.search(r"<script|<link|src=|href=|url\(", page)
