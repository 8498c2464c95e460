"""The base of every recognizer."""

import copy
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from inkbench._support import estimators
from inkbench._support.arrays import Array, softmax
from inkbench._support.blas import one_blas_thread
from inkbench._support.class_order import ClassOrder
from inkbench._support.estimators import BaseEstimator, ClassifierMixin, clone
from inkbench._support.failures import naming_samples
from inkbench._support.kernels import in_chunks, thread_count
from inkbench._support.memo import remembered
from inkbench._support.progress import progress
from inkbench._support.targets import encode_labels
from inkbench.alphabet import labels_within
from inkbench.batch import InkBatch, as_inks
from inkbench.errors import InkError, check_choice, check_count
from inkbench.explanation import Candidate, Evidence, Explanation
from inkbench.ink import Ink, as_ink
from inkbench.preprocess.pipeline import Pipeline, as_pipeline


class NotFittedError(InkError, estimators.NotFittedError):
    """A recognizer was asked for an answer before it was trained."""


class Recognizer(ClassOrder, ClassifierMixin, BaseEstimator):
    """A scikit-learn classifier of inks that can explain itself and be taught.

    An option left at None takes its value from the ``preset``, or else from the defaults.
    ``pipeline`` is a `Pipeline`, a list of stages, or the name of a pipeline's preset.

    A subclass writes `_fit` and `_scores`, and may write `_evidence` and `_teach`. All of them
    get ink that has been through the pipeline. They must cope with any finite ink, because a
    user can switch stages off.

    Attributes
    ----------
    classes_
        The labels that it answers with, sorted.
    learned_classes_
        Only after `teach` or `only`, and where it differs: every label, in the order of the
        model's own tables. The four methods above see this as ``classes_``.
    priors_, alphabet_
        For each alphabet that has a prior, what is added to each label's score; and which of
        them is in use. Most models have none.
    settings_
        The value that each option had in training.
    pipeline_
        The preprocessing in use.
    temperature_
        Scores are divided by this before they become probabilities.

    Notes
    -----
    Lesson: 17-building-your-own.
    """

    name: ClassVar[str] = "custom"
    defaults: ClassVar[Mapping[str, Any]] = {}
    presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    # How many inks are scored in one call: it bounds memory, and the wait for an interrupt.
    _chunk: ClassVar[int] = 128
    # False for one that was trained elsewhere, which an ensemble takes as it is.
    _learns: ClassVar[bool] = True

    classes_: Array
    settings_: dict[str, Any]
    pipeline_: Pipeline
    temperature_: float
    priors_: Mapping[str, Mapping[Any, float]] = {}
    alphabet_: str = "all"

    def __init__(self, *, preset: str | None = None, pipeline: Any = None) -> None:
        self.preset = preset
        self.pipeline = pipeline

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        """Learn from scratch. ``targets`` holds each ink's index in ``classes_``."""
        raise NotImplementedError(f"{type(self).__name__} must define _fit(self, inks, targets)")

    def _scores(self, inks: InkBatch) -> Array:
        """A finite score for each ink and class, higher for better. Threads call this at once."""
        raise NotImplementedError(f"{type(self).__name__} must define _scores(self, inks)")

    def _evidence(self, ink: Ink, target: int) -> Evidence:
        """The parts of one class's score, from the computation that `_scores` makes."""
        score = float(self._scores(InkBatch.of([ink]))[0][target])
        return Evidence(ink=ink, other_scores={"score": score})

    def _teach(self, inks: InkBatch, targets: Array) -> None:
        """Learn more; ``classes_`` has already grown.

        Bind new arrays and never write into the old ones, which copies of this model share.
        """
        raise InkError(f"{type(self).__name__} cannot be taught: it defines no _teach method")

    def fit(self, inks: Iterable[Any], labels: Iterable[Any]) -> Self:
        """Learn from labelled inks, forgetting anything learned before. Returns the model."""
        batch = InkBatch.of(inks)
        # A draft learns, so that a failure or an interrupt leaves this model as it was.
        draft = self.copy()
        for learned in [key for key in vars(draft) if key.endswith("_")]:
            delattr(draft, learned)
        draft.classes_, targets = encode_labels(labels, len(batch))
        draft.settings_ = self._settings()
        draft.pipeline_ = clone(as_pipeline(draft.settings_.pop("pipeline", None)))
        draft.temperature_ = 1.0
        draft._drop_caches()
        with one_blas_thread():
            draft._fit(draft.pipeline_.transform(batch), targets)
        return self._become(draft)

    def teach(self, inks: Iterable[Any], labels: Iterable[Any]) -> Self:
        """Learn new samples or new symbols at once, keeping what is known. Returns the model."""
        self._check_fitted()
        batch = InkBatch.of(inks)
        draft = self.copy()
        with draft._learning(labels, len(batch)) as targets, one_blas_thread():
            draft._teach(self.pipeline_.transform(batch), targets)
            draft._expect(set(draft.classes_[targets].tolist()))
        return self._become(draft)

    def only(self, alphabet: str | Iterable[Any]) -> Self:
        """A copy that answers within "crohme", "digits", "latin", "greek", or a list of labels.

        If the model has a prior for that alphabet, the copy uses it.
        """
        self._check_fitted()
        labels = labels_within(alphabet, self.classes_.tolist())
        return self._within(labels, alphabet if isinstance(alphabet, str) else None)

    def class_scores(self, inks: Iterable[Any]) -> Array:
        """The score of each ink under each of ``classes_``. Higher is better."""
        self._check_fitted()
        checked = as_inks(inks)
        scores = np.empty((len(checked), len(self.classes_)))
        for part, values in self._score_in_rounds(checked):
            scores[part] = values
        return scores

    def predict_proba(self, inks: Iterable[Any]) -> Array:
        """The probability of each of ``classes_`` for each ink."""
        return self._probabilities(self.class_scores(inks))

    def predict(self, inks: Iterable[Any]) -> Array:
        """The best label for each ink."""
        self._check_fitted()
        best = [scores.argmax(axis=1) for _, scores in self._score_in_rounds(as_inks(inks), 0)]
        return self.classes_[np.concatenate([np.empty(0, dtype=int), *best])]

    def recognize(self, ink: Ink, top: int = 5) -> list[Candidate]:
        """The ``top`` best answers for one ink, best first."""
        return self.recognize_all([as_ink(ink)], top)[0]

    def recognize_all(self, inks: Iterable[Any], top: int = 5) -> list[list[Candidate]]:
        """`recognize` for many inks, which is much quicker than one by one."""
        self._check_fitted()
        check_count("top", top)
        rounds = self._score_in_rounds(as_inks(inks), top)
        return [self._ranking(row, top) for _, scores in rounds for row in scores]

    def explain(self, ink: Ink, label: str | None = None) -> Explanation:
        """Every step from the ink to the score of ``label``, which defaults to the best class."""
        self._check_fitted()
        trace = self.pipeline_.trace(ink)
        scores = self._checked_scores(InkBatch.of([trace.result]))[0]
        known = self.classes_.tolist()
        if label is not None and label not in known:
            raise InkError(f"this model does not know the symbol {label}")
        target = int(scores.argmax()) if label is None else known.index(label)
        with self._as_learned() as model, one_blas_thread():
            evidence = model._evidence(trace.result, int(self._learned_columns[target]))
        if self.priors_:
            prior = {"prior": evidence.other_scores.get("prior", 0.0) + float(self._prior[target])}
            evidence = replace(evidence, other_scores=evidence.other_scores | prior)
        return Explanation(
            label=known[target],
            score=float(scores[target]),
            probability=float(self._probabilities(scores)[target]),
            candidates=self._ranking(scores, len(scores)),
            trace=trace,
            evidence=evidence,
        )

    def members(self) -> dict[str, "Recognizer"]:
        """The recognizers inside this one, by name."""
        return {}

    def parts(self) -> Iterator["Recognizer"]:
        """This recognizer, then every one inside it at any depth."""
        yield self
        for member in self.members().values():
            yield from member.parts()

    def copy(self) -> Self:
        """A model that can be taught without changing this one. Learned arrays are shared."""
        twin = copy.copy(self)
        twin.__dict__ = {key: _copy_containers(value) for key, value in vars(self).items()}
        return twin

    def with_stages(self, **changes: Any) -> Self:
        """A copy that preprocesses differently, without training again.

        ``model.with_stages(smooth__enabled=False)`` changes every member that has that stage.
        """
        self._check_fitted()
        twin, unused = self.copy(), set(changes)
        for part in twin.parts():
            known = part.pipeline_.get_params()
            own = {key: value for key, value in changes.items() if key in known}
            part.pipeline_ = clone(part.pipeline_).set_params(**own)
            unused -= set(own)
        if unused:
            raise InkError(f"the pipeline has no setting {', '.join(sorted(unused))}")
        return twin

    def set_params(self, **params: Any) -> Self:
        """As in scikit-learn; ``pipeline__smooth__radius`` also reaches a preset's pipeline."""
        nested = {key: params.pop(key) for key in list(params) if key.startswith("pipeline__")}
        try:
            super().set_params(**params)
            if nested:
                self.pipeline = clone(as_pipeline(self._settings().get("pipeline")))
                super().set_params(**nested)
        except ValueError as error:
            raise InkError(str(error)) from error
        return self

    def _settings(self) -> dict[str, Any]:
        given = self.get_params(deep=False)
        preset = given.pop("preset", None)
        check_choice("preset", preset, [None, *self.presets])
        return {
            **dict.fromkeys(given),
            **self.defaults,
            **self.presets.get(preset, {}),
            **{key: value for key, value in given.items() if value is not None},
        }

    def _score_in_rounds(self, inks: Any, top: int | None = None) -> Iterator[tuple[slice, Array]]:
        step = self._chunk * 4 * thread_count()
        for start in progress(range(0, len(inks), step), "Recognizing"):
            with naming_samples(inks):
                some = inks[start : start + step]
                scores = self._score_on_threads(some) if top is None else self._leading(some, top)
            yield slice(start, start + step), scores

    def _leading(self, inks: Any, top: int) -> Array:
        """Scores that give the ``top`` best classes and their chances; with 0, the best alone."""
        return self._score_on_threads(inks)

    def _score_on_threads(self, inks: Any) -> Array:
        def score(part: slice) -> Array:
            return self._checked_scores(self.pipeline_.transform(inks[part]))

        return np.concatenate(in_chunks(score, len(inks), self._chunk))

    @remembered
    def _checked_scores(self, inks: InkBatch) -> Array:
        with self._as_learned() as model, one_blas_thread():
            scores = np.asarray(model._scores(inks), dtype=np.float64)
        if scores.shape != (len(inks), len(model.classes_)) or not np.isfinite(scores).all():
            raise InkError(
                f"{type(self).__name__}._scores must give finite scores of the shape "
                f"{(len(inks), len(model.classes_))}, one for each ink and class"
            )
        scores = scores if model is self else scores[:, self._learned_columns]
        return scores + self._prior if self.priors_ else scores

    @cached_property
    def _prior(self) -> Array:
        prior = self.priors_[self.alphabet_]
        return np.array([prior.get(label, 0.0) for label in self.classes_.tolist()])

    def _expect(self, taught: set[Any]) -> None:
        """A label that someone teaches is one that they write, so no prior holds it back."""
        if self.priors_:
            self.priors_ = {
                name: {label: shift for label, shift in prior.items() if label not in taught}
                for name, prior in self.priors_.items()
            }

    def _within(self, labels: list[Any], alphabet: str | None) -> Self:
        twin = self.copy()
        if alphabet is not None and alphabet in self.priors_:
            twin.alphabet_ = alphabet
        twin._offer(labels)
        return twin

    def _probabilities(self, scores: Array) -> Array:
        return softmax(scores / self.temperature_)

    def _ranking(self, scores: Array, top: int) -> list[Candidate]:
        order = np.argsort(-scores, kind="stable")[:top]
        probabilities = self._probabilities(scores)[order]
        return list(map(Candidate, self.classes_[order].tolist(), probabilities.tolist()))

    def _check_fitted(self) -> None:
        if not hasattr(self, "classes_"):
            raise NotFittedError(f"this {self.name} recognizer is not trained: call fit first")

    def _become(self, draft: Self) -> Self:
        draft._drop_caches()
        # scikit-learn requires that fitting leaves the very objects that it was given.
        self.__dict__ = {**vars(draft), **self.get_params(deep=False)}
        return self


def _copy_containers(value: Any) -> Any:
    if isinstance(value, Recognizer):
        return value.copy()
    if type(value) in (list, tuple):
        return type(value)(map(_copy_containers, value))
    if type(value) is dict:
        return {key: _copy_containers(item) for key, item in value.items()}
    return value
