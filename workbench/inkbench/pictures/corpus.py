"""Pictures of a corpus: a contact sheet, a map of its shapes, and the replay of one sample."""

import html
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import Dataset, counted
from inkbench.ink import TIME, Ink
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import fitted, sheet_scene
from inkbench.pictures.thumbnail import ink_svg

_MARKERS = ("dot", "square", "triangle", "diamond", "cross", "ring")
_LONGEST_PAUSE = 400.0
_USUAL_STEP = 10.0


def contact_sheet(data: Dataset, most: int = 48) -> Scene:
    """Samples of the classes in turn, so that each shows. Lesson: 08-exploring-a-corpus"""
    shown = data[_in_turns(data, most)]
    return sheet_scene(shown.inks, shown.labels, title=_summary(data))


def map_scene(
    places: Array,
    groups: Sequence[str],
    *,
    inks: Sequence[Ink] = (),
    chosen: int | None = None,
    caption: str = "",
    size: tuple[int, int] = (440, 340),
) -> Scene:
    """A marker for each sample at its place in `shape_map`. The six largest groups are named.

    With ``inks``, a few samples are drawn in their places. Lesson: 08-exploring-a-corpus
    """
    scene = Scene("Map of shapes", caption, size=size, equal=False, margins=(22, 22, 22, 22))
    named = [group for group, _ in Counter(groups).most_common(len(_MARKERS))]
    kinds = np.array([named.index(group) if group in named else -1 for group in groups], dtype=int)
    radius = 3.0 if len(places) < 400 else 2.0
    if (kinds < 0).any():
        scene.markers(places[kinds < 0], "muted", radius=radius - 0.7, alpha=0.4, legend="others")
    for kind, group in enumerate(named):
        style = {"shape": _MARKERS[kind], "legend": to_unicode(group)[:14]}
        scene.markers(places[kinds == kind], kind, radius=radius, alpha=0.75, **style)
    if len(inks) and len(places):
        _draw_landmarks(scene, places, inks)
    if chosen is not None:
        scene.markers(places[chosen], "accent", radius=10, shape="ring", legend="chosen")
    return scene


def replay_clock(ink: Ink) -> Array:
    """For each point, the ms at which a replay reaches it. Long pauses are cut short."""
    with np.errstate(over="ignore"):
        steps = np.clip(np.diff(ink._rows[:, TIME]), 0, _LONGEST_PAUSE)
    if not steps.sum() > 0:
        steps = np.full(len(steps), _USUAL_STEP)
        steps[np.array(ink._offsets[1:-1], dtype=int) - 1] = 10 * _USUAL_STEP
    return np.concatenate([[0], np.cumsum(steps)])


def replay_scene(ink: Ink, share: float = 1.0, *, size: tuple[int, int] = (220, 220)) -> Scene:
    """The ink as it stood after ``share`` of its writing time. Lesson: 08-exploring-a-corpus"""
    clock, whole = replay_clock(ink), fitted(ink)
    reached = max(int(np.searchsorted(clock, share * clock[-1], side="right")), 1)
    timed = ink.times is not None and ink.times[-1][-1] > ink.times[0][0]
    pace = "at the writer's pace" if timed else "at an even pace: it has no times"
    sizes = f"{counted(len(ink.hidden), 'stroke')}, {counted(len(clock), 'point')}"
    scene = Scene("Replay", f"{sizes}. It plays {pace}.", size=size, bounds=(0, 0, 1, 1))
    scene.margins = (24, 24, 24, 24)
    if reached >= len(clock):
        return scene.ink(whole, order=True, link=False)
    runs = zip(whole.strokes, whole._offsets, strict=False)
    written = [stroke[: reached - start] for stroke, start in runs if start < reached]
    scene.ink(whole, "faint", link=False)
    scene.ink(Ink(written, hidden=ink.hidden[: len(written)]), link=False)
    return scene.markers(whole.points[reached - 1], "accent", radius=5)


def summary_html(data: Dataset, most: int = 36) -> str:
    """What a notebook shows for a dataset: its counts, a contact sheet, and its problems."""
    cells = "".join(
        '<div style="width:64px;text-align:center;overflow:hidden;white-space:nowrap">'
        f"{ink_svg(data.inks[index], 56)}<br><small>"
        f"{html.escape(to_unicode(data.labels[index] or '')[:40])}</small></div>"
        for index in _in_turns(data, most)
    )
    parts = [
        f"<b>{html.escape(_summary(data))}</b>",
        f'<div style="display:flex;flex-wrap:wrap;gap:4px;margin:6px 0">{cells}</div>',
        *(f"<div><small>Assumed: {html.escape(text)}.</small></div>" for text in data.assumptions),
    ]
    if data.problems:
        listed = "".join(f"<li>{html.escape(problem)}</li>" for problem in data.problems[:20])
        title = f"{counted(len(data.problems), 'problem')} in reading; all are in .problems"
        parts.append(f"<details><summary>{title}</summary><ul>{listed}</ul></details>")
    # The classes keep MathJax from typesetting a label that has a dollar sign in it.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _summary(data: Dataset) -> str:
    return repr(data).removeprefix("Dataset(").removesuffix(")")


def _in_turns(data: Dataset, most: int) -> list[int]:
    members: dict[str | None, list[int]] = {}
    for index, label in enumerate(data.labels):
        members.setdefault(label, []).append(index)
    classes = sorted(members.values(), key=len, reverse=True)[:most]
    rounds = zip_longest(*(own[:: max(len(own) // most, 1)][:most] for own in classes))
    chosen = [index for turn in rounds for index in turn if index is not None][:most]
    return sorted(chosen, key=lambda index: (data.labels[index] or "", index))


def _draw_landmarks(scene: Scene, places: Array, inks: Sequence[Ink]) -> None:
    """Draw the sample nearest to the middle of each cell of a coarse grid."""
    low, extent = places.min(axis=0), np.ptp(places, axis=0)
    extent[extent == 0] = 1
    grid = np.array(scene.size) // 70
    units = (places - low) / extent * (grid - 1)
    side, strokes = 26 * extent / (np.array(scene.size) - (44, 64)), []
    for cell in np.ndindex(*grid):
        away = np.abs(units - cell).max(axis=1)
        if away[index := int(away.argmin())] < 0.3:
            strokes += [s * side + places[index] for s in fitted(inks[index], (0, 0)).strokes]
    scene.lines(strokes, "paper", width=5).lines(strokes, width=1.6)
