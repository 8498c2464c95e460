"""A program written against a release keeps working: its names, arguments and flags remain."""

import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest

from released import surface

RELEASES = sorted(Path(__file__).parent.glob("*/surface.json"))
each_release = pytest.mark.parametrize(
    "released",
    [json.loads(path.read_text(encoding="utf-8")) for path in RELEASES],
    ids=[path.parent.name for path in RELEASES],
)
BY_PLACE = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def breaks(old, new):
    """How a call that suited the ``old`` parameters could fail or change with the ``new``."""
    places = [[name for name, kind, _ in side if kind in BY_PLACE] for side in (old, new)]
    if places[0] != places[1][: len(places[0])]:
        yield f"the positional parameters {places[0]} are now {places[1]}"
    before, now = ({name: default for name, _, default in side} for side in (old, new))
    for name, default in before.items():
        if name not in now:
            yield f"{name} is gone"
        elif default not in ("required", now[name]):
            yield f"the default of {name} was {default}"
    for name, kind, default in new:
        if name not in before and default == "required" and not kind.startswith("VAR"):
            yield f"{name} is new and required"


def test_the_comparison_sees_each_kind_of_break():
    old = surface.parameters(lambda ink, top=5, *, strict=False: None)
    for changed in (
        lambda top, ink, *, strict=False: None,
        lambda ink, top=5: None,
        lambda ink, top=3, *, strict=False: None,
        lambda ink, top=5, *, strict=False, model: None,
    ):
        assert list(breaks(old, surface.parameters(changed)))
    grown = surface.parameters(lambda ink, top=5, more=0, *, strict=False: None)
    assert not list(breaks(old, grown))


@each_release
def test_every_module_still_imports(released):
    assert all(map(import_module, released["modules"]))


@each_release
def test_every_name_keeps_its_place_and_its_parameters(released):
    faults = []
    for path, old in released["names"].items():
        package, _, dotted = path.partition(":")
        name, _, member = dotted.partition(".")
        assert name in import_module(package).__all__, path
        thing = getattr(import_module(package), name)
        if member:
            assert inspect.isclass(thing) and member in surface.members(thing), path
            thing = getattr(thing, member, None)
        faults += [f"{path}: {fault}" for fault in breaks(old, surface.signature_of(thing))]
    assert faults == []


@each_release
def test_every_command_keeps_its_flags(released):
    today = surface.options()
    for command, flags in released["options"].items():
        assert set(flags) <= set(today[command]), command


def test_an_old_path_gives_the_very_module_and_name():
    from inkbench.evaluate.experiments.study import Study

    from inkbench.combine import read_line

    assert Study is import_module("inkbench.experiments").Study
    assert read_line is import_module("inkbench.formula").read_line
