"""Pictures of why one class beat another, and of how a ranking moved."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.debug.contrast import Contrast
from inkbench.explanation import Candidate
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.evidence import evidence_scenes
from inkbench.pictures.inks import fitted
from inkbench.pictures.scores import bar_scene

_SHOWN = 5


def contrast_scenes(
    contrast: Contrast, inside: "Contrast | None" = None, picture: int = 0
) -> list[Scene]:
    """Both explanations, the part of the ink that decided, and the parts of the margin.

    ``inside`` is the same contrast in the member to show, and ``picture`` chooses among the
    pictures of its evidence.
    """
    shown = inside or contrast
    scenes, name = [], _names([contrast.this.label, contrast.that.label])
    for side in (shown.this, shown.that):
        own = evidence_scenes(side.evidence, side.label)
        chosen = own[picture % len(own)]
        scenes.append(replace(chosen, title=f"For {name[side.label]}: {chosen.title}"))
    this, that = name.values()
    reading = f"Above zero speaks for {this}, and below zero for {that}."
    scenes.append(decisive_scene(shown))
    if contrast.opinions:
        names = [
            f"{o.member} (says {name.get(o.best) or _sign(o.best)})" for o in contrast.opinions
        ]
        leans = [o.lean for o in contrast.opinions]
        title = f"Each member's log odds of {this} to {that}"
        if inside:  # The last picture is then the member's, so this one shows the weighted whole.
            leans = [contrast.parts.get(o.member, 0.0) for o in contrast.opinions]
            title = f"Each member's part in the margin of {contrast.margin:.3g}"
        scenes.append(_signed_bars(names, leans, title, reading))
    members = contrast.model.members().items()
    place = next((f" in {key}" for key, member in members if member is shown.model), "")
    title = f"The margin of {shown.margin:.3g}{place}"
    return [*scenes, _signed_bars(list(shown.parts), list(shown.parts.values()), title, reading)]


def decisive_scene(contrast: Contrast) -> Scene:
    """The ink, marked where it spoke for one class or the other."""
    ink, marks = contrast.marks
    name = _names([contrast.this.label, contrast.that.label])
    ink, strength = fitted(ink), np.abs(marks) / (np.abs(marks).max() or 1)
    scene = Scene(
        "What decided it",
        "A mark's size is the difference between the two scores at that point."
        if contrast.exact
        else "A mark's size is how far the margin moves when that piece is left out.",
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


def deciding_run(marks: Array) -> tuple[int, int]:
    """The stretch of at most a quarter of the points whose marks have the greatest sum."""
    sums = np.concatenate([[0.0], np.cumsum(marks)])
    best, run = 0.0, (0, 0)
    for length in range(1, max(len(marks) // 4, 1) + 1):
        totals = sums[length:] - sums[:-length]
        if totals.max() > best:
            best, run = totals.max(), (int(totals.argmax()), int(totals.argmax()) + length)
    return run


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
        names, values, colors, title=title, caption=caption, width=440, value_format="+.3g"
    )


def _names(labels: Sequence[Any]) -> dict[Any, str]:
    """Each label's sign, or its command where two of them have the same sign."""
    signs = list(map(_sign, labels))
    pairs = zip(labels, signs, strict=True)
    return {label: sign if signs.count(sign) == 1 else str(label)[:14] for label, sign in pairs}


def _sign(label: Any) -> str:
    return to_unicode(str(label))[:14]
