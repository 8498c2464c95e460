"""Pictures of ink on a baseline and an x-height, and of their vote."""

import numpy as np

from inkbench.alphabet import look_alikes
from inkbench.combine.baseline import PARTS, RuleVote, boxes_on_rules
from inkbench.combine.typography import KINDS, kind_of, size_of
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.words import percent, quoted

_COLUMNS = 5


def scenes(vote: RuleVote, label: str) -> list[Scene]:
    """The ink beside the room that the class usually takes, and the parts of the vote."""
    return [_on_rules(vote, label), _parts(vote, label)]


def draw_rules(scene: Scene, baseline: float, x_height: float, left: float, right: float) -> None:
    """The baseline, solid, and the line that small letters reach, dashed."""
    for name, y, dashed in (("baseline", baseline, False), ("x-height", baseline - x_height, True)):
        scene.line([(left, y), (right, y)], Shade("model", 0.6), width=1.2, dashed=dashed)
        scene.text((left, y), name, "muted", size=10, align="left", offset=(6, -8))


def shown_classes(vote: RuleVote, label: str) -> list[int]:
    """The columns: the winner, the class asked about, the best by shape, look-alikes, the rest."""
    order = np.argsort(-vote.parts.sum(axis=0), kind="stable").tolist()
    names = list(map(str, vote.classes))
    alike = [index for index in order if names[index] in look_alikes(label)][:3]
    wanted = [order[0], names.index(str(label)), int(vote.parts[0].argmax()), *alike, *order]
    return sorted(list(dict.fromkeys(wanted))[:_COLUMNS], key=order.index)


def effect(vote: RuleVote, label: str) -> str:
    """What the rules did to one class, in words."""
    parts = vote.parts[:, list(map(str, vote.classes)).index(str(label))]
    before, after = percent(np.exp(parts[0])), percent(np.exp(parts.sum()))
    change = (
        f"leave {quoted(label)} at" if before == after else f"take {quoted(label)} from {before} to"
    )
    return f"Size and place {change} {after}."


def _on_rules(vote: RuleVote, label: str) -> Scene:
    width, foot, top = boxes_on_rules(np.array([vote.ink.bounds]), vote.baseline, vote.x_height)[0]
    left, upper, right, lower = vote.ink.bounds
    halves = vote.ink.points / 2 - (left / 2, lower / 2)  # The extent of halves cannot overflow.
    extent = (right / 2 - left / 2 or 1, lower / 2 - upper / 2 or 1)
    ink = vote.ink.with_points(halves / extent * (width, top - foot) - (0, foot))
    caption = f"The ink's size is {size_of(width, top - foot):.1f} x-heights. "
    scene = Scene(f"The ink on the lines, and a usual {to_unicode(label)}")
    if (name := kind_of(label)) is None:
        scene.caption = f"{caption}{quoted(label)} is not in the alphabet, so it gets no vote."
    else:
        kind = KINDS[name]
        scene.caption = (
            f"{caption}{quoted(label)} is {kind.words}, whose size is about {kind.size}."
        )
        high = 0.1 if name in ("flat", "low") else kind.size  # Their size is their width.
        low = kind.place - kind.anchor * high
        box = [width + 0.4, -low, width + 0.4 + min(kind.size, 0.8), -low - high]
        scene.boxes(box, Shade("model", 0.35), legend=f"a usual {to_unicode(label)}")
    draw_rules(scene, 0, 1, -1.1, width + 1.5)
    return scene.ink(ink, legend="ink")


def _parts(vote: RuleVote, label: str) -> Scene:
    columns = shown_classes(vote, label)
    parts = vote.parts[:, columns]
    scene = Scene(
        "How size and place voted",
        "Log probabilities, which add up. “Shape” is the model's own. “Look-alikes” evens out "
        "labels of one shape. Green speaks for a symbol, and red against it.",
        size=(420, 300),
        equal=False,
        bounds=(-0.5, -1.5, len(columns) - 0.5, len(PARTS) + 1.5),
        margins=(86, 4, 6, 4),
    )
    box = (-0.5, 0.5, len(columns) - 0.5, len(PARTS) - 0.5)
    scene.cells(parts[1:], Shade("good", 0.5), box=box, span=(-4, 4), negative=Shade("bad", 0.5))
    scene.line([(-0.5, len(PARTS) - 0.5), (len(columns) - 0.5, len(PARTS) - 0.5)], width=1)
    for row, name in enumerate([*PARTS, "sum", "probability"]):
        scene.text((-0.5, row), name, align="right", offset=(-7, 0))
    for column, (index, own) in enumerate(zip(columns, parts.T, strict=True)):
        name = to_unicode(str(vote.classes[index]))[:9]
        scene.text((column, -1), name, size=17 if len(name) < 4 else 11)
        if str(vote.classes[index]) == str(label):
            scene.line([(column - 0.4, -0.6), (column + 0.4, -0.6)], "accent", width=3)
        for row, value in enumerate([*own, own.sum()]):
            scene.text((column, row), f"{round(value, 2) + 0.0:+.2f}".replace("-", "−"))
        scene.text((column, len(PARTS) + 1), percent(np.exp(own.sum())), bold=True)
    return scene
