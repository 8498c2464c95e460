"""Pictures of why one class beat another, and of how a ranking moved."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from inkbench.dataset import counted
from inkbench.debug.changes import Change
from inkbench.debug.contrast import Contrast, deciding_run
from inkbench.debug.neighbours import Neighbours
from inkbench.explanation import Candidate
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.evidence import evidence_scenes
from inkbench.pictures.inks import fitted, sheet_scene
from inkbench.pictures.scores import bar_scene
from inkbench.pictures.words import plain_name

_SHOWN, _MOST_STROKES, _SQUARE = 5, 8, (240, 240)


def contrast_scenes(contrast: Contrast) -> list[Scene]:
    """Who spoke for which class: pieces of the ink, strokes, and voters or parts of the score.

    In all of them, blue is for ``this`` and orange for ``that``.
    """
    this, that = _names([contrast.this.label, contrast.that.label]).values()
    reading = f"Blue speaks for {this}, and orange for {that}."
    scenes = [decisive_scene(contrast)]
    if 1 < len(contrast.this.trace.source.strokes) <= _MOST_STROKES:
        marks = contrast.stroke_marks.tolist()
        names = [f"stroke {number + 1}" for number in range(len(marks))]
        caption = f"The lead that {this} would lose without the whole stroke. {reading}"
        scenes.append(_signed_bars(names, marks, "What each stroke says", caption))
    if len(parts := contrast.parts) > 1:
        says = {
            o.member: f"{plain_name(o.member)} (says {_sign(o.best)})" for o in contrast.opinions
        }
        title = f"What each {'voter' if says else 'part of the score'} says"
        caption = f"They add up to the lead in score of {this}, {contrast.margin:.3g}. {reading}"
        names = [says.get(name, name) for name in parts]
        scenes.append(_signed_bars(names, list(parts.values()), title, caption))
    return scenes


def both_sides_scenes(contrast: Contrast, picture: int = 0) -> list[Scene]:
    """The recognizer's own evidence for each class. ``picture`` chooses among its pictures."""
    scenes, name = [], _names([contrast.this.label, contrast.that.label])
    for side in (contrast.this, contrast.that):
        own = evidence_scenes(side.evidence, side.label)
        chosen = own[picture % len(own)]
        scenes.append(replace(chosen, title=f"For {name[side.label]}: {chosen.title}"))
    return scenes


def change_scenes(change: Change) -> list[Scene]:
    """The ink as drawn, and with the change that gives the right answer."""
    sign, words = _sign(change.label), change.words or "nothing is changed"
    drawn = Scene(f"As drawn: {sign} has {change.before:.0%}", size=_SQUARE)
    drawn.caption = "Numbers give the order, and arrows the direction."
    changed = Scene(f"Changed: {sign} has {change.after:.0%}", size=_SQUARE)
    changed.caption = f"{words[0].upper()}{words[1:]}."
    if change.others:
        also = "; ".join(f"{other.words} ({other.after:.0%})" for other in change.others[:2])
        changed.caption += f" It also wins if {also}."
    points = "sampling" in change.kinds
    if {"slant", "rotation", "size", "delete"} & set(change.kinds):
        both = fitted(Ink([*change.source.strokes, *change.ink.strokes])).strokes
        count = len(change.source.strokes)
        changed.lines(both[:count], "faint", width=2.5, legend="as drawn")
        shown = Ink(both[count:], hidden=change.ink.hidden)
    else:
        shown = fitted(change.ink)
    drawn.ink(fitted(change.source), order=True, points=points)
    return [drawn, changed.ink(shown, order=True, points=points, link=False)]


def learned_scenes(ink: Ink, templates: Mapping[Any, Ink]) -> list[Scene]:
    """For each of two classes, its nearest template over the ink, in the colours of a contrast."""
    scenes, name = [], _names(list(templates))
    for (label, template), color in zip(templates.items(), ("model", "accent"), strict=False):
        strokes = counted(template.hidden.count(False), "stroke")
        scene = Scene(f"The nearest {name[label]} that it learned", size=_SQUARE)
        scene.caption = f"It has {strokes}. Shape may matter too: see where the grey ink departs."
        scene.ink(fitted(ink), "faint", width=4, link=False)
        scenes.append(scene.ink(fitted(template), color, order=True, link=False))
    return scenes


def neighbour_scenes(found: Neighbours, source: str = "the samples") -> list[Scene]:
    """The nearest samples that are read right, and those that are not."""
    scenes = []
    for title, samples in (("read right", found.right), ("misread", found.wrong)):
        names = [
            _sign(one.label) + f" as {_sign(one.answer)}" * (samples is found.wrong)
            for one in samples
        ]
        scene = sheet_scene([one.ink for one in samples], names, columns=4, cell=75)
        if not samples:
            scene = Scene(size=scene.size, bounds=(0, 0, 1, 1)).text((0.5, 0.5), "none", "muted")
        scene.title = f"Similar samples that are {title}"
        scene.caption = f"{'From' if samples else 'None of'} the {found.among} nearest in {source}."
        scenes.append(scene)
    return scenes


