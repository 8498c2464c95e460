"""Pictures of a network: what spoke for a class, what its layers did, and how it learned."""

from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.labels import to_unicode
from inkbench.nets.evidence import NetEvidence
from inkbench.nets.inputs import MAP_CHANNELS, PATH_CHANNELS
from inkbench.nets.training import Epoch
from inkbench.pictures.drawing.scene import Scene

_FILTERS_SHOWN = 24
_PLAIN_PARTS = {
    "blank input": "an empty page",
    "mean output": "the average symbol",
    "between the steps": "rounding",
}


def scenes(evidence: NetEvidence, label: str) -> list[Scene]:
    """The ink marked for and against the class, the direction maps, and the last convolution."""
    shown = [verdict_scene(evidence, label)]
    if evidence.maps.size:
        shown.append(maps_scene(evidence, label))
    if evidence.along_path:
        shown.append(layer_scene(evidence, list(evidence.along_path)[-1]))
    return shown


def verdict_scene(evidence: NetEvidence, label: str) -> Scene:
    """Each point of the ink, marked by what it added to the class's score."""
    name, credits = to_unicode(label), evidence.point_scores
    others = evidence.other_scores.items()
    parts = [f"{_PLAIN_PARTS.get(part, part)} {_signed(value)}" for part, value in others]
    if credits is not None:
        parts.insert(0, f"the ink {_signed(credits.sum())}")
    caption = f"The score is {_signed(evidence.total)}: {', '.join(parts)}."
    if credits is not None:
        caption = f"The larger a mark, the more that point moved {name} up or down. {caption}"
    scene = Scene(f"What spoke for and against {name}", caption)
    if credits is None:
        scene.title = f"{name} was taught, so the layers have no say in it"
        return scene.ink(evidence.ink, order=True)
    scene.ink(evidence.ink, "muted", width=1.2, order=True)
    radii = 8 * np.sqrt(abs(credits) / (abs(credits).max() or 1))
    points, pro, con = evidence.ink.points, credits > 0, credits < 0
    scene.markers(points[pro], "good", radius=radii[pro], alpha=0.75, legend="for")
    return scene.markers(points[con], "bad", radius=radii[con], shape="cross", legend="against")


def maps_scene(evidence: NetEvidence, label: str) -> Scene:
    """The direction maps, each with what it added to the class's score."""
    scene = Scene(
        "The direction maps",
        "Where the pen ran each way, and where strokes start and end. "
        f"The number is what that map added to the score of {to_unicode(label)}.",
        margins=(4, 12, 4, 4),
    )
    span = (0, float(evidence.maps.max()))
    for channel, name in enumerate(MAP_CHANNELS):
        row, column = divmod(channel, 4)
        x, y = 1.15 * column, 1.45 * row
        scene.cells(evidence.maps[..., channel], box=(x, y, x + 1, y + 1), span=span)
        scene.line([(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)], "faint", width=1)
        credit = _signed(evidence.map_scores[..., channel].sum())
        scene.text(
            (x + 0.5, y), f"{name.removeprefix('stroke ')} {credit}", size=11, offset=(0, -8)
        )
    return scene


def layer_scene(evidence: NetEvidence, layer: str) -> Scene:
    """One layer's activations: along the path, or as a block for a dense layer."""
    if layer in evidence.hidden:
        return _dense_scene(evidence.hidden[layer], layer)
    values, names = evidence.along_path[layer], None
    places, channels = values.shape
    if layer == "inputs":
        title, caption = "The inputs along the path", "Blue is above 0 and orange below."
        names = PATH_CHANNELS[:channels]
    else:
        strongest = np.argsort(-abs(values).max(axis=0), kind="stable")[:_FILTERS_SHOWN]
        values = values[
            :, strongest[np.argsort(values[:, strongest].argmax(axis=0), kind="stable")]
        ]
        title = f"{layer.capitalize()} along the path"
        caption = (
            f"The {len(strongest)} most active of {channels} filters, in the order in which they "
            "peak. A full cell is a filter that found its pattern there."
        )
    steps, rows = len(evidence.path_points), values.shape[1]
    scene = Scene(title, caption, equal=False, margins=(18, 10, 10, 18))
    scene.cells(values.T, box=(-0.5, -0.5, steps - 0.5, rows - 0.5), negative="accent")
    middles = np.column_stack([np.arange(steps), np.full(steps, rows / 2)])
    scene.link(middles, evidence.ink.origins[evidence.path_points], mark="column")
    ticks = {float(row): name for row, name in enumerate(names or ())}
    stride = "" if places == steps else f" ({places} windows)"
    return scene.axes(f"step of the path{stride}", "" if names else "filter", y_ticks=ticks)


def learning_scenes(history: Sequence[Epoch], epochs: int | None = None) -> list[Scene]:
    """Loss and accuracy after each epoch, with the best marked. ``epochs`` fixes the axis."""
    last, best = max(epochs or 0, len(history), 2), [e for e in history if e.best][-1:]
    every = next(step for step in (1, 2, 5, 10, 20, 50, 100, last) if last / step <= 10)
    ticks = {float(number): str(number) for number in range(every, last + 1, every)}
    captions = {
        "loss": "Lower is better. Training ink is distorted and neurons are dropped, so its "
        "loss can be the higher.",
        "accuracy": "When the training curve goes on improving and the held-out one does not, "
        "the network is learning its samples by heart.",
    }
    shown = []
    for figure, caption in captions.items():
        curves = [
            np.array([(e.number, getattr(e, name)) for e in history], dtype=float).reshape(-1, 2)
            for name in (figure, f"held_out_{figure}")
        ]
        top = 1.0 if figure == "accuracy" else np.nanmax([1e-3, *np.vstack(curves)[:, 1]]) * 1.05
        scene = Scene(figure.capitalize(), caption, (380, 250), bounds=(0.5, 0, last + 0.5, top))
        scene.equal, scene.y_up, scene.margins = False, True, (18, 10, 12, 18)
        scene.line(curves[0], "model", dashed=True, legend="training")
        scene.markers(curves[0], "model")
        held = bool(history) and history[0].held_out_loss is not None
        if held:
            scene.line(curves[1], "accent", legend="held out")
            scene.markers(curves[1], "accent", shape="square")
        for epoch in best:
            scene.markers(curves[held][epoch.number - 1], shape="ring", radius=7, legend="kept")
        shown.append(scene.axes("epoch", figure, x_ticks=ticks))
    return shown


def _dense_scene(values: Array, layer: str) -> Scene:
    columns = int(np.ceil(np.sqrt(len(values))))
    table = np.pad(values.astype(float), (0, -len(values) % columns), constant_values=np.nan)
    caption = f"One cell for each neuron; {np.count_nonzero(values)} of {len(values)} are not 0."
    scene = Scene(f"{layer.capitalize()}: the neurons", caption)
    return scene.cells(table.reshape(-1, columns), negative="accent")


def _signed(value: float) -> str:
    return f"{round(float(value), 1) + 0.0:+.1f}".replace("-", "−")
