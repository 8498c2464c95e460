"""What lessons 16 and 17 say that one should have seen."""

import inkbench as ib
from inkbench.debug import edit_ink, smallest_change
from support.course import LESSONS, sources
from support.shapes import SHAPES


def run(number, until, monkeypatch):
    """The lesson's names, after the cell that holds ``until``."""
    monkeypatch.delenv("INKBENCH_LESSON_CORPUS", raising=False)
    lesson, names = next(path for path in LESSONS if path.name.startswith(number)), {}
    for source in sources(lesson, "code"):
        exec(source, names)
        if until in source:
            return names
    raise AssertionError(f"no cell holds {until}")


def test_the_axes_are_swapped_and_then_direction_matters(monkeypatch):
    names = run("16", "smallest_change(mended", monkeypatch)
    causes, mended = [finding.cause for finding in names["findings"]], names["mended"]
    assert (causes[0], "direction" in causes) == ("swapped-axes", True)
    assert names["change"].kinds == ("direction",)
    assert smallest_change(mended, edit_ink(SHAPES["3"], reverse=[0]), "3").kinds == ("direction",)


def test_the_port_sees_only_the_start_of_the_ink(monkeypatch, capsys):
    names = run("17", "audit(port", monkeypatch)
    eight = next(ink for ink in names["test"].filter(labels="8").inks if len(ink.strokes) == 1)
    hook, mine = ib.Ink([eight.points[:24]]), names["mine"]
    with names["port"] as port:
        assert port.recognize(hook) == port.recognize(eight)
    assert mine.recognize(hook)[0].label != mine.recognize(eight)[0].label
    assert "It cuts the ink short" in capsys.readouterr().out
