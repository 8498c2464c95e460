"""``inkbench rebuild``."""

from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

import inkbench as ib
import inkdata
from inkbench.cli._shared import check_writable
from inkbench.errors import check_choice

_RECIPES = ("math", "latex", "math/elastic", "math/hmm", "context", "layout", "practice")


def command(
    name: Annotated[str, typer.Argument(help=f"One of {', '.join(_RECIPES)}.")],
    data: Annotated[
        Path | None, typer.Option(envvar="INKBENCH_DATA", help="The folder of corpora.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="By default, the bundled file itself.")
    ] = None,
) -> None:
    """Train a bundled model again from the corpora."""
    check_choice("the model", name, _RECIPES)
    if data is None:
        raise ib.InkError("name the folder of corpora with --data or INKBENCH_DATA")
    if name.startswith("math/"):
        return _member(name.removeprefix("math/"), data, output)
    recipe = import_module(f"inkbench.recipes.{name}")
    # A recipe for something other than a recognizer says where and how it is saved.
    target = output or getattr(recipe, "TARGET", inkdata.FOLDER / "models" / f"{name}.inkmodel")
    check_writable(target)
    getattr(recipe, "save", ib.save)(recipe.build(data), target)
    print(f"Wrote {target}")


def _member(name: str, data: Path, output: Path | None) -> None:
    """By itself to ``output``, or else into the bundled ``math``."""
    from inkbench.recipes.math_member import build, math_with

    target = output or inkdata.bundled_models()["math"]
    check_writable(target)
    member = build(data, name)
    ib.save(member if output else math_with(name, member), target)
    print(f"Wrote {target}")
