"""A chain of stages that can record the ink after each one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from inkbench._support.display import Pictured
from inkbench._support.estimators import BaseEstimator, TransformerMixin, clone
from inkbench._support.storable import storable
from inkbench.batch import CHUNK, InkBatch, as_inks
from inkbench.errors import InkError, check_choice
from inkbench.ink import Ink, as_ink
from inkbench.preprocess.presets import PRESETS
from inkbench.preprocess.stage import FunctionStage, Stage, in_safe_range


class Step(NamedTuple):
    """What one stage did to one ink."""

    name: str
    stage: Stage
    before: Ink
    after: Ink


@dataclass(frozen=True, repr=False)
class Trace(Pictured):
    """An ink's way through a pipeline. ``trace["smooth"]`` is the ink after that stage."""

    source: Ink
    steps: tuple[Step, ...]

    @property
    def result(self) -> Ink:
        return self.steps[-1].after if self.steps else self.source

    def __getitem__(self, name: str) -> Ink:
        inks = {step.name: step.after for step in self.steps}
        check_choice("the stage", name, inks)
        return inks[name]

    def __repr__(self) -> str:
        names = [step.name for step in self.steps if step.stage.enabled]
        return f"Trace({' → '.join([repr(self.source), *names, repr(self.result)])})"


@storable("preprocess/pipeline")
class Pipeline(TransformerMixin, BaseEstimator):
    """Stages applied in order; a scikit-learn transformer from inks to inks.

    A stage is a `Stage`, or any function from an ink to an ink. Parameters are named
    ``stage__parameter``; a second stage of one kind is ``stage_2``. Lesson: 02-preprocessing.

    Examples
    --------
    >>> pipeline = Pipeline.preset("xie").set_params(smooth__radius=1)
    >>> pipeline(Ink([[(0, 0), (2, 1)]])).bounds
    (0.0, 0.0, 50.0, 25.0)
    """

    def __init__(self, stages: Sequence[Stage | Callable[[Ink], Any]] = ()) -> None:
        self.stages = stages

    @classmethod
    def preset(cls, name: str = "default") -> Self:
        """The tuned ``"default"``, or ``"xie"``, ``"maclean"``, ``"thoma"`` or ``"winkler"``."""
        check_choice("the pipeline's preset", name, PRESETS)
        return cls([clone(stage) for stage in PRESETS[name]])

    @property
    def named_stages(self) -> dict[str, Stage]:
        """The stages in order, by name."""
        if not isinstance(self.stages, list | tuple):
            raise InkError(f"a pipeline takes a list of stages, not {self.stages!r}")
        named: dict[str, Stage] = {}
        for given in self.stages:
            if not callable(given) or isinstance(given, type):
                raise InkError(f"a stage is a function or an object like Smooth(), not {given!r}")
            stage = given if isinstance(given, Stage) else FunctionStage(given)
            name, repeat = stage.name, 1
            while name in named or name == "stages":
                repeat += 1
                name = f"{stage.name}_{repeat}"
            named[name] = stage
        return named

    def __call__(self, ink: Ink) -> Ink:
        return self.transform([as_ink(ink)])[0]

    def fit(self, inks: Iterable[Any], labels: Any = None) -> Self:
        """A pipeline learns nothing."""
        return self

    def transform(self, inks: Iterable[Any]) -> InkBatch:
        """The inks after the last stage."""
        checked, stages, parts = as_inks(inks), self.named_stages.values(), []
        for start in range(0, len(checked) or 1, CHUNK):
            part = checked[start : start + CHUNK] if len(checked) > CHUNK else checked
            batch = in_safe_range(InkBatch.of(part))
            for stage in stages:
                batch = stage.apply(batch)
            parts.append(batch)
        return parts[0] if len(parts) == 1 else InkBatch.joined(parts)

    def trace(self, ink: Ink) -> Trace:
        """The ink before and after each stage."""
        batch = in_safe_range(InkBatch.of([as_ink(ink)]))
        source = before = batch[0]
        steps = []
        for name, stage in self.named_stages.items():
            batch = stage.apply(batch)
            steps.append(Step(name, stage, before, batch[0]))
            before = steps[-1].after
        return Trace(source, tuple(steps))

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        params: dict[str, Any] = {"stages": self.stages}
        for name, stage in self.named_stages.items() if deep else ():
            params |= {f"{name}__{key}": value for key, value in stage.get_params().items()}
        return params

    def set_params(self, **params: Any) -> Self:
        self.stages = params.pop("stages", self.stages)
        if not params:
            return self
        # The stages may be shared with another pipeline, so copies are changed.
        named = {name: clone(stage) for name, stage in self.named_stages.items()}
        for key, value in params.items():
            check_choice("a setting of this pipeline", key, self.get_params())
            name, _, parameter = key.partition("__")
            named[name].set_params(**{parameter: value})
        self.stages = list(named.values())
        return self

    def __sklearn_is_fitted__(self) -> bool:
        return True


def as_pipeline(value: Any) -> Pipeline:
    """Accept a pipeline, a list of stages, the name of a preset, or None for the default."""
    if isinstance(value, Pipeline):
        return Pipeline(list(value.named_stages.values()))
    if value is None or isinstance(value, str):
        return Pipeline.preset(value or "default")
    return as_pipeline(Pipeline(value))
