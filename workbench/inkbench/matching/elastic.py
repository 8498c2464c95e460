"""The elastic recognizer."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.blas import one_blas_thread
from inkbench._support.kernels import in_chunks
from inkbench._support.progress import progress
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import InkError, check_choice, check_count, check_number
from inkbench.ink import Ink
from inkbench.matching.elastic_averages import average_templates
from inkbench.matching.elastic_papers import PaperForm, Runs
from inkbench.matching.exact_search import ABANDONED, FINISHED, SKIPPED, Blocks, in_blocks, search
from inkbench.matching.pruning import Cut, Funnel
from inkbench.matching.templates import Match, TemplateMatcher
from inkbench.matching.warping import Warp, warp
from inkbench.matching.warping_blocks import UNREACHABLE, block_distances, interleave
from inkbench.preprocess import Pipeline, along_path, path_features

# With fewer templates than this, filling every table takes a millisecond or two.
_MANY = 8192
# A class this many temperatures behind the best has a chance below one in a thousand.
_IMPROBABLE = 7.0
_FUNNEL_TOP = 5
_SHORT_CUTS = {
    SKIPPED: ("lower bound", "its block's boxes are near"),
    ABANDONED: ("early abandoning", "its table stays in reach"),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class ElasticMatch(Match):
    """The warping of an ink onto a template.

    Attributes
    ----------
    costs, table
        As in `Warp`, with a row for each point of ``ink`` and a column for each of ``template``.
        When strokes are matched one by one, the cells outside their blocks are infinite.
    path
        The pairs of points that were matched.
    path_costs
        What each pair adds to ``distance``.
    samples
        How many samples the template stands for.
    """

    picture: ClassVar[str] = "elastic"

    costs: Array = field(repr=False)
    table: Array = field(repr=False)
    path: Array = field(repr=False)
    path_costs: Array = field(repr=False)
    samples: int


@storable("matching/elastic")
class ElasticRecognizer(TemplateMatcher):
    """Nearest templates under elastic matching. Lesson: 03-elastic-matching.

    Parameters
    ----------
    preset
        ``"xie"``, ``"maclean"`` or ``"maclean-weighted"``.
    pipeline
        By default the usual one, with short hooks cut, strokes redirected and no smoothing.
    form
        ``"path"`` (the default) warps the pen's whole path, with `path_features` at each point.
        ``"xie"`` and ``"maclean"`` are those papers' costs and tables.
    points
        The length of the path; 32.
    direction_weight, pen_weight
        What the direction and the pen state count for, where the position counts 1; 0.45 and
        0.3. In Xie's form the direction's weight is her constant C.
    weighted
        In MacLean's form, whether to learn a weight for each template point; False.
    templates
        Average the samples into about this many templates. By default all are kept.
    pruning, softness, temperature
        See `TemplateMatcher`.
    """

    name = "elastic"
    defaults: ClassVar = {
        "pipeline": Pipeline.preset().set_params(
            dehook__enabled=True, dehook__reach=0.05, smooth__enabled=False, redirect__enabled=True
        ),
        "form": "path",
        "points": 32,
        "direction_weight": 0.45,
        "pen_weight": 0.3,
        "weighted": False,
        "softness": 0.0025,
        "temperature": 0.005,
    }
    _MACLEAN: ClassVar = {"pipeline": "maclean", "form": "maclean", "softness": 0.0}
    presets: ClassVar = {
        "xie": {
            "pipeline": "xie",
            "form": "xie",
            "direction_weight": 100.0,
            "softness": 0.0,
            "temperature": 15.0,
        },
        "maclean": _MACLEAN | {"temperature": 4.0},
        "maclean-weighted": _MACLEAN | {"weighted": True, "temperature": 60.0},
    }

    # One of these holds the templates: sequences_ in the path form, runs_ in the papers' forms.
    sequences_: Array
    runs_: Runs

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        pruning: Any = None,
        form: str | None = None,
        points: int | None = None,
        direction_weight: float | None = None,
        pen_weight: float | None = None,
        weighted: bool | None = None,
        templates: int | None = None,
        softness: float | None = None,
        temperature: float | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.pruning = pruning
        self.form = form
        self.points = points
        self.direction_weight = direction_weight
        self.pen_weight = pen_weight
        self.weighted = weighted
        self.templates = templates
        self.softness = softness
        self.temperature = temperature

    def template(self, index: int) -> Ink:
        """One template as ink. ``template_classes_`` gives its class."""
        self._check_fitted()
        check_count("the template's index", index, 0, len(self.template_classes_) - 1)
        if self._paper:
            return self.runs_.ink(index)
        sequence = self.sequences_[index]
        down = sequence[:, 4] >= 0.5
        changes = np.flatnonzero(np.diff(down)) + 1
        return Ink(np.split(sequence[:, :2], changes), hidden=(~down[[0, *changes]]).tolist())

    def funnel(self, ink: Ink) -> Funnel:
        """What the pruner removes; without one, what the search for the best five need not finish.

        Lesson: 11-pruning.
        """
        self._check_fitted()
        if self.pruner_ is not None or self._paper:
            return super().funnel(ink)
        prepared = self.pipeline_(ink)
        fates = self._search(InkBatch.of([prepared]), _FUNNEL_TOP)[1][0]
        removed_by = np.empty(len(self.template_classes_), dtype=int)
        removed_by[self._grouped.members] = np.where(fates == FINISHED, -1, fates)[:, None]
        cuts, left = [], len(removed_by)
        for fate, (rule, condition) in _SHORT_CUTS.items():
            removed = int(np.sum(removed_by == fate))
            cuts.append(Cut(rule, condition, removed, left := left - removed, waived=False))
        return Funnel(prepared, tuple(cuts), removed_by, self._learned[self.template_classes_])

    def _leading(self, inks: Any, top: int) -> Array:
        if self.pruner_ is not None or self._paper or len(self.template_classes_) < _MANY:
            return super()._leading(inks, top)

        def score(part: slice) -> Array:
            return self._search(self.pipeline_.transform(inks[part]), top)[0]

        self._grouped  # noqa: B018  Once, before the threads start.
        return np.concatenate(in_chunks(score, len(inks), 4 * self._chunk))

    def _search(self, inks: InkBatch, top: int) -> tuple[Array, Array]:
        handicaps = np.full(len(self._learned), float(UNREACHABLE))
        handicaps[self._learned_columns] = -self._prior if self.priors_ else 0.0
        margin = _IMPROBABLE * self.temperature_ if top else 0.0
        softness, wanted = float(self.settings_["softness"]), min(top or 1, len(self.classes_))
        queries = np.ascontiguousarray(self._weighed(inks))
        with one_blas_thread():
            found, fates = search(queries, self._grouped, handicaps, softness, wanted, margin)
        return -found[:, self._learned_columns], fates

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        settings = self.settings_
        check_choice("form", settings["form"], ("path", "xie", "maclean"))
        check_choice("weighted", settings["weighted"], (False, True))
        check_count("points", settings["points"], 2, 10_000)
        for weight in ("direction_weight", "pen_weight"):
            check_number(weight, settings[weight], 0, 1e6)
        if settings["weighted"] and settings["form"] != "maclean":
            raise InkError("weighted belongs to form='maclean'")
        if settings["templates"] is not None and settings["form"] != "path":
            raise InkError("templates can be averaged only in form='path'")
        super()._fit(inks, targets)
        if settings["templates"] is not None:
            self._average(check_count("templates", settings["templates"]))

    def _average(self, count: int) -> None:
        self.sequences_, self.template_classes_, self.template_weights_ = average_templates(
            self.sequences_, self._scales, self.template_classes_, count
        )
        self._prune_templates_with(self.pruner_)

    def _add_templates(self, inks: InkBatch, targets: Array) -> None:
        known = len(self.template_classes_)
        if not self._paper:
            added = path_features(inks, self.settings_["points"])
            self.sequences_ = np.concatenate([self.sequences_, added]) if known else added
            return
        self.runs_ = self.runs_ + Runs.of(inks) if known else Runs.of(inks)
        if self._paper.weighted:
            classes = np.concatenate([self.template_classes_, targets])
            for model in progress(range(known, len(classes)), "Weighing points"):
                first, last = self.runs_.strokes(model)[[0, -1]]
                weights = self._paper.point_weights(self.runs_, classes, model)
                self.runs_.weights[first:last] = weights

    def _distances(self, inks: InkBatch, allowed: Array | None) -> Array:
        count = len(self.template_classes_)
        queries: Any = Runs.of(inks) if self._paper else self._weighed(inks)
        if allowed is None and not self._paper:
            return block_distances(queries, self._blocks)[:, :count]
        distances = np.full((len(inks), count), np.inf, np.float64 if self._paper else np.float32)
        for index, row in enumerate(distances):
            chosen = np.arange(count) if allowed is None else np.flatnonzero(allowed[index])
            if self._paper:
                row[chosen] = self._paper.distances(queries, index, self.runs_, chosen)
            else:
                blocks = interleave(self._weighed_templates, chosen=chosen)
                row[chosen] = block_distances(queries[index, None], blocks)[0, : len(chosen)]
        return distances

    def _match(self, ink: Ink, template: int) -> ElasticMatch:
        inks = InkBatch.of([ink])
        if self._paper:
            warps = self._paper.warps(Runs.of(inks), self.runs_, template)
        else:
            ink = along_path(inks, self.settings_["points"])[0]
            differences = self._weighed(inks)[0][:, None] - self._weighed_templates[template]
            result = warp((differences**2).sum(axis=2))
            warps = [(result, result.costs[tuple(result.path.T)] / len(ink.points))]
        joined = _along_diagonal([result for result, _ in warps])
        path_costs = np.concatenate([costs for _, costs in warps])
        return ElasticMatch(
            ink=ink,
            template=self.template(template),
            samples=int(self.template_weights_[template]),
            distance=float(path_costs.sum()),
            point_scores=-np.bincount(joined.path[:, 0], path_costs),
            costs=joined.costs,
            table=joined.table,
            path=joined.path,
            path_costs=path_costs,
        )

    def _weighed(self, inks: InkBatch) -> Array:
        return path_features(inks, self.settings_["points"]) * self._scales

    @cached_property
    def _paper(self) -> PaperForm | None:
        form, weight = self.settings_["form"], float(self.settings_["direction_weight"])
        if form == "path":
            return None
        return PaperForm(form == "xie", weight, self.settings_["weighted"])

    @cached_property
    def _scales(self) -> Array:
        direction, pen = self.settings_["direction_weight"], self.settings_["pen_weight"]
        return np.array([1, 1, direction, direction, pen], dtype=np.float32)

    @cached_property
    def _weighed_templates(self) -> Array:
        return self.sequences_ * self._scales

    @cached_property
    def _blocks(self) -> Array:
        return interleave(self._weighed_templates)

    @cached_property
    def _grouped(self) -> Blocks:
        return in_blocks(self._weighed_templates, self.template_classes_, self.template_weights_)


def _along_diagonal(warps: list[Warp]) -> Warp:
    """The tables of several strokes as blocks of one."""
    corners = np.cumsum([(0, 0), *(result.costs.shape for result in warps)], axis=0)
    costs, table = np.full((2, *corners[-1]), np.inf)
    for result, (top, left), (bottom, right) in zip(warps, corners, corners[1:], strict=False):
        costs[top:bottom, left:right], table[top:bottom, left:right] = result.costs, result.table
    paths = [result.path + corner for result, corner in zip(warps, corners, strict=False)]
    return Warp(costs, table, np.concatenate(paths))
