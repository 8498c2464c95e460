"""The ink that ``math`` learns from: five corpora under one set of labels, checked and divided."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np
from sklearn.model_selection import GroupKFold

from inkbench.alphabet import has_shape, shape_of, shapes
from inkbench.dataset import Dataset
from inkbench.formats import read
from inkbench.labels import to_unicode
from inkbench.nets import MLPRecognizer
from inkbench.nets.training import hold_out

# UJI's other four writers are left for measuring how the model adapts to a new hand.
UJI_WRITERS = 7
HELD_OUT_CONTRIBUTORS = ("art", "ceb", "pri")
_CROHME_HELD_OUT, _DETEXIFY_HELD_OUT, _PENDIGITS = 2000, 0.08, 1500
# Two of UNIPEN's writers made an eighth of it.
_MOST_OF_ONE_HAND = 25
# Keys that are no symbol in LaTeX, and second commands for one symbol. Commands that print the
# same character are found by `one_label`.
SAME_SYMBOL = {
    "'": r"\prime", "*": r"\ast", "\\": r"\backslash", "`": r"\backslash", "~": r"\sim",
    "^": r"\wedge", '"': r"\|", r"\textless": r"\lt", r"\textgreater": r"\gt", r"\surd": r"\sqrt",
    r"\fullmoon": r"\circ", r"\diameter": r"\varnothing", r"\vartriangle": r"\triangle",
    r"\ohm": r"\Omega", r"\astrosun": r"\odot", r"\varsubsetneq": r"\subsetneq",
    **{sign: f"\\{sign}" for sign in "$%&_"},
}  # fmt: skip


class Parts(NamedTuple):
    """The samples to learn from, CROHME's part of them, and the sets to choose settings on."""

    learned: Dataset
    crohme_learned: Dataset
    unseen: tuple[Dataset, ...]


def gather(data_folder: Path) -> Parts:
    crohme, unseen = split_crohme(data_folder)
    detexify = one_label(read(data_folder / "detexify" / "train.zip"))
    kept, held = hold_out(np.array(detexify.labels), _DETEXIFY_HELD_OUT, seed=0)
    unipen = one_label(read(data_folder / "unipen" / "train.zip"))  # Its noise has no shape.
    apart = np.isin(_contributors(unipen), HELD_OUT_CONTRIBUTORS)
    letters = without_wrong_case(thinned(unipen[np.flatnonzero(~apart)], _MOST_OF_ONE_HAND))
    learned = crohme + detexify[kept] + letters + tablet_ink(data_folder)
    return Parts(learned, crohme, (unseen, unipen[np.flatnonzero(apart)], detexify[held]))


def split_crohme(data_folder: Path) -> tuple[Dataset, Dataset]:
    """The samples to train on, and those to choose the weights, temperatures and threshold on."""
    train = read(data_folder / "crohme" / "train.zip")
    learned, held = hold_out(np.array(train.labels), _CROHME_HELD_OUT / len(train), seed=0)
    return train[learned], train[held] + read(data_folder / "crohme" / "test2013.zip")


def tablet_ink(data_folder: Path) -> Dataset:
    """Letters and digits from UJI and pendigits."""
    unipen = data_folder / "formats" / "unipen"
    uji, digits = read(unipen / "uji1"), read(unipen / "pendigits" / "pendigits-orig.tra")
    uji = uji.filter(writers=sorted(set(map(str, uji.writers)))[:UJI_WRITERS])
    return uji + digits[np.random.default_rng(0).permutation(len(digits))[:_PENDIGITS]]


def one_label(data: Dataset) -> Dataset:
    """The samples that have a shape of the alphabet, with one label for each symbol."""
    first: dict[tuple[str, str], str] = {}
    for label in (label for line in shapes() for label in line):
        first.setdefault((shape_of(label), to_unicode(label)), SAME_SYMBOL.get(label, label))
    by_character = {character: label for (_, character), label in reversed(first.items())}

    def renamed(label: str) -> str:
        if label in SAME_SYMBOL:
            return SAME_SYMBOL[label]
        if has_shape(label):
            return first[shape_of(label), to_unicode(label)]
        return by_character.get(to_unicode(label), label)

    data = data.with_labels(renamed(str(label)) for label in data.labels)
    return data.filter([label for label in data.classes if has_shape(label)])


def thinned(data: Dataset, most: int, *, of_a_writer: bool = True) -> Dataset:
    """At most so many samples of one label, from each writer or in all."""
    writers = data.writers if of_a_writer else [None] * len(data)
    keys, kept = list(zip(data.labels, writers, strict=True)), []
    seen: Counter[tuple[object, object]] = Counter()
    for index in np.random.default_rng(0).permutation(len(data)):
        seen[keys[index]] += 1
        if seen[keys[index]] <= most:
            kept.append(index)
    return data[np.sort(kept)]


def without_wrong_case(unipen: Dataset) -> Dataset:
    """Less the capitals that were written as small letters, and the reverse.

    A sample goes if a network that never saw its contributor reads the other case, and gives the
    label's own shape next to nothing.
    """
    labels, wrong = np.array(unipen.labels, dtype=object), np.zeros(len(unipen), dtype=bool)
    for seen, unseen in GroupKFold(2).split(labels, groups=_contributors(unipen)):
        judge = MLPRecognizer(layers=(256,), epochs=5, validation=0.0, learning_rate=0.004)
        chances = judge.fit(unipen[seen].inks, labels[seen]).predict_proba(unipen[unseen].inks)
        known = np.array([shape_of(label) for label in judge.classes_])
        own = known == np.array([shape_of(label) for label in labels[unseen]])[:, None]
        swapped = judge.classes_[chances.argmax(axis=1)] == [s.swapcase() for s in labels[unseen]]
        wrong[unseen] = swapped & ((chances * own).sum(axis=1) < 0.1)
    return unipen[np.flatnonzero(~wrong)]


def _contributors(unipen: Dataset) -> list[str]:
    """A sample's file is data/SET/CONTRIBUTOR/..."""
    return [str(sample.file).split("/")[2] for sample in unipen]
