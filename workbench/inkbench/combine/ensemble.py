"""Several recognizers that answer as one."""

import zlib
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.combine import rules
from inkbench.combine.confidence import fit_temperature, targets_of
from inkbench.combine.generation import METHODS, by_name, train_members, untrained
from inkbench.combine.rejection import Rejection
from inkbench.combine.votes import Votes
from inkbench.combine.weights import count_confusions, optimized_weights, performance_weights
from inkbench.errors import InkError, check_choice, check_count, check_number
from inkbench.explanation import Explanation
from inkbench.ink import Ink
from inkbench.nets import TDNNRecognizer
from inkbench.nets.training import hold_out
from inkbench.preprocess import Pipeline
from inkbench.recognizer import Recognizer

# The networks fail on the same inks, and a recognizer of another kind mends some of those.
_DEFAULT_MEMBERS = {
    "tdnn": TDNNRecognizer(validation=0.0),
    "cnn": TDNNRecognizer(preset="cnn", validation=0.0),
    "semicontinuous-hmm": "semicontinuous-hmm",
}
_MOST_HELD_OUT, _FEWEST_TO_CALIBRATE = 2000, 30
# A tie-break must stay far below any real difference in votes or points.
_TIE_BREAK = 1e-6


@storable("combine/ensemble")
class Ensemble(Recognizer):
    """Any recognizers, combined by a rule. Lesson: 13-combining-and-rejecting.

    Parameters
    ----------
    recognizers
        The members: a list, or a dict by name, of recognizers or names for `make`. `fit` trains
        fresh copies; `of_trained` takes them as they are. By default, a TDNN, a CNN and a
        semicontinuous HMM.
    method, base, size
        Instead, make ``size`` (5) members from the recognizer ``base`` (``"mlp"``) by
        ``"bagging"``, ``"adaboost"``, ``"subspace"`` or ``"architecture"``.
    feature_share, variations
        The share of features in each random subspace (0.5); a dict of options for each
        architecture.
    rule, depth
        See `rule_shares`; ``"product"`` and 5.
    ties
        What settles a tie in votes or points: another rule (``"mean"``, the default,
        ``"product"``, ``"max"``, ``"min"``, ``"median"``), ``"random"``, or ``"reject"``, under
        which `rejects` reports it.
    weights
        ``"equal"`` (the default), ``"performance"``, ``"optimized"``, or a number for each member.
    validation
        The share kept from the members to fit the weights, Bayes's tables and the temperature:
        0.15, but at most 2,000 samples.
    seed
        Fixes that share, the members' samples and subspaces, and random ties; 0.
    """

    name = "ensemble"
    defaults: ClassVar = {
        "pipeline": (),
        "recognizers": _DEFAULT_MEMBERS,
        "base": "mlp",
        "size": 5,
        "feature_share": 0.5,
        "rule": "product",
        "depth": 5,
        "ties": "mean",
        "weights": "equal",
        "validation": 0.15,
        "seed": 0,
    }
    _chunk = 64

    members_: dict[str, Recognizer]
    weights_: Array
    confusions_: Array | None
    rejection_: Rejection

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        recognizers: Any = None,
        method: str | None = None,
        base: Any = None,
        size: int | None = None,
        feature_share: float | None = None,
        variations: Any = None,
        rule: str | None = None,
        depth: int | None = None,
        ties: str | None = None,
        weights: Any = None,
        validation: float | None = None,
        seed: int | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.recognizers = recognizers
        self.method = method
        self.base = base
        self.size = size
        self.feature_share = feature_share
        self.variations = variations
        self.rule = rule
        self.depth = depth
        self.ties = ties
        self.weights = weights
        self.validation = validation
        self.seed = seed

    @classmethod
    def of_trained(
        cls, members: Any, inks: Iterable[Any] = (), labels: Iterable[Any] = (), **options: Any
    ) -> Self:
        """Combine trained recognizers, given as a list or a dict, without training them again.

        Weights, Bayes's tables and the temperature are fitted on ``inks``, which the members must
        not have seen. Lesson: 13-combining-and-rejecting.
        """
        named = by_name(members)
        model = cls(recognizers={name: untrained(member) for name, member in named.items()})
        model.settings_ = model.set_params(**options)._settings()
        if model.settings_.pop("pipeline") or model.settings_["method"]:
            raise InkError("trained members take no pipeline and no method")
        model._check_settings()
        for member in named.values():
            (untrained(member) if isinstance(member, str) else member)._check_fitted()
        known = {label for member in named.values() for label in member.classes_.tolist()}
        if len({isinstance(label, str) for label in known}) > 1:
            raise InkError("the members' labels must be all text or all whole numbers")
        model.classes_ = np.array(sorted(known), next(iter(named.values())).classes_.dtype)
        model.members_ = {name: member.copy() for name, member in named.items()}
        model.pipeline_, model.temperature_ = Pipeline(), 1.0
        batch = InkBatch.of(inks)
        targets = targets_of(model, labels, len(batch)) if len(batch) else np.empty(0, np.int64)
        usable = np.flatnonzero(targets < len(known))
        model._fit_rule(batch.take(usable), targets[usable])
        return model

    def members(self) -> dict[str, Recognizer]:
        """The trained members, by name. Lesson: 13-combining-and-rejecting."""
        return dict(getattr(self, "members_", {}))

    def with_rejection(self, rejection: Rejection) -> Self:
        """A copy whose `rejects` applies these tests. Lesson: 13-combining-and-rejecting."""
        self._check_fitted()
        if not isinstance(rejection, Rejection):
            raise InkError(f"with_rejection takes a Rejection, not {rejection!r}")
        twin = self.copy()
        twin.rejection_ = rejection
        return twin

    def rejects(self, explanation: Explanation) -> str | None:
        """Why the explained ink is not recognised, or None. Lesson: 13-combining-and-rejecting."""
        self._check_fitted()
        if not isinstance(explanation, Explanation):
            raise InkError("rejects takes what explain returns: model.rejects(model.explain(ink))")
        if self.settings_["ties"] == "reject" and getattr(explanation.evidence, "tied", None):
            return "the members' votes are tied"
        return self.rejection_.reason(explanation)

    def _check_settings(self) -> None:
        settings = self.settings_
        check_choice("method", settings["method"], (None, *METHODS))
        check_choice("rule", settings["rule"], rules.RULES)
        check_choice("ties", settings["ties"], (*rules.SCORE_RULES, "random", "reject"))
        check_count("depth", settings["depth"])
        check_count("seed", settings["seed"], 0)
        check_number("validation", settings["validation"], 0, 0.9)
        check_number("feature_share", settings["feature_share"], 0, 1)
        if isinstance(settings["weights"], str):
            check_choice("weights", settings["weights"], ("equal", "performance", "optimized"))
        if self._weighing != "equal" and settings["rule"] not in rules.WEIGHTED_RULES:
            raise InkError(f"weights belong to the rules {', '.join(rules.WEIGHTED_RULES)}")
        if settings["method"] and self.recognizers is not None:
            raise InkError("give either recognizers, or a method and its base")

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        self._check_settings()
        share = min(self.settings_["validation"], _MOST_HELD_OUT / len(inks))
        share *= self._needs_data or share * len(inks) >= _FEWEST_TO_CALIBRATE
        learned, held = hold_out(targets, share, self.settings_["seed"])
        labels = self.classes_[targets[learned]]
        self.members_ = train_members(self.settings_, inks.take(learned), labels)
        self._fit_rule(inks.take(held), targets[held])

    def _fit_rule(self, inks: InkBatch, targets: Array) -> None:
        settings, count = self.settings_, len(self.members_)
        if self._needs_data and not len(inks):
            raise InkError("these weights or this rule need labelled ink that no member has seen")
        opinions = self._opinions(inks, threaded=True)
        given = settings["weights"] if self._weighing == "given" else None
        self.weights_, self.rejection_ = rules.checked_weights(given, count), Rejection()
        if self._weighing == "performance":
            self.weights_ = performance_weights(opinions, targets)
        elif self._weighing == "optimized":
            options = (settings[name] for name in ("rule", "depth", "seed"))
            self.weights_ = optimized_weights(opinions, targets, *options)
        bayes = settings["rule"] == "bayes"
        self.confusions_ = count_confusions(opinions, targets) if bayes else None
        if len(inks) >= _FEWEST_TO_CALIBRATE:
            shares, tie_break = self._combine(opinions, inks)
            fit_temperature(self, shares.sum(axis=0) + tie_break, targets)

    def _teach(self, inks: InkBatch, targets: Array) -> None:
        labels = self.classes_[targets]
        for member in self.members_.values():
            member.teach(inks, labels)
        if self.rejection_.junk is not None:  # Or a new symbol would be turned down as a scribble.
            junk = self.rejection_.junk.copy().teach(inks, labels)
            self.rejection_ = replace(self.rejection_, junk=junk)
        if self.confusions_ is not None:
            added = (0, len(self.classes_) - self.confusions_.shape[1])
            self.confusions_ = np.pad(self.confusions_, ((0, 0), added, added))

    def _within(self, labels: list[Any], alphabet: str | None) -> Self:
        twin, wanted = super()._within(labels, alphabet), set(labels)
        own = {n: [c for c in m.classes_.tolist() if c in wanted] for n, m in self.members_.items()}
        # A member that knows none of the labels has no vote.
        voting = np.flatnonzero([len(known) for known in own.values()])
        twin.members_ = {n: m._within(own[n], alphabet) for n, m in self.members_.items() if own[n]}
        if len(voting) < len(own):
            twin.weights_ = rules.checked_weights(self.weights_[voting], len(voting))
            twin.confusions_ = None if twin.confusions_ is None else twin.confusions_[voting]
        if alphabet is not None:
            twin.alphabet_ = alphabet
        return twin

    def _rearrange(self, columns: Array) -> bool:
        if self.confusions_ is not None:
            self.confusions_ = self.confusions_[:, columns][:, :, columns]
        return True

    def _scores(self, inks: InkBatch) -> Array:
        shares, tie_break = self._combine(self._opinions(inks), inks)
        return shares.sum(axis=0) + tie_break

    def _evidence(self, ink: Ink, target: int) -> Votes:
        inks = InkBatch.of([ink])
        opinions = self._opinions(inks)
        shares, tie_break = self._combine(opinions, inks)
        parts = dict(zip(self.members_, shares[:, 0, target].tolist(), strict=True))
        if tie_break[0, target]:
            parts["(tie-break)"] = float(tie_break[0, target])
        first = self.classes_[rules.leaders(shares.sum(axis=0)[0])].tolist()
        return Votes(
            ink=ink,
            other_scores=parts,
            rule=self.settings_["rule"],
            ties=self.settings_["ties"],
            names=list(self.members_),
            classes=self.classes_.tolist(),
            weights=self.weights_,
            opinions=opinions[:, 0],
            shares=shares[:, 0],
            scores=(shares.sum(axis=0) + tie_break)[0],
            tied=first if len(first) > 1 else [],
        )

    def _probabilities(self, scores: Array) -> Array:
        logarithmic = self.settings_["rule"] in rules.LOG_RULES
        return super()._probabilities(scores if logarithmic else np.log(scores + 1e-30))

    def _opinions(self, inks: InkBatch, threaded: bool = False) -> Array:
        """Each member's probabilities, in the columns of ``classes_``."""
        opinions = np.zeros((len(self.members_), len(inks), len(self.classes_)))
        prepared: dict[str, InkBatch] = {}
        for own, columns, member in zip(
            opinions, self._columns, self.members_.values(), strict=True
        ):
            if threaded:
                own[:, columns] = member.predict_proba(inks)
                continue
            # Members with equal pipelines share one run of it.
            key = repr([(type(stage), vars(stage)) for stage in member.pipeline_.stages])
            if key not in prepared:
                prepared[key] = member.pipeline_.transform(inks)
            own[:, columns] = member._probabilities(member._checked_scores(prepared[key]))
        return opinions

    def _combine(self, opinions: Array, inks: InkBatch) -> tuple[Array, Array]:
        """Each member's share of each score, and the trace that orders equal scores."""
        rule, ties, depth = (self.settings_[name] for name in ("rule", "ties", "depth"))
        weights = self.weights_ if rule in rules.WEIGHTED_RULES else None
        shares = rules.rule_shares(
            opinions, rule, weights=weights, depth=depth, confusions=self.confusions_
        )
        if rule not in ("vote", "borda") or ties == "reject":
            return shares, np.zeros(shares.shape[1:])
        if ties == "random":
            # The ink seeds its own draw, so that asking twice gives the same answer.
            seeds = ([self.settings_["seed"], zlib.crc32(ink.points.tobytes())] for ink in inks)
            second = np.array([np.random.default_rng(s).random(shares.shape[2]) for s in seeds])
        else:
            second = rules.rule_shares(opinions, ties).sum(axis=0)
        return shares, _TIE_BREAK * (np.exp(second) if ties == "product" else second)

    @cached_property
    def _columns(self) -> list[list[int]]:
        place = {label: index for index, label in enumerate(self.classes_.tolist())}
        return [[place[c] for c in member.classes_.tolist()] for member in self.members_.values()]

    @property
    def _weighing(self) -> str:
        weights = self.settings_["weights"]
        return weights if isinstance(weights, str) else "given"

    @property
    def _needs_data(self) -> bool:
        return self._weighing in ("performance", "optimized") or self.settings_["rule"] == "bayes"
