"""For the projector: an algorithm fills its table step by step, forwards and backwards."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array, finite_array
from inkbench.errors import InkError, check_count
from inkbench.exercises import Yours
from inkbench.hmm import HMM, HMMRecognizer
from inkbench.hmm.model import as_soft_codes
from inkbench.matching import ElasticRecognizer, Warp
from inkbench.matching.classical import ELASTIC, SYMMETRIC, banded, traced
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.steps import codebook, trellis, warping
from inkbench.preprocess import Pipeline, along_path, path_features
from inkbench.vq.by_hand import moments
from inkwidgets.parts.base import row
from inkwidgets.parts.state import State
from inkwidgets.parts.view import View

# The number of steps, and what draws any one of them.
Run = tuple[int, Callable[[int], list[Scene]]]


class _Steps(View):
    """A subclass writes `choices` and `run`. On a toy case it has no pad, and starts at step 0."""

    hint = "Step with the buttons, or click the slider and use the arrow keys."
    default_model = "math/elastic"
    default_sample = "2"

    def __init__(self, toy: bool, yours: list[Yours], options: dict[str, Any]) -> None:
        self._toy, self._yours = toy, yours
        self._subject: Any = None
        if toy:
            self.needs_ink = False  # type: ignore[misc]
            options.setdefault("state", State(model=self.default_model))
        super().__init__(**{"models": [], **options})

    def choices(self) -> list[Any]:
        """Make the controls that choose what is run."""
        raise NotImplementedError

    def run(self) -> Run:
        """Run the algorithm to its end."""
        raise NotImplementedError

    def build(self) -> list[Any]:
        self.step = self.controls.slider("Step", 0, 0, 0)
        back = self.button("◀ Back", lambda: self._go(-1), "One step back")
        on = self.button("Next ▶", lambda: self._go(1), "One step on")
        self._choices = self.choices()
        return [
            row(back, on, self.controls.player(self.step, interval=900)),
            self.step,
            *self._choices,
        ]

    def scenes(self) -> list[Scene]:
        subject = self.state.revision, [choice.value for choice in self._choices]
        if subject != self._subject:
            # New ink shows its result, unless the reader has stopped at an earlier step.
            at_end = self.step.value == self.step.max and not self._toy
            count, self._draw = self.run()
            self._subject, self._verdict = (
                subject,
                " ".join(y.report() for y in self._yours).strip(),
            )
            at = count - 1 if at_end else min(self.step.value, count - 1)
            self.controls.update(self.step, max=count - 1, value=at)
        self.note.text = self._verdict
        return self._draw(self.step.value)

    def _go(self, by: int) -> None:
        self.step.value += by


class WarpSteps(_Steps):
    """The warping table, cell by cell, and its backtracking. Lesson: 03-elastic-matching.

    Parameters
    ----------
    query, template
        Two short lists of numbers. Without them, the drawn ink meets its nearest template.
    fill, backtrack, dtw
        Your own functions, as the lesson defines them, to run in place of the library's.
    options
        As for `View`.
    """

    title = "Warping"

    def __init__(
        self,
        query: ArrayLike | None = None,
        template: ArrayLike | None = None,
        *,
        fill: Any = None,
        backtrack: Any = None,
        dtw: Any = None,
        **options: Any,
    ) -> None:
        toy = query is not None or template is not None
        self._numbers = (_short("query", query), _short("template", template)) if toy else None
        given = {"fill": fill, "backtrack": backtrack, "dtw": dtw}
        super().__init__(toy, _own("warping", given), options)

    def choices(self) -> list[Any]:
        self.moves = self.controls.menu("Moves", ["elastic", "symmetric"])
        self.band = self.controls.menu("Band", [("none", -1), *((str(r), r) for r in range(9))])
        self.points = self.controls.menu("Points", [6, 10, 16, 32], 10)
        return [self.moves, self.band, *([] if self._toy else [self.points])]

    def run(self) -> Run:
        pair, costs = self._compared()
        band, (fill, backtrack, dtw) = self.band.value, self._yours
        allowed = banded(costs, None if band < 0 else band)
        if self.moves.value == "elastic":
            moves, table = ELASTIC, fill(allowed)
            path = backtrack(table) if np.isfinite(table[-1, -1]) else traced(table, moves)
        else:
            moves, table = SYMMETRIC, dtw(costs, max(costs.shape) if band < 0 else band)
            path = traced(table, moves)
        result = Warp(allowed, table, _indices("backtrack", path, costs.shape))
        return len(warping.order(result)), lambda step: warping.scenes(result, moves, step, pair)

    def _compared(self) -> tuple[Any, Array]:
        if self._numbers is not None:
            return self._numbers, np.subtract.outer(*self._numbers) ** 2
        match = self.state.explain(self.state.find(ElasticRecognizer, "math/elastic")).evidence
        inks = along_path([match.ink, match.template], self.points.value)
        query, template = path_features(inks, self.points.value).astype(float)
        # Rounded, so that the sums on show can be followed by hand.
        return tuple(inks), np.square(query[:, None] - template).sum(axis=2).round(2)


class TrellisSteps(_Steps):
    """Forward, backward and Viterbi, cell by cell. Lesson: 06-hidden-markov-models.

    A path may end in any state here, and nothing is scaled.

    Parameters
    ----------
    hmm, codes
        A small `HMM` and a short sequence. Without them, the drawn ink meets its symbol's HMM.
    forward, backward, viterbi
        Your own functions, as the lesson defines them, to run in place of the library's.
    options
        As for `View`.
    """

    title = "Trellis"
    default_model = "math/hmm"

    def __init__(
        self,
        hmm: HMM | None = None,
        codes: ArrayLike | None = None,
        *,
        forward: Any = None,
        backward: Any = None,
        viterbi: Any = None,
        **options: Any,
    ) -> None:
        self._case: Any = None
        if hmm is not None or codes is not None:
            checked = as_soft_codes(hmm, _short("codes", codes), "codes")  # type: ignore[arg-type]
            self._case = hmm, checked.codes[:, 0], None
        given = {"forward": forward, "backward": backward, "viterbi": viterbi}
        super().__init__(self._case is not None, _own("hmm", given), options)

    def choices(self) -> list[Any]:
        self.algorithm = self.controls.menu("Algorithm", ["forward", "backward", "Viterbi"])
        return [self.algorithm]

    def run(self) -> Run:
        hmm, codes, ink = self._case or self._read()
        (forward, backward, viterbi), path = self._yours, np.empty(0)
        tables = hmm.start, hmm.transitions, hmm.emissions, codes
        if self.algorithm.value == "Viterbi":
            table, path = viterbi(*tables)
        else:
            table = forward(*tables) if self.algorithm.value == "forward" else backward(*tables[1:])
        states = _indices("viterbi", path, hmm.states)
        run = trellis.Pass(self.algorithm.value, hmm, codes, table, states)
        return len(run.order), lambda step: trellis.scenes(run, step, ink)

    def _read(self) -> Any:
        evidence = self.state.explain(self.state.find(HMMRecognizer, "math/hmm")).evidence
        stream = next(iter(evidence.streams.values()))
        ink = stream.ink if len(stream.ink.points) == len(stream.codes) else None
        return stream.alignment().hmm, stream.codes, ink


class LBGSteps(_Steps):
    """A codebook grows, one split, assignment or move at a time. Lesson: 05-vector-quantisation.

    Parameters
    ----------
    numbers
        A short list. Without it, the vectors are the places of 32 points of the drawn ink.
    nearest, centroids
        Your own functions, as the lesson defines them, to run in place of the library's.
    options
        As for `View`.
    """

    title = "LBG"

    def __init__(
        self,
        numbers: ArrayLike | None = None,
        *,
        nearest: Any = None,
        centroids: Any = None,
        **options: Any,
    ) -> None:
        self._numbers = None if numbers is None else _short("numbers", numbers)[:, None]
        given = {"nearest": nearest, "centroids": centroids}
        super().__init__(numbers is not None, _own("vq", given), options)

    def choices(self) -> list[Any]:
        self.codes = self.controls.menu("Codes", [2, 4, 8], 2 if self._toy else 4)
        return [self.codes]

    def run(self) -> Run:
        vectors, (nearest, centroids) = self._numbers, self._yours
        if vectors is None:
            vectors = along_path([Pipeline.preset()(self.state.ink)]).points.round(3)

        def cells(rows: Array, codes: Array) -> Array:
            return _indices("nearest", nearest(rows, codes), len(codes))

        steps = list(moments(vectors, self.codes.value, cells, centroids))
        if not all(np.isfinite(step.codes).all() for step in steps):
            raise InkError("your centroids gave a code that is no number: was its cell empty?")
        return len(steps), lambda step: codebook.scenes(vectors, steps, step)


def _own(module: str, functions: dict[str, Any]) -> list[Yours]:
    return [Yours(function, f"{module}.{name}") for name, function in functions.items()]


def _short(name: str, values: Any) -> Array:
    numbers = finite_array(name, values, 1)
    check_count(f"the length of {name}", len(numbers), 1, 32)
    return numbers


def _indices(name: str, values: Array, limits: Any) -> Array:
    if not ((values >= 0) & (values < limits)).all():
        raise InkError(f"your {name} gave an index that is out of range")
    return values.astype(int)
