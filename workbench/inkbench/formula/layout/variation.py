"""Each pass over the corpus shows its formulas anew: other letters, hands, orders and lines."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.context.placement import KINDS
from inkbench.formula.layout.examples import UNKNOWN, Example, Source
from inkbench.formula.layout.features import unit_of

# A formula that many people copied is shown this often at most, or it is learned by heart.
_COPIES = 4
_SWAPPED_KINDS = ("small", "ascending", "descending", "capital", "digit")


class Variations:
    def __init__(self, sources: list[Source], classes: list[str], rng: np.random.Generator):
        self.sources, self.rng = sources, rng
        copies = Counter(source.latex for source in sources)
        self.shares = np.array([min(_COPIES / copies[source.latex], 1) for source in sources])
        self.true = [source.groups.take(source.groupings[0]) for source in sources]
        self.short = [example for example in self.true if len(example.labels) <= 10] or self.true
        self.stock = Example(*map(np.concatenate, zip(*self.true, strict=True)))
        self.samples = [np.flatnonzero(self.stock.labels == c) for c in range(len(classes))]
        kinds = [np.flatnonzero(np.isin(classes, KINDS[kind].split())) for kind in _SWAPPED_KINDS]
        self.mates = {label: kind for kind in kinds for label in kind.tolist()}

    def epoch(self) -> Iterator[Example]:
        rng = self.rng
        for at in np.flatnonzero(rng.random(len(self.shares)) < self.shares):
            source, example, chance = self.sources[at], self.true[at], rng.random()
            if chance < 0.3 and len(source.groupings) > 1:
                example = source.groups.take(
                    source.groupings[rng.integers(1, len(source.groupings))]
                )
            elif chance > 0.95 and len(example.labels) <= 14:
                for _ in range(rng.choice([1, 1, 2])):
                    example = self._over(example, self.short[rng.integers(len(self.short))])
            elif chance > 0.88:
                # What a pad sees while someone is writing.
                begun = np.argsort(example.turns)[: rng.integers(len(example.turns)) + 1]
                example = example.take(begun)
            if rng.random() < 0.4:
                example = self._with_other_letters(example)
            yield self._out_of_order(example) if rng.random() < 0.15 else example

    def _with_other_letters(self, example: Example) -> Example:
        """Some letters and digits become others that sit alike on the line."""
        changed = Example(*(values.copy() for values in example))
        for label in sorted(set(example.labels.tolist()) & self.mates.keys()):
            if self.rng.random() < 0.5:
                continue
            rows = np.flatnonzero(example.labels == label)
            samples = self.samples[self.rng.choice(self.mates[label])]
            # Samples that follow each other are mostly by one writer.
            donors = samples[
                (self.rng.integers(len(samples)) + np.arange(len(rows))) % len(samples)
            ]
            changed.outlines[rows] = _fitted(self.stock.outlines[donors], example.outlines[rows])
            for field in ("strokes", "guesses", "labels"):
                getattr(changed, field)[rows] = getattr(self.stock, field)[donors]
        return changed

    def _out_of_order(self, example: Example) -> Example:
        """Some symbols are written last; now and then all come in any order."""
        turns, rng = example.turns, self.rng
        if rng.random() < 0.25:
            return example._replace(turns=rng.permutation(turns))
        late = (rng.random(len(turns)) < 0.1) | ((example.relations > 0) & (rng.random() < 0.3))
        for bar in example.parents[(example.relations == 4) & (example.parents >= 0)]:
            late[bar] |= rng.random() < 0.5
        return example._replace(turns=turns + late * (turns.max() + 1))

    def _over(self, upper: Example, lower: Example) -> Example:
        """Two formulas as two lines of one page."""
        unit, rng = unit_of(upper.glyphs.boxes), self.rng
        outlines = lower.outlines * (unit / unit_of(lower.glyphs.boxes) * rng.uniform(0.85, 1.15))
        indent = rng.normal(0, 0.5) + (rng.random() < 0.3) * rng.uniform(0, 4)
        corner = np.array([upper.outlines[..., 0].min(), upper.outlines[..., 1].max()])
        outlines += corner + unit * np.array([indent, rng.uniform(0.1, 2)]) - outlines.min((0, 1))
        lower = lower._replace(
            outlines=outlines.astype(np.float32),
            turns=lower.turns + upper.turns.max() + 1,
            parents=np.where(lower.parents < 0, UNKNOWN, lower.parents + len(upper.parents)),
        )
        return Example(*map(np.concatenate, zip(upper, lower, strict=True)))


def in_another_hand(outlines: Array, rng: np.random.Generator) -> Array:
    """A batch of formulas made wider or narrower, slanted, sloping and less even."""
    formulas, count = outlines.shape[:2]
    centres = (outlines.min(axis=2, keepdims=True) + outlines.max(axis=2, keepdims=True)) / 2
    sizes = np.exp(rng.normal(0, 0.05, (formulas, count, 1, 2)))
    moved = (outlines - centres) * sizes + centres + rng.normal(0, 0.025, centres.shape)
    warps = np.eye(2) + rng.normal(0, [[0.12, 0.025], [0.08, 0]], (formulas, 1, 2, 2))
    return (moved @ warps).astype(np.float32)


def _fitted(donors: Array, places: Array) -> Array:
    """The donors' outlines, as high as those in ``places`` and hardly wider."""
    sides, room = np.ptp(donors, axis=1, keepdims=True) + 1e-3, np.ptp(places, 1, keepdims=True)
    scales = np.minimum(room[..., 1:] / sides[..., 1:], (room + 0.1) * (1.2, 1) / sides)
    centred = donors - donors.min(axis=1, keepdims=True) - sides / 2
    return centred * scales + places.min(axis=1, keepdims=True) + room / 2
