"""``inkbench homework``."""

import secrets
from pathlib import Path
from typing import Annotated

import typer

import inkdata
from inkbench.errors import InkError


def command(
    lessons: Annotated[
        list[str], typer.Argument(help="Numbers of lessons, or notebooks of your own.")
    ],
    folder: Annotated[Path, typer.Option(help="The nbgrader course to write into.")] = Path(
        "inkbench-homework"
    ),
    seed: Annotated[
        int | None, typer.Option(min=0, help="For the hidden tests' inputs. By default, at random.")
    ] = None,
) -> None:
    """Make a teacher's and a student edition of lessons, for nbgrader to mark."""
    from inkbench.exercises.homework import make_homework

    for lesson in [_notebook(name) for name in lessons]:
        made = make_homework(lesson, folder, secrets.randbelow(10**9) if seed is None else seed)
        print(f"{lesson.stem}: {made.marks} marks")
        print(f"  To keep:     {made.teacher}\n  To hand out: {made.student}")


def _notebook(name: str) -> Path:
    if not name.isdecimal():
        return Path(name)
    course = {int(path.name[:2]): path for path in inkdata.notebooks().glob("[0-9][0-9]-*.ipynb")}
    if int(name) == 0 or int(name) not in course:
        raise InkError(f"there is no lesson {name}: they run from 1 to {max(course)}")
    return course[int(name)]
