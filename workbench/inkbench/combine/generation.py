"""Four ways to get differing members out of one recognizer (Xie, 2007, after Günter and Bunke)."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.estimators import clone
from inkbench._support.progress import progress
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import InkError, check_count
from inkbench.preprocess.pipeline import as_pipeline
from inkbench.preprocess.stage import Span, Stage
from inkbench.recognizer import Recognizer
from inkbench.registry import make

METHODS = ("bagging", "adaboost", "subspace", "architecture")


@storable("combine/keep-points")
class KeepPoints(Stage):
    """Keep a random ``share`` of the places along the ink, the same for every ink.

    It gives a random subspace to a recognizer whose features are the points themselves.
    The ends of strokes always stay. Lesson: 13-combining-and-rejecting.
    """

    name, title = "keep_points", "Keep some points"
    controls: ClassVar = {"share": Span(0.0, 1.0, 1.0), "seed": Span(0, 20, 2**32)}
    _PLACES = 32

    def __init__(self, share: float = 0.5, seed: int = 0, *, enabled: bool = True) -> None:
        self.share = share
        self.seed = seed
        self.enabled = enabled

    def _apply(self, inks: InkBatch) -> InkBatch:
        used = (
            np.random.default_rng(self.seed).permutation(self._PLACES) < self.share * self._PLACES
        )
        index = np.arange(len(inks.rows)) - inks.per_point(inks.point_offsets[:-1])
        kept = used[index * self._PLACES // inks.per_point(np.diff(inks.point_offsets))]
        kept[inks.stroke_offsets[:-1]] = kept[inks.stroke_offsets[1:] - 1] = True
        return inks.keep_points(kept)


def untrained(given: Any) -> Recognizer:
    """A fresh recognizer from a name for `make`, or with the options of another."""
    if isinstance(given, str):
        return make(given)
    if not isinstance(given, Recognizer):
        raise InkError(f"a member is a recognizer or the name of one, not {given!r}")
    fresh: Recognizer = clone(given)
    return fresh


def by_name(given: Any) -> dict[str, Any]:
    """A dict as it is; a list under its recognizers' names, with repeats numbered."""
    if not isinstance(given, Mapping | list | tuple) or not given:
        raise InkError(f"recognizers must be a list or a dict with one or more, not {given!r}")
    if isinstance(given, Mapping):
        if not all(isinstance(name, str) and name for name in given):
            raise InkError(f"the members' names must be text, not {list(given)!r}")
        return dict(given)
    kinds = [untrained(member).name for member in given]
    return {
        kind if kinds.count(kind) == 1 else f"{kind}-{kinds[: at + 1].count(kind)}": member
        for at, (kind, member) in enumerate(zip(kinds, given, strict=True))
    }


def train_members(
    settings: Mapping[str, Any], inks: InkBatch, labels: Array
) -> dict[str, Recognizer]:
    method, rng = settings["method"], np.random.default_rng(settings["seed"])
    members: dict[str, Recognizer] = {}
    chances = np.full(len(inks), 1 / len(inks))
    for name, member in progress(list(_planned(settings)), "Training members"):
        if method is None and not member._learns:
            member = member.only(set(member.classes_.tolist()) & set(labels.tolist()))
        elif method in ("bagging", "adaboost"):
            drawn = np.sort(rng.choice(len(inks), len(inks), p=chances))
            member.fit(inks.take(drawn), labels[drawn])
        else:
            member.fit(inks, labels)
        if method == "adaboost":
            chances = boosted(chances, member.predict(inks) != labels)
        members[name] = member
    return members


def boosted(chances: Array, wrong: Array) -> Array:
    """AdaBoost's next selection probabilities: the samples got wrong come to hold half of them.

    After a member that is perfect, or no better than half right, they start again from equal.
    """
    error = chances[wrong].sum()
    if not 0 < error < 0.5:
        return np.full(len(chances), 1 / len(chances))
    return chances / np.where(wrong, error, 1 - error) / 2


def _planned(settings: Mapping[str, Any]) -> Iterator[tuple[str, Recognizer]]:
    method = settings["method"]
    if method is None:
        for name, given in by_name(settings["recognizers"]).items():
            yield name, untrained(given)
        return
    changes: list[dict[str, Any]] = [{}] * check_count("size", settings["size"], 1, 1000)
    if method == "architecture":
        changes = _variations(settings["variations"])
    for number, change in enumerate(changes, 1):
        member, seed = untrained(settings["base"]), settings["seed"] + number
        options = member.get_params(deep=False)
        if "seed" in options:
            member.set_params(seed=seed)
        if method == "subspace" and "feature_share" in options:
            member.set_params(feature_share=settings["feature_share"])
        elif method == "subspace":
            stages = as_pipeline(member._settings().get("pipeline")).stages
            member.set_params(pipeline=[*stages, KeepPoints(settings["feature_share"], seed)])
        yield f"{member.name}-{number}", member.set_params(**change)


def _variations(given: Any) -> list[dict[str, Any]]:
    listed = isinstance(given, list | tuple) and all(isinstance(item, dict) for item in given)
    if not listed or not given:
        raise InkError(
            "architecture variation needs the options of each member, as in "
            f"variations=[{{'layers': (64,)}}, {{'layers': (64, 64)}}], not {given!r}"
        )
    return list(given)
