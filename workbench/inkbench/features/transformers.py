"""The features of each paper as scikit-learn transformers."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import InkError, check_choice, check_count
from inkbench.features import shape
from inkbench.features._basics import Measure, drawn, owners
from inkbench.features.base import InkFeatures
from inkbench.features.cusps import cusp_mask
from inkbench.features.henning import henning_measures
from inkbench.features.intersections import intersections
from inkbench.features.local import LOCAL_FEATURES
from inkbench.features.loops import LOOP, LoopThresholds, loop_pairs
from inkbench.features.strokes import direction_sequence, stroke_measures, zone_sequence
from inkbench.preprocess import Pipeline, Resample, along_path


@storable("features/xie")
class XieFeatures(InkFeatures):
    """Xie's (2007) features of a whole symbol. Lesson: 09-features.

    The columns count ``cusps``, ``loops``, ``intersections`` and ``strokes``; give the ``density``
    (an index of `DENSITIES`) with the share of each band; three directions (of `COMPASS`); two
    quadrants (of `QUADRANTS`); and ``width_to_height`` (of `RATIOS`). Her two features of single
    points, the pen state and the writing angle, are in `PointFeatures`.

    Parameters
    ----------
    cusp_angle, cusp_straight, cusp_reach
        As for `find_cusps`.
    loops
        A `LoopThresholds`.
    density_margin
        By what share of the points the upper or lower band must lead, for "p" or "b".
    ratio
        A box is slim or wide if one side is more than this many times the other.
    """

    def __init__(
        self,
        *,
        pipeline: Any = None,
        cusp_angle: float = 90.0,
        cusp_straight: float = 140.0,
        cusp_reach: int = 2,
        loops: LoopThresholds | None = None,
        density_margin: float = 0.15,
        ratio: float = 2.0,
    ) -> None:
        self.pipeline = pipeline
        self.cusp_angle = cusp_angle
        self.cusp_straight = cusp_straight
        self.cusp_reach = cusp_reach
        self.loops = loops
        self.density_margin = density_margin
        self.ratio = ratio

    @classmethod
    def preset(cls, name: str = "xie") -> Self:
        """With ``"xie"``: her preprocessing, and her test for a cusp. Lesson: 09-features."""
        check_choice("the preset", name, ("xie",))
        return cls(pipeline="xie", cusp_straight=170.0, cusp_reach=1)

    def _measure(self, inks: InkBatch) -> dict[str, Measure]:
        if not isinstance(self.loops, LoopThresholds | None):
            raise InkError(f"loops must be a LoopThresholds, not {self.loops!r}")
        inks = drawn(inks)
        owner, points = owners(inks), inks.points
        cusps = cusp_mask(inks, self.cusp_angle, self.cusp_straight, self.cusp_reach)
        partners, verdicts = loop_pairs(inks, self.loops or LoopThresholds())
        loops = verdicts == LOOP
        counted = {
            "cusps": (owner[cusps], points[cusps]),
            "loops": (owner[loops], (points[loops] + points[partners[loops]]) / 2),
            "intersections": intersections(inks),
        }
        return {
            **{
                name: Measure(np.bincount(whose, minlength=len(inks)), places)
                for name, (whose, places) in counted.items()
            },
            "strokes": shape.stroke_count(inks),
            **shape.density(inks, self.density_margin),
            **shape.directions(inks),
            **shape.quadrants(inks),
            "width_to_height": shape.ratio_class(inks, self.ratio),
        }


@storable("features/henning")
class HenningFeatures(InkFeatures):
    """Henning's ``ascender``, ``descender``, ``length`` and ``centre_line_crossings``.

    An ascender or descender reaches beyond the symbol's body by more than ``overhang`` of its
    height. The length is in units of the ink's size. Lesson: 09-features.
    """

    def __init__(self, *, pipeline: Any = None, overhang: float = 0.3) -> None:
        self.pipeline = pipeline
        self.overhang = overhang

    def _measure(self, inks: InkBatch) -> dict[str, Measure]:
        return henning_measures(drawn(inks), self.overhang)


@storable("features/points")
class PointFeatures(InkFeatures):
    """Features of each of ``points`` points along the pen's path, as Thoma (2014) lists them.

    ``features`` names any of "coordinates", "speed", "pen", "direction", "curvature",
    "writing_angle", "bitmap" and "hat". The columns are ``x_0``, ``y_0``, ``pen_0`` and so on.
    Only speed needs times, and it alone is left out by default. Lesson: 09-features.
    """

    def __init__(
        self,
        features: Sequence[str] | None = None,
        *,
        points: int = 20,
        pipeline: Any = None,
    ) -> None:
        self.features = features
        self.points = points
        self.pipeline = pipeline

    def _default_pipeline(self) -> Pipeline:
        stages = Pipeline.preset().stages
        return Pipeline([stage for stage in stages if not isinstance(stage, Resample)])

    def _prepared(self, inks: Any) -> InkBatch:
        return along_path(super()._prepared(inks), check_count("points", self.points, 2, 1000))

    def _measure(self, inks: InkBatch) -> dict[str, Measure]:
        columns: dict[str, Array] = {}
        for feature in self._chosen():
            names, compute = LOCAL_FEATURES[feature]
            values = compute(inks).reshape(len(inks), self.points, len(names))
            columns |= dict(zip(names, values.transpose(2, 1, 0), strict=True))
        return {
            f"{name}_{point}": Measure(values[point], inks.points[point :: self.points])
            for point in range(self.points)
            for name, values in columns.items()
        }

    def _chosen(self) -> Sequence[str]:
        if self.features is None:
            return [feature for feature in LOCAL_FEATURES if feature != "speed"]
        chosen = [self.features] if isinstance(self.features, str) else self.features
        if not isinstance(chosen, list | tuple) or not chosen:
            raise InkError(f"features must list one or more of {', '.join(LOCAL_FEATURES)}")
        for feature in chosen:
            check_choice("a feature", feature, LOCAL_FEATURES)
        return chosen


@storable("features/global")
class GlobalFeatures(InkFeatures):
    """Features of strokes and of the whole symbol, as Thoma (2014) lists them.

    The columns are the number of ``strokes``; re-curvature, centre and length for each of the
    first ``strokes`` (0 if it is missing); and the first ``sequence`` entries of the zone and
    the direction sequence (-1 past their end). Lesson: 09-features.
    """

    def __init__(self, *, strokes: int = 4, sequence: int = 10, pipeline: Any = None) -> None:
        self.strokes = strokes
        self.sequence = sequence
        self.pipeline = pipeline

    def _measure(self, inks: InkBatch) -> dict[str, Measure]:
        inks, length = drawn(inks), check_count("sequence", self.sequence, 0, 1000)
        return {
            "strokes": shape.stroke_count(inks),
            **stroke_measures(inks, check_count("strokes", self.strokes, 0, 1000)),
            **zone_sequence(inks, length),
            **direction_sequence(inks, length),
        }
