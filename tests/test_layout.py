"""Imports run one way, and a built wheel holds all that a user needs."""

import ast
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import inkbench
import inkbench.pictures
import inkwidgets

ROOT = Path(__file__).parents[1]
FRONT_END = {"inkwidgets", "ipywidgets", "ipycanvas", "anywidget", "panel", "IPython", "traitlets"}


def imported_by(folder):
    for source in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((source, alias.name.split(".")[0]) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield source, node.module.split(".")[0]


def test_imports_run_one_way():
    engine = [(p, name) for p, name in imported_by(ROOT / "workbench") if p.parent.name != "cli"]
    found = {(path.name, name) for path, name in engine if name in FRONT_END | {"pickle"}}
    # One configures nbgrader, and the other unpickles only what its own child process wrote.
    assert found == {("homework.py", "traitlets"), ("second_process.py", "pickle")}
    assert [pair for pair in imported_by(ROOT / "data") if pair[1] == "inkbench"] == []


@pytest.mark.parametrize("package", [inkbench, inkbench.pictures, inkwidgets])
def test_every_public_name_exists_and_is_documented(package):
    assert [name for name in package.__all__ if not getattr(package, name).__doc__] == []


def test_the_wheel_holds_three_packages_with_the_course_models_and_scripts(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        sizes = {member.filename: member.file_size for member in wheel.infolist()}
    tops = {name.split("/")[0] for name in sizes if ".dist-info" not in name}
    assert tops == {"inkbench", "inkwidgets", "inkdata"}
    assert {"inkdata/notebooks/01-first-tour.ipynb", "inkwidgets/static/layer.js"} <= set(sizes)
    models = [name for name in sizes if name.endswith((".inkmodel", ".inkcontext"))]
    assert {"inkdata/models/math.inkmodel", "inkdata/models/latex.inkmodel"} <= set(models)
    assert [name for name in models if f"{name.rpartition('.')[0]}.md" not in sizes] == []
    assert sum(sizes[name] for name in models) <= 45e6
