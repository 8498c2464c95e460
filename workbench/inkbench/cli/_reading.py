"""The options of the commands that are about files."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from inkbench.dataset import Dataset

YAxis = Annotated[
    str | None, typer.Option(help="up or down: the way y grows in the files, if not as assumed.")
]
Encoding = Annotated[str | None, typer.Option(help="The encoding of text that is not UTF-8.")]
Decimal = Annotated[str | None, typer.Option(help="The decimal mark of a table, if in doubt.")]
Strict = Annotated[bool, typer.Option("--strict", help="Fail instead of skipping or losing data.")]


def read_paths(paths: Sequence[Path], **options: Any) -> "Dataset":
    """Every sample at these paths; ``options`` are those of `read`."""
    from inkbench.formats import read

    first, *others = (read(path, **options) for path in paths)
    return sum(others, first)
