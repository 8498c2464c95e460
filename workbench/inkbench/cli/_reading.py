"""How every command reads ink, and the options that go with that."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from inkbench.cli._shared import warn

if TYPE_CHECKING:
    from inkbench.dataset import Dataset, Problem

Paths = Annotated[list[Path], typer.Argument(help="Ink files, folders or zips.", readable=False)]
YAxis = Annotated[
    str | None, typer.Option(help="up or down: the way y grows in the files, if not as assumed.")
]
Encoding = Annotated[str | None, typer.Option(help="The encoding of text that is not UTF-8.")]
Decimal = Annotated[str | None, typer.Option(help="The decimal mark of a table, if in doubt.")]
Columns = Annotated[
    str | None,
    typer.Option(help="What a point's values mean: 'dx dy stroke_end', or 'x=left,y=top'."),
]
Strict = Annotated[bool, typer.Option("--strict", help="Fail instead of skipping or losing data.")]

_MOST_ALIKE = 5


def read_paths(paths: Sequence[Path], *, quiet: bool = False, **options: Any) -> "Dataset":
    """Every sample at these paths; ``options`` are those of `read`.

    Unless ``quiet``, standard error tells what was repaired, skipped or assumed.
    """
    from inkbench.formats import read

    first, *others = (read(path, **options) for path in paths)
    data = sum(others, first)
    if not quiet:
        warn_of(data)
    return data


def warn_of(data: "Dataset") -> None:
    for note in (*_abridged(data.problems), *data.assumptions):
        warn(note)


def _abridged(problems: Sequence["Problem"]) -> list[str]:
    """A few problems of each kind, so that a common one does not bury a rare one."""
    kinds: dict[str, list[str]] = {}
    for problem in problems:
        kinds.setdefault(re.sub(r"\d+", "", problem.cause), []).append(problem)
    lines = []
    for alike in kinds.values():
        lines += alike[:_MOST_ALIKE]
        if more := len(alike[_MOST_ALIKE:]):
            lines[-1] += f" (and {more:,} more like it; inkbench inspect --all lists them)"
    return lines
