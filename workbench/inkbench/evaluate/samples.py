"""The check of the data that every evaluation starts with."""

from typing import Any

from inkbench.dataset import counted
from inkbench.errors import InkError


def labelled(data: Any) -> tuple[list[int], list[str]]:
    """The indices of the samples that have a label, and a note on those that have none."""
    if not all(hasattr(data, field) for field in ("inks", "labels", "writers")):
        raise InkError(
            f"expected a Dataset, not a {type(data).__name__}: "
            "use inkbench.read(path) or inkbench.Dataset(inks, labels)"
        )
    indices = [index for index, label in enumerate(data.labels) if label is not None]
    if not indices:
        raise InkError(f"there is nothing to evaluate: none of {len(data.labels)} inks has a label")
    left_out = len(data.labels) - len(indices)
    return indices, [f"Left out for having no label: {samples(left_out)}."] * bool(left_out)


def provenance(data: Any) -> list[str]:
    """What a reader of the figures must know about where the ink came from."""
    generated = getattr(data, "generated", False)
    return ["The ink is generated: these figures say nothing about real handwriting."] * generated


def samples(count: int) -> str:
    return counted(count, "sample")
