"""What the two HMM recognizers share: a weighted sum of streams, and a class prior."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import in_chunks
from inkbench._support.progress import progress
from inkbench.batch import InkBatch, as_inks
from inkbench.decompose import Allomorph
from inkbench.errors import InkError, check_choice, check_count, check_number
from inkbench.hmm import evidence, writing
from inkbench.hmm.features import Features
from inkbench.hmm.replay import Replay, best_suited, replay_path
from inkbench.hmm.stream import Stream
from inkbench.hmm.training import STARTS
from inkbench.ink import Ink, as_ink
from inkbench.recognizer import Recognizer


class StreamRecognizer(Recognizer):
    """A class's score is a weighted sum of its streams' log-likelihoods, plus its log prior.

    Attributes
    ----------
    weights_
        The weight of each stream, by name.
    """

    streams_: dict[str, Stream]
    weights_: dict[str, float]

    def _plan(self, unit: float) -> dict[str, tuple[Features, float]]:
        """Check the recognizer's own settings; give the features and weight of each stream."""
        raise NotImplementedError

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        _check(self.settings_)
        sizes = inks.sizes[inks.sizes > 1e-6]
        plan = self._plan(float(np.median(sizes)) if len(sizes) else 1.0)
        self.weights_ = {name: weight for name, (_, weight) in plan.items()}
        self.streams_ = {
            name: Stream.learn(inks, targets, features, self.settings_)
            for name, (features, _) in plan.items()
        }
        self.temperature_ = float(self.settings_["temperature"])

    def _teach(self, inks: InkBatch, targets: Array) -> None:
        # What the user teaches is the user's own, so it is kept even in a model that kept nothing.
        settings = self.settings_ | {"keep": max(self.settings_["keep"], 200)}
        self.streams_ = {n: s.taught(inks, targets, settings) for n, s in self.streams_.items()}

    def _scores(self, inks: InkBatch) -> Array:
        streams = self.streams_.items()
        return self._priors() + sum(self.weights_[n] * s.log_likelihoods(inks) for n, s in streams)

    def _evidence(self, ink: Ink, target: int) -> evidence.HMMEvidence:
        points = self.settings_["points"]
        streams = {
            name: evidence.weigh(
                stream, evidence.read(stream, ink, points), target, self.weights_[name]
            )
            for name, stream in self.streams_.items()
        }
        prior = {"prior": float(self._priors()[target])} if self.settings_["priors"] else {}
        return evidence.hmm_evidence(streams, prior)

    def _priors(self) -> Array:
        masses = next(iter(self.streams_.values())).class_masses
        weight = self.settings_["prior_weight"] if self.settings_["priors"] else 0.0
        return weight * np.log(masses / masses.sum())

    def stream_scores(self, inks: Iterable[Any]) -> dict[str, Array]:
        """For each stream, the log-likelihood of each ink under each of ``classes_``.

        No weight and no prior is in them. Lesson: 07-on-line-with-off-line.
        """
        self._check_fitted()
        checked = as_inks(inks)
        scores = {name: np.empty((len(checked), len(self.classes_))) for name in self.streams_}

        def fill(start: int, count: int) -> None:
            def score(part: slice) -> None:
                rows = slice(start + part.start, start + part.stop)
                batch = self.pipeline_.transform(checked[rows])
                for name, stream in self.streams_.items():
                    scores[name][rows] = stream.log_likelihoods(batch)[:, self._learned_columns]

            in_chunks(score, count, self._chunk)

        for start in progress(range(0, len(checked), 2048), "Recognizing"):
            fill(start, min(2048, len(checked) - start))
        return scores

    def read(self, ink: Ink, stream: str | None = None) -> evidence.Reading:
        """The frames, codebook and codes of an ink in one stream; by default the first.

        Lesson: 05-vector-quantisation.
        """
        chosen, prepared = self._stream(stream), self.pipeline_(as_ink(ink))
        return evidence.read(chosen, prepared, self.settings_["points"])

    def training_vectors(self, stream: str | None = None, inks: Any = None) -> Array:
        """The frames of the training samples that were kept, or of other ``inks``, one to a row.

        Lesson: 05-vector-quantisation.
        """
        chosen = self._stream(stream)
        batch = chosen.paths.samples if inks is None else self.pipeline_.transform(inks)
        width = len(chosen.features.names)
        return chosen.features.vectors(batch).reshape(-1, width) if batch else np.empty((0, width))

    def allomorphs_of(self, label: str) -> list[Allomorph]:
        """A symbol's allomorphs, one for each path. Lesson: 04-decomposition-and-allomorphs."""
        return evidence.allomorphs_of(self._on_line(), self._target(label))

    def write(
        self, label: str, *, path: int | None = None, variety: float = 0.5, seed: int = 0
    ) -> Ink:
        """Generate ink from a symbol's HMM, to show what the model believes that it is.

        The ``path`` is drawn by its share unless given. With ``variety`` at 1 the route and
        its codes are drawn from the HMM; at 0 they are its means. Lesson: 06-hidden-markov-models.
        """
        stream = self._on_line()
        paths = stream.paths_of(self._target(label))
        if path is not None:
            paths = np.array([self._path(stream, label, path)])
        check_number("variety", variety, 0, 1)
        return writing.write(stream, paths, variety, check_count("seed", seed, 0))

    def kept_samples(self, label: str, path: int = 0, *, stream: str | None = None) -> InkBatch:
        """The preprocessed samples that were kept of one path. Lesson: 06-hidden-markov-models."""
        chosen = self._stream(stream)
        return chosen.paths.samples_of(self._path(chosen, label, path))

    def replay(
        self,
        label: str,
        path: int = 0,
        *,
        stream: str | None = None,
        inks: Any = None,
        start: str | None = None,
    ) -> Replay:
        """Train one of a symbol's paths again, keeping every iteration. The model is unchanged.

        It runs on the path's kept samples, or on those of ``inks`` that suit the path best, and
        can try another ``start``. Lesson: 06-hidden-markov-models.
        """
        chosen = self._stream(stream)
        number = self._path(chosen, label, path)
        check_choice("start", start, [None, *STARTS])
        batch = chosen.paths.samples_of(number) if inks is None else self.pipeline_.transform(inks)
        if not batch:
            raise InkError(f"no samples of {label} were kept or given: pass some as inks")
        if inks is not None:
            batch = best_suited(chosen, number, batch)
        settings = self.settings_ | ({} if start is None else {"start": start})
        same = inks is None and settings["start"] == self.settings_["start"]
        return replay_path(chosen, number, batch, settings, same)

    def _stream(self, name: str | None) -> Stream:
        self._check_fitted()
        check_choice("stream", name, [None, *self.streams_])
        return self.streams_[name or next(iter(self.streams_))]

    def _on_line(self) -> Stream:
        if self._stream(None).features.off_line:
            raise InkError("this model has only off-line streams, so it knows no pen paths")
        return self._stream(None)

    def _path(self, stream: Stream, label: str, path: int) -> int:
        paths = stream.paths_of(self._target(label))
        return int(paths[check_count("path", path, 0, len(paths) - 1)])

    def _target(self, label: str) -> int:
        known = self._learned.tolist()
        if label not in known:
            raise InkError(f"this model does not know the symbol {label}")
        return known.index(label)


def _check(settings: dict[str, Any]) -> None:
    if isinstance(settings["states"], str):
        check_choice("states", settings["states"], ["decomposition"])
    else:
        check_count("states", settings["states"], 1, 256)
    for name, low, high in [
        ("codes", 1, 4096),
        ("points", 2, 5000),
        ("allomorphs", 1, 256),
        ("reach", 1, 2),
        ("iterations", 0, np.inf),
        ("keep", 0, np.inf),
        ("seed", 0, np.inf),
    ]:
        check_count(name, settings[name], low, high)
    check_number("tolerance", settings["tolerance"], 0)
    check_number("smoothing", settings["smoothing"], 0, 100)
    check_number("prior_weight", settings["prior_weight"], 0, 1e3)
    check_number("temperature", settings["temperature"], 1e-3, 1e3)
    check_choice("start", settings["start"], STARTS)
    for name in ("priors", "pinned"):
        check_choice(name, settings[name], (True, False))
