import gc
import json
import shutil
import sys
import time

import numpy as np
import psutil
import pytest

import inkbench as ib
from inkbench.cli import main
from inkbench.debug import Case, audit
from inkbench.external import train_zinnia, wrap_zinnia
from support.shapes import AWKWARD, SHAPES, toy_samples
from support.skipping import missing

# The x of the first point says how to misbehave.
PROGRAM = """
import json, os, subprocess, sys, time
helper = subprocess.Popen(["sleep", "600"], stdout=subprocess.DEVNULL, stdin=subprocess.DEVNULL)
with open(sys.argv[1], "a") as log:
    print(os.getpid(), helper.pid, file=log)
for line in sys.stdin:
    asked = json.loads(line)
    reply = {"answer": ["=", "-"]}
    if "strokes" in asked:
        x = asked["strokes"][0][0][0]
        reply = {"answer": [0.9, 0.1] if len(asked["strokes"]) == 2 else ["-"]}
        print("chatter " * 20000, file=sys.stderr)
        if x == 1: sys.exit("out of memory")
        if x == 2: os.kill(os.getpid(), 9)
        if x == 3: time.sleep(600)
        if x == 4: print("loading")
        if x == 5: reply = {"error": "too small"}
        if x == 6: reply = {"answer": [float("nan"), 1]}
    print(json.dumps({"id": asked["id"], **reply}), flush=True)
"""


@pytest.fixture
def command(tmp_path):
    (tmp_path / "mine.py").write_text(PROGRAM)
    return [sys.executable, "-S", str(tmp_path / "mine.py"), str(tmp_path / "pids")]


def started(command):
    with open(command[-1]) as log:
        return list(map(int, log.read().split()))


def survivors(command):
    def alive(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 20
    while (left := list(filter(alive, started(command)))) and time.monotonic() < deadline:
        time.sleep(0.05)
        gc.collect()
    return left


def test_one_process_answers_everything_and_ends_with_its_recognizer(command):
    model = ib.wrap(command)
    assert model.copy().predict([SHAPES["="], SHAPES["7"]] * 3).tolist() == ["=", "-"] * 3
    assert len(started(command)) == 2
    del model
    assert survivors(command) == []


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (1, "ended with status 1, after saying .*out of memory"),
        (2, "died of signal 9"),
        (3, "no answer in 1 s"),
        (4, "printed 'loading'"),
        (5, "reported 'too small'"),
        (6, "NaN"),
    ],
)
def test_a_program_that_fails_is_named_ended_and_started_again(command, x, cause):
    with ib.wrap(command, name="theirs") as model:
        model.runner.timeout = 1 if x == 3 else 30
        with pytest.raises(ib.InkError, match=f"theirs failed on sample 0.*{cause}"):
            model.predict([[[(x, 0)]], SHAPES["7"]])
        assert x > 4 or survivors(command) == []
        model.runner.timeout = 30
        assert model.predict([SHAPES["="]]).tolist() == ["="]
    assert survivors(command) == []


def test_the_command_line_can_name_a_program_or_a_script_and_no_file_can(command, tmp_path, capsys):
    from inkwidgets import State
    from inkwidgets.views.case import open_case

    script, ran = tmp_path / "wrapped.py", tmp_path / "ran"
    script.write_text(
        f"import inkbench as ib\nopen({str(ran)!r}, 'w').close()\nprint('noise')\n"
        "bars = ib.wrap(lambda inks: [['=']] * len(inks), '-=')\n"
    )
    names = ["run:" + " ".join(command), f"{script}:bars", str(script)]
    for name in names:
        case = Case.from_bytes(Case(SHAPES["="], name).to_bytes())
        with pytest.raises(ib.InkError):
            case.explain()
        for local in (True, False):
            with pytest.raises(ib.InkError):
                open_case(State(model="math/elastic", local_files=local), case)
    assert (ran.exists(), (tmp_path / "pids").exists()) == (False, False)

    ib.write(ib.Dataset([SHAPES["="]], ["="]), tmp_path / "ink.inkml")
    for name in names:
        with pytest.raises(SystemExit) as end:
            main(["recognize", str(tmp_path / "ink.inkml"), "--model", name, "--json"])
        (sample,) = json.loads(capsys.readouterr().out)
        assert (end.value.code, sample["candidates"][0]["label"]) == (0, "=")
    assert survivors(command) == []
    with pytest.raises(ib.InkError, match="never names code or a program"):
        ib.save(ib.wrap(command, "=-"), tmp_path / "model")


def test_zinnia_is_trained_wrapped_and_debugged(toy, tmp_path):
    if shutil.which("zinnia_learn") is None:
        missing("Zinnia: install zinnia-utils")
    awkward = {"0": "(", "3": "a b:%", "7": r"\longleftrightarrow"}
    test = ib.Dataset(*toy_samples(seed=1))
    train, test = (d.with_labels([awkward.get(x, x) for x in d.labels]) for d in (toy, test))
    with train_zinnia(train.inks, train.labels, tmp_path / "toy") as zinnia:
        assert zinnia.score(test.inks, test.labels) > 0.95
        assert np.isfinite(zinnia.class_scores(list(AWKWARD.values()))).all()

        def swapped(inks):
            return zinnia.class_scores([ink.with_points(ink.points[:, ::-1]) for ink in inks])

        assert audit(ib.wrap(swapped, zinnia.classes_), test)[0].cause == "swapped-axes"
    assert {"(", "a b:%", "\\pi"} < set(wrap_zinnia(tmp_path / "toy").classes_)
    (tmp_path / "junk").write_text("not a model, though long enough")
    with pytest.raises(ib.InkError, match="cannot open"):
        wrap_zinnia(tmp_path / "junk")
