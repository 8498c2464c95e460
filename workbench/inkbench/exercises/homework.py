"""A lesson and its solutions become an assignment of nbgrader's, which does the marking."""

import ast
import os
import re
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from inkbench._support.extras import from_extra
from inkbench._support.files import atomic_write
from inkbench.errors import InkError
from inkbench.exercises.solutions import read_solutions

_MARKS = {"check": 1, "check_function": 2}
_POINTER = re.compile(r"The solutions are in\s+\[[^\]]*\]\([^)]*\)\.\s*")
_CONFIG = """c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "inkbench"
# The first answer on a computer waits for the recognizers to be compiled.
c.Execute.timeout = 300
c.ClearSolutions.code_stub = {"python": ""}
"""


class Homework(NamedTuple):
    teacher: Path
    student: Path
    marks: int


def make_homework(lesson: Path, folder: Path, seed: int) -> Homework:
    """Write both editions into an nbgrader course. Hidden tests draw their inputs from ``seed``."""
    api = from_extra("nbgrader.apps", "homework", "making homework")
    import nbformat
    from traitlets.config import Config

    try:
        notebook = nbformat.read(lesson, as_version=4)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InkError(f"cannot read the notebook {lesson}: {error}") from error
    folder, name = folder.resolve(), lesson.stem
    teacher, student = (folder / step / name / lesson.name for step in ("source", "release"))
    if teacher.exists():
        raise InkError(f"{teacher} exists, and may hold your edits: remove it to start again")
    marks = _to_teachers_edition(notebook, lesson, seed)
    try:
        teacher.parent.mkdir(parents=True, exist_ok=True)
        if not (folder / "nbgrader_config.py").exists():
            (folder / "nbgrader_config.py").write_text(_CONFIG, encoding="utf-8")
    except OSError as error:
        raise InkError(f"cannot write into {folder}: {error.strerror}") from error
    with atomic_write(teacher) as file:
        file.write(nbformat.writes(notebook).encode())

    config = Config({"CourseDirectory": {"root": str(folder), "course_id": "inkbench"}})
    config.ClearSolutions.code_stub = {"python": ""}  # Each exercise has its own.
    with _scripts_on_path():
        outcome = api.NbGraderAPI(config=config).generate_assignment(name)
    if not outcome["success"]:
        teacher.unlink()
        raise InkError(f"nbgrader could not make the student edition: {outcome['log']}")
    return Homework(teacher, student, marks)


@contextmanager
def _scripts_on_path() -> Iterator[None]:
    """nbgrader runs ``alembic`` by name, which fails where the environment is not activated."""
    before = os.environ.get("PATH", os.defpath)
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), before])
    try:
        yield
    finally:
        os.environ["PATH"] = before


def _to_teachers_edition(notebook: Any, lesson: Path, seed: int) -> int:
    """Put in the solutions and the hidden tests, and return the total of the marks."""
    where = lesson.parent / "solutions" / f"{lesson.stem}.md"
    solutions, total = read_solutions(where), 0
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in notebook.cells:
        cell.source = _POINTER.sub("", cell.source)
    for cell, following in zip(code, [*code[1:], None], strict=True):
        cell.outputs, cell.execution_count = [], None
        if not (found := re.match(r"# Exercise (\d+)", cell.source)):
            continue
        number = int(found[1])
        if number not in solutions:
            raise InkError(f"{where} has no solution to exercise {number}")
        if following is None:
            raise InkError(f"exercise {number} of {lesson} is not followed by a check")
        # The student gets only the stub. For the teacher, the solution below it overrides it.
        cell.source += f"\n### BEGIN SOLUTION\n{solutions[number].code}### END SOLUTION"
        following.source, marks = _as_test(following.source, seed, f"exercise {number} of {lesson}")
        _tag(cell, f"exercise-{number}", solution=True)
        _tag(following, f"check-{number}", grade=True, locked=True, points=marks)
        total += marks
    if not total:
        raise InkError(f'{lesson} has no cell that begins with "# Exercise 1"')
    return total


def _as_test(source: str, seed: int, name: str) -> tuple[str, int]:
    """A function's check stays in sight, and is repeated on other inputs. Others are hidden."""
    try:
        tree: Any = ast.parse(source)
        call = tree.body[-1].value
        marks = _MARKS[call.func.id]
    except (SyntaxError, IndexError, AttributeError, KeyError) as error:
        raise InkError(f"the cell after {name} must end with check or check_function") from error
    visible = "# This answer is checked when you hand it in."
    if call.func.id == "check_function":
        visible = source
        call.keywords = [ast.keyword("seed", ast.Constant(seed))]
    tree.body[-1] = ast.Assert(call)
    hidden = f"### BEGIN HIDDEN TESTS\n{ast.unparse(tree)}\n### END HIDDEN TESTS"
    return f"# Marks: {marks}\n{visible}\n{hidden}", marks


def _tag(cell: Any, name: str, **roles: Any) -> None:
    plain = dict.fromkeys(("grade", "solution", "locked", "task"), False)
    cell.metadata["nbgrader"] = plain | {"schema_version": 3, "grade_id": name} | roles
