"""What the network recognizers share: training, teaching and explaining."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.blas import one_blas_thread
from inkbench.batch import InkBatch
from inkbench.ink import Ink
from inkbench.nets.distortion import distort
from inkbench.nets.evidence import NetEvidence, net_evidence
from inkbench.nets.inputs import Inputs, typical_frame
from inkbench.nets.memory import Memory
from inkbench.nets.network import Network
from inkbench.nets.options import DEFAULTS, build_inputs, build_network, check_settings, retuned
from inkbench.nets.training import Epoch, Training
from inkbench.recognizer import Recognizer

# How many training inks map the space that taught samples are compared in; fewer after Ctrl-C.
_LANDMARK_SAMPLES, _HURRIED_SAMPLES = 16_000, 1000
# A taught sample stands for many orders and directions of its strokes.
_TAUGHT_COPIES, _TAUGHT_DISTORTION, _TAUGHT_DISORDER = 20, 0.7, 8


class _Interrupted(KeyboardInterrupt):
    """Carries the model with its best weights so far out of `Recognizer.fit`."""


class NetRecognizer(Recognizer):
    """The base of `MLPRecognizer` and `TDNNRecognizer`. Lesson: 12-networks.

    A class's score is the network's output for it, before softmax, plus ``prior_``.

    Attributes
    ----------
    inputs_, network_
        What is read from the ink, and the layers.
    prior_
        What is added to each output to give the classes the frequencies asked for by ``prior``.
    history_
        An `Epoch` for each epoch of the last training.
    memory_
        The samples that were taught since.
    """

    defaults: ClassVar[Mapping[str, Any]] = DEFAULTS
    _chunk = 64

    inputs_: Inputs
    network_: Network
    prior_: Array
    history_: list[Epoch]
    memory_: Memory

    def fit(self, inks: Iterable[Any], labels: Iterable[Any]) -> Self:
        """Learn from labelled inks, forgetting anything learned before. Returns the model.

        Ctrl-C stops the training as usual, and if an epoch was finished, the model keeps the best
        weights so far. Lesson: 12-networks.
        """
        try:
            return super().fit(inks, labels)
        except _Interrupted as stop:
            self._become(stop.args[0])
            raise KeyboardInterrupt from None

    def refine(self, inks: Iterable[Any], labels: Iterable[Any], **options: Any) -> Self:
        """Go on training from the present weights, on these inks alone. Returns the model.

        ``options`` are training options, such as ``epochs``, for this run. Labels may be new.
        Unlike `teach`, this takes time and forgets what it is not shown, taught samples included.
        Lesson: 12-networks.
        """
        self._check_fitted()
        batch, draft = InkBatch.of(inks), self.copy()
        draft.settings_ = retuned(self.settings_, options)
        draft.temperature_, interrupted = 1.0, False
        # Training gives the network the frequencies of these inks, and no others.
        for key in ("priors_", "alphabet_"):
            draft.__dict__.pop(key, None)
        with draft._learning(labels, len(batch)) as targets, one_blas_thread():
            draft.network_ = self.network_.with_classes(len(draft.classes_))
            try:
                draft._train(self.pipeline_.transform(batch), targets)
            except _Interrupted:
                interrupted = True
        self._become(draft)
        if interrupted:
            raise KeyboardInterrupt
        return self

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        check_settings(self.settings_)
        rng = np.random.default_rng([self.settings_["seed"], 0])
        self.inputs_ = build_inputs(self.settings_, typical_frame(inks), rng)
        self.network_ = build_network(self.settings_, self.inputs_, len(self.classes_), rng)
        self._train(inks, targets)

    def _train(self, inks: InkBatch, targets: Array) -> None:
        rng = np.random.default_rng([self.settings_["seed"], 1])
        training = Training(self.network_, self.inputs_, inks, targets, self.settings_, rng)
        try:
            training.run()
            self._keep(training, _LANDMARK_SAMPLES)
        except KeyboardInterrupt:
            if not training.history:
                raise
            self._keep(training, _HURRIED_SAMPLES)
            raise _Interrupted(self) from None

    def _keep(self, training: Training, samples: int) -> None:
        self.network_, self.prior_, self.history_ = training.best, training.prior, training.history
        self._map_features(training.inks, training.targets, samples)

    def _map_features(self, inks: InkBatch, targets: Array, samples: int) -> None:
        # Classes take turns, so that the rare ones are all there.
        order = np.random.default_rng(0).permutation(len(targets))
        order = order[np.argsort(targets[order], kind="stable")]
        turn = np.arange(len(order)) - np.searchsorted(targets[order], targets[order])
        chosen = order[np.argsort(turn, kind="stable")[:samples]]
        features = self._features(inks.take(chosen))
        self.memory_ = Memory.of(features, targets[chosen], np.bincount(targets))

    def _teach(self, inks: InkBatch, targets: Array) -> None:
        rng = np.random.default_rng(0)
        variants = [inks] + [
            distort(inks, _TAUGHT_DISTORTION, rng, disorder=_TAUGHT_DISORDER)
            for _ in range(_TAUGHT_COPIES)
        ]
        places = [self.memory_.place(self._features(variant)) for variant in variants]
        self.memory_ = self.memory_.with_samples(np.stack(places, axis=1), targets)

    def _rearrange(self, columns: Array) -> bool:
        *hidden, last = self.network_.head
        # A taught class has no output to move.
        if len(self.memory_.taught) or len(columns) != len(last.bias):
            return False
        moved = replace(last, weights=last.weights[:, columns].copy(), bias=last.bias[columns])
        self.network_ = replace(self.network_, head=[*hidden, moved])
        self.prior_ = self.prior_[columns]
        return True

    def _features(self, inks: InkBatch) -> Array:
        parts = (inks[start : start + 256] for start in range(0, len(inks), 256))
        return np.concatenate([self.network_.forward(self.inputs_(p))[1].features for p in parts])

    def _scores(self, inks: InkBatch) -> Array:
        outputs, record = self.network_.forward(self.inputs_(inks))
        return self.memory_.raised(outputs + self.prior_, record.features)

    def _evidence(self, ink: Ink, target: int) -> NetEvidence:
        score = float(self._scores(InkBatch.of([ink]))[0, target])
        return net_evidence(
            ink, target, score, self.inputs_, self.network_, self.prior_, self.memory_
        )
