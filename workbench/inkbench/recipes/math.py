"""``math``: three networks, elastic templates and HMMs that vote, and a network that spots junk."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.special import log_softmax

from inkbench._support.arrays import Array
from inkbench.alphabet import ALPHABETS
from inkbench.combine import Ensemble, Rejection, junk_probability, with_junk
from inkbench.combine.rules import FLOOR
from inkbench.dataset import Dataset
from inkbench.formats import read
from inkbench.nets import MLPRecognizer, TDNNRecognizer
from inkbench.nets.base import NetRecognizer
from inkbench.recipes._compact import compacted
from inkbench.recipes.math_ink import Parts, gather, tablet_ink, thinned
from inkbench.recipes.math_priors import alphabet_priors, fitted_factors, with_priors
from inkbench.recognizer import Recognizer
from inkbench.registry import make

MEMBERS = {"tdnn": TDNNRecognizer(), "cnn": TDNNRecognizer(preset="cnn"), "mlp": MLPRecognizer()}
_LAST_EPOCHS = {"tdnn": 12, "cnn": 9, "mlp": 8}
CLASSICAL = {
    # Strokes keep the direction that people gave them, because practice ink is made of these.
    "elastic": make(
        "elastic", templates=7000, pipeline="default", direction_weight=0.35, pen_weight=0.25,
        softness=0.0025, temperature=0.004,
    ),
    "hmm": make("hmm", keep=0, priors=False, allomorphs=12),
}  # fmt: skip
# Detexify's commands that are drawn just like one of CROHME's symbols.
SAME_SHAPE = {"\\textless": "\\lt", "\\textgreater": "\\gt", "\\surd": "\\sqrt"}
_DETEXIFY_REPEATS, _MOST_OF_A_LABEL = 3, 1500
# No member's vote may be too small to see.
_LEAST_VOTE = 0.08
# The share of true symbols, in the ink that the settings are chosen on, that the pad accepts.
_ACCEPTED = 0.97


def build(data_folder: Path) -> Ensemble:
    parts = gather(data_folder)
    mixed = parts.crohme_learned + other_ink(data_folder)
    nets = {name: widened(on_crohme(name, parts.crohme_learned), mixed) for name in MEMBERS}
    nets = {name: on_everything(name, net, parts.learned) for name, net in nets.items()}
    members = {**nets, **{name: classical(name, parts.learned) for name in CLASSICAL}}
    return combined(members, junk_detector(nets["cnn"], parts.learned), parts)


def other_ink(data_folder: Path) -> Dataset:
    """CROHME's symbols as drawn on a web page, and as written on two other tablets."""
    detexify, classes = read(data_folder / "detexify" / "train.zip"), list(ALPHABETS["crohme"])
    detexify = detexify.with_labels(SAME_SHAPE.get(str(label), label) for label in detexify.labels)
    drawn = [detexify.filter(classes)] * _DETEXIFY_REPEATS
    return sum(drawn, tablet_ink(data_folder)).filter(classes)


def on_crohme(name: str, crohme: Dataset) -> NetRecognizer:
    return MEMBERS[name].copy().set_params(validation=0.0).fit(crohme.inks, crohme.labels)


def widened(member: NetRecognizer, mixed: Dataset) -> NetRecognizer:
    return member.copy().refine(mixed.inks, mixed.labels, epochs=5, learning_rate=0.0008, seed=1)


def on_everything(name: str, member: NetRecognizer, data: Dataset) -> NetRecognizer:
    options = {"epochs": _LAST_EPOCHS[name], "learning_rate": 0.0015, "prior": 0.0, "seed": 3}
    return member.copy().refine(data.inks, data.labels, **options)


def classical(name: str, data: Dataset) -> Recognizer:
    data = thinned(data, _MOST_OF_A_LABEL, of_a_writer=False)
    return CLASSICAL[name].copy().fit(data.inks, data.labels)


def junk_detector(member: NetRecognizer, data: Dataset) -> NetRecognizer:
    data = thinned(data, 300, of_a_writer=False) + with_junk(data, share=0.08)[len(data) :]
    options = {"epochs": 3, "learning_rate": 0.001, "balance": 0.25, "prior": 0.8, "seed": 2}
    return member.copy().refine(data.inks, data.labels, smoothing=0.0, **options)


class Calibrated(NamedTuple):
    """A member at its temperature; what to add to its logarithms to make likelihoods of them; and
    those likelihoods on each unseen set."""

    member: Recognizer
    evening: Array
    likelihoods: list[Array]

    def with_priors(self, parts: Parts, power: float) -> Recognizer:
        labels = map(str, parts.crohme_learned.labels)
        priors = alphabet_priors(self.member.classes_.tolist(), labels)
        return with_priors(self.member, {n: power * p + self.evening for n, p in priors.items()})


def combined(members: Mapping[str, Recognizer], junk: NetRecognizer, parts: Parts) -> Ensemble:
    ready = {name: calibrated(compacted(member), parts) for name, member in members.items()}
    by_set = zip(*(member.likelihoods for member in ready.values()), strict=True)
    tables, targets = [np.stack(tables) for tables in by_set], _targets(members["tdnn"], parts)
    votes = fitted_factors(tables, targets, [_LEAST_VOTE] * len(ready))
    # Every member brings the prior, and at this temperature it counts exactly once in all.
    temperature = float(1 / votes.sum())
    voters = {name: member.with_priors(parts, temperature) for name, member in ready.items()}
    model = Ensemble.of_trained(voters, weights=votes.tolist())
    model.temperature_ = temperature

    junk, inks = compacted(junk), [ink for data in parts.unseen for ink in data.inks]
    threshold = float(np.quantile(junk_probability(junk, inks), _ACCEPTED))
    return model.with_rejection(Rejection(junk=junk, junk_threshold=threshold))


def calibrated(member: Recognizer, parts: Parts) -> Calibrated:
    """Every method favours the labels that it saw most of, so that is fitted and taken back."""
    seen = np.unique(np.array(parts.learned.labels), return_counts=True)[1]
    familiarity = np.log(np.minimum(seen, _MOST_OF_A_LABEL), dtype=np.float32)
    tables = []
    for data in parts.unseen:
        scores = log_softmax(member.class_scores(data.inks) / member.temperature_, axis=1)
        tables.append(np.stack(np.broadcast_arrays(scores.astype(np.float32), familiarity)))
    factors = fitted_factors(tables, _targets(member, parts), [0.01, None])
    twin = member.copy()
    twin.temperature_ = float(member.temperature_ / factors[0])
    logs = [log_softmax(np.tensordot(factors, table, 1), axis=1) for table in tables]
    floored = [np.maximum(log, np.log(FLOOR), dtype=np.float32) for log in logs]
    return Calibrated(twin, factors[1] * familiarity, floored)


def _targets(member: Recognizer, parts: Parts) -> list[Array]:
    return [np.searchsorted(member.classes_, np.array(d.labels, object)) for d in parts.unseen]