def decisive_scene(contrast: Contrast, exact: bool = False) -> Scene:
    """The ink, marked where it spoke for one class or the other.

    The ``exact`` marks add up to the margin, but do not tell what would happen without a piece.
    """
    ink, marks = contrast.marks if exact else (contrast.this.trace.source, contrast.piece_marks)
    name = _names([contrast.this.label, contrast.that.label])
    ink, strength = fitted(ink), np.abs(marks) / (np.abs(marks).max() or 1)
    scene = Scene(
        "The margin, point by point" if exact else "What decided it",
        "A mark's size is the difference between the two scores at that point."
        if exact
        else "Each tenth was left out in turn. The larger its marks, the more that symbol lost.",
        size=(280, 240),
    )
    start, end = deciding_run(marks if contrast.winner is contrast.this else -marks)
    if end > start:
        legend = f"counts most for {name[contrast.winner.label]}"
        strokes = np.repeat(np.arange(len(ink.strokes)), [len(s) for s in ink.strokes])[start:end]
        runs = np.split(ink.points[start:end], np.flatnonzero(np.diff(strokes)) + 1)
        scene.markers(ink.points[start:end], Shade("muted", 0.25), radius=13)
        scene.lines(runs, Shade("muted", 0.25), width=26)
        scene.boxes([], Shade("muted", 0.25), legend=legend)
    scene.ink(ink, width=1.5, order=True)
    sides = [
        (marks > 0, contrast.this, "model", "dot"),
        (marks < 0, contrast.that, "accent", "diamond"),
    ]
    for chosen, side, color, shape in sides:
        radius, legend = 1.5 + 6 * np.sqrt(strength[chosen]), f"for {name[side.label]}"
        scene.markers(ink.points[chosen], color, radius=radius, shape=shape, legend=legend)
    return scene


def edit_scenes(ink: Ink, edited: Ink, selected: int) -> list[Scene]:
    """An ink with one stroke marked, and the ink after editing. Both fill the unit square."""
    drawn = fitted(ink)
    before = Scene("As drawn", "Click a stroke to choose it.", size=(260, 260))
    before.line(drawn.strokes[selected], Shade("accent", 0.35), width=12)
    before.markers(drawn.strokes[selected][:1], Shade("accent", 0.35), radius=7)
    after = Scene("What if", "Numbers give the order, and arrows the direction.", size=(260, 260))
    return [before.ink(drawn, order=True), after.ink(fitted(edited), order=True, link=False)]


def ranking_scene(before: Sequence[Candidate], after: Sequence[Candidate]) -> Scene:
    """Two whole rankings of the same classes, with a line for each that is near the top of one."""
    rankings = [before, after]
    labels = list(dict.fromkeys(c.label for ranking in rankings for c in ranking[:_SHOWN]))
    scene = Scene(
        "How the ranking moves",
        "Each entry gives a symbol's rank and probability.",
        size=(420, 260),
        equal=False,
        bounds=(0, -1, 1, max(len(labels) - 1, 1)),
        margins=(166, 14, 166, 16),
    )
    rows: list[dict[Any, int]] = []
    name = _names(labels)
    for x, (ranking, heading) in enumerate(zip(rankings, ("as drawn", "what if"), strict=True)):
        place: dict[str, Any] = {"align": ("right", "left")[x], "offset": ((-9, 9)[x], 0)}
        scene.text((x, -1), heading, "muted", **place)
        listed = [(rank, c) for rank, c in enumerate(ranking, start=1) if c.label in labels]
        rows.append({c.label: row for row, (_, c) in enumerate(listed)})
        for row, (rank, (label, share)) in enumerate(listed):
            size = 14 if len(name[label]) < 8 else 10
            scene.text((x, row), name[label], size=size, bold=rank == 1, **place)
            figures, offset = f"#{rank}  {share:.1%}", ((-158, 158)[x], 0)
            scene.text((x, row), figures, "muted", align=("left", "right")[x], offset=offset)
    for number, label in enumerate(labels):
        ends = [(0, rows[0][label]), (1, rows[1][label])]
        scene.line(ends, number, width=3 if number == 0 else 1.8).markers(ends, number, radius=3.5)
    return scene


def _signed_bars(names: list[str], values: list[float], title: str, caption: str) -> Scene:
    colors = ["model" if value >= 0 else "accent" for value in values]
    return bar_scene(
        names, values, colors, title=title, caption=caption, width=320, value_format="+.3g"
    )


def _names(labels: Sequence[Any]) -> dict[Any, str]:
    """Each label's sign, or its command where two of them have the same sign."""
    signs = list(map(_sign, labels))
    pairs = zip(labels, signs, strict=True)
    return {label: sign if signs.count(sign) == 1 else str(label)[:14] for label, sign in pairs}


def _sign(label: Any) -> str:
    return to_unicode(str(label))[:14]
