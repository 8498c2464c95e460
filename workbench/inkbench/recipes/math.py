"""``math``: three networks that learn CROHME, then other ink too, and a fourth that spots junk."""

from pathlib import Path

import numpy as np

from inkbench._support.arrays import Array
from inkbench.combine import Ensemble, Rejection, calibrate, junk_probability, with_junk
from inkbench.dataset import Dataset
from inkbench.formats import read
from inkbench.nets import MLPRecognizer, TDNNRecognizer
from inkbench.nets.base import NetRecognizer
from inkbench.nets.training import hold_out, log_prior
from inkbench.recipes._compact import compacted

MEMBERS = {"tdnn": TDNNRecognizer(), "cnn": TDNNRecognizer(preset="cnn"), "mlp": MLPRecognizer()}
# UJI's other four writers are left for measuring how the model adapts to a new hand.
UJI_WRITERS = 7
# Detexify's commands that are drawn just like one of CROHME's symbols.
SAME_SHAPE = {"\\textless": "\\lt", "\\textgreater": "\\gt", "\\surd": "\\sqrt"}
_DETEXIFY_REPEATS, _PENDIGITS, _HELD_OUT = 3, 1500, 2000
# The share of true symbols, in the ink that the settings are chosen on, that the pad accepts.
_ACCEPTED = 0.97


def build(data_folder: Path) -> Ensemble:
    crohme, unseen = split_crohme(data_folder)
    mixed = crohme + other_ink(data_folder, crohme.classes)
    members = {name: widened(on_crohme(name, crohme), mixed) for name in MEMBERS}
    members = {name: expecting(net, mixed, crohme) for name, net in members.items()}
    return combined(members, junk_detector(members["cnn"], mixed), unseen)


def split_crohme(data_folder: Path) -> tuple[Dataset, Dataset]:
    """The samples to train on, and those to choose the weights, temperatures and threshold on."""
    train = read(data_folder / "crohme" / "train.zip")
    learned, held = hold_out(np.array(train.labels), _HELD_OUT / len(train), seed=0)
    return train[learned], train[held] + read(data_folder / "crohme" / "test2013.zip")


def other_ink(data_folder: Path, classes: list[str]) -> Dataset:
    """CROHME's symbols as drawn on a web page, and as written on two other tablets."""
    detexify = read(data_folder / "detexify" / "train.zip")
    detexify = detexify.with_labels(SAME_SHAPE.get(str(label), label) for label in detexify.labels)
    unipen = data_folder / "formats" / "unipen"
    uji, digits = read(unipen / "uji1"), read(unipen / "pendigits" / "pendigits-orig.tra")
    uji = uji.filter(writers=sorted(set(map(str, uji.writers)))[:UJI_WRITERS])
    digits = digits[np.random.default_rng(0).permutation(len(digits))[:_PENDIGITS]]
    return sum([detexify.filter(classes)] * _DETEXIFY_REPEATS, uji + digits).filter(classes)


def on_crohme(name: str, crohme: Dataset) -> NetRecognizer:
    return MEMBERS[name].copy().set_params(validation=0.0).fit(crohme.inks, crohme.labels)


def widened(member: NetRecognizer, mixed: Dataset) -> NetRecognizer:
    return member.copy().refine(mixed.inks, mixed.labels, epochs=5, learning_rate=0.0008, seed=1)


def expecting(member: NetRecognizer, mixed: Dataset, crohme: Dataset) -> NetRecognizer:
    """With CROHME's frequencies: the other corpora say nothing of how common a symbol is."""

    def prior_of(data: Dataset) -> Array:
        counts = np.unique(np.array(data.labels), return_counts=True)[1]
        return log_prior(counts, member.settings_["prior"])

    twin = member.copy()
    twin.prior_ = member.prior_ - prior_of(mixed) + prior_of(crohme)
    return twin


def junk_detector(member: NetRecognizer, mixed: Dataset) -> NetRecognizer:
    data = with_junk(mixed, share=0.25)
    options = {"epochs": 3, "learning_rate": 0.001, "balance": 0.25, "seed": 2}
    return member.copy().refine(data.inks, data.labels, smoothing=0.0, **options)


def combined(members: dict[str, NetRecognizer], junk: NetRecognizer, unseen: Dataset) -> Ensemble:
    inks, labels, junk = unseen.inks, unseen.labels, compacted(junk)
    members = {name: calibrate(compacted(net), inks, labels) for name, net in members.items()}
    model = Ensemble.of_trained(members, inks, labels, weights="optimized")
    threshold = float(np.quantile(junk_probability(junk, inks), _ACCEPTED))
    return model.with_rejection(Rejection(junk=junk, junk_threshold=threshold))
