"""The Features view: every feature, drawn where it was found."""

from dataclasses import asdict
from typing import Any

import ipywidgets as w

from inkbench.dataset import counted
from inkbench.features import (
    GlobalFeatures,
    HenningFeatures,
    LoopThresholds,
    PointFeatures,
    XieFeatures,
    find_loops,
)
from inkbench.features.base import Findings
from inkbench.features.local import LOCAL_FEATURES
from inkbench.ink import Ink
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.features import henning_scene, point_scenes, sequence_scene, xie_scenes
from inkbench.pictures.words import quoted
from inkwidgets.parts.base import row
from inkwidgets.parts.view import View
from inkwidgets.views._voters import nearest_template

_POINTS = 32
# For each option of XieFeatures or LoopThresholds: its slider's name, range and step.
_THRESHOLDS: dict[str, tuple[str, float, float, float]] = {
    "cusp_angle": ("Cusp: angle", 0, 170, 5),
    "cusp_straight": ("Cusp: straightness", 90, 180, 5),
    "time": ("Pair: apart in time", 0.0, 0.9, 0.01),
    "distance": ("Pair: near in space", 0.0, 0.5, 0.005),
    "expansion": ("Filter: v", 0.0, 2.0, 0.025),
    "area": ("Filter: area", 0.0, 0.5, 0.005),
    "index": ("Filter: index", 0.0, 0.5, 1 / 240),
    "density_margin": ("Density: margin", 0.0, 0.5, 0.01),
    "ratio": ("Box: slim or wide", 1.0, 5.0, 0.1),
}
_DEFAULTS = XieFeatures().get_params() | asdict(LoopThresholds())
_COLUMNS = {
    column: feature
    for feature, (columns, _) in LOCAL_FEATURES.items()
    for column in columns
    if feature != "bitmap"
}


class FeaturesView(View):
    """The ink's features, with sliders for their thresholds. Lesson: 09-features."""

    title = "Features"
    hint = "Move a threshold, and see which corners and loops come and go."
    default_model = "math/elastic"

    def build(self) -> list[Any]:
        slider = self.controls.slider
        self.family = self.controls.menu("Features", ["Xie", "Henning and Thoma"])
        self.thresholds = {
            option: slider(name, _DEFAULTS[option], *span)
            for option, (name, *span) in _THRESHOLDS.items()
        }
        self.overhang = slider("Ascender beyond", HenningFeatures().overhang, 0.0, 0.8, 0.05)
        self.point = slider("Point", _POINTS // 2, 0, _POINTS - 1)
        columns = [(column.replace("_", " "), column) for column in _COLUMNS]
        self.column = self.controls.menu("Along the path", columns, "writing_angle")
        for control in (*self.thresholds.values(), self.overhang):
            control.style.description_width = "124px"
        self._rows = {
            "Xie": row(*self.thresholds.values()),
            "Henning and Thoma": row(self.overhang, self.point, self.column),
        }
        top = row(self.family, self.button("Reset thresholds", self._reset))
        return [w.VBox([top, *self._rows.values()])]

    def scenes(self) -> list[Scene]:
        for family, controls in self._rows.items():
            controls.layout.display = None if family == self.family.value else "none"
        ink = self.state.ink
        if ink is None:
            return []
        return self._xie(ink) if self.family.value == "Xie" else self._henning_and_thoma(ink)

    def _xie(self, ink: Ink) -> list[Scene]:
        values = {option: slider.value for option, slider in self.thresholds.items()}
        loops = LoopThresholds(**{name: values.pop(name) for name in asdict(LoopThresholds())})
        features = XieFeatures(loops=loops, **values)
        found = self._compared(features, ink, ("strokes", "cusps", "loops"))
        return xie_scenes(found, find_loops(found.ink, loops))

    def _henning_and_thoma(self, ink: Ink) -> list[Scene]:
        column, henning = self.column.value, HenningFeatures(overhang=self.overhang.value)
        found = self._compared(henning, ink, ("ascender", "descender"))
        if column == "speed" and ink.times is None:
            self.note.text = "This ink has no times, so it has no speed. Draw a symbol to see it."
            column = "writing_angle"
        points = PointFeatures([_COLUMNS[column], "bitmap"], points=_POINTS).locate(ink)
        return [
            henning_scene(found),
            sequence_scene(GlobalFeatures().locate(ink)),
            *point_scenes(points, column, self.point.value),
        ]

    def _compared(self, features: Any, ink: Ink, names: tuple[str, ...]) -> Findings:
        """The ink's features. The note sets some beside those of the highlighted class."""
        found: Findings = features.locate(ink)
        self.note.text = f"This ink has {_counts(found, names)}."
        if nearest := nearest_template(self, "features"):
            theirs = _counts(features.locate(nearest[1]), names)
            self.note.text += f" The nearest template of {quoted(nearest[0])} has {theirs}."
        return found

    def _reset(self) -> None:
        for option, slider in self.thresholds.items():
            self.controls.update(slider, value=_DEFAULTS[option])
        self.controls.update(self.overhang, value=HenningFeatures().overhang)
        self.refresh()


def _counts(found: Findings, names: tuple[str, ...]) -> str:
    *first, last = (counted(int(found[name].value), name.removesuffix("s")) for name in names)
    return f"{', '.join(first)} and {last}"
