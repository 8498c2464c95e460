"""Which neighbouring rows of a table belong to one sample, even if a cell is mistyped."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import groupby

from inkbench._support.arrays import Array
from inkbench.formats._file import InkFile

_FIELDS = ("sample", "label", "writer")
_DOTS = {".", ",", "·", "dot", r"\cdot", r"\bullet"}


@dataclass
class Run:
    """Neighbouring rows that agree in all but their numbers. ``values`` is None if they are bad."""

    where: str
    key: tuple[str, str, str]  # sample, label, writer
    stroke: str
    after_gap: bool
    size: int = 0
    values: Array | None = None


def by_sample(runs: list[Run], numbered: bool) -> list[list[Run]]:
    """Without a column that numbers them, a sample ends where the names or the count restart."""
    samples: dict[object, list[Run]] = {}
    count = 0
    for before, run in zip(runs[:1] + runs, runs, strict=False):
        count += run.key != before.key or _goes_back(before.stroke, run.stroke)
        samples.setdefault(run.key if numbered else count, []).append(run)
    return list(samples.values())


def mend(runs: list[Run], file: InkFile) -> None:
    """Give the commonest spelling to all the rows of a sample."""
    parts = [list(part) for _, part in groupby(runs, lambda run: run.key)]
    samples = parts[:1]
    for part, following in zip(parts[1:], [*parts[2:], []], strict=False):
        if _is_slip(samples[-1], part, following, runs[0].stroke):
            samples[-1] += part
        else:
            samples.append(part)
    for sample in samples:
        rows: Counter[tuple[str, str, str]] = Counter()
        for run in sample:
            rows[run.key] += run.size
        usual = rows.most_common(1)[0][0]
        for run in sample:
            for field, odd, right in zip(_FIELDS, run.key, usual, strict=True):
                if odd != right:
                    file.report(
                        f"{run.where} has the {field} {odd!r} within a sample whose {field} is "
                        f"{right!r}; it was read as part of that sample"
                    )
            run.key = usual


def _is_slip(sample: list[Run], part: list[Run], following: list[Run], opening: str) -> bool:
    last, first = sample[-1], part[0]
    if first.after_gap or _goes_back(last.stroke, first.stroke):
        return False
    if first.key == sample[0].key:
        return True
    changed = [index for index in range(3) if last.key[index] != first.key[index]]
    if len(changed) != 1:
        return False
    field, old, new = _FIELDS[changed[0]], last.key[changed[0]], first.key[changed[0]]
    alike, midway = _folded(old) == _folded(new), last.stroke == first.stroke
    if field == "sample":
        returns = bool(following) and following[0].key == last.key
        return alike or (returns and midway and _is_lone(part) and last.size > 1)
    if alike and (field == "writer" or (first.key[0] and not midway)):
        return True
    lone = (_is_lone(part) and last.size > 2) or (_is_lone(sample) and first.size > 2)
    return midway and (lone or (first.stroke != opening and first.stroke.isdigit()))


def _is_lone(part: list[Run]) -> bool:
    return len(part) == 1 and part[0].size == 1 and part[0].key[1] not in _DOTS


def _folded(text: str) -> str:
    return "".join(text.casefold().split()).lstrip("0")


def _goes_back(before: str, after: str) -> bool:
    return before.isdigit() and after.isdigit() and (len(after), after) < (len(before), before)
