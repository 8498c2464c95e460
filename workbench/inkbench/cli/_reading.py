"""The options of the commands that are about files."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from inkbench.dataset import Dataset

YAxis = Annotated[
    str | None, typer.Option(help="up or down: the way y grows in the files, if not as assumed.")
]
Encoding = Annotated[str | None, typer.Option(help="The encoding of text that is not UTF-8.")]
Strict = Annotated[bool, typer.Option("--strict", help="Fail instead of skipping or losing data.")]


def read_paths(
    paths: Sequence[Path],
    strict: bool,
    y_axis: str | None,
    encoding: str | None,
    labels: str = "latex",
) -> "Dataset":
    from inkbench.formats import read

    first, *others = (
        read(path, strict=strict, y_axis=y_axis, encoding=encoding, labels=labels) for path in paths
    )
    return sum(others, first)
