"""One small lesson goes the whole way: both editions, three submissions, and nbgrader's marks."""

import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.api import Gradebook
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions

from inkbench import InkError
from inkbench.cli import main
from inkbench.exercises.homework import _to_teachers_edition, make_homework
from support.course import LESSONS, answers, sources


@pytest.fixture
def lesson(tmp_path):
    """Exercises 2 and 3 of the first lesson, without its widgets."""
    code = sources(LESSONS[0], "code")
    first = next(at for at, source in enumerate(code) if source.startswith("# Exercise 2"))
    imports = "import numpy as np\nfrom inkbench.exercises import check, check_function"
    cells = [new_markdown_cell("# Small"), *map(new_code_cell, [imports, *code[first : first + 4]])]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), tmp_path / "small.ipynb")
    (tmp_path / "solutions").mkdir()
    solutions = LESSONS[0].parent / "solutions" / f"{LESSONS[0].stem}.md"
    (tmp_path / "solutions" / "small.md").write_bytes(solutions.read_bytes())
    return tmp_path / "small.ipynb"


def test_a_right_a_wrong_and_an_empty_submission_get_their_marks(lesson, tmp_path, capsys):
    course, known = tmp_path / "course", answers(LESSONS[0])
    with pytest.raises(SystemExit, match="0"):
        main(["homework", str(lesson), "--folder", str(course), "--seed", "271828"])
    assert "small: 3 marks" in capsys.readouterr().out
    released = course / "release" / "small" / "small.ipynb"
    text = "\n".join(sources(released, "code"))
    assert not any(secret in text for secret in ("271828", "np.e", "0.731", "linalg"))

    for student, written in {
        "right": {2: known[2].code, 3: known[3].code},
        "wrong": {2: known[2].code, 3: "def length(ink):\n    return 20"},
        "empty": {},
    }.items():
        notebook = nbformat.read(released, as_version=4)
        cells = {c.metadata.get("nbgrader", {}).get("grade_id"): c for c in notebook.cells}
        for number, code in written.items():
            cells[f"exercise-{number}"].source = code
        cells["check-3"].source = "pass"  # Removing a check gains nothing.
        (course / "submitted" / student / "small").mkdir(parents=True)
        nbformat.write(notebook, course / "submitted" / student / "small" / "small.ipynb")
    marking = [sys.executable, "-m", "nbgrader", "autograde", "small"]
    done = subprocess.run(marking, cwd=course, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    with Gradebook(f"sqlite:///{course}/gradebook.db", "inkbench") as book:
        marks = {each.student.id: each.score for each in book.assignment_submissions("small")}
    assert marks == {"right": 3, "wrong": 1, "empty": 0}

    with pytest.raises(InkError, match="may hold your edits"):
        make_homework(lesson, course, 1)


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_no_student_edition_holds_a_solution_or_an_expected_value(path):
    notebook = nbformat.read(path, as_version=4)
    assert _to_teachers_edition(notebook, path, 1) >= len(answers(path))
    for step in (ClearSolutions(), ClearHiddenTests()):
        notebook, _ = step.preprocess(notebook, {})
    text = "\n".join(cell.source for cell in notebook.cells)
    assert "check(" not in text and "solutions/" not in text
    assert not any(answer.code.strip() in text for answer in answers(path).values())
    assert not any(cell.get("outputs") for cell in notebook.cells)


def test_a_faulty_lesson_is_refused_and_nothing_is_written(lesson, tmp_path):
    (tmp_path / "solutions" / "small.md").write_text("# None yet")
    with pytest.raises(InkError, match="no solution to exercise 2"):
        make_homework(lesson, tmp_path / "course", 1)
    lesson.write_text("not a notebook")
    with pytest.raises(InkError, match="cannot read the notebook"):
        make_homework(lesson, tmp_path / "course", 1)
    assert not (tmp_path / "course").exists()
