"""Pictures of preprocessing."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.ink import Ink
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import fitted
from inkbench.preprocess import NormalizeSize, Step, Trace

# A move smaller than this share of the ink's size would not show.
_VISIBLE = 0.002


def trace_scenes(trace: Trace, *, size: tuple[int, int] = (170, 170)) -> list[Scene]:
    """A small picture of the ink as drawn, and after each stage that is on."""
    inks = [("As drawn", trace.source)]
    inks += [(step.stage.title, step.after) for step in trace.steps if step.stage.enabled]
    return [
        Scene(title, _counts(ink), size=size).ink(ink, width=1.3, points=True, order=True)
        for title, ink in inks
    ]


def step_scenes(step: Step) -> list[Scene]:
    """The ink before a stage, both overlaid with the changes marked, and the ink after it."""
    before, after = (
        Scene(title, _counts(ink)).ink(ink, width=1.5, points=True, order=True)
        for title, ink in (("Before", step.before), ("After", step.after))
    )
    if isinstance(step.stage, NormalizeSize):
        before.axes("x", "y")
        after.axes("x", "y")
    return [before, step_scene(step), after]


def step_scene(step: Step) -> Scene:
    """Before and after overlaid, with what the stage changed marked and told in the caption."""
    before, after, changes = step.before, step.after, []
    if _elsewhere(before, after):
        changes.append(
            f"It took the ink from {_extent(before)} to {_extent(after)}; "
            "both are drawn at one size here."
        )
        before, after = fitted(before), fitted(after)
    scene = Scene(f"What changed: {step.stage.title}")
    scene.ink(before, "faint", width=7, link=False, legend="before")
    scene.ink(after, width=1.5, order=True, legend="after")
    changes += _mark_points(scene, before, after) + _mark_strokes(scene, before, after)
    scene.caption = " ".join(changes) or "It changed nothing in this ink."
    if not step.stage.enabled:
        scene.caption = "This stage is off."
    return scene


def _mark_points(scene: Scene, before: Ink, after: Ink) -> list[str]:
    added = ~np.isin(after.origins, before.origins)
    removed = ~np.isin(before.origins, after.origins)
    changes = []
    if removed.any():
        radius = 2.2 if added.any() and removed.sum() > 12 else 4.5
        scene.markers(before.points[removed], "bad", radius=radius, shape="cross", legend="removed")
        changes.append(f"It removed {_count(removed.sum(), 'point')}.")
    if added.any():
        scene.markers(after.points[added], "good", radius=3.2, shape="diamond", legend="new")
        changes.append(f"It placed {_count(added.sum(), 'new point')}.")

    places = dict(zip(before.origins.tolist(), before.points, strict=True))
    old = np.array([places[origin] for origin in after.origins[~added].tolist()]).reshape(-1, 2)
    new, size = after.points[~added], np.ptp(before.points, axis=0).max() or 1
    shifts: Array = np.hypot(*(new - old).T) / size
    moved = shifts > _VISIBLE
    if moved.any():
        scene.lines(np.stack([old, new], axis=1)[moved], "accent", width=1.5)
        scene.markers(new[moved], "accent", radius=2.2, legend="moved")
        changes.append(
            f"It moved {_count(moved.sum(), 'point')}, by up to {shifts.max():.1%} of the size."
        )
    return changes


def _mark_strokes(scene: Scene, before: Ink, after: Ink) -> list[str]:
    if (joins := sum(after.hidden) - sum(before.hidden)) > 0:
        moves = [s for s, hidden in zip(after.strokes, after.hidden, strict=True) if hidden]
        scene.lines(moves, "good", width=2.5, dashed=True, legend="in the air")
        return [f"It added {_count(joins, 'move')} in the air."]
    old, new = _stroke_ends(before), _stroke_ends(after)
    if sorted(map(sorted, old)) != sorted(map(sorted, new)) or old == new:
        return []
    changed = [k for k in range(len(new)) if new[k] != old[k]]
    turned = [k for k in changed if new[k] not in old]
    strokes = [after.strokes[k] for k in changed]
    scene.lines(strokes, "accent", width=3.5, legend="reversed" if turned else "reordered")
    if turned:
        return [f"It reversed stroke {', '.join(str(k + 1) for k in turned)}."]
    return [f"The strokes now come in the order {', '.join(str(old.index(e) + 1) for e in new)}."]


def _stroke_ends(ink: Ink) -> list[tuple[float, float]]:
    ends = np.cumsum([len(stroke) for stroke in ink.strokes])
    return [(origins[0], origins[-1]) for origins in np.split(ink.origins, ends[:-1])]


def _elsewhere(before: Ink, after: Ink) -> bool:
    """Whether every point was moved and scaled so far that an overlay would show nothing."""
    if before.points.shape != after.points.shape:
        return False
    change = np.abs(np.subtract(before.bounds, after.bounds)).max()
    return bool(change > min(np.ptp(ink.points, axis=0).max() for ink in (before, after)) * 0.75)


def _extent(ink: Ink) -> str:
    return "{:.3g} × {:.3g}".format(*np.ptp(ink.points, axis=0))


def _counts(ink: Ink) -> str:
    return f"{_count(ink.hidden.count(False), 'stroke')}, {_count(len(ink.points), 'point')}"


def _count(number: int | np.integer, thing: str) -> str:
    return f"{number} {thing}{'s' * int(number != 1)}"
