"""Pictures of an ink under a class's HMM."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.hmm.evidence import Alignment, HMMEvidence, Reading, StreamEvidence
from inkbench.hmm.grids import BANDS
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.runs import (
    band_centres,
    chart,
    ink_panel,
    numbered_frames,
    signed,
    whole_ticks,
)
from inkbench.pictures.vq import code_arrows

# A trellis is large enough to hold its numbers up to this many cells on a side.
_READABLE = 6


def scenes(evidence: HMMEvidence, label: str) -> list[Scene]:
    """With one stream: its states, trellis and frames. With several: each one's states."""
    streams = list(evidence.streams.values())
    if len(streams) > 1:
        return stream_scenes(evidence, label)
    stream, alignment = streams[0], streams[0].alignment()
    return [
        states_scene(stream, alignment, f"The ink in the states of {to_unicode(label)}"),
        trellis_scene(alignment, stream),
        frames_scene(stream, label),
    ]


def stream_scenes(evidence: HMMEvidence, label: str) -> list[Scene]:
    """Each stream's alignment, with what it adds to the score."""
    found = []
    for name, stream in evidence.streams.items():
        title = f"{name.replace('online', 'on-line').capitalize()} stream of {to_unicode(label)}"
        scene = states_scene(stream, stream.alignment(), title)
        scene.caption += (
            f" Log-likelihood {signed(stream.log_likelihood)}, weight {stream.weight:g}."
        )
        found.append(scene)
    return found


def states_scene(reading: Reading, alignment: Alignment, title: str) -> Scene:
    """The ink coloured and numbered by Viterbi state; off-line, its grid."""
    states, name = alignment.best.states, reading.features.frame_name
    caption = f"Each {name} has the colour and number of its state on the best (Viterbi) path."
    if reading.features.off_line:
        way = "left to right" if name == "column" else "top to bottom"
        caption = f"The grey grid is read a {name} at a time, {way}; the numbers are states."
    return numbered_frames(ink_panel(title, caption), reading, states)


def trellis_scene(alignment: Alignment, reading: Reading | None = None) -> Scene:
    """The posterior of each state at each frame, and the Viterbi route."""
    posteriors, states = alignment.trellis.posteriors, alignment.best.states
    name = "frame" if reading is None else reading.features.frame_name
    scene = chart(
        "The trellis",
        f"The fuller a cell, the likelier that state is at that {name}, over all paths. "
        "The line is the best single path.",
    )
    scene.cells(np.sqrt(posteriors.T), Shade("model", 0.6), span=(0, 1))
    route = np.column_stack([np.arange(len(states)), states])
    scene.line(route, "ink", width=1.5)
    scene.markers(route, "ink", radius=4).markers(route, states.tolist(), radius=3)
    if max(posteriors.shape) <= _READABLE:
        for place, value in np.ndenumerate(posteriors):
            scene.text(place, f"{value:.2f}", offset=(0, -14), bold=True)
    if reading is not None:
        scene.link(route[reading.frame_of_points], reading.ink.origins, mark="column")
    across, up = whole_ticks(len(states), 8), whole_ticks(posteriors.shape[1], 16)
    return scene.axes(name, "state", x_ticks=across, y_ticks=up)


def emissions_scene(reading: Reading, alignment: Alignment, state: int) -> Scene:
    """What one state expects to see, against what the ink showed it."""
    chances, title = alignment.hmm.emissions[state], f"What state {state} expects"
    inside = alignment.best.states == state
    seen = reading.codes[inside]
    name = reading.features.frame_name
    got = (
        f"It gives this ink's codes a chance of {_span(chances[seen])}."
        if inside.any()
        else "The best path skips this state."
    )
    order = np.argsort(-chances, kind="stable")
    if reading.features.names[0] == "x":
        caption = f"An arrow is a code, larger if likelier (at most {chances.max():.0%}). {got}"
        scene = ink_panel(title, caption)
        scene.ink(reading.ink, "faint", width=3)
        likely = order[:30][chances[order[:30]] > chances.max() / 40][::-1]
        radii = 2 + 12 * np.sqrt(chances[likely] / chances.max())
        code_arrows(scene, reading.codebook.vectors[likely], reading, state, radii)
        points = reading.ink.points[inside[reading.frame_of_points]]
        return scene.markers(points, "ink", radius=3, legend="the ink's points in this state")

    others = [code for code in dict.fromkeys(seen.tolist()) if code not in order[:7]][:3]
    codes = np.array(
        [*order[: 10 - len(others)][~np.isin(order[: 10 - len(others)], others)], *others]
    )
    scene, across = chart(title, f"Its likeliest codes. {got}"), np.arange(len(codes))
    scene.boxes(np.column_stack([across - 0.4, 0 * across, across + 0.4, chances[codes]]), state)
    tops = np.column_stack([across, chances[codes] + chances.max() * 0.05])[np.isin(codes, seen)]
    legend = f"a {name} of the ink has it" if len(tops) else ""
    scene.markers(tops, "ink", radius=4, shape="diamond", legend=legend)
    top, ticks = float(chances.max()), None
    if reading.features.off_line:
        first = "top" if name == "column" else "left"
        scene.caption += f" Under each is the {name} that it stands for, {first} end up."
        profiles = (reading.codebook.vectors**2).reshape(len(chances), BANDS, -1).sum(axis=2)
        for place, code in enumerate(codes):
            box = (place - 0.3, -0.06 * top, place + 0.3, -0.7 * top)
            scene.cells(profiles[code, :, None], "ink", box=box, span=(0, profiles[codes].max()))
        ticks = {0.0: "0", top: f"{top:.0%}"}
    return scene.axes("code", "chance", x_ticks=dict(enumerate(map(str, codes))), y_ticks=ticks)


