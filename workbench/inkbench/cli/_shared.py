"""What several commands take and do."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from inkbench.errors import InkError

Model = Annotated[
    str,
    typer.Option(
        help="A bundled model such as math, a saved file, FILE.py:NAME, FILE.onnx, run:COMMAND "
        "or zinnia:FILE."
    ),
]
Only = Annotated[
    str | None,
    typer.Option(
        metavar="ALPHABET", help='Answer within crohme, digits, latin, greek, or labels: "x y +".'
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")]


def warn(message: str) -> None:
    print(f"inkbench: {message}", file=sys.stderr)


def print_json(content: Any) -> None:
    print(json.dumps(content, indent=2))


@contextmanager
def compile_notice() -> Iterator[None]:
    """Explain the first run's wait to a person at a terminal."""
    from inkbench._support.kernels import on_compile

    def notify() -> None:
        if sys.stderr.isatty():
            warn("compiling for this computer; this happens once")

    with on_compile(notify):
        yield


def check_writable(path: Path) -> None:
    """Fail before a long job, not after it."""
    if path.is_dir():
        raise InkError(f"cannot write {path}: it is a folder")
    if not path.absolute().parent.is_dir():
        raise InkError(f"cannot write {path}: there is no folder {path.parent}")


def held_to(model: Any, only: str | None) -> Any:
    """The model within the alphabet of ``--only``: a name, or labels with spaces between."""
    from inkbench.alphabet import ALPHABETS

    if only is None:
        return model
    is_label = only in map(str, model.classes_) and only not in ALPHABETS
    return model.only(only.split() if " " in only.strip() or is_label else only)