def frames_scene(
    stream: StreamEvidence,
    label: str,
    rival: tuple[StreamEvidence, str] | None = None,
    size: tuple[int, int] = (300, 300),
) -> Scene:
    """The log-likelihood of each frame given those before it, and that of ending there."""
    name, scores = stream.features.frame_name, _steps(stream)
    across = np.append(np.arange(len(scores) - 1), len(scores) - 1 + len(scores) / 25)
    caption = (
        f"The lower a bar, the more the {name} surprises {to_unicode(label)}; the last is for "
        f"having finished. They add up to {signed(stream.log_likelihood)}"
    )
    scene = chart(f"The log-likelihood of each {name}", caption + ".", size)
    bars = np.column_stack([across - 0.4, 0 * scores, across + 0.4, scores])
    scene.boxes(bars, "model", legend=to_unicode(label))
    if rival is not None:
        other = to_unicode(rival[1])
        scene.caption = f"{caption}, against {signed(rival[0].log_likelihood)} for {other}."
        theirs = np.column_stack([across, _steps(rival[0])])
        scene.line(theirs[:-1], "accent", width=1.5)
        scene.markers(theirs, "accent", radius=3, shape="diamond", legend=f"{other} ")
    frames = stream.frame_of_points
    scene.link(np.column_stack([frames, scores[frames]]), stream.ink.origins, mark="column")
    ticks = {k: text for k, text in whole_ticks(len(scores) - 1, 8).items() if k < 0.9 * across[-1]}
    return scene.axes(name, "log-likelihood", x_ticks=ticks | {across[-1]: "end"})


def losses_scene(stream: StreamEvidence, label: str, rival: tuple[StreamEvidence, str]) -> Scene:
    """Where on the ink a class gains on another, and where it loses."""
    own, other = to_unicode(label), to_unicode(rival[1])
    lead, points = stream.frame_scores - rival[0].frame_scores, stream.ink.points
    if stream.features.off_line:
        points = band_centres(stream)
    else:
        lead = lead[stream.frame_of_points]
    ending = stream.ending_score - rival[0].ending_score
    total = stream.log_likelihood - rival[0].log_likelihood
    scene = ink_panel(
        f"Where {own} gains and loses against {other}",
        f"A mark for each {stream.features.frame_name}, larger for a larger gap. In all {own} "
        f"{'leads' if total >= 0 else 'trails'} by {abs(total):.1f}"
        + (f"; the ending alone counts {signed(ending)}." if abs(ending) >= 0.5 else "."),
    )
    scene.ink(stream.ink, "muted", width=1.5)
    radii = 1.5 + 7 * np.sqrt(np.abs(lead) / max(np.abs(lead).max(), 3))
    scene.markers(points[lead >= 0], "good", radius=radii[lead >= 0] * 0.8, legend=f"{own} gains")
    behind = lead < 0
    scene.markers(points[behind], "bad", radius=radii[behind], shape="cross", legend=f"{own} loses")
    return scene


def _steps(stream: StreamEvidence) -> Array:
    return np.append(stream.frame_scores, stream.ending_score)


def _span(chances: Array) -> str:
    low, high = (
        f"{100 * value:.2g}%" if value >= 1e-4 else "under 0.01%"
        for value in np.sort(chances)[[0, -1]]
    )
    return low if low == high else f"{low} to {high}"
